//! The standard messages, each handed to its feature.

use super::abilities::Abilities;
use super::commands;
use super::documents::path_of;
use super::features::{
    actions, assist, diagnostics, hints, hover, navigation, semantic_tokens, symbols,
};
use super::session::{Session, on_worker};
use super::settings::Settings;
use super::sync::{StopOnDrop, lock};
use super::view::View;
use super::{offer, workspace};
use serde_json::{Value, json};
use std::sync::Arc;
use tfae_analysis::TextSize;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::request::{
    GotoTypeDefinitionParams, GotoTypeDefinitionResponse, RegisterCapability,
};
use tower_lsp::lsp_types::{
    CallHierarchyIncomingCall, CallHierarchyIncomingCallsParams, CallHierarchyItem,
    CallHierarchyOutgoingCall, CallHierarchyOutgoingCallsParams, CallHierarchyPrepareParams,
    CodeActionParams, CodeActionResponse, CodeLens, CodeLensParams, CompletionParams,
    CompletionResponse, DidChangeConfigurationParams, DidChangeTextDocumentParams,
    DidChangeWatchedFilesParams, DidChangeWorkspaceFoldersParams, DidCloseTextDocumentParams,
    DidOpenTextDocumentParams, DidSaveTextDocumentParams, DocumentDiagnosticParams,
    DocumentDiagnosticReport, DocumentDiagnosticReportResult, DocumentFormattingParams,
    DocumentHighlight, DocumentHighlightParams, DocumentSymbolParams, DocumentSymbolResponse,
    ExecuteCommandParams, FoldingRange, FoldingRangeParams, FullDocumentDiagnosticReport,
    GotoDefinitionParams, GotoDefinitionResponse, Hover, HoverParams, InitializeParams,
    InitializeResult, InitializedParams, InlayHint, InlayHintParams, Location,
    PrepareRenameResponse, ReferenceParams, Registration, RegistrationParams,
    RelatedFullDocumentDiagnosticReport, RenameParams, SelectionRange, SelectionRangeParams,
    SemanticTokensDeltaParams, SemanticTokensFullDeltaResult, SemanticTokensParams,
    SemanticTokensRangeParams, SemanticTokensRangeResult, SemanticTokensResult, ServerInfo,
    SignatureHelp, SignatureHelpParams, SymbolInformation, TextDocumentPositionParams, TextEdit,
    Url, WorkspaceEdit, WorkspaceFolder, WorkspaceSymbolParams,
};
use tower_lsp::{ClientSocket, LanguageServer, LspService};

/// So many lines of hints take less time than waking a worker.
const SCREEN: u32 = 200;

pub(super) struct Backend {
    pub(super) session: Arc<Session>,
}

/// Hands each request beyond standard LSP to the session's method of that name.
macro_rules! extensions {
    ($builder:expr, $($name:literal => $method:ident),*) => {
        $builder$(.custom_method($name, |backend: &Backend, params| {
            let session = backend.session.clone();
            async move { session.$method(params).await }
        }))*
    };
}

impl Backend {
    pub(super) fn service() -> (LspService<Backend>, ClientSocket) {
        let mut builder = extensions!(
            LspService::build(|client| Backend { session: Session::start(client) }),
            "tfae/typeOfSelection" => type_of_selection,
            "tfae/derivation" => derivation,
            "tfae/excerpt" => excerpt,
            "tfae/run" => run,
            "tfae/explain" => explain
        );
        builder =
            builder.custom_method("window/workDoneProgress/cancel", |backend: &Backend, params| {
                backend.session.searches.cancel(params);
                std::future::ready(())
            });
        // Tests have no other way to see what a panic does.
        if cfg!(debug_assertions) {
            builder = extensions!(builder, "tfae/debug/panic" => panic);
        }
        builder.finish()
    }

