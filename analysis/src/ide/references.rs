//! Find references, and document highlight.

use crate::ide::definition::def_at;
use crate::program::Program;
use crate::program::hir::Role;
use crate::program::model::{DefId, DefKind};
use rustc_hash::{FxHashMap, FxHashSet};
use tfae_syntax::{TextRange, TextSize};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Reference {
    pub range: TextRange,
    pub is_definition: bool,
}

pub(crate) fn references(program: &Program, offset: TextSize) -> Vec<Reference> {
    let Some(def) = def_at(program, offset) else { return Vec::new() };
    let alike = must_share_name(program, def);
    let mut references = Vec::new();
    for item in program.items() {
        for ident in
            item.idents().filter(|&ident| item.meaning(ident).is_some_and(|it| alike.contains(&it)))
        {
            let is_definition = item.body.idents[ident].role == Role::Binder;
            references.push(Reference { range: item.ident_range(ident), is_definition });
        }
    }
    references
}

/// `def`, and for a field, all the fields that subtyping has matched it with.
fn must_share_name(program: &Program, def: DefId) -> FxHashSet<DefId> {
    let mut neighbours: FxHashMap<DefId, Vec<DefId>> = FxHashMap::default();
    if program.def(def).kind == DefKind::Field {
        for &(a, b) in &program.model.types.linked_fields {
            neighbours.entry(a).or_default().push(b);
            neighbours.entry(b).or_default().push(a);
        }
    }
    let mut found = FxHashSet::default();
    let mut pending = vec![def];
    while let Some(def) = pending.pop() {
        if found.insert(def) {
            pending.extend(neighbours.remove(&def).unwrap_or_default());
        }
    }
    found
}
