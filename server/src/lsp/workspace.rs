//! Workspace symbols: the open documents, and a search of the folders on disk.

use super::documents::Snapshot;
use super::features::symbols::flat;
use super::guard::spelling;
use crate::files::{self, Program};
use std::collections::HashSet;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use tfae_analysis::{Analysis, ColumnUnit};
use tower_lsp::lsp_types::{SymbolInformation, Url};
use walkdir::{DirEntry, WalkDir};

/// A workspace may be a whole home folder, so the search is bounded.
const ENTRIES_SEARCHED: usize = 100_000;
const SYMBOLS_FOUND: usize = 2_000;

pub(super) fn path_of(uri: &Url) -> Option<PathBuf> {
    Url::parse(&spelling(uri)).ok().filter(|it| it.scheme() == "file")?.to_file_path().ok()
}

/// An open document speaks for its file on disk.
pub(super) fn symbols(
    query: &str,
    open: &[Arc<Snapshot>],
    folders: &[PathBuf],
    unit: ColumnUnit,
    stop: &AtomicBool,
) -> Vec<SymbolInformation> {
    let mut seen: HashSet<PathBuf> =
        open.iter().filter_map(|snapshot| path_of(snapshot.uri())).collect();
    let is_searched = |entry: &DirEntry| {
        let name = entry.file_name().to_string_lossy();
        entry.depth() == 0 || !(name.starts_with('.') || name == "node_modules" || name == "target")
    };
    let on_disk = folders
        .iter()
        .flat_map(|folder| {
            WalkDir::new(folder).sort_by_file_name().into_iter().filter_entry(is_searched).flatten()
        })
        .take(ENTRIES_SEARCHED)
        .take_while(|_| !stop.load(Ordering::Relaxed))
        .filter(|entry| {
            files::is_program(entry.path())
                && entry.path().is_file()
                && seen.insert(entry.path().into())
        })
        .filter_map(|entry| {
            let (program, uri) =
                (Program::open(entry.path(), None).ok()?, Url::from_file_path(entry.path()).ok()?);
            Some(flat(&Analysis::new(&program.text, program.language), &uri, unit, query))
        });
    let in_editor =
        open.iter().map(|snapshot| flat(snapshot.analysis(), snapshot.uri(), unit, query));
    in_editor.chain(on_disk).flatten().take(SYMBOLS_FOUND).collect()
}
