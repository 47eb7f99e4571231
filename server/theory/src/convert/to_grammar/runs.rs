//! Which pairs of states a normal automaton joins by a run from an empty stack to an empty stack.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::convert::MOST_PARTS;
use crate::{Budget, Id, Limit, StackSymbol, State, Transition};

/// The moves of a normal automaton, by the states that they leave and enter.
pub(super) struct Moves<'a> {
    /// Those that push or leave the stack alone.
    pub from: Vec<Vec<&'a Transition>>,
    pub pops_into: FxHashMap<(State, StackSymbol), Vec<&'a Transition>>,
    pushes_into: Vec<Vec<&'a Transition>>,
    pops_from: FxHashMap<(State, StackSymbol), Vec<State>>,
}

impl<'a> Moves<'a> {
    pub fn new(state_count: usize, transitions: impl Iterator<Item = &'a Transition>) -> Self {
        let mut moves = Moves {
            from: vec![Vec::new(); state_count],
            pops_into: FxHashMap::default(),
            pushes_into: vec![Vec::new(); state_count],
            pops_from: FxHashMap::default(),
        };
        for t in transitions {
            if let Some(&symbol) = t.pop.first() {
                moves.pops_into.entry((t.to, symbol)).or_default().push(t);
                moves.pops_from.entry((t.from, symbol)).or_default().push(t.to);
            } else {
                moves.from[t.from.index()].push(t);
                moves.pushes_into[t.to.index()].extend((!t.push.is_empty()).then_some(t));
            }
        }
        moves
    }
}

/// The pairs that a run of one move or more joins.
pub(super) struct Runs {
    pairs: FxHashSet<(State, State)>,
    /// For each state, the other ends of the runs from it, and of those to it.
    pub from: Vec<Vec<State>>,
    pub to: Vec<Vec<State>>,
    pending: Vec<(State, State)>,
}

impl Runs {
    /// A run is a sequence of blocks: a move that leaves the stack alone, or a push, a run that may
    /// be empty, and the matching pop.
    pub fn new(moves: &Moves<'_>, budget: &Budget) -> Result<Runs, Limit> {
        let count = moves.from.len();
        let lists = || vec![Vec::new(); count];
        let mut runs =
            Runs { pairs: FxHashSet::default(), from: lists(), to: lists(), pending: Vec::new() };
        let (mut blocks, mut blocks_from) = (FxHashSet::default(), lists());
        let stackless = moves.from.iter().flatten().filter(|t| t.push.is_empty());
        let mut new_blocks: Vec<(State, State)> = stackless.map(|t| (t.from, t.to)).collect();
        let wrap = |(r, s): (State, State), new_blocks: &mut Vec<(State, State)>| {
            for push in &moves.pushes_into[r.index()] {
                let ends = moves.pops_from.get(&(s, push.push[0])).map_or(&[][..], Vec::as_slice);
                budget.spend(1 + ends.len())?;
                new_blocks.extend(ends.iter().map(|&end| (push.from, end)));
            }
            Ok::<(), Limit>(())
        };
        let mut empty_runs = (0..count).map(State::new);
        loop {
            if let Some((r, q)) = new_blocks.pop() {
                if blocks.insert((r, q)) {
                    blocks_from[r.index()].push(q);
                    runs.add(r, q, budget)?;
                    for index in 0..runs.to[r.index()].len() {
                        runs.add(runs.to[r.index()][index], q, budget)?;
                    }
                }
            } else if let Some((p, r)) = runs.pending.pop() {
                blocks_from[r.index()].iter().try_for_each(|&q| runs.add(p, q, budget))?;
                wrap((p, r), &mut new_blocks)?;
            } else if let Some(state) = empty_runs.next() {
                wrap((state, state), &mut new_blocks)?;
            } else {
                return Ok(runs);
            }
        }
    }

    pub fn joins(&self, p: State, q: State) -> bool {
        self.pairs.contains(&(p, q))
    }

    fn add(&mut self, p: State, q: State, budget: &Budget) -> Result<(), Limit> {
        if self.pairs.insert((p, q)) {
            if self.pairs.len() > MOST_PARTS {
                return Err(Limit::Size { what: "pairs of states", most: MOST_PARTS });
            }
            self.from[p.index()].push(q);
            self.to[q.index()].push(p);
            self.pending.push((p, q));
        }
        budget.spend(2)
    }
}
