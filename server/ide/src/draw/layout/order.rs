//! Fewer crossings, by sifting: each block in turn goes to the place in the order that is best for it.

use cfl_theory::{Budget, Limit};

use super::columns::Columns;

const MOST_ROUNDS: usize = 6;

pub(super) fn uncross(columns: &mut Columns, budget: &Budget<'_>) -> Result<(), Limit> {
    for _ in 0..MOST_ROUNDS {
        let mut improved = false;
        // Lanes first: they are the last blocks.
        for block in (0..columns.blocks.len()).rev() {
            budget.spend(columns.blocks.len())?;
            improved |= sift(columns, block);
        }
        if !improved {
            break;
        }
    }
    Ok(())
}

/// Whether a better place was found. Of places that are equally good, the nearest wins.
fn sift(columns: &mut Columns, block: usize) -> bool {
    let home = columns.position[block];
    move_to(columns, block, 0);
    let mut crossings: Vec<isize> = vec![0];
    for place in 1..columns.order.len() {
        crossings.push(crossings[place - 1] + cost_of_swap(columns, block, columns.order[place]));
        move_to(columns, block, place);
    }
    let best = (0..crossings.len()).min_by_key(|&place| (crossings[place], place.abs_diff(home)));
    move_to(columns, block, best.unwrap_or(home));
    best != Some(home)
}

fn move_to(columns: &mut Columns, block: usize, place: usize) {
    while columns.position[block] != place {
        let here = columns.position[block];
        let next = if here < place { here + 1 } else { here - 1 };
        columns.position.swap(block, columns.order[next]);
        columns.order.swap(here, next);
    }
}

/// The crossings that are added if `upper` goes under `lower`, which follows it in the order. Two
/// level lanes cannot cross, so only the ends of the columns that the blocks share count.
fn cost_of_swap(columns: &Columns, upper: usize, lower: usize) -> isize {
    let (a, b) = (&columns.blocks[upper], &columns.blocks[lower]);
    let shared = [a.first.max(b.first), a.last.min(b.last)];
    if shared[0] > shared[1] {
        return 0;
    }
    let mut cost = 0;
    for side in 0..2 {
        let (upper, lower) = ([upper], [lower]);
        let above =
            if [a.first, a.last][side] == shared[side] { &a.joined[side][..] } else { &upper };
        let below =
            if [b.first, b.last][side] == shared[side] { &b.joined[side][..] } else { &lower };
        for &x in above {
            for &y in below {
                cost += columns.position[y].cmp(&columns.position[x]) as isize;
            }
        }
    }
    cost
}
