//! `cfl words`.

use serde_json::json;

use crate::support::{Folder, cfl};

#[test]
fn the_shortest_strings_come_first() {
    let grammar = "S -> aSb | ε\n";
    let text = cfl(&["words", "-", "--max-length", "5"], grammar);
    assert_eq!(text.transcript(), "ε\na b\na a b b\n[status 0]\n");
    let words = cfl(&["words", "-", "--max-length=2", "--format=json"], grammar).json();
    assert_eq!(words, json!([[], ["a", "b"]]));
    assert_eq!(
        cfl(&["words", "-", "--max-length=9", "--format=json"], "S -> aS").json(),
        json!([])
    );
}

#[test]
fn what_is_listed_is_accepted() {
    for example in ["m2.pda", "english.cfg", "expressions.cfg"] {
        let path = format!("{}/grammars/{example}", env!("CARGO_MANIFEST_DIR"));
        let words = cfl(&["words", &path, "--max-length=5"], "").stdout;
        assert!(words.lines().count() > 5);
        assert_eq!(cfl(&["test", &path, "--from", "-"], &words).status, 0, "{example}");
    }
}

#[test]
fn an_endless_list_starts_at_once_and_stops_with_its_reader() {
    let folder = Folder::with(&[("g.cfg", "S -> aS | bS | a\n")]);
    let outcome = folder.head(&["words", "g.cfg", "--max-length=200"], 2);
    assert_eq!(outcome.transcript(), "a\n[status 0]\n");
}
