//! One diagnostic with its source. The renderer is given only the text near each label, so that
//! the cost does not grow with the file or the line.

use super::report::place;
use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use tfae_analysis::{Diagnostic, Document, Severity, TextRange};
use tfae_syntax::size;

/// The most bytes that one excerpt of whole lines takes.
const WHOLE_LINES: usize = 8_000;
/// The bytes shown on each side of a label on a longer line.
const MARGIN: usize = 50;

type Label<'a> = (TextRange, AnnotationKind, Option<&'a str>);

pub(super) fn render(
    renderer: &Renderer,
    name: &str,
    document: &Document,
    diagnostic: &Diagnostic,
) -> String {
    let level = match diagnostic.severity() {
        _ if diagnostic.is_hint() => Level::NOTE.with_name("hint"),
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
    };
    let mut group =
        Group::with_title(level.primary_title(diagnostic.title()).id(diagnostic.code.id()));
    let related = diagnostic
        .related
        .iter()
        .map(|(range, label)| (*range, AnnotationKind::Context, Some(label.as_str())));
    let labels: Vec<Label> =
        [(diagnostic.range, AnnotationKind::Primary, None)].into_iter().chain(related).collect();
    let everything = labels.iter().fold(diagnostic.range, |all, label| all.cover(label.0));
    if let Some(window) = whole_lines(document, everything) {
        group = group.element(snippet(document, window, &labels).path(name));
    } else {
        let (line, column) = place(document, diagnostic.range.start());
        group = group.element(Origin::path(name).line(line as usize).char_column(column as usize));
        for label in labels {
            let window =
                whole_lines(document, label.0).unwrap_or_else(|| surroundings(document, label.0));
            group = group.element(snippet(document, window, &[label]));
        }
    }
    renderer.render(&[group.elements(diagnostic.help.iter().map(|help| Level::HELP.message(help)))])
}

fn whole_lines(document: &Document, range: TextRange) -> Option<TextRange> {
    let line = |offset| document.lines().line_range(document.lines().line_of(offset));
    Some(range.cover(line(range.start())).cover(line(range.end())))
        .filter(|it| usize::from(it.len()) <= WHOLE_LINES)
}

/// The text around the start of `range`, on its line.
fn surroundings(document: &Document, range: TextRange) -> TextRange {
    let text = document.text();
    let start = usize::from(range.start());
    let near =
        [start.saturating_sub(MARGIN), start + MARGIN].map(|at| size(text.floor_char_boundary(at)));
    let line = document.lines().line_range(document.lines().line_of(range.start()));
    TextRange::new(near[0], near[1]).intersect(line).unwrap_or(TextRange::empty(range.start()))
}

fn snippet<'a>(
    document: &Document,
    window: TextRange,
    labels: &[Label<'a>],
) -> Snippet<'a, annotate_snippets::Annotation<'a>> {
    // The renderer does not end a line at a lone CR. These replacements keep every offset.
    let source = document.text()[window].replace("\r\n", " \n").replace('\r', "\n") + "\n";
    let annotation = |&(range, kind, label): &Label<'a>| {
        let visible = range.intersect(window).map(|it| it - window.start()).unwrap_or_default();
        kind.span(visible.into()).label(label)
    };
    let first_line = place(document, window.start()).0 as usize;
    Snippet::source(source).line_start(first_line).annotations(labels.iter().map(annotation))
}
