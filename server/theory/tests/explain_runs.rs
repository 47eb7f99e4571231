//! Runs, nearest strings and CYK tables, against checkers that use only the definitions.

use std::collections::{BTreeSet, HashSet};

use cfl_theory::explain::{CykTable, Run, Runner, nearest};
use cfl_theory::recognize::{Recognizer, Verdict};
use cfl_theory::{
    AcceptBy, Budget, Id, Model, Names, Pda, StackSymbol, State, Terminal, Transition,
};
use fastrand::Rng;

/// A state, the symbols read, and the stack with its top first.
type Configuration = (State, usize, Vec<StackSymbol>);

#[test]
fn random_runs_are_legal_and_no_other_is_shorter_or_gets_further() {
    let (mut rng, budget) = (Rng::with_seed(7), Budget::unlimited());
    let (mut accepted, mut stuck) = (0, 0);
    for _ in 0..500 {
        let pda = cfl_oracle::random_pda(&mut rng);
        let runner = Runner::new(&pda, &budget).unwrap();
        let words = cfl_oracle::words(&Model::Pda(pda.clone()), 4);
        for _ in 0..6 {
            let input = random_string(&mut rng, &pda.terminals);
            let run = runner.run(&input, &budget).unwrap().unwrap();
            assert_eq!(
                run.accepts,
                words.contains(&names(&pda.terminals, &input)),
                "{pda:?} {input:?}"
            );
            let end = replay(&pda, &input, &run);
            assert_eq!(accepts(&pda, &input, &end), run.accepts);
            let goes_on = pda.transitions.iter().any(|it| step(&input, &end, it).is_some());
            assert_eq!(run.is_stuck, !goes_on, "{pda:?} {input:?}");

            let mut reached: HashSet<Configuration> =
                pda.start.iter().map(|&state| (state, 0, pda.initial_stack.clone())).collect();
            for moves in 0..6 {
                let can_accept = reached.iter().any(|at| accepts(&pda, &input, at));
                assert!(!can_accept || run.accepts && run.length <= moves, "{pda:?} {input:?}");
                assert!(reached.iter().all(|at| at.1 <= end.1), "{pda:?} {input:?}");
                let next = |at| {
                    pda.transitions.iter().filter_map(|it| step(&input, at, it)).collect::<Vec<_>>()
                };
                reached = reached.iter().flat_map(next).collect();
            }
            accepted += usize::from(run.accepts && run.length > 2);
            stuck += usize::from(!run.accepts && run.is_stuck);
        }
    }
    assert!(accepted > 200 && stuck > 200, "{accepted} {stuck}");
}

#[test]
fn an_exponential_run_gives_its_length_and_both_its_ends() {
    for (levels, length) in [(3, 15), (40, (1 << 41) - 1), (100, u64::MAX)] {
        let doubling: String =
            (0..levels).map(|i| format!("p, ε, X{i} -> p, X{0} X{0};", i + 1)).collect();
        let header = "%accept-by empty-stack; %initial-stack X0";
        let pda = cfl_oracle::pda(&format!("{header}; {doubling} p, ε, X{levels} -> p, ε"));
        let budget = Budget::unlimited().bounded(2_000_000);
        let run = Runner::new(&pda, &budget).unwrap().run(&[], &budget).unwrap().unwrap();
        assert_eq!((run.accepts, run.length), (true, length));
        assert_eq!(Vec::from_iter(run.moves().take(3).map(Id::index)), [0, 1, 2]);
        assert_eq!(
            Vec::from_iter(run.last_moves().take(3).map(Id::index)),
            [levels, levels, levels - 1]
        );
    }
}

#[test]
fn a_deterministic_run_takes_linear_work_and_no_stack() {
    let pda = cfl_oracle::pda(
        "%accept-by empty-stack; p, a, ε -> p, X; p, b, X -> q, ε; q, b, X -> q, ε",
    );
    let input: Vec<Terminal> = (0..100_000).map(|at| Terminal(at / 50_000)).collect();
    let budget = Budget::unlimited().bounded(200 * input.len() as u64);
    let run = Runner::new(&pda, &budget).unwrap().run(&input, &budget).unwrap().unwrap();
    assert_eq!((run.accepts, run.length, run.moves().count()), (true, 100_000, 100_000));
}

