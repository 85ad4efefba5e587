//! A sheet: a teacher's worksheet with questions and blanks. The handout and the marks come from it.
//!
//! Its `template` has a wildcard for each blank. A submission's part must fit that, and be right.

mod answers;
mod compare;
mod handout;
mod marks;
mod paper;
mod template;
#[cfg(test)]
mod tests;
mod trees;

pub use marks::QuestionMark;

use super::divide::Reading;
use super::{Marking, Worksheet};
use crate::base::Budget;
use crate::base::report::{Code, Diagnostic};
use crate::trees::render::Paper;
use std::sync::Arc;
use template::Template;
use tfae_syntax::Lines;

pub(crate) struct Key {
    worksheet: Worksheet,
    template: Template,
}

impl Key {
    /// `Err` has the worksheet, whose diagnostics say why it cannot be set.
    pub(crate) fn new(lines: Arc<Lines>) -> Result<Key, Box<Worksheet>> {
        let worksheet = Worksheet::new(lines, None, Marking::default(), Budget::FULL);
        if !worksheet.diagnostics.is_empty() {
            return Err(worksheet.into());
        }
        Ok(Key { template: Template::new(&worksheet), worksheet })
    }

    pub(crate) fn worksheet(&self) -> &Worksheet {
        &self.worksheet
    }

    /// The labels of the questions that give their points away, as they have no blank.
    pub(crate) fn questions_without_blanks(&self) -> Vec<String> {
        let source = &self.worksheet.source;
        let asks_nothing = |index: usize| {
            !marks::parts(&self.template.worksheet.sections[index + 1])
                .iter()
                .any(|it| self.template.has_blank(it.range))
        };
        (0..source.headings.len())
            .filter(|&it| asks_nothing(it))
            .map(|it| source.headings[it].label.clone())
            .collect()
    }

    pub(crate) fn handout(&self) -> String {
        handout::handout(&self.worksheet)
    }

    /// Without answers it is made from the handout alone, so it cannot give one away.
    pub(crate) fn paper(&self, with_answers: bool) -> Paper {
        if with_answers {
            return paper::paper(&self.worksheet, true);
        }
        paper::paper(
            &Worksheet::read(Arc::new(Lines::new(self.handout())), Reading::default()),
            false,
        )
    }

    /// A submission as it is read by this sheet, and its mark for each question.
    pub(crate) fn mark(&self, lines: Arc<Lines>) -> (Worksheet, Vec<QuestionMark>) {
        let mut submission =
            Worksheet::read(lines, Reading { sheet: Some(&self.worksheet), ..Reading::default() });
        submission.mark(self.worksheet.sections.len(), Budget::FULL);
        let marks =
            marks::Examiner::new(&self.worksheet, &self.template, &submission, Budget::FULL)
                .marks();
        (submission, marks)
    }
}

/// Why a worksheet's own answers would not get full marks. Only sections without errors are tried.
pub(super) fn faults_of_key(key: &Worksheet, budget: Budget) -> Vec<Diagnostic> {
    if key.source.blanks.is_empty() {
        return Vec::new();
    }
    let template = Template::new(key);
    let examiner = marks::Examiner::new(key, &template, key, budget);
    let mut faults = Vec::new();
    for (index, section) in key.sections.iter().enumerate() {
        let blanks = key.source.blanks_in(section.range);
        if blanks.is_empty() || section.is_refused || !key.diagnostics_in(section.range).is_empty()
        {
            continue;
        }
        let misplaced = template.misplaced_blanks(key, index);
        let found = if misplaced.is_empty() { examiner.faults_of_key(index) } else { misplaced };
        faults.extend(
            found
                .into_iter()
                .map(|(range, problem)| Diagnostic::new(Code::UnreadableLine, range, problem)),
        );
    }
    faults
}
