//! Values as text, without recursion.

use super::bytecode::{Shape, ShapeId};
use super::heap::Value;
use super::machine::Machine;
use crate::text::{Bounded, RESULT};
use num_bigint::BigInt;
use tfae_syntax::Convention;

/// How tightly a place in a Flang value holds what is in it.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Precedence {
    Free,
    Element,
    Argument,
}

enum Task<'a> {
    Text(&'a str),
    Value(Value, Precedence),
}

impl<'a> Machine<'a, '_> {
    /// `value`, cut after `limit` characters.
    pub(super) fn show(&self, value: Value, limit: usize) -> String {
        let mut out = Bounded::new(limit);
        let mut tasks = vec![Task::Value(value, Precedence::Free)];
        while let Some(task) = tasks.pop().filter(|_| !out.is_full()) {
            match task {
                Task::Text(text) => out.push(text),
                Task::Value(value, precedence) => {
                    let first = tasks.len();
                    self.spell(value, precedence, limit, &mut out, &mut tasks);
                    tasks[first..].reverse();
                }
            }
        }
        out.finish()
    }

    /// Writes how `value` starts, and adds the rest to `tasks`, in order.
    fn spell(
        &self,
        value: Value,
        precedence: Precedence,
        limit: usize,
        out: &mut Bounded,
        tasks: &mut Vec<Task<'a>>,
    ) {
        let program = self.bytecode.program;
        let juxtaposes = program.dialect().follows(Convention::ConstantConstructors);
        if let Some(small) = value.as_small() {
            return out.push(&if small < 0 && precedence == Precedence::Argument {
                format!("({small})")
            } else {
                small.to_string()
            });
        }
        let (shape, fields) = (self.heap.shape(value), self.heap.fields(value));
        // Each field takes a character at least, so the others cannot be seen.
        let visible = &fields[..fields.len().min(out.room() + 1)];
        let mut list = |open, names: &[&'a str], close| {
            tasks.push(Task::Text(open));
            for (index, &field) in visible.iter().enumerate() {
                tasks.extend((index > 0).then_some(Task::Text(", ")));
                tasks.extend(
                    names
                        .get(index)
                        .into_iter()
                        .flat_map(|&name| [Task::Text(name), Task::Text("=")]),
                );
                tasks.push(Task::Value(field, Precedence::Free));
            }
            tasks.push(Task::Text(close));
        };
        match self.shape_of(value) {
            Shape::Blob if shape == ShapeId::STRING => quote(self.heap.string(value), out),
            Shape::Blob => big_integer(&self.integer(value), limit, out),
            Shape::Closure(code) if code.abstracts_type => out.push("<type-abs>"),
            Shape::Constructor { def, .. } if !juxtaposes => {
                out.push(&format!("<constructor: {}>", program.def(*def).name))
            }
            Shape::Closure(_) | Shape::Constructor { .. } | Shape::Builtin(_) => {
                out.push("<function>")
            }
            Shape::Tuple => list("(", &[], ")"),
            Shape::Record { names, .. } => list("{", names, "}"),
            Shape::Data(def) if !juxtaposes && shape > ShapeId::TRUE => {
                out.push(&program.def(*def).name);
                list("(", &[], ")");
            }
            Shape::Data(def) => {
                let (parts, needs_parentheses) = match *fields {
                    [head, tail] => (
                        [
                            Task::Value(head, Precedence::Element),
                            Task::Text(" :: "),
                            Task::Value(tail, Precedence::Free),
                        ],
                        precedence >= Precedence::Element,
                    ),
                    [argument] => (
                        [
                            Task::Text(&program.def(*def).name),
                            Task::Text(" "),
                            Task::Value(argument, Precedence::Argument),
                        ],
                        precedence == Precedence::Argument,
                    ),
                    _ => return out.push(&program.def(*def).name),
                };
                out.push_if(needs_parentheses, "(");
                tasks.extend(parts);
                tasks.extend(needs_parentheses.then_some(Task::Text(")")));
            }
        }
    }
}

fn quote(text: &str, out: &mut Bounded) {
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
fn big_integer(number: &BigInt, limit: usize, out: &mut Bounded) {
    const CHEAP_DIGITS: usize = 20_000;
    let digits = ((number.bits() - 1) as f64 * std::f64::consts::LOG10_2) as usize;
    if digits > CHEAP_DIGITS && limit < RESULT {
        return out.push(&format!("<about {digits} digits>…"));
    }
    let hidden = digits.saturating_sub(out.room() + 2);
    let leading =
        (number.magnitude() >> hidden) / num_bigint::BigUint::from(5u8).pow(hidden as u32);
    out.push(&BigInt::from_biguint(number.sign(), leading).to_string());
}
