//! The searches that are running, so that the client can cancel one by its progress token.

use dashmap::DashMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicI32, Ordering};
use tower_lsp::lsp_types::{ProgressToken, WorkDoneProgressCancelParams};

#[derive(Default)]
pub(super) struct Searches {
    running: DashMap<ProgressToken, Arc<AtomicBool>>,
    count: AtomicI32,
}

impl Searches {
    /// A new token, and the flag that cancelling it sets.
    pub(super) fn begin(&self) -> (ProgressToken, Arc<AtomicBool>) {
        let token = ProgressToken::String(format!(
            "tfae/search/{}",
            self.count.fetch_add(1, Ordering::Relaxed)
        ));
        (token.clone(), self.running.entry(token).or_default().clone())
    }

    pub(super) fn end(&self, token: &ProgressToken) {
        self.running.remove(token);
    }

    pub(super) fn cancel(&self, params: WorkDoneProgressCancelParams) {
        self.running.get(&params.token).inspect(|it| it.store(true, Ordering::Relaxed));
    }
}
