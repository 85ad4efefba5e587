//! Side conditions, and the operations that they are made of.

use super::{Context, Rule, Thing};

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
    /// `x is predefined`, in Flang.
    Predefined,
    /// `the rules cover τ`, for a `case` of Flang.
    Covers,
}

impl Builtin {
    /// Whether it works out its last argument from the others. If not, it only tests them.
    pub(crate) fn is_function(self) -> bool {
        use Builtin::{
            Arithmetic, Covers, Definition, Distinct, Equivalent, Generalization, InDomain,
            Instance, Join, Lookup, NonZero, NotFree, NotInDomain, Permutation, Predefined,
            Recursion, Select, Substitution, Variants, WellFormed,
        };
        match self {
            Lookup | Variants | Join | Substitution | Arithmetic(_) | Definition | Recursion
            | Select => true,
            InDomain | NotInDomain | NotFree | WellFormed | Equivalent | Permutation | Distinct
            | Instance | Generalization | NonZero | Predefined | Covers => false,
        }
    }
}

/// A premise that needs no derivation of its own.
#[derive(Clone)]
pub(crate) struct Condition {
    pub(crate) builtin: Builtin,
    pub(crate) arguments: Vec<Thing>,
}

impl Builtin {
    pub(crate) fn of(self, arguments: impl Into<Vec<Thing>>) -> Condition {
        Condition { builtin: self, arguments: arguments.into() }
    }
}

impl Condition {
    pub(crate) fn context(&self) -> Option<&Context> {
        self.arguments
            .iter()
            .find_map(|it| if let Thing::Context(context) = it { Some(context) } else { None })
    }
}
