//! Languages as least fixed points over sets of words.

use std::collections::{BTreeMap, BTreeSet};

use cfl_theory::{AcceptBy, Grammar, Id, Model, Pda, StackSymbol, Symbol, Terminal};

type Word = Vec<Terminal>;

/// Every accepted string of at most `max_length` symbols.
pub fn words(model: &Model, max_length: usize) -> BTreeSet<Vec<String>> {
    let words = match model {
        Model::Grammar(grammar) => grammar_words(grammar, max_length),
        Model::Pda(pda) => pda_words(pda, max_length),
    };
    let spell = |word: &Word| word.iter().map(|&a| model.terminals()[a].to_owned()).collect();
    words.iter().map(spell).collect()
}

/// Applies every rule to the words known so far, until no variable gains one.
fn grammar_words(grammar: &Grammar, max_length: usize) -> BTreeSet<Word> {
    let mut known = vec![BTreeSet::<Word>::new(); grammar.variables.len()];
    loop {
        let mut grew = false;
        for (_, rule) in grammar.rules() {
            let mut words = BTreeSet::from([Word::new()]);
            for &symbol in rule.body {
                words = match symbol {
                    Symbol::Terminal(a) => concatenate(&words, &[vec![a]], max_length),
                    Symbol::Variable(v) => concatenate(&words, &known[v.index()], max_length),
                };
            }
            for word in words {
                grew |= known[rule.head.index()].insert(word);
            }
        }
        if !grew {
            return known.swap_remove(grammar.start.index());
        }
    }
}

fn concatenate<'a>(
    left: &BTreeSet<Word>,
    right: impl IntoIterator<Item = &'a Word>,
    max_length: usize,
) -> BTreeSet<Word> {
    let mut right: Vec<&Word> = right.into_iter().collect();
    right.sort_by_key(|word| word.len());
    let mut words = BTreeSet::new();
    for u in left {
        let fitting = right.iter().take_while(|v| u.len() + v.len() <= max_length);
        words.extend(fitting.map(|v| [&u[..], &v[..]].concat()));
    }
    words
}

#[derive(Clone, Copy, PartialEq)]
enum Step {
    Skip,
    Read(Terminal),
    Pop(StackSymbol),
    Push(StackSymbol),
}

/// For each node q, the words that lead to q.
type Row = BTreeMap<usize, BTreeSet<Word>>;

/// With moves cut into single steps, `level[p][q]` holds the words that take p to q and leave the
/// stack as it was, never looking into it.
fn pda_words(pda: &Pda, max_length: usize) -> BTreeSet<Word> {
    let (steps, begin, end) = single_steps(pda);
    let pushed = steps.iter().flatten().filter(|(step, _)| matches!(step, Step::Push(_)));
    let mut level: BTreeMap<usize, Row> = (pushed.map(|&(_, to)| to).chain([begin]))
        .map(|p| (p, Row::from([(p, BTreeSet::from([Word::new()]))])))
        .collect();
    let sources: Vec<usize> = level.keys().copied().collect();
    loop {
        // From each node: the words of one step, or of a push, a level run and the matching pop.
        let mut hops = vec![Row::new(); steps.len()];
        for (from, out) in steps.iter().enumerate() {
            let mut hop = |to, word| hops[from].entry(to).or_default().insert(word);
            for &(step, to) in out {
                match step {
                    Step::Skip => _ = hop(to, vec![]),
                    Step::Read(a) => _ = hop(to, vec![a]),
                    Step::Pop(_) => {}
                    Step::Push(x) => {
                        for (&q, words) in &level[&to] {
                            for &(_, r) in steps[q].iter().filter(|s| s.0 == Step::Pop(x)) {
                                words.iter().for_each(|word| _ = hop(r, word.clone()));
                            }
                        }
                    }
                }
            }
        }
        let mut grew = false;
        for &p in &sources {
            let row = follow(&hops, p, max_length);
            grew |= row != level[&p];
            level.insert(p, row);
        }
        if !grew {
            return level[&begin].get(&end).cloned().unwrap_or_default();
        }
    }
}

fn follow(hops: &[Row], from: usize, max_length: usize) -> Row {
    let mut row = Row::new();
    let mut open = vec![(from, Word::new())];
    while let Some((node, u)) = open.pop() {
        if row.entry(node).or_default().insert(u.clone()) {
            for (&to, words) in &hops[node] {
                let fitting = words.iter().filter(|v| u.len() + v.len() <= max_length);
                open.extend(fitting.map(|v| (to, [&u[..], &v[..]].concat())));
            }
        }
    }
    row
}

/// The steps out of each node, and two nodes: a word is accepted if it takes the first to the
/// second, from an empty stack to an empty stack.
fn single_steps(pda: &Pda) -> (Vec<Vec<(Step, usize)>>, usize, usize) {
    let (begin, end) = (pda.states.len(), pda.states.len() + 1);
    let mut steps = vec![Vec::new(); end + 1];
    let mut path = |mut from: usize, path: Vec<Step>, to: usize| {
        for step in path {
            let next = steps.len();
            steps.push(Vec::new());
            steps[std::mem::replace(&mut from, next)].push((step, next));
        }
        steps[from].push((Step::Skip, to));
    };
    let pushes = |string: &[StackSymbol]| string.iter().rev().map(|&x| Step::Push(x)).collect();
    for state in &pda.start {
        path(begin, pushes(&pda.initial_stack), state.index());
    }
    for t in &pda.transitions {
        let reads = t.read.iter().map(|&a| Step::Read(a));
        let pops = t.pop.iter().map(|&x| Step::Pop(x));
        path(t.from.index(), reads.chain(pops).chain(pushes(&t.push)).collect(), t.to.index());
    }
    for state in pda.states.ids() {
        if pda.accept_by == AcceptBy::EmptyStack || pda.finals.contains(&state) {
            path(state.index(), Vec::new(), end);
        }
    }
    if pda.accept_by == AcceptBy::FinalState {
        steps[end].extend(pda.stack_symbols.ids().map(|x| (Step::Pop(x), end)));
    }
    (steps, begin, end)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{grammar, pda};

    #[track_caller]
    fn check(model: Model, expected: &[&str]) {
        let found: Vec<String> = words(&model, 4).iter().map(|word| word.concat()).collect();
        assert_eq!(found, expected);
    }

    #[test]
    fn grammars() {
        check(Model::Grammar(grammar("S -> a S b | ε")), &["", "aabb", "ab"]);
        check(Model::Grammar(grammar("S -> x A x | U; A -> B | ε; B -> A | y")), &["xx", "xyx"]);
    }

    #[test]
    fn acceptance_modes() {
        let moves = "%final f; %initial-stack Z; p, x, Z -> q, ε; p, y, Z -> f, Z; f, z, Z -> f, ε";
        let by = |mode: &str| Model::Pda(pda(&format!("%start p; %accept-by {mode}; {moves}")));
        check(by("final-state"), &["y", "yz"]);
        check(by("empty-stack"), &["x", "yz"]);
        check(by("both"), &["yz"]);
    }

    #[test]
    fn long_moves_and_growing_loops() {
        let text = "%accept-by empty-stack; %initial-stack X Z
            p, ε, X -> p, X Y; p, ε, X -> q, ε; q, a b, Y Y -> q, ε; q, c, Y Z -> q, ε";
        check(Model::Pda(pda(text)), &["abc", "c"]);
    }
}
