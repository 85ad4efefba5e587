//! The commands that lenses and actions carry.

use crate::lsp::view::View;
use serde_json::json;
use tfae_analysis::{DocumentKind, Lens, TextRange};
use tower_lsp::lsp_types::{
    Command, OptionalVersionedTextDocumentIdentifier, Position, Range, TextEdit,
};

pub(in crate::lsp) const RUN: &str = "tfae.server.run";
pub(in crate::lsp) const DERIVE: &str = "tfae.server.derive";
pub(in crate::lsp) const APPLY: &str = "tfae.server.apply";
pub(in crate::lsp) const SEARCH: &str = "tfae.server.counterexample";
pub(in crate::lsp) const ADD_TESTS: &str = "tfae.server.addTests";
pub(in crate::lsp) const ALL: [&str; 5] = [RUN, DERIVE, APPLY, SEARCH, ADD_TESTS];

/// Run, and the derivations, of the program at `lens`.
pub(super) fn at_lens(view: &View, lens: Lens) -> Vec<Command> {
    let position = view.range(TextRange::empty(lens.offset)).start;
    let command = |title: &str, name: &str, kind: Option<&str>| {
        let params = json!({ "textDocument": { "uri": view.snapshot.uri() }, "kind": kind, "position": position, "unchecked": !lens.is_correct });
        Command::new(title.into(), name.into(), Some(vec![params]))
    };
    let is_worksheet = matches!(view.document.kind(), DocumentKind::Worksheet(_));
    let offered = [
        lens.can_run
            .then(|| command(if lens.is_correct { "Run" } else { "Run anyway" }, RUN, None)),
        Some(command(
            if is_worksheet { "Draw this tree" } else { "Typing derivation" },
            DERIVE,
            Some("typing"),
        )),
        lens.can_run.then(|| command("Evaluation derivation", DERIVE, Some("evaluation"))),
    ];
    offered.into_iter().flatten().collect()
}

pub(super) fn derive_selection(view: &View, range: Range) -> Command {
    let params =
        json!({ "textDocument": { "uri": view.snapshot.uri() }, "kind": "typing", "range": range });
    Command::new("Show the typing derivation".into(), DERIVE.into(), Some(vec![params]))
}

pub(super) fn search(view: &View, position: Position) -> Command {
    let params = json!({ "textDocument": { "uri": view.snapshot.uri() }, "position": position });
    Command::new("Find a counterexample".into(), SEARCH.into(), Some(vec![params]))
}

/// It holds no edit, since an editor may keep a lens after the text has changed.
pub(super) fn add_tests(view: &View, title: String) -> Command {
    Command::new(
        title,
        ADD_TESTS.into(),
        Some(vec![json!({ "textDocument": { "uri": view.snapshot.uri() } })]),
    )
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
