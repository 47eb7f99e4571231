//! Large and deep input overflows no stack, and takes no quadratic time.

use serde_json::json;

use crate::support::{Client, Folder, URI, codes};

#[test]
fn a_chain_of_100_000_unit_rules() {
    let chain: String = (0..100_000).map(|i| format!("A{i} -> A{}\n", i + 1)).collect();
    let folder = Folder::with(&[("chain.cfg", chain + "A100000 -> a\n")]);
    let tested =
        folder.run(&["test", "chain.cfg", "a", "--count", "--explain", "--format", "json"]);
    assert_eq!(tested.column("trees"), json!(["1"]));
    assert_eq!(folder.run(&["convert", "chain.cfg", "--to", "cnf"]).stdout, "A0 -> a\n");
    assert_eq!(folder.run(&["info", "chain.cfg", "--format", "json"]).json()["finite"], true);
}

#[test]
fn a_tree_a_million_deep() {
    let folder =
        Folder::with(&[("deep.cfg", "S -> Sa | a\n".to_owned()), ("list", "a".repeat(1_000_000))]);
    let tested = folder.run(&[
        "test",
        "deep.cfg",
        "--from",
        "list",
        "--count",
        "--explain",
        "--format",
        "json",
    ]);
    assert_eq!((tested.status, tested.column("trees")), (0, json!(["1"])));
}

#[test]
fn a_line_of_10_mb() {
    let text = format!("S -> {}| 'b'\n", "'one of many words' ".repeat(500_000));
    let mut client = Client::with_grammar(&text);
    assert!(codes(&client.diagnostics(URI, 1)).contains(&"cnf-long-rule"));
    assert_eq!(client.accepts(URI, &["b"]), [true]);
}

#[test]
fn long_runs_of_what_opens_a_name_or_a_comment() {
    for piece in ["<a", "_{", "[", "E-", "a'", "é", "  # ", "(", "a|"] {
        let run = piece.repeat(30_000);
        for (language, text) in [
            ("cfgrammar", format!("E -> x {run}x\n")),
            ("pda", format!("p, a, X -> q, x{run}x -> \n")),
            ("pda", format!("p, a, X -> q, x{run}x\n")),
        ] {
            let mut client = Client::new();
            client.open(URI, language, &text);
            assert!(
                client.diagnostics(URI, 1).iter().all(|found| found["code"].is_string()),
                "{piece}"
            );
        }
    }
}
