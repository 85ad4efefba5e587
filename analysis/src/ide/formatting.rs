//! Formatting, as a whole text or as the edits that lead to it.

use crate::base::report::Edit;
use crate::program::Program;
use tfae_syntax::{TextRange, size};

pub(crate) fn format(program: &Program) -> Option<String> {
    tfae_syntax::format(&program.parse, program.text())
}

/// An edit for each run of blanks that changes, so that cursors, marks and folds stay with their code.
pub(crate) fn edits(program: &Program) -> Vec<Edit> {
    let Some(formatted) = format(program) else { return Vec::new() };
    let is_blank = |it: char| it.is_ascii_whitespace();
    let mut edits = Vec::new();
    let mut new = formatted.as_str();
    let mut old = program.text();
    // The formatter changes nothing but blanks, so the two texts have the same other characters.
    while !old.is_empty() || !new.is_empty() {
        let [(before, old_rest), (after, new_rest)] =
            [old, new].map(|it| it.split_at(it.find(|it| !is_blank(it)).unwrap_or(it.len())));
        if before != after {
            let kept = before
                .split_inclusive('\n')
                .zip(after.split_inclusive('\n'))
                .take_while(|(a, b)| a == b)
                .map(|it| it.0.len())
                .sum::<usize>();
            let start = program.text().len() - old.len();
            edits.push(Edit::new(
                TextRange::new(size(start + kept), size(start + before.len())),
                &after[kept..],
            ));
        }
        [old, new] = [old_rest, new_rest].map(|it| &it[it.ceil_char_boundary(1)..]);
    }
    edits
}
