//! Values as the rules have them, and how any evaluator's values print.

use super::{Context, Name, Shared, Term, TermKind};
use crate::base::text::{Bounded, RESULT};
use num_bigint::{BigInt, BigUint, Sign};
use std::borrow::Cow;
use tfae_syntax::{Convention, Dialect};

pub(crate) type Value = Shared<ValueKind>;

pub(crate) enum ValueKind {
    /// A worksheet has left it open.
    Unknown,
    Number(BigInt),
    Boolean(bool),
    String(String),
    Tuple(Vec<Value>),
    Record(Vec<(Name, Value)>),
    /// A function or a type abstraction, with the environment that it was made in.
    Closure(Term, Context),
    Constructor(Name),
    Variant(Name, Vec<Value>),
    /// One of Flang's predefined functions.
    Builtin(Name),
}

/// The outermost layer of a value whose parts are `V`s.
pub(crate) enum ValueShape<'a, V> {
    Number(Cow<'a, BigInt>),
    String(&'a str),
    /// Shown as it stands.
    Text(Cow<'a, str>),
    Function,
    TypeAbstraction,
    Constructor(&'a str),
    Tuple(Vec<V>),
    Record(Vec<(&'a str, V)>),
    Variant(&'a str, Vec<V>),
}

impl ValueKind {
    pub(crate) fn shape(&self, dialect: Dialect) -> ValueShape<'_, &Value> {
        match self {
            ValueKind::Unknown => ValueShape::Text("???".into()),
            ValueKind::Number(number) => ValueShape::Number(Cow::Borrowed(number)),
            ValueKind::Boolean(truth) => {
                ValueShape::Text(dialect.spelling().truths[usize::from(*truth)].into())
            }
            ValueKind::String(text) => ValueShape::String(text),
            ValueKind::Tuple(parts) => ValueShape::Tuple(parts.iter().collect()),
            ValueKind::Record(fields) => {
                ValueShape::Record(fields.iter().map(|(name, it)| (name.as_str(), it)).collect())
            }
            ValueKind::Closure(term, _) if matches!(term.kind, TermKind::Forall(..)) => {
                ValueShape::TypeAbstraction
            }
            ValueKind::Closure(..) | ValueKind::Builtin(_) => ValueShape::Function,
            ValueKind::Constructor(name) => ValueShape::Constructor(name),
            ValueKind::Variant(name, fields) => ValueShape::Variant(name, fields.iter().collect()),
        }
    }
}

impl Value {
    /// As a result prints, cut after `limit` characters.
    pub(crate) fn printed(&self, dialect: Dialect, limit: usize) -> String {
        write_value(self, dialect, limit, |value| value.shape(dialect))
    }
}

/// How tightly a place in a Flang value holds what is in it.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum ValuePlace {
    Free,
    Element,
    Argument,
}

enum Task<'a, V> {
    Text(&'a str),
    Value(V, ValuePlace),
}

/// `value` as text, cut after `limit` characters. It does not recurse, as values can be deep.
pub(crate) fn write_value<'a, V: Copy>(
    value: V,
    dialect: Dialect,
    limit: usize,
    mut shape_of: impl FnMut(V) -> ValueShape<'a, V>,
) -> String {
    let juxtaposes = dialect.follows(Convention::ConstantConstructors);
    let mut out = Bounded::new(limit);
    let mut tasks = vec![Task::Value(value, ValuePlace::Free)];
    while let Some(task) = tasks.pop().filter(|_| !out.is_full()) {
        match task {
            Task::Text(text) => out.push(text),
            Task::Value(value, precedence) => {
                let rest = start(shape_of(value), precedence, juxtaposes, limit, &mut out);
                tasks.extend(rest.into_iter().rev());
            }
        }
    }
    out.finish()
}

/// Writes how a value starts, and returns the rest.
fn start<'a, V: Copy>(
    shape: ValueShape<'a, V>,
    precedence: ValuePlace,
    juxtaposes: bool,
    limit: usize,
    out: &mut Bounded,
) -> Vec<Task<'a, V>> {
    use {
        Task::{Text, Value},
        ValuePlace::{Argument, Element, Free},
    };
    let unnamed = |parts: Vec<V>| parts.into_iter().map(|part| ("", part)).collect();
    let bracketed = |is_needed: bool, parts: [Task<'a, V>; 3]| {
        let [open, close] = ["(", ")"].map(|bracket| is_needed.then_some(Text(bracket)));
        open.into_iter().chain(parts).chain(close).collect()
    };
    match shape {
        ValueShape::Number(number) => {
            let is_bracketed = number.sign() == Sign::Minus && precedence == Argument;
            out.push_if(is_bracketed, "(");
            write_number(&number, limit, out);
            out.push_if(is_bracketed, ")");
        }
        ValueShape::String(text) => write_string(text, out),
        ValueShape::Text(text) => out.push(&text),
        ValueShape::TypeAbstraction if !juxtaposes => out.push("<type-abs>"),
        ValueShape::Constructor(name) if !juxtaposes => out.push_all(["<constructor: ", name, ">"]),
        ValueShape::Function | ValueShape::TypeAbstraction | ValueShape::Constructor(_) => {
            out.push("<function>")
        }
        ValueShape::Tuple(parts) => return list("(", unnamed(parts), ")"),
        ValueShape::Record(fields) => return list("{", fields, "}"),
        ValueShape::Variant(name, fields) => match fields[..] {
            _ if !juxtaposes => {
                out.push(name);
                return list("(", unnamed(fields), ")");
            }
            [head, tail] => {
                let parts = [Value(head, Element), Text(" :: "), Value(tail, Free)];
                return bracketed(precedence >= Element, parts);
            }
            [only] => {
                let parts = [Text(name), Text(" "), Value(only, Argument)];
                return bracketed(precedence == Argument, parts);
            }
            _ => out.push(name),
        },
    }
    Vec::new()
}

fn list<'a, V>(open: &'a str, parts: Vec<(&'a str, V)>, close: &'a str) -> Vec<Task<'a, V>> {
    let mut tasks = vec![Task::Text(open)];
    for (index, (name, part)) in parts.into_iter().enumerate() {
        tasks.extend((index > 0).then_some(Task::Text(", ")));
        if !name.is_empty() {
            tasks.extend([Task::Text(name), Task::Text("=")]);
        }
        tasks.push(Task::Value(part, ValuePlace::Free));
    }
    tasks.push(Task::Text(close));
    tasks
}

fn write_string(text: &str, out: &mut Bounded) {
    out.push("\"");
    let mut buffer = [0; 4];
    for character in text.chars().take(out.room() + 1) {
        out.push(match character {
            '\n' => "\\n",
            '\r' => "\\r",
            '\t' => "\\t",
            '"' => "\\\"",
            '\\' => "\\\\",
            _ => character.encode_utf8(&mut buffer),
        });
    }
    out.push("\"");
}

/// Writes only as many digits as can be seen.
fn write_number(number: &BigInt, limit: usize, out: &mut Bounded) {
    const CHEAP_DIGITS: usize = 20_000;
    let digits = (number.bits().saturating_sub(1) as f64 * std::f64::consts::LOG10_2) as usize;
    if digits > CHEAP_DIGITS && limit < RESULT {
        return out.push(&format!("<about {digits} digits>…"));
    }
    let hidden = digits.saturating_sub(out.room() + 2);
    let leading = (number.magnitude() >> hidden) / BigUint::from(5u8).pow(hidden as u32);
    out.push(&BigInt::from_biguint(number.sign(), leading).to_string());
}
