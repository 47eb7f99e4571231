//! An automaton's shortest run on a string, by Dijkstra's algorithm on a graph-structured stack.
//!
//! As in the recognizer, each position and point has one set of stacks, and a member of it is a symbol
//! on top of the stacks of another set. Here a member also has the fewest moves since that symbol was
//! pushed. A position's members are settled in the order of their whole runs' lengths.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::Run;
use super::run::{Fact, FactId, Made};
use crate::pda::lists::{Lists, bytes};
use crate::pda::steps::{Action, Point, Step, Steps};
use crate::recognize::reset;
use crate::{AcceptBy, Budget, Id, Limit, Pda, StackSymbol, State, Terminal, TransitionId};

/// An automaton made ready for finding runs.
#[derive(Debug)]
pub struct Runner<'p> {
    pda: &'p Pda,
    steps: Steps,
    /// The steps from each point, sorted, each with the transition that it stands for, if any.
    moves: Lists<(Step, Option<TransitionId>)>,
    /// For each state, whether a run may end there.
    may_end: Vec<bool>,
}

impl<'p> Runner<'p> {
    pub fn new(pda: &'p Pda, budget: &Budget) -> Result<Runner<'p>, Limit> {
        let steps = Steps::new(pda, budget)?;
        let mut owners: FxHashMap<(Point, Step), TransitionId> = FxHashMap::default();
        for (index, &own) in steps.own.iter().enumerate() {
            owners.entry(own).or_insert(TransitionId::new(index));
        }
        let mut moves = Vec::new();
        for point in (0..steps.point_count).map(Point::new) {
            for &step in steps.from[point.index()].iter().filter(|step| step.to != steps.end) {
                moves.push((point.index(), (step, owners.get(&(point, step)).copied())));
            }
        }
        let moves = Lists::new(steps.point_count, moves.iter().copied());
        let mut may_end = vec![pda.accept_by == AcceptBy::EmptyStack; pda.states.len()];
        pda.finals.iter().for_each(|state| may_end[state.index()] = true);
        Ok(Runner { pda, steps, moves, may_end })
    }

    /// An accepting run with the fewest moves. If there is none, a run that reads as much as any: one
    /// that is stuck if possible, and then with a low stack. `None` if there is no start state.
    pub fn run(&self, input: &[Terminal], budget: &Budget) -> Result<Option<Run<'p>>, Limit> {
        let mut search = Search::new(self, input);
        search.offer(Fact::first(self.steps.root, self.steps.bottom));
        // The facts of the last position at which a run was in a state.
        let mut furthest = (0, 0..0);
        let accepting = loop {
            let first = search.facts.len();
            let accepting = search.settle(budget)?;
            if search.facts[first..].iter().any(|fact| self.state(fact).is_some()) {
                furthest = (search.position, first..search.facts.len());
            }
            if accepting.is_some() || !search.advance() {
                break accepting;
            }
        };
        let (read, candidates) = furthest;
        budget.spend(8 * candidates.len())?;
        let in_state = candidates.filter(|&id| self.state(&search.facts[id]).is_some());
        let last =
            accepting.or_else(|| in_state.map(FactId::new).min_by_key(|&id| search.rank(id)));
        Ok(last.map(|last| Run {
            pda: self.pda,
            last,
            read,
            length: search.settled[last.index()].length,
            accepts: accepting.is_some(),
            is_stuck: search.is_stuck(last),
            facts: search.facts,
        }))
    }

    fn state(&self, fact: &Fact) -> Option<State> {
        (fact.point.index() < self.pda.states.len()).then_some(State(fact.point.0))
    }

    fn accepts(&self, fact: &Fact) -> bool {
        self.state(fact).is_some_and(|state| self.may_end[state.index()])
            && (self.pda.accept_by == AcceptBy::FinalState || fact.below.is_none())
    }
}

/// What the search keeps of a fact. A set is known by its first fact, which has its shortest run.
#[derive(Clone, Copy)]
struct Settled {
    length: u64,
    height: u32,
    /// The next member of the set.
    next: Option<FactId>,
}

/// A set of the current position.
struct OpenSet {
    first: FactId,
    /// The facts that have popped a symbol off this set, and where that led them.
    poppers: Vec<(FactId, Point)>,
}

struct Search<'a> {
    runner: &'a Runner<'a>,
    input: &'a [Terminal],
    position: usize,
    facts: Vec<Fact>,
    settled: Vec<Settled>,
    /// The first fact of this position.
    first: usize,
    sets: FxHashMap<Point, OpenSet>,
    /// The fewest moves offered for each fact of this position.
    best: FxHashMap<(Point, StackSymbol, Option<FactId>), u64>,
    offers: Vec<Fact>,
    /// Each offer's place, by the length of its run.
    queue: BinaryHeap<Reverse<(u64, u32)>>,
    /// The offers for the next position.
    after_reading: Vec<Fact>,
    work: usize,
}

