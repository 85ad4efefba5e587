//! The tokens of each line, and what a line looks like by itself.

use super::{Kind, Lexeme};
use crate::TextRange;

#[derive(Clone, Copy)]
pub(super) struct Line<'t> {
    pub(super) text: &'t str,
    pub(super) signs: &'t [Lexeme],
    pub(super) indent: usize,
}

/// The columns that the `margin` of a line takes. The mark that opens a blank takes none.
pub fn indentation(margin: &str) -> usize {
    let width = |character| match character {
        '\t' => 4,
        '\u{FEFF}' | '«' => 0,
        _ => 1,
    };
    margin.split("@[").flat_map(str::chars).map(width).sum()
}

/// `e`, with any digits, subscripts and primes.
pub fn is_name_of_expression(name: &str) -> bool {
    let is_index =
        |it: char| it.is_ascii_digit() || matches!(it, '₀'..='₉' | '′' | '″' | '\'' | '’');
    name.strip_prefix('e').is_some_and(|rest| rest.chars().all(is_index))
}

/// The signs that are outside all brackets, with their places, up to a closing bracket that ends them.
pub fn outside_brackets(signs: &[Lexeme]) -> impl Iterator<Item = (usize, Kind)> {
    let mut depth = 0u32;
    let all = signs.iter().enumerate().map_while(move |(at, sign)| {
        let is_outside = depth == 0;
        depth =
            (depth + u32::from(sign.kind.is_opener())).checked_sub(sign.kind.is_closer().into())?;
        Some((at, sign.kind, is_outside))
    });
    all.filter(|it| it.2).map(|(at, kind, _)| (at, kind))
}

/// `signs` are those of `lexemes` that are no trivia.
pub(super) fn split<'t>(
    text: &'t str,
    lexemes: &[Lexeme],
    mut signs: &'t [Lexeme],
) -> Vec<Line<'t>> {
    let mut lines = Vec::new();
    for line in lexemes.split(|it| it.kind == Kind::LineBreak) {
        let own;
        (own, signs) = signs.split_at(line.iter().filter(|it| !it.kind.is_trivia()).count());
        let margin =
            own.first().map(|first| TextRange::new(line[0].range.start(), first.range.start()));
        lines.push(Line {
            text,
            signs: own,
            indent: margin.map_or(0, |it| indentation(&text[it])),
        });
    }
    lines
}

impl<'t> Line<'t> {
    pub(super) fn kind(self, at: usize) -> Option<Kind> {
        self.signs.get(at).map(|sign| sign.kind)
    }

    pub(super) fn spelling(self, at: usize) -> &'t str {
        self.signs.get(at).map_or("", |sign| &self.text[sign.range])
    }

    pub(super) fn skip(self, count: usize) -> Line<'t> {
        Line { signs: &self.signs[count.min(self.signs.len())..], ..self }
    }

    /// Whether it starts with `word` and a colon, in any letter case.
    pub(super) fn is_labelled(self, word: &str) -> bool {
        self.kind(1) == Some(Kind::Colon) && self.spelling(0).eq_ignore_ascii_case(word)
    }

    /// If it is an answer or a counterexample: which, and how many signs its label has.
    pub(super) fn answer(self) -> Option<(Kind, usize)> {
        let hidden = usize::from(self.spelling(0).eq_ignore_ascii_case("hidden"));
        if self.skip(hidden).is_labelled("answer") {
            Some((Kind::Answer, hidden + 2))
        } else if self.skip(hidden).is_labelled("counterexample") {
            Some((Kind::Counterexample, hidden + 2))
        } else {
            None
        }
    }

    pub(super) fn starts_with_name_and_equals(self) -> bool {
        self.kind(0) == Some(Kind::Word) && self.kind(1) == Some(Kind::Equals)
    }

    /// If it is a definition, after any `where` or `given`: the place of its name.
    pub(super) fn defined_name(self) -> Option<usize> {
        let is_lead = |at: usize| {
            ["where", "given"].iter().any(|it| self.spelling(at).eq_ignore_ascii_case(it))
        };
        (0..3)
            .take_while(|&at| at == 0 || is_lead(at - 1))
            .find(|&at| self.skip(at).starts_with_name_and_equals())
    }

    /// Whether it has a `⊢`, or a `<:` or `:>` after a type.
    pub(super) fn is_judgement(self) -> bool {
        let has = |signs: &[Lexeme], kind| signs.iter().any(|it| it.kind == kind);
        let rest = self.skip(1).signs;
        has(self.signs, Kind::Turnstile) || has(rest, Kind::Subtype) || has(rest, Kind::Supertype)
    }

    /// Whether it can be a line of a tree, or a premise of a rule.
    pub(super) fn is_plain(self) -> bool {
        !matches!(self.kind(0), None | Some(Kind::Heading | Kind::Bar))
            && !self.is_labelled("marking")
            && self.answer().is_none()
    }

    /// How many more brackets it opens than it closes.
    pub(super) fn balance(self) -> isize {
        self.signs
            .iter()
            .map(|it| isize::from(it.kind.is_opener()) - isize::from(it.kind.is_closer()))
            .sum()
    }
}
