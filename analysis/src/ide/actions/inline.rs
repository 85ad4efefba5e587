//! Inline a binding into its uses.

use super::Edit;
use crate::base::text::quoted;
use crate::ide::actions::effects::{is_total, strict_parent};
use crate::ide::actions::splice::{next_token, removal, splice};
use crate::ide::comments;
use crate::ide::definition::def_at;
use crate::program::hir::{Expr, ExprId, Role};
use crate::program::model::{DefId, DefKind};
use crate::program::{ItemView, Program};
use rustc_hash::FxHashSet;
use tfae_syntax::{Convention, Kind, TextRange};

/// The most lookups of a free name at a use, and the most text, that one inlining may cost.
const LOOKUPS: usize = 2_000;
const TEXT: usize = 1 << 20;

pub(super) fn inline(program: &Program, selection: TextRange) -> Option<(String, Vec<Edit>)> {
    let def = def_at(program, selection.start())
        .filter(|&def| program.def(def).kind == DefKind::Value)?;
    let (item, origin) = program.origin(def)?;
    let definition = origin.place.expr;
    let name = item.name(origin.ident);
    let Expr::Val { value, .. } = *item.expr(definition) else { return None };
    let uses: Vec<(ItemView, ExprId)> =
        program.items().flat_map(|item| item.uses_of(def).map(move |it| (item, it))).collect();
    let free = free_names(item, value)?;
    let text = &program.text()[item.range(value)];
    let is_readable =
        program.parse.items()[item.index as usize].errors().iter().all(|it| !it.fault.is_error())
            && !program.bodies.iter().any(|body| body.skipped.iter().any(|it| it == name));
    if !is_readable
        || uses.is_empty()
        || uses.len() * free.len() > LOOKUPS
        || uses.len() * text.len() > TEXT
    {
        return None;
    }
    let means_the_same = |&(item, at): &(ItemView, ExprId)| {
        free.iter().all(|&def| {
            program.model.lookup(
                item.facts(at).scope,
                &program.def(def).name,
                program.def(def).kind.is_type(),
            ) == Some(def)
        })
    };
    let runs_next = |&(item, at): &(ItemView, ExprId)| {
        let statement =
            std::iter::successors(Some(at), |&inner| strict_parent(item, inner, true)).last();
        statement.map(|it| item.place(it)) == program.rest_of_sequence(origin.place)
    };
    let keeps_effects = is_total(item, value) || matches!(&uses[..], [only] if runs_next(only));
    if !keeps_effects || !uses.iter().all(means_the_same) {
        return None;
    }
    let is_atom = match item.expr(value) {
        Expr::Integer(_) | Expr::BigInteger(_) => !text.starts_with('-'),
        Expr::Boolean(_)
        | Expr::String(_)
        | Expr::Exit
        | Expr::Name(_)
        | Expr::Group(_)
        | Expr::Tuple(_)
        | Expr::Record(_) => true,
        Expr::Call { .. } | Expr::TypeApp(..) | Expr::Access(..) => {
            !program.dialect().follows(Convention::Juxtaposition)
        }
        _ => false,
    };
    // The first copy takes all the definition's comments with it, and the others none.
    let own = comments::within(program, comments::extent(program, item.range(definition)));
    let (inner, outer): (Vec<TextRange>, Vec<_>) =
        own.into_iter().partition(|&it| item.range(value).contains_range(it));
    let carried: String = outer.iter().map(|&it| comments::inline(&program.text()[it])).collect();
    let removals: Vec<Edit> =
        inner.iter().map(|&it| Edit::new(it - item.range(value).start(), " ")).collect();
    let bare = Edit::apply(&removals, text);
    let replacement = |(index, &(item, at)): (usize, &(ItemView, ExprId))| {
        let (text, carried) =
            if index == 0 { (text, carried.as_str()) } else { (bare.as_str(), "") };
        let [open, close] = if is_atom || stands_alone(item, at) { ["", ""] } else { ["(", ")"] };
        Edit::new(item.range(at), [open, text, close, carried].concat())
    };
    let edits = removal(item, definition)
        .into_iter()
        .chain(uses.iter().enumerate().map(replacement))
        .collect();
    Some((format!("Inline {}", quoted(name)), splice(item, edits)))
}

/// What `expr` names outside itself. `None` if one of its names is unknown.
fn free_names(item: ItemView, expr: ExprId) -> Option<FxHashSet<DefId>> {
    let range = item.range(expr);
    let is_in_scope = item.program.dialect().follows(Convention::GeneralPatterns);
    let mut free = FxHashSet::default();
    for ident in item.idents().filter(|&ident| range.contains_range(item.ident_range(ident))) {
        let role = item.body.idents[ident].role;
        if matches!(role, Role::Value | Role::Type) || role == Role::Variant && is_in_scope {
            let def = item.meaning(ident)?;
            free.extend(
                item.program
                    .name_range(def)
                    .is_none_or(|it| !range.contains_range(it))
                    .then_some(def),
            );
        }
    }
    Some(free)
}

/// Whether any expression could stand at `expr` without parentheses.
fn stands_alone(item: ItemView, expr: ExprId) -> bool {
    let next = next_token(item.program, item.range(expr).end());
    let is_delimited =
        matches!(next, Kind::Semicolon | Kind::Comma | Kind::RParen | Kind::RBrace | Kind::Eof);
    let is_whole = match item.parent(expr).map(|parent| item.expr(parent)) {
        None
        | Some(
            Expr::Group(_)
            | Expr::Sequence(_)
            | Expr::Val { .. }
            | Expr::Tuple(_)
            | Expr::Record(_)
            | Expr::Lambda(..)
            | Expr::Functions(_),
        ) => true,
        Some(Expr::Call { callee, .. }) => {
            *callee != expr && !item.program.dialect().follows(Convention::Juxtaposition)
        }
        _ => false,
    };
    is_delimited && is_whole
}
