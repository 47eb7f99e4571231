//! `cfl info`: facts about a grammar or an automaton.

use std::path::PathBuf;

use cfl_ide::info::{InfoOptions, TableName};

use super::terminal::{Stdout, escape_json, printable};
use super::{Failure, Format, Status, report};

#[derive(clap::Args)]
pub struct Args {
    /// A grammar or automaton, or - for standard input
    file: PathBuf,
    /// Print this table in place of the facts, or in JSON beside them
    #[arg(long, value_enum, value_name = "NAME", value_delimiter = ',')]
    table: Vec<Table>,
    /// Give long lists of conflicts, competing transitions and sets in full
    #[arg(long)]
    all: bool,
    /// Allow N times the usual work on each table and on the search for ambiguity
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..=1000))]
    effort: u32,
    /// How to print the facts
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Table {
    Ll1,
    Lr0,
    Slr1,
    Lalr1,
    Lr1,
    Delta,
}

pub fn run(args: Args, out: &mut Stdout) -> Result<Status, Failure> {
    let source = report::read_aloud(&args.file)?;
    let tables = args.table.iter().map(|table| match table {
        Table::Ll1 => TableName::Ll1,
        Table::Lr0 => TableName::Lr0,
        Table::Slr1 => TableName::Slr1,
        Table::Lalr1 => TableName::Lalr1,
        Table::Lr1 => TableName::Lr1,
        Table::Delta => TableName::Delta,
    });
    let options = InfoOptions { effort: args.effort, all: args.all, tables: tables.collect() };
    let info = source.snapshot.info(&options).map_err(|cause| source.failure(cause))?;
    match args.format {
        Format::Text => info.lines(args.all).iter().for_each(|line| out.line(&printable(line))),
        Format::Json => {
            let json = serde_json::to_string(&info).expect("the facts have only strings as keys");
            out.line(&escape_json(&json));
        }
    }
    Ok(Status::Fine)
}
