//! The decoder and the importers. What they write must read cleanly.

#![no_main]

use cfl_ide::{Document, Kind, Severity, decode};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(decoded) = decode(bytes) else { return };
    for kind in [Kind::Grammar, Kind::Pda] {
        if let Ok(Some((native, _))) =
            Document::new(&decoded.text, Some(kind)).snapshot().imported()
        {
            assert!(!native.is_foreign());
            assert!(native.reading_diagnostics().iter().all(|it| it.severity != Severity::Error));
        }
    }
});
