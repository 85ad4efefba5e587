//! Says which lines belong together, and what each is. A line that fits nothing else is a step.

use super::lexer::is_by_hand;
use super::lines::{Line, is_name_of_expression, outside_brackets};
use super::{Kind, Lexeme};
use crate::{TextRange, TextSize};

/// The nodes with their ranges. Each comes before those in it.
pub(super) fn parse(text: &str, lines: &[Line]) -> Vec<(Kind, TextRange)> {
    let mut parser = Parser { nodes: Vec::new() };
    let mut start = TextSize::new(0);
    let mut is_prose = false;
    let mut rest = lines;
    loop {
        let length = rest.iter().position(|it| it.kind(0) == Some(Kind::Heading));
        let (own, later) = rest.split_at(length.unwrap_or(rest.len()));
        let end = later.first().map_or(TextSize::of(text), |it| it.signs[0].range.start());
        parser.nodes.push((Kind::Section, TextRange::new(start, end)));
        if is_prose {
            parser.node(Kind::Prose, own.iter().flat_map(|it| it.signs));
        }
        parser.section(own);
        let Some((heading, later)) = later.split_first() else { return parser.nodes };
        start = end;
        is_prose = is_by_hand(heading.spelling(0));
        rest = later;
    }
}

pub(super) struct Parser {
    nodes: Vec<(Kind, TextRange)>,
}

/// A full stop at the end of a line means nothing.
pub(super) fn without_full_stop(signs: &[Lexeme]) -> &[Lexeme] {
    match signs {
        [rest @ .., last] if last.kind == Kind::Dot && !rest.is_empty() => rest,
        _ => signs,
    }
}

fn signs_of(lines: &[Line]) -> Vec<Lexeme> {
    lines.iter().flat_map(|it| it.signs).copied().collect()
}

impl Parser {
    /// Adds a node from the first of `signs` to the last, if there is any.
    pub(super) fn node<'s>(
        &mut self,
        kind: Kind,
        signs: impl IntoIterator<Item = &'s Lexeme, IntoIter: DoubleEndedIterator>,
    ) {
        let mut signs = signs.into_iter();
        if let Some(first) = signs.next() {
            self.nodes.push((kind, first.range.cover(signs.next_back().unwrap_or(first).range)));
        }
    }

    fn section(&mut self, mut lines: &[Line]) {
        while let Some(bar) = lines.iter().position(|it| it.kind(0) == Some(Kind::Bar)) {
            let taken = self.around_bar(lines, bar);
            lines = &lines[taken..];
        }
        self.items(lines);
    }

    pub(super) fn items(&mut self, mut lines: &[Line]) {
        while !lines.is_empty() {
            let taken = self.item(lines);
            lines = &lines[taken..];
        }
    }

    /// Reads what starts on the first of `lines`. Returns how many lines that takes.
    fn item(&mut self, lines: &[Line]) -> usize {
        let line = lines[0];
        if line.signs.is_empty() || is_only_where(line) {
            1
        } else if line.is_labelled("marking") {
            self.node(Kind::Marking, line.signs);
            self.node(Kind::Body, without_full_stop(line.skip(2).signs));
            1
        } else if let Some((kind, label)) = line.answer() {
            self.answer(lines, kind, label)
        } else if let Some(taken) = self.named_step(lines) {
            taken
        } else if let Some(name) = line.defined_name() {
            self.definitions(lines, name)
        } else {
            self.node(Kind::Step, line.signs);
            self.node(Kind::Body, without_full_stop(line.signs));
            1
        }
    }

    /// `answer: ∅ ⊢ 1 : num`, which may start on the next line and go on over indented ones.
    fn answer(&mut self, lines: &[Line], kind: Kind, label: usize) -> usize {
        let mut first = 0;
        if lines[0].signs.len() == label
            && lines.get(1).is_some_and(|it| it.is_plain() && it.defined_name().is_none())
        {
            if has_premises(&lines[1..]) {
                // The word only announces a tree.
                return 1;
            }
            first = 1;
        }
        let taken = first + 1 + continuation(&lines[first..], lines[0].indent);
        let signs = signs_of(&lines[..taken]);
        self.node(kind, &signs);
        self.node(Kind::Hidden, &signs[..label - 2]);
        self.node(Kind::Body, without_full_stop(&signs[label..]));
        taken
    }

    /// `D₁ = ∅ ⊢ 1 : num` or `(A) = ∅ ⊢ 1 : num`. The judgement may stand on the next line.
    fn named_step(&mut self, lines: &[Line]) -> Option<usize> {
        let line = lines[0].skip(usize::from(lines[0].spelling(0) == "where"));
        let is_bracketed = line.kind(0) == Some(Kind::LParen)
            && matches!(line.kind(1), Some(Kind::Word | Kind::Number))
            && line.kind(2) == Some(Kind::RParen)
            && line.kind(3) == Some(Kind::Equals);
        if !is_bracketed && !line.starts_with_name_and_equals() {
            return None;
        }
        let name = &line.signs[usize::from(is_bracketed)];
        let rest = line.skip(if is_bracketed { 4 } else { 2 });
        let (body, taken) = if rest.signs.is_empty() { (*lines.get(1)?, 2) } else { (rest, 1) };
        if !body.is_judgement() || !body.is_plain() {
            return None;
        }
        self.node(Kind::Step, line.signs.iter().chain(body.signs));
        self.node(Kind::Name, [name]);
        self.node(Kind::Body, without_full_stop(body.signs));
        Some(taken)
    }

    /// `where Γ₁ = […], Γ₂ = […]`, or `e₁ = …` with the lines that are indented under it.
    fn definitions(&mut self, lines: &[Line], name: usize) -> usize {
        let line = lines[0];
        let goes_on = is_name_of_expression(line.spelling(name)) || line.balance() > 0;
        let taken = 1 + if goes_on { continuation(lines, line.indent) } else { 0 };
        let signs = signs_of(&lines[..taken]);
        let all = Line { signs: without_full_stop(&signs), ..line };
        let given = (0..name).find(|&at| line.spelling(at).eq_ignore_ascii_case("given"));
        let ends_one = |&(at, kind): &(usize, Kind)| {
            kind == Kind::Comma
                && (at + 1 == all.signs.len() || all.skip(at + 1).starts_with_name_and_equals())
        };
        let commas = outside_brackets(all.signs).filter(ends_one).map(|it| it.0);
        let mut start = name;
        for end in commas.chain([all.signs.len()]) {
            if start + 2 <= end {
                let given = given.filter(|_| start == name);
                self.node(Kind::Definition, &signs[given.unwrap_or(start)..end]);
                self.node(Kind::Given, given.map(|at| &signs[at]));
                self.node(Kind::Name, &signs[start..=start]);
                self.node(Kind::Body, &signs[start + 2..end]);
            }
            start = end + 1;
        }
        taken
    }
}

