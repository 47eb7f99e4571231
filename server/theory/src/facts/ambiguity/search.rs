//! The search for a shortest string with two trees.
//!
//! Two trees part at some node X, which derives a string w by two rules or by two divisions of one.
//! The rest of the trees can be any, so a shortest witness is w in a shortest context of X. Round n
//! therefore lists, for each X, its strings of n − outside(X) symbols, and looks for a repeat.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::binary::{Binary, Node, NodeId};
use super::{Fork, Witness};
use crate::{Budget, Id, Limit, RuleId, Terminal};

/// Lengths stay far from overflow. No bound on memory would let a longer witness be built.
const LONGEST: u64 = u32::MAX as u64;

pub(super) struct Search<'a> {
    binary: &'a Binary<'a>,
    /// For each rule, whether the search uses it.
    kept: &'a [bool],
    /// The variables, and the pairs of the kept rules.
    order: Vec<NodeId>,
    /// For each node, by rising length.
    strings: Vec<Vec<Strings>>,
    bytes: usize,
    /// The current round: no shorter string has two trees by the kept rules.
    pub length: u64,
}

/// At least one string, all distinct and of one length, end to end.
#[derive(Clone)]
struct Strings {
    length: usize,
    count: usize,
    symbols: Rc<Vec<Terminal>>,
}

/// One way for a node to derive strings of some length: each of `left` before each of `right`.
struct Way {
    left: Strings,
    right: Strings,
    rule: Option<RuleId>,
}

