//! All the words of a language, a length at a time.
//!
//! With bodies cut into pairs, Lₙ(A) is the union of Lᵢ(X) Lₙ₋ᵢ(Y) over the rules A → XY and all i.
//! A variable that needs c symbols around it is worked out only up to n − c.

use std::borrow::Cow;
use std::cmp::Reverse;

use rustc_hash::FxHashSet;

use super::measures::Measures;
use super::sets::{Edge, MOST_LENGTH, Set, Sets};
use super::{Effort, Letter, Pair, Side};
use crate::digraph::components;
use crate::pda::lists::Lists;
use crate::{Budget, Grammar, Id, Limit, Symbol};

/// The work on one language's words.
const WORK: u64 = 1 << 20;

/// The longest words of an infinite language that are worth that work.
const LENGTH: u64 = 64;

/// A variable, a terminal, ε, or the end of a body.
type Part = u32;

#[derive(Clone, Debug)]
pub(super) struct Words {
    sets: Sets,
    /// For each part, the pairs that it derives.
    pairs: Lists<(Part, Part)>,
    /// The parts with pairs, each after those whose words it needs in the same step. Parts that
    /// derive each other have the same key, which is their context and their component.
    order: Vec<((Reverse<u64>, u32), Part)>,
    /// For each part, the lengths that it derives so far, in order, each with its words.
    found: Vec<Vec<(usize, Set)>>,
    start: Part,
    /// All words up to this length are known.
    length: usize,
    most_length: usize,
    /// The length of the longest word, in a finite language.
    longest: Option<u64>,
    work_left: u64,
}

impl Words {
    /// The words of length 0.
    pub fn new(
        grammar: &Grammar,
        measures: &Measures,
        effort: Effort,
        budget: &Budget,
    ) -> Result<Words, Limit> {
        budget.spend(4 * super::size(grammar))?;
        let variable_count: usize = grammar.variables.len();
        let part = |symbol: Symbol| match symbol {
            Symbol::Variable(variable) => variable.0,
            Symbol::Terminal(terminal) => variable_count as Part + terminal.0,
        };
        // For each part, its context and whether it derives ε.
        let mut facts: Vec<(u64, bool)> =
            (0..variable_count).map(|v| (measures.context[v], measures.shortest[v] == 0)).collect();
        facts.extend(grammar.terminals.ids().map(|_| (0, false)));
        let epsilon = facts.len() as Part;
        facts.push((0, true));

        let mut pairs: Vec<(Part, (Part, Part))> = Vec::new();
        for (_, rule) in grammar.rules() {
            let solid = |symbol: &Symbol| !facts[part(*symbol) as usize].1;
            let last_solid: Option<usize> = rule.body.iter().rposition(solid);
            let (mut head, mut body) = (rule.head.0, rule.body);
            while let [first, _, _, ..] = *body {
                let context = facts[head as usize].0.saturating_add(measures.shortest_of(&[first]));
                let end = facts.len() as Part;
                body = &body[1..];
                facts.push((context, last_solid < Some(rule.body.len() - body.len())));
                pairs.push((std::mem::replace(&mut head, end), (part(first), end)));
            }
            let at = |index: usize| body.get(index).map_or(epsilon, |&symbol| part(symbol));
            pairs.push((head, (at(0), at(1))));
        }

        let units = pairs.iter().flat_map(|&(head, (x, y))| [(head, x, y), (head, y, x)]);
        let units: Vec<(Part, Part)> =
            units.filter(|unit| facts[unit.2 as usize].1).map(|unit| (unit.0, unit.1)).collect();
        let component: Vec<u32> = components(facts.len(), &units);
        let key = |part: usize| (Reverse(facts[part].0), component[part]);
        let pairs = Lists::new(facts.len(), pairs.iter().map(|&(head, to)| (head as usize, to)));
        let with_pairs = (0..facts.len()).filter(|&part| !pairs[part].is_empty());
        let mut order: Vec<_> = with_pairs.map(|part| (key(part), part as Part)).collect();
        order.sort_unstable();

        let mut sets = Sets::new();
        let mut found: Vec<Vec<(usize, Set)>> =
            facts.iter().map(|fact| Vec::from_iter(fact.1.then_some((0, Set::EPSILON)))).collect();
        for terminal in grammar.terminals.ids() {
            found[variable_count + terminal.index()].push((1, sets.single(terminal, budget)?));
        }
        let longest: Option<u64> = measures.longest_word(grammar);
        let most_length = longest.filter(|&longest| longest <= MOST_LENGTH as u64);
        Ok(Words {
            sets,
            pairs,
            order,
            found,
            start: grammar.start.0,
            length: 0,
            most_length: most_length.unwrap_or(effort.times(LENGTH).min(MOST_LENGTH as u64))
                as usize,
            longest,
            work_left: effort.times(WORK),
        })
    }

