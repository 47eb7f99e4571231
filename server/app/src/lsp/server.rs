//! The server's state, its capabilities, and the feature that each method goes to.

use std::sync::{Arc, OnceLock};

use cfl_ide::Snapshot;
use serde_json::Value;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::*;
use tower_lsp::{Client, LanguageServer};

use super::diagnostics::Publisher;
use super::documents::{Documents, Stamp};
use super::output::Output;
use super::protocol::Protocol;
use super::settings::Settings;
use super::{
    client_process, code_action, commands, equals, features, semantic_tokens, settings, work,
};

pub struct Server {
    client: Client,
    protocol: OnceLock<Protocol>,
    pub documents: Arc<Documents>,
    pub output: Arc<Output>,
    settings: Arc<Settings>,
}

#[tower_lsp::async_trait]
impl LanguageServer for Server {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        let protocol = self.protocol.get_or_init(|| Protocol::new(&params.capabilities));
        if let Some(process_id) = params.process_id {
            client_process::watch(process_id);
        }
        if let Some(options) = &params.initialization_options {
            settings::apply(&self.publisher(), &self.client, options);
        }
        let sync = TextDocumentSyncOptions {
            open_close: Some(true),
            change: Some(TextDocumentSyncKind::INCREMENTAL),
            ..TextDocumentSyncOptions::default()
        };
        Ok(InitializeResult {
            capabilities: ServerCapabilities {
                position_encoding: Some(protocol.encoding()),
                text_document_sync: Some(sync.into()),
                code_action_provider: Some(code_action::capability()),
                execute_command_provider: Some(commands::capability()),
                semantic_tokens_provider: Some(semantic_tokens::capability()),
                ..features::capabilities()
            },
            server_info: Some(ServerInfo {
                name: "cfl".to_owned(),
                version: Some(env!("CARGO_PKG_VERSION").to_owned()),
            }),
        })
    }

    async fn initialized(&self, _: InitializedParams) {
        if self.protocol().has_configuration {
            settings::pull(self.publisher(), self.client.clone());
        }
        equals::watch_files(self.publisher(), self.client.clone());
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        // A client that answers requests for settings may send none here.
        if params.settings.get("cfl").is_some() || !self.protocol().has_configuration {
            settings::apply(&self.publisher(), &self.client, &params.settings);
        } else {
            settings::pull(self.publisher(), self.client.clone());
        }
    }

    async fn did_change_watched_files(&self, params: DidChangeWatchedFilesParams) {
        equals::files_changed(&self.publisher(), params.changes);
    }

    async fn shutdown(&self) -> Result<()> {
        Ok(())
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        self.publisher().push(self.documents.open(params.text_document));
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        match self.documents.change(params.text_document, &params.content_changes, self.protocol())
        {
            Ok(owed) => self.publisher().push(owed),
            Err(error) => self.warn(format!("an edit was ignored: {}", error.message)),
        }
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        self.publisher().push(self.documents.close(params.text_document.uri));
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        code_action::list(self, params).await.map(Some)
    }

    async fn code_action_resolve(&self, action: CodeAction) -> Result<CodeAction> {
        code_action::resolve(self, action).await
    }

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        features::hover(self, params).await
    }

    async fn completion(&self, params: CompletionParams) -> Result<Option<CompletionResponse>> {
        features::completion(self, params).await.map(Some)
    }

    async fn goto_definition(
        &self,
        params: GotoDefinitionParams,
    ) -> Result<Option<GotoDefinitionResponse>> {
        features::definition(self, params).await.map(|found| Some(found.into()))
    }

    async fn references(&self, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
        features::references(self, params).await.map(Some)
    }

    async fn document_highlight(
        &self,
        params: DocumentHighlightParams,
    ) -> Result<Option<Vec<DocumentHighlight>>> {
        features::highlights(self, params).await.map(Some)
    }

    async fn document_symbol(
        &self,
        params: DocumentSymbolParams,
    ) -> Result<Option<DocumentSymbolResponse>> {
        features::outline(self, params).await.map(Some)
    }

    async fn folding_range(&self, params: FoldingRangeParams) -> Result<Option<Vec<FoldingRange>>> {
        features::folds(self, params).await.map(Some)
    }

    async fn prepare_rename(
        &self,
        params: TextDocumentPositionParams,
    ) -> Result<Option<PrepareRenameResponse>> {
        features::prepare_rename(self, params).await
    }

    async fn rename(&self, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
        features::rename(self, params).await.map(Some)
    }

    async fn formatting(&self, params: DocumentFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        features::format(self, params).await.map(Some)
    }

    async fn inlay_hint(&self, params: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
        features::inlay_hints(self, params).await.map(Some)
    }

    async fn code_lens(&self, params: CodeLensParams) -> Result<Option<Vec<CodeLens>>> {
        features::code_lens(self, params).await.map(Some)
    }

    async fn semantic_tokens_full(
        &self,
        params: SemanticTokensParams,
    ) -> Result<Option<SemanticTokensResult>> {
        Ok(Some(semantic_tokens::tokens(self, &params.text_document.uri, None).await?.into()))
    }

    async fn semantic_tokens_range(
        &self,
        params: SemanticTokensRangeParams,
    ) -> Result<Option<SemanticTokensRangeResult>> {
        Ok(Some(
            semantic_tokens::tokens(self, &params.text_document.uri, Some(params.range))
                .await?
                .into(),
        ))
    }

    async fn execute_command(&self, params: ExecuteCommandParams) -> Result<Option<Value>> {
        commands::execute(self, params).await.map(Some)
    }
}

impl Server {
    pub fn new(client: Client, output: Arc<Output>) -> Server {
        Server {
            client,
            protocol: OnceLock::new(),
            documents: Arc::default(),
            output,
            settings: Arc::default(),
        }
    }

    pub fn protocol(&self) -> Protocol {
        self.protocol.get().copied().unwrap_or_default()
    }

    fn publisher(&self) -> Publisher {
        Publisher {
            documents: self.documents.clone(),
            output: self.output.clone(),
            settings: self.settings.clone(),
            protocol: self.protocol(),
        }
    }

    /// Answers a question about a document's text, or `ContentModified` once that text is old.
    ///
    /// It must be the handler's first `.await`, or the text may be newer than the request.
    pub async fn ask<T: Send + 'static>(
        &self,
        uri: &Url,
        question: impl FnOnce(&Snapshot, &Stamp, Protocol) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        let (snapshot, stamp) = self.documents.snapshot(uri)?;
        let (revision, protocol) = (stamp.revision, self.protocol());
        let answer = work::run(snapshot, move |it| question(it, &stamp, protocol)).await;
        if self.documents.is_current(uri, revision) {
            answer
        } else {
            Err(Error::content_modified())
        }
    }

    /// Shows a message, from a task of its own for the same reason as `warn`.
    pub fn show(&self, message: String) {
        let client = self.client.clone();
        tokio::spawn(async move { client.show_message(MessageType::INFO, message).await });
    }

    /// Logs from a task of its own: a handler that awaits the client can deadlock, or panic
    /// when it is cancelled.
    fn warn(&self, message: String) {
        let client = self.client.clone();
        tokio::spawn(async move { client.log_message(MessageType::WARNING, message).await });
    }
}
