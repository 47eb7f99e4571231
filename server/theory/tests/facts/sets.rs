//! FIRST, FOLLOW and the shortest strings.

use std::collections::BTreeSet;

use cfl_theory::facts::{Lookahead, first_follow, shortest_strings};
use cfl_theory::{Budget, Grammar, Model, Symbol, Variable};

use crate::{random_grammars, show};

/// What the sentential forms of one symbol can look like.
#[derive(Clone, Default, PartialEq)]
struct Forms {
    empty: bool,
    first: BTreeSet<Symbol>,
    last: BTreeSet<Symbol>,
    neighbours: BTreeSet<(Symbol, Symbol)>,
}

impl Forms {
    fn of(symbol: Symbol) -> Forms {
        Forms { first: [symbol].into(), last: [symbol].into(), ..Forms::default() }
    }

    fn append(&mut self, next: &Forms) {
        let joints = self.last.iter().flat_map(|&x| next.first.iter().map(move |&y| (x, y)));
        self.neighbours.extend(joints.chain(next.neighbours.iter().copied()));
        self.first.extend(next.first.iter().filter(|_| self.empty));
        self.last.retain(|_| next.empty);
        self.last.extend(&next.last);
        self.empty &= next.empty;
    }
}

fn forms(grammar: &Grammar) -> Vec<Forms> {
    let mut all: Vec<Forms> =
        grammar.variables.ids().map(|variable| Forms::of(Symbol::Variable(variable))).collect();
    loop {
        let before: Vec<Forms> = all.clone();
        for (_, rule) in grammar.rules() {
            let mut body = Forms { empty: true, ..Forms::default() };
            for &symbol in rule.body {
                body.append(
                    &symbol.variable().map_or(Forms::of(symbol), |v| all[v.0 as usize].clone()),
                );
            }
            let head: &mut Forms = &mut all[rule.head.0 as usize];
            head.empty |= body.empty;
            head.first.extend(body.first);
            head.last.extend(body.last);
            head.neighbours.extend(body.neighbours);
        }
        if all == before {
            return all;
        }
    }
}

#[test]
fn first_and_follow_describe_the_sentential_forms() {
    for grammar in random_grammars(500) {
        let sets = first_follow(&grammar, &Budget::unlimited()).unwrap();
        let forms: Vec<Forms> = forms(&grammar);
        let start: &Forms = &forms[grammar.start.0 as usize];
        for (variable, own) in grammar.variables.ids().zip(&forms) {
            let symbol = Symbol::Variable(variable);
            let after = start.neighbours.iter().filter(|pair| pair.0 == symbol);
            let follow = (after.filter_map(|pair| pair.1.terminal()).map(Lookahead::Terminal))
                .chain(start.last.contains(&symbol).then_some(Lookahead::End));
            let first = own.first.iter().filter_map(|symbol| symbol.terminal());
            assert_eq!(sets.nullable(variable), own.empty, "{}", show(&grammar));
            assert!(sets.first(variable).eq(first), "{}", show(&grammar));
            assert!(sets.follow(variable).eq(follow), "{}", show(&grammar));
        }
    }
}

#[test]
fn the_shortest_strings_are_the_first_of_all_strings() {
    for mut grammar in random_grammars(300) {
        let last: Variable = grammar.variables.ids().next_back().unwrap();
        let shortest = shortest_strings(&grammar, last, 3, &Budget::unlimited()).unwrap();
        let found: Vec<Vec<String>> = (shortest.strings.iter().filter(|string| string.len() <= 4))
            .map(|string| string.iter().map(|&a| grammar.terminals[a].to_owned()).collect())
            .collect();
        grammar.start = last;
        let mut all = Vec::from_iter(cfl_oracle::words(&Model::Grammar(grammar.clone()), 4));
        all.sort_by_key(Vec::len);
        all.truncate(3);
        assert_eq!(found, all, "{}", show(&grammar));
        assert_eq!(shortest.length, shortest.strings.first().map(|string| string.len() as u64));
    }
}

#[test]
fn an_exponentially_long_string_is_measured_and_not_built() {
    for (levels, length) in [(40, 1 << 40), (70, u64::MAX)] {
        let rules = (0..levels).map(|i| format!("A{i} -> A{0} A{0};", i + 1)).collect::<String>();
        let grammar = cfl_oracle::grammar(&format!("{rules} A{levels} -> a"));
        let budget = Budget::unlimited().bounded(10_000);
        let shortest = shortest_strings(&grammar, grammar.start, 3, &budget).unwrap();
        assert_eq!((shortest.strings.len(), shortest.length), (0, Some(length)));
    }
}
