//! What an editor's own views need: a file's tests and first words, and the code lens's message.

use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{ExecuteCommandParams, Url};

use super::argument;
use crate::lsp::protocol::failed;
use crate::lsp::server::Server;
use crate::lsp::work;

const TESTS: &str = "cfl.tests";
const ADD_TEST: &str = "cfl.addTest";
const WORDS: &str = "cfl.words";
pub const SHOW_SUMMARY: &str = "cfl.showSummary";

pub const NAMES: &[&str] = &[TESTS, ADD_TEST, WORDS, SHOW_SUMMARY];

pub async fn execute(server: &Server, params: ExecuteCommandParams) -> Result<Value> {
    match params.command.as_str() {
        TESTS => tests(server, argument(params, "{uri}")?).await,
        ADD_TEST => add_test(server, argument(params, "{uri, input, accepts}")?).await,
        WORDS => words(server, argument(params, "{uri, most}")?).await,
        _ => show_summary(server, argument(params, "{uri}")?).await,
    }
}

#[derive(Deserialize)]
struct Document {
    uri: Url,
}

async fn tests(server: &Server, Document { uri }: Document) -> Result<Value> {
    server
        .ask(&uri, |snapshot, _, protocol| {
            let tests = snapshot.placed_tests().into_iter().map(|test| {
                let mut result = json!(test.result);
                result["range"] = json!(protocol.range(snapshot.rope(), test.span));
                result
            });
            Ok(tests.collect())
        })
        .await
}

#[derive(Deserialize)]
struct AddTest {
    uri: Url,
    input: String,
    accepts: bool,
}

async fn add_test(server: &Server, AddTest { uri, input, accepts }: AddTest) -> Result<Value> {
    server
        .ask(&uri, move |snapshot, stamp, protocol| {
            let edits = snapshot.add_test(&input, accepts).map_err(failed)?;
            Ok(json!(protocol.workspace_edit(snapshot.rope(), &stamp.id, edits)))
        })
        .await
}

#[derive(Deserialize)]
struct Words {
    uri: Url,
    most: u16,
}

async fn words(server: &Server, Words { uri, most }: Words) -> Result<Value> {
    let (snapshot, _) = server.documents.snapshot(&uri)?;
    work::run_command(snapshot, move |snapshot| {
        Ok(json!(snapshot.first_words(most.into()).map_err(failed)?))
    })
    .await
}

async fn show_summary(server: &Server, Document { uri }: Document) -> Result<Value> {
    let summary = server.ask(&uri, |snapshot, _, _| Ok(snapshot.summary())).await?;
    summary.iter().for_each(|summary| server.show(summary.clone()));
    Ok(json!(summary))
}
