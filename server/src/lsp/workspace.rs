//! Workspace symbols: the open documents, and a search of the folders on disk.

use super::documents::{Snapshot, is_from_history, path_of};
use super::features::symbols::flat;
use crate::files::{self, Source};
use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use tfae_analysis::ColumnUnit;
use tower_lsp::lsp_types::{SymbolInformation, Url};
use walkdir::{DirEntry, WalkDir};

/// A workspace may be a whole home folder, so the search is bounded.
const ENTRIES_SEARCHED: usize = 100_000;
const SYMBOLS_FOUND: usize = 2_000;

/// An open document speaks for its file on disk.
pub(super) fn symbols(
    query: &str,
    open: &[Arc<Snapshot>],
    folders: &[PathBuf],
    unit: ColumnUnit,
    stop: &AtomicBool,
) -> Vec<SymbolInformation> {
    let mut seen = HashSet::new();
    let real = |path: &Path| path.canonicalize().unwrap_or(path.into());
    // A `git:` document is another version of a file, and a link is the file itself.
    let is_new = |snapshot: &&Arc<Snapshot>| match path_of(snapshot.uri()) {
        Some(path) => seen.insert(real(&path)),
        None => !is_from_history(snapshot.uri()),
    };
    let open: Vec<_> = open.iter().filter(is_new).collect();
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
                && seen.insert(real(entry.path()))
        })
        .filter_map(|entry| {
            let program = Source::open(entry.path(), None).ok()?;
            let uri = Url::from_file_path(entry.path()).ok()?;
            flat(&program.analyse(), &uri, unit, query)
        });
    let in_editor =
        open.iter().filter_map(|snapshot| flat(snapshot.document(), snapshot.uri(), unit, query));
    in_editor.chain(on_disk).flatten().take(SYMBOLS_FOUND).collect()
}
