//! Prepares a worksheet's text for the reader. Every change keeps the offsets as they are.

use super::questions::is_heading;
use crate::base::report::{Code, Diagnostic, Edit};
use crate::rules::notation::is_blank;
use tfae_syntax::{TextRange, TextSize, size};

/// As the slides print them, and as they copy out of a PDF.
const SPELLINGS: [(&str, &str); 9] = [
    ("\u{A0}", "  "),
    ("\u{3000}", "   "),
    (" 7→", " ↦ "),
    ("↦→", "↦   "),
    ("/∈", "∉ "),
    (". . .", "???  "),
    ("...", "???"),
    ("⋮", "???"),
    ("…", "???"),
];

/// Characters that look like the notation's own.
const LOOKALIKES: [(&str, &str); 10] = [
    ("\u{2329}", "⟨"),
    ("\u{232A}", "⟩"),
    ("\u{3008}", "⟨"),
    ("\u{3009}", "⟩"),
    ("⊦", "⊢"),
    ("├", "⊢"),
    ("：", ":"),
    ("⟹", "⇒"),
    ("⟼", "↦"),
    ("＋", "+"),
];

pub(super) fn blank_out(code: &mut String, range: TextRange) {
    let blanks: String = code[range]
        .bytes()
        .map(|it| if matches!(it, b'\n' | b'\r') { it as char } else { ' ' })
        .collect();
    code.replace_range(usize::from(range.start())..range.end().into(), &blanks);
}

/// What is written for people only.
#[derive(Default)]
pub(super) struct Prose {
    pub(super) comments: Vec<TextRange>,
    /// The lines that start questions. Their text may hold `//` or `/*`.
    pub(super) headings: Vec<TextRange>,
    pub(super) unclosed: Option<Diagnostic>,
}

pub(super) fn prose(text: &str) -> Prose {
    let mut prose = Prose::default();
    let mut done = 0;
    while let Some(start) = text[done..].find(['/', 'q', 'Q']).map(|at| done + at) {
        let rest = &text[start..];
        let line =
            || TextRange::at(size(start), size(rest.find(['\n', '\r']).unwrap_or(rest.len())));
        let starts_line = || {
            text[..start].chars().rev().take_while(|it| !matches!(it, '\n' | '\r')).all(is_blank)
        };
        let (list, range) = if rest.starts_with("//") {
            (&mut prose.comments, line())
        } else if rest.starts_with("/*") {
            let length = block_comment_length(rest);
            prose.unclosed = length.is_none().then(|| unclosed_comment(size(start)));
            (&mut prose.comments, TextRange::at(size(start), size(length.unwrap_or(rest.len()))))
        } else if is_heading(rest) && starts_line() {
            (&mut prose.headings, line())
        } else {
            done = start + 1;
            continue;
        };
        list.push(range);
        done = range.end().into();
    }
    prose
}

fn unclosed_comment(start: TextSize) -> Diagnostic {
    Diagnostic::new(
        Code::UnclosedComment,
        TextRange::at(start, TextSize::of("/*")),
        "this comment is never closed",
    )
    .help("end it with `*/`; nothing after it has been marked")
}

/// Comments nest.
fn block_comment_length(text: &str) -> Option<usize> {
    let mut depth = 1;
    let mut at = 2;
    while depth > 0 {
        let (change, step) = match text.as_bytes().get(at..at + 2)? {
            b"/*" => (1, 2),
            b"*/" => (-1, 2),
            _ => (0, 1),
        };
        depth = depth + change;
        at = at + step;
    }
    Some(at)
}

/// Takes out the colour codes of text that was copied from a terminal. They are one error, with a fix.
pub(super) fn take_colour_codes(code: &mut String) -> Option<Diagnostic> {
    let colour_code = |(at, start): (usize, &str)| {
        let rest = code[at + start.len()..]
            .trim_start_matches(|it: char| it.is_ascii_digit() || it == ';');
        let end = code.len() - rest.strip_prefix(['m', 'K'])?.len();
        Some(Edit::new(TextRange::new(size(at), size(end)), ""))
    };
    let edits = Vec::from_iter(code.match_indices("\u{1B}[").filter_map(colour_code));
    edits.iter().for_each(|it| blank_out(code, it.range));
    let error = Diagnostic::new(
        Code::UnreadableLine,
        edits.first()?.range,
        "this is a terminal's colour code, which is no part of a worksheet",
    );
    Some(error.fix_by("Remove the colour codes", edits))
}

/// Gives each sign its one spelling. All the lookalikes are one error, whose fix replaces them.
pub(super) fn respell(code: &mut String) -> Option<Diagnostic> {
    for (written, meant) in SPELLINGS {
        if code.contains(written) {
            *code = code.replace(written, meant);
        }
    }
    let mut edits = Vec::new();
    for (written, meant) in LOOKALIKES {
        if code.contains(written) {
            edits.extend(
                code.match_indices(written).map(|(at, _)| {
                    Edit::new(TextRange::at(size(at), TextSize::of(written)), meant)
                }),
            );
            *code = code
                .replace(written, &(meant.to_owned() + &" ".repeat(written.len() - meant.len())));
        }
    }
    edits.sort_by_key(|edit| edit.range.start());
    let Edit { range, text } = edits.first()?.clone();
    let error = Diagnostic::new(
        Code::UnreadableLine,
        range,
        format!("this character looks like `{text}`, but it is another one"),
    );
    Some(error.fix_by("Replace the characters that only look right", edits))
}
