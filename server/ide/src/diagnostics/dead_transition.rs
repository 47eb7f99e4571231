//! `unreachable-transition` and `dead-end-transition`: one that no run takes, or no accepting run.

use cfl_theory::pda::reachability::Reachability;
use cfl_theory::{AcceptBy, Id, Pda, Transition, TransitionId};

use super::{Context, Fix, Found, Lint, Subject};
use crate::phrase::code;
use crate::reachability::{Runs, describe_tops};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum DeadTransition {
    Unreachable,
    DeadEnd,
}

impl Lint for DeadTransition {
    fn find<'a>(&self, cx: &Context<'a>) -> Found<'a> {
        Runs::of(cx.db, cx.source, cx.pass).answer(|pda, runs| {
            let is_dead = |id: &TransitionId| match self {
                DeadTransition::Unreachable => !runs.fires(*id),
                DeadTransition::DeadEnd => runs.fires(*id) && !runs.useful(*id),
            };
            pda.transitions()
                .map(|(id, _)| id)
                .filter(is_dead)
                .map(|id| Subject::Item(id.0))
                .collect()
        })
    }

    fn message(&self, cx: &Context<'_>, subject: Subject) -> String {
        let Some((pda, runs)) = Runs::of(cx.db, cx.source, cx.pass).known() else {
            return String::new();
        };
        let (shown, transition) = (cx.show(subject), &pda.transitions[subject.number()]);
        let (from, pop) = (&pda.states[transition.from], pda.stack_symbols.show(&transition.pop));
        if *self == DeadTransition::DeadEnd {
            let goal = match pda.accept_by {
                AcceptBy::FinalState => "reach an accept state",
                AcceptBy::EmptyStack => "empty the stack",
                AcceptBy::Both => "reach an accept state with an empty stack",
            };
            return format!(
                "{shown} is a dead end: runs take it, but none of them can go on to {goal}"
            );
        }
        let why = match transition.pop.first() {
            _ if !runs.reached(transition.from) => format!("no run reaches {from}"),
            _ if lacks_initial_stack(pda, runs, transition) => {
                format!(
                    "the stack starts empty, and nothing has pushed {pop}. To start with it, add `%initial-stack {pop}`"
                )
            }
            Some(top) if runs.tops(transition.from).symbols.contains(top) => {
                format!("in {from} the stack never begins with {pop}")
            }
            _ => format!("in {from} {}", describe_tops(pda, runs, transition.from)),
        };
        format!("{shown} never fires: {why}")
    }

    fn fixes<'a>(&self, cx: &'a Context<'a>, subject: Subject) -> Vec<Fix<'a>> {
        let Some((pda, runs)) = Runs::of(cx.db, cx.source, cx.pass).known() else {
            return Vec::new();
        };
        let transition = pda.transition(TransitionId::new(subject.number()));
        let mut fixes = Vec::new();
        if *self == DeadTransition::Unreachable && lacks_initial_stack(pda, runs, transition) {
            let title = format!(
                "Start with {} on the stack: add `%initial-stack`",
                code(&pda.stack_symbols.show(&transition.pop))
            );
            fixes.push(Fix::model(title, || {
                Ok(Pda { initial_stack: transition.pop.clone(), ..pda.clone() })
            }));
        }
        fixes.push(Fix::removal(
            format!("Remove {}", cx.show(subject)),
            cx.file.model(),
            move |item| item == subject.number(),
        ));
        fixes
    }

    fn fix_all<'a>(&self, cx: &'a Context<'a>) -> Option<Fix<'a>> {
        let title = match self {
            DeadTransition::Unreachable => "Remove every transition that never fires",
            DeadTransition::DeadEnd => "Remove every dead end",
        };
        Fix::removal_of_all(title, cx, self)
    }
}

/// A start state pops what nothing has pushed: most often the author's book starts with it.
fn lacks_initial_stack(pda: &Pda, runs: &Reachability, transition: &Transition) -> bool {
    let Some(&top) = transition.pop.first() else { return false };
    if !pda.initial_stack.is_empty() || !pda.start.contains(&transition.from) {
        return false;
    }
    // With `p, a, Z -> p, AZ` and `p, a, A -> p, AA`, it is Z that is missing, since A comes from a move.
    let mut from_a_move = vec![false; pda.stack_symbols.len()];
    for (id, other) in pda.transitions() {
        if runs.fires(id) && other.push.contains(&top) {
            return false;
        }
        other
            .push
            .iter()
            .filter(|symbol| !other.pop.contains(symbol))
            .for_each(|symbol| from_a_move[symbol.index()] = true);
    }
    let mut first_pops = pda
        .transitions
        .iter()
        .filter(|other| pda.start.contains(&other.from))
        .filter_map(|other| other.pop.first());
    !from_a_move[top.index()] || first_pops.all(|symbol| from_a_move[symbol.index()])
}
