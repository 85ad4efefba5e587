//! A worksheet's text to tokens.

use super::Kind;
use crate::kind::block_comment_end;
use crate::{TextRange, size};
use logos::Logos;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Lexeme {
    pub kind: Kind,
    pub range: TextRange,
}

pub fn is_in_name(character: char) -> bool {
    character.is_alphanumeric() && character != 'λ'
        || matches!(character, '_' | '\'' | '′' | '″' | '’')
}

fn is_space(character: char) -> bool {
    character == '\u{FEFF}' || character.is_whitespace() && !matches!(character, '\n' | '\r')
}

/// The sign that `token` only looks like.
pub fn meant_by_lookalike(token: &str) -> Option<&'static str> {
    Some(match token {
        "\u{2329}" | "\u{3008}" => "⟨",
        "\u{232A}" | "\u{3009}" => "⟩",
        "⊦" | "├" => "⊢",
        "：" => ":",
        "⟹" => "⇒",
        "⟼" => "↦",
        "＋" => "+",
        _ => return None,
    })
}

/// Whether the question that starts with this line is answered in prose.
pub fn is_by_hand(heading: &str) -> bool {
    let head = heading.split(':').next().unwrap_or_default();
    head.split(['(', ',', ')']).any(|item| item.trim().eq_ignore_ascii_case("by hand"))
}

/// Whether a line that starts with `text` starts a question. A variable may be called `question` too.
fn is_heading(text: &str) -> bool {
    let Some((word, rest)) = text.split_at_checked("question".len()) else { return false };
    if !word.eq_ignore_ascii_case("question") {
        return false;
    }
    let label = rest.trim_start_matches(is_space);
    let starts_condition =
        ["in ", "notin ", "not in ", "is a "].iter().any(|it| label.starts_with(it));
    label.len() < rest.len() && label.starts_with(char::is_alphanumeric) && !starts_condition
}

fn line_length(text: &str) -> usize {
    text.find(['\n', '\r']).unwrap_or(text.len())
}

pub(super) fn lex(text: &str) -> Vec<Lexeme> {
    let mut lexer = Lexer { text, at: 0, all: Vec::with_capacity(text.len() / 3) };
    let mut starts_line = true;
    let mut is_prose = false;
    while lexer.at < text.len() {
        let rest = &text[lexer.at..];
        let (kind, length) = first_token(rest);
        if starts_line && kind == Kind::Word && is_heading(rest) {
            let line = &rest[..line_length(rest)];
            is_prose = is_by_hand(line);
            lexer.push(Kind::Heading, line.len());
        } else if kind == Kind::Comment
            && is_prose
            && !(starts_line && length > 2 || rest.starts_with("//!"))
        {
            // Prose may have a `/*` that nothing closes, or the `//` of an address.
            lexer.push(Kind::Other, 2);
        } else if rest.starts_with("/*") {
            lexer.block_comment();
        } else {
            lexer.push(kind, length);
        }
        starts_line = kind == Kind::LineBreak || starts_line && kind == Kind::Whitespace;
    }
    lexer.all
}

struct Lexer<'t> {
    text: &'t str,
    at: usize,
    all: Vec<Lexeme>,
}

impl Lexer<'_> {
    fn push(&mut self, kind: Kind, length: usize) {
        if length > 0 {
            self.all.push(Lexeme { kind, range: TextRange::at(size(self.at), size(length)) });
            self.at += length;
        }
    }

    /// Each of its lines is a token, so that its line breaks still end lines.
    fn block_comment(&mut self) {
        let (mut kind, end) = match block_comment_end(&self.text[self.at + 2..]) {
            Some(length) => (Kind::Comment, self.at + 2 + length),
            None => {
                self.push(Kind::UnclosedComment, 2);
                (Kind::CommentRest, self.text.len())
            }
        };
        while self.at < end {
            self.push(kind, line_length(&self.text[self.at..end]));
            if self.at < end {
                self.push(Kind::LineBreak, first_token(&self.text[self.at..end]).1);
            }
            kind = Kind::CommentRest;
        }
    }
}

fn first_token(text: &str) -> (Kind, usize) {
    let mut lexer = Kind::lexer(text);
    if let Some(Ok(kind)) = lexer.next() {
        return (kind, lexer.span().end);
    }
    // Tables of all the letters and spaces of Unicode would make the generated lexer huge.
    let run = |goes_on: fn(char) -> bool| text.find(|it| !goes_on(it)).unwrap_or(text.len());
    match text.chars().next() {
        // It is common, and to look a letter up in Unicode's tables is slow.
        Some('λ') => (Kind::Other, 'λ'.len_utf8()),
        Some(first) if is_space(first) => (Kind::Whitespace, run(is_space)),
        Some(first) if first.is_alphabetic() && is_in_name(first) => (Kind::Word, run(is_in_name)),
        _ => (Kind::Other, text.ceil_char_boundary(1)),
    }
}
