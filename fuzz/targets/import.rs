//! The decoder and the importers. What they write must read cleanly.

#![no_main]

use cfl_ide::{Document, Kind, Severity, decode};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(decoded) = decode(bytes) else { return };
    for kind in [Kind::Grammar, Kind::Pda] {
        let snapshot = Document::new(&decoded.text, Some(kind)).snapshot();
        // A native file with another tool's tests is imported too, and keeps its own errors.
        if let Ok(Some((native, _))) = snapshot.imported()
            && snapshot.is_foreign()
        {
            assert!(!native.is_foreign());
            assert!(native.reading_diagnostics().iter().all(|it| it.severity != Severity::Error));
        }
    }
});
