//! Membership in any set, and its words.
//!
//! An expression leads from places on a tape to other places, and learns the values of variables on
//! the way. To test a string, the tape is that string. To list words, it is the tree of all strings up
//! to some length. Whatever numbers are still unknown at a builder's end are solved for.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::ControlFlow;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::condition::{Condition, Part, Quantity, Sum};
use super::expr::{Builder, Expr, Set};
use super::solutions::is_satisfiable;
use crate::lattice::Lattice;
use crate::{Budget, Limit, Terminal};

/// A larger value is left to the solver, so that no sum overflows.
const LARGEST_KNOWN: i64 = 1 << 32;

impl Set {
    pub fn contains(&self, string: &[Terminal], budget: &Budget) -> Result<bool, Limit> {
        contains(&self.expr, string, budget)
    }

    /// Whether it has one of a string's splits.
    pub fn meets(&self, splits: &Lattice, budget: &Budget) -> Result<bool, Limit> {
        let mut matcher = Matcher { tape: Tree::new(Some(splits)), most: usize::MAX, budget };
        let ends: Vec<usize> = matcher.ends(&self.expr, None)?;
        Ok(ends.into_iter().any(|end| splits.has_path(&matcher.tape.between(0, end))))
    }

    /// As [`crate::recognize::words`] does for a model.
    pub fn words(
        &self,
        max_length: usize,
        budget: &Budget,
        each: &mut dyn FnMut(&[Terminal]) -> ControlFlow<()>,
    ) -> Result<(), Limit> {
        let (mut least, mut step, mut size): (usize, usize, usize) = (0, 0, 1);
        loop {
            let most: usize = max_length.min(least.saturating_add(step));
            let mut matcher = Matcher { tape: Tree::new(None), most, budget };
            let (ends, tree) = (matcher.ends(&self.expr, None)?, matcher.tape);
            let new = || ends.iter().filter(|&&end| tree.length(end) >= least);
            budget.spend(new().count().saturating_mul(16 + 4 * tree.nodes.len().min(most)))?;
            let mut words: Vec<Cow<[Terminal]>> = new().map(|&end| tree.between(0, end)).collect();
            words.sort_by_cached_key(|word| {
                (word.len(), word.iter().map(|&it| &self.terminals[it]).collect::<Vec<&str>>())
            });
            if words.iter().any(|word| each(word).is_break()) || most == max_length {
                return Ok(());
            }
            // Each round starts afresh, so it should be about half as large again as the last.
            step =
                if 2 * tree.nodes.len() < 3 * size { step.saturating_mul(2) | 1 } else { step / 2 };
            (least, size) = (most + 1, tree.nodes.len());
        }
    }
}

fn contains(expr: &Expr, string: &[Terminal], budget: &Budget) -> Result<bool, Limit> {
    let ends =
        Matcher { tape: string, most: string.len(), budget }.ends(expr, Some(string.len()))?;
    Ok(ends.contains(&string.len()))
}

/// Place 0 is its start.
trait Tape {
    fn step(&mut self, at: usize, read: Terminal) -> Option<usize>;
    /// The number of symbols before a place.
    fn length(&self, at: usize) -> usize;
    fn between(&self, from: usize, to: usize) -> Cow<'_, [Terminal]>;
    fn bytes(&self) -> usize;
}

impl Tape for &[Terminal] {
    fn step(&mut self, at: usize, read: Terminal) -> Option<usize> {
        (self.get(at) == Some(&read)).then_some(at + 1)
    }

    fn length(&self, at: usize) -> usize {
        at
    }

    fn between(&self, from: usize, to: usize) -> Cow<'_, [Terminal]> {
        Cow::Borrowed(&self[from..to])
    }

    fn bytes(&self) -> usize {
        size_of_val(*self)
    }
}

/// All strings, or all that begin a path of a lattice, as far as they have been met.
struct Tree<'a> {
    /// Each string's parent, last symbol and length.
    nodes: Vec<(usize, Terminal, usize)>,
    children: FxHashMap<(usize, Terminal), usize>,
    only: Option<&'a Lattice>,
}

