//! The height of each block: edges as level as can be, and else all near the middle.
//!
//! This minimises ½ Σ y² + Σ weight · |y(lane) − y(state)|, with the neighbours in each column kept
//! apart, by ascent on one dual variable at a time (Hildreth's method).

use cfl_theory::{Budget, Limit};
use rustc_hash::FxHashMap;

use super::columns::{Columns, Room};

const SHORT_LANE_WEIGHT: f64 = 3000.0;
const LONG_LANE_WEIGHT: f64 = 600.0;
/// How far each of two opposite edges keeps from the line between their states.
const TWIN_OFFSET: f64 = 14.0;
const NEARLY_LEVEL: f64 = 30.0;
/// The updates after which a large diagram is level enough.
const WORK: usize = 1_500_000;

/// `lower` must lie at least `distance` under `upper`.
pub(super) struct Gap {
    pub(super) upper: usize,
    pub(super) lower: usize,
    pub(super) distance: f64,
}

pub(super) fn solve(
    columns: &Columns,
    rooms: &[Vec<Room>],
    budget: &Budget<'_>,
) -> Result<Vec<f64>, Limit> {
    let gaps = gaps(columns, rooms);
    let mut pulls: Vec<(Gap, f64)> = Vec::new();
    for lane in &columns.lanes {
        let is_long = columns.blocks[lane.block].is_long();
        let weight = if is_long { LONG_LANE_WEIGHT } else { SHORT_LANE_WEIGHT };
        let offset = if columns.labels_below(lane) { TWIN_OFFSET } else { -TWIN_OFFSET };
        let distance = if lane.twin.is_some() { offset } else { 0.0 };
        pulls.extend(lane.ends.map(|upper| (Gap { upper, lower: lane.block, distance }, weight)));
    }
    let mut heights = balance(columns.blocks.len(), &pulls, &gaps, budget)?;
    // An edge that is nearly level looks like a slip, so it gets the weight to become level.
    for pair in pulls.as_chunks_mut::<2>().0 {
        if (0.5..NEARLY_LEVEL)
            .contains(&(heights[pair[0].0.upper] - heights[pair[1].0.upper]).abs())
        {
            pair.iter_mut().for_each(|(_, weight)| *weight *= 1.5);
        }
    }
    heights = balance(heights.len(), &pulls, &gaps, budget)?;
    separate(&mut heights, &gaps);
    Ok(heights)
}

/// Each pull draws two blocks towards its distance, with its weight.
fn balance(
    blocks: usize,
    pulls: &[(Gap, f64)],
    gaps: &[Gap],
    budget: &Budget<'_>,
) -> Result<Vec<f64>, Limit> {
    // Each term has the least and the greatest force that it can exert.
    let terms: Vec<(&Gap, f64, f64)> = (pulls.iter().map(|(gap, weight)| (gap, -weight, *weight)))
        .chain(gaps.iter().map(|gap| (gap, 0.0, f64::INFINITY)))
        .collect();
    let mut heights = vec![0.0; blocks];
    let mut forces = vec![0.0; terms.len()];
    for _ in 0..WORK / terms.len().max(1) {
        budget.spend(terms.len())?;
        let mut largest: f64 = 0.0;
        for (&(gap, least, most), force) in terms.iter().zip(&mut forces) {
            let missing = gap.distance - (heights[gap.lower] - heights[gap.upper]);
            let step = (*force + missing / 2.0).clamp(least, most) - *force;
            *force += step;
            heights[gap.lower] += step;
            heights[gap.upper] -= step;
            largest = largest.max(step.abs());
        }
        if largest < 0.001 {
            break;
        }
    }
    Ok(heights)
}

/// Moves `values` a little, so that they keep all `gaps`, which are sorted from the top down: the
/// mean of pushing down and pushing up.
pub(super) fn separate(values: &mut [f64], gaps: &[Gap]) {
    let mut down = values.to_vec();
    for gap in gaps {
        down[gap.lower] = down[gap.lower].max(down[gap.upper] + gap.distance);
    }
    for gap in gaps.iter().rev() {
        values[gap.upper] = values[gap.upper].min(values[gap.lower] - gap.distance);
    }
    for (up, down) in values.iter_mut().zip(down) {
        *up = up.midpoint(down);
    }
}

fn gaps(columns: &Columns, rooms: &[Vec<Room>]) -> Vec<Gap> {
    let mut distances: FxHashMap<(usize, usize), f64> = FxHashMap::default();
    for pair in rooms.iter().flat_map(|column| column.windows(2)) {
        let distance = distances.entry((pair[0].block, pair[1].block)).or_default();
        *distance = distance.max(pair[0].below + pair[1].above);
    }
    let mut gaps: Vec<Gap> = distances
        .into_iter()
        .map(|((upper, lower), distance)| Gap { upper, lower, distance })
        .collect();
    gaps.sort_by_key(|gap| (columns.position[gap.upper], columns.position[gap.lower]));
    gaps
}
