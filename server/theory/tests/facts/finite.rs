//! Emptiness and finiteness, against the lengths of the strings.

use cfl_theory::facts::{Extent, extent};
use cfl_theory::{Budget, Grammar, Id, Model, pda};
use fastrand::Rng;

use crate::{random_grammars, show, tame_grammars};

/// The lengths below 128 of the language's strings, as bits.
fn lengths(grammar: &Grammar) -> u128 {
    let mut lengths: Vec<u128> = vec![0; grammar.variables.len()];
    loop {
        let before: Vec<u128> = lengths.clone();
        for (_, rule) in grammar.rules() {
            lengths[rule.head.index()] |= rule.body.iter().fold(1, |sums: u128, symbol| {
                let own: u128 = symbol.variable().map_or(2, |variable| lengths[variable.index()]);
                (0..128).filter(|bit| own >> bit & 1 == 1).fold(0, |all, bit| all | sums << bit)
            });
        }
        if lengths == before {
            return lengths[grammar.start.index()];
        }
    }
}

/// These small models have a string of 64 to 127 symbols just if they have infinitely many.
fn check(grammar: &Grammar) -> Extent {
    let expected: Extent = match lengths(grammar).checked_ilog2() {
        None => Extent::Empty,
        Some(longest @ ..64) => Extent::Finite(longest.into()),
        Some(_) => Extent::Infinite,
    };
    assert_eq!(extent(grammar, &Budget::unlimited()), Ok(expected), "{}", show(grammar));
    expected
}

#[test]
fn grammars() {
    random_grammars(300).chain(tame_grammars(200)).for_each(|grammar| _ = check(&grammar));
    for (text, expected) in [
        ("S -> S | a", Extent::Finite(1)),
        ("S -> S S | ε", Extent::Finite(0)),
        ("S -> A S | a; A -> ε | A A", Extent::Finite(1)),
        ("S -> a | a B; B -> b B; C -> c C | c", Extent::Finite(1)),
        ("S -> S S | a", Extent::Infinite),
        ("S -> a S", Extent::Empty),
    ] {
        assert_eq!(check(&cfl_oracle::grammar(text)), expected, "{text}");
    }
}

#[test]
fn automata() {
    for seed in 0..100 {
        let automaton = cfl_oracle::random_pda(&mut Rng::with_seed(seed));
        let found: Extent = check(&pda::to_grammar(&automaton, &Budget::unlimited()).unwrap());
        let longest =
            cfl_oracle::words(&Model::Pda(automaton), 4).iter().map(|it| it.len() as u64).max();
        match found {
            Extent::Empty => assert_eq!(longest, None, "{seed}"),
            Extent::Finite(length @ ..=4) => assert_eq!(longest, Some(length), "{seed}"),
            Extent::Finite(_) | Extent::Infinite => {}
        }
    }
}
