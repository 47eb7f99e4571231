//! The labels of header lines: `States:`, `START=q0`, `[Sigma]`, `initial q0`, `#F = {…}`.
//!
//! A label is known if it is made of known stems, in any order and any letter case. So
//! `initial_stack_symbol`, `Stack start` and `startStack` need no entries of their own.

use super::sheet::trim;
use crate::{Directive, lex};

/// What a header line gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Field {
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
    Remark,
    /// For its content to tell.
    Unknown,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Label<'a> {
    pub(super) field: Field,
    pub(super) key: &'a str,
    pub(super) value: &'a str,
    /// It has a `:`, a `=`, a `%` or brackets.
    pub(super) is_firm: bool,
}

const START: u16 = 1;
const FINAL: u16 = 1 << 1;
const STACK: u16 = 1 << 2;
const STATE: u16 = 1 << 3;
const INPUT: u16 = 1 << 4;
const ALPHABET: u16 = 1 << 5;
const SYMBOL: u16 = 1 << 6;
const VARIABLE: u16 = 1 << 7;
const BODY: u16 = 1 << 8;
const MODE: u16 = 1 << 9;
const EPSILON: u16 = 1 << 10;
const REMARK: u16 = 1 << 11;
const ACCEPTED: u16 = 1 << 12;
const REJECTED: u16 = 1 << 13;
const NEGATION: u16 = 1 << 14;
const TAPE: u16 = 1 << 15;

const STEMS: [(u16, &[&str]); 17] = [
    (
        START,
        &["start", "starting", "initial", "init", "inicial", "axiom", "axioma", "goal", "bottom"],
    ),
    (FINAL, &["final", "finais", "accept", "accepting", "acceptance", "aceptacion", "aceptación"]),
    (STACK, &["stack", "pushdown", "gamma", "γ", "pila", "pilha", "pile"]),
    (STATE, &["state", "estado", "état", "etat"]),
    (INPUT, &["input", "sigma", "σ", "∑", "terminal", "terminais", "token", "entrada"]),
    (ALPHABET, &["alphabet", "alfabeto", "alfabet"]),
    (SYMBOL, &["symbol", "character", "char", "marker", "simbolo", "símbolo"]),
    (VARIABLE, &["variable", "var", "variaveis", "variáveis"]),
    (
        BODY,
        &[
            "transition",
            "rule",
            "production",
            "delta",
            "δ",
            "sub",
            "substitution",
            "move",
            "transicion",
            "transições",
            "regla",
            "regra",
            "produccion",
        ],
    ),
    (MODE, &["by", "mode", "type", "criterion", "condition"]),
    (EPSILON, &["epsilon", "eps", "lambda"]),
    (
        REMARK,
        &[
            "name",
            "title",
            "author",
            "description",
            "comment",
            "language",
            "date",
            "number",
            "num",
            "count",
            "test",
            "computation",
            "derivation",
            "string",
            "word",
            "example",
        ],
    ),
    (ACCEPTED, &["accepted", "accepts"]),
    (REJECTED, &["rejected", "reject"]),
    (NEGATION, &["non", "no"]),
    (TAPE, &["tape"]),
    (0, &["the", "set", "of", "list", "de", "finite", "function", "relation", "table"]),
];

/// Longer keys are prose.
const LONGEST_KEY: usize = 48;

impl Field {
    /// Whether the language may depend on it.
    pub(super) fn is_structure(self) -> bool {
        self <= Field::Tape
    }
}

