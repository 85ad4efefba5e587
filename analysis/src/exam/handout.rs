//! The sheet as students get it, with no trace of the answers.

use super::{reread, uses};
use crate::base::report::Edit;
use crate::base::text::OPEN;
use crate::worksheet::{Blank, Definition, Purpose, Source, Worksheet};
use rustc_hash::FxHashSet;
use std::sync::Arc;
use tfae_syntax::worksheet::{Kind, Node};
use tfae_syntax::{Dialect, Lines, TextRange, TextSize, line_ending, size};

/// Spaces that line up what follows a blank would tell how long its answer is.
const WIDEST_GAP: usize = 4;
const PRIVATE: &str = "//!";

pub(super) struct Handout {
    pub(super) worksheet: Worksheet,
    /// Each of its lines, whole trees and comments, as `spelled` gives them.
    pieces: FxHashSet<String>,
}

/// The signs of `range`, without regard to spaces.
fn spelled(source: &Source, range: TextRange) -> String {
    Vec::from_iter(source.spellings(range)).join(" ")
}

impl Handout {
    pub(super) fn new(key: &Worksheet) -> Handout {
        let worksheet = reread(Arc::new(Lines::new(without_answers(key))), key, Purpose::Worksheet);
        let source = &worksheet.source;
        let mut ranges = Vec::from_iter(source.sections().flat_map(Node::nodes).map(Node::range));
        for section in &worksheet.sections {
            let roots = (0..section.steps.len()).filter(|&it| section.steps[it].parent.is_none());
            ranges.extend(roots.map(|it| section.extent(it)));
        }
        let mut pieces = FxHashSet::from_iter(ranges.into_iter().map(|it| spelled(source, it)));
        pieces.extend(
            source
                .comments_in(source.tree.root().range())
                .into_iter()
                .map(|it| words(&source.text()[it])),
        );
        Handout { worksheet, pieces }
    }

    /// Whether `range` of a submission is as the handout has it.
    pub(super) fn has(&self, submission: &Source, range: TextRange) -> bool {
        self.pieces.contains(&spelled(submission, range))
    }

    pub(super) fn has_comment(&self, comment: &str) -> bool {
        self.pieces.contains(&words(comment))
    }
}

fn words(text: &str) -> String {
    Vec::from_iter(text.split_whitespace()).join(" ")
}

fn without_answers(key: &Worksheet) -> String {
    let source = &key.source;
    let mut edits = Vec::from_iter(source.blanks.iter().map(|it| opening(source, it)));
    let left_out = uses::definitions_left_out(key);
    edits.extend(
        left_out.iter().map(|it| Edit::new(extent_of_definition(source, it, &left_out), "")),
    );
    edits.extend(for_the_teacher_alone(key));
    let language = Dialect::leading_comment(key.text()).map(|it| it.0);
    for comment in source.comments_in(source.tree.root().range()) {
        let lines = source.line_around(comment.start()).cover(source.line_around(comment.end()));
        if source.blanks_in(lines).is_empty()
            || language.is_some_and(|it| comment.contains_range(it))
        {
            edits.extend(
                answers_in_comment(key.text(), comment).into_iter().map(|it| Edit::new(it, OPEN)),
            );
        } else {
            edits.push(Edit::new(extent_of_comment(source, comment), ""));
        }
    }
    applied(edits, key.text())
}

/// `range` of a sheet as a student may see it after the exam.
pub(super) fn solution(key: &Worksheet, range: TextRange) -> String {
    let marks =
        key.source.blanks_in(range).iter().flat_map(Blank::marks).map(|it| Edit::new(it, ""));
    let edits = marks.chain(for_the_teacher_alone(key));
    let own =
        edits.filter_map(|it| Some(Edit::new(it.range.intersect(range)? - range.start(), "")));
    applied(own.collect(), &key.text()[range]).trim_end().trim_start_matches(['\r', '\n']).into()
}

/// What is left out takes with it all that is in it.
fn applied(mut edits: Vec<Edit>, text: &str) -> String {
    edits.sort_by_key(|it| (it.range.start(), std::cmp::Reverse(it.range.end())));
    edits.dedup_by(|inner, outer| {
        let overlaps = inner.range.start() < outer.range.end();
        if overlaps {
            outer.range = outer.range.cover(inner.range);
        }
        overlaps
    });
    Edit::apply(&edits, text)
}

