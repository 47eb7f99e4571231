//! Which field of a transition is which. Each order is charged for the lines that make no sense in it.

use rustc_hash::FxHashSet;

use super::{FORM, Row};
use crate::foreign::labels::Field;
use crate::foreign::sections::{List, given};
use crate::foreign::sheet::{Sheet, may_be_epsilon};
use crate::foreign::{Remark, code};
use crate::{FieldOrder, lex, state_problem};

pub(super) const TURING_MACHINE: &str = "this is a Turing machine, with a tape and moves to the left and right. cfl reads pushdown automata, whose transitions are written `p, a, X -> q, Y`";

const UNTOLD: &str = "the order of the fields cannot be told";

/// Puts each row's fields in the order from, read, pop, to, push, and says what the order was.
pub(super) fn arrange(
    sheet: &Sheet,
    rows: &mut [Row<'_>],
    lists: &[List<'_>],
) -> Result<Option<String>, Remark> {
    let plain: Vec<&Row<'_>> = rows.iter().filter(|row| !row.is_ordered).collect();
    let evidence = Evidence::new(rows, &plain, lists);
    let mut assumption = None;
    let mut order: FieldOrder = [0, 1, 2, 3, 4];
    if let Some(first) = plain.first() {
        refuse_other_machines(sheet, &plain)?;
        order = sheet
            .lines()
            .into_iter()
            .take(32)
            .find_map(heading)
            .or_else(|| evidence.choose())
            .ok_or_else(|| {
                sheet.remark(
                    first.line,
                    format!("{UNTOLD}: no one field after the first is always a state. {FORM}"),
                )
            })?;
        let mut names = [""; 5];
        ["state", "read", "pop", "next state", "push"]
            .into_iter()
            .zip(order)
            .for_each(|(name, at)| names[at] = name);
        assumption = Some(format!("the fields are {}", names.join(", ")));
    }
    // `p q a`, where moves have three fields.
    let known = |field: usize| {
        rows.iter().filter(|row| evidence.states.contains(&*row.fields[field])).count()
    };
    let swaps = plain.is_empty() && known(1) > known(3);
    assumption = assumption.or(swaps.then(|| "the fields are state, next state, read".to_owned()));
    let mut states: FxHashSet<String> =
        evidence.states.iter().map(|&state| state.to_owned()).collect();
    let is_mixed = !plain.is_empty();
    for row in rows.iter_mut() {
        match row.is_ordered {
            true if swaps => row.fields.swap(1, 3),
            true => {}
            false => {
                row.fields = order.map(|position| std::mem::take(&mut row.fields[position]));
                states.insert(row.fields[3].clone());
            }
        }
    }
    let is_named_state = |field: &String| states.contains(field) && field.chars().count() > 1;
    for row in rows.iter() {
        let [from, read, pop, to, _] = &row.fields;
        let is_list = is_named_state(read) && (pop.is_empty() || is_named_state(pop));
        if !is_state(from) || !is_state(to) || is_list || is_mixed && !states.contains(to) {
            return Err(sheet.remark(
                row.line,
                format!("{UNTOLD}: this line does not lead from a state to a state. {FORM}"),
            ));
        }
    }
    Ok(assumption)
}

/// The order that a line such as `from,to,input,pop,push` gives.
pub(super) fn heading(line: &str) -> Option<FieldOrder> {
    const NAMES: [&[&str]; 5] = [
        &["from", "source", "src", "current", "state"],
        &["read", "input", "symbol"],
        &["pop", "top", "stack"],
        &["to", "next", "target", "dest", "destination", "new"],
        &["push"],
    ];
    let line = Some(line).filter(|line| line.len() < 128)?.to_lowercase();
    let separators = if line.contains([',', ';', '|', '\t']) { ",;|\t" } else { " " };
    let columns = line.split(|c| separators.contains(c)).filter(|it| !it.trim().is_empty());
    // In `next state` and `stack push`, the word that comes later in `NAMES` tells.
    let field = |column: &str| {
        NAMES.iter().rposition(|names| column.split([' ', '_']).any(|word| names.contains(&word)))
    };
    let fields: [usize; 5] = columns.map(field).collect::<Option<Vec<usize>>>()?.try_into().ok()?;
    let order = [0, 1, 2, 3, 4].map(|field| fields.iter().position(|&it| it == field));
    order
        .iter()
        .all(Option::is_some)
        .then(|| order.map(Option::unwrap_or_default))
        .filter(|it| it[0] == 0)
}

fn is_state(field: &str) -> bool {
    !field.contains(' ') && state_problem(field).is_none()
}

/// Five fields may also be a Turing machine's, or name an action where a string is expected.
fn refuse_other_machines(sheet: &Sheet, rows: &[&Row<'_>]) -> Result<(), Remark> {
    let is_direction =
        |field: &str| ["L", "R", "l", "r", "<", ">", "left", "right"].contains(&field);
    for column in 1..5 {
        let moves = |row: &&Row<'_>| {
            is_direction(&row.fields[column])
                || ["S", "N", "-", "*"].contains(&&*row.fields[column])
        };
        let elsewhere = |row: &&Row<'_>| {
            (0..5).any(|other| other != column && is_direction(&row.fields[other]))
        };
        let count = rows.iter().filter(|row| is_direction(&row.fields[column])).count();
        if column > 2
            && count * 2 > rows.len()
            && rows.iter().all(moves)
            && !rows.iter().any(elsewhere)
        {
            return Err(sheet.remark(rows[0].line, TURING_MACHINE));
        }
    }
    let is_action =
        |word: &&str| ["push", "pop", "nop", "noop"].iter().any(|it| word.eq_ignore_ascii_case(it));
    let sources: FxHashSet<&str> = rows.iter().map(|row| &*row.fields[0]).collect();
    for row in rows {
        let mut words = row.fields[1..].iter().flat_map(|field| field.split([' ', '(', ':']));
        if let Some(action) = words.find(|word| is_action(word) && !sources.contains(word)) {
            return Err(sheet.remark(row.line, format!("{} names an action, where cfl expects the symbols that are popped and pushed. {FORM}", code(action))));
        }
    }
    Ok(())
}

struct Evidence<'a> {
    rows: &'a [&'a Row<'a>],
    /// The sources, and what the header says to be states.
    states: FxHashSet<&'a str>,
    input: Option<FxHashSet<char>>,
    stack: Option<FxHashSet<char>>,
    initial: FxHashSet<char>,
}