pub(super) fn label(line: &str) -> Option<Label<'_>> {
    // In `Terminals: id ;` the `;` is one of them.
    let is_terminator = |rest: &&str| {
        !rest.ends_with(' ') || rest.contains(',') || !rest.to_lowercase().starts_with("terminal")
    };
    let line = trim(line.strip_suffix(';').filter(is_terminator).unwrap_or(line));
    let firm = |key, value| {
        let key = trim(key);
        Label {
            field: field(key).unwrap_or(Field::Unknown),
            key,
            value: trim(value),
            is_firm: true,
        }
    };
    if let Some(length) = lex::arrow(line).filter(|_| line.starts_with(['-', '→'])) {
        let label = Label { field: Field::Start, ..firm(&line[..length], &line[length..]) };
        return (label.value.split_whitespace().count() == 1).then_some(label);
    }
    if let Some((key, rest)) = line.strip_prefix('[').and_then(|rest| rest.split_once(']')) {
        let label = firm(key, trim(rest).trim_start_matches([':', '=']));
        return (label.field != Field::Unknown && lex::arrow(trim(rest)).is_none())
            .then_some(label);
    }
    // In `%start input`, only the directive is the label.
    if let Some((key, value)) = line.strip_prefix('%').and_then(|it| it.split_once(lex::is_blank))
        && Directive::ALL.iter().any(|directive| directive.name() == key)
        && !trim(value).starts_with([':', '='])
        && field(key).is_some()
    {
        return Some(firm(key, value));
    }
    let unmarked = line.trim_start_matches(['#', '%', '@']);
    let is_key = |c: char| lex::is_name_char(c) || lex::is_blank(c) || matches!(c, '-' | '∑');
    let end = unmarked.find(|c: char| !is_key(c)).unwrap_or(unmarked.len());
    let (key, rest) = unmarked.split_at(end);
    // In `Start state (q0): p`, the brackets only explain.
    let rest = match rest.strip_prefix('(').and_then(|rest| rest.split_once(')')) {
        Some((aside, after)) if !aside.contains(',') => trim(after),
        _ => rest,
    };
    if let Some(value) = rest.strip_prefix([':', '=']).filter(|_| lex::arrow(rest).is_none())
        && key.len() <= LONGEST_KEY
        && trim(key).starts_with(|c: char| c.is_alphabetic() || c == '∑')
    {
        let label = firm(key, value.strip_prefix('=').unwrap_or(value));
        if label.field != Field::Unknown || !label.key.contains(lex::is_blank) {
            return Some(label);
        }
        return bare(unmarked).filter(|it| it.field == Field::States).or(Some(label));
    }
    bare(unmarked).map(|label| Label { is_firm: line.starts_with('%'), ..label })
}

/// `final states q1 q2`: the key is as many words as add to its meaning.
fn bare(line: &str) -> Option<Label<'_>> {
    let line = trim(line);
    let (mut all, mut found) = (0, None);
    for word in line.split(lex::is_blank).filter(|word| !word.is_empty()).take(5) {
        let Some(more) = concepts(word).filter(|more| more & (all | REMARK) == 0) else { break };
        all |= more;
        let end = word.as_ptr().addr() - line.as_ptr().addr() + word.len();
        let label =
            |field| Label { field, key: &line[..end], value: trim(&line[end..]), is_firm: false };
        found = meaning(all).map(label).or(found);
    }
    found.filter(|label| label.field != Field::Remark)
}

fn field(key: &str) -> Option<Field> {
    meaning(concepts(key)?)
}

fn concepts(key: &str) -> Option<u16> {
    let key = Some(key).filter(|key| key.len() <= LONGEST_KEY)?.to_lowercase();
    let mut words = key
        .split(|c| lex::is_blank(c) || c == '_' || c == '-')
        .filter(|it| !it.is_empty())
        .peekable();
    words.peek()?;
    words.try_fold(0, |all, word| Some(all | stems(word)?))
}

/// The concepts of a word that is all stems, each perhaps in the plural.
fn stems(word: &str) -> Option<u16> {
    if word.is_empty() {
        return Some(0);
    }
    // From the end, so that `accepts` is not the plural of `accept`.
    let all =
        STEMS.iter().rev().flat_map(|(concept, stems)| stems.iter().map(move |it| (concept, it)));
    all.into_iter().find_map(|(concept, stem)| {
        let rest = word.strip_prefix(stem)?;
        ["", "s", "es"].iter().find_map(|plural| Some(concept | stems(rest.strip_prefix(plural)?)?))
    })
}

fn meaning(concepts: u16) -> Option<Field> {
    let has = |any: u16| concepts & any != 0;
    Some(match () {
        _ if has(ACCEPTED | FINAL) && has(MODE) => Field::AcceptBy,
        _ if has(ACCEPTED) && has(STATE) => Field::Final,
        _ if has(STATE) && has(REJECTED | NEGATION) || has(STATE) && has(REMARK) => Field::Remark,
        _ if has(ACCEPTED) || has(FINAL) && has(REMARK) => Field::Accepted,
        _ if has(REJECTED) => Field::Rejected,
        _ if has(REMARK) => Field::Remark,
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn labels_are_known_by_their_stems() {
        for (line, expected) in [
            ("StartingState = q0", Some((Field::Start, "q0"))),
            ("initial start", Some((Field::Start, "start"))),
            ("[stack-bottom] Z", Some((Field::InitialStack, "Z"))),
            ("Set of accept states (F): {p, q};", Some((Field::Final, "{p, q}"))),
            ("AcceptStates: p", Some((Field::Final, "p"))),
            ("accepts: ab", Some((Field::Accepted, "ab"))),
            ("Non-Terminals:", Some((Field::Variables, ""))),
            ("Number of states: 5", Some((Field::Remark, "5"))),
            ("Γ = {A}", Some((Field::Stack, "{A}"))),
            ("#z0 = z", Some((Field::Unknown, "z"))),
            ("Statement -> a", None),
            ("δ(p, a, X) = (q, Y)", None),
        ] {
            assert_eq!(label(line).map(|it| (it.field, it.value)), expected, "{line}");
        }
    }
}
