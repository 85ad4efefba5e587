//! What the lexer and parser can complain of, as data. `analysis` words it.

use crate::{Form, Kind, TextRange, TextSize};

/// Offsets count from the start of the error's item.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxError {
    pub range: TextRange,
    pub fault: SyntaxErrorKind,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum SyntaxErrorKind {
    Lookalike,
    StrayCharacter,
    MalformedName,
    UnclosedComment,
    UnclosedString,
    UnknownEscape,
    Expected {
        what: &'static str,
        /// Empty at the end of the file.
        found: TextRange,
    },
    MissingToken {
        token: Kind,
        opener: Option<TextRange>,
    },
    /// This token is meant, as `=>` is by `->`.
    WrongToken(Kind),
    /// A `;` or `,` after the last of a sequence.
    Trailing(Kind),
    /// The `.5` of `1.5`.
    Fraction,
    KeywordAsName,
    EmptyProgram,
    MissingResult,
    OperatorAfterMatch,
    /// A form from a relative of this language. `extent` is the whole of it.
    Foreign {
        form: Form,
        extent: TextRange,
    },
    UntypedParameter {
        parenthesized: bool,
    },
    /// An operator that Flang lacks.
    NoSuchOperator(Kind),
    NestedPattern,
    NotAtTopLevel,
    TooDeep,
    /// A warning: this line continues the definition whose previous line ends at `after`.
    ContinuesDefinition {
        after: TextSize,
    },
    /// Several tokens stand where this one should.
    Unexpected(Kind),
    /// A token too many.
    Extra,
    /// A habit from another language, with what to say about it.
    Habit(&'static str),
    /// Each line starts with its number. Those are the `Skipped` tokens that start lines.
    LineNumbers,
    /// The text was parsed as if it had been mended.
    Repaired(Box<Repaired>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Repaired {
    pub mistake: SyntaxErrorKind,
    /// The text to put in place of each range, in order. Empty if only the author can say.
    pub edits: Vec<(TextRange, String)>,
}

impl SyntaxErrorKind {
    pub fn is_error(&self) -> bool {
        !matches!(self, SyntaxErrorKind::ContinuesDefinition { .. })
    }
}
