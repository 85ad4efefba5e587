//! Deep recursion on a small stack, as a browser has.
//!
//! When the stack is full, the evaluation halfway up is done first, by itself. Then the one that
//! needed it starts again, and finds its result. Evaluation has no effects, so that changes nothing.

use super::{Abrupt, Interpreter, Result};
use crate::terms::{Context, Fingerprints, Term, Value};
use rustc_hash::FxHashMap;
use tfae_syntax::TextRange;

pub(super) struct Stages {
    /// How many evaluations the stack holds.
    room: usize,
    /// How many it holds now, since the last one that is recorded.
    pub(super) nesting: usize,
    /// Each value, and where it was thrown if it was.
    known: FxHashMap<(usize, u64), (Value, Option<TextRange>)>,
    fingerprints: Fingerprints,
}

impl Stages {
    pub(super) fn with_room(room: usize) -> Stages {
        Stages {
            room,
            nesting: 0,
            known: FxHashMap::default(),
            fingerprints: Fingerprints::default(),
        }
    }

    fn key(&mut self, env: &Context, term: &Term) -> (usize, u64) {
        (term.address(), self.fingerprints.of_context(env))
    }
}

impl Interpreter<'_> {
    /// σ ⊢ e ⇒ v
    pub(super) fn eval(&mut self, env: &Context, term: &Term) -> Result<Value> {
        let Stages { room, nesting, .. } = self.stages;
        if nesting == 0 {
            self.in_stages((env.clone(), term.clone()))
        } else if nesting == room {
            Err(Abrupt::StackFull)
        } else if nesting == room / 2 {
            self.halfway(env, term)
        } else {
            self.enter(env, term)
        }
    }

    #[inline(never)]
    fn halfway(&mut self, env: &Context, term: &Term) -> Result<Value> {
        let key = (!self.stages.known.is_empty()).then(|| self.stages.key(env, term));
        match key.and_then(|it| self.stages.known.get(&it).cloned()) {
            Some((value, None)) => Ok(value),
            Some((message, Some(place))) => Err(Abrupt::Thrown(message, place)),
            None => self.enter(env, term).map_err(|abrupt| match abrupt {
                Abrupt::StackFull => Abrupt::Needs(env.clone(), term.clone()),
                other => other,
            }),
        }
    }

    #[inline(never)]
    fn in_stages(&mut self, mut next: (Context, Term)) -> Result<Value> {
        let mut waiting = Vec::new();
        let depth = self.depth;
        loop {
            self.depth = depth + waiting.len() * (self.stages.room / 2);
            let result = self.enter(&next.0, &next.1);
            self.depth = depth;
            let outcome = match result {
                Err(Abrupt::Needs(env, term)) => {
                    waiting.push(std::mem::replace(&mut next, (env, term)));
                    continue;
                }
                Ok(value) if !waiting.is_empty() => (value, None),
                Err(Abrupt::Thrown(message, place)) if !waiting.is_empty() => {
                    (message, Some(place))
                }
                result => return result,
            };
            let key = self.stages.key(&next.0, &next.1);
            self.stages.known.insert(key, outcome);
            next = waiting.pop().unwrap_or(next);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::program::{Program, Terms};
    use crate::run::{Budget, Failure};
    use std::sync::Arc;
    use tfae_syntax::{Language, Lines};

    #[test]
    fn a_small_stack_changes_no_result() {
        let run = |text: &str, room| {
            let program =
                Program::of_lines(Arc::new(Lines::new(text)), Language::Tifae.into(), None);
            let mut interpreter = Interpreter::new(program.dialect(), Budget::FULL);
            interpreter.stages = Stages::with_room(room);
            match interpreter.run(&Context::default(), &Terms::of(&program).root) {
                Ok(value) => interpreter.shown(&value),
                Err((Failure::InterpreterTooDeep, _)) => "too deep".into(),
                Err((_, place)) => text[place].into(),
            }
        };
        for (text, result) in [
            ("def sum(n) = if (n < 1) 0 else n + sum(n - 1); sum(5000) + sum(100)", "12507550"),
            ("def fib(n) = if (n < 2) n else fib(n - 1) + fib(n - 2); fib(18)", "2584"),
            ("def f(n) = if (n < 1) 1 / n else 1 + f(n - 1); f(500)", "1 / n"),
            ("def f(n) = 1 + f(n + 1); f(0)", "too deep"),
        ] {
            assert_eq!([8, 400].map(|room| run(text, room)), [result; 2]);
        }
    }
}
