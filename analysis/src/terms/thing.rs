//! One view of everything in a judgement: a shape with parts. Rules are matched against it.

use super::{
    CasePattern, Context, Entry, MatchCase, Name, Parameter, Rule, Term, TermKind, Type, TypeKind,
    Value, ValueKind, Variants,
};
use std::sync::Arc;
use tfae_syntax::TextRange;

/// Reading a number takes time quadratic in its length.
pub(crate) const MAX_DIGITS: usize = 50_000;

#[derive(Clone)]
pub(crate) enum Thing {
    /// It is not written, or is written `???`.
    Open,
    Name(Name),
    /// A number that has not been read yet. Typing never needs it.
    Digits(Name),
    Term(Term),
    Type(Type),
    Value(Value),
    Context(Context),
    Entry(Entry),
    /// A fixed number of things that belong together, such as a field's name and its type.
    Row(Arc<[Thing]>),
    /// Any number of things of one kind.
    List(Arc<[Thing]>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[rustfmt::skip]
pub(crate) enum Shape {
    // Of expressions.
    Numeral, Truth, Exit, Identifier, Operation(Rule), Lambda, Call, Val, AnnotatedVal, Rec, If,
    TypeDef, Match, Record, Access, TypeAbs, TypeApp,
    // Of types.
    Number, Boolean, Top, Bot, Function, RecordType, Forall,
    // Of values.
    True, False, Closure, Constructor, Variant, RecordValue,
    // Of contexts, and of their entries.
    Empty, Extension, Typed, TypeName, Enum, Bound,
    Row,
}

macro_rules! conversions {
    ($($variant:ident),*) => {
        $(impl From<&$variant> for Thing {
            fn from(it: &$variant) -> Thing {
                Thing::$variant(it.clone())
            }
        })*
    };
}

conversions!(Name, Term, Type, Value, Context);

fn list<'t, T>(all: &'t [T]) -> Thing
where
    Thing: From<&'t T>,
{
    Thing::List(all.iter().map(Thing::from).collect())
}

fn rows<T, const N: usize>(all: &[T], row: impl Fn(&T) -> [Thing; N]) -> Thing {
    Thing::List(all.iter().map(|it| Thing::Row(row(it).into())).collect())
}

fn annotation(written: &Option<Type>) -> Thing {
    written.as_ref().map_or(Thing::Open, Thing::from)
}

fn parameters(all: &[Parameter]) -> Thing {
    rows(all, |it| [(&it.name).into(), annotation(&it.annotation)])
}

impl Thing {
    pub(crate) fn of_variants(variants: &Variants) -> Thing {
        rows(variants, |(name, fields)| [name.into(), list(fields)])
    }

    pub(crate) fn is_open(&self) -> bool {
        matches!(self, Thing::Open) || self.is_unknown()
    }

    /// Whether it is written `???`.
    pub(crate) fn is_unknown(&self) -> bool {
        match self {
            Thing::Term(term) => matches!(term.kind, TermKind::Missing),
            Thing::Type(ty) => matches!(**ty, TypeKind::Unknown),
            Thing::Value(value) => matches!(**value, ValueKind::Unknown),
            Thing::Open
            | Thing::Name(_)
            | Thing::Digits(_)
            | Thing::Context(_)
            | Thing::Entry(_)
            | Thing::Row(_)
            | Thing::List(_) => false,
        }
    }

    /// `None` if it has no parts that a rule can name.
    pub(crate) fn take_apart(&self) -> Option<(Shape, Vec<Thing>)> {
        match self {
            Thing::Term(term) => term_parts(&term.kind),
            Thing::Type(ty) => type_parts(ty),
            Thing::Value(value) => value_parts(value),
            Thing::Entry(entry) => entry_parts(entry),
            Thing::Row(parts) => Some((Shape::Row, parts.to_vec())),
            Thing::Open
            | Thing::Name(_)
            | Thing::Digits(_)
            | Thing::Context(_)
            | Thing::List(_) => None,
        }
    }

    /// Whether it, or a part of it at any depth, passes `test`. Contexts are not entered.
    pub(crate) fn contains(&self, test: &mut impl FnMut(&Thing) -> bool) -> bool {
        let mut pending = vec![self.clone()];
        while let Some(thing) = pending.pop() {
            if test(&thing) {
                return true;
            }
            pending.extend(thing.take_apart().map_or_else(|| thing.items().to_vec(), |it| it.1));
        }
        false
    }

