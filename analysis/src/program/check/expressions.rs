//! The typing rules for expressions. Each statement is one premise; `premises` defines their words.

use super::Checker;
use crate::program::hir::{ExprId, IdentId, Param, TypeExprId};
use crate::program::model::Situation;
use crate::program::model::predefined::LIST;
use crate::program::types::{Head, Parts, Ty};
use crate::terms::Operator;

impl Checker<'_> {
    /// ─────────── τ-Num
    /// Γ ⊢ n : num
    pub(super) fn number(&mut self, number: Option<i64>) -> Ty {
        self.require_in_range(number);
        Ty::NUMBER
    }

    /// ──────────── τ-Bool
    /// Γ ⊢ b : bool
    ///
    /// ──────────── τ-Exit
    /// Γ ⊢ exit : ⊥
    ///
    /// ────────────── τ-String
    /// Γ ⊢ s : String
    pub(super) fn constant(&mut self, ty: Ty) -> Ty {
        ty
    }

    /// x ∈ Domain(Γ)
    /// ───────────── τ-Id
    /// Γ ⊢ x : Γ(x)
    pub(super) fn identifier(&mut self, name: IdentId) -> Ty {
        let ty = self.look_up(name);
        self.instantiate(ty)
    }

    /// Γ ⊢ e₁ : num    Γ ⊢ e₂ : num
    /// ──────────────────────────── τ-Add
    ///      Γ ⊢ e₁ + e₂ : num
    ///
    /// Likewise: τ-Mul, τ-Div, τ-Mod, τ-Eq, τ-Lt, τ-Neg, τ-Not, τ-Sub, τ-And, τ-Or, τ-Ne, τ-Le,
    /// τ-Gt, τ-Ge, τ-Concat. The table of operators has their types.
    pub(super) fn operation(&mut self, operator: &Operator, operands: &[ExprId]) -> Ty {
        for &operand in operands {
            self.expect(operand, operator.operand.into(), Situation::Operand);
        }
        operator.result.into()
    }

    /// distinct(x₁, …, xₙ)    Γ ⊢ τᵢ    Γ[x₁: τ₁, …, xₙ: τₙ] ⊢ e : τ
    /// ───────────────────────────────────────────────────────────── τ-Fun
    ///          Γ ⊢ λ(x₁:τ₁, …, xₙ:τₙ).e : (τ₁, …, τₙ) → τ
    pub(super) fn function(&mut self, parameters: &[Param], body: ExprId) -> Ty {
        self.scoped(|checker| {
            let parameters = checker.bind_distinct_parameters(parameters);
            let result =
                checker.infer_toward(body, checker.hint_for(Head::Function, parameters.len()));
            checker.model.types.function(parameters, result)
        })
    }

    /// Γ ⊢ e₀ : (τ₁, …, τₙ) → τ    Γ ⊢ eᵢ : τᵢ
    /// ─────────────────────────────────────── τ-App
    ///          Γ ⊢ e₀(e₁, …, eₙ) : τ
    pub(super) fn application(&mut self, callee: ExprId, arguments: &[ExprId]) -> Ty {
        let (parameters, result) = self.expect_function(callee, arguments.len());
        for (index, &argument) in arguments.iter().enumerate() {
            self.expect(argument, parameters[index], Situation::Argument { callee, index });
        }
        result
    }

    /// Γ ⊢ e₀ : τ₁ → τ₂    Γ ⊢ e₁ : τ₃    τ₁ ≡ τ₃
    /// ────────────────────────────────────────── τ-App
    ///              Γ ⊢ e₀(e₁) : τ₂
    pub(super) fn inferred_application(&mut self, callee: ExprId, argument: ExprId) -> Ty {
        let function = self.infer(callee);
        let given = self.infer(argument);
        self.unify_call((callee, function), (argument, given))
    }

    /// Γ ⊢ e₀ : bool    Γ ⊢ e₁ : τ    Γ ⊢ e₂ : τ
    /// ───────────────────────────────────────── τ-If
    ///        Γ ⊢ if (e₀) e₁ else e₂ : τ
    pub(super) fn conditional(&mut self, condition: ExprId, then: ExprId, otherwise: ExprId) -> Ty {
        self.expect(condition, Ty::BOOLEAN, Situation::Condition);
        let then = self.branch(then);
        let otherwise = self.branch(otherwise);
        self.common_type(&[then, otherwise])
    }

    ///       distinct(a₁, …, aₙ)    Γ ⊢ eᵢ : τᵢ
    /// ─────────────────────────────────────────────── τ-Record
    /// Γ ⊢ {a₁ = e₁, …, aₙ = eₙ} : {a₁: τ₁, …, aₙ: τₙ}
    pub(super) fn record(&mut self, fields: &[(IdentId, ExprId)]) -> Ty {
        let mut typed = Vec::new();
        for &(name, value) in fields {
            let hint = self.model.types.field(self.step.hint, self.text(name));
            typed.push((name, self.infer_toward(value, hint.map_or(Ty::UNKNOWN, |it| it.1)), None));
        }
        self.record_type(typed)
    }

    /// Γ ⊢ e : {…, a: τ, …}
    /// ──────────────────── τ-Access
    ///     Γ ⊢ e.a : τ
    pub(super) fn access(&mut self, record: ExprId, name: IdentId) -> Ty {
        self.expect_field(record, name)
    }

    /// α ∉ Domain(Γ)    Γ[α] ⊢ e : τ
    /// ───────────────────────────── τ-TypeAbs
    ///        Γ ⊢ ∀α.e : ∀α.τ
    pub(super) fn type_abstraction(&mut self, variable: IdentId, body: ExprId) -> Ty {
        self.require_new_type(variable);
        self.quantified_over(&[variable], |checker, _| checker.infer(body))
    }

    /// Γ ⊢ τ′    Γ ⊢ e : ∀α.τ
    /// ────────────────────── τ-TypeApp
    /// Γ ⊢ e[τ′] : τ[α ← τ′]
    pub(super) fn type_application(&mut self, callee: ExprId, arguments: &[TypeExprId]) -> Ty {
        let polymorphic = self.expect_polymorphic(callee, arguments.len());
        let arguments = self.type_arguments(arguments);
        self.model.types.apply(polymorphic, &arguments)
    }

    ///          Γ ⊢ eᵢ : tᵢ
    /// ───────────────────────────── τ-Tuple
    /// Γ ⊢ (e₁, …, eₙ) : t₁ * … * tₙ
    pub(super) fn tuple(&mut self, parts: &[ExprId]) -> Ty {
        let mut types = Parts::new();
        for (index, &part) in parts.iter().enumerate() {
            types.push(self.infer_toward(part, self.hint_for(Head::Tuple, index)));
        }
        self.model.types.intern(Head::Tuple, &types)
    }

    /// Γ ⊢ e₁ : t    Γ ⊢ e₂ : List[t]
    /// ────────────────────────────── τ-Cons
    ///     Γ ⊢ e₁ :: e₂ : List[t]
    pub(super) fn cons(&mut self, head: ExprId, tail: ExprId) -> Ty {
        let element = self.infer_toward(head, self.hint_for(Head::Named(LIST), 0));
        self.expect_list_of(tail, (head, element))
    }

    ///   Γ ⊢ e : String
    /// ─────────────────── τ-Throw
    /// Γ ⊢ throw [t] e : t
    pub(super) fn throw(&mut self, ty: TypeExprId, message: ExprId) -> Ty {
        let ty = self.require_well_formed(ty);
        self.expect(message, Ty::STRING, Situation::Thrown);
        ty
    }
}
