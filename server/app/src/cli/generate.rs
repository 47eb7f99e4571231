//! `cfl generate`: the man page and shell completions, from the same definitions as `--help`.

use clap::builder::PossibleValuesParser;
use clap::{CommandFactory, ValueEnum};
use clap_complete::Shell;
use clap_mangen::Man;

use super::terminal::Stdout;
use super::{Cli, Failure, Status};

#[derive(clap::Args)]
pub struct Args {
    /// The man page, or the shell to complete in
    #[arg(value_parser = choices())]
    what: String,
}

pub fn run(args: Args, out: &mut Stdout) -> Result<Status, Failure> {
    let mut text = Vec::new();
    match args.what.parse::<Shell>() {
        Ok(shell) => clap_complete::generate(shell, &mut Cli::command(), "cfl", &mut text),
        Err(_) => man_page(&mut text).map_err(|cause| Failure::io("the man page", &cause))?,
    }
    out.write(&String::from_utf8_lossy(&text));
    Ok(Status::Fine)
}

fn choices() -> PossibleValuesParser {
    let shells = Shell::value_variants().iter().filter_map(Shell::to_possible_value);
    PossibleValuesParser::new(std::iter::once("man".into()).chain(shells))
}

/// One page, with a section for each command.
fn man_page(text: &mut Vec<u8>) -> std::io::Result<()> {
    let mut cli = Cli::command().disable_help_subcommand(true);
    cli.build();
    let page = Man::new(cli.clone());
    page.render_title(text)?;
    page.render_name_section(text)?;
    page.render_synopsis_section(text)?;
    for command in cli.get_subcommands() {
        let (page, mut parts) = (Man::new(command.clone()), Vec::new());
        page.render_synopsis_section(&mut parts)?;
        page.render_description_section(&mut parts)?;
        page.render_options_section(&mut parts)?;
        let heading = format!(".SH \"CFL {}\"\n", command.get_name().to_uppercase());
        text.extend(
            heading
                .bytes()
                .chain(String::from_utf8_lossy(&parts).replace(".SH ", ".SS ").into_bytes()),
        );
    }
    page.render_extra_section(text)
}
