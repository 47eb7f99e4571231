//! What an automaton's header says.

use cfl_theory::AcceptBy;

use super::roles::{Facts, mode};
use super::{
    asides,
    marks::Marks,
    row::{HEADER, Row},
};
use crate::foreign::informal::{labels::Field, sections::Listing, sections::Sections};
use crate::foreign::prelude::*;

/// None for what the file does not say.
pub(super) struct Header {
    pub(super) states: Vec<String>,
    pub(super) input: Option<Vec<String>>,
    pub(super) stack: Option<Vec<String>>,
    pub(super) start: Vec<String>,
    pub(super) finals: Vec<String>,
    pub(super) bottom: Option<Vec<String>>,
    pub(super) accept_by: Option<AcceptBy>,
    /// A sentence speaks of accepting with an empty stack, among other conditions.
    pub(super) may_empty_stack: bool,
    pub(super) epsilons: Vec<String>,
}

pub(super) fn read(
    sections: &mut Sections,
    rows: &[Row],
    mut marks: Marks,
    ledger: &mut Ledger,
) -> Result<Header> {
    let facts = Facts::of(rows);
    facts.tell_lists(&mut sections.lists, ledger)?;
    sections.settle(ledger)?;
    for (field, what) in [(Field::Start, "the start state"), (Field::Final, "the final states")] {
        let values = asides::named(&sections.sentences, field, &facts.states);
        if !sections.has(&[field])
            && !values.is_empty()
            && (field == Field::Final || values.len() == 1)
        {
            ledger.assume_of(&format!("a sentence gives {what}"), &values);
            sections.lists.push(Listing { field, key: "", line: sections.sentences[0], values });
        }
    }
    let place = |field| {
        sections
            .all(field)
            .chain(sections.all(Field::States))
            .next()
            .map_or(rows[0].line, |it| it.line)
            .span()
    };
    let values = |field| Some(sections.given(field)?.into_iter().map(lex::normalize).collect_vec());
    let [mut start, mut finals, epsilons] =
        [Field::Start, Field::Final, Field::Epsilon].map(|it| values(it).unwrap_or_default());
    // A state that no transition has may be called `F`.
    let used =
        start.iter().chain(&finals).map(String::as_str).chain(facts.states.clone()).collect();
    let listed_states = sections.given(Field::States).unwrap_or_default();
    let states = marks.states(&listed_states, &used, place(Field::States))?;
    finals.retain(|it| facts.states.contains(&**it) || !spells_epsilon(it) && !may_be_epsilon(it));
    for (marked, given, what) in
        [(marks.start, &mut start, "the start"), (marks.finals, &mut finals, "final")]
    {
        let marked = marked.into_iter().dedup().collect_vec();
        ledger.assume_all(
            marked.first().map(|_| format!("the marks make {} {what}", listed(&marked))),
        );
        given.splice(..0, marked);
    }
    let in_legend = |set: &Set<'_>| {
        sections.legend.iter().skip(3).find(|it| set.contains(*it)).map(|it| it.to_string())
    };
    start.extend(in_legend(&facts.sources).filter(|_| start.is_empty()));
    let known: Set<'_> = states.iter().map(String::as_str).chain(facts.states.clone()).collect();
    if let Some(state) = finals.iter().chain(&start).find(|it| !known.contains(&***it)) {
        let list = sections.lists.iter().find(|list| list.values.contains(&&**state));
        refuse!(
            list.map_or(place(Field::Start), |it| it.line.span()),
            "{} is given as a start or final state, but no transition has that state. {HEADER}",
            code(state)
        );
    }
    let (first, lasts) =
        (start.first().unwrap_or(&rows[0].fields[0]), finals.iter().map(String::as_str));
    sections.check_prose(Field::Start, &known, &[first], "start: p")?;
    sections.check_prose(Field::Final, &known, &lasts.collect_vec(), "final: q")?;
    let first_mode = sections.all(Field::AcceptBy).next();
    let accept_by = first_mode.and_then(|list| mode(&list.values));
    for list in sections.all(Field::AcceptBy) {
        ensure!(
            mode(&list.values).is_some(),
            list.line.span(),
            "an automaton accepts by `final state`, `empty stack` or `both`, and this says none of them"
        );
        first_mode
            .filter(|_| mode(&list.values) != accept_by)
            .map_or(Ok(()), |it| list.conflict(it))?;
    }
    let directives =
        [Directive::Start, Directive::Final, Directive::InitialStack, Directive::AcceptBy];
    let places = [Field::Start, Field::Final, Field::InitialStack, Field::AcceptBy].map(place);
    ledger.extras.directives.extend(directives.into_iter().zip(places));
    // `alphabet: ab`
    let alphabet = |field: Field, used: &Set<'_>| match &values(field)?[..] {
        [one] if !used.contains(&**one) => Some(one.chars().map(String::from).collect()),
        many => many.first().map(|_| many.to_vec()),
    };
    let (input, stack) =
        (alphabet(Field::Input, &facts.read), alphabet(Field::Stack, &facts.popped));
    let bottom =
        values(Field::InitialStack).map(|it| if it == ["empty"] { Vec::new() } else { it });
    let bottom = bottom.or(in_legend(&facts.popped).map(|it| vec![it]));
    let words = ["accept accepts accepted", "and", "empty", "stack"];
    let may_empty_stack =
        sections.sentences.iter().any(|line| words.iter().all(|it| line.has(*it)));
    Ok(Header { states, input, stack, start, finals, bottom, accept_by, may_empty_stack, epsilons })
}
