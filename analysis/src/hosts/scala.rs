//! The programs of a homework's tests: the strings that are given to `eval(…)` or `Expr(…)`.

use super::map::Quoting;
use super::scala_lexer::{Piece, Token, TokenKind, tokens};
use super::{Embedded, Excerpt, Expectation, Findings};
use crate::program::MAX_FILE_SIZE;
use crate::report::{Code, Diagnostic};
use rustc_hash::FxHashMap;
use tfae_syntax::{Dialect, TextRange, TextSize, size};

/// How deep a string expression's parentheses may nest.
const NESTING: u32 = 32;

/// `of_project` is the language of a program that does not name its own.
pub(crate) fn findings(text: &str, of_project: Option<Dialect>) -> Findings {
    let tokens = tokens(text);
    let mut finder =
        Finder { text, tokens: &tokens, strings: FxHashMap::default(), room: MAX_FILE_SIZE };
    // For each open bracket, whether it is within a `testExc`, and the `val`s defined in it.
    let mut brackets: Vec<(bool, Vec<&str>)> = vec![(false, Vec::new())];
    let mut findings = Findings::default();
    for (at, token) in tokens.iter().enumerate() {
        let may_fail = brackets.last().is_some_and(|it| it.0);
        match finder.word(at) {
            "(" | "{" => {
                brackets.push((may_fail || at > 0 && finder.word(at - 1) == "testExc", Vec::new()))
            }
            ")" | "}" if brackets.len() > 1 => brackets
                .pop()
                .into_iter()
                .flat_map(|it| it.1)
                .for_each(|name| _ = finder.strings.get_mut(name).and_then(Vec::pop)),
            "val" | "var" | "def" => {
                let (name, value) = (finder.word(at + 1), finder.definition(at));
                finder.strings.entry(name).or_default().push(value);
                brackets.last_mut().into_iter().for_each(|it| it.1.push(name));
            }
            "eval" | "Expr" => {
                let program = finder.program(at, may_fail, of_project);
                if finder.room == 0 {
                    let headline = "the programs of this file take more than 16 MiB together; from here on they are not checked";
                    findings.remarks.push(Diagnostic::new(
                        Code::FileTooLarge,
                        token.range,
                        headline,
                    ));
                    break;
                }
                if program.is_some_and(|program| !findings.add(program)) {
                    break;
                }
            }
            _ => {}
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

struct Finder<'t> {
    text: &'t str,
    tokens: &'t [Token],
    /// What each name in scope stands for, innermost last, if that is a string that can be followed.
    strings: FxHashMap<&'t str, Vec<Option<Excerpt>>>,
    /// How many more bytes may be put together. Strings can double with each `val`.
    room: usize,
}

impl<'t> Finder<'t> {
    fn word(&self, at: usize) -> &'t str {
        self.tokens
            .get(at)
            .filter(|it| matches!(it.kind, TokenKind::Plain))
            .map_or("", |it| &self.text[it.range])
    }

    fn sees(&self, at: usize, words: &[&str]) -> bool {
        words.iter().zip(at..).all(|(&word, at)| self.word(at) == word)
    }

    /// The string that the `val` at `at` holds.
    fn definition(&mut self, at: usize) -> Option<Excerpt> {
        let equals = at + if self.sees(at + 2, &[":", "String"]) { 4 } else { 2 };
        (self.word(at) == "val" && self.word(equals) == "=").then_some(())?;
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
        may_fail: bool,
        of_project: Option<Dialect>,
    ) -> Option<Embedded> {
        let (excerpt, end) = self.last_argument(at + 2).filter(|_| self.word(at + 1) == "(")?;
        let dialect = Dialect::of_text(&excerpt.text, None).or(of_project)?;
        let is_in = |test: &str| at >= 2 && self.sees(at - 2, &[test, "(", "eval"]);
        let expectation = match (is_in("test"), is_in("testExc"), self.word(end)) {
            (true, _, ",") => {
                self.last_argument(end + 1).map_or(Expectation::Nothing, |(result, after)| {
                    let last = if self.word(after - 2) == "," { after - 3 } else { after - 2 };
                    Expectation::Result(
                        result.text,
                        self.tokens[end + 1].range.cover(self.tokens[last].range),
                    )
                })
            }
            (_, true, "," | ")") => Expectation::Failure,
            _ if may_fail => Expectation::Anything,
            _ => Expectation::Nothing,
        };
        Some(Embedded {
            excerpt,
            dialect: Some(dialect),
            expectation,
            place: self.tokens[at].range.cover(self.tokens[end - 1].range),
        })
    }

    /// A string that a `)` follows, and the token after that.
    fn last_argument(&mut self, at: usize) -> Option<(Excerpt, usize)> {
        let (value, end) = self.sum(at, 0)?;
        let end = end + usize::from(self.word(end) == ",");
        (self.word(end) == ")").then_some((value, end + 1))
    }

    /// Strings joined by `+`, and the token after them.
    fn sum(&mut self, mut at: usize, depth: u32) -> Option<(Excerpt, usize)> {
        let mut sum = Excerpt::default();
        loop {
            let (mut operand, mut end) = self.operand(at, depth)?;
            if self.sees(end, &[".", "stripMargin"]) {
                (operand, end) = (without_margins(&operand), end + 2);
            }
            sum.append(&operand);
            match self.word(end) {
                "+" => at = end + 1,
                _ => return Some((sum, end)),
            }
        }
    }

    fn operand(&mut self, at: usize, depth: u32) -> Option<(Excerpt, usize)> {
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

    fn named(&mut self, name: &str) -> Option<Excerpt> {
        let string = self.strings.get(name)?.last()?.as_ref()?;
        self.room = self.room.saturating_sub(string.text.len() + 32 * string.map.segments.len());
        (self.room > 0).then(|| string.clone())
    }

    fn literal(&mut self, start: TextSize, quoting: Quoting, pieces: &[Piece]) -> Option<Excerpt> {
        let mut string = Excerpt::default();
        for piece in pieces {
            match *piece {
                Piece::Copy(range) => string.push(&self.text[range], range, start, quoting),
                Piece::Escape(range, character) => {
                    string.push(character.encode_utf8(&mut [0; 4]), range, start, quoting)
                }
                Piece::Name(range) => string.append(&self.named(&self.text[range])?),
            }
        }
        Some(string)
    }
}

/// Scala's `stripMargin`: each line loses its leading blanks and `|`, if it has that.
fn without_margins(string: &Excerpt) -> Excerpt {
    let (mut stripped, mut start, mut segments) =
        (Excerpt::default(), TextSize::default(), &string.map.segments[..]);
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
