//! `undeclared-symbol`: a state or symbol outside of the list that the file gives.

use cfl_syntax::{Directive, Meaning, Occurrence, Span, TextEdit, lex, write};
use rustc_hash::FxHashSet;

use super::{Context, Fix, Found, Lint, Subject};
use crate::phrase::code;

pub(super) struct UndeclaredSymbol;

impl Lint for UndeclaredSymbol {
    fn find<'a>(&self, cx: &Context<'a>) -> Found<'a> {
        Subject::numbered(uses(cx).len())
    }

    fn span(&self, cx: &Context<'_>, subject: Subject) -> Span {
        uses(cx)[subject.number()].span
    }

    fn message(&self, cx: &Context<'_>, subject: Subject) -> String {
        let meaning = uses(cx)[subject.number()].meaning;
        format!(
            "{} is not listed in `%{}`",
            code(meaning.name(cx.file.model())),
            list_of(meaning).name()
        )
    }

    fn fixes<'a>(&self, cx: &'a Context<'a>, subject: Subject) -> Vec<Fix<'a>> {
        let symbol = uses(cx)[subject.number()];
        let (directive, written) = (list_of(symbol.meaning), cx.file.slice(symbol.span));
        let lines = cx.file.directives().filter(|line| line.directive == directive);
        let declared =
            lines.flat_map(|line| line.arguments).map(|argument| cx.file.slice(argument));
        let correct = lex::nearest(written, declared).map(|name| {
            Fix::edits(format!("Change to {}", code(name)), move || {
                Ok(vec![TextEdit::replace(symbol.span, name)])
            })
        });
        let title = format!("Add {} to `%{}`", code(written), directive.name());
        correct
            .into_iter()
            .chain([Fix::edits(title, move || {
                Ok(write::extend_directive(cx.file, directive, written))
            })])
            .collect()
    }
}

fn uses<'a>(cx: &'a Context<'_>) -> &'a [Occurrence] {
    cx.undeclared.get_or_init(|| {
        let undeclared: FxHashSet<Meaning> = cx.file.reading.undeclared.iter().copied().collect();
        match undeclared.is_empty() {
            true => Vec::new(),
            false => cx
                .file
                .occurrences()
                .filter(|symbol| undeclared.contains(&symbol.meaning))
                .collect(),
        }
    })
}

fn list_of(meaning: Meaning) -> Directive {
    match meaning {
        Meaning::State(_) => Directive::States,
        Meaning::Stack(_) => Directive::StackAlphabet,
        _ => Directive::InputAlphabet,
    }
}
