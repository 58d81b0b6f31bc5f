//! Tries the usual slips on a printed number that does not match.

use relitab_arithmetic::Bounded;
use relitab_base::number;
use relitab_engine::{Computed, Grid};
use relitab_expr::Ast;
use relitab_spec::{DecimalMark, Printed, Rounding, Spec};

use super::cell::PrintedCell;
use crate::frames::SolvedExperiment;
use crate::verify::digits::Comparison;
use crate::verify::report::reasons::{LikelyCause, OtherCell, Reason};

/// The most parameters that are exchanged, since each pair solves the model again.
const MAX_PARAMETERS: usize = 24;
/// The most states of a model whose parameters are exchanged.
const MAX_STATES: usize = 300;
/// The most causes that are given for one cell. More would help no reader.
const MAX_CAUSES: usize = 6;
/// A power of ten is looked for within so many decades.
const MAX_DECADES: i32 = 20;
/// A print of fewer units of its last digit would equal another cell's value by chance.
const DISTINCTIVE_UNITS: f64 = 100.0;

/// A key of the spec with which a wrong cell would be right, so that the paper may not be at fault.
pub(super) fn misreading(solved: &SolvedExperiment, cell: &PrintedCell) -> Option<Reason> {
    let fits_with =
        |printed: &Printed, scale: f64| Comparison::new(cell.computed, scale, printed, cell.block.rounding).fits();
    for mark in [DecimalMark::Point, DecimalMark::Comma] {
        let other =
            Printed::parse_cell(&cell.printed.text, mark).filter(|_| cell.block.decimal_mark == DecimalMark::Either);
        if other.is_some_and(|other| fits_with(&other, cell.scale())) {
            return Some(Reason::Thousands(mark));
        }
    }
    if let Some((_, label)) = cell.at.iter().find(|(axis, label)| solved.grid.axes[*axis].has_as_thousands(label)) {
        return Some(Reason::ThousandsInLabel(label.value.clone()));
    }
    let is_a_percentage = cell.block.has_percent_signs && fits_with(cell.printed, cell.scale() / 100.0);
    is_a_percentage.then_some(Reason::Percentage)
}

/// Whether the paper's way of rounding gives a wrong print.
pub(super) fn is_explained_by_rounding(solved: &SolvedExperiment, cell: &PrintedCell, cells: &[PrintedCell]) -> bool {
    cell.printed.is_digits()
        && (is_cut_off(cell) || is_rounded_early(cell) || follows_from_its_row(solved, cell, cells))
}

fn is_cut_off(cell: &PrintedCell) -> bool {
    // The value may be just a unit above the print, and only its exact digits tell.
    let is_rough = cell.computed.number.radius() > 0.0 && !cell.is_simulated();
    let computed = if is_rough {
        Computed { number: Bounded::typed(number::round(cell.value(), number::DIGITS_OF_A_DOUBLE)), ..cell.computed }
    } else {
        cell.computed
    };
    Comparison::new(computed, cell.scale(), cell.printed, Rounding::Cut).confirms()
}

/// Whether the print is the value rounded at its last digit that is not zero.
fn is_rounded_early(cell: &PrintedCell) -> bool {
    Comparison::new(cell.computed, cell.scale(), &cell.printed.without_trailing_zeros(), Rounding::Nearest).confirms()
}

/// The slips that would give a wrong print, each only a possible cause. `tries_parameters` allows solving the model
/// again.
pub(super) fn causes(
    spec: &Spec,
    solved: &SolvedExperiment,
    cell: &PrintedCell,
    cells: &[PrintedCell],
    tries_parameters: bool,
) -> Vec<LikelyCause> {
    let (Computed { number, half_width, basis }, printed, one) = (cell.computed, cell.printed, Bounded::exact(1.0));
    let gives = |computed: Computed| cell.comparison_of(computed).confirms();
    let reciprocal =
        Computed { number: one.over(number), half_width: half_width.map(|width| width / number.value.powi(2)), basis };

    let mut causes = Vec::new();
    let plain = [
        (follows_from_its_row(solved, cell, cells), LikelyCause::FromItsRow),
        (is_cut_off(cell), LikelyCause::CutOff),
        (is_rounded_early(cell), LikelyCause::RoundedEarly),
        (gives(Computed { number: one.minus(number), half_width, basis }), LikelyCause::Complement),
        (printed.value != 0.0 && number.value != 0.0 && gives(reciprocal), LikelyCause::Reciprocal),
    ];
    causes.extend(plain.into_iter().filter(|(applies, _)| *applies).map(|(_, cause)| cause));
    let is_off_by = |power: &i32| {
        let scale = cell.scale() * number::power_of_ten(-power);
        *power != 0
            && printed.value != 0.0
            && Comparison::new(cell.computed, scale, printed, cell.block.rounding).confirms()
    };
    causes.extend((-MAX_DECADES..=MAX_DECADES).find(is_off_by).map(LikelyCause::PowerOfTen));
    causes.extend(swapped_digits(cell));
    causes.extend(other_cells(solved, cell, cells));
    let methods = solved.methods[cell.measure];
    if tries_parameters && !methods.is_simulated() && !methods.integrate_over_time() {
        causes.extend(wrong_parameters(solved, cell, gives));
    }
    causes.truncate(MAX_CAUSES);
    causes.extend(shortfall(spec, solved, cell));
    causes
}

