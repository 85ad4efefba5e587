//! Counts the steps that a derivation of `S <: T` loses, whichever route it takes.
//!
//! Every route uses each rule about as often as the shortest does, but for Trans. So what is missing
//! is counted by rule, and a detour adds nothing.

use super::model::{ModelStep, is_condition, is_subtyping};
use super::steps::{StepCount, is_open};
use crate::base::with_stack;
use crate::rules::Proof;
use crate::terms::Rule;
use crate::worksheet::WrittenStep;
use rustc_hash::FxHashMap;

/// A line that fits no rule keeps so many premises, as Trans and Arrow have.
const USUAL_PREMISES: usize = 2;

impl StepCount<'_> {
    pub(super) fn lost_in_subtyping(&mut self, index: usize, model: &ModelStep) -> usize {
        if self.step(index).theorem.is_some() {
            self.has_right_step = true;
            return 0;
        }
        let own = Some(&self.step(index).judgement).filter(|it| is_subtyping(it));
        let proof = own
            .and_then(|it| self.kernel.engine.proof(it))
            .or_else(|| self.kernel.engine.proof(&model.judgement));
        let Some(proof) = proof else { return model.weight };
        let mut needed = FxHashMap::<Rule, usize>::default();
        let mut pending = vec![&proof];
        let size = size_of(&proof);
        while let Some(step) = pending.pop() {
            step.rule
                .filter(|&it| it != Rule::Trans)
                .inspect(|&it| *needed.entry(it).or_default() += 1);
            pending.extend(&step.premises);
        }
        let all: usize = needed.values().sum();

        let mut slips = 0;
        let mut found = 0;
        // The steps that the absent premises would take.
        let mut absent = 0;
        let mut pending = vec![(index, None)];
        while let Some((index, below)) = pending.pop().filter(|_| self.kernel.engine.spend()) {
            let step = self.step(index);
            let rule = step.verdict.rule;
            let is_detour = rule == Some(Rule::Refl) && below == Some(Rule::Trans);
            let tries = if rule.is_some() { step.verdict.asked.len() } else { USUAL_PREMISES };
            let written = step
                .premises
                .iter()
                .filter(|&&it| step.inference.is_some() || !self.says_nothing(it));
            let premises = Vec::from_iter(written.take(if step.inference.is_some() {
                usize::MAX
            } else {
                tries
            }));
            let is_incomplete = step.inference.is_none() && premises.len() < tries;
            self.lacks_premise |= is_incomplete;
            // One that only lacks some premises counts if it is true, and those are counted as missing.
            let is_right = step.inference.is_some()
                || is_incomplete
                    && !premises.is_empty()
                    && self.kernel.confirm(&step.judgement).is_some();
            let left = rule.and_then(|it| needed.get_mut(&it)).filter(|it| **it > 0 && !is_detour);
            if !is_right {
                slips += 1;
            } else if let Some(left) = left {
                *left -= 1;
                found += 1;
                self.has_right_step = true;
            }
            if is_incomplete || step.inference.is_none() && premises.is_empty() {
                absent += self.steps_to_finish(step, premises.is_empty());
            }
            let lacks_surplus = is_right && is_incomplete && found + slips >= all;
            slips += usize::from(lacks_surplus);
            pending.extend(
                premises
                    .into_iter()
                    .filter(|&&it| !is_condition(&self.step(it).judgement))
                    .map(|&it| (it, rule)),
            );
        }
        let missing = (all.saturating_sub(found + slips) * model.weight).div_ceil(all.max(1));
        (slips + missing.max(absent * model.weight / (size - usize::from(!model.is_asked)).max(1)))
            .clamp(1, model.weight.max(1))
    }

    /// How many steps would stand on `step`, for the premises that it lacks.
    fn steps_to_finish(&mut self, step: &WrittenStep, is_bare: bool) -> usize {
        let mut needs =
            |judgement| self.kernel.engine.proof(judgement).map_or(0, |it| size_of(&it));
        if is_bare {
            return needs(&step.judgement).saturating_sub(1);
        }
        step.verdict.asked.iter().filter(|it| it.1.is_none()).map(|it| needs(&it.0)).sum()
    }

    fn says_nothing(&self, index: usize) -> bool {
        let step = self.step(index);
        is_open(step) && step.is_readable && step.premises.is_empty()
    }
}

fn size_of(proof: &Proof) -> usize {
    1 + proof.premises.iter().map(|it| with_stack(|| size_of(it))).sum::<usize>()
}
