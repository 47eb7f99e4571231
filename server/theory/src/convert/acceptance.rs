//! Changing how an automaton accepts.
//!
//! Each construction puts a new marker $ under the stack. No old move pops it, so the old moves
//! work as before, and $ is on top just when the old stack is empty.

use rustc_hash::FxHashSet;

use super::step::{Change, Conversion};
use super::{Stage, fresh};
use crate::{AcceptBy, Id, Limit, Pda, StackSymbol, State, Transition};

/// An automaton for the same language that accepts by final state.
pub fn to_final_state(pda: &Pda, stages: Option<&mut Vec<Stage>>) -> Result<Pda, Limit> {
    let mut work = Conversion::new(pda, stages);
    work.take(start_as_empty_as(pda, final_state(pda)?));
    Ok(work.model)
}

/// An automaton for the same language that accepts by empty stack.
pub fn to_empty_stack(pda: &Pda, stages: Option<&mut Vec<Stage>>) -> Result<Pda, Limit> {
    let mut work = Conversion::new(pda, stages);
    match pda.accept_by {
        AcceptBy::EmptyStack => return Ok(work.model),
        AcceptBy::FinalState => work.take(drain(pda)?),
        AcceptBy::Both => work.take(final_state(pda)?),
    }
    work.take(Change {
        title: "Accept by empty stack".to_owned(),
        why: "Only a move into the accept state pops the marker, so the stack is empty just there."
            .to_owned(),
        result: Pda { accept_by: AcceptBy::EmptyStack, finals: Vec::new(), ..work.model.clone() },
    });
    Ok(work.model)
}

/// Adds q, ε, $ → q_accept, ε for each state q that could accept with an empty stack.
pub(super) fn final_state(pda: &Pda) -> Result<Change<Pda>, Limit> {
    let title = "Accept by final state".to_owned();
    let mut result = pda.clone();
    if pda.accept_by == AcceptBy::FinalState {
        return Ok(Change { title, why: "It does so already.".to_owned(), result });
    }
    let marker = add_marker(&mut result)?;
    let accept = fresh::state(&mut result, "q_accept");
    // The stack can be empty only at the start, or after a move that pushes nothing.
    let starts = pda.start.iter().copied().filter(|_| pda.initial_stack.is_empty());
    let targets = pda.transitions.iter().filter(|t| t.push.is_empty()).map(|t| t.to);
    let mut accepts = match pda.accept_by {
        AcceptBy::Both => is_final(pda),
        _ => vec![true; pda.states.len()],
    };
    let states = starts.chain(targets).filter(|state| std::mem::take(&mut accepts[state.index()]));
    result.transitions.extend(states.map(|state| pop(state, marker, accept)));
    (result.finals, result.accept_by) = (vec![accept], AcceptBy::FinalState);
    let why = format!(
        "The marker {} comes to the top just when the old stack is empty, and popping it leads to \
         {}.",
        &result.stack_symbols[marker], &result.states[accept]
    );
    Ok(Change { title, why, result })
}

