//! The three-state automata of a grammar, which keep its symbols on the stack.

use super::acceptance::no_stack_move;
use super::fresh::{self, NumberedStates};
use super::step::{Change, Conversion, Parts, show_growth};
use super::{MOST_PARTS, Stage, TOO_MANY_TRANSITIONS, cnf};
use crate::{Budget, Grammar, Id, Limit, Pda, StackSymbol, State, Symbol, Terminal, Transition};

/// How a move pushes several symbols.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pushes {
    Whole,
    /// One at a time, through helper states.
    SpelledOut,
}

/// The automaton that follows a leftmost derivation:
///
/// 1. q_start, ε, ε → q_loop, S$;
/// 2. q_loop, ε, A → q_loop, u for each rule A → u;
/// 3. q_loop, a, a → q_loop, ε for each terminal a;
/// 4. q_loop, ε, $ → q_accept, ε.
pub fn top_down(
    grammar: &Grammar,
    pushes: Pushes,
    budget: &Budget,
    mut stages: Option<&mut Vec<Stage>>,
) -> Result<Pda, Limit> {
    let mut parser = Parser::new(grammar, budget)?;
    let (start, marker) = (parser.stacked(Symbol::Variable(grammar.start)), parser.marker);
    parser.add(0, Transition { push: vec![start, marker], ..no_stack_move(START, LOOP) })?;
    for (_, rule) in cnf::without_repeats(grammar).result.rules() {
        let push = rule.body.iter().map(|&symbol| parser.stacked(symbol)).collect();
        let pop = vec![parser.stacked(Symbol::Variable(rule.head))];
        parser.add(1, Transition { pop, push, ..no_stack_move(LOOP, LOOP) })?;
    }
    for terminal in grammar.terminals.ids() {
        let pop = vec![parser.stacked(Symbol::Terminal(terminal))];
        parser.add(2, Transition { pop, ..reading(terminal) })?;
    }
    parser.add(3, Transition { pop: vec![marker], ..no_stack_move(LOOP, ACCEPT) })?;
    let steps = [
        (
            "Push the start variable, above a marker for the bottom",
            "The stack will hold the part of a leftmost derivation that the input has yet to match.",
        ),
        (
            "For each rule, pop its head and push its body",
            "A variable on top is the leftmost one, so this is one step of the derivation.",
        ),
        (
            "For each terminal, read it and pop it",
            "A terminal on top has to be the next symbol of the input.",
        ),
        ("Accept when the marker is on top", "Then all that was derived has been matched."),
    ];
    show_growth(&parser.pda, &parser.sorts, &steps, stages.as_deref_mut());
    if pushes == Pushes::Whole {
        return Ok(parser.pda);
    }
    let mut work = Conversion::new(&parser.pda, stages);
    work.take(spell_out(&parser.pda, budget)?);
    Ok(work.model)
}

/// The shift-reduce automaton, which follows a rightmost derivation backwards:
///
/// 1. q_start, ε, ε → q_loop, $;
/// 2. q_loop, a, ε → q_loop, a for each terminal a;
/// 3. q_loop, ε, uᴿ → q_loop, A for each rule A → u;
/// 4. q_loop, ε, S$ → q_accept, ε.
pub fn bottom_up(
    grammar: &Grammar,
    budget: &Budget,
    stages: Option<&mut Vec<Stage>>,
) -> Result<Pda, Limit> {
    let mut parser = Parser::new(grammar, budget)?;
    let (start, marker) = (parser.stacked(Symbol::Variable(grammar.start)), parser.marker);
    parser.add(0, Transition { push: vec![marker], ..no_stack_move(START, LOOP) })?;
    for terminal in grammar.terminals.ids() {
        let push = vec![parser.stacked(Symbol::Terminal(terminal))];
        parser.add(1, Transition { push, ..reading(terminal) })?;
    }
    for (_, rule) in cnf::without_repeats(grammar).result.rules() {
        let pop = rule.body.iter().rev().map(|&symbol| parser.stacked(symbol)).collect();
        let push = vec![parser.stacked(Symbol::Variable(rule.head))];
        parser.add(2, Transition { pop, push, ..no_stack_move(LOOP, LOOP) })?;
    }
    parser.add(3, Transition { pop: vec![start, marker], ..no_stack_move(LOOP, ACCEPT) })?;
    let steps = [
        (
            "Push a marker for the bottom",
            "Above it, the stack will hold symbols that derive the input read so far.",
        ),
        ("Shift: for each terminal, read it and push it", "A terminal derives itself."),
        (
            "Reduce: for each rule, pop its body and push its head",
            "The last symbol of a body is on top, so the body is popped in reverse, which undoes \
             one step of a rightmost derivation.",
        ),
        (
            "Accept when only the start variable is above the marker",
            "Then the start variable derives all that was read.",
        ),
    ];
    show_growth(&parser.pda, &parser.sorts, &steps, stages);
    Ok(parser.pda)
}

