//! Where a command's text goes.

use super::Outcome;
use crate::files;
use std::io::{self, Write};
use std::path::Path;

pub(super) const IS_INPUT: &str = "this is an input; the output needs a file of its own";

/// To the file at `path`, or without one to standard output. It never takes the place of `input`.
pub(super) fn write(
    text: &str,
    path: Option<&Path>,
    input: Option<&Path>,
    outcome: &mut Outcome,
) -> io::Result<()> {
    let Some(path) = path else { return io::stdout().write_all(text.as_bytes()) };
    if input.is_some_and(|it| files::is_same_file(it, path)) {
        outcome.refuse(&path.display().to_string(), IS_INPUT);
    } else if let Err(error) = std::fs::write(path, text) {
        outcome.refuse(&path.display().to_string(), &files::reason(&error));
    }
    Ok(())
}
