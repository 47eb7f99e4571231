//! Reachability against brute force: each question becomes one about a changed automaton's words.

use cfl_oracle::{pda, random_pda, words};
use cfl_theory::pda::reachability::{Reachability, Tops, Witness};
use cfl_theory::recognize::{Recognizer, Verdict};
use cfl_theory::{AcceptBy, Budget, Limit, Model, Pda, StackSymbol, State};
use cfl_theory::{Id, Terminal, Transition, TransitionId};
use fastrand::Rng;

#[test]
fn random_automata_agree_with_brute_force() {
    for seed in 0..300 {
        let pda = random_pda(&mut Rng::with_seed(seed));
        check_facts(&pda);
        check_witnesses(&pda);
    }
}

/// These have enough popping states to fill several words and to share summaries, which is too many
/// for brute force. Acceptance of a string uses no summaries, so the recognizer is the judge.
#[test]
fn larger_automata_agree_with_the_recognizer() {
    for seed in 0..4 {
        let mut pda = sparse(&mut Rng::with_seed(seed), 70);
        pda.transitions.iter_mut().for_each(|t| t.read.clear());
        pda.accept_by = [AcceptBy::Both, AcceptBy::FinalState][seed as usize % 2];
        let found = reachability(&pda);
        assert_eq!(found.is_empty_language(), !accepts(pda.clone(), &[]), "seed {seed}");
        let (useful, dead): (Vec<_>, Vec<_>) = pda.transitions().partition(|t| found.useful(t.0));
        for &(id, t) in useful.iter().step_by(60).chain(dead.iter().step_by(8)) {
            let taken = popping(&pda, &[t.from], &t.pop, AcceptBy::FinalState);
            assert_eq!(found.fires(id), accepts(taken, &[]), "seed {seed}, {id:?}");
            assert_eq!(found.useful(id), accepts(through(&pda, id), &[]), "seed {seed}, {id:?}");
        }
    }
}

#[test]
fn the_stack_decides_what_the_diagram_cannot() {
    let text =
        "%start p; %final f; p, x, ε -> q, X; q, y, Y -> f, ε; q, z, X -> f, ε; q, x, ε -> r, ε";
    let pda = pda(text);
    let found = reachability(&pda);
    let uses: Vec<_> =
        pda.transitions().map(|(id, _)| (found.fires(id), found.useful(id))).collect();
    assert_eq!(uses, [(true, true), (false, false), (true, true), (true, false)]);
    let tops = found.tops(pda.states.get("q").unwrap());
    assert_eq!((pda.stack_symbols.show(&tops.symbols), tops.empty), ("X".to_owned(), false));
}

#[test]
fn exponentially_long_runs_are_cut_or_passed_by() {
    let leftover = |last: &str| {
        let halves: String =
            (0..90).map(|n| format!("p, ε, X{n} -> p, X{0} X{0};", n + 1)).collect();
        let pda = pda(&format!(
            "%start p; %final f; %initial-stack X0 Y Z; {halves} p, {last}, X90 -> p, ε; p, b, Y -> f, ε"
        ));
        let witness = reachability(&pda).leftover(&Budget::unlimited()).unwrap().unwrap();
        (witness.input.len(), pda.stack_symbols.show(&witness.stack), witness.cut)
    };
    assert_eq!(leftover("a"), (Witness::MOST, "Z".to_owned(), true));
    assert_eq!(leftover("ε"), (1, "Z".to_owned(), false));
}

