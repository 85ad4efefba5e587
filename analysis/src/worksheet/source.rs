//! The text of a worksheet with its tree, and what that says of the whole file: questions, blanks and modes.

use super::Marking;
use super::blanks::{self, Blank};
use super::questions::{self, Heading};
use crate::base::report::{Code, Diagnostic, Edit};
use crate::program::MAX_FILE_SIZE;
use crate::rules::notation::{ExpressionCache, spelled_for_parser};
use std::sync::Arc;
use tfae_syntax::worksheet::{Kind, Lexeme, Node, Tree, indentation, meant_by_lookalike};
use tfae_syntax::{Lines, TextRange, TextSize};

pub(crate) const MAX_LINES: u32 = 200_000;

pub(crate) struct Source {
    pub(crate) lines: Arc<Lines>,
    pub(crate) tree: Tree,
    pub(crate) headings: Vec<Heading>,
    pub(crate) blanks: Vec<Blank>,
    pub(crate) marking: Marking,
    /// Whether it is too long to be read. Then its tree is empty.
    pub(crate) is_too_long: bool,
    /// What is wrong with it, whatever its language is.
    pub(crate) errors: Vec<Diagnostic>,
    /// Only a text that is being edited has one.
    pub(crate) expressions: Option<ExpressionCache>,
}

impl Source {
    pub(crate) fn new(lines: Arc<Lines>) -> Source {
        let mut errors = Vec::from_iter(excess(&lines));
        let is_too_long = !errors.is_empty();
        let text = if is_too_long { "" } else { lines.text() };
        let tree = Tree::new(text);
        errors.extend(unclosed_comment(&tree));
        errors.extend(colour_codes(&tree));
        let headings = questions::headings(text, &tree, &mut errors);
        let blanks = blanks::find(&tree, &headings, &mut errors);
        let marking = modes(text, &tree, &mut errors);
        errors.extend(lookalikes(text, &tree));
        Source { lines, tree, headings, blanks, marking, is_too_long, errors, expressions: None }
    }

    /// The next version of this text.
    pub(crate) fn edited(&self, lines: Arc<Lines>) -> Source {
        let known = self.expressions.as_ref().map(ExpressionCache::hand_over);
        Source { expressions: Some(known.unwrap_or_default()), ..Source::new(lines) }
    }

    pub(crate) fn text(&self) -> &str {
        self.lines.text()
    }

    pub(crate) fn signs_in(&self, range: TextRange) -> &[Lexeme] {
        self.tree.signs_in(range)
    }

    /// Whether `range` has a `???`, in any spelling.
    pub(crate) fn has_hole(&self, range: TextRange) -> bool {
        self.signs_in(range).iter().any(is_hole)
    }

    /// Whether `range` has a `???` and nothing else.
    pub(crate) fn is_hole(&self, range: TextRange) -> bool {
        matches!(self.signs_in(range), [only] if is_hole(only))
    }

    /// The signs of `range`, to compare them with others. Spaces and comments do not count.
    pub(crate) fn spellings(&self, range: TextRange) -> impl Iterator<Item = &str> {
        self.signs_in(range).iter().map(|it| &self.text()[it.range])
    }

    /// The text of `range` without comments and the marks of blanks.
    pub(crate) fn code(&self, range: TextRange) -> String {
        spelled_for_parser(self.text(), self.signs_in(range)).into()
    }

    pub(crate) fn line_around(&self, offset: TextSize) -> TextRange {
        self.lines.line_range(self.lines.line_of(offset))
    }

    /// That of the line of `offset`, in columns.
    pub(crate) fn indent(&self, offset: TextSize) -> usize {
        let line = self.line_around(offset);
        let first = self.signs_in(line).first().map_or(offset, |it| it.range.start());
        indentation(&self.text()[TextRange::new(line.start(), first)])
    }

