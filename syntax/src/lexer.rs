//! Text to tokens. A lookalike character lexes as the ASCII it stands for, so it costs one error.

use crate::kind::{block_comment_end, string_end};
use crate::lookalike::{ascii_for, ascii_spelling};
use crate::{Convention, Dialect, Kind, SyntaxError, SyntaxErrorKind, TextRange, size};
use logos::Logos;

const BYTE_ORDER_MARK: &str = "\u{FEFF}";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lexeme {
    pub kind: Kind,
    pub range: TextRange,
    /// Whether it is spelled with characters outside ASCII where ASCII is needed.
    disguised: bool,
}

pub struct Lexer<'t> {
    text: &'t str,
    dialect: Dialect,
    at: usize,
    starts_file: bool,
    /// The end of the text that has influenced a token so far.
    reach: usize,
}

impl<'t> Lexer<'t> {
    pub fn new(text: &'t str, dialect: impl Into<Dialect>) -> Self {
        Lexer { text, dialect: dialect.into(), at: 0, starts_file: true, reach: 0 }
    }

    /// A lexer for `text` that follows earlier text in its file.
    pub(crate) fn resuming(text: &'t str, dialect: Dialect) -> Self {
        Lexer { starts_file: false, ..Lexer::new(text, dialect) }
    }

    pub(crate) fn starts_file(&self) -> bool {
        self.starts_file
    }

    pub(crate) fn reach(&self) -> usize {
        // A token's end is decided by the character after it.
        self.reach.max(self.at) + char::MAX_LEN_UTF8
    }

    fn lexeme(&self, kind: Kind, length: usize) -> Lexeme {
        Lexeme::new(kind, TextRange::at(size(self.at), size(length)))
    }

    /// The token that starts `rest`, where `kind` and `length` hold only if it is plain ASCII.
    #[inline(never)]
    fn look_closer(&mut self, rest: &str, mut kind: Kind, mut length: usize) -> Lexeme {
        let mut disguised = false;
        if self.at == 0 && self.starts_file && rest.starts_with(BYTE_ORDER_MARK) {
            kind = Kind::Whitespace;
            length = BYTE_ORDER_MARK.len();
        } else if let Some(token) =
            self.dialect.follows(Convention::Paper).then(|| paper_token(rest)).flatten()
        {
            (kind, length) = token;
        } else if may_hide_ascii(kind, rest, length) && !self.ends_before_paper(rest, length) {
            (kind, length) = self.unmask(rest);
            disguised = !rest[..length].is_ascii();
        }
        if kind == Kind::Name {
            kind = self.classify_word(&ascii_spelling(&rest[..length], self.dialect));
        }
        Lexeme { disguised, ..self.lexeme(kind, length) }
    }

    /// Lexes one token from an ASCII spelling of `rest`: its kind and its length in `rest`.
    fn unmask(&mut self, rest: &str) -> (Kind, usize) {
        let mut window = 8;
        let is_paper = self.dialect.follows(Convention::Paper);
        loop {
            let mut ascii = String::new();
            // For each byte of `ascii`, the end in `rest` of the character that it came from.
            let mut ends = Vec::new();
            let mut seen = 0;
            for character in rest.chars().take(window) {
                seen += character.len_utf8();
                match ascii_for(character, self.dialect) {
                    Some(spelling) => ascii.push_str(spelling),
                    None if is_paper
                        && paper_token(character.encode_utf8(&mut [0; 4])).is_some() =>
                    {
                        ascii.push(character)
                    }
                    None if is_foreign_letter(character) => ascii.push('x'),
                    None => ascii.push(character),
                }
                ends.resize(ascii.len(), seen);
            }
            self.reach = self.reach.max(self.at + seen);
            let (kind, length) =
                paper_token(&ascii).filter(|_| is_paper).unwrap_or_else(|| first_token(&ascii));
            if length < ascii.len() || seen == rest.len() {
                return (kind, length.checked_sub(1).map_or(seen, |last| ends[last]));
            }
            window *= 2;
        }
    }

    /// Whether the token of this `length` is plain ASCII, and only followed by a sign of paper.
    fn ends_before_paper(&self, rest: &str, length: usize) -> bool {
        self.dialect.follows(Convention::Paper)
            && rest[..length].is_ascii()
            && paper_token(&rest[length..]).is_some()
    }

    fn classify_word(&self, word: &str) -> Kind {
        match self.dialect.keyword(word) {
            Some(keyword) => keyword,
            _ if !self.dialect.follows(Convention::Capitals) => Kind::Name,
            _ if word == "_" => Kind::Wildcard,
            _ if word.starts_with(|first: char| first.is_ascii_uppercase()) => Kind::UpperName,
            _ => Kind::Name,
        }
    }
}

impl Iterator for Lexer<'_> {
    type Item = Lexeme;

    #[inline(always)]
    fn next(&mut self) -> Option<Lexeme> {
        let rest = &self.text[self.at..];
        if rest.is_empty() {
            return None;
        }
        let (kind, length) = first_token(rest);
        let is_plain =
            !self.dialect.follows(Convention::Paper) && !may_hide_ascii(kind, rest, length);
        let lexeme = match kind {
            _ if !is_plain => self.look_closer(rest, kind, length),
            Kind::Name => self.lexeme(self.classify_word(&rest[..length]), length),
            _ => self.lexeme(kind, length),
        };
        self.at = lexeme.range.end().into();
        Some(lexeme)
    }
}

#[inline]
fn first_token(text: &str) -> (Kind, usize) {
    let mut lexer = Kind::lexer(text);
    match lexer.next() {
        Some(Ok(kind)) => (kind, lexer.span().end),
        Some(Err(())) => (Kind::Stray, text.ceil_char_boundary(1)),
        None => (Kind::Whitespace, 0),
    }
}