#[test]
fn long_thin_automata_take_nearly_linear_work() {
    fn blocks(n: usize, then: &str) -> String {
        format!(
            "p{n}, a, ε -> p{n}, X{n}; p{n}, b, X{n} -> q{n}, ε; q{n}, b, X{n} -> q{n}, ε; {then}"
        )
    }
    let shapes: [fn(usize, usize) -> String; 5] = [
        |n, m| blocks(n, &format!("q{n}, c, ε -> p{m}, ε;")),
        |n, m| blocks(n, &format!("q{n}, c, ε -> p{m}, ε; q{n}, d, ε -> p0, ε;")),
        |n, m| format!("p{n}, a, ε -> p{m}, X; q{m}, b, X -> q{n}, ε; p{m}, c, ε -> q{m}, ε;"),
        |n, m| format!("p{n}, a, ε -> p{m}, ε; p{m}, b, ε -> p{n}, ε; p{n}, c, X -> q0, ε;"),
        |n, m| format!("p0, ε, X{n} -> p0, X{m} X{m}; p0, a, X{m} -> p0, ε;"),
    ];
    for shape in shapes {
        let [short, long] = [100, 1000].map(|count| {
            let moves: String = (0..count).map(|n| shape(n, n + 1)).collect();
            let pda = pda(&format!("%start p0; %final q0; %initial-stack X0 X; {moves}"));
            let budget = Budget::unlimited();
            Reachability::new(&pda, &budget).unwrap();
            budget.spent()
        });
        assert!(long < 20 * short, "{short} and then {long} for {}", shape(0, 1));
    }
}

#[test]
fn a_bound_on_work_is_a_refusal() {
    let pda = sparse(&mut Rng::with_seed(0), 100);
    assert_eq!(Reachability::new(&pda, &Budget::unlimited().bounded(1000)), Err(Limit::Work));
}

fn check_facts(pda: &Pda) {
    let found = reachability(pda);
    assert_eq!(found.is_empty_language(), is_empty(pda), "{pda:?}");
    for state in pda.states.ids() {
        let on_top =
            |&x: &StackSymbol| !is_empty(&popping(pda, &[state], &[x], AcceptBy::FinalState));
        let symbols = pda.stack_symbols.ids().filter(on_top).collect();
        let empty = !is_empty(&ending(pda, &[state], Some(&[])));
        assert_eq!(found.tops(state), Tops { symbols, empty }, "{state:?} in {pda:?}");
        assert_eq!(found.reached(state), !is_empty(&ending(pda, &[state], None)));
    }
    for (id, t) in pda.transitions() {
        let fires = !is_empty(&popping(pda, &[t.from], &t.pop, AcceptBy::FinalState));
        assert_eq!(found.fires(id), fires, "{id:?} in {pda:?}");
        assert_eq!(found.useful(id), !is_empty(&through(pda, id)), "{id:?} in {pda:?}");
    }
}

fn check_witnesses(pda: &Pda) {
    let (found, budget) = (reachability(pda), Budget::unlimited());
    let symbols = pda.stack_symbols.ids().filter(|_| pda.accept_by == AcceptBy::FinalState);
    let leaving: Vec<Pda> =
        symbols.map(|x| popping(pda, &pda.finals, &[x], pda.accept_by)).collect();
    let leftover = found.leftover(&budget).unwrap();
    assert_eq!(leftover.is_some(), !leaving.iter().all(is_empty), "{pda:?}");
    assert_eq!(leftover.is_some(), found.leaves_symbols());
    if let Some(witness) = leftover {
        assert!(!witness.stack.is_empty(), "{pda:?}");
        check_replay(pda, &pda.finals, &witness);
        leaving.iter().for_each(|pda| check_none_shorter(pda, &witness));
    }
    for (id, t) in pda.transitions() {
        let witness = found.input_using(id, &budget).unwrap();
        assert_eq!(witness.is_some(), found.fires(id), "{id:?} in {pda:?}");
        let (Some(witness), through) = (witness, through(pda, id)) else { continue };
        if found.useful(id) {
            assert!(witness.stack.is_empty() || pda.accept_by == AcceptBy::FinalState);
            check_replay(&through, &through.finals, &witness);
            check_none_shorter(&through, &witness);
        } else {
            let target = [copy(pda, t.to)];
            check_replay(&through, &target, &witness);
            check_none_shorter(&ending(&through, &target, None), &witness);
        }
    }
}

