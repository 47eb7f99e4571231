//! What an automaton's header says, with or without labels.

use cfl_theory::AcceptBy;
use rustc_hash::FxHashSet;

use super::Row;
use crate::foreign::labels::Field;
use crate::foreign::sections::{List, Sections, given};
use crate::foreign::sheet::{Sheet, atoms, may_be_epsilon};
use crate::foreign::{Remark, code, listed};
use crate::{Directive, lex};

/// None for what the file does not say.
#[derive(Default)]
pub(super) struct Header {
    pub(super) states: Option<Vec<String>>,
    pub(super) input: Option<Vec<String>>,
    pub(super) stack: Option<Vec<String>>,
    pub(super) start: Vec<String>,
    pub(super) finals: Vec<String>,
    pub(super) initial_stack: Option<Vec<String>>,
    pub(super) accept_by: Option<AcceptBy>,
    pub(super) epsilons: Vec<String>,
}

const START_MARKS: [char; 3] = ['-', '>', '→'];
const FINAL_MARKS: [char; 2] = ['*', '@'];

const FORM: &str =
    "Label each header line, as in `states: p q`, `start: p`, `initial stack: Z` and `final: q`";

/// `q0` for `->q0`, `*q0` or `q0*`.
pub(super) fn unmarked(state: &str) -> &str {
    let is_mark = |c: char| START_MARKS.contains(&c) || FINAL_MARKS.contains(&c);
    let name = state.trim_start_matches(is_mark).trim_start().trim_end_matches('*');
    if name.starts_with(char::is_alphanumeric) { name } else { state }
}

/// The start and final states that are marked in the first field. Rows with no move go.
pub(super) fn take_marks(rows: &mut Vec<Row<'_>>) -> Header {
    let mut header = Header::default();
    for row in
        rows.iter_mut().filter(|row| row.fields[0].starts_with(|c: char| !c.is_alphanumeric()))
    {
        row.fields[0] = header.unmark(&row.fields[0]);
    }
    rows.retain(|row| !row.is_ordered || !row.fields[3].is_empty());
    header
}

impl Header {
    fn unmark(&mut self, marked: &str) -> String {
        let name = unmarked(marked);
        let marks = marked.replacen(name, "", 1);
        self.start.extend(marks.contains(START_MARKS).then(|| name.to_owned()));
        self.finals.extend(marks.contains(FINAL_MARKS).then(|| name.to_owned()));
        name.to_owned()
    }

    /// A list of states, where a word that is no state marks the state before it: `q0 = S, q1 = F`.
    fn add_states(&mut self, values: &[&str], used: &FxHashSet<&str>) -> Result<(), String> {
        let (mut states, mut seen): (Vec<String>, FxHashSet<String>) = Default::default();
        let mut pending = String::new();
        for word in values
            .iter()
            .flat_map(|value| value.split(['=', '(', ')', '[', ']', ':']))
            .filter(|it| !it.is_empty())
        {
            let last = states.last().filter(|_| !used.contains(word)).cloned();
            match (&*word.to_lowercase(), last) {
                ("->" | "→" | ">" | "*" | "@", _) => pending += word,
                ("s" | "i" | "start" | "initial" | "init", Some(last)) => self.start.push(last),
                ("f" | "e" | "a" | "final" | "accept" | "accepting" | "end", Some(last)) => {
                    self.finals.push(last)
                }
                ("sf" | "if", Some(last)) => [&mut self.start, &mut self.finals]
                    .into_iter()
                    .for_each(|it| it.push(last.clone())),
                ("0" | "-" | "n", Some(_)) => {}
                _ => {
                    let state =
                        self.unmark(&lex::normalize(&(std::mem::take(&mut pending) + word)));
                    if !seen.insert(state.clone()) && !used.contains(&*state) {
                        return Err(format!(
                            "{} in the list of states is neither a state nor a mark that cfl knows. {FORM}",
                            code(word)
                        ));
                    }
                    states.push(state);
                }
            }
        }
        self.states = Some(states);
        Ok(())
    }
}

