//! `cfl compare`, `cfl grade` and `%equals`.

mod command;
mod equals;
mod grade;

/// Makes a pipe that nobody writes to, which blocks whoever reads it.
#[cfg(unix)]
fn make_fifo(path: &std::path::Path) {
    assert!(std::process::Command::new("mkfifo").arg(path).status().unwrap().success());
}
