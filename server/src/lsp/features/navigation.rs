//! Definitions, references, folds and selections.

use crate::lsp::view::View;
use tfae_analysis::{Fold, Reference, TextSize};
use tower_lsp::lsp_types::{
    DocumentHighlight, DocumentHighlightKind, FoldingRange, FoldingRangeKind,
    GotoDefinitionResponse, Location, Position, SelectionRange,
};

pub(in crate::lsp) fn definition(view: &View, offset: TextSize) -> Option<GotoDefinitionResponse> {
    Some(view.location(view.document.definition(offset)?).into())
}

pub(in crate::lsp) fn type_definition(
    view: &View,
    offset: TextSize,
) -> Option<GotoDefinitionResponse> {
    let locations: Vec<_> =
        view.document.type_definitions(offset).into_iter().map(|it| view.location(it)).collect();
    (!locations.is_empty()).then(|| locations.into())
}

pub(in crate::lsp) fn references(
    view: &View,
    offset: TextSize,
    with_definition: bool,
) -> Option<Vec<Location>> {
    let wanted = view
        .document
        .references(offset)?
        .into_iter()
        .filter(|it| with_definition || !it.is_definition);
    Some(wanted.map(|reference| view.location(reference.range)).collect())
}

pub(in crate::lsp) fn highlights(view: &View, offset: TextSize) -> Option<Vec<DocumentHighlight>> {
    let highlight = |reference: Reference| DocumentHighlight {
        range: view.range(reference.range),
        kind: Some(if reference.is_definition {
            DocumentHighlightKind::WRITE
        } else {
            DocumentHighlightKind::READ
        }),
    };
    Some(view.document.references(offset)?.into_iter().map(highlight).collect())
}

pub(in crate::lsp) fn folds(view: &View) -> Option<Vec<FoldingRange>> {
    let range = |fold: Fold| FoldingRange {
        start_line: fold.first,
        end_line: fold.last,
        kind: fold.is_comment.then_some(FoldingRangeKind::Comment),
        ..FoldingRange::default()
    };
    Some(view.document.folds()?.into_iter().take(view.abilities.fold_limit).map(range).collect())
}

pub(in crate::lsp) fn selections(
    view: &View,
    positions: &[Position],
) -> Option<Vec<SelectionRange>> {
    let selection = |&position: &Position| {
        let ranges = view.document.selection_ranges(view.offset(position))?;
        ranges.into_iter().rfold(None, |parent, range| {
            Some(SelectionRange { range: view.range(range), parent: parent.map(Box::new) })
        })
    };
    positions.iter().map(selection).collect()
}
