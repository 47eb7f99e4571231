//! Keeps `%equals` up to date when the other file changes.

use tower_lsp::Client;
use tower_lsp::lsp_types::FileEvent;

use super::diagnostics::Publisher;

pub fn watch_files(_: Publisher, _: Client) {}

pub fn files_changed(_: &Publisher, _: Vec<FileEvent>) {}
