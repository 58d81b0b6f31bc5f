//! The command line: arguments in; files, messages and an exit code out.

mod answers;
mod arguments;
mod bar;
mod check;
mod diff;
mod help;
mod machine;
mod prism;
mod produce;
mod recovery;
mod specs;
mod starter;
mod tree;
mod watch;

use std::ffi::OsString;
use std::io::{IsTerminal, Write};
use std::process::ExitCode;

use clap::Parser;
use indexmap::IndexSet;
use rayon::prelude::*;
use relitab_base::{Error, ErrorKind, Errors, Result, threads};
use relitab_spec::Spec;

use self::arguments::{CliArguments, CliCommand, Overrides, RecoveryFormat, Settings};
use crate::frames::Results;
use crate::render::{Rendered, Templates};
use crate::summary::{self, Colours, Formulas};
use crate::verify::Report;

/// The exit code if everything holds.
const SUCCESS: u8 = 0;
/// The exit code for a mismatch, a broken requirement, a stale output or a difference.
const MISMATCH: u8 = 1;
/// The exit code for bad input or a failed write.
const BAD_INPUT: u8 = 2;
/// The exit code if the accuracy was not reached, a requirement is inconclusive, or a strict check is.
const INACCURATE: u8 = 3;

/// Runs the command that the process was started with.
pub fn main() -> ExitCode {
    ExitCode::from(run(std::env::args_os()))
}

/// Runs the command that some arguments name, and gives the exit code. The first argument is the program's name.
pub fn run(arguments: impl Iterator<Item = OsString>) -> u8 {
    let CliArguments { command, threads, .. } = CliArguments::parse_from(prism::with_two_dashes(arguments));
    threads::on_so_many(threads.map(usize::from), || execute(command)).unwrap_or_else(|error| {
        tell(&error.to_string());
        if error.kind() == ErrorKind::Accuracy { INACCURATE } else { BAD_INPUT }
    })
}

/// A solved spec with its verdicts.
struct Checked<'s> {
    results: Results<'s>,
    report: Report,
}

fn code(holds: bool) -> u8 {
    if holds { SUCCESS } else { MISMATCH }
}

/// The exit code for some verdicts. A failure outranks a requirement that is inconclusive.
fn code_of(checked: &[Checked]) -> u8 {
    let holds = checked.iter().all(|checked| checked.report.holds());
    let is_open = checked.iter().any(|checked| checked.report.leaves_a_requirement_open());
    if holds && is_open { INACCURATE } else { code(holds) }
}

/// Runs a command, and gives the exit code.
fn execute(command: CliCommand) -> Result<u8> {
    let printed = match command {
        CliCommand::Run { production, shard: Some(share), .. } => return production.run_share(share).map(code),
        CliCommand::Run { production, watch: true, .. } => {
            watch::forever(&production.specs, production.templates.folder.as_deref(), |read| production.run(read))
        }
        CliCommand::Run { production, .. } => return production.run(&mut Vec::new()),
        CliCommand::Merge(production) => return production.merge(),
        CliCommand::Check(check) => return check.run(),
        CliCommand::Diff(diff) => return diff.run(),
        CliCommand::Recover { spec, format, limits } => {
            return recover(&Settings::from(limits).load_one(spec)?, format).map(code);
        }
        CliCommand::New { folder, kind } => {
            starter::create(&folder, kind)?;
            tell(&format!("made {0}; now run `cd {0}` and `relitab run`", folder.display()));
            return Ok(SUCCESS);
        }
        CliCommand::Prism(prism) => return prism.run().map(|()| SUCCESS),
        CliCommand::Help { reference: true, .. } => crate::reference::page(),
        CliCommand::Help { name, .. } => help::of(name.as_deref())?,
        CliCommand::Schema => starter::schema(),
        CliCommand::Completions { shell } => answers::completions(shell),
        CliCommand::Plan { specs, set } => answers::plan(&set.load(&specs)?)?,
        CliCommand::Inputs { specs, limits } => answers::inputs(&Settings::from(limits).load(&specs)?),
        CliCommand::Eval { spec, expression, digits, set } => {
            answers::eval(&set.load_one(spec)?, &expression, digits.map(usize::from))?
        }
        CliCommand::Derive { spec, expression, symbols, format, set } => {
            answers::derive(&set.load_one(spec)?, &expression, &symbols, format)?
        }
        CliCommand::Tree(tree) => return tree.run().map(|()| SUCCESS),
        CliCommand::Export { spec, model, format, set } => {
            answers::export(&set.load_one(spec)?, model.as_deref(), format.into())?
        }
    };
    print(&printed)?;
    Ok(SUCCESS)
}

fn recover(spec: &Spec, format: RecoveryFormat) -> Result<bool> {
    let found = crate::recover::recover(spec)?;
    if found.is_empty() {
        return Err(Error::input("the spec has no `unknowns`").hint("add, for example, `unknowns: {shape: 0.5..10}`"));
    }
    print(&match format {
        RecoveryFormat::Text => recovery::text(&found),
        RecoveryFormat::Json => recovery::json(&found),
    })?;
    Ok(found.iter().all(|unknown| !unknown.intervals.is_empty()))
}

impl Overrides {
    fn apply(&self, mut specs: Vec<Spec>) -> Result<(Vec<Spec>, Templates)> {
        for spec in &mut specs {
            spec.locale = self.locale.unwrap_or(spec.locale);
            spec.formats.extend(&self.formats);
        }
        Ok((specs, Templates::new(self.folder.as_deref())?))
    }
}

/// Works on all items in parallel, and reports the failures in their order.
fn each<'a, T: Sync, U: Send>(items: &'a [T], work: impl Fn(&'a T) -> Result<U> + Send + Sync) -> Result<Vec<U>> {
    Errors::all(items.par_iter().map(work).collect::<Vec<_>>())
}

fn check_all(specs: &[Spec]) -> Result<Vec<Checked<'_>>> {
    let checked = bar::showing(|| {
        each(specs, |spec| {
            let results = crate::frames::run(spec)?;
            Ok(Checked { report: crate::verify::verify(&results)?, results })
        })
    })?;
    warn(checked.iter().flat_map(|checked| checked.results.warnings()));
    Ok(checked)
}

fn render_all(checked: &[Checked], templates: &Templates) -> Result<Vec<Rendered>> {
    each(checked, |Checked { results, report }| crate::render::render(results, report, templates))
}

fn verdicts(checked: &[Checked], stale: &[String], formulas: Formulas) -> String {
    let reports: Vec<&Report> = checked.iter().map(|checked| &checked.report).collect();
    summary::verdicts(&reports, stale, formulas, colours())
}

fn colours() -> Colours {
    let is_declined = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    if std::io::stdout().is_terminal() && !is_declined { Colours::On } else { Colours::Off }
}

/// Writes to standard output. A reader that has gone away, as `head` does, is no failure.
fn print(text: &str) -> Result<()> {
    let mut stdout = std::io::stdout();
    match stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => {
            Err(Error::write(format!("cannot print the result: {error}")))
        }
        _ => Ok(()),
    }
}

/// Writes each warning to standard error once, though several specs may read the file that it is about.
fn warn(warnings: impl IntoIterator<Item = String>) {
    IndexSet::<String>::from_iter(warnings).iter().for_each(|warning| tell(warning));
}

fn tell(message: &str) {
    _ = writeln!(std::io::stderr(), "{message}");
}
