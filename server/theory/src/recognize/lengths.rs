//! The lengths of the strings that each part of a grammar derives.

use std::collections::VecDeque;

use super::dotted::{DotId, Dotted};
use crate::pda::bit_set::{BitSet, BitSets};
use crate::pda::lists::Lists;
use crate::{Budget, Limit};

/// Lengths up to a bound, which can be raised.
pub(super) struct Lengths<'a> {
    dotted: &'a Dotted,
    /// For a variable's code, the lengths that it derives; for A → α•Xβ, those that Xβ derives.
    sets: BitSets,
    /// For each variable, the dots before it.
    uses: Lists<DotId>,
    zero: BitSet,
    one: BitSet,
}

impl<'a> Lengths<'a> {
    pub fn new(dotted: &'a Dotted, budget: &Budget) -> Result<Lengths<'a>, Limit> {
        let before_variable =
            dotted.dots.iter().zip(0..).filter(|(dot, _)| dot.symbol <= dotted.goal);
        let uses = before_variable.map(|(dot, id)| (dot.symbol as usize, id));
        let (mut sets, zero) = (BitSets::new(dotted.dots.len()), BitSet::of(0));
        for variable in (0..dotted.variable_count()).filter(|&v| dotted.nullable[v]) {
            sets.grow(variable, &zero, budget)?;
        }
        let uses = Lists::new(dotted.variable_count(), uses);
        Ok(Lengths { dotted, sets, uses, zero, one: BitSet::of(1) })
    }

    /// The lengths that β derives, in A → α•β.
    pub fn after(&self, dot: DotId) -> &BitSet {
        if self.dotted.is_complete(dot) { &self.zero } else { &self.sets[dot as usize] }
    }

    /// Finds the lengths up to `most`, and tells whether there may be greater ones.
    ///
    /// Each length is the sum of two others, so a greater one needs one above `most / 2`.
    pub fn extend(&mut self, most: usize, budget: &Budget) -> Result<bool, Limit> {
        let (dotted, dots) = (self.dotted, &self.dotted.dots);
        let mut queue: VecDeque<usize> = (dotted.variable_count()..dots.len()).rev().collect();
        let mut queued = vec![true; dots.len()];
        let mut sums = BitSet::default();
        while let Some(id) = queue.pop_front() {
            queued[id] = false;
            let dot = dots[id];
            let first = match dotted.terminal(dot.symbol) {
                Some(_) => &self.one,
                None => &self.sets[dot.symbol as usize],
            };
            budget.spend(sums.assign_sums(first, self.after(dot.next), most))?;
            if !self.sets.grow(id, &sums, budget)? {
                continue;
            }
            let affected: &[DotId] = match dotted.begins_rule(id as DotId) {
                false => &[id as DotId - 1],
                true if self.sets.grow(dot.head as usize, &sums, budget)? => {
                    &self.uses[dot.head as usize]
                }
                true => &[],
            };
            budget.spend(affected.len())?;
            let affected = affected.iter().map(|&id| id as usize);
            queue.extend(affected.filter(|&id| !std::mem::replace(&mut queued[id], true)));
        }
        Ok((0..dots.len()).any(|id| self.sets[id].greatest() > Some(most / 2)))
    }
}
