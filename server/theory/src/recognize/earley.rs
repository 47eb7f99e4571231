//! Earley's recognizer, on a grammar's useful rules.
//!
//! - An item carries 32 origins as bits, so ambiguous grammars complete many at a time.
//! - A position predicts only once the next terminal is known, and keeps only the items that can go
//!   on with it. Predicted items are never stored: a set of variables stands for them.
//! - The dot passes a nullable variable at once (Aycock and Horspool), so no item completes where it
//!   began.
//! - A chain of completions with no choice in it is cut short (Leo), so right recursion is linear.

use rustc_hash::FxHashMap;

use super::dotted::{Code, Dotted, NO_SYMBOL};
use super::items::{Item, ItemSet};
use super::{Prefixes, Rejection, Verdict};
use crate::pda::bit_set::BitSet;
use crate::pda::lists::bytes;
use crate::{Budget, Grammar, Limit, Terminal};

pub(super) fn recognize(
    dotted: &Dotted,
    input: &[Terminal],
    budget: &Budget,
) -> Result<Verdict, Limit> {
    let mut chart = Chart::new(dotted);
    let read = chart.read(input, budget)?;
    let could_end = chart.accepts();
    if could_end && read == input.len() {
        return Ok(Verdict::Accepted);
    }
    Ok(Verdict::Rejected(Rejection { read, expected: chart.next_terminals(budget)?, could_end }))
}

/// The recognizer, as a guide for a parser.
#[derive(Debug)]
pub(crate) struct Predictor(Dotted);

/// What the recognizer found on the longest prefix that begins some accepted string.
pub(crate) struct Predictions {
    positions: Vec<Position>,
    sets: Vec<BitSet>,
    /// Whether that prefix is itself accepted.
    pub could_end: bool,
}

impl Predictor {
    pub fn new(grammar: &Grammar, budget: &Budget) -> Result<Predictor, Limit> {
        Dotted::new(grammar, budget).map(Predictor)
    }

    pub fn predict(&self, input: &[Terminal], budget: &Budget) -> Result<Predictions, Limit> {
        let mut chart = Chart::new(&self.0);
        chart.read(input, budget)?;
        let could_end = chart.accepts();
        Ok(Predictions { positions: chart.past.positions, sets: chart.past.predictions, could_end })
    }
}

impl Predictions {
    /// The length of the prefix.
    pub fn read(&self) -> usize {
        self.positions.len()
    }

    /// The variables that can begin at `position`, with the terminal that stands there.
    #[inline]
    pub fn at(&self, position: usize) -> &BitSet {
        &self.sets[self.positions.get(position).map_or(0, |at| at.prediction as usize)]
    }
}

/// An item that waits for a variable, as it will be once that is complete.
#[derive(Clone, Copy)]
struct Waiting {
    variable: Code,
    then: Item,
}

/// A position whose terminal has been read.
#[derive(Clone, Copy)]
struct Position {
    /// Its range of `Chart::waiting`, which is sorted by variable.
    first: u32,
    end: u32,
    /// The index of its predicted variables.
    prediction: u32,
}

pub(super) struct Chart<'a> {
    dotted: &'a Dotted,
    /// The items at the end of the string, but for the predicted ones.
    items: Vec<Item>,
    past: Past<'a>,
    next: ItemSet,
    /// The variables that `items` wait for, and then the terminal: the key of a prediction.
    wanted: Vec<Code>,
    known_predictions: FxHashMap<Box<[Code]>, u32>,
    prediction_bytes: usize,
    /// What `items` was at earlier positions, and where each of those begins.
    undo: Vec<Item>,
    undo_bounds: Vec<usize>,
}

