//! The formatter. It changes only the blanks between tokens, so it cannot change a meaning.
//!
//! Lines are broken by Wadler's prettier printer, as the `pretty` crate has it.

mod style;
#[cfg(test)]
mod tests;

use crate::{Dialect, Element, Kind, Node, Parse, Token, line_ending};
use pretty::{Arena, Doc, DocAllocator, DocBuilder};
use style::{Gap, Spacing};

const WIDTH: usize = 80;
const INDENT: isize = 2;

type Layout<'a> = DocBuilder<'a, Arena<'a>>;

/// `text`, which `parse` is of, in the one style. `None` if it has a syntax error.
pub fn format(parse: &Parse, text: &str) -> Option<String> {
    if parse.has_errors() {
        return None;
    }
    let arena = Arena::new();
    let formatter = Formatter { arena: &arena, dialect: parse.dialect(), text };
    let mut formatted = String::with_capacity(text.len());
    if text.starts_with('\u{FEFF}') {
        formatted.push('\u{FEFF}');
    }
    formatter.file(parse).render_fmt(WIDTH, &mut formatted).ok()?;
    let formatted = formatted.replace("\r\n", "\n").replace('\r', "\n");
    Some(formatted.replace('\n', line_ending(text)))
}

struct Formatter<'a> {
    arena: &'a Arena<'a>,
    dialect: Dialect,
    text: &'a str,
}

/// A child of a node, with the blanks and comments before it.
struct Part<'a> {
    trivia: Vec<Token<'a>>,
    element: Element<'a>,
}

/// The parts of `children`, and the trivia after the last.
fn parts<'a>(children: impl Iterator<Item = Element<'a>>) -> (Vec<Part<'a>>, Vec<Token<'a>>) {
    let mut parts = Vec::new();
    let mut trivia = Vec::new();
    for element in children {
        match element {
            Element::Token(token) if token.kind().is_trivia() => trivia.push(token),
            _ => parts.push(Part { trivia: std::mem::take(&mut trivia), element }),
        }
    }
    (parts, trivia)
}

fn line_breaks(blank: &str) -> usize {
    blank.matches(['\n', '\r']).count() - blank.matches("\r\n").count()
}

