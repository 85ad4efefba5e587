//! Derivations, for the viewer and as LaTeX.

use crate::Session;
use crate::data::{Span, ts};
use serde::{Deserialize, Serialize};
use tfae_analysis::{
    Budget, DerivationFormat, DerivationKind, DerivationOptions, Excerpt, NoDerivation, Notation,
    TextRange, TreeWindow,
};
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::wasm_bindgen;

#[derive(Deserialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct TreeRequest {
    evaluates: bool,
    is_on_paper: bool,
    /// In a worksheet, it also chooses the tree.
    cursor: usize,
    window: TreeWindow,
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct Tree {
    excerpt: Excerpt,
    /// Where each of its lines is written.
    spans: Vec<Option<Span>>,
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct Latex {
    text: String,
    is_folded: bool,
}

pub(crate) fn kind(evaluates: bool) -> DerivationKind {
    if evaluates { DerivationKind::Evaluation } else { DerivationKind::Typing }
}

impl TreeRequest {
    fn options(&self) -> DerivationOptions {
        let mut options = DerivationOptions::default();
        options.unchecked = true;
        options.notation = self.is_on_paper.then_some(Notation::Paper);
        options
    }
}

#[wasm_bindgen]
impl Session {
    pub fn tree(&self, request: Ts<TreeRequest>) -> Result<Ts<Tree>, String> {
        let request = request.to_rust().map_err(|it| it.to_string())?;
        let cursor = self.offset(request.cursor);
        let excerpt = self.document.excerpt(
            kind(request.evaluates),
            TextRange::empty(cursor),
            Budget::LIVE,
            request.options(),
            &request.window,
            Some(cursor),
        );
        let excerpt = excerpt.map_err(|it| self.why_no_tree(it))?;
        Ok(ts(Tree {
            spans: excerpt.ranges.iter().map(|range| range.map(|it| self.span(it))).collect(),
            excerpt,
        }))
    }

    /// The whole tree, whatever the window.
    pub fn latex(&self, request: Ts<TreeRequest>) -> Result<Ts<Latex>, String> {
        let request = request.to_rust().map_err(|it| it.to_string())?;
        let tree = self.document.derive(
            kind(request.evaluates),
            None,
            Some(self.offset(request.cursor)),
            Budget::LIVE,
            request.options(),
        );
        let tree = tree.map_err(|it| self.why_no_tree(it))?;
        Ok(ts(Latex { text: tree.render(DerivationFormat::Latex), is_folded: tree.is_folded() }))
    }
}

impl Session {
    fn why_no_tree(&self, reason: NoDerivation) -> String {
        if self.is_worksheet() { "there is no tree here".into() } else { reason.to_string() }
    }
}
