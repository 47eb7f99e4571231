//! `cfl.test`.

use cfl_ide::explain::{ExplainOptions, Order};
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
    count: Option<bool>,
    explain: Option<bool>,
    /// From 0.
    tree: Option<u64>,
    rightmost: Option<bool>,
    cyk: Option<bool>,
}

pub async fn execute(server: &Server, params: ExecuteCommandParams) -> Result<Value> {
    let Test { uri, inputs, count, explain, tree, rightmost, cyk } =
        argument(params, "{uri, inputs}")?;
    let [count, explain, rightmost, cyk] =
        [count, explain, rightmost, cyk].map(|it| it == Some(true));
    let order = rightmost.then_some(Order::Rightmost);
    let options = ExplainOptions { count, explain, tree, order, cyk };
    let (snapshot, _) = server.documents.snapshot(&uri)?;
    work::run_command(snapshot, move |snapshot| {
        let results = inputs.map_or_else(|| snapshot.own_tests(), |it| snapshot.test(&it));
        let results = results.and_then(|results| snapshot.explain(results, options));
        Ok(results.map_err(failed)?.map(|result| json!(result)).collect())
    })
    .await
}