impl<'a> Formatter<'a> {
    fn file(&self, parse: &'a Parse) -> Layout<'a> {
        let (parts, last) = parts(parse.items().iter().flat_map(|item| item.node().children()));
        let mut layout = self.arena.nil();
        for (index, part) in parts.iter().enumerate() {
            let gap = match part.element {
                _ if index == 0 => Gap::FileStart,
                Element::Token(_) => Gap::Tight,
                Element::Node(_) => Gap::Statement,
            };
            layout += self.gap(&part.trivia, gap) + self.element(part.element, false);
        }
        layout + self.gap(&last, Gap::FileEnd)
    }

    /// `continues` means that the element breaks its lines together with its parent.
    fn element(&self, element: Element<'a>, continues: bool) -> Layout<'a> {
        match element {
            Element::Token(token) => self.arena.text(token.text()),
            Element::Node(node) if continues => self.node(node),
            Element::Node(node) => self.node(node).group(),
        }
    }

    fn node(&self, node: Node<'a>) -> Layout<'a> {
        let (parts, _) = parts(node.children());
        let mut layout = self.arena.nil();
        let mut previous = None;
        for part in parts {
            let continues = style::continues(node, part.element, previous, self.dialect);
            let child = self.element(part.element, continues);
            layout += match previous {
                None => child,
                Some(previous) => {
                    let spacing = style::spacing(node, previous, part.element, self.dialect);
                    self.spaced(spacing, &part, child, continues)
                }
            };
            previous = Some(part.element);
        }
        layout
    }

    fn spaced(
        &self,
        spacing: Spacing,
        part: &Part<'a>,
        child: Layout<'a>,
        continues: bool,
    ) -> Layout<'a> {
        let gap = |gap| self.gap(&part.trivia, gap);
        match spacing {
            // Should a comment break the line here, the rest is indented.
            Spacing::Level(kind @ (Gap::Tight | Gap::Space)) => gap(kind).nest(INDENT) + child,
            Spacing::Level(kind) => gap(kind) + child,
            Spacing::Indented(kind) if continues => gap(kind).nest(INDENT) + child,
            Spacing::Indented(kind) => (gap(kind) + child).nest(INDENT),
            Spacing::Hanging => (gap(Gap::Line) + child).nest(INDENT).group(),
            Spacing::Filled => gap(Gap::Line).nest(INDENT).group() + child,
            Spacing::Closing(kind) => {
                let (comments, breaks) = self.comments(&part.trivia, Gap::Line);
                comments.nest(INDENT) + self.separator(kind, breaks.min(1)) + child
            }
        }
    }

    fn gap(&self, trivia: &[Token<'a>], gap: Gap) -> Layout<'a> {
        let (comments, breaks) = self.comments(trivia, gap);
        let has_comment = trivia.iter().any(|token| token.kind().is_comment());
        let gap = match gap {
            Gap::FileStart | Gap::Tight if has_comment => Gap::Space,
            Gap::Soft if has_comment => Gap::Line,
            _ => gap,
        };
        comments + self.separator(gap, breaks)
    }

    /// The comments of a gap, and how many line breaks must follow them.
    /// A comment stays on the line of what precedes it, or on its own, as it was written.
    fn comments(&self, trivia: &[Token<'a>], gap: Gap) -> (Layout<'a>, usize) {
        let keeps_blank_lines = matches!(gap, Gap::Statement | Gap::FileStart | Gap::FileEnd);
        let most = if keeps_blank_lines { 2 } else { 1 };
        let mut layout = self.arena.nil();
        let mut breaks = 0;
        let mut last = None;
        let mut own_line = gap == Gap::FileStart;
        for token in trivia {
            if token.kind() == Kind::Whitespace {
                breaks = line_breaks(token.text()).min(most);
                continue;
            }
            let hugs = gap == Gap::Soft && breaks == 0 && token.kind() == Kind::BlockComment;
            if last.is_some() || !(gap == Gap::FileStart || hugs) {
                layout += self.separator(Gap::Space, breaks);
            }
            own_line |= breaks > 0;
            layout += match token.kind() {
                Kind::BlockComment
                    if let Some(lines) = self
                        .moved_together(*token)
                        .filter(|_| breaks > 0 || last.is_none() && gap == Gap::FileStart) =>
                {
                    lines
                }
                // A trailing comment does not make the code before it wrap.
                Kind::LineComment => self.widthless(token.text()),
                _ if gap == Gap::Statement || gap == Gap::FileEnd => self.widthless(token.text()),
                _ => self.arena.text(token.text()),
            };
            breaks = 0;
            last = Some(token.kind());
        }
        let must_break = last == Some(Kind::LineComment) || own_line || keeps_blank_lines;
        (layout, if must_break { breaks } else { 0 })
    }

    /// A comment of several lines that starts a line, with each line as far in from its start as before.
    fn moved_together(&self, comment: Token<'a>) -> Option<Layout<'a>> {
        let before = &self.text[..comment.range().start().into()];
        let margin = &before[before.trim_end_matches([' ', '\t']).len()..];
        let (first, rest) = comment.text().split_once('\n')?;
        let mut layout = self.widthless(first.trim_end_matches('\r'));
        for line in rest.lines() {
            layout += if line.trim().is_empty() {
                self.widthless("\n")
            } else {
                self.arena.hardline() + self.widthless(line.strip_prefix(margin)?)
            };
        }
        Some(layout)
    }

    fn separator(&self, gap: Gap, breaks: usize) -> Layout<'a> {
        let separator = match (gap, breaks) {
            (Gap::FileStart, _) | (Gap::Tight, 0) => self.arena.nil(),
            (Gap::Space, 0) => self.arena.space(),
            (Gap::Soft, 0) => self.arena.line_(),
            (Gap::Line, 0) => self.arena.line(),
            // A second `hardline` would leave indentation on the blank line.
            (_, 2) if gap != Gap::FileEnd => self.widthless("\n") + self.arena.hardline(),
            _ => self.arena.hardline(),
        };
        // `pretty` indents a new line as it would the text that follows the break.
        separator + self.widthless("")
    }

    fn widthless(&self, text: &'a str) -> Layout<'a> {
        let text = self.arena.alloc(Doc::BorrowedText(text));
        DocBuilder(self.arena, Doc::RenderLen(0, text).into())
    }
}
