//! Is this one step right? The kernel says so from its conclusion and its premises' conclusions.
//!
//! It states the declarative rules, one small function each, and shares no logic with the checker
//! or the evaluators. What is left open, as `???`, agrees with anything.

mod conditions;
mod equality;
mod evaluation;
mod step;
mod subtyping;
mod types;
mod typing;

use crate::judgement::{Context, Definitions, Judgement, Rule, Type, Value};
use rustc_hash::FxHashMap;
use step::Step;
use tfae_syntax::Dialect;

/// How many ways of matching equal-looking premises to a rule's are tried.
const ARRANGEMENTS: usize = 120;

pub(crate) struct Kernel<'a> {
    dialect: Dialect,
    definitions: &'a Definitions,
    /// Pairs of contexts that are equal, or are being compared. An environment may hold itself.
    equal: FxHashMap<(usize, usize), [Context; 2]>,
    /// How much more comparing may be done. Without any, all things seem equal.
    fuel: usize,
}

/// What the kernel makes of one step.
#[derive(Default)]
pub(crate) struct Verdict {
    pub(crate) rule: Option<Rule>,
    pub(crate) flaw: Option<Flaw>,
    /// The premises that the rule asks for, with open results, and which written one each is.
    pub(crate) asked: Vec<(Judgement, Option<usize>)>,
    /// Whether it asks for more, which depend on a result that is still open.
    pub(crate) asks_more: bool,
}

pub(crate) struct Flaw {
    /// The premise at fault, or else the conclusion is.
    pub(crate) premise: Option<usize>,
    pub(crate) part: Part,
    pub(crate) need: Need,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Part {
    Context,
    Subject,
    Result,
    Rule,
    Whole,
}

/// What the rule asks for at the place of a flaw.
pub(crate) enum Need {
    Context(Context),
    Type(Type),
    Subtype(Type),
    Value(Value),
    /// A kind of type or value, such as "a function type".
    Shape(String),
    Premise(Judgement),
    NoSuchPremise,
    Rule,
    /// The rule does not apply, for this reason.
    Reason(String),
}

impl<'a> Kernel<'a> {
    pub(crate) fn new(dialect: Dialect, definitions: &'a Definitions, fuel: usize) -> Self {
        Kernel { dialect, definitions, equal: FxHashMap::default(), fuel }
    }

    /// If so, its verdicts since mean nothing.
    pub(crate) fn is_exhausted(&self) -> bool {
        self.fuel == 0
    }

    fn spend(&mut self) -> bool {
        self.fuel = self.fuel.saturating_sub(1);
        self.fuel > 0
    }

    /// `named` is the rule that the step says it uses. The premises may be in any order.
    pub(crate) fn judge(
        &mut self,
        conclusion: &Judgement,
        named: Option<Rule>,
        premises: &[&Judgement],
    ) -> Verdict {
        let (mut choices, mut first) = (Vec::new(), None);
        for _ in 0..ARRANGEMENTS {
            let mut step = Step::new(self, named, premises, choices);
            let outcome = match conclusion {
                Judgement::Typing(context, term, ty) => step.typing(context, term, ty),
                Judgement::Evaluation(env, term, outcome) => step.evaluation(env, term, outcome),
                Judgement::Subtyping(sub, sup) => step.subtyping(sub, sup),
                Judgement::Condition(condition) => step.condition(condition),
                Judgement::Open => return Verdict::default(),
            };
            let (verdict, next) = step.finish(conclusion, outcome);
            match (verdict.flaw.is_none(), next) {
                (true, _) => return verdict,
                (false, Some(next)) if !self.is_exhausted() => {
                    (choices, first) = (next, first.or(Some(verdict)))
                }
                _ => return first.unwrap_or(verdict),
            }
        }
        first.unwrap_or_default()
    }
}
