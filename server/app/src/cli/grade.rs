//! `cfl grade`.

use super::terminal::Stdout;
use super::{Failure, Status};

#[derive(clap::Args)]
pub struct Args {}

pub fn run(_: Args, _: &mut Stdout) -> Result<Status, Failure> {
    Err(Failure("`cfl grade` is not built yet".to_owned()))
}