/// Property B, under acceptance by final state: a run that could accept goes to q_drain, which has
/// q_drain, ε, X → q_drain, ε for each stack symbol X, and q_drain, ε, $ → q_accept, ε.
pub(super) fn drain(pda: &Pda) -> Result<Change<Pda>, Limit> {
    let mut result = pda.clone();
    let marker = add_marker(&mut result)?;
    let drain = fresh::state(&mut result, "q_drain");
    let is_only_entered = |state: State| {
        !pda.start.contains(&state) && pda.transitions.iter().all(|t| t.from != state)
    };
    let accept = match pda.finals[..] {
        // q_drain takes the place of an accept state that does nothing else.
        [accept] if is_only_entered(accept) => {
            let mut entries: FxHashSet<Transition> = FxHashSet::default();
            result.transitions.retain(|t| t.to != accept || entries.insert(t.clone()));
            result.transitions.iter_mut().filter(|t| t.to == accept).for_each(|t| t.to = drain);
            accept
        }
        _ => {
            result.transitions.extend(pda.finals.iter().map(|&from| no_stack_move(from, drain)));
            fresh::state(&mut result, "q_accept")
        }
    };
    let mut is_done = fleeting(pda);
    let stacked = pda.initial_stack.iter().chain(pda.transitions.iter().flat_map(|t| &t.push));
    let stacked = stacked.filter(|symbol| !std::mem::replace(&mut is_done[symbol.index()], true));
    result.transitions.extend(stacked.map(|&symbol| pop(drain, symbol, drain)));
    result.transitions.push(pop(drain, marker, accept));
    result.finals = vec![accept];
    let (marker, drain) = (&result.stack_symbols[marker], &result.states[drain]);
    Ok(Change {
        title: format!(
            "Empty the stack before accepting: put {marker} under it, and pop down to {marker} in \
             {drain}"
        ),
        why: format!(
            "A run that could accept can now pop what is left without reading, and it accepts \
             only once {marker} is gone."
        ),
        result,
    })
}

/// Puts a new symbol under the initial stack.
fn add_marker(pda: &mut Pda) -> Result<StackSymbol, Limit> {
    let marker = fresh::marker(pda)?;
    pda.initial_stack.push(marker);
    Ok(marker)
}

/// If `old` started with an empty stack, so does the result: a new start state pushes the marker.
/// That is not for acceptance by empty stack, where the new state would accept ε.
pub(super) fn start_as_empty_as(old: &Pda, mut change: Change<Pda>) -> Change<Pda> {
    if old.initial_stack.is_empty() && !change.result.initial_stack.is_empty() {
        add_start(&mut change.result);
    }
    change
}

/// Adds q_start, and q_start, ε, ε → s, γ for each start state s and the initial stack γ.
pub(super) fn add_start(pda: &mut Pda) {
    let start = fresh::state(pda, "q_start");
    let push = std::mem::take(&mut pda.initial_stack);
    let old = std::mem::replace(&mut pda.start, vec![start]);
    let moves =
        old.into_iter().map(|to| Transition { push: push.clone(), ..no_stack_move(start, to) });
    pda.transitions.splice(0..0, moves);
}

/// For each stack symbol, whether it is pushed only for the next move to pop it, like a dummy.
pub(super) fn fleeting(pda: &Pda) -> Vec<bool> {
    let mut moves: Vec<Vec<&Transition>> = vec![Vec::new(); pda.states.len()];
    pda.transitions.iter().for_each(|t| moves[t.from.index()].push(t));
    let is_final = is_final(pda);
    let mut fleeting: Vec<Option<bool>> = vec![None; pda.stack_symbols.len()];
    pda.initial_stack.iter().for_each(|symbol| fleeting[symbol.index()] = Some(false));
    for Transition { to, push, .. } in &pda.transitions {
        let is_undone = !is_final[to.index()]
            && matches!(moves[to.index()][..], [next] if next.pop == *push && next.push.is_empty());
        push.iter().for_each(|symbol| *fleeting[symbol.index()].get_or_insert(true) &= is_undone);
    }
    fleeting.into_iter().map(|fleeting| fleeting == Some(true)).collect()
}

fn is_final(pda: &Pda) -> Vec<bool> {
    let mut is_final = vec![false; pda.states.len()];
    pda.finals.iter().for_each(|state| is_final[state.index()] = true);
    is_final
}

/// from, ε, ε → to, ε.
pub(super) fn no_stack_move(from: State, to: State) -> Transition {
    Transition { from, read: Vec::new(), pop: Vec::new(), to, push: Vec::new() }
}

/// from, ε, symbol → to, ε.
fn pop(from: State, symbol: StackSymbol, to: State) -> Transition {
    Transition { pop: vec![symbol], ..no_stack_move(from, to) }
}