    /// The name that it is. A type variable is one too.
    pub(crate) fn name(&self) -> Option<Name> {
        match self {
            Thing::Name(name) | Thing::Digits(name) => Some(name.clone()),
            Thing::Type(ty) if let TypeKind::Named(name, _) = &**ty => Some(name.clone()),
            Thing::Open
            | Thing::Term(_)
            | Thing::Type(_)
            | Thing::Value(_)
            | Thing::Context(_)
            | Thing::Entry(_)
            | Thing::Row(_)
            | Thing::List(_) => None,
        }
    }

    /// As an expression. This and the next three give an open one if it is something else.
    pub(crate) fn term(&self) -> Term {
        match self {
            Thing::Term(term) => term.clone(),
            Thing::Open
            | Thing::Name(_)
            | Thing::Digits(_)
            | Thing::Type(_)
            | Thing::Value(_)
            | Thing::Context(_)
            | Thing::Entry(_)
            | Thing::Row(_)
            | Thing::List(_) => TermKind::Missing.at(TextRange::default()),
        }
    }

    pub(crate) fn ty(&self) -> Type {
        match self {
            Thing::Type(ty) => ty.clone(),
            Thing::Name(name) => TypeKind::Named(name.clone(), Vec::new()).into(),
            Thing::Open
            | Thing::Digits(_)
            | Thing::Term(_)
            | Thing::Value(_)
            | Thing::Context(_)
            | Thing::Entry(_)
            | Thing::Row(_)
            | Thing::List(_) => TypeKind::Unknown.into(),
        }
    }

    pub(crate) fn value(&self) -> Value {
        match self {
            Thing::Value(value) => value.clone(),
            Thing::Digits(digits)
                if digits.len() < MAX_DIGITS
                    && let Ok(number) = digits.parse() =>
            {
                ValueKind::Number(number).into()
            }
            // No value that can be written is equal to this.
            Thing::Digits(_) => ValueKind::Builtin("a number that is too long".into()).into(),
            Thing::Open
            | Thing::Name(_)
            | Thing::Term(_)
            | Thing::Type(_)
            | Thing::Context(_)
            | Thing::Entry(_)
            | Thing::Row(_)
            | Thing::List(_) => ValueKind::Unknown.into(),
        }
    }

    pub(crate) fn context(&self) -> Context {
        match self {
            Thing::Context(context) => context.clone(),
            Thing::Open
            | Thing::Name(_)
            | Thing::Digits(_)
            | Thing::Term(_)
            | Thing::Type(_)
            | Thing::Value(_)
            | Thing::Entry(_)
            | Thing::Row(_)
            | Thing::List(_) => Context::open(),
        }
    }