    async fn on<T: Send + 'static>(
        &self,
        uri: &Url,
        answer: impl FnOnce(&View) -> T + Send + 'static,
    ) -> Result<Option<T>> {
        self.session.query(uri, |view| Ok(Some(answer(view)))).await
    }

    /// Like `on`, where there may be no answer.
    async fn maybe_on<T: Send + 'static>(
        &self,
        uri: &Url,
        answer: impl FnOnce(&View) -> Option<T> + Send + 'static,
    ) -> Result<Option<T>> {
        self.session.query(uri, |view| Ok(answer(view))).await
    }

    async fn at<T: Send + 'static>(
        &self,
        place: TextDocumentPositionParams,
        answer: impl FnOnce(&View, TextSize) -> Option<T> + Send + 'static,
    ) -> Result<Option<T>> {
        self.session
            .query(&place.text_document.uri, move |view| {
                Ok(answer(view, view.offset(place.position)))
            })
            .await
    }

    /// Like `at`, for an answer that reads one definition: that takes less time than waking a
    /// worker, so once the text is analysed it is given on the spot.
    async fn on_the_spot_at<T: Send + 'static>(
        &self,
        place: TextDocumentPositionParams,
        answer: fn(&View, TextSize) -> Option<T>,
    ) -> Result<Option<T>> {
        let at_once = |view: &View| answer(view, view.offset(place.position));
        match self.session.if_analysed(&place.text_document.uri, at_once) {
            Some(answered) => Ok(answered),
            None => self.at(place, answer).await,
        }
    }
}