impl<'a> Tree<'a> {
    fn new(only: Option<&'a Lattice>) -> Tree<'a> {
        Tree { nodes: vec![(0, Terminal(0), 0)], children: FxHashMap::default(), only }
    }
}

impl Tape for Tree<'_> {
    fn step(&mut self, at: usize, read: Terminal) -> Option<usize> {
        if let Some(lattice) = self.only {
            lattice.follow(&[&self.between(0, at)[..], &[read]].concat())?;
        }
        Some(*self.children.entry((at, read)).or_insert_with(|| {
            self.nodes.push((at, read, self.nodes[at].2 + 1));
            self.nodes.len() - 1
        }))
    }

    fn length(&self, at: usize) -> usize {
        self.nodes[at].2
    }

    fn between(&self, from: usize, to: usize) -> Cow<'_, [Terminal]> {
        let path = std::iter::successors(Some(to), |&at| Some(self.nodes[at].0));
        let mut word: Vec<Terminal> =
            path.take_while(|&at| at != from).map(|at| self.nodes[at].1).collect();
        word.reverse();
        Cow::Owned(word)
    }

    fn bytes(&self) -> usize {
        96 * self.nodes.len()
    }
}

#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
struct State {
    at: usize,
    known: Rc<Known>,
}

/// What the pieces so far tell of a builder's variables.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Known {
    numbers: Vec<(usize, i64)>,
    /// Each word variable, with the places around it and whether it stands reversed there.
    words: Vec<(usize, usize, usize, bool)>,
    facts: BTreeSet<Condition>,
}

/// At most about what one state takes with a few numbers, and each of its facts, in the nodes of two trees.
const STATE_BYTES: usize = 512;
const FACT_BYTES: usize = 1024;

struct Matcher<'a, T> {
    tape: T,
    /// No place has more symbols before it.
    most: usize,
    budget: &'a Budget<'a>,
}

