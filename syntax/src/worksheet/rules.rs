//! The lines around a bar: a rule, a tree that is drawn with bars, or only a line between two parts.

use super::lines::{Line, outside_brackets};
use super::parser::{Parser, has_premises, without_full_stop};
use super::{Kind, Lexeme};
use crate::TextRange;

fn is_nameless_bar(line: Line) -> bool {
    !line.signs.is_empty()
        && line.signs.iter().all(|it| matches!(it.kind, Kind::Bar | Kind::Minus | Kind::Equals))
}

impl Parser {
    /// Reads `lines` as far as all that belongs to the first bar. Returns how many those are.
    pub(super) fn around_bar(&mut self, lines: &[Line], bar: usize) -> usize {
        let first = lines[..bar].iter().rposition(|it| !it.is_plain()).map_or(0, |it| it + 1);
        let above = &lines[first..bar];
        let below = lines.get(bar + 1).copied().filter(|it| it.is_plain());
        if !is_nameless_bar(lines[bar]) {
            self.items(&lines[..first]);
            self.rule(above, lines[bar], below);
            return bar + 1 + usize::from(below.is_some());
        }
        let is_between_judgements = above.last().is_some_and(|it| it.is_judgement())
            && below.is_some_and(Line::is_judgement);
        let parts_trees = has_premises(above) || has_premises(&lines[bar + 1..]);
        if !is_between_judgements || parts_trees {
            self.items(&lines[..bar]);
            if is_between_judgements {
                self.node(Kind::StrayBar, lines[bar].signs);
            }
            return bar + 1;
        }
        // None of these lines can be read as a step, so together they are one error.
        let mut end = bar + 2;
        while let [next, below, ..] = lines[end..]
            && is_nameless_bar(next)
            && below.is_plain()
        {
            end += 2;
        }
        self.items(&lines[..first]);
        self.node(Kind::Rule, lines[first..end].iter().flat_map(|it| it.signs));
        self.node(Kind::StrayBar, lines[bar].signs);
        end
    }

    fn rule(&mut self, above: &[Line], bar: Line, below: Option<Line>) {
        self.node(Kind::Rule, above.iter().chain([&bar]).chain(&below).flat_map(|it| it.signs));
        for line in above {
            let is_joined = |a: &Lexeme, b: &Lexeme| {
                !is_gap(&line.text[TextRange::new(a.range.end(), b.range.start())])
            };
            for phrase in without_full_stop(line.signs).chunk_by(is_joined) {
                self.premises(phrase);
            }
        }
        self.node(Kind::RuleName, bar.signs.iter().skip(1));
        self.node(Kind::Conclusion, below.map_or(&[][..], |it| without_full_stop(it.signs)));
    }

    /// In `Γ ⊢ e₁ : τ₁ … Γ ⊢ eₙ : τₙ`, the dots are a premise of their own.
    fn premises(&mut self, phrase: &[Lexeme]) {
        let kind = |at: usize| phrase.get(at).map(|it| it.kind);
        let stands_alone = |&(at, own): &(usize, Kind)| {
            own == Kind::Dots
                && !matches!(kind(at + 1), Some(Kind::Plus | Kind::Join | Kind::Semicolon))
        };
        let mut start = 0;
        for (dots, _) in outside_brackets(phrase).filter(stands_alone) {
            let comma_before = dots > start && kind(dots - 1) == Some(Kind::Comma);
            self.node(Kind::Premise, &phrase[start..dots - usize::from(comma_before)]);
            self.node(Kind::Premise, &phrase[dots..=dots]);
            start = dots + 1 + usize::from(kind(dots + 1) == Some(Kind::Comma));
        }
        self.node(Kind::Premise, &phrase[start..]);
    }
}

/// Whether `between` parts two premises. The marks of a blank do not.
fn is_gap(between: &str) -> bool {
    let mut spaces = between.split(|it: char| !it.is_whitespace());
    spaces.any(|run| run.contains('\t') || run.chars().count() > 1)
}
