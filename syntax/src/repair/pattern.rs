//! The patterns and templates of the table of habits.
//!
//! A pattern is a list of elements with blanks between:
//!
//! | element | matches |
//! |---|---|
//! | `if`, `let,var`, `**` | a token spelled so, or in one of those ways; or tokens that touch |
//! | `^` | the start of a statement |
//! | `¶` | the start of a line |
//! | `$name`, `$Upper` | a name that is no keyword elsewhere; one with a capital |
//! | `$names` | names with commas between; `$1: Number` then gives each of them the type |
//! | `$type` | a name, or the keyword of a type |
//! | `$constant` | a number, a string, `true` or `false` |
//! | `$atom` | a name, a literal or a bracketed group, on the line of what precedes it |
//! | `$part` | balanced tokens, with no `,` or `=>` outside brackets; as few as will do |
//! | `$list` | the same with those allowed, or nothing |
//! | `$rest` | all the balanced tokens up to a `;`, a `\|` or a closing bracket |
//! | `$statement` | the same, but only up to the end of the line |
//! | `$comparison` | all the balanced tokens that bind tighter than `&&` |
//! | `$text` | any tokens, or none; as few as will do |
//! | `$block` | the rest of the line, and the lines indented under it |
//! | `$line` | the rest of the line, or nothing |
//!
//! In a template, `$1` is the first capture, and `?` is what only the author can write. A template
//! that has a `?`, or starts with `~` as it drops code, says how to read on but is offered as no fix.
//! `‹$1›` is in parentheses unless it is one token or has them, so that it keeps its meaning.
//! A template that starts with `/` is a comment: `$1` is what that says.

use super::splice::{Margins, Repair};
use crate::Kind::{
    self, AndAnd, AndKw, CaseKw, Colon, Comma, ElseKw, Eof, Equals, FalseKw, FatArrow, IfKw,
    Integer, LBrace, LParen, MatchKw, Missing, OfKw, OrOr, Semicolon, Stray, ThenKw, TrueKw,
    UpperName,
};
use crate::input::Input;
use crate::{Lexer, SyntaxErrorKind, TextRange};
use rustc_hash::FxHashMap;
use std::ops::Range;

/// The most tokens in one capture.
const LONGEST: usize = 400;

pub(super) const ANNOTATION: &str = ": Number";

/// Keywords of other languages, which read as names here.
const FOREIGN_KEYWORDS: &[&str] = &[
    "and", "class", "const", "div", "extends", "fn", "fun", "function", "in", "is", "lambda",
    "let", "new", "not", "object", "of", "or", "return", "then", "var", "where",
];

pub(super) struct Matcher<'i, 't> {
    pub(super) input: &'i mut Input<'t>,
    pub(super) start: usize,
    pub(super) captures: Vec<Range<usize>>,
    /// How many tokens have been looked at.
    pub(super) work: u32,
    /// Where a `$part` can end, by its first token. Many patterns ask that of the same tokens.
    ends_of_parts: FxHashMap<usize, Vec<usize>>,
}

impl<'i, 't> Matcher<'i, 't> {
    pub(super) fn new(input: &'i mut Input<'t>) -> Self {
        Matcher {
            input,
            start: 0,
            captures: Vec::new(),
            work: 0,
            ends_of_parts: FxHashMap::default(),
        }
    }

    /// Where `pattern` ends, if it matches at `at`.
    pub(super) fn matches(&mut self, pattern: &str, at: usize) -> Option<usize> {
        // The elements are so short that a plain loop beats `split_once`.
        let blank = pattern.bytes().position(|it| it == b' ');
        let (element, rest) =
            blank.map_or((pattern, ""), |it| (&pattern[..it], &pattern[it + 1..]));
        let token = self.input.token(at);
        match element {
            "" => Some(at),
            "^" if token.starts_line || matches!(self.input.kind(at - 1), Semicolon | LBrace) => {
                self.matches(rest, at)
            }
            "¶" if token.starts_line && token.lexeme.kind != Eof => self.matches(rest, at),
            "^" | "¶" => None,
            _ if element.starts_with('$') && element != "$" => {
                self.ends(element, at).into_iter().find_map(|end| {
                    self.captures.push(at..end);
                    self.matches(rest, end).or_else(|| self.captures.pop().and(None))
                })
            }
            "," => (token.lexeme.kind == Comma).then(|| self.matches(rest, at + 1))?,
            _ => {
                let end = element.split(',').find_map(|spelling| self.end_of(spelling, at))?;
                self.matches(rest, end)
            }
        }
    }

