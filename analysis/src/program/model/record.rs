//! The premises of each step, as the checker decided them. They are kept only when a tree is wanted.

use super::{DefId, ExprRef, Scope};
use crate::program::hir::{ExprId, IdentId};
use crate::program::types::Ty;
use rustc_hash::FxHashMap;

#[derive(Default)]
pub(crate) struct Record {
    /// In the order in which they were checked.
    pub(crate) premises: FxHashMap<ExprRef, Vec<RecordedPremise>>,
    /// The first of TIFAE's unifications, in order.
    pub(crate) unifications: Vec<RecordedUnification>,
    /// How many there were in all.
    pub(crate) unification_count: usize,
    /// The subtyping judgement that was asked about.
    pub(crate) subtyping: Option<(Ty, Ty)>,
}

#[derive(Clone, Copy)]
pub(crate) enum RecordedPremise {
    /// Γ ⊢ e : τ, for a subexpression.
    Typing(ExprId),
    /// Γ′ ⊢ e : τ, for what follows a definition.
    Rest,
    /// τ <: τ′. `Types::proofs` says why, or why not.
    Subtyping(Ty, Ty),
    /// A side condition, and whether it holds.
    Side(RecordedCondition, bool),
}

#[derive(Clone, Copy)]
pub(crate) enum RecordedCondition {
    /// x ∈ Domain(Γ)
    InDomain(IdentId),
    /// α ∉ Domain(Γ)
    NotInDomain(IdentId),
    /// Γ ⊢ τ
    WellFormed(Scope, Ty),
    /// Γ(A) lists exactly the variants that the cases name.
    Variants(DefId),
    /// The rules of a `case` cover τ.
    Covers(Ty),
    /// inst(∀α.τ) = τ′
    Instance(Ty, Ty),
    /// gen(τ, Γ) = ∀α.τ
    Generalization(Ty, Ty),
    /// τ ≡ τ′
    Equivalent(Ty, Ty),
    /// τ₁ ∨ … ∨ τₙ = τ, kept as the type (τ₁, …, τₙ) → τ.
    Join(Ty),
}

pub(crate) struct RecordedUnification {
    /// The expression whose rule asks for it.
    pub(crate) at: ExprRef,
    /// As they stood before it.
    pub(crate) sides: [Ty; 2],
    pub(crate) holds: bool,
}

impl Record {
    /// The types that must still get TIFAE's final solutions.
    pub(crate) fn types_mut(&mut self) -> impl Iterator<Item = &mut Ty> {
        let pairs = self.premises.values_mut().flatten().filter_map(|premise| match premise {
            RecordedPremise::Side(
                RecordedCondition::Instance(a, b) | RecordedCondition::Generalization(a, b),
                _,
            ) => Some([a, b]),
            _ => None,
        });
        pairs.flatten()
    }
}
