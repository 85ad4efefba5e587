//! Asks an analysis everything. The fuzz targets share this file.

use std::sync::atomic::AtomicBool;
use tfae_analysis::{
    Analysis, Budget, DerivationFormat, DerivationKind, Document, DocumentKind, Edit, Lines,
    TextRange, TextSize,
};

/// What concerns the whole file, as text to compare.
pub(crate) fn about_file(analysis: &Analysis) -> String {
    let whole = TextRange::up_to(TextSize::of(analysis.text()));
    for diagnostic in analysis.diagnostics() {
        for range in diagnostic.related.iter().map(|related| related.0).chain([diagnostic.range]) {
            assert!(
                analysis.text().get(std::ops::Range::<usize>::from(range)).is_some(),
                "{diagnostic:?}"
            );
        }
    }
    let formats = [
        DerivationFormat::Text { width: 200 },
        DerivationFormat::Latex,
        DerivationFormat::Html { width: 120 },
        DerivationFormat::Json,
    ];
    let derivations = [DerivationKind::Typing, DerivationKind::Evaluation].map(|kind| {
        analysis
            .derive(kind, None, Budget { steps: 20_000, ..Budget::LIVE })
            .map(|derivation| formats.map(|format| derivation.render(format)))
    });
    let lists = (
        analysis.symbols(),
        analysis.folds(),
        analysis.semantic_tokens(whole),
        analysis.type_hints(whole),
    );
    let live = analysis.live_values(&AtomicBool::new(false));
    format!(
        "{:?}",
        (
            analysis.diagnostics(),
            analysis.result_type(),
            analysis.format(),
            lists,
            live,
            derivations
        )
    )
}

/// What concerns the cursor at `offset`, as text to compare.
pub(crate) fn about_offset(analysis: &Analysis, offset: usize) -> String {
    let offset = TextSize::new(analysis.text().floor_char_boundary(offset) as u32);
    let cursor = TextRange::empty(offset);
    let selections = analysis.selection_ranges(offset);
    assert!(selections.windows(2).all(|pair| pair[1].contains_range(pair[0])), "{selections:?}");
    let calls = analysis
        .callable(offset)
        .map(|it| (analysis.incoming_calls(it.name_range), analysis.outgoing_calls(it.name_range)));
    let navigation = (
        analysis.definition(offset),
        analysis.type_definitions(offset),
        analysis.references(offset),
        calls,
    );
    let actions: Vec<_> =
        [cursor, selections[0]].into_iter().flat_map(|range| analysis.actions(range)).collect();
    let edited: Vec<_> =
        actions.iter().map(|action| Edit::apply(&action.edits, analysis.text())).collect();
    let derived = analysis
        .derive(DerivationKind::Typing, Some(cursor), Budget::LIVE)
        .map(|it| it.steps.len());
    let help = (
        analysis.hover(offset),
        analysis.type_of_selection(cursor),
        analysis.completions(offset),
        analysis.signature_help(offset),
    );
    format!("{:?}", (navigation, help, analysis.rename(offset, "q"), edited, derived))
}

/// Asks a worksheet or a host everything, with the cursor at `offset`.
pub(crate) fn about_document(text: &str, kind: DocumentKind, offset: usize) {
    let document = Document::open(std::sync::Arc::new(Lines::new(text)), kind, Default::default());
    let whole = TextRange::up_to(TextSize::of(text));
    let offset = TextSize::new(text.floor_char_boundary(offset) as u32);
    let budget = Budget { steps: 20_000, ..Budget::LIVE };
    document.try_tests(budget, None);
    let tokens = document.semantic_tokens(whole);
    assert!(tokens.windows(2).all(|pair| pair[0].range.end() <= pair[1].range.start()), "{text}");
    let ranges = document
        .diagnostics()
        .into_iter()
        .map(|it| it.range)
        .chain(tokens.iter().map(|it| it.range));
    ranges.for_each(|range| _ = &text[range]);
    document
        .offers(TextRange::empty(offset), Budget::LIVE)
        .iter()
        .for_each(|offer| _ = Edit::apply(&offer.edits, text));
    _ = (
        document.hover(offset),
        document.completions(offset),
        document.references(offset),
        document.folds(),
        document.type_hints(whole),
        document.symbols(),
        document.questions(),
        document.selection_ranges(offset),
        document.rename(offset, "G"),
        document.formatted(),
        document
            .excerpt(
                DerivationKind::Typing,
                TextRange::empty(offset),
                budget,
                Default::default(),
                &Default::default(),
                Some(offset),
            )
            .is_ok(),
    );
    if let Ok(tree) =
        document.derive(DerivationKind::Typing, None, Some(offset), budget, Default::default())
    {
        _ = [DerivationFormat::Text { width: 80 }, DerivationFormat::Latex, DerivationFormat::Json]
            .map(|format| tree.render(format));
    }
}
