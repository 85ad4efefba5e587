//! Checks an edited definition by itself, and then the definitions that use a name whose type has changed.
//!
//! That is enough if it still defines the same names, and no state runs through it from item to
//! item: a unification variable, a link between fields, or a strained budget. The rules know
//! nothing of this. Whatever does not qualify is checked from the start.

use super::{Checker, Mode, new_stamp, unused};
use crate::program::hir::{Body, Expr, IdentId, Role};
use crate::program::model::{DefId, Model, Scope};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeSet;
use std::sync::Arc;

/// Each item that is checked again leaves its old local definitions behind. After this many, all is done afresh.
const EDITS: u32 = 500;
/// With more dependent items than this, it is as quick to check them all.
const DEPENDENTS: usize = 32;

/// The names that a `val` or a group of functions defines.
fn exported(body: &Body) -> Option<Vec<IdentId>> {
    match &body.exprs[body.root].expr {
        Expr::Val { name, .. } => Some(vec![*name]),
        Expr::Functions(group) => Some(group.iter().map(|function| function.name).collect()),
        _ => None,
    }
}

/// `model` is of `bodies`, but with `old` as its item `item`. `None` if all must be checked again.
pub(crate) fn check_edited(
    model: Model,
    bodies: &[Arc<Body>],
    item: usize,
    old: &Body,
) -> Option<Model> {
    let (mut model, retyped) = check_again(model, bodies, item, old)?;
    let mut dependents = users(&model, item, &retyped);
    let mut checked = 0;
    if !retyped.is_empty() {
        model.stamp = new_stamp();
    }
    while let Some(item) = dependents.pop_first() {
        checked += 1;
        if checked + dependents.len() > DEPENDENTS {
            return None;
        }
        let retyped;
        (model, retyped) = check_again(model, bodies, item, &bodies[item])?;
        dependents.extend(users(&model, item, &retyped));
    }
    model.errors.sort_by_key(|error| error.item);
    unused::report_unused(&mut model, bodies);
    Some(model)
}

/// The items after `item` that name one of `defs`.
fn users(model: &Model, item: usize, defs: &[DefId]) -> BTreeSet<usize> {
    let Some(next) = model.bases.get(item + 1).filter(|_| !defs.is_empty()) else {
        return BTreeSet::new();
    };
    let later = (next.ident..).zip(&model.idents[next.ident as usize..]);
    let uses = later.filter(|(_, facts)| facts.def.is_some_and(|def| defs.contains(&def)));
    uses.map(|(ident, _)| model.bases.partition_point(|base| base.ident <= ident) - 1).collect()
}

fn has_shared_state(model: &Model) -> bool {
    model.shares_variables || !model.types.allows_reuse()
}

