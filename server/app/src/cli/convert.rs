//! `cfl convert`: a construction's result, or the model as JSON.

use std::path::PathBuf;

use cfl_ide::{ConvertOptions, Target};
use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::terminal::Stdout;
use super::{Failure, Status, files, report};

#[derive(clap::Args)]
pub struct Args {
    /// A grammar or automaton, or - for standard input
    file: PathBuf,
    /// What to make of it
    #[arg(long, value_name = "TARGET", value_parser = targets())]
    to: Target,
    /// Write to this file, which may be FILE itself, in place of standard output
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
}

pub fn run(args: Args, out: &mut Stdout) -> Result<Status, Failure> {
    let source = report::read_aloud(&args.file)?;
    let converted = source.snapshot.convert(args.to, &ConvertOptions::default());
    let text = converted.map_err(|cause| source.failure(cause))?.text;
    match args.output.filter(|path| !files::is_stream(path)) {
        Some(path) => files::write(&path, &text)?,
        None => out.file(&text),
    }
    Ok(Status::Fine)
}

fn targets() -> impl TypedValueParser<Value = Target> {
    PossibleValuesParser::new(Target::ALL.iter().map(|target| target.name()))
        .try_map(|name| name.parse::<Target>())
}
