//! The open documents. Each version is an immutable snapshot, analysed at most once.

use super::guard::spelling;
use super::sync::lock;
use super::view::text_range;
use crate::files::language_of;
use dashmap::DashMap;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, OnceLock, Weak};
use tfae_analysis::{Analysis, ColumnUnit, Hint, Language, Lines, PreviousVersion};
use tower_lsp::lsp_types::{DidChangeTextDocumentParams, TextDocumentItem, Url};

#[derive(Default)]
pub(super) struct Documents(DashMap<Url, Arc<Snapshot>>);

/// What the versions of one document share.
struct History {
    uri: Url,
    /// The language that the editor gave it.
    declared: Option<Language>,
    /// The last analysis made, which the next one reuses.
    latest: Mutex<Option<Arc<Analysis>>>,
}

pub(super) struct Snapshot {
    history: Arc<History>,
    pub(super) version: i32,
    lines: Arc<Lines>,
    analysis: OnceLock<Arc<Analysis>>,
    live_values: OnceLock<Vec<Hint>>,
    is_outdated: AtomicBool,
    /// The stop flags of the work on this version.
    work: Mutex<Vec<Weak<AtomicBool>>>,
}

impl Documents {
    pub(super) fn get(&self, uri: &Url) -> Option<Arc<Snapshot>> {
        self.0.get(uri).map(|snapshot| snapshot.clone())
    }

    pub(super) fn all(&self) -> Vec<Arc<Snapshot>> {
        self.0.iter().map(|snapshot| snapshot.clone()).collect()
    }

    pub(super) fn open(&self, item: TextDocumentItem) {
        let history = History {
            uri: item.uri,
            declared: Language::named(&item.language_id),
            latest: Mutex::default(),
        };
        self.store(Arc::new(history), item.version, Arc::new(Lines::new(item.text)));
    }

    /// Each change applies to the result of the one before.
    pub(super) fn change(&self, params: DidChangeTextDocumentParams, unit: ColumnUnit) {
        let Some(old) = self.get(&params.text_document.uri) else { return };
        let mut lines = old.lines.clone();
        for change in params.content_changes {
            let text = match change.range.map(|range| text_range(&lines, range, unit)) {
                Some(range) => [
                    &lines.text()[..range.start().into()],
                    &change.text,
                    &lines.text()[range.end().into()..],
                ]
                .concat(),
                None => change.text,
            };
            lines = Arc::new(Lines::new(text));
        }
        self.store(old.history.clone(), params.text_document.version, lines);
    }

    pub(super) fn close(&self, uri: &Url) {
        if let Some((_, old)) = self.0.remove(uri) {
            old.retire();
        }
    }

    fn store(&self, history: Arc<History>, version: i32, lines: Arc<Lines>) {
        let uri = history.uri.clone();
        let snapshot = Snapshot {
            history,
            version,
            lines,
            analysis: OnceLock::new(),
            live_values: OnceLock::new(),
            is_outdated: AtomicBool::new(false),
            work: Mutex::default(),
        };
        if let Some(old) = self.0.insert(uri, Arc::new(snapshot)) {
            old.retire();
        }
    }
}

impl Snapshot {
    pub(super) fn uri(&self) -> &Url {
        &self.history.uri
    }

    /// This does the work, so it belongs on a worker thread.
    pub(super) fn analysis(&self) -> &Analysis {
        self.analysis.get_or_init(|| {
            let History { uri, declared, latest } = &*self.history;
            let uri = spelling(uri);
            let path = uri
                .split(['?', '#'])
                .next()
                .filter(|path| Language::of_path(path).is_some())
                .unwrap_or(&uri);
            let language = language_of(path, self.lines.text(), *declared);
            let mut latest = lock(latest);
            // Unless a request still reads it, the last analysis is taken apart rather than copied.
            let earlier = latest.take().map(|last| {
                Arc::try_unwrap(last)
                    .map_or_else(|shared| PreviousVersion::from(&*shared), PreviousVersion::from)
            });
            let analysis = Arc::new(Analysis::of_lines(self.lines.clone(), language, earlier));
            *latest = Some(analysis.clone());
            analysis
        })
    }

    /// Whether answering for this version would mean analysing text that is already gone.
    pub(super) fn is_superseded(&self) -> bool {
        self.is_outdated() && !self.is_analysed()
    }

    pub(super) fn is_analysed(&self) -> bool {
        self.analysis.get().is_some()
    }

    pub(super) fn is_outdated(&self) -> bool {
        self.is_outdated.load(Ordering::Relaxed)
    }

    /// `None` if `stop` ends the run first.
    pub(super) fn live_values(&self, stop: &AtomicBool) -> Option<&[Hint]> {
        if self.live_values.get().is_none() {
            _ = self.live_values.set(self.analysis().live_values(stop)?);
        }
        self.live_values.get().map(Vec::as_slice)
    }

    /// Has `stop` set when this version is edited or closed.
    pub(super) fn stop_when_outdated(&self, stop: &Arc<AtomicBool>) {
        let mut work = lock(&self.work);
        work.retain(|earlier| earlier.strong_count() > 0);
        work.push(Arc::downgrade(stop));
    }

    fn retire(&self) {
        self.is_outdated.store(true, Ordering::Relaxed);
        for stop in lock(&self.work).iter().filter_map(Weak::upgrade) {
            stop.store(true, Ordering::Relaxed);
        }
    }
}
