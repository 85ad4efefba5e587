//! The programs of a homework's tests: the strings that are given to `eval(…)` or `Expr(…)`.

use super::map::Quoting;
use super::scala_lexer::{StringPiece, Token, TokenKind, tokens};
use super::scala_scopes::{End, ScalaScopes};
use super::{Embedded, Expectation, Findings, MappedText};
use crate::base::report::{Code, Diagnostic, MAX_DIAGNOSTICS};
use crate::program::MAX_FILE_SIZE;
use rustc_hash::FxHashMap;
use std::borrow::Cow;
use tfae_syntax::{Dialect, TextRange, TextSize, size};

/// How deep a string expression's parentheses may nest.
const NESTING: u32 = 32;
/// How many tokens of a header are looked at for the names that it binds.
const HEADER: usize = 100;

/// `of_project` is the language of a program that does not name its own.
pub(crate) fn findings(text: &str, of_project: Option<Dialect>) -> Findings {
    let tokens = tokens(text);
    let mut finder = Finder::new(text, &tokens);
    // What the tests so far expect, by the place of their `eval`.
    let mut findings = Findings::default();
    let mut expected = FxHashMap::default();
    for (at, token) in tokens.iter().enumerate() {
        finder.follow_scopes(at);
        let mut program = None;
        if finder.is_test(at) {
            match finder.test(at) {
                Ok((call, expectation)) => _ = expected.insert(call, expectation),
                Err(reason) if findings.remarks.len() < MAX_DIAGNOSTICS => {
                    let hint = Diagnostic::new(
                        Code::UndecidedTest,
                        token.range,
                        format!("this test is not judged, because {reason}"),
                    );
                    findings.remarks.push(Diagnostic { is_expected: true, ..hint });
                }
                Err(_) => {}
            }
            finder.failing_until = finder.failing_until.max(if finder.word(at) == "testExc" {
                finder.call_end(at)
            } else {
                0
            });
        } else if matches!(finder.word(at), "eval" | "Expr") {
            let is_parsed = finder.word(at) == "Expr" && at >= finder.failing_until;
            let otherwise = if is_parsed { Expectation::Parsing } else { Expectation::Anything };
            program = finder.program(at, expected.remove(&at).unwrap_or(otherwise), of_project);
        }
        if finder.room == 0 {
            let headline = "the programs of this file take more than 16 MiB together; from here on they are not checked";
            findings.remarks.push(Diagnostic::new(Code::FileTooLarge, token.range, headline));
            break;
        }
        if program.is_some_and(|program| !findings.add(program)) {
            break;
        }
    }
    if of_project.is_none() && findings.embedded.is_empty() {
        return Findings::default();
    }
    let unclosed = tokens.iter().filter(|token| matches!(token.kind, TokenKind::Unclosed));
    findings.remarks.extend(unclosed.map(|token| {
        let quote = token.range.start() + size(text[token.range].find('"').unwrap_or(0));
        let quote = TextRange::at(quote, 1.into());
        Diagnostic::new(
            Code::MalformedString,
            quote,
            "this string is never closed, so the tests in it and after it cannot be judged",
        )
    }));
    findings
}

/// The class of a suite.
pub(crate) struct SuiteClass<'t> {
    /// Where it is declared.
    pub(crate) head: TextRange,
    /// Where a test can be added at its end.
    pub(crate) end: TextSize,
    /// What its members' lines start with. In Scala 3 that decides what a line belongs to.
    pub(crate) margin: Cow<'t, str>,
}

/// An error says why no test can be added.
pub(crate) fn class(text: &str) -> Result<SuiteClass<'_>, &'static str> {
    let tokens = tokens(text);
    let finder = Finder::new(text, &tokens);
    let at = (1..tokens.len())
        .find(|&at| finder.sees(at, &["extends", "SpecBase"]))
        .ok_or("it has no class that extends SpecBase")?;
    let head = tokens[at - 1].range.cover(tokens[at + 1].range);
    let end = finder.call_end(at + 1);
    let margin_of = |at: usize| {
        let line =
            text[..tokens[at].range.start().into()].rsplit(['\n', '\r']).next().unwrap_or_default();
        &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
    };
    let margin = match (at + 3..end.min(tokens.len())).find(|&it| tokens[it].starts_line) {
        Some(member) => margin_of(member).into(),
        None => format!("{}  ", margin_of(at)).into(),
    };
    let is_whole = !tokens.iter().any(|it| matches!(it.kind, TokenKind::Unclosed));
    let end = match finder.word(at + 2) {
        "{" if is_whole && end < tokens.len() => tokens[end].range.start(),
        // The comments after its last line are about what follows the class.
        ":" if is_whole => end_of_line_after(text, tokens[end.min(tokens.len()) - 1].range.end()),
        _ => return Err("its class does not end"),
    };
    Ok(SuiteClass { head, end, margin })
}

