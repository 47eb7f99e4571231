//! What every command does with input that it cannot use.

use crate::support::{Folder, Outcome, cfl};

/// Each command that reads a file, with the file left out.
const COMMANDS: [&[&str]; 4] =
    [&["check"], &["test"], &["words", "--max-length=3"], &["convert", "--to=json"]];

fn run(folder: &Folder, command: &[&str], file: &str) -> Outcome {
    folder.run(&[command, &[file]].concat())
}

fn check_refused(outcome: &Outcome, cause: &str) {
    assert_eq!((outcome.status, &*outcome.stdout), (2, ""), "{outcome:?}");
    assert!(outcome.stderr.lines().count() == 1 && outcome.stderr.contains(cause), "{outcome:?}");
}

#[test]
fn a_missing_binary_or_oversized_file_gets_one_line() {
    let folder = Folder::with(&[("binary.cfg", b"\x7fELF\x02\x01\x01\0\0\0\0\0\x03\0\xff\0")]);
    std::fs::File::create(folder.path("huge.cfg")).unwrap().set_len((64 << 20) + 1).unwrap();
    for command in COMMANDS {
        check_refused(&run(&folder, command, "missing.cfg"), "error: missing.cfg: ");
        check_refused(&run(&folder, command, "binary.cfg"), "error: binary.cfg: ");
        check_refused(&run(&folder, command, "huge.cfg"), "the limit of 64 MB");
    }
    check_refused(&folder.pipe(&["check", "-"], &vec![b'#'; 65 << 20]), "the limit of 64 MB");
}

#[test]
fn other_mistakes_get_one_line() {
    let folder = Folder::with(&[("g.cfg", "S -> a\n")]);
    for (args, cause) in [
        (&["test", "."][..], "a folder"),
        (&["test", "g.cfg", "--from", "missing"], "error: missing: "),
        (&["test", "-", "--from", "-"], "cannot both be standard input"),
        (&["convert", "g.cfg", "--to=normal"], "grammar"),
        (&["convert", "g.cfg", "--to=cnf", "-o", "no/such"], "cannot write no/such: "),
    ] {
        check_refused(&folder.run(args), cause);
    }
}

#[test]
fn wrong_usage_has_status_2() {
    for args in [&[][..], &["nothing"], &["check"], &["words", "-"], &["convert", "-", "--to=x"]] {
        let outcome = cfl(args, "");
        assert_eq!((outcome.status, &*outcome.stdout), (2, ""), "{args:?}");
    }
}

#[test]
fn syntax_errors_leave_other_commands_without_an_answer() {
    let folder = Folder::with(&[("g.cfg", "S -> a\n-> b\n")]);
    for command in &COMMANDS[1..] {
        let outcome = run(&folder, command, "g.cfg");
        assert_eq!((outcome.status, &*outcome.stdout), (2, ""));
        assert!(outcome.stderr.contains("2 | -> b\n"), "{outcome:?}");
    }
    let outcome = cfl(&["test", "-", "a"], &format!("S -> a\n{}", "-> b\n".repeat(500)));
    assert!(outcome.stderr.contains("shows 490 more") && outcome.stderr.lines().count() < 100);
}

#[cfg(unix)]
#[test]
fn no_control_character_is_printed_raw() {
    let odd = "\u{1b}[2J\u{9b}\u{7}\u{202e}";
    let name = format!("{odd}.cfg");
    // Enough plain text that the file is not taken for a binary one.
    let text = format!("S -> '{odd}' | '{odd}' X\n%rejects \"{odd}\"\n{}", "# text\n".repeat(200));
    let folder = Folder::with(&[(&*name, text)]);
    for args in [
        &["check", &name][..],
        &["check", "--format=json", &name],
        &["check", "--format=github", &name],
        &["check", odd],
        &["test", &name],
        &["test", &name, &odd[1..], odd],
        &["words", &name, "--max-length=1"],
    ] {
        let shown = folder.run(args).transcript();
        assert!(shown.contains("[2J"), "{args:?}: {shown:?}");
        assert!(!shown.contains(['\u{1b}', '\u{9b}', '\u{7}', '\u{202e}']), "{args:?}: {shown:?}");
    }
}

#[test]
fn an_empty_file_is_called_that() {
    let outcome = crate::support::cfl(&["test", "-", "a"], "\n");
    assert_eq!((outcome.status, outcome.stderr.as_str()), (1, "warning: <stdin> is empty\n"));
}
