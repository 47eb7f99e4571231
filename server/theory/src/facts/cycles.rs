//! Whether a variable derives itself, which is the only way to have infinitely many trees.

use crate::digraph::components;
use crate::grammar::analysis::nullable;
use crate::{Grammar, Id, Symbol};

/// Whether A ⇒⁺ A for some variable A.
pub fn has_cycle(grammar: &Grammar) -> bool {
    let nullable = nullable(grammar);
    let is_solid = |symbol: &Symbol| symbol.variable().is_none_or(|it| !nullable[it.index()]);
    // From A to B for each A → uBv with uv ⇒* ε.
    let mut edges: Vec<(u32, u32)> = Vec::new();
    for (_, rule) in grammar.rules() {
        let solid = rule.body.iter().filter(|it| is_solid(it)).count();
        let alone = rule.body.iter().filter(|it| solid == usize::from(is_solid(it)));
        edges.extend(alone.filter_map(|it| Some((rule.head.0, it.variable()?.0))));
    }
    let component: Vec<u32> = components(grammar.variables.len(), &edges);
    edges.iter().any(|&(from, to)| component[from as usize] == component[to as usize])
}
