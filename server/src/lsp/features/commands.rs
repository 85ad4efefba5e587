//! The commands that lenses and actions carry.

use crate::lsp::view::View;
use serde_json::json;
use tower_lsp::lsp_types::*;

pub(in crate::lsp) const RUN: &str = "tfae.server.run";
pub(in crate::lsp) const DERIVE: &str = "tfae.server.derive";
pub(in crate::lsp) const APPLY: &str = "tfae.server.apply";
pub(in crate::lsp) const ALL: [&str; 3] = [RUN, DERIVE, APPLY];

pub(super) fn run(view: &View) -> Command {
    Command::new(
        "Run".into(),
        RUN.into(),
        Some(vec![json!({ "textDocument": { "uri": view.snapshot.uri() } })]),
    )
}

pub(super) fn derive(view: &View, title: &str, kind: &str, range: Option<Range>) -> Command {
    let params =
        json!({ "textDocument": { "uri": view.snapshot.uri() }, "kind": kind, "range": range });
    Command::new(title.into(), DERIVE.into(), Some(vec![params]))
}

/// For clients that take only commands as code actions.
pub(super) fn apply(view: &View, title: String, edits: Vec<TextEdit>) -> Command {
    let text_document = OptionalVersionedTextDocumentIdentifier::new(
        view.snapshot.uri().clone(),
        view.snapshot.version,
    );
    Command::new(
        title,
        APPLY.into(),
        Some(vec![json!({ "textDocument": text_document, "edits": edits })]),
    )
}
