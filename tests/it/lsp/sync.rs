//! Keeping the text in step with the client's, and pushing its diagnostics.

use serde_json::{Value, json};

use crate::support::{Client, URI, codes, range};

/// The first diagnostic with `code`.
fn find<'a>(diagnostics: &'a [Value], code: &str) -> &'a Value {
    let found = diagnostics.iter().find(|it| it["code"] == code);
    found.unwrap_or_else(|| panic!("no {code} in {diagnostics:?}"))
}

#[test]
fn diagnostics_follow_edits_and_are_cleared_on_close() {
    let mut client = Client::with_grammar("S -> A B\nA -> a\n");
    let diagnostics = client.diagnostics(URI, 1);
    let undefined = find(&diagnostics, "undefined-variable");
    assert_eq!(undefined["range"], range((0, 7), (0, 8)));
    assert_eq!((&undefined["severity"], &undefined["source"]), (&json!(2), &json!("cfl")));

    client.edit(2, range((2, 0), (2, 0)), "B -> b\n");
    assert_eq!(client.diagnostics(URI, 2), Vec::<Value>::new());

    client.edit(3, range((3, 0), (3, 0)), "C -> c\n");
    assert_eq!(find(&client.diagnostics(URI, 3), "unreachable-variable")["tags"], json!([1]));

    client.close(URI);
    while client.push(URI) != json!({"uri": URI, "diagnostics": []}) {}
    assert_eq!(client.command("cfl.test", json!({"uri": URI})).unwrap_err().0, -32602);
}

#[test]
fn tests_are_rerun_on_each_edit() {
    let mut client = Client::with_grammar("S -> a\n%accepts a\n");
    for (version, body) in [(2, "b"), (3, "c")] {
        client.edit(version, range((0, 5), (0, 6)), body);
        // They may come in a second push.
        while codes(&client.diagnostics(URI, version)) != ["test-failed"] {}
    }
}

#[test]
fn columns_count_in_the_agreed_encoding() {
    for (offered, agreed, column) in [
        (json!(["utf-16"]), "utf-16", 9),
        (json!(["utf-32"]), "utf-16", 9),
        (json!(["utf-16", "utf-8"]), "utf-8", 13),
    ] {
        let mut client = Client::spawn();
        let result =
            client.initialize(json!({"capabilities": {"general": {"positionEncodings": offered}}}));
        assert_eq!(result["capabilities"]["positionEncoding"], agreed);
        client.open(URI, "cfgrammar", "S → '😀' X");
        let at = range((0, column), (0, column + 1));
        assert_eq!(find(&client.diagnostics(URI, 1), "undefined-variable")["range"], at);
        client.edit(2, at, "'x'");
        assert_eq!(client.accepts(URI, &["😀x"]), [true]);
    }
}

#[test]
fn lines_end_at_lf_cr_and_crlf_only() {
    let mut client = Client::with_grammar("# a\u{2028}b\u{c}c\nS -> A\rA -> B\r\nB -> X\n");
    let at = range((3, 5), (3, 6));
    assert_eq!(find(&client.diagnostics(URI, 1), "undefined-variable")["range"], at);
    client.edit(2, at, "b");
    assert_eq!(client.accepts(URI, &["b"]), [true]);
}

#[test]
fn odd_positions_are_clamped() {
    for (text, at, inserted, accepted) in [
        ("S -> a\r\nS -> c", range((0, 99), (0, 99)), "b", "ab"),
        ("S -> a", range((7, 0), (9, 9)), "b", "ab"),
        ("S -> 😀", range((0, 6), (0, 6)), "a", "a😀"),
        ("S -> axc", range((0, 7), (0, 6)), "b", "abc"),
        ("S -> a", range((0, 5), (u32::MAX as usize, u32::MAX as usize)), "b", "b"),
    ] {
        let mut client = Client::with_grammar(text);
        client.edit(2, at, inserted);
        assert_eq!(client.accepts(URI, &[accepted]), [true], "{text:?}");
    }
}

#[test]
fn the_changes_of_one_notification_apply_in_turn() {
    let mut client = Client::with_grammar("S -> x");
    client.change(
        2,
        json!([
            {"text": "S -> ac"},
            {"range": range((0, 6), (0, 6)), "text": "b"},
            {"range": range((0, 8), (0, 8)), "text": "d"},
        ]),
    );
    assert_eq!(client.accepts(URI, &["abcd", "x"]), [true, false]);
    client.change(3, json!([]));
    assert!(codes(&client.diagnostics(URI, 3)).contains(&"cnf-long-rule"));
}

#[test]
fn a_lone_surrogate_keeps_its_place() {
    let mut client = Client::with_grammar("S -> ax");
    let changes = json!([{"range": range((0, 6), (0, 6)), "text": "LONE"}]);
    let params = json!({"textDocument": {"uri": URI, "version": 2}, "contentChanges": changes});
    let message = json!({"jsonrpc": "2.0", "method": "textDocument/didChange", "params": params});
    client.send(message.to_string().replace("LONE", r"\ud83d"));
    client.edit(3, range((0, 7), (0, 8)), "b");
    assert_eq!(client.accepts(URI, &["a\u{fffd}b"]), [true]);
}

