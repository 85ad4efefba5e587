//! Diagnostics, pushed or pulled.

use crate::lsp::view::View;
use tfae_analysis::{Code, Severity};
use tower_lsp::lsp_types::*;

pub(in crate::lsp) fn all(view: &View) -> Vec<Diagnostic> {
    let shown = view.analysis.diagnostics().iter().filter(|it| view.settings.shows(it.code));
    shown.map(|diagnostic| convert(view, diagnostic)).collect()
}

pub(in crate::lsp) fn convert(view: &View, diagnostic: &tfae_analysis::Diagnostic) -> Diagnostic {
    let related = diagnostic.related.iter().map(|(range, label)| DiagnosticRelatedInformation {
        location: view.location(*range),
        message: label.clone(),
    });
    Diagnostic {
        range: view.range(diagnostic.range),
        severity: Some(match diagnostic.severity() {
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