impl<'a> Evidence<'a> {
    fn new(all: &'a [Row<'a>], rows: &'a [&'a Row<'a>], lists: &[List<'a>]) -> Evidence<'a> {
        let mut states: FxHashSet<&str> = all.iter().map(|row| &*row.fields[0]).collect();
        let has_all = |list: &List<'_>| {
            list.values.len() >= states.len() && states.iter().all(|it| list.values.contains(it))
        };
        let listed = lists.iter().filter(|list| {
            matches!(list.field, Field::States | Field::Start | Field::Final)
                || list.field == Field::Unknown && has_all(list)
        });
        let listed: Vec<&str> = listed
            .flat_map(|list| list.values.iter().map(|value| super::header::unmarked(value)))
            .collect();
        // Single letters and digits in a list of states may be marks, as in `q0 S`.
        let are_long = states.iter().all(|state| state.len() > 1);
        states.extend(listed.into_iter().filter(|state| state.len() > 1 || !are_long));
        let letters =
            |field: Field| given(lists, field).map(|values| values.concat().chars().collect());
        Evidence {
            rows,
            states,
            input: letters(Field::Input),
            stack: letters(Field::Stack),
            initial: letters(Field::InitialStack).unwrap_or_default(),
        }
    }

    /// The usual order wins a tie that it is part of.
    fn choose(&self) -> Option<FieldOrder> {
        let mut costs: Vec<(usize, FieldOrder)> =
            [3, 1, 2, 4].into_iter().filter_map(|to| self.best_with_target(to)).collect();
        costs.sort_by_key(|(cost, _)| *cost);
        let (least, order) = *costs.first()?;
        (order[3] == 3 || costs.get(1).is_none_or(|(next, _)| *next > least)).then_some(order)
    }

    /// The other three are read, pop and push in this order, unless another fits far better.
    fn best_with_target(&self, to: usize) -> Option<(usize, FieldOrder)> {
        let stem = |name: &'a str| name.trim_end_matches(|c: char| c.is_numeric() || c == 'f');
        let stems: FxHashSet<&str> = self.states.iter().map(|state| stem(state)).collect();
        let (mut unknown, mut unlike) = (0, 0);
        for target in self.rows.iter().map(|row| &*row.fields[to]) {
            if !is_state(target) {
                return None;
            }
            unknown += usize::from(!self.states.contains(target));
            unlike += usize::from(!stems.contains(stem(target)));
        }
        let [a, b, c] = [1, 2, 3].map(|position| position + usize::from(position >= to));
        let orders = [[a, b, c], [b, a, c], [a, c, b], [b, c, a], [c, a, b], [c, b, a]];
        let costs = orders
            .map(|[read, pop, push]| (self.misfits(read, pop, push), [0, read, pop, to, push]));
        let best = costs.into_iter().min_by_key(|(cost, _)| *cost)?;
        let (cost, order) = if best.0 * 2 + 1 < costs[0].0 { best } else { costs[0] };
        (unlike * 2 <= self.rows.len()).then_some((cost + unknown + 2 * unlike, order))
    }

    /// Fields outside their alphabets, long pops, reads like pushes, and stack symbols that only one of pop
    /// and push has. One popped symbol may be the initial stack.
    fn misfits(&self, read: usize, pop: usize, push: usize) -> usize {
        let column = |position: usize| {
            let fields = self.rows.iter().map(move |row| &*row.fields[position]);
            fields.filter(|it| !it.is_empty() && !lex::spells_epsilon(it) && !may_be_epsilon(it))
        };
        let letters = |position: usize| -> FxHashSet<char> {
            column(position).flat_map(str::chars).collect()
        };
        let within = |field: &str, set: &FxHashSet<char>| {
            field.chars().all(|c| set.contains(&c) || " ,;".contains(c))
        };
        let outside = |position: usize, set: Option<&FxHashSet<char>>| {
            set.map_or(0, |set| column(position).filter(|it| !within(it, set)).count())
        };
        let long = |position: usize| {
            column(position).filter(|it| !lex::is_letter_like(it) && !it.starts_with('<')).count()
        };
        let tops: Vec<&str> = column(pop).take(16).collect();
        let is_stack_string =
            |field: &str| !lex::is_letter_like(field) && tops.iter().any(|top| field.contains(top));
        let (popped, mut pushed) = (letters(pop), letters(push));
        pushed.extend(&self.initial);
        pushed.extend(
            column(pop).next().filter(|_| self.initial.is_empty()).into_iter().flat_map(str::chars),
        );
        outside(read, self.input.as_ref())
            + outside(pop, self.stack.as_ref())
            + outside(push, self.stack.as_ref())
            + outside(pop, Some(&pushed))
            + outside(push, Some(&popped))
            + column(read).filter(|it| self.input.is_none() && is_stack_string(it)).count()
            + long(pop)
    }
}
