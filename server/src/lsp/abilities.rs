//! What the client declared that it can do.

use serde_json::Value;
use tfae_analysis::ColumnUnit;
use tower_lsp::lsp_types::{
    ClientCapabilities, DocumentChanges, OneOf, OptionalVersionedTextDocumentIdentifier,
    TextDocumentEdit, TextEdit, Url, WorkspaceEdit,
};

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
    pub(super) watches_files: bool,
    pub(super) applies_edits: bool,
    pub(super) shows_documents: bool,
    pub(super) refreshes_diagnostics: bool,
    pub(super) refreshes_hints: bool,
    pub(super) refreshes_lenses: bool,
    pub(super) refreshes_colours: bool,
    /// Whether it draws the hints that it asks for again. Neovim keeps those that it has for a version.
    pub(super) redraws_hints: bool,
    takes_versioned_edits: bool,
    pub(super) shows_progress: bool,
    pub(super) has_lenses: bool,
    pub(super) replaces_words: bool,
    /// Whether it has started the server only for programs inside other languages' files.
    pub(super) is_for_hosts: bool,
}

/// How diagnostics reach the client.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Delivery {
    Pushed,
    Pulled,
    /// It pulls, but cannot be told to pull again. So what can change without an edit is pushed.
    Split,
}

impl Abilities {
    pub(super) fn delivery(self) -> Delivery {
        match (self.pulls_diagnostics, self.refreshes_diagnostics) {
            (false, _) => Delivery::Pushed,
            (true, true) => Delivery::Pulled,
            (true, false) => Delivery::Split,
        }
    }

    /// With the version, a client can refuse an edit that its user's typing has overtaken.
    pub(super) fn workspace_edit(
        self,
        uri: Url,
        version: i32,
        edits: Vec<TextEdit>,
    ) -> WorkspaceEdit {
        if !self.takes_versioned_edits {
            return WorkspaceEdit::new([(uri, edits)].into());
        }
        let text_document = OptionalVersionedTextDocumentIdentifier::new(uri, version);
        let edit =
            TextDocumentEdit { text_document, edits: edits.into_iter().map(OneOf::Left).collect() };
        WorkspaceEdit {
            document_changes: Some(DocumentChanges::Edits(vec![edit])),
            ..WorkspaceEdit::default()
        }
    }

    pub(super) fn of(
        capabilities: &ClientCapabilities,
        client: &str,
        options: &Value,
    ) -> Abilities {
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
            watches_files: has("/workspace/didChangeWatchedFiles/dynamicRegistration"),
            applies_edits: has("/workspace/applyEdit"),
            shows_documents: has("/window/showDocument/support"),
            refreshes_diagnostics: has("/workspace/diagnostic/refreshSupport"),
            refreshes_hints: has("/workspace/inlayHint/refreshSupport"),
            has_lenses: has("/textDocument/codeLens"),
            replaces_words: has("/textDocument/completion/completionItem/insertReplaceSupport"),
            is_for_hosts: options["hostsOnly"] == true,
            refreshes_lenses: has("/workspace/codeLens/refreshSupport"),
            refreshes_colours: has("/workspace/semanticTokens/refreshSupport"),
            redraws_hints: has("/workspace/inlayHint/refreshSupport") && client != "Neovim",
            shows_progress: has("/window/workDoneProgress"),
            takes_versioned_edits: has("/workspace/workspaceEdit/documentChanges"),
        }
    }
}
