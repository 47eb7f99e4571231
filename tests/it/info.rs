//! `cfl info`, `cfl.info` and the pushes of `ambiguous-grammar`.

use std::io::Write;
use std::path::Path;

use expect_test::expect;
use serde_json::{Value, json};

use crate::support::{Client, URI, cfl, codes};

const EXPRESSIONS: &str = include_str!("../../grammars/expressions.cfg");
const LAYERED: &str = "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id\n";

fn facts(text: &str, flags: &[&str]) -> Value {
    let outcome = cfl(&[&["info", "-", "--format=json"], flags].concat(), text);
    assert_eq!(outcome.status, 0, "{outcome:?}");
    outcome.json()
}

#[test]
fn the_expression_grammar_is_ambiguous_and_its_layered_form_is_not() {
    let verdicts = |facts: &Value| json!(["ambiguous", "ll1", "lr1"].map(|field| &facts[field]));
    let ambiguous: Value = facts(EXPRESSIONS, &[]);
    assert_eq!(verdicts(&ambiguous), json!([true, false, false]));
    let witness: &str = ambiguous["ambiguousString"].as_str().unwrap();
    assert_eq!((witness, cfl(&["test", "-", witness], EXPRESSIONS).status), ("id + id + id", 0));
    assert_eq!(verdicts(&facts(LAYERED, &[])), json!([false, false, true]));
}

#[test]
fn the_command_answers_as_the_command_line_does() {
    let mut client = Client::with_grammar(EXPRESSIONS);
    assert_eq!(client.command("cfl.info", json!({"uri": URI})), Ok(facts(EXPRESSIONS, &[])));
    let with_tables = json!({"uri": URI, "tables": ["ll1", "lr1"], "all": true, "effort": 2});
    let expected: Value = facts(EXPRESSIONS, &["--table=ll1,lr1", "--all", "--effort=2"]);
    assert_eq!(expected["tables"][1]["name"], "lr1");
    assert_eq!(client.command("cfl.info", with_tables), Ok(expected));
    let error = client.command("cfl.info", json!({"uri": URI, "tables": ["ll2"]})).unwrap_err();
    assert!(error.0 == -32602 && error.1.contains("ll2"), "{error:?}");
}

#[test]
fn a_long_search_follows_in_a_second_push() {
    let nouns: String = (0..60).map(|index| format!("N -> noun{index}\n")).collect();
    let mut client = Client::with_grammar(&format!("%form any\nS -> S and S | N\n{nouns}"));
    for expected in [&[][..], &["ambiguous-grammar"]] {
        assert_eq!(codes(client.push(URI)["diagnostics"].as_array().unwrap()), expected);
    }
}

#[test]
fn long_lists_are_cut_unless_all_is_asked_for() {
    let words: Vec<String> = (0..150).map(|index| format!("w{index}")).collect();
    let chain: String = (0..150).map(|i| format!("A{i} -> A{} | ε\n", i + 1)).collect();
    let text: String = format!("S -> A0 x | A0 y\n{chain}A150 -> {}\n", words.join(" | "));
    let sizes = |facts: Value| {
        let conflicts: &Value = &facts["conflicts"]["ll1"];
        let length = |list: &Value| list.as_array().map(Vec::len);
        (conflicts["count"].as_u64(), length(&conflicts["listed"]), length(&facts["variables"]))
    };
    assert_eq!(sizes(facts(&text, &[])), (Some(448), Some(100), None));
    assert_eq!(sizes(facts(&text, &["--all"])), (Some(448), Some(448), Some(152)));
    assert!(cfl(&["info", "-"], &text).stdout.lines().count() < 80);
}

#[test]
fn a_question_with_no_answer_says_why() {
    let transcript: String = [
        cfl(&["info", "-", "--table", "delta"], LAYERED),
        cfl(&["info", "-", "--table", "ll1"], include_str!("../../grammars/m1.pda")),
    ]
    .map(|outcome| outcome.transcript())
    .concat();
    expect![[r#"
        2> error: <stdin>: this is a grammar, which has no such table, only ll1, lr0, slr1, lalr1 and lr1
        [status 2]
        2> error: <stdin>: this is an automaton, which has no such table, only delta
        [status 2]
    "#]].assert_eq(&transcript);
    let broken = cfl(&["info", "-"], "S -> a\n-> b\n");
    assert_eq!((broken.status, &*broken.stdout), (2, ""));
}

#[test]
fn a_name_cannot_steer_the_terminal() {
    let outcome = cfl(&["info", "-"], "S -> '\u{202e}' S | S '\u{202e}' | a");
    assert!(
        outcome.stdout.contains("\\u{202e}") && !outcome.stdout.contains('\u{202e}'),
        "{outcome:?}"
    );
}

#[test]
fn the_corpus_grammars_are_decided() {
    let Some(corpus) = std::env::var_os("CFL_CORPUS").filter(|it| !it.is_empty()) else {
        // Not `eprintln!`, which the test harness hides.
        return std::io::stderr().write_all(b"skipped info: CFL_CORPUS is not set\n").unwrap();
    };
    for name in ["nltk/atis.cfg", "nltk/commandtalk.cfg"] {
        let path = Path::new(&corpus).join(name);
        let facts: Value = cfl(&["info", "--format=json", path.to_str().unwrap()], "").json();
        let found = ["ambiguous", "finite", "ll1", "lr0", "lr1"].map(|field| &facts[field]);
        assert_eq!(json!(found), json!([true, false, false, false, false]), "{name}");
    }
}
