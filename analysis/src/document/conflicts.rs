//! The marks that version control leaves where a merge has failed.

use crate::base::report::{Code, Diagnostic};
use tfae_syntax::{Lines, TextSize};

/// One error for each conflict.
pub(super) fn conflicts(lines: &Lines) -> Vec<Diagnostic> {
    const MARKS: [&str; 3] = ["<<<<<<<", "=======", ">>>>>>>"];
    let mut all = Vec::new();
    let mut seen = Vec::new();
    // This runs on each key, and `str::contains` is several times slower.
    if memchr::memmem::find(lines.text().as_bytes(), MARKS[0].as_bytes()).is_none() {
        return all;
    }
    for range in (0..=lines.line_of(TextSize::of(lines.text()))).map(|line| lines.line_range(line))
    {
        if lines.text()[range].trim_start_matches('\u{FEFF}').starts_with(MARKS[seen.len()]) {
            seen.push(range);
        }
        if let [start, _, end] = seen[..] {
            let error = Diagnostic::new(
                Code::UnexpectedToken,
                start,
                "this is a merge conflict, left by version control",
            );
            all.push(
                error
                    .help("keep one side, and remove the three lines of marks")
                    .related(end, "it ends here"),
            );
            seen.clear();
        }
    }
    all
}
