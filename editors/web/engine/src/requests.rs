//! What the page asks of a document. `../../src/protocol.ts` has the same shapes.

use serde::Deserialize;
use serde_json::{Value, json};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64};
use tfae_analysis::{
    Budget, Capture, Code, Console, DerivationFormat, DerivationKind, DerivationOptions,
    Diagnostic, Dialect, Document, DocumentKind, Edit, Hint, HoverPart, Language, Lines,
    NoDerivation, Notation, Severity, Stop, TextRange, TextSize,
};

/// The page zooms and pans, so a tree is drawn in one piece.
const WHOLE: usize = 1_000_000;
/// How many programs a search tries. WebAssembly has no clock to stop it by.
const PROGRAMS: u64 = 200_000;

#[derive(Deserialize)]
pub(crate) struct Request {
    text: String,
    /// A language, or `worksheet`.
    language: String,
    /// The selection, in UTF-16 units as every offset on the page.
    from: usize,
    to: usize,
    question: Question,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
enum Question {
    Check,
    Colours,
    Values,
    Hover,
    Definition,
    Completions,
    Actions,
    CanSearch,
    Search,
    Format,
    Run,
    Explain(String),
    Derive { evaluates: bool, whole: bool, latex: bool, notation: String },
}

/// A document, and the byte offset of each of its UTF-16 units.
struct View<'a> {
    document: &'a Document,
    bytes: Vec<u32>,
}

pub(crate) fn answer(request: Request, last: &mut Option<Arc<Document>>) -> Result<Value, String> {
    let Request { text, language, from, to, question } = request;
    let kind = match Language::named(&language) {
        Some(language) => {
            DocumentKind::Program(Dialect::of_text(&text, None).unwrap_or(language.into()))
        }
        None => DocumentKind::Worksheet(None),
    };
    let document = match last.take() {
        Some(same) if same.kind() == kind && same.text() == text => same,
        previous => Arc::new(Document::new(Arc::new(Lines::new(text)), kind, previous)),
    };
    let view = View::new(last.insert(document));
    let (document, selection) = (view.document, view.text_range(from, to));
    let (cursor, all) = (selection.start(), view.text_range(0, usize::MAX));
    Ok(match question {
        Question::Check => json!({
            "diagnostics": list(&document.diagnostics_while_writing(), |it| view.diagnostic(it)),
            "hints": view.hints(&document.type_hints(all)),
        }),
        Question::Colours => list(&document.semantic_tokens(selection), |it| view.placed(it.range, json!({ "category": format!("{:?}", it.category) }))),
        Question::Values => {
            document.run_live(&AtomicBool::new(false));
            view.hints(&document.live_values(all))
        }
        Question::Hover => json!(document.hover(cursor).map(|it| view.placed(it.range, json!({ "parts": list(&it.parts, hover_part) })))),
        Question::Definition => json!(document.definition(cursor).map(|it| view.placed(it, json!({})))),
        Question::Completions => json!(document.completions(cursor).map(|found| {
            let items = list(&found.items, |it| json!({ "label": it.label, "detail": it.detail, "snippet": it.snippet, "fits": it.fits }));
            view.placed(found.range, json!({ "items": items }))
        })),
        Question::Actions => list(&document.actions(selection), |it| json!({ "title": it.title, "edits": view.edits(&it.edits) })),
        Question::CanSearch => json!(document.can_search_at(cursor)),
        Question::Search => view.search(cursor)?,
        Question::Format => view.edits(&document.formatting().unwrap_or_default()),
        Question::Run => view.run()?,
        Question::Explain(code) => json!(Code::named(&code).map(Code::page)),
        Question::Derive { evaluates, whole, latex, notation } => {
            let mut options = DerivationOptions::default();
            (options.unchecked, options.notation) = (true, Notation::named(&notation));
            let kind = if evaluates { DerivationKind::Evaluation } else { DerivationKind::Typing };
            let derive = |at| document.derive(kind, at, Some(cursor), Budget::LIVE, options);
            let tree = derive((!whole).then_some(selection)).or_else(|reason| match reason {
                NoDerivation::NoExpression => derive(None),
                _ => Err(reason),
            });
            let tree = tree.map_err(|reason| reason.to_string())?;
            let format = if latex { DerivationFormat::Latex } else { DerivationFormat::Html { width: WHOLE } };
            json!({ "content": tree.render(format), "steps": list(&tree.steps, |it| view.placed(it.range, json!({}))) })
        }
    })
}

