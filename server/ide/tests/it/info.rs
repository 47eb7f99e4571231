//! `ambiguous-grammar`, the facts and the code lens's phrases.

use cfl_ide::info::{InfoOptions, TableName};
use cfl_ide::{Code, Diagnostics, Kind, Pass, cancellable};
use expect_test::{Expect, expect, expect_file};
use serde_json::{Value, json};

use crate::support::snapshot;

/// What `ambiguous-grammar` underlines and says.
fn check_diagnostic(text: &str, expected: Expect) {
    let all: Diagnostics = snapshot(Kind::Grammar, text).diagnostics(Pass::Full, None);
    let found = all.items.iter().filter(|it| it.code == Code::AmbiguousGrammar);
    let shown = found.map(|it| format!("{}: {}", &text[it.span.start..it.span.end], it.message));
    expected.assert_eq(&shown.collect::<String>());
}

#[test]
fn the_diagnostic_stands_where_the_trees_part() {
    check_diagnostic(
        "E -> ( E ) | E + E | id",
        expect![
            "E + E: the grammar is ambiguous: `id + id + id` has two parse trees, since `E -> E + E` (line 1) can divide it in two ways"
        ],
    );
    check_diagnostic(
        "S -> xAy\nA -> B | C\nB -> ab\nC -> aD\nD -> b",
        expect![
            "C: the grammar is ambiguous: `xaby` has two parse trees, since `A` derives `ab` both by `A -> B` (line 2) and by `A -> C` (line 2)"
        ],
    );
    check_diagnostic(
        "S -> SS | a | ε",
        expect![
            "SS: the grammar is ambiguous: `ε` has infinitely many parse trees, since `S -> S S` (line 1) lets `S` derive itself"
        ],
    );
    check_diagnostic("S -> aS | aS | ε", expect![[""]]);
}

/// A grammar that is neither ambiguous nor LR(1), so that the search uses all that it may.
const PALINDROMES: &str = "S -> aSa | bSb | ε";

#[test]
fn the_first_push_waits_only_for_a_small_search() {
    let large: String = (0..60).map(|index| format!("S -> x{index} S\n")).collect();
    for (text, complete, found) in [
        ("E -> E + E | E * E | ( E ) | id", true, true),
        ("E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id", true, false),
        (PALINDROMES, false, false),
        (&format!("{large}S -> S S | a"), false, false),
    ] {
        let quick: Diagnostics = snapshot(Kind::Grammar, text).diagnostics(Pass::Quick, None);
        let is_found: bool = quick.items.iter().any(|it| it.code == Code::AmbiguousGrammar);
        assert_eq!((quick.complete, is_found), (complete, found), "{text}");
    }
}

#[test]
fn a_search_can_be_cancelled() {
    let snapshot = snapshot(Kind::Grammar, PALINDROMES);
    let canceller = snapshot.canceller();
    // With this effort it would run for minutes.
    let options = InfoOptions { effort: 1000, ..InfoOptions::default() };
    snapshot.diagnostics(Pass::Quick, None);
    let search = std::thread::spawn(move || cancellable(|| snapshot.info(&options).is_ok()));
    std::thread::sleep(std::time::Duration::from_millis(50));
    canceller.cancel();
    assert!(search.join().unwrap().is_err());
}

/// The fields of `expected` have these values.
fn check_facts(kind: Kind, text: &str, expected: Value) {
    let info: Value = json!(snapshot(kind, text).info(&InfoOptions::default()).unwrap());
    for (path, value) in expected.as_object().unwrap() {
        assert_eq!(info.pointer(&format!("/{path}")), Some(value), "{path} of\n{text}\n{info:#}");
    }
}

