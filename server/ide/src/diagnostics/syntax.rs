//! `syntax`: a line that cannot be read.

use cfl_syntax::Span;

use super::{Context, Fix, Found, Lint, Subject};

pub(super) struct Syntax;

impl Lint for Syntax {
    fn find<'a>(&self, cx: &Context<'a>) -> Found<'a> {
        Subject::numbered(cx.errors().len())
    }

    fn span(&self, cx: &Context<'_>, subject: Subject) -> Span {
        cx.errors()[subject.number()].span
    }

    fn message(&self, cx: &Context<'_>, subject: Subject) -> String {
        cx.errors()[subject.number()].message.clone()
    }

    fn fixes<'a>(&self, cx: &'a Context<'a>, subject: Subject) -> Vec<Fix<'a>> {
        let fix = cx.errors()[subject.number()].fix.iter();
        fix.map(|(title, edit)| Fix::edits(title, || Ok(vec![edit.clone()]))).collect()
    }
}
