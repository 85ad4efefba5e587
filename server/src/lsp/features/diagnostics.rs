//! Diagnostics, pushed or pulled.

use crate::lsp::abilities::Delivery;
use crate::lsp::documents::{Typing, is_from_history};
use crate::lsp::sync::lock;
use crate::lsp::view::View;
use tfae_analysis::{Code, Severity};
use tower_lsp::jsonrpc::{Error, ErrorCode};
use tower_lsp::lsp_types::{
    Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity, DiagnosticTag, NumberOrString,
};

pub(in crate::lsp) fn pushed(view: &View) -> Vec<Diagnostic> {
    chosen(view, true)
}

pub(in crate::lsp) fn pulled(view: &View) -> Vec<Diagnostic> {
    chosen(view, false)
}

fn chosen(view: &View, is_pushed: bool) -> Vec<Diagnostic> {
    if is_from_history(view.snapshot.uri()) {
        return Vec::new();
    }
    // A setting, a finished run or a pause can change these without an edit.
    let is_unsteady = |it: &tfae_analysis::Diagnostic| {
        it.severity() == Severity::Warning && !it.is_hint()
            || view.document.is_host()
            || it.is_unfinished()
    };
    let is_due =
        |it: &_| view.abilities.delivery() != Delivery::Split || is_unsteady(it) == is_pushed;
    as_typing_allows(view)
        .iter()
        .filter(|it| view.settings.shows(it.code) && is_due(it))
        .map(|it| convert(view, it))
        .collect()
}

fn as_typing_allows(view: &View) -> Vec<tfae_analysis::Diagnostic> {
    let quiet = view.document.diagnostics_while_writing();
    if !quiet.iter().any(tfae_analysis::Diagnostic::is_unfinished) {
        return quiet;
    }
    let mut typing = lock(&view.snapshot.typing);
    if *typing == Typing::HasStopped {
        drop(typing);
        return view.document.diagnostics_at_rest();
    }
    *typing = Typing::GoesOnWithHint;
    quiet
}

/// A pull that an edit has overtaken is LSP's `ServerCancelled`, on which clients ask again.
pub(in crate::lsp) fn ask_again(error: Error) -> Error {
    match error.code {
        ErrorCode::ContentModified => Error {
            code: ErrorCode::ServerError(-32802),
            message: "the document has been edited since".into(),
            data: Some(serde_json::json!({ "retriggerRequest": true })),
        },
        _ => error,
    }
}

pub(in crate::lsp) fn convert(view: &View, diagnostic: &tfae_analysis::Diagnostic) -> Diagnostic {
    let related = diagnostic.related.iter().map(|(range, label)| DiagnosticRelatedInformation {
        location: view.location(*range),
        message: label.clone(),
    });
    Diagnostic {
        range: view.range(diagnostic.range),
        severity: Some(match diagnostic.severity() {
            _ if diagnostic.is_hint() => DiagnosticSeverity::HINT,
            Severity::Error => DiagnosticSeverity::ERROR,
            Severity::Warning => DiagnosticSeverity::WARNING,
        }),
        code: Some(NumberOrString::String(diagnostic.code.id().into())),
        source: Some("tfae".into()),
        message: diagnostic.message("\nhelp: "),
        related_information: (view.abilities.related_information && related.len() > 0)
            .then(|| related.collect()),
        tags: (view.abilities.diagnostic_tags && diagnostic.code == Code::Unused)
            .then(|| vec![DiagnosticTag::UNNECESSARY]),
        ..Diagnostic::default()
    }
}
