//! Shortest runs, by Knuth's generalization of Dijkstra's algorithm.
//!
//! The search finds two kinds of run: from the beginning to a place, and level runs from a place to
//! an exit. A level run is ranked by its length plus the distance to its first place, so the search
//! only meets what is nearer than its goal.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::lists::bytes;
use super::steps::{Action, Point, Step, Steps};
use crate::{Budget, Id, Limit, StackSymbol, Terminal};

/// An input, and the stack at the end of a run on it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Witness {
    pub input: Vec<Terminal>,
    /// The top comes first.
    pub stack: Vec<StackSymbol>,
    /// Whether `input` or `stack` goes on past [`Witness::MOST`] symbols.
    pub cut: bool,
}

impl Witness {
    /// The symbols that are kept of each string. A shortest input can be exponentially long.
    pub const MOST: usize = 60;
}

/// A run to `goal` that takes the step `through` and reads as little as possible. If it ends with a
/// pop, the stack is the one before that pop.
pub(super) fn shortest(
    steps: &Steps,
    through: Option<(Point, Step)>,
    goal: Point,
    budget: &Budget,
) -> Result<Option<Witness>, Limit> {
    budget.spend(4 * steps.point_count)?;
    let mut search = Search {
        steps,
        through,
        runs: Vec::new(),
        best: FxHashMap::default(),
        queue: BinaryHeap::new(),
        places: vec![Known::default(); 2 * steps.point_count],
        work: 0,
        edge_count: 0,
    };
    search.offer(START, Place::new(steps.begin, through.is_none()), 0, Made::Empty);
    while let Some(Reverse((_, id))) = search.queue.pop() {
        let run = &mut search.runs[id as usize];
        if std::mem::replace(&mut run.settled, true) {
            continue;
        }
        match (run.from, run.to) {
            (START, to) if to == Place::new(goal, true) => return Ok(Some(search.witness(id))),
            (START, to) => search.reach(to, id),
            (from, exit) => search.exit(from, exit, id),
        }
        budget.spend(64 + std::mem::take(&mut search.work))?;
        budget.hold(2 * bytes(&search.runs) + 16 * search.queue.len() + 32 * search.edge_count)?;
    }
    Ok(None)
}

/// A point, and whether the run has taken the step that it must take.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Place(u32);

/// Stands for the beginning, in a run that need not be level.
const START: Place = Place(u32::MAX);

impl Place {
    fn new(point: Point, taken: bool) -> Place {
        Place(2 * point.0 + u32::from(taken))
    }

    fn point(self) -> Point {
        Point(self.0 / 2)
    }

    fn taken(self) -> bool {
        self.0 % 2 == 1
    }
}

type RunId = u32;

#[derive(Clone, Copy)]
struct Run {
    from: Place,
    to: Place,
    length: u64,
    made: Made,
    settled: bool,
}

#[derive(Clone, Copy)]
enum Made {
    Empty,
    /// A run from the beginning, and then a hop.
    Extended(RunId, Hop),
    /// A hop, and then a level run.
    Prefixed(Hop, RunId),
}

#[derive(Clone, Copy)]
enum Hop {
    Step(Action),
    /// A push, a level run, and the matching pop.
    Call(StackSymbol, RunId),
}

/// What is settled about a place.
#[derive(Clone, Default)]
struct Known {
    /// A shortest run to it.
    reach: RunId,
    /// Shortest level runs from it.
    exits: Vec<RunId>,
    hops_into: Vec<(Place, Hop)>,
    pushes_into: Vec<(Place, StackSymbol)>,
}

struct Search<'a> {
    steps: &'a Steps,
    through: Option<(Point, Step)>,
    runs: Vec<Run>,
    best: FxHashMap<(Place, Place), RunId>,
    queue: BinaryHeap<Reverse<(u64, RunId)>>,
    places: Vec<Known>,
    work: usize,
    edge_count: usize,
}

