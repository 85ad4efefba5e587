//! Counts the steps that a tree loses. Each slip is charged once, where it is made.
//!
//! A step counts if the kernel infers it from the student's own lines, be those true or not. The
//! model only says which premises there should be, and how much each is worth.

use super::model::{ModelStep, is_condition, is_subtyping, premises_in_order};
use crate::base::with_stack;
use crate::rules::Annotations;
use crate::terms::{Judgement, Rule, Thing};
use crate::worksheet::kernel::{Kernel, Proposal};
use crate::worksheet::{Section, WrittenStep};

pub(super) struct StepCount<'a> {
    pub(super) section: &'a Section,
    pub(super) kernel: Kernel<'a>,
    /// Whether any asked step is right. Without one, nothing is earned.
    pub(super) has_right_step: bool,
    pub(super) lacks_premise: bool,
}

/// The written premises of a step, sorted by what they are meant as.
#[derive(Default)]
struct Pairing {
    /// For each premise of the model.
    partners: Vec<Option<usize>>,
    /// Those that the rule asks for by the student's own lines, though the model has no such premise.
    diverging: Vec<usize>,
    conditions: Vec<usize>,
    /// Later tries at a premise, which do not count.
    rivals: Vec<usize>,
}

pub(super) fn is_open(step: &WrittenStep) -> bool {
    matches!(*step.judgement, Judgement::Open)
}

