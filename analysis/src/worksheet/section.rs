//! Worksheets: a student's own derivations and short answers, marked by the rules.

pub(crate) mod actions;
mod answers;
pub(crate) mod assist;
mod counterexamples;
mod expressions;
mod finish;
mod indentation;
mod mark;
mod modes;
mod names;
mod read;
mod solve;
mod spellings;
#[cfg(test)]
mod tests;
mod unify;
mod wording;

pub use modes::Marking;
pub(crate) use solve::answer_question;

use crate::eval::Budget;
use crate::judgement::{Definitions, Judgement, Name, Node, Relation, Rule, Tree, TreeBuilder};
use crate::notation::Places;
use crate::render::{Derivation, Notation, Setting};
use crate::report::{Code, Diagnostic};
use crate::rules::{Engine, RuleBook, Verdict};
use std::sync::Arc;
use tfae_syntax::{Dialect, Lines, TextRange, TextSize};

/// The steps that marking may take: so many, and so many more for each byte.
const STEPS: u64 = 20_000_000;
const STEPS_PER_BYTE: u64 = 10;

pub(crate) struct Worksheet {
    /// Its dialect has `paper`, and its notation is the one that the student uses.
    pub(crate) setting: Setting,
    pub(crate) marking: Marking,
    /// The course's rules, with those that the file changes.
    pub(crate) book: RuleBook,
    /// Where the changed rules are written.
    changes: Vec<TextRange>,
    /// Whether a fault in its language or its rules leaves nothing to judge by.
    is_refused: bool,
    /// The text with blanks in place of its comments and rules, and with one spelling for each sign.
    code: String,
    /// In the order of the text, so that a step comes before its premises.
    steps: Vec<Step>,
    answers: Vec<answers::Answer>,
    definitions: Definitions,
    /// If so, an expression is not all in one place of the text, and is shown on paper.
    has_named_terms: bool,
    /// Each occurrence of a context's name, and whether it defines it.
    names: Vec<(TextRange, bool)>,
    pub(crate) diagnostics: Vec<Diagnostic>,
}

/// A line of a tree.
struct Step {
    judgement: Judgement,
    places: Places,
    indent: usize,
    named: Option<Rule>,
    parent: Option<usize>,
    premises: Vec<usize>,
    /// The step after the last one that stands on this.
    end: usize,
    verdict: Verdict,
    /// What is wrong with this step, or with the way it is written.
    error: Option<String>,
}

impl Worksheet {
    /// Without a `dialect`, the leading comment names it.
    /// `marking` adds to the file's own modes. Marking ends early if `budget` is cancelled.
    pub(crate) fn new(
        lines: Arc<Lines>,
        dialect: Option<Dialect>,
        marking: Marking,
        budget: Budget,
    ) -> Worksheet {
        let mut sheet = Worksheet::read(lines, dialect, marking, None);
        if sheet.steps.is_empty() && sheet.answers.is_empty() && sheet.diagnostics.is_empty() {
            let (what, example) = if sheet.changes.is_empty() {
                ("derivation", "a judgement, such as `∅ ⊢ 1 + 2 : ???`")
            } else {
                ("derivation or answer", "`counterexample: ???`, or a judgement")
            };
            let empty = Diagnostic::new(
                Code::OpenStep,
                TextRange::default(),
                format!("this worksheet has no {what} yet"),
            );
            sheet.diagnostics.push(empty.help(format!("write {example}")));
        }
        if !sheet.is_refused {
            let steps = STEPS + STEPS_PER_BYTE * sheet.code.len() as u64;
            mark::mark(&mut sheet, Budget { steps, ..budget });
        }
        sheet.diagnostics.sort_by_key(|diagnostic| diagnostic.range.start());
        sheet
    }

    fn text(&self) -> &str {
        self.setting.lines.text()
    }

    fn engine<'a>(&'a self, budget: Budget<'a>) -> Engine<'a> {
        Engine::new(&self.book, &self.definitions, budget)
    }

    /// The step on the line of `offset`.
    fn step_at(&self, offset: TextSize) -> Option<usize> {
        let lines = &self.setting.lines;
        self.steps
            .binary_search_by_key(&lines.line_of(offset), |step| {
                lines.line_of(step.places.whole.start())
            })
            .ok()
    }

    /// From the step at `index` to the end of the last one that stands on it.
    fn extent(&self, index: usize) -> TextRange {
        self.steps[index].places.whole.cover(self.steps[self.steps[index].end - 1].places.line())
    }

    pub(crate) fn roots(&self) -> impl Iterator<Item = TextRange> {
        self.steps.iter().filter(|step| step.parent.is_none()).map(|step| step.places.whole)
    }

    /// The rule that a step is shown with. Quiet marking tells none that the student has not named.
    fn shown_rule(&self, step: &Step) -> Option<Rule> {
        step.named.or(step.verdict.rule.filter(|_| !self.marking.is_quiet))
    }

    /// The student's tree that `offset` is in or after, with its wrong steps marked.
    pub(crate) fn derivation(
        &self,
        offset: TextSize,
        notation: Option<Notation>,
    ) -> Option<Derivation> {
        let last =
            self.steps.partition_point(|step| step.places.whole.start() <= offset).max(1) - 1;
        let last = self.step_at(offset).unwrap_or(last);
        let root = self.steps.get(..=last)?.iter().rposition(|step| step.parent.is_none())?;

        let (mut tree, mut pending) = (TreeBuilder::of_height(usize::MAX), vec![(root, 0, false)]);
        while let Some((index, depth, is_blamed)) = pending.pop() {
            let step = &self.steps[index];
            let node = || Node {
                range: Some(step.places.whole),
                error: step.error.clone(),
                is_blamed,
                ..Node::new(step.judgement.clone(), self.shown_rule(step), step.error.is_none())
            };
            if tree.add_at(depth, node) && !matches!(step.judgement, Judgement::Condition(_)) {
                let blamed = step.verdict.flaw.as_ref().and_then(|it| it.premise);
                pending.extend(
                    step.premises
                        .iter()
                        .enumerate()
                        .rev()
                        .map(|(at, &premise)| (premise, depth + 1, blamed == Some(at))),
                );
            }
        }
        let tree: Tree = tree.finish();
        let notation = notation.filter(|_| !self.has_named_terms).unwrap_or(self.setting.notation);
        Some(Derivation::new(tree, Setting { notation, ..self.setting.clone() }))
    }

    fn name(&self, range: TextRange) -> Name {
        self.code[range].into()
    }
}

/// The name of `rule` where it concludes `judgement`.
fn rule_name(rule: Rule, judgement: &Judgement, dialect: Dialect) -> String {
    match judgement.parts() {
        Some((Relation::Typing, ..)) => rule.typing_name(dialect),
        _ => rule.name(dialect).into(),
    }
}
