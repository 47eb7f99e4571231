//! `cfl test --explain` and `--count`, and the same in `cfl.test`.

use expect_test::expect;
use serde_json::json;

use crate::support::{Client, Folder, URI, cfl};

const M1: &str = include_str!("../../grammars/m1.pda");
const ENGLISH: &str = include_str!("../../grammars/english.cfg");
const CATALAN: &str = "S -> SS | a\n";

/// Each `console` block of the manual's page, run on the example files.
#[test]
fn the_manuals_examples_are_what_cfl_prints() {
    let mut parts = include_str!("../../docs/explanations.md").split("```console\n$ cfl test ");
    let mut page = parts.next().unwrap().to_owned();
    for part in parts {
        let (command, rest) = part.split_once('\n').unwrap();
        let words = command.split('"').enumerate().flat_map(|(index, piece)| match index % 2 {
            0 => piece.split_whitespace().collect(),
            _ => vec![piece],
        });
        let mut args: Vec<&str> = ["test"].into_iter().chain(words).collect();
        let file =
            format!("{}/{}", env!("CARGO_MANIFEST_DIR"), std::mem::replace(&mut args[1], "-"));
        let input = match page.rsplit_once("```cfg\n").filter(|_| command.starts_with("- ")) {
            Some((_, grammar)) => grammar.split("```").next().unwrap().to_owned(),
            None => std::fs::read_to_string(file).unwrap(),
        };
        let (printed, after) = (cfl(&args, &input).stdout, &rest[rest.find("```").unwrap()..]);
        page += &format!("```console\n$ cfl test {command}\n{printed}{after}");
    }
    assert!(page.matches("$ cfl test").count() >= 5);
    expect_test::expect_file!["../../docs/explanations.md"].assert_eq(&page);
}

#[test]
fn counts_are_exact_strings() {
    let trees = |grammar: &str, input: &str| {
        cfl(&["test", "-", input, "--count", "--format=json"], grammar).column("trees")[0].clone()
    };
    assert_eq!(trees(ENGLISH, "the cat hit the toy off the mat"), "2");
    assert_eq!(trees(ENGLISH, "the cat hit"), "0");
    assert_eq!(trees("S -> S | a", "a"), "infinite");
    assert_eq!(
        trees(CATALAN, &"a".repeat(120)),
        "190174864107966797098754490511670696596301345515622697536499589400200"
    );
}

#[test]
fn the_files_own_tests_can_be_counted_and_explained() {
    let text = format!("{CATALAN}%accepts aaa ε\n%rejects ε\n");
    expect![[r#"
        ok      accepted  aaa  (2 trees)
        FAILED  rejected  ε  (at the start, expected `a`, but the string ends)
        ok      rejected  ε
        2 of 3 tests passed.
        [status 1]
    "#]]
    .assert_eq(&cfl(&["test", "-", "--count"], &text).transcript());
    expect![[r#"
        ok      accepted  a  (1 tree)

        Parse tree:
          S ─ a

        Leftmost derivation:
          S ⇒ a

        ok      rejected  ε  (at the start, expected `a`, but the string ends)

        A nearest accepted string, 1 edit away:
          a

        2 of 2 tests passed.
        [status 0]
    "#]]
    .assert_eq(&cfl(&["test", "-", "--explain"], "S -> a\n%accepts a\n%rejects ε").transcript());
}

#[test]
fn a_question_that_does_not_fit_says_why() {
    let cases: [(&str, &[&str]); 5] = [
        (M1, &["01", "--count"]),
        (M1, &["01", "--cyk"]),
        (ENGLISH, &["the cat", "--cyk"]),
        (CATALAN, &["aaa", "--tree=3"]),
        (CATALAN, &[&"b".repeat(101), "--cyk"]),
    ];
    let run =
        |(text, args): &(&str, &[&str])| cfl(&[&["test", "-"], *args].concat(), text).transcript();
    expect![[r#"
        2> error: <stdin>: --count needs a grammar: an automaton has runs, which --explain shows
        [status 2]
        2> error: <stdin>: a CYK table needs a grammar, and this is an automaton
        [status 2]
        2> error: <stdin>: a CYK table needs Chomsky normal form, which `V-aN -> hit N` on line 4 breaks: `cfl convert --to cnf` gives it
        [status 2]
        accepted  aaa  (2 trees; there is no tree 3)
        [status 2]
        rejected  bbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbb  (at the start, expected `a`, but `b` is not in the alphabet; the result would pass the limit of 100 columns in a CYK table)
        [status 2]
    "#]].assert_eq(&cases.iter().map(run).collect::<String>());
}

#[test]
fn the_server_explains_as_the_command_line_does() {
    let check = |language: &str, text: &str, mut argument: serde_json::Value, args: &[&str]| {
        let mut client = Client::new();
        let uri = format!("untitled:{language}");
        client.open(&uri, language, text);
        argument["uri"] = json!(uri);
        let answer = client.command("cfl.test", argument).unwrap();
        assert_eq!(answer, cfl(&[&["test", "-", "--format=json"], args].concat(), text).json());
        assert_eq!(
            answer[0]["explanation"]["text"],
            cfl(&[&["test", "-"], args].concat(), text).stdout
        );
        answer[0]["explanation"].clone()
    };
    let argument = json!({"inputs": ["01"], "explain": true, "count": true, "tree": null});
    let explanation = check("pda", M1, argument, &["01", "--explain"]);
    assert_eq!(explanation["tape"], json!(["0", "1"]));
    let row = json!({"state": "q2", "read": 1, "stack": ["0", "$"], "transition": 1, "line": 5});
    assert_eq!(explanation["run"][2], row);

    let argument = json!({"inputs": ["aaa"], "tree": 1, "rightmost": true, "cyk": true});
    let explanation =
        check("cfgrammar", CATALAN, argument, &["aaa", "--tree=2", "--rightmost", "--cyk"]);
    assert_eq!(explanation["derivation"], json!(["S", "SS", "SSS", "SSa", "Saa", "aaa"]));
    assert_eq!(explanation["cyk"], json!([[["S"], ["S"], ["S"]], [["S"], ["S"]], [["S"]]]));

    let plain =
        Client::with_grammar(CATALAN).command("cfl.test", json!({"uri": URI, "inputs": ["a"]}));
    assert_eq!(plain, Ok(json!([{"input": "a", "accepted": true}])));
}

#[test]
fn a_deep_tree_is_built_printed_and_dropped() {
    let folder =
        Folder::with(&[("g.cfg", "S -> aS | ε".to_owned()), ("list", "a".repeat(100_000))]);
    let outcome = folder.run(&["test", "g.cfg", "--from=list", "--explain", "--format=json"]);
    let result = &outcome.json()[0];
    assert_eq!((outcome.status, &result["trees"]), (0, &json!("1")));
    assert_eq!(result["explanation"]["cut"], json!(["tree", "derivation"]));
    let text = result["explanation"]["text"].as_str().unwrap();
    assert!(text.contains("the whole tree has 200001 nodes") && text.len() < 100_000);
}

#[test]
fn a_terminal_is_never_sent_controls() {
    let outcome = cfl(&["test", "-", "a\u{1b}[2J\u{202e}\nb", "--explain"], M1);
    assert!(outcome.stdout.contains(r"a\u{1b}[2J\u{202e}\nb"), "{outcome:?}");
    assert!(!outcome.stdout.contains(['\u{1b}', '\u{202e}']));
}
