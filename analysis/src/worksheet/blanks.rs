//! The blanks of a sheet: `«…»` or `@[…]@` stands around what the student must supply.

use super::questions::Heading;
use super::source::extent;
use crate::base::report::{Code, Diagnostic};
use tfae_syntax::worksheet::{Kind, Lexeme, Tree};
use tfae_syntax::{TextRange, TextSize};

/// Each blank is compared with each step of its sheet.
const MAX_BLANKS: usize = 2_000;
/// Each of the marks has this length.
const MARK: TextSize = TextSize::new(2);

#[derive(Clone, Copy)]
pub(crate) struct Blank {
    /// With its marks.
    pub(crate) range: TextRange,
    /// Without the spaces and comments around it.
    pub(crate) answer: TextRange,
}

impl Blank {
    pub(crate) fn marks(&self) -> [TextRange; 2] {
        [TextRange::at(self.range.start(), MARK), TextRange::at(self.range.end() - MARK, MARK)]
    }
}

pub(super) fn find(tree: &Tree, headings: &[Heading], errors: &mut Vec<Diagnostic>) -> Vec<Blank> {
    let question =
        |mark: &Lexeme| headings.partition_point(|it| it.range.start() <= mark.range.start());
    let mut report =
        |range, problem| errors.push(Diagnostic::new(Code::UnreadableLine, range, problem));
    let is_mark = |it: &&Lexeme| matches!(it.kind, Kind::BlankOpener | Kind::BlankCloser);
    let mut marks = tree.trivia().iter().filter(is_mark).peekable();
    let mut blanks = Vec::new();
    while let Some(mark) = marks.next() {
        let closes_it =
            |next: &&Lexeme| next.kind == Kind::BlankCloser && question(next) == question(mark);
        if mark.kind == Kind::BlankCloser {
            report(mark.range, "this ends a blank, but no `«` has started one");
        } else if let Some(closer) = marks.next_if(closes_it) {
            let range = mark.range.cover(closer.range);
            match extent(tree.signs_in(range)) {
                Some(answer) => blanks.push(Blank { range, answer }),
                None => report(range, "this blank is empty; write its answer in it"),
            }
        } else {
            report(
                mark.range,
                "this blank is not closed; end it with `»` before the next blank or question",
            );
        }
    }
    if let Some(blank) = blanks.get(MAX_BLANKS) {
        let reason = format!("a sheet may have at most {MAX_BLANKS} blanks; split it into several");
        errors.push(Diagnostic::new(Code::FileTooLarge, blank.range, reason));
    }
    blanks.truncate(MAX_BLANKS);
    blanks
}
