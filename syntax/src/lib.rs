//! Text to lossless syntax trees, and back through the formatter. Knows nothing of types or LSP.
//!
//! What a release exports stays in every later one.

pub mod ast;
mod dialect;
mod error;
mod format;
mod grammar;
mod input;
mod kind;
mod language;
mod leading_comment;
mod lexer;
mod lines;
mod lookalike;
#[doc(hidden)]
pub mod parallel;
mod parse;
mod parser;
mod recovery;
mod repair;
mod sharing;
mod tree;
pub mod worksheet;

pub use dialect::Dialect;
pub use error::{Repaired, SyntaxError, SyntaxErrorKind};
pub use format::format;
pub use kind::Kind;
pub use language::{Convention, Form, Language, Quantifier, Spelling};
pub use lexer::{Lexeme, Lexer};
pub use lines::{ColumnUnit, LineColumn, Lines, line_ending};
pub use lookalike::{ascii_spelling, character_name};
pub use parse::{Alternative, Item, Parse, Reuse, changed_range};
pub use rowan::{TextRange, TextSize};
pub use tree::{Element, Node, Token};

/// How deep expressions and types may nest. Every walk over a tree relies on it.
pub const MAX_NESTING: u32 = 2_000;

/// The byte offset `offset` as a `TextSize`. Texts are far smaller than 4 GiB.
pub fn size(offset: usize) -> TextSize {
    TextSize::new(offset as u32)
}

#[deprecated = "renamed to `SyntaxErrorKind`"]
pub use error::SyntaxErrorKind as Fault;