impl<'a> Search<'a> {
    fn new(runner: &'a Runner<'a>, input: &'a [Terminal]) -> Search<'a> {
        Search {
            runner,
            input,
            position: 0,
            facts: Vec::new(),
            settled: Vec::new(),
            first: 0,
            sets: FxHashMap::default(),
            best: FxHashMap::default(),
            offers: Vec::new(),
            queue: BinaryHeap::new(),
            after_reading: Vec::new(),
            work: 0,
        }
    }

    /// Goes to the next position, if some run can read its way there.
    fn advance(&mut self) -> bool {
        (self.position, self.first) = (self.position + 1, self.facts.len());
        reset(&mut self.sets);
        reset(&mut self.best);
        self.offers.clear();
        let mut offers = std::mem::take(&mut self.after_reading);
        offers.drain(..).for_each(|fact| self.offer(fact));
        self.after_reading = offers;
        !self.queue.is_empty()
    }

    /// Finds the facts of this position, up to the first that accepts.
    fn settle(&mut self, budget: &Budget) -> Result<Option<FactId>, Limit> {
        while let Some(Reverse((length, offer))) = self.queue.pop() {
            let fact = self.offers[offer as usize];
            if self.best[&(fact.point, fact.top, fact.below)] < fact.moves {
                continue;
            }
            let id = FactId::new(self.facts.len());
            let height = fact.below.map_or(0, |below| self.settled[below.index()].height + 1);
            self.facts.push(fact);
            self.settled.push(Settled { length, height, next: None });
            if self.position == self.input.len() && self.runner.accepts(&fact) {
                return Ok(Some(id));
            }
            let is_first = self.join_set(id);
            self.step(id, is_first);
            self.pop(id);
            budget.spend(32 + std::mem::take(&mut self.work))?;
            let open = 3 * bytes(&self.offers) + bytes(&self.after_reading);
            budget.hold(bytes(&self.facts) + bytes(&self.settled) + open)?;
        }
        Ok(None)
    }

    /// Adds a fact to its set, and tells whether it is the first there.
    fn join_set(&mut self, id: FactId) -> bool {
        let point = self.facts[id.index()].point;
        let set = self.sets.entry(point).or_insert(OpenSet { first: id, poppers: Vec::new() });
        if set.first == id {
            return true;
        }
        self.settled[id.index()].next = self.settled[set.first.index()].next.replace(id);
        for index in 0..set.poppers.len() {
            let (popper, to) = self.sets[&point].poppers[index];
            self.uncover(id, popper, to);
        }
        false
    }

    /// Takes each step that does not pop. A push is the same for all of a set.
    fn step(&mut self, id: FactId, is_first: bool) {
        let fact = self.facts[id.index()];
        let moves = &self.runner.moves[fact.point.index()];
        let next = self.input.get(self.position).map(|&terminal| Action::Read(terminal));
        let reads = &moves[moves.partition_point(|(step, _)| Some(step.action) < next)..];
        let reads = reads.iter().take_while(|(step, _)| Some(step.action) == next);
        let others = moves.iter().take_while(|(step, _)| match step.action {
            Action::Skip => true,
            Action::Push(_) => is_first,
            Action::Read(_) => false,
        });
        for &(Step { action, to: point }, transition) in others.chain(reads) {
            let cost = u64::from(transition.is_some());
            let made = Made::Step(id, transition);
            let stepped = Fact { point, moves: fact.moves.saturating_add(cost), made, ..fact };
            match action {
                Action::Skip => self.offer(stepped),
                Action::Read(_) => self.after_reading.push(stepped),
                Action::Push(top) => {
                    let made = Made::Push(transition);
                    self.offer(Fact { point, top, below: Some(id), moves: cost, made });
                }
            }
        }
    }

    fn pop(&mut self, id: FactId) {
        let fact = self.facts[id.index()];
        let Some(below) = fact.below else { return };
        let Some(to) = self.runner.steps.pop(fact.point, fact.top) else { return };
        if below.index() >= self.first
            && let Some(set) = self.sets.get_mut(&self.facts[below.index()].point)
        {
            set.poppers.push((id, to));
        }
        let mut member = Some(below);
        while let Some(under) = member {
            self.uncover(under, id, to);
            member = self.settled[under.index()].next;
        }
    }

    /// `popper` pops its symbol, goes to `point`, and finds the top of `under`.
    fn uncover(&mut self, under: FactId, popper: FactId, point: Point) {
        let fact = self.facts[under.index()];
        let moves = fact.moves.saturating_add(self.facts[popper.index()].moves);
        self.offer(Fact { point, moves, made: Made::Pop(under, popper), ..fact });
    }

    fn offer(&mut self, fact: Fact) {
        self.work += 8;
        let key = (fact.point, fact.top, fact.below);
        if self.best.get(&key).is_none_or(|&moves| fact.moves < moves) {
            self.best.insert(key, fact.moves);
            self.queue.push(Reverse((self.length(&fact), self.offers.len() as u32)));
            self.offers.push(fact);
        }
    }

    /// The moves of the whole run that ends in `fact`.
    fn length(&self, fact: &Fact) -> u64 {
        fact.below.map_or(0, |below| self.settled[below.index()].length).saturating_add(fact.moves)
    }

    /// Of the runs that got equally far, the least is the best one to show.
    fn rank(&self, id: FactId) -> (bool, u32) {
        (!self.is_stuck(id), self.settled[id.index()].height)
    }

    /// Whether no transition that reads nothing applies at the end of the run of `id`.
    fn is_stuck(&self, id: FactId) -> bool {
        let mut fact = &self.facts[id.index()];
        let mut point = Some(fact.point);
        while let Some(at) = point {
            let first_move = self.runner.moves[at.index()].first();
            if first_move.is_some_and(|(step, _)| !matches!(step.action, Action::Read(_))) {
                return false;
            }
            let Some(below) = fact.below else { break };
            point = self.runner.steps.pop(at, fact.top);
            fact = &self.facts[below.index()];
        }
        true
    }
}
