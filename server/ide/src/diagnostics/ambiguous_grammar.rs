//! `ambiguous-grammar`.

use super::{Context, Found, Lint, Subject};

pub(super) struct AmbiguousGrammar;

impl Lint for AmbiguousGrammar {
    fn find<'a>(&self, _: &Context<'a>) -> Found<'a> {
        Subject::numbered(0)
    }

    fn message(&self, _: &Context<'_>, _: Subject) -> String {
        String::new()
    }
}
