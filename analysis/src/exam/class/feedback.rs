//! What one student is told.

use super::total;
use crate::exam::{Key, QuestionMark};

fn indented(text: &str, margin: &str) -> String {
    text.lines().map(|it| format!("{margin}{it}").trim_end().to_owned() + "\n").collect()
}

/// `with_key` adds the key's answer wherever points were lost.
pub(in crate::exam) fn feedback(key: &Key, marks: &[QuestionMark], with_key: bool) -> String {
    let mut text = format!(
        "Total: {} of {}\n",
        total(marks.iter().map(|it| it.earned)),
        total(marks.iter().map(|it| it.points))
    );
    let solutions = if with_key { key.solutions() } else { Vec::new() };
    for (index, mark) in marks.iter().enumerate() {
        text += &format!("\nquestion {}: {} of {}\n", mark.label, mark.earned, mark.points);
        text.extend(
            mark.comment.iter().map(|it| indented(&format!("Your teacher says: {it}"), "  ")),
        );
        text.extend(
            mark.review
                .iter()
                .map(|it| format!("  Your teacher has yet to look at this, because {it}.\n")),
        );
        text.extend(
            mark.notes
                .iter()
                .filter(|&it| Some(it) != mark.review.as_ref())
                .map(|it| indented(it, "  ")),
        );
        for lesson in &mark.lessons {
            let line = lesson.line.map(|it| format!("line {it}"));
            let written = lesson.written.as_ref().map(|it| format!("at `{it}`"));
            let place = Vec::from_iter(line.into_iter().chain(written)).join(", ");
            text += &indented(
                &format!("{place}{}{}", if place.is_empty() { "" } else { ": " }, lesson.text),
                "    ",
            );
        }
        if let Some(solution) = solutions.get(index).filter(|_| mark.earned < mark.points) {
            text += "  The key has:\n";
            text += &indented(solution, "    ");
        }
    }
    text
}
