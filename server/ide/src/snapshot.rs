//! One version of a document, to ask questions of from any thread.

use std::panic::AssertUnwindSafe;

use cfl_syntax::{File, Kind};
use cfl_theory::{Budget, Model};
use ropey::Rope;
use salsa::Database as _;

use crate::Error;
use crate::db::{self, Database, Source};

/// Each feature adds its questions in its own file. The document's next edit makes them unwind, so
/// ask inside [`cancellable`], and drop the snapshot soon.
pub struct Snapshot {
    pub(crate) db: Database,
    pub(crate) source: Source,
    rope: Rope,
}

impl Snapshot {
    pub(crate) fn new(db: Database, source: Source, rope: Rope) -> Snapshot {
        Snapshot { db, source, rope }
    }

    pub fn rope(&self) -> &Rope {
        &self.rope
    }

    pub fn kind(&self) -> Kind {
        self.source.kind(&self.db)
    }

    pub fn canceller(&self) -> Canceller {
        Canceller(self.db.cancellation_token())
    }

    pub(crate) fn file(&self) -> &File {
        db::file(&self.db, self.source)
    }

    /// The model, for a question whose answer would mislead if a line had been skipped.
    pub(crate) fn whole_model(&self) -> Result<&Model, Error> {
        match &self.file().errors()[..] {
            [] => Ok(self.file().model()),
            errors @ [first, ..] => Err(Error::Syntax {
                line: self.line_number(first.span.start),
                message: first.message.clone(),
                count: errors.len(),
            }),
        }
    }

    /// Counted from 1.
    pub(crate) fn line_number(&self, offset: usize) -> usize {
        self.rope.byte_to_line(offset) + 1
    }

    pub(crate) fn with_budget<T>(&self, work: impl FnOnce(&Budget<'_>) -> T) -> T {
        db::with_budget(&self.db, work)
    }
}

/// Stops one snapshot's work from another thread.
pub struct Canceller(salsa::CancellationToken);

impl Canceller {
    pub fn cancel(&self) {
        self.0.cancel();
    }
}

/// The work was stopped by an edit or by a [`Canceller`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cancelled;

pub fn cancellable<T>(work: impl FnOnce() -> T) -> Result<T, Cancelled> {
    salsa::Cancelled::catch(AssertUnwindSafe(work)).map_err(|_| Cancelled)
}
