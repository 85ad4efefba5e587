//! What goes on between requests: runs whose results reach the client when they are ready, and a
//! watch on the editor's process.

use super::documents::Snapshot;
use super::scratch::is_running;
use super::session::Session;
use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::Duration;
use tfae_analysis::Budget;
use tower_lsp::lsp_types::request;

impl Session {
    /// Works out the live values, and then has the client ask for its hints again.
    pub(super) fn start_live_run(self: &Arc<Self>, snapshot: &Snapshot) {
        if snapshot.document().lacks_live_values()
            && !snapshot.has_started[0].swap(true, Ordering::Relaxed)
        {
            let session = self.clone();
            let run = snapshot.in_background(|document, stop| document.run_live(stop));
            self.runtime.spawn(async move {
                if session.on_run_worker(run).await.is_some() {
                    session.ask_if::<request::InlayHintRefreshRequest>(true, ());
                }
            });
        }
    }

    /// Runs a suite's tests, and then sends its diagnostics again.
    pub(super) fn start_tests(self: &Arc<Self>, snapshot: &Snapshot) {
        if snapshot.document().has_untried_tests()
            && !snapshot.has_started[1].swap(true, Ordering::Relaxed)
        {
            let run = snapshot.in_background(|document, stop| {
                document.try_tests(Budget { cancelled: Some(stop), ..Budget::TEST }, None)
            });
            let session = self.clone();
            let uri = snapshot.uri().clone();
            self.runtime.spawn(async move {
                if session.on_run_worker(run).await.is_some() {
                    session.note_change(uri);
                    session.refresh_diagnostics();
                }
            });
        }
    }

    /// Ends the server once the editor's process has ended. One that cannot be seen is in another container.
    pub(super) fn exit_with_editor(self: &Arc<Self>, editor: u32) {
        let session = self.clone();
        if is_running(editor) {
            tokio::spawn(async move {
                while is_running(editor) {
                    tokio::time::sleep(Duration::from_secs(1)).await;
                }
                session.scratch.remove();
                std::process::exit(1);
            });
        }
    }
}
