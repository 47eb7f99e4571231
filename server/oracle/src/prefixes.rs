//! The prefixes of a language, as the words of another model.

use std::collections::BTreeSet;

use cfl_theory::{Grammar, Model, Names, Pda, State, Symbol, Transition, Variable};

/// Every string of at most `max_length` symbols that begins some accepted string.
pub fn prefixes(model: &Model, max_length: usize) -> BTreeSet<Vec<String>> {
    let model = match model {
        Model::Grammar(grammar) => Model::Grammar(prefix_grammar(grammar)),
        Model::Pda(pda) => Model::Pda(prefix_pda(pda)),
    };
    crate::words(&model, max_length)
}

/// Each variable has two more copies: one derives the prefixes of its words, and one derives ε if
/// it has any word.
fn prefix_grammar(grammar: &Grammar) -> Grammar {
    let count = grammar.variables.len() as u32;
    let (cut, erased) =
        (|v: Variable| Variable(v.0 + count), |v: Variable| Variable(v.0 + 2 * count));
    let variables = Names::from_distinct((0..3 * count).map(|v| v.to_string().into()).collect());
    let mut result = Grammar::new(variables, grammar.terminals.clone(), cut(grammar.start));
    let erase = |body: &[Symbol]| -> Vec<Symbol> {
        body.iter().filter_map(|x| x.variable()).map(|v| Symbol::Variable(erased(v))).collect()
    };
    for (_, rule) in grammar.rules() {
        result.add_rule(rule.head, rule.body);
        result.add_rule(erased(rule.head), &erase(rule.body));
        result.add_rule(cut(rule.head), &erase(rule.body));
        for (index, &symbol) in rule.body.iter().enumerate() {
            let last = symbol.variable().map_or(symbol, |v| Symbol::Variable(cut(v)));
            let body = [&rule.body[..index], &[last], &erase(&rule.body[index + 1..])].concat();
            result.add_rule(cut(rule.head), &body);
        }
    }
    result
}

/// At any moment a run may cross to a copy of the automaton that reads nothing.
fn prefix_pda(pda: &Pda) -> Pda {
    let count = pda.states.len() as u32;
    let copy = |state: State| State(state.0 + count);
    let mut result = pda.clone();
    result.states = Names::from_distinct((0..2 * count).map(|q| q.to_string().into()).collect());
    result.finals.extend(pda.finals.iter().map(|&state| copy(state)));
    for t in &pda.transitions {
        let silent = Transition { from: copy(t.from), read: vec![], to: copy(t.to), ..t.clone() };
        for length in 0..=t.read.len() {
            let read = t.read[..length].to_vec();
            result.transitions.push(Transition { from: t.from, read, ..silent.clone() });
        }
        result.transitions.push(silent);
    }
    result
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{grammar, pda};

    #[test]
    fn dead_ends_are_no_prefixes() {
        let automaton = "%start p; %accept-by both; %final q; p, a, ε -> p, X; p, ε, ε -> q, ε
            q, b, X -> q, ε; p, c, ε -> p, Y";
        for model in [Model::Grammar(grammar("S -> a S b | ε | c U")), Model::Pda(pda(automaton))]
        {
            let found: Vec<String> = prefixes(&model, 3).iter().map(|word| word.concat()).collect();
            assert_eq!(found, ["", "a", "aa", "aaa", "aab", "ab"]);
        }
    }
}
