//! Facts about grammars and automata, against brute force and the textbook's examples.

mod sets;

use cfl_theory::Grammar;
use fastrand::Rng;

fn random_grammars(count: u64) -> impl Iterator<Item = Grammar> {
    (0..count).map(|seed| cfl_oracle::random_grammar(&mut Rng::with_seed(seed)))
}

fn show(grammar: &Grammar) -> String {
    grammar.rules().map(|(_, rule)| grammar.show_rule(rule)).collect::<Vec<String>>().join("; ")
}
