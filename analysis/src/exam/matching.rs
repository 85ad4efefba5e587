//! Gives each of several askers one candidate of its own, for as many of them as can have one.

use crate::base::with_stack;
use rustc_hash::{FxHashMap, FxHashSet};

/// For each asker, one of its `candidates`. It takes the first that is free, and else moves an earlier asker.
pub(super) fn matching(candidates: &[Vec<usize>]) -> Vec<Option<usize>> {
    let mut owners = FxHashMap::default();
    for asker in 0..candidates.len() {
        assign(asker, candidates, &mut owners, &mut FxHashSet::default());
    }
    let mut chosen = vec![None; candidates.len()];
    for (candidate, asker) in owners {
        chosen[asker] = Some(candidate);
    }
    chosen
}

fn assign(
    asker: usize,
    candidates: &[Vec<usize>],
    owners: &mut FxHashMap<usize, usize>,
    tried: &mut FxHashSet<usize>,
) -> bool {
    let own = &candidates[asker];
    let free = own.iter().find(|it| !owners.contains_key(it));
    let found = free.or_else(|| {
        own.iter().find(|&&it| {
            tried.insert(it) && with_stack(|| assign(owners[&it], candidates, owners, tried))
        })
    });
    found.inspect(|&&it| _ = owners.insert(it, asker)).is_some()
}
