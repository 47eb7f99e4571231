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
    let spent = work(&Model::Grammar(grammar("S -> S S | a")), &("a".repeat(200) + "?"), false);
    assert!(spent < 200 * 200 * 200 / 6 / 4, "{spent}");
}

#[test]
fn a_deterministic_parse_is_far_less_work_than_the_general_one() {
    for (text, input) in [
        ("E -> E + T | T; T -> T * F | F; F -> ( E ) | x", "x*(x+x)+".repeat(500) + "x"),
        ("E -> T D; D -> + T D | ε; T -> F U; U -> * F U | ε; F -> x", "x*x+".repeat(500) + "x"),
        ("E -> E + E | E * E | x", "x*x+".repeat(100) + "x"),
        ("S -> S S | a S b | ε", "aabb".repeat(100)),
    ] {
        let model = Model::Grammar(grammar(text));
        let (quick, general) = (work(&model, &input, true), work(&model, &(input + "?"), false));
        assert!(3 * quick < general, "{quick} and {general} for {text}");
    }
}

#[test]
fn a_wrong_guess_or_a_cycle_of_reductions_only_costs_work() {
    work(&Model::Grammar(grammar("S -> a S a | b S b | ε")), &"abba".repeat(20), true);
    work(
        &Model::Grammar(grammar("S -> A b; A -> A | B; B -> A | B a | a")),
        &"a".repeat(80),
        false,
    );
    work(
        &Model::Grammar(grammar("S -> N S b | a; N -> ε | c")),
        &format!("a{}", "b".repeat(80)),
        true,
    );
}

#[test]
fn an_automaton_that_guesses_much_goes_through_its_grammar() {
    let guesses: String = (0..1000).map(|n| format!("q, ε, S -> q, X{n} S;")).collect();
    let model = Model::Pda(pda(&format!(
        "%accept-by empty-stack; %initial-stack S; {guesses} q, a, X7 -> q, ε; q, b, S -> q, ε"
    )));
    // Following its runs makes every guess at every position.
    assert!(work(&model, &("a".repeat(2000) + "b"), true) < 1000 * 2000);
    let budget = Budget::unlimited();
    let recognizer = Recognizer::new(&model, &budget).unwrap();
    let mut session = recognizer.session(&budget).unwrap();
    assert_eq!(session.next_terminals(&budget), Ok(terminals(&model, "ab")));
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
    // An unknown symbol at the end leaves no short cut to a verdict.
    for (end, accepted) in [("", accepted), ("?", false)] {
        let [short, long] = [200, 2000].map(|n| work(&model, &(input(n) + end), accepted));
        assert!(long < 11 * short, "{short} and then {long} for {model:?}");
    }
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
    let terminal = |letter: char| model.terminals().get(&letter.to_string());
    input.chars().map(|letter| terminal(letter).unwrap_or(Terminal(u32::MAX))).collect()
}
