//! The marks of a class, as CSV or as lines of JSON.

use super::arguments::MarkFormat;
use super::report::{number, printable};
use serde_json::{Value, json};
use std::io::{self, BufWriter, Write};
use tfae_analysis::{Question, QuestionMark};

pub(super) struct Row {
    pub(super) file: String,
    /// `Err` says why the file could not be read.
    pub(super) marks: Result<Vec<QuestionMark>, String>,
}

pub(super) struct Table {
    out: BufWriter<Box<dyn Write>>,
    format: MarkFormat,
    questions: Vec<Question>,
}

/// A spreadsheet takes a cell that starts with one of these signs for a formula.
fn as_text(cell: &str) -> String {
    let guard = if cell.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']) {
        "'"
    } else {
        ""
    };
    guard.to_owned() + &printable(cell)
}

impl Table {
    pub(super) fn new(
        out: Box<dyn Write>,
        format: MarkFormat,
        questions: Vec<Question>,
        is_file: bool,
    ) -> io::Result<Table> {
        let mut table = Table { out: BufWriter::new(out), format, questions };
        if format == MarkFormat::Csv {
            // Without a byte-order mark, Excel reads the file in the system's code page.
            table.out.write_all(if is_file { "\u{FEFF}" } else { "" }.as_bytes())?;
            let labels = table.questions.iter().map(|it| as_text(&it.label));
            table.record(
                ["file".into()]
                    .into_iter()
                    .chain(labels)
                    .chain(["total".into(), "notes".into()])
                    .collect(),
            )?;
        }
        Ok(table)
    }

    fn record(&mut self, cells: Vec<String>) -> io::Result<()> {
        let mut writer = csv::Writer::from_writer(Vec::new());
        writer.write_record(cells)?;
        self.out.write_all(&writer.into_inner().map_err(|it| it.into_error())?)
    }

    pub(super) fn add(&mut self, row: &Row) -> io::Result<()> {
        let unread =
            row.marks.as_ref().err().map(|reason| format!("the file could not be read: {reason}"));
        let mark = |index: usize| match &row.marks {
            Ok(all) => (all[index].earned, &all[index].notes[..], all[index].review.as_ref()),
            Err(_) => (0.0, unread.as_slice(), unread.as_ref()),
        };
        let marks = Vec::from_iter(
            self.questions.iter().enumerate().map(|(index, question)| (question, mark(index))),
        );
        let total =
            marks.iter().fold(0.0, |sum, (_, (earned, ..))| sum + (earned * 100.0).round()) / 100.0;
        if self.format == MarkFormat::Json {
            let questions =
                Value::from_iter(marks.iter().map(|(question, (earned, notes, review))| {
                    json!({
                        "label": question.label,
                        "points": number(question.points),
                        "earned": number(*earned),
                        "notes": notes,
                        "review": review,
                    })
                }));
            let line = json!({ "file": row.file, "total": number(total), "questions": questions });
            return writeln!(self.out, "{line}");
        }
        let notes = marks.iter().flat_map(|(question, (_, notes, review))| {
            let all = notes.iter().cloned().chain(review.map(|it| format!("review, because {it}")));
            all.map(|note| format!("question {}: {note}", question.label))
        });
        let notes = unread.clone().unwrap_or_else(|| Vec::from_iter(notes).join("; "));
        let earned = marks.iter().map(|(_, (earned, ..))| earned.to_string());
        self.record(
            [as_text(&row.file)]
                .into_iter()
                .chain(earned)
                .chain([total.to_string(), as_text(&notes)])
                .collect(),
        )
    }

    pub(super) fn finish(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
