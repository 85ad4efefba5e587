//! The work that a tree asks for: the steps of its key, or else those that the rules give.

use crate::base::with_stack;
use crate::exam::template::Template;
use crate::rules::Proof;
use crate::terms::{Judgement, Rule};
use crate::worksheet::{Section, WrittenStep};
use std::sync::Arc;

/// A part that is used twice can double a tree at each level. Steps beyond so many are left out.
const LARGEST: usize = 100_000;

/// A step with its premises. Side conditions are not among them.
pub(super) struct ModelStep {
    pub(super) judgement: Arc<Judgement>,
    /// Whether it has a blank or lies in one.
    pub(super) is_asked: bool,
    /// Whether students do not see its line at all.
    pub(super) is_in_blank: bool,
    pub(super) asks_for_rule: bool,
    /// Whether the step below may do without it: an `S <: T` under a typing step, unless marking is strict.
    pub(super) is_optional: bool,
    /// The asked steps that the key spends on τ-Subsumption here. Another route may not need them.
    pub(super) detour: usize,
    pub(super) premises: Vec<ModelStep>,
    /// How many steps are asked in all of it.
    pub(super) weight: usize,
}

impl Drop for ModelStep {
    fn drop(&mut self) {
        with_stack(|| self.premises.clear());
    }
}

pub(super) fn is_condition(judgement: &Judgement) -> bool {
    matches!(judgement, Judgement::Condition(_))
}

pub(super) fn is_subtyping(judgement: &Judgement) -> bool {
    matches!(judgement, Judgement::Subtyping(..))
}

/// As its rule lists them if it follows by that, and else as they are written.
pub(super) fn premises_in_order(step: &WrittenStep) -> Vec<usize> {
    let mut ranks = vec![usize::MAX; step.premises.len()];
    if step.inference.is_some() {
        for (rank, at) in step.verdict.asked.iter().filter_map(|it| it.1).enumerate() {
            ranks[at] = rank;
        }
    }
    let mut ranked = Vec::from_iter(ranks.into_iter().zip(step.premises.iter().copied()));
    ranked.sort_unstable();
    ranked.into_iter().map(|it| it.1).collect()
}

impl ModelStep {
    fn new(
        judgement: Arc<Judgement>,
        is_asked: bool,
        mut premises: Vec<ModelStep>,
        is_strict: bool,
    ) -> ModelStep {
        for premise in &mut premises {
            premise.is_optional =
                !is_strict && is_subtyping(&premise.judgement) && !is_subtyping(&judgement);
        }
        let weight = usize::from(is_asked) + premises.iter().map(|it| it.weight).sum::<usize>();
        ModelStep {
            judgement,
            is_asked,
            is_in_blank: is_asked,
            asks_for_rule: false,
            is_optional: false,
            detour: 0,
            premises,
            weight,
        }
    }

    pub(super) fn of_proof(proof: &Proof, is_strict: bool) -> ModelStep {
        let premises = proof.premises.iter().filter(|it| !is_condition(&it.judgement));
        let premises =
            premises.map(|it| with_stack(|| ModelStep::of_proof(it, is_strict))).collect();
        ModelStep::new(proof.judgement.clone().into(), true, premises, is_strict)
    }

    pub(super) fn of_key(key: &Section, template: &Template, root: usize) -> ModelStep {
        KeyWalk { key, template, steps: 0 }.step(root)
    }
}

struct KeyWalk<'a> {
    key: &'a Section,
    template: &'a Template,
    steps: usize,
}

impl KeyWalk<'_> {
    fn step(&mut self, index: usize) -> ModelStep {
        let key = self.key;
        let step = &key.steps[key.written_out(index)];
        self.steps += 1;
        let mut premises = Vec::new();
        for premise in premises_in_order(step) {
            if self.steps < LARGEST && !is_condition(&key.steps[premise].judgement) {
                premises.push(with_stack(|| self.step(premise)));
            }
        }
        let is_asked = self.template.has_blank(step.places.line());
        let inner = premises.iter().position(|it| !is_subtyping(&it.judgement));
        if let Some(inner) = inner.filter(|_| step.verdict.rule == Some(Rule::Subsumption)) {
            let mut model = premises.remove(inner);
            let detour = usize::from(is_asked) + premises.iter().map(|it| it.weight).sum::<usize>();
            model.detour += detour;
            model.weight += detour;
            return model;
        }
        let mut model =
            ModelStep::new(step.judgement.clone(), is_asked, premises, key.book.is_strict);
        model.is_in_blank =
            self.template.worksheet.source.blank_around(step.places.whole).is_some();
        model.asks_for_rule = step.places.rule.is_some_and(|it| self.template.asks_for_rule(it));
        model
    }
}
