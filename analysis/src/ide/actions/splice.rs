//! Edits that leave the surrounding text reading as it did.

use super::Edit;
use crate::ide::comments;
use crate::program::hir::{Expr, ExprId};
use crate::program::{ItemView, Program};
use rustc_hash::FxHashSet;
use tfae_syntax::{Form, Kind, Lexer, TextRange, TextSize, size};

/// `range`, with its line if it is alone there, or else with the blanks after it.
pub(super) fn with_its_blanks(program: &Program, range: TextRange) -> TextRange {
    let rest = program.text()[range.end().into()..].trim_start_matches([' ', '\t']);
    let end = size(program.text().len() - rest.len());
    let line = program.lines.line_of(end);
    if program.lines.starts_line(range.start()) && rest.starts_with(['\n', '\r']) {
        let first = range.start() - size(program.lines.indentation(range.start()).len());
        return TextRange::new(first, program.lines.line_range(line + 1).start());
    }
    range.cover_offset(end)
}

/// The first token of the text from `offset` on.
pub(super) fn next_token(program: &Program, offset: TextSize) -> Kind {
    Lexer::new(&program.text()[offset.into()..], program.dialect())
        .map(|it| it.kind)
        .find(|it| !it.is_trivia())
        .unwrap_or(Kind::Eof)
}

/// The edits that take `definition`, with its comments, out of its sequence.
pub(super) fn removal(item: ItemView, definition: ExprId) -> Vec<Edit> {
    let range =
        with_its_blanks(item.program, comments::extent(item.program, item.range(definition)));
    // In `2 * val x = 3; x + 4`, the `val` is what holds `x + 4` together.
    let is_operand = |sequence| {
        item.parent(sequence)
            .is_some_and(|it| matches!(item.expr(it), Expr::Binary(..) | Expr::Unary(..)))
    };
    match item.parent(definition).filter(|&sequence| is_operand(sequence)) {
        Some(sequence) if item.expr(sequence).children().len() == 2 => {
            vec![
                Edit::new(range, "("),
                Edit::new(TextRange::empty(item.range(sequence).end()), ")"),
            ]
        }
        _ => vec![Edit::new(range, "")],
    }
}

/// Puts `edits` in order, keeps words apart, and adds a `;` to each definition that has none
/// and that a `(` or `-` would now continue.
pub(super) fn splice(item: ItemView, mut edits: Vec<Edit>) -> Vec<Edit> {
    let program = item.program;
    let text = item.program.text();
    let is_word = |it: char| it.is_ascii_alphanumeric() || it == '_';
    for edit in edits.iter_mut().filter(|edit| !edit.range.is_empty()) {
        let before = &text[..edit.range.start().into()];
        let after = &text[edit.range.end().into()..];
        if before.ends_with(is_word) && (edit.text.starts_with(is_word) || edit.text.is_empty()) {
            edit.text.insert(0, ' ');
        }
        if after.starts_with(is_word) && edit.text.ends_with(is_word) {
            edit.text.push(' ');
        }
    }
    edits.sort_by_key(|edit| (edit.range.start(), edit.range.end()));
    if !program.dialect().has(Form::OptionalSemicolons) {
        return edits;
    }
    let mut unterminated = FxHashSet::default();
    for item in program.items() {
        let ends =
            item.exprs().filter(|&it| item.expr(it).is_definition()).map(|it| item.range(it).end());
        unterminated.extend(ends.filter(|&end| !text[..end.into()].ends_with(';')));
    }
    let mut terminators = Vec::new();
    for end in unterminated {
        let next = edits.partition_point(|edit| edit.range.start() < end);
        let is_removed = next > 0
            && edits[next - 1].range.end() >= end
            && matches!(edits[next - 1].text.trim(), "" | "(");
        let is_inside_edit = next > 0 && edits[next - 1].range.end() > end;
        if !is_removed
            && !is_inside_edit
            && matches!(token_after(item, end, &edits[next..]), Kind::LParen | Kind::Minus)
        {
            let is_changed = |edit: &Edit| {
                edit.range.end() == end
                    || is_blank(
                        item,
                        TextRange::new(end.min(edit.range.start()), edit.range.start()),
                    ) && edit.range.start() >= end
            };
            if edits[next.saturating_sub(1)..].iter().take(2).any(is_changed) {
                terminators.push(Edit::new(TextRange::empty(end), ";"));
            }
        }
    }
    terminators.extend(edits);
    terminators.sort_by_key(|edit| (edit.range.start(), edit.range.end()));
    terminators
}

fn is_blank(item: ItemView, range: TextRange) -> bool {
    Lexer::new(&item.program.text()[range], item.program.dialect()).all(|it| it.kind.is_trivia())
}

/// The first token from `offset` on, once `later` edits are made.
fn token_after(item: ItemView, mut offset: TextSize, later: &[Edit]) -> Kind {
    for edit in later {
        if !is_blank(item, TextRange::new(offset, edit.range.start())) {
            break;
        }
        if let Some(first) =
            Lexer::new(&edit.text, item.program.dialect()).find(|it| !it.kind.is_trivia())
        {
            return first.kind;
        }
        offset = edit.range.end();
    }
    next_token(item.program, offset)
}
