//! The language server.
//!
//! tower-lsp routes messages and keeps the life cycle; `transport` carries them. Three kinds of
//! thread share the work:
//!
//! - The main thread reads, and runs each handler up to its first `.await`, so edits and
//!   snapshots happen in the client's order. It never writes, so it never waits for the client.
//! - One tokio worker finishes handlers and writes their responses.
//! - Blocking threads do all analysis, and write diagnostics themselves.
//!
//! A feature has one entry point, named in `server`.

mod client_process;
mod code_action;
mod commands;
mod diagnostics;
mod documents;
mod equals;
mod features;
mod frame;
mod message;
mod output;
mod protocol;
mod semantic_tokens;
mod server;
mod settings;
mod transport;
mod uri;
mod work;

use std::io;
use std::process::ExitCode;
use std::sync::Arc;
use std::time::Duration;

use tower_lsp::LspService;

/// Serves one client on the standard streams. The status is 0 only after a `shutdown`.
pub fn serve() -> io::Result<ExitCode> {
    let runtime = tokio::runtime::Builder::new_multi_thread()
        .worker_threads(1)
        // Work holds a snapshot, and an edit waits for snapshots, so work must never queue.
        .max_blocking_threads(1 << 20)
        .enable_time()
        .build()?;
    let output = Arc::new(output::Output::new(io::stdout()));
    let shut_down = {
        let _inside = runtime.enter();
        let (service, socket) =
            LspService::new(|client| server::Server::new(client, output.clone()));
        transport::run(service, socket, io::stdin().lock(), &output)
    };
    runtime.shutdown_timeout(Duration::from_millis(200));
    Ok(if shut_down { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
