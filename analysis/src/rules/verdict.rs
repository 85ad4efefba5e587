//! What marking says about one step.

use crate::terms::Part;
use crate::terms::{Context, Judgement, Rule, Type, Value};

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

impl Flaw {
    pub(crate) fn new(premise: Option<usize>, part: Part, need: Need) -> Flaw {
        Flaw { premise, part, need }
    }
}

impl Verdict {
    /// For a step that is an instance of no rule.
    pub(super) fn refusal(part: Part, reason: impl Into<String>) -> Verdict {
        Verdict {
            flaw: Some(Flaw::new(None, part, Need::Reason(reason.into()))),
            ..Verdict::default()
        }
    }
}
