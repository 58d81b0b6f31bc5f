//! The command line: arguments in; files, messages and an exit code out.

mod arguments;
mod bar;
mod machine;
mod memory;
mod produce;
mod recovery;
mod specs;
mod starter;
mod summary;
mod watch;

use std::io::Write;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};
use indexmap::IndexSet;
use rayon::prelude::*;

use self::arguments::{Arguments, Command, Format, FormulaFormat, Overrides, RecoveryFormat};
use crate::error::{Error, ErrorKind, Errors, Result};
use crate::number;
use crate::render::{self, Rendered, Templates, render};
use crate::run::{Results, derive, eval_with_warnings, export, plan, run};
use crate::spec::Spec;
use crate::store::Update;
use crate::verify::{Report, verify};

/// Room for the deepest expressions that a spec may have, nested in one another.
const STACK_BYTES: usize = 256 << 20;

/// Runs the command that the process was started with.
pub fn main() -> ExitCode {
    let Arguments { command, threads, max_states } = Arguments::parse();
    let pool =
        rayon::ThreadPoolBuilder::new().num_threads(threads.map_or(0, usize::from)).stack_size(STACK_BYTES).build();
    let outcome = pool.map_err(|error| Error::input(format!("cannot start the threads: {error}"))).and_then(|pool| {
        pool.install(|| execute(command, max_states.map(|states| states as usize).or_else(memory::room_for_states)))
    });
    ExitCode::from(match outcome {
        Ok(holds) => u8::from(!holds),
        Err(error) => {
            tell(&error.to_string());
            if error.kind() == ErrorKind::Accuracy { 3 } else { 2 }
        }
    })
}

/// A solved spec with its verdicts.
struct Checked<'s> {
    results: Results<'s>,
    report: Report,
}

/// Whether everything holds.
fn execute(command: Command, max_states: Option<usize>) -> Result<bool> {
    match command {
        Command::Run { production, shard: Some(share), .. } => production.run_share(share, max_states),
        Command::Run { production, watch: true, .. } => {
            watch::forever(&production.specs, production.templates.folder.as_deref(), |read| {
                production.run(max_states, read)
            })
        }
        Command::Run { production, .. } => production.run(max_states, &mut Vec::new()),
        Command::Merge(production) => production.merge(max_states),
        Command::New { folder } => {
            starter::create(&folder)?;
            tell(&format!("made {0}; now run `cd {0}` and `relitab run`", folder.display()));
            Ok(true)
        }
        Command::Schema => print(&starter::schema()).map(|()| true),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "relitab", &mut script);
            print(&String::from_utf8_lossy(&script)).map(|()| true)
        }
        Command::Check { specs, format, outputs, templates } => {
            let (specs, templates) = templates.apply(specs::load(&specs, &[], max_states)?)?;
            let checked = check_all(&specs)?;
            let stale = match outputs {
                Some(folder) => Update::new(&folder, render_all(&checked, &templates)?, &templates)?.stale(),
                None => each(&checked, |checked| render::check(&checked.results, &checked.report, &templates))
                    .map(|_| Vec::new())?,
            };
            print(&match format {
                Format::Text => summary::verdicts(&checked, &stale, true),
                Format::Json => machine::json(&checked, &stale),
                Format::Junit => machine::junit(&checked, &stale, &templates)?,
            })?;
            Ok(stale.is_empty() && checked.iter().all(|checked| checked.report.holds()))
        }
        Command::Plan { specs, set } => {
            let specs = specs::load(&specs, &set.assignments, max_states)?;
            let (plans, warnings): (Vec<_>, Vec<_>) = specs.iter().map(plan).collect::<Result<_>>()?;
            warn(warnings.concat());
            let plans: Vec<String> = specs.iter().zip(&plans).map(|(spec, plans)| summary::plan(spec, plans)).collect();
            print(&plans.join("\n")).map(|()| true)
        }
        Command::Derive { spec, expression, symbols, format, set } => {
            let spec = specs::load_one(spec, &set.assignments, max_states)?;
            let form = derive(&spec, &expression, &symbols.iter().map(String::as_str).collect::<Vec<_>>())?;
            let form = match format {
                FormulaFormat::Text => form,
                FormulaFormat::Latex => render::latex_formula(&form, &spec, &Templates::new(None)?)?,
            };
            print(&format!("{form}\n")).map(|()| true)
        }
        Command::Recover { spec, format } => {
            let found = crate::recover(&specs::load_one(spec, &[], max_states)?)?;
            if found.is_empty() {
                return Err(
                    Error::input("the spec has no `unknowns`").hint("add, for example, `unknowns: {shape: 0.5..10}`")
                );
            }
            print(&match format {
                RecoveryFormat::Text => recovery::text(&found),
                RecoveryFormat::Json => recovery::json(&found),
            })?;
            Ok(found.iter().all(|unknown| !unknown.intervals.is_empty()))
        }
        Command::Export { spec, model, format, set } => {
            let (text, warning) =
                export(&specs::load_one(spec, &set.assignments, max_states)?, model.as_deref(), format)?;
            warning.iter().for_each(|warning| tell(&format!("warning: {warning}")));
            print(&text).map(|()| true)
        }
        Command::Eval { spec, expression, set } => {
            let spec = specs::load_one(spec, &set.assignments, max_states)?;
            let (estimate, warnings) = bar::showing(|| eval_with_warnings(&spec, &expression))?;
            warn(warnings);
            let error: String =
                estimate.error.iter().map(|half_width| format!(" ± {}", number::brief(*half_width, 3))).collect();
            print(&format!("{}{error}\n", number::exact(estimate.value))).map(|()| true)
        }
    }
}

impl Overrides {
    fn apply(&self, mut specs: Vec<Spec>) -> Result<(Vec<Spec>, Templates)> {
        specs.iter_mut().for_each(|spec| spec.locale = self.locale.unwrap_or(spec.locale));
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
            let results = run(spec)?;
            Ok(Checked { report: verify(&results)?, results })
        })
    })?;
    warn(checked.iter().flat_map(|checked| checked.results.warnings()));
    Ok(checked)
}

fn render_all<'s>(checked: &'s [Checked], templates: &Templates) -> Result<Vec<(&'s str, Rendered)>> {
    each(checked, |Checked { results, report }| Ok((results.spec.name(), render(results, report, templates)?)))
}

/// A reader that has gone away, as `head` does, is no failure.
fn print(text: &str) -> Result<()> {
    match std::io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => {
            Err(Error::write(format!("cannot print the result: {error}")))
        }
        _ => Ok(()),
    }
}

/// Several experiments may share a slip, which is told once.
fn warn(warnings: impl IntoIterator<Item = Error>) {
    let texts: IndexSet<String> = warnings.into_iter().map(|warning| warning.as_warning()).collect();
    texts.iter().for_each(|text| tell(text));
}

fn tell(message: &str) {
    _ = writeln!(std::io::stderr(), "{message}");
}
