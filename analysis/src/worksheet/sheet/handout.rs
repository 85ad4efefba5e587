//! The sheet as students get it, with no trace of the answers.

use crate::base::report::Edit;
use crate::rules::notation::OPEN;
use crate::worksheet::Worksheet;
use crate::worksheet::blanks::Blank;
use crate::worksheet::source::Source;
use tfae_syntax::{TextRange, TextSize, line_ending};

/// Spaces that line up what follows a blank would tell how long its answer is.
const WIDEST_GAP: usize = 4;

pub(super) fn handout(key: &Worksheet) -> String {
    let text = key.text();
    let lines = key.lines();
    let whole_lines = |range: TextRange| {
        let last = lines.line_of(range.end());
        let is_last = last == lines.line_of(TextSize::of(text));
        let end = if is_last { TextSize::of(text) } else { lines.line_range(last + 1).start() };
        TextRange::new(lines.line_range(lines.line_of(range.start())).start(), end)
    };
    let outside_blanks = key.definitions_for_answers().into_iter().filter(|&range| {
        !key.source.blanks_in(range).iter().any(|it| it.range.contains_range(range))
    });
    let mut edits = Vec::from_iter(outside_blanks.map(|it| Edit::new(whole_lines(it), "")));
    for blank in &key.source.blanks {
        let rest = &text[blank.range.end().into()..];
        let gap = rest.len() - rest.trim_start_matches(' ').len();
        let excess = tfae_syntax::size(gap.saturating_sub(WIDEST_GAP));
        let mut range = blank.range.cover_offset(blank.range.end() + excess);
        let mut lead = lead(&key.source, blank);
        // An opening mark that has a line to itself takes that line with it.
        let line = lines.line_range(lines.line_of(range.start()));
        if text[line].trim() == &text[blank.marks()[0]] {
            range = range.cover_offset(line.start());
            lead = lines.indentation(blank.answer.start()).into();
        }
        edits.push(Edit::new(range, lead + OPEN));
    }
    edits.sort_by_key(|it| (it.range.start(), std::cmp::Reverse(it.range.end())));
    // A definition that is left out takes its own blanks with it.
    edits.dedup_by(|inner, outer| {
        let overlaps = inner.range.start() < outer.range.end();
        if overlaps {
            outer.range = outer.range.cover(inner.range);
        }
        overlaps
    });
    Edit::apply(&edits, text)
}

/// The layout between a blank's opening mark and its answer, which keeps a premise at its level.
pub(super) fn lead(source: &Source, blank: &Blank) -> String {
    let lines = &source.lines;
    let start = blank.answer.start();
    let line = lines.line_range(lines.line_of(start));
    if line.start() > blank.range.start() {
        return line_ending(lines.text()).to_owned() + lines.indentation(start);
    }
    let is_first = source.code[TextRange::new(line.start(), start)].trim().is_empty();
    let inside = &lines.text()[TextRange::new(blank.marks()[0].end(), start)];
    inside.chars().filter(|_| is_first).map(|it| if it == '\t' { it } else { ' ' }).collect()
}
