//! One question of a worksheet, or what stands before the first. It has its own language, rules and names.

use super::Marking;
use super::answers::Answer;
use crate::base::Budget;
use crate::base::report::Diagnostic;
use crate::rules::notation::Places;
use crate::rules::{Engine, RuleBook, Verdict};
use crate::terms::{
    Definitions, Judgement, Name, NamedTerms, Node, Part, Relation, Rule, Tree, TreeBuilder,
};
use crate::trees::render::{Derivation, Notation, Setting};
use std::sync::Arc;
use tfae_syntax::{Dialect, TextRange, TextSize};

pub(super) struct Section {
    pub(super) range: TextRange,
    /// Its dialect has `paper`, and its notation is the one that the student uses.
    pub(super) setting: Setting,
    pub(super) marking: Marking,
    /// The course's rules, with those that are changed for it.
    pub(super) book: RuleBook,
    /// Where its own changed rules are written.
    pub(super) changes: Vec<TextRange>,
    /// Whether a fault in its language or its rules leaves nothing to judge by.
    pub(super) is_refused: bool,
    /// That of the whole file, as `Source` has it.
    pub(super) code: Arc<str>,
    /// In the order of the text, so that a step comes before its premises.
    pub(super) steps: Vec<WrittenStep>,
    pub(super) answers: Vec<Answer>,
    /// These two have the names from before the first question too.
    pub(super) definitions: Definitions,
    /// With any, an expression is not all in one place of the text, and is shown on paper.
    pub(super) named_terms: NamedTerms,
    /// Each name that it defines, and the whole of that definition.
    pub(super) defined: Vec<(TextRange, TextRange)>,
    /// Each occurrence of the name of a context or an expression, and whether it defines it.
    pub(super) names: Vec<(TextRange, bool)>,
    /// Where marking ran out of its budget. No answer, and no step from there on, has been judged.
    pub(super) unmarked_from: Option<TextSize>,
    pub(super) diagnostics: Vec<Diagnostic>,
}

/// A line of a tree.
pub(super) struct WrittenStep {
    pub(super) judgement: Judgement,
    pub(super) places: Places,
    pub(super) indent: usize,
    pub(super) named: Option<Rule>,
    pub(super) parent: Option<usize>,
    pub(super) premises: Vec<usize>,
    /// The step after the last one that stands on this.
    pub(super) end: usize,
    pub(super) verdict: Verdict,
    /// What is wrong with this step, or with the way it is written.
    pub(super) error: Option<String>,
}

impl Section {
    pub(super) fn is_empty(&self) -> bool {
        self.steps.is_empty() && self.answers.is_empty() && self.diagnostics.is_empty()
    }

    pub(super) fn text(&self) -> &str {
        self.setting.lines.text()
    }

    pub(super) fn engine<'a>(&'a self, budget: Budget<'a>) -> Engine<'a> {
        Engine::new(&self.book, &self.definitions, budget)
    }

    /// The step on the line of `offset`.
    pub(super) fn step_at(&self, offset: TextSize) -> Option<usize> {
        let lines = &self.setting.lines;
        self.steps
            .binary_search_by_key(&lines.line_of(offset), |step| {
                lines.line_of(step.places.whole.start())
            })
            .ok()
    }

    /// From the step at `index` to the end of the last one that stands on it.
    pub(super) fn extent(&self, index: usize) -> TextRange {
        self.steps[index].places.whole.cover(self.steps[self.steps[index].end - 1].places.line())
    }

    pub(super) fn roots(&self) -> impl Iterator<Item = TextRange> {
        self.steps.iter().filter(|step| step.parent.is_none()).map(|step| step.places.whole)
    }

    /// The rule that a step is shown with. Quiet marking tells none that the student has not named.
    pub(super) fn shown_rule(&self, step: &WrittenStep) -> Option<Rule> {
        step.named.or(step.verdict.rule.filter(|_| !self.marking.is_quiet))
    }

    /// The student's tree that `offset` is in or after, with its wrong steps marked.
    pub(super) fn derivation(
        &self,
        offset: TextSize,
        notation: Option<Notation>,
    ) -> Option<Derivation> {
        let last =
            self.steps.partition_point(|step| step.places.whole.start() <= offset).max(1) - 1;
        let last = self.step_at(offset).unwrap_or(last);
        let root = self.steps.get(..=last)?.iter().rposition(|step| step.parent.is_none())?;

        let mut tree = TreeBuilder::of_height(usize::MAX);
        let mut pending = vec![(root, 0, None)];
        while let Some((index, depth, blamed_part)) = pending.pop() {
            let step = &self.steps[index];
            let flaw = step.verdict.flaw.as_ref();
            let own_part = flaw.filter(|it| it.premise.is_none()).map(|it| it.part);
            let node = || Node {
                range: Some(step.places.whole),
                error: step.error.clone(),
                is_blamed: blamed_part.is_some(),
                fault: own_part
                    .or(blamed_part)
                    .or((step.error.is_some() && flaw.is_none()).then_some(Part::Whole)),

                ..Node::new(step.judgement.clone(), self.shown_rule(step), step.error.is_none())
            };
            if tree.add_at(depth, node) && !matches!(step.judgement, Judgement::Condition(_)) {
                let blamed = |at| flaw.filter(|it| it.premise == Some(at)).map(|it| it.part);
                pending.extend(
                    step.premises
                        .iter()
                        .enumerate()
                        .rev()
                        .map(|(at, &premise)| (premise, depth + 1, blamed(at))),
                );
            }
        }
        let tree: Tree = tree.finish();
        let notation =
            notation.filter(|_| self.named_terms.is_empty()).unwrap_or(self.setting.notation);
        Some(Derivation::new(tree, Setting { notation, ..self.setting.clone() }))
    }

    pub(super) fn name(&self, range: TextRange) -> Name {
        self.code[range].into()
    }
}

/// The name of `rule` where it concludes `judgement`.
pub(super) fn rule_name(rule: Rule, judgement: &Judgement, dialect: Dialect) -> String {
    match judgement.parts() {
        Some((Relation::Typing, ..)) => rule.typing_name(dialect),
        _ => rule.name(dialect).into(),
    }
}