impl<'a> Chart<'a> {
    pub fn new(dotted: &'a Dotted) -> Chart<'a> {
        let mut next = ItemSet::new(dotted);
        if let Some(start) = dotted.start {
            next.add(Item::new(start, 0), dotted);
        }
        let predictions = vec![BitSet::default()];
        Chart {
            dotted,
            items: std::mem::take(&mut next.items),
            past: Past { dotted, positions: Vec::new(), waiting: Vec::new(), predictions },
            next,
            wanted: Vec::new(),
            known_predictions: FxHashMap::default(),
            prediction_bytes: 0,
            undo: Vec::new(),
            undo_bounds: Vec::new(),
        }
    }

    /// The items at the end of the string, but for the predicted ones.
    pub fn items(&self) -> &[Item] {
        &self.items
    }

    /// Reads as much of `input` as begins some accepted string, and returns its length.
    fn read(&mut self, input: &[Terminal], budget: &Budget) -> Result<usize, Limit> {
        let mut read = 0;
        while read < input.len() && self.advance(input[read], budget)? {
            std::mem::swap(&mut self.items, &mut self.next.items);
            read += 1;
        }
        Ok(read)
    }

    /// If an item can go on with `terminal`, closes the last position and fills `next`.
    #[inline]
    fn advance(&mut self, terminal: Terminal, budget: &Budget) -> Result<bool, Limit> {
        let dotted = self.dotted;
        let Some(code) = dotted.code(terminal) else { return Ok(false) };
        let begin_with = dotted.begin_with(terminal);
        let (position, first) = (self.past.positions.len(), self.past.waiting.len());
        let mut work = 8 + self.items.len();
        self.next.clear();
        for item in &self.items {
            let dot = dotted.dots[item.dot as usize];
            let then = Item { dot: dot.next, ..*item };
            if dot.symbol == code {
                self.next.add(then, dotted);
            } else if begin_with.contains(dot.symbol as usize) {
                work += self.past.wait(dot.symbol, then);
            }
        }
        let mut prediction = 0;
        if self.past.waiting.len() > first {
            self.past.sort_from(first);
            prediction = self.predict(first, code, begin_with, &mut work);
            let predicted = &self.past.predictions[prediction as usize];
            let corners = &dotted.corners[code as usize];
            work += corners.len();
            for corner in corners.iter().filter(|corner| predicted.contains(corner.head as usize)) {
                self.next.add(Item::new(corner.next, position), dotted);
            }
        } else if self.next.items.is_empty() {
            return budget.spend(work).map(|()| false);
        }
        let (first, end) = (first as u32, self.past.waiting.len() as u32);
        self.past.positions.push(Position { first, end, prediction });
        self.complete(work, budget).inspect_err(|_| self.past.pop())?;
        Ok(true)
    }

    #[inline]
    fn complete(&mut self, mut work: usize, budget: &Budget) -> Result<(), Limit> {
        let Chart { dotted, past, next, .. } = self;
        while let Some(complete) = next.completed.pop() {
            for origin in complete.origins() {
                let (waiting, corners) =
                    (past.waiting(complete.dot, origin), &dotted.corners[complete.dot as usize]);
                for waiting in waiting {
                    next.add(waiting.then, dotted);
                }
                let predicted = past.predicted(origin);
                for corner in corners {
                    if predicted.contains(corner.head as usize) {
                        next.add(Item::new(corner.next, origin), dotted);
                    }
                }
                work += 3 + 2 * waiting.len() + corners.len();
            }
            budget.spend(std::mem::take(&mut work))?;
        }
        budget.spend(work)?;
        let tables = bytes(&past.waiting) + bytes(&past.positions) + 3 * bytes(&next.items);
        budget.hold(tables + bytes(&self.undo) + self.prediction_bytes + dotted.cached_bytes())
    }

    /// The variables that the items waiting from `first` on predict, among those that begin with
    /// the terminal `code`.
    #[inline]
    fn predict(&mut self, first: usize, code: Code, begin_with: &BitSet, work: &mut usize) -> u32 {
        self.wanted.clear();
        self.wanted.extend(self.past.waiting[first..].iter().map(|waiting| waiting.variable));
        self.wanted.dedup();
        self.wanted.push(code);
        if let Some(&known) = self.known_predictions.get(&self.wanted[..]) {
            return known;
        }
        let index = self.past.predictions.len() as u32;
        self.known_predictions.insert(self.wanted[..].into(), index);
        self.prediction_bytes += 96 + bytes(&self.wanted);
        self.wanted.pop();
        let mut predicted = BitSet::default();
        self.wanted.iter().for_each(|&variable| _ = predicted.insert(variable as usize));
        while let Some(variable) = self.wanted.pop() {
            let left = self.dotted.left[variable as usize].iter();
            for &corner in left.take_while(|&&corner| corner <= self.dotted.goal) {
                *work += 1;
                if begin_with.contains(corner as usize) && predicted.insert(corner as usize) {
                    self.wanted.push(corner);
                }
            }
        }
        self.prediction_bytes += 8 * predicted.span().len();
        self.past.predictions.push(predicted);
        index
    }
}

impl Prefixes for Chart<'_> {
    fn push(&mut self, terminal: Terminal, budget: &Budget) -> Result<bool, Limit> {
        let advanced = self.advance(terminal, budget)?;
        if advanced {
            self.undo_bounds.push(self.undo.len());
            self.undo.extend_from_slice(&self.items);
            std::mem::swap(&mut self.items, &mut self.next.items);
        }
        Ok(advanced)
    }

