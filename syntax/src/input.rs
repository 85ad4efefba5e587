//! The tokens from the start of one item on, each with its place in the layout. They are lexed on
//! demand and kept, so that the item can be parsed again with a repair.

use crate::lexer::{Lexeme, Lexer};
use crate::{Dialect, Kind, TextRange, TextSize};

#[derive(Clone, Copy)]
pub(crate) struct Token {
    pub(crate) lexeme: Lexeme,
    pub(crate) starts_line: bool,
    /// The indentation of its line, in bytes.
    pub(crate) indent: u32,
    /// Whether a lexical error just before it explains any surprise here.
    pub(crate) is_excused: bool,
}

pub(crate) struct Input<'t> {
    pub(crate) dialect: Dialect,
    pub(crate) text: &'t str,
    lexer: Lexer<'t>,
    /// Whether the number that starts each line is to be passed over.
    is_listing: bool,
    /// With blanks and comments.
    pub(crate) lexemes: Vec<Lexeme>,
    /// Without them. A stray character is a token, which the grammar never sees.
    tokens: Vec<Token>,
}

impl<'t> Input<'t> {
    pub(crate) fn new(file: &'t str, dialect: Dialect) -> Self {
        let lexemes = Vec::new();
        let tokens = Vec::new();
        Input {
            dialect,
            text: file,
            lexer: Lexer::new(file, dialect),
            is_listing: false,
            lexemes,
            tokens,
        }
    }

    /// Starts again at `start`, from which offsets then count.
    pub(crate) fn restart(&mut self, file: &'t str, start: usize, is_listing: bool) {
        self.text = &file[start..];
        self.lexer = if start == 0 { Lexer::new } else { Lexer::resuming }(self.text, self.dialect);
        self.is_listing = is_listing;
        self.lexemes.clear();
        self.tokens.clear();
    }

    /// How far the text has been looked at.
    pub(crate) fn reach(&self) -> usize {
        self.lexer.reach()
    }

    /// Past the last token, each is `Eof`.
    #[inline]
    pub(crate) fn token(&mut self, index: usize) -> Token {
        while self.tokens.len() <= index {
            self.lex_token();
        }
        self.tokens[index]
    }

    pub(crate) fn kind(&mut self, index: usize) -> Kind {
        self.token(index).lexeme.kind
    }

    pub(crate) fn range(&mut self, index: usize) -> TextRange {
        self.token(index).lexeme.range
    }

    pub(crate) fn spelled(&mut self, index: usize) -> &'t str {
        &self.text[self.range(index)]
    }

    /// Where the token before `index` ends.
    pub(crate) fn end_before(&mut self, index: usize) -> TextSize {
        match index.checked_sub(1) {
            Some(previous) => self.range(previous).end(),
            None => self.range(0).start(),
        }
    }

    #[inline(never)]
    fn lex_token(&mut self) {
        let last = self.tokens.last().copied();
        let mut is_excused = last.is_some_and(|last| last.lexeme.is_unclosed(self.text));
        let mut line_start = if last.is_none() { Some(0) } else { None };
        let mut awaits_number = self.is_listing && last.is_none() && self.lexer.starts_file();
        let lexeme = loop {
            let Some(mut lexeme) = self.lexer.next() else { break Lexeme::end_of(self.text) };
            if self.is_listing && self.is_part_of_number(lexeme, awaits_number) {
                lexeme.kind = Kind::Skipped;
                awaits_number = false;
            }
            self.lexemes.push(lexeme);
            if !lexeme.kind.is_trivia() || lexeme.kind == Kind::Stray {
                break lexeme;
            }
            is_excused |= lexeme.is_unclosed(self.text);
            let text = &self.text[lexeme.range];
            if let Some(at) = text.bytes().rposition(|byte| matches!(byte, b'\n' | b'\r')) {
                line_start = Some(u32::from(lexeme.range.start()) + at as u32 + 1);
                awaits_number = self.is_listing;
            } else if text == "\u{FEFF}" {
                line_start = line_start.map(|_| lexeme.range.end().into());
            }
        };
        let indent = match line_start {
            Some(start) => u32::from(lexeme.range.start()) - start,
            None => last.map_or(0, |last| last.indent),
        };
        self.tokens.push(Token { lexeme, starts_line: line_start.is_some(), indent, is_excused });
    }

    /// Whether `lexeme` is the number of a line in a listing, or the mark after that.
    #[cold]
    fn is_part_of_number(&self, lexeme: Lexeme, awaits_number: bool) -> bool {
        let follows_number = self
            .lexemes
            .last()
            .is_some_and(|it| it.kind == Kind::Skipped && it.range.end() == lexeme.range.start());
        awaits_number && lexeme.kind == Kind::Integer
            || follows_number && matches!(&self.text[lexeme.range], "." | ":" | "|")
    }
}

/// Takes `removed` tokens out at `at`, and puts others in.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Splice {
    pub(crate) at: usize,
    pub(crate) removed: usize,
    /// `Missing` stands for any expression, type or name.
    pub(crate) inserted: Vec<(Kind, TextRange)>,
    /// The text of the removed tokens.
    pub(crate) covers: TextRange,
}
