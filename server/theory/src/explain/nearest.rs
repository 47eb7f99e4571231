//! An accepted string at the least edit distance from a given one.
//!
//! The search walks the prefixes of accepted strings, each with its row of Levenshtein's table, and
//! turns back where the whole row is past a bound. The bound grows from 0, so the first find is a
//! nearest one.

use crate::recognize::{Recognizer, Session};
use crate::{Budget, Limit, Terminal};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Nearest {
    pub string: Vec<Terminal>,
    /// The symbols to insert, delete or replace.
    pub edits: usize,
}

impl Nearest {
    /// With `MOST_EDITS`, this bounds the depth of the search.
    pub const MOST_SYMBOLS: usize = 40;
    pub const MOST_EDITS: usize = 20;
}

/// `None` if `input` is too long, or every accepted string too far. The work can be exponential in
/// the distance, so bound it.
pub fn nearest(
    recognizer: &Recognizer,
    input: &[Terminal],
    budget: &Budget,
) -> Result<Option<Nearest>, Limit> {
    if input.len() > Nearest::MOST_SYMBOLS {
        return Ok(None);
    }
    let mut walk = Walk { session: recognizer.session(budget)?, input, string: Vec::new(), budget };
    let row: Vec<usize> = (0..=input.len()).collect();
    for edits in 0..=Nearest::MOST_EDITS {
        if walk.finds(&row, edits)? {
            return Ok(Some(Nearest { string: walk.string, edits }));
        }
    }
    Ok(None)
}

struct Walk<'a> {
    session: Session<'a>,
    input: &'a [Terminal],
    string: Vec<Terminal>,
    budget: &'a Budget<'a>,
}

impl Walk<'_> {
    /// Extends the string to an accepted one within `edits`, if it can. `row[i]` is its distance from
    /// the first i symbols of the input.
    fn finds(&mut self, row: &[usize], edits: usize) -> Result<bool, Limit> {
        if row[self.input.len()] <= edits && self.session.accepts() {
            return Ok(true);
        }
        // Symbols of the input come first, so that what is right in it stays.
        let mut kept: Vec<(usize, Terminal)> =
            row.iter().copied().zip(self.input.iter().copied()).collect();
        kept.sort_by_key(|&(distance, _)| distance);
        let mut candidates: Vec<Terminal> =
            kept.into_iter().filter(|&(distance, _)| distance <= edits).map(|(_, a)| a).collect();
        if row.iter().any(|&distance| distance < edits) {
            candidates.extend(self.session.next_terminals(self.budget)?);
        }
        let mut tried = rustc_hash::FxHashSet::default();
        for terminal in candidates.into_iter().filter(|&terminal| tried.insert(terminal)) {
            self.budget.spend(16 + 2 * row.len())?;
            self.string.push(terminal);
            if self.session.push(terminal, self.budget)?
                && self.finds(&next_row(row, self.input, terminal), edits)?
            {
                return Ok(true);
            }
            self.string.pop();
            self.session.pop();
        }
        Ok(false)
    }
}

fn next_row(row: &[usize], input: &[Terminal], terminal: Terminal) -> Vec<usize> {
    let mut next = vec![row[0] + 1];
    for (at, &symbol) in input.iter().enumerate() {
        next.push(
            (row[at] + usize::from(symbol != terminal)).min(row[at + 1] + 1).min(next[at] + 1),
        );
    }
    next
}
