//! Small inputs that trip up other tools, each with its whole language up to a length.

use cfl_ide::Kind::{self, Grammar, Pda};
use fastrand::Rng;

use crate::support::{codes, converted, fix_until_normal, snapshot, words};

/// The words hold for the file, for its conversion, and after each fix in several orders.
#[track_caller]
fn check(kind: Kind, text: &str, length: usize, expected: &[&str], says: &[&str]) {
    assert_eq!(words(kind, text, length), expected);
    assert_eq!(words(kind, &converted(kind, text), length), expected);
    let inputs: Vec<String> = expected.iter().map(|word| word.to_string()).collect();
    assert!(
        snapshot(kind, text)
            .test(&inputs)
            .unwrap()
            .iter()
            .all(|result| result.accepted == Some(true))
    );
    let found = codes(kind, text);
    assert!(says.iter().all(|code| found.contains(code)), "{found:?}");
    for seed in 0..6 {
        fix_until_normal(kind, text, length, &mut Rng::with_seed(seed));
    }
}

#[test]
fn a_nullable_variable_twice_in_a_body() {
    check(Grammar, "S -> X X | Y\nX -> 'x' | ε\nY -> 'y'\n", 4, &["", "x", "y", "x x"], &[]);
}

#[test]
fn a_variable_with_only_an_epsilon_rule() {
    check(Grammar, "S -> N N T\nN -> ε\nT -> 'p' 'q' 'r'\n", 5, &["p q r"], &["cnf-epsilon-rule"]);
}

#[test]
fn a_unit_loop() {
    check(
        Grammar,
        "S -> T\nT -> T | 'x' | U T\nU -> 'y' | T\n",
        3,
        &["x", "x x", "y x", "x x x", "x y x", "y x x", "y y x"],
        &["cnf-unit-rule"],
    );
}

#[test]
fn epsilon_passed_around_a_unit_cycle() {
    check(Grammar, "S -> 'x' A 'x'\nA -> B | ε\nB -> A | 'y'\n", 4, &["x x", "x y x"], &[]);
}

#[test]
fn epsilon_in_the_language() {
    check(
        Grammar,
        "S -> '(' S ')' S | ε\n",
        4,
        &["", "( )", "( ( ) )", "( ) ( )"],
        &["cnf-start-on-right"],
    );
}

#[test]
fn recursion_with_a_nullable_tail() {
    check(
        Grammar,
        "S -> 'x' S N | 'y'\nN -> ε\n",
        5,
        &["y", "x y", "x x y", "x x x y", "x x x x y"],
        &[],
    );
}

#[test]
fn four_variables_nullable_through_a_chain() {
    check(
        Grammar,
        "S -> K K K K\nK -> 'k' | N\nN -> ε\n",
        5,
        &["", "k", "k k", "k k k", "k k k k"],
        &[],
    );
}

#[test]
fn recursion_that_never_ends() {
    check(Grammar, "S -> 'x' S 'y' S\n", 4, &[], &["empty-language"]);
}

#[test]
fn names_that_fresh_ones_would_take() {
    check(
        Grammar,
        "S -> 'a' S0 U_a A_1 | S 'b'\nS0 -> 'c'\nU_a -> 'd' | U\nU -> S'\nS' -> 'e'\nA_1 -> ε\n",
        4,
        &["a c d", "a c e", "a c d b", "a c e b"],
        &[],
    );
}

#[test]
fn epsilon_and_unit_steps_that_feed_each_other() {
    check(
        Grammar,
        "S -> 'x' A\nA -> A B | ε\nB -> 'y' | ε\n",
        4,
        &["x", "x y", "x y y", "x y y y"],
        &[],
    );
}

#[test]
fn a_stack_that_a_split_move_would_empty() {
    check(
        Pda,
        "%start p\n%initial-stack Z\n%accept-by empty-stack\np, x, Z -> q, Y\nq, y, Y -> q, ε\n",
        3,
        &["x y"],
        &["normal-convention"],
    );
}

#[test]
fn an_epsilon_loop_that_pushes() {
    check(Pda, "%start p\n%final f\np, ε, ε -> p, X\np, x, ε -> f, ε\n", 3, &["x"], &[]);
}

#[test]
fn a_stack_guessed_before_any_input() {
    check(
        Pda,
        "%start p\n%final f\np, ε, ε -> p, X\np, ε, ε -> p, Y\np, ε, ε -> q, ε\nq, x, X -> q, ε\nq, y, Y -> q, ε\nq, z, ε -> f, ε\n",
        3,
        &["z", "x z", "y z", "x x z", "x y z", "y x z", "y y z"],
        &[],
    );
}

#[test]
fn acceptance_with_a_full_stack() {
    check(Pda, "%start p\n%final f\np, x, ε -> f, X\n", 3, &["x"], &["normal-empty-stack"]);
}

#[test]
fn emptying_the_stack_does_not_accept_by_final_state() {
    check(
        Pda,
        "%start p\n%final f\n%initial-stack Z\np, x, Z -> q, ε\np, y, Z -> f, Z\n",
        3,
        &["y"],
        &["dead-end-transition"],
    );
}

#[test]
fn a_final_state_does_not_accept_by_empty_stack() {
    check(
        Pda,
        "%start p\n%final f\n%initial-stack Z\n%accept-by empty-stack\np, x, Z -> q, ε\np, y, Z -> f, Z\n",
        3,
        &["x"],
        &[],
    );
}

#[test]
fn a_connected_transition_that_never_fires() {
    check(
        Pda,
        "%start p\n%final f\np, x, ε -> q, X\nq, y, Y -> f, ε\nq, z, X -> f, ε\n",
        3,
        &["x z"],
        &["unreachable-transition"],
    );
}

#[test]
fn a_run_past_its_own_bottom_marker() {
    check(
        Pda,
        "%start p\n%final f\n%initial-stack $\np, x, $ -> q, ε\nq, y, ε -> q, $\nq, z, $ -> f, ε\n",
        4,
        &["x y z", "x y y z"],
        &[],
    );
}
