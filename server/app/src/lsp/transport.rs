//! Feeds a tower-lsp service from a byte stream.
//!
//! tower-lsp's own transport ends at the first malformed message or panic, outlives `exit`,
//! buffers a message of any length, and stops reading while a few requests are slow.

use std::io::BufRead;
use std::panic::AssertUnwindSafe;
use std::sync::{Arc, mpsc};
use std::time::Duration;

use futures::future::{self, FutureExt};
use futures::{SinkExt, StreamExt};
use tower_lsp::jsonrpc::{Error, ErrorCode, Id, Request, Response};
use tower_lsp::lsp_types::{MessageType, ShowMessageParams};
use tower_lsp::{ClientSocket, LanguageServer, LspService};
use tower_service::Service;

use super::frame::{Frame, Frames};
use super::message::{self, Message};
use super::output::Output;
use super::protocol::{error, panicked};

/// Room for the largest file, with JSON's escapes.
const MAX_MESSAGE_BYTES: usize = 128 << 20;

/// How long unanswered requests may keep the server once its input has ended.
const LAST_ANSWERS: Duration = Duration::from_secs(1);

/// Serves until `exit` or the end of `input`, and says whether `shutdown` came first.
///
/// The calling thread must have entered a tokio runtime that runs on other threads.
pub fn run<S: LanguageServer>(
    mut service: LspService<S>,
    socket: ClientSocket,
    input: impl BufRead,
    output: &Arc<Output>,
) -> bool {
    let (to_client, mut from_client) = socket.split();
    let forward = output.clone();
    tokio::spawn(to_client.for_each(move |request| {
        forward.send(&request);
        future::ready(())
    }));

    let (unanswered, all_answered) = mpsc::channel();
    let replies = Replies { output: output.clone(), unanswered };
    let mut frames = Frames::new(input, MAX_MESSAGE_BYTES);
    let mut shut_down = false;
    while let Ok(frame) = frames.read() {
        match read(frame, output) {
            Message::Invalid(id, error) => replies.now(Some(Response::from_error(id, error))),
            Message::Response(response) => drop(from_client.send(response).now_or_never()),
            Message::Request(request) => {
                let (exit, shutdown) = (request.method() == "exit", request.method() == "shutdown");
                learn_spelling(&request, output);
                // The first poll happens here, so that handlers start in the client's order.
                let mut answer = call(&mut service, request).boxed();
                match (&mut answer).now_or_never() {
                    Some(response) => {
                        shut_down |= shutdown && response.as_ref().is_some_and(Response::is_ok);
                        replies.now(response);
                    }
                    None => replies.later(answer),
                }
                if exit {
                    break;
                }
            }
        }
    }
    drop(replies);
    // Nothing is ever sent: the wait ends when the last sender is dropped.
    let _ = all_answered.recv_timeout(LAST_ANSWERS);
    shut_down
}

fn read(frame: Frame, output: &Arc<Output>) -> Message {
    match frame {
        Frame::Body(body) => message::parse(&body),
        Frame::NoLength => {
            let cause = "the message has no valid Content-Length header";
            Message::Invalid(Id::Null, error(ErrorCode::ParseError, cause))
        }
        Frame::TooLong => {
            let limit = MAX_MESSAGE_BYTES >> 20;
            let cause = format!("the message is longer than the limit of {limit} MB");
            // It may have been an edit, and editors show no error that answers no request.
            let message = format!("cfl: {cause}. Close the file and open it again.");
            let (shown, output) =
                (ShowMessageParams { typ: MessageType::ERROR, message }, output.clone());
            tokio::spawn(async move { output.notify("window/showMessage", shown) });
            Message::Invalid(Id::Null, error(ErrorCode::InvalidRequest, cause))
        }
    }
}

fn learn_spelling(request: &Request, output: &Output) {
    if request.method() == "textDocument/didOpen"
        && let Some(uri) = request.params().and_then(|it| it["textDocument"]["uri"].as_str())
    {
        output.spellings.learn(uri);
    }
}

