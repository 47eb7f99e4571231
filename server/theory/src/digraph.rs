//! Strongly connected components, and sets that flow along edges.

use std::ops::Index;

use crate::pda::bit_set::{BitSet, BitSets};
use crate::pda::lists::Lists;
use crate::{Budget, Limit};

/// An edge between two numbered nodes: from, to.
pub(crate) type Edge = (usize, u32);

/// The least sets with F(x) ⊇ own(x), and F(x) ⊇ F(y) for each edge from x to y.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Closure {
    /// The nodes of a component have one set, which is kept at this node.
    leaders: Vec<u32>,
    sets: BitSets,
}

impl Closure {
    /// Follows each edge once, as in DeRemer and Pennello's algorithm.
    pub fn new(own: BitSets, edges: &[Edge], budget: &Budget) -> Result<Closure, Limit> {
        budget.spend(own.len() + edges.len())?;
        let successors = Lists::new(own.len(), edges.iter().copied());
        let Components { leaders, order } = Components::new(own.len(), &successors);
        let mut sets = own;
        for node in order.into_iter().map(|node| node as usize) {
            let leader = leaders[node] as usize;
            sets.grow_by(leader, node, budget)?;
            for &next in &successors[node] {
                sets.grow_by(leader, leaders[next as usize] as usize, budget)?;
            }
        }
        Ok(Closure { leaders, sets })
    }
}

impl Index<usize> for Closure {
    type Output = BitSet;

    #[inline]
    fn index(&self, node: usize) -> &BitSet {
        &self.sets[self.leaders[node] as usize]
    }
}

pub(crate) struct Components {
    /// For each node, the node that stands for its component.
    pub leaders: Vec<u32>,
    /// The nodes, component by component. No edge leads to a later component.
    pub order: Vec<u32>,
}

impl Components {
    /// Tarjan's algorithm, with a stack of its own.
    pub fn new(count: usize, successors: &Lists<u32>) -> Components {
        const DONE: usize = usize::MAX;
        let mut found = Components { leaders: vec![0; count], order: Vec::with_capacity(count) };
        // The least depth in `open`, from 1, that each node is known to reach.
        let mut low: Vec<usize> = vec![0; count];
        let mut open: Vec<u32> = Vec::new();
        // Each node with its depth in `open` and the number of edges followed.
        let mut path: Vec<(usize, usize, usize)> = Vec::new();
        for root in 0..count {
            let mut entered: Option<usize> = (low[root] == 0).then_some(root);
            loop {
                if let Some(node) = entered.take() {
                    open.push(node as u32);
                    low[node] = open.len();
                    path.push((node, open.len(), 0));
                }
                let Some(&mut (node, depth, ref mut followed)) = path.last_mut() else { break };
                match successors[node].get(*followed).map(|&next| next as usize) {
                    Some(next) if low[next] == 0 => entered = Some(next),
                    Some(next) => {
                        low[node] = low[node].min(low[next]);
                        *followed += 1;
                    }
                    None => {
                        path.pop();
                        if low[node] == depth {
                            for member in open.drain(depth - 1..) {
                                low[member as usize] = DONE;
                                found.leaders[member as usize] = node as u32;
                                found.order.push(member);
                            }
                        }
                    }
                }
            }
        }
        found
    }
}

/// Each node's strongly connected component, numbered from 0. No edge leads to a greater one.
pub(crate) fn components(count: usize, edges: &[(u32, u32)]) -> Vec<u32> {
    let successors = Lists::new(count, edges.iter().map(|&(from, to)| (from as usize, to)));
    let Components { leaders, order } = Components::new(count, &successors);
    let mut numbers: Vec<u32> = vec![0; count];
    let all = order.chunk_by(|&a, &b| leaders[a as usize] == leaders[b as usize]);
    for (number, members) in (0..).zip(all) {
        members.iter().for_each(|&member| numbers[member as usize] = number);
    }
    numbers
}
