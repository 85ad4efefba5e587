//! Finding programs inside other files: Scala tests and Markdown.

pub(crate) mod homework;
mod map;
pub(crate) mod markdown;
pub(crate) mod scala;
mod scala_lexer;
mod scala_scopes;
mod scala_tests;

pub(crate) use map::{MappedText, SourceMap};
pub(crate) use scala_tests::with_large_records_sorted;

use crate::base::report::{Code, Diagnostic};
use tfae_syntax::{Dialect, TextRange};

/// The most programs that one host may hold.
const MAX_PROGRAMS: usize = 5_000;

/// What a host holds.
#[derive(Default)]
pub(crate) struct Findings {
    pub(crate) embedded: Vec<Embedded>,
    /// What is wrong with the host itself, or cannot be judged.
    pub(crate) remarks: Vec<Diagnostic>,
}

impl Findings {
    /// Returns whether there was room for it.
    fn add(&mut self, embedded: Embedded) -> bool {
        if self.embedded.len() == MAX_PROGRAMS {
            let headline = format!(
                "this file has more than {MAX_PROGRAMS} programs; from here on they are not checked"
            );
            self.remarks.push(Diagnostic::new(Code::FileTooLarge, embedded.place, headline));
            return false;
        }
        self.embedded.push(embedded);
        true
    }
}

/// A program or worksheet in a host.
pub(crate) struct Embedded {
    pub(crate) excerpt: MappedText,
    /// `None` for a worksheet.
    pub(crate) dialect: Option<Dialect>,
    pub(crate) expectation: Expectation,
    /// Where it is used: its call, or its block.
    pub(crate) place: TextRange,
}

#[derive(Clone)]
pub(crate) enum Expectation {
    /// It must check.
    Nothing,
    /// `test(eval(p), "R")`, with the range of the expected text.
    Result(String, TextRange),
    /// `testExc(eval(p))`
    Failure,
    /// `check(eval(p))`
    Success,
    /// `Expr(p)`: it must parse.
    Parsing,
    /// No test that we can judge is about it.
    Anything,
    /// A `compile_fail` block: it must not check.
    Rejection,
}