fn is_only_where(line: Line) -> bool {
    line.signs.len() == 1 && line.spelling(0).eq_ignore_ascii_case("where")
}

/// Whether the first of `lines` is a judgement with a step indented under it.
pub(super) fn has_premises(lines: &[Line]) -> bool {
    let [line, next, ..] = lines else { return false };
    let is_step = next.is_judgement() || next.signs.len() == 1 && next.kind(0) == Some(Kind::Open);
    line.is_judgement() && next.indent > line.indent && next.is_plain() && is_step
}

/// How many of the lines after the first go on with it. They are indented more than `indent`.
fn continuation(lines: &[Line], indent: usize) -> usize {
    let mut balance = lines[0].balance();
    let mut has_turnstile = lines[0].is_judgement();
    let mut last = lines[0];
    let mut count = 0;
    for (at, &line) in lines.iter().enumerate().skip(1).filter(|it| !it.1.signs.is_empty()) {
        let ends_context =
            line.kind(0) == Some(Kind::Turnstile) && !has_turnstile && lines[0].answer().is_some();
        let is_leftover =
            line.signs.len() == 1 && line.kind(0) == Some(Kind::Open) && could_end(last);
        let stands_alone = !line.is_plain()
            || line.is_judgement() && !ends_context
            || balance <= 0
                && (line.defined_name().is_some() || is_only_where(line) || is_leftover);
        if line.indent <= indent || stands_alone {
            break;
        }
        balance += line.balance();
        has_turnstile |= ends_context;
        last = line;
        count = at;
    }
    count
}

fn could_end(line: Line) -> bool {
    let ends_in_keyword = line.spelling(line.signs.len() - 1) == "else";
    line.signs.last().is_some_and(|it| matches!(it.kind, Kind::Word | Kind::Number | Kind::Open))
        && !ends_in_keyword
}
