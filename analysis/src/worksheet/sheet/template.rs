//! A sheet with a wildcard in place of each blank. All else stays at its offset.

use crate::worksheet::answers::{Assertion, OPEN_RELATION};
use crate::worksheet::blanks::Blank;
use crate::worksheet::divide::Reading;

use crate::base::report::Edit;
use crate::rules::notation::{OPEN, is_in_name};
use crate::terms::{Judgement, TypeKind};
use crate::worksheet::{Section, Worksheet};
use std::sync::Arc;
use tfae_syntax::{Lines, TextRange};

pub(super) const NOT_A_PART: &str = "this blank is not one whole part: it may hold premises, a context, an expression, a type or a value, and in an answer a name, variants, cases or a relation";

pub(super) struct Template {
    pub(super) worksheet: Worksheet,
    pub(super) wildcards: Wildcards,
    /// The blanks, and the uses of names that have one behind them, in order.
    places: Vec<TextRange>,
}

/// The parser takes no `???` for a name or a list, so those wildcards are names that start like these.
pub(super) struct Wildcards {
    name: String,
    list: String,
}

impl Wildcards {
    fn unused_in(text: &str) -> Wildcards {
        let pairs = ('A'..='Z')
            .rev()
            .flat_map(|first| ('a'..='z').map(move |second| format!("{first}{second}")));
        let mut unused = pairs.filter(|it| !text.contains(it));
        // If there is none, no name is taken for a wildcard, and the blank is refused.
        let mut next = || unused.next().unwrap_or("#".into());
        Wildcards { name: next(), list: next() }
    }

    /// Whether it stands for any name, or for the expression or the type that has its place.
    pub(super) fn is_name(&self, name: &str) -> bool {
        name.starts_with(&self.name)
    }

    /// Whether the variant or the case that has this name stands for any number of them.
    pub(super) fn is_list(&self, name: &str) -> bool {
        name.starts_with(&self.list)
    }

    /// It is never longer than `blank`. No two neighbours get one name, as a record cannot have a field twice.
    fn for_blank(&self, section: &Section, blank: &Blank, number: usize) -> String {
        let text = &section.code[blank.answer];
        let number = number % 1_000;
        let answer = section.answers.iter().find(|it| it.range.contains_range(blank.answer));
        if answer.is_some_and(|it| {
            matches!(it.claim, Assertion::Order(..)) && it.result.contains_range(blank.answer)
        }) {
            return OPEN_RELATION.into();
        }
        let named = section
            .defined
            .iter()
            .filter(|it| section.named_terms.contains_key(&section.code[it.0]));
        let mut programs = answer.and_then(|it| it.subject).into_iter().chain(named.map(|it| it.1));
        if !programs.any(|it| it.contains_range(blank.answer)) {
            return OPEN.into();
        }
        let is_name = text.chars().all(is_in_name) && !text.starts_with(char::is_numeric);
        if text.split(|it| !is_in_name(it)).next() == Some("case") {
            let body = if is_case_of_match(text) { "=>0" } else { "" };
            format!("case {}{number}(){body}", self.list)
        } else if is_name
            && TypeKind::predefined(text, section.setting.dialect).is_none()
            && !matches!(text, "num" | "bool")
        {
            format!("{}{number}", self.name)
        } else {
            OPEN.into()
        }
    }
}

/// A case has an arrow after its brackets, and a variant has none.
fn is_case_of_match(text: &str) -> bool {
    let after = text.split_once(')').map_or("", |it| it.1).trim_start();
    let has_only_names = text.split(')').next().is_some_and(|it| it.matches('(').count() == 1);
    has_only_names && ["=>", "⇒", "→", "->"].iter().any(|it| after.starts_with(it))
}

impl Template {
    pub(super) fn new(key: &Worksheet) -> Template {
        let wildcards = Wildcards::unused_in(&key.source.code);
        let edit = |(number, blank): (usize, &Blank)| {
            let wildcard = wildcards.for_blank(key.section_at(blank.range.start()), blank, number);
            let text = super::handout::lead(&key.source, blank) + &wildcard;
            let padding = " ".repeat(usize::from(blank.range.len()).saturating_sub(text.len()));
            Edit::new(blank.range, text + &padding)
        };
        let edits = Vec::from_iter(key.source.blanks.iter().enumerate().map(edit));
        let lines = Arc::new(Lines::new(Edit::apply(&edits, key.text())));
        let worksheet = Worksheet::read(
            lines,
            Reading { sheet: Some(key), reads_open_answers: true, ..Reading::default() },
        );
        let mut places = key.uses_of_names_with_blanks();
        places.retain(|&it| key.source.blanks_in(it).is_empty());
        places.extend(key.source.blanks.iter().map(|it| it.range));
        places.sort_by_key(|it| it.start());
        Template { worksheet, wildcards, places }
    }

    /// Whether `range` holds a blank or lies in one, if only by way of a name.
    pub(super) fn has_blank(&self, range: TextRange) -> bool {
        let next = self.places.partition_point(|it| it.end() <= range.start());
        self.places.get(next).is_some_and(|it| it.start() < range.end())
    }

    /// Whether the name of a rule at `range` is a blank of its own, which comes right after `by`.
    pub(super) fn asks_for_rule(&self, range: TextRange) -> bool {
        let next = self.places.partition_point(|it| it.end() <= range.start());
        self.places.get(next).is_some_and(|&it| {
            it.contains_range(range)
                && self.worksheet.text()[..it.start().into()].trim_end().ends_with(" by")
        })
    }

    /// The blanks of the section at `index` that leave the handout unreadable, or without a question.
    pub(super) fn misplaced_blanks(
        &self,
        key: &Worksheet,
        index: usize,
    ) -> Vec<(TextRange, &'static str)> {
        let section = &self.worksheet.sections[index];
        let blanks = key.source.blanks_in(key.sections[index].range);
        let fault = |blank: &Blank| {
            let line = self
                .worksheet
                .lines()
                .line_range(self.worksheet.lines().line_of(blank.range.start()));
            let mut rules = key.source.rules_in(key.sections[index].range).iter();
            let mut roots = section.steps.iter().filter(|it| it.parent.is_none());
            let around = section
                .defined
                .iter()
                .map(|it| it.1)
                .find(|it| it.contains(blank.range.start()))
                .map_or(line, |it| it.cover(line));
            if rules.any(|it| it.range.intersect(blank.answer).is_some()) {
                Some("a changed rule belongs to the question, so it cannot have a blank")
            } else if roots.any(|it| {
                matches!(it.judgement, Judgement::Open)
                    && it.error.is_none()
                    && blank.range.contains_range(it.places.whole)
            }) {
                Some(
                    "this blank leaves no question; keep the start of the tree's first line, or `answer:`, outside it",
                )
            } else {
                section
                    .diagnostics
                    .iter()
                    .any(|it| around.contains_range(it.range))
                    .then_some(NOT_A_PART)
            }
        };
        blanks.iter().filter_map(|it| Some((it.range, fault(it)?))).collect()
    }
}
