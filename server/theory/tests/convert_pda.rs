//! Steps and conversions of automata: the normal form, the acceptance modes and trimming.

use std::collections::BTreeSet;

use cfl_oracle::{grammar, pda, random_pda};
use cfl_theory::convert::normal::{self, Kind, Violation};
use cfl_theory::convert::{Step, to_empty_stack, to_final_state, trim};
use cfl_theory::pda::reachability::Reachability;
use cfl_theory::{AcceptBy, Budget, Model, Pda};
use fastrand::Rng;

const M1: &str = "%final q1 q4; q1, ε, ε -> q2, $; q2, 0, ε -> q2, 0; q2, 1, 0 -> q3, ε; \
                  q3, 1, 0 -> q3, ε; q3, ε, $ -> q4, ε";
const EMPTIES_HALFWAY: &str =
    "%initial-stack Z; %accept-by empty-stack; p, x, Z -> q, Y; q, y, Y -> q, ε";
const POPS_ITS_MARKER: &str =
    "%start p; %final f; %initial-stack $; p, x, $ -> q, ε; q, y, ε -> q, $; q, z, $ -> f, ε";

fn words(pda: &Pda) -> BTreeSet<Vec<String>> {
    cfl_oracle::words(&Model::Pda(pda.clone()), 3)
}

fn reachability(pda: &Pda) -> Reachability {
    Reachability::new(pda, &Budget::unlimited()).unwrap()
}

fn violations(pda: &Pda) -> Vec<Violation> {
    normal::violations(pda, reachability(pda).leaves_symbols())
}

fn step(pda: &Pda, violation: Violation) -> Step<Pda> {
    normal::step(pda, violation, &Budget::unlimited()).unwrap()
}

/// All that an automaton says, by name.
fn show(pda: &Pda) -> Vec<String> {
    let (start, finals) = (pda.states.show(&pda.start), pda.states.show(&pda.finals));
    let stack = pda.stack_symbols.show(&pda.initial_stack);
    let header = format!("from {start} on {stack} to {finals} by {:?}", pda.accept_by);
    std::iter::once(header).chain(pda.transitions.iter().map(|t| pda.show_transition(t))).collect()
}

/// Takes the step for the first violation of `kind`.
#[track_caller]
fn check(before: &str, kind: Kind, title: &str, after: &str) {
    let before = pda(before);
    let step = step(&before, violations(&before).into_iter().find(|v| v.kind == kind).unwrap());
    assert_eq!(step.title, title);
    assert_eq!(show(&step.apply(&before)), show(&pda(after)));
}

#[test]
fn violations_are_found() {
    use Kind::*;
    let kinds =
        |text: &str| -> Vec<Kind> { violations(&pda(text)).iter().map(|v| v.kind).collect() };
    assert_eq!(kinds(M1), [SingleFinal]);
    assert_eq!(kinds(EMPTIES_HALFWAY), [Convention, PushAndPop]);
    assert_eq!(kinds("p, a b, ε -> p, ε"), [SingleFinal, NoStackMove, LongMove]);
    assert_eq!(
        kinds("%start p q; %final q; p, a, ε -> q, X Y"),
        [Convention, EmptyStack, LongMove]
    );
}

#[test]
fn steps_for_the_whole_automaton() {
    check(
        "%start p q; %final q; %initial-stack Z; p, a, Z -> q, ε",
        Kind::Convention,
        "Follow Sipser's convention: have one start state and start with an empty stack",
        "%start q_start; %final q; q_start, ε, ε -> p, Z; q_start, ε, ε -> q, Z; p, a, Z -> q, ε",
    );
    check(
        "%final p q; p, a, ε -> q, X",
        Kind::SingleFinal,
        "Make a new state q_accept the single accept state: add ε-moves to it from p and q",
        "%start p; %final q_accept; p, a, ε -> q, X; p, ε, ε -> q_accept, ε; q, ε, ε -> q_accept, ε",
    );
    check(
        "%start p; %final f; p, x, ε -> f, $1",
        Kind::EmptyStack,
        "Empty the stack before accepting: put ⊥ under it, and pop down to ⊥ in q_drain",
        "%start q_start; %final f; q_start, ε, ε -> p, ⊥; p, x, ε -> q_drain, $1; \
         q_drain, ε, $1 -> q_drain, ε; q_drain, ε, ⊥ -> f, ε",
    );
}

#[test]
fn steps_for_one_move() {
    check(
        "q4, x, B -> q2, C; q2, y, C -> q2, ε",
        Kind::PushAndPop,
        "Split the move q4, x, B -> q2, C: pop B, then push C",
        "q4, x, B -> q5, ε; q5, ε, ε -> q2, C; q2, y, C -> q2, ε",
    );
    check(
        "p, a b, X -> p, Y Z",
        Kind::LongMove,
        "Split the move p, a b, X -> p, Y Z: pop X, then push Y Z, reading a b, one symbol at \
         a time",
        "p, a, X -> q1, ε; q1, b, ε -> q2, Z; q2, ε, ε -> p, Y",
    );
    let first = "p, a, ε -> q1, D; q1, ε, D -> p, ε";
    check(
        "p, a, ε -> p, ε; p, b, ε -> p, ε",
        Kind::NoStackMove,
        "Split the move p, a, ε -> p, ε: push and pop a dummy symbol",
        &format!("{first}; p, b, ε -> p, ε"),
    );
    check(
        &format!("{first}; p, b, ε -> p, ε"),
        Kind::NoStackMove,
        "Split the move p, b, ε -> p, ε: push and pop a dummy symbol",
        &format!("{first}; p, b, ε -> q2, D; q2, ε, D -> p, ε"),
    );
    check(
        EMPTIES_HALFWAY,
        Kind::PushAndPop,
        "Split the move p, x, Z -> q, Y: pop Z, then push Y, after changing to acceptance by final \
         state",
        "%start q_start; %final q_accept; q_start, ε, ε -> p, Z $; p, x, Z -> q1, ε; \
         q1, ε, ε -> q, Y; q, y, Y -> q, ε; q, ε, $ -> q_accept, ε",
    );
}

