//! A folder with a text file for each student: by their id, or else laid out as the submissions are.

use super::{Row, Standing, Summary, shown};
use crate::cli::inputs::files_under;
use crate::files;
use rustc_hash::FxHashSet;
use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};
use tfae_analysis::Sheet;

const UNREAD: &str = "This file could not be read";
/// The most bytes in the name of a file or folder, which leaves room for its ending.
const LONGEST_NAME: usize = 200;

/// Whether `path` holds feedback, as this or an earlier release writes it.
pub(super) fn is_ours(path: &Path) -> bool {
    let mut start = Vec::new();
    _ = File::open(path).and_then(|it| it.take(200).read_to_end(&mut start));
    let start = String::from_utf8_lossy(&start);
    let line = start.lines().next().unwrap_or_default();
    let is_score = |score: &str| {
        score
            .split_once(" of ")
            .is_some_and(|it| it.0.parse::<f64>().is_ok() && it.1.parse::<f64>().is_ok())
    };
    let has_score = line.rsplit_once(": ").is_some_and(|(label, score)| {
        (label == "Total" || label.starts_with("question ")) && is_score(score)
    });
    path.extension().is_some_and(|it| it == "txt") && (has_score || line.starts_with(UNREAD))
}

/// A name from a student, as one that every system takes for a plain file.
fn harmless(name: &str) -> String {
    let name = name[..name.floor_char_boundary(LONGEST_NAME)]
        .replace(|it: char| it.is_control() || r#"/\:*?"<>|"#.contains(it), "_");
    let stem =
        name.split('.').next().unwrap_or_default().trim_end_matches(|it: char| it.is_ascii_digit());
    let is_device =
        ["con", "prn", "aux", "nul", "com", "lpt"].iter().any(|it| stem.eq_ignore_ascii_case(it));
    if is_device || name.is_empty() || name.starts_with(['.', '-']) || name.ends_with(['.', ' ']) {
        format!("_{name}_")
    } else {
        name
    }
}

pub(super) fn write(
    folder: &Path,
    sheet: &Sheet,
    rows: &[Row],
    with_key: bool,
    summary: &mut Summary,
) {
    let ways = Vec::from_iter(
        rows.iter()
            .filter_map(|it| it.file.as_ref())
            .map(|it| &it.way[..it.way.len().saturating_sub(1)]),
    );
    let shared = ways
        .iter()
        .map(|way| way.iter().zip(ways[0]).take_while(|(a, b)| a == b).count())
        .min()
        .unwrap_or(0);
    // Some systems take names that differ only in their capitals for one.
    let lower = |path: &Path| shown(path).to_lowercase();
    let mut written = FxHashSet::default();
    for (row, file) in rows.iter().filter_map(|it| Some((it, it.file.as_ref()?))) {
        let way = row.id.as_ref().map_or(&file.way[shared..], std::slice::from_ref);
        let stem = folder.join(PathBuf::from_iter(way.iter().map(|it| harmless(it))));
        let numbered = (2..).map(|it| stem.with_added_extension(format!("{it}.txt")));
        let is_free = |it: &PathBuf| !written.contains(&lower(it)) && (!it.exists() || is_ours(it));
        let Some(path) =
            [stem.with_added_extension("txt")].into_iter().chain(numbered).find(is_free)
        else {
            continue;
        };
        let text = match &file.standing {
            Standing::Unreadable(reason) => format!("{UNREAD}: {reason}.\n"),
            Standing::Marked(_) | Standing::Other => sheet.feedback(row.marks(), with_key),
        };
        let text = format!("{text}\nThis is the feedback on {}.\n", file.way[shared..].join("/"));
        match fs::create_dir_all(path.parent().unwrap_or(folder))
            .and_then(|()| fs::write(&path, text))
        {
            Ok(()) => _ = written.insert(lower(&path)),
            Err(error) => summary.refuse(
                &file.name,
                &format!("its feedback cannot be written: {}", files::reason(&error)),
            ),
        }
    }
    let present = if folder.is_dir() { files_under(folder, summary.outcome) } else { Vec::new() };
    for old in present.iter().filter(|it| !written.contains(&lower(it)) && is_ours(it)) {
        match fs::rename(old, old.with_added_extension("old")) {
            Ok(()) => summary.remark(
                &shown(old),
                "this feedback is from an earlier run, so its name now ends in .old",
            ),
            Err(error) => summary.refuse(
                &shown(old),
                &format!(
                    "this feedback is from an earlier run, and cannot be renamed: {}",
                    files::reason(&error)
                ),
            ),
        }
    }
}
