//! Extract the selected expression to a binding.

use super::Edit;
use crate::ide::actions::effects::{is_total, strict_parent};
use crate::ide::actions::splice::splice;
use crate::ide::comments;
use crate::ide::hover::trimmed;
use crate::program::hir::{Expr, ExprId};
use crate::program::{ItemView, Program};
use tfae_syntax::{Convention, Kind, Lexer, TextRange, line_ending};

pub(super) fn extract(program: &Program, selection: TextRange) -> Option<(String, Vec<Edit>)> {
    let selection = trimmed(program, Some(selection).filter(|it| !it.is_empty())?);
    let (item, expr) =
        program.expr_around(selection).filter(|(item, expr)| item.range(*expr) == selection)?;
    if item.expr(expr).is_definition()
        || !program.parse.items()[item.index as usize]
            .errors()
            .iter()
            .all(|it| !it.fault.is_error())
    {
        return None;
    }
    // The binding goes as far out as it can without changing what runs, or in which order.
    let goes_first = !is_total(item, expr);
    let outward = |&inner: &ExprId| {
        strict_parent(item, inner, goes_first).filter(|_| !starts_statement(item, inner))
    };
    let anchor = std::iter::successors(Some(expr), outward).last()?;

    let mut names = std::iter::once("extracted".to_string())
        .chain((2..100).map(|number| format!("extracted{number}")));
    let name = names.find(|name| !program.text().contains(name))?;
    let keyword = program.dialect().spelling().val;
    let is_parenthesized =
        matches!(item.expr(expr), Expr::Group(_)) && program.text()[selection].starts_with('(');
    let value = &program.text()[selection];
    let value = if is_parenthesized { value[1..value.len() - 1].trim() } else { value };
    let ends_in_comment =
        Lexer::new(value, program.dialect()).last().is_some_and(|it| it.kind == Kind::LineComment);
    let binding = format!(
        "{keyword} {name} = {value}{};",
        if ends_in_comment { line_ending(program.text()) } else { "" }
    );
    // It goes above the comments of the statement that it is taken from.
    let above = comments::above(program, item.range(anchor))
        .into_iter()
        .filter(|_| starts_statement(item, anchor));
    let around = above.fold(item.range(anchor), TextRange::cover);
    let (open, close) = if !starts_statement(item, anchor) {
        (format!("{{ {binding} "), " }")
    } else if program.lines.starts_line(around.start()) {
        let margin = program.lines.indentation(around.start());
        (format!("{binding}{}{margin}", line_ending(program.text())), "")
    } else {
        (format!("{binding} "), "")
    };
    let [before, after] = [(around.start(), selection.start()), (selection.end(), around.end())]
        .map(|(start, end)| &program.text()[TextRange::new(start, end)]);
    let pad = |touches_word: bool| if touches_word { " " } else { "" };
    let is_word = |it: char| it.is_ascii_alphanumeric() || it == '_';
    let text = format!(
        "{open}{before}{}{name}{}{after}{close}",
        pad(before.ends_with(is_word)),
        pad(after.starts_with(is_word))
    );
    Some(("Extract to a binding".into(), splice(item, vec![Edit::new(around, text)])))
}

/// Whether a definition can be written just before `expr`, without braces.
fn starts_statement(item: ItemView, expr: ExprId) -> bool {
    let Some(parent) = item.parent(expr) else { return true };
    let has_braced_rules = item.program.dialect().follows(Convention::GeneralPatterns);
    match item.expr(parent) {
        Expr::Sequence(_) => true,
        Expr::Group(_) => item.program.text()[item.range(parent)].starts_with('{'),
        Expr::Match { subject: first, .. } | Expr::Try(first, _) => {
            has_braced_rules && *first != expr
        }
        _ => false,
    }
}
