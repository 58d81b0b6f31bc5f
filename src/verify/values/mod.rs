//! Joins printed values to an experiment's frame and to their errata, and judges them.
//!
//! `refinement` narrows the bounds that decide nothing, and `recomputation` tests the values that are not proved.
//! `judgement` then gives the verdicts, with the possible causes that `diagnosis` finds.

mod cell;
mod diagnosis;
mod judgement;
mod recomputation;
mod refinement;

use polars::prelude::{Column, DataFrame, DataFrameJoinOps, JoinArgs, JoinType, MaintainOrderJoin};
use relitab_base::{Result, number};
use relitab_engine::{Grid, Probe};
use relitab_spec::{Erratum, Published, PublishedCell, Spec};

use super::report::{Joined, Report, ValueCheck, Verdict};
use crate::frames::{FrameEntry, MEASURE, SolvedExperiment, axis_column, entries, frame_error};
use cell::PrintedCell;

/// Adds the verdicts on an experiment's printed values to the report. `index` is that of the experiment.
pub(super) fn check(spec: &Spec, index: usize, solved: &SolvedExperiment, report: &mut Report) -> Result<()> {
    let mut cells = printed_cells(index, solved, report)?;
    attach_errata(solved, &mut cells)?;
    refinement::refine(solved, &mut cells);
    recomputation::note_doubts(solved, &mut cells);
    let mut checks = judgement::of_all(spec, solved, &cells);
    mark_fitted(spec, solved, &cells, &mut checks)?;
    report.values.extend(checks);
    Ok(())
}

/// Marks each match that reads an unknown. It is weaker evidence, since the unknown was chosen to give it.
fn mark_fitted(spec: &Spec, solved: &SolvedExperiment, cells: &[PrintedCell], checks: &mut [ValueCheck]) -> Result<()> {
    if spec.unknowns.is_empty() || cells.is_empty() {
        return Ok(());
    }
    let (grid, probe) = (Grid::with_unknowns(spec, solved.experiment)?, Probe::new(spec, &[]));
    let assumed = spec.unknowns.iter().map(|unknown| probe.estimate(&spec.parameters[&unknown.name.value].value));
    let assumed: Vec<f64> = assumed.map(|estimate| estimate.map_or(f64::NAN, |estimate| estimate.value)).collect();
    for (cell, check) in cells.iter().zip(checks).filter(|(_, check)| check.verdict == Verdict::Match) {
        check.is_fitted = !grid.unknowns_read(cell.row, cell.measure, &assumed).is_empty();
    }
    Ok(())
}

/// Joins each block to the results, and notes that in the report.
fn printed_cells<'s>(index: usize, solved: &'s SolvedExperiment, report: &mut Report) -> Result<Vec<PrintedCell<'s>>> {
    let mut cells = Vec::new();
    for (number, block) in solved.experiment.published.iter().enumerate() {
        let rows = block.cells.iter().map(|cell| find_run(&solved.grid, cell)).collect::<Result<Vec<_>>>()?;
        let frame = join(solved, block, &rows)?;
        let mut checks = Vec::new();
        for (cell, FrameEntry { row, measure, estimate }) in block.cells.iter().zip(entries(&frame, solved)?) {
            checks.push(cell.printed.as_ref().map(|_| report.values.len() + cells.len()));
            let Some(printed) = &cell.printed else { continue };
            cells.push(PrintedCell {
                block,
                row,
                measure,
                at: &cell.at,
                text: &cell.text,
                printed,
                erratum: None,
                computed: estimate.into(),
                doubt: None,
                repeats_the_double: printed.is_digits()
                    && printed.significant_digits() > number::SETTLED_DIGITS
                    && printed.text == zmij::Buffer::new().format(estimate.value)
                    && block.scales[measure] == 1.0,
            });
        }
        report.joined.push(Joined { experiment: index, block: number, frame, checks });
    }
    Ok(cells)
}

fn attach_errata<'s>(solved: &'s SolvedExperiment, cells: &mut [PrintedCell<'s>]) -> Result<()> {
    for erratum in &solved.experiment.errata {
        for index in find_cells(solved, erratum, cells)? {
            if cells[index].is_approximate() {
                let error = erratum.printed.error("this cell is approximate, so it takes no erratum");
                return Err(error
                    .hint("remove the erratum, or move the cell to a block without `approximate` or `unexplained`"));
            }
            if cells[index].erratum.replace(erratum).is_some() {
                return Err(erratum.printed.error("this cell already has an erratum"));
            }
        }
    }
    Ok(())
}

/// The row of the run that a printed cell is about. It fails unless the cell's labels pick exactly one.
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
fn join(solved: &SolvedExperiment, block: &Published, rows: &[usize]) -> Result<DataFrame> {
    let grid = &solved.grid;
    let of_axis = |axis: usize| axis_column(&grid.axes[axis], rows.iter().map(|row| grid.index(axis, *row)));
    let mut columns: Vec<Column> = (0..grid.axes.len()).map(of_axis).collect();
    columns.push(Column::new(MEASURE.into(), block.cells.iter().map(|cell| cell.measure as u32).collect::<Vec<_>>()));
    let mut runs = rows.to_vec();
    runs.sort_unstable();
    runs.dedup();
    let results = solved.long(&runs, &(0..solved.methods.len()).collect::<Vec<_>>())?;
    let keys: Vec<&str> = solved.axis_names().chain([MEASURE]).collect();
    let in_order = JoinArgs { maintain_order: MaintainOrderJoin::Left, ..JoinArgs::new(JoinType::Left) };
    let cells = DataFrame::new(rows.len(), columns).map_err(frame_error)?;
    cells.join(&results, &keys, &keys, in_order, None).map_err(frame_error)
}

/// Whether an erratum's `where`, `at` and `measure` fit a block's cell for a row and a measure.
pub(crate) fn is_about(erratum: &Erratum, grid: &Grid, block: &Published, row: usize, measure: usize) -> Result<bool> {
    let is_there = erratum.location.as_ref().is_none_or(|location| location.value == block.location.value);
    erratum.at.iter().try_fold(is_there && measure == erratum.measure, |fits, (axis, value)| {
        Ok(grid.axes[*axis].find(value)? == grid.index(*axis, row) && fits)
    })
}

/// The cell that an erratum is about; more than one only if one place prints it twice.
fn find_cells(solved: &SolvedExperiment, erratum: &Erratum, cells: &[PrintedCell]) -> Result<Vec<usize>> {
    let mut found = Vec::new();
    for (index, cell) in cells.iter().enumerate() {
        found.extend(is_about(erratum, &solved.grid, cell.block, cell.row, cell.measure)?.then_some(index));
    }
    let Some(first) = found.first().map(|first| &cells[*first]) else {
        let error = erratum.printed.error("this erratum is about no printed cell");
        return Err(error.hint("check its `where`, `at` and `measure`"));
    };
    let is_elsewhere =
        |other: &PrintedCell| other.row != first.row || other.block.location.value != first.block.location.value;
    if found.iter().any(|other| is_elsewhere(&cells[*other])) {
        let error = erratum.printed.error("this erratum fits several printed cells");
        return Err(error.hint("narrow it with `at` or `where`"));
    }
    Ok(found)
}