#[test]
fn facts_at_the_edges() {
    let grammar = |text: &str, expected: Value| check_facts(Kind::Grammar, text, expected);
    grammar("", json!({"empty": true, "finite": true, "shortestWords": [], "ambiguous": false}));
    grammar("S -> aS", json!({"empty": true, "lr0": true, "ll1": true, "counts/ignoredRules": 1}));
    grammar(
        "S -> S | a",
        json!({"finite": true, "longestLength": 1, "ambiguousString": "a", "lr1": false,
            "conflicts/lr1/listed/0/choices/0/action": "accept"}),
    );
    grammar(
        "S -> A '$' | A\nA -> a | ε",
        json!({"endMarker": "$'", "variables/1/follow": ["$", "$'"], "variables/1/nullable": true,
            "slr1": true, "conflicts/ll1/count": 1}),
    );
    grammar(
        "S -> B | a | a\nB -> bB\nS -> ab",
        json!({"conflicts/ll1/listed": [{"variable": "S", "lookahead": "a", "choices": [
            {"action": "predict", "text": "S -> a", "rule": 1, "line": 1},
            {"action": "predict", "text": "S -> a b", "rule": 4, "line": 3},
        ]}]}),
    );
    grammar(
        "S -> aA | ε\nA -> aA | b",
        json!({"forms": {"cnf": false, "cnfHopcroft": false, "greibach": true,
            "rightLinear": true, "leftLinear": false}}),
    );
    let doubling: String = (0..40).map(|i| format!("A{i} -> A{0} A{0}\n", i + 1)).collect();
    grammar(
        &format!("{doubling}A40 -> a"),
        json!({"shortestWords": null, "shortestLength": 1u64 << 40, "ambiguous": false,
            "reasons/shortestWords": "every string has more than 100 symbols"}),
    );

    let automaton = |text: &str, expected: Value| check_facts(Kind::Pda, text, expected);
    automaton("", json!({"empty": true, "finite": true, "deterministic": true}));
    automaton(
        "%start p\n%final q\np, ε, ε -> p, X\np, a, X -> q, ε",
        json!({"finite": true, "shortestWords": [["a"]], "deterministic": false,
            "competing/listed/0/1/line": 4, "forms/normal": false}),
    );
    automaton(
        "%start p q\n%final q\np, a, ε -> q, ε",
        json!({"deterministic": false, "competing/count": 0, "startStates": ["p", "q"]}),
    );
}

#[test]
fn summaries() {
    for (kind, text, expected) in [
        (Kind::Grammar, "S -> aSb | ε", "infinite language; unambiguous, LL(1)"),
        (Kind::Grammar, "S -> A A\nA -> a", "finite language; unambiguous, LL(1)"),
        (Kind::Grammar, "S -> SaS | b", "infinite language; ambiguous"),
        (Kind::Grammar, "S -> a\n-> b", ""),
        (
            Kind::Pda,
            include_str!("../../../../grammars/m1.pda"),
            "infinite language; deterministic",
        ),
        (
            Kind::Pda,
            include_str!("../../../../grammars/m3.pda"),
            "infinite language; nondeterministic",
        ),
    ] {
        assert_eq!(snapshot(kind, text).info_summary().join("; "), expected, "{text}");
    }
}

/// Each example of the page is a file, a command, and what the command prints.
#[test]
fn the_manual_shows_real_output() {
    let (mut page, mut examples) = (String::new(), 0);
    let mut file: (Kind, &str) = (Kind::Grammar, "");
    for (index, piece) in include_str!("../../../../docs/info.md").split("```").enumerate() {
        page += if index == 0 { "" } else { "```" };
        let (language, body) = piece.split_once('\n').unwrap_or_default();
        file = Kind::from_extension(language).map_or(file, |kind| (kind, body));
        let Some(command) = body.lines().next().filter(|_| language == "console") else {
            page += piece;
            continue;
        };
        let table = command.split_once("--table ").map(|(_, name)| json!(name));
        let tables: Vec<TableName> =
            table.into_iter().map(|it| serde_json::from_value(it).unwrap()).collect();
        let info = snapshot(file.0, file.1).info(&InfoOptions { tables, ..InfoOptions::default() });
        page += &format!("console\n{command}\n{}\n", info.unwrap().lines(false).join("\n"));
        examples += 1;
    }
    assert!(examples >= 4);
    expect_file!["../../../../docs/info.md"].assert_eq(&page);
}
