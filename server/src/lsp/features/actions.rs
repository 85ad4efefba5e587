//! What edits the text: rename, code actions and formatting.

use super::commands;
use super::diagnostics;
use crate::lsp::view::View;
use crate::lsp::view::refusal;
use tfae_analysis::{Action, ActionKind, TextRange};
use tfae_syntax::size;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;

pub(in crate::lsp) fn prepare_rename(
    view: &View,
    position: Position,
) -> Result<PrepareRenameResponse> {
    let range = view.analysis.prepare_rename(view.offset(position)).map_err(refusal)?;
    Ok(PrepareRenameResponse::Range(view.range(range)))
}

pub(in crate::lsp) fn rename(
    view: &View,
    position: Position,
    new_name: &str,
) -> Result<WorkspaceEdit> {
    Ok(view.workspace_edit(view.analysis.rename(view.offset(position), new_name).map_err(refusal)?))
}

fn kind(action: &Action) -> CodeActionKind {
    match action.kind {
        ActionKind::QuickFix => CodeActionKind::QUICKFIX,
        ActionKind::Extract => CodeActionKind::REFACTOR_EXTRACT,
        ActionKind::Inline => CodeActionKind::REFACTOR_INLINE,
        ActionKind::Rewrite => CodeActionKind::REFACTOR_REWRITE,
    }
}

pub(in crate::lsp) fn code_actions(
    view: &View,
    range: Range,
    only: Option<Vec<CodeActionKind>>,
) -> CodeActionResponse {
    let is_wanted = |action: &Action| {
        let includes = |wanted: &CodeActionKind| {
            format!("{}.", kind(action).as_str()).starts_with(&format!("{}.", wanted.as_str()))
        };
        only.as_ref().is_none_or(|only| only.iter().any(includes))
            && action.fixes.is_none_or(|it| view.settings.shows(it.code))
    };
    let convert = |action: Action| {
        if !view.abilities.action_literals {
            let command =
                || commands::apply(view, action.title, view.text_edits(action.edits)).into();
            return view.abilities.applies_edits.then(command);
        }
        Some(CodeActionOrCommand::CodeAction(CodeAction {
            kind: Some(kind(&action)),
            diagnostics: action
                .fixes
                .map(|diagnostic| vec![diagnostics::convert(view, diagnostic)]),
            edit: Some(view.workspace_edit(action.edits)),
            title: action.title,
            ..CodeAction::default()
        }))
    };
    let selection = view.text_range(range);
    let mut offered: Vec<_> = view
        .analysis
        .actions(selection)
        .into_iter()
        .filter(is_wanted)
        .filter_map(convert)
        .collect();
    // Only for a selection: at every cursor it would keep the light bulb on.
    if only.is_none()
        && !selection.is_empty()
        && view.analysis.type_of_selection(selection).is_some()
    {
        let command = commands::derive(view, "Show the typing derivation", "typing", Some(range));
        offered.push(match view.abilities.action_literals {
            true => CodeAction {
                title: command.title.clone(),
                command: Some(command),
                ..CodeAction::default()
            }
            .into(),
            false => command.into(),
        });
    }
    offered
}

pub(in crate::lsp) fn formatting(view: &View) -> Vec<TextEdit> {
    let text = view.analysis.text();
    let changed = view.analysis.format().filter(|formatted| formatted != text);
    changed
        .map(|formatted| TextEdit::new(view.range(TextRange::up_to(size(text.len()))), formatted))
        .into_iter()
        .collect()
}
