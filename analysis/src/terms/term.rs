//! Expressions as the rules see them: without brackets, and with each definition around its rest.

use super::{Name, Operator, Shared, Type, Variants};
use smallvec::{SmallVec, smallvec};
use tfae_syntax::TextRange;

pub(crate) type Term = Shared<TermNode>;

pub(crate) struct TermNode {
    pub(crate) kind: TermKind,
    /// Where it is written.
    pub(crate) range: TextRange,
}

pub(crate) enum TermKind {
    /// Text that could not be read.
    Missing,
    /// In decimal, perhaps signed, without leading zeros.
    Number(Name),
    Boolean(bool),
    String(Name),
    Exit,
    Name(Name),
    Tuple(Vec<Term>),
    Record(Vec<(Name, Term)>),
    Access(Term, Name),
    Call(Term, Vec<Term>),
    TypeApp(Term, Vec<Type>),
    Operation(&'static Operator, Vec<Term>),
    Lambda(Vec<Parameter>, Term),
    Forall(Vec<Name>, Term),
    /// The body of a Flang function with an empty header, which runs at each use.
    Delayed(Term),
    If(Term, Term, Term),
    Match(Term, Vec<MatchCase>),
    Try(Term, MatchCase),
    Throw(Term),
    Val {
        name: Name,
        annotation: Option<Type>,
        value: Term,
        rest: Term,
    },
    Rec {
        functions: Shared<Vec<Function>>,
        rest: Term,
    },
    TypeDef {
        types: Vec<(Name, Variants)>,
        rest: Term,
    },
    Alias {
        rest: Term,
    },
    Effect {
        effect: Term,
        rest: Term,
    },
}

#[derive(Clone)]
pub(crate) struct Parameter {
    pub(crate) name: Name,
    pub(crate) annotation: Option<Type>,
}

pub(crate) struct Function {
    pub(crate) name: Name,
    /// Its body, inside a `Lambda` or `Forall` for each part of its header.
    pub(crate) value: Term,
    pub(crate) result: Option<Type>,
    pub(crate) body: Term,
}

pub(crate) struct MatchCase {
    pub(crate) pattern: CasePattern,
    pub(crate) variables: Vec<Name>,
    pub(crate) body: Term,
}

#[derive(PartialEq)]
pub(crate) enum CasePattern {
    Variant(Name),
    Tuple,
    Any,
}

impl TermKind {
    /// The direct subexpressions, in the order of the text.
    pub(crate) fn children(&self) -> SmallVec<[&Term; 3]> {
        use TermKind::{
            Access, Alias, Boolean, Call, Delayed, Effect, Exit, Forall, If, Lambda, Match,
            Missing, Name, Number, Operation, Rec, Record, String, Throw, Try, Tuple, TypeApp,
            TypeDef, Val,
        };
        match self {
            Missing | Number(_) | Boolean(_) | String(_) | Exit | Name(_) => smallvec![],
            Tuple(parts) | Operation(_, parts) => parts.iter().collect(),
            Record(fields) => fields.iter().map(|field| &field.1).collect(),
            Access(only, _) | TypeApp(only, _) | Lambda(_, only) | Forall(_, only) => {
                smallvec![only]
            }
            Delayed(only) | Throw(only) => smallvec![only],
            Call(callee, arguments) => [callee].into_iter().chain(arguments).collect(),
            If(condition, then, otherwise) => smallvec![condition, then, otherwise],
            Match(subject, arms) => {
                [subject].into_iter().chain(arms.iter().map(|arm| &arm.body)).collect()
            }
            Try(body, handler) => smallvec![body, &handler.body],
            Val { value: first, rest, .. } | Effect { effect: first, rest } => {
                smallvec![first, rest]
            }
            Rec { functions, rest } => functions.iter().map(|it| &it.body).chain([rest]).collect(),
            TypeDef { rest, .. } | Alias { rest } => smallvec![rest],
        }
    }

    pub(crate) fn at(self, range: TextRange) -> Term {
        TermNode { kind: self, range }.into()
    }
}

/// The expression that a worksheet's name stands for, by the place where it is used.
pub(crate) type NamedTerms = rustc_hash::FxHashMap<TextRange, Term>;
