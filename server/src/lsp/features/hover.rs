//! Hover, in Markdown or plain text.

use crate::lsp::view::View;
use tfae_analysis::{HoverPart, TextSize};
use tower_lsp::lsp_types::*;

pub(in crate::lsp) fn hover(view: &View, offset: TextSize) -> Option<Hover> {
    let hover = view.analysis.hover(offset)?;
    let is_markdown = view.abilities.markdown_hover;
    let part = |part| match part {
        HoverPart::Code(text) if is_markdown => fenced(view.analysis.language().name(), &text),
        HoverPart::Diagram(text) if is_markdown => format!("---\n{}", fenced("text", &text)),
        HoverPart::Prose(text) if is_markdown => escaped(&text),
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

/// Escapes only what could be markup where it stands, since Neovim shows the backslashes.
fn escaped(prose: &str) -> String {
    let mut out = String::new();
    let mut only_digits_so_far = true;
    for character in prose.chars() {
        let starts_block = only_digits_so_far && "#+-=.)".contains(character);
        if starts_block || "\\`*_[]<>&~|$".contains(character) {
            out.push('\\');
        }
        out.push(character);
        only_digits_so_far = matches!(character, '\n' | '\r')
            || only_digits_so_far && matches!(character, '0'..='9' | ' ');
    }
    out
}