/// `offset` itself, if a comment that starts on its line may go on below.
fn end_of_line_after(text: &str, offset: TextSize) -> TextSize {
    let rest = text[offset.into()..].split(['\n', '\r']).next().unwrap_or_default();
    if rest.contains("/*") { offset } else { offset + TextSize::of(rest) }
}

pub(super) struct Finder<'t> {
    text: &'t str,
    pub(super) tokens: &'t [Token],
    /// For each token, the indentation of its line.
    indents: Vec<usize>,
    /// For each opening bracket, the one that closes it.
    closers: FxHashMap<usize, usize>,
    scopes: ScalaScopes<'t>,
    /// The tokens before this one are in a `testExc`.
    failing_until: usize,
    /// How many more bytes may be put together. Strings can double with each `val`.
    room: usize,
}

impl<'t> Finder<'t> {
    fn new(text: &'t str, tokens: &'t [Token]) -> Self {
        let mut indents = Vec::new();
        let mut closers = FxHashMap::default();
        let mut open = Vec::new();
        for (at, token) in tokens.iter().enumerate() {
            let margin = || {
                text[..token.range.start().into()].rsplit(['\n', '\r']).next().map_or(0, str::len)
            };
            indents.push(if token.starts_line {
                margin()
            } else {
                indents.last().copied().unwrap_or(0)
            });
            match &text[token.range] {
                "(" | "{" => open.push(at),
                ")" | "}" => closers.extend(open.pop().map(|opener| (opener, at))),
                _ => {}
            }
        }
        Finder {
            text,
            tokens,
            indents,
            closers,
            scopes: ScalaScopes::new(),
            failing_until: 0,
            room: MAX_FILE_SIZE,
        }
    }

    pub(super) fn indent(&self, at: usize) -> usize {
        self.indents.get(at).copied().unwrap_or(0)
    }

    /// The token that ends the bracket, or the indented block, after the word at `at`.
    fn call_end(&self, at: usize) -> usize {
        let dedent = || {
            (at + 2..self.tokens.len())
                .find(|&it| self.tokens[it].starts_line && self.indent(it) <= self.indent(at))
        };
        if self.word(at + 1) == ":" { dedent() } else { self.closers.get(&(at + 1)).copied() }
            .unwrap_or(self.tokens.len())
    }

    /// Opens and closes the scopes that the token at `at` does.
    fn follow_scopes(&mut self, at: usize) {
        let word = self.word(at);
        let indent = self.indent(at);
        let before = at.checked_sub(1).map_or("", |it| self.word(it));
        if self.tokens[at].starts_line && !matches!(word, "do" | "yield" | "." | ")" | "{" | "=") {
            self.scopes.start_line(indent);
            let opens_block = matches!(
                before,
                "=" | ">" | ":" | "then" | "else" | "do" | "yield" | "try" | "finally" | ")"
            );
            if opens_block && indent > self.indent(at - 1) {
                self.scopes.open(End::Dedent(indent));
            }
        }
        let statement = End::Dedent(indent + 1);
        match word {
            "(" | "{" => self.scopes.open(End::Bracket),
            ")" | "}" => self.scopes.close_bracket(),
            "val" | "var" if matches!(self.word(at + 2), "=" | ":") => {
                let value = self.definition(at);
                self.scopes.bind(self.word(at + 1), value);
            }
            "val" | "var" => self.hide(at + 1, &["="]),
            "def" | "class" | "for" | "case" => {
                if word == "def" {
                    self.scopes.bind(self.word(at + 1), None);
                }
                self.scopes.open(statement);
                self.hide(
                    at + 1,
                    if word == "for" {
                        &["do", "yield", "test", "testExc", "check"]
                    } else {
                        &["=", "extends"]
                    },
                );
            }
            "=" if self.word(at + 1) == ">" => {
                let is_start = |&it: &usize| {
                    self.tokens[it].starts_line
                        || matches!(self.word(it - 1), "{" | "=")
                        || self.closers.get(&(it - 1)).is_some_and(|&end| end > at)
                };
                let start = (at.saturating_sub(HEADER).max(1)..at).rfind(is_start).unwrap_or(at);
                let is_in_bracket = start > 0
                    && matches!(self.word(start - 1), "(" | "{")
                    && self.word(start) != "case";
                self.scopes.open(if is_in_bracket { End::Never } else { statement });
                (start..at).for_each(|it| self.scopes.bind(self.word(it), None));
            }
            _ => {}
        }
    }

    /// Hides every name from `start` to one of `ends`, as any of them may be a parameter or a pattern.
    fn hide(&mut self, start: usize, ends: &[&str]) {
        let mut inside = 0;
        for at in start..self.tokens.len().min(start + HEADER) {
            if ends.contains(&self.word(at)) && at > inside {
                break;
            }
            if self.word(at) == "(" && ends[0] == "=" {
                inside = inside.max(self.call_end(at - 1));
            }
            self.scopes.bind(self.word(at), None);
        }
    }

