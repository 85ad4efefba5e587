//! Document symbols and the call hierarchy.

use crate::lsp::positions::lsp_range;
use crate::lsp::view::View;
use tfae_analysis::{Call, Category, ColumnUnit, Document, Symbol, TextSize};
use tower_lsp::lsp_types::{
    CallHierarchyIncomingCall, CallHierarchyItem, CallHierarchyOutgoingCall, DocumentSymbol,
    DocumentSymbolResponse, Location, Range, SymbolInformation, SymbolKind, Url,
};

/// Only kinds that every client knows.
fn kind(category: Category) -> SymbolKind {
    match category {
        Category::Function => SymbolKind::FUNCTION,
        Category::Constructor => SymbolKind::CONSTRUCTOR,
        Category::Enum => SymbolKind::ENUM,
        Category::Type => SymbolKind::CLASS,
        _ => SymbolKind::VARIABLE,
    }
}

pub(in crate::lsp) fn of_document(view: &View) -> Option<DocumentSymbolResponse> {
    Some(if view.abilities.nested_symbols {
        Vec::from_iter(view.document.symbols()?.into_iter().map(|symbol| nested(view, symbol)))
            .into()
    } else {
        flat(view.document, view.snapshot.uri(), view.abilities.unit, "")?.into()
    })
}

#[expect(deprecated, reason = "the struct has no constructor without the deprecated field")]
fn nested(view: &View, symbol: Symbol) -> DocumentSymbol {
    DocumentSymbol {
        name: symbol.name,
        detail: symbol.detail,
        kind: kind(symbol.category),
        tags: None,
        deprecated: None,
        range: view.range(symbol.range),
        selection_range: view.range(symbol.name_range),
        children: Some(symbol.children.into_iter().map(|child| nested(view, child)).collect()),
    }
}

/// The symbols whose names have the letters of `query` in order, in any case.
#[expect(deprecated, reason = "the struct has no constructor without the deprecated field")]
pub(in crate::lsp) fn flat(
    document: &Document,
    uri: &Url,
    unit: ColumnUnit,
    query: &str,
) -> Option<Vec<SymbolInformation>> {
    let symbols = document.symbols()?;
    let mut pending: Vec<(&Symbol, Option<&Symbol>)> =
        symbols.iter().rev().map(|symbol| (symbol, None)).collect();
    let mut found = Vec::new();
    while let Some((symbol, container)) = pending.pop() {
        pending.extend(symbol.children.iter().rev().map(|child| (child, Some(symbol))));
        let mut letters = symbol.name.chars();
        if query.chars().all(|wanted| letters.any(|letter| letter.eq_ignore_ascii_case(&wanted))) {
            found.push(SymbolInformation {
                name: symbol.name.clone(),
                kind: kind(symbol.category),
                tags: None,
                deprecated: None,
                location: Location::new(
                    uri.clone(),
                    lsp_range(document.lines(), symbol.name_range, unit),
                ),
                container_name: container.map(|container| container.name.clone()),
            });
        }
    }
    Some(found)
}

fn hierarchy_item(view: &View, symbol: Symbol) -> CallHierarchyItem {
    CallHierarchyItem {
        name: symbol.name,
        kind: kind(symbol.category),
        tags: None,
        detail: symbol.detail,
        uri: view.snapshot.uri().clone(),
        range: view.range(symbol.range),
        selection_range: view.range(symbol.name_range),
        data: None,
    }
}

pub(in crate::lsp) fn callable(view: &View, offset: TextSize) -> Option<Vec<CallHierarchyItem>> {
    Some(vec![hierarchy_item(view, view.document.callable(offset)?)])
}

fn converted(
    view: &View,
    calls: Vec<Call>,
) -> impl Iterator<Item = (CallHierarchyItem, Vec<Range>)> {
    calls.into_iter().map(|call| {
        (
            hierarchy_item(view, call.other),
            call.ranges.into_iter().map(|it| view.range(it)).collect(),
        )
    })
}

pub(in crate::lsp) fn incoming_calls(view: &View, name: Range) -> Vec<CallHierarchyIncomingCall> {
    let calls = converted(view, view.document.incoming_calls(view.text_range(name)));
    calls.map(|(from, from_ranges)| CallHierarchyIncomingCall { from, from_ranges }).collect()
}

pub(in crate::lsp) fn outgoing_calls(view: &View, name: Range) -> Vec<CallHierarchyOutgoingCall> {
    let calls = converted(view, view.document.outgoing_calls(view.text_range(name)));
    calls.map(|(to, from_ranges)| CallHierarchyOutgoingCall { to, from_ranges }).collect()
}
