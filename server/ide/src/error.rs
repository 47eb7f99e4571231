//! Why a question has no answer.

use std::fmt;

use cfl_syntax::write::WriteError;
use cfl_theory::Limit;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Error {
    /// The file has `count` syntax errors, of which this is the first.
    Syntax {
        line: usize,
        message: String,
        count: usize,
    },
    Limit(Limit),
    Write(WriteError),
    /// The question does not fit this file, for the reason given.
    Unsuited(String),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Error::Syntax { line, message, count: 1 } => {
                write!(f, "line {line} has a syntax error: {message}")
            }
            Error::Syntax { line, message, count } => {
                write!(f, "{count} lines have syntax errors. Line {line}: {message}")
            }
            Error::Limit(limit) => limit.fmt(f),
            Error::Write(error) => error.fmt(f),
            Error::Unsuited(reason) => f.write_str(reason),
        }
    }
}

impl std::error::Error for Error {}

impl From<Limit> for Error {
    fn from(limit: Limit) -> Error {
        Error::Limit(limit)
    }
}

impl From<WriteError> for Error {
    fn from(error: WriteError) -> Error {
        Error::Write(error)
    }
}
