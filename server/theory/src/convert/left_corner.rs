//! The automata of a grammar that stack their own states, as a call stack holds return addresses.
//!
//! In the state q_{a/c} an a is complete but for a c, so an a begins in q_{a/a}. In q_a it is
//! complete. A run starts in q_{S/S}, and accepts in q_S with an empty stack.

use rustc_hash::{FxHashMap, FxHashSet};

use super::acceptance::no_stack_move;
use super::step::Conversion;
use super::{MOST_PARTS, Stage, TOO_MANY_TRANSITIONS, cnf, fresh};
use crate::grammar::analysis::RuleIndex;
use crate::{
    AcceptBy, Budget, Grammar, Id, Limit, Model, Pda, State, Symbol, Terminal, Transition, Variable,
};

/// For each rule c → d e, the automaton expands q_{c/c} to q_{d/d} and reduces q_d to q_{c/e}, then
/// expands that to q_{e/e} and reduces q_e to q_c. It reads x from q_{x/x} to q_x.
///
/// Longer rules are split first. A rule c → d has one expansion and one reduction, and c → ε is a
/// move from q_{c/c} to q_c.
pub fn recursive(
    grammar: &Grammar,
    budget: &Budget,
    mut stages: Option<&mut Vec<Stage>>,
) -> Result<Pda, Limit> {
    let mut work = Conversion::new(grammar, stages.as_deref_mut());
    work.take(cnf::bodies::split_all(grammar, budget)?);
    build(&work.model, &LEVELS[..1], budget, stages)
}

/// The [`recursive`] automaton after right-expansion elimination, left-expansion elimination and
/// transition flattening. Between two words, a run makes at most one reduction and one expansion.
///
/// That needs a grammar whose bodies are two symbols or one terminal, so it is made one first.
pub fn convert(
    grammar: &Grammar,
    budget: &Budget,
    mut stages: Option<&mut Vec<Stage>>,
) -> Result<Pda, Limit> {
    let mut work = Conversion::new(grammar, stages.as_deref_mut());
    work.take(cnf::bodies::split_all(grammar, budget)?);
    cnf::remove_epsilon_rules(&mut work, budget)?;
    cnf::remove_unit_rules(&mut work, budget)?;
    build(&work.model, &LEVELS, budget, stages)
}

/// How far the automaton has been transformed.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Recursive,
    NoRightExpansion,
    NoLeftExpansion,
    Flat,
}

const LEVELS: [(Level, &str, &str); 4] = [
    (
        Level::Recursive,
        "Build the automaton that stacks its states",
        "In q_{c/e} a c lacks only an e, so the automaton pushes that state to expand to q_{e/e}, \
         and pops it to reduce once the e is complete in q_e.",
    ),
    (
        Level::NoRightExpansion,
        "Eliminate the right expansions",
        "For c -> d e, a state q_{a/c} now expands straight to the d and goes on to q_{a/e}, so \
         the moves into and out of the right child c go, and with them all chains of reductions.",
    ),
    (
        Level::NoLeftExpansion,
        "Eliminate the left expansions",
        "A state now expands straight to a first word, and for c -> d e a conditional move leads \
         from q_d to q_{c/e} and leaves the stack as it is, so the moves into the left child c \
         go, and with them all chains of expansions.",
    ),
    (
        Level::Flat,
        "Flatten the transitions",
        "To expand, read one word and reduce to a complete state is one move that reads the word.",
    ),
];

/// The automaton of the last level, with each level that changes a move as a stage.
fn build(
    grammar: &Grammar,
    levels: &[(Level, &str, &str)],
    budget: &Budget,
    stages: Option<&mut Vec<Stage>>,
) -> Result<Pda, Limit> {
    let by_head = RuleIndex::by_head(grammar);
    let at = |level: Level| Builder::new(grammar, &by_head, budget).moves(level);
    // The last comes first, since it is the likeliest to be refused.
    let last = at(levels[levels.len() - 1].0)?;
    let result = automaton(grammar, &last);
    if let Some(stages) = stages {
        let mut before: Option<FxHashSet<Move>> = None;
        for &(level, title, why) in levels {
            let moves = at(level)?;
            let set: FxHashSet<Move> = moves.iter().copied().collect();
            if before.as_ref() != Some(&set) {
                let result = Model::Pda(automaton(grammar, &moves));
                stages.push(Stage { title: title.to_owned(), why: why.to_owned(), result });
            }
            before = Some(set);
        }
        // The same moves may have come in another order.
        stages.last_mut().into_iter().for_each(|stage| stage.result = Model::Pda(result.clone()));
    }
    Ok(result)
}

