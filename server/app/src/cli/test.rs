//! `cfl test`: verdicts on strings.

use std::path::PathBuf;

use cfl_ide::TestResult;

use super::terminal::{self, JsonArray, Stdout, brief, count, shorten};
use super::{Failure, Format, Status, files, report};

/// Characters of a string that its verdict repeats.
const SHOWN_CHARS: usize = 200;

#[derive(clap::Args)]
pub struct Args {
    /// A grammar or automaton, or - for standard input
    file: PathBuf,
    /// Strings to test; ε or "" is the empty one. Put -- before any that start with -
    #[arg(value_name = "STRING")]
    strings: Vec<String>,
    /// Also test each line of this file, or of standard input for -
    #[arg(long, value_name = "LIST")]
    from: Option<PathBuf>,
    /// How to print the verdicts
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
}

pub fn run(args: Args, out: &mut Stdout) -> Result<Status, Failure> {
    if files::is_stream(&args.file) && args.from.as_deref().is_some_and(files::is_stream) {
        return Err(Failure("FILE and LIST cannot both be standard input".to_owned()));
    }
    let source = report::read_aloud(&args.file)?;
    let own = args.strings.is_empty() && args.from.is_none();
    let mut inputs = args.strings;
    if let Some(list) = &args.from {
        let text = files::read_text(list)?.replace("\r\n", "\n");
        inputs.extend(text.split_terminator(['\n', '\r']).map(str::to_owned));
    }
    let results = if own { source.snapshot.own_tests() } else { source.snapshot.test(&inputs) };
    let results = results.map_err(|cause| source.failure(cause))?;

    if own && results.is_empty() {
        let advice = "give strings after its name, or add %accepts and %rejects lines to it";
        terminal::say("warning", &format!("{} has no tests: {advice}", source.name));
    }
    match args.format {
        Format::Json => {
            let mut array = JsonArray::default();
            results.iter().for_each(|result| array.push(out, result));
            array.finish(out);
        }
        Format::Text => {
            results.iter().for_each(|result| out.line(&describe(result)));
            if own && !results.is_empty() {
                let passed = results.iter().filter(|it| status(it) == Status::Fine).count();
                out.line(&format!("{passed} of {} passed.", count(results.len(), "test")));
            }
        }
    }
    Ok(results.iter().map(status).max().unwrap_or(Status::Fine))
}

fn status(result: &TestResult) -> Status {
    match result.accepted {
        None => Status::NoAnswer,
        Some(accepted) if accepted == result.expected.unwrap_or(true) => Status::Fine,
        Some(_) => Status::Finding,
    }
}

fn describe(result: &TestResult) -> String {
    let verdict = match result.accepted {
        Some(true) => "accepted",
        Some(false) => "rejected",
        None => "no answer",
    };
    let input = if result.input.is_empty() { "ε" } else { &result.input };
    let input = brief(&shorten(input, SHOWN_CHARS));
    let reason = result.reason.as_ref().map(|it| format!("  ({})", brief(it))).unwrap_or_default();
    match (result.expected, status(result)) {
        (None, _) => format!("{verdict}  {input}{reason}"),
        (Some(_), Status::Fine) => format!("ok      {verdict}  {input}"),
        (Some(_), _) => format!("FAILED  {verdict}  {input}{reason}"),
    }
}
