//! The verdicts, as the terminal shows them.

use clap::builder::styling::{AnsiColor, Style};

use super::Checked;
use super::terminal::{aligned, styled};
use crate::number::{self, counted};
use crate::spec::{Claim, DecimalMark, Published, Rounding};
use crate::verify::{Counts, FormulaCheck, Report, Tally, ValueCheck, Verdict};

/// With more mismatches than this, the spec is more likely at fault than the paper.
const MAX_ENTRIES: usize = 20;

fn tagged(verdict: Verdict, text: &str) -> String {
    let colour = match verdict {
        Verdict::Mismatch => AnsiColor::Red,
        Verdict::Compared => AnsiColor::Cyan,
        _ if verdict.is_right() => AnsiColor::Green,
        _ => AnsiColor::Yellow,
    };
    format!("  {}  {text}\n", styled(&format!("{verdict:8}"), colour.on_default()))
}

fn remark(text: String) -> String {
    format!("{:12}{text}\n", "")
}

/// The printed and the computed value, both in the paper's units.
pub(super) fn both_values(check: &ValueCheck) -> [String; 2] {
    let scale = if check.scale == 1.0 { String::new() } else { format!(" ×{:e}", check.scale) };
    let (value, digits) = (check.computed / check.scale, check.digits());
    let error = check.error.or((check.verdict == Verdict::Inconclusive || digits == 0).then_some(check.bound));
    let computed = match error.map(|error| error / check.scale) {
        Some(error) => {
            let digits = number::known_digits(value, error / 100.0).clamp(1, number::DIGITS_OF_A_DOUBLE);
            format!("{} ± {}", number::exact(number::round(value, digits)), number::brief(error, 2))
        }
        None => number::exact(number::round(value, digits)),
    };
    [format!("printed {}{scale}", check.printed), format!("computed {computed}{scale}")]
}

/// For a value that is inconclusive or compared, what is known instead of a verdict.
pub(super) fn finding(check: &ValueCheck) -> Option<String> {
    let confirmed = check.confirmed_digits.map(|digits| format!("{} confirmed", counted(digits, "digit", "digits")));
    confirmed.or(check.deviation.map(|share| format!("deviation {}", number::percentage(share))))
}

/// The same for a formula.
pub(super) fn finding_of_formula(check: &FormulaCheck) -> Option<String> {
    if check.verdict == Verdict::Inconclusive {
        return Some("at most sample points, the measures in it are not known well enough to tell".to_owned());
    }
    let point: Vec<String> = check.worst_point.iter().map(|(name, value)| format!("{name} = {value}")).collect();
    let deviation = number::percentage(check.deviation?);
    Some(if point.is_empty() {
        format!("deviation {deviation}")
    } else {
        format!("largest deviation {deviation} at {}", point.join(", "))
    })
}

/// How many cells a block gave, and what is unusual about them.
pub(super) fn reading(block: &Published) -> String {
    let count = |is_of_the_sort: fn(&Claim) -> bool| {
        block
            .cells
            .iter()
            .filter(|cell| cell.printed.as_ref().is_some_and(|printed| is_of_the_sort(&printed.claim)))
            .count()
    };
    let (bounds, fractions) =
        (count(|claim| matches!(claim, Claim::Between(_))), count(|claim| matches!(claim, Claim::Fraction(_))));
    let not_printed = block.cells.len() - block.printed_cells();
    let notes = [
        (true, counted(block.printed_cells(), "cell", "cells") + " checked"),
        (bounds > 0, format!("{bounds} with bounds")),
        (fractions > 0, counted(fractions, "fraction", "fractions")),
        (block.is_approximate, "approximate".to_owned()),
        (block.rounding == Rounding::Cut, "digits cut off".to_owned()),
        (block.rounding == Rounding::Up, "rounded up".to_owned()),
        (block.decimal_mark == DecimalMark::Point, "decimal point".to_owned()),
        (block.decimal_mark == DecimalMark::Comma, "decimal comma".to_owned()),
        (not_printed > 0, format!("{not_printed} not printed")),
        (block.skipped > 0, format!("{} skipped (row numbers, or headed `-`)", block.skipped)),
        (!block.warnings.is_empty(), format!("{} not read", counted(block.warnings.len(), "line", "lines"))),
    ];
    notes.into_iter().filter(|(applies, _)| *applies).map(|(_, note)| note).collect::<Vec<_>>().join(", ")
}

