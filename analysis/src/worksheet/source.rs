//! The text of a worksheet, sorted into questions, blanks, modes, rules, and the code that is left.

use super::blanks::{self, Blank};
use super::questions::{self, Heading};
use super::{Marking, spellings};
use crate::base::report::{Code, Diagnostic};
use crate::program::MAX_FILE_SIZE;
use crate::rules::notation::is_blank;
use crate::rules::{Block, blocks};
use std::sync::Arc;
use tfae_syntax::{Lines, TextRange, TextSize};

const MAX_LINES: u32 = 200_000;

pub(super) struct Source {
    pub(super) lines: Arc<Lines>,
    /// The text with spaces in place of all that is listed below, and with one spelling for each sign.
    pub(super) code: Arc<str>,
    pub(super) comments: Vec<TextRange>,
    pub(super) headings: Vec<Heading>,
    /// Of these, only the marks are left out of `code`.
    pub(super) blanks: Vec<Blank>,
    pub(super) marking: Marking,
    pub(super) rules: Vec<Block>,
    /// The text that `rules` are read from.
    pub(super) with_rules: String,
    /// The one error for all the characters that only look right. They are read as they were meant.
    pub(super) lookalikes: Option<Diagnostic>,
}

/// Why `lines` are too many to read, if they are.
pub(super) fn excess(lines: &Lines) -> Option<Diagnostic> {
    if lines.text().len() > MAX_FILE_SIZE {
        return Some(crate::program::diagnostics::file_too_large());
    }
    let reason = format!("a worksheet may have at most {MAX_LINES} lines; split it into several");
    (lines.line_of(TextSize::of(lines.text())) > MAX_LINES)
        .then(|| Diagnostic::new(Code::FileTooLarge, TextRange::default(), reason))
}

impl Source {
    /// `text` is that of `lines`, or nothing if they are not to be read.
    pub(super) fn new(lines: Arc<Lines>, text: &str, errors: &mut Vec<Diagnostic>) -> Source {
        let prose = spellings::prose(text);
        errors.extend(prose.unclosed);
        let mut code = text.to_owned();
        prose
            .comments
            .iter()
            .chain(&prose.headings)
            .for_each(|&it| spellings::blank_out(&mut code, it));
        errors.extend(spellings::take_colour_codes(&mut code));
        let headings = questions::headings(text, &prose.headings, errors);
        let blanks = blanks::take(&mut code, &headings, errors);
        let marking = take_modes(&lines, &mut code, errors);
        let rules = blocks(&code);
        let with_rules = if rules.is_empty() { String::new() } else { code.clone() };
        rules.iter().for_each(|it| spellings::blank_out(&mut code, it.range));
        let lookalikes = spellings::respell(&mut code);
        Source {
            lines,
            code: code.into(),
            comments: prose.comments,
            headings,
            blanks,
            marking,
            rules,
            with_rules,
            lookalikes,
        }
    }

    /// The range of the section at `index`.
    pub(super) fn section(&self, index: usize) -> TextRange {
        let start = |index: usize| {
            self.headings.get(index).map_or(TextSize::of(&*self.code), |it| it.range.start())
        };
        TextRange::new(index.checked_sub(1).map_or(0.into(), start), start(index))
    }

    /// The index of the first section that is a question with this label.
    pub(super) fn section_of(&self, label: &str) -> Option<usize> {
        Some(self.headings.iter().position(|it| it.label == label)? + 1)
    }

    pub(super) fn rules_in(&self, range: TextRange) -> &[Block] {
        let index = |offset| self.rules.partition_point(|it| it.range.start() < offset);
        &self.rules[index(range.start())..index(range.end())]
    }

    /// The blanks that have a part of `range`.
    pub(super) fn blanks_in(&self, range: TextRange) -> &[Blank] {
        let rest =
            &self.blanks[self.blanks.partition_point(|it| it.range.end() <= range.start())..];
        &rest[..rest.partition_point(|it| it.range.start() < range.end())]
    }
}

/// The part of each line that is in `range`.
pub(super) fn lines_in(lines: &Lines, range: TextRange) -> impl Iterator<Item = TextRange> {
    (lines.line_of(range.start())..=lines.line_of(range.end()))
        .filter_map(move |number| lines.line_range(number).intersect(range))
}

/// Reads the `marking:` lines, and blanks them out.
fn take_modes(lines: &Lines, code: &mut String, errors: &mut Vec<Diagnostic>) -> Marking {
    let mut marking = Marking::default();
    if !code.contains("marking:") {
        return marking;
    }
    for range in lines_in(lines, TextRange::up_to(TextSize::of(&*code))) {
        let Some(modes) = code[range].trim_matches(is_blank).strip_prefix("marking:") else {
            continue;
        };
        match modes.parse() {
            Ok(more) => marking = marking.plus(more),
            Err(reason) => errors.push(Diagnostic::new(Code::UnreadableLine, range, reason)),
        }
        spellings::blank_out(code, range);
    }
    marking
}
