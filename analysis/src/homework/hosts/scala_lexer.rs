//! As much of Scala's lexer as finding strings takes. It never fails, however half-typed the text.

use super::map::Quoting;
use tfae_syntax::{TextRange, size};

pub(super) struct Token {
    pub(super) kind: TokenKind,
    pub(super) range: TextRange,
    pub(super) starts_line: bool,
}

pub(super) enum TokenKind {
    /// A name, a keyword, a number or a mark.
    Plain,
    String(Quoting, Vec<StringPiece>),
    /// A string that has an unknown interpolator, or interpolates more than names.
    Opaque,
    Unclosed,
}

pub(super) enum StringPiece {
    Copy(TextRange),
    Escape(TextRange, char),
    /// `$name` or `${name}`: the range of the name.
    Name(TextRange),
}

fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

fn word_length(text: &str) -> usize {
    text.find(|it| !is_in_word(it)).unwrap_or(text.len())
}

fn range(start: usize, end: usize) -> TextRange {
    TextRange::new(size(start), size(end))
}

pub(super) fn tokens(text: &str) -> Vec<Token> {
    let mut tokens = Vec::new();
    let mut at = 0;
    let mut starts_line = true;
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at..];
        let word = word_length(&text[at..]);
        let line = || rest.find(['\n', '\r']).unwrap_or(rest.len());
        let (kind, length) = match first {
            _ if first.is_whitespace() || first == '\u{FEFF}' => (None, first.len_utf8()),
            _ if rest.starts_with("//") => (None, line()),
            _ if rest.starts_with("/*") => (None, comment_length(rest)),
            _ if rest[word..].starts_with('"')
                && (word == 0 || !matches!(&rest[..word], "else" | "then" | "yield")) =>
            {
                let (kind, end) = string(text, at + word, &rest[..word]);
                (Some(kind), end - at)
            }
            '\'' => (Some(TokenKind::Plain), character_length(rest)),
            '`' => (Some(TokenKind::Plain), rest[1..].find(['`', '\n']).map_or(1, |end| end + 2)),
            _ => (Some(TokenKind::Plain), word.max(first.len_utf8())),
        };
        match kind {
            Some(kind) => tokens.push(Token {
                kind,
                range: range(at, at + length),
                starts_line: std::mem::take(&mut starts_line),
            }),
            None => starts_line |= rest[..length].contains(['\n', '\r']),
        }
        at += length;
    }
    tokens
}

/// Comments nest in Scala as they do in our own languages.
fn comment_length(text: &str) -> usize {
    tfae_syntax::Lexer::new(text, tfae_syntax::Language::Tfae)
        .next()
        .map_or(text.len(), |it| it.range.end().into())
}

/// `'a'` or `'\n'`. Any other `'` stands alone.
fn character_length(text: &str) -> usize {
    let inner = match text[1..].chars().next() {
        Some('\\') => escape(&text[1..]).map_or(0, |(_, length)| length),
        other => other.map_or(0, char::len_utf8),
    };
    if text[1 + inner..].starts_with('\'') { inner + 2 } else { 1 }
}

/// What the escape at the start of `text` stands for, and its length.
fn escape(text: &str) -> Option<(char, usize)> {
    let unit =
        |at: usize| u16::from_str_radix(text.get(at..)?.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let simple = "n\nt\tr\rb\x08f\x0C\"\"''\\\\"
        .as_bytes()
        .chunks(2)
        .find(|pair| text.as_bytes().get(1) == Some(&pair[0]));
    simple.map(|pair| (pair[1].into(), 2)).or_else(|| {
        let character = char::decode_utf16([unit(0)?].into_iter().chain(unit(6))).next()?.ok()?;
        Some((character, 6 * character.len_utf16()))
    })
}

/// The string whose first quote is at `start`, and where it ends.
fn string(text: &str, start: usize, interpolator: &str) -> (TokenKind, usize) {
    let quotes = if text[start..].starts_with("\"\"\"") { "\"\"\"" } else { "\"" };
    let is_one_line = quotes.len() == 1;
    let interpolates = !interpolator.is_empty();
    let quoting = Quoting {
        escapes: is_one_line || interpolates,
        interpolates,
        is_one_line,
        has_margin: false,
    };
    let mut pieces = Vec::new();
    let mut is_plain = matches!(interpolator, "" | "s");
    let mut copied = start + quotes.len();
    let mut at = start + quotes.len();
    loop {
        let rest = &text[at..];
        let (piece, length) = match rest.chars().next() {
            None => return (TokenKind::Unclosed, at),
            Some('\n' | '\r') if is_one_line => return (TokenKind::Unclosed, at),
            // Of more than three quotes in a row, the last three end the string.
            _ if rest.starts_with(quotes) && (is_one_line || !rest[3..].starts_with('"')) => break,
            Some('\\') if quoting.escapes && (is_one_line || !rest.starts_with("\\\"\"\"")) => {
                escape(rest).map_or((None, 1), |(it, length)| {
                    (Some(StringPiece::Escape(range(at, at + length), it)), length)
                })
            }
            Some('$') if interpolates => interpolation(rest, at),
            other => {
                at += other.map_or(1, char::len_utf8);
                continue;
            }
        };
        is_plain &= piece.is_some();
        pieces.extend([StringPiece::Copy(range(copied, at))].into_iter().chain(piece));
        at += length;
        copied = at;
    }
    pieces.push(StringPiece::Copy(range(copied, at)));
    (
        if is_plain { TokenKind::String(quoting, pieces) } else { TokenKind::Opaque },
        at + quotes.len(),
    )
}

/// What the `$` that starts `text`, at `at`, stands for if that is simple, and its length.
fn interpolation(text: &str, at: usize) -> (Option<StringPiece>, usize) {
    let name = |start: usize| range(at + start, at + start + word_length(&text[start..]));
    match text[1..].chars().next() {
        Some(mark @ ('$' | '"')) => (Some(StringPiece::Escape(range(at, at + 2), mark)), 2),
        Some('{') => {
            let mut depth = 0;
            let closes = |it| {
                depth += i32::from(it == '{') - i32::from(it == '}');
                depth == 0 && it == '}'
            };
            // An unclosed one is being typed. Looking far for its end would take quadratic time.
            let end = text[..text.floor_char_boundary(2_000)].find(closes).unwrap_or(1);
            let inner = text.get(2..end).unwrap_or_default();
            let is_name = !inner.trim().is_empty() && inner.trim().chars().all(is_in_word);
            (
                is_name
                    .then(|| StringPiece::Name(name(2 + inner.len() - inner.trim_start().len()))),
                end + 1,
            )
        }
        _ => (
            (!name(1).is_empty()).then(|| StringPiece::Name(name(1))),
            1 + usize::from(name(1).len()),
        ),
    }
}
