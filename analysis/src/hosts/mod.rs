//! Finding programs inside other files: Scala tests and Markdown.

mod map;
pub(crate) mod markdown;
pub(crate) mod scala;
mod scala_lexer;

pub(crate) use map::{Excerpt, SourceMap};

use tfae_syntax::{Dialect, TextRange};

/// A program in a host.
pub(crate) struct Embedded {
    pub(crate) excerpt: Excerpt,
    pub(crate) dialect: Dialect,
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
    /// It is somewhere inside a `testExc`, which need not be about it.
    Anything,
}
