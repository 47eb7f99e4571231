//! What each header line without a known label lists: the roles that make all of them fit best.

use cfl_theory::AcceptBy as Mode;

use super::{
    marks::unmarked,
    row::{HEADER, Row},
};
use crate::foreign::informal::{
    labels::Field, labels::Field::*, prose::is_word, sections::Listing,
};
use crate::foreign::prelude::*;

/// In the textbook's order, with the letters for each.
const ROLES: [(Field, &str, List); 7] = [
    (States, "the states", List("Q K")),
    (Input, "the input alphabet", List("")),
    (Stack, "the stack alphabet", List("G")),
    (Start, "the start state", List("q0 q₀ q_0 s0 I")),
    (InitialStack, "the initial stack", List("Z0 Z₀ Z_0 Z")),
    (Final, "the final states", List("F A")),
    (AcceptBy, "the acceptance mode", List("")),
];

/// How much speaks against a role, each about twice the one before.
const SLIGHT: usize = 1;
const UNUSUAL: usize = 2;
const UNLIKELY: usize = 4;
const MISNAMED: usize = 8;

pub(super) fn mode(values: &[&str]) -> Option<Mode> {
    let words = values.iter().flat_map(|it| it.split(|c: char| !c.is_alphabetic()));
    // What follows these is about the other mode.
    let words = words.take_while(|it| !List("no not without instead rather").has_any_case(it));
    let has = |any: &'static str| words.clone().any(|it| List(any).has_any_case(it));
    match (has("f final finalstate state"), has("e empty emptystack stack")) {
        _ if has("or either") => None,
        (true, false) => Some(Mode::FinalState),
        (false, true) => Some(Mode::EmptyStack),
        (both, _) => (both || has("both")).then_some(Mode::Both),
    }
}

/// What the transitions show.
pub(super) struct Facts<'a> {
    rows: &'a [Row<'a>],
    pub(super) states: Set<'a>,
    pub(super) sources: Set<'a>,
    pub(super) read: Set<'a>,
    pub(super) popped: Set<'a>,
}

