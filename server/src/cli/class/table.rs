//! The marks of a class, as CSV or as lines of JSON.

use super::{Row, Standing};
use crate::cli::arguments::MarkFormat;
use crate::cli::report::{number, printable};
use serde_json::{Value, json};
use tfae_analysis::Question;

/// `columns` are the roster's, if there is one.
pub(super) fn written(
    format: MarkFormat,
    questions: &[Question],
    columns: Option<&[String]>,
    rows: &[Row],
    is_file: bool,
) -> String {
    if format == MarkFormat::Json {
        return rows.iter().map(|it| format!("{}\n", json_of(it, questions, columns))).collect();
    }
    let first = columns.map_or(vec!["file".into()], <[String]>::to_vec);
    let header = first
        .into_iter()
        .chain(questions.iter().map(|it| it.label.clone()))
        .chain(["total".into(), "notes".into()]);
    // Without a byte-order mark, Excel reads the file in the system's code page.
    let mut text = String::from(if is_file { "\u{FEFF}" } else { "" }) + &record(header);
    for row in rows {
        let first = if columns.is_some() { row.cells.clone() } else { vec![row.who().into()] };
        let earned = earned(row, questions);
        let points = match &earned {
            Some(earned) => {
                Vec::from_iter(earned.iter().chain([&total(earned)]).map(f64::to_string))
            }
            None => vec![String::new(); questions.len() + 1],
        };
        text += &record(first.into_iter().chain(points).chain([notes(row).join("; ")]));
    }
    text
}

/// `None` for a student who has handed in no worksheet.
fn earned(row: &Row, questions: &[Question]) -> Option<Vec<f64>> {
    row.file.as_ref()?;
    Some(
        (0..questions.len())
            .map(|index| row.marks().get(index).map_or(0.0, |it| it.earned))
            .collect(),
    )
}

fn total(earned: &[f64]) -> f64 {
    earned.iter().fold(0.0, |sum, it| sum + (it * 100.0).round()) / 100.0
}

fn why_unread(row: &Row) -> Option<String> {
    let Standing::Unreadable(reason) = &row.file.as_ref()?.standing else { return None };
    Some(format!("the file could not be read: {reason}"))
}

fn notes(row: &Row) -> Vec<String> {
    let mut notes = Vec::from_iter(row.notes.iter().cloned().chain(why_unread(row)));
    let to_review = row.marks().iter().filter(|it| it.review.is_some()).count();
    notes.extend((to_review > 0).then(|| format!("{to_review} to review")));
    for mark in row.marks() {
        let review = mark.review.as_ref().map(|it| format!("review it, because {it}"));
        let unrepeated = mark.notes.iter().filter(|&it| Some(it) != mark.review.as_ref());
        let own = unrepeated.cloned().chain(review).chain(mark.comment.clone());
        notes.extend(own.map(|it| format!("question {}: {it}", mark.label)));
    }
    notes
}

fn json_of(row: &Row, questions: &[Question], columns: Option<&[String]>) -> Value {
    let earned = earned(row, questions);
    let question = |(index, (question, earned)): (usize, (&Question, &f64))| {
        let mark = row.marks().get(index);
        json!({
            "label": question.label,
            "points": number(question.points),
            "earned": number(*earned),
            "notes": mark.map_or(Vec::from_iter(why_unread(row)), |it| it.notes.clone()),
            "review": mark.map_or(why_unread(row), |it| it.review.clone()),
            "group": mark.map(|it| &it.group),
            "comment": mark.and_then(|it| it.comment.as_ref()),
        })
    };
    let mut line = json!({
        "file": row.file.as_ref().map(|it| &it.name),
        "total": earned.as_deref().map(total).map(number),
        "questions": Value::from_iter(questions.iter().zip(earned.iter().flatten()).enumerate().map(question)),
    });
    if let Some(columns) = columns {
        line["student"] = json!(row.id);
        line["roster"] = columns.iter().cloned().zip(row.cells.iter().cloned()).collect();
        line["notes"] = json!(row.notes);
    }
    line
}

fn record(cells: impl Iterator<Item = String>) -> String {
    Vec::from_iter(cells.map(|it| cell(&it))).join(",") + "\n"
}

/// A spreadsheet takes a cell that starts with a sign for a formula, and may part cells at `;` or a tab.
fn cell(text: &str) -> String {
    let guard = if text.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']) {
        "'"
    } else {
        ""
    };
    let shown = guard.to_owned() + &Vec::from_iter(text.split('\t').map(printable)).join("\t");
    if shown.contains([',', ';', '\t', '"']) {
        format!("\"{}\"", shown.replace('"', "\"\""))
    } else {
        shown
    }
}
