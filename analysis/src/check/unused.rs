//! The warning about names that nothing uses.

use crate::hir::Body;
use crate::model::{DefKind, Model, TypeError, TypeErrorKind};
use rustc_hash::FxHashSet;
use std::cell::LazyCell;
use std::sync::Arc;

pub(super) fn report_unused(model: &mut Model, bodies: &[Arc<Body>]) {
    let skipped = LazyCell::new(|| FxHashSet::from_iter(bodies.iter().flat_map(|it| &it.skipped)));
    // A program without its last expression is still being written, and that may use anything.
    let last = &bodies[bodies.len() - 1];
    let unfinished = last.exprs[last.root].expr.is_definition();
    let first = model.errors.len();
    for (id, def) in model.defs.iter().filter(|(_, def)| def.uses == 0) {
        let is_definition = matches!(def.kind, DefKind::Value | DefKind::Function { .. });
        let Some(origin) = def.origin.filter(|_| is_definition) else { continue };
        let body = &bodies[origin.place.item as usize];
        let is_keyword = model.dialect.keyword(&def.name).is_some();
        let is_malformed = def.name.is_empty()
            || !def.name.is_ascii() && !model.dialect.follows(tfae_syntax::Convention::Paper)
            || is_keyword;
        let exempt = is_malformed || def.name.starts_with('_') || skipped.contains(&def.name);
        let awaits_use = unfinished && origin.place.expr == body.root;
        if !exempt && !awaits_use {
            let (item, range) = (origin.place.item, body.idents[origin.ident].range);
            model.errors.push(TypeError {
                item,
                range,
                step: origin.place,
                kind: TypeErrorKind::Unused(id),
            });
        }
    }
    model.errors[first..].sort_by_key(|error| (error.item, error.range.start()));
}