impl<'a> Facts<'a> {
    pub(super) fn of(rows: &'a [Row<'a>]) -> Facts<'a> {
        let names = |field: usize| rows.iter().map(move |row| &*row.fields[field]);
        let words = |field: usize| names(field).flat_map(|it| it.split(' '));
        let symbols = |at| words(at).filter(|it| !it.is_empty() && !spells_epsilon(it)).collect();
        let (states, sources) = (names(0).chain(names(3)).collect(), names(0).collect());
        Facts { rows, states, sources, read: symbols(1), popped: symbols(2) }
    }

    /// Settles the labels that have two meanings, and the counts. `next` is the length of the next list.
    fn correct(&self, list: &Listing<'_>, index: usize, next: Option<usize>) -> Field {
        let are_states = list.values.iter().all(|value| self.states.contains(value));
        let has_state = list.values.iter().any(|it| self.states.contains(it) && !is_word(it));
        let is_popped = list.values.iter().any(|it| self.popped.contains(it));
        let is_count = list.count().is_some_and(|count| {
            let is_symbol = are_states || is_popped;
            next.is_none() && count == self.rows.len() && (!is_symbol || index > 1)
                || next == Some(count) && (count > 1 || !is_symbol)
                || !is_symbol && [self.states.len(), self.rows.len()].contains(&count)
        });
        match (list.field, mode(&list.values)) {
            (StartSymbol, _) if are_states && !is_popped => Start,
            (StartSymbol, _) => InitialStack,
            (Accepted, _) if are_states => Final,
            (Final, Some(_)) if !are_states && !has_state && list.values.concat().len() > 3 => {
                AcceptBy
            }
            // `type: PDA`
            (AcceptBy, None) if list.key.eq_ignore_ascii_case("type") => Aside,
            _ if is_count || list.may_be_language() && !are_states => Aside,
            (Variables, _) => Unknown,
            (field, _) => field,
        }
    }

    pub(super) fn tell_lists(
        &self,
        lists: &mut Vec<Listing<'_>>,
        ledger: &mut Ledger,
    ) -> Result<()> {
        // `q0 Z`: the start state and the initial stack.
        let is_symbol = |it: &str| self.popped.contains(it) && !self.states.contains(it);
        let is_pair =
            |it: &[&str]| matches!(it, [a, b] if self.sources.contains(a) && is_symbol(b));
        if let Some(at) = lists.iter().position(|it| it.field == Unknown && is_pair(&it.values)) {
            let second = Listing { values: lists[at].values.split_off(1), ..lists[at].clone() };
            lists.insert(at + 1, second);
        }
        for at in 0..lists.len() {
            lists[at].field =
                self.correct(&lists[at], at, lists.get(at + 1).map(|it| it.values.len()));
        }
        let unknown = lists.iter().positions(|it| it.field == Unknown).collect_vec();
        let roles = self.best_roles(lists, &unknown)?;
        unknown.iter().zip(&roles).for_each(|(&index, &role)| lists[index].field = ROLES[role].0);
        let mut seen = FxHashSet::default();
        let again = lists
            .iter_mut()
            .filter(|it| it.field <= Final && !seen.insert((it.field as u8, it.values.clone())));
        again.for_each(|it| it.field = Aside);
        let names = roles.iter().map(|&role| ROLES[role].1).join(", ");
        ledger.assume_all(
            roles.first().map(|_| format!("by their content, the header lines give {names}")),
        );
        Ok(())
    }

    /// For each of the `unknown` lists, a place in [`ROLES`].
    fn best_roles(&self, lists: &[Listing<'_>], unknown: &[usize]) -> Result<Vec<usize>> {
        let has_states = |it: &&Listing<'_>| {
            it.field == States
                || it.field == Unknown && self.misfit(it, States, &self.states).is_some()
        };
        let states = lists.iter().filter(has_states).flat_map(|it| &it.values).chain(&self.states);
        let states: Set<'_> = states.copied().collect();
        // Each entry is a cost, and a role for each of the lists so far.
        let mut readings: Vec<(usize, Vec<usize>)> = vec![(0, Vec::new())];
        for (number, list) in unknown.iter().map(|&index| &lists[index]).enumerate() {
            let fits = (0..ROLES.len())
                .filter_map(|it| Some((it, self.misfit(list, ROLES[it].0, &states)?)));
            let all = readings.iter().cartesian_product(fits.collect_vec()).filter_map(
                |((cost, roles), (role, misfit))| {
                    let earlier = unknown
                        .iter()
                        .zip(roles)
                        .filter(|it| *it.1 == role)
                        .map(|it| &lists[*it.0]);
                    // A tuple may repeat what a line says.
                    let mut others =
                        lists.iter().filter(|it| it.field == ROLES[role].0).chain(earlier);
                    let is_open = others.all(|it| {
                        it.values == list.values && it.key.is_empty() != list.key.is_empty()
                    });
                    let late = roles.iter().filter(|&&it| it > role && list.key.is_empty()).count();
                    is_open
                        .then(|| (cost + misfit + UNUSUAL * late, [&roles[..], &[role]].concat()))
                },
            );
            readings = all.sorted_by_key(|reading| reading.0).take(1000).collect();
            ensure!(
                !readings.is_empty() && number <= 2 * ROLES.len(),
                list.line.span(),
                "{} is no transition, and what it lists cannot be told, or conflicts with another line. {HEADER}",
                code(list.line.text())
            );
        }
        // Of two readings, the one that says where the automaton starts is the likelier.
        let lacks = |roles: &[usize], field: Field| roles.iter().all(|&it| ROLES[it].0 != field);
        let gaps = |it: &[usize]| {
            usize::from(lacks(it, Start)) + usize::from(!lacks(it, States) && lacks(it, Input))
        };
        let readings =
            readings.into_iter().map(|(cost, roles)| (cost + SLIGHT * gaps(&roles), roles));
        Ok(readings.min().unwrap_or_default().1)
    }

    /// None if the list cannot be this field, and else how unlikely it is.
    fn misfit(&self, list: &Listing<'_>, field: Field, states: &Set<'_>) -> Option<usize> {
        let values: Set<'_> = list.values.iter().map(|value| unmarked(value)).collect();
        let (only, is_set) = (list.values.iter().exactly_one().ok(), list.line.starts("{"));
        let missing =
            |used: &Set<'_>| used.difference(&values).filter(|it| !may_be_epsilon(it)).count();
        let alphabet = |used: &Set<'_>| {
            let has_state =
                values.difference(used).any(|it| self.states.contains(it) && it.len() > 1);
            let fits = !values.is_disjoint(used) && missing(used) * 2 <= used.len() && !has_state;
            fits.then(|| UNUSUAL * missing(used))
        };
        let has_symbol = values
            .difference(&self.states)
            .any(|it| self.read.contains(it) || self.popped.contains(it));
        let is_bottom = |it: &&&str| {
            self.popped.contains(**it) || self.rows.iter().any(|row| row.fields[4].ends_with(**it))
        };
        let cost = match field {
            States if values.is_disjoint(&self.states) || has_symbol => return None,
            States => {
                Some(missing(&self.states)).filter(|it| it * 4 <= self.states.len())? * UNLIKELY
            }
            Input => alphabet(&self.read)?,
            Stack => alphabet(&self.popped)?,
            Start if *only? == self.rows[0].fields[0] => 0,
            Start => self.sources.contains(only?).then_some(UNUSUAL)?,
            InitialStack => only.filter(is_bottom).map(|_| 0)?,
            Final => values.is_subset(states).then_some(0)?,
            _ => mode(&list.values).filter(|_| list.values.len() < 4 && !is_set).map(|_| SLIGHT)?,
        };
        let is_misnamed = ROLES.iter().any(|role| role.2.has_any_case(list.key) && role.0 != field);
        Some(cost + MISNAMED * usize::from(is_misnamed || field == InitialStack && is_set))
    }
}
