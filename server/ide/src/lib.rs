//! Internal to cfl: incremental analysis, diagnostics and fixes.
