//! The playground's engine. The page calls the methods of `Session`, and its TypeScript types are
//! generated from them. Offsets on the page count UTF-16 units.

mod data;
mod editing;
mod exams;
mod language;
mod practice;
mod running;
mod trees;

use data::{Edit, Problem, Severity, Span};
use std::sync::Arc;
use tfae_analysis::Opening;
use tfae_analysis::{
    Diagnostic, Dialect, Document, DocumentKind, Language, Lines, TextRange, TextSize,
};
use wasm_bindgen::prelude::wasm_bindgen;

#[wasm_bindgen]
pub struct Session {
    document: Arc<Document>,
    /// The byte offset of each UTF-16 unit, and of the end.
    bytes: Vec<u32>,
}

fn scratch(text: &str, kind: DocumentKind) -> Document {
    Document::open(Arc::new(Lines::new(text)), kind, Default::default())
}

#[wasm_bindgen]
impl Session {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Session {
        Session { document: scratch("", DocumentKind::Worksheet(None)).into(), bytes: vec![0] }
    }

    /// `language` is a language's name, or `worksheet`. A leading comment overrules the name.
    pub fn open(&mut self, language: &str, text: &str) {
        let kind = Language::named(language).map_or(DocumentKind::Worksheet(None), |it| {
            DocumentKind::Program(Dialect::of_text(text, None).unwrap_or(it.into()))
        });
        if self.document.kind() != kind || self.document.text() != text {
            let previous = std::mem::take(self).document;
            let starts =
                text.char_indices().flat_map(|(at, it)| std::iter::repeat_n(at, it.len_utf16()));
            self.bytes = starts.chain([text.len()]).map(|it| it as u32).collect();
            let mut opening = Opening::default();
            opening.previous = Some(previous);
            self.document = Document::open(Arc::new(Lines::new(text)), kind, opening).into();
        }
    }
}

impl Default for Session {
    fn default() -> Session {
        Session::new()
    }
}

impl Session {
    fn is_worksheet(&self) -> bool {
        matches!(self.document.kind(), DocumentKind::Worksheet(_))
    }

    fn offset(&self, unit: usize) -> TextSize {
        self.bytes[unit.min(self.bytes.len() - 1)].into()
    }

    fn range(&self, from: usize, to: usize) -> TextRange {
        TextRange::new(self.offset(from), self.offset(to.max(from)))
    }

    fn unit(&self, offset: TextSize) -> usize {
        self.bytes.partition_point(|&byte| byte < offset.into())
    }

    fn span(&self, range: TextRange) -> Span {
        Span { from: self.unit(range.start()), to: self.unit(range.end()) }
    }

    /// From 1.
    fn line(&self, offset: TextSize) -> u32 {
        self.document.lines().line_of(offset) + 1
    }

    fn edits(&self, edits: &[tfae_analysis::Edit]) -> Vec<Edit> {
        edits.iter().map(|it| Edit { span: self.span(it.range), insert: it.text.clone() }).collect()
    }

    fn problem(&self, it: &Diagnostic) -> Problem {
        let severity = match it.severity() {
            _ if it.is_hint() => Severity::Hint,
            tfae_analysis::Severity::Error => Severity::Error,
            tfae_analysis::Severity::Warning => Severity::Warning,
        };
        Problem {
            span: self.span(it.range),
            severity,
            code: it.code.id(),
            message: it.message("\n"),
            is_open: it.code == tfae_analysis::Code::OpenStep,
        }
    }
}
