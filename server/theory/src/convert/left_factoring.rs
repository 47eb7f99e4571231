//! Left factoring: no two bodies of a variable begin with the same symbol.

use rustc_hash::{FxHashMap, FxHashSet};

use super::step::Conversion;
use super::table::{Body, Table};
use super::{Stage, cnf};
use crate::{Budget, Grammar, Limit, Symbol, Variable};

const WHY: &str = "The choice among them can wait until their common beginning has been read.";

/// Whether two bodies of some variable begin with the same symbol.
pub fn is_needed(grammar: &Grammar) -> bool {
    let mut seen: FxHashSet<(Variable, Symbol)> = FxHashSet::default();
    let mut rules = grammar.rules().map(|(_, rule)| rule);
    rules.any(|rule| rule.body.first().is_some_and(|&first| !seen.insert((rule.head, first))))
}

/// Replaces A → αβ₁ | … | αβₙ, with α as long as can be, by A → αA′ and A′ → β₁ | … | βₙ, and so on
/// for A′.
pub fn convert(
    grammar: &Grammar,
    budget: &Budget,
    stages: Option<&mut Vec<Stage>>,
) -> Result<Grammar, Limit> {
    let mut work = Conversion::new(grammar, stages);
    work.take(cnf::without_repeats(grammar));
    let mut table = Table::new(&mut work, budget);
    let mut next = 0;
    while let Some(&head) = table.heads().get(next) {
        factor(&mut table, head)?;
        next += 1;
    }
    table.finish("Factor the bodies that begin alike", WHY)?;
    Ok(work.model)
}

fn factor(table: &mut Table<'_, '_>, head: Variable) -> Result<(), Limit> {
    let mut places: FxHashMap<Option<Symbol>, usize> = FxHashMap::default();
    let mut groups: Vec<Vec<Body>> = Vec::new();
    for body in table.bodies(head) {
        let place = *places.entry(body.first().copied()).or_insert(groups.len());
        groups.resize(groups.len().max(place + 1), Vec::new());
        groups[place].push(body.clone());
    }
    if groups.len() == table.bodies(head).len() {
        return Ok(());
    }
    table.set(head, Vec::new())?;
    let (mut bodies, mut prefixes): (Vec<Body>, Vec<Body>) = (Vec::new(), Vec::new());
    for group in groups {
        if group.len() == 1 {
            bodies.extend(group);
            continue;
        }
        let shared = |body: &Body| body.iter().zip(&group[0]).take_while(|(a, b)| a == b).count();
        let prefix = &group[0][..group.iter().map(shared).min().unwrap_or(0)];
        let helper = table.helper(head);
        table.set(helper, group.iter().map(|body| body[prefix.len()..].to_vec()).collect())?;
        bodies.push([prefix, &[Symbol::Variable(helper)]].concat());
        prefixes.push(prefix.to_vec());
    }
    table.set(head, bodies)?;
    table.show(|table| {
        let prefixes = super::list(prefixes.iter().map(|prefix| table.names().show_body(prefix)));
        let title = format!("Factor {prefixes} out of the bodies of {}", table.name(head));
        (title, WHY.to_owned())
    })
}