    /// What stands before the first question, and then each question.
    pub(crate) fn sections(&self) -> impl Iterator<Item = Node<'_>> {
        self.tree.root().nodes().take(self.headings.len() + 1)
    }

    /// The index of the first section that is a question with this label.
    pub(crate) fn section_of(&self, label: &str) -> Option<usize> {
        Some(self.headings.iter().position(|it| it.label == label)? + 1)
    }

    /// The blanks that have a part of `range`.
    pub(crate) fn blanks_in(&self, range: TextRange) -> &[Blank] {
        let rest =
            &self.blanks[self.blanks.partition_point(|it| it.range.end() <= range.start())..];
        &rest[..rest.partition_point(|it| it.range.start() < range.end())]
    }

    /// The blank that all of `range` lies in.
    pub(crate) fn blank_around(&self, range: TextRange) -> Option<&Blank> {
        self.blanks_in(range).first().filter(|it| it.range.contains_range(range))
    }

    /// The comments that start in `range`. One of several lines is one range.
    pub(crate) fn comments_in(&self, range: TextRange) -> Vec<TextRange> {
        let trivia = self.tree.trivia();
        let rest = &trivia[trivia.partition_point(|it| it.range.start() < range.start())..];
        let mut comments = Vec::<TextRange>::new();
        for token in rest.iter().take_while(|it| it.range.start() < range.end()) {
            if token.kind == Kind::CommentRest
                && let Some(last) = comments.last_mut()
            {
                *last = last.cover(token.range);
            } else if token.kind.is_comment() {
                comments.push(token.range);
            }
        }
        comments
    }
}

pub(crate) fn is_hole(sign: &Lexeme) -> bool {
    matches!(sign.kind, Kind::Open | Kind::Dots)
}

/// From the first of `signs` to the last.
pub(crate) fn extent(signs: &[Lexeme]) -> Option<TextRange> {
    Some(signs.first()?.range.cover(signs.last()?.range))
}

/// The part of each line that is in `range`.
pub(crate) fn lines_in(lines: &Lines, range: TextRange) -> impl Iterator<Item = TextRange> {
    (lines.line_of(range.start())..=lines.line_of(range.end()))
        .filter_map(move |number| lines.line_range(number).intersect(range))
}

/// Why `lines` are too many to read, if they are.
fn excess(lines: &Lines) -> Option<Diagnostic> {
    if lines.text().len() > MAX_FILE_SIZE {
        return Some(crate::program::diagnostics::file_too_large());
    }
    let reason = format!("a worksheet may have at most {MAX_LINES} lines; split it into several");
    (lines.line_of(TextSize::of(lines.text())) > MAX_LINES)
        .then(|| Diagnostic::new(Code::FileTooLarge, TextRange::default(), reason))
}

fn modes(text: &str, tree: &Tree, errors: &mut Vec<Diagnostic>) -> Marking {
    let mut marking = Marking::default();
    for line in tree.root().nodes().flat_map(Node::nodes).filter(|it| it.kind() == Kind::Marking) {
        let signs = line.node(Kind::Body).map_or(&[][..], |it| tree.signs_in(it.range()));
        match spelled_for_parser(text, signs).to_ascii_lowercase().parse() {
            Ok(more) => marking = marking.plus(more),
            Err(reason) => errors.push(Diagnostic::new(Code::UnreadableLine, line.range(), reason)),
        }
    }
    marking
}

fn unclosed_comment(tree: &Tree) -> Option<Diagnostic> {
    let opener = tree.trivia().iter().find(|it| it.kind == Kind::UnclosedComment)?;
    let error =
        Diagnostic::new(Code::UnclosedComment, opener.range, "this comment is never closed");
    Some(error.help("end it with `*/`; nothing after it has been marked"))
}

/// Text that was copied from a terminal has them. They are one error, with a fix.
fn colour_codes(tree: &Tree) -> Option<Diagnostic> {
    let codes = tree.trivia().iter().filter(|it| it.kind == Kind::ColourCode);
    let edits = Vec::from_iter(codes.map(|it| Edit::new(it.range, "")));
    let headline = "this is a terminal's colour code, which is no part of a worksheet";
    let error = Diagnostic::new(Code::UnreadableLine, edits.first()?.range, headline);
    Some(error.fix_by("Remove the colour codes", edits))
}

/// The characters that only look right are read as they were meant. They are one error, with a fix.
fn lookalikes(text: &str, tree: &Tree) -> Option<Diagnostic> {
    let replaced =
        |sign: &Lexeme| Some(Edit::new(sign.range, meant_by_lookalike(&text[sign.range])?));
    let edits = Vec::from_iter(tree.signs_in(tree.root().range()).iter().filter_map(replaced));
    let Edit { range, text: meant } = edits.first()?.clone();
    let headline = format!("this character looks like `{meant}`, but it is another one");
    let error = Diagnostic::new(Code::UnreadableLine, range, headline);
    Some(error.fix_by("Replace the characters that only look right", edits))
}
