//! The open documents. Each version is an immutable snapshot, analysed at most once.

use super::guard::spelling;
use super::positions::text_range;
use super::sync::lock;
use crate::files;
use dashmap::DashMap;
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, OnceLock, Weak};
use tfae_analysis::Opening;
use tfae_analysis::{ColumnUnit, Document, DocumentKind, Lines};
use tower_lsp::lsp_types::{DidChangeTextDocumentParams, TextDocumentItem, Url};

#[derive(Default)]
pub(super) struct Documents(DashMap<Url, Arc<Snapshot>>);

/// What the versions of one document share.
pub(super) struct History {
    uri: Url,
    /// The language that the editor gave it.
    language_id: String,
    /// A host's or worksheet's kind, which its text does not change. A suite's depends on its project's files.
    kind: Mutex<Option<Option<DocumentKind>>>,
    /// The last analysis made, which the next one reuses.
    latest: Mutex<Option<Arc<Document>>>,
    /// Held by a run in the background. The next analysis waits for that to let go of the last.
    running: Mutex<()>,
    /// The version in which a completion was last asked for.
    completing: Mutex<Option<i32>>,
    /// The semantic tokens that the client has.
    pub(super) colours: Mutex<Option<SentColours>>,
}

pub(super) struct SentColours {
    pub(super) id: u64,
    pub(super) lines: Arc<Lines>,
    pub(super) stamp: Option<u64>,
    /// For each line, how many tokens it has, and their hash.
    pub(super) rows: Vec<(u32, u64)>,
}

/// While the user types, an error that more typing could mend is only a hint.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Typing {
    GoesOn,
    /// The client has been sent such a hint.
    GoesOnWithHint,
    HasStopped,
}

pub(super) struct Snapshot {
    pub(super) history: Arc<History>,
    pub(super) version: i32,
    lines: Arc<Lines>,
    document: OnceLock<Arc<Document>>,
    pub(super) typing: Mutex<Typing>,
    pub(super) is_outdated: Arc<AtomicBool>,
    /// Whether its live run, and the runs of its tests, have been started.
    pub(super) has_started: [AtomicBool; 2],
    /// The stop flags of the work on this version.
    work: Mutex<Vec<Weak<AtomicBool>>>,
}

pub(super) fn path_of(uri: &Url) -> Option<PathBuf> {
    Url::parse(&spelling(uri)).ok().filter(|it| it.scheme() == "file")?.to_file_path().ok()
}

/// Whether it is the old side of a diff, whose errors are not the user's.
pub(super) fn is_from_history(uri: &Url) -> bool {
    let scheme = spelling(uri).split(':').next().unwrap_or_default().to_owned();
    ["git", "gitlens", "gitsigns", "git-graph", "fugitive", "diffview"].contains(&&*scheme)
}

impl Documents {
    pub(super) fn get(&self, uri: &Url) -> Option<Arc<Snapshot>> {
        self.0.get(uri).map(|snapshot| snapshot.clone())
    }

    pub(super) fn all(&self) -> Vec<Arc<Snapshot>> {
        self.0.iter().map(|snapshot| snapshot.clone()).collect()
    }

    pub(super) fn open(
        &self,
        TextDocumentItem { uri, language_id, version, text }: TextDocumentItem,
    ) {
        self.store(
            Arc::new(History {
                uri,
                language_id,
                kind: Default::default(),
                latest: Default::default(),
                running: Default::default(),
                completing: Default::default(),
                colours: Default::default(),
            }),
            version,
            Arc::new(Lines::new(text)),
            Typing::HasStopped,
        );
    }

    /// Each change applies to the result of the one before.
    pub(super) fn change(&self, params: DidChangeTextDocumentParams, unit: ColumnUnit) {
        let Some(old) = self.get(&params.text_document.uri) else { return };
        let mut lines = old.lines.clone();
        for change in params.content_changes {
            lines = Arc::new(match change.range {
                Some(range) => lines.edited(text_range(&lines, range, unit), &change.text),
                None => Lines::new(change.text),
            });
        }
        self.store(old.history.clone(), params.text_document.version, lines, Typing::GoesOn);
    }