#[test]
fn no_accepted_string_is_nearer_than_the_nearest() {
    let (mut rng, budget) = (Rng::with_seed(8), Budget::unlimited());
    let mut distances: BTreeSet<usize> = BTreeSet::new();
    for round in 0..200 {
        let model = match round % 2 {
            0 => Model::Grammar(cfl_oracle::random_grammar(&mut rng)),
            _ => Model::Pda(cfl_oracle::random_pda(&mut rng)),
        };
        let recognizer = Recognizer::new(&model, &budget).unwrap();
        let input = random_string(&mut rng, model.terminals());
        let typed = names(model.terminals(), &input);
        let least = cfl_oracle::words(&model, 5).iter().map(|word| distance(word, &typed)).min();
        match nearest(&recognizer, &input, &budget).unwrap() {
            None => assert_eq!(least, None),
            Some(found) => {
                assert_eq!(recognizer.recognize(&found.string, &budget), Ok(Verdict::Accepted));
                assert_eq!(distance(&names(model.terminals(), &found.string), &typed), found.edits);
                assert!(least.is_none_or(|least| found.edits <= least));
                distances.insert(found.edits);
            }
        }
    }
    assert!(distances.len() > 3);
}

#[test]
fn a_cyk_cell_has_the_variables_that_derive_its_substring() {
    let mut grammar =
        cfl_oracle::grammar("S -> A B | B C; A -> B A | a; B -> C C | b; C -> A B | a");
    assert_eq!(CykTable::obstacle(&grammar), None);
    let input = [1, 0, 0, 1, 0, 1].map(Terminal);
    let table = CykTable::new(&grammar, &input, &Budget::unlimited()).unwrap();
    for variable in grammar.variables.ids() {
        grammar.start = variable;
        let words = cfl_oracle::words(&Model::Grammar(grammar.clone()), 6);
        for (start, end) in (0..6).flat_map(|start| (start + 1..=6).map(move |end| (start, end))) {
            let derives = words.contains(&names(&grammar.terminals, &input[start..end]));
            assert_eq!(table.cell(start, end - start).any(|it| it == variable), derives);
        }
    }
    for (rules, obstacle) in [
        ("S -> A A | ε; A -> a", None),
        ("S -> S S | a | ε", Some(2)),
        ("S -> A A; A -> ε", Some(1)),
        ("S -> A; A -> a", Some(0)),
        ("S -> a S", Some(0)),
    ] {
        assert_eq!(CykTable::obstacle(&cfl_oracle::grammar(rules)).map(Id::index), obstacle);
    }
}

fn random_string(rng: &mut Rng, terminals: &Names<Terminal>) -> Vec<Terminal> {
    (0..rng.usize(..=4)).map(|_| Terminal::new(rng.usize(..terminals.len()))).collect()
}

fn names(terminals: &Names<Terminal>, string: &[Terminal]) -> Vec<String> {
    string.iter().map(|&terminal| terminals[terminal].to_owned()).collect()
}

fn step(
    input: &[Terminal],
    (state, read, stack): &Configuration,
    it: &Transition,
) -> Option<Configuration> {
    let rest = stack.strip_prefix(&it.pop[..])?;
    (it.from == *state && input[*read..].starts_with(&it.read))
        .then(|| (it.to, read + it.read.len(), [&it.push, rest].concat()))
}

fn accepts(pda: &Pda, input: &[Terminal], (state, read, stack): &Configuration) -> bool {
    *read == input.len()
        && (pda.accept_by == AcceptBy::EmptyStack || pda.finals.contains(state))
        && (pda.accept_by == AcceptBy::FinalState || stack.is_empty())
}

/// Checks each move, forwards and backwards, and returns where the run ends.
fn replay(pda: &Pda, input: &[Terminal], run: &Run<'_>) -> Configuration {
    let plain = |at: &cfl_theory::explain::Configuration| (at.state, at.read, at.stack().collect());
    let mut reported = run.start();
    assert!(pda.start.contains(&reported.state));
    let mut path: Vec<Configuration> = vec![(reported.state, 0, pda.initial_stack.clone())];
    for id in run.moves() {
        path.push(
            step(input, &path[path.len() - 1], pda.transition(id)).expect("the move applies"),
        );
        reported.take(pda, id);
        assert_eq!(plain(&reported), path[path.len() - 1]);
    }
    assert_eq!((path.len() as u64, &reported), (run.length + 1, &run.end()));
    for (id, before) in run.last_moves().zip(path.iter().rev().skip(1)) {
        reported.undo(pda, id);
        assert_eq!(&plain(&reported), before);
    }
    assert_eq!(reported, run.start());
    plain(&run.end())
}

fn distance(first: &[String], second: &[String]) -> usize {
    match (first, second) {
        ([], rest) | (rest, []) => rest.len(),
        ([a, x @ ..], [b, y @ ..]) if a == b => distance(x, y),
        ([_, x @ ..], [_, y @ ..]) => {
            1 + distance(x, y).min(distance(first, y)).min(distance(x, second))
        }
    }
}
