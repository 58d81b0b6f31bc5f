//! Joins printed values to an experiment's frame, and judges each.

use polars::prelude::{Column, DataFrame, DataFrameJoinOps, JoinArgs, JoinType, MaintainOrderJoin};

use super::diagnosis::{causes, follows_from_its_row};
use super::digits::Computed;
use super::report::{Report, ValueCheck, Verdict};
use crate::error::{Result, Text};
use crate::run::{ERROR, Grid, MEASURE, Solved, VALUE};
use crate::spec::{Claim, Erratum, Printed, Published, PublishedCell};

/// A `published` block beside the results.
#[derive(Debug)]
pub(crate) struct Joined {
    pub experiment: usize,
    pub block: usize,
    /// A row for each cell, in long form.
    pub frame: DataFrame,
    /// For each cell that is printed, its index among the report's values.
    pub checks: Vec<Option<usize>>,
}

/// So many cells of an experiment are diagnosed, and the first few with other parameters too.
const MAX_DIAGNOSED: usize = 200;
const MAX_SOLVED_AGAIN: usize = 8;

pub(super) struct Cell<'a> {
    pub block: &'a Published,
    pub row: usize,
    pub measure: usize,
    text: &'a Text,
    pub printed: &'a Printed,
    pub computed: Computed,
}

impl Cell<'_> {
    pub fn scale(&self) -> f64 {
        self.block.scales[self.measure]
    }
}

/// `index` is that of the experiment.
pub(super) fn check(index: usize, solved: &Solved, report: &mut Report) -> Result<()> {
    let cells = printed_cells(index, solved, report)?;
    let mut diagnosed = 0;
    for (cell, erratum) in cells.iter().zip(errata_of(solved, &cells)?) {
        let (verdict, reason) = judge(solved, cell, erratum, &cells);
        let is_wrong = matches!(verdict, Verdict::Erratum | Verdict::Mismatch)
            && !cell.computed.scaled(cell.scale()).matches(cell.printed);

        diagnosed += usize::from(is_wrong);
        let is_diagnosed = is_wrong && cell.printed.claim == Claim::Digits && diagnosed <= MAX_DIAGNOSED;
        let causes =
            if is_diagnosed { causes(solved, cell, &cells, diagnosed <= MAX_SOLVED_AGAIN) } else { Vec::new() };

        report.values.push(ValueCheck {
            location: cell.block.location.value.clone(),
            experiment: solved.experiment.name.value.clone(),
            at: solved.grid.labels(cell.row).collect(),
            measure: solved.experiment.measure_name(cell.measure).to_owned(),
            printed: cell.printed.text.clone(),
            scale: cell.scale(),
            computed: cell.computed.value,
            error: (cell.computed.half_width > 0.0).then_some(cell.computed.half_width),
            verdict,
            reason,
            causes,
            is_wrong,
            row: cell.row,
        });
    }
    Ok(())
}

/// Joins each block to the results, and notes that in the report.
fn printed_cells<'s>(index: usize, solved: &'s Solved, report: &mut Report) -> Result<Vec<Cell<'s>>> {
    let mut cells = Vec::new();
    for (number, block) in solved.experiment.published.iter().enumerate() {
        let rows = block.cells.iter().map(|cell| find_run(&solved.grid, cell)).collect::<Result<Vec<_>>>()?;
        let frame = join(solved, block, &rows)?;
        let (values, errors) = (frame.column(VALUE)?.f64()?, frame.column(ERROR)?.f64()?);
        let results = values.into_no_null_iter().zip(errors.into_no_null_iter());

        let mut checks = Vec::new();
        for ((cell, row), (value, half_width)) in block.cells.iter().zip(rows).zip(results) {
            checks.push(cell.printed.as_ref().map(|_| report.values.len() + cells.len()));
            let Some(printed) = &cell.printed else { continue };
            let computed = Computed { value, half_width, methods: solved.methods[cell.measure] };
            cells.push(Cell { block, row, measure: cell.measure, text: &cell.text, printed, computed });
        }
        report.joined.push(Joined { experiment: index, block: number, frame, checks });
    }
    Ok(cells)
}

/// The erratum of each cell, if it has one.
fn errata_of<'s>(solved: &'s Solved, cells: &[Cell]) -> Result<Vec<Option<&'s Erratum>>> {
    let mut errata = vec![None; cells.len()];
    for erratum in &solved.experiment.errata {
        for cell in find_cells(solved, erratum, cells)? {
            if errata[cell].replace(erratum).is_some() {
                return Err(erratum.printed.error("this cell already has an erratum"));
            }
        }
    }
    Ok(errata)
}

