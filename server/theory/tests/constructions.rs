//! The constructions other than the two normal forms: their textbook examples and their limits.

use std::collections::BTreeSet;

use cfl_oracle::{grammar, pda, random_grammar, random_pda};
use cfl_theory::convert::{
    MOST_PARTS, Stage, greibach, left_corner, left_factoring, left_recursion, to_grammar,
};
use cfl_theory::grammar::analysis::useful_rules;
use cfl_theory::{Budget, Grammar, Limit, Model, Pda, StackSymbol, State, Transition};
use fastrand::Rng;

type Construction<T> = fn(&Grammar, &Budget, Option<&mut Vec<Stage>>) -> Result<T, Limit>;

fn run<T>(construction: Construction<T>, grammar: &Grammar) -> (T, Vec<Stage>) {
    let mut stages = Vec::new();
    (construction(grammar, &Budget::unlimited(), Some(&mut stages)).unwrap(), stages)
}

fn rules(grammar: &Grammar) -> BTreeSet<String> {
    grammar.rules().map(|(_, rule)| grammar.show_rule(rule)).collect()
}

fn moves(pda: &Pda) -> BTreeSet<String> {
    pda.transitions.iter().map(|transition| pda.show_transition(transition)).collect()
}

fn lines(count: usize, line: impl Fn(usize) -> String) -> Grammar {
    grammar(&(0..count).map(line).collect::<Vec<String>>().join(";"))
}

#[track_caller]
fn check(construction: Construction<Grammar>, before: &str, after: &str) {
    assert_eq!(rules(&run(construction, &grammar(before)).0), rules(&grammar(after)));
}

#[test]
fn left_recursion_goes_as_in_the_textbook() {
    let check = |before: &str, after: &str| check(left_recursion::convert, before, after);
    check("E -> E + T | T; T -> a", "E -> T E'; E' -> + T E' | ε; T -> a");
    check(
        "S -> A a | b; A -> A c | S d | ε",
        "S -> A a | b; A -> b d A' | A'; A' -> c A' | a d A' | ε",
    );
    check("S -> N S a | b; N -> n | ε", "S -> N S a S' | b S'; S' -> a S' | ε; N -> n");
    check("S -> S | A | s; A -> S | a", "S -> s | a; A -> s | a");
    check("S -> s | A; A -> A a", "S -> s");
    check("S -> N a S | ε; N -> ε | n", "S -> N a S | ε; N -> ε | n");
}

#[test]
fn common_beginnings_are_factored_out() {
    let check = |before: &str, after: &str| check(left_factoring::convert, before, after);
    check("S -> i c t S | i c t S e S | a", "S -> i c t S S' | a; S' -> ε | e S");
    check("S -> a b c | a b d | a e | a e", "S -> a S'; S' -> b S'' | e; S'' -> c | d");
}

#[test]
fn greibach_bodies_begin_with_their_only_terminal() {
    check(greibach::convert, "S -> a S b | a b", "S -> a S U_b | a U_b; U_b -> b");
    check(greibach::convert, "S -> S a | b", "S -> b | b S'; S' -> a | a S'");
}

#[test]
fn every_stage_keeps_the_words() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..150 {
        let old = random_grammar(&mut rng);
        let expected = cfl_oracle::words(&Model::Grammar(old.clone()), 3);
        let stages = [
            run(left_recursion::convert, &old).1,
            run(left_factoring::convert, &old).1,
            run(greibach::convert, &old).1,
            run(left_corner::convert, &old).1,
        ];
        for stage in stages.iter().flatten() {
            let is_small = match &stage.result {
                Model::Grammar(grammar) => grammar.rule_count() < 100,
                Model::Pda(pda) => pda.transitions.len() < 60,
            };
            if is_small {
                let words = cfl_oracle::words(&stage.result, 3);
                assert_eq!(words, expected, "{}: {:?}", stage.title, rules(&old));
            }
        }
    }
}

#[test]
fn where_substitution_would_explode_the_result_stays_small() {
    let ring = lines(30, |n| format!("A{n} -> A{m} a | A{m} b | c", m = (n + 29) % 30));
    let expected = cfl_oracle::words(&Model::Grammar(ring.clone()), 4);
    for construction in [left_recursion::convert, greibach::convert] {
        let (new, stages) = run(construction, &ring);
        assert!(stages.iter().any(|stage| stage.title.contains("left-corner transform")));
        assert!(new.rule_count() < 200 && !left_recursion::is_needed(&new), "{:?}", rules(&new));
        assert_eq!(cfl_oracle::words(&Model::Grammar(new), 4), expected);
    }
}

