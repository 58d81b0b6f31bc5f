//! Solves a large sweep of small models on a tape: one exploration and one elimination are
//! recorded, all that no axis reaches is worked out once, and runs then go through many at a time.

use std::ops::Range;

use rayon::prelude::*;

use super::frame::Values;
use super::grid::Grid;
use crate::expr::{LANES, Machine, Node, Tape, Value};
use crate::paths::Path;
use crate::progress;
use crate::run::evaluator::Evaluator;
use crate::run::symbolic::Symbolic;
use crate::run::tracing::{Traced, Tracer};

/// A tape pays for itself from about so many runs.
const MIN_RUNS: usize = 1024;
const PIECE: usize = 64 * LANES;

/// For one value of each axis that is not an input.
struct Recording {
    tape: Tape,
    measures: Vec<Node>,
    guards: Vec<Node>,
}

/// Each measure's values and methods. `None` if the sweep is small, or is not of that kind, or has
/// an error, which the general way then reports.
pub(crate) fn solve(grid: &Grid, measures: usize, rows: &Range<usize>) -> Option<Values> {
    let is_input = |axis: &usize| {
        grid.axes[*axis].values.len() > 8
            && grid.axes[*axis].number(0).is_some()
            && grid.program.shape_axes.iter().all(|axes| axes >> axis & 1 == 0)
    };
    let (inputs, others): (Vec<usize>, Vec<usize>) = (0..grid.axes.len()).partition(is_input);
    let size = |axes: &[usize]| axes.iter().map(|axis| grid.axes[*axis].values.len()).product::<usize>();
    let usual = if size(&inputs) < MIN_RUNS { Path::SingleRuns } else { Path::Lanes };
    if grid.program.paths.choose(usual, &[Path::SingleRuns, Path::Lanes]) == Path::SingleRuns {
        return None;
    }
    let mut all = Values::zeros(measures, rows.len());
    for first in (0..size(&others)).map(|turn| row_of(grid, &others, turn)) {
        let (recording, mut evaluator) = (record(grid, &inputs, first, measures)?, Evaluator::new(&grid.program));
        grid.go_to(first, &mut evaluator);
        for (measure, methods) in all.methods.iter_mut().enumerate() {
            evaluator.estimate(measure).ok().filter(|estimate| estimate.error.is_none())?;
            *methods |= evaluator.methods(measure);
        }
        let first_turn_from =
            |row: usize| first_where(size(&inputs), |turn| first + row_of(grid, &inputs, turn) >= row);
        let turns = first_turn_from(rows.start)..first_turn_from(rows.end);
        let mut values = vec![0.0; turns.len() * measures];
        let pieces = values.par_chunks_mut(PIECE * measures).enumerate();
        pieces
            .map(|(piece, values)| recording.play(grid, &inputs, first, turns.start + piece * PIECE, values))
            .collect::<Option<()>>()?;
        for (measure, column) in all.columns.iter_mut().enumerate() {
            let own = values.iter().skip(measure).step_by(measures);
            if size(&others) == 1 {
                column.iter_mut().zip(own).for_each(|(cell, value)| *cell = *value);
            } else {
                turns
                    .clone()
                    .zip(own)
                    .for_each(|(turn, value)| column[first + row_of(grid, &inputs, turn) - rows.start] = *value);
            }
        }
    }
    grid.program.paths.note(Path::Lanes);
    Some(all)
}

/// The least number up to `end` from which on something holds.
fn first_where(end: usize, holds: impl Fn(usize) -> bool) -> usize {
    let (mut low, mut high) = (0, end);
    while low < high {
        let middle = low.midpoint(high);
        if holds(middle) { high = middle } else { low = middle + 1 }
    }
    low
}

/// The row of a combination of some axes' values, with the other axes at their first.
fn row_of(grid: &Grid, axes: &[usize], mut turn: usize) -> usize {
    axes.iter().rev().fold(0, |row, axis| {
        let index = turn % grid.axes[*axis].values.len();
        turn /= grid.axes[*axis].values.len();
        row + index * grid.stride(*axis)
    })
}

fn record(grid: &Grid, inputs: &[usize], row: usize, measures: usize) -> Option<Recording> {
    let point: Vec<Value> =
        grid.axes.iter().enumerate().map(|(axis, own)| own.values[grid.index(axis, row)].clone()).collect();
    let tracer = Tracer::default();
    let bound: Vec<_> = inputs
        .iter()
        .enumerate()
        .map(|(input, axis)| (*axis, Traced::Varying(tracer.tape.borrow_mut().input(input))))
        .collect();
    let mut symbolic = Symbolic::with(tracer, &grid.program, &point, bound);
    let measures = (0..measures)
        .map(|measure| symbolic.value(measure).ok().map(|value| symbolic.numbers.node(value)))
        .collect::<Option<_>>()?;
    Some(Recording { tape: symbolic.numbers.tape.into_inner(), measures, guards: symbolic.numbers.guards.into_inner() })
}

impl Recording {
    /// Fills in the measures of some runs. One that fails a guard, with a rate of 0 say, is solved the general way.
    fn play(
        &self,
        grid: &Grid,
        inputs: &[usize],
        first_row: usize,
        first_turn: usize,
        values: &mut [f64],
    ) -> Option<()> {
        let (mut machine, mut evaluator) = (Machine::new(&self.tape), Evaluator::new(&grid.program));
        let periods: Vec<usize> = (0..inputs.len())
            .map(|input| inputs[input + 1..].iter().map(|axis| grid.axes[*axis].values.len()).product())
            .collect();
        for (turn, values) in (first_turn..).step_by(LANES).zip(values.chunks_mut(LANES * self.measures.len())) {
            machine.run(|input, lanes| {
                let (axis, period) = (&grid.axes[inputs[input]], periods[input]);
                let (mut index, mut left) = (turn / period % axis.values.len(), period - turn % period);
                for lane in lanes {
                    *lane = axis.number(index).unwrap_or(f64::NAN);
                    (index, left) = if left > 1 {
                        (index, left - 1)
                    } else {
                        (if index + 1 < axis.values.len() { index + 1 } else { 0 }, period)
                    };
                }
            });
            let mut fails = [false; LANES];
            for checked in self.guards.iter().chain(&self.measures) {
                fails.iter_mut().zip(machine.read(*checked)).for_each(|(fails, value)| *fails |= value.is_nan());
            }
            for (lane, run) in values.chunks_exact_mut(self.measures.len()).enumerate() {
                if fails[lane] {
                    grid.go_to(first_row + row_of(grid, inputs, turn + lane), &mut evaluator);
                }
                for (measure, value) in run.iter_mut().enumerate() {
                    *value = 0.0
                        + if fails[lane] {
                            evaluator.estimate(measure).ok()?.value
                        } else {
                            machine.read(self.measures[measure])[lane]
                        };
                }
            }
        }
        progress::RUNS.done.fetch_add(values.len() / self.measures.len(), progress::ORDER);
        Some(())
    }
}
