//! What must hold for any text.

#[path = "../../../analysis/tests/properties/queries.rs"]
mod queries;

use std::sync::Arc;
use std::sync::atomic::AtomicU64;
use tfae_analysis::{Analysis, Budget, Document, DocumentKind, Language, Lines, Sheet};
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

fn exercise_document(bytes: &[u8], kind: DocumentKind) -> Arc<Lines> {
    let text = String::from_utf8_lossy(bytes);
    let offset = bytes.iter().map(|&it| usize::from(it)).sum::<usize>() % (text.len() + 1);
    queries::about_document(&text, kind, offset);
    Arc::new(Lines::new(text))
}

/// Any text can be handed in. A sheet gives its own answers full marks, and its handout can be read.
pub fn exercise_worksheet(bytes: &[u8]) {
    let lines = exercise_document(bytes, DocumentKind::Worksheet(None));
    let fixed = "question 1 (1 point):\n∅ ⊢ λx:num.x : «num → num»\n  «[x: num] ⊢ x : num»\nanswer: ∅ ⊢ «1» ⇒ 1";
    let fixed = Sheet::new(Arc::new(Lines::new(fixed))).ok().expect("it is a sheet");
    assert!(fixed.mark(lines.clone()).marks[0].earned <= 1.0);

    let Ok(sheet) = Sheet::new(lines.clone()) else { return };
    assert!(sheet.mark(lines).marks.iter().all(|it| it.earned == it.points));
    let handout = sheet.mark(Arc::new(Lines::new(sheet.handout())));
    let given = sheet.questions_without_blanks();
    assert!(handout.marks.iter().all(|it| it.earned == 0.0 || given.contains(&it.label)));
    _ = [true, false].map(|with_answers| (sheet.latex(with_answers), sheet.html(with_answers)));
}

/// A changed rule is read, and then run by a short search.
pub fn exercise_rules(bytes: &[u8]) {
    let kind = DocumentKind::Worksheet(None);
    let document = Document::open(exercise_document(bytes, kind), kind, Default::default());
    _ = document.search(None, Budget { steps: 10, ..Budget::LIVE }, &AtomicU64::new(0));
}

pub fn exercise_scala(bytes: &[u8]) {
    let kind = DocumentKind::Scala(Some(Language::Trfae.into()));
    _ = Document::open(exercise_document(bytes, kind), kind, Default::default())
        .completion_of_suite();
}
