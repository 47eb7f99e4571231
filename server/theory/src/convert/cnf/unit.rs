//! Removing unit rules.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::convert::graph::Graph;
use crate::convert::rewrite::{Rewrite, TOO_MANY_RULES};
use crate::convert::step::Change;
use crate::convert::{MOST_PARTS, MOST_SHOWN, list, set};
use crate::grammar::analysis::{RuleIndex, useful_rules};
use crate::{Budget, Grammar, Id, Limit, Rule, Symbol, Variable};

/// Replaces A → B by A → u for each rule B → u. If other unit rules lead from B back to B, that
/// could bring A → B back, so A gets the rules of the whole cycle, but for those that stay in it.
pub(super) fn remove_one(
    grammar: &Grammar,
    unit: Rule<'_>,
    budget: &Budget,
) -> Result<Change<Grammar>, Limit> {
    let (head, first) = (unit.head, target(unit).unwrap_or(unit.head));
    let graph = unit_graph(grammar, |rule| rule != unit);
    let in_cycle = |variable: Variable| graph.component(variable) == graph.component(first);
    let is_given = |rule: &Rule<'_>| {
        first != head
            && in_cycle(rule.head)
            && !target(*rule).is_some_and(|v| v == head || in_cycle(v))
    };
    let given: Vec<Rule<'_>> = grammar.rules().map(|(_, rule)| rule).filter(is_given).collect();
    let mut rewrite = Rewrite::new(grammar, budget);
    let mut pending = given.iter();
    for (_, rule) in grammar.rules() {
        if rule == unit {
            pending.try_for_each(|given| rewrite.add(head, given.body))?;
        } else {
            rewrite.keep(rule)?;
        }
    }
    let (a, b) = (&grammar.variables[head], &grammar.variables[first]);
    let cycle = grammar.variables.iter().filter(|&(v, _)| in_cycle(v) && v != head);
    let cycle = list(cycle.map(|(_, name)| name));
    let (how, why) = if first == head {
        ("it changes nothing".to_owned(), format!("Rewriting {a} as itself derives nothing new."))
    } else if given.is_empty() {
        (format!("{b} has no rules to give {a}"), format!("{a} derives nothing new through {b}."))
    } else if cycle == b {
        let why = format!("{a} then derives in one step what it derived in two through {b}.");
        (format!("give {a} the rules of {b}"), why)
    } else {
        let why = format!(
            "Unit rules lead from each of {cycle} to the others, so the rules of {b} alone could \
             bring {a} -> {b} back."
        );
        (format!("give {a} the rules of {cycle}"), why)
    };
    Ok(Change {
        title: format!("Remove the unit rule {a} -> {b}: {how}"),
        why,
        result: rewrite.finish(),
    })
}

/// Which variables keep their rules.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Keep {
    Every,
    /// Those that a derivation still uses. The others' rules can be quadratically many.
    Used,
}

/// Replaces the unit rules by A → u, for each A ⇒* B by unit rules and each other rule B → u.
pub(super) fn remove_all(
    grammar: &Grammar,
    keep: Keep,
    budget: &Budget,
) -> Result<Change<Grammar>, Limit> {
    let graph = unit_graph(grammar, |_| true);
    let kept = kept(grammar, keep);
    let bodies = Bodies::new(grammar, &graph, &kept, budget)?;
    let given = bodies.given(grammar, &graph, &kept, budget)?;
    let mut rewrite = Rewrite::new(grammar, budget);
    for (id, rule) in grammar.rules().filter(|(_, rule)| kept[rule.head.index()]) {
        if target(rule).is_none() {
            rewrite.keep(rule)?;
        }
        for &place in &given[id.index()] {
            let body = bodies.distinct[place as usize];
            budget.spend(body.len())?;
            rewrite.keep(Rule { head: rule.head, body })?;
        }
    }
    let dropped = if keep == Keep::Used { ", or goes if nothing uses it any more" } else { "" };
    let why = format!(
        "Each variable A gets the other rules of D(A), the variables that it reaches by unit \
         rules{dropped}: {}.",
        show_closures(&graph, grammar)
    );
    Ok(Change { title: "Remove the unit rules".to_owned(), why, result: rewrite.finish() })
}

/// The B of A → B.
fn target(rule: Rule<'_>) -> Option<Variable> {
    if let [Symbol::Variable(variable)] = rule.body { Some(*variable) } else { None }
}

fn kept(grammar: &Grammar, keep: Keep) -> Vec<bool> {
    let mut kept = vec![keep == Keep::Every; grammar.variables.len()];
    if keep == Keep::Used {
        kept[grammar.start.index()] = true;
        let useful = useful_rules(grammar);
        for (_, rule) in
            grammar.rules().filter(|(id, rule)| useful[id.index()] && rule.body.len() > 1)
        {
            rule.body.iter().filter_map(|s| s.variable()).for_each(|v| kept[v.index()] = true);
        }
    }
    kept
}