/// A sign or a name as it may be written on paper.
fn paper_token(text: &str) -> Option<(Kind, usize)> {
    let is_letter =
        |it: char| it.is_ascii_alphabetic() || it == '_' || ('α'..='ω').contains(&it) && it != 'λ';
    let first = text.chars().next()?;
    let kind = match first {
        'λ' | '\\' => Kind::LambdaSign,
        '∀' => Kind::ForallSign,
        '→' => Kind::Arrow,
        '⊤' => Kind::TopKw,
        '⊥' => Kind::BotKw,
        '×' | '∗' => Kind::Star,
        '−' => Kind::Minus,
        _ if is_letter(first) => {
            let rest = text.trim_start_matches(|it: char| {
                is_letter(it)
                    || it.is_ascii_digit()
                    || matches!(it, '₀'..='₉' | 'ᵢ' | 'ₙ' | '′' | '″' | '\'')
            });
            let is_malformed = rest.starts_with(|it| it != 'λ' && is_foreign_letter(it));
            return (!is_malformed).then_some((Kind::Name, text.len() - rest.len()));
        }
        _ => return None,
    };
    Some((kind, first.len_utf8()))
}

fn is_foreign_letter(character: char) -> bool {
    !character.is_ascii() && character.is_alphanumeric()
}

/// Whether the token might read otherwise once lookalikes are replaced.
#[inline(always)]
fn may_hide_ascii(kind: Kind, rest: &str, length: usize) -> bool {
    let bytes = rest.as_bytes();
    match kind {
        Kind::Whitespace | Kind::LineComment | Kind::BlockComment => false,
        Kind::String => may_end_in_curly_quote(&rest[..length]),
        _ => !bytes[0].is_ascii() || bytes.get(length).is_some_and(|next| !next.is_ascii()),
    }
}

#[inline(never)]
fn may_end_in_curly_quote(string: &str) -> bool {
    !is_closed(string) && string.contains(['“', '”'])
}

#[inline(never)]
fn is_closed(string_or_comment: &str) -> bool {
    match string_or_comment.strip_prefix("/*") {
        Some(rest) => block_comment_end(rest).is_some(),
        None => string_end(&string_or_comment[1..]).is_ok(),
    }
}

impl Lexeme {
    /// Whether it is a name that the language allows.
    pub fn is_well_formed_name(&self) -> bool {
        self.kind.is_name() && !self.disguised
    }

    pub(crate) fn end_of(text: &str) -> Lexeme {
        Lexeme::new(Kind::Eof, TextRange::empty(size(text.len())))
    }

    /// A token that a repair makes. It may have no text.
    pub(crate) fn new(kind: Kind, range: TextRange) -> Lexeme {
        Lexeme { kind, range, disguised: false }
    }

    /// Whether it is a string or comment without an end, which may have swallowed other tokens.
    #[inline]
    pub(crate) fn is_unclosed(&self, source: &str) -> bool {
        matches!(self.kind, Kind::BlockComment | Kind::String)
            && !self.disguised
            && !is_closed(&source[self.range])
    }

    /// Whether `report` may have something to say. For nearly all lexemes it has not.
    #[inline]
    pub(crate) fn is_suspect(&self, source: &str) -> bool {
        match self.kind {
            Kind::Stray | Kind::BlockComment | Kind::String => true,
            Kind::Name | Kind::UpperName if source[self.range].starts_with('_') => true,
            _ => self.disguised,
        }
    }

    /// Adds what is wrong with this lexeme to `errors`. `is_suspect` must let each such fault through.
    #[inline(never)]
    pub(crate) fn report(&self, source: &str, dialect: Dialect, errors: &mut Vec<SyntaxError>) {
        let text = &source[self.range];
        let mut report = |start: usize, end: usize, fault| {
            let range = TextRange::new(size(start), size(end)) + self.range.start();
            let adjoining = errors.last_mut().filter(|last| last.range.end() == range.start());
            match adjoining {
                Some(last) if fault == SyntaxErrorKind::StrayCharacter && last.fault == fault => {
                    last.range = last.range.cover(range)
                }
                _ => errors.push(SyntaxError { range, fault }),
            }
        };
        if self.disguised {
            let mut lookalikes = text.match_indices(|c| ascii_for(c, dialect).is_some());
            if let Some(first) = lookalikes.next() {
                let last = lookalikes.next_back().unwrap_or(first);
                return report(first.0, last.0 + last.1.len(), SyntaxErrorKind::Lookalike);
            }
        }
        match self.kind {
            Kind::Stray => report(0, text.len(), SyntaxErrorKind::StrayCharacter),
            Kind::BlockComment if self.is_unclosed(source) => {
                report(0, 2, SyntaxErrorKind::UnclosedComment)
            }
            Kind::String if self.is_unclosed(source) => {
                report(0, text.len(), SyntaxErrorKind::UnclosedString)
            }
            Kind::String => {
                let mut characters = text.char_indices();
                while let Some((at, _)) = characters.find(|&(_, c)| c == '\\') {
                    if let Some((_, escaped)) = characters.next()
                        && !"nrt\"\\".contains(escaped)
                    {
                        report(at, at + 1 + escaped.len_utf8(), SyntaxErrorKind::UnknownEscape);
                    }
                }
            }
            Kind::Name | Kind::UpperName
                if self.disguised
                    || dialect.follows(Convention::Capitals) && text.starts_with('_') =>
            {
                report(0, text.len(), SyntaxErrorKind::MalformedName)
            }
            _ => {}
        }
    }
}
