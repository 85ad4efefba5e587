//! Hover, in Markdown or plain text.

use crate::lsp::view::View;
use tfae_analysis::{HoverPart, TextSize};
use tower_lsp::lsp_types::{Hover, HoverContents, MarkupContent, MarkupKind};

pub(in crate::lsp) fn hover(view: &View, offset: TextSize) -> Option<Hover> {
    let hover = view.document.hover(offset)?;
    let is_markdown = view.abilities.markdown_hover;
    let part = |part| match part {
        HoverPart::Code(text) if is_markdown => fenced(
            view.document.dialect_at(offset).map_or("text", |it| it.language().name()),
            &text,
        ),
        HoverPart::Diagram(text) if is_markdown => format!("---\n{}", fenced("text", &text)),
        HoverPart::Prose(text) if is_markdown && !is_plain(&text) => fenced("text", &text),
        HoverPart::Code(text) | HoverPart::Diagram(text) | HoverPart::Prose(text) => text,
    };
    let value = hover.parts.into_iter().map(part).collect::<Vec<_>>().join("\n\n");
    let kind = if is_markdown { MarkupKind::Markdown } else { MarkupKind::PlainText };
    Some(Hover {
        contents: HoverContents::Markup(MarkupContent { kind, value }),
        range: Some(view.range(hover.range)),
    })
}

/// The fence is longer than any run of backticks inside.
fn fenced(language: &str, code: &str) -> String {
    let longest = code.split(|it| it != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest.max(2) + 1);
    format!("{fence}{language}\n{code}\n{fence}")
}

/// Whether Markdown shows it as it is. Escapes will not do for the rest, as Neovim shows them.
fn is_plain(prose: &str) -> bool {
    prose.starts_with(char::is_alphabetic)
        && !prose.contains("://")
        && prose.chars().all(|it| it.is_alphanumeric() || " .,;:'\"?!()-−^/".contains(it))
}
