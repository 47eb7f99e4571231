//! Quick fixes and conversions, with and without `codeAction/resolve`.

use serde_json::{Value, json};

use crate::support::{Client, URI, codes, range};

const GRAMMAR: &str = "# Keep me\nS -> aSb | A\nA -> ε | c\n";

fn resolving_client() -> Client {
    let mut client = Client::with_capabilities(json!({
        "workspace": {"workspaceEdit": {"documentChanges": true}},
        "textDocument": {
            "codeAction": {"dataSupport": true, "resolveSupport": {"properties": ["edit"]}},
        },
    }));
    client.open(URI, "cfgrammar", GRAMMAR);
    client
}

fn actions(client: &mut Client, range: &Value, only: Value) -> Vec<Value> {
    let context = json!({"diagnostics": [], "only": only});
    let params = json!({"textDocument": {"uri": URI}, "range": range, "context": context});
    client.request("textDocument/codeAction", params).unwrap().as_array().unwrap().clone()
}

fn on_the_first_rule(client: &mut Client, only: Value) -> Vec<Value> {
    actions(client, &range((1, 0), (1, 12)), only)
}

/// Applies edits as an editor does: they all refer to the old text.
fn apply(client: &mut Client, version: i64, edits: &Value) {
    let mut edits = edits.as_array().unwrap().clone();
    edits.sort_by_key(|it| ["line", "character"].map(|key| it["range"]["start"][key].as_u64()));
    let changes = edits.iter().rev().map(|it| json!({"range": it["range"], "text": it["newText"]}));
    client.change(version, changes.collect());
}

/// Takes the first fix of the first diagnostic until none is left.
fn check_fixes(language: &str, text: &str, tests: &[&str], expected: &[bool]) {
    let mut client = Client::new();
    client.open(URI, language, text);
    for version in 1..100 {
        let diagnostics = client.diagnostics(URI, version);
        assert_eq!(client.accepts(URI, tests), expected);
        let Some(diagnostic) = diagnostics.first() else {
            return assert!(version > 1);
        };
        let offered = actions(&mut client, &diagnostic["range"], json!(["quickfix"]));
        let fix =
            offered.iter().find(|it| it["diagnostics"].as_array().unwrap().contains(diagnostic));
        let fix = fix.unwrap_or_else(|| panic!("no fix for {diagnostic} in {offered:?}"));
        apply(&mut client, version + 1, &fix["edit"]["changes"][URI]);
    }
    panic!("the fixes do not end");
}

#[test]
fn quick_fixes_lead_to_the_normal_form_and_keep_the_language() {
    check_fixes("cfgrammar", GRAMMAR, &["", "acb", "aabb", "aab"], &[true, true, true, false]);
    let pda = "%final q r\np, a, ε -> p, X\np, b, X -> q, Y\np, c, ε -> r, ε\n";
    check_fixes("pda", pda, &["aab", "ac", "b", "a"], &[true, true, false, false]);
}

#[test]
fn only_the_kinds_asked_for_are_offered() {
    let mut client = Client::with_grammar(GRAMMAR);
    for (only, expected) in [
        (Value::Null, &["quickfix", "refactor.rewrite"][..]),
        (json!([""]), &["quickfix", "refactor.rewrite"]),
        (json!(["quickfix"]), &["quickfix"]),
        (json!(["refactor"]), &["refactor.rewrite"]),
        (json!(["source", "refactor.re", "quickfix.other"]), &[]),
    ] {
        let offered = on_the_first_rule(&mut client, only.clone());
        let mut kinds: Vec<&str> = offered.iter().map(|it| it["kind"].as_str().unwrap()).collect();
        kinds.sort();
        kinds.dedup();
        assert_eq!(kinds, expected, "{only}");
    }
}

#[test]
fn a_resolved_edit_is_versioned_and_equals_the_eager_one() {
    let eager = on_the_first_rule(&mut Client::with_grammar(GRAMMAR), Value::Null);
    let mut client = resolving_client();
    let lazy = on_the_first_rule(&mut client, Value::Null);
    assert!(!lazy.is_empty() && lazy.len() == eager.len());
    for (lazy, eager) in lazy.into_iter().zip(eager) {
        assert_eq!(lazy.get("edit"), None);
        let resolved = client.request("codeAction/resolve", lazy).unwrap();
        let (document, edits) = (json!({"uri": URI, "version": 1}), &eager["edit"]["changes"][URI]);
        let changes = json!([{"textDocument": document, "edits": edits}]);
        assert_eq!(resolved["edit"], json!({"documentChanges": changes}));
    }
}

#[test]
fn the_whole_conversion_leaves_no_violation() {
    let mut client = Client::with_grammar(GRAMMAR);
    let rewrite = &on_the_first_rule(&mut client, json!(["refactor.rewrite"]))[0];
    apply(&mut client, 2, &rewrite["edit"]["changes"][URI]);
    let diagnostics = client.diagnostics(URI, 2);
    assert!(!codes(&diagnostics).iter().any(|code| code.starts_with("cnf-")), "{diagnostics:?}");
    assert_eq!(client.accepts(URI, &["", "acb", "cb"]), [true, true, false]);
}

#[test]
fn an_action_for_an_older_text_is_refused() {
    let mut client = resolving_client();
    let action = on_the_first_rule(&mut client, Value::Null).remove(0);
    client.edit(2, range((0, 0), (0, 0)), "\n");
    assert_eq!(client.request("codeAction/resolve", action.clone()).unwrap_err().0, -32801);
    // Version 1 again, but of another text.
    client.close(URI);
    client.open(URI, "cfgrammar", "S -> bSa | B\nB -> ε\n");
    assert_eq!(client.request("codeAction/resolve", action).unwrap_err().0, -32801);
    let foreign = json!({"title": "", "data": 1});
    assert_eq!(client.request("codeAction/resolve", foreign).unwrap_err().0, -32602);
}

#[test]
fn fixes_are_offered_past_the_diagnostics_that_an_editor_gets() {
    let rules: String = (0..150).map(|n| format!("S -> A{n}\nA{n} -> a\n")).collect();
    let mut client = Client::with_grammar(&rules);
    let offered = actions(&mut client, &range((298, 6), (298, 6)), json!(["quickfix"]));
    assert_eq!(offered[0]["diagnostics"][0]["code"], "cnf-unit-rule");
    assert_eq!(offered[0]["diagnostics"][0]["range"]["start"]["line"], 298);
}

#[test]
fn a_line_with_nothing_to_fix_gets_conversions_only_when_the_user_asks() {
    let mut client = resolving_client();
    let counts = [1, 2].map(|trigger| {
        let context = json!({"diagnostics": [], "triggerKind": trigger});
        let params = json!({"textDocument": {"uri": URI}, "range": range((0, 0), (0, 0)), "context": context});
        client.request("textDocument/codeAction", params).unwrap().as_array().unwrap().len()
    });
    assert!(counts[0] > 0 && counts[1] == 0, "{counts:?}");
}