/// A state: q_{whole/missing}, or q_whole.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Place {
    whole: Symbol,
    missing: Option<Symbol>,
}

fn begun(whole: Symbol) -> Place {
    lacking(whole, whole)
}

fn lacking(whole: Symbol, missing: Symbol) -> Place {
    Place { whole, missing: Some(missing) }
}

fn complete(whole: Symbol) -> Place {
    Place { whole, missing: None }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Move {
    from: Place,
    action: Action,
    to: Place,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Action {
    Read(Option<Terminal>),
    /// Pushes the state that it leaves.
    Expand,
    /// Pops this state.
    Reduce(Place),
    /// Needs this state on top, and leaves it there.
    Conditional(Place),
}

struct Builder<'a> {
    grammar: &'a Grammar,
    by_head: &'a RuleIndex,
    budget: &'a Budget<'a>,
    moves: Vec<Move>,
    /// The moves that could be made again.
    recent: FxHashSet<Move>,
    /// The incomplete states that moves lead to, in the order that they were met.
    places: Vec<Place>,
    is_met: FxHashSet<Place>,
}

impl<'a> Builder<'a> {
    fn new(grammar: &'a Grammar, by_head: &'a RuleIndex, budget: &'a Budget<'a>) -> Self {
        let start = begun(Symbol::Variable(grammar.start));
        let (places, is_met) = (vec![start], FxHashSet::from_iter([start]));
        let (moves, recent) = (Vec::new(), FxHashSet::default());
        Builder { grammar, by_head, budget, moves, recent, places, is_met }
    }

    fn moves(mut self, level: Level) -> Result<Vec<Move>, Limit> {
        if level == Level::Recursive {
            self.follow_rules()?;
        } else {
            let mut next = 0;
            while let Some(&place) = self.places.get(next) {
                // Each move that is made for a state leaves it, or has it on top of the stack.
                self.recent = FxHashSet::default();
                self.await_missing(place, level)?;
                next += 1;
            }
        }
        for place in std::mem::take(&mut self.places) {
            if let Symbol::Terminal(word) = place.whole {
                self.add(place, Action::Read(Some(word)), complete(place.whole))?;
            }
        }
        Ok(self.moves)
    }

    fn follow_rules(&mut self) -> Result<(), Limit> {
        for (_, rule) in self.grammar.rules() {
            let head = Symbol::Variable(rule.head);
            let mut here = begun(head);
            if rule.body.is_empty() {
                self.add(here, Action::Read(None), complete(head))?;
            }
            for (index, &child) in rule.body.iter().enumerate() {
                let next = Place { whole: head, missing: rule.body.get(index + 1).copied() };
                self.call(here, child, next)?;
                here = next;
            }
        }
        Ok(())
    }

    /// The moves by which q_{a/c} gets its c, without expanding to it unless it is a word.
    fn await_missing(&mut self, here: Place, level: Level) -> Result<(), Limit> {
        let (Symbol::Variable(_), Some(missing)) = (here.whole, here.missing) else {
            return Ok(());
        };
        let word = [missing];
        let bodies: Vec<&[Symbol]> = match missing {
            Symbol::Terminal(_) => vec![&word],
            Symbol::Variable(variable) => self.bodies(variable).collect(),
        };
        let mut corners: Vec<Symbol> = Vec::new();
        for body in bodies {
            let next = Place { missing: body.get(1).copied(), ..here };
            match *body {
                [] => self.add(here, Action::Read(None), next)?,
                [Symbol::Terminal(word)] if level == Level::Flat => {
                    self.add(here, Action::Read(Some(word)), next)?;
                }
                [first @ Symbol::Variable(_), ..] if level >= Level::NoLeftExpansion => {
                    corners.push(first);
                    self.add(complete(first), Action::Reduce(here), next)?;
                }
                [first, ..] => self.call(here, first, next)?,
            }
        }
        self.climb(here, corners)
    }

    /// The moves that build each of `corners` from its first word up, with `top` on the stack.
    fn climb(&mut self, top: Place, mut corners: Vec<Symbol>) -> Result<(), Limit> {
        let mut is_done: FxHashSet<Symbol> = FxHashSet::default();
        while let Some(corner) = corners.pop() {
            match corner {
                _ if !is_done.insert(corner) => {}
                Symbol::Terminal(_) => self.add(top, Action::Expand, begun(corner))?,
                Symbol::Variable(variable) => {
                    for body in self.bodies(variable) {
                        let next = Place { whole: corner, missing: body.get(1).copied() };
                        self.add(complete(body[0]), Action::Conditional(top), next)?;
                        corners.push(body[0]);
                    }
                }
            }
        }
        Ok(())
    }

    fn bodies(&self, head: Variable) -> impl Iterator<Item = &'a [Symbol]> + use<'a> {
        let (grammar, by_head) = (self.grammar, self.by_head);
        by_head[head].iter().map(move |&id| grammar.rule(id).body)
    }

    /// Expands `from` to `child`, and reduces that to `to`.
    fn call(&mut self, from: Place, child: Symbol, to: Place) -> Result<(), Limit> {
        self.add(from, Action::Expand, begun(child))?;
        self.add(complete(child), Action::Reduce(from), to)
    }

    fn add(&mut self, from: Place, action: Action, to: Place) -> Result<(), Limit> {
        if self.recent.insert(Move { from, action, to }) {
            if self.moves.len() >= MOST_PARTS {
                return Err(TOO_MANY_TRANSITIONS);
            }
            self.moves.push(Move { from, action, to });
            self.places.extend((to.missing.is_some() && self.is_met.insert(to)).then_some(to));
        }
        self.budget.spend(8)
    }
}

fn automaton(grammar: &Grammar, moves: &[Move]) -> Pda {
    let terminals = grammar.terminals.iter().map(|(_, name)| name);
    let labels = fresh::labels(terminals.chain(grammar.variables.iter().map(|(_, name)| name)));
    let label = |symbol: Symbol| match symbol {
        Symbol::Terminal(terminal) => &labels[terminal.index()],
        Symbol::Variable(variable) => &labels[grammar.terminals.len() + variable.index()],
    };
    let mut states: FxHashMap<Place, State> = FxHashMap::default();
    let mut state = |pda: &mut Pda, place: Place| {
        *states.entry(place).or_insert_with(|| {
            let name = match place.missing {
                Some(missing) => format!("q_{{{}/{}}}", label(place.whole), label(missing)),
                None => format!("q_{{{}}}", label(place.whole)),
            };
            fresh::distinct(&mut pda.states, &name)
        })
    };
    let terminals = grammar.terminals.clone();
    let mut pda = Pda { terminals, accept_by: AcceptBy::Both, ..Pda::default() };
    let start = Symbol::Variable(grammar.start);
    pda.start = vec![state(&mut pda, begun(start))];
    pda.finals = vec![state(&mut pda, complete(start))];
    for &Move { from, action, to } in moves {
        let plain = no_stack_move(state(&mut pda, from), state(&mut pda, to));
        let mut stacked = |place: Place| {
            let state = state(&mut pda, place);
            vec![pda.stack_symbols.intern(&pda.states[state])]
        };
        let transition = match action {
            Action::Read(word) => Transition { read: Vec::from_iter(word), ..plain },
            Action::Expand => Transition { push: stacked(from), ..plain },
            Action::Reduce(top) => Transition { pop: stacked(top), ..plain },
            Action::Conditional(top) => {
                Transition { pop: stacked(top), push: stacked(top), ..plain }
            }
        };
        pda.transitions.push(transition);
    }
    pda
}
