//! A grammar with its bodies cut into pairs, and the shortest way into and out of each part.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::{Fork, Witness};
use crate::digraph::{Components, Edge};
use crate::facts::shortest::shortest_rules;
use crate::grammar::analysis::RuleIndex;
use crate::pda::lists::Lists;
use crate::{Budget, Grammar, Id, Limit, RuleId, Symbol, Terminal, Variable};

/// A position in [`Binary::nodes`].
pub(super) type NodeId = usize;

/// A symbol, or a prefix of a body.
#[derive(Clone, Copy)]
pub(super) enum Node {
    Variable(Variable),
    Terminal(Terminal),
    Empty,
    /// A shorter prefix, and the symbol after it.
    Pair(NodeId, NodeId),
}

/// Where a node stands in a shortest string that uses it.
#[derive(Clone, Copy)]
enum Parent {
    /// It is this rule's body.
    Rule(RuleId),
    /// It is the first of this pair, before that node.
    Before(NodeId, NodeId),
    /// It is the second of this pair, after that node.
    After(NodeId, NodeId),
}

pub(super) struct Binary<'a> {
    pub grammar: &'a Grammar,
    pub rules: &'a RuleIndex,
    /// The variables, at their own numbers, then the terminals, ε and the pairs.
    pub nodes: Vec<Node>,
    /// For each rule.
    pub bodies: Vec<NodeId>,
    /// For each node X, the least |w| with X ⇒* w.
    pub inside: Vec<u64>,
    /// For each node X, the least |uv| with S ⇒* uXv.
    pub outside: Vec<u64>,
    /// The nodes by falling `outside`. Where that is equal, X follows Y if X ⇒⁺ Y, cycles aside.
    pub order: Vec<NodeId>,
    shortest: Vec<Option<(u64, RuleId)>>,
    parents: Vec<Option<Parent>>,
    /// Two nodes that derive each other have the same leader.
    leaders: Vec<u32>,
}

impl<'a> Binary<'a> {
    /// The rules must be useful.
    pub fn new(grammar: &'a Grammar, rules: &'a RuleIndex, budget: &Budget) -> Result<Self, Limit> {
        budget.spend(24 * (grammar.rule_count() + grammar.symbol_count()))?;
        let shortest = shortest_rules(grammar, budget)?;
        let mut nodes: Vec<Node> = (grammar.variables.ids().map(Node::Variable))
            .chain(grammar.terminals.ids().map(Node::Terminal))
            .chain([Node::Empty])
            .collect();
        let mut inside: Vec<u64> = (shortest.iter().map(|it| it.map_or(u64::MAX, |it| it.0)))
            .chain(grammar.terminals.ids().map(|_| 1))
            .chain([0])
            .collect();
        let empty: NodeId = nodes.len() - 1;
        let mut pairs: FxHashMap<(NodeId, NodeId), NodeId> = FxHashMap::default();
        let mut bodies: Vec<NodeId> = Vec::with_capacity(grammar.rule_count());
        // From X to Y if X ⇒ Y once the rest derives ε.
        let mut units: Vec<Edge> = Vec::new();
        for (_, rule) in grammar.rules() {
            let symbols = rule.body.iter().map(|&symbol| match symbol {
                Symbol::Variable(variable) => variable.index(),
                Symbol::Terminal(terminal) => grammar.variables.len() + terminal.index(),
            });
            let body = symbols.reduce(|left, right| {
                *pairs.entry((left, right)).or_insert_with(|| {
                    let pair: NodeId = nodes.len();
                    nodes.push(Node::Pair(left, right));
                    inside.push(inside[left].saturating_add(inside[right]));
                    units.extend((inside[right] == 0).then_some((pair, left as u32)));
                    units.extend((inside[left] == 0).then_some((pair, right as u32)));
                    pair
                })
            });
            bodies.push(body.unwrap_or(empty));
            units.push((rule.head.index(), body.unwrap_or(empty) as u32));
        }
        let count: usize = nodes.len();
        let Components { leaders, order } =
            Components::new(count, &Lists::new(count, units.into_iter()));
        let order: Vec<NodeId> = order.into_iter().map(|node| node as NodeId).collect();
        let (outside, parents) = (vec![u64::MAX; count], vec![None; count]);
        let mut binary = Binary {
            grammar,
            rules,
            nodes,
            bodies,
            inside,
            outside,
            order,
            shortest,
            parents,
            leaders,
        };
        binary.find_contexts(budget)?;
        binary.order.sort_by_key(|&node| Reverse(binary.outside[node]));
        Ok(binary)
    }

