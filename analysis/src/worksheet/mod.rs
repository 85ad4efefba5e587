//! Worksheets: a student's own derivations and short answers, marked by the rules.
//!
//! A worksheet is made of sections: what stands before the first question, and then each question.
//! `source` has its tree. `resolve` reads the lines, and says what each name means. `kernel` alone
//! says what is right. `mark` explains the rest, and `help` serves the editor.

mod blanks;
pub(crate) mod help;
pub(crate) mod kernel;
mod mark;
mod modes;
mod questions;
mod resolve;
mod section;
mod source;
#[cfg(test)]
mod tests;

pub(crate) use blanks::Blank;
pub use modes::Marking;
pub(crate) use questions::Heading;
pub use questions::Question;
pub(crate) use resolve::{Handed, Purpose};
pub(crate) use section::{Answer, Definition, Section, WrittenStep};
pub(crate) use source::{MAX_LINES, Source, extent, lines_in};

use crate::base::Budget;
use crate::base::report::{Code, Diagnostic, Severity};
use crate::trees::render::{Derivation, Notation};
pub(crate) use section::rule_name;
use std::sync::Arc;
use tfae_syntax::{Dialect, Lines, TextRange, TextSize};

/// The steps that marking a section may take: so many, and so many more for each byte.
const STEPS: u64 = 20_000_000;
const STEPS_PER_BYTE: u64 = 10;
/// With more questions than this, each gets a smaller share of `STEPS`.
const FULL_SHARES: usize = 10;

pub(crate) struct Worksheet {
    pub(crate) source: Arc<Source>,
    /// There is one more than there are questions.
    pub(crate) sections: Vec<Section>,
    /// In the order of the text.
    pub(crate) diagnostics: Vec<Diagnostic>,
}

impl Worksheet {
    /// Without a `dialect`, the leading comment names it.
    /// `marking` adds to the file's own modes. Marking ends early if `budget` is cancelled.
    pub(crate) fn new(
        lines: Arc<Lines>,
        dialect: Option<Dialect>,
        marking: Marking,
        budget: Budget,
    ) -> Worksheet {
        Worksheet::of_source(Source::new(lines), dialect, marking, budget)
    }

    pub(crate) fn of_source(
        source: Source,
        dialect: Option<Dialect>,
        marking: Marking,
        budget: Budget,
    ) -> Worksheet {
        let source = Arc::new(source);
        let mut sections = resolve::by_own_rules(&source, dialect, marking, Purpose::Worksheet);
        let share = STEPS / sections.len().div_ceil(FULL_SHARES) as u64;
        for (index, section) in sections.iter_mut().enumerate().filter(|it| !it.1.is_refused) {
            if index > 0 && section.is_empty() && !source.headings[index - 1].is_by_hand {
                let headline = "this question has no derivation or answer yet";
                section.diagnostics.push(Diagnostic::new(
                    Code::OpenStep,
                    source.headings[index - 1].range,
                    headline,
                ));
            }
            let steps = share + STEPS_PER_BYTE * u64::from(u32::from(section.range.len()));
            section.mark(Budget { steps, ..budget }, Purpose::Worksheet);
        }
        let mut worksheet = Worksheet::of_sections(source, sections);
        worksheet.require_evidence();
        worksheet
    }

    /// Nothing is marked.
    pub(crate) fn unmarked(
        lines: Arc<Lines>,
        dialect: Option<Dialect>,
        purpose: Purpose,
    ) -> Worksheet {
        let source = Arc::new(Source::new(lines));
        let sections = resolve::by_own_rules(&source, dialect, Marking::default(), purpose);
        Worksheet::of_sections(source, sections)
    }

    pub(crate) fn of_sections(source: Arc<Source>, sections: Vec<Section>) -> Worksheet {
        let diagnostics = source.errors.clone();
        let of_sections = Vec::from_iter(sections.iter().flat_map(|it| &it.diagnostics).cloned());
        let mut worksheet = Worksheet { source, sections, diagnostics };
        worksheet.report(of_sections);
        worksheet
    }

    pub(crate) fn report(&mut self, diagnostics: impl IntoIterator<Item = Diagnostic>) {
        self.diagnostics.extend(diagnostics);
        self.diagnostics.sort_by_key(|diagnostic| diagnostic.range.start());
    }

