//! What the terminal shows.

use std::io::IsTerminal;

use clap::builder::styling::{AnsiColor, Style};

use super::Checked;
use crate::number::{self, counted};
use crate::run::Plan;
use crate::spec::Spec;
use crate::verify::{Tally, ValueCheck, Verdict};

/// With more mismatches than this, the spec is more likely at fault than the paper.
const MAX_ENTRIES: usize = 20;

fn styled(text: &str, style: Style) -> String {
    let is_wanted =
        std::io::stdout().is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    if is_wanted { format!("{style}{text}{style:#}") } else { text.to_owned() }
}

fn tagged(verdict: Verdict, text: &str) -> String {
    let colour = match verdict {
        Verdict::Mismatch => AnsiColor::Red,
        _ if verdict.is_right() => AnsiColor::Green,
        _ => AnsiColor::Yellow,
    };
    format!("  {}  {text}\n", styled(&format!("{verdict:8}"), colour.on_default()))
}

/// Pads each column but the last to its widest cell.
fn aligned<const N: usize>(rows: &[[String; N]]) -> Vec<String> {
    let widths: [usize; N] =
        std::array::from_fn(|column| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0));
    let pad = |(cell, width): (&String, usize)| if width > 0 { format!("{cell:width$}  ") } else { String::new() };
    rows.iter().map(|row| row.iter().zip(widths).map(pad).collect::<String>().trim_end().to_owned()).collect()
}

/// The printed and the computed value, both in the paper's units.
pub(super) fn both_values(check: &ValueCheck) -> [String; 2] {
    let scale = if check.scale == 1.0 { String::new() } else { format!(" ×{:e}", check.scale) };
    let digits = check.digits();
    let error: String =
        check.error.iter().map(|half_width| format!(" ± {}", number::brief(half_width / check.scale, 2))).collect();
    [
        format!("printed {}{scale}", check.printed),
        format!("computed {}{error}{scale}", number::brief(check.computed / check.scale, digits)),
    ]
}

fn remark(text: String) -> String {
    format!("{:12}{text}\n", "")
}

/// With `lists_formulas`, those that hold are listed too.
pub(super) fn verdicts(checked: &[Checked], stale: &[String], lists_formulas: bool) -> String {
    let mut text = String::new();
    for Checked { results, report } in checked {
        let (mark, colour) = if report.holds() { ("✓", AnsiColor::Green) } else { ("✗", AnsiColor::Red) };
        let (tally, name) = (report.tally(), styled(results.spec.name(), Style::new().bold()));
        let values = if tally.values.total > 0 {
            format!("{} of {} values match", tally.values.right, tally.values.total)
        } else {
            "no printed values".to_owned()
        };
        let formulas = if tally.formulas.total > 0 {
            format!(", {} of {} formulas hold", tally.formulas.right, tally.formulas.total)
        } else {
            String::new()
        };
        text += &format!("{} {name}: {values}{formulas}\n", styled(mark, colour.on_default()));
        let differing: Vec<&ValueCheck> =
            report.values.iter().filter(|check| check.verdict != Verdict::Match).collect();
        let row = |check: &&ValueCheck| {
            let [printed, computed] = both_values(check);
            [check.location.clone(), check.run(), check.measure.clone(), printed, computed]
        };
        for (check, line) in differing.iter().zip(aligned(&differing.iter().map(row).collect::<Vec<_>>())) {
            text += &tagged(check.verdict, &line);
            let reason = check.reason.iter().filter(|_| check.verdict == Verdict::Mismatch).cloned();
            text.extend(reason.chain(check.causes.iter().map(|cause| format!("possible cause: {cause}"))).map(remark));
        }
        for check in report.formulas.iter().filter(|check| lists_formulas || !check.verdict.is_right()) {
            let reason =
                check.reason.iter().filter(|_| check.verdict == Verdict::Mismatch).map(|reason| format!(": {reason}"));
            text += &tagged(check.verdict, &format!("{}{}", check.location, reason.collect::<String>()));
            if check.verdict == Verdict::Erratum && lists_formulas {
                let correction = if check.is_exact { "is proved" } else { "agrees" };
                if let Some(failure) = &check.counterexample {
                    text += &remark(format!("{failure}; the correction {correction}"));
                }
            }
            if let Some(form) = check.derived.as_ref().filter(|_| check.verdict == Verdict::Mismatch) {
                text += &remark(format!("derived: {form}"));
            }
        }
        for checks in report.values.chunk_by(|left, right| left.experiment == right.experiment) {
            let entries = checks.iter().filter_map(ValueCheck::erratum_entry).take(MAX_ENTRIES);
            let entries: String = entries.map(|entry| format!("      {entry}\n")).collect();
            if !entries.is_empty() {
                text += &format!(
                    "  if the paper is wrong, and not the spec, add to the experiment `{}`:\n    errata:\n{entries}",
                    checks[0].experiment
                );
            }
        }
        let simulated = report.values.iter().filter(|check| check.error.is_some()).count();
        if simulated > 0 {
            text += &format!(
                "  {} compared with a simulated estimate, allowing two half-widths more\n",
                counted(simulated, "value was", "values were")
            );
        }
    }
    let tally = Tally::of(checked.iter().map(|checked| &checked.report));
    text += &format!("\n{}\n", tally.describe_values());
    if tally.formulas.total > 0 {
        text += &format!("{}\n", tally.describe_formulas());
    }
    if !stale.is_empty() {
        text.extend(
            stale.iter().map(|problem| format!("{} {problem}\n", styled("stale:", AnsiColor::Red.on_default()))),
        );
        text += "`relitab run` brings the outputs up to date\n";
    }
    text
}

pub(super) fn plan(spec: &Spec, plans: &[Plan]) -> String {
    let mut text = format!("{}\n", styled(spec.name(), Style::new().bold()));
    for Plan { experiment, grid, states, methods } in plans {
        text += &format!("  {}: {}\n", experiment.name.value, counted(grid.runs(), "run", "runs"));
        let mut rows = Vec::new();
        for axis in &grid.axes {
            let values = match axis.values.len() {
                count @ ..=8 => (0..count).map(|index| axis.label(index)).collect::<Vec<_>>().join(", "),
                count => format!("{}, {}, …, {} ({count} values)", axis.label(0), axis.label(1), axis.label(count - 1)),
            };
            rows.push(["axis".to_owned(), axis.name.clone(), values]);
        }
        for (name, (fewest, most)) in
            spec.models.keys().zip(states).filter_map(|(name, states)| Some((name, (*states)?)))
        {
            let states =
                if fewest == most { counted(most, "state", "states") } else { format!("{fewest} to {most} states") };
            rows.push(["model".to_owned(), name.clone(), states]);
        }
        for (name, methods) in experiment.measures.keys().zip(methods) {
            rows.push(["measure".to_owned(), name.clone(), methods.describe()]);
        }
        text.extend(aligned(&rows).into_iter().map(|line| format!("    {line}\n")));
    }
    text
}
