//! Tries the usual slips on a printed number that does not match.

use super::digits::Computed;
use super::values::Cell;
use crate::number;
use crate::run::{Evaluator, Solved};
use crate::spec::Printed;

/// Exchanging parameters solves the model again for each pair, so it is kept to small work.
const MAX_PARAMETERS: usize = 24;
const MAX_STATES: usize = 300;
/// More would help no reader.
const MAX_CAUSES: usize = 6;
/// A power of ten is looked for within so many decades.
const MAX_DECADES: i32 = 20;
/// A print of fewer units of its last digit would equal another cell's value by chance.
const DISTINCTIVE_UNITS: f64 = 100.0;

/// The slips that would give the print. None is more than possible.
pub(super) fn causes(solved: &Solved, cell: &Cell, cells: &[Cell], tries_parameters: bool) -> Vec<String> {
    let (computed, printed) = (cell.computed.scaled(cell.scale()), cell.printed);
    let gives = |value: f64| Computed { value, ..cell.computed }.scaled(cell.scale()).matches(printed);
    let mut causes = Vec::new();
    let plain = [
        (
            follows_from_its_row(solved, cell, cells),
            "it was worked out from the row's other cells, as they are rounded",
        ),
        (computed.is_cut_off(printed), "the digits were cut off, not rounded"),
        (computed.is_rounded_early(printed), "it was rounded to fewer digits, and filled up with zeros"),
        (
            printed.decimals == 3 && printed.value >= 1.0 && computed.scaled(1000.0).matches(printed),
            "its comma or point groups thousands, but is read as a decimal mark; write a space",
        ),
        (gives(1.0 - cell.computed.value), "it is the complement, 1 minus the value"),
        (printed.value != 0.0 && gives(1.0 / cell.computed.value), "it is the reciprocal of the value"),
    ];
    causes.extend(plain.into_iter().filter(|(applies, _)| *applies).map(|(_, cause)| cause.to_owned()));
    let is_off_by = |power: &i32| {
        *power != 0 && printed.value != 0.0 && computed.scaled(number::power_of_ten(-power)).matches(printed)
    };
    causes.extend(
        (-MAX_DECADES..=MAX_DECADES)
            .find(is_off_by)
            .map(|power| format!("a power of ten is wrong: it is 1e{power} times the value")),
    );
    causes.extend(swapped_digits(computed, printed));
    causes.extend(other_cells(solved, cell, cells));
    if tries_parameters && !cell.computed.methods.is_simulated() {
        causes.extend(wrong_parameters(solved, cell, gives));
    }
    causes.truncate(MAX_CAUSES);
    causes
}

/// The cells of the same block whose values the print has.
fn other_cells(solved: &Solved, cell: &Cell, cells: &[Cell]) -> Vec<String> {
    let fits = |of: &Cell, print: &Cell| of.computed.scaled(print.scale()).matches(print.printed);
    let is_distinctive = cell.printed.value.abs() >= DISTINCTIVE_UNITS * cell.printed.unit();
    let neighbours = cells.iter().filter(|other| std::ptr::eq(other.block, cell.block) && !std::ptr::eq(*other, cell));

    let mut causes = Vec::new();
    for other in neighbours.filter(|other| fits(other, cell)) {
        let place = format!("{} {}", solved.experiment.measure_name(other.measure), solved.grid.describe(other.row));
        if fits(cell, other) {
            causes.push(format!("it is swapped with the cell {}", place.trim_end()));
        } else if is_distinctive {
            causes.push(format!("it is the value of the cell {}", place.trim_end()));
        }
    }
    causes
}

fn at_run<'s>(solved: &'s Solved, cell: &Cell) -> Evaluator<'s> {
    let mut evaluator = Evaluator::new(&solved.grid.program);
    solved.grid.go_to(cell.row, &mut evaluator);
    evaluator
}

/// Whether the measure's expression gives the print when it is fed the row's other printed cells.
pub(super) fn follows_from_its_row(solved: &Solved, cell: &Cell, cells: &[Cell]) -> bool {
    let mut evaluator = at_run(solved, cell);
    let is_beside = |other: &&Cell| {
        other.row == cell.row
            && other.measure != cell.measure
            && other.block.location.value == cell.block.location.value
    };
    let parts: Vec<&Cell> =
        cells.iter().filter(is_beside).filter(|other| solved.grid.program.reads(cell.measure, other.measure)).collect();
    parts.iter().for_each(|other| evaluator.pin(other.measure, other.printed.value * other.scale()));
    let matches =
        |value: f64| Computed { value, half_width: 0.0, ..cell.computed }.scaled(cell.scale()).matches(cell.printed);
    !parts.is_empty() && evaluator.estimate(cell.measure).is_ok_and(|estimate| matches(estimate.value))
}

fn swapped_digits(computed: Computed, printed: &Printed) -> Option<String> {
    let units =
        Some((printed.value / printed.unit()).abs().round()).filter(|units| *units < number::MAX_SHORT_WHOLE)?;
    let digits = format!("{units:0width$}", width = printed.decimals.max(1) as usize).into_bytes();
    let pairs =
        (0..digits.len()).flat_map(|first| (first + 1..digits.len().min(first + 3)).map(move |second| (first, second)));
    pairs.filter(|(first, second)| digits[*first] != digits[*second]).find_map(|(first, second)| {
        let mut swapped = digits.clone();
        swapped.swap(first, second);
        let value = (String::from_utf8(swapped).ok()?.parse::<f64>().ok()? * printed.unit()).copysign(printed.value);
        let [first, second] = [first, second].map(|at| char::from(digits[at]));
        computed.rounds_to(value, printed.unit()).then(|| format!("the digits {first} and {second} are swapped"))
    })
}

fn wrong_parameters(solved: &Solved, cell: &Cell, gives: impl Fn(f64) -> bool) -> Vec<String> {
    let small = || {
        let mut evaluator = at_run(solved, cell);
        evaluator.limit(MAX_STATES);
        evaluator
    };
    let mut evaluator = small();
    let Ok(_) = evaluator.value(cell.measure) else { return Vec::new() };
    let parameters = solved.grid.program.parameters();
    let read: Vec<usize> = parameters.clone().map(|(id, _)| id).filter(|id| evaluator.has_read(*id)).collect();
    let numbered = parameters.filter_map(|(id, name)| Some((id, name, evaluator.known_number(id)?)));
    let all: Vec<(usize, &str, f64)> = numbered.take(MAX_PARAMETERS).collect();
    let reproduces = |pins: &[(usize, f64)]| {
        let mut evaluator = small();
        pins.iter().for_each(|(id, value)| evaluator.pin(*id, *value));
        evaluator.estimate(cell.measure).is_ok_and(|estimate| gives(estimate.value))
    };
    let mut causes = Vec::new();
    for (id, name, value) in all.iter().filter(|(id, ..)| read.contains(id)) {
        for (other, wrong, taken) in all.iter().filter(|(_, _, taken)| taken != value) {
            if reproduces(&[(*id, *taken)]) {
                causes.push(format!("{wrong} was used for {name}"));
            } else if id < other
                && read.contains(other)
                && reproduces(&[(*id, *taken), (*other, *value)])
                && !reproduces(&[(*other, *value)])
            {
                causes.push(format!("{name} and {wrong} were swapped"));
            }
        }
    }
    causes
}
