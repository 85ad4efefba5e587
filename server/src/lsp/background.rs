//! What goes on between requests: runs whose results reach the client when they are ready, and a
//! watch on the editor's process.

use super::documents::{Snapshot, Typing};
use super::scratch::is_running;
use super::session::Session;
use super::sync::lock;
use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::Duration;
use tfae_analysis::Budget;
use tower_lsp::lsp_types::request;

/// So long after an edit, the user counts as having stopped typing.
const PAUSE: Duration = Duration::from_secs(2);

impl Session {
    /// If a hint has been given for what would be an error, that is shown once the typing stops.
    pub(super) fn wait_for_pause(self: &Arc<Self>, snapshot: &Snapshot) {
        if *lock(&snapshot.typing) == Typing::GoesOnWithHint {
            let session = self.clone();
            let uri = snapshot.uri().clone();
            let is_outdated = snapshot.is_outdated.clone();
            self.runtime.spawn(async move {
                tokio::time::sleep(PAUSE).await;
                let present =
                    session.documents.get(&uri).filter(|_| !is_outdated.load(Ordering::Relaxed));
                present.inspect(|it| session.note_pause(it));
            });
        }
    }

    /// What was only a hint is sent again, as the error that it is.
    pub(super) fn note_pause(&self, snapshot: &Snapshot) {
        let before = std::mem::replace(&mut *lock(&snapshot.typing), Typing::HasStopped);
        if before == Typing::GoesOnWithHint {
            self.note_change(snapshot.uri().clone());
            self.refresh_diagnostics();
        }
    }

    /// A file of a homework has come or gone, so its suites may be in another language.
    pub(super) fn note_change_of_projects(&self) {
        for snapshot in self.documents.all() {
            if self.documents.forget_language_of_suite(snapshot.uri()) {
                self.note_change(snapshot.uri().clone());
                self.refresh_diagnostics();
                self.ask_if::<request::CodeLensRefresh>(self.abilities().refreshes_lenses, ());
            }
        }
    }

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