/// With `lists_formulas`, those that hold are listed too.
pub(super) fn verdicts(checked: &[Checked], stale: &[String], lists_formulas: bool) -> String {
    let mut text = String::new();
    for Checked { results, report } in checked {
        text += &headline(results.spec.name(), report);
        for (_, block) in results.spec.blocks() {
            text += &format!("  {}: {}\n", block.location.value, reading(block));
        }
        text += &values(report);
        let listed = report.formulas.iter().filter(|check| lists_formulas || !check.verdict.is_right());
        text.extend(listed.map(|check| formula(check, lists_formulas)));
        text += &advice(report);
    }

    let tally = Tally::of(checked.iter().map(|checked| &checked.report));
    text += &format!("\n{}\n", tally.describe_values());
    if tally.formulas.total > 0 {
        text += &format!("{}\n", tally.describe_formulas());
    }
    text.extend(tally.caveats().iter().map(|caveat| format!("{caveat}\n")));
    if !stale.is_empty() {
        text.extend(
            stale.iter().map(|problem| format!("{} {problem}\n", styled("stale:", AnsiColor::Red.on_default()))),
        );
        text += "`relitab run` brings the outputs of each spec up to date\n";
    }
    text
}

fn headline(name: &str, report: &Report) -> String {
    let (mark, colour) = match (report.holds(), report.is_conclusive()) {
        (false, _) => ("✗", AnsiColor::Red),
        (true, false) => ("?", AnsiColor::Yellow),
        (true, true) => ("✓", AnsiColor::Green),
    };
    // What is only compared can neither match nor fail.
    let share = |counts: Counts, noun: &str, verb: &str| match counts.total - counts.compared {
        0 => (counts.total > 0).then(|| format!("{} compared", counted(counts.total, noun, &format!("{noun}s")))),
        judged => Some(
            [format!("{} of {judged} {noun}s {verb}", counts.right)]
                .into_iter()
                .chain(counts.unjudged())
                .collect::<Vec<_>>()
                .join(", "),
        ),
    };
    let Tally { values, formulas } = report.tally();
    let values = share(values, "value", "match").unwrap_or("no printed values".to_owned());
    let formulas = share(formulas, "formula", "hold").map(|share| format!(", {share}")).unwrap_or_default();
    format!("{} {}: {values}{formulas}\n", styled(mark, colour.on_default()), styled(name, Style::new().bold()))
}

/// The values that do not simply match.
fn values(report: &Report) -> String {
    let differing: Vec<&ValueCheck> = report.values.iter().filter(|check| check.verdict != Verdict::Match).collect();
    let row = |check: &&ValueCheck| {
        let [printed, computed] = both_values(check);
        [
            check.location.clone(),
            check.run(),
            check.measure.clone(),
            printed,
            computed,
            finding(check).unwrap_or_default(),
        ]
    };

    let mut text = String::new();
    for (check, line) in differing.iter().zip(aligned(&differing.iter().map(row).collect::<Vec<_>>())) {
        text += &tagged(check.verdict, &line);
        let reason =
            check.reason.iter().filter(|_| matches!(check.verdict, Verdict::Mismatch | Verdict::Inconclusive)).cloned();
        text.extend(reason.chain(check.causes.iter().map(|cause| format!("possible cause: {cause}"))).map(remark));
    }
    text
}

fn formula(check: &FormulaCheck, explains_errata: bool) -> String {
    let scope = check.for_scope();
    let comment = match check.verdict {
        Verdict::Mismatch => check.reason.clone(),
        Verdict::Inconclusive => finding_of_formula(check),
        Verdict::Compared => finding_of_formula(check)
            .map(|finding| if scope.is_empty() { finding } else { format!("{finding};{scope}") }),
        _ => (check.verdict.is_right() && !scope.is_empty()).then(|| check.statement()),
    };
    let comment = comment.map(|comment| format!(": {comment}")).unwrap_or_default();
    let mut text = tagged(check.verdict, &format!("{}{comment}", check.location));

    if let Some(failure) =
        check.counterexample.as_ref().filter(|_| check.verdict == Verdict::Erratum && explains_errata)
    {
        let correction = if check.is_exact { "is proved" } else { "agrees" };
        text += &remark(format!("{failure}; the correction {correction}{scope}"));
    }
    text.extend(check.derivation().filter(|_| check.verdict == Verdict::Mismatch).map(remark));
    text
}

/// Errata to paste, and what the verdicts on simulated values rest on.
fn advice(report: &Report) -> String {
    let mut text = String::new();
    for checks in report.values.chunk_by(|left, right| left.experiment == right.experiment) {
        let entries = checks.iter().filter_map(ValueCheck::erratum_entry).take(MAX_ENTRIES);
        let entries: String = entries.map(|entry| format!("      {entry}\n")).collect();
        if !entries.is_empty() {
            let experiment = &checks[0].experiment;
            text += &format!(
                "  if the paper is wrong, and not the spec, add to the experiment `{experiment}`:\n    errata:\n{entries}"
            );
        }
    }
    let simulated =
        report.values.iter().filter(|check| check.error.is_some() && check.verdict != Verdict::Compared).count();
    if simulated > 0 {
        let values = counted(simulated, "value was", "values were");
        text += &format!("  {values} compared with a simulated estimate, allowing two half-widths more\n");
    }
    text
}