/// An edge from A to B for each unit rule A → B that `counts`.
fn unit_graph(grammar: &Grammar, counts: impl Fn(Rule<'_>) -> bool) -> Graph {
    let units = grammar.rules().map(|(_, rule)| rule);
    let edges = units.filter_map(|rule| Some((rule.head, target(rule).filter(|_| counts(rule))?)));
    Graph::new(grammar.variables.len(), edges)
}

/// `D(A) = {B, C} and D(B) = {C}`, for the variables that have unit rules.
fn show_closures(graph: &Graph, grammar: &Grammar) -> String {
    let mut seen: FxHashSet<Variable> = FxHashSet::default();
    let heads = grammar.rules().filter_map(|(_, rule)| target(rule).and(Some(rule.head)));
    list(heads.filter(|&head| seen.insert(head)).enumerate().map(|(index, head)| {
        if index >= MOST_SHOWN {
            return String::new();
        }
        let (mut reached, mut next) = (vec![head], 0);
        while next < reached.len() {
            for target in &graph.edges[reached[next].index()] {
                // One more than is shown tells `set` that the rest is cut.
                if reached.len() <= MOST_SHOWN + 1 && !reached.contains(target) {
                    reached.push(*target);
                }
            }
            next += 1;
        }
        let names = reached[1..].iter().map(|&variable| &grammar.variables[variable]);
        format!("D({}) = {}", &grammar.variables[head], set(names))
    }))
}

/// For each component with a kept variable, the distinct bodies, other than single variables, of
/// the variables that it reaches.
struct Bodies<'a> {
    distinct: Vec<&'a [Symbol]>,
    /// Each rule's place in `distinct`. A unit rule has none.
    of_rule: Vec<Option<u32>>,
    /// Places in `distinct`. A component with no kept variable has only its own.
    lists: Vec<Vec<u32>>,
}

impl<'a> Bodies<'a> {
    fn new(
        grammar: &'a Grammar,
        graph: &Graph,
        kept: &[bool],
        budget: &Budget,
    ) -> Result<Self, Limit> {
        let count = graph.component_count;
        let mut distinct: Vec<&[Symbol]> = Vec::new();
        let mut places: FxHashMap<&[Symbol], u32> = FxHashMap::default();
        let (mut lists, mut edges) = (vec![Vec::new(); count], vec![Vec::new(); count]);
        let mut of_rule: Vec<Option<u32>> = vec![None; grammar.rule_count()];
        for (id, rule) in grammar.rules() {
            let component = graph.component(rule.head);
            if let Some(target) = target(rule) {
                edges[component].push(graph.component(target));
                continue;
            }
            let place = *places.entry(rule.body).or_insert_with(|| {
                distinct.push(rule.body);
                distinct.len() as u32 - 1
            });
            of_rule[id.index()] = Some(place);
            lists[component].push(place);
        }
        let mut heads = vec![0usize; count];
        for variable in grammar.variables.ids().filter(|variable| kept[variable.index()]) {
            heads[graph.component(variable)] += 1;
        }
        // The root whose search last met each component, and each body.
        let (mut visited, mut listed) = (vec![usize::MAX; count], vec![usize::MAX; distinct.len()]);
        let mut total = 0;
        for root in (0..count).filter(|&root| heads[root] > 0) {
            let (mut list, mut found) = (Vec::new(), vec![root]);
            while let Some(component) = found.pop() {
                budget.spend(1)?;
                if std::mem::replace(&mut visited[component], root) == root {
                    continue;
                }
                budget.spend(lists[component].len())?;
                let is_new =
                    |&&body: &&u32| std::mem::replace(&mut listed[body as usize], root) != root;
                list.extend(lists[component].iter().filter(is_new));
                // An earlier root's list is complete.
                if component == root || heads[component] == 0 {
                    found.extend(edges[component].iter().rev());
                }
            }
            total += list.len() * heads[root];
            if total > MOST_PARTS {
                return Err(TOO_MANY_RULES);
            }
            lists[root] = list;
        }
        Ok(Bodies { distinct, of_rule, lists })
    }

    /// For each unit rule of a kept variable, the places of the bodies that it brings, and that the
    /// variable has neither of its own nor from an earlier rule.
    fn given(
        &self,
        grammar: &Grammar,
        graph: &Graph,
        kept: &[bool],
        budget: &Budget,
    ) -> Result<Vec<Vec<u32>>, Limit> {
        let by_head = RuleIndex::by_head(grammar);
        let mut given: Vec<Vec<u32>> = vec![Vec::new(); grammar.rule_count()];
        // The last variable that was seen to have each body.
        let mut owner: Vec<Option<Variable>> = vec![None; self.distinct.len()];
        for head in grammar.variables.ids().filter(|head| kept[head.index()]) {
            let own = by_head[head].iter().filter_map(|id| self.of_rule[id.index()]);
            own.for_each(|place| owner[place as usize] = Some(head));
            for &id in &by_head[head] {
                let Some(target) = target(grammar.rule(id)).filter(|&it| it != head) else {
                    continue;
                };
                let source = graph.component(if kept[target.index()] { target } else { head });
                budget.spend(self.lists[source].len())?;
                let is_new = |&place: &u32| owner[place as usize].replace(head) != Some(head);
                given[id.index()] = self.lists[source].iter().copied().filter(is_new).collect();
                // The list of its own component has all that a variable gets.
                if source == graph.component(head) {
                    break;
                }
            }
        }
        Ok(given)
    }
}
