//! A grammar as each variable's list of bodies, for constructions that go variable by variable.

use rustc_hash::FxHashSet;

use super::fresh::Fresh;
use super::rewrite::{MOST_SYMBOLS, Rewrite, TOO_MANY_RULES, TOO_MANY_SYMBOLS};
use super::step::{Change, Conversion};
use super::{MOST_PARTS, MOST_SINGLE_STEPS, SMALL};
use crate::{Budget, Grammar, Id, Limit, Rule, Symbol, Variable};

pub(super) type Body = Vec<Symbol>;

pub(super) struct Table<'a, 'b> {
    work: &'a mut Conversion<'b, Grammar>,
    pub budget: &'a Budget<'a>,
    /// The old names and the new, with no rules.
    names: Grammar,
    fresh: Fresh,
    bodies: Vec<Vec<Body>>,
    /// The variables that have had rules, each with the place of the old head that it stands with.
    heads: Vec<Variable>,
    places: Vec<usize>,
    rule_count: usize,
    symbol_count: usize,
    most_rules: usize,
    is_changed: bool,
}

impl<'a, 'b> Table<'a, 'b> {
    pub fn new(work: &'a mut Conversion<'b, Grammar>, budget: &'a Budget<'a>) -> Self {
        let old = &work.model;
        let mut bodies: Vec<Vec<Body>> = vec![Vec::new(); old.variables.len()];
        let (mut heads, mut places) = (Vec::new(), vec![0; old.variables.len()]);
        for (_, rule) in old.rules() {
            if bodies[rule.head.index()].is_empty() {
                places[rule.head.index()] = heads.len();
                heads.push(rule.head);
            }
            bodies[rule.head.index()].push(rule.body.to_vec());
        }
        Table {
            names: old.without_rules(),
            fresh: Fresh::new(old),
            rule_count: old.rule_count(),
            symbol_count: old.symbol_count(),
            most_rules: MOST_PARTS,
            is_changed: false,
            bodies,
            heads,
            places,
            work,
            budget,
        }
    }

    /// Refuses to grow past `most` rules.
    pub fn within(self, most: usize) -> Self {
        Table { most_rules: most.min(MOST_PARTS), ..self }
    }

    /// The old heads in the order of their first rules, and then the helpers.
    pub fn heads(&self) -> &[Variable] {
        &self.heads
    }

    pub fn bodies(&self, head: Variable) -> &[Body] {
        &self.bodies[head.index()]
    }

    /// For names.
    pub fn names(&self) -> &Grammar {
        &self.names
    }

    pub fn name(&self, variable: Variable) -> &str {
        &self.names.variables[variable]
    }

    /// A new variable, named after `head`, whose rules follow that one's.
    pub fn helper(&mut self, head: Variable) -> Variable {
        let helper = self.fresh.primed(&mut self.names, head);
        self.bodies.push(Vec::new());
        self.places.push(self.places[head.index()]);
        self.heads.push(helper);
        helper
    }

    /// Gives `head` these bodies, each once, in place of its own.
    pub fn set(&mut self, head: Variable, mut bodies: Vec<Body>) -> Result<(), Limit> {
        let mut seen: FxHashSet<&Body> = FxHashSet::default();
        let is_first: Vec<bool> = bodies.iter().map(|body| seen.insert(body)).collect();
        let mut is_first = is_first.into_iter();
        bodies.retain(|_| is_first.next() == Some(true));
        let old = std::mem::take(&mut self.bodies[head.index()]);
        self.rule_count -= old.len();
        self.symbol_count -= symbol_count(&old);
        self.make_room(bodies.len(), symbol_count(&bodies))?;
        self.rule_count += bodies.len();
        self.symbol_count += symbol_count(&bodies);
        self.bodies[head.index()] = bodies;
        self.is_changed = true;
        Ok(())
    }

    /// Replaces each A → Bγ, where A is `head` and B is `chosen`, by A → βγ for each B → β.
    pub fn substitute(
        &mut self,
        head: Variable,
        chosen: impl Fn(Variable) -> bool,
    ) -> Result<(), Limit> {
        let (mut bodies, mut symbols): (Vec<Body>, usize) = (Vec::new(), 0);
        for body in self.bodies(head) {
            let Some(first) = first_variable(body).filter(|&first| chosen(first)) else {
                bodies.push(body.clone());
                continue;
            };
            let starts = self.bodies(first);
            symbols += symbol_count(starts) + starts.len() * (body.len() - 1);
            if bodies.len() + starts.len() > self.most_rules {
                return Err(TOO_MANY_RULES);
            } else if symbols > MOST_SYMBOLS {
                return Err(TOO_MANY_SYMBOLS);
            }
            self.budget.spend(starts.len())?;
            bodies.extend(starts.iter().map(|start| [start, &body[1..]].concat()));
        }
        self.set(head, bodies)
    }

    /// Refuses so many more rules and symbols, if they would pass a limit.
    pub fn make_room(&self, rules: usize, symbols: usize) -> Result<(), Limit> {
        if self.rule_count + rules > self.most_rules {
            return Err(TOO_MANY_RULES);
        } else if self.symbol_count + symbols > MOST_SYMBOLS {
            return Err(TOO_MANY_SYMBOLS);
        }
        self.budget.spend(1 + rules + symbols)
    }

    /// Ends a stage, if the caller wants stages and a reader would still follow. `describe` gives
    /// the title and the reason.
    pub fn show(&mut self, describe: impl FnOnce(&Self) -> (String, String)) -> Result<(), Limit> {
        let is_wanted = self.work.stage_count().is_some_and(|count| count < MOST_SINGLE_STEPS);
        if is_wanted && self.rule_count <= SMALL {
            let (title, why) = describe(self);
            self.hand_over(title, why)?;
        }
        Ok(())
    }

    /// Ends the work. All that no stage has shown is one stage with these words.
    pub fn finish(mut self, title: &str, why: &str) -> Result<(), Limit> {
        self.hand_over(title.to_owned(), why.to_owned())
    }

    fn hand_over(&mut self, title: String, why: String) -> Result<(), Limit> {
        if !std::mem::take(&mut self.is_changed) {
            return Ok(());
        }
        // Every head counts as having had a rule, so that the uses of one that has none left go.
        let mut old = self.names.clone();
        let mut heads = self.heads.clone();
        heads.sort_by_key(|head| self.places[head.index()]);
        heads.iter().for_each(|&head| _ = old.add_rule(head, &[]));
        let mut rewrite = Rewrite::new(&old, self.budget);
        for head in heads {
            self.bodies(head).iter().try_for_each(|body| rewrite.keep(Rule { head, body }))?;
        }
        self.work.take(Change { title, why, result: rewrite.finish() });
        Ok(())
    }
}

pub(super) fn first_variable(body: &[Symbol]) -> Option<Variable> {
    body.first()?.variable()
}

fn symbol_count(bodies: &[Body]) -> usize {
    bodies.iter().map(Vec::len).sum()
}
