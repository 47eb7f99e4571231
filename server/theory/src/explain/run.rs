//! A run, kept as the search found it. It can be exponentially long, so its moves come on demand.

use crate::names::id;
use crate::pda::steps::Point;
use crate::{Id, Pda, StackSymbol, State, TransitionId};

id! {
    /// A fact's place in the order they were settled.
    FactId
}

/// Some run reaches `point` with `top` on the stack that the run of `below` ends with.
#[derive(Clone, Copy, Debug)]
pub(super) struct Fact {
    pub point: Point,
    pub top: StackSymbol,
    /// `None` for the symbol that lies under the automaton's stack.
    pub below: Option<FactId>,
    /// The moves since `top` was pushed, that one included.
    pub moves: u64,
    pub made: Made,
}

/// How the run went on since its top was pushed.
#[derive(Clone, Copy, Debug)]
pub(super) enum Made {
    Push(Option<TransitionId>),
    Step(FactId, Option<TransitionId>),
    /// As in the first fact, then as in the second, and then a pop.
    Pop(FactId, FactId),
}

impl Fact {
    pub fn first(point: Point, top: StackSymbol) -> Fact {
        Fact { point, top, below: None, moves: 0, made: Made::Push(None) }
    }
}

#[derive(Debug)]
pub struct Run<'p> {
    pub(super) pda: &'p Pda,
    pub(super) facts: Vec<Fact>,
    pub(super) last: FactId,
    pub(super) read: usize,
    /// The number of moves. It stops at `u64::MAX`.
    pub length: u64,
    pub accepts: bool,
    /// Whether no transition applies at the end. Otherwise only ε-moves do.
    pub is_stuck: bool,
}

/// Where a run stands.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Configuration {
    pub state: State,
    /// The number of symbols read.
    pub read: usize,
    /// The top comes last.
    stack: Vec<StackSymbol>,
}

impl Run<'_> {
    pub fn start(&self) -> Configuration {
        let last_state = State(self.facts[self.last.index()].point.0);
        let state = self.moves().next().map_or(last_state, |first| self.pda.transition(first).from);
        Configuration {
            state,
            read: 0,
            stack: self.pda.initial_stack.iter().rev().copied().collect(),
        }
    }

    pub fn end(&self) -> Configuration {
        let mut stack: Vec<StackSymbol> =
            self.levels().map(|id| self.facts[id.index()].top).collect();
        stack.pop();
        stack.reverse();
        Configuration {
            state: State(self.facts[self.last.index()].point.0),
            read: self.read,
            stack,
        }
    }

    /// From the first on.
    pub fn moves(&self) -> impl Iterator<Item = TransitionId> {
        self.unfold(false)
    }

    /// From the last back.
    pub fn last_moves(&self) -> impl Iterator<Item = TransitionId> {
        self.unfold(true)
    }

    /// For each symbol of the last stack, from the top down, the fact that ends its time on top.
    fn levels(&self) -> impl Iterator<Item = FactId> {
        std::iter::successors(Some(self.last), |id| self.facts[id.index()].below)
    }

    fn unfold(&self, backwards: bool) -> impl Iterator<Item = TransitionId> {
        #[derive(Clone, Copy)]
        enum Part {
            Fact(FactId),
            Move(Option<TransitionId>),
        }
        let mut pending: Vec<Part> = self.levels().map(Part::Fact).collect();
        if backwards {
            pending.reverse();
        }
        std::iter::from_fn(move || {
            loop {
                let (earlier, later) = match pending.pop()? {
                    Part::Move(None) => continue,
                    Part::Move(transition) => return transition,
                    Part::Fact(id) => match self.facts[id.index()].made {
                        Made::Push(transition) => (Part::Move(None), Part::Move(transition)),
                        Made::Step(before, transition) => {
                            (Part::Fact(before), Part::Move(transition))
                        }
                        Made::Pop(before, inner) => (Part::Fact(before), Part::Fact(inner)),
                    },
                };
                pending.extend(if backwards { [earlier, later] } else { [later, earlier] });
            }
        })
    }
}

impl Configuration {
    /// From the top down.
    pub fn stack(&self) -> impl ExactSizeIterator<Item = StackSymbol> {
        self.stack.iter().rev().copied()
    }

    /// Takes the run's next move.
    pub fn take(&mut self, pda: &Pda, transition: TransitionId) {
        let transition = pda.transition(transition);
        (self.state, self.read) = (transition.to, self.read + transition.read.len());
        self.replace(&transition.pop, &transition.push);
    }

    /// Takes back the move that led here.
    pub fn undo(&mut self, pda: &Pda, transition: TransitionId) {
        let transition = pda.transition(transition);
        (self.state, self.read) = (transition.from, self.read - transition.read.len());
        self.replace(&transition.push, &transition.pop);
    }

    fn replace(&mut self, old: &[StackSymbol], new: &[StackSymbol]) {
        self.stack.truncate(self.stack.len() - old.len());
        self.stack.extend(new.iter().rev());
    }
}
