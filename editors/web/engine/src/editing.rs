//! What the editor shows while the user writes.

use crate::data::{Action, Edit, Problem, Span, ts};
use crate::{Session, scratch};
use serde::Serialize;
use std::sync::atomic::AtomicBool;
use tfae_analysis::Budget;
use tfae_analysis::{Code, DocumentKind, HoverPart, Offer, Severity, TextSize};
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::wasm_bindgen;

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct Check {
    problems: Vec<Problem>,
    hints: Vec<Hint>,
    questions: Vec<Question>,
    /// The language in force, such as `PTFAE + paper`.
    language: String,
    /// Whether it is a teacher's sheet, with the answers in it.
    has_blanks: bool,
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct Hint {
    at: usize,
    label: String,
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
struct Question {
    #[serde(flatten)]
    span: Span,
    label: String,
    summary: String,
    is_finished: bool,
    is_wrong: bool,
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct Token {
    #[serde(flatten)]
    span: Span,
    category: String,
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct Hover {
    #[serde(flatten)]
    span: Span,
    /// Each text, and whether it is code.
    parts: Vec<(String, bool)>,
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct Completions {
    #[serde(flatten)]
    span: Span,
    items: Vec<Completion>,
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct Completion {
    label: String,
    detail: Option<String>,
    snippet: Option<String>,
    fits: bool,
}

impl From<&tfae_analysis::Completion> for Completion {
    fn from(it: &tfae_analysis::Completion) -> Completion {
        Completion {
            label: it.label.clone(),
            detail: it.detail.clone(),
            snippet: it.snippet.clone(),
            fits: it.fits,
        }
    }
}

#[wasm_bindgen]
impl Session {
    pub fn check(&self, is_typing: bool) -> Ts<Check> {
        let diagnostics = if is_typing {
            self.document.diagnostics_while_writing()
        } else {
            self.document.diagnostics_at_rest()
        };
        let question = |it: &tfae_analysis::Question| Question {
            span: self.span(it.range),
            label: it.label.clone(),
            summary: it.summary(),
            is_finished: it.is_finished(),
            is_wrong: it.errors > 0,
        };
        ts(Check {
            problems: diagnostics.iter().map(|it| self.problem(it)).collect(),
            hints: self.hints(&self.document.type_hints(self.range(0, usize::MAX))),
            questions: self.document.questions().iter().map(question).collect(),
            language: self.dialect().title(),
            has_blanks: self.document.has_blanks(),
        })
    }

    pub fn colours(&self, from: usize, to: usize) -> Vec<Ts<Token>> {
        let tokens = self.document.semantic_tokens(self.range(from, to));
        tokens
            .iter()
            .map(|it| Token { span: self.span(it.range), category: format!("{:?}", it.category) })
            .map(ts)
            .collect()
    }

    pub fn values(&self) -> Vec<Ts<Hint>> {
        self.document.run_live(&AtomicBool::new(false));
        self.hints(&self.document.live_values(self.range(0, usize::MAX)))
            .into_iter()
            .map(ts)
            .collect()
    }

    pub fn hover(&self, at: usize) -> Option<Ts<Hover>> {
        let part = |part| match part {
            HoverPart::Prose(text) => (text, false),
            HoverPart::Code(text) | HoverPart::Diagram(text) => (text, true),
        };
        let hover = self.document.hover(self.offset(at))?;
        Some(ts(Hover {
            span: self.span(hover.range),
            parts: hover.parts.into_iter().map(part).collect(),
        }))
    }

    pub fn definition(&self, at: usize) -> Option<Ts<Span>> {
        Some(ts(self.span(self.document.definition(self.offset(at))?)))
    }

    pub fn completions(&self, at: usize) -> Option<Ts<Completions>> {
        let found = self.document.completions(self.offset(at))?;
        Some(ts(Completions {
            span: self.span(found.range),
            items: found.items.iter().map(Completion::from).collect(),
        }))
    }

    /// All that a backslash can start, such as `\lambda`.
    pub fn symbols(&self) -> Vec<Ts<Completion>> {
        let found = scratch("\\", DocumentKind::Worksheet(None)).completions(TextSize::of('\\'));
        found.iter().flat_map(|it| &it.items).map(Completion::from).map(ts).collect()
    }

    /// The fixes of the problem that has this place and this code.
    pub fn fixes(&self, from: usize, to: usize, code: &str) -> Vec<Ts<Action>> {
        let range = self.range(from, to);
        let is_for_it = |offer: &&Offer| {
            offer.fixes.as_ref().is_some_and(|it| it.range == range && it.code.id() == code)
        };
        self.document
            .offers(range, Budget::LIVE)
            .iter()
            .filter(is_for_it)
            .map(|it| ts(self.action(it)))
            .collect()
    }

    pub fn rename(&self, at: usize, name: &str) -> Result<Vec<Ts<Edit>>, String> {
        let edits =
            self.document.rename(self.offset(at), name).ok_or("there is no name here")??;
        Ok(self.edits(&edits).into_iter().map(ts).collect())
    }

    pub fn format(&self) -> Result<Vec<Ts<Edit>>, String> {
        self.document
            .formatted()
            .and(self.document.formatting())
            .map(|it| self.edits(&it).into_iter().map(ts).collect())
            .ok_or_else(|| {
                let errors = self
                    .document
                    .diagnostics()
                    .into_iter()
                    .filter(|it| it.severity() == Severity::Error);
                let first = errors.min_by_key(|it| !it.code.id().starts_with("E1"));
                format!(
                    "it cannot be formatted until the syntax error on line {} is mended",
                    first.map_or(1, |it| self.line(it.range.start()))
                )
            })
    }

    pub fn explain(&self, code: &str) -> Option<String> {
        Some(Code::named(code)?.page().into())
    }
}

impl Session {
    fn hints(&self, hints: &[tfae_analysis::Hint]) -> Vec<Hint> {
        hints.iter().map(|it| Hint { at: self.unit(it.offset), label: it.label.clone() }).collect()
    }

    pub(crate) fn action(&self, offer: &Offer) -> Action {
        Action { title: offer.title.clone(), edits: self.edits(&offer.edits) }
    }
}
