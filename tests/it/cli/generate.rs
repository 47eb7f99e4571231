//! `cfl generate`.

use crate::support::cfl;

#[test]
fn the_man_page_and_the_completions_know_each_command_and_flag() {
    let page = cfl(&["generate", "man"], "").stdout;
    assert!(page.contains(".SH \"CFL WORDS\"") && page.contains("max\\-length"), "{page}");
    assert!(cfl(&["generate", "bash"], "").stdout.contains("--max-length"));
    assert_eq!(cfl(&["generate", "dos"], "").status, 2);
}
