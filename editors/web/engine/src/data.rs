//! What several answers are made of.

use serde::Serialize;
use tsify::{Ts, Tsify};

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct Span {
    pub from: usize,
    pub to: usize,
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct Edit {
    #[serde(flatten)]
    pub span: Span,
    pub insert: String,
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub(crate) enum Severity {
    Error,
    Warning,
    Hint,
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Problem {
    #[serde(flatten)]
    pub span: Span,
    pub severity: Severity,
    pub code: &'static str,
    pub message: String,
    /// Whether it only says that something is still to be written.
    pub is_open: bool,
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct Action {
    pub title: String,
    pub edits: Vec<Edit>,
}

/// `value` as the page gets it.
pub(crate) fn ts<T: Tsify + Serialize>(value: T) -> Ts<T>
where
    T::JsType: Clone,
{
    Ts::from_rust(&value).expect("plain data can be written as JSON")
}
