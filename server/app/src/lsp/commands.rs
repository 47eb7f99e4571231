//! `workspace/executeCommand`. A command answers for the text at the time of the request.

use cfl_ide::{ConvertOptions, Target};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::{ExecuteCommandOptions, ExecuteCommandParams, Url};

use super::protocol::failed;
use super::server::Server;
use super::work;

const TEST: &str = "cfl.test";
const CONVERT: &str = "cfl.convert";

pub fn capability() -> ExecuteCommandOptions {
    let commands = [TEST, CONVERT].map(str::to_owned).into();
    ExecuteCommandOptions { commands, ..ExecuteCommandOptions::default() }
}

pub async fn execute(server: &Server, params: ExecuteCommandParams) -> Result<Value> {
    match params.command.as_str() {
        TEST => test(server, argument(params, "{uri, inputs}")?).await,
        CONVERT => convert(server, argument(params, "{uri, to}")?).await,
        other => Err(Error::invalid_params(format!("there is no command {other}"))),
    }
}

#[derive(Deserialize)]
struct Test {
    uri: Url,
    /// Without it, the file's own tests run.
    inputs: Option<Vec<String>>,
}

async fn test(server: &Server, Test { uri, inputs }: Test) -> Result<Value> {
    let (snapshot, _) = server.documents.snapshot(&uri)?;
    work::run_despite_edits(snapshot, move |snapshot| {
        let results = inputs.map_or_else(|| snapshot.own_tests(), |it| snapshot.test(&it));
        Ok(json!(results.map_err(failed)?))
    })
    .await
}

#[derive(Deserialize)]
struct Convert {
    uri: Url,
    to: String,
}

async fn convert(server: &Server, Convert { uri, to }: Convert) -> Result<Value> {
    let target: Target = to.parse().map_err(|cause| Error::invalid_params(format!("{cause}")))?;
    let (snapshot, _) = server.documents.snapshot(&uri)?;
    work::run_despite_edits(snapshot, move |snapshot| {
        Ok(json!(snapshot.convert(target, &ConvertOptions::default()).map_err(failed)?))
    })
    .await
}

fn argument<T: DeserializeOwned>(params: ExecuteCommandParams, shape: &str) -> Result<T> {
    match serde_json::from_value(Value::Array(params.arguments)) {
        Ok((argument,)) => Ok(argument),
        Err(cause) => {
            Err(Error::invalid_params(format!("{} takes [{shape}]: {cause}", params.command)))
        }
    }
}
