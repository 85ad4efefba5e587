//! The warning about names that nothing uses.

use crate::program::hir::Body;
use crate::program::model::{DefId, DefKind, ExprRef, Model, TypeError, TypeErrorKind};
use rustc_hash::FxHashSet;
use std::cell::LazyCell;
use std::sync::Arc;

pub(super) fn report_unused(model: &mut Model, bodies: &[Arc<Body>]) {
    let skipped = LazyCell::new(|| FxHashSet::from_iter(bodies.iter().flat_map(|it| &it.skipped)));
    // A program without its last expression is still being written, and that may use anything.
    let last = &bodies[bodies.len() - 1];
    let unfinished = last.exprs[last.root].expr.is_definition();
    let doubts = LazyCell::new(|| Doubts::of(model, bodies));
    let mut unused = Vec::new();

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
        if !exempt && !awaits_use && !doubts.cover(id, origin.place) {
            let item = origin.place.item;
            let range = body.idents[origin.ident].range;
            unused.push(TypeError {
                item,
                range,
                step: origin.place,
                kind: TypeErrorKind::Unused(id),
            });
        }
    }
    unused.sort_by_key(|error| (error.item, error.range.start()));
    model.errors.extend(unused);
}

/// The definitions that may be used once the program is mended or finished.
#[derive(Default)]
struct Doubts {
    in_scope_at_gap: FxHashSet<DefId>,
    with_error: FxHashSet<ExprRef>,
}

impl Doubts {
    fn of(model: &Model, bodies: &[Arc<Body>]) -> Doubts {
        let mut doubts = Doubts::default();
        for error in &model.errors {
            doubts.note_error(bodies, error.step);
        }
        for (item, body) in (0..).zip(bodies).filter(|it| it.1.has_gaps) {
            if !body.is_well_formed {
                doubts.note_error(bodies, ExprRef { item, expr: body.root });
            }
            for (expr, _) in body.exprs.iter().filter(|it| it.1.expr.is_gap()) {
                let scope = model.exprs[model.bases[item as usize].of_expr(expr)].scope;
                // The rest of a chain is known once one of its links is.
                _ = model.chain(scope).all(|def| doubts.in_scope_at_gap.insert(def));
                doubts.note_error(bodies, ExprRef { item, expr });
            }
        }
        doubts
    }

    fn note_error(&mut self, bodies: &[Arc<Body>], ExprRef { item, expr }: ExprRef) {
        let mut around =
            std::iter::successors(Some(expr), |&it| bodies[item as usize].exprs[it].parent);
        _ = around.all(|expr| self.with_error.insert(ExprRef { item, expr }));
    }

    fn cover(&self, def: DefId, definition: ExprRef) -> bool {
        self.in_scope_at_gap.contains(&def) || self.with_error.contains(&definition)
    }
}
