//! Commands for info.

use serde_json::Value;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::ExecuteCommandParams;

use crate::lsp::server::Server;

pub const NAMES: &[&str] = &[];

pub async fn execute(_: &Server, _: ExecuteCommandParams) -> Result<Value> {
    Err(Error::method_not_found())
}