pub(crate) fn find_run(grid: &Grid, cell: &PublishedCell) -> Result<usize> {
    let mut row = 0;
    for (index, axis) in grid.axes.iter().enumerate() {
        match cell.at.iter().find(|(given, _)| *given == index) {
            Some((_, value)) => row += axis.find(value)? * grid.stride(index),
            None if axis.values.len() == 1 => {}
            None => {
                let (name, first) = (&axis.name, axis.label(0));
                let message = format!("this cell matches several runs, because it does not say what `{name}` is");
                return Err(cell
                    .text
                    .error(message)
                    .hint(format!("add a column `{name}`, or `at: {{{name}: {first}}}`")));
            }
        }
    }
    Ok(row)
}

/// The block's cells, in order, each with the results of its run.
fn join(solved: &Solved, block: &Published, rows: &[usize]) -> Result<DataFrame> {
    let grid = &solved.grid;
    let of_axis = |axis: usize| grid.axes[axis].column(rows.iter().map(|row| grid.index(axis, *row)));
    let mut columns: Vec<Column> = (0..grid.axes.len()).map(of_axis).collect();
    columns.push(Column::new(MEASURE.into(), block.cells.iter().map(|cell| cell.measure as u32).collect::<Vec<_>>()));
    let mut runs = rows.to_vec();
    runs.sort_unstable();
    runs.dedup();
    let results = solved.long(&runs, &(0..solved.methods.len()).collect::<Vec<_>>())?;
    let keys: Vec<&str> = solved.axis_names().chain([MEASURE]).collect();
    let in_order = JoinArgs { maintain_order: MaintainOrderJoin::Left, ..JoinArgs::new(JoinType::Left) };
    Ok(DataFrame::new(rows.len(), columns)?.join(&results, &keys, &keys, in_order, None)?)
}

pub(crate) fn is_about(erratum: &Erratum, grid: &Grid, block: &Published, row: usize, measure: usize) -> Result<bool> {
    let is_there = erratum.location.as_ref().is_none_or(|location| location.value == block.location.value);
    erratum.at.iter().try_fold(is_there && measure == erratum.measure, |fits, (axis, value)| {
        Ok(grid.axes[*axis].find(value)? == grid.index(*axis, row) && fits)
    })
}

/// The cell that an erratum is about; more than one only if one place prints it twice.
fn find_cells(solved: &Solved, erratum: &Erratum, cells: &[Cell]) -> Result<Vec<usize>> {
    let mut found = Vec::new();
    for (index, cell) in cells.iter().enumerate() {
        found.extend(is_about(erratum, &solved.grid, cell.block, cell.row, cell.measure)?.then_some(index));
    }
    let Some(first) = found.first().map(|first| &cells[*first]) else {
        let error = erratum.printed.error("this erratum is about no printed cell");
        return Err(error.hint("check its `where`, `at` and `measure`"));
    };
    let is_elsewhere =
        |other: &Cell| other.row != first.row || other.block.location.value != first.block.location.value;
    if found.iter().any(|other| is_elsewhere(&cells[*other])) {
        let error = erratum.printed.error("this erratum fits several printed cells");
        return Err(error.hint("narrow it with `at` or `where`"));
    }
    Ok(found)
}

fn judge(solved: &Solved, cell: &Cell, erratum: Option<&Erratum>, cells: &[Cell]) -> (Verdict, Option<String>) {
    let scaled = cell.computed.scaled(cell.scale());
    let Some(erratum) = erratum else {
        return (if scaled.matches(cell.printed) { Verdict::Match } else { Verdict::Mismatch }, None);
    };
    let fault = if !erratum.printed.value.split_whitespace().eq(cell.text.value.split_whitespace()) {
        format!("its erratum is for the print {}", erratum.printed.value)
    } else if scaled.matches(cell.printed) {
        "the value matches, so its erratum must go".to_owned()
    } else if !cell.computed.matches(&erratum.correct) {
        format!("its erratum gives {} as correct, and that does not match either", erratum.correct.text)
    } else {
        let is_rounding = cell.printed.claim == Claim::Digits
            && (scaled.is_cut_off(cell.printed)
                || scaled.is_rounded_early(cell.printed)
                || follows_from_its_row(solved, cell, cells));
        return (if is_rounding { Verdict::Rounding } else { Verdict::Erratum }, Some(erratum.reason.clone()));
    };
    (Verdict::Mismatch, Some(fault))
}