pub(super) fn read(
    sheet: &Sheet,
    sections: &mut Sections<'_>,
    rows: &[Row<'_>],
    mut header: Header,
) -> Result<Header, Remark> {
    let facts = Facts::of(rows);
    sections.lists.iter_mut().for_each(|list| facts.correct(list));
    facts.tell_lists(sheet, sections)?;
    sections.take_tests(sheet);
    let lists = &sections.lists;
    let line = |field: Field| lists.iter().find(|list| list.field == field).map(|list| list.line);
    let values = |field: Field| {
        given(lists, field).map(|it| it.into_iter().map(lex::normalize).collect::<Vec<String>>())
    };
    let (mut start, mut finals) =
        (values(Field::Start).unwrap_or_default(), values(Field::Final).unwrap_or_default());
    if let Some((states, line)) = given(lists, Field::States).zip(line(Field::States)) {
        // A state that no transition has may be called `F`.
        let mut used = facts.states.clone();
        used.extend(start.iter().chain(&finals).map(String::as_str));
        header.add_states(&states, &used).map_err(|why| sheet.remark(line, why))?;
    }
    for (marked, what) in [(&mut header.start, "the start"), (&mut header.finals, "final")] {
        marked.dedup();
        sections.extras.assumptions.extend(
            (!marked.is_empty()).then(|| format!("the marks make {} {what}", listed(&*marked))),
        );
    }
    finals.retain(|state| facts.states.contains(&**state) || !is_nothing(state));
    header.start.append(&mut start);
    header.finals.append(&mut finals);
    let declared: FxHashSet<&str> = header.states.iter().flatten().map(String::as_str).collect();
    let is_unknown = |state: &&String| {
        !facts.states.contains(&***state)
            && !declared.contains(&***state)
            && !header.start.contains(state)
    };
    if let Some(state) = header.finals.iter().find(is_unknown).or(header
        .start
        .iter()
        .find(|it| !facts.states.contains(&***it) && !declared.contains(&***it)))
    {
        let place = lists
            .iter()
            .find(|list| list.values.contains(&&**state))
            .map_or(rows[0].line, |list| list.line);
        return Err(sheet.remark(
            place,
            format!(
                "{} is given as a start or final state, but no transition has that state. {FORM}",
                code(state)
            ),
        ));
    }
    if let Some(list) = lists.iter().find(|list| list.field == Field::AcceptBy) {
        header.accept_by = Some(mode(&list.values).ok_or_else(|| sheet.remark(list.line, "an automaton accepts by `final state`, `empty stack` or `both`, and this says none of them"))?);
    }
    let directives = [
        (Directive::Start, Field::Start),
        (Directive::Final, Field::Final),
        (Directive::InitialStack, Field::InitialStack),
        (Directive::AcceptBy, Field::AcceptBy),
    ];
    let placed = directives.into_iter().filter_map(|(directive, field)| {
        Some((directive, sheet.span(line(field).or(line(Field::States))?)))
    });
    sections.extras.directives.extend(placed);
    let alphabet =
        |field: Field, used: &FxHashSet<&str>| match values(field).filter(|it| !it.is_empty())? {
            // `alphabet: ab`
            one if one.len() == 1 && !used.contains(&*one[0]) => {
                Some(one[0].chars().map(String::from).collect())
            }
            many => Some(many),
        };
    Ok(Header {
        input: alphabet(Field::Input, &facts.read),
        stack: alphabet(Field::Stack, &facts.popped),
        initial_stack: values(Field::InitialStack),
        epsilons: values(Field::Epsilon).unwrap_or_default(),
        ..header
    })
}

fn is_nothing(word: &str) -> bool {
    lex::spells_epsilon(word) || may_be_epsilon(word)
}

fn mode(values: &[&str]) -> Option<AcceptBy> {
    let text = values.join(" ").to_lowercase();
    let has =
        |words: &[&str]| text.split(|c: char| !c.is_alphabetic()).any(|word| words.contains(&word));
    match (has(&["f", "final", "finalstate", "state"]), has(&["e", "empty", "emptystack", "stack"]))
    {
        _ if has(&["or", "either"]) => None,
        (true, true) => Some(AcceptBy::Both),
        (true, false) => Some(AcceptBy::FinalState),
        (false, true) => Some(AcceptBy::EmptyStack),
        (false, false) => has(&["both"]).then_some(AcceptBy::Both),
    }
}

/// What the transitions show.
struct Facts<'a> {
    rows: &'a [Row<'a>],
    states: FxHashSet<&'a str>,
    sources: FxHashSet<&'a str>,
    read: FxHashSet<&'a str>,
    popped: FxHashSet<&'a str>,
}

