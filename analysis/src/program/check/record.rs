//! Keeps premises as they are decided. Without a record, each of these does nothing.

use super::Checker;
use crate::program::model::{ExprRef, RecordedCondition, RecordedPremise, RecordedUnification};
use crate::program::types::{Mismatch, Ty};
use tfae_syntax::Form;

/// How many unifications are kept.
const UNIFICATIONS: usize = 300;

impl Checker<'_> {
    pub(super) fn note(&mut self, premise: RecordedPremise) {
        self.note_at(self.step.at, premise);
    }

    pub(super) fn note_at(&mut self, step: ExprRef, premise: RecordedPremise) {
        if let Some(record) = &mut self.model.record {
            record.premises.entry(step).or_default().push(premise);
        }
    }

    pub(super) fn claim(&mut self, claim: RecordedCondition, holds: bool) {
        self.note(RecordedPremise::Side(claim, holds));
    }

    /// That `found` fits `expected`: a subtyping premise, a unification, or plain equality.
    pub(super) fn fit(&mut self, found: Ty, expected: Ty) -> Result<(), Mismatch> {
        if self.model.record.is_none() {
            return self.model.types.fit(found, expected);
        }
        if self.model.dialect.has(Form::Subtyping) {
            self.note(RecordedPremise::Subtyping(found, expected));
        }
        let sides = self.before_unifying([found, expected]);
        let outcome = self.model.types.fit(found, expected);
        self.after_unifying(sides, outcome.is_ok());
        if outcome.is_ok()
            && self.model.dialect.has(Form::Polymorphism)
            && !self.model.dialect.has(Form::Subtyping)
        {
            self.claim(RecordedCondition::Equivalent(expected, found), true);
        }
        outcome
    }

    /// The two sides as they stand now, if their unification is to be kept.
    pub(super) fn before_unifying(&mut self, sides: [Ty; 2]) -> Option<[Ty; 2]> {
        let infers = self.infers();
        let record = self.model.record.as_mut().filter(|_| infers)?;
        record.unification_count += 1;
        let is_kept = record.unifications.len() < UNIFICATIONS;
        is_kept
            .then(|| self.model.types.on_own_budget(|types| sides.map(|ty| types.resolve(ty, 0))))
    }

    pub(super) fn after_unifying(&mut self, sides: Option<[Ty; 2]>, holds: bool) {
        if let (Some(sides), Some(record)) = (sides, &mut self.model.record) {
            record.unifications.push(RecordedUnification { at: self.step.at, sides, holds });
        }
    }
}
