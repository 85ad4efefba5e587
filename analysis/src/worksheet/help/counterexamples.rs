//! Finds a counterexample, and shows why one is right: its typing, and the step where it is stuck.

use super::solve::tree_of;
use crate::base::Budget;
use crate::base::report::{Code, Diagnostic, Edit};
use crate::base::text::{HOVER, shorten};
use crate::ide::hover::{Hover, HoverPart};
use crate::rules::search::{self, Search};
use crate::run::Ending;
use crate::terms::{Context, Part, Relation, Term, Thing};
use crate::trees::render::{Derivation, Setting};
use crate::worksheet::kernel::Statement;
use crate::worksheet::{Answer, Section, Worksheet};
use std::sync::atomic::AtomicU64;
use tfae_syntax::{Convention, TextRange, TextSize, line_ending};

/// The most lines of a typing on hover. The viewer has all.
const LINES_ON_HOVER: usize = 30;

impl Worksheet {
    /// Each place whose changed rules can be searched, with the label of its question.
    pub(crate) fn changes(&self) -> Vec<(Option<String>, TextSize)> {
        let labels =
            [None].into_iter().chain(self.source.headings.iter().map(|it| Some(it.label.clone())));
        let first_rules = self.sections.iter().map(|it| it.rules.first());
        labels
            .zip(first_rules)
            .filter_map(|(label, rule)| Some((label, rule?.name.start())))
            .collect()
    }

    /// Looks for a counterexample by the rules at `offset`, or says why it has no rules to look by.
    /// Without an offset, they are those of the first question that changes one.
    pub(crate) fn search(
        &self,
        offset: Option<TextSize>,
        budget: Budget,
        tried: &AtomicU64,
    ) -> Result<Search, Vec<Diagnostic>> {
        let first = self.changes().first().map(|it| it.1);
        let section = self.section_at(offset.or(first).unwrap_or_default());
        let concerned = if offset.is_some() {
            vec![&self.sections[0], section]
        } else {
            self.sections.iter().collect()
        };
        let mut obstacles =
            Vec::from_iter(concerned.iter().flat_map(|it| self.obstacles_in(it)).cloned());
        obstacles.dedup();
        let refusal =
            |range, reason: &str| vec![Diagnostic::new(Code::UnreadableLine, range, reason)];
        if !obstacles.is_empty() {
            Err(obstacles)
        } else if section.is_refused || section.has_open_rule || self.text().trim().is_empty() {
            Err(self.diagnostics.clone())
        } else if section.setting.dialect.follows(Convention::Inference) {
            Err(refusal(
                TextRange::default(),
                "the rules of TIFAE cannot be changed, so there is nothing to search for",
            ))
        } else {
            let rule = section.rules.first().map(|it| it.range);
            search::search(&section.book, budget, tried)
                .map_err(|reason| refusal(rule.unwrap_or_default(), reason))
        }
    }

    /// A line that cannot be read may be a part of a rule. An answer that is open or wrong is none.
    fn obstacles_in<'w>(&'w self, section: &'w Section) -> impl Iterator<Item = &'w Diagnostic> {
        let is_in_answer = |error: &Diagnostic| section.answer_at(error.range.start()).is_some();
        let is_harmless = move |it: &Diagnostic| {
            matches!(it.code, Code::WrongStep | Code::OpenStep)
                || it.code == Code::ContextName && is_in_answer(it)
        };
        self.errors_in(section.range).filter(move |it| !is_harmless(it))
    }

    /// Whether `offset` is in a changed rule, or on the line of a `counterexample: ???`.
    pub(crate) fn can_search_at(&self, offset: TextSize) -> bool {
        let section = self.section_at(offset);
        let line = self.source.line_around(offset);
        let may_search = !section.marking.is_quiet
            && !section.is_refused
            && !section.has_open_rule
            && !section.setting.dialect.follows(Convention::Inference);
        may_search
            && (section.rules.iter().any(|it| it.range.contains_inclusive(offset))
                || self.open_counterexamples(section).any(|it| line.contains_range(it)))
    }

