//! Gives each file to its student. A file that fits no one, or several, is never given to anyone.

use super::spreadsheet::{Record, records};
use super::{MarkedFile, Row, Standing, Summary};
use rustc_hash::{FxHashMap, FxHashSet};
use std::path::Path;

/// The most words in an id, which may be a full name.
const WORDS: usize = 6;

/// The id in a first line such as `// student: 2023320001`.
pub(super) fn signature(text: &str) -> Option<String> {
    let (label, id) = text.trim_start().lines().next()?.strip_prefix("//")?.split_once(':')?;
    label.trim().eq_ignore_ascii_case("student").then(|| super::handed_in::composed(id.trim()))
}

fn words(text: &str) -> Vec<String> {
    text.split(|it: char| !it.is_alphanumeric())
        .filter(|it| !it.is_empty())
        .map(str::to_lowercase)
        .collect()
}

/// Moodle exports the number in a file's name as `Participant 123`, and a script may make it `123.0`.
fn key_of(id: &str) -> String {
    let id = id.strip_prefix("Participant ").unwrap_or(id);
    let whole_number = id.strip_suffix(".0").filter(|it| it.parse::<u64>().is_ok());
    words(whole_number.unwrap_or(id)).join(" ")
}

/// Each run of whole words in the path of `file`, and in its first line.
fn phrases(file: &MarkedFile) -> FxHashSet<String> {
    let mut phrases = FxHashSet::default();
    for words in file.own_path.split(['/', '\\']).chain(file.signature.as_deref()).map(words) {
        phrases.extend((1..=WORDS).flat_map(|length| words.windows(length)).map(|it| it.join(" ")));
    }
    phrases
}

/// For each file, the students that it fits by their cells in `column`.
fn owners(students: &[Record], column: usize, phrases: &[FxHashSet<String>]) -> Vec<Vec<usize>> {
    let mut by_id = FxHashMap::<String, Vec<usize>>::default();
    for (index, student) in students.iter().enumerate() {
        by_id.entry(key_of(student.cell(column))).or_default().push(index);
    }
    // Two are enough to show that a file fits several.
    let fitting = |phrases: &FxHashSet<String>| {
        Vec::from_iter(phrases.iter().filter_map(|it| by_id.get(it)).flatten().copied().take(2))
    };
    phrases.iter().map(fitting).collect()
}

/// The one that gives files to the most students. Of equally good ones, it is the first with `id` in its name.
fn column_of_ids(header: &Record, students: &[Record], phrases: &[FxHashSet<String>]) -> usize {
    let merit = |&column: &usize| {
        let sole = Vec::from_iter(
            owners(students, column, phrases)
                .into_iter()
                .filter_map(|it| (it.len() == 1).then(|| it[0])),
        );
        let is_called_id =
            words(header.cell(column)).iter().any(|it| it == "id" || it == "identifier");
        (FxHashSet::from_iter(&sole).len(), sole.len(), is_called_id)
    };
    (0..header.cells.len()).rev().max_by_key(merit).unwrap_or(0)
}

/// The roster's columns, and a row for each of its students and for each file that has no student.
pub(super) fn rows(
    path: &Path,
    id_column: Option<&str>,
    files: Vec<MarkedFile>,
    summary: &mut Summary,
) -> Result<(Vec<String>, Vec<Row>), String> {
    let mut students = records(path)?;
    // A title above the header fills fewer cells than that.
    let fullest = students.iter().map(Record::filled).max().ok_or("this roster is empty")?;
    let above = students.iter().position(|it| 4 * it.filled() >= 3 * fullest).unwrap_or(0);
    students.drain(..above);
    let width = students.iter().map(|it| it.cells.len()).max().unwrap_or(0);
    students.iter_mut().for_each(|it| it.cells.resize(width, String::new()));
    let mut header = students.remove(0);

    let phrases = Vec::from_iter(files.iter().map(phrases));
    let column = match id_column {
        None => column_of_ids(&header, &students, &phrases),
        Some(name) => (0..width)
            .find(|&it| header.cell(it).to_lowercase() == name.trim().to_lowercase())
            .ok_or_else(|| {
                format!("it has no such column; its columns are: {}", header.cells.join(", "))
            })?,
    };
    let is_a_student = header.cell(column).contains(|it: char| it.is_ascii_digit())
        && phrases.iter().any(|it| it.contains(&key_of(header.cell(column))));
    if is_a_student && id_column.is_none() {
        let names =
            Record { line: 0, cells: (1..=width).map(|it| format!("column {it}")).collect() };
        students.insert(0, std::mem::replace(&mut header, names));
    }

    let mut own_files = Vec::from_iter(students.iter().map(|_| Vec::new()));
    let mut strays = Vec::new();
    for (file, owners) in files.into_iter().zip(owners(&students, column, &phrases)) {
        let problem = match owners[..] {
            [only] => {
                own_files[only].push(file);
                continue;
            }
            _ if matches!(file.standing, Standing::Other) => continue,
            [] => format!("fits no one in the roster's column `{}`", header.cell(column)),
            _ => "fits several students of the roster".into(),
        };
        summary.refuse(&file.name, &format!("it {problem}, so it has a row of its own"));
        strays.push(Row {
            cells: vec![String::new(); width],
            notes: vec![format!("{} {problem}", file.name)],
            file: Some(file),
            id: None,
        });
    }
    let mut rows = Vec::from_iter(
        students.into_iter().zip(own_files).map(|(student, files)| row(student, column, files)),
    );
    let absent = Vec::from_iter(
        rows.iter().filter(|it| it.file.is_none()).filter_map(|it| it.id.as_deref()),
    );
    if !absent.is_empty() {
        summary.remark(
            &super::shown(path),
            &format!("these students have no submission: {}", absent.join(", ")),
        );
    }
    rows.extend(strays);
    Ok((header.cells, rows))
}

/// Of several attempts, the last that can be read counts.
fn row(student: Record, column: usize, files: Vec<MarkedFile>) -> Row {
    let id = Some(student.cell(column).to_owned()).filter(|it| !it.is_empty());
    let (others, mut attempts): (Vec<_>, Vec<_>) =
        files.into_iter().partition(|it| matches!(it.standing, Standing::Other));
    attempts.sort_by_cached_key(|it| {
        (matches!(it.standing, Standing::Marked(_)), in_natural_order(&it.name))
    });
    let file = attempts.pop();
    let names = |files: &[MarkedFile]| Vec::from_iter(files.iter().map(|it| &*it.name)).join(", ");
    let mut notes = Vec::new();
    match &file {
        Some(file) if !attempts.is_empty() => notes.push(format!(
            "of {} attempts the last counts, which is {}, and not {}",
            attempts.len() + 1,
            file.name,
            names(&attempts)
        )),
        None if id.is_some() && others.is_empty() => notes.push("nothing was handed in".into()),
        Some(_) | None => {}
    }
    notes.extend((!others.is_empty()).then(|| format!("not marked: {}", names(&others))));
    Row { id, cells: student.cells, file, notes }
}

/// `quiz` comes before `quiz-2`, and that before `quiz-10`, as a site numbers a file that is sent again.
fn in_natural_order(name: &str) -> Vec<(usize, String)> {
    let lower = name.to_lowercase();
    let stem = lower.trim_end_matches(".txt").trim_end_matches(".derivation");
    words(stem)
        .into_iter()
        .map(|it| (if it.bytes().all(|it| it.is_ascii_digit()) { it.len() } else { 0 }, it))
        .collect()
}
