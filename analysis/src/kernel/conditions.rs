//! Side conditions. None need be written; one that is must be true, and belong to its rule.

use super::step::{Checked, Step, flaw};
use super::types::free_names;
use super::{Kernel, Need, Part};
use crate::judgement::*;
use num_traits::Zero;
use rustc_hash::FxHashSet;
use tfae_syntax::Convention;

impl Step<'_, '_> {
    pub(super) fn condition(&mut self, condition: &Condition) -> Checked {
        let kernel = &mut *self.kernel;
        let unless = |holds: bool, reason: String| (!holds).then_some(reason);
        let mut find = |context, name: &Name| {
            [false, true].into_iter().find_map(|is_type| kernel.look_up(context, (name, is_type)))
        };
        let reason = match condition {
            Condition::InDomain(name, context) => {
                unless(find(context, name).is_some(), format!("`{name}` is not in that context"))
            }
            Condition::NotInDomain(name, context) => unless(
                matches!(kernel.look_up(context, (name, true)), None | Some(Entry::Elided)),
                format!("`{name}` is in that context"),
            ),
            Condition::WellFormed(context, ty) => kernel.ill_formed(context, ty),
            Condition::Variants(context, name, listed) => {
                let holds = match kernel.look_up(context, (name, true)) {
                    Some(Entry::Enum(_, variants)) => kernel.same_variants(&variants, listed),
                    entry => matches!(entry, Some(Entry::Elided)),
                };
                unless(holds, format!("the context does not give `{name}` these variants"))
            }
            Condition::Instance(scheme, ty) => unless(
                kernel.instance(scheme, ty).is_some(),
                "that is no instance of the scheme".into(),
            ),
            Condition::Generalization(ty, context, scheme) => {
                let fixed = kernel.free_in(context);
                unless(
                    kernel.generalizes(scheme, ty, &fixed),
                    "only variables that are not free in the context can be quantified".into(),
                )
            }
            Condition::NonZero(value) => unless(
                !matches!(&**value, ValueKind::Number(it) if it.is_zero()),
                "it is zero".into(),
            ),
            Condition::Predefined(_) | Condition::Covers(_) | Condition::Recursion(_) => None,
        };
        reason.map_or(Ok(()), |reason| flaw(None, Part::Whole, Need::Reason(reason)))
    }

    /// Marks as used the side conditions that `rule` has.
    pub(super) fn take_side_conditions(&mut self, conclusion: &Judgement, rule: Option<Rule>) {
        use {Condition::*, Rule::*};
        let is_typing = matches!(conclusion, Judgement::Typing(..));
        let subject = conclusion.term().map(|term| &term.kind);
        for (index, premise) in self.premises.iter().enumerate() {
            let Judgement::Condition(condition) = premise else { continue };
            let mut is_in = |context: &Context| {
                conclusion.context().is_some_and(|own| self.kernel.same_context(own, context))
            };
            self.is_used[index] = match (condition, rule, subject) {
                (InDomain(name, context), Some(Id), Some(TermKind::Name(own))) => {
                    name == own && is_in(context)
                }
                (NotInDomain(name, context), Some(TypeAbs), Some(TermKind::Forall(own, _))) => {
                    *name == own[0] && is_in(context)
                }
                (
                    NotInDomain(name, context),
                    Some(TypeDef),
                    Some(TermKind::TypeDef { types, .. }),
                ) => *name == types[0].0 && is_in(context),
                (WellFormed(..), Some(Fun | Rec | TypeDef | TypeApp | AnnotatedVal), _)
                | (Instance(..), Some(Id), _) => is_typing,
                (Variants(context, ..), Some(Match), _)
                | (Generalization(_, context, _), Some(Val), _) => is_typing && is_in(context),
                (NonZero(_), Some(Div | Mod), _) | (Recursion(_), Some(Rec), _) => !is_typing,
                // That a type is well formed may be derived from its parts.
                (WellFormed(..) | InDomain(..) | Variants(..), ..) => {
                    matches!(conclusion, Judgement::Condition(WellFormed(..)))
                }
                _ => false,
            };
        }
    }
}

impl Kernel<'_> {
    /// Why not Γ ⊢ τ, if not.
    pub(super) fn ill_formed(&mut self, context: &Context, ty: &Type) -> Option<String> {
        let repeats = |part: &TypeKind| matches!(part, TypeKind::Record(all) if FxHashSet::from_iter(all.iter().map(|it| &it.0)).len() < all.len());
        if ty.contains(repeats) {
            return Some("a record type repeats a field".into());
        }
        let is_checked = !self.dialect.follows(Convention::Inference);
        let unknown = free_names(ty)
            .into_iter()
            .filter(|name| is_checked && self.look_up(context, (name, true)).is_none())
            .min();
        unknown.map(|name| format!("the type `{name}` is not in the context"))
    }

    pub(super) fn free_in(&mut self, context: &Context) -> FxHashSet<Name> {
        let entries = self.entries(context).map.into_values();
        entries
            .flat_map(|entry| {
                if let Entry::Typed(_, ty) = entry { free_names(&ty) } else { FxHashSet::default() }
            })
            .collect()
    }
}
