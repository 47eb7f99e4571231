//! `cfl.test`.

use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{ExecuteCommandParams, Url};

use super::argument;
use crate::lsp::protocol::failed;
use crate::lsp::server::Server;
use crate::lsp::work;

pub const NAMES: &[&str] = &["cfl.test"];

#[derive(Deserialize)]
struct Test {
    uri: Url,
    /// Without it, the file's own tests run.
    inputs: Option<Vec<String>>,
}

pub async fn execute(server: &Server, params: ExecuteCommandParams) -> Result<Value> {
    let Test { uri, inputs } = argument(params, "{uri, inputs}")?;
    let (snapshot, _) = server.documents.snapshot(&uri)?;
    work::run_despite_edits(snapshot, move |snapshot| {
        let results = inputs.map_or_else(|| snapshot.own_tests(), |it| snapshot.test(&it));
        Ok(json!(results.map_err(failed)?))
    })
    .await
}
