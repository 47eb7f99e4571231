//! `cfl compare`: whether two files have the same language.

use std::num::NonZeroU32;
use std::path::PathBuf;

use cfl_ide::compare::{Comparison, Effort, Side};

use super::terminal::{Stdout, brief, count, escape_json, printable};
use super::{Failure, Format, Status, files, report};

#[derive(clap::Args)]
pub struct Args {
    /// A grammar or automaton, or - for standard input
    #[arg(value_name = "A")]
    first: PathBuf,
    /// Another
    #[arg(value_name = "B")]
    second: PathBuf,
    #[command(flatten)]
    bounds: Bounds,
    /// How to print the verdict
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
}

#[derive(clap::Args)]
pub struct Bounds {
    /// Do up to N times the usual work, to reach longer strings
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..=1000))]
    effort: u32,
}

impl Bounds {
    pub fn effort(&self) -> Effort {
        NonZeroU32::new(self.effort).map(Effort).unwrap_or_default()
    }
}

pub fn run(args: Args, out: &mut Stdout) -> Result<Status, Failure> {
    if files::is_stream(&args.first) && files::is_stream(&args.second) {
        return Err(Failure("A and B cannot both be standard input".to_owned()));
    }
    let sources = [report::read_aloud(&args.first)?, report::read_aloud(&args.second)?];
    let [first, second] = sources.each_ref().map(|source| {
        source.snapshot.comparable(args.bounds.effort()).map_err(|cause| source.failure(cause))
    });
    let comparison: Comparison = first?.compare(&second?);
    match args.format {
        Format::Json => {
            let json = serde_json::to_string(&comparison).expect("it has only strings as keys");
            out.line(&escape_json(&json));
        }
        Format::Text => out.line(&describe(&comparison, [&sources[0].name, &sources[1].name])),
    }
    Ok(match comparison {
        Comparison::Different { .. } => Status::Finding,
        Comparison::Equal { .. } | Comparison::EqualUpTo { .. } => Status::Fine,
    })
}

fn describe(comparison: &Comparison, [first, second]: [&str; 2]) -> String {
    match comparison {
        Comparison::Different { accepted_by, shortest, text, unknown, .. } => {
            let names = if *accepted_by == Side::First { [first, second] } else { [second, first] };
            let ([accepts, rejects], text) = (names.map(brief), printable(text));
            let mut lines =
                vec![format!("different: `{text}` is in {accepts}, but not in {rejects}.")];
            lines.extend(shortest.then(|| "No shorter string tells them apart.".to_owned()));
            lines.extend(
                unknown.as_ref().map(|it| format!("{rejects} has no terminal `{}`.", brief(it))),
            );
            lines.join("\n")
        }
        Comparison::Equal { proof } => format!("equal: {}.", proof.reason()),
        Comparison::EqualUpTo { length, samples } => format!(
            "equal up to length {length}, and on {}.\n\
             This is no proof: a longer string may tell them apart. --effort searches further.",
            count(*samples, "longer sample")
        ),
    }
}
