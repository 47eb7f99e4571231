//! Slow work holds up nothing else, and stops when nobody waits for it.

use serde_json::{Value, json};

use crate::support::{Client, URI, codes, range};

/// Every split of a string is a parse, so the work is cubic.
const DENSE: &str = "S -> SS | SSS | a\n";

/// Strings that take far longer than any test waits. They are rejected, since one parse that
/// succeeds would be quick.
fn endless() -> Vec<String> {
    (3000..3100).map(|length| "a".repeat(length) + "b").collect()
}

fn start_endless_test(client: &mut Client) -> Value {
    client.start_command("cfl.test", json!({"uri": URI, "inputs": endless()}))
}

/// Waits until no thread of the server runs, where the system shows that.
fn check_comes_to_rest(client: &Client) {
    if cfg!(target_os = "linux") {
        let threads = format!("/proc/{}/task", client.server.id());
        let mut quiet_looks = 0;
        assert!(crate::support::eventually(|| {
            let busy = std::fs::read_dir(&threads).unwrap().flatten().any(|thread| {
                std::fs::read_to_string(thread.path().join("stat"))
                    .is_ok_and(|it| it.contains(") R "))
            });
            quiet_looks = if busy { 0 } else { quiet_looks + 1 };
            quiet_looks == 10
        }));
    }
}

#[test]
fn typing_hover_and_cancellation_go_on_beside_slow_requests() {
    let mut client = Client::with_grammar(DENSE);
    // More than tower-lsp runs at once by default.
    let slow: Vec<Value> = (0..6).map(|_| start_endless_test(&mut client)).collect();
    assert_eq!(client.accepts(URI, &["aa"]), [true]);
    client.edit(2, range((1, 0), (1, 0)), "S -> X\n");
    assert!(codes(&client.diagnostics(URI, 2)).contains(&"undefined-variable"));
    let at = json!({"textDocument": {"uri": URI}, "position": {"line": 0, "character": 0}});
    assert_eq!(client.request("textDocument/hover", at).unwrap()["range"], range((0, 0), (0, 1)));
    for id in slow {
        client.notify("$/cancelRequest", json!({"id": id}));
        assert_eq!(client.response(&id).unwrap_err().0, -32800);
    }
    check_comes_to_rest(&client);
}

#[test]
fn cancelling_one_request_stops_it_and_spares_the_others() {
    let mut client = Client::with_grammar(DENSE);
    let slow = start_endless_test(&mut client);
    let other = client.start_command("cfl.test", json!({"uri": URI, "inputs": ["a".repeat(100)]}));
    client.notify("$/cancelRequest", json!({"id": slow}));
    assert_eq!(client.response(&slow).unwrap_err().0, -32800);
    assert_eq!(client.response(&other).unwrap()[0]["accepted"], true);
    check_comes_to_rest(&client);
}

/// An editor asks once a word, and filters that answer by what was typed since.
#[test]
fn a_completion_that_the_next_key_overtakes_is_answered() {
    let rules: String = (0..5000).map(|n| format!("V{n} -> 'a' V{}\n", n + 1)).collect();
    let mut client = Client::with_grammar(&format!("S -> e\n{rules}"));
    let at = json!({"textDocument": {"uri": URI}, "position": {"line": 0, "character": 6}});
    let completion = client.start("textDocument/completion", at);
    client.edit(2, range((0, 6), (0, 6)), "p");
    let list = client.response(&completion).unwrap();
    let epsilon = list["items"].as_array().unwrap().iter().find(|it| it["label"] == "ε").unwrap();
    assert_eq!(epsilon["textEdit"]["range"], range((0, 5), (0, 6)));
}

#[test]
fn a_command_that_an_edit_overtakes_answers_for_the_older_text() {
    let mut client = Client::with_grammar(DENSE);
    let test = client.start_command("cfl.test", json!({"uri": URI, "inputs": ["a".repeat(150)]}));
    let convert = client.start_command("cfl.convert", json!({"uri": URI, "to": "json"}));
    client.change(2, json!([{"text": "Other -> b\n"}]));
    assert_eq!(client.accepts(URI, &["a", "b"]), [false, true]);
    assert_eq!(client.response(&test).unwrap()[0]["accepted"], true);
    assert!(!client.response(&convert).unwrap()["text"].as_str().unwrap().contains("Other"));
}

#[test]
fn slow_tests_in_the_file_delay_no_first_push_and_stop_on_close() {
    let mut client = Client::with_grammar(&format!("{DENSE}%accepts {}\n", endless().join(" ")));
    assert!(codes(&client.diagnostics(URI, 1)).contains(&"cnf-long-rule"));
    client.edit(2, range((0, 0), (0, 0)), "S -> X\n");
    assert!(codes(&client.diagnostics(URI, 2)).contains(&"undefined-variable"));
    client.close(URI);
    assert_eq!(client.push(URI)["diagnostics"], json!([]));
    check_comes_to_rest(&client);
}

#[test]
fn slow_work_does_not_keep_the_server_alive() {
    let mut client = Client::with_grammar(DENSE);
    start_endless_test(&mut client);
    client.close_input();
    assert_eq!(client.exit_status(), 1);
}