#[tower_lsp::async_trait]
impl LanguageServer for Backend {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        let options = params.initialization_options.unwrap_or_default();
        let client = params.client_info.map(|it| it.name).unwrap_or_default();
        let abilities = *self
            .session
            .abilities
            .get_or_init(|| Abilities::of(&params.capabilities, &client, &options));
        self.session.set_first_settings(&options);
        params.process_id.into_iter().for_each(|editor| self.session.exit_with_editor(editor));
        let folders: Vec<Url> =
            params.workspace_folders.into_iter().flatten().map(|folder| folder.uri).collect();
        let folders = if folders.is_empty() { Vec::from_iter(params.root_uri) } else { folders };
        *lock(&self.session.folders) = folders.iter().filter_map(path_of).collect();
        let server_info =
            ServerInfo { name: "tfae".into(), version: Some(env!("CARGO_PKG_VERSION").into()) };
        Ok(InitializeResult {
            capabilities: offer::capabilities(abilities),
            server_info: Some(server_info),
        })
    }

    async fn initialized(&self, _: InitializedParams) {
        let registration = Registration {
            id: "settings".into(),
            method: "workspace/didChangeConfiguration".into(),
            register_options: None,
        };
        let is_able = self.session.abilities().registers_configuration;
        self.session.ask_if::<RegisterCapability>(
            is_able,
            RegistrationParams { registrations: vec![registration] },
        );
        // 5 stands for a file that is created, or deleted.
        let watcher = json!({ "globPattern": "**/src/main/scala/kuplrg/*.scala", "kind": 5 });
        let registration = Registration {
            id: "homework".into(),
            method: "workspace/didChangeWatchedFiles".into(),
            register_options: Some(json!({ "watchers": [watcher] })),
        };
        self.session.ask_if::<RegisterCapability>(
            self.session.abilities().watches_files,
            RegistrationParams { registrations: vec![registration] },
        );
        self.session.fetch_settings();
    }

    async fn shutdown(&self) -> Result<()> {
        self.session.scratch.remove();
        Ok(())
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        self.session.note_change(params.text_document.uri.clone());
        self.session.documents.open(params.text_document);
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        if self.session.documents.get(&params.text_document.uri).is_some() {
            self.session.note_change(params.text_document.uri.clone());
            self.session.documents.change(params, self.session.abilities().unit);
        }
    }

    async fn did_save(&self, params: DidSaveTextDocumentParams) {
        self.session
            .documents
            .get(&params.text_document.uri)
            .inspect(|it| self.session.note_pause(it));
        // Not every editor can watch files.
        if params.text_document.uri.as_str().ends_with(".scala") {
            self.session.note_change_of_projects();
        }
    }

    async fn did_change_watched_files(&self, _: DidChangeWatchedFilesParams) {
        self.session.note_change_of_projects();
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        self.session.documents.close(&params.text_document.uri);
        self.session.note_change(params.text_document.uri);
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        match Settings::read(&params.settings) {
            Some(_) => self.session.change_settings(&params.settings),
            None => self.session.fetch_settings(),
        }
    }

    async fn did_change_workspace_folders(&self, params: DidChangeWorkspaceFoldersParams) {
        let paths = |folders: &[WorkspaceFolder]| {
            folders.iter().filter_map(|it| path_of(&it.uri)).collect::<Vec<_>>()
        };
        let mut folders = lock(&self.session.folders);
        folders.retain(|folder| !paths(&params.event.removed).contains(folder));
        folders.extend(paths(&params.event.added));
    }

    async fn diagnostic(
        &self,
        params: DocumentDiagnosticParams,
    ) -> Result<DocumentDiagnosticReportResult> {
        let session = self.session.clone();
        let pull = move |view: &View| {
            session.start_tests(view.snapshot);
            let pulled = diagnostics::pulled(view);
            session.wait_for_pause(view.snapshot);
            pulled
        };
        let items = self
            .on(&params.text_document.uri, pull)
            .await
            .map_err(diagnostics::ask_again)?
            .unwrap_or_default();
        let full_document_diagnostic_report =
            FullDocumentDiagnosticReport { result_id: None, items };
        let report = RelatedFullDocumentDiagnosticReport {
            related_documents: None,
            full_document_diagnostic_report,
        };
        Ok(DocumentDiagnosticReport::Full(report).into())
    }

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        self.on_the_spot_at(params.text_document_position_params, hover::hover).await
    }

    async fn goto_definition(
        &self,
        params: GotoDefinitionParams,
    ) -> Result<Option<GotoDefinitionResponse>> {
        self.on_the_spot_at(params.text_document_position_params, navigation::definition).await
    }

    async fn goto_type_definition(
        &self,
        params: GotoTypeDefinitionParams,
    ) -> Result<Option<GotoTypeDefinitionResponse>> {
        self.at(params.text_document_position_params, navigation::type_definition).await
    }

    async fn references(&self, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
        let with_definition = params.context.include_declaration;
        self.at(params.text_document_position, move |view, offset| {
            navigation::references(view, offset, with_definition)
        })
        .await
    }

    async fn document_highlight(
        &self,
        params: DocumentHighlightParams,
    ) -> Result<Option<Vec<DocumentHighlight>>> {
        self.at(params.text_document_position_params, navigation::highlights).await
    }

    async fn folding_range(&self, params: FoldingRangeParams) -> Result<Option<Vec<FoldingRange>>> {
        self.maybe_on(&params.text_document.uri, navigation::folds).await
    }

    async fn selection_range(
        &self,
        params: SelectionRangeParams,
    ) -> Result<Option<Vec<SelectionRange>>> {
        self.maybe_on(&params.text_document.uri, move |view| {
            navigation::selections(view, &params.positions)
        })
        .await
    }

    async fn document_symbol(
        &self,
        params: DocumentSymbolParams,
    ) -> Result<Option<DocumentSymbolResponse>> {
        self.maybe_on(&params.text_document.uri, symbols::of_document).await
    }

    async fn symbol(
        &self,
        params: WorkspaceSymbolParams,
    ) -> Result<Option<Vec<SymbolInformation>>> {
        let open = self.session.documents.all();
        let folders = lock(&self.session.folders).clone();
        let unit = self.session.abilities().unit;
        let request = StopOnDrop::default();
        let stop = request.0.clone();
        on_worker(move || Ok(Some(workspace::symbols(&params.query, &open, &folders, unit, &stop))))
            .await
    }

    async fn prepare_call_hierarchy(
        &self,
        params: CallHierarchyPrepareParams,
    ) -> Result<Option<Vec<CallHierarchyItem>>> {
        self.at(params.text_document_position_params, symbols::callable).await
    }

    async fn incoming_calls(
        &self,
        params: CallHierarchyIncomingCallsParams,
    ) -> Result<Option<Vec<CallHierarchyIncomingCall>>> {
        self.on(&params.item.uri, move |view| {
            symbols::incoming_calls(view, params.item.selection_range)
        })
        .await
    }

    async fn outgoing_calls(
        &self,
        params: CallHierarchyOutgoingCallsParams,
    ) -> Result<Option<Vec<CallHierarchyOutgoingCall>>> {
        self.on(&params.item.uri, move |view| {
            symbols::outgoing_calls(view, params.item.selection_range)
        })
        .await
    }

    async fn prepare_rename(
        &self,
        params: TextDocumentPositionParams,
    ) -> Result<Option<PrepareRenameResponse>> {
        self.session
            .query(&params.text_document.uri, move |view| {
                actions::prepare_rename(view, params.position).transpose()
            })
            .await
    }

    async fn rename(&self, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
        let TextDocumentPositionParams { text_document, position } = params.text_document_position;
        self.session
            .query(&text_document.uri, move |view| {
                actions::rename(view, position, &params.new_name).transpose()
            })
            .await
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        self.maybe_on(&params.text_document.uri, move |view| {
            actions::code_actions(view, params.range, params.context.only)
        })
        .await
    }

    async fn formatting(&self, params: DocumentFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        self.maybe_on(&params.text_document.uri, actions::formatting).await
    }

    async fn completion(&self, params: CompletionParams) -> Result<Option<CompletionResponse>> {
        let place = params.text_document_position;
        self.session.documents.keep_for_completion(&place.text_document.uri);
        self.at(place, assist::completion).await
    }

    async fn signature_help(&self, params: SignatureHelpParams) -> Result<Option<SignatureHelp>> {
        self.at(params.text_document_position_params, assist::signature_help).await
    }

    async fn inlay_hint(&self, params: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
        let session = self.session.clone();
        let uri = &params.text_document.uri;
        // A client that can be told to ask again never waits for a run.
        let answer = move |view: &View| {
            match (view.settings.value_hints, view.abilities.redraws_hints) {
                (true, true) => session.start_live_run(view.snapshot),
                (true, false) => {
                    view.document.run_live(view.stop).ok_or(Error::content_modified())?
                }
                (false, _) => {}
            }
            Ok(Some(hints::inlay_hints(view, params.range)))
        };
        let is_quick = self.session.abilities().redraws_hints
            && params.range.end.line.saturating_sub(params.range.start.line) < SCREEN;
        match is_quick.then(|| self.session.if_analysed(uri, &answer)).flatten() {
            Some(answered) => answered,
            None => self.session.query(uri, answer).await,
        }
    }

    async fn code_lens(&self, params: CodeLensParams) -> Result<Option<Vec<CodeLens>>> {
        self.on(&params.text_document.uri, hints::lenses).await
    }

    async fn semantic_tokens_full(
        &self,
        params: SemanticTokensParams,
    ) -> Result<Option<SemanticTokensResult>> {
        self.on(&params.text_document.uri, |view| semantic_tokens::full(view).into()).await
    }

    async fn semantic_tokens_full_delta(
        &self,
        params: SemanticTokensDeltaParams,
    ) -> Result<Option<SemanticTokensFullDeltaResult>> {
        self.on(&params.text_document.uri, move |view| {
            semantic_tokens::delta(view, &params.previous_result_id)
        })
        .await
    }

    async fn semantic_tokens_range(
        &self,
        params: SemanticTokensRangeParams,
    ) -> Result<Option<SemanticTokensRangeResult>> {
        self.on(&params.text_document.uri, move |view| {
            semantic_tokens::in_range(view, params.range).into()
        })
        .await
    }

    async fn execute_command(&self, params: ExecuteCommandParams) -> Result<Option<Value>> {
        commands::execute(&self.session, params).await
    }
}
