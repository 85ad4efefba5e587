//! The requests beyond standard LSP. `docs/protocol.md` describes them.

use super::features::diagnostics;
use super::session::Session;
use super::view::View;
use super::view::refusal;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use tfae_analysis::RunOptions;
use tfae_analysis::{
    Budget, Capture, Code, Console, DerivationFormat, DerivationKind, DerivationOptions,
    NoDerivation, Notation, Stop, TextRange, TreeWindow,
};
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::{Diagnostic, Position, Range, TextDocumentIdentifier};

const DERIVATION_WIDTH: usize = 100;

/// The parameters of all requests on a document; each reads the fields that it needs.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Params {
    text_document: TextDocumentIdentifier,
    range: Option<Range>,
    /// Chooses among the programs of a host, or the trees of a worksheet.
    position: Option<Position>,
    kind: Option<Kind>,
    #[serde(default)]
    unchecked: bool,
    notation: Option<String>,
    #[serde(default)]
    format: Format,
    width: Option<usize>,
    #[serde(default)]
    arguments: Vec<String>,
    #[serde(default)]
    window: TreeWindow,
    cursor: Option<Position>,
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
    Outline,
    Worksheet,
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

impl Session {
    pub(super) async fn type_of_selection(&self, params: Params) -> Result<Option<Value>> {
        let range = params.range.ok_or(Error::invalid_params("missing field `range`"))?;
        let answer = move |view: &View| {
            let typed = view.document.type_of_selection(view.text_range(range));
            Ok(typed.map(|(range, ty)| json!({ "range": view.range(range), "type": ty })))
        };
        self.query(&params.text_document.uri, answer).await
    }

    pub(super) async fn derivation(&self, params: Params) -> Result<Option<Derived>> {
        self.tree(params, derivation).await
    }

    pub(super) async fn excerpt(&self, params: Params) -> Result<Option<Value>> {
        self.tree(params, excerpt).await
    }

    /// An evaluation may take long.
    async fn tree<T: Send + 'static>(
        &self,
        params: Params,
        draw: fn(&View, &Params) -> Result<T>,
    ) -> Result<Option<T>> {
        let uri = params.text_document.uri.clone();
        let kind = params.kind.unwrap_or_default();
        let answer = move |view: &View| draw(view, &params).map(Some);
        match kind {
            Kind::Typing => self.query(&uri, answer).await,
            Kind::Evaluation => self.long_query(&uri, answer).await,
        }
    }

    pub(super) async fn run(&self, params: Params) -> Result<Option<Ran>> {
        self.long_query(&params.text_document.uri.clone(), move |view| run(view, &params)).await
    }

    pub(super) async fn explain(&self, params: ExplainParams) -> Result<Option<&'static str>> {
        Ok(Code::named(&params.code).map(Code::page))
    }

    pub(super) async fn panic(&self, params: Params) -> Result<Option<()>> {
        self.query(&params.text_document.uri, |_| panic!("the client asked for a panic")).await
    }
}

fn wanted(view: &View, params: &Params) -> (DerivationKind, DerivationOptions) {
    let kind = match params.kind.unwrap_or_default() {
        Kind::Typing => DerivationKind::Typing,
        Kind::Evaluation => DerivationKind::Evaluation,
    };
    let mut options = DerivationOptions::default();
    options.unchecked = params.unchecked;
    options.for_worksheet = matches!(params.format, Format::Worksheet);
    options.notation =
        params.notation.as_deref().and_then(Notation::named).or(view.settings.notation);
    (kind, options)
}

fn no_derivation(view: &View, params: &Params, reason: NoDerivation) -> Error {
    match reason {
        NoDerivation::Cancelled => overtaken(),
        NoDerivation::Rejected => rejected(view, params),
        NoDerivation::NoExpression | NoDerivation::NeverEvaluated => refusal(reason.to_string()),
    }
}

fn excerpt(view: &View, params: &Params) -> Result<Value> {
    let (kind, options) = wanted(view, params);
    let offset = params.position.map_or(0.into(), |it| view.offset(it));
    let place = params.range.map_or(TextRange::empty(offset), |it| view.text_range(it));
    let budget = Budget { cancelled: Some(view.stop), ..Budget::TRACED };
    let cursor = params.cursor.map(|it| view.offset(it));
    let excerpt = view
        .document
        .excerpt(kind, place, budget, options, &params.window, cursor)
        .map_err(|reason| no_derivation(view, params, reason))?;
    let ranges = Vec::from_iter(excerpt.ranges.iter().map(|range| range.map(|it| view.range(it))));
    Ok(json!({ "excerpt": excerpt, "ranges": ranges }))
}

fn derivation(view: &View, params: &Params) -> Result<Derived> {
    let (kind, options) = wanted(view, params);
    let selection = params.range.map(|it| view.text_range(it));
    let offset = params.position.map(|it| view.offset(it));
    let budget = Budget { cancelled: Some(view.stop), ..Budget::TRACED };
    let derivation = view.document.derive(kind, selection, offset, budget, options);
    let derivation = derivation.map_err(|reason| no_derivation(view, params, reason))?;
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
    let width = params.width.unwrap_or(DERIVATION_WIDTH);
    let content = match params.format {
        Format::Text => derivation.render(DerivationFormat::Text { width }),
        Format::Latex => derivation.render(DerivationFormat::Latex),
        Format::Html => derivation.render(DerivationFormat::Html { width }),
        Format::Json => derivation.render(DerivationFormat::Json),
        Format::Outline => derivation.outline(),
        Format::Worksheet => derivation.worksheet(0, 0).map_err(refusal)?,
    };
    let legend = derivation.legend.iter().cloned().collect();
    Ok(Derived { content, steps: derivation.steps.iter().map(step).collect(), legend })
}

fn overtaken() -> Error {
    Error {
        message: "the run was stopped, as the program has been edited".into(),
        ..Error::content_modified()
    }
}

/// It tells the client whether asking again with `unchecked` would help.
fn rejected(view: &View, params: &Params) -> Error {
    let offset =
        params.position.or(params.range.map(|it| it.start)).map_or(0.into(), |it| view.offset(it));
    let can_run = view.document.lens_at(offset).is_some_and(|lens| lens.can_run);
    Error {
        data: Some(json!({ "canRunUnchecked": can_run })),
        ..refusal(NoDerivation::Rejected.to_string())
    }
}

fn run(view: &View, params: &Params) -> Result<Option<Ran>> {
    let mut capture = Capture::default();
    let budget = Budget { cancelled: Some(view.stop), ..Budget::ON_REQUEST };
    let offset = params.position.map(|it| view.offset(it));
    let console = Console { arguments: &params.arguments, output: &mut capture };
    let mut options = RunOptions::default();
    options.unchecked = params.unchecked;
    let (result, error) = match view.document.execute(offset, budget, console, options) {
        None => return Ok(None),
        Some(Ok(result)) => (Some(result), None),
        Some(Err(Stop::Failed(error))) => (None, Some(diagnostics::convert(view, &error))),
        Some(Err(Stop::Rejected)) => return Err(rejected(view, params)),
        Some(Err(Stop::Cancelled | Stop::OutputFailed(_))) => return Err(overtaken()),
    };
    Ok(Some(Ran { output: capture.text(), result, error }))
}
