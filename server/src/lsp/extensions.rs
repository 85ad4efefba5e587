//! The requests beyond standard LSP. `docs/protocol.md` describes them.

use super::features::diagnostics;
use super::session::Session;
use super::view::View;
use super::view::refusal;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use std::io;
use tfae_analysis::{Budget, Code, Console, DerivationFormat, DerivationKind, NoDerivation, Stop};
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::{Diagnostic, Range, TextDocumentIdentifier};

/// The most bytes of a program's output that are kept.
const CAPTURED: usize = 1 << 20;
const DERIVATION_WIDTH: usize = 100;

/// The parameters of all requests on a document; each reads the fields that it needs.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Params {
    text_document: TextDocumentIdentifier,
    range: Option<Range>,
    #[serde(default)]
    kind: Kind,
    #[serde(default)]
    format: Format,
    width: Option<usize>,
    #[serde(default)]
    arguments: Vec<String>,
}

#[derive(Clone, Copy, Default, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Kind {
    #[default]
    Typing,
    Evaluation,
}

#[derive(Clone, Copy, Default, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Format {
    #[default]
    Text,
    Latex,
    Html,
    Json,
}

#[derive(Deserialize)]
pub(super) struct ExplainParams {
    code: String,
}

#[derive(Serialize)]
pub(super) struct Ran {
    pub(super) output: String,
    pub(super) result: Option<String>,
    pub(super) error: Option<Diagnostic>,
}

#[derive(Serialize)]
pub(super) struct Derived {
    pub(super) content: String,
    steps: Vec<Value>,
    legend: Value,
}

/// Keeps the start of what is written to it.
#[derive(Default)]
struct Capture {
    bytes: Vec<u8>,
    is_cut: bool,
}

impl io::Write for Capture {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let kept = bytes.len().min(CAPTURED - self.bytes.len());
        self.bytes.extend(&bytes[..kept]);
        self.is_cut |= kept < bytes.len();
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Session {
    pub(super) async fn type_of_selection(&self, params: Params) -> Result<Option<Value>> {
        let range = params.range.ok_or(Error::invalid_params("missing field `range`"))?;
        let answer = move |view: &View| {
            let typed = view.analysis.type_of_selection(view.text_range(range));
            Ok(typed.map(|(range, ty)| json!({ "range": view.range(range), "type": ty })))
        };
        self.query(&params.text_document.uri, answer).await
    }

    pub(super) async fn derivation(&self, params: Params) -> Result<Option<Derived>> {
        let (uri, kind) = (params.text_document.uri.clone(), params.kind);
        let answer = move |view: &View| derivation(view, &params).map(Some);
        match kind {
            Kind::Typing => self.query(&uri, answer).await,
            Kind::Evaluation => self.long_query(&uri, answer).await,
        }
    }

    pub(super) async fn run(&self, params: Params) -> Result<Option<Ran>> {
        self.long_query(&params.text_document.uri, move |view| {
            run(view, &params.arguments).map(Some)
        })
        .await
    }

    pub(super) async fn explain(&self, params: ExplainParams) -> Result<Option<&'static str>> {
        Ok(Code::named(&params.code).map(Code::page))
    }

    pub(super) async fn panic(&self, params: Params) -> Result<Option<()>> {
        self.query(&params.text_document.uri, |_| panic!("the client asked for a panic")).await
    }
}

fn derivation(view: &View, params: &Params) -> Result<Derived> {
    let kind = match params.kind {
        Kind::Typing => DerivationKind::Typing,
        Kind::Evaluation => DerivationKind::Evaluation,
    };
    let width = params.width.unwrap_or(DERIVATION_WIDTH);
    let format = match params.format {
        Format::Text => DerivationFormat::Text { width },
        Format::Latex => DerivationFormat::Latex,
        Format::Html => DerivationFormat::Html { width },
        Format::Json => DerivationFormat::Json,
    };
    let at = params.range.map(|range| view.analysis.trimmed(view.text_range(range)));
    let derivation =
        view.analysis.derive(kind, at, Budget { cancelled: Some(view.stop), ..Budget::TRACED });
    let derivation = derivation.map_err(|reason| match reason {
        NoDerivation::Cancelled => Error::content_modified(),
        _ => refusal(reason.to_string()),
    })?;
    let step = |step: &tfae_analysis::Step| {
        json!({
            "rule": step.rule,
            "context": step.context,
            "expression": step.expression,
            "result": step.result,
            "conditions": step.conditions,
            "premises": step.premises,
            "error": step.error,
            "folded": step.is_folded,
            "range": view.range(step.range),
        })
    };
    let legend = derivation.legend.iter().cloned().collect();
    Ok(Derived {
        content: derivation.render(format),
        steps: derivation.steps.iter().map(step).collect(),
        legend,
    })
}

fn run(view: &View, arguments: &[String]) -> Result<Ran> {
    let mut capture = Capture::default();
    let budget = Budget { cancelled: Some(view.stop), ..Budget::ON_REQUEST };
    let (result, error) =
        match view.analysis.run(budget, Console { arguments, output: &mut capture }) {
            Ok(result) => (Some(result), None),
            Err(Stop::Failed(error)) => (None, Some(diagnostics::convert(view, &error))),
            Err(Stop::Rejected) => return Err(refusal(NoDerivation::Rejected.to_string())),
            Err(Stop::Cancelled | Stop::OutputFailed(_)) => return Err(Error::content_modified()),
        };
    let output = format!(
        "{}{}",
        String::from_utf8_lossy(&capture.bytes),
        if capture.is_cut { "…" } else { "" }
    );
    Ok(Ran { output, result, error })
}
