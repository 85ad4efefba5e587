//! A teacher's sheet, and what comes from it: the handout, the printed paper and the marks.

use super::Content;
use super::{Document, DocumentKind, DocumentPart};
use crate::exam::class::{MarkedWork, TeacherChange};
use crate::exam::{Key, QuestionMark};
use crate::worksheet::{Question, Worksheet};
use std::sync::Arc;
use tfae_syntax::Lines;

/// A worksheet without errors, whose blanks hold its answers.
pub struct Sheet(Key);

/// One student's work, as a sheet reads and marks it.
#[non_exhaustive]
pub struct Submission {
    /// It has the sheet's languages, rules and modes.
    pub document: Document,
    /// One for each question of the sheet.
    pub marks: Vec<QuestionMark>,
}

impl Sheet {
    /// `Err` has the errors that keep it from being set.
    pub fn new(lines: Arc<Lines>) -> Result<Sheet, Box<Document>> {
        Key::new(lines).map(Sheet).map_err(|it| Document::of_worksheet(*it).into())
    }

    pub fn questions(&self) -> Vec<Question> {
        self.0.worksheet().questions()
    }

    /// The labels of the questions that an untouched handout has right.
    pub fn questions_without_blanks(&self) -> Vec<String> {
        self.0.questions_without_blanks()
    }

    /// What its author should know before it is handed out, each as a sentence.
    pub fn warnings(&self) -> Vec<String> {
        self.0.warnings()
    }

    /// The names that the handout does not have, because only the answers use them.
    pub fn names_left_out(&self) -> Vec<String> {
        self.0.names_left_out()
    }

    /// For each question, what it says after its heading, with its answers.
    pub fn solutions(&self) -> Vec<String> {
        self.0.solutions()
    }

    /// The worksheet for students, with `???` for each blank.
    pub fn handout(&self) -> String {
        self.0.handout()
    }

    pub fn latex(&self, with_answers: bool) -> String {
        self.0.paper(with_answers).latex()
    }

    pub fn html(&self, with_answers: bool) -> String {
        self.0.paper(with_answers).html()
    }

    /// Whether a text has one of its questions, so that it is a submission whatever its file is called.
    pub fn is_asked_in(&self, text: Arc<Lines>) -> bool {
        self.0.is_asked_in(text)
    }

    /// What a student with these `marks` is told. `with_key` adds the key's answer where points were lost.
    pub fn feedback(&self, marks: &[QuestionMark], with_key: bool) -> String {
        self.0.feedback(marks, with_key)
    }

    /// A web page on a class. Each of `class` has a mark for each question.
    /// `remarks` are about what has no marks, and `changes` are those that have been applied.
    pub fn report(
        &self,
        class: &[MarkedWork],
        remarks: &[String],
        changes: &[TeacherChange],
    ) -> String {
        self.0.report(class, remarks, changes)
    }

    pub fn mark(&self, submission: Arc<Lines>) -> Submission {
        let (worksheet, marks) = self.0.mark(submission);
        Submission { document: Document::of_worksheet(worksheet), marks }
    }
}

impl Document {
    fn of_worksheet(worksheet: Worksheet) -> Document {
        Document {
            lines: worksheet.lines().clone(),
            kind: DocumentKind::Worksheet(None),

            parts: vec![DocumentPart::whole(Content::Worksheet(worksheet.into()))],
            remarks: Vec::new(),
            users: Default::default(),
        }
    }

    /// Whether it is a worksheet with answers in `«…»`.
    pub fn has_blanks(&self) -> bool {
        self.only_worksheet().is_some_and(Worksheet::has_blanks)
    }

    /// The questions of a worksheet, each with how far it has got.
    pub fn questions(&self) -> Vec<Question> {
        self.only_worksheet().map_or(Vec::new(), Worksheet::questions)
    }
}
