//! The facts about an automaton.

use cfl_theory::convert::normal;
use cfl_theory::pda::reachability::Reachability;
use cfl_theory::{Budget, Id, Limit, Pda, TransitionId, facts};
use serde::Serialize;

use super::{InfoOptions, Language, Reasons, known};
use crate::reachability::Runs;
use crate::{Pass, Snapshot};

#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct PdaFacts {
    pub counts: Counts,
    pub forms: Forms,
    pub deterministic: Option<bool>,
    pub start_states: Vec<String>,
    pub competing: Option<Competing>,
}

#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Counts {
    pub transitions: usize,
    pub states: usize,
    pub terminals: usize,
    pub stack_symbols: usize,
}

#[derive(Debug, Serialize)]
pub(super) struct Forms {
    pub normal: Option<bool>,
}

#[derive(Debug, Serialize)]
pub(super) struct Competing {
    pub count: u64,
    pub listed: Vec<[ShownTransition; 2]>,
}

#[derive(Debug, Serialize)]
pub(super) struct ShownTransition {
    pub text: String,
    transition: u32,
    pub line: usize,
}

pub(super) fn facts(
    snapshot: &Snapshot,
    pda: &Pda,
    options: &InfoOptions,
    reasons: &mut Reasons,
    budget: &Budget,
) -> PdaFacts {
    let found = facts::competition(pda, options.most_listed(), &budget.bounded(options.work()));
    let found = known(found, "deterministic", reasons);
    let show = |id: TransitionId| ShownTransition {
        text: pda.show_transition(pda.transition(id)),
        transition: id.0,
        line: snapshot.line_of(id.index()),
    };
    let normal: Result<bool, Limit> = match normal::violations(pda, false).is_empty() {
        true => runs(snapshot).map(|runs| !runs.leaves_symbols()),
        false => Ok(false),
    };
    PdaFacts {
        counts: Counts {
            transitions: pda.transitions.len(),
            states: pda.states.len(),
            terminals: pda.terminals.len(),
            stack_symbols: pda.stack_symbols.len(),
        },
        forms: Forms { normal: known(normal, "forms", reasons) },
        deterministic: found.as_ref().map(|found| found.deterministic),
        start_states: pda.start.iter().map(|&state| pda.states[state].to_owned()).collect(),
        competing: found.map(|found| Competing {
            count: found.count,
            listed: found.pairs.iter().map(|&(a, b)| [show(a), show(b)]).collect(),
        }),
    }
}

/// By way of an equivalent grammar. Emptiness takes less, and is decided without one.
pub(super) fn language(
    snapshot: &Snapshot,
    pda: &Pda,
    work: u64,
    reasons: &mut Reasons,
    budget: &Budget,
) -> Result<Language, Limit> {
    let limit: Limit = match cfl_theory::pda::to_grammar(pda, &budget.bounded(work)) {
        Ok(grammar) => return Language::of(&grammar, work, reasons, budget),
        Err(limit) => limit,
    };
    let empty = known(runs(snapshot).map(Reachability::is_empty_language), "empty", reasons);
    if empty == Some(true) {
        let shortest_words = Some(Vec::new());
        return Ok(Language { empty, finite: empty, shortest_words, ..Language::default() });
    }
    reasons.extend(["finite", "shortestWords"].map(|field| (field, limit.to_string())));
    Ok(Language { empty, ..Language::default() })
}

fn runs(snapshot: &Snapshot) -> Result<&Reachability, Limit> {
    match Runs::of(&snapshot.db, snapshot.source, Pass::Full) {
        Runs::Known(_, runs) => Ok(runs),
        Runs::PastLimit(limit) => Err(limit.clone()),
        Runs::Later | Runs::NoAutomaton => Err(Limit::Work),
    }
}
