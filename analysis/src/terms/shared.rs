//! A counted pointer for trees that may be far deeper than the stack.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::sync::Arc;

/// What lies deeper is freed later, so that a long chain takes no stack.
const MAX_DROP_DEPTH: u32 = 32;

thread_local! {
    static LIVE: Cell<usize> = const { Cell::new(0) };
    static DROP_DEPTH: Cell<u32> = const { Cell::new(0) };
    static PUT_OFF: RefCell<Vec<Box<dyn Any>>> = const { RefCell::new(Vec::new()) };
}

/// How many objects this thread has made and not freed. A run's memory is measured by it.
pub(crate) fn live_objects() -> usize {
    LIVE.get()
}

pub(crate) struct Shared<T: 'static>(Option<Arc<T>>);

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

impl<T: 'static> Drop for Shared<T> {
    fn drop(&mut self) {
        let Some(last) = self.0.take().and_then(Arc::into_inner) else { return };
        LIVE.set(LIVE.get().saturating_sub(1));
        let depth = DROP_DEPTH.get();
        if depth == MAX_DROP_DEPTH {
            return PUT_OFF.with_borrow_mut(|all| all.push(Box::new(last)));
        }
        DROP_DEPTH.set(depth + 1);
        drop(last);
        while depth == 0
            && let Some(next) = PUT_OFF.with_borrow_mut(Vec::pop)
        {
            drop(next);
        }
        DROP_DEPTH.set(depth);
    }
}