impl Search<'_> {
    fn reach(&mut self, place: Place, run: RunId) {
        self.known(place).reach = run;
        let (steps, point) = (self.steps, place.point());
        if !steps.pops[point.index()].is_empty() {
            self.offer(place, place, 0, Made::Empty);
        }
        for &step in &steps.from[point.index()] {
            let to = Place::new(step.to, place.taken() || self.through == Some((point, step)));
            let Action::Push(symbol) = step.action else {
                self.hop(place, Hop::Step(step.action), to);
                continue;
            };
            self.offer(START, to, self.length(run), Made::Extended(run, Hop::Step(step.action)));
            self.known(to).pushes_into.push((place, symbol));
            for index in 0..self.known(to).exits.len() {
                let inner = self.known(to).exits[index];
                self.call(place, symbol, inner);
            }
        }
    }

    fn exit(&mut self, place: Place, exit: Place, run: RunId) {
        self.known(place).exits.push(run);
        for index in 0..self.known(place).hops_into.len() {
            let (from, hop) = self.known(place).hops_into[index];
            self.offer(from, exit, self.length_with(run, hop), Made::Prefixed(hop, run));
        }
        for index in 0..self.known(place).pushes_into.len() {
            let (from, symbol) = self.known(place).pushes_into[index];
            self.call(from, symbol, run);
        }
    }

    fn call(&mut self, from: Place, symbol: StackSymbol, inner: RunId) {
        self.work += 4;
        let exit = self.runs[inner as usize].to;
        if let Some(back) = self.steps.pop(exit.point(), symbol) {
            self.hop(from, Hop::Call(symbol, inner), Place::new(back, exit.taken()));
        }
    }

    fn hop(&mut self, from: Place, hop: Hop, to: Place) {
        self.edge_count += 1;
        self.known(to).hops_into.push((from, hop));
        let before = self.known(from).reach;
        self.offer(START, to, self.length_with(before, hop), Made::Extended(before, hop));
        for index in 0..self.known(to).exits.len() {
            let after = self.known(to).exits[index];
            let exit = self.runs[after as usize].to;
            self.offer(from, exit, self.length_with(after, hop), Made::Prefixed(hop, after));
        }
    }

    fn offer(&mut self, from: Place, to: Place, length: u64, made: Made) {
        self.work += 24;
        let run = Run { from, to, length, made, settled: false };
        let id = match self.best.entry((from, to)) {
            Entry::Vacant(entry) => {
                self.runs.push(run);
                *entry.insert(self.runs.len() as RunId - 1)
            }
            Entry::Occupied(entry) if length < self.runs[*entry.get() as usize].length => {
                self.runs[*entry.get() as usize] = run;
                *entry.get()
            }
            Entry::Occupied(_) => return,
        };
        let before = self.places.get(from.0 as usize).map_or(0, |known| self.length(known.reach));
        self.queue.push(Reverse((before.saturating_add(length), id)));
    }

    fn known(&mut self, place: Place) -> &mut Known {
        &mut self.places[place.0 as usize]
    }

    fn length(&self, run: RunId) -> u64 {
        self.runs[run as usize].length
    }

    fn length_with(&self, run: RunId, hop: Hop) -> u64 {
        self.length(run).saturating_add(match hop {
            Hop::Step(action) => u64::from(matches!(action, Action::Read(_))),
            Hop::Call(_, inner) => self.length(inner),
        })
    }

    fn witness(&self, run: RunId) -> Witness {
        // The hops still to be read, the next one last.
        let mut hops = Vec::new();
        let mut made = self.runs[run as usize].made;
        while let Made::Extended(before, hop) = made {
            hops.push(hop);
            made = self.runs[before as usize].made;
        }
        let pushed = hops.iter().enumerate().filter_map(|(index, hop)| match *hop {
            Hop::Step(Action::Push(symbol)) => Some(symbol),
            Hop::Call(symbol, _) if index == 0 => Some(symbol),
            Hop::Step(_) | Hop::Call(..) => None,
        });
        let mut stack: Vec<StackSymbol> = pushed.filter(|&x| x != self.steps.bottom).collect();

        let mut input = Vec::new();
        while let Some(hop) = hops.pop().filter(|_| input.len() < Witness::MOST) {
            match hop {
                Hop::Step(Action::Read(a)) => input.push(a),
                Hop::Step(Action::Skip | Action::Push(_)) => {}
                // A run that reads nothing may still have exponentially many steps: pass it by.
                Hop::Call(symbol, inner) => {
                    if let Run { length: 1.., made: Made::Prefixed(first, rest), .. } =
                        self.runs[inner as usize]
                    {
                        hops.extend([Hop::Call(symbol, rest), first]);
                    }
                }
            }
        }
        let cut = self.length(run) > Witness::MOST as u64 || stack.len() > Witness::MOST;
        stack.truncate(Witness::MOST);
        Witness { input, stack, cut }
    }
}
