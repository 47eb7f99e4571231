//! A start variable that stands on no right side.

use crate::convert::fresh::Fresh;
use crate::convert::step::{Change, Parts};
use crate::{Grammar, Symbol};

/// Adds a new start variable S₀ and the rule S₀ → S.
pub(super) fn add(grammar: &Grammar) -> Change<Grammar> {
    let mut result = grammar.without_rules();
    result.start = Fresh::new(grammar).start(&mut result);
    result.reserve(grammar.rule_count() + 1, grammar.symbol_count() + 1);
    result.add_rule(result.start, &[Symbol::Variable(grammar.start)]);
    grammar.rules().for_each(|(_, rule)| result.add_part(rule));
    let (old, new) = (&grammar.variables[grammar.start], &result.variables[result.start]);
    Change {
        title: format!("Add a new start variable: {new} -> {old}"),
        why: format!("{new} derives just what {old} does, and stands on no right side."),
        result,
    }
}

pub(super) fn is_on_right(grammar: &Grammar) -> bool {
    grammar.rules().any(|(_, rule)| rule.body.contains(&Symbol::Variable(grammar.start)))
}
