//! From arguments to programs. What cannot be read gets one line, and the rest goes on.

use super::Outcome;
use super::arguments::{Given, Many, One};
use crate::files::{self, Source};
use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use tfae_analysis::DocumentKind;
use walkdir::WalkDir;

pub(super) const FAILED: &str = "tfae has failed on this file, which is a fault of its own";

pub(super) struct Input {
    pub(super) name: String,
    /// `None` for standard input and inline text.
    pub(super) path: Option<PathBuf>,
    pub(super) source: Source,
}

impl Given {
    /// Reads `path`, or without one the inline text.
    fn read(&self, path: Option<&Path>, outcome: &mut Outcome) -> Option<Input> {
        let (name, path, program) = match path {
            None => (
                "<inline>".into(),
                None,
                Source::read(self.inline.as_deref()?.as_bytes(), None, self.lang),
            ),
            Some(path) if path == "-" => {
                ("<stdin>".into(), None, Source::read(io::stdin().lock(), None, self.lang))
            }
            Some(path) => {
                (path.display().to_string(), Some(path.into()), Source::open(path, self.lang))
            }
        };
        let source = program.map_err(|reason| outcome.refuse(&name, &reason)).ok()?;
        Some(Input { name, path, source })
    }
}

/// As Emacs's `.#a.tfae` and macOS's `._a.tfae` are.
fn is_hidden(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
}

/// The files that `*` and `?` in `path` stand for, as Windows' shells leave that to programs.
pub(super) fn expanded(path: &Path) -> Vec<PathBuf> {
    let pattern = path.to_str().filter(|it| it.contains(['*', '?']) && !path.exists());
    let options = glob::MatchOptions {
        case_sensitive: !cfg!(windows),
        require_literal_leading_dot: true,
        ..Default::default()
    };
    let matches = pattern.and_then(|it| glob::glob_with(&it.replace('[', "[[]"), options).ok());
    let found: Vec<PathBuf> = matches.into_iter().flatten().flatten().collect();
    if found.is_empty() { vec![path.into()] } else { found }
}

impl One {
    pub(super) fn read(&self, outcome: &mut Outcome) -> Option<Input> {
        self.source.read(self.file.as_deref(), outcome)
    }
}

/// What the walks through folders have met.
#[derive(Default)]
pub(super) struct Walk {
    pub(super) folders_without_programs: Vec<String>,
    pub(super) worksheets_passed_over: usize,
    pub(super) hosts_passed_over: usize,
}

impl Many {
    /// In a folder, only programs are taken, or with `takes_all` each kind of file that we read.
    pub(super) fn for_each(
        &self,
        outcome: &mut Outcome,
        takes_all: bool,
        mut handle: impl FnMut(Input, &mut Outcome) -> io::Result<()>,
    ) -> io::Result<Walk> {
        let mut visit = |path: Option<&Path>, outcome: &mut Outcome| {
            let Some(input) = self.source.read(path, outcome) else { return Ok(()) };
            let name = input.name.clone();
            // Whatever happens to one file, the others are handled.
            catch_unwind(AssertUnwindSafe(|| handle(input, outcome))).unwrap_or_else(|_| {
                outcome.refuse(&name, FAILED);
                Ok(())
            })
        };
        let mut met = Walk::default();
        visit(None, outcome)?;
        for root in &Vec::from_iter(self.paths.iter().flat_map(|path| expanded(path))) {
            if !root.is_dir() || root == "-" {
                visit(Some(root), outcome)?;
                continue;
            }
            let mut taken = 0;
            for path in files_under(root, outcome) {
                match files::special_kind(
                    &path.to_string_lossy(),
                    Some(&path),
                    None,
                    self.source.lang,
                ) {
                    None if !files::is_program(&path) => {}
                    Some(DocumentKind::Scala(None)) => {}
                    Some(DocumentKind::Worksheet(_)) if !takes_all => {
                        met.worksheets_passed_over += 1
                    }
                    Some(_) if !takes_all => met.hosts_passed_over += 1,
                    _ => {
                        taken += 1;
                        visit(Some(&path), outcome)?;
                    }
                }
            }
            met.folders_without_programs.extend((taken == 0).then(|| root.display().to_string()));
        }
        Ok(met)
    }
}

/// The files in a folder and below it, in order, but for hidden ones.
pub(super) fn files_under(root: &Path, outcome: &mut Outcome) -> Vec<PathBuf> {
    let mut found = Vec::new();
    let walk = WalkDir::new(root).follow_links(true).sort_by_file_name().into_iter();
    for entry in walk.filter_entry(|entry| entry.depth() == 0 || !is_hidden(entry.path())) {
        match entry {
            Ok(entry) if entry.file_type().is_file() => found.push(entry.into_path()),
            Ok(_) => {}
            Err(error) => {
                let path = error.path().unwrap_or(root);
                let is_other_dangling_link =
                    error.io_error().is_some_and(|it| it.kind() == io::ErrorKind::NotFound)
                        && !files::is_program(path);
                let reason = error
                    .io_error()
                    .map_or("this link leads back to a folder around it".into(), files::reason);
                if !is_other_dangling_link && (path == root || !is_hidden(path)) {
                    outcome.refuse(&path.display().to_string(), &reason);
                }
            }
        }
    }
    found
}
