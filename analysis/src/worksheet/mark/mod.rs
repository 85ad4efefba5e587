//! Puts each step and each short answer to the kernel, and explains those that are not right.
//!
//! A slip in one line shows in two steps: the one that it concludes, and the one that stands on
//! it. It is reported once.

mod answers;
mod indentation;
mod mistakes;
mod parts;
mod wording;

pub(super) use indentation::link;

use super::kernel::{Inference, Kernel, Proposal};
use super::{Purpose, Section, WrittenStep};
use crate::base::Budget;
use crate::base::report::{Code, Diagnostic};
use crate::rules::{Engine, Flaw, Need, Verdict};
use crate::terms::{Context, Judgement, Part, Thing};
use std::sync::Arc;

const OUT_OF_BUDGET: &str = "marking ran out of its budget here, so the rest is not known; split the worksheet, or make this step smaller";

impl Section {
    pub(crate) fn mark(&mut self, budget: Budget, purpose: Purpose) {
        let mut left = budget.steps;
        if !self.has_open_rule {
            left = self.mark_steps(budget, purpose);
            for index in 0..self.steps.len() {
                if let Some(diagnostic) = wording::of_step(self, index) {
                    self.steps[index].error = Some(diagnostic.headline.clone());
                    self.diagnostics.push(diagnostic);
                }
            }
            if !self.is_cut_short && !self.answers.is_empty() {
                left = self.mark_answers(Budget { steps: left, ..budget });
            }
        }
        self.cost = budget.steps - left;
        self.is_cut_short = left == 0;
        let open = Vec::from_iter(self.holes.iter().map(|&it| wording::of_open_part(self, it)));
        self.diagnostics.extend(open);
    }

    /// Returns the steps that are left of `budget`.
    fn mark_steps(&mut self, budget: Budget, purpose: Purpose) -> u64 {
        let Section { steps, diagnostics, holes, .. } = self;
        let mut kernel = Kernel::new(Engine::new(&self.book, &self.glossary.contexts, budget));
        let mut leftovers = Vec::new();
        for index in 0..steps.len() {
            if purpose.is_submission() {
                leftovers.extend(drop_leftover_holes(&mut kernel, steps, index));
            }
            let judged = infer(&mut kernel, steps, index);
            if kernel.engine.is_exhausted() {
                diagnostics.push(Diagnostic::new(
                    Code::UnreadableLine,
                    steps[index].places.whole,
                    OUT_OF_BUDGET,
                ));
                self.is_cut_short = true;
                break;
            }
            (steps[index].verdict, steps[index].inference) = judged;
        }
        leftovers.sort_unstable();
        holes.retain(|hole| leftovers.binary_search(&hole.start()).is_err());
        parts::find_trees_written_apart(&mut kernel.engine, steps);
        diagnostics.extend(indentation::mend(&mut kernel, steps));
        diagnostics.extend(parts::prove(&mut kernel, steps));
        drop_follow_on_flaws(&mut kernel, steps);
        kernel.engine.budget().steps
    }
}

/// A `???` under a step that needs nothing more is left from the handout. Returns where those start.
fn drop_leftover_holes(
    kernel: &mut Kernel,
    steps: &mut [WrittenStep],
    index: usize,
) -> Vec<tfae_syntax::TextSize> {
    let is_hole = |&it: &usize| {
        matches!(*steps[it].judgement, Judgement::Open)
            && steps[it].is_readable
            && steps[it].premises.is_empty()
    };
    let (holes, rest): (Vec<usize>, Vec<usize>) =
        steps[index].premises.iter().partition(|it| is_hole(it));
    let premises = || rest.iter().map(|&it| steps[it].judgement.clone()).collect();
    if holes.is_empty()
        || judge(kernel, steps, index, &steps[index].judgement, premises()).1.is_none()
    {
        return Vec::new();
    }
    steps[index].premises = rest;
    holes.into_iter().map(|it| steps[it].places.whole.start()).collect()
}

/// The step at `index`, as it is written.
fn infer(kernel: &mut Kernel, steps: &[WrittenStep], index: usize) -> (Verdict, Option<Inference>) {
    let step = &steps[index];
    if step.stands_for.is_some() && step.premises.is_empty() {
        return (Verdict::default(), None);
    }
    judge(
        kernel,
        steps,
        index,
        &step.judgement,
        step.premises.iter().map(|&it| steps[it].judgement.clone()).collect(),
    )
}

/// The step at `index`, if it had this conclusion and these premises.
fn judge(
    kernel: &mut Kernel,
    steps: &[WrittenStep],
    index: usize,
    conclusion: &Arc<Judgement>,
    premises: Vec<Arc<Judgement>>,
) -> (Verdict, Option<Inference>) {
    let below = steps[index].parent.map(|parent| &*steps[parent].judgement);
    if below.is_none() && matches!(**conclusion, Judgement::Condition(_)) {
        let need = Need::Reason(
            "a side condition stands under the step that it belongs to, and not outside a tree"
                .into(),
        );
        return (
            Verdict { flaw: Some(Flaw::new(None, Part::Whole, need)), ..Verdict::default() },
            None,
        );
    }
    let supports_typing = matches!(below, Some(Judgement::Typing(..)));
    kernel.infer(Proposal { conclusion, named: steps[index].named, premises, supports_typing })
}

/// `judgement` with `part` left open.
fn without(judgement: &Judgement, part: Part) -> Arc<Judgement> {
    Arc::new(match (judgement.parts(), part) {
        (Some((relation, _, term, result)), Part::Context) => {
            relation.judgement(Context::open(), term.clone(), &result)
        }
        (Some((relation, context, term, _)), Part::Result) => {
            relation.judgement(context.clone(), term.clone(), &Thing::Open)
        }
        _ => Judgement::Open,
    })
}

/// Drops each flaw that would go away if a neighbouring line, which is reported, were put right.
/// That changes what is explained, and never what counts as right.
fn drop_follow_on_flaws(kernel: &mut Kernel, steps: &mut [WrittenStep]) {
    for index in 0..steps.len() {
        let Some(Flaw { premise: Some(premise), part, .. }) = steps[index].verdict.flaw else {
            continue;
        };
        let line = steps[index].premises[premise];
        let blamed = steps[line].stands_for.unwrap_or(line);
        if part != Part::Result && steps[blamed].verdict.flaw.is_some() {
            let premises =
                steps[blamed].premises.iter().map(|&it| steps[it].judgement.clone()).collect();
            let mended = without(&steps[blamed].judgement, part);
            steps[blamed].verdict.flaw = judge(kernel, steps, blamed, &mended, premises).0.flaw;
        }
    }
    for index in (0..steps.len()).rev() {
        let is_wrong = |index: usize| {
            let written = &steps[steps[index].stands_for.unwrap_or(index)];
            matches!(written.verdict.flaw, Some(Flaw { premise: None, part: Part::Result, .. }))
        };
        let step = &steps[index];
        if step.verdict.flaw.is_none() || !step.premises.iter().any(|&it| is_wrong(it)) {
            continue;
        }
        let doubted = |&it: &usize| {
            if is_wrong(it) {
                without(&steps[it].judgement, Part::Result)
            } else {
                steps[it].judgement.clone()
            }
        };
        if judge(kernel, steps, index, &step.judgement, step.premises.iter().map(doubted).collect())
            .0
            .flaw
            .is_none()
        {
            steps[index].verdict.flaw = None;
        }
    }
}
