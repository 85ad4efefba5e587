//! One version of one document as a request sees it, with the conversions of positions.

use super::abilities::Abilities;
use super::documents::Snapshot;
use super::positions::{lsp_range, text_range};
use super::settings::Settings;
use std::sync::atomic::AtomicBool;
use tfae_analysis::{Document, Edit, TextRange, TextSize};
use tower_lsp::jsonrpc::{Error, ErrorCode};
use tower_lsp::lsp_types::{Location, Position, Range, TextEdit, WorkspaceEdit};

pub(super) struct View<'a> {
    pub(super) snapshot: &'a Snapshot,
    pub(super) document: &'a Document,
    pub(super) abilities: Abilities,
    pub(super) settings: Settings,
    /// Set once the request is cancelled or the document changes.
    pub(super) stop: &'a AtomicBool,
}

impl<'a> View<'a> {
    pub(super) fn new(
        snapshot: &'a Snapshot,
        abilities: Abilities,
        settings: Settings,
        stop: &'a AtomicBool,
    ) -> Self {
        View { snapshot, document: snapshot.document(), abilities, settings, stop }
    }

    pub(super) fn offset(&self, position: Position) -> TextSize {
        self.text_range(Range::new(position, position)).start()
    }

    pub(super) fn text_range(&self, range: Range) -> TextRange {
        text_range(self.document.lines(), range, self.abilities.unit)
    }

    pub(super) fn range(&self, range: TextRange) -> Range {
        lsp_range(self.document.lines(), range, self.abilities.unit)
    }

    pub(super) fn location(&self, range: TextRange) -> Location {
        Location::new(self.snapshot.uri().clone(), self.range(range))
    }

    pub(super) fn text_edits(&self, edits: Vec<Edit>) -> Vec<TextEdit> {
        edits.into_iter().map(|edit| TextEdit::new(self.range(edit.range), edit.text)).collect()
    }

    pub(super) fn workspace_edit(&self, edits: Vec<Edit>) -> WorkspaceEdit {
        self.abilities.workspace_edit(
            self.snapshot.uri().clone(),
            self.snapshot.version,
            self.text_edits(edits),
        )
    }
}

/// LSP's `RequestFailed`: the request was valid, and `reason` is for the user.
pub(super) fn refusal(reason: impl Into<String>) -> Error {
    Error { code: ErrorCode::ServerError(-32803), message: reason.into().into(), data: None }
}
