//! Worksheets: a student's own derivations and short answers, marked by the rules.
//!
//! A worksheet is made of sections: what stands before the first question, and then each question.

mod actions;
mod answers;
pub(crate) mod assist;
mod blanks;
mod counterexamples;
mod divide;
mod expressions;
mod finish;
mod indentation;
mod mark;
mod modes;
mod names;
mod questions;
mod read;
mod section;
pub(crate) mod sheet;
mod solve;
mod source;
mod spellings;
#[cfg(test)]
mod tests;
mod unify;
mod uses;
mod wording;

pub use modes::Marking;
pub use questions::Question;
pub(crate) use solve::answer_query;

use crate::base::Budget;
use crate::base::report::{Code, Diagnostic};
use crate::trees::render::{Derivation, Notation};
use divide::Reading;
use section::{Section, WrittenStep, rule_name};
use source::Source;
use std::sync::Arc;
use tfae_syntax::{Dialect, Lines, TextRange, TextSize, size};

/// The steps that marking a section may take: so many, and so many more for each byte.
const STEPS: u64 = 20_000_000;
const STEPS_PER_BYTE: u64 = 10;
/// With more questions than this, each gets a smaller share of `STEPS`.
const FULL_SHARES: usize = 10;

pub(crate) struct Worksheet {
    source: Source,
    /// There is one more than there are questions.
    sections: Vec<Section>,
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
        let mut worksheet =
            Worksheet::read(lines, Reading { dialect, marking, ..Reading::default() });
        worksheet.mark(worksheet.sections.len(), budget);
        let mut faults = sheet::faults_of_key(&worksheet, budget);
        worksheet.diagnostics.append(&mut faults);
        worksheet.diagnostics.sort_by_key(|diagnostic| diagnostic.range.start());
        worksheet
    }

    /// The budget is shared as if there were so many `sections`.
    fn mark(&mut self, sections: usize, budget: Budget) {
        if self.sections.len() == 1 && self.sections[0].is_empty() && self.diagnostics.is_empty() {
            self.diagnostics.push(self.emptiness());
        }
        let share = STEPS / sections.div_ceil(FULL_SHARES) as u64;
        for (index, section) in self.sections.iter_mut().enumerate().filter(|it| !it.1.is_refused) {
            let known = section.diagnostics.len();
            if index > 0 && section.is_empty() {
                let heading = self.source.headings[index - 1].range;
                section.diagnostics.push(Diagnostic::new(
                    Code::OpenStep,
                    heading,
                    "this question has no derivation or answer yet",
                ));
            }
            let steps = share + STEPS_PER_BYTE * u64::from(u32::from(section.range.len()));
            mark::mark(section, Budget { steps, ..budget });
            self.diagnostics.extend_from_slice(&section.diagnostics[known..]);
        }
        // In the code, one character of the text may be several spaces, and a range may end among them.
        let text = self.source.lines.text();
        for diagnostic in &mut self.diagnostics {
            let start = diagnostic.range.start().into();
            let end = diagnostic.range.end().into();
            diagnostic.range = TextRange::new(
                size(text.floor_char_boundary(start)),
                size(text.ceil_char_boundary(end)),
            );
        }

        self.diagnostics.sort_by_key(|diagnostic| diagnostic.range.start());
    }

    fn emptiness(&self) -> Diagnostic {
        let (what, example) = if self.source.rules.is_empty() {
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

    pub(crate) fn lines(&self) -> &Arc<Lines> {
        &self.source.lines
    }

    fn text(&self) -> &str {
        self.source.lines.text()
    }

    /// That of the file. A question may have another.
    pub(crate) fn dialect(&self) -> Dialect {
        self.sections[0].setting.dialect
    }

    pub(crate) fn has_blanks(&self) -> bool {
        !self.source.blanks.is_empty()
    }

    fn section_at(&self, offset: TextSize) -> &Section {
        &self.sections[self.source.headings.partition_point(|it| it.range.start() <= offset)]
    }

    pub(crate) fn roots(&self) -> impl Iterator<Item = TextRange> {
        self.sections.iter().flat_map(Section::roots)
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

    /// The student's tree that `offset` is in or after, or else the first one.
    pub(crate) fn derivation(
        &self,
        offset: TextSize,
        notation: Option<Notation>,
    ) -> Option<Derivation> {
        let own = self.section_at(offset);
        let before = self
            .sections
            .iter()
            .rfind(|it| it.range.start() <= own.range.start() && !it.steps.is_empty());
        before
            .or(self.sections.iter().find(|it| !it.steps.is_empty()))?
            .derivation(offset, notation)
    }
}
