//! The textbook's grammars for an automaton.

mod pairs;
mod runs;

use super::rewrite::TOO_MANY_RULES;
use super::step::{Conversion, show_growth};
use super::{MOST_PARTS, Stage, cnf, fresh, normal, trim};
use crate::{AcceptBy, Budget, Grammar, Id, Limit, Names, Pda, State, Symbol, Variable};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Options {
    /// Every rule of the construction, useful or not.
    pub all_rules: bool,
    /// A_pq → x A_rq for a move from p to r that leaves the stack alone, in place of a dummy symbol.
    pub direct_rules: bool,
}

/// The right-linear grammar of an automaton that never uses its stack, and otherwise the A_pq
/// grammar of its normal form.
pub fn convert(
    pda: &Pda,
    options: Options,
    budget: &Budget,
    mut stages: Option<&mut Vec<Stage>>,
) -> Result<Grammar, Limit> {
    if pda.transitions.iter().any(|t| !t.pop.is_empty() || !t.push.is_empty()) {
        let normal = normal::convert_but(pda, options.direct_rules, budget, stages.as_deref_mut())?;
        return pairs::grammar(&normal, options.all_rules, budget, stages);
    }
    let grammar = right_linear(pda, budget, stages.as_deref_mut())?;
    let mut work = Conversion::new(&grammar, stages);
    work.take(cnf::without_repeats(&grammar));
    if !options.all_rules {
        work.take(trim::grammar(&work.model));
    }
    Ok(work.model)
}

/// L_p → x L_q for each move from p to q that reads x, and L_p → ε for each p that accepts.
fn right_linear(
    pda: &Pda,
    budget: &Budget,
    stages: Option<&mut Vec<Stage>>,
) -> Result<Grammar, Limit> {
    let labels = fresh::labels(pda.states.iter().map(|(_, name)| name));
    let names = labels.iter().map(|label| format!("L_{{{label}}}").into());
    let names: Names<Variable> = Names::from_distinct(names.collect());
    let of = |state: State| Variable::new(state.index());
    let mut grammar = Grammar::new(names, pda.terminals.clone(), Variable(0));
    // Each rule with the step that adds it.
    let mut rules: Vec<(Variable, Vec<Symbol>, usize)> = Vec::new();
    if let [start] = pda.start[..] {
        grammar.start = of(start);
    } else {
        grammar.start = grammar.variables.intern("S");
        rules.extend(pda.start.iter().map(|&s| (grammar.start, vec![Symbol::Variable(of(s))], 2)));
    }
    for transition in &pda.transitions {
        let read = transition.read.iter().map(|&terminal| Symbol::Terminal(terminal));
        let body = read.chain([Symbol::Variable(of(transition.to))]).collect();
        rules.push((of(transition.from), body, 0));
    }
    let accepting: Vec<State> = match pda.accept_by {
        AcceptBy::FinalState => pda.finals.clone(),
        _ if !pda.initial_stack.is_empty() => Vec::new(),
        AcceptBy::Both => pda.finals.clone(),
        AcceptBy::EmptyStack => pda.states.ids().collect(),
    };
    rules.extend(accepting.into_iter().map(|state| (of(state), Vec::new(), 1)));
    if rules.len() > MOST_PARTS {
        return Err(TOO_MANY_RULES);
    }
    budget.spend(rules.len())?;
    let mut firsts = vec![usize::MAX; grammar.variables.len()];
    rules.iter().enumerate().rev().for_each(|(index, (head, ..))| firsts[head.index()] = index);
    rules.sort_by_key(|&(head, ..)| (head != grammar.start, firsts[head.index()]));
    rules.iter().for_each(|(head, body, _)| _ = grammar.add_rule(*head, body));
    let steps = [
        (
            "Add L_{p} -> x L_{q} for each move from p to q that reads x",
            "The automaton never uses its stack, so L_{p} can derive the strings that it accepts \
             from the state p.",
        ),
        ("Add L_{p} -> ε for each state p that accepts", "The input may end there."),
        ("Add S -> L_{p} for each start state p", "A run may begin in any of them."),
    ];
    let sorts: Vec<usize> = rules.iter().map(|&(.., sort)| sort).collect();
    show_growth(&grammar, &sorts, &steps, stages);
    Ok(grammar)
}
