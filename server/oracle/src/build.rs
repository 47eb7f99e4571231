//! Terse models for tests. Blanks separate symbols, `;` or a line break ends a line, and a
//! malformed line panics.

use cfl_theory::{AcceptBy, Grammar, Id, Names, Pda, Symbol, Transition, Variable};

/// Reads `S -> a S b | ε; A -> …`. A name that begins with a capital is a variable, and the first
/// head is the start variable.
pub fn grammar(text: &str) -> Grammar {
    let mut grammar = Grammar::new(Names::default(), Names::default(), Variable(0));
    for line in lines(text) {
        let (head, bodies) = line.split_once("->").expect("a rule has an arrow");
        let head = grammar.variables.intern(head.trim());
        for body in bodies.split('|') {
            let body: Vec<Symbol> = symbols(body)
                .map(|name| match name.starts_with(char::is_uppercase) {
                    true => Symbol::Variable(grammar.variables.intern(name)),
                    false => Symbol::Terminal(grammar.terminals.intern(name)),
                })
                .collect();
            grammar.add_rule(head, &body);
        }
    }
    assert!(!grammar.variables.is_empty(), "a grammar has a rule");
    grammar
}

/// Reads lines `p, a, X -> q, Y X`, and `%start`, `%final`, `%initial-stack` and `%accept-by`.
/// Without `%start`, the first state named is the start state.
pub fn pda(text: &str) -> Pda {
    let mut pda = Pda::default();
    for line in lines(text) {
        match line.split_once(' ').unwrap_or((line, "")) {
            ("%start", names) => pda.start = string(&mut pda.states, names),
            ("%final", names) => pda.finals = string(&mut pda.states, names),
            ("%initial-stack", names) => pda.initial_stack = string(&mut pda.stack_symbols, names),
            ("%accept-by", "final-state") => pda.accept_by = AcceptBy::FinalState,
            ("%accept-by", "empty-stack") => pda.accept_by = AcceptBy::EmptyStack,
            ("%accept-by", "both") => pda.accept_by = AcceptBy::Both,
            _ => {
                let fields: Vec<&str> = line.split("->").flat_map(|side| side.split(',')).collect();
                let [from, read, pop, to, push] = fields[..] else {
                    panic!("`{line}` is neither a directive nor a transition");
                };
                pda.transitions.push(Transition {
                    from: pda.states.intern(from.trim()),
                    read: string(&mut pda.terminals, read),
                    pop: string(&mut pda.stack_symbols, pop),
                    to: pda.states.intern(to.trim()),
                    push: string(&mut pda.stack_symbols, push),
                });
            }
        }
    }
    if pda.start.is_empty() {
        pda.start.extend(pda.states.ids().next());
    }
    pda
}

fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.split([';', '\n']).map(str::trim).filter(|line| !line.is_empty())
}

fn symbols(text: &str) -> impl Iterator<Item = &str> {
    text.split_whitespace().filter(|&name| name != "ε")
}

fn string<I: Id>(names: &mut Names<I>, text: &str) -> Vec<I> {
    symbols(text).map(|name| names.intern(name)).collect()
}