const START: State = State(0);
const LOOP: State = State(1);
const ACCEPT: State = State(2);

/// A three-state automaton under construction.
struct Parser<'a> {
    pda: Pda,
    /// For each transition, the step that adds it.
    sorts: Vec<usize>,
    marker: StackSymbol,
    budget: &'a Budget<'a>,
}

impl<'a> Parser<'a> {
    /// The stack symbols are the terminals and then the variables. A variable with the name of a
    /// terminal gets a prime.
    fn new(grammar: &Grammar, budget: &'a Budget<'a>) -> Result<Self, Limit> {
        let mut pda = Pda {
            start: vec![START],
            finals: vec![ACCEPT],
            terminals: grammar.terminals.clone(),
            ..Pda::default()
        };
        for name in ["q_start", "q_loop", "q_accept"] {
            pda.states.intern(name);
        }
        for name in grammar.terminals.iter().map(|(_, name)| name) {
            pda.stack_symbols.intern(name);
        }
        for (_, name) in grammar.variables.iter() {
            fresh::distinct(&mut pda.stack_symbols, name);
        }
        Ok(Parser { marker: fresh::marker(&mut pda)?, pda, sorts: Vec::new(), budget })
    }

    fn stacked(&self, symbol: Symbol) -> StackSymbol {
        StackSymbol::new(match symbol {
            Symbol::Terminal(terminal) => terminal.index(),
            Symbol::Variable(variable) => self.pda.terminals.len() + variable.index(),
        })
    }

    fn add(&mut self, sort: usize, transition: Transition) -> Result<(), Limit> {
        self.sorts.push(sort);
        push_within_limit(&mut self.pda, transition, self.budget)
    }
}

fn reading(terminal: Terminal) -> Transition {
    Transition { read: vec![terminal], ..no_stack_move(LOOP, LOOP) }
}

/// Replaces p, a, X → q, u₁…uₖ by a move that pushes uₖ, and a chain that pushes the others.
fn spell_out(pda: &Pda, budget: &Budget) -> Result<Change<Pda>, Limit> {
    let (mut result, mut states) = (pda.without_parts(), NumberedStates::new(pda));
    for transition in &pda.transitions {
        let mut link = transition.clone();
        for &symbol in transition.push.iter().skip(1).rev() {
            let helper = states.add(&mut result);
            let done = std::mem::replace(&mut link, no_stack_move(helper, transition.to));
            let done = Transition { to: helper, push: vec![symbol], ..done };
            push_within_limit(&mut result, done, budget)?;
        }
        link.push = Vec::from_iter(transition.push.first().copied());
        push_within_limit(&mut result, link, budget)?;
    }
    Ok(Change {
        title: "Spell out the pushes through helper states".to_owned(),
        why: "A chain of states pushes a string one symbol at a time, from right to left."
            .to_owned(),
        result,
    })
}

fn push_within_limit(pda: &mut Pda, transition: Transition, budget: &Budget) -> Result<(), Limit> {
    if pda.transitions.len() >= MOST_PARTS {
        return Err(TOO_MANY_TRANSITIONS);
    }
    budget.spend(4 + transition.pop.len() + transition.push.len())?;
    pda.transitions.push(transition);
    Ok(())
}