    pub fn shortest_rule(&self, variable: Variable) -> Option<RuleId> {
        self.shortest[variable.index()].map(|(_, rule)| rule)
    }

    /// A rule that begins a cycle A ⇒⁺ A, and A's shortest rule, if that leaves the cycle. Every
    /// cycle has such a variable among those that derive each other, as shortest rules form none.
    pub fn cycle(&self, variable: Variable) -> Option<(RuleId, RuleId)> {
        let returns =
            |id: &RuleId| self.leaders[self.bodies[id.index()]] == self.leaders[variable.index()];
        let exit: RuleId = self.shortest_rule(variable).filter(|id| !returns(id))?;
        Some((self.rules[variable].iter().copied().find(returns)?, exit))
    }

    /// Puts `string`, which `node` derives in two ways, into the node's shortest context. For a
    /// variable, `fork` tells the two rules; a pair divides the string in two ways.
    pub fn witness(
        &self,
        mut node: NodeId,
        string: Vec<Terminal>,
        mut fork: Option<(RuleId, Fork)>,
        budget: &Budget,
    ) -> Result<Option<Witness>, Limit> {
        // What goes before `after` grows outwards, so it is kept backwards.
        let (mut before, mut after): (Vec<Terminal>, Vec<Terminal>) = (Vec::new(), string);
        let mut part: (usize, usize) = (0, after.len());
        while let Some(parent) = self.parents[node] {
            node = match parent {
                Parent::Rule(id) => {
                    if fork.is_none() {
                        (fork, part) = (Some((id, Fork::Split)), (before.len(), after.len()));
                    }
                    self.grammar.rule(id).head.index()
                }
                Parent::Before(pair, other) => {
                    after.extend(self.shortest_string(other, budget)?);
                    pair
                }
                Parent::After(pair, other) => {
                    before.extend(self.shortest_string(other, budget)?.into_iter().rev());
                    pair
                }
            };
        }
        let part = before.len() - part.0..before.len() + part.1;
        let string: Vec<Terminal> = before.into_iter().rev().chain(after).collect();
        Ok(fork.map(|(rule, fork)| Witness { string, rule, fork, part, none_below: 0 }))
    }

    pub fn shortest_string(&self, node: NodeId, budget: &Budget) -> Result<Vec<Terminal>, Limit> {
        let (mut string, mut pending): (Vec<Terminal>, Vec<NodeId>) = (Vec::new(), vec![node]);
        while let Some(node) = pending.pop() {
            budget.spend(2)?;
            match self.nodes[node] {
                Node::Terminal(terminal) => string.push(terminal),
                // A tree for ε can be exponentially large.
                Node::Variable(variable) if self.inside[node] > 0 => {
                    pending.extend(self.shortest_rule(variable).map(|id| self.bodies[id.index()]));
                }
                Node::Pair(left, right) => pending.extend([right, left]),
                Node::Variable(_) | Node::Empty => {}
            }
            budget.hold(size_of_val(&string[..]))?;
        }
        Ok(string)
    }

    /// Fills `outside` and `parents`, by Dijkstra's algorithm.
    fn find_contexts(&mut self, budget: &Budget) -> Result<(), Limit> {
        let Binary { grammar, rules, nodes, bodies, inside, outside, parents, .. } = self;
        outside[grammar.start.index()] = 0;
        let mut heap: BinaryHeap<Reverse<(u64, NodeId)>> =
            [Reverse((0, grammar.start.index()))].into();
        while let Some(Reverse((length, node))) = heap.pop() {
            budget.spend(8)?;
            if length > outside[node] {
                continue;
            }
            let mut reach = |child: NodeId, beside: u64, parent: Parent| {
                let length: u64 = length.saturating_add(beside);
                if length < outside[child] {
                    (outside[child], parents[child]) = (length, Some(parent));
                    heap.push(Reverse((length, child)));
                }
            };
            match nodes[node] {
                Node::Variable(head) => {
                    rules[head]
                        .iter()
                        .for_each(|&id| reach(bodies[id.index()], 0, Parent::Rule(id)));
                }
                Node::Pair(left, right) => {
                    reach(left, inside[right], Parent::Before(node, right));
                    reach(right, inside[left], Parent::After(node, left));
                }
                Node::Terminal(_) | Node::Empty => {}
            }
        }
        Ok(())
    }
}
