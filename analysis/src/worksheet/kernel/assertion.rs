//! What a short answer says.

use crate::rules::unify::Solution;
use crate::terms::{Context, Term, Type, Value};

#[derive(Clone)]
pub(crate) struct Assertion {
    pub(crate) statement: Statement,
    /// Whether it is about the course's rules, and not those that the file has changed.
    pub(crate) is_by_old_rules: bool,
}

#[derive(Clone)]
pub(crate) enum Statement {
    /// Without a type, it says `no type`.
    Typing(Context, Term, Option<Type>),
    Run(Context, Term, Run),
    Order([Type; 2], Order),
    /// Without a result, it says `X`: that there is none.
    Bound {
        is_join: bool,
        of: [Type; 2],
        result: Option<Type>,
    },
    Unification(Unification),
    /// The program has a type, and its run is stuck.
    Counterexample(Term),
}

#[derive(Clone)]
pub(crate) enum Run {
    Value(Value),
    Closure,
    Error,
    Endless,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Order {
    /// `<:`
    Subtype,
    /// `:>`
    Supertype,
    /// `X`
    Unrelated,
    /// `???`
    Open,
}

/// `unify(S, T, ψ) = ψ′`
#[derive(Clone)]
pub(crate) struct Unification {
    pub(crate) types: [Type; 2],
    pub(crate) before: Solution,
    /// `None` is `X`: they cannot be unified.
    pub(crate) after: Option<Solution>,
}
