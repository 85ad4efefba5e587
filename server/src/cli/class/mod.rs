//! `tfae mark`: from what a class has handed in to its marks, its report and its feedback.

mod changes;
mod feedback;
mod handed_in;
mod roster;
mod spreadsheet;
mod table;
mod zips;

use super::arguments::Mark;
use super::inputs::FAILED;
use super::sheet::remark;
use super::{Outcome, Status, output, progress, sheet};
use crate::files;
use handed_in::{Contents, HandedIn};
use rayon::iter::{IndexedParallelIterator, IntoParallelIterator, ParallelIterator};
use std::io::{self, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};
use tfae_analysis::{MarkedWork, QuestionMark, STACK_SIZE, Sheet, TeacherChange};

/// A file, after it has been looked at.
struct MarkedFile {
    name: String,
    /// The part of its name that can say whose it is.
    own_path: String,
    /// What its first line gives as the student's id.
    signature: Option<String>,
    /// The folders that lead to it, and then its name.
    way: Vec<String>,
    standing: Standing,
}

#[derive(Clone)]
enum Standing {
    Marked(Vec<QuestionMark>),
    /// It is a submission, but for this reason it cannot be read.
    Unreadable(String),
    /// It is something else, such as a photo.
    Other,
}

/// A row of the marks: a student of the roster, or a file.
#[derive(Default)]
struct Row {
    id: Option<String>,
    /// Those of the roster.
    cells: Vec<String>,
    /// The one that counts.
    file: Option<MarkedFile>,
    notes: Vec<String>,
}

impl Row {
    fn who(&self) -> &str {
        self.id.as_deref().or(self.file.as_ref().map(|it| &*it.name)).unwrap_or_default()
    }

    fn marks(&self) -> &[QuestionMark] {
        match self.file.as_ref().map(|it| &it.standing) {
            Some(Standing::Marked(marks)) => marks,
            _ => &[],
        }
    }

    fn marks_mut(&mut self) -> &mut [QuestionMark] {
        match self.file.as_mut().map(|it| &mut it.standing) {
            Some(Standing::Marked(marks)) => marks,
            _ => &mut [],
        }
    }
}

/// What the teacher is told of files and students, at the end and in the report.
struct Summary<'o> {
    outcome: &'o mut Outcome,
    lines: Vec<String>,
}

impl Summary<'_> {
    fn remark(&mut self, subject: &str, text: &str) {
        remark(subject, text);
        self.lines.push(format!("{subject}: {text}"));
    }

    fn refuse(&mut self, subject: &str, reason: &str) {
        self.outcome.note(Status::Unusable);
        self.remark(subject, reason);
    }
}

pub(super) fn mark(mark: &Mark, outcome: &mut Outcome) -> io::Result<()> {
    let Some((sheet, _)) = sheet::open(&mark.sheet, outcome) else { return Ok(()) };
    let questions = sheet.questions();
    if questions.is_empty() {
        outcome.note(Status::Rejected);
        remark(
            &shown(&mark.sheet),
            "this sheet has no questions; start each with a line such as `question 1 (4 points): Give the type.`",
        );
        return Ok(());
    }
    let mut summary = Summary { outcome, lines: Vec::new() };
    let handed_in = handed_in::collect(mark, &sheet, &mut summary);
    if let Some(output) = output_that_is_input(mark, &handed_in.paths) {
        summary.refuse(&shown(output), output::IS_INPUT);
        return Ok(());
    }
    let files = mark_all(&sheet, handed_in.files)?;
    for file in &files {
        match &file.standing {
            Standing::Marked(_) => {}
            Standing::Unreadable(reason) => summary.refuse(&file.name, reason),
            Standing::Other => summary.remark(
                &file.name,
                "not marked, because it is no worksheet with this sheet's questions",
            ),
        }
    }
    let (columns, mut rows) = match &mark.roster {
        None => (
            None,
            files
                .into_iter()
                .filter(|it| !matches!(it.standing, Standing::Other))
                .map(|it| Row { file: Some(it), ..Row::default() })
                .collect(),
        ),
        Some(path) => match roster::rows(path, mark.id.as_deref(), files, &mut summary) {
            Ok((columns, rows)) => (Some(columns), rows),
            Err(reason) => {
                summary.refuse(&shown(path), &reason);
                return Ok(());
            }
        },
    };
    mark.round.inspect(|&step| changes::round(&mut rows, step));
    // Marks that lack some of the teacher's changes would look final, so then nothing is written.
    let changes = match mark
        .changes
        .as_ref()
        .map(|path| changes::apply(path, &questions, &mut rows).map_err(|it| (path, it)))
    {
        Some(Err((path, errors))) => {
            errors.iter().for_each(|it| summary.refuse(&shown(path), it));
            return Ok(());
        }
        applied => applied.and_then(Result::ok).unwrap_or_default(),
    };

    let marks =
        table::written(mark.format, &questions, columns.as_deref(), &rows, mark.output.is_some());
    if let Some(folder) = &mark.feedback {
        feedback::write(folder, &sheet, &rows, mark.key, &mut summary);
    }
    if let Some(path) = &mark.report {
        output::write(
            &report(&sheet, &rows, &summary.lines, &changes),
            Some(path),
            None,
            summary.outcome,
        )?;
    }
    output::write(&marks, mark.output.as_deref(), None, summary.outcome)?;
    let to_review = rows.iter().flat_map(Row::marks).filter(|it| it.review.is_some()).count();
    match to_review {
        0 => Ok(()),
        1 => writeln!(io::stderr(), "tfae: 1 answer needs your review; the notes say which"),
        _ => writeln!(
            io::stderr(),
            "tfae: {to_review} answers need your review; the notes say which"
        ),
    }
}

