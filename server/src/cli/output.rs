//! Where a command's text goes.

use super::Outcome;
use super::report::printable;
use crate::files;
use std::fs;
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
    } else if let Err(error) = keep_old_worksheet(path, text).and_then(|()| fs::write(path, text)) {
        outcome.refuse(&path.display().to_string(), &files::reason(&error));
    }
    Ok(())
}

/// A worksheet that is overwritten may hold someone's answers. An earlier copy is never overwritten either.
fn keep_old_worksheet(path: &Path, text: &str) -> io::Result<()> {
    let is_worksheet = path.extension().is_some_and(|it| it.eq_ignore_ascii_case("derivation"));
    if !is_worksheet || !path.is_file() {
        return Ok(());
    }
    let old = fs::read(path)?;
    if old == text.as_bytes() {
        return Ok(());
    }
    let mut copy = path.with_added_extension("bak");
    for number in 2.. {
        if !copy.exists() || fs::read(&copy).is_ok_and(|it| it == old) {
            break;
        }
        copy = path.with_added_extension(format!("{number}.bak"));
    }
    fs::write(&copy, old)?;
    let [name, copy] = [path, &copy].map(|it| printable(&it.display().to_string()));
    writeln!(io::stderr(), "tfae: {name}: what was in this file is kept as {copy}")
}