    /// Where the tokens from `at` on end, if together they are `spelling`.
    fn end_of(&mut self, spelling: &str, at: usize) -> Option<usize> {
        let start = usize::from(self.input.range(at).start());
        if !self.input.text[start..].starts_with(spelling) {
            return None;
        }
        let end = crate::size(start + spelling.len());
        (at..at + spelling.len())
            .find(|&last| self.input.range(last).end() == end)
            .map(|last| last + 1)
    }

    /// The places where the capture `element` can end, in order of preference.
    fn ends(&mut self, element: &str, at: usize) -> Vec<usize> {
        let first = self.input.token(at);
        let kind = self.input.kind(at);
        let indent = self.input.token(self.start).indent;
        let word = self.input.spelled(at);
        let is_name = kind.is_name() && !FOREIGN_KEYWORDS.contains(&word);
        let is_constant = matches!(kind, Integer | Kind::String | TrueKw | FalseKw);
        match element {
            "$name" => Vec::from_iter((is_name && kind != UpperName).then_some(at + 1)),
            "$Upper" => {
                Vec::from_iter((is_name && word.starts_with(char::is_uppercase)).then_some(at + 1))
            }
            "$names"
                if is_name && self.input.kind(at + 1) == Comma && at < self.start + LONGEST =>
            {
                self.ends(element, at + 2)
            }
            "$names" => self.ends("$name", at),
            "$type" => Vec::from_iter(
                ((is_name || kind.is_type_keyword()) && !first.starts_line).then_some(at + 1),
            ),
            "$constant" => Vec::from_iter(is_constant.then_some(at + 1)),
            "$atom" if first.starts_line => Vec::new(),
            "$atom" if is_name || is_constant => vec![at + 1],
            "$atom" => self
                .balanced(at, |_, _| false)
                .into_iter()
                .take(usize::from(kind == LParen))
                .collect(),
            "$part" => self.ends_of_part(at),
            "$text" => (at..at + LONGEST).take_while(|&at| self.input.kind(at) != Eof).collect(),
            "$statement" | "$comparison" => {
                let stops = |input: &mut Input, next| {
                    next > at && input.token(next).starts_line
                        || ends_phrase(input, next)
                        || element == "$comparison" && ends_comparison(input, next)
                };
                Vec::from_iter(self.balanced(at, stops).pop())
            }
            "$list" => [at].into_iter().chain(self.balanced(at, ends_phrase)).collect(),
            "$line" => Vec::from_iter(
                (at..at + LONGEST)
                    .find(|&at| self.input.token(at).starts_line || self.input.kind(at) == Eof),
            ),
            _ => {
                let stops = |input: &mut Input, at| match (element, input.token(at)) {
                    ("$block", token) => token.starts_line && token.indent <= indent,
                    _ => matches!(input.spelled(at), ";" | "|"),
                };
                Vec::from_iter(self.balanced(at, stops).pop())
            }
        }
    }

    fn ends_of_part(&mut self, at: usize) -> Vec<usize> {
        if !self.ends_of_parts.contains_key(&at) {
            let ends = self.balanced(at, |input, at| {
                ends_phrase(input, at) || matches!(input.kind(at), Comma | FatArrow | ElseKw)
            });
            self.ends_of_parts.insert(at, ends);
        }
        // Each of them will be tried.
        self.work += self.ends_of_parts[&at].len() as u32;
        self.ends_of_parts[&at].clone()
    }

    /// Each place after `start` at which all brackets are closed, up to where `stops` outside them.
    fn balanced(&mut self, start: usize, stops: impl Fn(&mut Input, usize) -> bool) -> Vec<usize> {
        let mut ends = Vec::new();
        let mut depth = 0;
        for at in start..start + LONGEST {
            let kind = self.input.kind(at);
            if kind == Eof || depth == 0 && (kind.is_closer() || stops(self.input, at)) {
                break;
            }
            depth += i32::from(kind.is_opener()) - i32::from(kind.is_closer());
            ends.extend((depth == 0).then_some(at + 1));
            self.work += 1;
        }
        ends
    }

