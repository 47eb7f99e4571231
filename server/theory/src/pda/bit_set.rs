//! Sets of numbers, 64 to a word.

use crate::{Budget, Limit};

/// A set that stores only the words from its least member's to its greatest's.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct BitSet {
    first: usize,
    words: Vec<u64>,
}

impl BitSet {
    pub fn of(member: usize) -> BitSet {
        BitSet { first: member / 64, words: vec![1 << (member % 64)] }
    }

    pub fn is_empty(&self) -> bool {
        self.words.is_empty()
    }

    /// The indices of the words that may hold members.
    pub fn span(&self) -> std::ops::Range<usize> {
        self.first..self.first + self.words.len()
    }

    /// The members from `64 * index` on, as bits.
    #[inline]
    pub fn word(&self, index: usize) -> u64 {
        self.words.get(index.wrapping_sub(self.first)).copied().unwrap_or(0)
    }

    #[inline]
    pub fn contains(&self, member: usize) -> bool {
        self.word(member / 64) >> (member % 64) & 1 != 0
    }

    pub fn iter(&self) -> impl Iterator<Item = usize> {
        (self.span().zip(&self.words))
            .flat_map(|(i, &word)| ones(word).map(move |bit| 64 * i + bit))
    }

    pub fn greatest(&self) -> Option<usize> {
        self.words.last().map(|word| 64 * (self.span().end - 1) + word.ilog2() as usize)
    }

    #[inline]
    pub fn intersects(&self, other: &BitSet) -> bool {
        let start = self.first.max(other.first);
        self.words_from(start).iter().zip(other.words_from(start)).any(|(a, b)| a & b != 0)
    }

    pub fn clear(&mut self) {
        self.first = 0;
        self.words.clear();
    }

    /// Becomes a copy of `other`, in the memory that it has.
    pub fn assign(&mut self, other: &BitSet) {
        self.first = other.first;
        self.words.clone_from(&other.words);
    }

    /// Adds the members `bits` of the word `index`, and tells whether any was new.
    #[inline]
    pub fn insert_word(&mut self, index: usize, bits: u64) -> bool {
        let is_new = bits & !self.word(index) != 0;
        if is_new {
            self.cover(index, 1)[0] |= bits;
        }
        is_new
    }

    pub fn insert(&mut self, member: usize) -> bool {
        self.insert_word(member / 64, 1 << (member % 64))
    }

    /// Adds the members of `other`, and tells whether any was new.
    #[inline]
    pub fn union(&mut self, other: &BitSet) -> bool {
        if other.is_empty() {
            return false;
        }
        let mut new = 0;
        for (word, &bits) in self.cover(other.first, other.words.len()).iter_mut().zip(&other.words)
        {
            new |= bits & !*word;
            *word |= bits;
        }
        new != 0
    }

    /// Becomes { x + y ≤ most | x ∈ a, y ∈ b }, and returns the work that this took.
    pub fn assign_sums(&mut self, a: &BitSet, b: &BitSet, most: usize) -> usize {
        self.clear();
        let (few, many) = if a.count() <= b.count() { (a, b) } else { (b, a) };
        let mut work = 4 + a.words.len() + b.words.len();
        for x in few.iter().take_while(|&x| x <= most) {
            for (index, &word) in many.span().zip(&many.words) {
                let wide = u128::from(word) << (x % 64);
                self.insert_up_to(index + x / 64, wide as u64, most);
                self.insert_up_to(index + x / 64 + 1, (wide >> 64) as u64, most);
            }
            work += many.words.len();
        }
        work
    }

    #[inline]
    fn insert_up_to(&mut self, index: usize, bits: u64, most: usize) {
        if let Some(room) = most.checked_sub(64 * index) {
            self.insert_word(index, bits & u64::MAX >> (63 - room.min(63)));
        }
    }

    fn count(&self) -> u32 {
        self.words.iter().map(|word| word.count_ones()).sum()
    }

    #[inline]
    fn words_from(&self, index: usize) -> &[u64] {
        self.words.get(index - self.first..).unwrap_or(&[])
    }

    /// The `count` words from `index` on. The caller leaves the outermost words non-zero.
    #[inline]
    fn cover(&mut self, index: usize, count: usize) -> &mut [u64] {
        if self.words.is_empty() {
            self.first = index;
        } else if index < self.first {
            self.words.splice(..0, std::iter::repeat_n(0, self.first - index));
            self.first = index;
        }
        let start = index - self.first;
        if self.words.len() < start + count {
            self.words.resize(start + count, 0);
        }
        &mut self.words[start..start + count]
    }
}

/// A table of growing sets, whose work and memory are charged to a budget.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct BitSets {
    sets: Vec<BitSet>,
    words: usize,
}

impl BitSets {
    pub fn new(count: usize) -> BitSets {
        BitSets { sets: vec![BitSet::default(); count], words: 0 }
    }

    /// Adds an empty set, and returns its index.
    pub fn push(&mut self) -> usize {
        self.sets.push(BitSet::default());
        self.sets.len() - 1
    }

    pub fn len(&self) -> usize {
        self.sets.len()
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.sets[..]) + 8 * self.words
    }

    /// Adds `members` to the set `index`, and tells whether any was new.
    #[inline]
    pub fn grow(&mut self, index: usize, members: &BitSet, budget: &Budget) -> Result<bool, Limit> {
        let set = &mut self.sets[index];
        let before = set.words.len();
        let grew = set.union(members);
        let added = set.words.len() - before;
        self.words += added;
        budget.spend(2 + (members.words.len() + added) / 2 + if added > 0 { 8 } else { 0 })?;
        budget.hold(self.bytes())?;
        Ok(grew)
    }

    /// The same, with the members of the set `other`.
    #[inline]
    pub fn grow_by(&mut self, index: usize, other: usize, budget: &Budget) -> Result<bool, Limit> {
        if index == other {
            return Ok(false);
        }
        let members = std::mem::take(&mut self.sets[other]);
        let grew = self.grow(index, &members, budget);
        self.sets[other] = members;
        grew
    }
}

impl std::ops::Index<usize> for BitSets {
    type Output = BitSet;

    #[inline]
    fn index(&self, index: usize) -> &BitSet {
        &self.sets[index]
    }
}

/// The positions of a word's set bits, lowest first.
#[inline]
pub(crate) fn ones(mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (word != 0).then(|| word.trailing_zeros() as usize);
        word &= word.wrapping_sub(1);
        bit
    })
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn agrees_with_ordered_sets() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..500 {
            let [(mut a, x), (b, y)] = [(); 2].map(|()| {
                let least = rng.usize(..200);
                let members: BTreeSet<usize> =
                    (0..rng.usize(..12)).map(|_| least + rng.usize(..200)).collect();
                let mut set = BitSet::default();
                members.iter().rev().for_each(|&member| assert!(set.insert(member)));
                (set, members)
            });
            assert_eq!(a.intersects(&b), !x.is_disjoint(&y));

            let (mut sums, most) = (BitSet::of(7), rng.usize(..800));
            sums.assign_sums(&a, &b, most);
            let all = x.iter().flat_map(|i| y.iter().map(move |j| i + j));
            let expected: BTreeSet<usize> = all.filter(|&sum| sum <= most).collect();
            assert_eq!(sums.greatest(), expected.last().copied());
            assert!(sums.iter().eq(expected));

            assert_eq!(a.union(&b), !x.is_superset(&y));
            assert!(a.iter().eq(x.union(&y).copied()));
        }
    }
}
