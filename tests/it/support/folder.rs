//! Runs commands in a temporary folder.

use std::fs;
use std::io::{Read, Write};
use std::path::PathBuf;
use std::process::{Child, Stdio};

use serde_json::Value;
use tempfile::TempDir;

use super::{binary, exit_status};

pub struct Folder(TempDir);

#[derive(Debug)]
pub struct Outcome {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

/// Runs `cfl` in an empty folder.
pub fn cfl(args: &[&str], stdin: &str) -> Outcome {
    Folder::with::<&str>(&[]).pipe(args, stdin.as_bytes())
}

impl Folder {
    pub fn with<T: AsRef<[u8]>>(files: &[(&str, T)]) -> Folder {
        let folder = Folder(TempDir::new().unwrap());
        for (name, content) in files {
            fs::create_dir_all(folder.path(name).parent().unwrap()).unwrap();
            fs::write(folder.path(name), content).unwrap();
        }
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn run(&self, args: &[&str]) -> Outcome {
        self.pipe(args, b"")
    }

    pub fn pipe(&self, args: &[&str], input: &[u8]) -> Outcome {
        let mut child = self.spawn(args);
        let mut stdin = child.stdin.take().unwrap();
        let (stdout, stderr) = (child.stdout.take().unwrap(), child.stderr.take().unwrap());
        std::thread::scope(|scope| {
            // A command need not read all of its input.
            scope.spawn(move || drop(stdin.write_all(input)));
            let (stdout, stderr) = (scope.spawn(|| text(stdout)), scope.spawn(|| text(stderr)));
            let status = exit_status(&mut child);
            Outcome { status, stdout: stdout.join().unwrap(), stderr: stderr.join().unwrap() }
        })
    }

    /// Runs a command as `cfl … | head -c BYTES` does.
    pub fn head(&self, args: &[&str], bytes: u64) -> Outcome {
        let mut child = self.spawn(args);
        let stdout = text(child.stdout.take().unwrap().take(bytes));
        Outcome { status: exit_status(&mut child), stdout, stderr: text(child.stderr.unwrap()) }
    }

    fn spawn(&self, args: &[&str]) -> Child {
        let mut command = binary();
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command.args(args).current_dir(&self.0).spawn().unwrap()
    }
}

impl Outcome {
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|cause| panic!("{cause} in {self:?}"))
    }

    /// One field of each object in the printed array.
    pub fn column(&self, field: &str) -> Value {
        self.json().as_array().unwrap().iter().map(|item| item[field].clone()).collect()
    }

    /// All that a user sees, for snapshots.
    pub fn transcript(&self) -> String {
        let stderr: String = self.stderr.lines().map(|line| format!("2> {line}\n")).collect();
        format!("{stderr}{}[status {}]\n", self.stdout, self.status)
    }
}

fn text(stream: impl Read) -> String {
    std::io::read_to_string(stream).unwrap()
}
