//! One document has many spellings of its URI. Any finds it, and the client gets its own back.

use std::sync::{Mutex, MutexGuard, PoisonError};

use percent_encoding::percent_decode_str;
use rustc_hash::FxHashMap;
use serde_json::Value;
use tower_lsp::lsp_types::Url;

/// What the spellings of a URI share: `file:///C%3A/a%20b` is `file:///c:/a b`.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Key(Vec<u8>);

impl Key {
    pub fn of(uri: &Url) -> Key {
        const ROOT: &[u8] = b"file:///";
        let mut bytes: Vec<u8> = percent_decode_str(uri.as_str()).collect();
        if bytes.starts_with(ROOT)
            && let [drive, b':', ..] = &mut bytes[ROOT.len()..]
        {
            drive.make_ascii_lowercase();
        }
        Key(bytes)
    }
}

/// The client's spellings of the URIs that parsing rewrites, such as those with a raw blank.
#[derive(Default)]
pub struct Spellings(Mutex<FxHashMap<String, String>>);

impl Spellings {
    pub fn learn(&self, spelling: &str) {
        match Url::parse(spelling) {
            Ok(uri) if uri.as_str() == spelling => self.lock().remove(spelling),
            Ok(uri) => self.lock().insert(uri.into(), spelling.to_owned()),
            Err(_) => None,
        };
    }

    pub fn of(&self, uri: &Url) -> String {
        self.lock().get(uri.as_str()).cloned().unwrap_or_else(|| uri.to_string())
    }

    /// Respells the `uri` fields and the keys of `changes` in a result.
    pub fn restore(&self, result: &mut Value) {
        let spellings = self.lock();
        let mut pending: Vec<&mut Value> = if spellings.is_empty() { vec![] } else { vec![result] };
        while let Some(value) = pending.pop() {
            match value {
                Value::Array(items) => pending.extend(items),
                Value::Object(fields) => {
                    let respell = |uri: String| spellings.get(&uri).cloned().unwrap_or(uri);
                    if let Some(Value::String(uri)) = fields.get_mut("uri") {
                        *uri = respell(std::mem::take(uri));
                    }
                    if let Some(Value::Object(changes)) = fields.get_mut("changes") {
                        let old = std::mem::take(changes).into_iter();
                        changes.extend(old.map(|(uri, edits)| (respell(uri), edits)));
                    }
                    pending.extend(fields.values_mut());
                }
                _ => {}
            }
        }
    }

    fn lock(&self) -> MutexGuard<'_, FxHashMap<String, String>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
