//! `foreign-format`.

use super::{Context, Found, Lint, Subject};

pub(super) struct ForeignFormat;

impl Lint for ForeignFormat {
    fn find<'a>(&self, _: &Context<'a>) -> Found<'a> {
        Subject::numbered(0)
    }

    fn message(&self, _: &Context<'_>, _: Subject) -> String {
        String::new()
    }
}
