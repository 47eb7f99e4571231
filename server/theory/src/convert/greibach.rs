//! Greibach normal form: every rule is A → aB₁…Bₖ with k ≥ 0, but for S → ε where S stands on no
//! right side.

use super::left_recursion::{self, Helpers, TURN_AROUND};
use super::step::Conversion;
use super::table::{Table, first_variable};
use super::{MOST_PARTS, Stage, cnf, list, trim};
use crate::{Budget, Grammar, Id, Limit, Variable};

/// Whether some rule breaks the normal form.
pub fn is_needed(grammar: &Grammar) -> bool {
    !crate::facts::is_greibach(grammar)
}

/// A grammar for the same language in the normal form, with no useless or repeated rule.
///
/// The textbook removes left recursion and substitutes, which can give exponentially many rules.
/// Where it gives many, the left-corner transform leaves just one round of substitution to do.
pub fn convert(
    grammar: &Grammar,
    budget: &Budget,
    stages: Option<&mut Vec<Stage>>,
) -> Result<Grammar, Limit> {
    let mut work = Conversion::new(grammar, stages);
    work.take(cnf::without_repeats(grammar));
    cnf::remove_epsilon_rules(&mut work, budget)?;
    cnf::remove_unit_rules(&mut work, budget)?;
    work.take(trim::grammar(&work.model));
    let most = left_recursion::most_by_substitution(&work.model);
    let is_done = work.attempt(|work| {
        left_recursion::by_substitution(work, Helpers::Solid, budget)?;
        lead_with_terminals(work, most, budget)
    })?;
    if !is_done {
        let is_goal = left_recursion::goals(&work.model, |_, _| true);
        let mut table = Table::new(&mut work, budget);
        let members = table.heads().to_vec();
        let goals: Vec<Variable> =
            members.iter().copied().filter(|member| is_goal[member.index()]).collect();
        left_recursion::turn_around(&mut table, &members, &goals, Helpers::Solid)?;
        table.finish(TURN_AROUND.0, TURN_AROUND.1)?;
        lead_with_terminals(&mut work, MOST_PARTS, budget)?;
    }
    work.take(trim::grammar(&work.model));
    work.take(cnf::bodies::replace_later_terminals(&work.model, budget)?);
    Ok(work.model)
}

/// In a grammar with no left recursion, replaces each variable that begins a body by its own
/// bodies, once those begin with terminals.
fn lead_with_terminals(
    work: &mut Conversion<'_, Grammar>,
    most: usize,
    budget: &Budget,
) -> Result<(), Limit> {
    let none_nullable = vec![false; work.model.variables.len()];
    let graph = left_recursion::corner_graph(&work.model, &none_nullable);
    let mut table = Table::new(work, budget).within(most);
    let mut heads = table.heads().to_vec();
    heads.sort_by_key(|&head| graph.component(head));
    for head in heads {
        let mut firsts: Vec<Variable> =
            table.bodies(head).iter().filter_map(|body| first_variable(body)).collect();
        firsts.sort();
        firsts.dedup();
        if firsts.is_empty() {
            continue;
        }
        table.substitute(head, |_| true)?;
        table.show(|table| {
            let (name, firsts) = (table.name(head), list(firsts.iter().map(|&v| table.name(v))));
            (
                format!("Substitute for {firsts} at the beginning of the bodies of {name}"),
                format!("The bodies of {firsts} begin with terminals, so now those of {name} do."),
            )
        })?;
    }
    table.finish(
        "Substitute for the variables that begin bodies",
        "Each gives way to its own bodies once those begin with terminals.",
    )
}
