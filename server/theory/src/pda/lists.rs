//! Many short lists in one allocation.

use std::ops::Index;

/// A list for each number below a count.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Lists<T> {
    bounds: Vec<u32>,
    items: Vec<T>,
}

impl<T: Copy> Lists<T> {
    /// Puts each item on the list that it is paired with, keeping their order.
    pub fn new(count: usize, pairs: impl Iterator<Item = (usize, T)> + Clone) -> Lists<T> {
        let mut bounds = vec![0u32; count + 2];
        pairs.clone().for_each(|(list, _)| bounds[list + 2] += 1);
        for index in 2..bounds.len() {
            bounds[index] += bounds[index - 1];
        }
        let filler = pairs.clone().next();
        let mut items =
            filler.map_or(Vec::new(), |(_, item)| vec![item; bounds[count + 1] as usize]);
        pairs.for_each(|(list, item)| {
            let next = &mut bounds[list + 1];
            items[*next as usize] = item;
            *next += 1;
        });
        bounds.pop();
        Lists { bounds, items }
    }

    pub fn sorted(mut self) -> Lists<T>
    where
        T: Ord,
    {
        for range in self.bounds.windows(2) {
            self.items[range[0] as usize..range[1] as usize].sort_unstable();
        }
        self
    }
}

impl<T> Index<usize> for Lists<T> {
    type Output = [T];

    #[inline]
    fn index(&self, list: usize) -> &[T] {
        &self.items[self.bounds[list] as usize..self.bounds[list + 1] as usize]
    }
}

/// The bytes that a table's entries take.
pub(crate) fn bytes<T>(table: &[T]) -> usize {
    size_of_val(table)
}
