//! `cfl draw` and `cfl.draw`.

use expect_test::expect;
use serde_json::json;

use crate::support::{Client, Folder, URI, cfl};

const GRAMMAR: &str = "S -> SS | a\n%accepts aa\n";
const AUTOMATON: &str = "%final q\np, a, ε -> p, X\np, b, Y -> p, ε\np, ε, X -> q, ε\n";

fn folder() -> Folder {
    Folder::with(&[("g.cfg", GRAMMAR), ("m.pda", AUTOMATON), ("empty.pda", "")])
}

#[test]
fn dot_and_tikz_are_whole_files() {
    let folder = folder();
    let draw = |args: &[&str]| folder.run(&[&["draw"], args].concat()).transcript();
    expect![[r#"
        digraph automaton {
          rankdir=LR;
          node [shape=circle];
          s0 [label="q", shape=doublecircle];
          s1 [label="p"];
          start1 [shape=none, label="", width=0, height=0];
          start1 -> s1;
          s1 -> s1 [label="a, ε → X"];
          s1 -> s1 [label="b, Y → ε", style=dashed, color=gray60, fontcolor=gray60];
          s1 -> s0 [label="ε, X → ε"];
        }
        [status 0]
    "#]]
    .assert_eq(&draw(&["m.pda", "--format", "dot"]));
    expect![[r#"
        digraph tree {
          ordering=out;
          node [shape=plaintext, width=0, height=0];
          edge [arrowhead=none];
          n0 [label="S", fontname="Times-Italic"];
          n1 [label="a", fontname="Times-Bold"];
          n0 -> n1;
        }
        [status 0]
    "#]]
    .assert_eq(&draw(&["g.cfg", "a", "--format", "dot"]));
    expect![[r#"
        \documentclass{article}
        \usepackage[paperwidth=30pt, paperheight=67pt, margin=0pt]{geometry}
        \usepackage{tikz}
        \pagestyle{empty}
        \begin{document}
        \noindent
        \begin{tikzpicture}[x=0.7143pt, y=0.7143pt, semithick,
            every node/.style={inner sep=0pt, text height=1.6ex, text depth=0.4ex},
            nonterminal/.style={font=\itshape},
            terminal/.style={font=\bfseries}]
          \useasboundingbox (0,0) rectangle (38,90);
          \node[nonterminal] at (19.0,69.0) {S};
          \node[terminal] at (19.0,21.0) {a};
          \draw (19.0,59.0) -- (19.0,31.0);
        \end{tikzpicture}
        \end{document}
        [status 0]
    "#]]
    .assert_eq(&draw(&["g.cfg", "a", "--format", "tikz"]));
}

#[test]
fn the_extension_implies_the_format_unless_one_is_given() {
    let folder = folder();
    for (name, flags, start) in [
        ("m.svg", &[][..], "<svg"),
        ("m", &[], "<svg"),
        ("m.GV", &[], "digraph"),
        ("m.tex", &[], "\\documentclass"),
        ("m.txt", &["--format", "dot"], "digraph"),
    ] {
        let outcome = folder.run(&[&["draw", "m.pda", "-o", name], flags].concat());
        assert_eq!(outcome.transcript(), "[status 0]\n");
        assert!(folder.read(name).starts_with(start), "{name}");
    }
}

#[test]
fn with_no_picture_it_says_why_and_writes_nothing() {
    let folder = folder();
    let transcripts = [
        &["g.cfg", "ab", "-o", "out.svg"][..],
        &["g.cfg", ""],
        &["g.cfg"],
        &["g.cfg", "aaa", "--tree", "3"],
        &["g.cfg", "a", "-o", "g.cfg"],
        &["m.pda", "a"],
        &["empty.pda"],
    ]
    .map(|args| folder.run(&[&["draw"], args].concat()).transcript());
    expect![[r#"
        2> error: g.cfg: `ab` is rejected, so it has no tree: after `a`, expected `a` or the end, but `b` is not in the alphabet
        [status 1]
        2> error: g.cfg: `ε` is rejected, so it has no tree: at the start, expected `a`, but the string ends
        [status 1]
        2> error: g.cfg: a grammar's picture is a parse tree: give a string to parse, such as `aa`
        [status 2]
        2> error: g.cfg: `aaa` has only 2 trees
        [status 2]
        2> error: g.cfg: cfl draws no .cfg files: end the name in .svg, .dot or .tex, or give --format
        [status 2]
        2> error: m.pda: an automaton has no parse trees: leave out the string to draw its state diagram
        [status 2]
        2> warning: empty.pda is empty
        2> error: empty.pda: the automaton has no states to draw
        [status 2]
    "#]].assert_eq(&transcripts.concat());
    assert!(!folder.path("out.svg").exists());
    assert_eq!(folder.read("g.cfg"), GRAMMAR);
}

#[test]
fn the_server_draws_what_the_command_line_does() {
    let mut client = Client::with_grammar(GRAMMAR);
    let trees = ["1", "2"].map(|it| cfl(&["draw", "-", "aaa", "--tree", it], GRAMMAR).stdout);
    assert_ne!(trees[0], trees[1]);
    for (index, text) in trees.iter().enumerate() {
        let picture =
            client.command("cfl.draw", json!({"uri": URI, "input": "aaa", "tree": index}));
        assert_eq!(picture, Ok(json!({"kind": "svg", "text": text})));
    }
    let (code, message) =
        client.command("cfl.draw", json!({"uri": URI, "input": "b"})).unwrap_err();
    assert!(code == -32803 && message.contains("is rejected"), "{message}");

    let uri = "untitled:automaton";
    client.open(uri, "pda", AUTOMATON);
    let text = cfl(&["draw", "-", "--format", "tikz"], AUTOMATON).stdout;
    let picture = client.command("cfl.draw", json!({"uri": uri, "format": "tikz"}));
    assert_eq!(picture, Ok(json!({"kind": "tikz", "text": text})));
    let themed = client.command("cfl.draw", json!({"uri": uri, "themed": true})).unwrap();
    assert!(!themed["text"].as_str().unwrap().contains("white"), "{themed}");
}