    /// A worksheet without errors counts as right, so whatever has no evidence must have an error.
    fn require_evidence(&mut self) {
        if self.errors_in(self.sections[0].range).next().is_some() || self.source.is_too_long {
            return;
        }
        if let [only] = &self.sections[..]
            && only.is_empty()
        {
            return self.report([emptiness(only)]);
        }
        let silent = self.sections.iter().filter(|it| self.errors_in(it.range).next().is_none());
        let headline = "whether this is right is not known, because a part of it is not determined, such as the type of a parameter";
        let unproved = silent.filter_map(Section::first_unproved);
        self.report(Vec::from_iter(
            unproved.map(|it| Diagnostic::new(Code::WrongStep, it, headline)),
        ));
    }

    /// Those that start in `range`, or at its end if that is the end of the file.
    pub(crate) fn errors_in(&self, range: TextRange) -> impl Iterator<Item = &Diagnostic> + Clone {
        let rest = &self.diagnostics
            [self.diagnostics.partition_point(|it| it.range.start() < range.start())..];
        let is_last = usize::from(range.end()) == self.text().len();
        let own = &rest[..rest.partition_point(|it| is_last || it.range.start() < range.end())];
        own.iter().filter(|it| it.severity() == Severity::Error)
    }

    pub(crate) fn errors(&self) -> impl Iterator<Item = &Diagnostic> {
        self.errors_in(TextRange::up_to(TextSize::of(self.text())))
    }

    pub(crate) fn lines(&self) -> &Arc<Lines> {
        &self.source.lines
    }

    pub(crate) fn text(&self) -> &str {
        self.source.text()
    }

    /// That of the file. A question may have another.
    pub(crate) fn dialect(&self) -> Dialect {
        self.sections[0].setting.dialect
    }

    pub(crate) fn has_blanks(&self) -> bool {
        !self.source.blanks.is_empty()
    }

    pub(crate) fn section_at(&self, offset: TextSize) -> &Section {
        &self.sections[self.source.headings.partition_point(|it| it.range.start() <= offset)]
    }

    /// The places that have a tree to show: each root, and each counterexample that is right.
    pub(crate) fn roots(&self) -> impl Iterator<Item = TextRange> {
        let counterexamples = self.sections.iter().flat_map(Section::right_counterexamples);
        let mut all = Vec::from_iter(self.sections.iter().flat_map(Section::roots));
        all.extend(counterexamples.map(|it| it.range));
        all.sort_by_key(|it| it.start());
        all.into_iter()
    }

    /// The name of each rule that is changed anywhere, once.
    pub(crate) fn changed_rules(&self) -> Vec<String> {
        let mut names = Vec::new();
        for name in self.sections.iter().flat_map(|it| &it.book.changed).map(|it| it.name()) {
            if !names.contains(&name) {
                names.push(name);
            }
        }
        names
    }

    /// The typing of the counterexample at `offset`, or the student's tree that it is in or after.
    pub(crate) fn derivation(
        &self,
        offset: TextSize,
        notation: Option<Notation>,
    ) -> Option<Derivation> {
        let own = self.section_at(offset);
        if let Some(answer) = own.counterexample_at(offset) {
            return own.typing_of_counterexample(answer);
        }
        own.derivation(offset, notation)
            .or_else(|| own.typing_of_counterexample(own.right_counterexamples().next()?))
            .or_else(|| {
                // Before the first question, the first tree is as near as any. A question has only its own.
                self.sections
                    .iter()
                    .filter(|_| own.range == self.sections[0].range)
                    .find_map(|it| it.derivation(offset, notation))
            })
    }
}

fn emptiness(section: &Section) -> Diagnostic {
    let (what, example) = if section.rules.is_empty() {
        ("derivation", "a judgement, such as `∅ ⊢ 1 + 2 : ???`")
    } else {
        ("derivation or answer", "`counterexample: ???`, or a judgement")
    };
    Diagnostic::new(
        Code::OpenStep,
        TextRange::default(),
        format!("this worksheet has no {what} yet"),
    )
    .help(format!("write {example}"))
}