impl<'a> Search<'a> {
    pub fn new(binary: &'a Binary<'a>, kept: &'a [bool]) -> Search<'a> {
        let mut used: Vec<bool> =
            binary.nodes.iter().map(|it| matches!(it, Node::Variable(_))).collect();
        for (&body, _) in binary.bodies.iter().zip(kept).filter(|(_, kept)| **kept) {
            let mut node: NodeId = body;
            while let Node::Pair(left, _) = binary.nodes[node] {
                (used[node], node) = (true, left);
            }
        }
        let strings = binary.nodes.iter().map(|node| match *node {
            Node::Terminal(terminal) => vec![Strings::of(vec![terminal])],
            Node::Empty => vec![Strings::of(Vec::new())],
            Node::Variable(_) | Node::Pair(..) => Vec::new(),
        });
        let order: Vec<NodeId> = binary.order.iter().copied().filter(|&node| used[node]).collect();
        let length: u64 = binary.inside[binary.grammar.start.index()];
        Search { binary, kept, order, strings: strings.collect(), bytes: 0, length }
    }

    /// A shortest witness of at most `longest` symbols, if there is one.
    pub fn run(&mut self, longest: u64, budget: &Budget) -> Result<Option<Witness>, Limit> {
        let epsilon = Strings::of(Vec::new());
        let mut ways: Vec<Way> = Vec::new();
        while self.length <= longest {
            if self.length > LONGEST {
                return Err(Limit::Memory);
            }
            budget.spend(self.order.len())?;
            for place in 0..self.order.len() {
                let node: NodeId = self.order[place];
                let length: Option<u64> = self.length.checked_sub(self.binary.outside[node]);
                let Some(length) = length.filter(|&it| it >= self.binary.inside[node]) else {
                    continue;
                };
                if let Node::Variable(variable) = self.binary.nodes[node]
                    && length == self.binary.inside[node]
                    && let Some((rule, exit)) = self.binary.cycle(variable)
                {
                    let string: Vec<Terminal> = self.binary.shortest_string(node, budget)?;
                    return self.binary.witness(
                        node,
                        string,
                        Some((rule, Fork::Cycle(exit))),
                        budget,
                    );
                }
                ways.clear();
                self.find_ways(node, length as usize, &epsilon, &mut ways, budget)?;
                let Some(strings) = self.join(&ways, budget)? else { continue };
                if let Some((string, first, second)) = repeat(&strings, &ways) {
                    let fork = second.rule.zip(first.rule.map(Fork::Rule));
                    return self.binary.witness(node, string.to_vec(), fork, budget);
                }
                self.strings[node].push(strings);
            }
            self.length += 1;
        }
        Ok(None)
    }

    fn find_ways(
        &self,
        node: NodeId,
        length: usize,
        epsilon: &Strings,
        ways: &mut Vec<Way>,
        budget: &Budget,
    ) -> Result<(), Limit> {
        let of_length = |node: NodeId, length: usize| {
            let all: &[Strings] = &self.strings[node];
            Some(all[all.binary_search_by_key(&length, |it| it.length).ok()?].clone())
        };
        match self.binary.nodes[node] {
            Node::Variable(head) => {
                let rules: &[RuleId] = &self.binary.rules[head];
                ways.extend(rules.iter().filter(|id| self.kept[id.index()]).filter_map(|&id| {
                    let left: Strings = of_length(self.binary.bodies[id.index()], length)?;
                    Some(Way { left, right: epsilon.clone(), rule: Some(id) })
                }));
                budget.spend(4 + 4 * rules.len())
            }
            Node::Pair(left, right) => {
                ways.extend(self.strings[right].iter().filter_map(|right| {
                    let left: Strings = of_length(left, length.checked_sub(right.length)?)?;
                    Some(Way { left, right: right.clone(), rule: None })
                }));
                budget.spend(4 + 4 * self.strings[right].len())
            }
            Node::Terminal(_) | Node::Empty => Ok(()),
        }
    }

    /// The strings of each way in turn, repeats included.
    fn join(&mut self, ways: &[Way], budget: &Budget) -> Result<Option<Strings>, Limit> {
        let length: usize = match ways {
            [] => return Ok(None),
            [only] if only.right.length == 0 => return Ok(Some(only.left.clone())),
            [first, ..] => first.left.length + first.right.length,
        };
        let count: usize = ways.iter().map(Way::count).fold(0, usize::saturating_add);
        // Looking for a repeat takes a table, which one way does not need.
        let (work, table) = if ways.len() > 1 { (8 + length, 64) } else { (2 + length / 2, 0) };
        budget.spend(count.saturating_mul(work).saturating_add(24))?;
        self.bytes =
            self.bytes.saturating_add(count.saturating_mul(4 * length).saturating_add(128));
        budget.hold(self.bytes.saturating_add(count.saturating_mul(table)))?;
        let mut symbols: Vec<Terminal> = Vec::with_capacity(count * length);
        for way in ways {
            for left in way.left.iter() {
                for right in way.right.iter() {
                    symbols.extend_from_slice(left);
                    symbols.extend_from_slice(right);
                }
            }
        }
        Ok(Some(Strings { length, count, symbols: Rc::new(symbols) }))
    }
}

/// The first of the joined `strings` that two of the `ways` derive.
fn repeat<'s>(strings: &'s Strings, ways: &'s [Way]) -> Option<(&'s [Terminal], &'s Way, &'s Way)> {
    if ways.len() < 2 {
        return None;
    }
    let mut seen: FxHashMap<&[Terminal], &Way> = FxHashMap::default();
    seen.reserve(strings.count);
    let sources = ways.iter().flat_map(|way| std::iter::repeat_n(way, way.count()));
    strings
        .iter()
        .zip(sources)
        .find_map(|(string, way)| Some((string, seen.insert(string, way)?, way)))
}

impl Strings {
    fn of(string: Vec<Terminal>) -> Strings {
        Strings { length: string.len(), count: 1, symbols: Rc::new(string) }
    }

    fn iter(&self) -> impl Iterator<Item = &[Terminal]> {
        (0..self.count).map(|index| &self.symbols[index * self.length..][..self.length])
    }
}

impl Way {
    fn count(&self) -> usize {
        self.left.count.saturating_mul(self.right.count)
    }
}
