//! Drives tower-lsp's service in place of its own transport, which outlives `exit`, gives the wrong
//! exit code, quits at a broken frame, has no size cap, and hangs after a panic.
//!
//! Each handler is polled once before the next message is read, so what a handler does before its
//! first `.await` happens in the order of the messages.

mod frames;
mod output;
mod repair;

pub(super) use repair::spelling;

use frames::Frame;
use futures::{FutureExt, SinkExt, StreamExt};
use output::Output;
use serde_json::{Value, json};
use std::panic::AssertUnwindSafe;
use std::process::ExitCode;
use std::time::Duration;
use tokio_util::task::TaskTracker;
use tower_lsp::jsonrpc::{Error, Id, Request, Response};
use tower_lsp::{ClientSocket, LanguageServer, Loopback, LspService};
use tower_service::Service;

/// How long answers in the making, and then unwritten ones, may delay the end.
const GRACE: Duration = Duration::from_millis(300);

pub(super) async fn serve(
    mut service: LspService<impl LanguageServer>,
    socket: ClientSocket,
) -> ExitCode {
    let mut frames = frames::read_stdin();
    let output = Output::default();
    let handlers = TaskTracker::new();
    let (to_client, mut from_client) = Loopback::split(socket);
    let forward = output.clone();
    tokio::spawn(to_client.for_each(move |request| {
        forward.send(&request);
        std::future::ready(())
    }));

    let mut is_shut_down = false;
    while let Some(frame) = frames.recv().await {
        let refuse = |id, error| output.send(&Response::from_error(id, error));
        let message = match frame {
            Frame::Message(message) => message,
            Frame::Broken => {
                refuse(Id::Null, Error::parse_error());
                continue;
            }
            Frame::TooLarge(length) => {
                let message = format!(
                    "tfae skipped a message of {length} bytes, which is over its size limit"
                );
                tracing::warn!("{message}");
                let params = json!({ "type": 1, "message": message });
                output.send(&Request::build("window/showMessage").params(params).finish());
                continue;
            }
        };
        if message.get("method").is_none()
            && (message.get("result").is_some() || message.get("error").is_some())
        {
            if let Ok(response) = serde_json::from_value(message) {
                _ = from_client.send(response).await;
            }
            continue;
        }
        let id = message.get("id").and_then(|id| serde_json::from_value(Value::clone(id)).ok());
        let Ok(request) = serde_json::from_value::<Request>(repair::incoming(message)) else {
            refuse(id.unwrap_or(Id::Null), Error::invalid_request());
            continue;
        };
        let method = request.method().to_owned();
        if method == "exit" {
            break;
        }
        _ = std::future::poll_fn(|context| service.poll_ready(context)).await;
        let mut handling = answer(service.call(request), id, output.clone()).boxed();
        match method.as_str() {
            // What follows depends on whether these succeed.
            "initialize" => _ = handling.await,
            "shutdown" => is_shut_down |= handling.await,
            _ if futures::poll!(&mut handling).is_pending() => _ = handlers.spawn(handling),
            _ => {}
        }
        // Let answers and diagnostics out even while messages keep coming.
        tokio::task::yield_now().await;
    }
    handlers.close();
    _ = tokio::time::timeout(GRACE, handlers.wait()).await;
    output.drain(GRACE);
    ExitCode::from(u8::from(!is_shut_down))
}

/// Gives every request exactly one reply. Returns whether it was a success.
async fn answer<E>(
    handler: impl Future<Output = Result<Option<Response>, E>>,
    id: Option<Id>,
    output: Output,
) -> bool {
    let response = match AssertUnwindSafe(handler).catch_unwind().await {
        Ok(Ok(Some(response))) => Some(response),
        Ok(_) => id.map(|id| Response::from_error(id, Error::method_not_found())),
        Err(_) => {
            tracing::error!("a handler panicked; the server goes on");
            id.map(|id| Response::from_error(id, Error::internal_error()))
        }
    };
    response.inspect(|response| output.send(response)).is_some_and(|response| response.is_ok())
}
