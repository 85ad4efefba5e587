//! Run-time errors, and their wording.

use super::Stop;
use super::interpreter::MAX_DEPTH;
use super::numbers::LARGEST_BLOB;
use crate::base::Budget;
use crate::base::report::{Code, Diagnostic};
use crate::base::text::{counted, quoted};
use tfae_syntax::TextRange;

/// Values in it are as they print.
pub(crate) enum Failure {
    DivisionByZero,
    Exit,
    Failed(String),
    Uncaught(String),
    Overflow,
    Index {
        index: i64,
        length: usize,
        of: &'static str,
    },
    Stuck(Stuck),
    Endless,
    TooLarge(&'static str),
    /// One operation on huge numbers, which could not be cancelled.
    TooSlow,
    TooDeep {
        calls: usize,
    },
    InterpreterTooDeep,
    TreeTooLarge,
    OutOfMemory,
    OutOfSteps,
    Cancelled,
    Output(std::io::Error),
}

/// Why no evaluation rule applies. A program that checks never meets one.
pub(crate) enum Stuck {
    FreeIdentifier(String),
    InvalidOperation(String),
    NotABoolean(String),
    NotAFunction(String),
    WrongCount { of: &'static str, expected: usize, found: usize },
    NotAVariant(String),
    NoCase(String),
    NotARecord(String),
    NoSuchField(String),
    NotATypeAbstraction(String),
    Unwritten,
}

impl Failure {
    pub(crate) fn explain(self, range: TextRange, budget: Budget) -> Stop {
        use Code::{Aborted, DivisionByZero, OutOfRange, OverBudget};
        let memory = budget.memory >> 20;
        let (code, headline) = match self {
            Failure::Cancelled => return Stop::Cancelled,
            Failure::Output(error) => return Stop::OutputFailed(error),
            Failure::DivisionByZero => (DivisionByZero, "division by zero".into()),
            Failure::Exit => (Aborted, "the program reached `exit`".into()),
            Failure::Failed(message) => (Aborted, format!("the program failed with {message}")),
            Failure::Uncaught(message) => {
                (Aborted, format!("nothing catches the exception {message}"))
            }
            Failure::Overflow => {
                (OutOfRange, "integer overflow: this result is outside -2^62 … 2^62 - 1".into())
            }
            Failure::Index { index, length, of } => {
                let verb = if length == 1 { "is" } else { "are" };
                let count = counted(length, of);
                (OutOfRange, format!("index {index} is out of range: there {verb} {count}"))
            }
            Failure::Stuck(cause) => (Code::Stuck, cause.headline()),
            Failure::Endless => {
                (OverBudget, "the run is endless: deriving this judgement needs itself".into())
            }
            Failure::TooLarge(what) => {
                (OverBudget, format!("this {what} would take more than {} MiB", LARGEST_BLOB >> 20))
            }
            Failure::TooDeep { calls } => (
                OverBudget,
                format!("the recursion is too deep: {calls} unfinished calls fill {memory} MiB"),
            ),
            Failure::InterpreterTooDeep => (
                OverBudget,
                format!(
                    "the recursion is too deep: the plain interpreter stops at a depth of {MAX_DEPTH}"
                ),
            ),
            Failure::TooSlow => (
                OverBudget,
                "these numbers are too large for a run in an editor; `tfae run` goes further"
                    .into(),
            ),
            Failure::TreeTooLarge => {
                (OverBudget, "the run goes on, but its tree is too large to show".into())
            }
            Failure::OutOfMemory => {
                (OverBudget, format!("the run is out of memory: its values fill {memory} MiB"))
            }
            Failure::OutOfSteps => {
                (OverBudget, format!("the run is out of steps: it has taken {}", budget.steps))
            }
        };
        Stop::Failed(Box::new(Diagnostic::new(code, range, headline)))
    }
}

impl Stuck {
    /// In the course's words.
    fn headline(&self) -> String {
        let (cause, culprit) = match self {
            Stuck::FreeIdentifier(it) => ("free identifier", it),
            Stuck::InvalidOperation(it) => ("invalid operation", it),
            Stuck::NotABoolean(it) => ("invalid operation on what is not a boolean", it),
            Stuck::NotAFunction(it) => ("not a function", it),
            Stuck::NotAVariant(it) => ("not a variant", it),
            Stuck::NoCase(it) => ("no case for it", it),
            Stuck::NotARecord(it) => ("not a record", it),
            Stuck::NoSuchField(it) => ("no such field", it),
            Stuck::NotATypeAbstraction(it) => ("not a type abstraction", it),
            Stuck::WrongCount { of, expected, found } => {
                return format!("wrong number of {of}s: expected {expected}, found {found}");
            }
            Stuck::Unwritten => return "this part of the program is not written yet".into(),
        };
        format!("{cause}: {}", quoted(culprit))
    }
}