/// Calls the service so that every request gets one response, even if its handler panics.
fn call<S: LanguageServer>(
    service: &mut LspService<S>,
    request: Request,
) -> impl Future<Output = Option<Response>> + use<S> {
    let id = request.id().cloned();
    AssertUnwindSafe(service.call(request)).catch_unwind().map(|outcome| {
        let error = match outcome {
            Ok(Ok(Some(response))) => return Some(response),
            // tower-lsp leaves an unknown `$/` request unanswered.
            Ok(Ok(None)) => Error::method_not_found(),
            Ok(Err(_exited)) => Error::invalid_request(),
            Err(panic) => panicked(&*panic),
        };
        Some(Response::from_error(id?, error))
    })
}

/// Hands responses to the runtime, since the reading thread must not wait for the client.
struct Replies {
    output: Arc<Output>,
    unanswered: mpsc::Sender<()>,
}

impl Replies {
    fn now(&self, response: Option<Response>) {
        if response.is_some() {
            self.later(future::ready(response));
        }
    }

    fn later(&self, answer: impl Future<Output = Option<Response>> + Send + 'static) {
        let (output, unanswered) = (self.output.clone(), self.unanswered.clone());
        tokio::spawn(async move {
            if let Some(response) = answer.await {
                output.respond(response);
            }
            drop(unanswered);
        });
    }
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};
    use tower_lsp::jsonrpc::Result;
    use tower_lsp::lsp_types::*;

    use super::super::work;
    use super::*;

    /// Panics in each place where a handler can.
    struct Faulty;

    #[tower_lsp::async_trait]
    impl LanguageServer for Faulty {
        async fn initialize(&self, _: InitializeParams) -> Result<InitializeResult> {
            Ok(InitializeResult::default())
        }

        async fn initialized(&self, _: InitializedParams) {
            panic!("in a notification");
        }

        async fn execute_command(&self, params: ExecuteCommandParams) -> Result<Option<Value>> {
            match params.command.as_str() {
                "at once" => panic!("at once"),
                "in work" => {
                    let document = cfl_ide::Document::new("S -> a", None);
                    work::run(document.snapshot(), |_| panic!("in work")).await
                }
                place => {
                    tokio::time::sleep(Duration::from_millis(1)).await;
                    panic!("{place}");
                }
            }
        }

        async fn shutdown(&self) -> Result<()> {
            Ok(())
        }
    }

    #[test]
    fn a_panic_costs_only_its_request() {
        let places = ["at once", "in work", "after an await"];
        let mut messages = vec![
            json!({"id": 0, "method": "initialize", "params": {"capabilities": {}}}),
            json!({"method": "initialized", "params": {}}),
        ];
        messages.extend(places.map(|place| {
            json!({"id": place, "method": "workspace/executeCommand", "params": {"command": place}})
        }));
        messages.push(json!({"id": 1, "method": "shutdown"}));
        let mut input = String::new();
        for mut message in messages {
            message["jsonrpc"] = json!("2.0");
            input += &format!("Content-Length: {}\r\n\r\n{message}", message.to_string().len());
        }

        let runtime = tokio::runtime::Runtime::new().unwrap();
        let _inside = runtime.enter();
        let (written, writer) = std::io::pipe().unwrap();
        let (service, socket) = LspService::new(|_| Faulty);
        assert!(run(service, socket, input.as_bytes(), &Arc::new(Output::new(writer))));

        let mut frames = Frames::new(std::io::BufReader::new(written), MAX_MESSAGE_BYTES);
        let responses: Vec<Value> = (0..5)
            .map(|_| match frames.read().unwrap() {
                Frame::Body(body) => serde_json::from_slice(&body).unwrap(),
                other => panic!("{other:?}"),
            })
            .collect();
        for place in places {
            let error = &responses.iter().find(|it| it["id"] == place).unwrap()["error"];
            assert_eq!(error["code"], -32603);
            assert!(error["message"].as_str().unwrap().ends_with(place), "{error}");
        }
        assert!(responses.contains(&json!({"jsonrpc": "2.0", "id": 1, "result": null})));
    }
}
