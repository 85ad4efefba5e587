//! The words that the kernel's rules are written in: asking for a premise, and comparing results.

use super::equality::Annotations;
use super::{Flaw, Kernel, Need, Part, Verdict};
use crate::judgement::*;

pub(super) type Checked<T = ()> = Result<T, Flaw>;

/// A result, and the premise that has it. Without a premise it is open.
pub(super) struct Given<T> {
    pub(super) result: T,
    pub(super) context: Context,
    pub(super) premise: Option<usize>,
}

pub(super) struct Step<'k, 'a> {
    pub(super) kernel: &'k mut Kernel<'a>,
    pub(super) named: Option<Rule>,
    pub(super) premises: &'k [&'k Judgement],
    pub(super) is_used: Vec<bool>,
    verdict: Verdict,
    /// Where several premises would do: which was taken, and of how many.
    choices: Vec<(usize, usize)>,
    chosen: usize,
    /// Premises about the right expression, each with the context that it should have.
    misplaced: Vec<(usize, Context)>,
}

pub(super) fn flaw<T>(premise: Option<usize>, part: Part, need: Need) -> Checked<T> {
    Err(Flaw { premise, part, need })
}

/// That the conclusion's expression is one that the rule can take.
pub(super) fn require(holds: bool, reason: impl FnOnce() -> String) -> Checked {
    if holds { Ok(()) } else { flaw(None, Part::Subject, Need::Reason(reason())) }
}

impl<T> Given<T> {
    pub(super) fn must_be<U>(&self, shape: impl Into<String>) -> Checked<U> {
        flaw(self.premise, Part::Result, Need::Shape(shape.into()))
    }
}

