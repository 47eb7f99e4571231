//! An automaton cut into steps that each do one thing, with one way to begin and one to accept.

use rustc_hash::FxHashMap;

use super::lists::Lists;
use crate::names::id;
use crate::{AcceptBy, Budget, Id, Limit, Pda, StackSymbol, State, Terminal};

id! {
    /// A state, or a place between two steps of a transition. The states keep their numbers.
    Point
}

impl From<State> for Point {
    fn from(state: State) -> Point {
        Point(state.0)
    }
}

/// What a step does, unless it pops.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Action {
    Skip,
    Push(StackSymbol),
    Read(Terminal),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Step {
    pub action: Action,
    pub to: Point,
}

/// A transition pops, then reads, then pushes. Transitions that pop the same symbols from the same
/// state share those steps, so a point has at most one way to pop a symbol.
///
/// A string is accepted if it leads from `begin` to `accept`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Steps {
    pub point_count: usize,
    /// The steps from each point, sorted.
    pub from: Lists<Step>,
    /// The pops from each point, sorted.
    pub pops: Lists<(StackSymbol, Point)>,
    /// For each transition, its first step that is no pop: a run takes both or neither.
    pub own: Vec<(Point, Step)>,
    /// A new symbol that lies under the automaton's stack. It is the last one.
    pub bottom: StackSymbol,
    /// Pushes `bottom`, and goes to `root`.
    pub begin: Point,
    /// Pushes the initial stack, and goes to a start state.
    pub root: Point,
    /// Follows each state in which the automaton may accept.
    pub end: Point,
    /// In acceptance by final state, `end` pops any symbol but `bottom` to here, and then goes on.
    pub drained: Point,
    /// `end` pops `bottom` to here.
    pub accept: Point,
    pub accept_by: AcceptBy,
}

impl Steps {
    pub fn new(pda: &Pda, budget: &Budget) -> Result<Steps, Limit> {
        let [begin, root, ready, end, drained, accept, free] =
            std::array::from_fn(|index| Point::new(pda.states.len() + index));
        let bottom = StackSymbol::new(pda.stack_symbols.len());
        let mut cutter = Cutter { free, steps: Vec::new(), pops: FxHashMap::default() };

        cutter.path(begin, &[], &[bottom], root);
        cutter.path(root, &[], &pda.initial_stack, ready);
        for &state in &pda.start {
            cutter.path(ready, &[], &[], state.into());
        }
        let mut own = Vec::with_capacity(pda.transitions.len());
        for t in &pda.transitions {
            budget.spend(16 * (1 + t.pop.len() + t.read.len() + t.push.len()))?;
            let source = t.pop.iter().fold(t.from.into(), |point, &x| cutter.pop(point, x));
            own.push(cutter.path(source, &t.read, &t.push, t.to.into()));
        }
        let accepting: Vec<State> = match pda.accept_by {
            AcceptBy::EmptyStack => pda.states.ids().collect(),
            AcceptBy::FinalState | AcceptBy::Both => pda.finals.clone(),
        };
        for state in accepting {
            cutter.path(state.into(), &[], &[], end);
        }
        cutter.pops.insert((end, bottom), accept);
        if pda.accept_by == AcceptBy::FinalState {
            cutter.pops.extend(pda.stack_symbols.ids().map(|x| ((end, x), drained)));
            cutter.path(drained, &[], &[], end);
        }

        let point_count = cutter.free.index();
        let from = cutter.steps.iter().map(|&(from, step)| (from.index(), step));
        let pops = cutter.pops.iter().map(|(&(from, x), &to)| (from.index(), (x, to)));
        Ok(Steps {
            point_count,
            from: Lists::new(point_count, from).sorted(),
            pops: Lists::new(point_count, pops).sorted(),
            own,
            bottom,
            begin,
            root,
            end,
            drained,
            accept,
            accept_by: pda.accept_by,
        })
    }

    /// Where popping `symbol` leads from `point`.
    #[inline]
    pub fn pop(&self, point: Point, symbol: StackSymbol) -> Option<Point> {
        let pops = &self.pops[point.index()];
        pops.binary_search_by_key(&symbol, |pop| pop.0).ok().map(|index| pops[index].1)
    }

    /// The symbols that `point` pushes, and where each push leads.
    #[inline]
    pub fn pushes(&self, point: Point) -> impl Iterator<Item = (StackSymbol, Point)> + Clone {
        let steps = self.from[point.index()].iter();
        steps.take_while(|step| !matches!(step.action, Action::Read(_))).filter_map(|step| {
            match step.action {
                Action::Push(symbol) => Some((symbol, step.to)),
                Action::Skip | Action::Read(_) => None,
            }
        })
    }
}

struct Cutter {
    free: Point,
    steps: Vec<(Point, Step)>,
    pops: FxHashMap<(Point, StackSymbol), Point>,
}

impl Cutter {
    fn pop(&mut self, from: Point, symbol: StackSymbol) -> Point {
        *self.pops.entry((from, symbol)).or_insert_with(|| take(&mut self.free))
    }

    /// Adds at least one step, and returns the first.
    fn path(
        &mut self,
        mut from: Point,
        read: &[Terminal],
        push: &[StackSymbol],
        to: Point,
    ) -> (Point, Step) {
        let first = self.steps.len();
        let reads = read.iter().map(|&a| Action::Read(a));
        let mut actions = reads.chain(push.iter().rev().map(|&x| Action::Push(x)));
        let mut action = actions.next().unwrap_or(Action::Skip);
        for following in actions {
            let between = take(&mut self.free);
            self.steps.push((from, Step { action, to: between }));
            (from, action) = (between, following);
        }
        self.steps.push((from, Step { action, to }));
        self.steps[first]
    }
}

fn take(free: &mut Point) -> Point {
    std::mem::replace(free, Point(free.0 + 1))
}
