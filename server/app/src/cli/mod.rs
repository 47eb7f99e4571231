//! The command line. A command is one file with its `Args` and its `run`.

mod check;
mod convert;
mod files;
mod report;
mod terminal;
mod test;
mod words;

use std::process::ExitCode;

use clap::{Parser, Subcommand, ValueEnum};

use terminal::Stdout;

/// Checks, tests and converts context-free grammars (.cfg) and pushdown automata (.pda).
#[derive(Parser)]
#[command(name = "cfl", version, after_help = AFTER_HELP)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

const AFTER_HELP: &str = "\
Exit status:
  0  all is well
  1  a finding: an error, a rejected string or a failed test
  2  wrong usage, a limit, or a file that cannot be read";

#[derive(Subcommand)]
enum Command {
    /// Show what is wrong in files and folders
    Check(check::Args),
    /// Test strings, or run the file's own %accepts and %rejects lines
    Test(test::Args),
    /// List the language, shortest strings first
    Words(words::Args),
    /// Convert to a normal form, or show as JSON how a file was read
    Convert(convert::Args),
    /// Serve an editor over the Language Server Protocol
    Lsp {
        /// Use standard input and output, as is the default
        #[arg(long)]
        stdio: bool,
    },
}

/// The formats of a command that has only the usual two.
#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    Text,
    Json,
}

/// An exit status. Of several, the greatest counts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Fine = 0,
    Finding = 1,
    NoAnswer = 2,
}

/// Why a command has no answer, in one line.
struct Failure(String);

impl Failure {
    fn at(place: &str, cause: impl std::fmt::Display) -> Failure {
        Failure(format!("{place}: {cause}"))
    }

    /// Like `at`, without the "(os error 2)".
    fn io(place: &str, cause: &std::io::Error) -> Failure {
        let cause = cause.to_string();
        Failure::at(place, cause.split(" (os error").next().unwrap_or_default())
    }

    fn report(self) -> Status {
        terminal::say("error", &self.0);
        Status::NoAnswer
    }
}

pub fn run() -> ExitCode {
    let mut out = Stdout::new();
    let outcome = match Cli::parse().command {
        Command::Check(args) => check::run(args, &mut out),
        Command::Test(args) => test::run(args, &mut out),
        Command::Words(args) => words::run(args, &mut out),
        Command::Convert(args) => convert::run(args, &mut out),
        Command::Lsp { stdio: _ } => match crate::lsp::serve() {
            Ok(status) => return status,
            Err(cause) => Err(Failure::io("the server cannot start", &cause)),
        },
    };
    let written = out.finish();
    let status = outcome.and_then(|status| written.map(|()| status));
    ExitCode::from(status.unwrap_or_else(Failure::report) as u8)
}
