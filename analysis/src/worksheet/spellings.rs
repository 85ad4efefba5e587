//! Prepares a worksheet's text for the reader. Every change keeps the offsets as they are.

use crate::report::{Code, Diagnostic, Edit};
use tfae_syntax::{TextRange, TextSize, size};

/// As the slides print them, and as they copy out of a PDF.
const SPELLINGS: [(&str, &str); 7] = [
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

/// `text` with blanks for its comments, and an error if the last of them is never closed.
pub(super) fn without_comments(text: &str) -> (String, Option<Diagnostic>) {
    let (mut code, mut done) = (text.to_owned(), 0);
    while let Some(start) = text[done..].find('/').map(|at| done + at) {
        let rest = &text[start..];
        let length = match rest.as_bytes().get(1) {
            Some(b'/') => Some(rest.find(['\n', '\r']).unwrap_or(rest.len())),
            Some(b'*') => block_comment_length(rest),
            _ => {
                done = start + 1;
                continue;
            }
        };
        done = start + length.unwrap_or(rest.len());
        blank_out(&mut code, TextRange::new(size(start), size(done)));
        if length.is_none() {
            let error = Diagnostic::new(
                Code::UnclosedComment,
                TextRange::at(size(start), TextSize::of("/*")),
                "this comment is never closed",
            );
            return (code, Some(error.help("end it with `*/`; nothing after it has been marked")));
        }
    }
    (code, None)
}

/// Comments nest.
fn block_comment_length(text: &str) -> Option<usize> {
    let (mut depth, mut at) = (1, 2);
    while depth > 0 {
        let (change, step) = match text.as_bytes().get(at..at + 2)? {
            b"/*" => (1, 2),
            b"*/" => (-1, 2),
            _ => (0, 1),
        };
        (depth, at) = (depth + change, at + step);
    }
    Some(at)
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
