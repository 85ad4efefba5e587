//! What lenses and actions do in an editor that has no plugin to do it better.

use super::features::commands::{ADD_TESTS, APPLY, DERIVE, RUN, SEARCH};
use super::session::Session;
use super::view::refusal;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp::lsp_types::request::{ApplyWorkspaceEdit, ShowDocument};
use tower_lsp::lsp_types::{
    ApplyWorkspaceEditParams, ExecuteCommandParams, MessageType, ShowDocumentParams, Url,
    VersionedTextDocumentIdentifier,
};

/// The most characters of a message that pops up.
const MESSAGE: usize = 4_000;

fn parsed<T: DeserializeOwned>(argument: &Value) -> Result<T> {
    T::deserialize(argument).map_err(|error| Error::invalid_params(error.to_string()))
}

pub(super) async fn execute(
    session: &Session,
    params: ExecuteCommandParams,
) -> Result<Option<Value>> {
    let argument = params.arguments.first().unwrap_or(&Value::Null);
    match params.command.as_str() {
        RUN => {
            let Some(ran) = unless_overtaken(session.run(parsed(argument)?).await)? else {
                return Ok(None);
            };
            let (level, outcome) = match &ran.error {
                Some(error) => (
                    MessageType::ERROR,
                    format!("line {}: {}", error.range.start.line + 1, error.message),
                ),
                None => (MessageType::INFO, ran.result.clone().unwrap_or_default()),
            };
            let message = format!("{}\n{}", brief(ran.output.trim_end()), brief(&outcome));
            session.client.show_message(level, message.trim_start()).await;
            Ok(Some(json!(ran)))
        }
        DERIVE => {
            let Some(derived) = unless_overtaken(session.derivation(parsed(argument)?).await)?
            else {
                return Ok(None);
            };
            if session.abilities().shows_documents {
                let path = session
                    .scratch
                    .save(&derived.content)
                    .map_err(|error| refusal(format!("cannot save the derivation: {error}")))?;
                let uri = Url::from_file_path(path)
                    .map_err(|()| refusal("the temporary folder has no absolute path"))?;
                session.ask_if::<ShowDocument>(
                    true,
                    ShowDocumentParams {
                        uri,
                        external: None,
                        take_focus: Some(true),
                        selection: None,
                    },
                );
            } else {
                session.client.show_message(MessageType::INFO, brief(&derived.content)).await;
            }
            Ok(Some(json!(derived)))
        }
        SEARCH => Ok(unless_overtaken(session.search(parsed(argument)?).await)?),
        ADD_TESTS => {
            let uri: Url = parsed(&argument["textDocument"]["uri"])?;
            let completion = session.query(&uri, |view| {
                Ok(view.document.completion_of_suite().map(|it| view.workspace_edit(vec![it.2])))
            });
            if let Some(edit) = unless_overtaken(completion.await)? {
                session.ask_if::<ApplyWorkspaceEdit>(
                    session.abilities().applies_edits,
                    ApplyWorkspaceEditParams { label: None, edit },
                );
            }
            Ok(None)
        }
        APPLY => {
            let document: VersionedTextDocumentIdentifier = parsed(&argument["textDocument"])?;
            if session.documents.get(&document.uri).is_none_or(|it| it.version != document.version)
            {
                let message = "the document has been edited since this was offered".into();
                return Err(Error { message, ..Error::content_modified() });
            }
            let edit = session.abilities().workspace_edit(
                document.uri,
                document.version,
                parsed(&argument["edits"])?,
            );
            session.ask_if::<ApplyWorkspaceEdit>(
                session.abilities().applies_edits,
                ApplyWorkspaceEditParams { label: None, edit },
            );
            Ok(None)
        }
        other => Err(Error::invalid_params(format!("there is no command {other}"))),
    }
}

/// Editors show a command's error to the user, who knows that they have typed.
fn unless_overtaken<T>(answer: Result<Option<T>>) -> Result<Option<T>> {
    answer.or_else(
        |error| if error.code == ErrorCode::ContentModified { Ok(None) } else { Err(error) },
    )
}

fn brief(text: &str) -> String {
    match text.char_indices().nth(MESSAGE) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.into(),
    }
}
