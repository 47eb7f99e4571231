//! Competing transitions, against a test of every pair.

use cfl_theory::facts::{Competition, competition};
use cfl_theory::{Budget, Pda, TransitionId};
use fastrand::Rng;

fn agree<T: PartialEq>(a: &[T], b: &[T]) -> bool {
    a.starts_with(b) || b.starts_with(a)
}

#[test]
fn the_pairs_are_those_that_fit_one_configuration() {
    for seed in 0..400 {
        let pda: Pda = cfl_oracle::random_pda(&mut Rng::with_seed(seed));
        let firsts = || {
            pda.transitions().filter(|&(id, own)| !pda.transitions[..id.0 as usize].contains(own))
        };
        let expected: Vec<(TransitionId, TransitionId)> = firsts()
            .flat_map(|a| firsts().map(move |b| (a, b)))
            .filter(|((i, a), (j, b))| {
                i < j && a.from == b.from && agree(&a.read, &b.read) && agree(&a.pop, &b.pop)
            })
            .map(|(a, b)| (a.0, b.0))
            .collect();
        let found = |most: usize| competition(&pda, most, &Budget::unlimited()).unwrap();
        assert_eq!(found(usize::MAX).pairs, expected, "{seed}");
        assert_eq!(
            (found(2).count, found(2).pairs.len()),
            (expected.len() as u64, expected.len().min(2))
        );
    }
}

#[test]
fn edges() {
    for (text, deterministic) in [
        ("p, a, X -> p, ε; p, a, Y -> q, ε; p, b, ε -> q, X", true),
        ("p, a, X -> p, ε; p, ε, Y -> q, ε", true),
        ("p, a, X -> p, ε; p, ε, X -> q, ε", false),
        ("p, a, X -> p, ε; p, a, ε -> q, ε", false),
        ("p, a, ε -> p, ε; p, ε, X -> q, ε", false),
        ("p, a b, X Y -> p, ε; p, a a, X Y -> q, ε; p, a, X X -> q, ε", true),
        ("p, a b, X -> p, ε; p, a, X Y -> q, ε", false),
        ("p, a, X -> p, ε; p, a, X -> p, ε", true),
        ("%start p q; p, a, ε -> p, ε; q, b, ε -> q, ε", false),
    ] {
        let found: Competition =
            competition(&cfl_oracle::pda(text), 0, &Budget::unlimited()).unwrap();
        assert_eq!(found.deterministic, deterministic, "{text}");
    }
}
