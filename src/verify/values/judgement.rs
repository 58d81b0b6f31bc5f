//! The verdict on each printed value.

use relitab_base::number;
use relitab_spec::{Erratum, Printed, Rounding, Spec};

use super::cell::PrintedCell;
use super::diagnosis::{causes, is_explained_by_rounding, misreading};
use crate::frames::SolvedExperiment;
use crate::verify::digits::{Agreement, Comparison};
use crate::verify::report::reasons::Reason;
use crate::verify::report::{ValueCheck, Verdict};

/// So many wrong cells of an experiment are diagnosed.
const MAX_DIAGNOSED: usize = 200;
/// So many of the diagnosed cells are also solved again with other parameters.
const MAX_SOLVED_AGAIN: usize = 8;

/// The verdict on each cell of an experiment, with the possible causes of those that are wrong.
pub(super) fn of_all(spec: &Spec, solved: &SolvedExperiment, cells: &[PrintedCell]) -> Vec<ValueCheck> {
    let (mut checks, mut diagnosed) = (Vec::new(), 0);
    for cell in cells {
        let mut check = of(solved, cell, cells);
        let is_wrong = matches!(check.verdict, Verdict::Erratum | Verdict::Mismatch) && !cell.comparison().fits();
        if is_wrong && cell.erratum.is_none() {
            check.why = misreading(solved, cell);
        }
        if is_wrong && !check.is_misread() {
            diagnosed += 1;
            check.correct = correct_digits(cell).filter(|_| check.verdict == Verdict::Mismatch);
            if cell.printed.is_digits() && diagnosed <= MAX_DIAGNOSED {
                check.likely_causes = causes(spec, solved, cell, cells, diagnosed <= MAX_SOLVED_AGAIN);
            }
        }
        check.reason = check.why.as_ref().map(Reason::to_string);
        check.causes = check.likely_causes.iter().map(ToString::to_string).collect();
        checks.push(check);
    }
    checks
}

fn of(solved: &SolvedExperiment, cell: &PrintedCell, cells: &[PrintedCell]) -> ValueCheck {
    let comparison = cell.comparison();
    let (verdict, why) = match (cell.erratum, comparison.final_agreement()) {
        _ if cell.is_approximate() => (Verdict::Compared, None),
        (None, _) if cell.repeats_the_double => (Verdict::Match, None),
        _ if cell.doubt.is_some() => (Verdict::Inconclusive, cell.doubt.map(Reason::Unproved)),
        (Some(erratum), _) => of_erratum(solved, cell, erratum, cells),
        (None, Agreement::Confirmed) => (Verdict::Match, None),
        (None, Agreement::Refuted) => (Verdict::Mismatch, None),
        (None, Agreement::Open) => (Verdict::Inconclusive, None),
    };
    ValueCheck {
        location: cell.block.location.value.clone(),
        experiment: solved.experiment.name.value.clone(),
        at: solved.grid.labels(cell.row).collect(),
        measure: solved.experiment.measure_name(cell.measure).to_owned(),
        printed: cell.printed.text.clone(),
        scale: cell.scale(),
        computed: cell.value(),
        error: cell.computed.half_width.filter(|_| cell.is_simulated()),
        bound: cell.computed.number.radius(),
        basis: cell.computed.basis,
        verdict,
        reason: None,
        causes: Vec::new(),
        confirmed_digits: (verdict == Verdict::Inconclusive).then(|| comparison.confirmed_digits()),
        deviation: (verdict == Verdict::Compared).then(|| comparison.deviation()),
        print: cell.printed.clone(),
        rounding: cell.block.rounding,
        correct: None,
        why,
        likely_causes: Vec::new(),
        is_fitted: false,
        is_unexplained: cell.block.is_unexplained,
        row: cell.row,
    }
}

fn of_erratum(
    solved: &SolvedExperiment,
    cell: &PrintedCell,
    erratum: &Erratum,
    cells: &[PrintedCell],
) -> (Verdict, Option<Reason>) {
    let has_the_text = erratum.printed.value.split_whitespace().eq(cell.text.value.split_whitespace());
    let has_the_digits = Printed::parse_cell(&erratum.printed.value, cell.block.decimal_mark)
        .is_some_and(|listed| listed.says_the_same_as(cell.printed));
    let correct = erratum.correct.clone();

    let fault =
        match (cell.comparison().final_agreement(), cell.correction().map(|correction| correction.final_agreement())) {
            _ if !has_the_text && !has_the_digits => Reason::ErratumForAnotherPrint(erratum.printed.value.clone()),
            (Agreement::Confirmed, _) => Reason::NeedlessErratum,
            (_, Some(Agreement::Refuted)) => Reason::WrongCorrection(correct),
            (Agreement::Refuted, Some(Agreement::Confirmed)) => {
                let verdict =
                    if is_explained_by_rounding(solved, cell, cells) { Verdict::Rounding } else { Verdict::Erratum };
                return (verdict, Some(Reason::Erratum(erratum.reason.clone())));
            }
            (Agreement::Refuted, _) => {
                return (Verdict::Inconclusive, Some(Reason::UnconfirmedCorrection(correct)));
            }
            (Agreement::Open, _) => return (Verdict::Inconclusive, None),
        };
    (Verdict::Mismatch, Some(fault))
}

/// The value for an erratum: with two digits more than the print, or as many as it confirms.
pub(super) fn correct_digits(cell: &PrintedCell) -> Option<String> {
    let confirms = |text: &String| {
        let correct = Printed::parse(text);
        // A correction of so few digits that the print rounds to it would correct nothing.
        let corrects = |correct: &Printed| {
            (correct.value - cell.printed.value * cell.scale()).abs() > correct.unit() / 2.0
                || !correct.value.is_finite()
        };
        correct
            .filter(corrects)
            .is_some_and(|correct| Comparison::new(cell.computed, 1.0, &correct, Rounding::Nearest).confirms())
    };
    let most = number::readable_digits(cell.printed.significant_digits() + 2);
    let known =
        number::known_digits(cell.value(), cell.computed.number.radius() + cell.computed.half_width.unwrap_or(0.0));

    // Without its trailing zeros a number may claim too little, and a whole one with them too much.
    let spellings = |digits: usize| [number::brief(cell.value(), digits), format!("{:.*e}", digits - 1, cell.value())];

    (1..=most.min(known)).rev().flat_map(spellings).find(confirms)
}
