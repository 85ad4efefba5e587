//! The points for a tree. Only a whole derivation of what is asked earns them all.

use super::given_lines::GivenLines;
use super::model::ModelStep;
use super::steps::{StepCount, is_open};
use super::{Credit, Loss};
use crate::base::Budget;
use crate::exam::Key;
use crate::exam::compare::Comparison;
use crate::exam::script::{Likeness, PartAttempt};
use crate::exam::template::steps_above;
use crate::rules::Annotations;
use crate::terms::Judgement;
use crate::worksheet::kernel::Kernel;
use crate::worksheet::{Section, WrittenStep};

/// The most that a tree with a fault can get.
const MOST_FOR_A_FAULTY_TREE: f64 = 0.9;
/// Counting walks the student's tree, so it may take so many more steps for each of its lines.
const STEPS_PER_LINE: u64 = 100;

/// `root` is the key's, in the section at `question`.
pub(super) fn credit(
    key: &Key,
    question: usize,
    root: usize,
    section: &Section,
    attempt: PartAttempt,
    budget: Budget,
) -> Credit {
    let own = &key.worksheet.sections[question];
    let template = &key.template.worksheet.sections[question];
    let written = &section.steps[attempt.index];
    let budget = Budget {
        steps: budget.steps + STEPS_PER_LINE * (written.end - attempt.index) as u64,
        ..budget
    };
    let comparison = Comparison::new(section.engine(budget), &template.glossary.contexts);
    let mut given = GivenLines {
        comparison,
        blanks: &key.template,
        key: own,
        template,
        written: section,
        needs_all_blanks: true,
    };
    let mut kernel = section.kernel(budget);

    let loss = if attempt.likeness == Likeness::Changed && !is_open(written) {
        Loss::Changed
    } else if written.theorem.is_none() {
        loss_in(section, attempt.index)
    } else if !given.are_kept(root, attempt.index) {
        given.needs_all_blanks = false;
        if given.are_kept(root, attempt.index) { Loss::Error } else { Loss::Changed }
    } else if says_less(
        &mut kernel,
        &own.steps[root],
        written,
        key.template.has_blank(own.steps[root].places.context),
    ) {
        Loss::SaysLess
    } else if !given.comparison.engine.is_exhausted() && !kernel.engine.is_exhausted() {
        return Credit::FULL;
    } else {
        Loss::NotKnown
    };
    if given.comparison.engine.is_exhausted() {
        return Credit::lost(Loss::NotKnown);
    }

    let model = ModelStep::of_key(own, &key.template, root);
    let all = model.weight;
    let mut count = StepCount { section, kernel, has_right_step: false, lacks_premise: false };
    let lost = if is_open(written)
        || is_about_the_same(&mut count.kernel, &model.judgement, &written.judgement)
    {
        count.lost(attempt.index, &model, true)
            + usize::from(attempt.likeness == Likeness::Changed && !is_open(written))
    } else if let Some(proof) = section.proof(&written.judgement, budget) {
        // The student has filled the root in another way, or has copied it wrongly.
        let other = ModelStep::of_proof(&proof, section.book.is_strict);
        count.lost(attempt.index, &other, true)
            + all.saturating_sub(other.weight)
            + usize::from(loss == Loss::Changed)
    } else {
        all
    };
    if count.kernel.engine.is_exhausted() {
        return Credit::lost(Loss::NotKnown);
    }
    let mut credit = Credit { lacks_work: count.lacks_premise, ..Credit::lost(loss) };
    // A whole derivation that is not the one asked for has lost at least a step.
    let right = all.saturating_sub(lost.max(written.theorem.is_some().into()));
    if right > 0 && count.has_right_step {
        credit.share = (right as f64 / all as f64).min(MOST_FOR_A_FAULTY_TREE);
        credit.detail = format!(", with {right} of {all} steps right");
    }
    if loss == Loss::SaysLess {
        credit.lesson = Some("the expression has a type that says more than this one".into());
    }
    credit
}

fn is_about_the_same(kernel: &mut Kernel, model: &Judgement, written: &Judgement) -> bool {
    match model.term().zip(written.term()) {
        Some((model, written)) => kernel.engine.same_term(model, written, Annotations::Optional),
        None => kernel.engine.same_judgement(model, written),
    }
}

/// Whether the key's type for the same expression is no instance or supertype of the student's.
fn says_less(
    kernel: &mut Kernel,
    key: &WrittenStep,
    written: &WrittenStep,
    has_own_context: bool,
) -> bool {
    let (Judgement::Typing(_, asked, best), Judgement::Typing(context, term, ty)) =
        (&*key.judgement, &*written.judgement)
    else {
        return false;
    };
    !has_own_context
        && kernel.engine.same_term(asked, term, Annotations::Count)
        && !kernel.also_has(context, ty, best)
}

/// The worst thing in a tree that has no theorem.
fn loss_in(section: &Section, root: usize) -> Loss {
    let steps = Vec::from_iter(steps_above(section, root).into_iter().map(|it| &section.steps[it]));
    if section.is_cut_short {
        Loss::NotKnown
    } else if steps.iter().any(|it| !it.is_readable)
        || section.has_unreadable_definition()
        || steps.iter().any(|it| section.has_unknown_name(it.places.whole))
    {
        Loss::Unreadable
    } else if steps.iter().any(|it| it.verdict.flaw.is_some() && it.inference.is_none()) {
        Loss::Error
    } else {
        Loss::Open
    }
}
