//! `counterexample: e` says that `e` has a type by the file's rules, and that its run is stuck.

use super::answers::{Assertion, Mark, Marker};
use super::{Section, Worksheet};
use crate::base::Budget;
use crate::base::report::{Code, Diagnostic, Edit};
use crate::rules::Annotations;
use crate::rules::search::{self, Search};
use crate::run::Ending;
use crate::terms::{Context, Entry, Judgement, Term, Thing};
use std::sync::atomic::AtomicU64;
use tfae_syntax::{Convention, Form, TextRange, TextSize, line_ending};

impl Marker<'_, '_, '_> {
    pub(super) fn counterexample(&mut self, term: &Term) -> Mark {
        let section = self.section;
        let empty = Context::default();
        match section.type_of(self.engine, &empty, term) {
            Err(reason) => return Mark::NotKnown(reason),
            Ok(Some(_)) => {}
            Ok(None) if !section.setting.dialect.has(Form::Subtyping) => {
                return Mark::Wrong(
                    "this is no counterexample, because it has no type by the rules of this file",
                    String::new(),
                );
            }
            Ok(None) if self.has_right_tree(term) => {}
            Ok(None) => {
                let what = "this is no counterexample, because no type was found for it; if it has one by τ-Subsumption, write that tree in this file";
                return Mark::Wrong(what, String::new());
            }
        }
        match section.ending_of(self.engine, &empty, term) {
            Ending::Stuck(_) => Mark::Right,
            Ending::NotKnown => {
                Mark::NotKnown("the program has a type, but its run reached its bound")
            }
            ending => Mark::Wrong(
                "this is no counterexample, because it has a type but is not stuck",
                self.described(&ending),
            ),
        }
    }

    /// Whether the file has a tree for `∅ ⊢ term : T` with nothing wrong or open in it.
    fn has_right_tree(&mut self, term: &Term) -> bool {
        let section = self.section;
        if section.has_open_names() {
            return false;
        }
        (0..section.steps.len()).any(|index| {
            let Judgement::Typing(context, own, _) = &section.steps[index].judgement else {
                return false;
            };
            self.engine.same_term(own, term, Annotations::Count)
                && self.engine.same_context(context, &Context::default())
                && !section
                    .diagnostics
                    .iter()
                    .any(|it| section.extent(index).contains_range(it.range))
        })
    }
}

impl Worksheet {
    /// Looks for a counterexample by the rules at `offset`, or says why it has no rules to look by.
    /// Without an offset, they are those of the first question that changes one.
    pub(crate) fn search(
        &self,
        offset: Option<TextSize>,
        budget: Budget,
        tried: &AtomicU64,
    ) -> Result<Search, Vec<Diagnostic>> {
        let first = self.source.rules.first().map_or(0.into(), |it| it.range.start());
        let section = self.section_at(offset.unwrap_or(first));
        let refusal =
            |range, reason: &str| vec![Diagnostic::new(Code::UnreadableLine, range, reason)];
        if section.is_refused || self.text().trim().is_empty() {
            Err(self.diagnostics.clone())
        } else if section.setting.dialect.follows(Convention::Inference) {
            Err(refusal(
                TextRange::default(),
                "the rules of TIFAE cannot be changed, so there is nothing to search for",
            ))
        } else {
            search::search(&section.book, budget, tried).map_err(|reason| {
                refusal(section.changes.first().copied().unwrap_or_default(), reason)
            })
        }
    }

    /// Whether `offset` is in a changed rule, or on the line of a `counterexample: ???`.
    pub(crate) fn can_search_at(&self, offset: TextSize) -> bool {
        self.section_at(offset).can_search_at(offset)
    }

    /// Puts `program` in the nearest `counterexample: ???`, or else on a new line at the end of the question.
    pub(crate) fn answering(&self, offset: TextSize, program: &str) -> Edit {
        self.section_at(offset).answering(offset, program)
    }
}

impl Section {
    /// What is open agrees with anything. If a name holds it, the tree that uses the name has no error of its own.
    fn has_open_names(&self) -> bool {
        let entries =
            self.definitions.values().flat_map(Context::links).flat_map(Context::own_entries);
        let mut parts = entries.map(Thing::Entry).chain(self.named_terms.values().map(Thing::from));
        parts.any(|it| {
            matches!(it, Thing::Entry(Entry::Elided)) || it.contains(&mut Thing::is_unknown)
        })
    }

    fn open_counterexamples(&self) -> impl Iterator<Item = TextRange> {
        self.answers
            .iter()
            .filter(|it| matches!(it.claim, Assertion::Counterexample(None)))
            .map(|it| it.range)
    }

    fn can_search_at(&self, offset: TextSize) -> bool {
        let line = |offset| self.setting.lines.line_of(offset);
        let may_search = !self.marking.is_quiet
            && !self.is_refused
            && !self.setting.dialect.follows(Convention::Inference);
        may_search
            && (self.changes.iter().any(|it| it.contains_inclusive(offset))
                || self.open_counterexamples().any(|it| line(it.start()) == line(offset)))
    }

    fn answering(&self, offset: TextSize, program: &str) -> Edit {
        let distance = |range: &TextRange| u32::from(range.start()).abs_diff(offset.into());
        match self
            .open_counterexamples()
            .filter(|&it| &self.code[it] == crate::rules::notation::OPEN)
            .min_by_key(distance)
        {
            Some(hole) => self.replacing(hole, program.into()),
            None => {
                let text = &self.text()[..self.range.end().into()];
                let end = line_ending(self.text());
                let gap = end.repeat(if text.ends_with(['\n', '\r']) { 1 } else { 2 });
                Edit::new(
                    TextRange::empty(TextSize::of(text)),
                    format!("{gap}counterexample: {program}{end}"),
                )
            }
        }
    }
}
