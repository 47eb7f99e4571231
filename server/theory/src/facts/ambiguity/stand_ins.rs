//! Terminals that the search for an ambiguous string can do without.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Budget, Grammar, Id, Limit, Symbol, Terminal, Variable};

/// The terminals of a longer body are taken to be needed, since comparing places costs its square.
const LONGEST_BODY: usize = 32;

/// For each rule, whether it has no terminal with a stand-in. The rules must be distinct.
///
/// b stands in for a if with each rule A → αaβ there is a rule A → αbβ. Putting b for an a then
/// turns two trees of one string into two trees of another, of the same length. So of a thousand
/// nouns, or of the operators of one precedence, one is enough.
pub(super) fn needed_rules(grammar: &Grammar, budget: &Budget) -> Result<Vec<bool>, Limit> {
    // A place is a rule with a gap: A → α_β.
    let mut numbers: FxHashMap<(Variable, &[Symbol], &[Symbol]), usize> = FxHashMap::default();
    let mut fillers: Vec<Vec<Terminal>> = Vec::new();
    let mut fills: FxHashSet<(Terminal, usize)> = FxHashSet::default();
    let mut places: Vec<Vec<usize>> = vec![Vec::new(); grammar.terminals.len()];
    for (_, rule) in grammar.rules() {
        for (at, symbol) in rule.body.iter().enumerate() {
            let Some(terminal) = symbol.terminal() else { continue };
            budget.spend(24 + rule.body.len().min(LONGEST_BODY))?;
            let place: usize = match rule.body.len() <= LONGEST_BODY {
                true => *numbers
                    .entry((rule.head, &rule.body[..at], &rule.body[at + 1..]))
                    .or_insert(fillers.len()),
                false => fillers.len(),
            };
            fillers.resize_with(fillers.len().max(place + 1), Vec::new);
            fillers[place].push(terminal);
            fills.insert((terminal, place));
            places[terminal.index()].push(place);
        }
    }

    let mut needed: Vec<bool> = vec![true; places.len()];
    // Of two terminals that stand in for each other, the earlier stays.
    let rank = |terminal: Terminal| (places[terminal.index()].len(), !terminal.0);
    for (terminal, own) in grammar.terminals.ids().zip(&places) {
        let rarest = own.iter().map(|&place| &fillers[place]).min_by_key(|others| others.len());
        for &other in rarest.into_iter().flatten() {
            let is_above: bool = rank(other) > rank(terminal);
            let shared =
                own.iter().take_while(|&&place| is_above && fills.contains(&(other, place)));
            let shared: usize = shared.count();
            budget.spend(2 + 2 * shared)?;
            if shared == own.len() {
                needed[terminal.index()] = false;
                break;
            }
        }
    }
    let is_needed = |symbol: &Symbol| symbol.terminal().is_none_or(|it| needed[it.index()]);
    Ok(grammar.rules().map(|(_, rule)| rule.body.iter().all(is_needed)).collect())
}
