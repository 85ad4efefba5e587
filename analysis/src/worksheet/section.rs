//! One question of a worksheet, or what stands before the first. It has its own language, rules and names.

use super::Marking;
use super::kernel::{Assertion, Inference, Kernel, RightAnswer, Theorem};
use crate::base::Budget;
use crate::base::report::{Code, Diagnostic, Edit};
use crate::rules::notation::{Glossary, NameSort, NameUse, Places};
use crate::rules::{Block, Engine, RuleBook, Verdict};
use crate::terms::{Judgement, Node, Part, Relation, Rule, Tree, TreeBuilder};
use crate::trees::render::{Derivation, Notation, Setting};
use std::sync::Arc;
use tfae_syntax::{Dialect, TextRange, TextSize};

/// The most steps that are looked at to show one tree.
const MOST_SHOWN: u64 = 500_000;

pub(crate) struct Section {
    pub(crate) range: TextRange,
    /// Its dialect has `paper`, and its notation is the one that the student uses.
    pub(crate) setting: Setting,
    /// Whether its expressions may have names in them. Then they are not all in one place of the
    /// text, and are shown on paper.
    pub(crate) has_named_terms: bool,
    pub(crate) marking: Marking,
    /// The course's rules, with those that are changed for it.
    pub(crate) book: RuleBook,
    /// The rules that are written in it.
    pub(crate) rules: Vec<Block>,
    /// Whether a fault in its language or its rules leaves nothing to read by.
    pub(crate) is_refused: bool,
    /// Whether one of its rules still has a `???`, so that nothing can be judged yet.
    pub(crate) has_open_rule: bool,
    /// In the order of the text, so that a step comes before its premises.
    pub(crate) steps: Vec<WrittenStep>,
    pub(crate) answers: Vec<Answer>,
    pub(crate) definitions: Vec<Definition>,
    /// The text that is not read: that of a question for a person to mark, and a submission's notes.
    pub(crate) prose: Vec<TextRange>,
    /// It has the names from before the first question too.
    pub(crate) glossary: Glossary,
    pub(crate) uses: Vec<NameUse>,
    /// Each `???`, but for those in a line that cannot be read.
    pub(crate) holes: Vec<TextRange>,
    /// What would put other spellings as the course has them.
    pub(crate) respellings: Vec<Edit>,
    /// In a sheet's template, the blanks that are not whole parts.
    pub(crate) stray_blanks: Vec<TextRange>,
    /// The steps of its budget that marking took.
    pub(crate) cost: u64,
    /// Whether marking ran out of its budget. What it had not reached has no evidence.
    pub(crate) is_cut_short: bool,
    pub(crate) diagnostics: Vec<Diagnostic>,
}

/// `Γ₁ = [x: num]`, `e₁ = λx.x`, or the `D₁ =` before a step.
#[derive(Clone, Copy)]
pub(crate) struct Definition {
    pub(crate) range: TextRange,
    pub(crate) name: TextRange,
    pub(crate) body: TextRange,
    pub(crate) sort: NameSort,
    /// Whether the handout must keep it.
    pub(crate) is_given: bool,
}

/// A line of a tree.
pub(crate) struct WrittenStep {
    pub(crate) judgement: Arc<Judgement>,
    pub(crate) places: Places,
    pub(crate) is_readable: bool,
    pub(crate) indent: usize,
    pub(crate) named: Option<Rule>,
    pub(crate) parent: Option<usize>,
    pub(crate) premises: Vec<usize>,
    /// The step after the last one that stands on this.
    pub(crate) end: usize,
    /// The root of its tree, if that is written apart.
    pub(crate) stands_for: Option<usize>,
    /// What explains it to the student. Only the next two say that it is right.
    pub(crate) verdict: Verdict,
    pub(crate) inference: Option<Inference>,
    pub(crate) theorem: Option<Theorem>,
    /// What is wrong with this step, or with the way it is written.
    pub(crate) error: Option<String>,
}

/// An `answer:` or a `counterexample:`.
#[derive(Clone)]
pub(crate) struct Answer {
    /// With its label.
    pub(crate) range: TextRange,
    /// `whole` is all that follows the label.
    pub(crate) places: Places,
    /// `None` if it cannot be read.
    pub(crate) assertion: Option<Assertion>,
    pub(crate) is_counterexample: bool,
    pub(crate) is_hidden: bool,
    /// In a sheet's template, whether all of its result is a blank.
    pub(crate) asks_for_result: bool,
    pub(crate) evidence: Option<RightAnswer>,
    /// Whether the kernel has found it wrong. Without this or evidence, it is open or not known.
    pub(crate) is_wrong: bool,
}

impl Section {
    pub(crate) fn is_empty(&self) -> bool {
        self.steps.is_empty()
            && self.answers.is_empty()
            && self.prose.is_empty()
            && self.holes.is_empty()
            && self.diagnostics.is_empty()
    }

    pub(crate) fn text(&self) -> &str {
        self.setting.lines.text()
    }

