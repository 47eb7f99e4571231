//! Facts about variables and rules, each found in time linear in the grammar.

use std::hash::BuildHasher;
use std::ops::Index;

use rustc_hash::FxBuildHasher;

use crate::{Grammar, Id, RuleId, Symbol, Variable};

/// For each variable, a list of rules in their order.
#[derive(Clone, Debug, Default)]
pub struct RuleIndex {
    bounds: Vec<u32>,
    rules: Vec<RuleId>,
}

impl RuleIndex {
    /// The rules of each variable.
    pub fn by_head(grammar: &Grammar) -> RuleIndex {
        RuleIndex::new(grammar, |add| grammar.rules().for_each(|(id, rule)| add(rule.head, id)))
    }

    /// The rules that use each variable, once for each use.
    pub fn by_use(grammar: &Grammar) -> RuleIndex {
        RuleIndex::new(grammar, |add| {
            for (id, rule) in grammar.rules() {
                rule.body.iter().filter_map(|symbol| symbol.variable()).for_each(|v| add(v, id));
            }
        })
    }

    #[inline]
    fn new(grammar: &Grammar, pairs: impl Fn(&mut dyn FnMut(Variable, RuleId))) -> RuleIndex {
        let mut bounds = vec![0u32; grammar.variables.len() + 2];
        pairs(&mut |variable, _| bounds[variable.index() + 2] += 1);
        for index in 2..bounds.len() {
            bounds[index] += bounds[index - 1];
        }
        let mut rules = vec![RuleId(0); bounds[bounds.len() - 1] as usize];
        pairs(&mut |variable, rule| {
            let next = &mut bounds[variable.index() + 1];
            rules[*next as usize] = rule;
            *next += 1;
        });
        RuleIndex { bounds, rules }
    }
}

impl Index<Variable> for RuleIndex {
    type Output = [RuleId];

    #[inline]
    fn index(&self, variable: Variable) -> &[RuleId] {
        let (from, to) = (self.bounds[variable.index()], self.bounds[variable.index() + 1]);
        &self.rules[from as usize..to as usize]
    }
}

/// For each variable A, whether A ⇒* ε.
pub fn nullable(grammar: &Grammar) -> Vec<bool> {
    derives(grammar, |_| true)
}

/// For each variable A, whether A ⇒* w for some string of terminals w.
pub fn productive(grammar: &Grammar) -> Vec<bool> {
    derives(grammar, |symbol| symbol.variable().is_some())
}

/// The least set of variables with a rule whose every `needed` symbol is in the set.
fn derives(grammar: &Grammar, needed: impl Fn(Symbol) -> bool) -> Vec<bool> {
    let uses = RuleIndex::by_use(grammar);
    let mut holds = vec![false; grammar.variables.len()];
    let mut found = Vec::new();
    let mut missing = Vec::with_capacity(grammar.rule_count());
    for (_, rule) in grammar.rules() {
        let count = rule.body.iter().filter(|&&symbol| needed(symbol)).count() as u32;
        missing.push(count);
        if count == 0 && !std::mem::replace(&mut holds[rule.head.index()], true) {
            found.push(rule.head);
        }
    }
    while let Some(variable) = found.pop() {
        for &id in &uses[variable] {
            missing[id.index()] -= 1;
            let head = grammar.rule(id).head;
            if missing[id.index()] == 0 && !std::mem::replace(&mut holds[head.index()], true) {
                found.push(head);
            }
        }
    }
    holds
}

/// For each variable A, whether S ⇒* uAv.
pub fn reachable(grammar: &Grammar) -> Vec<bool> {
    reachable_by(grammar, |_| true)
}

/// For each rule, whether the derivation of some string of terminals from S uses it.
pub fn useful_rules(grammar: &Grammar) -> Vec<bool> {
    let productive = productive(grammar);
    let derives = |body: &[Symbol]| {
        body.iter().filter_map(|symbol| symbol.variable()).all(|v| productive[v.index()])
    };
    let reached = reachable_by(grammar, derives);
    grammar.rules().map(|(_, rule)| reached[rule.head.index()] && derives(rule.body)).collect()
}

fn reachable_by(grammar: &Grammar, usable: impl Fn(&[Symbol]) -> bool) -> Vec<bool> {
    let rules = RuleIndex::by_head(grammar);
    let mut reached = vec![false; grammar.variables.len()];
    reached[grammar.start.index()] = true;
    let mut found = vec![grammar.start];
    while let Some(head) = found.pop() {
        for body in rules[head].iter().map(|&id| grammar.rule(id).body).filter(|body| usable(body))
        {
            for variable in body.iter().filter_map(|symbol| symbol.variable()) {
                if !std::mem::replace(&mut reached[variable.index()], true) {
                    found.push(variable);
                }
            }
        }
    }
    reached
}

/// Each rule that repeats an earlier one, with the first of them.
pub fn duplicates(grammar: &Grammar) -> Vec<(RuleId, RuleId)> {
    // An open-addressed table of rule numbers: this runs on every keystroke.
    let mask = (grammar.rule_count() * 2).next_power_of_two() - 1;
    let mut table = vec![u32::MAX; mask + 1];
    let mut repeats = Vec::new();
    for (id, rule) in grammar.rules() {
        let mut slot = FxBuildHasher.hash_one(rule) as usize & mask;
        while table[slot] != u32::MAX && grammar.rule(RuleId(table[slot])) != rule {
            slot = (slot + 1) & mask;
        }
        match table[slot] {
            u32::MAX => table[slot] = id.0,
            first => repeats.push((id, RuleId(first))),
        }
    }
    repeats
}
