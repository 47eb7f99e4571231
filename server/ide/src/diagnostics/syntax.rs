//! `syntax`: a line that cannot be read.

use cfl_syntax::{Span, SyntaxError};

use super::{Context, Fix, Found, Lint, Subject};

pub(super) struct Syntax;

impl Lint for Syntax {
    fn find<'a>(&self, cx: &Context<'a>) -> Found<'a> {
        Subject::numbered(errors(cx).len())
    }

    fn span(&self, cx: &Context<'_>, subject: Subject) -> Span {
        errors(cx)[subject.number()].span
    }

    fn message(&self, cx: &Context<'_>, subject: Subject) -> String {
        errors(cx)[subject.number()].message.clone()
    }

    fn fixes<'a>(&self, cx: &'a Context<'a>, subject: Subject) -> Vec<Fix<'a>> {
        let fix = errors(cx)[subject.number()].fix.iter();
        fix.map(|(title, edit)| Fix::edits(title, || Ok(vec![edit.clone()]))).collect()
    }
}

fn errors<'a>(cx: &'a Context<'_>) -> &'a [SyntaxError] {
    cx.errors.get_or_init(|| cx.file.errors())
}
