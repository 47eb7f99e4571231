//! Pushes diagnostics. A document has at most one publisher at a time, and it always takes the
//! newest text, so pushes are in order and a burst of edits ends with the last one's.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use cfl_ide::{Pass, Snapshot};
use serde::Serialize;
use tower_lsp::jsonrpc::Error;
use tower_lsp::lsp_types::{Diagnostic, DiagnosticSeverity, Url};

use super::documents::{Documents, Job, Owed};
use super::equals;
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
    /// Brings the client up to date on a document that was opened, changed or closed, and on those
    /// that name it.
    pub fn push(&self, owed: Owed) {
        // First, so that this document's own full pass cannot meet its old text.
        equals::changed(self, &owed.uri);
        self.pay(owed);
    }

    /// Brings the client up to date on one document.
    pub fn pay(&self, Owed { uri, has_publisher }: Owed) {
        if has_publisher {
            return self.documents.wake_publishers();
        }
        let (publisher, key) = (self.clone(), Key::of(&uri));
        tokio::task::spawn_blocking(move || {
            let Publisher { documents, output, .. } = &publisher;
            while let Some(Job { pass, text }) = documents.next_job(&key) {
                let Some((snapshot, stamp)) = text else {
                    documents.named_files.keep_only(&uri, &[]);
                    publish(output, &uri, None, &[]);
                    continue;
                };
                let outcome = snapshot.and_then(|snapshot| {
                    catch_unwind(AssertUnwindSafe(|| publisher.analyse(&uri, snapshot, pass)))
                        .map_err(|panic| panicked(&*panic))
                });
                let (found, due) =
                    outcome.unwrap_or_else(|error| (Some(vec![refusal(error)]), None));
                if documents.finish_job(&key, due)
                    && let Some(found) = found
                {
                    publish(output, &stamp.id.uri, Some(stamp.id.version), &found);
                }
            }
        });
    }

    /// One pass's diagnostics unless it was cancelled, and the pass that is due after it.
    fn analyse(
        &self,
        uri: &Url,
        snapshot: Snapshot,
        pass: Pass,
    ) -> (Option<Vec<Diagnostic>>, Option<Pass>) {
        let snapshot = match pass {
            Pass::Quick => snapshot,
            Pass::Full => equals::supply(self, uri, snapshot),
        };
        let Ok((found, names)) = cfl_ide::cancellable(|| {
            (snapshot.diagnostics(pass, Some(MOST_PER_CODE)), snapshot.equals_paths())
        }) else {
            return (None, Some(pass));
        };
        self.documents.named_files.keep_only(uri, names);
        let items = found
            .items
            .into_iter()
            .filter_map(|it| self.settings.adjust(it))
            .map(|it| self.protocol.diagnostic(snapshot.rope(), it));
        // Only the full pass can tell whether a named file has changed.
        let is_done = pass == Pass::Full || found.complete && names.is_empty();
        (Some(items.collect()), (!is_done).then_some(Pass::Full))
    }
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
