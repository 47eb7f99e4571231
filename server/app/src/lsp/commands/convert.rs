//! `cfl.convert` and `cfl.targets`.

use cfl_ide::{ConvertOptions, Target};
use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::{ExecuteCommandParams, Url};

use super::argument;
use crate::lsp::protocol::failed;
use crate::lsp::server::Server;
use crate::lsp::work;

pub const NAMES: &[&str] = &["cfl.convert", "cfl.targets"];

#[derive(Deserialize)]
struct Convert {
    uri: Url,
    to: String,
    #[serde(flatten)]
    options: ConvertOptions,
}

#[derive(Deserialize)]
struct Targets {
    uri: Url,
}

pub async fn execute(server: &Server, params: ExecuteCommandParams) -> Result<Value> {
    match params.command.as_str() {
        "cfl.targets" => targets(server, argument(params, "{uri}")?).await,
        _ => convert(server, argument(params, "{uri, to}")?).await,
    }
}

async fn convert(server: &Server, Convert { uri, to, options }: Convert) -> Result<Value> {
    let target = to.parse::<Target>().and_then(|target| options.check(target).map(|()| target));
    let target = target.map_err(|cause| Error::invalid_params(cause.to_string()))?;
    let (snapshot, _) = server.documents.snapshot(&uri)?;
    work::run_command(snapshot, move |snapshot| {
        Ok(json!(snapshot.convert(target, &options).map_err(failed)?))
    })
    .await
}

async fn targets(server: &Server, Targets { uri }: Targets) -> Result<Value> {
    let (snapshot, _) = server.documents.snapshot(&uri)?;
    work::run_command(snapshot, |snapshot| {
        let describe = |target: Target| {
            let kind = target.extension(snapshot.kind());
            json!({"name": target.name(), "title": target.title(), "kind": kind})
        };
        Ok(snapshot.targets().into_iter().map(describe).collect())
    })
    .await
}