#[test]
fn a_result_past_the_limit_is_refused() {
    let chain = lines(130, |n| format!("A{n} -> a A{} b", n + 1));
    let normal = run(left_corner::recursive, &chain).0;
    let options = to_grammar::Options { all_rules: true, direct_rules: false };
    let refusal = to_grammar::convert(&normal, options, &Budget::unlimited(), None);
    assert_eq!(refusal, Err(Limit::Size { what: "rules", most: MOST_PARTS }));
    let stopped = left_corner::convert(&chain, &Budget::unlimited().bounded(2000), None);
    assert_eq!(stopped, Err(Limit::Work));
}

#[test]
fn the_recursive_automaton_has_the_lectures_moves() {
    let expected = pda("q_{N/N}, ε, ε -> q_{the/the}, q_{N/N}; q_{the/the}, the, ε -> q_{the}, ε
        q_{the}, ε, q_{N/N} -> q_{N/toy}, ε; q_{N/toy}, ε, ε -> q_{toy/toy}, q_{N/toy}
        q_{toy/toy}, toy, ε -> q_{toy}, ε; q_{toy}, ε, q_{N/toy} -> q_{N}, ε");
    assert_eq!(moves(&run(left_corner::recursive, &grammar("N -> the toy")).0), moves(&expected));
}

#[test]
fn each_elimination_deletes_the_moves_that_it_supersedes() {
    let stages = run(left_corner::convert, &grammar("V -> N W; W -> hit N; N -> the toy")).1;
    let watched = [
        "q_{V/W}, ε, ε -> q_{W/W}, q_{V/W}",
        "q_{V/V}, ε, ε -> q_{N/N}, q_{V/V}",
        "q_{N/toy}, ε, ε -> q_{toy/toy}, q_{N/toy}",
        "q_{hit}, ε, q_{V/W} -> q_{V/N}, ε",
        "q_{the}, ε, q_{V/V} -> q_{N/toy}, q_{V/V}",
        "q_{N/toy}, toy, ε -> q_{N}, ε",
    ];
    let has = |stage: &Stage| {
        let Model::Pda(pda) = &stage.result else { panic!("a binary grammar needs no step") };
        watched.map(|line| u8::from(moves(pda).contains(line)))
    };
    let expected = [[1, 1, 1, 0, 0, 0], [0, 1, 1, 1, 0, 0], [0, 0, 1, 1, 1, 0], [0, 0, 0, 1, 1, 1]];
    assert_eq!(stages.iter().map(has).collect::<Vec<_>>(), expected);
}

/// Whether some path that reads nothing takes two of the moves that `count`, whatever the stack.
fn has_two_between_words(pda: &Pda, count: fn(&Transition) -> bool) -> bool {
    let silent = || pda.transitions.iter().filter(|t| t.read.is_empty());
    let mut found: Vec<State> = silent().filter(|t| count(t)).map(|t| t.to).collect();
    let mut after_one: BTreeSet<State> = BTreeSet::new();
    while let Some(state) = found.pop() {
        if after_one.insert(state) {
            found.extend(silent().filter(|t| t.from == state).map(|t| t.to));
        }
    }
    silent().any(|t| count(t) && after_one.contains(&t.from))
}

#[test]
fn between_two_words_there_is_at_most_one_expansion_and_one_reduction() {
    let sorts: [fn(&Transition) -> bool; 2] =
        [|t| t.push.len() > t.pop.len(), |t| t.push.len() < t.pop.len()];
    let before = run(left_corner::recursive, &grammar("S -> A A; A -> a a")).0;
    assert!(sorts.iter().all(|&sort| has_two_between_words(&before, sort)));
    let mut rng = Rng::with_seed(2);
    for _ in 0..300 {
        let old = random_grammar(&mut rng);
        let new = left_corner::convert(&old, &Budget::unlimited(), None).unwrap();
        assert!(!sorts.iter().any(|&sort| has_two_between_words(&new, sort)), "{:?}", rules(&old));
    }
}

/// Whether a run that never stacks more than `most` states accepts `sentence`.
fn accepts_within(pda: &Pda, sentence: &str, most: usize) -> bool {
    let input: Vec<_> = sentence.split(' ').map(|word| pda.terminals.get(word).unwrap()).collect();
    let mut seen: BTreeSet<(State, usize, Vec<StackSymbol>)> = BTreeSet::new();
    let mut found = vec![(pda.start[0], 0, Vec::new())];
    while let Some((state, read, stack)) = found.pop() {
        if stack.len() <= most && seen.insert((state, read, stack.clone())) {
            let fits = |t: &&Transition| {
                t.from == state && input[read..].starts_with(&t.read) && stack.starts_with(&t.pop)
            };
            found.extend(
                pda.transitions.iter().filter(fits).map(|t| {
                    (t.to, read + t.read.len(), [&t.push, &stack[t.pop.len()..]].concat())
                }),
            );
        }
    }
    seen.contains(&(pda.finals[0], input.len(), Vec::new()))
}

#[test]
fn only_centre_embedding_needs_a_deep_stack() {
    for (text, sentence, is_bounded) in [
        ("S -> S A | b; A -> a", format!("b{}", " a".repeat(30)), true),
        ("S -> T a | b; T -> S c", format!("b{}", " c a".repeat(15)), true),
        ("S -> A T | b; T -> A S; A -> a", format!("{}b", "a ".repeat(30)), true),
        ("S -> a c T | ε; T -> d S", "a c d ".repeat(10).trim().to_owned(), true),
        ("S -> a S b | c", format!("{}c{}", "a ".repeat(9), " b".repeat(9)), false),
    ] {
        let new = run(left_corner::convert, &grammar(text)).0;
        assert_eq!(accepts_within(&new, &sentence, 1), is_bounded, "{text}");
        assert!(accepts_within(&new, &sentence, 10), "{text}");
        assert!(!accepts_within(&run(left_corner::recursive, &grammar(text)).0, &sentence, 5));
    }
}

fn grammar_of(pda: &Pda, all_rules: bool, direct_rules: bool) -> Result<Grammar, Limit> {
    let options = to_grammar::Options { all_rules, direct_rules };
    to_grammar::convert(pda, options, &Budget::unlimited(), None)
}

#[test]
fn an_automaton_that_never_uses_its_stack_gives_a_right_linear_grammar() {
    let nfa = pda("%start p; %final q; p, a, ε -> q, ε; q, ε, ε -> p, ε; q, b, ε -> r, ε");
    let useful = "L_{p} -> a L_{q}; L_{q} -> L_{p} | ε";
    assert_eq!(rules(&grammar_of(&nfa, false, false).unwrap()), rules(&grammar(useful)));
    let all = grammar(&format!("{useful} | b L_{{r}}"));
    assert_eq!(rules(&grammar_of(&nfa, true, false).unwrap()), rules(&all));
}

#[test]
fn the_pairs_grammar_has_the_lectures_rules() {
    let moves = "%start p; %final r; p, a, ε -> q, X; q, b, X -> r, ε";
    let useful = grammar_of(&pda(moves), false, false).unwrap();
    assert_eq!(rules(&useful), rules(&grammar("A_{p,r} -> a A_{q,q} b; A_{q,q} -> ε")));
    let all = grammar_of(&pda(moves), true, false).unwrap();
    assert_eq!((all.variables.len(), all.rule_count()), (9, 1 + 27 + 3));
    let direct = grammar_of(&pda(&format!("{moves}; q, c, ε -> q, ε")), false, true).unwrap();
    let expected = "A_{p,r} -> a A_{q,q} b; A_{q,q} -> c A_{q,q} | A_{q,q} A_{q,q} | ε";
    assert_eq!(rules(&direct), rules(&grammar(expected)));
}

#[test]
fn the_rules_that_are_built_are_useful_ones_of_the_full_grammar() {
    let mut rng = Rng::with_seed(3);
    let automata = std::iter::repeat_with(|| random_pda(&mut rng));
    for old in automata.filter(|pda| pda.transitions.len() <= 3).take(60) {
        for direct_rules in [false, true] {
            let [built, all] =
                [false, true].map(|all| grammar_of(&old, all, direct_rules).unwrap());
            assert!(!useful_rules(&built).contains(&false), "{:?}", moves(&old));
            assert!(rules(&built).is_subset(&rules(&all)), "{:?}", moves(&old));
        }
    }
}
