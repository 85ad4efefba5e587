//! Arithmetic, strings and Flang's predefined functions.

use super::bytecode::{Arithmetic, Constant};
use super::failure::Failure;
use super::heap::{Blob, Value};
use super::machine::Machine;
use crate::model::predefined::Builtin;
use num_bigint::BigInt;
use num_traits::{ToPrimitive, Zero};
use std::borrow::Cow;
use std::cmp::Ordering;
use tfae_syntax::Convention;

/// The most bytes that one number or string may take.
pub(super) const LARGEST_BLOB: usize = 16 << 20;

fn words(number: &BigInt) -> u64 {
    number.bits() / 64 + 1
}

/// About the work of multiplying numbers of these many words.
fn product_cost(a: u64, b: u64) -> u64 {
    a.max(b) * a.min(b).isqrt() * 4
}

/// By halves, since num-bigint takes quadratic time over a long literal.
fn parse_digits(digits: &str) -> BigInt {
    if digits.len() <= 2_000 {
        return digits.parse().unwrap_or_default();
    }
    let (high, low) = digits.split_at(digits.len() / 2);
    ((parse_digits(high) * BigInt::from(5).pow(low.len() as u32)) << low.len()) + parse_digits(low)
}

impl Machine<'_, '_> {
    pub(super) fn constant(&mut self, constant: &Constant) -> Result<Value, Failure> {
        match *constant {
            Constant::String(text) => self.store(Blob::String(text.into())),
            Constant::MachineInteger(number) => self.store_integer(number.into()),
            Constant::Integer(literal) => {
                let size = literal.len() as u64 / 19 + 1;
                self.spend(product_cost(size, size))?;
                self.store_integer(
                    literal
                        .strip_prefix('-')
                        .map_or_else(|| parse_digits(literal), |it| -parse_digits(it)),
                )
            }
        }
    }

    pub(super) fn integer(&self, value: Value) -> Cow<'_, BigInt> {
        match value.as_small() {
            Some(small) => Cow::Owned(small.into()),
            None => match self.heap.blob(value) {
                Blob::Integer(big) => Cow::Borrowed(big),
                Blob::String(_) => unreachable!("the program is well typed"),
            },
        }
    }

    fn store_integer(&mut self, number: BigInt) -> Result<Value, Failure> {
        match number.to_i64().and_then(Value::small) {
            Some(small) => Ok(small),
            None if self.bytecode.program.dialect().follows(Convention::BoundedIntegers) => {
                Err(Failure::Overflow)
            }
            None if number.bits() > LARGEST_BLOB as u64 * 8 => Err(Failure::TooLarge("number")),
            None => self.store(Blob::Integer(number)),
        }
    }

    #[inline(always)]
    pub(super) fn arithmetic(
        &mut self,
        operation: Arithmetic,
        left: Value,
        right: Value,
    ) -> Result<Value, Failure> {
        if let (Some(a), Some(b)) = (left.as_small(), right.as_small()) {
            let result = match operation {
                Arithmetic::Add => Some(a + b),
                Arithmetic::Subtract => Some(a - b),
                Arithmetic::Multiply => a.checked_mul(b),
                Arithmetic::Divide => a.checked_div(b),
                Arithmetic::Remainder => a.checked_rem(b),
            };
            if let Some(value) = result.and_then(Value::small) {
                return Ok(value);
            }
        }
        self.big_arithmetic(operation, left, right)
    }

    #[cold]
    fn big_arithmetic(
        &mut self,
        operation: Arithmetic,
        left: Value,
        right: Value,
    ) -> Result<Value, Failure> {
        let (a, b) = (self.integer(left), self.integer(right));
        let cost = match operation {
            Arithmetic::Add | Arithmetic::Subtract => words(&a).max(words(&b)),
            Arithmetic::Multiply if a.bits() + b.bits() > LARGEST_BLOB as u64 * 8 + 1 => {
                return Err(Failure::TooLarge("number"));
            }
            Arithmetic::Divide | Arithmetic::Remainder if b.is_zero() => {
                return Err(Failure::DivisionByZero);
            }
            _ => product_cost(words(&a), words(&b)),
        };
        self.spend(cost)?;
        let (a, b) = (&*self.integer(left), &*self.integer(right));
        let result = match operation {
            Arithmetic::Add => a + b,
            Arithmetic::Subtract => a - b,
            Arithmetic::Multiply => a * b,
            Arithmetic::Divide => a / b,
            Arithmetic::Remainder => a % b,
        };
        self.store_integer(result)
    }

    #[inline(always)]
    pub(super) fn compare(&mut self, left: Value, right: Value) -> Ordering {
        match (left.as_small(), right.as_small()) {
            (Some(a), Some(b)) => a.cmp(&b),
            _ => self.big_compare(left, right),
        }
    }

    #[cold]
    fn big_compare(&mut self, left: Value, right: Value) -> Ordering {
        self.owe(words(&self.integer(left)));
        self.integer(left).cmp(&self.integer(right))
    }

    pub(super) fn concatenate(&mut self, left: Value, right: Value) -> Result<Value, Failure> {
        let length = self.heap.string(left).len() + self.heap.string(right).len();
        if length > LARGEST_BLOB {
            return Err(Failure::TooLarge("string"));
        }
        self.spend(length as u64 / 8)?;
        self.store(Blob::String([self.heap.string(left), self.heap.string(right)].concat()))
    }

    pub(super) fn builtin(&mut self, builtin: Builtin, argument: Value) -> Result<Value, Failure> {
        let index_into = |index: Value, length: usize, of| {
            let index = index.as_small().unwrap_or(-1);
            usize::try_from(index).ok().filter(|&it| it < length).ok_or(Failure::Index {
                index,
                length,
                of,
            })
        };
        Ok(match builtin {
            Builtin::Argc => Value::from_index(self.console.arguments.len()),
            Builtin::Arg => {
                let arguments = self.console.arguments;
                self.store(Blob::String(
                    arguments[index_into(argument, arguments.len(), "argument")?].clone(),
                ))?
            }
            Builtin::Fail => return Err(Failure::Failed(argument)),
            Builtin::Ignore => Value::UNIT,
            Builtin::Neg => self.arithmetic(Arithmetic::Subtract, Value::from_i32(0), argument)?,
            Builtin::Not => Value::boolean(argument == Value::boolean(false)),
            Builtin::Print => {
                self.spend(self.heap.string(argument).len() as u64 / 8)?;
                let written = self.console.output.write_all(self.heap.string(argument).as_bytes());
                written.map_err(Failure::Output)?;
                Value::UNIT
            }
            Builtin::Size => Value::from_index(self.heap.string(argument).len()),
            Builtin::Sub => {
                let bytes = self.heap.string(self.heap.field(argument, 0)).as_bytes();
                Value::from_i32(
                    bytes[index_into(self.heap.field(argument, 1), bytes.len(), "byte")?].into(),
                )
            }
        })
    }
}
