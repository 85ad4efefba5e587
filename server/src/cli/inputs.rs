//! From arguments to programs. What cannot be read gets one line, and the rest goes on.

use super::Outcome;
use super::arguments::{Many, One, Source};
use crate::files::{self, Program};
use std::io;
use std::path::{Path, PathBuf};
use tfae_analysis::Analysis;
use walkdir::WalkDir;

pub(super) struct Input {
    pub(super) name: String,
    /// `None` for standard input and inline text.
    pub(super) path: Option<PathBuf>,
    pub(super) program: Program,
}

impl Input {
    pub(super) fn analyse(&self) -> Analysis {
        Analysis::new(&self.program.text, self.program.language)
    }
}

impl Source {
    /// Reads `path`, or without one the inline text.
    fn read(&self, path: Option<&Path>, outcome: &mut Outcome) -> Option<Input> {
        let (name, path, program) = match path {
            None => (
                "<inline>".into(),
                None,
                Program::read(self.inline.as_deref()?.as_bytes(), "", self.lang),
            ),
            Some(path) if path == "-" => {
                ("<stdin>".into(), None, Program::read(io::stdin().lock(), "", self.lang))
            }
            Some(path) => {
                (path.display().to_string(), Some(path.into()), Program::open(path, self.lang))
            }
        };
        let program = program.map_err(|reason| outcome.refuse(&name, &reason)).ok()?;
        Some(Input { name, path, program })
    }
}

impl One {
    pub(super) fn read(&self, outcome: &mut Outcome) -> Option<Input> {
        self.source.read(self.file.as_deref(), outcome)
    }
}

impl Many {
    pub(super) fn for_each(
        &self,
        outcome: &mut Outcome,
        mut handle: impl FnMut(Input, &mut Outcome) -> io::Result<()>,
    ) -> io::Result<()> {
        let mut visit =
            |path: Option<&Path>, outcome: &mut Outcome| match self.source.read(path, outcome) {
                Some(input) => handle(input, outcome),
                None => Ok(()),
            };
        visit(None, outcome)?;
        for root in &self.paths {
            if !root.is_dir() || root == "-" {
                visit(Some(root), outcome)?;
                continue;
            }
            for entry in WalkDir::new(root).follow_links(true).sort_by_file_name() {
                match entry {
                    Ok(entry) if entry.file_type().is_file() && files::is_program(entry.path()) => {
                        visit(Some(entry.path()), outcome)?
                    }
                    Ok(_) => {}
                    Err(error) => {
                        let path = error.path().unwrap_or(root);
                        let is_other_dangling_link =
                            error.io_error().is_some_and(|it| it.kind() == io::ErrorKind::NotFound)
                                && !files::is_program(path);
                        let reason = error.io_error().map_or(
                            "this link leads back to a folder around it".into(),
                            files::reason,
                        );
                        if !is_other_dangling_link {
                            outcome.refuse(&path.display().to_string(), &reason);
                        }
                    }
                }
            }
        }
        Ok(())
    }
}