#[test]
fn the_kind_comes_from_the_language_then_the_extension_then_the_content() {
    let mut client = Client::new();
    let (grammar, pda) = ("S -> a\n", "%final q\np, a, ε -> q, ε\n");
    for (uri, language, text, kind) in [
        ("untitled:Untitled-1", "pda", "%start p\n", "pda"),
        ("file:///a.pda", "cfgrammar", grammar, "cfg"),
        ("vscode-remote://ssh-remote%2Bhost/a.PDA?x#y", "plaintext", "%start p\n", "pda"),
        ("untitled:Untitled-2", "plaintext", pda, "pda"),
        ("file:///dir.pda/notes", "", grammar, "cfg"),
    ] {
        client.open(uri, language, text);
        assert!(!codes(&client.diagnostics(uri, 1)).contains(&"syntax"), "{uri}");
        let model = client.command("cfl.convert", json!({"uri": uri, "to": "json"})).unwrap();
        let model: Value = serde_json::from_str(model["text"].as_str().unwrap()).unwrap();
        assert_eq!(model["kind"], kind, "{uri}");
    }
}

#[test]
fn any_spelling_of_a_uri_finds_the_document_and_the_client_gets_its_own_back() {
    let mut client = Client::new();
    for (opened, other) in [
        ("file:///my files/é.cfg", "file:///my%20files/%C3%A9.cfg"),
        ("file:///c%3A/g.cfg", "file:///C:/g.cfg"),
    ] {
        client.open(opened, "cfgrammar", "S -> ab");
        client.diagnostics(opened, 1);
        assert_eq!(client.accepts(other, &["ab"]), [true]);
        let params = json!({
            "textDocument": {"uri": other},
            "range": range((0, 5), (0, 6)),
            "context": {"diagnostics": []},
        });
        let actions = client.request("textDocument/codeAction", params).unwrap();
        assert!(actions[0]["edit"]["changes"][opened].is_array(), "{actions}");
    }
    // The scheme counts.
    client.open("git:///c%3A/g.cfg", "cfgrammar", "S -> x");
    assert_eq!(client.accepts("file:///c%3A/g.cfg", &["ab"]), [true]);
}

#[test]
fn an_editor_gets_100_of_a_code_and_a_count_of_the_rest() {
    let rules: String = (0..250).map(|n| format!("S -> A{n}\nA{n} -> a\n")).collect();
    let diagnostics = Client::with_grammar(&rules).diagnostics(URI, 1);
    let units: Vec<&Value> =
        diagnostics.iter().filter(|it| it["code"] == "cnf-unit-rule").collect();
    assert_eq!(units.len(), 101);
    assert!(units.iter().any(|it| it["message"].as_str().unwrap().contains("150 more")));
}

#[test]
fn a_reopened_document_ends_with_its_own_diagnostics() {
    let mut client = Client::new();
    for _ in 0..200 {
        client.open(URI, "cfgrammar", "S -> X");
        client.close(URI);
    }
    client.open(URI, "cfgrammar", "S -> a");
    client.edit(2, range((0, 6), (0, 6)), "b");
    while client.push(URI)["version"] != 2 {}
    client.request("shutdown", Value::Null).unwrap();
    assert!(client.unread.iter().all(|it| it["params"]["version"] == 2), "{:?}", client.unread);
}

/// The client reads nothing until it has sent everything.
#[test]
fn a_burst_of_edits_and_requests_ends_with_the_diagnostics_of_a_fresh_open() {
    let mut random = fastrand::Rng::with_seed(2);
    let pieces = ["a", "b", "S", "A", " ", " | ", "ε", "\n", "\nA -> ", "\nS → ", "😀", "'", ""];
    let mut text = String::from("S -> aSb | A\nA -> ε\n");
    let mut client = Client::with_grammar(&text);
    let mut requests = Vec::new();
    let last = 10_000;
    for version in 2..=last {
        let start = text.floor_char_boundary(random.usize(..=text.len()));
        let end = text.floor_char_boundary(start + random.usize(..=text.len() / 40));
        let piece = pieces[random.usize(..pieces.len())];
        let at = range(place(&text[..start]), place(&text[..end]));
        client.edit(version, at.clone(), piece);
        text.replace_range(start..end, piece);
        if version % 20 == 0 {
            let context = json!({"diagnostics": [], "only": ["quickfix"]});
            let params = json!({"textDocument": {"uri": URI}, "range": at, "context": context});
            requests.push(client.start("textDocument/codeAction", params));
        }
    }
    let fresh = Client::with_grammar(&text).diagnostics(URI, 1);
    assert_eq!(client.diagnostics(URI, last), fresh, "{text}");
    for id in requests {
        let response = client.response(&id);
        assert!(matches!(response, Ok(_) | Err((-32801, _))), "{response:?}");
    }
}

/// The position at the end of `before`.
fn place(before: &str) -> (usize, usize) {
    let line = before.rsplit('\n').next().unwrap();
    (before.matches('\n').count(), line.encode_utf16().count())
}
