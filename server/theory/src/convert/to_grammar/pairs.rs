//! The A_pq grammar of an automaton in normal form.

use rustc_hash::{FxHashMap, FxHashSet};

use super::runs::{Moves, Runs};
use crate::convert::rewrite::TOO_MANY_RULES;
use crate::convert::step::show_growth;
use crate::convert::{MOST_PARTS, Stage, fresh};
use crate::pda::reachability::Reachability;
use crate::{Budget, Grammar, Id, Limit, Names, Pda, State, Symbol, Terminal, Variable};

/// A_pq derives the inputs that take p with an empty stack to q with an empty stack:
///
/// - A_pq → a A_rs b, if p reads a and pushes t to r, and s reads b and pops t to q;
/// - A_pq → a A_rq, if p reads a to r and leaves the stack alone;
/// - A_pq → A_pr A_rq;
/// - A_pp → ε.
///
/// Unless `all_rules` are wanted, only those are built that some accepting run needs.
pub(super) fn grammar(
    pda: &Pda,
    all_rules: bool,
    budget: &Budget,
    stages: Option<&mut Vec<Stage>>,
) -> Result<Grammar, Limit> {
    if all_rules && pda.states.len().saturating_pow(3) > MOST_PARTS {
        return Err(TOO_MANY_RULES);
    }
    let reachability = (!all_rules).then(|| Reachability::new(pda, budget)).transpose()?;
    let used =
        pda.transitions().filter(|&(id, _)| reachability.as_ref().is_none_or(|r| r.useful(id)));
    let moves = Moves::new(pda.states.len(), used.map(|(_, transition)| transition));
    let mut builder = Builder {
        runs: (!all_rules).then(|| Runs::new(&moves, budget)).transpose()?,
        grammar: Grammar::new(Names::default(), pda.terminals.clone(), Variable(0)),
        sorts: Vec::new(),
        pairs: Vec::new(),
        variables: FxHashMap::default(),
        states: pda.states.ids().collect(),
        budget,
    };
    builder.variable(pda.start[0], pda.finals[0]);
    for p in pda.states.ids().filter(|_| all_rules) {
        pda.states.ids().for_each(|q| _ = builder.variable(p, q));
    }
    let mut head = Variable(0);
    while head.index() < builder.pairs.len() {
        builder.add_rules(head, &moves)?;
        head.0 += 1;
    }
    let Builder { mut grammar, sorts, pairs, .. } = builder;
    let labels = fresh::labels(pda.states.iter().map(|(_, name)| name));
    let name = |(p, q): &(State, State)| {
        format!("A_{{{},{}}}", labels[p.index()], labels[q.index()]).into()
    };
    grammar.variables = Names::from_distinct(pairs.iter().map(name).collect());
    show_growth(&grammar, &sorts, &STEPS, stages);
    Ok(grammar)
}

#[derive(Clone, Copy)]
enum Sort {
    Nested,
    Direct,
    Split,
    Empty,
}

/// In the order of [`Sort`].
const STEPS: [(&str, &str); 4] = [
    (
        "Add A_{p,q} -> a A_{r,s} b for each push from p to r and matching pop from s to q",
        "A_{p,q} derives what takes p to q from an empty stack to an empty stack, and if the \
         stack is never empty in between, the last move pops what the first one pushed.",
    ),
    (
        "Add A_{p,q} -> a A_{r,q} for each move from p to r that leaves the stack alone",
        "After such a move the stack is still empty, and the run goes on from r.",
    ),
    (
        "Add A_{p,q} -> A_{p,r} A_{r,q}",
        "If the stack is empty in some state r on the way, the run is two shorter ones.",
    ),
    ("Add A_{p,p} -> ε", "A run with no moves reads nothing."),
];

struct Builder<'a> {
    /// None if every rule is wanted.
    runs: Option<Runs>,
    grammar: Grammar,
    sorts: Vec<usize>,
    /// For each variable, its states.
    pairs: Vec<(State, State)>,
    variables: FxHashMap<(State, State), Variable>,
    states: Vec<State>,
    budget: &'a Budget<'a>,
}

impl Builder<'_> {
    fn add_rules(&mut self, head: Variable, moves: &Moves<'_>) -> Result<(), Limit> {
        let (p, q) = self.pairs[head.index()];
        let mut seen: FxHashSet<Vec<Symbol>> = FxHashSet::default();
        let mut around = |this: &mut Self, sort: Sort, [a, b]: [&[Terminal]; 2], r, s| {
            this.budget.spend(1)?;
            if r != s && !this.joins(r, s) {
                return Ok(());
            }
            let mut body: Vec<Symbol> = a.iter().chain(b).map(|&t| Symbol::Terminal(t)).collect();
            body.insert(a.len(), this.variable(r, s));
            if seen.insert(body.clone()) { this.add(sort, head, &body) } else { Ok(()) }
        };
        for first in &moves.from[p.index()] {
            let Some(&pushed) = first.push.first() else {
                around(self, Sort::Direct, [&first.read, &[]], first.to, q)?;
                continue;
            };
            self.budget.spend(1)?;
            for last in moves.pops_into.get(&(q, pushed)).into_iter().flatten() {
                around(self, Sort::Nested, [&first.read, &last.read], first.to, last.from)?;
            }
        }
        for r in self.middles(p, q)? {
            let body = [self.variable(p, r), self.variable(r, q)];
            self.add(Sort::Split, head, &body)?;
        }
        if p == q { self.add(Sort::Empty, head, &[]) } else { Ok(()) }
    }

    /// The states that cut a run from p to q in two.
    fn middles(&self, p: State, q: State) -> Result<Vec<State>, Limit> {
        let candidates = self.runs.as_ref().map_or(&self.states, |runs| {
            std::cmp::min_by_key(&runs.from[p.index()], &runs.to[q.index()], |ends| ends.len())
        });
        self.budget.spend(candidates.len())?;
        let mut middles: Vec<State> =
            candidates.iter().copied().filter(|&r| self.joins(p, r) && self.joins(r, q)).collect();
        middles.sort();
        Ok(middles)
    }

    fn joins(&self, p: State, q: State) -> bool {
        self.runs.as_ref().is_none_or(|runs| runs.joins(p, q))
    }

    fn variable(&mut self, p: State, q: State) -> Symbol {
        Symbol::Variable(*self.variables.entry((p, q)).or_insert_with(|| {
            self.pairs.push((p, q));
            Variable::new(self.pairs.len() - 1)
        }))
    }

    fn add(&mut self, sort: Sort, head: Variable, body: &[Symbol]) -> Result<(), Limit> {
        if self.sorts.len() >= MOST_PARTS {
            return Err(TOO_MANY_RULES);
        }
        self.grammar.add_rule(head, body);
        self.sorts.push(sort as usize);
        self.budget.spend(4)
    }
}
