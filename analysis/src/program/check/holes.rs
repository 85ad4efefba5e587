//! Holes. One is an error whose type is unknown, and so causes no other. To propose types for them,
//! the program is checked again with holes as unification variables.

use super::{Checker, Mode};
use crate::program::hir::{Arm, ArmPattern, IdentId};
use crate::program::model::predefined::LIST;
use crate::program::model::{DefKind, Demand, Model, TypeErrorKind};
use crate::program::types::{Head, Parts, Ty};
use tfae_syntax::{Convention, TextRange};

/// How many of the latest errors are searched for the hole that a type belongs to.
const REACH: usize = 100;

impl Checker<'_> {
    pub(super) fn hole(&mut self, range: TextRange, is_type: bool) -> Ty {
        let is_solved = match self.mode {
            Mode::SolvingHoles => true,
            Mode::SolvingHole(item, only) => (item, only) == (self.step.at.item, range),
            Mode::Plain | Mode::Recording => false,
        };
        // At level 0 it is never generalised, so that every use has a say.
        let ty = if is_solved { self.model.types.fresh(0) } else { Ty::UNKNOWN };
        let scope = self.scopes.current;
        let is_generalised = self.level > 0 && self.infers();
        self.report(
            range,
            TypeErrorKind::Hole { is_type, ty, scope, is_generalised, demand: None },
        );
        ty
    }

    fn is_of_hole(&self, ty: Ty) -> bool {
        !self.infers() && matches!(self.model.types.head(ty), Head::Variable(_))
    }

    /// Solves the type of a hole to be `head`, with `count` parts that are still open.
    fn shape(&mut self, hole: Ty, head: Head, count: usize) -> Ty {
        let types = &mut self.model.types;
        let parts: Parts = (0..count).map(|_| types.fresh(0)).collect();
        let ty = types.intern(head, &parts);
        types.solve_fresh(hole, ty);
        ty
    }

    /// What `ty` has been solved to be. If it is still a hole's, it becomes a function of `n` parameters.
    pub(super) fn as_function(&mut self, ty: Ty, n: usize) -> Ty {
        let ty = self.model.types.shallow(ty);
        if self.is_of_hole(ty) { self.shape(ty, Head::Function, n + 1) } else { ty }
    }

    /// Likewise, it becomes what the first of `arms` takes apart. That is a guess, as enums may share
    /// the names of their variants.
    pub(super) fn as_matchable(&mut self, ty: Ty, arms: &[Arm]) -> Ty {
        let ty = self.model.types.shallow(ty);
        let Some(arm) = arms.first().filter(|_| self.is_of_hole(ty)) else { return ty };
        let data = match arm.pattern {
            ArmPattern::Tuple => return self.shape(ty, Head::Tuple, arm.binders.len()),
            ArmPattern::Cons => Some(LIST),
            ArmPattern::Variant(name) => {
                match self.scopes.lookup(self.text(name), false).map(|it| self.model.defs[it].kind)
                {
                    Some(DefKind::Constructor { of }) => Some(of),
                    _ => None,
                }
            }
            ArmPattern::Any | ArmPattern::Broken(_) => None,
        };
        self.model.has_guessed |= !self.follows(Convention::GeneralPatterns);
        match data.map(|data| (data, self.model.defs[data].kind)) {
            Some((data, DefKind::Data { arity })) => {
                self.shape(ty, Head::Named(data), arity as usize)
            }
            _ => Ty::UNKNOWN,
        }
    }

    /// The type of the field `name`, if `ty` is a hole's. That must then fit a record with the field.
    pub(super) fn field_of_hole(&mut self, ty: Ty, name: IdentId) -> Option<Ty> {
        if !self.demand(ty, Demand::Field(self.text(name).into())) {
            return None;
        }
        let field = self.model.types.fresh(0);
        let record = self.record_type(vec![(name, field, None)]);
        _ = self.model.types.fit(ty, record);
        Some(field)
    }

    /// Notes what is asked of the hole whose type is `ty`. Returns whether there is one.
    pub(super) fn demand(&mut self, ty: Ty, asked: Demand) -> bool {
        if !self.is_of_hole(ty) {
            return false;
        }
        let Model { types, errors, .. } = &mut self.model;
        for error in errors.iter_mut().rev().take(REACH) {
            if let TypeErrorKind::Hole { ty: hole, demand, .. } = &mut error.kind
                && types.shallow(*hole) == ty
            {
                demand.get_or_insert_with(|| asked.clone());
            }
        }
        true
    }
}

/// Puts the solutions into the holes' types.
pub(super) fn resolve(Model { errors, types, .. }: &mut Model) {
    types.solve_by_bounds();
    types.resolve_all(errors.iter_mut().filter_map(|error| match &mut error.kind {
        TypeErrorKind::Hole { ty, .. } => Some(ty),
        _ => None,
    }));
}