    /// Puts `program` in the nearest `counterexample: ???`, or else on a new line at the end of the question.
    pub(crate) fn answering(&self, offset: TextSize, program: &str) -> Edit {
        let section = self.section_at(offset);
        let distance = |range: &TextRange| u32::from(range.start()).abs_diff(offset.into());
        if let Some(hole) = self.open_counterexamples(section).min_by_key(distance) {
            return Edit::new(hole, program);
        }
        let text = &self.text()[..section.range.end().into()];
        let end = line_ending(self.text());
        let gap = end.repeat(if text.ends_with(['\n', '\r']) { 1 } else { 2 });
        Edit::new(
            TextRange::empty(TextSize::of(text)),
            format!("{gap}counterexample: {program}{end}"),
        )
    }

    fn open_counterexamples<'w>(&'w self, section: &'w Section) -> impl Iterator<Item = TextRange> {
        let all = section.answers.iter().filter(|it| it.is_counterexample);
        all.map(|it| it.places.whole).filter(|&it| self.source.is_hole(it))
    }
}

fn program_of(answer: &Answer) -> Option<&Term> {
    match &answer.assertion.as_ref()?.statement {
        Statement::Counterexample(term) => Some(term),
        _ => None,
    }
}

impl Section {
    pub(in crate::worksheet) fn right_counterexamples(&self) -> impl Iterator<Item = &Answer> {
        self.answers.iter().filter(|it| it.is_counterexample && it.evidence.is_some())
    }

    pub(in crate::worksheet) fn counterexample_at(&self, offset: TextSize) -> Option<&Answer> {
        self.right_counterexamples().find(|it| it.range.contains_inclusive(offset))
    }

    fn stuck_at(&self, answer: &Answer) -> Option<Box<Diagnostic>> {
        match self.kernel(Budget::LIVE).ending_of(&Context::default(), program_of(answer)?) {
            Ending::Stuck(error) => Some(error),
            _ => None,
        }
    }

    /// `None` if it has its type only by the student's own tree.
    pub(in crate::worksheet) fn typing_of_counterexample(
        &self,
        answer: &Answer,
    ) -> Option<Derivation> {
        let typing = Relation::Typing.judgement(
            Context::default(),
            program_of(answer)?.clone(),
            &Thing::Open,
        );
        let mut tree = tree_of(&self.engine(Budget::LIVE).proof(&typing)?);
        let stuck = self.stuck_at(answer)?;
        let around = tree
            .iter_mut()
            .filter(|it| it.place().is_some_and(|it| it.contains_range(stuck.range)));
        if let Some(step) = around.min_by_key(|it| it.place().map(TextRange::len)) {
            step.error = Some(format!("the run is stuck here: {}", stuck.headline));
            step.fault = Some(Part::Subject);
        }
        Some(Derivation::new(tree, Setting { is_as_written: false, ..self.setting.clone() }))
    }

    pub(super) fn explanation_of(&self, answer: &Answer) -> Option<Hover> {
        let stuck = self.stuck_at(answer)?;
        let place =
            shorten(self.text().get(std::ops::Range::<usize>::from(stuck.range))?, HOVER / 4);
        let mut lines = vec![
            format!("It has a type by the rules of this file. Its run is stuck at `{place}`:"),
            format!("{}.", stuck.headline),
        ];
        if let Some(typing) = self.typing_of_counterexample(answer) {
            let outline = typing.outline();
            lines.push(String::new());
            lines.extend(outline.lines().take(LINES_ON_HOVER).map(String::from));
            lines.extend(outline.lines().nth(LINES_ON_HOVER).map(|_| "…".into()));
        }
        Some(Hover { range: answer.range, parts: vec![HoverPart::Diagram(lines.join("\n"))] })
    }
}
