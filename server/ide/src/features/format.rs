//! Formatting.

use crate::{Error, Snapshot, TextEdit};

impl Snapshot {
    /// None for a file in another tool's format, which is left alone.
    pub fn format(&self) -> Result<Option<Vec<TextEdit>>, Error> {
        let unsafe_to_format = || {
            Error::Unsuited(
                "formatting would change how this file reads, so it was left as it is".to_owned(),
            )
        };
        self.own_file()
            .map(|file| cfl_syntax::format(file).ok_or_else(unsafe_to_format))
            .transpose()
    }
}
