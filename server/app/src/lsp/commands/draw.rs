//! `cfl.draw`.

use cfl_ide::draw::{DrawOptions, Format};
use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{ExecuteCommandParams, Url};

use super::argument;
use crate::lsp::protocol::failed;
use crate::lsp::server::Server;
use crate::lsp::work;

pub const NAMES: &[&str] = &["cfl.draw"];

#[derive(Deserialize)]
struct Draw {
    uri: Url,
    input: Option<String>,
    tree: Option<u64>,
    format: Option<Format>,
    themed: Option<bool>,
}

pub async fn execute(server: &Server, params: ExecuteCommandParams) -> Result<Value> {
    let Draw { uri, input, tree, format, themed } =
        argument(params, "{uri, input?, tree?, format?, themed?}")?;
    let options = DrawOptions {
        input,
        tree: tree.unwrap_or_default(),
        format: format.unwrap_or_default(),
        themed: themed.unwrap_or_default(),
    };
    let (snapshot, _) = server.documents.snapshot(&uri)?;
    work::run_command(snapshot, move |snapshot| Ok(json!(snapshot.draw(&options).map_err(failed)?)))
        .await
}
