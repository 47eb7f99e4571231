//! Which old rules or transitions stay, and where the new ones go.

use std::hash::Hash;

use rustc_hash::FxHashMap;

/// New items are numbered as in the target, and old ones as in the file.
pub(super) struct Plan {
    /// For each new item, the old one that it is.
    pub(super) kept: Vec<Option<usize>>,
    /// For each old item, the new ones that stand in its place: itself among them if it stays.
    pub(super) at: Vec<Vec<usize>>,
    /// New items of groups that the file lacks, which go above its first item.
    pub(super) top: Vec<usize>,
    /// The other new items of such groups, which go below its last.
    pub(super) bottom: Vec<usize>,
}

impl Plan {
    /// A new item takes the place of the next removed item of its group (a rule's head), and
    /// otherwise follows the item that it follows in the target.
    pub(super) fn new<T: Hash + Eq>(
        old: &[T],
        new: &[T],
        forced: &[usize],
        group: impl Fn(&T) -> usize,
    ) -> Plan {
        let mut kept = align(old, new);
        kept.iter_mut().for_each(|old| *old = old.filter(|old| !forced.contains(old)));
        let mut stays = vec![false; old.len()];
        kept.iter().flatten().for_each(|&old| stays[old] = true);
        let groups = old.iter().chain(new).map(&group).max().map_or(0, |last| last + 1);
        let (mut first, mut next): (Vec<Option<usize>>, _) =
            (vec![None; groups], vec![None; old.len()]);
        for (index, item) in old.iter().enumerate().rev() {
            next[index] = first[group(item)].replace(index);
        }

        let mut plan =
            Plan { at: vec![Vec::new(); old.len()], top: Vec::new(), bottom: Vec::new(), kept };
        let (mut cursors, mut begun): (Vec<Option<usize>>, bool) =
            (vec![None; groups], old.is_empty());
        for (index, item) in new.iter().enumerate() {
            let (cursor, first) = (&mut cursors[group(item)], first[group(item)]);
            let vacant = cursor.map_or(first, |cursor| next[cursor]).filter(|&old| !stays[old]);
            *cursor = plan.kept[index].or(vacant).or(*cursor);
            match cursor.or(first) {
                Some(old) => plan.at[old].push(index),
                None if begun => plan.bottom.push(index),
                None => plan.top.push(index),
            }
            begun |= first.is_some();
        }
        plan
    }
}

/// For each new item, an equal old one. The ends are matched first, so that of several equal items
/// the one that was removed is the one that goes.
fn align<T: Hash + Eq>(old: &[T], new: &[T]) -> Vec<Option<usize>> {
    let head = old.iter().zip(new).take_while(|(a, b)| a == b).count();
    let tail =
        old[head..].iter().rev().zip(new[head..].iter().rev()).take_while(|(a, b)| a == b).count();
    // The first unmatched old item of each value, and for each old item the next equal one.
    let mut first: FxHashMap<&T, Option<usize>> = FxHashMap::default();
    let mut next: Vec<Option<usize>> = vec![None; old.len()];
    first.reserve(old.len() - tail - head);
    for index in (head..old.len() - tail).rev() {
        next[index] = first.insert(&old[index], Some(index)).flatten();
    }
    let middle = new[head..new.len() - tail].iter().map(|item| {
        let unmatched = first.get_mut(item)?;
        unmatched.take().inspect(|&index| *unmatched = next[index])
    });
    (0..head).map(Some).chain(middle).chain((old.len() - tail..old.len()).map(Some)).collect()
}
