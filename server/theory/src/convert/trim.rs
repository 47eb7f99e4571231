//! Removing what no accepted string uses.

use rustc_hash::FxHashSet;

use super::Stage;
use super::rewrite::retain;
use super::step::{Change, Conversion, Parts};
use crate::grammar::analysis::useful_rules;
use crate::pda::reachability::Reachability;
use crate::{AcceptBy, Budget, Grammar, Limit, Model, Pda, State};

/// The model without what no accepted string uses.
pub fn trim(
    model: &Model,
    budget: &Budget,
    stages: Option<&mut Vec<Stage>>,
) -> Result<Model, Limit> {
    fn take<M: Parts>(old: &M, change: Change<M>, stages: Option<&mut Vec<Stage>>) -> Model {
        let mut work = Conversion::new(old, stages);
        work.take(change);
        work.model.into_model()
    }
    Ok(match model {
        Model::Grammar(old) => take(old, grammar(old), stages),
        Model::Pda(old) => take(old, pda(old, budget)?, stages),
    })
}

/// Keeps the rules that some derivation S ⇒* w of a string of terminals uses.
pub(super) fn grammar(grammar: &Grammar) -> Change<Grammar> {
    Change {
        title: "Remove the useless rules".to_owned(),
        why: "No derivation of a string of terminals from the start variable uses them.".to_owned(),
        result: retain(grammar.clone(), &useful_rules(grammar)),
    }
}

/// Keeps the transitions that some accepting run takes, and the start and accept states at their
/// ends. An automaton that accepts nothing keeps one start state.
fn pda(pda: &Pda, budget: &Budget) -> Result<Change<Pda>, Limit> {
    let reachability = Reachability::new(pda, budget)?;
    let mut result = pda.without_parts();
    pda.transitions()
        .filter(|&(id, _)| reachability.useful(id))
        .for_each(|(_, t)| result.add_part(t));
    let sources: FxHashSet<State> = result.transitions.iter().map(|t| t.from).collect();
    let finals: FxHashSet<State> = pda.finals.iter().copied().collect();
    let accepts_at_once = |state: &State| {
        (pda.accept_by == AcceptBy::EmptyStack || finals.contains(state))
            && (pda.accept_by == AcceptBy::FinalState || pda.initial_stack.is_empty())
    };
    result.start.retain(|state| sources.contains(state) || accepts_at_once(state));
    let targets = result.transitions.iter().map(|t| t.to);
    let ends: FxHashSet<State> = targets.chain(result.start.iter().copied()).collect();
    result.finals.retain(|state| ends.contains(state));
    if result.start.is_empty() {
        result.start.extend(pda.start.first());
    }
    Ok(Change {
        title: "Remove the useless transitions and states".to_owned(),
        why: "No accepting run uses them.".to_owned(),
        result,
    })
}