/// Automata that are known to trouble conversions, then random ones.
fn automata(seed: u64, count: usize) -> Vec<Pda> {
    let known = [
        M1,
        EMPTIES_HALFWAY,
        POPS_ITS_MARKER,
        "%start p; %final f; p, ε, ε -> p, X; p, x, ε -> f, ε",
        "%accept-by empty-stack; p, a b c, ε -> p, ε",
        "%accept-by empty-stack; p, a, ε -> p, ε; p, b, ε -> q, X Y; q, c, X Y -> p, ε",
        "%start q_start; %final q_accept q_drain; q_start, a, ε -> q_drain, D; q_drain, b, D -> q_accept, $",
        "%start p; %final f; p, a, ε -> f, X; f, b, X -> p, ε",
    ];
    let no_start = Pda { start: Vec::new(), ..pda(M1) };
    let mut rng = Rng::with_seed(seed);
    let random = (0..count).map(|_| random_pda(&mut rng));
    known.into_iter().map(pda).chain([Pda::default(), no_start]).chain(random).collect()
}

#[test]
fn each_step_keeps_the_words_and_removes_its_violation() {
    for old in automata(1, 200) {
        let expected = words(&old);
        for violation in violations(&old) {
            let step = step(&old, violation);
            let new = step.apply(&old);
            let context = format!("{} in {:?}", step.title, show(&old));
            assert_eq!(words(&new), expected, "{context}");
            match violation.transition {
                Some(id) => assert!(!new.transitions.contains(old.transition(id)), "{context}"),
                None => assert!(!violations(&new).contains(&violation), "{context}"),
            }
            for added in &step.added.transitions {
                assert_eq!(new.transitions.iter().filter(|&t| t == added).count(), 1, "{context}");
            }
        }
    }
}

#[test]
fn steps_in_any_order_end_in_the_normal_form() {
    let mut rng = Rng::with_seed(2);
    for old in automata(3, 150) {
        let (mut new, mut count) = (old.clone(), 0);
        while let Some(violation) = rng.choice(violations(&new)) {
            new = step(&new, violation).apply(&new);
            count += 1;
            assert!(count < 100, "no end for {:?}", show(&old));
        }
        assert_eq!(words(&new), words(&old), "{:?}", show(&old));
    }
}

#[test]
fn all_of_a_kind_leaves_none() {
    use Kind::*;
    for old in automata(4, 150) {
        let expected = words(&old);
        for kind in [Convention, SingleFinal, EmptyStack, PushAndPop, NoStackMove, LongMove] {
            let new = normal::all_of_kind(&old, kind, &Budget::unlimited()).unwrap();
            assert_eq!(words(&new), expected, "{kind:?} in {:?}", show(&old));
            assert!(
                violations(&new).iter().all(|v| v.kind != kind),
                "{kind:?} in {:?}",
                show(&old)
            );
        }
    }
}

#[test]
fn the_conversion_keeps_the_words_at_every_stage() {
    for old in automata(5, 150) {
        let (mut stages, expected) = (Vec::new(), words(&old));
        let new = normal::convert(&old, &Budget::unlimited(), Some(&mut stages)).unwrap();
        for stage in &stages {
            let found = cfl_oracle::words(&stage.result, 3);
            assert_eq!(found, expected, "{} in {:?}", stage.title, show(&old));
        }
        assert_eq!(violations(&new), [], "{:?}", show(&old));
        assert_eq!(stages.pop().map_or(Model::Pda(old), |stage| stage.result), Model::Pda(new));
    }
}

#[test]
fn the_acceptance_mode_changes() {
    for old in automata(6, 200) {
        let by_state = (to_final_state(&old, None), AcceptBy::FinalState);
        for (new, mode) in [by_state, (to_empty_stack(&old, None), AcceptBy::EmptyStack)] {
            let new = new.unwrap();
            assert_eq!((new.accept_by, words(&new)), (mode, words(&old)), "{:?}", show(&old));
        }
    }
}

#[test]
fn trimming_leaves_only_what_is_used() {
    let trimmed = |model: Model| trim(&model, &Budget::unlimited(), None).unwrap();
    for old in automata(7, 200) {
        let Model::Pda(new) = trimmed(Model::Pda(old.clone())) else { panic!("not an automaton") };
        assert_eq!(words(&new), words(&old), "{:?}", show(&old));
        let reachability = reachability(&new);
        assert!(new.transitions().all(|(id, _)| reachability.useful(id)), "{:?}", show(&old));
    }
    let Model::Grammar(new) = trimmed(Model::Grammar(grammar("S -> a | A B; A -> b; B -> B")))
    else {
        panic!("not a grammar")
    };
    assert_eq!(new.rules().map(|(_, rule)| new.show_rule(rule)).collect::<Vec<_>>(), ["S -> a"]);
}
