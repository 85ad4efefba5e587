//! The state of one connection, and how work gets off the transport task.

use super::abilities::{Abilities, Delivery};
use super::documents::Documents;
use super::features::diagnostics;
use super::progress::Searches;
use super::scratch::Scratch;
use super::settings::Settings;
use super::sync::{StopOnDrop, lock};
use super::view::View;
use serde_json::Value;
use std::collections::HashSet;
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, OnceLock};
use tokio::runtime::Handle;
use tokio::sync::{Notify, Semaphore};
use tower_lsp::Client;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::{ConfigurationItem, Url, request};

/// How many workers may be busy with runs that the user asked for.
const RUNS: usize = 2;

pub(super) struct Session {
    pub(super) client: Client,
    pub(super) documents: Documents,
    pub(super) abilities: OnceLock<Abilities>,
    pub(super) folders: Mutex<Vec<PathBuf>>,
    pub(super) scratch: Scratch,
    pub(super) searches: Searches,
    /// Lets a worker start a task.
    pub(super) runtime: Handle,
    settings: Mutex<Settings>,
    /// The documents whose diagnostics are due, oldest first.
    due: Mutex<Vec<Url>>,
    has_due: Notify,
    runs: Semaphore,
}

/// Runs `work` on a worker thread. A panic there reaches the guard, as any handler's does.
pub(super) async fn on_worker<T: Send + 'static>(
    work: impl FnOnce() -> Result<T> + Send + 'static,
) -> Result<T> {
    match tokio::task::spawn_blocking(work).await.map_err(|error| error.try_into_panic()) {
        Ok(result) => result,
        Err(Ok(panic)) => std::panic::resume_unwind(panic),
        Err(Err(_)) => Err(Error::request_cancelled()),
    }
}

impl Session {
    pub(super) fn start(client: Client) -> Arc<Session> {
        let session = Arc::new(Session {
            client,
            documents: Documents::default(),
            abilities: OnceLock::new(),
            folders: Mutex::default(),
            scratch: Scratch::default(),
            searches: Searches::default(),
            runtime: Handle::current(),
            settings: Mutex::new(Settings::read(&Value::Null).unwrap_or_default()),
            due: Mutex::default(),
            has_due: Notify::new(),
            runs: Semaphore::new(RUNS),
        });
        tokio::spawn(session.clone().publish_forever());
        session
    }

    pub(super) fn abilities(&self) -> Abilities {
        *self.abilities.get().expect("tower-lsp lets nothing through before `initialize`")
    }

    /// Answers for the document as it is at this call, not as it is when the future is polled.
    /// The answer is `None` if the document is not open.
    pub(super) fn query<T, F>(
        &self,
        uri: &Url,
        answer: F,
    ) -> impl Future<Output = Result<Option<T>>> + use<T, F>
    where
        T: Send + 'static,
        F: FnOnce(&View) -> Result<Option<T>> + Send + 'static,
    {
        let snapshot = self.documents.get(uri);
        let request = StopOnDrop::default();
        let abilities = self.abilities();
        let settings = *lock(&self.settings);
        snapshot.iter().for_each(|snapshot| snapshot.stop_when_outdated(&request.0));
        async move {
            let (Some(snapshot), stop) = (snapshot, request.0.clone()) else { return Ok(None) };
            let answer = on_worker(move || {
                let is_cancelled = stop.load(Ordering::Relaxed) && !snapshot.is_outdated();
                if is_cancelled || snapshot.is_superseded() {
                    return Err(Error::content_modified());
                }
                let view = View::new(&snapshot, abilities, settings, &stop);
                if settings.serves(view.document.kind()) { answer(&view) } else { Ok(None) }
            });
            let answer = answer.await;
            drop(request);
            answer
        }
    }

    /// Answers on this task. `None` if the document is not open, or has yet to be analysed.
    pub(super) fn if_analysed<T>(&self, uri: &Url, answer: impl FnOnce(&View) -> T) -> Option<T> {
        let snapshot = self.documents.get(uri).filter(|snapshot| snapshot.is_analysed())?;
        let settings =
            Some(*lock(&self.settings)).filter(|it| it.serves(snapshot.document().kind()))?;
        Some(answer(&View::new(&snapshot, self.abilities(), settings, &AtomicBool::new(false))))
    }