    /// Whether the words of `length` are within the bounds. A finished table is never copied.
    pub fn reach(table: &mut Cow<Words>, length: usize, budget: &Budget) -> bool {
        while table.length < length.min(table.most_length) {
            table.to_mut().extend(budget);
        }
        length <= table.length || table.longest.is_some_and(|longest| longest < length as u64)
    }

    /// Finds all the words within the bounds.
    pub fn finish(&mut self, budget: &Budget) {
        while self.length < self.most_length {
            self.extend(budget);
        }
        self.sets.freeze();
    }

    /// Finds the words of the next length, or else lowers the bound to this one.
    fn extend(&mut self, budget: &Budget) {
        let budget = budget.bounded(self.work_left);
        match self.step(self.length + 1, &budget) {
            Ok(()) => self.length += 1,
            Err(_) => self.most_length = self.length,
        }
        self.work_left = self.work_left.saturating_sub(budget.spent());
    }

    fn step(&mut self, total: usize, budget: &Budget) -> Result<(), Limit> {
        let Words { sets, pairs, order, found, .. } = self;
        let first = order.partition_point(|&((Reverse(context), _), _)| context >= total as u64);
        for members in order[first..].chunk_by(|a, b| a.0 == b.0) {
            let ((Reverse(context), _), _) = members[0];
            let (length, mut words) = (total - context as usize, Set::EMPTY);
            for &(x, y) in members.iter().flat_map(|&(_, part)| &pairs[part as usize]) {
                budget.spend(2 + found[x as usize].len())?;
                for &(i, left) in found[x as usize].iter().take_while(|&&(i, _)| i <= length) {
                    let right: Set = of_length(&found[y as usize], length - i);
                    if right != Set::EMPTY {
                        let product: Set = sets.product(left, right, budget)?;
                        words = sets.union(words, product, budget)?;
                    }
                }
            }
            if words != Set::EMPTY {
                members.iter().for_each(|&(_, part)| found[part as usize].push((length, words)));
            }
        }
        Ok(())
    }
}

fn of_length(found: &[(usize, Set)], length: usize) -> Set {
    found.binary_search_by_key(&length, |it| it.0).map_or(Set::EMPTY, |index| found[index].1)
}

/// The first word of `length`, by the names of its terminals, that only one side has.
pub(super) fn difference(
    pair: &Pair,
    tables: &[Cow<Words>; 2],
    length: usize,
) -> Option<(Side, Vec<Letter>)> {
    let roots = tables.each_ref().map(|it| of_length(&it.found[it.start as usize], length));
    let mut word: Vec<Letter> = Vec::new();
    // Both automata are minimal, so up to the first difference each state has one partner.
    let mut seen: FxHashSet<[Set; 2]> = FxHashSet::default();
    // The rests on both sides, after so many symbols of `word` and then this letter.
    let mut pending: Vec<([Set; 2], usize, Option<Letter>)> = vec![(roots, 0, None)];
    while let Some((rests, kept, letter)) = pending.pop() {
        word.truncate(kept);
        word.extend(letter);
        match rests {
            [Set::EPSILON, Set::EMPTY] => return Some((Side::First, word)),
            [Set::EMPTY, Set::EPSILON] => return Some((Side::Second, word)),
            _ if !seen.insert(rests) => continue,
            _ => {}
        }
        let mut edges: [&[Edge]; 2] = [0, 1].map(|side| tables[side].sets.edges(rests[side]));
        let last = |edges: &[&[Edge]; 2], side: usize| {
            edges[side].last().map(|edge| pair.letters[side][edge.0.index()])
        };
        while let Some(letter) = last(&edges, 0).max(last(&edges, 1)) {
            let next: [Set; 2] = [0, 1].map(|side| match last(&edges, side) == Some(letter) {
                true => edges[side].split_off_last().map_or(Set::EMPTY, |edge| edge.1),
                false => Set::EMPTY,
            });
            pending.push((next, word.len(), Some(letter)));
        }
    }
    None
}
