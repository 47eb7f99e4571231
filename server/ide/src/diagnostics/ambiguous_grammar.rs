//! `ambiguous-grammar`: a string has two parse trees. It stands on the rule where they part.

use cfl_theory::facts::{Ambiguity, Witness};

use super::{Context, Found, Lint, Subject};
use crate::Pass;
use crate::info::ambiguity::{ambiguity, describe, quick_ambiguity};

pub(super) struct AmbiguousGrammar;

impl Lint for AmbiguousGrammar {
    fn find<'a>(&self, cx: &Context<'a>) -> Found<'a> {
        let is_grammar: bool = cx.file.kind == crate::Kind::Grammar;
        if is_grammar && cx.pass == Pass::Quick && quick_ambiguity(cx.db, cx.source).is_none() {
            return None;
        }
        Some(witness(cx).map(|witness| Subject::Item(witness.rule.0)).into_iter().collect())
    }

    fn message(&self, cx: &Context<'_>, _: Subject) -> String {
        let why = witness(cx).map(|witness| describe(cx.snapshot, witness));
        format!("the grammar is ambiguous: {}", why.unwrap_or_default())
    }

    fn has_fixes(&self) -> bool {
        false
    }
}

fn witness<'a>(cx: &Context<'a>) -> Option<&'a Witness> {
    match ambiguity(cx.db, cx.source) {
        Some(Ambiguity::Ambiguous(witness)) => Some(witness),
        _ => None,
    }
}
