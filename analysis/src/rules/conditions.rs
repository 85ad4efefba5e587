//! Side conditions in a step. None need be written; one that is must be the rule's own, for this step.

use super::attempt::Attempt;
use super::{Engine, Flaw, Need, Pattern, Verdict};
use crate::terms::Part;
use crate::terms::{Builtin, Condition, Context, Entry, Judgement, Rule, Thing, Type, TypeKind};

impl Attempt<'_, '_> {
    pub(super) fn condition(&mut self, builtin: Builtin, patterns: &[Pattern]) -> Result<(), Flaw> {
        let outcome = self.bindings.apply(self.engine, builtin, patterns);
        if (self.conditions.is_some() || builtin == Builtin::Join)
            && let Ok(arguments) = self.bindings.fill_all(patterns)
        {
            // That each branch is a subtype of the join may be written too.
            for branch in arguments[0].items().iter().filter(|_| builtin == Builtin::Join) {
                self.take_subtyping(&branch.ty(), &arguments[1].ty());
            }
            self.conditions.iter_mut().for_each(|all| all.push((builtin, arguments.to_vec())));
        }
        outcome.map_err(|need| match (need, self.bindings.origin_of(patterns)) {
            (Need::Reason(reason), origin)
                if builtin == Builtin::WellFormed && origin.premise.is_some() =>
            {
                Flaw::new(
                    None,
                    Part::Subject,
                    Need::Reason(format!("{reason}, and the result's type mentions it")),
                )
            }
            (need @ Need::Reason(_), _) => Flaw::new(None, Part::Subject, need),
            (need, origin) => Flaw::new(origin.premise, origin.part, need),
        })
    }

    /// Marks as used each written side condition that the rule has.
    pub(super) fn take_side_conditions(&mut self) {
        let Some(mut own) = self.conditions.take() else { return };
        // A rule that has one variable in two places compares what stands there.
        let compared = self.bindings.compared.take().into_iter().flatten();
        own.extend(compared.map(|pair| (Builtin::Equivalent, pair.map(Thing::Type).into())));
        // A type is as well formed in the context of a premise, which has only more values.
        let contexts = Vec::from_iter(
            self.verdict
                .asked
                .iter()
                .filter_map(|it| it.0.context())
                .filter(|_| self.verdict.rule == Some(Rule::Rec)),
        );
        for (_, arguments) in own.clone().iter().filter(|it| it.0 == Builtin::WellFormed) {
            own.extend(
                contexts
                    .iter()
                    .map(|&it| (Builtin::WellFormed, vec![it.into(), arguments[1].clone()])),
            );
        }
        for (index, premise) in self.premises.iter().enumerate() {
            self.is_used[index] |= self.engine.is_among(premise, &own);
        }
    }
}

impl Engine<'_> {
    /// Whether `premise` is one of these side conditions.
    fn is_among(&mut self, premise: &Judgement, conditions: &[(Builtin, Vec<Thing>)]) -> bool {
        let Judgement::Condition(condition) = premise else { return false };
        let builtin = condition.builtin;
        let written = &condition.arguments;
        conditions.iter().filter(|it| it.0 == builtin).any(|(_, own)| match builtin {
            _ if !self.spend() => true,
            Builtin::Equivalent | Builtin::Permutation
                if self.same(&own[0], &written[1]) && self.same(&own[1], &written[0]) =>
            {
                true
            }
            Builtin::Variants
                if let (Some(a), Some(b)) = (own[2].variants(), written[2].variants()) =>
            {
                self.same_list(&own[..2], &written[..2], Engine::same) && self.same_variants(&a, &b)
            }
            Builtin::InDomain
            | Builtin::NotInDomain
            | Builtin::NotFree
            | Builtin::WellFormed
            | Builtin::Lookup
            | Builtin::Variants
            | Builtin::Equivalent
            | Builtin::Permutation
            | Builtin::Distinct
            | Builtin::Join
            | Builtin::Substitution
            | Builtin::Instance
            | Builtin::Generalization
            | Builtin::NonZero
            | Builtin::Arithmetic(_)
            | Builtin::Definition
            | Builtin::Recursion
            | Builtin::Select
            | Builtin::Predefined
            | Builtin::Covers => self.same_list(own, written, Engine::same),
        })
    }

    /// The step below says whether a side condition holds. Only `Γ ⊢ τ` may have premises: its parts.
    pub(super) fn judge_condition(
        &mut self,
        condition: &Condition,
        premises: &[&Judgement],
    ) -> Verdict {
        let own = match (condition.builtin, &condition.arguments[..]) {
            (Builtin::WellFormed, [context, ty]) if !premises.is_empty() => {
                self.parts_of_well_formed(&context.context(), &ty.ty())
            }
            _ => Vec::new(),
        };
        let extra = premises
            .iter()
            .position(|it| !matches!(it, Judgement::Open) && !self.is_among(it, &own));
        Verdict {
            flaw: extra.map(|index| Flaw::new(Some(index), Part::Whole, Need::NoSuchPremise)),
            ..Verdict::default()
        }
    }

    fn parts_of_well_formed(&mut self, context: &Context, ty: &Type) -> Vec<(Builtin, Vec<Thing>)> {
        let mut inside = context.clone();
        match &**ty {
            TypeKind::Named(name, _) => {
                let mut own = vec![(Builtin::InDomain, vec![name.into(), context.into()])];
                if let Some(Entry::Enum(_, variants)) = self.look_up(context, (name, true)) {
                    own.push((
                        Builtin::Variants,
                        vec![context.into(), name.into(), Thing::of_variants(&variants)],
                    ));
                }
                return own;
            }
            TypeKind::Forall(variables, _) => {
                inside = context.with_all(variables.iter().cloned().map(Entry::TypeName))
            }
            TypeKind::Unknown
            | TypeKind::Elided
            | TypeKind::Number
            | TypeKind::Boolean
            | TypeKind::Top
            | TypeKind::Bot
            | TypeKind::Function(..)
            | TypeKind::Tuple(_)
            | TypeKind::Record(_) => {}
        }
        ty.parts()
            .into_iter()
            .map(|part| (Builtin::WellFormed, vec![(&inside).into(), part.into()]))
            .collect()
    }
}
