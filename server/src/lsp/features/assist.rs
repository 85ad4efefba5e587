//! Help while typing: completion and signatures.

use crate::lsp::view::View;
use tfae_analysis::{Category, Completion, Lines, TextSize};
use tfae_syntax::size;
use tower_lsp::lsp_types::{
    CompletionItem, CompletionItemKind, CompletionList, CompletionResponse, Documentation,
    InsertReplaceEdit, InsertTextFormat, ParameterInformation, ParameterLabel, SignatureHelp,
    SignatureInformation, TextEdit,
};

/// Only kinds that every client knows.
fn kind(category: Category) -> CompletionItemKind {
    match category {
        Category::Function => CompletionItemKind::FUNCTION,
        Category::Constructor => CompletionItemKind::CONSTRUCTOR,
        Category::Field => CompletionItemKind::FIELD,
        Category::Enum => CompletionItemKind::ENUM,
        Category::Type | Category::TypeVariable => CompletionItemKind::CLASS,
        Category::Keyword => CompletionItemKind::KEYWORD,
        Category::Snippet => CompletionItemKind::SNIPPET,
        _ => CompletionItemKind::VARIABLE,
    }
}

pub(in crate::lsp) fn completion(view: &View, offset: TextSize) -> Option<CompletionResponse> {
    let completions = view.document.completions(offset)?;
    let replace = view.range(completions.range.cover_offset(view.document.end_of_word(offset)));
    let range = view.range(completions.range);
    let takes_snippets = view.abilities.snippets;
    let item = |(rank, item): (usize, Completion)| {
        // A symbol's snippet is plain text.
        let is_symbol = item.category == Category::Operator;
        let snippet = item.snippet.filter(|_| takes_snippets || is_symbol);
        let is_snippet = snippet.is_some() && !is_symbol;
        let new_text = snippet.unwrap_or_else(|| item.label.clone());
        CompletionItem {
            kind: Some(kind(item.category)),
            detail: item.detail,
            sort_text: Some(format!("{rank:04}")),
            insert_text_format: is_snippet.then_some(InsertTextFormat::SNIPPET),
            text_edit: Some(if view.abilities.replaces_words && replace != range {
                InsertReplaceEdit { new_text, insert: range, replace }.into()
            } else {
                TextEdit::new(range, new_text).into()
            }),
            label: item.label,
            ..CompletionItem::default()
        }
    };
    let usable = completions
        .items
        .into_iter()
        .filter(|item| takes_snippets || item.category != Category::Snippet);
    Some(
        CompletionList {
            is_incomplete: completions.is_incomplete,
            items: usable.enumerate().map(item).collect(),
        }
        .into(),
    )
}

pub(in crate::lsp) fn signature_help(view: &View, offset: TextSize) -> Option<SignatureHelp> {
    let signature = view.document.signature_help(offset)?;
    let label = Lines::new(signature.label.as_str());
    let parameter = |range: std::ops::Range<usize>| ParameterInformation {
        label: if view.abilities.label_offsets {
            ParameterLabel::LabelOffsets(
                [range.start, range.end]
                    .map(|at| label.position(size(at), view.abilities.unit).column),
            )
        } else {
            ParameterLabel::Simple(label.text()[range].into())
        },
        documentation: None,
    };
    let information = SignatureInformation {
        label: signature.label,
        documentation: signature.documentation.map(Documentation::String),
        parameters: Some(signature.parameters.into_iter().map(parameter).collect()),
        active_parameter: None,
    };
    Some(SignatureHelp {
        signatures: vec![information],
        active_signature: Some(0),
        active_parameter: Some(signature.active as u32),
    })
}