    pub(crate) fn engine<'a>(&'a self, budget: Budget<'a>) -> Engine<'a> {
        Engine::new(&self.book, &self.glossary.contexts, budget)
    }

    /// It knows what the trees have proved so far.
    pub(crate) fn kernel<'a>(&'a self, budget: Budget<'a>) -> Kernel<'a> {
        Kernel::new(self.engine(budget))
            .knowing(self.steps.iter().filter_map(|it| it.theorem.clone()))
    }

    /// The first step or answer that there is no evidence for.
    pub(crate) fn first_unproved(&self) -> Option<TextRange> {
        let has_proved_premises =
            |step: &WrittenStep| step.premises.iter().all(|&it| self.steps[it].theorem.is_some());
        let step = self.steps.iter().find(|it| it.theorem.is_none() && has_proved_premises(it));
        let answer = self.answers.iter().find(|it| it.evidence.is_none());
        step.map(|it| it.places.whole).or(answer.map(|it| it.places.whole))
    }

    /// The step at `index`, or the root of the tree that it stands for.
    pub(crate) fn written_out(&self, mut index: usize) -> usize {
        while let Some(root) = self.steps[index].stands_for {
            index = root;
        }
        index
    }

    /// The step on the line of `offset`.
    pub(crate) fn step_at(&self, offset: TextSize) -> Option<usize> {
        let lines = &self.setting.lines;
        self.steps
            .binary_search_by_key(&lines.line_of(offset), |step| {
                lines.line_of(step.places.whole.start())
            })
            .ok()
    }

    pub(crate) fn definition_at(&self, offset: TextSize) -> Option<&Definition> {
        self.definitions
            .get(self.definitions.partition_point(|it| it.range.end() < offset))
            .filter(|it| it.range.contains_inclusive(offset))
    }

    pub(crate) fn has_unreadable_definition(&self) -> bool {
        let is_in_definition = |it: &Diagnostic| {
            self.definition_at(it.range.start()).is_some_and(|it| it.sort != NameSort::Tree)
        };
        self.diagnostics.iter().any(|it| it.code == Code::UnreadableLine && is_in_definition(it))
    }

    pub(crate) fn has_unknown_name(&self, range: TextRange) -> bool {
        let rest = &self.uses[self.uses.partition_point(|it| it.range.start() < range.start())..];
        rest.iter().take_while(|it| it.range.start() < range.end()).any(|it| it.meaning.is_none())
    }

    pub(crate) fn answer_at(&self, offset: TextSize) -> Option<&Answer> {
        self.answers
            .get(self.answers.partition_point(|it| it.range.end() < offset))
            .filter(|it| it.range.contains_inclusive(offset))
    }

    /// From the step at `index` to the end of the last one that stands on it.
    pub(crate) fn extent(&self, index: usize) -> TextRange {
        self.steps[index].places.whole.cover(self.steps[self.steps[index].end - 1].places.line())
    }

    pub(crate) fn roots(&self) -> impl Iterator<Item = TextRange> {
        self.steps.iter().filter(|step| step.parent.is_none()).map(|step| step.places.whole)
    }

    /// The rule that a step is shown with. Quiet marking tells none that the student has not named.
    pub(crate) fn shown_rule(&self, step: &WrittenStep) -> Option<Rule> {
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

        let mut tree = TreeBuilder::of_height(usize::MAX);
        let mut engine = self.engine(Budget { steps: MOST_SHOWN, ..Budget::FULL });
        let mut pending = vec![(root, 0, None)];
        while let Some((index, depth, blamed_part)) = pending.pop() {
            let step = &self.steps[self.written_out(index)];
            // A part that is used twice can double the tree at each level.
            if !engine.spend() {
                break;
            }
            let flaw = step.verdict.flaw.as_ref();
            let own_part = flaw.filter(|it| it.premise.is_none()).map(|it| it.part);
            let node = || Node {
                range: Some(step.places.whole),
                error: step.error.clone(),
                is_blamed: blamed_part.is_some(),
                fault: own_part
                    .or(blamed_part)
                    .or((step.error.is_some() && flaw.is_none()).then_some(Part::Whole)),

                ..Node::new(
                    Judgement::clone(&step.judgement),
                    self.shown_rule(step),
                    step.error.is_none(),
                )
            };
            if tree.add_at(depth, node) && !matches!(*step.judgement, Judgement::Condition(_)) {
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
        let notation = notation.filter(|_| !self.has_named_terms).unwrap_or(self.setting.notation);
        Some(Derivation::new(tree, Setting { notation, ..self.setting.clone() }))
    }
}

/// The name of `rule` where it concludes `judgement`.
pub(crate) fn rule_name(rule: Rule, judgement: &Judgement, dialect: Dialect) -> String {
    match judgement.parts() {
        Some((Relation::Typing, ..)) => rule.typing_name(dialect),
        _ => rule.name(dialect).into(),
    }
}