impl<'k, 'a> Step<'k, 'a> {
    pub(super) fn new(
        kernel: &'k mut Kernel<'a>,
        named: Option<Rule>,
        premises: &'k [&'k Judgement],
        choices: Vec<(usize, usize)>,
    ) -> Self {
        let (is_used, verdict) = (vec![false; premises.len()], Verdict::default());
        Step {
            kernel,
            named,
            premises,
            is_used,
            verdict,
            choices,
            chosen: 0,
            misplaced: Vec::new(),
        }
    }

    pub(super) fn by(&mut self, rule: Rule) -> &mut Self {
        self.verdict.rule = Some(rule);
        self
    }

    pub(super) fn has_open_premise(&self) -> bool {
        self.premises.iter().any(|it| matches!(it, Judgement::Open))
    }

    /// Says that the other premises cannot be known, as they depend on an open result.
    pub(super) fn depends_on_open_result(&mut self) {
        self.verdict.asks_more = true;
    }

    /// Takes an unused premise that `is_it`.
    pub(super) fn take(
        &mut self,
        mut is_it: impl FnMut(&mut Kernel, &Judgement) -> bool,
    ) -> Option<usize> {
        let unused = (0..self.premises.len()).filter(|&index| !self.is_used[index]);
        let found: Vec<usize> = unused
            .filter(|&index| self.kernel.spend() && is_it(self.kernel, self.premises[index]))
            .collect();
        let mut choice = 0;
        if found.len() > 1 {
            self.choices.resize(self.choices.len().max(self.chosen + 1), (0, found.len()));
            (choice, self.chosen) = (self.choices[self.chosen].0, self.chosen + 1);
        }
        found.get(choice).copied().inspect(|&index| self.is_used[index] = true)
    }

    /// The premise with the context and expression of `wanted`.
    fn ask(&mut self, wanted: Judgement, annotations: Annotations) -> Option<&'k Judgement> {
        let (context, term) = (wanted.context()?, wanted.term()?);
        let is_about = |kernel: &mut Kernel, premise: &Judgement| {
            std::mem::discriminant(premise) == std::mem::discriminant(&wanted)
                && premise.term().is_some_and(|it| kernel.same_term(it, term, annotations))
        };
        let found = self.take(|kernel, it| {
            is_about(kernel, it) && it.context().is_some_and(|it| kernel.same_context(it, context))
        });
        if found.is_none() {
            let near = (0..self.premises.len()).filter(|&index| {
                !self.is_used[index] && is_about(self.kernel, self.premises[index])
            });
            self.misplaced.extend(near.map(|index| (index, context.clone())));
        }
        self.verdict.asked.push((wanted, found));
        found.map(|index| self.premises[index])
    }

    fn given<T>(&self, result: T, context: &Context) -> Given<T> {
        Given {
            result,
            context: context.clone(),
            premise: self.verdict.asked.last().and_then(|it| it.1),
        }
    }

    /// Γ ⊢ e : τ. Gives τ.
    pub(super) fn typed(&mut self, context: &Context, term: &Term) -> Given<Type> {
        match self.ask(
            Judgement::Typing(context.clone(), term.clone(), TypeKind::Unknown.into()),
            Annotations::Count,
        ) {
            Some(Judgement::Typing(written, _, ty)) => self.given(ty.clone(), written),
            _ => self.given(TypeKind::Unknown.into(), context),
        }
    }

    /// σ ⊢ e ⇒ v. Gives v.
    pub(super) fn evaluated(&mut self, env: &Context, term: &Term) -> Given<Value> {
        match self.ask(
            Judgement::Evaluation(env.clone(), term.clone(), Outcome::Unfinished),
            Annotations::Optional,
        ) {
            Some(Judgement::Evaluation(_, _, Outcome::Value(value))) => {
                self.given(value.clone(), env)
            }
            _ => self.given(ValueKind::Unknown.into(), env),
        }
    }

    /// τ <: τ′, as a premise that must be written.
    pub(super) fn subtyped(&mut self, sub: &Type, sup: &Type) -> Option<usize> {
        let found = self.take_subtyping(sub, sup);
        self.verdict.asked.push((Judgement::Subtyping(sub.clone(), sup.clone()), found));
        found
    }

    pub(super) fn take_subtyping(&mut self, sub: &Type, sup: &Type) -> Option<usize> {
        self.take(|kernel, it| matches!(it, Judgement::Subtyping(a, b) if kernel.same_type(a, sub) && kernel.same_type(b, sup)))
    }

    /// The verdict, and the next choices to try if there are any.
    pub(super) fn finish(
        mut self,
        conclusion: &Judgement,
        outcome: Checked,
    ) -> (Verdict, Option<Vec<(usize, usize)>>) {
        self.take_side_conditions(conclusion, self.verdict.rule);
        let is_misnamed =
            self.named.is_some() && self.named != self.verdict.rule && !self.verdict.asks_more;
        let naming = if is_misnamed && self.verdict.rule.is_some() {
            flaw(None, Part::Rule, Need::Rule)
        } else {
            Ok(())
        };
        // A rule that stopped early has not asked for all its premises.
        let has_asked_all =
            outcome.as_ref().err().is_none_or(|it| it.premise.is_none() && it.part == Part::Result);
        self.verdict.flaw = self.premises_match(has_asked_all).and(outcome).and(naming).err();
        while self.choices.pop_if(|(taken, of)| *taken + 1 == *of).is_some() {}
        let next = self.choices.last_mut().map(|last| last.0 += 1).map(|()| self.choices);
        (self.verdict, next)
    }

    fn premises_match(&self, has_asked_all: bool) -> Checked {
        if let Some((index, context)) = self.misplaced.iter().find(|it| !self.is_used[it.0]) {
            return flaw(Some(*index), Part::Context, Need::Context(context.clone()));
        }
        let missing = self.verdict.asked.iter().find(|it| it.1.is_none()).map(|it| it.0.clone());
        let is_extra = |&index: &usize| {
            !self.is_used[index] && !matches!(self.premises[index], Judgement::Open)
        };
        let extra = (0..self.premises.len())
            .find(is_extra)
            .filter(|_| has_asked_all && !self.verdict.asks_more);
        match (missing, extra) {
            (Some(wanted), Some(index)) => flaw(Some(index), Part::Subject, Need::Premise(wanted)),
            (Some(wanted), None) if !self.has_open_premise() => {
                flaw(None, Part::Whole, Need::Premise(wanted))
            }
            (None, Some(index)) => flaw(Some(index), Part::Whole, Need::NoSuchPremise),
            _ => Ok(()),
        }
    }
}
