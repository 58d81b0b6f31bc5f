//! Verdicts, and their counts.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::values::Joined;
use crate::number::{self, counted};

/// An erratum claims no more digits than the exact methods promise.
const MAX_ERRATUM_DIGITS: usize = 9;

/// What a check found.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Verdict {
    /// The value is within half a unit of its last printed digit.
    Match,
    /// The value is listed under `errata`, and the paper's way of rounding explains it.
    Rounding,
    /// The formula is the model's function, as exact arithmetic shows.
    Proved,
    /// The formula holds at every sample point.
    Agrees,
    /// The print is wrong, and the spec's correction is right.
    Erratum,
    /// Anything else. The check fails.
    Mismatch,
}

impl Verdict {
    /// Whether the print stands as it is.
    pub(crate) fn is_right(self) -> bool {
        matches!(self, Self::Match | Self::Proved | Self::Agrees)
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{self:?}").to_lowercase())
    }
}

/// The verdicts on one spec.
#[derive(Debug)]
#[non_exhaustive]
pub struct Report {
    /// One for each printed value, in the spec's order.
    pub values: Vec<ValueCheck>,
    /// One for each formula, in the spec's order.
    pub formulas: Vec<FormulaCheck>,
    pub(crate) joined: Vec<Joined>,
}

/// One printed value beside the computed one.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct ValueCheck {
    /// Where the paper prints it: the block's `where`.
    pub location: String,
    /// The experiment that computes it.
    pub experiment: String,
    /// Each axis with its value in the run.
    pub at: Vec<(String, String)>,
    /// The measure's name.
    pub measure: String,
    /// The cell as it is printed.
    pub printed: String,
    /// What the printed digits are multiplied by.
    pub scale: f64,
    /// The computed value, unscaled.
    pub computed: f64,
    /// The half-width of its 95% interval, if it is simulated.
    pub error: Option<f64>,
    /// The verdict.
    pub verdict: Verdict,
    /// The erratum's reason, or what is wrong with its entry.
    pub reason: Option<String>,
    /// For an erratum or a mismatch, the usual slips that would give the print.
    pub causes: Vec<String>,
    pub(crate) is_wrong: bool,
    pub(crate) row: usize,
}

/// One printed formula.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct FormulaCheck {
    /// Where the paper prints it.
    pub location: String,
    /// The verdict.
    pub verdict: Verdict,
    /// The erratum's reason, or a point at which the formula fails.
    pub reason: Option<String>,
    /// A point, with simple values, at which the printed formula fails.
    pub counterexample: Option<String>,
    /// Where the print is wrong, the model's own closed form, if it has a short one.
    pub derived: Option<String>,
    /// Whether the print, or an erratum's correction, is proved and not only sampled.
    pub is_exact: bool,
}

impl Report {
    /// Whether there is no mismatch.
    pub fn holds(&self) -> bool {
        let Tally { values, formulas } = self.tally();
        values.mismatch + formulas.mismatch == 0
    }

    pub(crate) fn tally(&self) -> Tally {
        Tally::of(std::iter::once(self))
    }
}

impl ValueCheck {
    /// The `errata` entry, in YAML, that would account for a mismatch.
    pub fn erratum_entry(&self) -> Option<String> {
        let quoted = |text: &str| serde_json::Value::from(text).to_string();
        let at: Vec<String> = self
            .at
            .iter()
            .map(|(axis, value)| {
                format!("{axis}: {}", if value.parse::<f64>().is_ok() { value.clone() } else { quoted(value) })
            })
            .collect();
        let at = if at.is_empty() { String::new() } else { format!(" at: {{{}}},", at.join(", ")) };
        let reason =
            self.causes.first().map_or("The cause is not known.".to_owned(), |cause| format!("Possibly {cause}."));
        let correct = number::brief(self.computed, self.digits().min(MAX_ERRATUM_DIGITS));
        let (location, printed) = (quoted(&self.location), quoted(&self.printed));
        let entry = format!(
            "- {{where: {location},{at} measure: {}, printed: {printed}, correct: {correct}, reason: {}}}",
            self.measure,
            quoted(&reason)
        );
        (self.verdict == Verdict::Mismatch && self.is_wrong).then_some(entry)
    }

    /// Enough to show how the computed value differs from the print.
    pub(crate) fn digits(&self) -> usize {
        let significant = self.printed.trim_start_matches(['0', '.', ',']).bytes().filter(u8::is_ascii_digit).count();
        number::readable_digits(significant + 2)
    }

    /// `variant = 2, c = 0.5`.
    pub(crate) fn run(&self) -> String {
        self.at.iter().map(|(axis, value)| format!("{axis} = {value}")).collect::<Vec<_>>().join(", ")
    }
}

#[derive(Debug, Clone, Copy, Default, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Tally {
    pub values: Counts,
    pub formulas: Counts,
}

#[derive(Debug, Clone, Copy, Default, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Counts {
    pub total: usize,
    /// Values that match, or formulas that are proved or agree.
    pub right: usize,
    pub proved: usize,
    pub rounding: usize,
    pub erratum: usize,
    pub mismatch: usize,
}

impl Counts {
    fn add(&mut self, verdict: Verdict) {
        self.total += 1;
        self.proved += usize::from(verdict == Verdict::Proved);
        *match verdict {
            Verdict::Match | Verdict::Proved | Verdict::Agrees => &mut self.right,
            Verdict::Rounding => &mut self.rounding,
            Verdict::Erratum => &mut self.erratum,
            Verdict::Mismatch => &mut self.mismatch,
        } += 1;
    }

    fn wrong(&self) -> String {
        format!("{}, {}", counted(self.erratum, "erratum", "errata"), counted(self.mismatch, "mismatch", "mismatches"))
    }
}

impl Tally {
    pub fn of<'r>(reports: impl IntoIterator<Item = &'r Report>) -> Self {
        let mut tally = Self::default();
        for report in reports {
            report.values.iter().for_each(|value| tally.values.add(value.verdict));
            report.formulas.iter().for_each(|formula| tally.formulas.add(formula.verdict));
        }
        tally
    }

    pub fn describe_values(&self) -> String {
        let Counts { total, right, rounding, .. } = self.values;
        format!(
            "{}: {right} match, {rounding} rounding, {}",
            counted(total, "printed value", "printed values"),
            self.values.wrong()
        )
    }

    pub fn describe_formulas(&self) -> String {
        let Counts { total, right, proved, .. } = self.formulas;
        format!(
            "{}: {proved} proved, {}, {}",
            counted(total, "formula", "formulas"),
            counted(right - proved, "agrees", "agree"),
            self.formulas.wrong()
        )
    }
}
