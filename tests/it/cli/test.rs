//! `cfl test`.

use expect_test::expect;
use serde_json::json;

use crate::support::{Folder, cfl};

const ANBN: &str = "S -> aSb | ε\n";

#[test]
fn a_rejection_is_a_finding_and_says_why() {
    assert_eq!(cfl(&["test", "-", "ab", ""], ANBN).status, 0);
    expect![[r#"
        accepted  ab
        accepted  ε
        rejected  aab  (after `aab`, expected `b`, but the string ends)
        rejected  abb  (after `ab`, expected the end, but found `b`)
        rejected  ax  (after `a`, expected `a` or `b`, but `x` is not in the alphabet)
        [status 1]
    "#]]
    .assert_eq(&cfl(&["test", "-", "ab", "", "aab", "abb", "ax"], ANBN).transcript());
}

#[test]
fn without_strings_the_files_own_tests_run() {
    assert_eq!(cfl(&["test", "-"], &format!("{ANBN}%accepts ε ab\n%rejects a\n")).status, 0);
    let failing = format!("{ANBN}%accepts ε aab\n%rejects a ab\n");
    expect![[r#"
        ok      accepted  ε
        FAILED  rejected  aab  (after `aab`, expected `b`, but the string ends)
        ok      rejected  a
        FAILED  accepted  ab
        2 of 4 tests passed.
        [status 1]
    "#]]
    .assert_eq(&cfl(&["test", "-"], &failing).transcript());
    expect![[r#"
        2> warning: <stdin> has no tests: give strings after its name, or add %accepts and %rejects lines to it
        [status 0]
    "#]].assert_eq(&cfl(&["test", "-"], ANBN).transcript());
}

#[test]
fn a_list_has_one_string_a_line() {
    let folder = Folder::with(&[("g.cfg", ANBN), ("list", "ab\r\n\r\nba\raabb\n"), ("none", "")]);
    let outcome = folder.run(&["test", "--format=json", "g.cfg", "a", "--from", "list"]);
    assert_eq!(outcome.column("input"), json!(["a", "ab", "", "ba", "aabb"]));
    assert_eq!(outcome.column("accepted"), json!([false, true, true, false, true]));
    assert_eq!(folder.pipe(&["test", "g.cfg", "--from", "-"], b"ab").stdout, "accepted  ab\n");
    let empty = folder.run(&["test", "g.cfg", "--from", "none"]);
    assert_eq!(empty.transcript(), "2> warning: the list is empty\n[status 0]\n");
    expect![[r#"
        2> note: the list ends with 2 blank lines: a blank line is tested too, so delete it or write ε
        accepted  ab
        accepted  " "
        accepted  ε
        [status 0]
    "#]]
    .assert_eq(&folder.pipe(&["test", "g.cfg", "--from", "-"], b"ab\n \n\n").transcript());
}

#[test]
fn a_list_reads_the_same_however_it_was_saved() {
    let folder = Folder::with(&[("g.cfg", "S -> éS | ε\n")]);
    let run = |list: &[u8]| folder.pipe(&["test", "g.cfg", "--from", "-"], list).transcript();
    for (mark, end) in [("\u{feff}", "\n"), ("\u{feff}", "\r\n"), ("", "\r")] {
        let text = format!("{mark}é{end}{end}éé{end}");
        let utf16 = |order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect();
        for list in [text.clone().into_bytes(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)] {
            assert_eq!(run(&list), "accepted  é\naccepted  ε\naccepted  éé\n[status 0]\n");
        }
    }
}

#[test]
fn strings_may_start_with_a_dash() {
    let outcome = cfl(&["test", "-", "--", "-1", "--1"], "S -> -S | 1\n");
    assert_eq!(outcome.transcript(), "accepted  -1\naccepted  --1\n[status 0]\n");
}

#[test]
fn a_long_string_is_not_repeated_in_full() {
    let outcome = cfl(&["test", "-", &("a".repeat(5000) + &"b".repeat(5000))], ANBN);
    assert_eq!(outcome.stdout, format!("accepted  {}…{}\n", "a".repeat(100), "b".repeat(100)));
}

#[test]
fn doubts_about_the_notation_go_to_standard_error() {
    let outcome = cfl(&["test", "--format=json", "-", "aeb"], "S -> aSb | e\n");
    assert_eq!((outcome.status, outcome.column("accepted")), (0, json!([true])));
    assert!(outcome.stderr.contains("[ambiguous-notation]"), "{outcome:?}");
}

#[test]
fn files_are_read_in_their_own_encodings() {
    let text = "S -> é\n";
    let utf16 = "\u{feff}S -> é\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    let latin1 = text.chars().map(|c| c as u8).collect();
    for bytes in [text.into(), format!("\u{feff}{text}").into_bytes(), utf16, latin1] {
        let folder = Folder::with(&[("g.cfg", &bytes)]);
        assert_eq!(folder.run(&["test", "g.cfg", "é"]).status, 0, "{bytes:?}");
        assert_eq!(folder.run(&["check", "--format=json", "g.cfg"]).stdout, "[]\n", "{bytes:?}");
    }
}
