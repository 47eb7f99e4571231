//! Removing ε-rules.

use std::borrow::Cow;

use super::{bodies, start};
use crate::convert::rewrite::Rewrite;
use crate::convert::step::Change;
use crate::convert::{list, set};
use crate::grammar::analysis::{RuleIndex, nullable};
use crate::{Budget, Grammar, Id, Limit, Rule, Symbol, Variable};

/// A body with k nullable symbols has up to 2ᵏ variants, so one with more than this is split first.
const MOST_NULLABLE: usize = 4;

/// Removes A → ε, and with it the ε of each variable through which A would still be nullable.
pub(super) fn remove_one(
    grammar: &Grammar,
    head: Variable,
    budget: &Budget,
) -> Result<Change<Grammar>, Limit> {
    let name = &grammar.variables[head];
    let choose = |grammar: &Grammar, nullable: &[bool]| sources(grammar, nullable, head);
    remove(grammar, choose, budget, |others| {
        let others: Vec<&str> = others.iter().copied().filter(|&other| other != name).collect();
        if others.is_empty() {
            let how = format!("copy each rule that uses {name}, leaving {name} out");
            let why = format!("Wherever {name} could vanish, a rule without it derives the same.");
            return (format!("Remove the ε-rule {name} -> ε: {how}"), why);
        }
        let others = list(others);
        let how = "copy each rule that uses them, leaving them out";
        (
            format!("Remove the ε-rule {name} -> ε, and ε from {others} too: {how}"),
            format!("{name} also derives ε through {others}, so alone its ε-rule could come back."),
        )
    })
}

/// Removes every ε-rule but the start variable's.
pub(super) fn remove_all(grammar: &Grammar, budget: &Budget) -> Result<Change<Grammar>, Limit> {
    remove(
        grammar,
        |_, nullable| nullable.to_vec(),
        budget,
        |nullable| {
            let why = format!(
                "The nullable set is {}, and each rule is copied with its nullable variables left \
             out in every way.",
                set(nullable.iter().copied())
            );
            ("Remove the ε-rules".to_owned(), why)
        },
    )
}

/// Takes ε from the nullable variables that `choose` picks, once the grammar is ready for that.
/// `describe` gets their names, and gives the title and the reason.
fn remove(
    grammar: &Grammar,
    choose: impl Fn(&Grammar, &[bool]) -> Vec<bool>,
    budget: &Budget,
    describe: impl Fn(&[&str]) -> (String, String),
) -> Result<Change<Grammar>, Limit> {
    let mut grammar = Cow::Borrowed(grammar);
    let mut first: Vec<&str> = Vec::new();
    let chosen = loop {
        let nullable = nullable(&grammar);
        let chosen = choose(&grammar, &nullable);
        let is_crowded = |rule: Rule<'_>| {
            count(rule.body, &nullable) > MOST_NULLABLE && count(rule.body, &chosen) > 0
        };
        // The start variable keeps its ε, which it must not pass on.
        if chosen[grammar.start.index()] && start::is_on_right(&grammar) {
            grammar = Cow::Owned(start::add(&grammar).result);
            first.push("adding a new start variable");
        } else if grammar.rules().any(|(_, rule)| is_crowded(rule)) {
            grammar = Cow::Owned(bodies::split(&grammar, is_crowded, budget)?);
            first.push("splitting the bodies with many nullable variables");
        } else {
            break chosen;
        }
    };
    let names = grammar.variables.iter().filter(|(variable, _)| chosen[variable.index()]);
    let (title, why) = describe(&names.map(|(_, name)| name).collect::<Vec<_>>());
    let change = Change { title, why, result: leave_out(&grammar, &chosen, budget)? };
    first.dedup();
    Ok(if first.is_empty() { change } else { change.after(&list(first)) })
}

/// For each R → uAv with A chosen, adds R → uv, for each set of such occurrences. Of the chosen
/// variables, only the start variable keeps or gains an ε-rule.
fn leave_out(grammar: &Grammar, chosen: &[bool], budget: &Budget) -> Result<Grammar, Limit> {
    let mut rewrite = Rewrite::new(grammar, budget);
    let mut body: Vec<Symbol> = Vec::new();
    for (_, rule) in grammar.rules() {
        let may_be_empty = !chosen[rule.head.index()] || rule.head == grammar.start;
        if may_be_empty || !rule.body.is_empty() {
            rewrite.keep(rule)?;
        }
        for mut left_out in 1..1u32 << count(rule.body, chosen) {
            body.clear();
            for &symbol in rule.body {
                if !is_in(symbol, chosen) || left_out & 1 == 0 {
                    body.push(symbol);
                }
                left_out >>= u32::from(is_in(symbol, chosen));
            }
            if may_be_empty || !body.is_empty() {
                rewrite.add(rule.head, &body)?;
            }
        }
    }
    Ok(rewrite.finish())
}

/// `head`, and the variables in its derivations of ε.
fn sources(grammar: &Grammar, nullable: &[bool], head: Variable) -> Vec<bool> {
    let rules = RuleIndex::by_head(grammar);
    let mut sources = vec![false; grammar.variables.len()];
    let mut found = vec![head];
    while let Some(variable) = found.pop() {
        if !std::mem::replace(&mut sources[variable.index()], true) {
            let bodies = rules[variable].iter().map(|&id| grammar.rule(id).body);
            let vanishing = bodies.filter(|body| count(body, nullable) == body.len());
            found.extend(vanishing.flatten().filter_map(|symbol| symbol.variable()));
        }
    }
    sources
}

fn is_in(symbol: Symbol, set: &[bool]) -> bool {
    symbol.variable().is_some_and(|variable| set[variable.index()])
}

fn count(body: &[Symbol], set: &[bool]) -> usize {
    body.iter().filter(|&&symbol| is_in(symbol, set)).count()
}
