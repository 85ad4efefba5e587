//! Is this one step right? It is judged by its conclusion and its premises' conclusions alone.

use super::attempt::{Attempt, Choices, Marked};
use super::types::{free_names, variable};
use super::{Engine, Schema, Verdict};
use crate::terms::Part;
use crate::terms::{Judgement, Name, Rule, Thing, Type, TypeKind};

/// How many ways of matching equal-looking premises to a rule's are tried.
const ARRANGEMENTS: usize = 120;

impl Engine<'_> {
    /// `named` is the rule that the step says it uses. The premises may be in any order.
    pub(crate) fn judge(
        &mut self,
        conclusion: &Judgement,
        named: Option<Rule>,
        premises: &[&Judgement],
    ) -> Verdict {
        let book = self.book;
        let undecided = || Verdict { asks_more: true, ..Verdict::default() };
        if let Some((relation, _, term, _)) = conclusion.parts() {
            let subject = Thing::from(term);
            if subject.is_open() {
                return undecided();
            }
            let shape = subject.take_apart().map(|it| it.0);
            let best = shape
                .and_then(|it| self.best(book.for_form(relation, it), conclusion, named, premises));
            return best.unwrap_or_else(|| {
                Verdict::refusal(
                    Part::Subject,
                    "no rule concludes this about an expression of this form",
                )
            });
        }
        match conclusion {
            Judgement::Subtyping(sub, sup) if sub.is_open() || sup.is_open() => undecided(),
            Judgement::Subtyping(sub, sup) => self.judge_subtyping(sub, sup, named, premises),
            Judgement::Condition(condition) => self.judge_condition(condition, premises),
            // An open line is reported as that.
            Judgement::Open | Judgement::Typing(..) | Judgement::Evaluation(..) => undecided(),
        }
    }

    fn judge_subtyping(
        &mut self,
        sub: &Type,
        sup: &Type,
        named: Option<Rule>,
        premises: &[&Judgement],
    ) -> Verdict {
        let rules = self.book.schemas.iter().map(|it| &**it).filter(|it| it.relation().is_none());
        let mut first = None;
        for conclusion in self.with_one_binder(sub, sup, premises) {
            match self.best(rules.clone(), &conclusion, named, premises) {
                Some(verdict) if verdict.flaw.is_none() => return verdict,
                other => first = first.or(other),
            }
        }
        first.unwrap_or_else(|| {
            let is_true = self.is_subtype(sub, sup);
            let reason = if is_true {
                "this is true, but no one rule gives it; use Trans, with a type in between"
            } else {
                "the left type is not a subtype of the right one"
            };
            Verdict::refusal(Part::Whole, reason)
        })
    }

    /// `sub <: sup`. Two `∀` types are given one bound name, in each way that the step may mean.
    fn with_one_binder(
        &mut self,
        sub: &Type,
        sup: &Type,
        premises: &[&Judgement],
    ) -> Vec<Judgement> {
        let (TypeKind::Forall(left, _), TypeKind::Forall(right, _)) = (&**sub, &**sup) else {
            return vec![Judgement::Subtyping(sub.clone(), sup.clone())];
        };
        let mut names: Vec<Name> =
            vec![self.open_both(sub, sup).0, left[0].clone(), right[0].clone()];
        if let [Judgement::Subtyping(a, b)] = premises {
            names.extend(free_names(a).into_iter().chain(free_names(b)).take(ARRANGEMENTS));
        }
        let taken = [free_names(sub), free_names(sup)];
        names.retain(|name| taken.iter().all(|it| !it.contains(name)));
        let mut renamed = |ty: &Type, name: &Name| match &**ty {
            TypeKind::Forall(own, body) => TypeKind::Forall(
                vec![name.clone()],
                self.substitute(body, &own[0], &variable(name)),
            )
            .into(),
            TypeKind::Unknown
            | TypeKind::Elided
            | TypeKind::Number
            | TypeKind::Boolean
            | TypeKind::Top
            | TypeKind::Bot
            | TypeKind::Named(..)
            | TypeKind::Function(..)
            | TypeKind::Tuple(_)
            | TypeKind::Record(_) => ty.clone(),
        };
        names
            .iter()
            .map(|name| Judgement::Subtyping(renamed(sub, name), renamed(sup, name)))
            .collect()
    }

    /// The verdict by the first of `rules` that the step follows, or else by the one that it is nearest to.
    fn best<'s>(
        &mut self,
        rules: impl Iterator<Item = &'s Schema> + Clone,
        conclusion: &Judgement,
        named: Option<Rule>,
        premises: &[&Judgement],
    ) -> Option<Verdict> {
        let is_named = |schema: &&Schema| named == Some(schema.rule);
        let mut best: Option<Marked> = None;
        for schema in rules.clone().filter(is_named).chain(rules.filter(|it| !is_named(it))) {
            let Some(marked) = self.by_rule(schema, conclusion, named, premises) else { continue };
            if marked.verdict.flaw.is_none() {
                return Some(marked.verdict);
            }
            // A rule that fits every judgement is blamed only if the step shows that it is meant.
            let fits_all = schema.rule.is_structural() || schema.rule == Rule::Perm;
            let is_meant = !fits_all
                || is_named(&schema)
                || marked.nearness.premises > 0
                || marked.nearness.is_only_misnamed;
            if is_meant && best.as_ref().is_none_or(|it| marked.nearness > it.nearness) {
                best = Some(marked);
            }
        }
        best.map(|it| it.verdict)
    }

    /// `None` if the conclusion does not have the form of the rule's.
    fn by_rule(
        &mut self,
        schema: &Schema,
        conclusion: &Judgement,
        named: Option<Rule>,
        premises: &[&Judgement],
    ) -> Option<Marked> {
        let first = Attempt::new(self, schema, premises, None).mark(conclusion, named)?;
        let mut choices =
            (first.verdict.flaw.is_some() && premises.len() > 1).then(Choices::default);
        for _ in 0..ARRANGEMENTS {
            let Some(next) = choices.take().filter(|_| !self.is_exhausted()) else { break };
            let other = Attempt::new(self, schema, premises, Some(next)).mark(conclusion, named)?;
            if other.verdict.flaw.is_none() {
                return Some(other);
            }
            choices = other.next;
        }
        Some(first)
    }
}
