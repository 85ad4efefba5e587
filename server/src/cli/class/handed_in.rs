//! Finds all that a class has handed in, and tells the submissions from the other files.

use super::{Summary, shown, zips};
use crate::cli::arguments::Mark;
use crate::cli::inputs::{expanded, files_under};
use crate::cli::sheet::LINK_BYTES;
use crate::files;
use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use std::fs::File;
use std::io::{BufReader, Read};
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;
use tfae_analysis::{Lines, Sheet};
use unicode_normalization::UnicodeNormalization;

/// A file with another ending is looked into only if it is no larger than this.
pub(super) const LOOKED_INTO: u64 = 2 << 20;

pub(super) struct HandedIn {
    pub(super) name: String,
    pub(super) own_path: String,
    pub(super) way: Vec<String>,
    pub(super) contents: Contents,
}

pub(super) enum Contents {
    /// It is read when its turn comes.
    OnDisk(PathBuf),
    Text(Arc<Lines>),
    Unreadable(String),
    Other,
}

#[derive(Default)]
pub(super) struct Download {
    pub(super) files: Vec<HandedIn>,
    /// The submissions and zips on disk, which no output may take the place of.
    pub(super) paths: Vec<PathBuf>,
}

/// macOS writes Hangul and accents in several characters, which look wrong elsewhere.
pub(super) fn composed(name: &str) -> String {
    name.nfc().collect()
}

pub(super) fn is_zip(name: &str) -> bool {
    name.to_lowercase().ends_with(".zip")
}

/// A phone may add `.txt`.
pub(super) fn is_worksheet(name: &str) -> bool {
    name.to_lowercase().trim_end_matches(".txt").ends_with(".derivation")
}

pub(super) fn collect(mark: &Mark, sheet: &Sheet, summary: &mut Summary) -> Download {
    let mut download = Download::default();
    let feedback = mark.feedback.as_ref().and_then(|it| it.canonicalize().ok());
    let own_files = Vec::from_iter(
        [&mark.roster, &mark.changes, &mark.report, &mark.output].into_iter().flatten(),
    );
    for root in mark.paths.iter().flat_map(|it| expanded(it)) {
        let before = download.files.len();
        if root.is_dir() {
            // The teacher's own files may be in the folder, and so may what an earlier run has written.
            let is_teachers = |path: &PathBuf| {
                let is_feedback = || {
                    feedback.as_ref().is_some_and(|it| {
                        path.canonicalize().is_ok_and(|path| path.starts_with(it))
                    }) && super::feedback::is_ours(path)
                };
                files::is_same_file(path, &mark.sheet)
                    || is_feedback()
                    || !is_worksheet(&shown(path))
                        && own_files.iter().any(|it| files::is_same_file(it, path))
            };
            for path in
                files_under(&root, summary.outcome).into_iter().filter(|it| !is_teachers(it))
            {
                let own_path = shown(path.strip_prefix(&root).unwrap_or(&path));
                download.add(path, own_path, false, sheet, summary);
            }
        } else {
            let own_path = if is_zip(&shown(&root))
                && mark.paths.len() == 1
                && !mark.paths[0].to_string_lossy().contains('*')
            {
                String::new()
            } else {
                shown(&root)
            };
            download.add(root.clone(), own_path, true, sheet, summary);
        }
        if root.is_dir()
            && download.files[before..].iter().all(|it| matches!(it.contents, Contents::Other))
        {
            summary
                .refuse(&shown(&root), "there is no .derivation file in this folder or below it");
        }
    }
    download
}

impl Download {
    /// A file that `is_named` on the command line is a submission, whatever it is called.
    fn add(
        &mut self,
        path: PathBuf,
        own_path: String,
        is_named: bool,
        sheet: &Sheet,
        summary: &mut Summary,
    ) {
        let mut file = HandedIn {
            name: shown(&path),
            own_path,
            way: way_to(&path),
            contents: Contents::Other,
        };
        if is_zip(&file.name) {
            let opened = File::open(&path).map_err(|it| files::reason(&it));
            self.paths.push(path);
            match opened.and_then(|it| zips::unpack(BufReader::new(it), &file, sheet)) {
                Ok(inside)
                    if is_named
                        && inside.iter().all(|it| matches!(it.contents, Contents::Other)) =>
                {
                    summary.refuse(&file.name, "there is no .derivation file in this zip");
                    return self.files.extend(inside);
                }
                Ok(inside) if !inside.is_empty() => return self.files.extend(inside),
                Ok(_) => {}
                // The download of a whole class is no student.
                Err(reason) if is_named && file.own_path.is_empty() => {
                    return summary.refuse(&file.name, &reason);
                }
                Err(reason) => file.contents = Contents::Unreadable(reason),
            }
        } else if is_named || is_worksheet(&file.name) {
            self.paths.push(path.clone());
            file.contents = Contents::OnDisk(path);
        } else if let Ok(opened) = File::open(&path)
            && opened.metadata().is_ok_and(|it| it.len() <= LOOKED_INTO)
        {
            file.contents = looked_into(opened, false, sheet);
            self.paths.extend(matches!(file.contents, Contents::Text(_)).then_some(path));
        }
        self.files.push(file);
    }
}

pub(super) fn looked_into(
    input: impl Read,
    is_named_as_worksheet: bool,
    sheet: &Sheet,
) -> Contents {
    match files::text_of(input).map(|it| Arc::new(Lines::new(it.0))) {
        Ok(text)
            if is_named_as_worksheet
                || linked_code(text.text()).is_some()
                || sheet.is_asked_in(text.clone()) =>
        {
            through_link(sheet, text).map_or_else(Contents::Unreadable, Contents::Text)
        }
        Err(reason) if is_named_as_worksheet => Contents::Unreadable(reason),
        Ok(_) | Err(_) => Contents::Other,
    }
}

/// The code of the last link to a worksheet in `text`, which may be HTML.
fn linked_code(text: &str) -> Option<&str> {
    let rest = ["lang=worksheet&code=", "lang=worksheet&amp;code="]
        .into_iter()
        .find_map(|it| Some(text.rsplit_once(it)?.1))?;
    rest.split(|it: char| !it.is_ascii_alphanumeric() && it != '-' && it != '_').next()
}

/// What the playground link in `text` holds, if that has such a link and none of the questions itself.
pub(super) fn through_link(sheet: &Sheet, text: Arc<Lines>) -> Result<Arc<Lines>, String> {
    let Some(code) = linked_code(text.text()).filter(|_| !sheet.is_asked_in(text.clone())) else {
        return Ok(text);
    };
    let packed = URL_SAFE_NO_PAD.decode(code).ok();
    let bytes = packed.and_then(|it| {
        miniz_oxide::inflate::decompress_to_vec_zlib_with_limit(&it, LINK_BYTES).ok()
    });
    let linked = bytes
        .and_then(|it| String::from_utf8(it).ok())
        .ok_or("its playground link is damaged; perhaps only a part of it was copied")?;
    Ok(Arc::new(Lines::new(linked)))
}

/// The folders that lead to `path`, and then its name.
fn way_to(path: &Path) -> Vec<String> {
    let absolute = std::path::absolute(path).unwrap_or_else(|_| path.into());
    let mut way = Vec::new();
    for component in absolute.components() {
        match component {
            Component::Normal(name) => way.push(shown(name.as_ref())),
            Component::ParentDir => _ = way.pop(),
            Component::Prefix(_) | Component::RootDir | Component::CurDir => {}
        }
    }
    way
}
