//! A model as JSON, which shows how a file was read.

use cfl_theory::{AcceptBy, Id, Model, Names, Symbol};
use serde::Serialize;

pub(crate) fn json(model: &Model) -> String {
    let document = match model {
        Model::Grammar(grammar) => {
            let symbol = |&symbol: &Symbol| match symbol {
                Symbol::Variable(_) => BodySymbol::Variable(grammar.name(symbol)),
                Symbol::Terminal(_) => BodySymbol::Terminal(grammar.name(symbol)),
            };
            let rules = grammar.rules().map(|(_, rule)| Rule {
                head: &grammar.variables[rule.head],
                body: rule.body.iter().map(symbol).collect(),
            });
            Document::Cfg { start: &grammar.variables[grammar.start], rules: rules.collect() }
        }
        Model::Pda(pda) => Document::Pda {
            start: names(&pda.states, &pda.start),
            r#final: names(&pda.states, &pda.finals),
            initial_stack: names(&pda.stack_symbols, &pda.initial_stack),
            accept_by: match pda.accept_by {
                AcceptBy::FinalState => "final-state",
                AcceptBy::EmptyStack => "empty-stack",
                AcceptBy::Both => "both",
            },
            transitions: (pda.transitions.iter())
                .map(|t| Transition {
                    from: &pda.states[t.from],
                    read: names(&pda.terminals, &t.read),
                    pop: names(&pda.stack_symbols, &t.pop),
                    to: &pda.states[t.to],
                    push: names(&pda.stack_symbols, &t.push),
                })
                .collect(),
        },
    };
    serde_json::to_string(&document).expect("strings and lists serialize") + "\n"
}

fn names<'a, I: Id>(names: &'a Names<I>, ids: &[I]) -> Vec<&'a str> {
    ids.iter().map(|&id| &names[id]).collect()
}

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "lowercase", rename_all_fields = "camelCase")]
enum Document<'a> {
    Cfg {
        start: &'a str,
        rules: Vec<Rule<'a>>,
    },
    Pda {
        start: Vec<&'a str>,
        r#final: Vec<&'a str>,
        initial_stack: Vec<&'a str>,
        accept_by: &'a str,
        transitions: Vec<Transition<'a>>,
    },
}

#[derive(Serialize)]
struct Rule<'a> {
    head: &'a str,
    body: Vec<BodySymbol<'a>>,
}

#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
enum BodySymbol<'a> {
    Variable(&'a str),
    Terminal(&'a str),
}

#[derive(Serialize)]
struct Transition<'a> {
    from: &'a str,
    read: Vec<&'a str>,
    pop: Vec<&'a str>,
    to: &'a str,
    push: Vec<&'a str>,
}
