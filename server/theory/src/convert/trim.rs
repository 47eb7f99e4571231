//! Removing what no accepted string uses.

use super::rewrite::retain;
use super::step::Change;
use crate::Grammar;
use crate::grammar::analysis::useful_rules;

/// Keeps the rules that some derivation S ⇒* w of a string of terminals uses.
pub(super) fn grammar(grammar: &Grammar) -> Change<Grammar> {
    Change {
        title: "Remove the useless rules".to_owned(),
        why: "No derivation of a string of terminals from the start variable uses them.".to_owned(),
        result: retain(grammar.clone(), &useful_rules(grammar)),
    }
}
