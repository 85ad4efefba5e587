//! The search for a counterexample, as a command with progress.

use super::session::Session;
use super::view::{View, refusal};
use crate::{deadline, search_result};
use serde_json::Value;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;
use tfae_analysis::Budget;
use tokio::task::JoinHandle;
use tokio::time::timeout;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::request::{ApplyWorkspaceEdit, WorkDoneProgressCreate};
use tower_lsp::lsp_types::{
    ApplyWorkspaceEditParams, MessageType, ProgressParams, ProgressParamsValue, ProgressToken,
    TextDocumentPositionParams, WorkDoneProgress, WorkDoneProgressBegin,
    WorkDoneProgressCreateParams, WorkDoneProgressReport, notification,
};

const LIMIT: Duration = Duration::from_secs(10);
/// A search that ends sooner than this shows no progress.
const REFRESH: Duration = Duration::from_millis(250);

/// Ends the progress, even if the request is dropped.
struct Progress<'a> {
    session: &'a Session,
    token: ProgressToken,
    /// The request to show it, until that is answered. A token may be asked for only once.
    creation: Option<JoinHandle<Result<()>>>,
    is_asked_for: bool,
    is_shown: bool,
}

impl Session {
    /// Writes the program that it finds into the worksheet, and says what it found.
    pub(super) async fn search(&self, params: TextDocumentPositionParams) -> Result<Option<Value>> {
        let (token, cancelled) = self.searches.begin();
        let tried = Arc::new(AtomicU64::new(0));
        let mut progress =
            Progress { session: self, token, creation: None, is_asked_for: false, is_shown: false };
        let count = tried.clone();
        let work = move |view: &View| {
            let offset = view.offset(params.position);
            let search = deadline::within(LIMIT, &[view.stop, &cancelled], |over| {
                view.document.search(
                    Some(offset),
                    Budget { cancelled: Some(over), ..Budget::FULL },
                    &count,
                )
            });
            let search = search.ok_or(refusal("there is no worksheet here"))?;
            let search = search.map_err(|errors| {
                refusal(errors.first().map_or(String::new(), |it| it.message("; ")))
            })?;
            let edits = search
                .found
                .as_ref()
                .and_then(|it| view.document.with_counterexample(offset, &it.program));
            let is_edited = view.stop.load(Ordering::Relaxed);
            Ok((!is_edited).then(|| (search, edits.map(|it| view.workspace_edit(it)))))
        };
        let mut query = std::pin::pin!(self.long_query(&params.text_document.uri, work));
        let answer = loop {
            match timeout(REFRESH, &mut query).await {
                Ok(answer) => break answer?,
                Err(_) => progress.report(tried.load(Ordering::Relaxed)).await,
            }
        };
        let Some((search, edit)) = answer else { return Ok(None) };
        if let Some(edit) = edit {
            self.ask_if::<ApplyWorkspaceEdit>(
                self.abilities().applies_edits,
                ApplyWorkspaceEditParams { label: None, edit },
            );
        }
        self.client.show_message(MessageType::INFO, search.summary()).await;
        Ok(Some(search_result::to_json(&search)))
    }
}

impl Progress<'_> {
    async fn report(&mut self, tried: u64) {
        let client = &self.session.client;
        let message = Some(format!("{tried} programs tried"));
        let value = if self.is_shown {
            WorkDoneProgress::Report(WorkDoneProgressReport { message, ..Default::default() })
        } else if self.session.abilities().shows_progress {
            if !std::mem::replace(&mut self.is_asked_for, true) {
                // In its own task, as tower-lsp fails on the answer to a request that was dropped.
                let own = client.clone();
                let params = WorkDoneProgressCreateParams { token: self.token.clone() };
                self.creation = Some(tokio::spawn(async move {
                    own.send_request::<WorkDoneProgressCreate>(params).await
                }));
            }
            let Some(creation) = &mut self.creation else { return };
            let Ok(answer) = timeout(REFRESH, creation).await else { return };
            self.creation = None;
            if !matches!(answer, Ok(Ok(()))) {
                return;
            }
            self.is_shown = true;
            WorkDoneProgress::Begin(WorkDoneProgressBegin {
                title: "Looking for a counterexample".into(),
                cancellable: Some(true),
                message,
                percentage: None,
            })
        } else {
            return;
        };
        client.send_notification::<notification::Progress>(self.params(value)).await;
    }

    fn params(&self, value: WorkDoneProgress) -> ProgressParams {
        ProgressParams { token: self.token.clone(), value: ProgressParamsValue::WorkDone(value) }
    }
}

impl Drop for Progress<'_> {
    fn drop(&mut self) {
        self.session.searches.end(&self.token);
        if self.is_shown {
            let client = self.session.client.clone();
            let end = self.params(WorkDoneProgress::End(Default::default()));
            self.session.runtime.spawn(async move {
                client.send_notification::<notification::Progress>(end).await
            });
        }
    }
}
