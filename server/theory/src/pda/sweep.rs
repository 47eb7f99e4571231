//! The order in which a fixed point over a graph is computed.

use std::collections::BinaryHeap;

use super::steps::Steps;
use crate::Id;

/// A worklist that goes up and down the ranks like a lift, so that a change travels a whole path
/// in one sweep, whichever way the path runs.
pub(super) struct Sweep {
    ranks: Vec<u32>,
    queued: Vec<bool>,
    /// All ones while going up. Nodes leave in falling order of `rank ^ flip`.
    flip: u32,
    at: u32,
    ahead: BinaryHeap<u64>,
    behind: Vec<u32>,
}

impl Sweep {
    /// The work of one node's passing through the list.
    pub const WORK: usize = 16;

    pub fn successors_first(ranks: Vec<u32>) -> Sweep {
        Sweep { flip: u32::MAX, ..Sweep::predecessors_first(ranks) }
    }

    pub fn predecessors_first(ranks: Vec<u32>) -> Sweep {
        let queued = vec![false; ranks.len()];
        Sweep { ranks, queued, flip: 0, at: u32::MAX, ahead: BinaryHeap::new(), behind: Vec::new() }
    }

    /// Adds a node with the same rank as `neighbour`.
    pub fn add_node(&mut self, neighbour: usize) {
        self.ranks.push(self.ranks[neighbour]);
        self.queued.push(false);
    }

    pub fn into_ranks(self) -> Vec<u32> {
        self.ranks
    }

    #[inline]
    pub fn push(&mut self, node: usize) {
        if !std::mem::replace(&mut self.queued[node], true) {
            let key = self.ranks[node] ^ self.flip;
            if key <= self.at {
                self.ahead.push(u64::from(key) << 32 | node as u64);
            } else {
                self.behind.push(node as u32);
            }
        }
    }

    pub fn pop(&mut self) -> Option<usize> {
        if self.ahead.is_empty() {
            self.flip = !self.flip;
            let key = |node: u32| u64::from(self.ranks[node as usize] ^ self.flip);
            self.ahead.extend(self.behind.drain(..).map(|node| key(node) << 32 | u64::from(node)));
        }
        let entry = self.ahead.pop()?;
        let node = entry as u32 as usize;
        self.at = (entry >> 32) as u32;
        self.queued[node] = false;
        Some(node)
    }
}

/// Each point's place in a depth-first postorder of the diagram, from 1; or 0 if no path leads to it.
pub(super) fn ranks(steps: &Steps) -> Vec<u32> {
    let mut ranks = vec![0; steps.point_count];
    let mut path = vec![(steps.begin.index(), 0)];
    let mut finished = 0;
    while let Some((point, taken)) = path.last_mut() {
        let (from, pops) = (&steps.from[*point], &steps.pops[*point]);
        let step = from.get(*taken).map(|step| step.to);
        match step.or_else(|| pops.get(*taken - from.len()).map(|pop| pop.1)) {
            Some(to) => {
                *taken += 1;
                if ranks[to.index()] == 0 {
                    ranks[to.index()] = u32::MAX;
                    path.push((to.index(), 0));
                }
            }
            None => {
                finished += 1;
                ranks[*point] = finished;
                path.pop();
            }
        }
    }
    ranks
}
