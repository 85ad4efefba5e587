//! The blanks of a sheet: `«…»` or `@[…]@` stands around what the student must supply.

use super::questions::Heading;
use super::spellings::blank_out;
use crate::base::report::{Code, Diagnostic};
use crate::rules::notation::is_blank;
use tfae_syntax::{TextRange, TextSize, size};

const OPENERS: [&str; 2] = ["«", "@["];
const CLOSERS: [&str; 2] = ["»", "]@"];
/// Each blank is compared with each step of its sheet.
const MAX_BLANKS: usize = 2_000;
/// Each of the marks has this length.
const MARK: TextSize = TextSize::new(2);

#[derive(Clone, Copy)]
pub(super) struct Blank {
    /// With its marks.
    pub(super) range: TextRange,
    /// Without the spaces and comments around it.
    pub(super) answer: TextRange,
}

impl Blank {
    pub(super) fn marks(&self) -> [TextRange; 2] {
        [TextRange::at(self.range.start(), MARK), TextRange::at(self.range.end() - MARK, MARK)]
    }
}

/// Finds the blanks, and takes their marks out of `code`.
pub(super) fn take(
    code: &mut String,
    headings: &[Heading],
    errors: &mut Vec<Diagnostic>,
) -> Vec<Blank> {
    let places = OPENERS.iter().chain(&CLOSERS).flat_map(|mark| code.match_indices(mark));
    let mut marks = Vec::from_iter(
        places.map(|(at, mark)| (TextRange::at(size(at), MARK), OPENERS.contains(&mark))),
    );
    marks.sort_by_key(|mark| mark.0.start());
    marks.dedup_by(|next, last| next.0.start() < last.0.end());
    marks.iter().for_each(|mark| blank_out(code, mark.0));

    let question =
        |mark: TextRange| headings.partition_point(|it| it.range.start() <= mark.start());
    let mut report =
        |mark, problem| errors.push(Diagnostic::new(Code::UnreadableLine, mark, problem));
    let mut blanks = Vec::new();
    let mut marks = marks.into_iter().peekable();
    while let Some((mark, opens)) = marks.next() {
        if !opens {
            report(mark, "this ends a blank, but no `«` has started one");
        } else if let Some((closer, _)) =
            marks.next_if(|next| !next.1 && question(next.0) == question(mark))
        {
            let range = mark.cover(closer);
            let rest = code[range].trim_start_matches(is_blank);
            let answer = TextRange::at(
                range.end() - TextSize::of(rest),
                TextSize::of(rest.trim_end_matches(is_blank)),
            );
            if answer.is_empty() {
                report(range, "this blank is empty; write its answer in it");
            } else {
                blanks.push(Blank { range, answer });
            }
        } else {
            report(
                mark,
                "this blank is not closed; end it with `»` before the next blank or question",
            );
        }
    }
    if let Some(blank) = blanks.get(MAX_BLANKS) {
        errors.push(Diagnostic::new(
            Code::FileTooLarge,
            blank.range,
            format!("a sheet may have at most {MAX_BLANKS} blanks; split it into several"),
        ));
    }
    blanks.truncate(MAX_BLANKS);
    blanks
}

/// `margin` without the marks that open a blank, which take no part in a line's indentation.
pub(super) fn without_openers(margin: &str) -> String {
    OPENERS.iter().fold(margin.into(), |margin, opener| margin.replace(opener, ""))
}
