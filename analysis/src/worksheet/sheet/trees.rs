//! Whether a student's tree is the one that the sheet asks for, and how much of it is right.

use super::compare::Comparison;
use super::template::Template;
use crate::base::with_stack;
use crate::terms::Judgement;
use crate::worksheet::WrittenStep;

/// The steps of a section, and the place of one of them.
#[derive(Clone, Copy)]
pub(super) struct Subtree<'a> {
    pub(super) steps: &'a [WrittenStep],
    pub(super) root: usize,
}

impl<'a> Subtree<'a> {
    pub(super) fn step(self) -> &'a WrittenStep {
        &self.steps[self.root]
    }

    /// Its root, and all that stands on that.
    pub(super) fn all(self) -> &'a [WrittenStep] {
        &self.steps[self.root..self.step().end]
    }

    fn premises(self) -> Vec<Subtree<'a>> {
        self.step().premises.iter().map(|&root| Subtree { root, ..self }).collect()
    }

    /// Whether the rules let a student leave it out.
    fn is_side_condition(self) -> bool {
        let below = self.step().parent.map(|it| &self.steps[it].judgement);
        matches!(
            (&self.step().judgement, below),
            (Judgement::Condition(_), _) | (Judgement::Subtyping(..), Some(Judgement::Typing(..)))
        )
    }
}

impl Comparison<'_> {
    /// The name of the rule is optional, unless it is a blank.
    fn step(&mut self, asked: &WrittenStep, written: &WrittenStep, template: &Template) -> bool {
        let asks_for_rule = asked.places.rule.is_some_and(|it| template.asks_for_rule(it));
        (written.places.rule.is_some() || !asks_for_rule)
            && self.judgement(&asked.judgement, &written.judgement)
    }

    /// Each premise of the template needs one of its own. A side condition without a blank may be left out.
    pub(super) fn tree(&mut self, asked: Subtree, written: Subtree, template: &Template) -> bool {
        if !self.step(asked.step(), written.step(), template) {
            return false;
        }
        let own = written.premises();
        let mut candidates = Vec::new();
        for premise in asked.premises() {
            let fitting = Vec::from_iter(
                (0..own.len()).filter(|&it| with_stack(|| self.tree(premise, own[it], template))),
            );
            let is_optional = premise.is_side_condition()
                && !premise.all().iter().any(|it| template.has_blank(it.places.line()));
            if !(is_optional && fitting.is_empty()) {
                candidates.push(fitting);
            }
        }
        let mut owners = vec![None; own.len()];
        (0..candidates.len()).all(|premise| {
            self.assign(premise, &candidates, &mut owners, &mut vec![false; own.len()])
        })
    }

    /// Gives `premise` one of its candidates, and moves the earlier owner of that to another.
    fn assign(
        &mut self,
        premise: usize,
        candidates: &[Vec<usize>],
        owners: &mut [Option<usize>],
        tried: &mut [bool],
    ) -> bool {
        for &candidate in &candidates[premise] {
            if !self.engine.spend() || std::mem::replace(&mut tried[candidate], true) {
                continue;
            }
            if owners[candidate].is_none_or(|earlier| {
                with_stack(|| self.assign(earlier, candidates, owners, tried))
            }) {
                owners[candidate] = Some(premise);
                return true;
            }
        }
        false
    }

    /// Of the steps of `key` that have a blank: how many are among the student's `right` ones, and how many there are.
    pub(super) fn steps_right(
        &mut self,
        key: Subtree,
        mut right: Vec<&WrittenStep>,
        template: &Template,
    ) -> (usize, usize) {
        let steps = key.all().iter().filter(|it| !matches!(it.judgement, Judgement::Condition(_)));
        let (asked, given): (Vec<&WrittenStep>, Vec<&WrittenStep>) =
            steps.partition(|it| template.has_blank(it.places.line()));
        let mut take = |step: &&WrittenStep| {
            let found =
                right.iter().position(|it| self.engine.spend() && self.step(step, it, template));
            found.map(|it| right.remove(it)).is_some()
        };
        // A given step earns nothing, even if the answer has one just like it.
        given.iter().for_each(|it| _ = take(it));
        (asked.iter().filter(|it| take(it)).count(), asked.len())
    }
}
