//! Files in other tools' formats.

use crate::{Error, Snapshot};

impl Snapshot {
    /// This document in cfl's notation, and what was assumed to get there.
    pub fn native(self) -> Result<(Snapshot, Vec<String>), Error> {
        Ok((self, Vec::new()))
    }

    /// The text in another tool's format: `jff` or `nltk`.
    pub(crate) fn export(&self, format: &str) -> Result<String, Error> {
        Err(Error::Unsuited(format!("`{format}` is not built yet")))
    }
}
