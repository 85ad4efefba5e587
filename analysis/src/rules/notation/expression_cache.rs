//! The expressions of a worksheet, parsed. A keystroke changes one of them, so the next version of
//! the text takes the others over.

use crate::program::hir::Body;
use rustc_hash::FxHashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use tfae_syntax::Dialect;

/// A body depends on nothing but its text and its dialect, so reuse changes no result.
#[derive(Default)]
pub(crate) struct ExpressionCache(Mutex<Versions>);

#[derive(Default)]
struct Versions {
    /// What is not asked for again goes with this version.
    previous: Bodies,
    current: Bodies,
}

type Bodies = FxHashMap<Box<str>, (Dialect, Arc<Body>)>;

impl ExpressionCache {
    pub(crate) fn hand_over(&self) -> ExpressionCache {
        let previous = std::mem::take(&mut self.versions().current);
        ExpressionCache(Mutex::new(Versions { previous, current: Bodies::default() }))
    }

    pub(super) fn get(&self, text: &str, dialect: Dialect) -> Option<Arc<Body>> {
        let Versions { previous, current } = &mut *self.versions();
        current.extend(previous.remove_entry(text));
        current.get(text).filter(|it| it.0 == dialect).map(|it| it.1.clone())
    }

    /// One with a syntax error is not kept: whether that is a fault depends on its line.
    pub(super) fn keep(&self, text: &str, dialect: Dialect, body: &Arc<Body>) {
        if body.is_well_formed {
            self.versions().current.insert(text.into(), (dialect, body.clone()));
        }
    }

    fn versions(&self) -> MutexGuard<'_, Versions> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
