//! The `cfl` binary: two thin adapters over `cfl_ide`, which know no algorithm.

mod cli;
mod lsp;
mod neighbours;
mod position;

use std::process::ExitCode;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    cli::run()
}