fn list<T>(items: &[T], convert: impl Fn(&T) -> Value) -> Value {
    items.iter().map(convert).collect()
}

fn hover_part(part: &HoverPart) -> Value {
    match part {
        HoverPart::Prose(text) => json!({ "kind": "prose", "text": text }),
        HoverPart::Code(text) | HoverPart::Diagram(text) => json!({ "kind": "code", "text": text }),
    }
}

impl View<'_> {
    fn new(document: &Document) -> View<'_> {
        let text = document.text();
        let starts =
            text.char_indices().flat_map(|(at, it)| std::iter::repeat_n(at, it.len_utf16()));
        View { document, bytes: starts.chain([text.len()]).map(|it| it as u32).collect() }
    }

    fn text_range(&self, from: usize, to: usize) -> TextRange {
        let byte = |unit: usize| self.bytes[unit.min(self.bytes.len() - 1)].into();
        TextRange::new(byte(from), byte(to.max(from)))
    }

    fn unit(&self, offset: TextSize) -> usize {
        self.bytes.partition_point(|&byte| byte < offset.into())
    }

    /// `object`, with the fields `from` and `to`.
    fn placed(&self, range: TextRange, mut object: Value) -> Value {
        object["from"] = self.unit(range.start()).into();
        object["to"] = self.unit(range.end()).into();
        object
    }

    fn edits(&self, edits: &[Edit]) -> Value {
        list(edits, |it| self.placed(it.range, json!({ "insert": it.text })))
    }

    fn hints(&self, hints: &[Hint]) -> Value {
        list(hints, |it| json!({ "at": self.unit(it.offset), "label": it.label }))
    }

    fn diagnostic(&self, it: &Diagnostic) -> Value {
        let severity = match it.severity() {
            _ if it.is_hint() => "hint",
            Severity::Error => "error",
            Severity::Warning => "warning",
        };
        self.placed(
            it.range,
            json!({ "severity": severity, "code": it.code.id(), "message": it.message("\n") }),
        )
    }

    fn search(&self, cursor: TextSize) -> Result<Value, String> {
        let search = self.document.search(
            Some(cursor),
            Budget { steps: PROGRAMS, ..Budget::FULL },
            &AtomicU64::new(0),
        );
        let search = search
            .ok_or("there is no worksheet here")?
            .map_err(|errors| errors.first().map_or(String::new(), |it| it.message("; ")))?;
        let edits = search
            .found
            .as_ref()
            .and_then(|it| self.document.with_counterexample(cursor, &it.program));
        Ok(json!({ "summary": search.summary(), "edits": self.edits(&edits.unwrap_or_default()) }))
    }

    fn run(&self) -> Result<Value, String> {
        let mut capture = Capture::default();
        // The visitor stops an endless run, by ending the worker.
        let budget = Budget { steps: u64::MAX, ..Budget::ON_REQUEST };
        let outcome = match self.document.run(
            None,
            true,
            budget,
            Console { arguments: &[], output: &mut capture },
        ) {
            Some(Ok(result)) => json!({ "result": result }),
            Some(Err(Stop::Failed(error))) => json!({ "error": self.diagnostic(&error) }),
            Some(Err(_)) => return Err(NoDerivation::Rejected.to_string()),
            None => return Err("a worksheet is marked, not run".into()),
        };
        Ok(json!({ "output": capture.text(), "outcome": outcome }))
    }
}
