//! A grammar's useful rules, laid out as dotted rules.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use crate::grammar::analysis;
use crate::pda::bit_set::BitSet;
use crate::pda::lists::Lists;
use crate::{Budget, Grammar, Id, Limit, Symbol, Terminal};

/// A variable or a terminal: the variables keep their numbers, a new start variable S′ follows
/// them, and the terminals follow that.
pub(super) type Code = u32;

/// A dotted rule's number. All of A → α• share the number A, so a dot is complete exactly if it
/// is a variable's code.
pub(super) type DotId = u32;

/// A → α•Xβ.
#[derive(Clone, Copy, Debug)]
pub(super) struct Dot {
    /// X, or `NO_SYMBOL` if the dot is complete.
    pub symbol: Code,
    /// A → αX•β.
    pub next: DotId,
    pub head: Code,
    /// Whether X ⇒* ε.
    pub nullable: bool,
}

pub(super) const NO_SYMBOL: Code = Code::MAX;

/// A rule A → αXβ with α ⇒* ε, which makes X a left corner of A.
#[derive(Clone, Copy, Debug)]
pub(super) struct Corner {
    pub head: Code,
    /// A → αX•β.
    pub next: DotId,
}

/// Variables that derive only ε are left out of the bodies, so that they hide no right recursion.
#[derive(Debug)]
pub(super) struct Dotted {
    pub dots: Vec<Dot>,
    /// S′, the last variable.
    pub goal: Code,
    /// S′ → •S; or S′ → • if the language is {ε}; or none if it is empty.
    pub start: Option<DotId>,
    pub terminal_count: usize,
    pub nullable: Vec<bool>,
    /// For each symbol, the rules of which it is a left corner.
    pub corners: Lists<Corner>,
    /// For each variable, its left corners, without repeats. Variables come first.
    pub left: Lists<Code>,
    /// For each terminal a, the variables A with A ⇒* aβ.
    begin_with: Vec<OnceLock<BitSet>>,
    begin_with_bytes: AtomicUsize,
}

impl Dotted {
    pub fn new(grammar: &Grammar, budget: &Budget) -> Result<Dotted, Limit> {
        let size = grammar.rule_count() + grammar.symbol_count() + grammar.variables.len();
        budget.spend(16 * size)?;
        budget.hold(48 * size)?;
        let useful = analysis::useful_rules(grammar);
        let rules = || grammar.rules().filter(|(id, _)| useful[id.index()]).map(|(_, rule)| rule);
        let (mut nullable, mut only_empty) = (Vec::new(), vec![false; grammar.variables.len()]);
        if rules().any(|rule| rule.body.is_empty()) {
            nullable = analysis::nullable(grammar);
            only_empty = derive_only_empty(grammar, &useful);
        }
        let goal = grammar.variables.len() as Code;
        nullable.resize(goal as usize + 1, false);

        let complete = |head| Dot { symbol: NO_SYMBOL, next: head, head, nullable: false };
        let mut dots: Vec<Dot> = Vec::with_capacity(grammar.symbol_count() + goal as usize + 2);
        dots.extend((0..=goal).map(complete));
        let mut corners: Vec<(usize, Corner)> = Vec::with_capacity(grammar.rule_count() + 1);
        let mut add_rule = |head: Code, body: &[Symbol]| -> DotId {
            let first = dots.len();
            for &symbol in body {
                let (symbol, nullable) = match symbol {
                    Symbol::Variable(v) if only_empty[v.index()] => continue,
                    Symbol::Variable(v) => (v.0, nullable[v.index()]),
                    Symbol::Terminal(a) => (goal + 1 + a.0, false),
                };
                dots.push(Dot { symbol, next: dots.len() as DotId + 1, head, nullable });
            }
            let Some(last) = dots[first..].last_mut() else { return head };
            last.next = head;
            for dot in &dots[first..] {
                corners.push((dot.symbol as usize, Corner { head, next: dot.next }));
                if !dot.nullable {
                    break;
                }
            }
            first as DotId
        };
        rules().for_each(|rule| _ = add_rule(rule.head.0, rule.body));
        let start = rules().next().map(|_| add_rule(goal, &[Symbol::Variable(grammar.start)]));

        let terminal_count = grammar.terminals.len();
        let symbol_count = goal as usize + 1 + terminal_count;
        let corners = Lists::new(symbol_count, corners.iter().copied());
        Ok(Dotted {
            dots,
            goal,
            start,
            terminal_count,
            nullable,
            left: left_corners(&corners, goal as usize + 1, symbol_count),
            corners,
            begin_with: vec![OnceLock::new(); terminal_count],
            begin_with_bytes: AtomicUsize::new(0),
        })
    }