    /// The elements of a list or a row.
    pub(crate) fn items(&self) -> &[Thing] {
        match self {
            Thing::List(items) | Thing::Row(items) => items,
            Thing::Open
            | Thing::Name(_)
            | Thing::Digits(_)
            | Thing::Term(_)
            | Thing::Type(_)
            | Thing::Value(_)
            | Thing::Context(_)
            | Thing::Entry(_) => &[],
        }
    }
}

fn term_parts(term: &TermKind) -> Option<(Shape, Vec<Thing>)> {
    use TermKind::{
        Access, Alias, Boolean, Call, Delayed, Effect, Exit, Forall, If, Lambda, Match, Missing,
        Name, Number, Operation, Rec, Record, String, Throw, Try, Tuple, TypeApp, TypeDef, Val,
    };
    Some(match term {
        Number(digits) => (Shape::Numeral, vec![Thing::Digits(digits.clone())]),
        Boolean(truth) => (Shape::Truth, vec![Thing::Value(ValueKind::Boolean(*truth).into())]),
        Exit => (Shape::Exit, vec![]),
        Name(name) => (Shape::Identifier, vec![name.into()]),
        Operation(operator, operands) => {
            (Shape::Operation(operator.rule), operands.iter().map(Thing::from).collect())
        }
        Lambda(all, body) => (Shape::Lambda, vec![parameters(all), body.into()]),
        Call(callee, arguments) => (Shape::Call, vec![callee.into(), list(arguments)]),
        Val { name, annotation: None, value, rest } => {
            (Shape::Val, vec![name.into(), value.into(), rest.into()])
        }
        Val { name, annotation: Some(ty), value, rest } => {
            (Shape::AnnotatedVal, vec![name.into(), ty.into(), value.into(), rest.into()])
        }
        Rec { functions, rest } => {
            let [function] = &functions[..] else { return None };
            let Lambda(all, body) = &function.value.kind else { return None };
            (
                Shape::Rec,
                vec![
                    (&function.name).into(),
                    parameters(all),
                    annotation(&function.result),
                    body.into(),
                    rest.into(),
                ],
            )
        }
        If(condition, then, otherwise) => {
            (Shape::If, vec![condition.into(), then.into(), otherwise.into()])
        }
        TypeDef { types, rest } => {
            let [(name, variants)] = &types[..] else { return None };
            (Shape::TypeDef, vec![name.into(), Thing::of_variants(variants), rest.into()])
        }
        Match(subject, arms) => {
            let row = |arm: &MatchCase| {
                let CasePattern::Variant(name) = &arm.pattern else { return None };
                Some(Thing::Row([name.into(), list(&arm.variables), (&arm.body).into()].into()))
            };
            (
                Shape::Match,
                vec![subject.into(), Thing::List(arms.iter().map(row).collect::<Option<_>>()?)],
            )
        }
        Record(fields) => {
            (Shape::Record, vec![rows(fields, |(name, it)| [name.into(), it.into()])])
        }
        Access(record, name) => (Shape::Access, vec![record.into(), name.into()]),
        Forall(variables, body) => {
            let [only] = &variables[..] else { return None };
            (Shape::TypeAbs, vec![only.into(), body.into()])
        }
        TypeApp(callee, types) => {
            let [only] = &types[..] else { return None };
            (Shape::TypeApp, vec![callee.into(), only.into()])
        }
        // Flang's own forms have no rules that run.
        Missing
        | String(_)
        | Tuple(_)
        | Delayed(_)
        | Try(..)
        | Throw(_)
        | Alias { .. }
        | Effect { .. } => return None,
    })
}

fn type_parts(ty: &TypeKind) -> Option<(Shape, Vec<Thing>)> {
    use TypeKind::{
        Boolean, Bot, Elided, Forall, Function, Named, Number, Record, Top, Tuple, Unknown,
    };
    Some(match ty {
        Number => (Shape::Number, vec![]),
        Boolean => (Shape::Boolean, vec![]),
        Top => (Shape::Top, vec![]),
        Bot => (Shape::Bot, vec![]),
        Function(all, result) => (Shape::Function, vec![list(all), result.into()]),
        Record(fields) => {
            (Shape::RecordType, vec![rows(fields, |(name, it)| [name.into(), it.into()])])
        }
        Forall(variables, body) => {
            let [only] = &variables[..] else { return None };
            (Shape::Forall, vec![only.into(), body.into()])
        }
        Unknown | Elided | Named(..) | Tuple(_) => return None,
    })
}

fn value_parts(value: &ValueKind) -> Option<(Shape, Vec<Thing>)> {
    use ValueKind::{
        Boolean, Builtin, Closure, Constructor, Number, Record, String, Tuple, Unknown, Variant,
    };
    Some(match value {
        Boolean(true) => (Shape::True, vec![]),
        Boolean(false) => (Shape::False, vec![]),
        Closure(term, env) => (Shape::Closure, vec![term.into(), env.into()]),
        Constructor(name) => (Shape::Constructor, vec![name.into()]),
        Variant(name, fields) => (Shape::Variant, vec![name.into(), list(fields)]),
        Record(fields) => {
            (Shape::RecordValue, vec![rows(fields, |(name, it)| [name.into(), it.into()])])
        }
        Unknown | Number(_) | String(_) | Tuple(_) | Builtin(_) => return None,
    })
}

fn entry_parts(entry: &Entry) -> Option<(Shape, Vec<Thing>)> {
    Some(match entry {
        Entry::Typed(name, ty) => (Shape::Typed, vec![name.into(), ty.into()]),
        Entry::TypeName(name) => (Shape::TypeName, vec![name.into()]),
        Entry::Enum(name, variants) => {
            (Shape::Enum, vec![name.into(), Thing::of_variants(variants)])
        }
        Entry::Value(name, value) => (Shape::Bound, vec![name.into(), value.into()]),
        Entry::Alias(..) | Entry::Elided | Entry::Named(_) => return None,
    })
}
