//! NLTK's two large grammars, whose sentences come with their numbers of parse trees.

use std::collections::BTreeSet;
use std::io::Write;
use std::path::Path;

use serde_json::{Value, json};

use crate::support::{Client, URI, codes};

fn check(name: &str, accepted: usize, sentences: usize, undefined: usize) {
    let Some(corpus) = std::env::var_os("CFL_CORPUS").filter(|it| !it.is_empty()) else {
        // Not `eprintln!`, which the test harness hides.
        let note = format!("skipped {name}: CFL_CORPUS is not set\n");
        return std::io::stderr().write_all(note.as_bytes()).unwrap();
    };
    let read = |suffix: &str| -> String {
        let path = Path::new(&corpus).join(format!("nltk/{name}{suffix}"));
        let latin1 = std::fs::read(&path).unwrap_or_else(|cause| panic!("{path:?}: {cause}"));
        latin1.into_iter().map(char::from).collect()
    };
    let list = read("_sentences.txt");
    let (trees, inputs): (Vec<&str>, Vec<&str>) = list
        .lines()
        .filter(|line| !line.starts_with('#'))
        .filter_map(|line| line.split_once(" : "))
        .unzip();
    let expected: Vec<bool> = trees.iter().map(|&trees| trees != "0").collect();
    assert_eq!((expected.iter().filter(|&&it| it).count(), inputs.len()), (accepted, sentences));

    let mut client = Client::with_grammar(&read(".cfg"));
    assert!(!codes(&client.diagnostics(URI, 1)).contains(&"syntax"));
    assert_eq!(client.accepts(URI, &inputs), expected);
    let model = client.command("cfl.convert", json!({"uri": URI, "to": "json"})).unwrap();
    let model: Value = serde_json::from_str(model["text"].as_str().unwrap()).unwrap();
    let rules = model["rules"].as_array().unwrap();
    let heads: BTreeSet<_> = rules.iter().filter_map(|rule| rule["head"].as_str()).collect();
    let symbols = rules.iter().flat_map(|rule| rule["body"].as_array().unwrap());
    let used: BTreeSet<_> = symbols.filter_map(|symbol| symbol["variable"].as_str()).collect();
    assert_eq!(used.difference(&heads).count(), undefined);
    let counted = client.command("cfl.test", json!({"uri": URI, "inputs": inputs, "count": true}));
    let counted = counted.unwrap();
    assert_eq!(Vec::from_iter(counted.as_array().unwrap().iter().map(|it| &it["trees"])), trees);
}

#[test]
fn atis() {
    check("atis", 70, 98, 0);
}

#[test]
fn commandtalk() {
    check("commandtalk", 150, 162, 24);
}
