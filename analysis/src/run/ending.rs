//! How an unchecked run ends, for whoever has to judge it.

use super::{Failure, Interpreter, Stop};
use crate::base::Budget;
use crate::base::report::Diagnostic;
use crate::terms::{Context, Definitions, Term, Value};
use std::borrow::Cow;
use tfae_syntax::Dialect;

pub(crate) enum Ending {
    Value(Value),
    /// No evaluation rule applies.
    Stuck(Box<Diagnostic>),
    /// It divides by zero, or reaches `exit`.
    Error(Box<Diagnostic>),
    /// It meets itself again.
    Endless,
    /// It reached a bound.
    NotKnown,
}

impl Ending {
    /// The ending, and the steps that it took.
    pub(crate) fn of(
        dialect: Dialect,
        definitions: &Definitions,
        env: &Context,
        term: &Term,
        budget: Budget,
    ) -> (Ending, u64) {
        let interpreter = || {
            let mut interpreter = Interpreter::new(dialect, budget);
            interpreter.definitions = Cow::Borrowed(definitions);
            interpreter
        };
        let mut first = interpreter();
        let ending = match first.run(env, term) {
            Ok(value) => Ending::Value(value),
            Err((failure @ (Failure::Stuck(_) | Failure::DivisionByZero | Failure::Exit), at)) => {
                let is_stuck = matches!(failure, Failure::Stuck(_));
                match failure.explain(at, budget) {
                    Stop::Failed(error) if is_stuck => Ending::Stuck(error),
                    Stop::Failed(error) => Ending::Error(error),
                    _ => Ending::NotKnown,
                }
            }
            // Only a run that records its judgements sees that it meets one again.
            Err(_) if matches!(interpreter().derive(env, term, term).1, Some(Failure::Endless)) => {
                Ending::Endless
            }
            Err(_) => Ending::NotKnown,
        };
        (ending, first.steps)
    }
}
