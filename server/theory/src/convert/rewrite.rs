//! Writing a grammar's successor, rule by rule.

use std::collections::hash_map::Entry;
use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::MOST_PARTS;
use crate::grammar::analysis::RuleIndex;
use crate::{Budget, Grammar, Id, Limit, Rule, RuleId, Symbol, Variable};

/// The most symbols that a result's bodies may hold.
pub(super) const MOST_SYMBOLS: usize = 16 * MOST_PARTS;

pub(super) const TOO_MANY_SYMBOLS: Limit =
    Limit::Size { what: "symbols in its rules", most: MOST_SYMBOLS };

pub(super) const TOO_MANY_RULES: Limit = Limit::Size { what: "rules", most: MOST_PARTS };

/// A new grammar that keeps some of an old one's rules and adds others, within the limits on size.
pub(super) struct Rewrite<'a> {
    old: &'a Grammar,
    pub new: Grammar,
    /// Rules by their hash, or the next free key. The new grammar's are numbered after the old's.
    known: FxHashMap<u64, usize>,
    /// For each head, its old rules, until the first addition to it puts them in `known`.
    by_head: RuleIndex,
    is_known: Vec<bool>,
    budget: &'a Budget<'a>,
}

impl<'a> Rewrite<'a> {
    pub fn new(old: &'a Grammar, budget: &'a Budget<'a>) -> Self {
        let mut new = old.without_rules();
        new.reserve(old.rule_count(), old.symbol_count());
        let (by_head, is_known) = (RuleIndex::by_head(old), vec![false; old.variables.len()]);
        Rewrite { old, new, known: FxHashMap::default(), by_head, is_known, budget }
    }

    /// Writes a rule of the old grammar, or one that the caller knows to be new.
    pub fn keep(&mut self, rule: Rule<'_>) -> Result<(), Limit> {
        if self.new.rule_count() >= MOST_PARTS {
            return Err(TOO_MANY_RULES);
        }
        if self.new.symbol_count() + rule.body.len() > MOST_SYMBOLS {
            return Err(TOO_MANY_SYMBOLS);
        }
        self.new.add_rule(rule.head, rule.body);
        self.budget.spend(1)
    }

    /// Writes `head -> body`, unless the old grammar has it or it was added before.
    pub fn add(&mut self, head: Variable, body: &[Symbol]) -> Result<(), Limit> {
        if self.is_known.get(head.index()) == Some(&false) {
            self.is_known[head.index()] = true;
            for index in 0..self.by_head[head].len() {
                let id = self.by_head[head][index];
                self.learn(self.old.rule(id), id.index());
            }
        }
        self.budget.spend(1 + body.len())?;
        let rule = Rule { head, body };
        let is_new = self.learn(rule, self.old.rule_count() + self.new.rule_count());
        if is_new { self.keep(rule) } else { Ok(()) }
    }

    /// Files `rule` under `number`, and says whether it was unknown.
    fn learn(&mut self, rule: Rule<'_>, number: usize) -> bool {
        let mut key = FxBuildHasher.hash_one(rule);
        loop {
            let other = match self.known.entry(key) {
                Entry::Occupied(entry) => *entry.get(),
                Entry::Vacant(entry) => {
                    entry.insert(number);
                    return true;
                }
            };
            let other = match other.checked_sub(self.old.rule_count()) {
                Some(index) => self.new.rule(RuleId::new(index)),
                None => self.old.rule(RuleId::new(other)),
            };
            if other == rule {
                return false;
            }
            key = key.wrapping_add(1);
        }
    }

    /// The new grammar. A variable that lost its last rule derives nothing and would read as
    /// undefined, so the rules that use it go too, and so on.
    pub fn finish(self) -> Grammar {
        let Rewrite { old, new, by_head, .. } = self;
        let mut left = vec![0u32; new.variables.len()];
        new.rules().for_each(|(_, rule)| left[rule.head.index()] += 1);
        let mut lost: Vec<Variable> = old
            .variables
            .ids()
            .filter(|&v| left[v.index()] == 0 && !by_head[v].is_empty())
            .collect();
        if lost.is_empty() {
            return new;
        }
        let uses = RuleIndex::by_use(&new);
        let mut stays = vec![true; new.rule_count()];
        while let Some(variable) = lost.pop() {
            for &id in &uses[variable] {
                if std::mem::take(&mut stays[id.index()]) {
                    let head = new.rule(id).head;
                    left[head.index()] -= 1;
                    lost.extend((left[head.index()] == 0).then_some(head));
                }
            }
        }
        retain(new, &stays)
    }
}

/// The grammar with only the rules that stay.
pub(super) fn retain(grammar: Grammar, stays: &[bool]) -> Grammar {
    if !stays.contains(&false) {
        return grammar;
    }
    let mut new = grammar.without_rules();
    new.reserve(grammar.rule_count(), grammar.symbol_count());
    for (_, rule) in grammar.rules().filter(|(id, _)| stays[id.index()]) {
        new.add_rule(rule.head, rule.body);
    }
    new
}
