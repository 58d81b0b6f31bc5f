//! `relitab help`, which explains a command or looks a name up in the reference.

use clap::CommandFactory;
use relitab_base::Result;

use super::arguments::CliArguments;
use crate::reference;

/// The help of a name, or of the whole program. A command's help comes before any entries of the same name.
pub(super) fn of(name: Option<&str>) -> Result<String> {
    let mut program = CliArguments::command();
    program.build();
    let Some(name) = name else { return Ok(program.render_long_help().to_string()) };

    let entries = reference::look_up(name, &Vec::from_iter(program.get_subcommands().map(clap::Command::get_name)));
    match program.find_subcommand_mut(name) {
        Some(command) => {
            Ok(command.render_long_help().to_string() + &entries.map(|text| format!("\n{text}")).unwrap_or_default())
        }
        None => entries,
    }
}
