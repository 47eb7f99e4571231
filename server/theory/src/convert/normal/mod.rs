//! The normal form of an automaton, from which a grammar can be read off.
//!
//! It follows Sipser's convention (one start state, an empty initial stack, acceptance by final
//! state), and (A) it has a single accept state, (B) it empties its stack before it accepts, and
//! (C) each move pushes one symbol or pops one, and reads at most one.
//!
//! # Why steps in any order end
//!
//! No step undoes the convention. Under it none undoes A or B, and before it only the step to the
//! convention itself could, so those three are taken finitely often. Every other step replaces a
//! move by moves with property C.

mod moves;

use super::acceptance::{self, drain, no_stack_move, start_as_empty_as};
use super::fresh;
use super::step::{Change, Conversion};
use super::{Stage, Step, list};
use crate::pda::reachability::Reachability;
use crate::{AcceptBy, Budget, Limit, Pda, Transition, TransitionId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    /// Not one start state, an empty initial stack and acceptance by final state.
    Convention,
    /// Not exactly one accept state, where accept states count.
    SingleFinal,
    /// Some run accepts with symbols on the stack.
    EmptyStack,
    /// A move that both pops and pushes.
    PushAndPop,
    /// A move that neither pops nor pushes.
    NoStackMove,
    /// A move that reads, pops or pushes several symbols.
    LongMove,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Violation {
    pub kind: Kind,
    /// The move, for the last three kinds.
    pub transition: Option<TransitionId>,
}

/// The whole automaton's violations, then each transition's. The caller has
/// [`Reachability::leaves_symbols`] at hand.
pub fn violations(pda: &Pda, leaves_symbols: bool) -> Vec<Violation> {
    let whole = [
        (Kind::Convention, !follows_convention(pda)),
        (Kind::SingleFinal, pda.finals.len() != 1 && pda.accept_by != AcceptBy::EmptyStack),
        (Kind::EmptyStack, leaves_symbols),
    ];
    let whole = whole.into_iter().filter(|&(_, holds)| holds).map(|(kind, _)| (kind, None));
    let moves = pda.transitions().flat_map(|(id, t)| faults(t).map(move |kind| (kind, Some(id))));
    whole.chain(moves).map(|(kind, transition)| Violation { kind, transition }).collect()
}

/// The step that removes one of this automaton's [`violations`]. A move's step removes all its
/// violations, from every copy of it.
pub fn step(pda: &Pda, violation: Violation, budget: &Budget) -> Result<Step<Pda>, Limit> {
    let change = match violation.transition {
        Some(id) => moves::split_one(pda, pda.transition(id), budget)?,
        None => remove_all(pda, violation.kind, budget)?,
    };
    Ok(Step::between(pda, change))
}

/// An automaton for the same language with no violation of this kind.
pub fn all_of_kind(pda: &Pda, kind: Kind, budget: &Budget) -> Result<Pda, Limit> {
    Ok(if has(pda, kind, budget)? { remove_all(pda, kind, budget)?.result } else { pda.clone() })
}

/// An automaton for the same language in the normal form: the convention, then A, B and C.
pub fn convert(pda: &Pda, budget: &Budget, stages: Option<&mut Vec<Stage>>) -> Result<Pda, Limit> {
    convert_but(pda, false, budget, stages)
}

/// Like [`convert`], but moves that leave the stack alone may be told to stay as they are.
pub(super) fn convert_but(
    pda: &Pda,
    keeps_stackless: bool,
    budget: &Budget,
    stages: Option<&mut Vec<Stage>>,
) -> Result<Pda, Limit> {
    let mut work = Conversion::new(pda, stages);
    for kind in [Kind::Convention, Kind::SingleFinal, Kind::EmptyStack] {
        if has(&work.model, kind, budget)? {
            work.take(remove_all(&work.model, kind, budget)?);
        }
    }
    let is_faulty = |t: &Transition| {
        faults(t).next().is_some() && !(keeps_stackless && t.pop.is_empty() && t.push.is_empty())
    };
    let mut change = moves::split_all(&work.model, is_faulty, budget)?;
    if keeps_stackless {
        change.title = "Make each move that uses the stack push one symbol or pop one".to_owned();
    }
    work.take(change);
    Ok(work.model)
}

fn has(pda: &Pda, kind: Kind, budget: &Budget) -> Result<bool, Limit> {
    let leaves_symbols =
        kind == Kind::EmptyStack && Reachability::new(pda, budget)?.leaves_symbols();
    Ok(violations(pda, leaves_symbols).iter().any(|violation| violation.kind == kind))
}

fn remove_all(pda: &Pda, kind: Kind, budget: &Budget) -> Result<Change<Pda>, Limit> {
    match kind {
        Kind::Convention => adopt_convention(pda),
        Kind::SingleFinal => Ok(single_final(pda)),
        Kind::EmptyStack => Ok(start_as_empty_as(pda, drain(pda)?)),
        Kind::PushAndPop | Kind::NoStackMove | Kind::LongMove => {
            moves::split_all(pda, |t| faults(t).any(|fault| fault == kind), budget)
        }
    }
}

/// The ways in which a move lacks property C.
fn faults(transition: &Transition) -> impl Iterator<Item = Kind> + use<> {
    let Transition { read, pop, push, .. } = transition;
    let faults = [
        (Kind::PushAndPop, !pop.is_empty() && !push.is_empty()),
        (Kind::NoStackMove, pop.is_empty() && push.is_empty()),
        (Kind::LongMove, read.len() > 1 || pop.len() > 1 || push.len() > 1),
    ];
    faults.into_iter().filter_map(|(kind, holds)| holds.then_some(kind))
}

fn follows_convention(pda: &Pda) -> bool {
    pda.start.len() == 1 && pda.initial_stack.is_empty() && pda.accept_by == AcceptBy::FinalState
}

/// Accepts by final state, from one start state that pushes the initial stack.
fn adopt_convention(pda: &Pda) -> Result<Change<Pda>, Limit> {
    let mut result = acceptance::final_state(pda)?.result;
    if !follows_convention(&result) {
        acceptance::add_start(&mut result);
    }
    let changes = [
        (pda.start.len() != 1, "have one start state"),
        (!pda.initial_stack.is_empty(), "start with an empty stack"),
        (pda.accept_by != AcceptBy::FinalState, "accept by final state"),
    ];
    let changes = list(changes.into_iter().filter_map(|(holds, change)| holds.then_some(change)));
    let start = &result.states[result.start[0]];
    let why = match pda.accept_by {
        AcceptBy::FinalState => {
            format!(
                "The new start state {start} leads to just the configurations that runs began in."
            )
        }
        AcceptBy::EmptyStack | AcceptBy::Both => format!(
            "The new start state {start} puts a marker under the stack, which comes to the top \
             just when the old stack is empty."
        ),
    };
    Ok(Change { title: format!("Follow Sipser's convention: {changes}"), why, result })
}

/// Property A: adds q_accept, and f, ε, ε → q_accept, ε for each accept state f.
fn single_final(pda: &Pda) -> Change<Pda> {
    let mut result = pda.clone();
    let accept = fresh::state(&mut result, "q_accept");
    result.transitions.extend(pda.finals.iter().map(|&from| no_stack_move(from, accept)));
    result.finals = vec![accept];
    let name = &result.states[accept];
    let (how, why) = match list(pda.finals.iter().map(|&state| &pda.states[state])) {
        finals if finals.is_empty() => {
            (String::new(), format!("No move leads to {name}, so still nothing is accepted."))
        }
        finals => (
            format!(": add ε-moves to it from {finals}"),
            format!("A run can end in {name} just when it could end in an old accept state."),
        ),
    };
    Change { title: format!("Make a new state {name} the single accept state{how}"), why, result }
}
