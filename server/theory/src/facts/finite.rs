//! Whether a language is empty, finite or infinite.

use crate::digraph::{Components, Edge};
use crate::grammar::analysis::{self, RuleIndex};
use crate::pda::lists::Lists;
use crate::{Budget, Grammar, Id, Limit, Symbol, Variable};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    Empty,
    /// With the length of a longest string. `u64::MAX` stands for that or more.
    Finite(u64),
    Infinite,
}

/// The language is infinite just if A ⇒* uAv for a useful variable A and terminals uv ≠ ε.
pub fn extent(grammar: &Grammar, budget: &Budget) -> Result<Extent, Limit> {
    budget.spend(8 * (grammar.rule_count() + grammar.symbol_count()))?;
    let useful: Vec<bool> = analysis::useful_rules(grammar);
    if !useful.contains(&true) {
        return Ok(Extent::Empty);
    }
    let mut uses: Vec<Edge> = Vec::new();
    for (_, rule) in grammar.rules().filter(|(id, _)| useful[id.index()]) {
        let variables = rule.body.iter().filter_map(|symbol| symbol.variable());
        uses.extend(variables.map(|variable| (rule.head.index(), variable.0)));
    }
    let count: usize = grammar.variables.len();
    let Components { leaders, order } =
        Components::new(count, &Lists::new(count, uses.into_iter()));
    let leader = |variable: u32| leaders[variable as usize] as usize;

    let rules = RuleIndex::by_head(grammar);
    let mut longest: Vec<u64> = vec![0; count];
    for members in order.chunk_by(|&a, &b| leader(a) == leader(b)) {
        let (own, mut branches) = (leader(members[0]), false);
        let ids = members.iter().flat_map(|&member| &rules[Variable(member)]);
        for &id in ids.filter(|id| useful[id.index()]) {
            let (mut recursions, mut rest): (usize, u64) = (0, 0);
            for &symbol in grammar.rule(id).body {
                match symbol {
                    Symbol::Variable(used) if leader(used.0) == own => recursions += 1,
                    Symbol::Variable(used) => rest = rest.saturating_add(longest[leader(used.0)]),
                    Symbol::Terminal(_) => rest = rest.saturating_add(1),
                }
            }
            branches |= recursions > 1;
            longest[own] = longest[own].max(rest);
            if (recursions > 0 && rest > 0) || (branches && longest[own] > 0) {
                return Ok(Extent::Infinite);
            }
        }
    }
    Ok(Extent::Finite(longest[leader(grammar.start.0)]))
}
