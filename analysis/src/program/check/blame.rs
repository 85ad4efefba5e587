//! Who is at fault when a premise fails.

use super::Checker;
use crate::program::hir::{Expr, ExprId};
use crate::program::model::{Situation, TypeErrorKind};
use crate::program::types::{Head, Mismatch, PathStep, Ty};

impl Checker<'_> {
    /// Reports that the type of `premise` does not fit, at the smallest part that is at fault.
    pub(super) fn blame(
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
        let found = types.resolve(found, 0);
        let expected = types.resolve(expected, 0);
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

    /// Whether an argument that does not fit has likely been grouped wrongly, so that the call's
    /// result means nothing either: as in `f Nil [t]`, `f g 3` or `f (a, b)`.
    pub(super) fn is_misgrouped(&self, found: Ty, expected: Ty) -> bool {
        let [found_head, expected_head] = [found, expected].map(|ty| self.model.types.head(ty));
        let is_compound =
            matches!(found_head, Head::Function | Head::Tuple) && found_head != expected_head;
        self.lacks_type_arguments(found, expected)
            || is_compound && self.follows(tfae_syntax::Convention::Juxtaposition)
    }

    fn lacks_type_arguments(&self, found: Ty, expected: Ty) -> bool {
        let is_polymorphic = |ty| self.model.types.quantified(ty).is_some();
        is_polymorphic(found) && !is_polymorphic(expected) && expected != Ty::UNKNOWN
    }

    /// Reports that `expr`, of type `ty`, is not the kind of thing that its place takes apart.
    pub(super) fn misused(&mut self, expr: ExprId, ty: Ty, kind: fn(ExprId, Ty) -> TypeErrorKind) {
        let expr = self.body.result_of(expr);
        let kind = match self.model.types.head(ty) {
            Head::Unknown | Head::Variable(_) => return,
            _ if self.step.skips_premises => return,
            Head::Forall(_) => TypeErrorKind::MissingTypeArguments(expr),
            _ => kind(expr, self.model.types.resolve(ty, 0)),
        };
        self.report(self.range(expr), kind);
    }

    /// Reports a call with the wrong number of arguments, unless the parser has.
    pub(super) fn blame_argument_count(&mut self, callee: ExprId, expected: usize) {
        if let Expr::Call { arguments, closed: true, .. } = &self.body.exprs[self.step.at.expr].expr
            && self.model.dialect.has(tfae_syntax::Form::Arity)
        {
            let found = arguments.len();
            let range = match arguments.get(expected..) {
                Some(extra) => self.range(extra[0]).cover(self.range(arguments[found - 1])),
                None => self.range(self.step.at.expr),
            };
            self.report(range, TypeErrorKind::ArgumentCount { callee, expected, found });
        }
    }

    /// The branch that the others are held to: the first that is known, applied, and what is wanted.
    pub(super) fn most_credible(&self, branches: &[(ExprId, Ty)]) -> Option<(ExprId, Ty)> {
        let types = &self.model.types;
        let hint = self.step.hint;
        let doubt = |&(_, ty): &(ExprId, Ty)| {
            let forgetful = types.quantified(ty).is_some() && types.quantified(hint).is_none();
            (ty == Ty::UNKNOWN, forgetful, !types.seems_to_fit(ty, hint), types.has_unknown(ty))
        };
        branches.iter().copied().min_by_key(doubt)
    }
}
