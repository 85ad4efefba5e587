//! The kernel: the only source of "right".
//!
//! `Inference`, `Theorem` and `RightAnswer` have private fields, so only this folder can make one.
//! It makes one only for what has no open part, and only while its budget lasts. A finished
//! question and every point rest on them, and never on the absence of an error.

#![warn(clippy::wildcard_enum_match_arm)]

mod answers;
mod assertion;
mod closed;
mod results;

pub(crate) use answers::{Correction, Doubt, RightAnswer};
pub(crate) use assertion::{Assertion, Order, Run, Statement, Unification};
pub(crate) use results::assumed;

use crate::rules::{Engine, Need, Verdict};
use crate::terms::{Judgement, Rule};
use closed::Gaps;
use std::sync::Arc;

/// Evidence that one rule gives a conclusion from some premises. These may be false.
#[derive(Clone)]
pub(crate) struct Inference {
    conclusion: Arc<Judgement>,
    premises: Vec<Arc<Judgement>>,
}

/// Evidence that a judgement has a whole derivation.
#[derive(Clone)]
pub(crate) struct Theorem(Arc<Judgement>);

impl Inference {
    /// `proved` must be the theorems of its very premises, in their order.
    pub(crate) fn discharged(&self, proved: &[&Theorem]) -> Option<Theorem> {
        let is_each_proved = proved.len() == self.premises.len()
            && self.premises.iter().zip(proved).all(|(premise, it)| Arc::ptr_eq(premise, &it.0));
        is_each_proved.then(|| Theorem(self.conclusion.clone()))
    }
}

/// A step, as it is put to the kernel.
pub(crate) struct Proposal<'j> {
    pub(crate) conclusion: &'j Arc<Judgement>,
    pub(crate) named: Option<Rule>,
    pub(crate) premises: Vec<Arc<Judgement>>,
    /// Whether it is a premise of a typing step.
    pub(crate) supports_typing: bool,
}

pub(crate) struct Kernel<'a> {
    pub(crate) engine: Engine<'a>,
    gaps: Gaps,
    theorems: Vec<Theorem>,
}

impl<'a> Kernel<'a> {
    pub(crate) fn new(engine: Engine<'a>) -> Self {
        Kernel { engine, gaps: Gaps::default(), theorems: Vec::new() }
    }

    /// A counterexample may have its type by one of these.
    pub(crate) fn knowing(self, theorems: impl Iterator<Item = Theorem>) -> Self {
        Kernel { theorems: theorems.collect(), ..self }
    }

    /// What the rules say of a step, and the evidence if it follows. The name of its rule may be wrong.
    pub(crate) fn infer(&mut self, step: Proposal) -> (Verdict, Option<Inference>) {
        let premises = Vec::from_iter(step.premises.iter().map(Arc::as_ref));
        let mut verdict = self.engine.judge(step.conclusion, step.named, &premises);
        // As a typing step's side condition, `S <: T` need only be true.
        let is_side_condition =
            step.supports_typing && premises.is_empty() && !self.engine.book.is_strict;
        let is_true_condition = is_side_condition
            && verdict.flaw.is_some()
            && matches!(&**step.conclusion, Judgement::Subtyping(sub, sup) if self.engine.is_subtype(sub, sup));
        if is_true_condition && step.named.is_none() {
            verdict = Verdict::default();
        }
        let is_instance = verdict.flaw.as_ref().is_none_or(|it| matches!(it.need, Need::Rule))
            && !verdict.asks_more
            && verdict.asked.iter().all(|(_, written)| written.is_some());
        let follows = (is_instance || is_true_condition)
            && self.is_closed(step.conclusion)
            && premises.iter().all(|it| self.is_closed(it))
            && !self.engine.is_exhausted();
        let inference = follows
            .then(|| Inference { conclusion: step.conclusion.clone(), premises: step.premises });
        (verdict, inference)
    }

    /// `theorem` as another line has it, if that says the same.
    pub(crate) fn restate(&mut self, theorem: &Theorem, line: &Arc<Judgement>) -> Option<Theorem> {
        let is_same = Arc::ptr_eq(&theorem.0, line)
            || self.is_closed(line) && self.engine.same_judgement(&theorem.0, line);
        (is_same && !self.engine.is_exhausted()).then(|| Theorem(line.clone()))
    }
}
