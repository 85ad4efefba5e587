//! Adding the cases that a match lacks, and removing one that it cannot reach.

use super::Edit;
use crate::ide::actions::splice::with_its_blanks;
use crate::ide::comments;
use crate::program::coverage::{blank_pattern, uncovered_variants};
use crate::program::hir::{Expr, ExprId};
use crate::program::model::DefId;
use crate::program::type_arguments::spelling;
use crate::program::types::{Head, Ty};
use crate::program::{ItemView, Program};
use tfae_syntax::{Convention, TextRange, line_ending, size};

/// For a match at `selection` that has no case yet. That is a syntax error, which knows no types.
pub(super) fn add_first_cases(
    program: &Program,
    selection: TextRange,
) -> Option<(String, Vec<Edit>)> {
    let is_empty = |item: ItemView, expr| matches!(item.expr(expr), Expr::Match { arms, .. } if arms.is_empty());
    let mut matches = program.items_in(selection).flat_map(|item| {
        item.exprs().filter(move |&it| is_empty(item, it)).map(move |it| (item, it))
    });
    let (item, matching) = matches.find(|(item, it)| {
        item.range(*it).intersect(selection).is_some() && !uncovered_variants(*item, *it).is_empty()
    })?;
    add_missing_cases(item, matching)
}

pub(super) fn add_missing_cases(item: ItemView, matching: ExprId) -> Option<(String, Vec<Edit>)> {
    let program = item.program;
    let Expr::Match { arms, .. } = item.expr(matching) else { return None };
    let whole = item.range(matching);
    let has_braced_rules = program.dialect().follows(Convention::GeneralPatterns);
    let start_of_cases = whole.start()
        + size(
            program.text()[whole]
                .strip_suffix('}')
                .unwrap_or(&program.text()[whole])
                .trim_end_matches(' ')
                .len(),
        );
    let last = arms.last().map_or(TextRange::empty(start_of_cases), |arm| arm.range + item.start);
    let trailing = comments::after(program, last);
    let is_on_own_line = !arms.is_empty() && program.lines.starts_line(last.start());
    let separator = if is_on_own_line || arms.is_empty() || !trailing.is_empty() {
        [
            line_ending(program.text()),
            program.lines.indentation(last.start()),
            if is_on_own_line { "" } else { "  " },
        ]
        .concat()
    } else {
        if has_braced_rules { " " } else { "; " }.into()
    };
    let known = [item.ty(matching), item.facts(matching).expected]
        .into_iter()
        .find(|&ty| ty != Ty::UNKNOWN);
    let body = placeholder(item, known.unwrap_or(Ty::NUMBER), matching, 3)
        .unwrap_or_else(|| "todo".into());
    let arm = |&variant: &DefId| match blank_pattern(program, variant) {
        pattern if has_braced_rules => format!("{separator}{{ {pattern} => {body} }}"),
        pattern => format!("{separator}case {pattern} => {body} /* TODO */"),
    };
    let text: String = uncovered_variants(item, matching).iter().map(arm).collect();
    // The comments at the end of the last case's line stay on that line.
    let moved: String = trailing.iter().map(|&it| format!(" {}", &program.text()[it])).collect();
    let blanked = |&it: &TextRange| {
        Edit::new(it.cover_offset(size(program.text()[..it.start().into()].trim_end().len())), "")
    };
    let closing = if arms.is_empty() && !has_braced_rules {
        separator.strip_suffix("  ").unwrap_or_default()
    } else {
        ""
    };
    let added = Edit::new(TextRange::empty(last.end()), moved + &text + closing);
    Some((
        "Add the missing cases".into(),
        [added].into_iter().chain(trailing.iter().map(blanked)).collect(),
    ))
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

pub(super) fn remove_arm(
    item: ItemView,
    matching: ExprId,
    index: usize,
) -> Option<(String, Vec<Edit>)> {
    let Expr::Match { arms, .. } = item.expr(matching) else { return None };
    let range = arms[index].range + item.start;
    let text = item.program.text();
    let has_braced_rules = item.program.dialect().follows(Convention::GeneralPatterns);
    let rest = &text[range.end().into()..];
    let after = rest.trim_start().strip_prefix(';').filter(|_| !has_braced_rules).unwrap_or(rest);
    let range = with_its_blanks(
        item.program,
        comments::extent(item.program, range.cover_offset(size(text.len() - after.len()))),
    );
    Some((
        if has_braced_rules { "Remove the unreachable rule" } else { "Remove the repeated case" }
            .into(),
        vec![Edit::new(range, "")],
    ))
}
