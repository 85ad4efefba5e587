//! Marks each step by itself, and then each short answer.
//!
//! A slip in one line shows in two steps: the one that it concludes, and the one that stands on
//! it. It is reported once.

use super::{Section, WrittenStep, indentation, wording};
use crate::base::Budget;
use crate::base::report::{Code, Diagnostic};
use crate::rules::notation::OPEN;
use crate::rules::{Engine, Flaw, Need, Verdict};
use crate::terms::Part;
use crate::terms::{Context, Judgement, Thing};
use tfae_syntax::{TextRange, size};

pub(super) fn mark(section: &mut Section, budget: Budget) {
    report_open_parts(section);
    let Section { steps, diagnostics, .. } = section;
    let mut engine = Engine::new(&section.book, &section.definitions, budget);
    for index in 0..steps.len() {
        let verdict = judge(&mut engine, steps, &steps[index], &steps[index].judgement, |_| false);
        if engine.is_exhausted() {
            let headline = "marking ran out of its budget here, so the rest is not known; split the worksheet, or make this step smaller";
            diagnostics.push(Diagnostic::new(
                Code::UnreadableLine,
                steps[index].places.whole,
                headline,
            ));
            section.unmarked_from = Some(steps[index].places.whole.start());
            break;
        }
        steps[index].verdict = verdict;
    }

    diagnostics.extend(indentation::mend(&mut engine, steps));
    drop_follow_on_flaws(&mut engine, steps);
    let left = Budget { steps: engine.budget().steps, ..budget };
    for index in 0..section.steps.len() {
        if let Some(diagnostic) = wording::of_step(section, index) {
            section.steps[index].error = Some(diagnostic.headline.clone());
            section.diagnostics.push(diagnostic);
        }
    }
    // A step is left undecided only by something that is reported. If not, it must not pass.
    if let Some(step) = section
        .steps
        .iter()
        .find(|it| it.verdict.asks_more)
        .filter(|_| section.diagnostics.is_empty())
    {
        let headline = "whether this step is right is not known, because its rule does not determine all its premises";
        section.diagnostics.push(Diagnostic::new(Code::WrongStep, step.places.whole, headline));
    }
    if section.unmarked_from.is_none() {
        let mut engine = section.engine(left);
        let errors = Vec::from_iter(
            section.answers.iter().filter_map(|answer| answer.mark(section, &mut engine)),
        );
        section.diagnostics.extend(errors);
    }
}

/// Each `???`, but for those in a line that cannot be read.
fn report_open_parts(section: &mut Section) {
    let line = |range: TextRange| section.setting.lines.line_of(range.start());
    let unreadable = section.diagnostics.iter().filter(|it| it.code == Code::UnreadableLine);
    let unreadable = rustc_hash::FxHashSet::from_iter(unreadable.map(|it| line(it.range)));
    let holes = section.code[section.range]
        .match_indices(OPEN)
        .map(|(at, _)| TextRange::at(section.range.start() + size(at), size(OPEN.len())));
    let errors = Vec::from_iter(
        holes
            .filter(|&it| !unreadable.contains(&line(it)))
            .map(|hole| wording::of_open_part(section, hole)),
    );
    section.diagnostics.extend(errors);
}

/// Judges `step` as concluding `conclusion`, with the results of some premises left open.
pub(super) fn judge(
    engine: &mut Engine,
    steps: &[WrittenStep],
    step: &WrittenStep,
    conclusion: &Judgement,
    is_doubted: impl Fn(usize) -> bool,
) -> Verdict {
    let below = step.parent.map(|parent| &steps[parent].judgement);
    if below.is_none() && matches!(conclusion, Judgement::Condition(_)) {
        let need = Need::Reason(
            "a side condition stands under the step that it belongs to, and not outside a tree"
                .into(),
        );
        return Verdict { flaw: Some(Flaw::new(None, Part::Whole, need)), ..Verdict::default() };
    }
    let doubted =
        |&index: &usize| is_doubted(index).then(|| without(&steps[index].judgement, Part::Result));
    let doubted = Vec::from_iter(step.premises.iter().map(doubted));
    let premises = Vec::from_iter(
        step.premises
            .iter()
            .zip(&doubted)
            .map(|(&index, it)| it.as_ref().unwrap_or(&steps[index].judgement)),
    );
    let verdict = engine.judge(conclusion, step.named, &premises);
    // As a typing step's side condition, `S <: T` need only be true.
    let is_side_condition = matches!(below, Some(Judgement::Typing(..)))
        && premises.is_empty()
        && step.named.is_none()
        && !engine.book.is_strict;
    match conclusion {
        Judgement::Subtyping(sub, sup)
            if is_side_condition && verdict.flaw.is_some() && engine.is_subtype(sub, sup) =>
        {
            Verdict::default()
        }
        _ => verdict,
    }
}

/// `judgement` with `part` left open.
fn without(judgement: &Judgement, part: Part) -> Judgement {
    match (judgement.parts(), part) {
        (Some((relation, _, term, result)), Part::Context) => {
            relation.judgement(Context::open(), term.clone(), &result)
        }
        (Some((relation, context, term, _)), Part::Result) => {
            relation.judgement(context.clone(), term.clone(), &Thing::Open)
        }
        _ => Judgement::Open,
    }
}

/// Drops each flaw that would go away if a neighbouring line, which is reported, were put right.
fn drop_follow_on_flaws(engine: &mut Engine, steps: &mut [WrittenStep]) {
    for index in 0..steps.len() {
        let Some(Flaw { premise: Some(premise), part, .. }) = steps[index].verdict.flaw else {
            continue;
        };
        let blamed = steps[index].premises[premise];
        if part != Part::Result && steps[blamed].verdict.flaw.is_some() {
            let mended = without(&steps[blamed].judgement, part);
            steps[blamed].verdict.flaw =
                judge(engine, steps, &steps[blamed], &mended, |_| false).flaw;
        }
    }
    for index in (0..steps.len()).rev() {
        let is_wrong = |index: usize| {
            matches!(
                steps[index].verdict.flaw,
                Some(Flaw { premise: None, part: Part::Result, .. })
            )
        };
        let step = &steps[index];
        let has_wrong_premise =
            step.verdict.flaw.is_some() && step.premises.iter().any(|&premise| is_wrong(premise));
        if has_wrong_premise && judge(engine, steps, step, &step.judgement, is_wrong).flaw.is_none()
        {
            steps[index].verdict.flaw = None;
        }
    }
}