    pub(super) fn word(&self, at: usize) -> &'t str {
        self.tokens
            .get(at)
            .filter(|it| matches!(it.kind, TokenKind::Plain))
            .map_or("", |it| &self.text[it.range])
    }

    pub(super) fn sees(&self, at: usize, words: &[&str]) -> bool {
        words.iter().zip(at..).all(|(&word, at)| self.word(at) == word)
    }

    /// The string that the `val` at `at` holds.
    fn definition(&mut self, at: usize) -> Option<MappedText> {
        let equals = at + if self.sees(at + 2, &[":", "String"]) { 4 } else { 2 };
        if self.word(at) != "val" || self.word(equals) != "=" {
            return None;
        }
        let (value, end) = self.sum(equals + 1, 0)?;
        let is_whole =
            self.tokens.get(end).is_none_or(|it| it.starts_line && self.word(end) != ".")
                || matches!(self.word(end), ";" | "}");
        is_whole.then_some(value)
    }

    /// The program of the call at `at`.
    fn program(
        &mut self,
        at: usize,
        expectation: Expectation,
        of_project: Option<Dialect>,
    ) -> Option<Embedded> {
        let (excerpt, end) = self.last_argument(at + 2).filter(|_| self.word(at + 1) == "(")?;
        let dialect = Dialect::of_text(&excerpt.text, None).or(of_project)?;
        Some(Embedded {
            excerpt,
            dialect: Some(dialect),
            expectation,
            place: self.tokens[at].range.cover(self.tokens[end - 1].range),
        })
    }

    /// A string that a `)` follows, and the token after that.
    pub(super) fn last_argument(&mut self, at: usize) -> Option<(MappedText, usize)> {
        let (value, end) = self.sum(at, 0)?;
        let end = end + usize::from(self.word(end) == ",");
        (self.word(end) == ")").then_some((value, end + 1))
    }

    /// Strings joined by `+`, and the token after them.
    pub(super) fn sum(&mut self, mut at: usize, depth: u32) -> Option<(MappedText, usize)> {
        let mut sum = MappedText::default();
        loop {
            let (mut operand, mut end) = self.operand(at, depth)?;
            if self.sees(end, &[".", "stripMargin"]) {
                operand = without_margins(&operand);
                end += 2;
            }
            sum.append(&operand);
            match self.word(end) {
                "+" => at = end + 1,
                _ => return Some((sum, end)),
            }
        }
    }

    fn operand(&mut self, at: usize, depth: u32) -> Option<(MappedText, usize)> {
        match &self.tokens.get(at)?.kind {
            TokenKind::String(quoting, pieces) => {
                Some((self.literal(self.tokens[at].range.start(), *quoting, pieces)?, at + 1))
            }
            _ if self.word(at) == "(" && depth < NESTING => self
                .sum(at + 1, depth + 1)
                .filter(|it| self.word(it.1) == ")")
                .map(|it| (it.0, it.1 + 1)),
            _ => Some((self.named(self.word(at))?, at + 1)),
        }
    }

    fn named(&mut self, name: &str) -> Option<MappedText> {
        let string = self.scopes.string(name)?;
        self.room = self.room.saturating_sub(string.text.len() + 32 * string.map.segments.len());
        (self.room > 0).then(|| string.clone())
    }

    fn literal(
        &mut self,
        start: TextSize,
        quoting: Quoting,
        pieces: &[StringPiece],
    ) -> Option<MappedText> {
        let mut string = MappedText::default();
        for piece in pieces {
            match *piece {
                StringPiece::Copy(range) => string.push(&self.text[range], range, start, quoting),
                StringPiece::Escape(range, character) => {
                    string.push(character.encode_utf8(&mut [0; 4]), range, start, quoting)
                }
                StringPiece::Name(range) => string.append(&self.named(&self.text[range])?),
            }
        }
        Some(string)
    }
}

/// Scala's `stripMargin`: each line loses its leading blanks and `|`, if it has that.
fn without_margins(string: &MappedText) -> MappedText {
    let mut stripped = MappedText::default();
    let mut start = TextSize::default();
    let mut segments = &string.map.segments[..];
    for line in string.text.split_inclusive('\n') {
        let rest = line.trim_start_matches(|it| it <= ' ').strip_prefix('|').unwrap_or(line);
        start += TextSize::of(line);
        let kept = TextRange::new(start - TextSize::of(rest), start);
        segments = &segments[segments.partition_point(|it| it.own.end() < kept.start())..];
        for segment in segments.iter().take_while(|it| it.own.start() <= kept.end()) {
            let Some(own) =
                segment.own.intersect(kept).filter(|it| !it.is_empty() || kept.is_empty())
            else {
                continue;
            };
            let host = TextRange::new(segment.to_host(own.start()), segment.to_host(own.end()));
            stripped.push(
                &string.text[own],
                host,
                segment.literal,
                Quoting { has_margin: true, ..segment.quoting },
            );
        }
    }
    if stripped.map.segments.is_empty() { string.clone() } else { stripped }
}
