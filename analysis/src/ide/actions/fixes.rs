//! Quick fixes.

use super::cases::{add_missing_cases, remove_arm};
use super::{Action, ActionKind, Edit};
use crate::base::report::{Diagnostic, Fix, Severity};
use crate::base::text::quoted;
use crate::ide::actions::effects::is_total;
use crate::ide::actions::keeps_type;
use crate::ide::actions::splice::{removal, splice, with_its_blanks};
use crate::ide::comments;
use crate::ide::edited;
use crate::ide::rename::rename;
use crate::program::diagnostics::word_syntax_error;
use crate::program::hir::{Expr, ExprId, FunctionDef};
use crate::program::model::{DefId, TypeError, TypeErrorKind};
use crate::program::type_arguments::{deduce_type_arguments, spelling, with_type_arguments};
use crate::program::{ItemView, Program};
use tfae_syntax::{Convention, TextRange};
use tfae_syntax::{Kind, Lexer, TextSize};

fn type_error<'a>(program: &'a Program, diagnostic: &Diagnostic) -> Option<&'a TypeError> {
    Some(&program.model.errors[diagnostic.type_error?])
}

/// Where the cursor may be for the fix of `diagnostic` to be offered.
pub(super) fn reach(program: &Program, diagnostic: &Diagnostic) -> TextRange {
    match type_error(program, diagnostic) {
        Some(TypeError { step, kind: TypeErrorKind::MissingCases { .. }, .. }) => {
            program.item(step.item).range(step.expr)
        }
        // A missing token has no text to put the cursor on.
        _ if diagnostic.range.is_empty() => program
            .lines
            .line_range(program.lines.line_of(diagnostic.range.start()))
            .cover(diagnostic.range),
        _ => diagnostic.range,
    }
}

pub(super) fn fixes<'a>(program: &'a Program, diagnostic: &'a Diagnostic) -> Vec<Action<'a>> {
    let mut all = Vec::from_iter(fix(program, diagnostic));
    if diagnostic.type_error.is_none() && diagnostic.severity() == Severity::Error {
        let has_one = !all.is_empty();
        all.extend(other_repairs(program, diagnostic).take(if has_one { 1 } else { 2 }));
    }
    all
}

/// Other small changes that would mend a syntax error, and bring no new error.
fn other_repairs<'a>(
    program: &'a Program,
    diagnostic: &'a Diagnostic,
) -> impl Iterator<Item = Action<'a>> {
    let item = program.parse.item_at(diagnostic.range.end());
    let own = &program.parse.items()[item];
    let first =
        own.errors().iter().map(|it| it.range + own.range().start()).min_by_key(|it| it.start());
    let alternatives = (first == Some(diagnostic.range)).then(|| program.alternatives(item));
    let mending = alternatives
        .into_iter()
        .flatten()
        .filter(|(_, other)| other.error_count() <= program.error_count());
    mending.filter_map(move |(alternative, _)| {
        let (start, error) = program.parse.error_of(program.text(), &alternative);
        let Fix { title, edits } = word_syntax_error(program, start, &error).fix?;
        let is_new = diagnostic.fix.as_ref().is_none_or(|own| {
            Edit::apply(&own.edits, program.text()) != Edit::apply(&edits, program.text())
        });
        let after = &program.text()[..edits[0].range.start().into()];
        let title = format!(
            "{title} after {}",
            quoted(after.split_whitespace().next_back().unwrap_or_default())
        );
        (is_new && edited(program, &edits).error_count() < program.error_count())
            .then_some(Action { title, kind: ActionKind::QuickFix, edits, fixes: Some(diagnostic) })
    })
}

fn fix<'a>(program: &'a Program, diagnostic: &'a Diagnostic) -> Option<Action<'a>> {
    let (title, edits) = match (&diagnostic.fix, type_error(program, diagnostic)) {
        (Some(fix), _) => {
            (fix.title.clone(), fix.edits.iter().map(|it| comments::kept_by(program, it)).collect())
        }
        (None, Some(type_error)) => {
            let item = program.item(type_error.item);
            let step = type_error.step.expr;
            match type_error.kind {
                TypeErrorKind::MissingCases { .. } => add_missing_cases(item, step)?,
                TypeErrorKind::Unreachable { arm, .. } => remove_arm(item, step, arm)?,
                TypeErrorKind::MissingTypeArguments(expr) => supply_type_arguments(item, expr)?,
                TypeErrorKind::Unused(def) => remove_unused(program, def)?,
                _ => return None,
            }
        }
        _ => return None,
    };
    Some(Action { title, kind: ActionKind::QuickFix, edits, fixes: Some(diagnostic) })
}

fn remove_unused(program: &Program, def: DefId) -> Option<(String, Vec<Edit>)> {
    let (item, origin) = program.origin(def)?;
    let name = item.name(origin.ident);
    let definition = origin.place.expr;
    let removal = match item.expr(definition) {
        Expr::Functions(group) if group.len() > 1 => {
            let index = group.iter().position(|function| function.name == origin.ident)?;
            Some(removal_from_group(item, definition, group, index))
        }
        _ => is_total(item, definition).then(|| splice(item, removal(item, definition))),
    };
    if let Some(edits) = removal.filter(|edits| keeps_type(program, edits)) {
        return Some((format!("Remove the unused {}", quoted(name)), edits));
    }
    // Its value may have an effect, so only the name goes.
    let silent = if program.dialect().follows(Convention::Wildcard) {
        "_".into()
    } else {
        format!("_{name}")
    };
    let range = item.ident_range(origin.ident);
    let edits = if silent == "_" {
        vec![Edit::new(range, "_")]
    } else {
        rename(program, range.start(), &silent).ok()?
    };
    keeps_type(program, &edits).then(|| (format!("Rename to {}", quoted(&silent)), edits))
}

fn supply_type_arguments(item: ItemView, expr: ExprId) -> Option<(String, Vec<Edit>)> {
    let arguments =
        deduce_type_arguments(item, expr).into_iter().map(|ty| spelling(item, ty?, expr));
    let arguments = arguments.collect::<Option<Vec<String>>>()?;
    let range = item.range(expr);
    let edit =
        Edit::new(range, with_type_arguments(item, expr, &item.program.text()[range], &arguments));
    Some((
        format!("Supply the type arguments {}", quoted(&format!("[{}]", arguments.join(", ")))),
        vec![edit],
    ))
}

/// Takes a function out of its `fun … and …`, with its own comments and no others.
fn removal_from_group(
    item: ItemView,
    definition: ExprId,
    group: &[FunctionDef],
    index: usize,
) -> Vec<Edit> {
    let program = item.program;
    let range_of = |index: usize| group[index].range + item.start;
    let and_before = |index: usize| {
        let gap = TextRange::new(range_of(index - 1).end(), range_of(index).start());
        let and =
            Lexer::new(&program.text()[gap], program.dialect()).find(|it| it.kind == Kind::AndKw);
        and.map_or(gap, |it| it.range + gap.start())
    };
    let keyword = if index == 0 { item.range(definition) } else { and_before(index) };
    let own = comments::extent(program, range_of(index).cover_offset(keyword.start()));
    let before = &program.text()[..own.start().into()];
    match index {
        0 => vec![Edit::new(with_its_blanks(program, own), ""), Edit::new(and_before(1), "fun")],
        // What follows must not end up in a comment that ends the line before.
        _ if !comments::after(program, range_of(index - 1)).is_empty() => vec![Edit::new(own, "")],
        _ => vec![Edit::new(own.cover_offset(TextSize::of(before.trim_end())), "")],
    }
}