    /// Has the language of a Scala suite looked up again. Gives whether `uri` is one.
    pub(super) fn forget_language_of_suite(&self, uri: &Url) -> bool {
        let Some(old) = self.get(uri) else { return false };
        let is_suite =
            |kind: &mut Option<DocumentKind>| matches!(kind, Some(DocumentKind::Scala(_)));
        let was_suite = lock(&old.history.kind).take_if(is_suite).is_some();
        if was_suite {
            self.store(old.history.clone(), old.version, old.lines.clone(), Typing::HasStopped);
        }
        was_suite
    }

    /// Keeps the present version worth analysing after further edits. An editor asks once for the
    /// completions of a word, and narrows that list as the word grows.
    pub(super) fn keep_for_completion(&self, uri: &Url) {
        if let Some(snapshot) = self.get(uri) {
            *lock(&snapshot.history.completing) = Some(snapshot.version);
        }
    }

    pub(super) fn close(&self, uri: &Url) {
        if let Some((_, old)) = self.0.remove(uri) {
            old.mark_outdated();
        }
    }

    fn store(&self, history: Arc<History>, version: i32, lines: Arc<Lines>, typing: Typing) {
        let uri = history.uri.clone();
        let snapshot = Snapshot {
            history,
            version,
            lines,
            document: Default::default(),
            typing: Mutex::new(typing),
            is_outdated: Default::default(),
            has_started: Default::default(),
            work: Default::default(),
        };
        if let Some(old) = self.0.insert(uri, Arc::new(snapshot)) {
            old.mark_outdated();
        }
    }
}

impl History {
    fn kind(&self, text: &str) -> DocumentKind {
        let uri = spelling(&self.uri);
        let name = uri.split(['?', '#']).next().filter(|it| files::is_known(it)).unwrap_or(&uri);
        let special = || {
            files::special_kind(name, path_of(&self.uri).as_deref(), Some(&self.language_id), None)
        };
        let known = *lock(&self.kind).get_or_insert_with(special);
        known.unwrap_or_else(|| files::program_kind(name, text, Some(&self.language_id)))
    }
}

impl Snapshot {
    pub(super) fn uri(&self) -> &Url {
        &self.history.uri
    }

    /// This does the work, so it belongs on a worker thread.
    pub(super) fn document(&self) -> &Document {
        self.document.get_or_init(|| {
            drop(lock(&self.history.running));
            let mut latest = lock(&self.history.latest);
            let mut opening = Opening::default();
            opening.previous = latest.take();
            opening.cancelled = Some(&self.is_outdated);
            let kind = self.history.kind(self.lines.text());
            let document = Document::open(self.lines.clone(), kind, opening);
            latest.insert(Arc::new(document)).clone()
        })
    }

    /// Work on the analysed document that keeps nothing of this version alive while it waits its turn.
    pub(super) fn in_background<T, F>(&self, work: F) -> impl FnOnce() -> Option<T> + use<T, F>
    where
        F: FnOnce(&Document, &AtomicBool) -> T,
    {
        let history = self.history.clone();
        let stop = self.is_outdated.clone();
        let document = self.document.get().map(Arc::downgrade);
        move || {
            let _running = lock(&history.running);
            let outcome =
                work(&*document.filter(|_| !stop.load(Ordering::Relaxed))?.upgrade()?, &stop);
            (!stop.load(Ordering::Relaxed)).then_some(outcome)
        }
    }

    /// Whether answering for this version would mean analysing text that is already gone.
    pub(super) fn is_superseded(&self) -> bool {
        self.is_outdated()
            && !self.is_analysed()
            && *lock(&self.history.completing) != Some(self.version)
    }

    pub(super) fn is_analysed(&self) -> bool {
        self.document.get().is_some()
    }

    pub(super) fn is_outdated(&self) -> bool {
        self.is_outdated.load(Ordering::Relaxed)
    }

    /// Has `stop` set when this version is edited or closed.
    pub(super) fn stop_when_outdated(&self, stop: &Arc<AtomicBool>) {
        let mut work = lock(&self.work);
        work.retain(|earlier| earlier.strong_count() > 0);
        work.push(Arc::downgrade(stop));
    }

    fn mark_outdated(&self) {
        self.is_outdated.store(true, Ordering::Relaxed);
        for stop in lock(&self.work).iter().filter_map(Weak::upgrade) {
            stop.store(true, Ordering::Relaxed);
        }
    }
}
