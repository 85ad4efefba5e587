//! Find references, and document highlight.

use crate::Analysis;
use crate::hir::Role;
use crate::model::{DefId, DefKind};
use rustc_hash::{FxHashMap, FxHashSet};
use tfae_syntax::{TextRange, TextSize};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Reference {
    pub range: TextRange,
    pub is_definition: bool,
}

impl Analysis {
    /// Every occurrence of the name at `offset`, in order.
    pub fn references(&self, offset: TextSize) -> Vec<Reference> {
        let Some(def) = self.def_at(offset) else { return Vec::new() };
        let alike = self.must_share_name(def);
        let mut references = Vec::new();
        for item in self.items() {
            for ident in item
                .idents()
                .filter(|&ident| item.meaning(ident).is_some_and(|it| alike.contains(&it)))
            {
                let is_definition = item.body.idents[ident].role == Role::Binder;
                references.push(Reference { range: item.ident_range(ident), is_definition });
            }
        }
        references
    }

    /// `def`, and for a field, all the fields that subtyping has matched it with.
    fn must_share_name(&self, def: DefId) -> FxHashSet<DefId> {
        let mut neighbours: FxHashMap<DefId, Vec<DefId>> = FxHashMap::default();
        if self.def(def).kind == DefKind::Field {
            for &(a, b) in &self.model.types.linked_fields {
                neighbours.entry(a).or_default().push(b);
                neighbours.entry(b).or_default().push(a);
            }
        }
        let (mut found, mut pending) = (FxHashSet::default(), vec![def]);
        while let Some(def) = pending.pop() {
            if found.insert(def) {
                pending.extend(neighbours.remove(&def).unwrap_or_default());
            }
        }
        found
    }
}
