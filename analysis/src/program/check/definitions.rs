//! The typing rules for definitions.
//!
//! Each ends in a premise about the rest, e₂. To take any number of definitions without recursion,
//! a rule only extends Γ for that premise, and `sequence` goes on to check it.

use super::Checker;
use crate::program::hir::{Data, ExprId, FunctionDef, IdentId, TypeExprId};
use crate::program::model::{DefKind, Situation};
use crate::program::types::Ty;

impl<'a> Checker<'a> {
    /// Γ ⊢ e₁ : τ₁    Γ[x: τ₁] ⊢ e₂ : τ₂
    /// ───────────────────────────────── τ-Val
    ///      Γ ⊢ val x = e₁; e₂ : τ₂
    pub(super) fn val(&mut self, name: IdentId, value: ExprId) {
        let ty = self.infer_generalized(value);
        self.bind(name, DefKind::Value, ty, None);
    }

    /// Γ ⊢ e₁ : τ₁    τ₁ <: τ    Γ[x: τ] ⊢ e₂ : τ₂
    /// ─────────────────────────────────────────── τ-Valτ
    ///          Γ ⊢ val x:τ = e₁; e₂ : τ₂
    pub(super) fn annotated_val(&mut self, name: IdentId, annotation: TypeExprId, value: ExprId) {
        let declared = self.require_well_formed(annotation);
        self.expect(value, declared, Situation::Annotated { name, annotation });
        self.bind(name, DefKind::Value, declared, Some(annotation));
    }

    /// Γ[f: τ₁ → τ₂][x: τ₁] ⊢ e₁ : τ₂    Γ[f: τ₁ → τ₂] ⊢ e₂ : τ
    /// ──────────────────────────────────────────────────────── τ-Rec
    ///             Γ ⊢ def f(x:τ₁):τ₂ = e₁; e₂ : τ
    pub(super) fn recursion(&mut self, group: &[FunctionDef]) {
        let results = self.bind_functions(group);
        for (function, result) in group.iter().zip(results) {
            let situation = Situation::Result { name: function.name, annotation: function.result };
            self.inside(function, |checker| checker.expect(function.body, result, situation));
        }
    }

    /// t ∉ Domain(Γ)    distinct(X₁, …, Xₙ)    Γ′ = Γ[t = X₁(τs₁) + … + Xₙ(τsₙ)]
    ///     Γ′ ⊢ τsᵢ    Γ′[X₁: (τs₁) → t, …, Xₙ: (τsₙ) → t] ⊢ e : τ    Γ ⊢ τ
    /// ───────────────────────────────────────────────────────────────────────── τ-TypeDef
    ///            Γ ⊢ enum t { case X₁(τs₁); …; case Xₙ(τsₙ) }; e : τ
    pub(super) fn type_definition(&mut self, group: &'a [Data]) {
        let types = self.bind_new_types(group);
        self.bind_constructors(group, &types);
        self.confine(group, &types);
    }

    /// Γ ⊢ t    Γ[T = t] ⊢ e : r
    /// ───────────────────────── τ-Type
    ///   Γ ⊢ type T = t; e : r
    pub(super) fn alias(&mut self, name: IdentId, parameters: &[IdentId], meaning: TypeExprId) {
        let ty =
            self.quantified_over(parameters, |checker, _| checker.require_well_formed(meaning));
        self.bind(name, DefKind::Alias { arity: parameters.len() as u32 }, ty, Some(meaning));
    }

    /// Γ ⊢ e₁ : Unit    Γ ⊢ e₂ : t
    /// ─────────────────────────── τ-Seq
    ///       Γ ⊢ e₁; e₂ : t
    pub(super) fn statement(&mut self, effect: ExprId) {
        self.expect(effect, Ty::UNIT, Situation::Statement);
    }

    /// Definitions, and the expression whose type they all conclude.
    pub(super) fn sequence(&mut self, parts: &[ExprId]) -> Ty {
        let Some((&last, definitions)) = parts.split_last() else { return Ty::UNKNOWN };
        let outer_enums = self.confined.len();
        let ty = self.scoped(|checker| {
            definitions.iter().for_each(|&definition| _ = checker.infer(definition));
            checker.infer_toward(last, checker.step.hint)
        });
        for &definition in
            definitions.iter().filter(|&&it| self.body.exprs[it].expr.is_definition())
        {
            self.model.exprs[self.base.of_expr(definition)].ty = ty;
        }
        if self.require_no_escape(outer_enums, ty, last) { ty } else { Ty::UNKNOWN }
    }
}
