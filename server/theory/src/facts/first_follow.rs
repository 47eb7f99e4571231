//! FIRST and FOLLOW.

use crate::digraph::{Closure, Edge};
use crate::grammar::analysis;
use crate::pda::bit_set::{BitSet, BitSets};
use crate::{Budget, Grammar, Id, Limit, Symbol, Terminal, Variable};

/// What a parser sees next. The end of the input is no terminal, not even one named `$`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Lookahead {
    Terminal(Terminal),
    End,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FirstFollow {
    nullable: Vec<bool>,
    first: Closure,
    pub(super) follow: Closure,
    /// The end marker's number.
    pub(super) end: usize,
}

/// The sets of every variable, defined by sentential forms:
///
/// - FIRST(A) = { a | A ⇒* aβ }, with ε if A ⇒* ε;
/// - FOLLOW(A) = { a | S ⇒* αAaβ }, with the end marker if S ⇒* αA.
///
/// So the rules of an unreachable variable add to no FOLLOW.
pub fn first_follow(grammar: &Grammar, budget: &Budget) -> Result<FirstFollow, Limit> {
    budget.spend(4 * (grammar.rule_count() + grammar.symbol_count()))?;
    let (count, end) = (grammar.variables.len(), grammar.terminals.len());
    let nullable: Vec<bool> = analysis::nullable(grammar);

    let (mut own, mut edges) = (BitSets::new(count), Vec::<Edge>::new());
    let mut single = BitSet::default();
    for (_, rule) in grammar.rules() {
        for &symbol in rule.body {
            match symbol {
                Symbol::Variable(variable) => edges.push((rule.head.index(), variable.0)),
                Symbol::Terminal(terminal) => {
                    single.clear();
                    single.insert(terminal.index());
                    own.grow(rule.head.index(), &single, budget)?;
                }
            }
            if !symbol.variable().is_some_and(|variable| nullable[variable.index()]) {
                break;
            }
        }
    }
    let first = Closure::new(own, &edges, budget)?;

    let (mut own, mut edges) = (BitSets::new(count), Vec::<Edge>::new());
    own.grow(grammar.start.index(), &BitSet::of(end), budget)?;
    let reachable: Vec<bool> = analysis::reachable(grammar);
    let mut after = BitSet::default();
    for (_, rule) in grammar.rules().filter(|(_, rule)| reachable[rule.head.index()]) {
        after.clear();
        let mut can_end = true;
        for &symbol in rule.body.iter().rev() {
            if let Symbol::Variable(variable) = symbol {
                own.grow(variable.index(), &after, budget)?;
                edges.extend(can_end.then_some((variable.index(), rule.head.0)));
            }
            if !symbol.variable().is_some_and(|variable| nullable[variable.index()]) {
                after.clear();
                can_end = false;
            }
            match symbol {
                Symbol::Variable(variable) => after.union(&first[variable.index()]),
                Symbol::Terminal(terminal) => after.insert(terminal.index()),
            };
        }
    }
    let follow = Closure::new(own, &edges, budget)?;
    Ok(FirstFollow { nullable, first, follow, end })
}

impl FirstFollow {
    /// Whether ε is in FIRST(A).
    pub fn nullable(&self, variable: Variable) -> bool {
        self.nullable[variable.index()]
    }

    /// The terminals of FIRST(A), in the order of their ids.
    pub fn first(&self, variable: Variable) -> impl Iterator<Item = Terminal> {
        self.first[variable.index()].iter().map(Terminal::new)
    }

    /// FOLLOW(A), in the order of the terminals' ids, with the end marker last.
    pub fn follow(&self, variable: Variable) -> impl Iterator<Item = Lookahead> {
        self.lookaheads(&self.follow[variable.index()])
    }

    /// The members of a set in which the end marker has the number after the terminals'.
    pub(super) fn lookaheads(&self, set: &BitSet) -> impl Iterator<Item = Lookahead> {
        set.iter().map(|number| match number == self.end {
            true => Lookahead::End,
            false => Lookahead::Terminal(Terminal::new(number)),
        })
    }

    /// Adds FIRST(βL) to `set`, for the string β and the lookaheads L, and tells whether it grew.
    #[inline]
    pub(super) fn add_first(
        &self,
        set: &mut BitSet,
        string: &[Symbol],
        after: &BitSet,
        budget: &Budget,
    ) -> Result<bool, Limit> {
        let mut grew = false;
        for &symbol in string {
            budget.spend(self.set_work())?;
            match symbol {
                Symbol::Terminal(terminal) => return Ok(set.insert(terminal.index()) | grew),
                Symbol::Variable(variable) => {
                    grew |= set.union(&self.first[variable.index()]);
                    if !self.nullable(variable) {
                        return Ok(grew);
                    }
                }
            }
        }
        budget.spend(self.set_work())?;
        Ok(set.union(after) | grew)
    }

    /// The work of one operation on a set of lookaheads.
    pub(super) fn set_work(&self) -> usize {
        4 + self.end / 128
    }
}