    fn pop(&mut self) {
        if let Some(first) = self.undo_bounds.pop() {
            self.items.clear();
            self.items.extend(self.undo.drain(first..));
            self.past.pop();
        }
    }

    fn accepts(&self) -> bool {
        self.items.iter().any(|item| item.dot == self.dotted.goal)
    }

    fn next_terminals(&mut self, budget: &Budget) -> Result<Vec<Terminal>, Limit> {
        let dotted = self.dotted;
        let mut seen = BitSet::default();
        self.wanted.clear();
        let symbols = self.items.iter().map(|item| dotted.dots[item.dot as usize].symbol);
        self.wanted.extend(symbols.filter(|&x| x != NO_SYMBOL && seen.insert(x as usize)));
        budget.spend(16 + self.items.len())?;
        while let Some(symbol) = self.wanted.pop() {
            if symbol <= dotted.goal {
                let left = &dotted.left[symbol as usize];
                budget.spend(left.len())?;
                self.wanted.extend(left.iter().filter(|&&corner| seen.insert(corner as usize)));
            }
        }
        Ok(seen.iter().filter_map(|symbol| dotted.terminal(symbol as Code)).collect())
    }
}

/// What completion needs of the positions before the last.
struct Past<'a> {
    dotted: &'a Dotted,
    positions: Vec<Position>,
    waiting: Vec<Waiting>,
    /// Each distinct set of predicted variables. The first is empty.
    predictions: Vec<BitSet>,
}

impl Past<'_> {
    #[inline]
    fn predicted(&self, origin: usize) -> &BitSet {
        &self.predictions[self.positions[origin].prediction as usize]
    }

    #[inline]
    fn waiting(&self, variable: Code, origin: usize) -> &[Waiting] {
        let Position { first, end, .. } = self.positions[origin];
        let all = &self.waiting[first as usize..end as usize];
        let from = &all[all.partition_point(|waiting| waiting.variable < variable)..];
        &from[..from.iter().take_while(|waiting| waiting.variable == variable).count()]
    }

    /// Records that completing `variable` here gives `then`, or what that must lead to. Returns the
    /// work done.
    #[inline]
    fn wait(&mut self, variable: Code, mut then: Item) -> usize {
        let mut work = 4;
        if then.dot < self.dotted.goal {
            for origin in then.origins() {
                if let Some(top) = self.topmost(then.dot, origin, &mut work) {
                    then.bits &= !(1 << (origin % 32));
                    self.waiting.push(Waiting { variable, then: top });
                }
            }
        }
        if then.bits != 0 {
            self.waiting.push(Waiting { variable, then });
        }
        work
    }

    /// Leo's item: the end of the chain of completions, each the only effect of the one before, that
    /// completing `variable` from `origin` sets off.
    ///
    /// A stored item is the end of its own chain already. A chain of predicted items has no cycle,
    /// since a second item waits for the variable at which prediction entered the cycle.
    #[inline]
    fn topmost(&self, mut variable: Code, origin: usize, work: &mut usize) -> Option<Item> {
        let predicted = self.predicted(origin);
        let mut top = None;
        loop {
            let corners = self.dotted.corners[variable as usize].iter();
            let mut corners = corners.filter(|corner| {
                *work += 1;
                predicted.contains(corner.head as usize)
            });
            let corner = corners.next().map(|corner| corner.next);
            if corner
                .is_some_and(|dot| !self.dotted.is_complete(dot) || corners.any(|c| c.next != dot))
            {
                return top;
            }
            match (corner, self.waiting(variable, origin)) {
                (None, [only]) if self.dotted.is_complete(only.then.dot) => return Some(only.then),
                (Some(head), []) => (variable, top) = (head, Some(Item::new(head, origin))),
                _ => return top,
            }
        }
    }

    /// Sorts the items of the open position, and joins those that differ only in their bits.
    #[inline]
    fn sort_from(&mut self, first: usize) {
        let key = |waiting: &Waiting| (waiting.variable, waiting.then.dot, waiting.then.block);
        self.waiting[first..].sort_unstable_by_key(key);
        let mut last = first;
        for index in first + 1..self.waiting.len() {
            let waiting = self.waiting[index];
            if key(&waiting) == key(&self.waiting[last]) {
                self.waiting[last].then.bits |= waiting.then.bits;
            } else {
                last += 1;
                self.waiting[last] = waiting;
            }
        }
        self.waiting.truncate(last + 1);
    }

    fn pop(&mut self) {
        if let Some(position) = self.positions.pop() {
            self.waiting.truncate(position.first as usize);
        }
    }
}