    /// Like `query`, for an answer that may take seconds.
    pub(super) async fn long_query<T: Send + 'static>(
        &self,
        uri: &Url,
        answer: impl FnOnce(&View) -> Result<Option<T>> + Send + 'static,
    ) -> Result<Option<T>> {
        let query = self.query(uri, answer);
        let _permit = self.runs.acquire().await;
        query.await
    }

    /// Runs `work` on one of the workers that runs may take.
    pub(super) async fn on_run_worker<T: Send + 'static>(
        &self,
        work: impl FnOnce() -> Option<T> + Send + 'static,
    ) -> Option<T> {
        let _permit = self.runs.acquire().await;
        on_worker(|| Ok(work())).await.ok()?
    }

    pub(super) fn refresh_diagnostics(&self) {
        self.ask_if::<request::WorkspaceDiagnosticRefresh>(
            self.abilities().delivery() == Delivery::Pulled,
            (),
        );
    }

    pub(super) fn note_change(&self, uri: Url) {
        let mut due = lock(&self.due);
        if self.abilities().delivery() != Delivery::Pulled && !due.contains(&uri) {
            due.push(uri);
            self.has_due.notify_one();
        }
    }

    /// One task pushes all diagnostics, so they never go back to an older version.
    async fn publish_forever(self: Arc<Self>) {
        let mut with_some = HashSet::new();
        loop {
            let next =
                Some(lock(&self.due)).filter(|due| !due.is_empty()).map(|mut due| due.remove(0));
            let Some(uri) = next else {
                self.has_due.notified().await;
                continue;
            };
            let session = self.clone();
            let query = self.query(&uri, move |view| {
                session.start_tests(view.snapshot);
                let pushed = diagnostics::pushed(view);
                session.wait_for_pause(view.snapshot);
                Ok(Some((pushed, view.snapshot.version)))
            });
            // A client that pulls as well hears only of what is not empty, and then that it is again.
            let mut is_news = |is_empty: bool| {
                let had_some =
                    if is_empty { with_some.remove(&uri) } else { !with_some.insert(uri.clone()) };
                had_some || !is_empty || self.abilities().delivery() == Delivery::Pushed
            };
            match tokio::spawn(query).await {
                Ok(Ok(Some((all, version))))
                    if self.documents.get(&uri).is_some() && is_news(all.is_empty()) =>
                {
                    self.client.publish_diagnostics(uri, all, Some(version)).await;
                }
                Ok(Ok(None)) if is_news(true) => {
                    self.client.publish_diagnostics(uri, Vec::new(), None).await
                }
                // It has been edited or closed since, and is due again.
                Ok(_) => {}
                Err(error) => tracing::error!("checking {uri} failed: {error}"),
            }
        }
    }

    /// Takes settings without telling the client, which has seen nothing yet.
    pub(super) fn set_first_settings(&self, value: &Value) {
        *lock(&self.settings) = Settings::read(value).unwrap_or_default();
    }

    pub(super) fn change_settings(&self, value: &Value) {
        let Some(settings) = Settings::read(value) else { return };
        if std::mem::replace(&mut *lock(&self.settings), settings) == settings {
            return;
        }
        self.documents.all().iter().for_each(|snapshot| self.note_change(snapshot.uri().clone()));
        let abilities = self.abilities();
        self.refresh_diagnostics();
        self.ask_if::<request::InlayHintRefreshRequest>(abilities.refreshes_hints, ());
        self.ask_if::<request::CodeLensRefresh>(abilities.refreshes_lenses, ());
        self.ask_if::<request::SemanticTokensRefresh>(abilities.refreshes_colours, ());
    }

    /// Sends a request if the client `is_able` to take it. Nothing waits for its answer.
    pub(super) fn ask_if<R: request::Request<Params: Send, Result: Send> + 'static>(
        &self,
        is_able: bool,
        params: R::Params,
    ) {
        let client = self.client.clone();
        if is_able {
            tokio::spawn(async move { _ = client.send_request::<R>(params).await });
        }
    }

    pub(super) fn fetch_settings(self: &Arc<Self>) {
        if !self.abilities().answers_configuration {
            return;
        }
        let session = self.clone();
        tokio::spawn(async move {
            let wanted = ConfigurationItem { scope_uri: None, section: Some("tfae".into()) };
            if let Ok([section @ Value::Object(_)]) =
                session.client.configuration(vec![wanted]).await.as_deref()
            {
                session.change_settings(&serde_json::json!({ "tfae": section }));
            }
        });
    }
}
