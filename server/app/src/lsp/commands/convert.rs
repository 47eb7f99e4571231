//! `cfl.convert`.

use cfl_ide::{ConvertOptions, Target};
use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::{ExecuteCommandParams, Url};

use super::argument;
use crate::lsp::protocol::failed;
use crate::lsp::server::Server;
use crate::lsp::work;

pub const NAMES: &[&str] = &["cfl.convert"];

#[derive(Deserialize)]
struct Convert {
    uri: Url,
    to: String,
}

pub async fn execute(server: &Server, params: ExecuteCommandParams) -> Result<Value> {
    let Convert { uri, to } = argument(params, "{uri, to}")?;
    let target: Target = to.parse().map_err(|cause| Error::invalid_params(format!("{cause}")))?;
    let (snapshot, _) = server.documents.snapshot(&uri)?;
    work::run_despite_edits(snapshot, move |snapshot| {
        Ok(json!(snapshot.convert(target, &ConvertOptions::default()).map_err(failed)?))
    })
    .await
}
