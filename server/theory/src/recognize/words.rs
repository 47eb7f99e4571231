//! A language's words, in order.

use std::ops::ControlFlow;

use super::Prefixes;
use super::dotted::{Code, DotId, Dotted, NO_SYMBOL};
use super::earley::Chart;
use super::lengths::Lengths;
use crate::pda::bit_set::BitSet;
use crate::pda::lists::Lists;
use crate::{Budget, Grammar, Id, Limit, Model, Terminal, pda};

type Each<'a> = dyn FnMut(&[Terminal]) -> ControlFlow<()> + 'a;

/// Calls `each` with the words of at most `max_length` symbols until it breaks: shortest first, and
/// then by the names of their terminals.
///
/// Every prefix that is tried begins a word, and a finite language ends after its last word.
pub fn words(
    model: &Model,
    max_length: usize,
    budget: &Budget,
    each: &mut dyn FnMut(&[Terminal]) -> ControlFlow<()>,
) -> Result<(), Limit> {
    let grammar = match model {
        Model::Grammar(grammar) => grammar,
        Model::Pda(automaton) => &pda::to_grammar(automaton, budget)?,
    };
    let dotted = Dotted::new(grammar, budget)?;
    let Some(start) = dotted.start else { return Ok(()) };
    let mut lengths = Lengths::new(&dotted, budget)?;
    let mut walk = Walk::new(grammar, &dotted);
    let (mut least, mut most) = (0, max_length.min(8));
    loop {
        budget.hold(most * size_of::<Terminal>())?;
        let more = lengths.extend(most, budget)?;
        for length in lengths.after(start).iter().filter(|&length| length >= least) {
            if walk.words(length, &lengths, budget, each)?.is_break() {
                return Ok(());
            }
        }
        if !more || most == max_length {
            return Ok(());
        }
        (least, most) = (most + 1, max_length.min(2 * most));
    }
}

/// A depth-first walk through the prefixes of the words of one length.
struct Walk<'a> {
    dotted: &'a Dotted,
    chart: Chart<'a>,
    /// For each variable A, each X and A → αX•β with α ⇒* ε.
    corners: Lists<(Code, DotId)>,
    /// Each terminal's place in the order of names.
    places: Vec<u32>,
    frames: Vec<Frame>,
    held: usize,
    /// The rests of the position that is being filled, and the symbols that have one.
    rests: Vec<BitSet>,
    filled: Vec<Code>,
    changed: Vec<Code>,
    sums: BitSet,
}

/// A position of the prefix.
struct Frame {
    /// For each variable that can begin here, in order: the lengths of what can follow it, up to the
    /// end of the word.
    rests: Vec<(Code, BitSet)>,
    /// The terminals still to be tried here, the next one last.
    choices: Vec<Terminal>,
    bytes: usize,
}

impl<'a> Walk<'a> {
    fn new(grammar: &Grammar, dotted: &'a Dotted) -> Walk<'a> {
        let symbol_count = dotted.variable_count() + dotted.terminal_count;
        let corners = (0..symbol_count).flat_map(|symbol| {
            let corners = dotted.corners[symbol].iter();
            corners.map(move |corner| (corner.head as usize, (symbol as Code, corner.next)))
        });
        let mut by_name: Vec<Terminal> = grammar.terminals.ids().collect();
        by_name.sort_unstable_by_key(|&terminal| &grammar.terminals[terminal]);
        let mut places = vec![0; by_name.len()];
        by_name.iter().zip(0..).for_each(|(terminal, place)| places[terminal.index()] = place);
        Walk {
            dotted,
            chart: Chart::new(dotted),
            corners: Lists::new(dotted.variable_count(), corners),
            places,
            frames: Vec::new(),
            held: 0,
            rests: vec![BitSet::default(); symbol_count],
            filled: Vec::new(),
            changed: Vec::new(),
            sums: BitSet::default(),
        }
    }

    /// Gives the words of `length` symbols, of which there is at least one.
    fn words(
        &mut self,
        length: usize,
        lengths: &Lengths,
        budget: &Budget,
        each: &mut Each,
    ) -> Result<ControlFlow<()>, Limit> {
        if length == 0 {
            return Ok(each(&[]));
        }
        let mut word = Vec::new();
        self.enter(length - 1, lengths, budget)?;
        while let Some(frame) = self.frames.last_mut() {
            let Some(terminal) = frame.choices.pop() else {
                self.held -= frame.bytes;
                self.frames.pop();
                self.chart.pop();
                word.pop();
                continue;
            };
            word.push(terminal);
            if word.len() < length {
                self.chart.push(terminal, budget)?;
                self.enter(length - word.len() - 1, lengths, budget)?;
                continue;
            }
            budget.spend(length)?;
            if each(&word).is_break() {
                return Ok(ControlFlow::Break(()));
            }
            word.pop();
        }
        Ok(ControlFlow::Continue(()))
    }

    /// Adds the frame for the end of the prefix, whose choices can be followed by `rest` symbols.
    fn enter(&mut self, rest: usize, lengths: &Lengths, budget: &Budget) -> Result<(), Limit> {
        let dotted = self.dotted;
        let mut outer = BitSet::default();
        for index in 0..self.chart.items().len() {
            let item = self.chart.items()[index];
            let dot = dotted.dots[item.dot as usize];
            if dot.symbol == NO_SYMBOL {
                continue;
            }
            outer.clear();
            if dot.head == dotted.goal {
                outer.insert(0);
            } else {
                for rests in item.origins().map(|origin| &self.frames[origin].rests) {
                    budget.spend(4 + rest / 256)?;
                    if let Ok(found) = rests.binary_search_by_key(&dot.head, |rest| rest.0) {
                        outer.union(&rests[found].1);
                    }
                }
            }
            budget.spend(self.sums.assign_sums(lengths.after(dot.next), &outer, rest))?;
            self.grow(dot.symbol);
        }
        while let Some(head) = self.changed.pop() {
            for index in 0..self.corners[head as usize].len() {
                let (symbol, next) = self.corners[head as usize][index];
                let outer = &self.rests[head as usize];
                budget.spend(self.sums.assign_sums(lengths.after(next), outer, rest))?;
                self.grow(symbol);
            }
        }

        let mut frame = Frame { rests: Vec::new(), choices: Vec::new(), bytes: 128 };
        self.filled.sort_unstable();
        for symbol in self.filled.drain(..) {
            let rests = &mut self.rests[symbol as usize];
            frame.bytes += 64 + 8 * rests.span().len();
            match dotted.terminal(symbol) {
                Some(terminal) => frame.choices.extend(rests.contains(rest).then_some(terminal)),
                None => frame.rests.push((symbol, rests.clone())),
            }
            rests.clear();
        }
        frame.choices.sort_unstable_by_key(|terminal| !self.places[terminal.index()]);
        self.held += frame.bytes;
        self.frames.push(frame);
        budget.hold(self.held)
    }

    /// Adds `sums` to the rests of `symbol`.
    fn grow(&mut self, symbol: Code) {
        let rests = &mut self.rests[symbol as usize];
        let was_empty = rests.is_empty();
        if rests.union(&self.sums) {
            self.filled.extend(was_empty.then_some(symbol));
            self.changed.extend((symbol <= self.dotted.goal).then_some(symbol));
        }
    }
}
