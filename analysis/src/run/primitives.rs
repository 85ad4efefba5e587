//! Arithmetic, strings and Flang's predefined functions.

use super::bytecode::{Arithmetic, Constant};
use super::failure::Failure;
use super::heap::{Blob, Word};
use super::machine::Machine;
use super::numbers::{self, LARGEST_BLOB, words};
use crate::base::text::HOVER;
use crate::program::model::predefined::PreludeFunction;
use num_bigint::BigInt;
use num_traits::ToPrimitive;
use std::borrow::Cow;
use std::cmp::Ordering;

impl Machine<'_, '_> {
    pub(super) fn constant(&mut self, constant: &Constant) -> Result<Word, Failure> {
        match *constant {
            Constant::String(text) => self.store(Blob::String(text.into())),
            Constant::MachineInteger(number) => self.store_integer(number.into()),
            Constant::Integer(literal) => {
                self.spend(numbers::cost_of_parsing(literal))?;
                self.store_integer(numbers::parse(literal))
            }
        }
    }

    pub(super) fn integer(&self, value: Word) -> Cow<'_, BigInt> {
        match value.as_small() {
            Some(small) => Cow::Owned(small.into()),
            None => match self.heap.blob(value) {
                Blob::Integer(big) => Cow::Borrowed(big),
                Blob::String(_) => unreachable!("the program is well typed"),
            },
        }
    }

    fn store_integer(&mut self, number: BigInt) -> Result<Word, Failure> {
        numbers::require_in_range(&number, self.bytecode.program.dialect())?;
        match number.to_i64().and_then(Word::small) {
            Some(small) => Ok(small),
            None => self.store(Blob::Integer(number)),
        }
    }

    #[inline(always)]
    pub(super) fn arithmetic(
        &mut self,
        operation: Arithmetic,
        left: Word,
        right: Word,
    ) -> Result<Word, Failure> {
        if let (Some(a), Some(b)) = (left.as_small(), right.as_small()) {
            let result = match operation {
                Arithmetic::Add => Some(a + b),
                Arithmetic::Subtract => Some(a - b),
                Arithmetic::Multiply => a.checked_mul(b),
                Arithmetic::Divide => a.checked_div(b),
                Arithmetic::Remainder => a.checked_rem(b),
            };
            if let Some(value) = result.and_then(Word::small) {
                return Ok(value);
            }
        }
        self.big_arithmetic(operation, left, right)
    }

    #[cold]
    fn big_arithmetic(
        &mut self,
        operation: Arithmetic,
        left: Word,
        right: Word,
    ) -> Result<Word, Failure> {
        self.spend(operation.cost(&self.integer(left), &self.integer(right), &self.budget)?)?;
        let result = operation.apply(&self.integer(left), &self.integer(right));
        self.store_integer(result)
    }

    #[inline(always)]
    pub(super) fn compare(&mut self, left: Word, right: Word) -> Ordering {
        match (left.as_small(), right.as_small()) {
            (Some(a), Some(b)) => a.cmp(&b),
            _ => self.big_compare(left, right),
        }
    }

    #[cold]
    fn big_compare(&mut self, left: Word, right: Word) -> Ordering {
        self.defer_cost(words(&self.integer(left)));
        self.integer(left).cmp(&self.integer(right))
    }

    pub(super) fn concatenate(&mut self, left: Word, right: Word) -> Result<Word, Failure> {
        let length = self.heap.string(left).len() + self.heap.string(right).len();
        if length > LARGEST_BLOB {
            return Err(Failure::TooLarge("string"));
        }
        self.spend(length as u64 / 8)?;
        self.store(Blob::String([self.heap.string(left), self.heap.string(right)].concat()))
    }

    pub(super) fn builtin(
        &mut self,
        builtin: PreludeFunction,
        argument: Word,
    ) -> Result<Word, Failure> {
        let index_into = |index: Word, length: usize, of| {
            let index = index.as_small().unwrap_or(-1);
            usize::try_from(index).ok().filter(|&it| it < length).ok_or(Failure::Index {
                index,
                length,
                of,
            })
        };
        Ok(match builtin {
            PreludeFunction::Argc => Word::from_index(self.console.arguments.len()),
            PreludeFunction::Arg => {
                let arguments = self.console.arguments;
                self.store(Blob::String(
                    arguments[index_into(argument, arguments.len(), "argument")?].clone(),
                ))?
            }
            PreludeFunction::Fail => return Err(Failure::Failed(self.show(argument, HOVER))),
            PreludeFunction::Ignore => Word::UNIT,
            PreludeFunction::Neg => {
                self.arithmetic(Arithmetic::Subtract, Word::from_i32(0), argument)?
            }
            PreludeFunction::Not => Word::boolean(argument == Word::boolean(false)),
            PreludeFunction::Print => {
                self.spend(self.heap.string(argument).len() as u64 / 8)?;
                let written = self.console.output.write_all(self.heap.string(argument).as_bytes());
                written.map_err(Failure::Output)?;
                Word::UNIT
            }
            PreludeFunction::Size => Word::from_index(self.heap.string(argument).len()),
            PreludeFunction::Sub => {
                let bytes = self.heap.string(self.heap.field(argument, 0)).as_bytes();
                Word::from_i32(
                    bytes[index_into(self.heap.field(argument, 1), bytes.len(), "byte")?].into(),
                )
            }
        })
    }
}
