//! Pushes diagnostics. A document has at most one publisher at a time, and it always takes the
//! newest text, so pushes are in order and a burst of edits ends with the last one's.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use cfl_ide::{Pass, Snapshot};
use serde::Serialize;
use tower_lsp::jsonrpc::Error;
use tower_lsp::lsp_types::{Diagnostic, DiagnosticSeverity, Url};

use super::documents::{Documents, Job, Owed};
use super::output::Output;
use super::protocol::{Protocol, panicked};
use super::settings::Settings;
use super::uri::Key;

/// How many diagnostics of one code an editor gets.
const MOST_PER_CODE: usize = 100;

/// All that pushing needs, for handlers and for tasks that outlive them.
#[derive(Clone)]
pub struct Publisher {
    pub documents: Arc<Documents>,
    pub output: Arc<Output>,
    pub settings: Arc<Settings>,
    pub protocol: Protocol,
}

impl Publisher {
    /// Brings the client up to date on a document that was opened, changed or closed.
    pub fn push(&self, Owed { uri, has_publisher }: Owed) {
        if has_publisher {
            return;
        }
        let (Publisher { documents, output, settings, protocol }, key) =
            (self.clone(), Key::of(&uri));
        tokio::task::spawn_blocking(move || {
            while let Some(Job { pass, text }) = documents.next_job(&key) {
                let Some((snapshot, stamp)) = text else {
                    publish(&output, &uri, None, &[]);
                    continue;
                };
                let outcome = snapshot.and_then(|snapshot| {
                    catch_unwind(AssertUnwindSafe(|| analyse(snapshot, pass, &settings, protocol)))
                        .map_err(|panic| panicked(&*panic))
                });
                let (found, due) =
                    outcome.unwrap_or_else(|error| (Some(vec![refusal(error)]), None));
                if documents.finish_job(&key, due)
                    && let Some(found) = found
                {
                    publish(&output, &stamp.id.uri, Some(stamp.id.version), &found);
                }
            }
        });
    }
}

/// One pass's diagnostics unless it was cancelled, and the pass that is due after it.
fn analyse(
    snapshot: Snapshot,
    pass: Pass,
    settings: &Settings,
    protocol: Protocol,
) -> (Option<Vec<Diagnostic>>, Option<Pass>) {
    let Ok(found) = cfl_ide::cancellable(|| snapshot.diagnostics(pass, Some(MOST_PER_CODE))) else {
        return (None, Some(pass));
    };
    let items = found
        .items
        .into_iter()
        .filter_map(|it| settings.adjust(it))
        .map(|it| protocol.diagnostic(snapshot.rope(), it));
    (Some(items.collect()), (pass == Pass::Quick && !found.complete).then_some(Pass::Full))
}

/// A file that was not analysed must not look clean.
fn refusal(error: Error) -> Diagnostic {
    Diagnostic {
        severity: Some(DiagnosticSeverity::ERROR),
        source: Some("cfl".to_owned()),
        message: format!("not analysed: {}", error.message),
        ..Diagnostic::default()
    }
}

fn publish(output: &Output, uri: &Url, version: Option<i32>, diagnostics: &[Diagnostic]) {
    #[derive(Serialize)]
    struct Params<'a> {
        uri: String,
        #[serde(skip_serializing_if = "Option::is_none")]
        version: Option<i32>,
        diagnostics: &'a [Diagnostic],
    }
    let params = Params { uri: output.spellings.of(uri), version, diagnostics };
    output.notify("textDocument/publishDiagnostics", params);
}
