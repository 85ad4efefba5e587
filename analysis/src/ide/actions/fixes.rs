//! Quick fixes.

use super::{Action, ActionKind, Edit};
use crate::diagnostics::word_syntax_error;
use crate::hir::{Expr, ExprId};
use crate::ide::actions::effects::is_total;
use crate::ide::actions::keeps_type;
use crate::ide::actions::splice::{removal, splice, with_its_blanks};
use crate::ide::edited;
use crate::ide::rename::rename;
use crate::model::{DefId, TypeError, TypeErrorKind};
use crate::program::coverage::{blank_pattern, uncovered_variants};
use crate::program::type_arguments::{deduce_type_arguments, spelling, with_type_arguments};
use crate::program::{ItemView, Program};
use crate::report::{Diagnostic, Fix, Severity};
use crate::text::quoted;
use crate::types::{Head, Ty};
use tfae_syntax::{Convention, TextRange, line_ending, size};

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
        (Some(fix), _) => (fix.title.clone(), fix.edits.clone()),
        (None, Some(type_error)) => {
            let (item, step) = (program.item(type_error.item), type_error.step.expr);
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
    let (name, definition) = (item.name(origin.ident), origin.place.expr);
    let removal = match item.expr(definition) {
        Expr::Functions(group) if group.len() > 1 => {
            let index = group.iter().position(|function| function.name == origin.ident)?;
            let (own, [before, after]) =
                (group[index].range, [index.max(1) - 1, index + 1].map(|it| group.get(it)));
            let range = if index == 0 {
                TextRange::new(own.start(), after?.range.start())
            } else {
                TextRange::new(before?.range.end(), own.end())
            };
            Some(vec![Edit::new(range + item.start, "")])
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

fn add_missing_cases(item: ItemView, matching: ExprId) -> Option<(String, Vec<Edit>)> {
    let program = item.program;
    let Expr::Match { arms, .. } = item.expr(matching) else { return None };
    let (last, has_braced_rules) =
        (arms.last()?.range + item.start, program.dialect().follows(Convention::GeneralPatterns));
    let separator = match program.lines.starts_line(last.start()) {
        true => {
            format!("{}{}", line_ending(program.text()), program.lines.indentation(last.start()))
        }
        false => if has_braced_rules { " " } else { "; " }.into(),
    };
    let body = placeholder(item, item.ty(matching), matching, 3).unwrap_or_else(|| "todo".into());
    let arm = |&variant: &DefId| match blank_pattern(program, variant) {
        pattern if has_braced_rules => format!("{separator}{{ {pattern} => {body} }}"),
        pattern => format!("{separator}case {pattern} => {body} /* TODO */"),
    };
    let text: String = uncovered_variants(item, matching).iter().map(arm).collect();
    Some(("Add the missing cases".into(), vec![Edit::new(TextRange::empty(last.end()), text)]))
}

/// Some expression of type `ty` that can stand at `at`, of at most this `depth`.
fn placeholder(item: ItemView, ty: Ty, at: ExprId, depth: u32) -> Option<String> {
    let model = &item.program.model;
    let is_visible =
        |def: DefId| model.lookup(item.facts(at).scope, &model.defs[def].name, false) == Some(def);
    let all = |types: &[Ty]| {
        types
            .iter()
            .map(|&ty| placeholder(item, ty, at, depth.checked_sub(1)?))
            .collect::<Option<Vec<_>>>()
    };
    match (ty, model.types.head(ty), model.types.signature(ty)) {
        _ if model.dialect.follows(Convention::Prelude) => {
            Some(format!("throw [{}] \"TODO\"", spelling(item, ty, at)?))
        }
        (Ty::NUMBER, ..) => Some("0".into()),
        (Ty::BOOLEAN, ..) => Some("false".into()),
        (_, _, Some((parameters, result))) => {
            let parameter = |(index, &ty): (usize, &Ty)| {
                Some(format!("_{}: {}", index + 1, spelling(item, ty, at)?))
            };
            let parameters =
                parameters.iter().enumerate().map(parameter).collect::<Option<Vec<_>>>()?;
            Some(format!("({}) => {}", parameters.join(", "), all(&[result])?[0]))
        }
        (_, Head::Named(data), _) => {
            let simplest = model
                .variants_of(data)
                .iter()
                .copied()
                .take(16)
                .filter(|&it| is_visible(it))
                .min_by_key(|&it| (model.fields_of(it).contains(&ty), model.fields_of(it).len()))?;
            let fields = Some(model.fields_of(simplest)).filter(|fields| fields.len() <= 16)?;
            Some(format!("{}({})", model.defs[simplest].name, all(fields)?.join(", ")))
        }
        _ => None,
    }
}

fn remove_arm(item: ItemView, matching: ExprId, index: usize) -> Option<(String, Vec<Edit>)> {
    let Expr::Match { arms, .. } = item.expr(matching) else { return None };
    let (range, text) = (arms[index].range + item.start, item.program.text());
    let has_braced_rules = item.program.dialect().follows(Convention::GeneralPatterns);
    let rest = &text[range.end().into()..];
    let after = rest.trim_start().strip_prefix(';').filter(|_| !has_braced_rules).unwrap_or(rest);
    let range = with_its_blanks(item.program, range.cover_offset(size(text.len() - after.len())));
    Some((
        if has_braced_rules { "Remove the unreachable rule" } else { "Remove the repeated case" }
            .into(),
        vec![Edit::new(range, "")],
    ))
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
