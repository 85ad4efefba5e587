//! Looks for a program that has a type by some rules, and whose run is stuck.
//!
//! Programs are built from the rules, so all of them have a type. One that the course's rules would
//! refuse, or would give another type, is then used in the ways that its type allows.

#![allow(clippy::wildcard_enum_match_arm, reason = "it only proposes; the solver and a run decide")]

mod choose;
mod difference;
mod generate;
#[cfg(test)]
pub(crate) mod mechanical_changes;
mod sample;
mod shrink;
#[cfg(test)]
mod tests;
mod weights;

pub(crate) use difference::{Difference, difference};
pub(crate) use sample::Sampler;

use crate::base::Budget;
use crate::rules::notation::Reader;
use crate::rules::{Engine, RuleBook};
use crate::run::{Ending, Failure, Interpreter};
use crate::terms::{Context, Definitions, Relation, Term, Type};
use crate::trees::render::{Phrases, Setting};
use generate::{Generator, Typed};
use std::sync::atomic::{AtomicU64, Ordering};
use tfae_syntax::worksheet;

/// The budgets for building or typing one program, and for running it.
const STEPS_TO_TYPE: u64 = 200_000;
const STEPS_TO_RUN: u64 = 500;
/// In how many ways a program is used, if the changed rules make a difference to it.
const USES: usize = 3;
/// After the first counterexample, it looks for a smaller one among so many more, or in so many programs.
const MORE_FOUND: usize = 30;
const MORE_TRIED: u64 = 4_000;
/// So many programs are tried first that have only the language's own forms.
const IN_OWN_FORMS: u64 = 10_000;
/// So many programs may use up their budget before the rules are blamed.
const MAX_RUNAWAYS: usize = 50;

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Search {
    pub found: Option<Counterexample>,
    /// How many programs were tried, up to the first that was stuck.
    pub tried: u64,
}

/// Its parts are on one line, as on paper.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counterexample {
    pub program: String,
    pub result_type: String,
    /// Where its run is stuck, and why.
    pub stuck: String,
}

impl Search {
    /// What was found, in a sentence or two.
    pub fn summary(&self) -> String {
        match &self.found {
            Some(it) => format!(
                "`{}` has the type `{}`, but its run is stuck {}.",
                it.program, it.result_type, it.stuck
            ),
            None => format!(
                "No counterexample was found among {} programs. That is no proof that the rules are sound.",
                self.tried
            ),
        }
    }
}

struct Searcher<'a> {
    generator: Generator<'a>,
    /// By the course's own rules.
    course: Engine<'a>,
    budget: Budget<'a>,
    tried: u64,
    progress: &'a AtomicU64,
    runaways: usize,
}

/// Tries at most `budget.steps` programs, and counts them in `progress`. An error says why the rules cannot run.
pub(crate) fn search(
    book: &RuleBook,
    budget: Budget,
    progress: &AtomicU64,
) -> Result<Search, &'static str> {
    let course = RuleBook::new(book.dialect, book.is_strict);
    let definitions = Definitions::default();
    let mut searcher = Searcher::new(book, &course, &definitions, budget, progress);
    searcher.generator.keep_to_own_forms();
    let first = searcher.next(budget.steps.min(IN_OWN_FORMS)).or_else(|| {
        searcher.generator = Generator::new(Engine::new(book, &definitions, Budget::FULL));
        searcher.next(budget.steps)
    });
    let tried = searcher.tried;
    if first.is_none() && searcher.runaways > MAX_RUNAWAYS {
        return Err("the changed rules cannot run: they loop, or build a huge type");
    }
    let found = first.and_then(|first| {
        let smallest = searcher.smallest_after(first);
        searcher.described(&smallest)
    });
    Ok(Search { found, tried })
}

/// The first counterexample in the language's own forms among so many programs, made small.
pub(crate) fn first_counterexample(book: &RuleBook, programs: u64) -> Option<Term> {
    let definitions = Definitions::default();
    let progress = AtomicU64::new(0);
    let mut searcher = Searcher::new(book, book.unchanged(), &definitions, Budget::FULL, &progress);
    searcher.generator.keep_to_own_forms();
    let first = searcher.next(programs)?;
    Some(shrink::shrunk(first, |it| searcher.is_counterexample(it)))
}