    pub fn variable_count(&self) -> usize {
        self.goal as usize + 1
    }

    #[inline]
    pub fn is_complete(&self, dot: DotId) -> bool {
        dot <= self.goal
    }

    /// The dots that are not complete: those of each rule in turn.
    pub fn incomplete(&self) -> std::ops::Range<DotId> {
        self.goal + 1..self.dots.len() as DotId
    }

    /// Whether an incomplete dot is the first of its rule.
    pub fn begins_rule(&self, dot: DotId) -> bool {
        self.dots[dot as usize - 1].next != dot
    }

    /// The code of a terminal of the alphabet.
    #[inline]
    pub fn code(&self, terminal: Terminal) -> Option<Code> {
        (terminal.index() < self.terminal_count).then(|| self.goal + 1 + terminal.0)
    }

    #[inline]
    pub fn terminal(&self, code: Code) -> Option<Terminal> {
        code.checked_sub(self.goal + 1).map(Terminal)
    }

    /// The variables A with A ⇒* aβ, for a terminal a of the alphabet. They are found on first use,
    /// and not charged as work: a bounded answer must not depend on the questions before it.
    #[inline]
    pub fn begin_with(&self, terminal: Terminal) -> &BitSet {
        self.begin_with[terminal.index()].get_or_init(|| {
            let mut variables = BitSet::default();
            let mut found = vec![self.goal + 1 + terminal.0];
            while let Some(symbol) = found.pop() {
                let heads = self.corners[symbol as usize].iter().map(|corner| corner.head);
                found.extend(heads.filter(|&head| variables.insert(head as usize)));
            }
            self.begin_with_bytes.fetch_add(8 * variables.span().len(), Ordering::Relaxed);
            variables
        })
    }

    /// The bytes of the tables that grow with use.
    pub fn cached_bytes(&self) -> usize {
        self.begin_with_bytes.load(Ordering::Relaxed)
    }
}

/// For each variable, whether its useful rules lead to no terminal.
pub(crate) fn derive_only_empty(grammar: &Grammar, useful: &[bool]) -> Vec<bool> {
    let uses = analysis::RuleIndex::by_use(grammar);
    let mut only_empty = vec![true; grammar.variables.len()];
    let has_terminal = |body: &[Symbol]| body.iter().any(|symbol| symbol.terminal().is_some());
    let mut found: Vec<_> =
        grammar.rules().filter(|(_, rule)| has_terminal(rule.body)).map(|(id, _)| id).collect();
    while let Some(id) = found.pop() {
        let head = grammar.rule(id).head;
        if useful[id.index()] && std::mem::take(&mut only_empty[head.index()]) {
            found.extend(&uses[head]);
        }
    }
    only_empty
}

fn left_corners(
    corners: &Lists<Corner>,
    variable_count: usize,
    symbol_count: usize,
) -> Lists<Code> {
    let mut last = vec![NO_SYMBOL; variable_count];
    let mut pairs = Vec::new();
    for symbol in 0..symbol_count as Code {
        for corner in &corners[symbol as usize] {
            if std::mem::replace(&mut last[corner.head as usize], symbol) != symbol {
                pairs.push((corner.head as usize, symbol));
            }
        }
    }
    Lists::new(variable_count, pairs.iter().copied())
}
