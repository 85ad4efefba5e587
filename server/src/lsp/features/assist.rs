//! Help while typing: completion and signatures.

use crate::lsp::view::View;
use tfae_analysis::{Category, Completion, Lines, TextSize};
use tfae_syntax::size;
use tower_lsp::lsp_types::*;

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
    let completions = view.analysis.completions(offset);
    let (range, takes_snippets) = (view.range(completions.range), view.abilities.snippets);
    let item = |(rank, item): (usize, Completion)| {
        let snippet = item.snippet.filter(|_| takes_snippets);
        CompletionItem {
            kind: Some(kind(item.category)),
            detail: item.detail,
            sort_text: Some(format!("{rank:04}")),
            insert_text_format: snippet.is_some().then_some(InsertTextFormat::SNIPPET),
            text_edit: Some(
                TextEdit::new(range, snippet.unwrap_or_else(|| item.label.clone())).into(),
            ),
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
    let signature = view.analysis.signature_help(offset)?;
    let label = Lines::new(signature.label.as_str());
    let parameter = |range: std::ops::Range<usize>| ParameterInformation {
        label: match view.abilities.label_offsets {
            true => ParameterLabel::LabelOffsets(
                [range.start, range.end]
                    .map(|at| label.position(size(at), view.abilities.unit).column),
            ),
            false => ParameterLabel::Simple(label.text()[range].into()),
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
