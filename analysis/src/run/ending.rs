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
    pub(crate) fn of(
        dialect: Dialect,
        definitions: &Definitions,
        env: &Context,
        term: &Term,
        budget: Budget,
    ) -> Ending {
        Ending::within(dialect, definitions, env, term, budget, u64::MAX).0
    }

    /// The ending, and the steps that it took. That may take two runs, each with `budget`.
    /// The second has only what the first leaves of `steps_in_all`.
    pub(crate) fn within(
        dialect: Dialect,
        definitions: &Definitions,
        env: &Context,
        term: &Term,
        budget: Budget,
        steps_in_all: u64,
    ) -> (Ending, u64) {
        let interpreter = |steps| {
            let mut interpreter = Interpreter::new(dialect, Budget { steps, ..budget });
            interpreter.definitions = Cow::Borrowed(definitions);
            interpreter
        };
        let mut first = interpreter(budget.steps);
        let outcome = first.run(env, term);
        let mut second = interpreter(budget.steps.min(steps_in_all.saturating_sub(first.steps)));
        let ending = match outcome {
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
            Err(_) if matches!(second.derive(env, term, term).1, Some(Failure::Endless)) => {
                Ending::Endless
            }
            Err(_) => Ending::NotKnown,
        };
        (ending, first.steps + second.steps)
    }
}

#[cfg(test)]
mod tests {
    use super::Ending;
    use crate::base::Budget;
    use crate::program::{Program, Terms};
    use crate::terms::{Context, Definitions};
    use std::sync::Arc;
    use tfae_syntax::{Language, Lines};

    #[test]
    fn both_runs_count_and_share_one_bound() {
        let text = "def f(n: Number): Number = f(n + 1); f(0)";
        let program = Program::of_lines(Arc::new(Lines::new(text)), Language::Trfae.into(), None);
        let (ending, steps) = Ending::within(
            program.dialect(),
            &Definitions::default(),
            &Context::default(),
            &Terms::of(&program).root,
            Budget { steps: 1_000, ..Budget::LIVE },
            1_500,
        );
        assert!(matches!(ending, Ending::NotKnown));
        assert!((1_500..1_510).contains(&steps), "{steps}");
    }
}
