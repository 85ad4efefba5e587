//! What the client declared that it can do, and what the server offers it in return.

use super::commands;
use super::features::semantic_tokens;
use serde_json::Value;
use tfae_analysis::ColumnUnit;
use tower_lsp::lsp_types::*;

#[derive(Clone, Copy)]
pub(super) struct Abilities {
    pub(super) unit: ColumnUnit,
    pub(super) markdown_hover: bool,
    pub(super) nested_symbols: bool,
    pub(super) snippets: bool,
    pub(super) label_offsets: bool,
    pub(super) action_literals: bool,
    pub(super) prepares_rename: bool,
    pub(super) fold_limit: usize,
    pub(super) related_information: bool,
    pub(super) diagnostic_tags: bool,
    pub(super) pulls_diagnostics: bool,
    pub(super) answers_configuration: bool,
    pub(super) registers_configuration: bool,
    pub(super) applies_edits: bool,
    pub(super) shows_documents: bool,
    pub(super) refreshes_diagnostics: bool,
    pub(super) refreshes_hints: bool,
    pub(super) refreshes_lenses: bool,
}

impl Abilities {
    pub(super) fn of(capabilities: &ClientCapabilities) -> Abilities {
        let declared = serde_json::to_value(capabilities).unwrap_or_default();
        let at = |path: &str| declared.pointer(path).unwrap_or(&Value::Null);
        let has = |path: &str| !matches!(at(path), Value::Null | Value::Bool(false));
        let listed =
            |path: &str| at(path).as_array().into_iter().flatten().filter_map(Value::as_str);
        let unit = |name| match name {
            "utf-8" => Some(ColumnUnit::Utf8),
            "utf-16" => Some(ColumnUnit::Utf16),
            "utf-32" => Some(ColumnUnit::Utf32),
            _ => None,
        };
        Abilities {
            unit: listed("/general/positionEncodings").find_map(unit).unwrap_or(ColumnUnit::Utf16),
            markdown_hover: listed("/textDocument/hover/contentFormat").next() == Some("markdown"),
            nested_symbols: has("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport"),
            snippets: has("/textDocument/completion/completionItem/snippetSupport"),
            label_offsets: has(
                "/textDocument/signatureHelp/signatureInformation/parameterInformation/labelOffsetSupport",
            ),
            action_literals: has("/textDocument/codeAction/codeActionLiteralSupport"),
            prepares_rename: has("/textDocument/rename/prepareSupport"),
            fold_limit: at("/textDocument/foldingRange/rangeLimit")
                .as_u64()
                .map_or(usize::MAX, |it| it as usize),
            related_information: has("/textDocument/publishDiagnostics/relatedInformation"),
            diagnostic_tags: has("/textDocument/publishDiagnostics/tagSupport"),
            pulls_diagnostics: has("/textDocument/diagnostic"),
            answers_configuration: has("/workspace/configuration"),
            registers_configuration: has("/workspace/didChangeConfiguration/dynamicRegistration"),
            applies_edits: has("/workspace/applyEdit"),
            shows_documents: has("/window/showDocument/support"),
            refreshes_diagnostics: has("/workspace/diagnostic/refreshSupport"),
            refreshes_hints: has("/workspace/inlayHint/refreshSupport"),
            refreshes_lenses: has("/workspace/codeLens/refreshSupport"),
        }
    }

    pub(super) fn offer(self) -> ServerCapabilities {
        let strings = |all: &[&str]| all.iter().map(|&it| it.to_owned()).collect::<Vec<_>>();
        let action_kinds = [
            CodeActionKind::QUICKFIX,
            CodeActionKind::REFACTOR_EXTRACT,
            CodeActionKind::REFACTOR_INLINE,
            CodeActionKind::REFACTOR_REWRITE,
        ];
        ServerCapabilities {
            position_encoding: Some(match self.unit {
                ColumnUnit::Utf8 => PositionEncodingKind::UTF8,
                ColumnUnit::Utf16 => PositionEncodingKind::UTF16,
                ColumnUnit::Utf32 => PositionEncodingKind::UTF32,
            }),
            text_document_sync: Some(
                TextDocumentSyncOptions {
                    open_close: Some(true),
                    change: Some(TextDocumentSyncKind::INCREMENTAL),
                    ..Default::default()
                }
                .into(),
            ),
            diagnostic_provider: self.pulls_diagnostics.then(|| {
                DiagnosticServerCapabilities::Options(DiagnosticOptions {
                    identifier: Some("tfae".into()),
                    ..Default::default()
                })
            }),
            hover_provider: Some(true.into()),
            definition_provider: Some(OneOf::Left(true)),
            type_definition_provider: Some(true.into()),
            references_provider: Some(OneOf::Left(true)),
            document_highlight_provider: Some(OneOf::Left(true)),
            document_symbol_provider: Some(OneOf::Left(true)),
            workspace_symbol_provider: Some(OneOf::Left(true)),
            call_hierarchy_provider: Some(true.into()),
            folding_range_provider: Some(true.into()),
            selection_range_provider: Some(true.into()),
            rename_provider: Some(match self.prepares_rename {
                true => OneOf::Right(RenameOptions {
                    prepare_provider: Some(true),
                    work_done_progress_options: Default::default(),
                }),
                false => OneOf::Left(true),
            }),
            completion_provider: Some(CompletionOptions {
                trigger_characters: Some(strings(&["."])),
                ..Default::default()
            }),
            signature_help_provider: Some(SignatureHelpOptions {
                trigger_characters: Some(strings(&["(", ","])),
                retrigger_characters: Some(strings(&[" ", ")"])),
                ..Default::default()
            }),
            inlay_hint_provider: Some(OneOf::Left(true)),
            semantic_tokens_provider: Some(semantic_tokens::options().into()),
            code_action_provider: Some(match self.action_literals {
                true => CodeActionOptions {
                    code_action_kinds: Some(action_kinds.into()),
                    ..Default::default()
                }
                .into(),
                false => true.into(),
            }),
            code_lens_provider: Some(CodeLensOptions { resolve_provider: Some(false) }),
            execute_command_provider: Some(ExecuteCommandOptions {
                commands: strings(&commands::ALL),
                ..Default::default()
            }),
            document_formatting_provider: Some(OneOf::Left(true)),
            workspace: Some(WorkspaceServerCapabilities {
                workspace_folders: Some(WorkspaceFoldersServerCapabilities {
                    supported: Some(true),
                    change_notifications: Some(OneOf::Left(true)),
                }),
                file_operations: None,
            }),
            ..Default::default()
        }
    }
}
