//! Holes. One is an error whose type is unknown, and so causes no other. To say what it needs, the
//! program is checked again with each hole as a unification variable.

use super::{Checker, Mode};
use crate::hir::IdentId;
use crate::model::{Model, TypeErrorKind};
use crate::types::{Head, Parts, Ty};
use tfae_syntax::TextRange;

impl Checker<'_> {
    pub(super) fn hole(&mut self, range: TextRange, is_type: bool) -> Ty {
        // At level 0 it is never generalised, so that every use has a say.
        let ty =
            if self.mode == Mode::SolvingHoles { self.model.types.fresh(0) } else { Ty::UNKNOWN };
        self.report(range, TypeErrorKind::Hole { is_type, ty, fields: Vec::new() });
        ty
    }

    /// What `ty` has been solved to be. If it is still a hole's, it becomes a function of `n` parameters.
    pub(super) fn as_function(&mut self, ty: Ty, n: usize) -> Ty {
        let types = &mut self.model.types;
        let ty = types.shallow(ty);
        if self.mode != Mode::SolvingHoles || !matches!(types.head(ty), Head::Variable(_)) {
            return ty;
        }
        let parts: Parts = (0..=n).map(|_| types.fresh(0)).collect();
        let function = types.intern(Head::Function, &parts);
        types.solve_fresh(ty, function);
        function
    }

    /// The type of the field `name`, if `ty` is a hole's. The hole is then known to need that field.
    pub(super) fn field_of_hole(&mut self, ty: Ty, name: IdentId) -> Option<Ty> {
        let (name, Model { types, errors, .. }) = (self.text(name), &mut self.model);
        matches!(types.head(ty), Head::Variable(_)).then_some(())?;
        let field = types.fresh(0);
        for error in errors.iter_mut().rev().take(100) {
            if let TypeErrorKind::Hole { ty: hole, fields, .. } = &mut error.kind
                && types.shallow(*hole) == ty
            {
                match fields.iter().find(|known| known.0 == name) {
                    Some(known) => return Some(known.1),
                    None => fields.push((name.into(), field)),
                }
            }
        }
        Some(field)
    }
}

/// Puts the solutions into the holes' types.
pub(super) fn resolve(Model { errors, types, .. }: &mut Model) {
    for error in errors {
        if let TypeErrorKind::Hole { ty, fields, .. } = &mut error.kind {
            types.resolve_all(fields.iter_mut().map(|field| &mut field.1).chain([ty]));
        }
    }
}
