//! Whether a short answer is right. It is judged by what it says, and needs no tree.

use super::{Assertion, Kernel, Order, Run, Statement, Unification};
use crate::rules::unify::{Solution, unify};
use crate::rules::{Annotations, free_names};
use crate::run::Ending;
use crate::terms::{Context, Judgement, Outcome, Term, Type, TypeKind, ValueKind};
use tfae_syntax::{Convention, Form};

const OUT_OF_BUDGET: &str = "marking ran out of its budget, or a rule loops or builds a huge type";

/// Evidence that a short answer is right, or that a line is true.
#[derive(Clone)]
pub(crate) struct RightAnswer(());

/// Why there is no such evidence.
pub(crate) enum Doubt {
    Open,
    NotKnown(&'static str),
    Wrong(Correction),
}

/// What would be right.
pub(crate) enum Correction {
    Type(Option<Type>),
    Ending(Ending),
    Order(Order),
    Bound {
        is_join: bool,
        result: Type,
    },
    Solution(Option<Solution>),
    /// No type was found for a counterexample.
    Untyped,
    /// A counterexample ends like this.
    NotStuck(Ending),
}

type Judged = Result<(), Doubt>;

fn require(holds: bool, correction: Correction) -> Judged {
    if holds { Ok(()) } else { Err(Doubt::Wrong(correction)) }
}

impl Kernel<'_> {
    pub(crate) fn check(&mut self, assertion: &Assertion) -> Result<RightAnswer, Doubt> {
        let own_rules = self.engine.book;
        if assertion.is_by_old_rules {
            self.engine.book = own_rules.unchanged();
        }
        let outcome = self.statement(&assertion.statement, !assertion.is_by_old_rules);
        self.engine.book = own_rules;
        if self.engine.is_exhausted() {
            return Err(Doubt::NotKnown(OUT_OF_BUDGET));
        }
        outcome.map(RightAnswer)
    }

    /// Evidence that `judgement` has some derivation, though the student has not written all of it.
    pub(crate) fn confirm(&mut self, judgement: &Judgement) -> Option<RightAnswer> {
        let is_true = self.is_closed(judgement)
            && match judgement {
                Judgement::Typing(context, term, claimed) => self
                    .type_of(context, term)
                    .ok()
                    .flatten()
                    .is_some_and(|best| self.also_has(context, &best, claimed)),
                Judgement::Evaluation(env, term, Outcome::Value(value)) => {
                    self.run(env, term, &Run::Value(value.clone())).is_ok()
                }
                Judgement::Subtyping(sub, sup) => self.engine.is_subtype(sub, sup),
                Judgement::Evaluation(..) | Judgement::Condition(_) | Judgement::Open => false,
            };
        (is_true && !self.engine.is_exhausted()).then_some(RightAnswer(()))
    }

    /// Whether what has the type `best` in `context` has the type `other` too.
    pub(crate) fn also_has(&mut self, context: &Context, best: &Type, other: &Type) -> bool {
        if self.engine.dialect.follows(Convention::Inference) {
            let variables =
                free_names(best).difference(&self.engine.free_in(context)).cloned().collect();
            self.engine.instance(&TypeKind::Forall(variables, best.clone()).into(), other).is_some()
        } else if self.engine.dialect.has(Form::Subtyping) {
            self.engine.is_subtype(best, other)
        } else {
            self.engine.same_type(best, other)
        }
    }

    fn statement(&mut self, statement: &Statement, has_theorems: bool) -> Judged {
        if !self.is_closed_statement(statement) {
            return Err(Doubt::Open);
        }
        match statement {
            Statement::Typing(context, term, claimed) => {
                self.typing(context, term, claimed.as_ref())
            }
            Statement::Run(env, term, claimed) => self.run(env, term, claimed),
            Statement::Order(types, claimed) => self.order(types, *claimed),
            Statement::Bound { is_join, of: [left, right], result: claimed } => {
                let result = self.engine.bound(*is_join, left, right);
                let is_right = claimed
                    .as_ref()
                    .is_some_and(|it| self.engine.is_same_answer(&Context::default(), &result, it));
                require(is_right, Correction::Bound { is_join: *is_join, result })
            }
            Statement::Unification(claimed) => self.unification(claimed),
            Statement::Counterexample(term) => self.counterexample(term, has_theorems),
        }
    }

