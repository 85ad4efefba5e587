//! What must hold for any text.

#[path = "../../../analysis/tests/properties/queries.rs"]
mod queries;

use std::sync::Arc;
use tfae_analysis::{Analysis, DocumentKind, Language, Lines};
use tfae_syntax::Element;

pub fn exercise(bytes: &[u8], language: Language) {
    let text = String::from_utf8_lossy(bytes);
    let analysis = Analysis::new(&text, language);
    let elements = analysis.parse().items().iter().flat_map(|item| item.node().descendants());
    let spelled: String = elements.filter_map(Element::into_token).map(|it| it.text()).collect();
    assert_eq!(spelled, text);

    let cut = text.floor_char_boundary(
        bytes.iter().map(|&it| usize::from(it)).sum::<usize>() % (text.len() + 1),
    );
    queries::about_file(&analysis);
    queries::about_offset(&analysis, cut);

    let earlier = Analysis::new(
        &[&text[..cut], &text[text.ceil_char_boundary(cut + 2)..]].concat(),
        language,
    );
    let reused = Analysis::of_lines(Arc::new(Lines::new(&*text)), language, Some(earlier.into()));
    assert!(reused.parse() == analysis.parse());
    assert_eq!(reused.diagnostics(), analysis.diagnostics());

    if let Some(formatted) = analysis.format() {
        let formatted = Analysis::new(&formatted, language);
        assert_eq!(formatted.format().as_deref(), Some(formatted.text()));
        assert_eq!(formatted.result_type(), analysis.result_type());
    }
}

pub fn exercise_worksheet(bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes);
    let offset = bytes.iter().map(|&it| usize::from(it)).sum::<usize>() % (text.len() + 1);
    queries::about_document(&text, DocumentKind::Worksheet(None), offset);
}
