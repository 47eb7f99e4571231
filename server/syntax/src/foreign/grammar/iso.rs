//! ISO EBNF's names with blanks: `signed number = sign, whole number ;`

use rustc_hash::FxHashSet;

use crate::foreign::labels::{self, Field};
use crate::foreign::sheet::{self, Sheet, trim};
use crate::{Span, lex};

/// Joins the words of each such head, and of its uses, with `_`.
pub(in crate::foreign) fn join_names(sheet: &mut Sheet) {
    let (text, lines) = (sheet.text(), sheet.lines());
    if !text.contains(['"', '\'']) || !lines.last().is_some_and(|it| it.ends_with([';', '.'])) {
        return;
    }
    let heads: FxHashSet<&str> = lines.into_iter().filter_map(head).collect();
    // `A B = "x" ;` is not context-free, and `a b` must not become another rule's `a_b`.
    let is_long_name = |name: &&str| {
        name.contains(' ')
            && !name.split(' ').all(|word| heads.contains(word))
            && !heads.contains(&*name.replace(' ', "_"))
    };
    let names: FxHashSet<&str> = heads.iter().copied().filter(is_long_name).collect();
    if names.is_empty() {
        return;
    }
    let uses = phrases(text).filter(|phrase| names.contains(phrase));
    let blanks: Vec<Span> = uses.flat_map(|it| it.matches(' ')).map(|it| sheet.span(it)).collect();
    blanks.into_iter().for_each(|blank| sheet.respell(blank, "_"));
    sheet.extras.assumptions.push("a name with blanks is one variable, joined by `_`".to_owned());
}

/// What stands before a line's `=`, unless it is a header's label.
fn head(line: &str) -> Option<&str> {
    let head = trim(line.split_once('=')?.0);
    let is_label = labels::label(line).is_some_and(|it| it.field != Field::Unknown)
        && !line.contains(['"', '\'', '|']);
    (head.starts_with(char::is_alphabetic) && head.chars().all(is_in_phrase) && !is_label)
        .then_some(head)
}

/// The longest runs of names and blanks, outside of quotes.
fn phrases(text: &str) -> impl Iterator<Item = &str> {
    let mut chars = sheet::unquoted(text).filter(|&(_, c)| is_in_phrase(c)).peekable();
    std::iter::from_fn(move || {
        let (start, first) = chars.next()?;
        let mut end = start + first.len_utf8();
        while let Some((_, c)) = chars.next_if(|&(at, _)| at == end) {
            end += c.len_utf8();
        }
        Some(trim(&text[start..end]))
    })
}

fn is_in_phrase(c: char) -> bool {
    c == ' ' || lex::is_name_char(c)
}
