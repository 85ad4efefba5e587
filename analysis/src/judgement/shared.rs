//! A counted pointer for trees that may be far deeper than the stack.

use crate::types::with_stack;
use std::cell::Cell;
use std::sync::Arc;

thread_local!(static LIVE: Cell<usize> = const { Cell::new(0) });

/// How many objects this thread has made and not freed. A run's memory is measured by it.
pub(crate) fn live_objects() -> usize {
    LIVE.get()
}

pub(crate) struct Shared<T>(Option<Arc<T>>);

impl<T> Shared<T> {
    /// Tells this value from equal ones, for as long as it lives.
    pub(crate) fn address(&self) -> usize {
        std::ptr::from_ref::<T>(self).addr()
    }
}

impl<T> From<T> for Shared<T> {
    fn from(value: T) -> Shared<T> {
        LIVE.set(LIVE.get() + 1);
        Shared(Some(Arc::new(value)))
    }
}

impl<T> Clone for Shared<T> {
    fn clone(&self) -> Shared<T> {
        Shared(self.0.clone())
    }
}

impl<T> std::ops::Deref for Shared<T> {
    type Target = T;

    fn deref(&self) -> &T {
        self.0.as_deref().expect("it is taken only when it is dropped")
    }
}

impl<T> Drop for Shared<T> {
    fn drop(&mut self) {
        if let Some(last) = self.0.take().and_then(Arc::into_inner) {
            LIVE.set(LIVE.get().saturating_sub(1));
            with_stack(|| drop(last));
        }
    }
}