/// Checks one item in the place of `old`. Also gives the definitions whose types that changes.
fn check_again(
    mut model: Model,
    bodies: &[Arc<Body>],
    item: usize,
    old: &Body,
) -> Option<(Model, Vec<DefId>)> {
    let new = &bodies[item];
    let base = model.bases[item];
    let old_names = exported(old)?;
    let names = exported(new)?;
    let is_alike = old_names
        .iter()
        .map(|&it| &old.idents[it].text)
        .eq(names.iter().map(|&it| &new.idents[it].text));
    if !is_alike || model.edits >= EDITS || has_shared_state(&model) {
        return None;
    }
    let defs: Vec<DefId> =
        old_names.iter().map(|&it| model.idents[base.of_ident(it)].def).collect::<Option<_>>()?;
    let outer = model.exprs[base.of_expr(old.root)];
    forget(&mut model, item, old, &defs);
    resize(&mut model, item, old, new);

    let first_new = model.defs.next_id();
    let visible = visible(&model, outer.scope, new);
    let mut checker = Checker::resuming(model, bodies, Mode::Plain);
    checker.scopes.resume(outer.scope, visible);
    checker.item(bodies, item);
    let infers = checker.infers();
    let mut model = checker.model;
    if has_shared_state(&model) {
        return None;
    }
    let exprs = base.expr as usize..base.expr as usize + new.exprs.len();
    let idents = base.ident as usize..base.ident as usize + new.idents.len();
    if infers {
        let of_exprs =
            model.exprs[exprs.clone()].iter_mut().flat_map(|it| [&mut it.ty, &mut it.expected]);
        let of_defs = model.defs.0[first_new.0 as usize..].iter_mut().map(|def| &mut def.ty);
        model.types.resolve_all(of_exprs.chain(of_defs));
    }
    model.exprs[base.of_expr(new.root)].ty = outer.ty;

    // Later items know the old definitions, so those take the place of the new ones.
    let mut renamed = FxHashMap::default();
    let mut retyped = Vec::new();
    for (&def, name) in defs.iter().zip(names) {
        let twin = model.idents[base.of_ident(name)].def?;
        if model.defs[twin].kind != model.defs[def].kind {
            return None;
        }
        if model.defs[twin].ty != model.defs[def].ty {
            model.defs[def].ty = model.defs[twin].ty;
            retyped.push(def);
        }
        model.defs[def].origin = model.defs[twin].origin.take();
        model.defs[def].uses += model.defs[twin].uses;
        renamed.insert(twin, def);
    }
    let rename = |def: &mut DefId| *def = *renamed.get(def).unwrap_or(def);
    model.exprs[exprs].iter_mut().for_each(|facts| rename(&mut facts.scope));
    model.idents[idents]
        .iter_mut()
        .flat_map(|facts| facts.def.iter_mut().chain([&mut facts.scope]))
        .for_each(rename);
    model.defs.0[first_new.0 as usize..]
        .iter_mut()
        .flat_map(|def| &mut def.previous)
        .for_each(rename);
    model.edits += 1;
    Some((model, retyped))
}

/// Takes back what the old item added: its errors, its uses and its local definitions.
fn forget(model: &mut Model, item: usize, old: &Body, exported: &[DefId]) {
    model.errors.retain(|error| error.item != item as u32 && !error.kind.is_warning());
    let owner = |ident: IdentId| match &old.exprs[old.root].expr {
        Expr::Functions(group) => group
            .iter()
            .position(|it| it.range.contains_range(old.idents[ident].range))
            .map(|at| exported[at]),
        _ => None,
    };
    for (ident, name) in old.idents.iter() {
        let Some(def) = model.idents[model.bases[item].of_ident(ident)].def else { continue };
        match name.role {
            Role::Binder if !exported.contains(&def) => model.defs[def].origin = None,
            // A function's calls of itself were never counted.
            Role::Value if owner(ident) != Some(def) => {
                model.defs[def].uses = model.defs[def].uses.saturating_sub(1)
            }
            _ => {}
        }
    }
}

/// Makes room for the facts of `new` in place of those of `old`.
fn resize(model: &mut Model, item: usize, old: &Body, new: &Body) {
    let expr = model.bases[item].expr as usize;
    let ident = model.bases[item].ident as usize;
    model.exprs.splice(expr..expr + old.exprs.len(), vec![Default::default(); new.exprs.len()]);
    model
        .idents
        .splice(ident..ident + old.idents.len(), vec![Default::default(); new.idents.len()]);
    for base in &mut model.bases[item + 1..] {
        base.expr = base.expr + new.exprs.len() as u32 - old.exprs.len() as u32;
        base.ident = base.ident + new.idents.len() as u32 - old.idents.len() as u32;
    }
}

/// What the names of `body` mean in `scope`, each with whether that is a type. The innermost are first.
fn visible<'b>(model: &Model, scope: Scope, body: &'b Body) -> Vec<(&'b str, bool, DefId)> {
    let names: FxHashSet<&str> = body.idents.values().map(|ident| ident.text.as_str()).collect();
    let meaning = |def: DefId| {
        Some((
            *names.get(model.defs[def].name.as_str()).filter(|it| !it.is_empty())?,
            model.defs[def].kind.is_type(),
            def,
        ))
    };
    model.chain(scope).filter_map(meaning).collect()
}
