//! The files that `%equals` names.

use std::path::Path;

use cfl_ide::Snapshot;

/// Lets the snapshot of the file at `path` see the files that it names.
pub fn on_disk(snapshot: Snapshot, _path: &Path) -> Snapshot {
    snapshot
}