/// What a line without a label may list, in the textbook's order.
const ROLES: [(Field, &str); 7] = [
    (Field::States, "the states"),
    (Field::Input, "the input alphabet"),
    (Field::Stack, "the stack alphabet"),
    (Field::Start, "the start state"),
    (Field::InitialStack, "the initial stack"),
    (Field::Final, "the final states"),
    (Field::AcceptBy, "the acceptance mode"),
];

impl<'a> Facts<'a> {
    fn of(rows: &'a [Row<'a>]) -> Facts<'a> {
        let column = |field: usize| {
            rows.iter()
                .flat_map(move |row| row.fields[field].split(' '))
                .filter(|it| !it.is_empty() && !lex::spells_epsilon(it))
        };
        let names = |field: usize| rows.iter().map(move |row| &*row.fields[field]);
        Facts {
            rows,
            states: names(0).chain(names(3)).collect(),
            sources: names(0).collect(),
            read: column(1).collect(),
            popped: column(2).collect(),
        }
    }

    /// Settles the labels that have two meanings.
    fn correct(&self, list: &mut List<'_>) {
        let are_states = list.values.iter().all(|value| self.states.contains(value));
        list.field = match list.field {
            Field::StartSymbol
                if are_states && !list.values.iter().any(|it| self.popped.contains(it)) =>
            {
                Field::Start
            }
            Field::StartSymbol => Field::InitialStack,
            Field::Accepted if are_states => Field::Final,
            Field::Final
                if !are_states
                    && list.values.concat().len() > 4
                    && mode(&list.values).is_some() =>
            {
                Field::AcceptBy
            }
            // `type: PDA`
            Field::AcceptBy
                if list.key.eq_ignore_ascii_case("type") && mode(&list.values).is_none() =>
            {
                Field::Remark
            }
            Field::Variables => Field::Unknown,
            field => field,
        };
    }

    /// Gives each list without a known label the role that makes all of them fit best.
    fn tell_lists(&self, sheet: &Sheet, sections: &mut Sections<'_>) -> Result<(), Remark> {
        let lists = &mut sections.lists;
        // `q0 Z`: the start state and the initial stack.
        let is_pair = |list: &List<'_>| {
            list.field == Field::Unknown
                && matches!(list.values[..], [state, symbol] if self.sources.contains(state) && self.popped.contains(symbol) && !self.states.contains(symbol))
        };
        if let Some(at) = lists.iter().position(is_pair) {
            let second = List { values: lists[at].values.split_off(1), ..lists[at].clone() };
            lists.insert(at + 1, second);
        }
        for index in 0..lists.len() {
            let next = lists.get(index + 1).map(|next| next.values.len());
            let is_count = lists[index].count().is_some_and(|count| {
                let is_symbol = [&self.states, &self.popped]
                    .iter()
                    .any(|it| it.contains(lists[index].values[0]));
                next.is_none() && count == self.rows.len() && (!is_symbol || index > 1)
                    || next == Some(count) && (count > 1 || !is_symbol)
                    || !is_symbol && [self.states.len(), self.rows.len()].contains(&count)
            });
            let is_legend = lists[index].field == Field::Unknown
                && lists[index].line.ends_with(')')
                && atoms(lists[index].line).any(|it| it == "δ")
                && !lists[index].line.contains('{');
            if is_count || is_legend {
                lists[index].field = Field::Remark;
            }
        }
        let unknown: Vec<usize> =
            (0..lists.len()).filter(|&it| lists[it].field == Field::Unknown).collect();
        let listed: FxHashSet<&str> = lists
            .iter()
            .filter(|it| {
                self.fit(it, Field::States, &self.states).is_some() || it.field == Field::States
            })
            .flat_map(|it| it.values.iter().copied())
            .collect();
        let states: FxHashSet<&str> = listed.union(&self.states).copied().collect();
        // Each entry is a cost, and a role for each of the lists so far.
        let mut readings: Vec<(usize, Vec<usize>)> = vec![(0, Vec::new())];
        for &index in &unknown {
            let list = &lists[index];
            let free = ROLES
                .iter()
                .enumerate()
                .filter(|(_, (field, _))| lists.iter().all(|it| it.field != *field));
            let fits: Vec<(usize, usize)> = free
                .filter_map(|(role, (field, _))| Some((role, self.fit(list, *field, &states)?)))
                .collect();
            let extend = |(cost, roles): &(usize, Vec<usize>)| -> Vec<(usize, Vec<usize>)> {
                let late = |role: usize| {
                    if list.key.is_empty() {
                        roles.iter().filter(|&&it| it > role).count()
                    } else {
                        0
                    }
                };
                let open = fits.iter().filter(|(role, _)| !roles.contains(role));
                open.map(|&(role, misfit)| {
                    (cost + misfit + 2 * late(role), [&roles[..], &[role]].concat())
                })
                .collect()
            };
            readings = readings.iter().flat_map(extend).collect();
            if readings.is_empty() {
                return Err(sheet.remark(
                    list.line,
                    format!(
                        "{} is no transition, and what it lists cannot be told. {FORM}",
                        code(list.line)
                    ),
                ));
            }
        }
        // Of two readings, the one that says where the automaton starts is the likelier.
        let has = |roles: &[usize], field: Field| roles.iter().any(|&role| ROLES[role].0 == field);
        let (_, roles) = readings
            .into_iter()
            .min_by_key(|(cost, roles)| {
                cost + usize::from(!has(roles, Field::Start))
                    + usize::from(has(roles, Field::States) && !has(roles, Field::Input))
            })
            .unwrap_or_default();
        unknown.iter().zip(&roles).for_each(|(&index, &role)| lists[index].field = ROLES[role].0);
        let names: Vec<&str> = roles.iter().map(|&role| ROLES[role].1).collect();
        sections.extras.assumptions.extend(
            (!names.is_empty())
                .then(|| format!("by their content, the header lines give {}", names.join(", "))),
        );
        Ok(())
    }

    /// None if the list cannot be this field, and else how unlikely it is.
    fn fit(&self, list: &List<'_>, field: Field, states: &FxHashSet<&str>) -> Option<usize> {
        let values: FxHashSet<&str> = list.values.iter().map(|value| unmarked(value)).collect();
        let only = list.values.first().filter(|_| list.values.len() == 1);
        let missing = |used: &FxHashSet<&str>| {
            used.iter().filter(|it| !values.contains(*it) && !may_be_epsilon(it)).count()
        };
        let is_alphabet = |used: &FxHashSet<&str>| {
            let is_only_state =
                |it: &&str| self.states.contains(it) && it.len() > 1 && !used.contains(it);
            !values.is_disjoint(used)
                && missing(used) * 2 <= used.len()
                && !values.iter().any(is_only_state)
        };
        let cost = match field {
            Field::States => (missing(&self.states) * 4 <= self.states.len()
                && !values.is_disjoint(&self.states)
                && values.iter().all(|it| {
                    self.states.contains(it) || !self.read.contains(it) && !self.popped.contains(it)
                }))
            .then(|| 4 * missing(&self.states))?,
            Field::Input => is_alphabet(&self.read).then(|| 2 * missing(&self.read))?,
            Field::Stack => is_alphabet(&self.popped).then(|| 2 * missing(&self.popped))?,
            Field::Start => only
                .filter(|it| self.sources.contains(*it))
                .map(|it| usize::from(**it != self.rows[0].fields[0]) * 2)?,
            Field::InitialStack => only
                .filter(|it| {
                    self.popped.contains(*it)
                        || self.rows.iter().any(|row| row.fields[4].ends_with(*it))
                })
                .map(|_| 0)?,
            Field::Final => values.iter().all(|it| states.contains(it)).then_some(0)?,
            _ => mode(&list.values).filter(|_| list.values.len() < 4).map(|_| 1)?,
        };
        let hinted = match &*list.key.to_lowercase() {
            "q" | "k" => Field::States,
            "g" => Field::Stack,
            "q0" | "q₀" | "s0" | "i" => Field::Start,
            "z0" | "z₀" | "z" => Field::InitialStack,
            "f" | "a" => Field::Final,
            _ => field,
        };
        Some(cost + if hinted == field { 0 } else { 8 })
    }
}
