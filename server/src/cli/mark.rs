//! `tfae mark`.

use super::arguments::Mark;
use super::inputs::{FAILED, expanded, files_under};
use super::mark_table::{Row, Table};
use super::report::{Reporter, printable};
use super::{Outcome, Status, output, progress, sheet};
use crate::files;
use rayon::iter::{IndexedParallelIterator, IntoParallelRefIterator, ParallelIterator};
use std::fs::{self, File};
use std::io::{self, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Component, Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};
use tfae_analysis::{DocumentKind, STACK_SIZE, Sheet, Submission};

/// Rows are written after so many, so that memory does not grow with the class.
const BATCH: usize = 128;

pub(super) fn mark(mark: &Mark, outcome: &mut Outcome) -> io::Result<()> {
    let Some((sheet, _)) = sheet::open(&mark.sheet, outcome) else { return Ok(()) };
    let questions = sheet.questions();
    if questions.is_empty() {
        outcome.note(Status::Rejected);
        let name = printable(&mark.sheet.display().to_string());
        return writeln!(
            io::stderr(),
            "tfae: {name}: this sheet has no questions; start each with a line such as `question 1 (4 points): Give the type.`"
        );
    }
    let paths = submissions(mark, outcome);
    let out: Box<dyn Write> = match &mark.output {
        None => Box::new(io::stdout()),
        Some(path) => match create(path, paths.iter().chain([&mark.sheet])) {
            Ok(file) => Box::new(file),
            Err(reason) => {
                outcome.refuse(&path.display().to_string(), &reason);
                return Ok(());
            }
        },
    };
    let mut table = Table::new(out, mark.format, questions, mark.output.is_some())?;
    let feedback = mark.feedback.as_deref().map(|folder| Feedback::new(folder, &paths));
    let pool =
        rayon::ThreadPoolBuilder::new().stack_size(STACK_SIZE).build().map_err(io::Error::other)?;
    let mark_all = |done: &AtomicU64| -> io::Result<()> {
        for batch in paths.chunks(BATCH) {
            let mark_one = |path: &PathBuf| {
                let row = row(&sheet, path, feedback.as_ref());
                done.fetch_add(1, Ordering::Relaxed);
                row
            };
            for (row, problem) in
                pool.install(|| batch.par_iter().with_max_len(1).map(mark_one).collect::<Vec<_>>())
            {
                problem.inspect(|reason| outcome.refuse(&row.file, reason));
                table.add(&row)?;
            }
        }
        table.finish()
    };
    progress::counting(|done| format!("{done} of {} submissions are marked", paths.len()), mark_all)
}

fn create<'p>(path: &Path, mut inputs: impl Iterator<Item = &'p PathBuf>) -> Result<File, String> {
    if path.exists() && inputs.any(|it| files::is_same_file(it, path)) {
        return Err(output::IS_INPUT.into());
    }
    File::create(path).map_err(|error| files::reason(&error))
}

/// The files that are named, and the worksheets in the folders that are named, but for the sheet itself.
fn submissions(mark: &Mark, outcome: &mut Outcome) -> Vec<PathBuf> {
    let mut all = Vec::new();
    for root in mark.paths.iter().flat_map(|it| expanded(it)) {
        if !root.is_dir() {
            all.push(root);
            continue;
        }
        let is_worksheet = |it: &PathBuf| {
            matches!(
                files::special_kind(&it.to_string_lossy(), None, None, None),
                Some(DocumentKind::Worksheet(_))
            )
        };
        let (mut found, others): (Vec<_>, Vec<_>) =
            files_under(&root, outcome).into_iter().partition(is_worksheet);
        found.retain(|it| !files::is_same_file(it, &mark.sheet));
        let name = root.display().to_string();
        if found.is_empty() {
            outcome.refuse(&name, "there is no .derivation file in this folder or below it");
        }
        if let Some(first) = others.first() {
            let first = printable(&first.display().to_string());
            _ = writeln!(
                io::stderr(),
                "tfae: {}: files that do not end in .derivation are not marked; there are {}, such as {first}",
                printable(&name),
                others.len()
            );
        }
        all.append(&mut found);
    }
    all
}

/// The row of one file, and what went wrong with it.
fn row(sheet: &Sheet, path: &Path, feedback: Option<&Feedback>) -> (Row, Option<String>) {
    let file = path.display().to_string();
    // Whatever happens to one file, the others are marked.
    let marked = files::worksheet_at(path).and_then(|lines| {
        catch_unwind(AssertUnwindSafe(|| sheet.mark(lines))).or(Err(FAILED.into()))
    });
    let written = feedback.map_or(Ok(()), |it| it.write(path, &marked));
    let unwritten = written
        .err()
        .map(|error| format!("its feedback cannot be written: {}", files::reason(&error)));
    let marks = marked.map(|it| it.marks);
    let problem = marks.as_ref().err().cloned().or(unwritten);
    (Row { file, marks }, problem)
}

/// A folder with a text file for each submission, laid out as the submissions are.
struct Feedback<'a> {
    folder: &'a Path,
    /// How many of the leading folders all submissions share.
    shared: usize,
}

/// The folders that lead to `path`, and then its name.
fn way_to(path: &Path) -> Vec<PathBuf> {
    let absolute = std::path::absolute(path).unwrap_or_else(|_| path.into());
    let mut way = Vec::new();
    for component in absolute.components() {
        match component {
            Component::Normal(name) => way.push(name.into()),
            Component::ParentDir => _ = way.pop(),
            Component::Prefix(_) | Component::RootDir | Component::CurDir => {}
        }
    }
    way
}

impl<'a> Feedback<'a> {
    fn new(folder: &'a Path, paths: &[PathBuf]) -> Self {
        let first = paths.first().map_or(Vec::new(), |it| way_to(it));
        let in_common = |path: &PathBuf| {
            way_to(path).split_last().map_or(0, |(_, folders)| {
                folders.iter().zip(&first).take_while(|(a, b)| a == b).count()
            })
        };
        Feedback { folder, shared: paths.iter().map(in_common).min().unwrap_or(0) }
    }

    fn write(&self, submission: &Path, marked: &Result<Submission, String>) -> io::Result<()> {
        let own = PathBuf::from_iter(way_to(submission).into_iter().skip(self.shared));
        let path = self.folder.join(&own).with_added_extension("txt");
        fs::create_dir_all(path.parent().unwrap_or(self.folder))?;
        let mut file = File::create(path)?;
        let submission = match marked {
            Ok(submission) => submission,
            Err(reason) => return writeln!(file, "This file could not be read: {reason}."),
        };
        for mark in &submission.marks {
            writeln!(file, "question {}: {} of {}", mark.label, mark.earned, mark.points)?;
            mark.notes.iter().try_for_each(|note| writeln!(file, "  {note}"))?;
        }
        writeln!(file)?;
        let mut reporter = Reporter::new(file, super::arguments::ReportFormat::Human);
        reporter.diagnostics(
            &own.display().to_string(),
            &submission.document,
            submission.document.diagnostics().iter(),
        )?;
        reporter.finish()
    }
}
