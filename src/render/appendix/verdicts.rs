//! What reproduced and what did not.

use indexmap::IndexMap;
use serde::Serialize;

use crate::render::notation::Notation;
use crate::render::title::localised;
use crate::run::Results;
use crate::verify::{Counts, FormulaCheck, Report, ValueCheck, Verdict};

/// So many values with one verdict are named one by one, and more are counted.
const MAX_NAMED: usize = 3;

#[derive(Serialize)]
pub(super) struct Verdicts {
    /// The outcome in one sentence; `None` if the spec has nothing to check.
    headline: Option<String>,
    holds: bool,
    /// The counts for the values and for the formulas.
    totals: Vec<Total>,
    /// For each verdict that is not a plain match, where it is given.
    findings: Vec<Finding>,
    /// Every value and formula that differs from its print.
    values: Vec<Difference>,
    formulas: Vec<Difference>,
    compares_estimates: bool,
    /// Whether some verdict is `inconclusive`, and whether some is `compared`.
    has_inconclusive: bool,
    has_compared: bool,
}

#[derive(Serialize)]
struct Total {
    name: String,
    #[serde(flatten)]
    counts: Counts,
}

#[derive(Serialize)]
struct Finding {
    verdict: Verdict,
    name: String,
    places: Vec<String>,
}

#[derive(Serialize)]
struct Difference {
    location: String,
    /// The measure and the run; these three are empty for a formula.
    cell: String,
    printed: String,
    computed: String,
    verdict: Verdict,
    reason: String,
}

impl Verdicts {
    pub fn new(results: &Results, report: &Report, notation: Notation) -> Self {
        let (tally, words) = (report.tally(), notation.words);
        let wrong_values = report.values.iter().filter(|check| !check.verdict.is_right());
        let values: Vec<Difference> =
            wrong_values.map(|check| Difference::of_value(check, results, notation)).collect();
        let wrong_formulas = report.formulas.iter().filter(|check| !check.verdict.is_right());
        let formulas: Vec<Difference> = wrong_formulas.map(|check| Difference::of_formula(check, notation)).collect();

        let mut findings = Vec::new();
        for (verdict, key) in [
            (Verdict::Mismatch, "mismatches"),
            (Verdict::Inconclusive, "undecided"),
            (Verdict::Erratum, "errata"),
            (Verdict::Rounding, "rounded"),
            (Verdict::Compared, "approximate"),
        ] {
            let places = places(verdict, &values, &formulas, notation);
            findings.extend((!places.is_empty()).then(|| Finding { verdict, name: words.get(key).to_owned(), places }));
        }
        let headline = match findings.first().map(|finding| finding.verdict) {
            Some(Verdict::Mismatch) => "headline_mismatch",
            Some(Verdict::Erratum) => "headline_errata",
            Some(Verdict::Inconclusive) => "headline_inconclusive",
            Some(Verdict::Compared) if tally.values.right + tally.formulas.right == 0 => "headline_only_compared",
            Some(Verdict::Compared) => "headline_compared",
            Some(_) => "headline_rounding",
            None => "headline_match",
        };

        let mut totals = Vec::new();
        for (key, counts) in [("printed_values", tally.values), ("formulas", tally.formulas)] {
            totals.extend((counts.total > 0).then(|| Total { name: words.get(key).to_owned(), counts }));
        }
        Self {
            headline: (!totals.is_empty()).then(|| words.get(headline).to_owned()),
            holds: report.holds(),
            totals,
            findings,
            values,
            formulas,
            compares_estimates: report.values.iter().any(|check| check.error.is_some()),
            has_inconclusive: !tally.is_conclusive(),
            has_compared: tally.values.compared + tally.formulas.compared > 0,
        }
    }
}

/// Where a verdict is given.
fn places(verdict: Verdict, values: &[Difference], formulas: &[Difference], notation: Notation) -> Vec<String> {
    let values: Vec<&Difference> = values.iter().filter(|value| value.verdict == verdict).collect();
    let mut places: Vec<String> = if values.len() <= MAX_NAMED {
        values.iter().map(|value| value.in_a_line(notation)).collect()
    } else {
        let mut counts: IndexMap<&str, usize> = IndexMap::new();
        values.iter().for_each(|value| *counts.entry(&value.location).or_default() += 1);
        counts.iter().map(|(location, count)| format!("{location} ({count})")).collect()
    };

    let mut locations =
        formulas.iter().filter(|formula| formula.verdict == verdict).map(|formula| formula.location.clone());
    places.extend(locations.next().map(|first| format!("{} {first}", notation.words.get("in_formulas"))));
    places.extend(locations);
    places
}

impl Difference {
    fn of_formula(check: &FormulaCheck, notation: Notation) -> Self {
        let unclear =
            (check.verdict == Verdict::Inconclusive).then(|| notation.words.get("unclear_formula").to_owned());
        let mut reason = check.reason.clone().or(unclear).or(notation.largest_deviation(check)).unwrap_or_default();
        if let Some(failure) = check.counterexample.as_ref().filter(|_| check.verdict == Verdict::Erratum) {
            reason = format!("{reason} {}", notation.words.fill("counterexample", &[("failure", failure)]));
        }
        Self {
            location: localised(&check.location, notation),
            cell: String::new(),
            printed: String::new(),
            computed: String::new(),
            verdict: check.verdict,
            reason,
        }
    }

    fn of_value(check: &ValueCheck, results: &Results, notation: Notation) -> Self {
        let solved = results.experiments.iter().filter(|solved| solved.experiment.name.value == check.experiment);

        let settings = solved.flat_map(|solved| notation.settings(&solved.grid, solved.grid.swept_axes(), check.row));
        let causes =
            (!check.causes.is_empty()).then(|| notation.words.fill("causes", &[("causes", &check.causes.join("; "))]));
        let unconfirmed = || notation.words.get("unconfirmed_erratum").to_owned();
        let reason = check
            .reason
            .clone()
            .map(|reason| if check.verdict == Verdict::Inconclusive { unconfirmed() } else { reason });
        let [printed, computed] = notation.both_values(check, true);
        Self {
            location: localised(&check.location, notation),
            cell: notation.list(&[notation.name(&check.measure)].into_iter().chain(settings).collect::<Vec<_>>()),
            printed,
            computed,
            verdict: check.verdict,
            reason: reason.into_iter().chain(notation.finding(check)).chain(causes).collect::<Vec<_>>().join(" "),
        }
    }

    fn in_a_line(&self, notation: Notation) -> String {
        let values =
            [("where", &self.location), ("cell", &self.cell), ("printed", &self.printed), ("computed", &self.computed)];
        notation.words.fill("finding", &values.map(|(name, value)| (name, value.as_str())))
    }
}
