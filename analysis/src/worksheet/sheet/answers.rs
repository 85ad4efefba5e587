//! Whether a short answer is the one that the sheet asks for.

use super::compare::Comparison;
use crate::rules::Annotations;
use crate::rules::unify::Solution;
use crate::terms::{Context, Entry, Name, Term, Thing, Type, TypeKind, Value, ValueKind};
use crate::worksheet::Section;
use crate::worksheet::answers::{Assertion, OPEN_RELATION, Run};
use crate::worksheet::unify::{After, Unification};
use tfae_syntax::Convention;

/// How deep the closures in an environment are followed to give it types.
const CLOSURES: usize = 8;

impl Comparison<'_> {
    pub(super) fn claim(&mut self, asked: &Assertion, written: &Assertion) -> bool {
        match (asked, written) {
            (
                Assertion::Typing(context, term, ty),
                Assertion::Typing(own_context, own_term, own_ty),
            ) => {
                let has_result = match (ty, own_ty) {
                    (Some(ty), Some(own)) => {
                        self.ty(ty, own) || self.engine.is_same_answer(own_context, ty, own)
                    }
                    (Some(ty), None) => matches!(**ty, TypeKind::Unknown),
                    (None, own) => own.is_none(),
                };
                has_result
                    && self.term(term, own_term, Annotations::Count)
                    && self.context(context, own_context)
            }
            (Assertion::Run(env, term, run), Assertion::Run(own_env, own_term, own_run)) => {
                self.run(run, own_run)
                    && self.term(term, own_term, Annotations::Optional)
                    && self.context(env, own_env)
            }
            (Assertion::Order([a, b], sign), Assertion::Order([c, d], own)) => {
                let mirrored = match *own {
                    "<:" => ":>",
                    ":>" => "<:",
                    other => other,
                };
                [(c, *own, d), (d, mirrored, c)].into_iter().any(|(c, own, d)| {
                    [OPEN_RELATION, own].contains(sign) && self.ty(a, c) && self.ty(b, d)
                })
            }
            (
                Assertion::Bound { is_join, of, result },
                Assertion::Bound { is_join: own_is_join, of: own_of, result: own },
            ) => {
                is_join == own_is_join
                    && self.types(of, own_of)
                    && self.engine.is_same_answer(&Context::default(), result, own)
            }
            (Assertion::Unification(asked), Assertion::Unification(written)) => {
                self.unification(asked, written)
            }
            (Assertion::Counterexample(Some(asked)), Assertion::Counterexample(Some(written))) => {
                self.term(asked, written, Annotations::Count)
            }
            _ => false,
        }
    }

    fn types(&mut self, asked: &[Type; 2], written: &[Type; 2]) -> bool {
        asked.iter().zip(written).all(|(a, b)| self.ty(a, b))
    }

    fn run(&mut self, asked: &Run, written: &Run) -> bool {
        match (asked, written) {
            (Run::Value(asked), Run::Value(written)) => self.thing(&asked.into(), &written.into()),
            (Run::Value(asked), _) => matches!(**asked, ValueKind::Unknown),
            _ => std::mem::discriminant(asked) == std::mem::discriminant(written),
        }
    }

    fn unification(&mut self, asked: &Unification, written: &Unification) -> bool {
        let has_result = match (&asked.after, &written.after) {
            (After::Open, _) | (After::Fails, After::Fails) => true,
            (After::Solved(asked), After::Solved(written)) => self.solution(asked, written),
            _ => false,
        };
        has_result
            && self.types(&asked.types, &written.types)
            && self.solution(&asked.before, &written.before)
    }

    /// A variable that is not listed is unsolved.
    fn solution(&mut self, asked: &Solution, written: &Solution) -> bool {
        asked.keys().chain(written.keys()).all(|name| {
            match [asked, written].map(|it| it.get(name).and_then(Option::as_ref)) {
                [Some(asked), Some(written)] => self.ty(asked, written),
                [Some(asked), None] => matches!(**asked, TypeKind::Unknown),
                [None, written] => written.is_none(),
            }
        })
    }

    /// Whether the student has filled blanks in a program so that it has no type, and does not say so.
    /// A claim about a type, or a counterexample, needs one to be right at all.
    pub(super) fn lacks_type(
        &mut self,
        section: &Section,
        asked: &Assertion,
        written: &Assertion,
    ) -> bool {
        let (Assertion::Run(_, template, _), Assertion::Run(env, program, _)) = (asked, written)
        else {
            return false;
        };
        let wildcards = self.wildcards;
        let mut is_blank =
            |it: &Thing| self.is_wildcard(it) || it.name().is_some_and(|it| wildcards.is_list(&it));
        Thing::from(template).contains(&mut is_blank)
            && self.type_in(section, env, program, CLOSURES).is_none()
    }

    /// The type of `term`, where each name has the type of its value in `env`.
    fn type_in(
        &mut self,
        section: &Section,
        env: &Context,
        term: &Term,
        depth: usize,
    ) -> Option<Type> {
        let is_inferred = section.setting.dialect.follows(Convention::Inference);
        if !is_inferred && Thing::from(term).contains(&mut |it| matches!(it, Thing::Open)) {
            return None;
        }
        let mut context = Context::default();
        for entry in self.engine.entries(env).map.into_values() {
            // A name whose value has no type is left out, so the term has none if it uses that name.
            if let Entry::Value(name, value) = entry
                && let Some(ty) = self.type_of_value(section, &value, depth)
            {
                context = context.with(Entry::Typed(name, ty));
            }
        }
        section.type_of(&mut self.engine, &context, term).ok()?
    }

    fn type_of_value(&mut self, section: &Section, value: &Value, depth: usize) -> Option<Type> {
        let depth = depth.checked_sub(1).filter(|_| self.engine.spend())?;
        Some(match &**value {
            ValueKind::Number(_) => TypeKind::Number.into(),
            ValueKind::Boolean(_) => TypeKind::Boolean.into(),
            ValueKind::Record(fields) => {
                let field = |(name, value): &(Name, Value)| {
                    Some((name.clone(), self.type_of_value(section, value, depth)?))
                };
                TypeKind::Record(fields.iter().map(field).collect::<Option<_>>()?).into()
            }
            ValueKind::Closure(term, env) => self.type_in(section, env, term, depth)?,
            _ => return None,
        })
    }
}
