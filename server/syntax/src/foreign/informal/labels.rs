//! The labels of header lines: `States:`, `START=q0`, `[Sigma]`, `initial q0`, `#F = {…}`, and
//! `The start state is p`.
//!
//! A label is known if it is made of known stems, in any order and any letter case. So
//! `initial_stack_symbol`, `Stack start` and `startStack` need no entries of their own.

use crate::foreign::prelude::*;
use crate::spelling::{STEMS, topic::*};

/// What a header line gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Field {
    Variables,
    States,
    Input,
    Stack,
    Start,
    InitialStack,
    Final,
    AcceptBy,
    Epsilon,
    /// A grammar's start variable, or an automaton's initial stack.
    StartSymbol,
    /// The rules or transitions.
    Body,
    Tape,
    Accepted,
    Rejected,
    /// A name, an author, a count: nothing that the language depends on.
    Aside,
    /// For its content to tell.
    Unknown,
}

#[derive(Clone, Copy)]
pub(crate) struct Label<'a> {
    pub(crate) field: Field,
    pub(super) key: &'a str,
    pub(crate) value: Run<'a>,
    /// It has a `:`, a `=`, a `%` or brackets.
    pub(crate) is_firm: bool,
}

/// What joins a label to its value in a sentence.
pub(super) const VERBS: &str = "is are be with contains";

/// Longer keys are prose.
const LONGEST_KEY: usize = 48;

impl Field {
    /// Whether the language may depend on it.
    pub(crate) fn is_structure(self) -> bool {
        self <= Field::Tape
    }
}

pub(crate) fn label<'a>(line: Run<'a>) -> Option<Label<'a>> {
    let has_opening = line.has_at(0, "Here Where where") && !line.has_at(1, (VERBS, ": ="));
    let is_named = line.starts("M : NAME = {");
    let opening = usize::from(has_opening) + usize::from(has_opening && line.has_at(1, ","));
    let opening = opening + 2 * usize::from(is_named);
    let line = without_stop(&line[opening..]);
    let rest = line.leading("# % @").1;
    // In `%start input`, only the directive is the label.
    let (name, after) = rest.split_at(rest.words().next().map_or(0, <[_]>::len));
    let is_directive =
        line.first()?.is("%") && Directive::ALL.iter().any(|it| it.name() == name.text());
    if line[0].is("-> --> →") {
        let label = Label { field: Field::Start, ..firm(&line[..1], &line[1..]) };
        return (label.value.words().count() == 1).then_some(label);
    } else if let Some(end) = line.within(32).find("]").filter(|_| line[0].is("[")) {
        let label =
            firm(&line[1..end], &line[end + 1 + usize::from(line.has_at(end + 1, ": ="))..]);
        return (label.field != Field::Unknown && !line.has_at(end + 1, Arrow)).then_some(label);
    } else if is_directive && !after.has_at(0, ": =") {
        return Some(firm(name, after));
    }
    let (key, after) = rest.leading((Name, "- ∑"));
    // In `Start state (q0): p`, the brackets only explain.
    let aside = after.within(8).find(") ,").filter(|&at| after[0].is("(") && after[at].is(")"));
    let (aside, after) = after.split_at(aside.map_or(0, |end| end + 1));
    let is_word = key.text().starts_with(|c: char| c.is_alphabetic() || c == '∑');
    if is_word && key.text().len() <= LONGEST_KEY && after.has_at(0, ": = :=") {
        // `Q (states): …`, and `states q0 = S`
        let states = bare(rest).filter(|it| it.field == Field::States && key.len() > 1);
        let other = aside.inside("(").map(|key| firm(key, &after[1..])).or(states);
        // `S = start symbol`
        let turned = Some(firm(&after[1..], key)).filter(|it| it.key.contains(' '));
        let turned = turned
            .filter(|it| matches!(it.field, Field::Start | Field::StartSymbol | Field::Final));
        let labels = [firm(key, &after[1..])].into_iter().chain(other).chain(turned);
        return labels.find_or_first(|it| it.field != Field::Unknown);
    }
    let sentence = line.within(32).find(VERBS).and_then(|at| {
        let (left, right) = (&line[..at], &line[at + 1..]);
        // In `acceptance is by empty stack`, the `by` is part of the key.
        if field(left.text()) == Some(Field::Final) && right.starts("by") {
            return Some(Label { field: Field::AcceptBy, ..firm(left, &right[1..]) });
        }
        let labels = [firm(left, right), firm(&right[usize::from(right.starts("a"))..], left)];
        labels.into_iter().find(|it| it.field.is_structure() && !it.value.is_empty())
    });
    // `the stack is empty` gives no alphabet.
    let lists = |it: &Label<'_>| !(it.field == Field::Stack && it.value.has("empty"));
    sentence
        .or_else(|| bare(rest))
        .filter(lists)
        .map(|label| Label { is_firm: line[0].is("%"), ..label })
}

