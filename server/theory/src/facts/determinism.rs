//! Whether an automaton ever has a choice.

use crate::{Budget, Limit, Pda, Transition, TransitionId};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Competition {
    /// Whether there is no competing pair, and at most one start state.
    pub deterministic: bool,
    pub count: u64,
    /// Some of the competing pairs, in order.
    pub pairs: Vec<(TransitionId, TransitionId)>,
}

/// Counts the pairs of transitions that apply to one configuration, and lists at most `most`.
///
/// Two different transitions from one state compete if what one reads is a prefix of what the
/// other reads, and what one pops is a prefix of what the other pops. As in the textbook, it does
/// not matter whether a run reaches such a configuration.
pub fn competition(pda: &Pda, most: usize, budget: &Budget) -> Result<Competition, Limit> {
    let mut sorted: Vec<(TransitionId, &Transition)> = pda.transitions().collect();
    sorted.sort_by_key(|&(_, t)| (t.from, &t.read, &t.pop, t.to, &t.push));
    sorted.dedup_by_key(|&mut (_, transition)| transition);
    let mut in_order: Vec<usize> = (0..sorted.len()).collect();
    in_order.sort_unstable_by_key(|&place| sorted[place].0);

    let (mut count, mut pairs): (u64, Vec<(TransitionId, TransitionId)>) = (0, Vec::new());
    for place in in_order {
        let (id, own) = sorted[place];
        let mut compete = |others: &[(TransitionId, &Transition)]| {
            count += others.len() as u64;
            let listed = others.iter().take(most - pairs.len());
            pairs.extend(listed.map(|&(other, _)| (id.min(other), id.max(other))));
        };
        // A pair is found from the one that reads more, or else from the one that sorts first.
        for length in 0..=own.read.len() {
            budget.spend(32 + length)?;
            let reads_less: bool = length < own.read.len();
            let others = if reads_less { &sorted[..] } else { &sorted[place + 1..] };
            let others = with_key(others, (own.from, &own.read[..length]), |t| (t.from, &t.read));
            compete(with_key(others, &own.pop[..], |t| &t.pop[..t.pop.len().min(own.pop.len())]));
            if reads_less && !others.is_empty() {
                for length in 0..own.pop.len() {
                    budget.spend(32 + length)?;
                    compete(with_key(others, &own.pop[..length], |t| &t.pop));
                }
            }
        }
    }
    pairs.sort_unstable();
    Ok(Competition { deterministic: count == 0 && pda.start.len() <= 1, count, pairs })
}

/// Those with the `wanted` key, of transitions that are sorted by it.
fn with_key<'s, 'a, K: Ord>(
    sorted: &'s [(TransitionId, &'a Transition)],
    wanted: K,
    key: impl Fn(&'a Transition) -> K,
) -> &'s [(TransitionId, &'a Transition)] {
    let rest = &sorted[sorted.partition_point(|&(_, transition)| key(transition) < wanted)..];
    &rest[..rest.partition_point(|&(_, transition)| key(transition) == wanted)]
}
