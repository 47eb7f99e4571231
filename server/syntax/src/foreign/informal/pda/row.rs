//! One transition, as text.

use crate::foreign::{prelude::*, runs::PUNCTUATION};

pub(super) const FORM: &str =
    "A transition is written `p, a, X -> q, Y`: state, read, pop -> state, push";
pub(super) const HEADER: &str =
    "Label each header line, as in `states: p q`, `start: p`, `initial stack: Z` and `final: q`";

#[derive(Clone)]
pub(super) struct Row<'a> {
    pub(super) line: Run<'a>,
    /// As the line has them, until they are arranged as from, read, pop, to and push.
    pub(super) fields: [String; 5],
    /// The fields are in that order already.
    pub(super) is_ordered: bool,
    /// The tokens of the fields.
    pub(super) tokens: Vec<Token<'a>>,
}

impl<'a> Row<'a> {
    pub(super) fn new(line: Run<'a>, fields: [&[Token<'a>]; 5], is_ordered: bool) -> Row<'a> {
        let text = |field: &[Token<'a>]| lex::normalize(&field.joined(|it| it.text().to_owned()));
        Row { line, fields: fields.map(text), is_ordered, tokens: fields.concat() }
    }
}

pub(super) fn is_move(line: Run<'_>) -> bool {
    line.has(Arrow) || line.starts("… δ (")
}

/// Enters the fields, and of all else on `lines` only what lays them out.
pub(super) fn enter(rows: &[Row<'_>], lines: &[Run<'_>], ledger: &mut Ledger) {
    ledger.enter(rows.iter().flat_map(|row| &row.tokens), Role::Rule);
    for (line, (at, it)) in
        lines.iter().flat_map(|line| std::iter::repeat(line).zip(line.iter().enumerate()))
    {
        let is_sign = it.is((PUNCTUATION, ("- – — > . \" ∅ ∋ ⊢ ↦ or and From to", FUNCTIONS.0)));
        let is_layout =
            is_sign || at < 2 && it.number().is_some() || at < 3 && at < line.numbering();
        let is_free = ledger.roles[it.index as usize].is_none();
        ledger.enter((is_layout && is_free).then_some(it), Role::Markup);
    }
}
