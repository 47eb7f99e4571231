//! JFLAP's `.jff` files.
//!
//! In JFLAP every symbol is one character, a grammar's capitals are its variables, the stack starts
//! as `Z`, and the file does not say how an automaton accepts.

mod read;
mod write;

pub(super) use self::read::read;
pub use self::write::to_jflap;
use crate::lex;

/// What JFLAP's stack starts with.
const BOTTOM: &str = "Z";

/// A BNF rule also starts with `<`, but has an arrow where XML has its next tag.
pub(super) fn is_xml(text: &str) -> bool {
    let text = text.trim_start_matches(lex::is_blank);
    ["<?xml", "<!--", "<!DOCTYPE"].iter().any(|start| text.starts_with(start))
        || text.strip_prefix("<structure>").is_some_and(|rest| rest.trim_start().starts_with('<'))
}
