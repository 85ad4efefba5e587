//! What edits the text: rename, code actions and formatting.

use super::commands;
use super::diagnostics;
use crate::lsp::view::View;
use crate::lsp::view::refusal;
use tfae_analysis::{ActionKind, Budget, Offer};
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{
    CodeAction, CodeActionKind, CodeActionOrCommand, CodeActionResponse, Command, Position,
    PrepareRenameResponse, Range, TextEdit, WorkspaceEdit,
};

pub(in crate::lsp) fn prepare_rename(
    view: &View,
    position: Position,
) -> Option<Result<PrepareRenameResponse>> {
    let range = view.document.prepare_rename(view.offset(position))?;
    Some(range.map(|range| PrepareRenameResponse::Range(view.range(range))).map_err(refusal))
}

pub(in crate::lsp) fn rename(
    view: &View,
    position: Position,
    new_name: &str,
) -> Option<Result<WorkspaceEdit>> {
    Some(
        view.document
            .rename(view.offset(position), new_name)?
            .map(|edits| view.workspace_edit(edits))
            .map_err(refusal),
    )
}

fn kind(action: &Offer) -> CodeActionKind {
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
) -> Option<CodeActionResponse> {
    let is_wanted = |action: &Offer| {
        let includes = |wanted: &CodeActionKind| {
            format!("{}.", kind(action).as_str()).starts_with(&format!("{}.", wanted.as_str()))
        };
        only.as_ref().is_none_or(|only| only.iter().any(includes))
            && action.fixes.as_ref().is_none_or(|it| view.settings.shows(it.code))
    };
    let convert = |action: Offer| {
        if !view.abilities.action_literals {
            let command =
                || commands::apply(view, action.title, view.text_edits(action.edits)).into();
            return view.abilities.applies_edits.then(command);
        }
        Some(CodeActionOrCommand::CodeAction(CodeAction {
            kind: Some(kind(&action)),
            diagnostics: action
                .fixes
                .map(|diagnostic| vec![diagnostics::convert(view, &diagnostic)]),
            edit: Some(view.workspace_edit(action.edits)),
            title: action.title,
            is_preferred: action.is_preferred.then_some(true),
            ..CodeAction::default()
        }))
    };
    let selection = view.text_range(range);
    let mut offered: Vec<_> = view
        .document
        .offers(selection, Budget { cancelled: Some(view.stop), ..Budget::LIVE })
        .into_iter()
        .filter(is_wanted)
        .filter_map(convert)
        .collect();
    // At every cursor these keep the light bulb on, so they are only for where no lens offers them.
    let lens = view.document.lens_at(selection.start());
    let mut commands = lens
        .filter(|_| !view.abilities.has_lenses || view.document.is_host())
        .map_or(Vec::new(), |it| commands::at_lens(view, it));
    if !selection.is_empty() && view.document.type_of_selection(selection).is_some() {
        commands.insert(0, commands::derive_selection(view, range));
    }
    if view.document.can_search_at(selection.start()) {
        commands.insert(0, commands::search(view, range.start));
    }
    let as_action = |command: Command| {
        if view.abilities.action_literals {
            CodeAction {
                title: command.title.clone(),
                command: Some(command),
                ..CodeAction::default()
            }
            .into()
        } else {
            command.into()
        }
    };
    offered.extend(commands.into_iter().filter(|_| only.is_none()).map(as_action));
    Some(offered).filter(|it| !it.is_empty() || !view.document.is_host())
}

pub(in crate::lsp) fn formatting(view: &View) -> Option<Vec<TextEdit>> {
    Some(view.text_edits(view.document.formatting()?))
}