    fn typing(&mut self, context: &Context, term: &Term, claimed: Option<&Type>) -> Judged {
        let found = self.type_of(context, term).map_err(Doubt::NotKnown)?;
        let is_right = match (&found, claimed) {
            (Some(found), Some(claimed)) => self.engine.is_same_answer(context, found, claimed),
            (None, None) => true,
            (Some(_), None) | (None, Some(_)) => false,
        };
        require(is_right, Correction::Type(found))
    }

    fn run(&mut self, env: &Context, term: &Term, claimed: &Run) -> Judged {
        let ending = self.ending_of(env, term);
        let is_right = match (&ending, claimed) {
            (Ending::NotKnown, _) => return Err(Doubt::NotKnown("the run reached its bound")),
            (Ending::Value(value), Run::Value(claimed)) => self.engine.same_value(value, claimed),
            (Ending::Value(value), Run::Closure) => matches!(**value, ValueKind::Closure(..)),
            (Ending::Stuck(_) | Ending::Error(_), Run::Error) | (Ending::Endless, Run::Endless) => {
                true
            }
            (Ending::Value(_) | Ending::Stuck(_) | Ending::Error(_) | Ending::Endless, _) => false,
        };
        require(is_right, Correction::Ending(ending))
    }

    fn order(&mut self, [left, right]: &[Type; 2], claimed: Order) -> Judged {
        let is_super = self.engine.is_subtype(right, left);
        let found = if self.engine.is_subtype(left, right) {
            Order::Subtype
        } else if is_super {
            Order::Supertype
        } else {
            Order::Unrelated
        };
        require(
            claimed == found || claimed == Order::Supertype && is_super,
            Correction::Order(found),
        )
    }

    fn unification(&mut self, claimed: &Unification) -> Judged {
        let mut solution = claimed.before.clone();
        let [left, right] = &claimed.types;
        let unifies =
            unify(&mut self.engine, left, right, &mut solution).ok_or(Doubt::NotKnown(
                "the solution that is given has a variable that holds itself, or is too large",
            ))?;
        let is_right = match &claimed.after {
            Some(after) => {
                unifies && self.is_within(after, &solution) && self.is_within(&solution, after)
            }
            None => !unifies,
        };
        require(is_right, Correction::Solution(unifies.then_some(solution)))
    }

    /// A variable that is not listed is unsolved.
    fn is_within(&mut self, these: &Solution, those: &Solution) -> bool {
        these.iter().all(|(name, ty)| match (ty, those.get(name).and_then(Option::as_ref)) {
            (Some(a), Some(b)) => self.engine.same_type(a, b),
            (a, b) => a.is_none() && b.is_none(),
        })
    }

    fn counterexample(&mut self, term: &Term, has_theorems: bool) -> Judged {
        let empty = Context::default();
        let has_type = self.type_of(&empty, term).map_err(Doubt::NotKnown)?.is_some()
            || has_theorems && self.has_typing_theorem(term);
        require(has_type, Correction::Untyped)?;
        match self.ending_of(&empty, term) {
            Ending::Stuck(_) => Ok(()),
            Ending::NotKnown => {
                Err(Doubt::NotKnown("the program has a type, but its run reached its bound"))
            }
            other @ (Ending::Value(_) | Ending::Error(_) | Ending::Endless) => {
                Err(Doubt::Wrong(Correction::NotStuck(other)))
            }
        }
    }

    /// No algorithm applies τ-Subsumption, so a type that needs it takes a tree.
    fn has_typing_theorem(&mut self, term: &Term) -> bool {
        let engine = &mut self.engine;
        self.theorems.iter().any(|theorem| {
            let Judgement::Typing(context, own, _) = &*theorem.0 else { return false };
            engine.same_term(own, term, Annotations::Count)
                && engine.same_context(context, &Context::default())
        })
    }
}
