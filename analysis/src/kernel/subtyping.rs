//! The course's eight subtyping rules, and the one that a sum with PTFAE adds.

use super::step::{Checked, Step, flaw};
use super::types::field;
use super::{Need, Part};
use crate::judgement::TypeKind::{Bot, Forall, Function, Record, Top, Unknown};
use crate::judgement::{Judgement, Name, Rule, Type};

type Fields = [(Name, Type)];

impl Step<'_, '_> {
    pub(super) fn subtyping(&mut self, sub: &Type, sup: &Type) -> Checked {
        if sub.is_open() || sup.is_open() {
            self.depends_on_open_result();
            return Ok(());
        }
        let rules = [
            Rule::Refl,
            Rule::Bot,
            Rule::Top,
            Rule::Width,
            Rule::Perm,
            Rule::Arrow,
            Rule::Depth,
            Rule::Forall,
        ];
        let mut direct: Vec<Rule> =
            rules.into_iter().filter(|&rule| self.has_shape_of(rule, sub, sup)).collect();
        // Premises that are written speak for a rule that has some.
        if !self.premises.is_empty() {
            direct.sort_by_key(|rule| !matches!(rule, Rule::Arrow | Rule::Depth | Rule::Forall));
        }
        let named = self.named.filter(|it| direct.contains(it) || *it == Rule::Trans);
        let rule = named
            .or(self.is_chain(sub, sup, direct.first()).then_some(Rule::Trans))
            .or(direct.first().copied());
        match (rule.inspect(|&rule| _ = self.by(rule)), &**sub, &**sup) {
            (Some(Rule::Trans), ..) => self.transitivity(sub, sup),
            (Some(Rule::Arrow), Function(given, result), Function(wanted, other)) => {
                wanted
                    .iter()
                    .zip(given)
                    .for_each(|(wanted, given)| _ = self.subtyped(wanted, given));
                self.subtyped(result, other);
            }
            (Some(Rule::Depth), Record(given), Record(wanted)) => {
                given.iter().zip(wanted).for_each(|(a, b)| _ = self.subtyped(&a.1, &b.1))
            }
            (Some(Rule::Forall), ..) => {
                let (_, sub, sup) = self.kernel.open_both(sub, sup);
                self.subtyped(&sub, &sup);
            }
            (Some(_), ..) => {}
            (None, ..) if self.kernel.is_subtype(sub, sup) => {
                return flaw(
                    None,
                    Part::Whole,
                    Need::Reason(
                        "this is true, but no one rule gives it; use Trans, with a type in between"
                            .into(),
                    ),
                );
            }
            (None, ..) => {
                return flaw(
                    None,
                    Part::Whole,
                    Need::Reason("the left type is not a subtype of the right one".into()),
                );
            }
        }
        Ok(())
    }

    /// Whether `rule` can conclude that `sub <: sup`, given its premises.
    fn has_shape_of(&mut self, rule: Rule, sub: &Type, sup: &Type) -> bool {
        match (rule, &**sub, &**sup) {
            (Rule::Refl, ..) => self.kernel.same_type(sub, sup),
            (Rule::Bot, Bot, _) | (Rule::Top, _, Top) | (Rule::Forall, Forall(..), Forall(..)) => {
                true
            }
            (Rule::Arrow, Function(given, _), Function(wanted, _)) => given.len() == wanted.len(),
            (Rule::Width, Record(given), Record(wanted)) => {
                given.len() > wanted.len() && self.same_fields(&given[..wanted.len()], wanted)
            }
            (Rule::Depth, Record(given), Record(wanted)) => {
                given.iter().map(|it| &it.0).eq(wanted.iter().map(|it| &it.0))
            }
            (Rule::Perm, Record(given), Record(wanted)) if given.len() == wanted.len() => {
                [(given, wanted), (wanted, given)].iter().all(|(these, those)| {
                    these.iter().all(|(name, ty)| {
                        field(those, name).is_some_and(|it| self.kernel.same_type(ty, it))
                    })
                })
            }
            _ => false,
        }
    }

    fn same_fields(&mut self, a: &Fields, b: &Fields) -> bool {
        self.kernel.same_list(a, b, |kernel, a, b| a.0 == b.0 && kernel.same_type(&a.1, &b.1))
    }

    /// Whether the premises look like those of Trans: one shares a side with the conclusion.
    fn is_chain(&mut self, sub: &Type, sup: &Type, direct: Option<&Rule>) -> bool {
        let shares_side = self.premises.iter().any(|it| match it {
            Judgement::Subtyping(a, b) => [(a, sub), (b, sup)]
                .iter()
                .any(|(a, b)| !a.is_open() && self.kernel.same_type(a, b)),
            _ => false,
        });
        let has_direct_premises = matches!(direct, Some(Rule::Arrow | Rule::Depth | Rule::Forall));
        shares_side
            || !self.premises.is_empty()
                && !has_direct_premises
                && (direct.is_none() || self.has_open_premise())
    }

    /// τ₁ <: τ₂ and τ₂ <: τ₃ give τ₁ <: τ₃.
    fn transitivity(&mut self, sub: &Type, sup: &Type) {
        let first = self.subtyped(sub, &Unknown.into());
        let middle = match first.map(|index| self.premises[index]) {
            Some(Judgement::Subtyping(_, middle)) => middle.clone(),
            _ => Unknown.into(),
        };
        self.subtyped(&middle, sup);
    }
}
