//! `workspace/executeCommand`. A command answers for the text at the time of the request.

mod convert;
mod draw;
mod editor;
mod info;
mod test;

use serde::de::DeserializeOwned;
use serde_json::Value;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::{ExecuteCommandOptions, ExecuteCommandParams};

pub use self::editor::SHOW_SUMMARY;
use super::server::Server;

pub fn capability() -> ExecuteCommandOptions {
    let names = [convert::NAMES, draw::NAMES, editor::NAMES, info::NAMES, test::NAMES].concat();
    let commands = names.into_iter().map(str::to_owned).collect();
    ExecuteCommandOptions { commands, ..ExecuteCommandOptions::default() }
}

pub async fn execute(server: &Server, params: ExecuteCommandParams) -> Result<Value> {
    match params.command.as_str() {
        name if convert::NAMES.contains(&name) => convert::execute(server, params).await,
        name if draw::NAMES.contains(&name) => draw::execute(server, params).await,
        name if editor::NAMES.contains(&name) => editor::execute(server, params).await,
        name if info::NAMES.contains(&name) => info::execute(server, params).await,
        name if test::NAMES.contains(&name) => test::execute(server, params).await,
        other => Err(Error::invalid_params(format!("there is no command {other}"))),
    }
}

fn argument<T: DeserializeOwned>(params: ExecuteCommandParams, shape: &str) -> Result<T> {
    match serde_json::from_value(Value::Array(params.arguments)) {
        Ok((argument,)) => Ok(argument),
        Err(cause) => {
            Err(Error::invalid_params(format!("{} takes [{shape}]: {cause}", params.command)))
        }
    }
}
