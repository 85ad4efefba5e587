//! The rules as data. `text/` states each rule once, and everything else here reads that text.
//!
//! There is one matcher, `bindings`, and it has two uses. `mark` checks a step whose parts are all
//! given. `solve` runs the rules to find a result. Neither shares logic with the checker or the
//! evaluators. What is left open, as `???`, agrees with anything.

#![warn(clippy::wildcard_enum_match_arm)]

mod attempt;
mod bindings;

mod book;
mod builtins;
mod changes;
mod conditions;
mod equality;
mod mark;
pub(crate) mod mistakes;
pub(crate) mod mutants;
pub(crate) mod notation;

mod reading;
mod schema;
pub(crate) mod search;
mod solve;
mod subtyping;
mod types;
pub(crate) mod unify;
mod verdict;

pub(crate) use bindings::Bindings;
pub(crate) use book::{RuleBook, drawings};
pub(crate) use equality::Annotations;
pub(crate) use mistakes::Mistake;
pub(crate) use reading::blocks::{Block, blocks};
pub(crate) use schema::{Claim, Pattern, Premise, Repeat, Schema, Sort};
pub(crate) use solve::Proof;
pub(crate) use types::{free_names, variable};
pub(crate) use verdict::{Flaw, Need, Verdict};

use crate::base::Budget;
use crate::terms::{Context, Definitions, Entry, Name};
use rustc_hash::FxHashMap;
use tfae_syntax::Dialect;

/// Applies the rules of one book, within a budget.
pub(crate) struct Engine<'a> {
    pub(crate) book: &'a RuleBook,
    pub(crate) dialect: Dialect,
    pub(crate) definitions: &'a Definitions,
    /// Pairs of contexts that are equal, or are being compared. An environment may hold itself.
    equal: FxHashMap<(usize, usize), [Context; 2]>,
    /// What each named context has for the keys that were looked up in it.
    found: FxHashMap<(Name, Name, bool), Option<Entry>>,
    /// Its steps are those that are left. Without any, all things seem equal.
    budget: Budget<'a>,
    /// How many judgements are waiting for the one that is being solved.
    depth: usize,
    /// Whether the solver keeps its derivations.
    keeps_proofs: bool,
    /// Whether the solver lets `⊥` stand for any type, as τ-Subsumption would.
    pub(crate) subsumes_bot: bool,
    /// An engine with a mistake shows what a student may have thought. Nothing is marked by it.
    pub(crate) mistake: Option<Mistake>,
}

impl<'a> Engine<'a> {
    pub(crate) fn new(
        book: &'a RuleBook,
        definitions: &'a Definitions,
        budget: Budget<'a>,
    ) -> Self {
        Engine {
            book,
            dialect: book.dialect,
            definitions,
            equal: FxHashMap::default(),
            found: FxHashMap::default(),
            budget,
            depth: 0,
            keeps_proofs: false,
            subsumes_bot: false,
            mistake: None,
        }
    }

    /// If so, its answers since then mean nothing.
    pub(crate) fn is_exhausted(&self) -> bool {
        self.budget.steps == 0
    }

    /// What is left of it.
    pub(crate) fn budget(&self) -> Budget<'a> {
        self.budget
    }

    /// Starts again, with this many steps.
    pub(crate) fn refill(&mut self, steps: u64) {
        self.budget.steps = steps;
        self.equal.clear();
        self.found.clear();
    }

    /// Takes one step from the budget. Returns whether there was one.
    pub(crate) fn spend(&mut self) -> bool {
        self.spend_many(1)
    }

    pub(crate) fn spend_many(&mut self, steps: u64) -> bool {
        self.budget.steps =
            if self.budget.is_cancelled() { 0 } else { self.budget.steps.saturating_sub(steps) };
        !self.is_exhausted()
    }
}
