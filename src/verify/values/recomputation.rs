//! Computes an unproved value a second time before it may refute a print.

use rayon::prelude::*;
use relitab_engine::{Budget, Computed, Evaluator};
use relitab_markov::{Basis, Method};

use super::cell::PrintedCell;
use crate::frames::SolvedExperiment;
use crate::verify::corroboration::{corroborated, needs_corroboration};
use crate::verify::report::reasons::Unproved;

/// Optima are made better by this share, to see which way that moves a value. It is well above their errors.
const GAIN: f64 = 1e-4;

/// Notes the doubt of each cell that would be a mismatch, but whose value a second computation does not uphold.
pub(super) fn note_doubts(solved: &SolvedExperiment, cells: &mut [PrintedCell]) {
    cells.par_iter_mut().for_each(|cell| {
        let claim = cell.correction().unwrap_or(cell.comparison());
        if needs_corroboration(cell.computed) && !cell.is_approximate() && !claim.fits() && !cell.comparison().fits() {
            cell.doubt = doubt(solved, cell);
        }
    });
}

/// Why a cell's value cannot refute its print; `None` if it can.
fn doubt(solved: &SolvedExperiment, cell: &PrintedCell) -> Option<Unproved> {
    let claimed = cell.erratum.map_or(cell.printed.value * cell.scale(), |erratum| erratum.correct.value);
    let again = |gain: f64| {
        let mut evaluator = Evaluator::second(&solved.grid.program).with_rival_optima(claimed, gain);
        solved.grid.go_to(cell.row, &mut evaluator);
        evaluator.tightened(cell.measure, Budget::Cell).ok()
    };
    let Some(second) = again(0.0) else { return Some(Unproved::NoSecondValue) };
    let refutes = |computed: Computed| !cell.correction_of(computed).unwrap_or(cell.comparison_of(computed)).fits();
    if !corroborated(cell.computed, second).is_some_and(refutes) {
        let has_ties = solved.methods[cell.measure].contains(Method::EqualOptima);
        return Some(if has_ties { Unproved::EqualOptima } else { Unproved::SecondValueDiffers });
    }

    if cell.computed.basis != Basis::Searched {
        return None;
    }
    let improved = again(GAIN)?;
    let (moved, wanted) = (improved.number.value - second.number.value, claimed - second.number.value);
    (moved * wanted > 0.0).then_some(Unproved::BetterThanTheSearch)
}
