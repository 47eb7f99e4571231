//! Property C: each move pushes one symbol or pops one.

use rustc_hash::FxHashSet;

use super::{Kind, adopt_convention, faults};
use crate::convert::acceptance::{fleeting, no_stack_move};
use crate::convert::fresh::{self, NumberedStates};
use crate::convert::step::{Change, Parts};
use crate::convert::{MOST_PARTS, TOO_MANY_TRANSITIONS};
use crate::{AcceptBy, Budget, Id, Limit, Pda, StackSymbol, Transition};

/// Splits one move.
pub(super) fn split_one(
    pda: &Pda,
    transition: &Transition,
    budget: &Budget,
) -> Result<Change<Pda>, Limit> {
    let Transition { read, pop, push, .. } = transition;
    let mut parts: Vec<String> = Vec::new();
    for (verb, string) in [("pop", pop), ("push", push)] {
        if !string.is_empty() {
            parts.push(format!("{verb} {}", pda.stack_symbols.show(string)));
        }
    }
    if pop.len() + push.len() < read.len().max(1) {
        parts.push("push and pop a dummy symbol".to_owned());
    }
    let mut title = format!("Split the move {}: ", pda.show_transition(transition));
    title += &parts.join(", then ");
    if read.len() > 1 {
        title += &format!(", reading {}", pda.terminals.show(read));
    }
    if faults(transition).any(|kind| kind == Kind::LongMove) {
        title += ", one symbol at a time";
    }
    split(pda, title, |other| other == transition, budget)
}

/// Splits the chosen moves.
pub(super) fn split_all(
    pda: &Pda,
    chosen: impl Fn(&Transition) -> bool,
    budget: &Budget,
) -> Result<Change<Pda>, Limit> {
    split(pda, "Make each move push one symbol or pop one".to_owned(), chosen, budget)
}

/// Replaces each chosen p, w, α → q, β by a chain from p to q through new states, which pops α and
/// then pushes β a symbol at a time, reading w as it goes. Where that is too short a chain, it goes
/// on to push and pop a dummy symbol.
fn split(
    pda: &Pda,
    title: String,
    chosen: impl Fn(&Transition) -> bool,
    budget: &Budget,
) -> Result<Change<Pda>, Limit> {
    // A stack that is empty in the middle of a chain would accept.
    let may_empty = |t: &Transition| chosen(t) && (!t.pop.is_empty() || t.read.len() > 1);
    if pda.accept_by == AcceptBy::EmptyStack && pda.transitions.iter().any(may_empty) {
        let result = chains(&adopt_convention(pda)?.result, chosen, budget)?;
        let why = "The stack could be empty halfway through the move, which must not accept.";
        let change = Change { title, why: why.to_owned(), result };
        return Ok(change.after("changing to acceptance by final state"));
    }
    let why = "Each new state has one move in and one move out, so a chain of them does just what \
               the move did.";
    Ok(Change { title, why: why.to_owned(), result: chains(pda, chosen, budget)? })
}

fn chains(pda: &Pda, chosen: impl Fn(&Transition) -> bool, budget: &Budget) -> Result<Pda, Limit> {
    let mut result = pda.without_parts();
    let mut states = NumberedStates::new(pda);
    // Any symbol would do, since it is popped at once. One with no other use reads best.
    let mut dummy = fleeting(pda).iter().position(|&is_fleeting| is_fleeting).map(StackSymbol::new);
    let mut done: FxHashSet<&Transition> = FxHashSet::default();
    for transition in &pda.transitions {
        if !chosen(transition) {
            result.add_part(transition);
            continue;
        }
        if !done.insert(transition) {
            continue;
        }
        let pops = transition.pop.iter().map(|&symbol| (Some(symbol), None));
        let pushes = transition.push.iter().rev().map(|&symbol| (None, Some(symbol)));
        let mut links: Vec<(Option<StackSymbol>, Option<StackSymbol>)> =
            pops.chain(pushes).collect();
        while links.len() < transition.read.len().max(1) {
            if dummy.is_none() {
                dummy = Some(fresh::dummy(&mut result)?);
            }
            links.extend([(None, dummy), (dummy, None)]);
        }
        budget.spend(links.len())?;
        if result.transitions.len() + links.len() > MOST_PARTS {
            return Err(TOO_MANY_TRANSITIONS);
        }
        let mut from = transition.from;
        for (index, &(pop, push)) in links.iter().enumerate() {
            let to = if index + 1 == links.len() { transition.to } else { states.add(&mut result) };
            result.transitions.push(Transition {
                read: Vec::from_iter(transition.read.get(index).copied()),
                pop: Vec::from_iter(pop),
                push: Vec::from_iter(push),
                ..no_stack_move(from, to)
            });
            from = to;
        }
    }
    Ok(result)
}
