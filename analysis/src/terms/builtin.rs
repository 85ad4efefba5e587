//! The operations that a rule's side conditions are made of.

use super::{Condition, Rule, Thing};

/// Each is shown with its arguments, in order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Builtin {
    /// `x ∈ Domain(Γ)`
    InDomain,
    /// `α ∉ Domain(Γ)`
    NotInDomain,
    /// `α ∉ FV(τ)`
    NotFree,
    /// `Γ ⊢ τ`
    WellFormed,
    /// `Γ(x) = τ`, or `σ(x) = v`
    Lookup,
    /// `Γ(t) = X(τ) + Y()`
    Variants,
    /// `τ ≡ τ′`
    Equivalent,
    /// `permutation(τ, τ′)`
    Permutation,
    /// `distinct(x₁, …, xₙ)`
    Distinct,
    /// `τ₁ ∨ … ∨ τₙ = τ`
    Join,
    /// `τ[α ← τ′] = τ″`
    Substitution,
    /// `inst(π) = τ`
    Instance,
    /// `gen(τ, Γ) = π`
    Generalization,
    /// `n ≠ 0`
    NonZero,
    /// `n₁ + n₂ = n`, with the operator of this rule.
    Arithmetic(Rule),
    /// `Γ′ = Γ[x: τ]`, with the right side first.
    Definition,
    /// `σ′ = σ[f ↦ ⟨λx.e, σ′⟩]`, with the right side first.
    Recursion,
    /// A list, a name, and the first row of the list with that name: `{…, a: τ, …}`.
    Select,
}

impl Builtin {
    /// Whether it works out its last argument from the others. If not, it only tests them.
    pub(crate) fn is_function(self) -> bool {
        use Builtin::*;
        match self {
            Lookup | Variants | Join | Substitution | Arithmetic(_) | Definition | Recursion
            | Select => true,
            InDomain | NotInDomain | NotFree | WellFormed | Equivalent | Permutation | Distinct
            | Instance | Generalization | NonZero => false,
        }
    }
}

impl Condition {
    /// `None` for those of Flang, and for a definition, which a worksheet never has as a premise.
    pub(crate) fn take_apart(&self) -> Option<(Builtin, Vec<Thing>)> {
        Some(match self {
            Condition::InDomain(name, context) => {
                (Builtin::InDomain, vec![name.into(), context.into()])
            }
            Condition::NotInDomain(name, context) => {
                (Builtin::NotInDomain, vec![name.into(), context.into()])
            }
            Condition::WellFormed(context, ty) => {
                (Builtin::WellFormed, vec![context.into(), ty.into()])
            }
            Condition::Variants(context, name, variants) => {
                (Builtin::Variants, vec![context.into(), name.into(), Thing::of_variants(variants)])
            }
            Condition::Instance(scheme, ty) => (Builtin::Instance, vec![scheme.into(), ty.into()]),
            Condition::Generalization(ty, context, scheme) => {
                (Builtin::Generalization, vec![ty.into(), context.into(), scheme.into()])
            }
            Condition::NonZero(value) => (Builtin::NonZero, vec![value.into()]),
            Condition::Applied(builtin, arguments) => (*builtin, arguments.clone()),
            Condition::Predefined(_) | Condition::Covers(_) | Condition::Recursion(_) => {
                return None;
            }
        })
    }
}