/// How far the likelihood of a fit falls short where a measure that follows from its estimate has the printed value.
fn shortfall(spec: &Spec, solved: &SolvedExperiment, cell: &PrintedCell) -> Option<LikelyCause> {
    let (fit, place) = (solved.grid.program.fit_behind(cell.measure, spec)?, &cell.text.place);
    let measure = solved.experiment.measures[cell.measure].value.clone();
    let digits = Ast::number(cell.printed.value * cell.scale(), &fit.name.place);
    let grid = Grid::with_extras(spec, solved.experiment, &[&fit.call("#shortfall", vec![measure, digits])]).ok()?;
    let found = grid.evaluator_at(cell.row).value(grid.program.extras[0]).ok()?.number(place).ok()?;
    (found.value > 0.0).then_some(LikelyCause::Shortfall(found.value))
}

/// The slips that put the value of another cell of the same block in this one.
fn other_cells(solved: &SolvedExperiment, cell: &PrintedCell, cells: &[PrintedCell]) -> Vec<LikelyCause> {
    let fits = |of: &PrintedCell, print: &PrintedCell| print.comparison_of(of.computed).confirms();
    let is_distinctive = cell.printed.value.abs() >= DISTINCTIVE_UNITS * cell.printed.unit();
    let neighbours = cells.iter().filter(|other| std::ptr::eq(other.block, cell.block) && !std::ptr::eq(*other, cell));

    let mut causes = Vec::new();
    for other in neighbours.filter(|other| fits(other, cell)) {
        let measure = solved.experiment.measure_name(other.measure).to_owned();
        let place = OtherCell { measure, row: other.row, run: solved.grid.describe(other.row) };
        if fits(cell, other) {
            causes.push(LikelyCause::SwappedWith(place));
        } else if is_distinctive {
            causes.push(LikelyCause::ValueOf(place));
        }
    }
    causes
}

/// Whether the measure's expression gives the print when it is fed the row's other printed cells.
fn follows_from_its_row(solved: &SolvedExperiment, cell: &PrintedCell, cells: &[PrintedCell]) -> bool {
    let mut evaluator = solved.grid.evaluator_at(cell.row);
    let is_beside = |other: &&PrintedCell| {
        other.row == cell.row
            && other.measure != cell.measure
            && other.block.location.value == cell.block.location.value
    };
    let parts: Vec<&PrintedCell> =
        cells.iter().filter(is_beside).filter(|other| solved.grid.program.reads(cell.measure, other.measure)).collect();
    parts.iter().for_each(|other| evaluator.pin(other.measure, other.printed.value * other.scale()));
    !parts.is_empty() && evaluator.computed(cell.measure).is_ok_and(|computed| cell.comparison_of(computed).confirms())
}

fn swapped_digits(cell: &PrintedCell) -> Option<LikelyCause> {
    let printed = cell.printed;
    let units =
        Some((printed.value / printed.unit()).abs().round()).filter(|units| *units < number::MAX_SHORT_WHOLE)?;
    let digits = format!("{units:0width$}", width = printed.decimals.max(1) as usize).into_bytes();
    let pairs =
        (0..digits.len()).flat_map(|first| (first + 1..digits.len().min(first + 3)).map(move |second| (first, second)));
    pairs.filter(|(first, second)| digits[*first] != digits[*second]).find_map(|(first, second)| {
        let mut swapped = digits.clone();
        swapped.swap(first, second);
        let sign = if printed.value < 0.0 { "-" } else { "" };
        let other = Printed::parse(&format!(
            "{sign}{}e{}",
            String::from_utf8(swapped).ok()?,
            printed.power - printed.decimals
        ))?;

        let fits = Comparison::new(cell.computed, cell.scale(), &other, cell.block.rounding).confirms();
        fits.then(|| LikelyCause::SwappedDigits([first, second].map(|at| char::from(digits[at]))))
    })
}

fn wrong_parameters(
    solved: &SolvedExperiment,
    cell: &PrintedCell,
    gives: impl Fn(Computed) -> bool,
) -> Vec<LikelyCause> {
    let small = || {
        let mut evaluator = solved.grid.evaluator_at(cell.row);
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
        evaluator.computed(cell.measure).is_ok_and(&gives)
    };
    let mut causes = Vec::new();
    for (id, name, value) in all.iter().filter(|(id, ..)| read.contains(id)) {
        for (other, wrong, taken) in all.iter().filter(|(_, _, taken)| taken != value) {
            if reproduces(&[(*id, *taken)]) {
                causes.push(LikelyCause::WrongParameter { wrong: (*wrong).to_owned(), right: (*name).to_owned() });
            } else if id < other
                && read.contains(other)
                && reproduces(&[(*id, *taken), (*other, *value)])
                && !reproduces(&[(*other, *value)])
            {
                causes.push(LikelyCause::SwappedParameters([*name, *wrong].map(str::to_owned)));
            }
        }
    }
    causes
}
