//! Sequence-time errors, and their wording.

use super::Stop;
use super::heap::Value;
use super::machine::Machine;
use super::primitives::LARGEST_BLOB;
use crate::report::{Code, Diagnostic};
use crate::text::{HOVER, counted};

pub(super) enum Failure {
    DivisionByZero,
    Exit,
    Failed(Value),
    Uncaught(Value),
    Overflow,
    Index { index: i64, length: usize, of: &'static str },
    TooLarge(&'static str),
    TooDeep,
    OutOfMemory,
    OutOfSteps,
    Cancelled,
    Output(std::io::Error),
}

impl Machine<'_, '_> {
    pub(super) fn explain(&self, failure: Failure) -> Stop {
        let memory = self.budget.memory >> 20;
        let (code, headline) = match failure {
            Failure::Cancelled => return Stop::Cancelled,
            Failure::Output(error) => return Stop::OutputFailed(error),
            Failure::DivisionByZero => (Code::DivisionByZero, "division by zero".into()),
            Failure::Exit => (Code::Aborted, "the program reached `exit`".into()),
            Failure::Failed(message) => {
                (Code::Aborted, format!("the program failed with {}", self.show(message, HOVER)))
            }
            Failure::Uncaught(message) => (
                Code::Aborted,
                format!("nothing catches the exception {}", self.show(message, HOVER)),
            ),
            Failure::Overflow => (
                Code::OutOfRange,
                "integer overflow: this result is outside -2^62 … 2^62 - 1".into(),
            ),
            Failure::Index { index, length, of } => {
                let verb = if length == 1 { "is" } else { "are" };
                (
                    Code::OutOfRange,
                    format!("index {index} is out of range: there {verb} {}", counted(length, of)),
                )
            }
            Failure::TooLarge(what) => (
                Code::OverBudget,
                format!("this {what} would take more than {} MiB", LARGEST_BLOB >> 20),
            ),
            Failure::TooDeep => {
                let depth = self.frames.len();
                (
                    Code::OverBudget,
                    format!(
                        "the recursion is too deep: {depth} unfinished calls fill {memory} MiB"
                    ),
                )
            }
            Failure::OutOfMemory => (
                Code::OverBudget,
                format!("the run is out of memory: its values fill {memory} MiB"),
            ),
            Failure::OutOfSteps => (
                Code::OverBudget,
                format!("the run is out of steps: it has taken {}", self.budget.steps),
            ),
        };
        let (program, places) = (self.bytecode.program, &self.bytecode.places);
        let before = &places[..places.partition_point(|place| place.0 < self.stopped_at)];
        let last = program.last_item();
        let place = before.last().map_or(last.place(last.body.root), |place| place.1);
        Stop::Failed(Box::new(Diagnostic::new(
            code,
            program.item(place.item).range(place.expr),
            headline,
        )))
    }
}
