//! What a teacher does to the marks: rounding, and other points or comments for a student or a group.

use super::Row;
use super::spreadsheet::{Record, records};
use rustc_hash::FxHashMap;
use std::path::Path;
use tfae_analysis::{Question, TeacherChange};

const COLUMNS: [&str; 4] = ["who", "question", "points", "comment"];

/// A tie goes to the student, but what has lost points never gets them all.
pub(super) fn round(rows: &mut [Row], step: f64) {
    let step = (step * 100.0).round();
    for mark in rows.iter_mut().flat_map(Row::marks_mut).filter(|it| it.earned < it.points) {
        let nearest = ((mark.earned * 100.0).round() / step).round();
        let highest = (((mark.points * 100.0).round() - 1.0) / step).floor();
        mark.earned = nearest.min(highest) * step / 100.0;
    }
}

/// Returns the changes, or else an error for each line that cannot be applied.
pub(super) fn apply(
    path: &Path,
    questions: &[Question],
    rows: &mut [Row],
) -> Result<Vec<TeacherChange>, Vec<String>> {
    let records = records(path).map_err(|it| vec![it])?;
    let column = |record: &Record, name: &str| {
        (0..record.cells.len()).find(|&it| record.cell(it).eq_ignore_ascii_case(name))
    };
    let header =
        records.iter().position(|it| COLUMNS[..3].iter().all(|name| column(it, name).is_some()));
    let header = header
        .ok_or_else(|| vec![format!("its header must have the columns {}", COLUMNS.join(", "))])?;
    let columns = COLUMNS.map(|name| column(&records[header], name).unwrap_or(usize::MAX));

    let owners = owners(rows);
    let mut errors = Vec::new();
    let mut changes = Vec::new();
    for record in &records[header + 1..] {
        let has_cell_too_many =
            record.cells.iter().skip(records[header].cells.len()).any(|it| !it.trim().is_empty());
        let found = read(record, columns, questions).and_then(|(change, question)| {
            let (is_group, targets) = targets(&change.who, question, &owners, rows)?;
            Ok((!is_group, question, targets, change))
        });
        match found {
            _ if has_cell_too_many => errors.push(format!(
                "line {}: it has more cells than the header; put a text with a comma in quotes",
                record.line
            )),
            Ok(found) => changes.push(found),
            Err(reason) => errors.push(format!("line {}: {reason}", record.line)),
        }
    }
    if !errors.is_empty() {
        return Err(errors);
    }
    // A student's row is applied last, so it wins over a group's.
    changes.sort_by_key(|it| it.0);
    for (_, question, targets, change) in &changes {
        for &row in targets {
            let mark = &mut rows[row].marks_mut()[*question];
            if let Some(points) = change.points {
                mark.earned = points;
                mark.review = None;
            }
            mark.comment =
                Some(change.comment.clone()).filter(|it| !it.is_empty()).or(mark.comment.take());
        }
    }
    Ok(changes.into_iter().map(|it| it.3).collect())
}

/// The change, and the place of its question.
fn read(
    record: &Record,
    columns: [usize; 4],
    questions: &[Question],
) -> Result<(TeacherChange, usize), String> {
    // We put a `'` before what a spreadsheet would take for a formula.
    let [who, label, points, comment] =
        columns.map(|it| record.cell(it).strip_prefix('\'').unwrap_or(record.cell(it)));
    let question = questions
        .iter()
        .position(|it| it.label == label)
        .ok_or(format!("the sheet has no question `{label}`"))?;
    let mut change = TeacherChange::default();
    change.who = who.into();
    change.question = label.into();
    change.comment = comment.into();
    if !points.is_empty() {
        let most = questions[question].points;
        let number =
            points.replace(',', ".").parse::<f64>().ok().filter(|it| (0.0..=most).contains(it));
        change.points = Some(
            (number.ok_or(format!(
                "the points must be a number from 0 to {most}, and not `{points}`"
            ))? * 100.0)
                .round()
                / 100.0
                + 0.0,
        );
    }
    Ok((change, question))
}

/// The rows that each id and each file's name can mean.
fn owners(rows: &[Row]) -> FxHashMap<String, Vec<usize>> {
    let mut owners = FxHashMap::<String, Vec<usize>>::default();
    for (index, row) in rows.iter().enumerate() {
        let mut names = Vec::from_iter(row.id.as_deref());
        // A spreadsheet drops the zeros at the start of a number.
        names.extend(row.id.as_deref().map(|it| it.trim_start_matches('0')));
        if let Some(name) = row.file.as_ref().map(|it| &*it.name) {
            names.push(name);
            names.extend(name.match_indices(['/', '\\']).map(|it| &name[it.0 + 1..]));
        }
        names.sort_unstable();
        names.dedup();
        names
            .into_iter()
            .filter(|it| !it.is_empty())
            .for_each(|it| owners.entry(it.replace('\\', "/")).or_default().push(index));
    }
    owners
}

/// Whether `who` is a group, and its rows.
fn targets(
    who: &str,
    question: usize,
    owners: &FxHashMap<String, Vec<usize>>,
    rows: &[Row],
) -> Result<(bool, Vec<usize>), String> {
    let mut named = owners.get(&who.replace('\\', "/")).cloned().unwrap_or_default();
    if named.iter().any(|&it| rows[it].who() == who) {
        named.retain(|&it| rows[it].who() == who);
    }
    match named[..] {
        [only] if rows[only].marks().is_empty() => {
            Err(format!("`{who}` has no submission that could be marked"))
        }
        [_] => Ok((false, named)),
        [_, _, ..] => Err(format!("`{who}` fits several files; write more of its path")),
        [] => {
            let members =
                Vec::from_iter((0..rows.len()).filter(|&it| {
                    rows[it].marks().get(question).is_some_and(|it| it.group == who)
                }));
            if members.is_empty() {
                Err(format!("`{who}` is no student, no file, and no group of this question"))
            } else {
                Ok((true, members))
            }
        }
    }
}
