//! A sheet: a teacher's worksheet with questions and blanks. The handout and the marks come from it.
//!
//! Its `template` has a wildcard for each blank. `script` reads a submission, `finding` says which
//! of its lines answer each part, and `points` judges those. Every point rests on the kernel's evidence.

pub(crate) mod class;
mod compare;
mod faults;
mod fillings;
mod finding;
mod handout;
mod marks;
mod matching;
mod paper;
mod points;
pub(crate) mod practice;
mod script;
mod template;
#[cfg(test)]
mod tests;
mod uses;

pub use marks::{Lesson, QuestionMark};

use crate::base::Budget;
use crate::trees::render::Paper;
use crate::worksheet::{Marking, Purpose, Source, Worksheet};
use class::{MarkedWork, TeacherChange};
use handout::Handout;
use script::Script;
use std::sync::Arc;
use template::Template;
use tfae_syntax::{Dialect, Lines, TextRange};

/// A worksheet as `Worksheet::new` marks it. If it has blanks, it is also told why it cannot be set.
pub(crate) fn checked(
    source: Source,
    dialect: Option<Dialect>,
    marking: Marking,
    budget: Budget,
) -> Worksheet {
    let mut worksheet = Worksheet::of_source(source, dialect, marking, budget);
    if worksheet.has_blanks() {
        worksheet.report(faults::of_key(&worksheet, &Template::new(&worksheet), budget));
    }
    worksheet
}

pub(crate) struct Key {
    worksheet: Worksheet,
    template: Template,
    handout: Handout,
}

impl Key {
    /// `Err` has the worksheet, whose diagnostics say why it cannot be set.
    pub(crate) fn new(lines: Arc<Lines>) -> Result<Key, Box<Worksheet>> {
        let mut worksheet = Worksheet::new(lines, None, Marking::default(), Budget::FULL);
        let template = Template::new(&worksheet);
        worksheet.report(faults::of_key(&worksheet, &template, Budget::FULL));
        if worksheet.errors().next().is_some() {
            return Err(worksheet.into());
        }
        Ok(Key { handout: Handout::new(&worksheet), template, worksheet })
    }

    pub(crate) fn worksheet(&self) -> &Worksheet {
        &self.worksheet
    }

    /// The labels of the questions that give their points away, as they have no blank.
    pub(crate) fn questions_without_blanks(&self) -> Vec<String> {
        let questions = self.worksheet.source.headings.iter().zip(&self.template.parts[1..]);
        let free = questions.filter(|(heading, parts)| {
            heading.points > 0 && !heading.is_by_hand && !parts.iter().any(|it| it.has_blank)
        });
        free.map(|it| it.0.label.clone()).collect()
    }

    pub(crate) fn warnings(&self) -> Vec<String> {
        let free = self.questions_without_blanks().into_iter();
        let mut warnings = Vec::from_iter(
            free.map(|it| format!("question {it} has no blank, so the handout has its answer")),
        );
        let has_points = self.worksheet.source.headings.iter().any(|it| it.points > 0);
        if has_points && !self.worksheet.source.marking.is_quiet {
            warnings.push(
                "there is no line `marking: quiet`, so a student's editor can fill in the answers"
                    .into(),
            );
        }
        warnings
    }

    pub(crate) fn names_left_out(&self) -> Vec<String> {
        uses::definitions_left_out(&self.worksheet)
            .iter()
            .map(|it| self.worksheet.text()[it.name].into())
            .collect()
    }

    pub(crate) fn solutions(&self) -> Vec<String> {
        let questions = self.worksheet.source.headings.iter().zip(&self.worksheet.sections[1..]);
        let bodies = questions
            .map(|(heading, section)| TextRange::new(heading.range.end(), section.range.end()));
        bodies.map(|it| handout::solution(&self.worksheet, it)).collect()
    }

    pub(crate) fn feedback(&self, marks: &[QuestionMark], with_key: bool) -> String {
        class::feedback::feedback(self, marks, with_key)
    }

    pub(crate) fn report(
        &self,
        class: &[MarkedWork],
        remarks: &[String],
        changes: &[TeacherChange],
    ) -> String {
        class::report::report(self, class, remarks, changes)
    }

    /// Whether `lines` have the whole heading of one of its questions.
    pub(crate) fn is_asked_in(&self, lines: Arc<Lines>) -> bool {
        Source::new(lines)
            .headings
            .iter()
            .any(|it| !it.is_faulty && self.worksheet.source.section_of(&it.label).is_some())
    }

    pub(crate) fn handout(&self) -> String {
        self.handout.worksheet.text().into()
    }

    /// Without answers its words come from the handout alone, so it cannot give one away.
    pub(crate) fn paper(&self, with_answers: bool) -> Paper {
        paper::paper(
            if with_answers { &self.worksheet } else { &self.handout.worksheet },
            &self.worksheet,
            with_answers,
        )
    }

    /// A submission as it is read by this sheet, and its mark for each question.
    pub(crate) fn mark(&self, lines: Arc<Lines>) -> (Worksheet, Vec<QuestionMark>) {
        let mut script = Script::new(self, lines);
        finding::find_attempts(&mut script);
        script.mark();
        let marks =
            (1..self.worksheet.sections.len()).map(|it| marks::of_question(&script, it)).collect();
        (script.into_worksheet(), marks)
    }
}

/// Only its lines and names are read.
fn reread(lines: Arc<Lines>, key: &Worksheet, purpose: Purpose) -> Worksheet {
    Worksheet::unmarked(lines, Some(key.dialect()), purpose)
}
