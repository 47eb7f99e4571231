//! How long the words of each variable are, and how much must stand around them.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::digraph::components;
use crate::facts::shortest_rules;
use crate::grammar::analysis::RuleIndex;
use crate::{Budget, Grammar, Id, Limit, RuleId, Symbol, Variable};

/// A length with no bound, or one too great to count.
pub(super) const UNBOUNDED: u64 = u64::MAX;

/// Facts about a grammar whose rules are all useful. Each table is by variable.
#[derive(Debug)]
pub(super) struct Measures {
    pub rules: RuleIndex,
    pub uses: RuleIndex,
    /// The least |w| with A ⇒* w.
    pub shortest: Vec<u64>,
    /// The first rule of such a derivation. These rules form no cycle.
    pub shortest_rule: Vec<Option<RuleId>>,
    /// The greatest |w| with A ⇒* w.
    pub longest: Vec<u64>,
    /// The least |uv| with S ⇒* uAv.
    pub context: Vec<u64>,
    /// The rule that brings in A in such a derivation; none for S.
    pub context_rule: Vec<Option<RuleId>>,
    /// The same for two variables if each derives a string that holds the other.
    pub component: Vec<u32>,
}

impl Measures {
    pub fn new(grammar: &Grammar, budget: &Budget) -> Result<Measures, Limit> {
        let count: usize = grammar.variables.len();
        let edges: Vec<(u32, u32)> = grammar
            .rules()
            .flat_map(|(_, rule)| variables(rule.body).map(move |used| (rule.head.0, used.0)))
            .collect();
        let shortest: Vec<Option<(u64, RuleId)>> = shortest_rules(grammar, budget)?;
        let mut measures = Measures {
            rules: RuleIndex::by_head(grammar),
            uses: RuleIndex::by_use(grammar),
            shortest: shortest
                .iter()
                .map(|it| it.map_or(UNBOUNDED, |(length, _)| length))
                .collect(),
            shortest_rule: shortest.iter().map(|it| it.map(|(_, id)| id)).collect(),
            longest: vec![0; count],
            context: vec![UNBOUNDED; count],
            context_rule: vec![None; count],
            component: components(count, &edges),
        };
        for pass in [Measures::find_contexts, Measures::find_longest] {
            budget.spend(super::size(grammar))?;
            pass(&mut measures, grammar);
        }
        Ok(measures)
    }

    /// The length of the longest word, or 0 if there is none, for a finite language.
    pub fn longest_word(&self, grammar: &Grammar) -> Option<u64> {
        Some(self.longest[grammar.start.index()]).filter(|&length| length != UNBOUNDED)
    }

    pub fn shortest_of(&self, string: &[Symbol]) -> u64 {
        sum(&self.shortest, string.iter().copied())
    }

    pub fn longest_of(&self, string: &[Symbol]) -> u64 {
        sum(&self.longest, string.iter().copied())
    }

    /// The length of the shortest word whose derivation uses the rule.
    pub fn shortest_through(&self, grammar: &Grammar, id: RuleId) -> u64 {
        let rule = grammar.rule(id);
        self.context[rule.head.index()].saturating_add(self.shortest_of(rule.body))
    }

    /// Whether `symbol` leads back to `head`, in whose rule it stands.
    pub fn recurs(&self, head: Variable, symbol: Symbol) -> bool {
        symbol.variable().is_some_and(|v| self.component[v.index()] == self.component[head.index()])
    }

    /// Dijkstra's algorithm from S, where A → αBβ leads from A to B at the cost of αβ.
    fn find_contexts(&mut self, grammar: &Grammar) {
        self.context[grammar.start.index()] = 0;
        let mut queue = BinaryHeap::from([Reverse((0, grammar.start))]);
        while let Some(Reverse((length, head))) = queue.pop() {
            if length > self.context[head.index()] {
                continue;
            }
            for &id in &self.rules[head] {
                let whole: u64 = self.shortest_through(grammar, id);
                for used in variables(grammar.rule(id).body).filter(|_| whole != UNBOUNDED) {
                    let around: u64 = whole - self.shortest[used.index()];
                    if around < self.context[used.index()] {
                        self.context[used.index()] = around;
                        self.context_rule[used.index()] = Some(id);
                        queue.push(Reverse((around, used)));
                    }
                }
            }
        }
    }

    /// A component's words are unbounded if A → αBβ stays in it and αβ derives more than ε.
    /// Otherwise its variables share the words of the rules that leave it.
    fn find_longest(&mut self, grammar: &Grammar) {
        let mut order: Vec<Variable> = grammar.variables.ids().collect();
        order.sort_by_key(|variable| self.component[variable.index()]);
        for members in order.chunk_by(|a, b| self.component[a.index()] == self.component[b.index()])
        {
            let (mut longest, mut repeats, mut grows) = (0, false, false);
            for rule in members.iter().flat_map(|&v| &self.rules[v]).map(|&id| grammar.rule(id)) {
                let body = || rule.body.iter().copied();
                let inside: usize = body().filter(|&it| self.recurs(rule.head, it)).count();
                let rest = sum(&self.longest, body().filter(|&it| !self.recurs(rule.head, it)));
                longest = longest.max(rest);
                repeats |= inside > 1;
                grows |= inside > 0 && rest > 0;
            }
            let longest = if grows || repeats && longest > 0 { UNBOUNDED } else { longest };
            members.iter().for_each(|member| self.longest[member.index()] = longest);
        }
    }
}

pub(super) fn variables(string: &[Symbol]) -> impl Iterator<Item = Variable> {
    string.iter().filter_map(|symbol| symbol.variable())
}

fn sum(lengths: &[u64], string: impl Iterator<Item = Symbol>) -> u64 {
    string.map(|it| it.variable().map_or(1, |v| lengths[v.index()])).fold(0, u64::saturating_add)
}