/// The edits that take out hidden answers and private notes.
fn for_the_teacher_alone(key: &Worksheet) -> Vec<Edit> {
    let source = &key.source;
    let hidden = key.sections.iter().flat_map(|it| &it.answers).filter(|it| it.is_hidden);
    let mut ranges = Vec::from_iter(hidden.map(|it| whole_lines(source, it.range)));
    let comments = source.comments_in(source.tree.root().range());
    ranges.extend(
        comments
            .into_iter()
            .filter(|&it| key.text()[it].starts_with(PRIVATE))
            .map(|it| extent_of_comment(source, it)),
    );
    for heading in &source.headings {
        let line = &key.text()[heading.range];
        let public = line.split_once(PRIVATE).map(|it| it.0.trim_end());
        ranges.extend(public.map(|it| {
            TextRange::new(heading.range.start() + TextSize::of(it), heading.range.end())
        }));
    }
    ranges.into_iter().map(|it| Edit::new(it, "")).collect()
}

/// With the line break at their end, and with all of a comment that starts on them.
fn whole_lines(source: &Source, range: TextRange) -> TextRange {
    let lines = source.line_around(range.start()).cover(source.line_around(range.end()));
    let end = source.comments_in(lines).last().map_or(lines.end(), |it| it.end().max(lines.end()));
    let rest = &source.text()[end.into()..];
    let line_break =
        ["\r\n", "\n", "\r"].into_iter().find(|it| rest.starts_with(it)).unwrap_or_default();
    TextRange::new(lines.start(), end + TextSize::of(line_break))
}

/// With the spaces before it, or with its lines if it has them to itself.
fn extent_of_comment(source: &Source, comment: TextRange) -> TextRange {
    let text = source.text();
    let before = text[TextRange::new(source.line_around(comment.start()).start(), comment.start())]
        .trim_end();
    let after = text
        [TextRange::new(comment.end(), source.line_around(comment.end()).end().max(comment.end()))]
    .trim();
    match (before, after) {
        ("", "") => whole_lines(source, comment),
        (_, "") => TextRange::new(
            source.line_around(comment.start()).start() + TextSize::of(before),
            comment.end(),
        ),
        _ => comment,
    }
}

/// With its lines, unless it shares them with a definition that stays.
fn extent_of_definition(
    source: &Source,
    definition: &Definition,
    left_out: &[Definition],
) -> TextRange {
    let lines = whole_lines(source, definition.range);
    let near = left_out[left_out.partition_point(|it| it.range.end() < lines.start())..].iter();
    let near = Vec::from_iter(near.take_while(|it| it.range.start() < lines.end()));
    let mut equals = source.signs_in(lines).iter().filter(|it| it.kind == Kind::Equals);
    if equals.all(|sign| near.iter().any(|it| it.range.contains_range(sign.range))) {
        return lines;
    }
    let next = source.signs_in(TextRange::new(definition.range.end(), lines.end())).first();
    next.filter(|it| it.kind == Kind::Comma)
        .map_or(definition.range, |it| definition.range.cover(it.range))
}

/// Each `«…»` in `comment`. One that is not closed goes on to its end.
fn answers_in_comment(text: &str, comment: TextRange) -> Vec<TextRange> {
    let inside = text[comment].strip_suffix("*/").unwrap_or(&text[comment]);
    let mut answers = Vec::new();
    for (opener, closer) in [("«", "»"), ("@[", "]@")] {
        let mut done = 0;
        while let Some(start) = inside[done..].find(opener).map(|it| done + it) {
            done =
                inside[start..].find(closer).map_or(inside.len(), |it| start + it + closer.len());
            answers.push(TextRange::new(size(start), size(done)) + comment.start());
        }
    }
    answers
}

/// The edit that puts `???` for `blank`.
fn opening(source: &Source, blank: &Blank) -> Edit {
    let text = source.text();
    let rest = &text[blank.range.end().into()..];
    let gap = rest.len() - rest.trim_start_matches(' ').len();
    let range = blank.range.cover_offset(blank.range.end() + size(gap.saturating_sub(WIDEST_GAP)));
    // An opening mark that has a line to itself takes that line with it.
    let line = source.line_around(range.start());
    if text[line].trim() == &text[blank.marks()[0]] {
        return Edit::new(
            range.cover_offset(line.start()),
            source.lines.indentation(blank.answer.start()).to_owned() + OPEN,
        );
    }
    Edit::new(range, lead(source, blank) + OPEN)
}

/// The layout between a blank's opening mark and its answer, which keeps a premise at its level.
fn lead(source: &Source, blank: &Blank) -> String {
    let start = blank.answer.start();
    let line = source.line_around(start);
    if line.start() > blank.range.start() {
        return line_ending(source.text()).to_owned() + source.lines.indentation(start);
    }
    let is_first = source.signs_in(TextRange::new(line.start(), start)).is_empty();
    let inside = &source.text()[TextRange::new(blank.marks()[0].end(), start)];
    inside.chars().filter(|_| is_first).map(|it| if it == '\t' { it } else { ' ' }).collect()
}