    /// The repair that turns the match, which stops at `end`, into `template`.
    pub(super) fn rewrite(&mut self, end: usize, template: &str, advice: &'static str) -> Repair {
        let range = self.input.range(self.start).cover(self.input.range(end - 1));
        let mut repair = Repair::new(SyntaxErrorKind::Habit(advice), range);
        if template.starts_with('/') && template.contains('$') {
            return self.comment(repair, end, template);
        }
        let template = &self.bracketed(template);
        let mut pieces = template.trim_start_matches('~').split('$');
        let mut text = pieces.next().unwrap_or_default().to_owned();
        let mut kinds = self.kinds(&text);
        let mut done = self.start;
        for piece in pieces {
            let capture = self.captures[usize::from(piece.as_bytes()[0] - b'1')].clone();
            if capture.start >= done {
                let margins = Margins { left: done > self.start, right: true };
                repair.replace(
                    self.input,
                    done..capture.start,
                    &std::mem::take(&mut text),
                    &std::mem::take(&mut kinds),
                    margins,
                );
                if piece[1..].starts_with(ANNOTATION) {
                    for comma in capture.clone().skip(1).step_by(2) {
                        let kinds = self.kinds(ANNOTATION);
                        let margins = Margins { left: true, right: false };
                        repair.replace(self.input, comma..comma, ANNOTATION, &kinds, margins);
                    }
                }
                done = capture.end;
            } else {
                // Tokens cannot move, so the parser gets a placeholder for these. Comments stay behind.
                for at in capture.clone() {
                    let is_apart = self.input.end_before(at) < self.input.range(at).start();
                    text.extend((is_apart && at > capture.start).then_some(' '));
                    text += self.input.spelled(at);
                }
                kinds.push(Missing);
            }
            text += &piece[1..];
            kinds.extend(self.kinds(&piece[1..]));
        }
        repair.replace(
            self.input,
            done..end,
            &text,
            &kinds,
            Margins {
                left: done > self.start || template.starts_with(';'),
                right: template.is_empty(),
            },
        );
        if template.contains(['?', '~']) {
            repair.edits.clear();
        }
        repair
    }

    /// `template` with parentheses, or nothing, in place of each `‹` and `›`.
    fn bracketed(&mut self, template: &str) -> std::string::String {
        let mut text = template.to_owned();
        for (number, capture) in (1..).zip(self.captures.clone()) {
            let is_atom = capture.len() == 1 || self.ends("$atom", capture.start) == [capture.end];
            let plain = if is_atom { format!("${number}") } else { format!("(${number})") };
            text = text.replace(&format!("‹${number}›"), &plain);
        }
        text
    }

    /// Passes over the whole match, and changes only the marks around what the comment says.
    fn comment(&mut self, mut repair: Repair, end: usize, template: &str) -> Repair {
        let (open, close) = template.split_once("$1").unwrap_or_default();
        let said = self.captures[0].clone();
        repair.replace(self.input, self.start..end, "", &[], Margins { left: false, right: false });
        repair.edits = vec![(
            TextRange::new(repair.range.start(), self.input.end_before(said.start)),
            open.into(),
        )];
        if !close.is_empty() {
            repair.edits.push((
                TextRange::new(self.input.range(said.end).start(), repair.range.end()),
                close.into(),
            ));
        }
        repair
    }

    fn kinds(&self, text: &str) -> Vec<Kind> {
        let kind = |kind: Kind| match kind {
            Stray => Some(Missing),
            _ if kind.is_name() || kind.is_type_keyword() => Some(Missing),
            _ => (!kind.is_trivia()).then_some(kind),
        };
        Lexer::new(text, self.input.dialect).filter_map(|lexeme| kind(lexeme.kind)).collect()
    }
}

fn ends_phrase(input: &mut Input, at: usize) -> bool {
    matches!(input.kind(at), Semicolon | Equals | CaseKw) || input.kind(at).starts_definition()
}

fn ends_comparison(input: &mut Input, at: usize) -> bool {
    matches!(
        input.kind(at),
        AndAnd | OrOr | Comma | Colon | FatArrow | IfKw | ThenKw | ElseKw | OfKw | MatchKw | AndKw
    ) || ["and", "or", "then", "?"].contains(&input.spelled(at))
        || ["<>", "/="]
            .iter()
            .any(|sign| input.text[input.range(at).start().into()..].starts_with(sign))
}