fn shown(path: &Path) -> String {
    handed_in::composed(&path.display().to_string())
}

fn output_that_is_input<'m>(mark: &'m Mark, submissions: &[PathBuf]) -> Option<&'m PathBuf> {
    let inputs =
        || submissions.iter().chain([&mark.sheet]).chain(&mark.roster).chain(&mark.changes);
    let is_input =
        |output: &&PathBuf| output.exists() && inputs().any(|it| files::is_same_file(it, output));
    mark.output
        .iter()
        .chain(&mark.report)
        .find(is_input)
        .or(mark.report.as_ref().filter(|_| mark.report == mark.output))
}

fn mark_all(sheet: &Sheet, files: Vec<HandedIn>) -> io::Result<Vec<MarkedFile>> {
    let pool =
        rayon::ThreadPoolBuilder::new().stack_size(STACK_SIZE).build().map_err(io::Error::other)?;
    let count = files.len();
    let mark_all = |done: &AtomicU64| {
        let mark_one = |file| {
            done.fetch_add(1, Ordering::Relaxed);
            marked(sheet, file)
        };
        pool.install(|| files.into_par_iter().with_max_len(1).map(mark_one).collect())
    };
    Ok(progress::counting(|done| format!("{done} of {count} submissions are marked"), mark_all))
}

fn marked(sheet: &Sheet, HandedIn { name, own_path, way, contents }: HandedIn) -> MarkedFile {
    let text = match contents {
        Contents::OnDisk(path) => {
            files::worksheet_at(&path).and_then(|it| handed_in::through_link(sheet, it))
        }
        Contents::Text(text) => Ok(text),
        Contents::Unreadable(reason) => Err(reason),
        Contents::Other => {
            return MarkedFile { name, own_path, signature: None, way, standing: Standing::Other };
        }
    };
    let signature = text.as_ref().ok().and_then(|it| roster::signature(it.text()));
    // Whatever happens to one file, the others are marked.
    let marks = text.and_then(|it| {
        catch_unwind(AssertUnwindSafe(|| sheet.mark(it).marks)).or(Err(FAILED.into()))
    });
    MarkedFile {
        name,
        own_path,
        signature,
        way,
        standing: marks.map_or_else(Standing::Unreadable, Standing::Marked),
    }
}

fn report(sheet: &Sheet, rows: &[Row], remarks: &[String], changes: &[TeacherChange]) -> String {
    let work = |row: &Row| {
        let mut work = MarkedWork::default();
        work.who = row.who().into();
        work.marks = row.marks().into();
        work
    };
    sheet.report(
        &Vec::from_iter(rows.iter().filter(|it| !it.marks().is_empty()).map(work)),
        remarks,
        changes,
    )
}
