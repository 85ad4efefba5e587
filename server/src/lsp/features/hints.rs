//! What is drawn into the text: inlay hints and code lenses.

use super::commands;
use crate::lsp::view::View;
use tfae_analysis::{Hint, TextRange};
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::*;

pub(in crate::lsp) fn inlay_hints(view: &View, range: Range) -> Result<Vec<InlayHint>> {
    let within = view.text_range(range);
    let convert = |hint: &Hint, kind: Option<InlayHintKind>| InlayHint {
        position: view.range(TextRange::empty(hint.offset)).start,
        label: hint.label.replace(char::is_control, " ").into(),
        kind,
        text_edits: None,
        tooltip: None,
        padding_left: Some(kind.is_none()),
        padding_right: None,
        data: None,
    };
    let mut hints = Vec::new();
    if view.settings.type_hints {
        hints.extend(
            view.analysis
                .type_hints(within)
                .iter()
                .map(|hint| convert(hint, Some(InlayHintKind::TYPE))),
        );
    }
    if view.settings.value_hints {
        let values = view.snapshot.live_values(view.stop).ok_or(Error::content_modified())?;
        hints.extend(
            values
                .iter()
                .filter(|hint| within.contains_inclusive(hint.offset))
                .map(|hint| convert(hint, None)),
        );
    }
    hints.sort_by_key(|hint| hint.position);
    Ok(hints)
}

/// Above the program's last expression.
pub(in crate::lsp) fn lenses(view: &View) -> Vec<CodeLens> {
    let result = view.analysis.result_range();
    if !view.settings.lenses || result.is_empty() {
        return Vec::new();
    }
    let runs = view.analysis.is_correct();
    let offered = [
        runs.then(|| commands::run(view)),
        Some(commands::derive(view, "Typing derivation", "typing", None)),
        runs.then(|| commands::derive(view, "Evaluation derivation", "evaluation", None)),
    ];
    let range = view.range(TextRange::empty(result.start()));
    offered
        .into_iter()
        .flatten()
        .map(|command| CodeLens { range, command: Some(command), data: None })
        .collect()
}
