//! How recognition grows with its input, counted in work.

use cfl_oracle::{grammar, pda};
use cfl_theory::recognize::{Recognizer, Verdict};
use cfl_theory::{Budget, Limit, Model, Terminal};

const COUNTING: &str = "%start s; %final f; s, ε, ε -> p, $; p, a, ε -> p, X; p, b, X -> q, ε
    q, b, X -> q, ε; q, ε, $ -> f, ε";

#[test]
fn deterministic_grammars_take_linear_work() {
    let letters = |n: usize| "a".repeat(n);
    for text in [
        "S -> S a | ε",
        "S -> a S | ε",
        "S -> a S | a",
        "S -> a S | a S | ε",
        "S -> a S | a a S | ε",
        "S -> a T; T -> U | ε; U -> S | S",
        "S -> a S N | ε; N -> M M; M -> ε",
        "S -> A S | A; A -> a",
    ] {
        check_linear(Model::Grammar(grammar(text)), letters, true);
    }
    let nested = |n: usize| "a".repeat(n) + &"b".repeat(n);
    check_linear(Model::Grammar(grammar("S -> a S b | ε")), nested, true);
    check_linear(Model::Grammar(grammar("S -> a S b S | ε")), |n| "aabb".repeat(n), true);
    for text in [
        "E -> E + T | T; T -> T * F | F; F -> ( E ) | x",
        "E -> T + E | T; T -> F * T | F; F -> ( E ) | x",
        "E -> T D; D -> + T D | ε; T -> F U; U -> * F U | ε; F -> ( E ) | x",
    ] {
        check_linear(Model::Grammar(grammar(text)), |n| "x*(x+x)+".repeat(n) + "x", true);
    }
}

#[test]
fn deterministic_automata_take_linear_work() {
    let model = || Model::Pda(pda(COUNTING));
    check_linear(model(), |n| "a".repeat(n) + &"b".repeat(n), true);
    check_linear(model(), |n| "a".repeat(2 * n) + &"b".repeat(n), false);
    // Every prefix is accepted, with a deep stack left over.
    check_linear(Model::Pda(pda("%final p; p, a, ε -> p, X")), |n| "a".repeat(n), true);
    // Nothing can be accepted after the b, which shows only at the bottom of the stack.
    let doomed = "%accept-by empty-stack; p, a, ε -> p, X; p, b, ε -> p, Y; p, c, X -> p, ε";
    check_linear(Model::Pda(pda(doomed)), |n| "b".to_owned() + &"a".repeat(n), false);
}

#[test]
fn a_very_ambiguous_grammar_completes_many_origins_at_once() {
    let spent = work(&Model::Grammar(grammar("S -> S S | a")), &"a".repeat(200), true);
    assert!(spent < 200 * 200 * 200 / 6 / 4, "{spent}");
}

#[test]
fn depth_overflows_no_stack() {
    let chain: String = (0..100_000).map(|n| format!("A{n} -> A{};", n + 1)).collect();
    work(&Model::Grammar(grammar(&(chain + "A100000 -> a"))), "a", true);
    work(&Model::Pda(pda(COUNTING)), &"a".repeat(100_000), false);
}

#[test]
fn a_bound_on_work_is_a_refusal_and_repeats() {
    for model in [Model::Grammar(grammar("S -> a S b | ε")), Model::Pda(pda(COUNTING))] {
        let (input, first) = (terminals(&model, "aaab"), Budget::unlimited());
        let recognizer = Recognizer::new(&model, &Budget::unlimited()).unwrap();
        let verdict = recognizer.recognize(&input, &first);
        assert_eq!(recognizer.recognize(&input, &first.bounded(first.spent())), verdict);
        let short = first.bounded(first.spent() - 1);
        assert_eq!(recognizer.recognize(&input, &short), Err(Limit::Work));
    }
}

#[track_caller]
fn check_linear(model: Model, input: impl Fn(usize) -> String, accepted: bool) {
    let [short, long] = [200, 2000].map(|n| work(&model, &input(n), accepted));
    assert!(long < 11 * short, "{short} and then {long} for {model:?}");
}

#[track_caller]
fn work(model: &Model, input: &str, accepted: bool) -> u64 {
    let recognizer = Recognizer::new(model, &Budget::unlimited()).unwrap();
    let budget = Budget::unlimited();
    let verdict = recognizer.recognize(&terminals(model, input), &budget).unwrap();
    assert_eq!(verdict == Verdict::Accepted, accepted);
    budget.spent()
}

fn terminals(model: &Model, input: &str) -> Vec<Terminal> {
    input.chars().map(|letter| model.terminals().get(&letter.to_string()).unwrap()).collect()
}