/// Some run on the witness's input ends in one of `states` with the witness's stack.
#[track_caller]
fn check_replay(pda: &Pda, states: &[State], witness: &Witness) {
    let ending = ending(pda, states, Some(&witness.stack));
    assert!(accepts(ending, &witness.input), "{witness:?} in {pda:?}");
}

fn accepts(pda: Pda, input: &[Terminal]) -> bool {
    let budget = Budget::unlimited();
    let recognizer = Recognizer::new(&Model::Pda(pda), &budget).unwrap();
    recognizer.recognize(input, &budget) == Ok(Verdict::Accepted)
}

#[track_caller]
fn check_none_shorter(pda: &Pda, witness: &Witness) {
    if let Some(shorter) = witness.input.len().checked_sub(1) {
        assert!(words_as(pda, &[Terminal(0)], shorter) == 0, "{witness:?} in {pda:?}");
    }
}

fn is_empty(pda: &Pda) -> bool {
    words_as(pda, &[], 0) == 0
}

/// The number of words of up to `max_length` symbols, if every terminal is read as `image`.
fn words_as(pda: &Pda, image: &[Terminal], max_length: usize) -> usize {
    let mut pda = pda.clone();
    pda.transitions.iter_mut().for_each(|t| t.read = image.repeat(t.read.len()));
    words(&Model::Pda(pda), max_length).len()
}

/// Accepts in `states`, with exactly `stack` if one is given.
fn ending(pda: &Pda, states: &[State], stack: Option<&[StackSymbol]>) -> Pda {
    match stack {
        Some(stack) => popping(pda, states, stack, AcceptBy::Both),
        None => popping(pda, states, &[], AcceptBy::FinalState),
    }
}

/// Has one final state, which `states` enter by popping `pop`.
fn popping(pda: &Pda, states: &[State], pop: &[StackSymbol], accept_by: AcceptBy) -> Pda {
    let mut pda = pda.clone();
    let to = pda.states.intern("last");
    let last =
        |&from: &State| Transition { from, read: vec![], pop: pop.to_vec(), to, push: vec![] };
    pda.transitions.extend(states.iter().map(last));
    Pda { finals: vec![to], accept_by, ..pda }
}

/// Accepts in a copy of the automaton, which only the transition `id` leads to.
fn through(pda: &Pda, id: TransitionId) -> Pda {
    let mut result = pda.clone();
    pda.states.iter().for_each(|(_, name)| _ = result.states.intern(&format!("{name}'")));
    for (other, t) in pda.transitions() {
        let crossing = Transition { to: copy(pda, t.to), ..t.clone() };
        result.transitions.push(Transition { from: copy(pda, t.from), ..crossing.clone() });
        result.transitions.extend((other == id).then_some(crossing));
    }
    if pda.accept_by == AcceptBy::EmptyStack {
        (result.accept_by, result.finals) = (AcceptBy::Both, pda.states.ids().collect());
    }
    result.finals.iter_mut().for_each(|state| *state = copy(pda, *state));
    result
}

fn copy(pda: &Pda, state: State) -> State {
    State::new(state.index() + pda.states.len())
}

/// Each state pushes once and pops once or twice, to random states.
fn sparse(rng: &mut Rng, states: usize) -> Pda {
    let mut text = "%start q0; %final q1 q2 q3;".to_owned();
    for from in 0..states {
        let mut next = || (rng.usize(..states), rng.usize(..2));
        let [(p, x), (q, y), (r, z)] = [next(), next(), next()];
        text += &format!("q{from}, a, ε -> q{p}, X{x}; q{from}, b, X{y} -> q{q}, ε;");
        if from % 2 == 0 {
            text += &format!("q{from}, c, X{z} -> q{r}, ε;");
        }
    }
    pda(&text)
}

fn reachability(pda: &Pda) -> Reachability {
    Reachability::new(pda, &Budget::unlimited()).unwrap()
}
