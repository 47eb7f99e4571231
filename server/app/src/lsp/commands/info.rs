//! `cfl.info`.

use cfl_ide::info::InfoOptions;
use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{ExecuteCommandParams, Url};

use super::argument;
use crate::lsp::protocol::failed;
use crate::lsp::server::Server;
use crate::lsp::work;

pub const NAMES: &[&str] = &["cfl.info"];

#[derive(Deserialize)]
struct Info {
    uri: Url,
    #[serde(flatten)]
    options: InfoOptions,
}

pub async fn execute(server: &Server, params: ExecuteCommandParams) -> Result<Value> {
    let Info { uri, options } = argument(params, "{uri, tables, all, effort}")?;
    let (snapshot, _) = server.documents.snapshot(&uri)?;
    work::run_command(snapshot, move |snapshot| Ok(json!(snapshot.info(&options).map_err(failed)?)))
        .await
}
