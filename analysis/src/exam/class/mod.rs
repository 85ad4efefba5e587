//! What is made of the marks of a whole class: its report, and each student's feedback.

pub(super) mod feedback;
pub(super) mod groups;
pub(super) mod report;

use super::QuestionMark;

/// One student's marks.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct MarkedWork {
    /// The student's id, or else the name of the file.
    pub who: String,
    /// One for each question.
    pub marks: Vec<QuestionMark>,
}

/// Other points or a comment, which a teacher has given for one question.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct TeacherChange {
    /// A student's id, a file or a group.
    pub who: String,
    pub question: String,
    pub points: Option<f64>,
    pub comment: String,
}

/// Points have two decimals, so they are added as hundredths.
fn total(points: impl Iterator<Item = f64>) -> f64 {
    points.fold(0.0, |sum, it| sum + (it * 100.0).round()) / 100.0
}

impl MarkedWork {
    pub fn total(&self) -> f64 {
        total(self.marks.iter().map(|it| it.earned))
    }
}
