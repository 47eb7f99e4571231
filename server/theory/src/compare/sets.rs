//! Sets of words of one length, as the states of one minimal acyclic automaton.
//!
//! Words share their prefixes and their suffixes, and a set is made only once. So the 2ⁿ words of
//! {a, b}ⁿ take n states, and the cost follows a language's structure, not its number of words.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::{Budget, Limit, Terminal};

/// The longest words. It bounds the depth of the recursion here.
pub(super) const MOST_LENGTH: usize = 1000;

/// The work of looking a set up, beside that of its edges.
const LOOK_UP: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Set(u32);

impl Set {
    pub const EMPTY: Set = Set(0);
    /// {ε}
    pub const EPSILON: Set = Set(1);
}

/// A first terminal, and the rests of the words that begin with it, of which there are some.
pub(super) type Edge = (Terminal, Set);

#[derive(Clone, Debug)]
pub(super) struct Sets {
    /// The edges of set `s` are `edges[bounds[s]..bounds[s + 1]]`, in the order of their terminals.
    bounds: Vec<u32>,
    edges: Vec<Edge>,
    /// By the hash of its edges, or by the next number that was free.
    by_hash: FxHashMap<u64, Set>,
    unions: FxHashMap<(Set, Set), Set>,
    products: FxHashMap<(Set, Set), Set>,
    /// The edges of the sets that are being made, the innermost last.
    draft: Vec<Edge>,
}

impl Sets {
    pub fn new() -> Sets {
        Sets {
            bounds: vec![0; 3],
            edges: Vec::new(),
            by_hash: FxHashMap::default(),
            unions: FxHashMap::default(),
            products: FxHashMap::default(),
            draft: Vec::new(),
        }
    }

    pub fn edges(&self, set: Set) -> &[Edge] {
        &self.edges[self.range(set)]
    }

    /// {a}
    pub fn single(&mut self, terminal: Terminal, budget: &Budget) -> Result<Set, Limit> {
        self.draft.push((terminal, Set::EPSILON));
        self.intern(self.draft.len() - 1, budget)
    }

    /// A ∪ B, for words of the same length.
    pub fn union(&mut self, a: Set, b: Set, budget: &Budget) -> Result<Set, Limit> {
        let key = (a.min(b), a.max(b));
        if a == b || key.0 == Set::EMPTY {
            return Ok(key.1);
        }
        if let Some(&known) = self.unions.get(&key) {
            return Ok(known);
        }
        let (first, mut left, mut right) = (self.draft.len(), self.range(a), self.range(b));
        while !left.is_empty() && !right.is_empty() {
            let (x, y) = (self.edges[left.start], self.edges[right.start]);
            let edge = if x.0 == y.0 { (x.0, self.union(x.1, y.1, budget)?) } else { x.min(y) };
            left.start += usize::from(x.0 <= y.0);
            right.start += usize::from(y.0 <= x.0);
            self.draft.push(edge);
        }
        self.draft.extend_from_slice(&self.edges[if left.is_empty() { right } else { left }]);
        let union = self.intern(first, budget)?;
        self.unions.insert(key, union);
        Ok(union)
    }

    /// AB, where neither is empty.
    pub fn product(&mut self, a: Set, b: Set, budget: &Budget) -> Result<Set, Limit> {
        if a == Set::EPSILON || b == Set::EPSILON {
            return Ok(a.max(b));
        }
        if let Some(&known) = self.products.get(&(a, b)) {
            return Ok(known);
        }
        let first: usize = self.draft.len();
        for index in self.range(a) {
            let (terminal, rest) = self.edges[index];
            let edge = (terminal, self.product(rest, b, budget)?);
            self.draft.push(edge);
        }
        let product = self.intern(first, budget)?;
        self.products.insert((a, b), product);
        Ok(product)
    }

    /// Frees all that is needed only to make more sets.
    pub fn freeze(&mut self) {
        let (bounds, edges) = (std::mem::take(&mut self.bounds), std::mem::take(&mut self.edges));
        *self = Sets { bounds, edges, ..Sets::new() };
    }

    /// The set whose edges are the draft's from `first` on, which it takes off the draft.
    fn intern(&mut self, first: usize, budget: &Budget) -> Result<Set, Limit> {
        budget.spend(LOOK_UP + self.draft.len() - first)?;
        let mut hash: u64 = FxBuildHasher.hash_one(&self.draft[first..]);
        while let Some(&known) = self.by_hash.get(&hash) {
            if *self.edges(known) == self.draft[first..] {
                self.draft.truncate(first);
                return Ok(known);
            }
            hash = hash.wrapping_add(1);
        }
        // Tables double as they grow, and the other language needs its half.
        let entries: usize = self.by_hash.len() + self.unions.len() + self.products.len();
        budget.hold(4 * (size_of_val(&self.edges[..]) + 24 * entries))?;
        let new = Set(self.bounds.len() as u32 - 1);
        self.edges.extend(self.draft.drain(first..));
        self.bounds.push(self.edges.len() as u32);
        self.by_hash.insert(hash, new);
        Ok(new)
    }

    fn range(&self, Set(index): Set) -> std::ops::Range<usize> {
        self.bounds[index as usize] as usize..self.bounds[index as usize + 1] as usize
    }
}