fn firm<'a>(key: Run<'a>, value: Run<'a>) -> Label<'a> {
    // In `Final states F`, the letter only names them.
    let unnamed = key.split_last().filter(|it| is_letter_like(it.0.text()) && it.0.gap > Gap::None);
    let field = field(key.text()).or_else(|| field(unnamed?.1.text()));
    // So does the one in `Final states: F = {q}`.
    let is_named = field.is_some_and(|it| it < Field::Body)
        && value.starts("NAME = {")
        && is_letter_like(value[0].text());
    let value = &value[2 * usize::from(is_named)..];
    Label { field: field.unwrap_or(Field::Unknown), key: key.text(), value, is_firm: true }
}

/// A line without the sign that ends it. In `Terminals: id ;` the `;` is one of them.
fn without_stop<'a>(line: Run<'a>) -> Run<'a> {
    let Some((last, rest)) = line.split_last() else { return line };
    let is_listed = || !rest.has(",") && rest.text().to_lowercase().contains("terminal");
    let is_stop = last.is(";") && (last.gap == Gap::None || !is_listed())
        || last.is(". ,") && last.gap == Gap::None && rest.ends_in((Name, "} ) ] $ #"));
    if is_stop { rest } else { line }
}

/// `final states q1 q2`: the key is as many words as add to its meaning.
fn bare(line: Run<'_>) -> Option<Label<'_>> {
    let (mut all, mut end, mut found) = (0, 0, None);
    for word in line.words().take(6) {
        let Some(more) = topics(word.text()).filter(|it| it & (all | REMARK) == 0) else { break };
        (all, end) = (all | more, end + word.len());
        let (key, value) = (line[..end].text(), &line[end..]);
        found = meaning(all).map(|field| Label { field, key, value, is_firm: false }).or(found);
        // What follows `accepts by` is its value.
        if all & MODE != 0 && all & ACCEPTED != 0 {
            break;
        }
    }
    found.filter(|label| label.field != Field::Aside)
}

pub(crate) fn field(key: &str) -> Option<Field> {
    let is_title = key
        .split_once(' ')
        .is_some_and(|it| it.0 == "Final" && List("grammar cfg pda answer").has_any_case(it.1));
    if is_title { Some(Field::Aside) } else { meaning(topics(key)?) }
}

fn topics(key: &str) -> Option<u16> {
    let key = Some(key).filter(|key| !key.is_empty() && key.len() <= LONGEST_KEY)?.to_lowercase();
    let mut words = key.split(|c| lex::is_blank(c) || c == '_' || c == '-');
    words.try_fold(0, |all, word| Some(all | stems(word)?))
}

/// The topics of a word that is all stems, each perhaps in the plural.
fn stems(word: &str) -> Option<u16> {
    let mut all = STEMS.iter().flat_map(|(topic, stems)| stems.words().map(move |it| (topic, it)));
    let after = |rest: &str| ["", "s", "es"].iter().find_map(|it| stems(rest.strip_prefix(it)?));
    let found = || all.find_map(|(topic, stem)| Some(topic | after(word.strip_prefix(stem)?)?));
    word.is_empty().then_some(0).or_else(found)
}

fn meaning(topics: u16) -> Option<Field> {
    let has = |any: u16| topics & any != 0;
    Some(match () {
        _ if has(ACCEPTED | FINAL) && has(MODE) => Field::AcceptBy,
        _ if has(ACCEPTED) && has(STATE) => Field::Final,
        _ if has(STATE) && has(REJECTED | NEGATION | REMARK) => Field::Aside,
        _ if has(ACCEPTED) || has(FINAL) && has(REMARK) => Field::Accepted,
        _ if has(REJECTED) => Field::Rejected,
        _ if has(REMARK) => Field::Aside,
        _ if has(TAPE) => Field::Tape,
        _ if has(START) && has(STACK) => Field::InitialStack,
        _ if has(START) && has(SYMBOL) => Field::StartSymbol,
        _ if has(START) => Field::Start,
        _ if has(FINAL) || has(INPUT) && has(STATE) => Field::Final,
        _ if has(STACK) => Field::Stack,
        _ if has(BODY) => Field::Body,
        _ if has(STATE) => Field::States,
        _ if has(EPSILON) => Field::Epsilon,
        _ if has(VARIABLE) || has(NEGATION) && has(INPUT) => Field::Variables,
        _ if has(INPUT | ALPHABET | SYMBOL) => Field::Input,
        _ if has(MODE) => Field::AcceptBy,
        _ => return None,
    })
}
