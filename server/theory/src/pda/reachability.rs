//! Which states and transitions runs reach, decided exactly, with the stack taken into account.

use super::bit_set::BitSet;
use super::steps::{Action, Point, Steps};
use super::summaries::Summaries;
use super::witness;
pub use super::witness::Witness;
use crate::{AcceptBy, Budget, Id, Limit, Pda, StackSymbol, State, TransitionId};

/// What can be on top of the stack in a state.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tops {
    /// In the order of their ids.
    pub symbols: Vec<StackSymbol>,
    /// Whether the stack can be empty.
    pub empty: bool,
}

/// The facts about all runs of one automaton, on all inputs.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reachability {
    transitions: Vec<Use>,
    tops: Vec<BitSet>,
    is_empty_language: bool,
    leaves_symbols: bool,
    steps: Steps,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Use {
    NeverFires,
    /// With the state that it leads to.
    DeadEnd(State),
    Useful,
}

impl Reachability {
    pub fn new(pda: &Pda, budget: &Budget) -> Result<Reachability, Limit> {
        let steps = Steps::new(pda, budget)?;
        let summaries = Summaries::new(&steps, budget)?;
        let tops = summaries.tops(&steps, budget)?;
        let goals = summaries.goals(&steps, budget)?;
        let reached = |point: Point| !tops[point.index()].is_empty();

        let mut transitions = Vec::with_capacity(steps.own.len());
        for (transition, &(from, step)) in pda.transitions.iter().zip(&steps.own) {
            let mut work = 0;
            let mut goes_on = |to: Point| {
                work += 4;
                summaries.exits(to).intersects(&goals[from.index()])
            };
            let useful = match step.action {
                Action::Push(x) => summaries.returns(step.to, x, 0).any(|(_, back)| goes_on(back)),
                Action::Skip | Action::Read(_) => goes_on(step.to),
            };
            budget.spend(work)?;
            transitions.push(match (reached(from), useful) {
                (false, _) => Use::NeverFires,
                (true, false) => Use::DeadEnd(transition.to),
                (true, true) => Use::Useful,
            });
        }
        Ok(Reachability {
            transitions,
            tops: pda.states.ids().map(|state| tops[state.index()].clone()).collect(),
            is_empty_language: goals[steps.root.index()].is_empty(),
            leaves_symbols: reached(steps.drained),
            steps,
        })
    }

    /// Whether some run enters `state`.
    pub fn reached(&self, state: State) -> bool {
        !self.tops[state.index()].is_empty()
    }

    /// Whether some run takes the transition.
    pub fn fires(&self, transition: TransitionId) -> bool {
        self.transitions[transition.index()] != Use::NeverFires
    }

    /// Whether some accepting run takes the transition.
    pub fn useful(&self, transition: TransitionId) -> bool {
        self.transitions[transition.index()] == Use::Useful
    }

    pub fn tops(&self, state: State) -> Tops {
        let (tops, bottom) = (&self.tops[state.index()], self.steps.bottom.index());
        Tops {
            symbols: tops.iter().filter(|&x| x != bottom).map(StackSymbol::new).collect(),
            empty: tops.contains(bottom),
        }
    }

    pub fn is_empty_language(&self) -> bool {
        self.is_empty_language
    }

    /// Whether some accepting run ends with symbols on the stack.
    pub fn leaves_symbols(&self) -> bool {
        self.leaves_symbols
    }

    /// A shortest input with an accepting run that ends with symbols on the stack.
    pub fn leftover(&self, budget: &Budget) -> Result<Option<Witness>, Limit> {
        if !self.leaves_symbols {
            return Ok(None);
        }
        witness::shortest(&self.steps, None, self.steps.drained, budget)
    }

    /// A shortest input with an accepting run that takes the transition. For a dead end, a shortest
    /// input with a run that ends by taking it.
    pub fn input_using(
        &self,
        transition: TransitionId,
        budget: &Budget,
    ) -> Result<Option<Witness>, Limit> {
        let steps = &self.steps;
        let goal = match self.transitions[transition.index()] {
            Use::NeverFires => return Ok(None),
            Use::DeadEnd(state) => state.into(),
            Use::Useful if steps.accept_by == AcceptBy::FinalState => steps.end,
            Use::Useful => steps.accept,
        };
        witness::shortest(steps, Some(steps.own[transition.index()]), goal, budget)
    }
}
