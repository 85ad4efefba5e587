//! Premises of the form "this fits that", and whom to blame when one fails.

use super::Checker;
use crate::hir::{Expr, ExprId};
use crate::model::{Situation, TypeErrorKind};
use crate::types::{Cause, Head, Mismatch, PathStep, Ty};

impl Checker<'_> {
    /// Checks `expr`, and that its type fits `expected`.
    pub(super) fn check(&mut self, expr: ExprId, expected: Ty, situation: Situation) {
        let found = self.expr(expr, expected);
        self.require(expr, found, expected, situation);
    }

    /// That `found`, the type of `expr`, fits `expected`. Returns whether it does.
    pub(super) fn require(
        &mut self,
        expr: ExprId,
        found: Ty,
        expected: Ty,
        situation: Situation,
    ) -> bool {
        self.facts(expr).expected = expected;
        let Err(mismatch) = self.model.types.fit(found, expected) else { return true };
        self.blame(expr, found, expected, situation, mismatch);
        false
    }

    fn blame(
        &mut self,
        premise: ExprId,
        found: Ty,
        expected: Ty,
        situation: Situation,
        mismatch: Mismatch,
    ) {
        let mut culprit = self.body.result_of(premise);
        if self.blame_missing_type_arguments(culprit, found, expected) {
            return;
        }
        // Where the way to the cause leads into a tuple or record as written, the part is at fault.
        for &step in mismatch.path.iter().rev() {
            let part = match (&self.body.exprs[culprit].expr, step) {
                (Expr::Tuple(parts), PathStep::Part(index)) => Some(parts[index]),
                (Expr::Record(fields), PathStep::Field(field)) => {
                    let name = self.model.defs[field].name.as_str();
                    fields.iter().find(|it| self.text(it.0) == name).map(|it| it.1)
                }
                _ => None,
            };
            let Some(part) = part else { break };
            culprit = self.body.result_of(part);
        }
        let types = &mut self.model.types;
        let (found, expected) = (types.resolve(found, 0), types.resolve(expected, 0));
        self.report(
            self.range(culprit),
            TypeErrorKind::Mismatch { premise, found, expected, situation, mismatch },
        );
    }

    /// Reports `expr`, or the parts of a tuple, if it would fit but for its type arguments.
    fn blame_missing_type_arguments(&mut self, expr: ExprId, found: Ty, expected: Ty) -> bool {
        let types = &self.model.types;
        if let Expr::Tuple(parts) = &self.body.exprs[expr].expr
            && types.head(expected) == Head::Tuple
            && types.parts(expected).len() == parts.len()
        {
            let pairs: Vec<_> =
                types.parts(found).iter().copied().zip(types.parts(expected).to_vec()).collect();
            let blamed = |(&part, (found, expected)): (&ExprId, (Ty, Ty))| {
                self.blame_missing_type_arguments(self.body.result_of(part), found, expected)
            };
            return parts.iter().zip(pairs).map(blamed).fold(false, |any, this| any | this);
        }
        let is_forgotten =
            self.lacks_type_arguments(found, expected) && types.seems_to_fit(found, expected);
        if is_forgotten {
            self.facts(expr).expected = expected;
            self.report(self.range(expr), TypeErrorKind::MissingTypeArguments(expr));
        }
        is_forgotten
    }

    pub(super) fn lacks_type_arguments(&self, found: Ty, expected: Ty) -> bool {
        let is_polymorphic = |ty| self.model.types.quantified(ty).is_some();
        is_polymorphic(found) && !is_polymorphic(expected) && expected != Ty::UNKNOWN
    }

    /// Reports that `expr`, of type `ty`, is not the kind of thing that its place takes apart.
    pub(super) fn misused(&mut self, expr: ExprId, ty: Ty, kind: fn(ExprId, Ty) -> TypeErrorKind) {
        let expr = self.body.result_of(expr);
        let kind = match self.model.types.head(ty) {
            Head::Unknown => return,
            Head::Forall(_) => TypeErrorKind::MissingTypeArguments(expr),
            _ => kind(expr, self.model.types.resolve(ty, 0)),
        };
        self.report(self.range(expr), kind);
    }

    /// The one type of `branches`, which have been checked.
    pub(super) fn common_type(&mut self, branches: &[ExprId], hint: Ty) -> Ty {
        let typed: Vec<(ExprId, Ty)> = branches.iter().map(|&it| (it, self.facts(it).ty)).collect();
        let types = &self.model.types;
        // The others are held to the first that looks right: known, applied, and what is wanted.
        let doubt = |&&(_, ty): &&(ExprId, Ty)| {
            let forgetful = types.quantified(ty).is_some() && types.quantified(hint).is_none();
            (ty == Ty::UNKNOWN, forgetful, !types.seems_to_fit(ty, hint), types.has_unknown(ty))
        };
        let Some(&(model, ty)) = typed.iter().min_by_key(doubt) else { return Ty::UNKNOWN };
        let mut agree = true;
        for &(branch, found) in typed.iter().filter(|it| it.0 != model) {
            self.facts(branch).expected = ty;
            // Unification takes the earlier branch first.
            let (first, second) = if model < branch { (ty, found) } else { (found, ty) };
            if let Err(mut mismatch) = self.model.types.fit(first, second) {
                if let (Cause::Differ(a, b), true) = (mismatch.cause, model < branch) {
                    mismatch.cause = Cause::Differ(b, a);
                }
                self.blame(branch, found, ty, Situation::Branch(model), mismatch);
                agree = false;
            }
        }
        if agree { ty } else { Ty::UNKNOWN }
    }
}
