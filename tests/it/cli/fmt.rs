//! `cfl fmt`.

use crate::support::{Folder, cfl};

#[test]
fn fmt_keeps_the_encoding_and_the_line_ends() {
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>();
    let files = [("a.cfg", b"S->\xe9|b\r\n".to_vec()), ("b.PDA", utf16("\u{feff}p,a,ε->q,X\r\n"))];
    let folder = Folder::with(&files);
    assert_eq!(
        folder.run(&["fmt", "--check", "a.cfg"]).transcript(),
        "a.cfg would change\n[status 1]\n"
    );
    assert_eq!(std::fs::read(folder.path("a.cfg")).unwrap(), files[0].1);
    assert_eq!(folder.run(&["fmt", "."]).transcript(), "[status 0]\n");
    assert_eq!(std::fs::read(folder.path("a.cfg")).unwrap(), b"S -> \xe9 | b\r\n");
    assert_eq!(std::fs::read(folder.path("b.PDA")).unwrap(), utf16("\u{feff}p, a, ε -> q, X\r\n"));
    assert_eq!(folder.run(&["fmt", "--check", "."]).status, 0);
}

#[test]
fn fmt_leaves_a_broken_line_alone_and_says_so() {
    let outcome = cfl(&["fmt", "-"], "S->a|B\nB  ->  'b\n");
    assert_eq!((outcome.status, outcome.stdout.as_str()), (2, "S -> a | B\nB  ->  'b\n"));
    assert!(outcome.stderr.contains("line 2 has a syntax error"));
}

#[test]
fn fmt_leaves_a_foreign_file_alone() {
    let text = "S->a  S ;\nS->b ;\n";
    let folder = Folder::with(&[("a.cfg", text)]);
    assert_eq!(folder.run(&["fmt", "a.cfg"]).status, 0);
    assert_eq!(folder.read("a.cfg"), text);
}