impl<'a> Searcher<'a> {
    fn new(
        book: &'a RuleBook,
        course: &'a RuleBook,
        definitions: &'a Definitions,
        budget: Budget<'a>,
        progress: &'a AtomicU64,
    ) -> Self {
        // It is cancelled between programs, so that no answer about one is cut short.
        let engine = |book| Engine::new(book, definitions, Budget::FULL);
        Searcher {
            generator: Generator::new(engine(book)),
            course: engine(course),
            budget,
            tried: 0,
            progress,
            runaways: 0,
        }
    }

    /// The next program that is stuck, unless `limit` have been tried first.
    fn next(&mut self, limit: u64) -> Option<Term> {
        while self.tried < limit && !self.budget.is_cancelled() && self.runaways <= MAX_RUNAWAYS {
            let programs = self.programs();
            self.tried += programs.len().max(1) as u64;
            self.progress.store(self.tried, Ordering::Relaxed);
            if let Some((term, _)) = programs.into_iter().find(|it| self.is_counterexample(&it.0)) {
                return Some(term);
            }
        }
        None
    }

    /// A new expression, in a few uses. None if the changed rules make no difference to it.
    fn programs(&mut self) -> Vec<Typed> {
        self.generator.engine.refill(STEPS_TO_TYPE);
        self.course.refill(STEPS_TO_TYPE);
        let seed = self.generator.program(self.tried);
        let uses = match &seed {
            None => 0,
            Some(_) if self.generator.engine.book.changed.is_empty() => 1,
            Some((term, ty)) => {
                let old = self.course.result(Relation::Typing, &Context::default(), term);
                if old.is_some_and(|old| self.course.same_type(&old.ty(), ty)) {
                    usize::from(self.generator.changes_use_of(ty))
                } else {
                    USES
                }
            }
        };
        let programs = Vec::from_iter(
            seed.iter().cycle().take(uses).map(|seed| self.generator.used(seed.clone())),
        );
        if self.generator.engine.is_exhausted() {
            self.runaways += 1;
            return Vec::new();
        }
        programs
    }

    fn type_of(&mut self, term: &Term) -> Option<Type> {
        self.generator.engine.refill(STEPS_TO_TYPE);
        self.generator.engine.result(Relation::Typing, &Context::default(), term).map(|it| it.ty())
    }

    fn is_counterexample(&mut self, term: &Term) -> bool {
        let mut interpreter =
            Interpreter::new(self.course.dialect, Budget { steps: STEPS_TO_RUN, ..Budget::LIVE });
        matches!(interpreter.run(&Context::default(), term), Err((Failure::Stuck(_), _)))
            && self.type_of(term).is_some()
    }

    fn smallest_after(&mut self, first: Term) -> Term {
        let mut smallest = shrink::shrunk(first, |it| self.is_counterexample(it));
        let limit = self.tried + MORE_TRIED;
        for _ in 0..MORE_FOUND {
            if shrink::is_tiny(&smallest) {
                break;
            }
            let Some(next) = self.next(limit.min(self.budget.steps)) else { break };
            let next = shrink::shrunk(next, |it| self.is_counterexample(it));
            smallest = std::cmp::min_by_key(smallest, next, shrink::weight);
        }
        smallest
    }

    /// The program is printed and read again, so that its parts have places in its text.
    fn described(&mut self, term: &Term) -> Option<Counterexample> {
        let setting = Setting::on_paper(self.course.dialect);
        let dialect = self.course.dialect;
        let mut phrases = Phrases::new(&setting);
        let program = phrases.term(term);
        let tree = worksheet::Tree::new(&program);
        let signs = tree.signs_in(tree.root().range());
        let mut reader = Reader::new(&program, signs, 0.into(), dialect);
        let term = reader.last_term(&Context::default()).ok()?;
        let result_type = phrases.ty(&self.type_of(&term)?);
        let Ending::Stuck(error) =
            Ending::of(dialect, &Definitions::default(), &Context::default(), &term, Budget::LIVE)
        else {
            return None;
        };
        let stuck = format!("at `{}`, {}", &program[error.range], error.headline);
        Some(Counterexample { program, result_type, stuck })
    }
}
