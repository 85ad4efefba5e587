//! Formats a worksheet. Only indentation and spaces change, and never in a rule, a comment or prose.

use crate::base::report::Edit;
use crate::worksheet::{Purpose, Section, Source, Worksheet};
use std::sync::Arc;
use tfae_syntax::worksheet::{Kind, Lexeme, Node};
use tfae_syntax::{Lines, TextRange};

const INDENT: &str = "  ";

/// They are tried on a copy. If that would be read in another way, there are none.
pub(crate) fn edits(worksheet: &Worksheet) -> Vec<Edit> {
    // Marking may move a line that is indented too far, which formatting must not do in silence.
    let read = |lines: Arc<Lines>| {
        Worksheet::unmarked(lines, Some(worksheet.dialect()), Purpose::Worksheet)
    };
    let before = read(worksheet.lines().clone());
    let source = &before.source;
    let mut edits = Vec::new();
    for (node, section) in source.sections().zip(&before.sections) {
        edits.extend(indentation(source, section));
        let is_line = |it: &Node| {
            matches!(
                it.kind(),
                Kind::Step | Kind::Answer | Kind::Counterexample | Kind::Definition | Kind::Marking
            )
        };
        for item in node.nodes().filter(is_line) {
            edits.extend(spaces(source, section, item));
        }
    }
    edits.retain(|it| source.text()[it.range] != *it.text);
    edits.sort_by_key(|it| it.range.start());
    let is_safe = Edit::are_in_order(&edits) && {
        let after = read(Arc::new(Lines::new(Edit::apply(&edits, source.text()))));
        shape(&before) == shape(&after)
    };
    if is_safe { edits } else { Vec::new() }
}

/// All that reading has made of the layout.
fn shape<'w>(worksheet: &'w Worksheet) -> impl PartialEq + use<'w> {
    let source = &worksheet.source;
    let items = source
        .sections()
        .flat_map(Node::nodes)
        .map(|it| (it.kind(), Vec::from_iter(source.spellings(it.range()))));
    let parents = worksheet.sections.iter().flat_map(|it| &it.steps).map(|it| it.parent);
    (Vec::from_iter(items), Vec::from_iter(parents))
}

fn is_spaces(text: &str) -> bool {
    text.chars().all(|it| it.is_whitespace() && !matches!(it, '\n' | '\r'))
}

fn indentation(source: &Source, section: &Section) -> Vec<Edit> {
    let mut depths = Vec::<usize>::new();
    let mut edits = Vec::new();
    for step in &section.steps {
        let depth = step.parent.map_or(0, |it| depths[it] + 1);
        depths.push(depth);
        let line = source.line_around(step.places.whole.start());
        let text = &source.text()[line];
        let margin =
            TextRange::at(line.start(), tfae_syntax::size(text.len() - text.trim_start().len()));
        if source.indent(line.start()) == step.indent {
            edits.push(Edit::new(margin, INDENT.repeat(depth)));
        }
    }
    edits
}

/// One space stands around each sign that parts a judgement, and none at the end of a line.
fn spaces(source: &Source, section: &Section, item: Node) -> Vec<Edit> {
    let text = source.text();
    let body = item.node(Kind::Body).map(Node::range);
    let step = body.and_then(|it| section.step_at(it.start())).map(|it| section.steps[it].places);
    let places = step.or(section.answer_at(item.range().start()).map(|it| it.places));
    let name = item.node(Kind::Name).map(Node::range);
    let is_wide = |sign: &Lexeme| {
        matches!(sign.kind, Kind::Turnstile | Kind::Subtype | Kind::Supertype | Kind::MapsTo)
    };
    let mut edits = Vec::new();
    for [left, right] in source.signs_in(item.range()).array_windows() {
        let gap = TextRange::new(left.range.end(), right.range.start());
        let parts_judgement = places.is_some_and(|it| {
            it.subject != it.whole
                && (gap.start() == it.subject.end() || gap.end() == it.result.start())
        });
        let follows_label = body.is_some_and(|it| it.start() == gap.end());
        let follows_name =
            name.is_some_and(|it| it.end() == gap.start()) && right.kind == Kind::Equals;
        let needs_space = parts_judgement
            || follows_label
            || follows_name
            || is_wide(left)
            || is_wide(right)
            || left.kind == Kind::Comma;
        // The names of rules may be lined up.
        if is_spaces(&text[gap]) && (needs_space || !gap.is_empty()) && &text[right.range] != "by" {
            edits.push(Edit::new(gap, " "));
        }
    }
    let rest = TextRange::new(item.range().end(), source.line_around(item.range().end()).end());
    if is_spaces(&text[rest]) {
        edits.push(Edit::new(rest, ""));
    }
    edits
}
