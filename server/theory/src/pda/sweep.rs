//! The order in which a fixed point over a graph is computed.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::lists::Lists;
use super::steps::{Point, Steps};
use crate::Id;

/// A worklist that goes up and down the ranks like a lift, so that a change travels a whole path
/// in one sweep, whichever way the path runs. A sweep visits a node at most once.
pub(super) struct Sweep {
    ranks: Vec<u32>,
    queued: Vec<bool>,
    /// The number of the sweep that last visited each node.
    visited: Vec<u32>,
    sweep: u32,
    /// All ones while going up. Nodes leave in falling order of `rank ^ flip`.
    flip: u32,
    this_sweep: BinaryHeap<u64>,
    next_sweep: Vec<usize>,
}

impl Sweep {
    /// The work of one node's passing through the list.
    pub const WORK: usize = 16;

    pub fn successors_first(ranks: Vec<u32>) -> Sweep {
        Sweep { flip: u32::MAX, ..Sweep::predecessors_first(ranks) }
    }

    pub fn predecessors_first(ranks: Vec<u32>) -> Sweep {
        Sweep {
            queued: vec![false; ranks.len()],
            visited: vec![0; ranks.len()],
            ranks,
            sweep: 1,
            flip: 0,
            this_sweep: BinaryHeap::new(),
            next_sweep: Vec::new(),
        }
    }

    /// Adds a node with the highest rank among its `successors`.
    pub fn add_node(&mut self, successors: impl Iterator<Item = usize>) {
        self.ranks.push(successors.map(|node| self.ranks[node]).max().unwrap_or(0));
        self.queued.push(false);
        self.visited.push(0);
    }

    pub fn into_ranks(self) -> Vec<u32> {
        self.ranks
    }

    #[inline]
    pub fn push(&mut self, node: usize) {
        if !std::mem::replace(&mut self.queued[node], true) {
            if self.visited[node] != self.sweep {
                self.enter(node);
            } else {
                self.next_sweep.push(node);
            }
        }
    }

    pub fn pop(&mut self) -> Option<usize> {
        if self.this_sweep.is_empty() {
            self.flip = !self.flip;
            self.sweep = self.sweep.wrapping_add(1);
            while let Some(node) = self.next_sweep.pop() {
                self.enter(node);
            }
        }
        let node = self.this_sweep.pop()? as u32 as usize;
        self.visited[node] = self.sweep;
        self.queued[node] = false;
        Some(node)
    }

    #[inline]
    fn enter(&mut self, node: usize) {
        self.this_sweep.push(u64::from(self.ranks[node] ^ self.flip) << 32 | node as u64);
    }
}

/// Each point's place in a depth-first postorder of the diagram, from 1; or 0 if no path leads to it.
///
/// A first search measures the branches, and the second takes the largest first. That ranks a short
/// loop next to the point that it leaves, and not beyond all that follows that point.
pub(super) fn ranks(steps: &Steps) -> Vec<u32> {
    let search = |sizes: &[u32]| {
        let edges = (0..steps.point_count).flat_map(|from| {
            let pops = steps.pops[from].iter().map(|pop| pop.1);
            let targets = steps.from[from].iter().map(|step| step.to).chain(pops);
            targets.map(move |to| (from, (Reverse(sizes[to.index()]), to)))
        });
        postorder(&Lists::new(steps.point_count, edges).sorted(), steps)
    };
    let (_, sizes) = search(&vec![0; steps.point_count]);
    search(&sizes).0
}

/// Each point's rank, and the size of its subtree.
fn postorder(successors: &Lists<(Reverse<u32>, Point)>, steps: &Steps) -> (Vec<u32>, Vec<u32>) {
    let (mut ranks, mut sizes) = (vec![0; steps.point_count], vec![0; steps.point_count]);
    let mut finished = 0;
    let mut path = vec![(steps.begin.index(), successors[steps.begin.index()].iter(), finished)];
    while let Some((point, rest, finished_before)) = path.last_mut() {
        match rest.map(|(_, to)| to.index()).find(|&to| ranks[to] == 0) {
            Some(to) => {
                ranks[to] = u32::MAX;
                path.push((to, successors[to].iter(), finished));
            }
            None => {
                finished += 1;
                (ranks[*point], sizes[*point]) = (finished, finished - *finished_before);
                path.pop();
            }
        }
    }
    (ranks, sizes)
}