impl<'a> StepCount<'a> {
    pub(super) fn step(&self, index: usize) -> &'a WrittenStep {
        &self.section.steps[self.section.written_out(index)]
    }

    /// What the tree at `index` loses of the weight of `model`.
    pub(super) fn lost(&mut self, index: usize, model: &ModelStep, is_root: bool) -> usize {
        let step = self.step(index);
        if !self.kernel.engine.spend_many(10 + step.premises.len() as u64) {
            return model.weight;
        }
        let is_route_free = is_subtyping(&model.judgement)
            && model.premises.iter().all(|it| it.is_in_blank)
            && !model.asks_for_rule;
        if is_route_free && (is_root || model.is_in_blank) {
            return self.lost_in_subtyping(index, model);
        }
        with_stack(|| self.lost_with_detours(index, model, is_root))
    }

    /// τ-Subsumption earns nothing by itself, and costs a step for each slip in it.
    fn lost_with_detours(&mut self, index: usize, model: &ModelStep, is_root: bool) -> usize {
        let mut step = self.step(index);
        let mut slips = 0;
        let mut has_detour = false;
        while let Some(inner) = self.subsumed(step) {
            let is_unproved = |&it: &usize| it != inner && self.step(it).theorem.is_none();
            slips += usize::from(step.inference.is_none())
                + usize::from(step.premises.iter().any(is_unproved));
            self.has_right_step |= step.inference.is_some() && model.detour > 0;
            has_detour = true;
            step = self.step(inner);
        }
        let lacks_detour = !has_detour
            && step.inference.is_none()
            && (model.premises.is_empty() || step.premises.is_empty());
        let lost = slips
            + self.lost_in_step(step, model, is_root)
            + if lacks_detour { model.detour } else { 0 };
        lost.min(model.weight.max(1))
    }

    /// The premise of `step` that is about the same expression, if it is meant as τ-Subsumption.
    fn subsumed(&mut self, step: &WrittenStep) -> Option<usize> {
        let Judgement::Typing(_, term, _) = &*step.judgement else { return None };
        let is_inner = |&it: &usize| {
            let Judgement::Typing(_, own, _) = &*self.section.steps[it].judgement else {
                return false;
            };
            self.kernel.engine.same_term(term, own, Annotations::Count)
        };
        let inner = step.premises.iter().copied().find(is_inner);
        inner.filter(|_| step.verdict.rule == Some(Rule::Subsumption) && self.kernel.engine.spend())
    }

    fn lost_in_step(&mut self, step: &WrittenStep, model: &ModelStep, is_root: bool) -> usize {
        let mut pairing = self.pair(step, model);
        let is_needed = |(premise, partner): (&ModelStep, &Option<usize>)| {
            !premise.is_optional && partner.is_none_or(|it| is_open(self.step(it)))
        };
        let is_incomplete =
            step.inference.is_none() && model.premises.iter().zip(&pairing.partners).any(is_needed);
        let has_no_premise =
            pairing.partners.iter().all(Option::is_none) && pairing.diverging.is_empty();
        self.lacks_premise |= is_incomplete;
        if is_incomplete && has_no_premise && model.is_in_blank && !is_root {
            return model.weight;
        }
        let mut lost = 0;
        pairing.diverging.reverse();
        for (premise, partner) in model.premises.iter().zip(&pairing.partners) {
            lost += match partner
                .or_else(|| pairing.diverging.pop_if(|_| !is_subtyping(&premise.judgement)))
            {
                Some(written) if partner.is_some() => self.lost(written, premise, false),
                Some(written) => self.lost_on_another_path(written, premise),
                None if premise.is_optional && !is_incomplete => 0,
                None => premise.weight,
            };
        }
        let is_unfinished =
            |written: &usize| !self.kernel.is_closed(&self.section.steps[*written].judgement);
        let waits_for_premise =
            step.inference.is_none() && (is_incomplete || step.premises.iter().any(is_unfinished));
        let follows = self.follows(step, &pairing, model)
            || waits_for_premise && self.kernel.confirm(&step.judgement).is_some();
        let has_its_name =
            !model.asks_for_rule || step.named.is_some() && step.named == step.verdict.rule;
        let has_wrong_condition = pairing
            .conditions
            .iter()
            .any(|&it| self.step(it).theorem.is_none() && !is_open(self.step(it)));
        let is_right = follows && has_its_name && !has_wrong_condition;
        self.has_right_step |= is_right && model.is_asked;
        // A given step fails only by its premises, which may have been charged already.
        lost + usize::from(!is_right && (model.is_asked || lost == 0))
    }

    /// Whether `step` follows from the first try at each premise. A true step of the model needs no more than its own.
    fn follows(&mut self, step: &WrittenStep, pairing: &Pairing, model: &ModelStep) -> bool {
        if pairing.rivals.is_empty() {
            let is_bare =
                model.detour > 0 && step.premises.iter().all(|&it| is_open(self.step(it)));
            return step.inference.is_some()
                || is_bare && self.kernel.confirm(&step.judgement).is_some();
        }
        let first_tries =
            step.premises.iter().filter(|it| pairing.rivals.binary_search(it).is_err());
        let premises = first_tries.map(|&it| self.section.steps[it].judgement.clone()).collect();
        self.kernel
            .infer(Proposal {
                conclusion: &step.judgement,
                named: None,
                premises,
                supports_typing: false,
            })
            .1
            .is_some()
    }

    /// A slip has sent a run another way. It costs the steps of the key that it skips.
    fn lost_on_another_path(&mut self, written: usize, model: &ModelStep) -> usize {
        let Some(proof) = self.kernel.engine.proof(&self.step(written).judgement) else {
            return model.weight;
        };
        let path = ModelStep::of_proof(&proof, self.section.book.is_strict);
        (self.lost(written, &path, false) + model.weight.saturating_sub(path.weight))
            .min(model.weight)
    }

    fn pair(&mut self, step: &WrittenStep, model: &ModelStep) -> Pairing {
        let mut pairing =
            Pairing { partners: vec![None; model.premises.len()], ..Pairing::default() };
        let mut unplaced = Vec::new();
        for written in premises_in_order(step) {
            let judgement = &self.section.steps[written].judgement;
            if is_condition(judgement) {
                pairing.conditions.push(written);
                continue;
            }
            let alike = Vec::from_iter(
                (0..model.premises.len())
                    .filter(|&it| self.is_about(judgement, &model.premises[it].judgement)),
            );
            let is_asked = || {
                step.verdict
                    .asked
                    .iter()
                    .any(|it| it.1.is_some_and(|at| step.premises[at] == written))
            };
            match alike.iter().find(|&&it| pairing.partners[it].is_none()) {
                Some(&free) => pairing.partners[free] = Some(written),
                None if judgement.term().is_some()
                    && is_asked()
                    && (alike.is_empty() || step.inference.is_some()) =>
                {
                    pairing.diverging.push(written)
                }
                None if !alike.is_empty() && step.inference.is_none() => {
                    pairing.rivals.push(written)
                }
                None => unplaced.push(written),
            }
        }
        // What is left of the subtypings, and of the lines that say nothing, is taken in order.
        for written in unplaced {
            let line = self.step(written);
            let says_nothing = is_open(line) && (!line.is_readable || !line.premises.is_empty());
            let can_be = |premise: &ModelStep| {
                if says_nothing {
                    !premise.is_optional
                } else {
                    is_subtyping(&line.judgement) && is_subtyping(&premise.judgement)
                }
            };
            match (0..model.premises.len())
                .find(|&it| pairing.partners[it].is_none() && can_be(&model.premises[it]))
            {
                Some(free) => pairing.partners[free] = Some(written),
                None if is_subtyping(&line.judgement) => pairing.conditions.push(written),
                None => {}
            }
        }
        pairing.rivals.sort_unstable();
        pairing
    }

    /// A wrong context or result is only a slip, so neither counts here.
    fn is_about(&mut self, written: &Judgement, model: &Judgement) -> bool {
        let engine = &mut self.kernel.engine;
        let is_about = match (written.parts(), model.parts()) {
            (Some(written), Some(model)) => {
                written.0 == model.0
                    && !Thing::from(written.2).is_open()
                    && engine.same_term(written.2, model.2, Annotations::Optional)
            }
            _ => is_subtyping(written) && engine.same_judgement(written, model),
        };
        is_about && engine.spend()
    }
}