impl<T: Tape> Matcher<'_, T> {
    /// Where a closed expression leads from the start. Any place but the `goal` may be left out.
    fn ends(&mut self, expr: &Expr, goal: Option<usize>) -> Result<Vec<usize>, Limit> {
        Ok(self.advance(expr, vec![State::default()], goal)?.iter().map(|it| it.at).collect())
    }

    /// The states after `expr`, each once and in order.
    fn advance(
        &mut self,
        expr: &Expr,
        states: Vec<State>,
        goal: Option<usize>,
    ) -> Result<Vec<State>, Limit> {
        self.budget.spend(8 + 8 * states.len())?;
        let mut after: Vec<State> = Vec::new();
        match expr {
            _ if states.is_empty() => {}
            Expr::Terminal(read) => {
                let step = |it: State| Some(State { at: self.step(it.at, *read)?, ..it });
                after.extend(states.into_iter().filter_map(step));
            }
            Expr::Concat(pieces) => {
                after = (1..).zip(pieces).try_fold(states, |states, (number, piece)| {
                    self.advance(piece, states, goal.filter(|_| number == pieces.len()))
                })?;
            }
            Expr::Union(parts) => {
                for part in parts {
                    after.extend(self.advance(part, states.clone(), goal)?);
                }
            }
            Expr::Star(inner) => {
                let (mut seen, mut new) = (BTreeSet::from_iter(states.clone()), states);
                while !new.is_empty() {
                    self.hold(seen.len())?;
                    new = self.advance(inner, new, None)?;
                    self.budget.spend(16 * new.len())?;
                    new.retain(|state| seen.insert(state.clone()));
                }
                after.extend(seen);
            }
            _ => {
                for state in states {
                    after.extend(self.advance_one(expr, state, goal)?);
                    self.hold(after.len())?;
                }
            }
        }
        after.sort_unstable();
        after.dedup();
        Ok(after)
    }

    fn advance_one(
        &mut self,
        expr: &Expr,
        state: State,
        goal: Option<usize>,
    ) -> Result<Vec<State>, Limit> {
        match expr {
            Expr::Power(inner, count) => self.power(inner, count, state),
            Expr::Intersection(pair) | Expr::Difference(pair) => {
                let mut first: Vec<State> = self.advance(&pair[0], vec![state.clone()], goal)?;
                let second: Vec<State> = self.advance(&pair[1], vec![state], goal)?;
                let is_wanted = matches!(expr, Expr::Intersection(_));
                first.retain(|it| second.binary_search(it).is_ok() == is_wanted);
                Ok(first)
            }
            Expr::Builder(builder) => {
                let ends = self.builder(builder, state.at, goal)?.into_iter();
                Ok(ends.map(|at| State { at, ..state.clone() }).collect())
            }
            _ => unreachable!("a word variable is one of its builder's own pieces"),
        }
    }

    fn power(&mut self, inner: &Expr, count: &Sum, state: State) -> Result<Vec<State>, Limit> {
        let count: Sum = count.with(|it| self.value(&state.known, it));
        let (mut after, mut states, mut times) = (Vec::new(), vec![state], 0);
        while !states.is_empty() && count.value().is_none_or(|count| times <= count) {
            for state in std::mem::take(&mut states) {
                self.budget.spend(32)?;
                after.extend(learn(&state, Condition::zero(count.clone().shifted(-times))));
                // A round that reads nothing can be repeated as often as is needed, and can come last.
                for next in self.advance(inner, vec![state.clone()], None)? {
                    let more = || Condition::at_least_zero(count.clone().shifted(-times - 1));
                    match next.at == state.at {
                        true => after.extend(learn(&next, more())),
                        false => states.push(next),
                    }
                }
            }
            self.hold(after.len() + states.len())?;
            states.sort_unstable();
            states.dedup();
            times += 1;
        }
        Ok(after)
    }

    /// Depth first, since two word variables alone have a state for each pair of places.
    fn builder(
        &mut self,
        builder: &Builder,
        at: usize,
        goal: Option<usize>,
    ) -> Result<BTreeSet<usize>, Limit> {
        let (mut ends, mut seen) = (BTreeSet::new(), BTreeSet::<(usize, State)>::new());
        let mut pending: Vec<(usize, State)> = vec![(0, State { at, ..State::default() })];
        let mut facts: usize = 0;
        while let Some((done, state)) = pending.pop() {
            self.hold(seen.len() + pending.len() + facts * (FACT_BYTES / STATE_BYTES))?;
            let goal: Option<usize> = goal.filter(|_| done + 1 >= builder.pieces.len());
            let after: Vec<State> = match builder.pieces.get(done) {
                Some(&Expr::Word(word, is_reversed)) => {
                    self.word(builder, (word, is_reversed), state, goal)?
                }
                Some(piece) => {
                    let mut after: Vec<State> = self.advance(piece, vec![state], goal)?;
                    self.budget.spend(16 * after.len())?;
                    after.retain(|it| seen.insert((done, it.clone())));
                    facts += after.iter().map(|it| it.known.facts.len()).sum::<usize>();
                    after
                }
                None if goal.is_some_and(|it| it != state.at) || ends.contains(&state.at) => {
                    continue;
                }
                None => {
                    ends.extend(self.holds(builder, &state.known)?.then_some(state.at));
                    continue;
                }
            };
            pending.extend(after.into_iter().map(|state| (done + 1, state)));
        }
        Ok(ends)
    }

    fn word(
        &mut self,
        builder: &Builder,
        (word, is_reversed): (usize, bool),
        state: State,
        goal: Option<usize>,
    ) -> Result<Vec<State>, Limit> {
        if let Some(string) = self.spell(&state.known, Part::Word(word, is_reversed)) {
            self.budget.spend(8 + string.len())?;
            let at = string.into_iter().try_fold(state.at, |at, read| self.step(at, read));
            return Ok(Vec::from_iter(at.map(|at| State { at, ..state })));
        }
        let (from, most, domain) = (state.at, self.most, &builder.domains[word]);
        // Its later copies need their room.
        let before: usize = self.tape.length(from);
        self.most = before + most.saturating_sub(before) / builder.uses(word);
        let domain = if is_reversed { &domain.reversed() } else { domain };
        let after = self.advance(domain, vec![state], goal);
        self.most = most;
        let mut after: Vec<State> = after?;
        after.retain(|it| goal.is_none_or(|goal| goal == it.at));
        self.budget.spend(16 * after.len())?;
        for State { at, known } in &mut after {
            Rc::make_mut(known).words.push((word, from, *at, is_reversed));
        }
        Ok(after)
    }

    /// Whether some values of the numbers that are still unknown meet the builder's condition.
    fn holds(&self, builder: &Builder, known: &Known) -> Result<bool, Limit> {
        let length: usize = known.words.iter().map(|it| self.span(it.1, it.2)).sum();
        let mut truths: BTreeMap<&Condition, bool> = BTreeMap::new();
        for atom in builder.condition.atoms() {
            self.budget.spend(32 + length)?;
            let spell = |parts: &[Part]| -> Vec<Terminal> {
                parts.iter().filter_map(|&part| self.spell(known, part)).flatten().collect()
            };
            truths.extend(match *atom {
                Condition::Same([ref a, ref b]) => Some((atom, spell(a) == spell(b))),
                Condition::Within(word, other) => {
                    let string: Vec<Terminal> = spell(&[Part::Word(word, false)]);
                    Some((atom, contains(&builder.others[other], &string, self.budget)?))
                }
                _ => None,
            });
        }
        let truth = |it: &Condition| truths.get(it).copied().map(Condition::known);
        let own: Condition = builder.condition.map(&mut |it| truth(it).unwrap_or(it.clone()));
        let all = Condition::all(known.facts.iter().cloned().chain([own]));
        is_satisfiable(all.with(|it| self.value(known, it)), self.budget)
    }

    fn value(&self, known: &Known, quantity: Quantity) -> Option<Sum> {
        let place = |word: usize| known.words.iter().find(|it| it.0 == word);
        Some(Sum::constant(match quantity {
            Quantity::Number(number) => known.numbers.iter().find(|it| it.0 == number)?.1,
            Quantity::Length(word) => place(word).map(|it| self.span(it.1, it.2))? as i64,
            Quantity::Count(word, terminal) => {
                let string = place(word).map(|it| self.tape.between(it.1, it.2))?;
                string.iter().filter(|&&it| it == terminal).count() as i64
            }
        }))
    }

    fn spell(&self, known: &Known, part: Part) -> Option<Vec<Terminal>> {
        let (word, is_reversed) = match part {
            Part::Terminal(terminal) => return Some(vec![terminal]),
            Part::Word(word, is_reversed) => (word, is_reversed),
        };
        let &(_, from, to, was_reversed) = known.words.iter().find(|it| it.0 == word)?;
        let mut string: Vec<Terminal> = self.tape.between(from, to).into_owned();
        if is_reversed != was_reversed {
            string.reverse();
        }
        Some(string)
    }

    fn span(&self, from: usize, to: usize) -> usize {
        self.tape.length(to) - self.tape.length(from)
    }

    fn step(&mut self, at: usize, read: Terminal) -> Option<usize> {
        (self.tape.length(at) < self.most).then(|| self.tape.step(at, read))?
    }

    fn hold(&self, states: usize) -> Result<(), Limit> {
        self.budget.hold(states.saturating_mul(STATE_BYTES).saturating_add(self.tape.bytes()))
    }
}

/// The state with one more fact, unless that is plainly false. An equation in one number gives its value.
fn learn(state: &State, fact: Condition) -> Option<State> {
    let numbers: &[(usize, i64)] = &state.known.numbers;
    let fact: Condition = fact.with(|quantity| {
        numbers.iter().find(|it| quantity == Quantity::Number(it.0)).map(|it| Sum::constant(it.1))
    });
    let mut state: State = (fact != Condition::FALSE).then(|| state.clone())?;
    if let Condition::Zero(Sum { terms, constant }) = &fact
        && let [(&Quantity::Number(number), factor)] = Vec::from_iter(terms)[..]
        && constant.abs() < LARGEST_KNOWN
    {
        (constant % factor == 0).then_some(())?;
        Rc::make_mut(&mut state.known).numbers.push((number, -constant / factor));
    } else if fact != Condition::TRUE {
        Rc::make_mut(&mut state.known).facts.insert(fact);
    }
    Some(state)
}
