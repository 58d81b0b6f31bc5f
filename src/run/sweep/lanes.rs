//! Solves a large sweep of small models on a tape: one exploration and one elimination are
//! recorded, all that no axis reaches is worked out once, and runs then go through many at a time.

use std::ops::Range;

use rayon::prelude::*;

use super::frame::Values;
use super::grid::Grid;
use super::recorder;
use crate::expr::{LANES, Lanes, Machine, Node, Tape};
use crate::model::Setting;
use crate::paths::Path;
use crate::progress;
use crate::run::evaluator::Evaluator;
use crate::solve::Methods;

/// A tape pays for itself from about so many runs.
const MIN_RUNS: usize = 1024;
/// An axis of so few values may as well choose a branch or an index, so each gets a tape of its own.
const MAX_FEW_VALUES: usize = 8;
/// The runs of one piece of work.
const PIECE: usize = 64 * LANES;

/// The runs that share the values of all axes but the inputs. A turn is a combination of the inputs' values.
struct Slice<'g> {
    grid: &'g Grid,
    inputs: &'g [usize],
    first_row: usize,
    tape: Tape,
    measures: Vec<Node>,
    /// For each measure, those of the first run.
    methods: Vec<Methods>,
}

/// Each measure's values and methods. `None` if the sweep is small, or is not of that kind, or has
/// an error, which the general way then reports.
pub(super) fn solve(grid: &Grid, measures: usize, rows: &Range<usize>) -> Option<Values> {
    let (inputs, others): (Vec<usize>, Vec<usize>) = (0..grid.axes.len()).partition(|axis| is_input(grid, *axis));
    let usual = if combinations(grid, &inputs) < MIN_RUNS { Path::SingleRuns } else { Path::Lanes };
    if grid.program.paths.choose(usual, &[Path::SingleRuns, Path::Lanes]) == Path::SingleRuns {
        return None;
    }

    let mut all = Values::zeros(measures, rows.len());
    for turn in 0..combinations(grid, &others) {
        Slice::record(grid, &inputs, row_of(grid, &others, turn), measures)?.solve(rows, &mut all)?;
    }
    grid.program.paths.note(Path::Lanes);
    Some(all)
}

fn is_input(grid: &Grid, axis: usize) -> bool {
    let values = &grid.axes[axis].values;
    let are_numbers = values.iter().all(|value| matches!(value, Setting::Number(_)));
    values.len() > MAX_FEW_VALUES && are_numbers && !grid.program.changes_a_graph(axis)
}

fn combinations(grid: &Grid, axes: &[usize]) -> usize {
    axes.iter().map(|axis| grid.axes[*axis].values.len()).product()
}

/// The row of a combination of some axes' values, with the other axes at their first.
fn row_of(grid: &Grid, axes: &[usize], mut turn: usize) -> usize {
    let mut row = 0;
    for axis in axes.iter().rev() {
        let count = grid.axes[*axis].values.len();
        row += turn % count * grid.stride(*axis);
        turn /= count;
    }
    row
}

impl<'g> Slice<'g> {
    fn record(grid: &'g Grid, inputs: &'g [usize], first_row: usize, measures: usize) -> Option<Self> {
        let mut evaluator = Evaluator::new(&grid.program);
        grid.go_to(first_row, &mut evaluator);
        let (tape, nodes) = recorder::record(&mut evaluator, inputs, measures).ok()?;

        let mut methods = Vec::new();
        for measure in 0..measures {
            exact_value(&mut evaluator, measure)?;
            methods.push(evaluator.methods(measure));
        }
        Some(Self { grid, inputs, first_row, tape, measures: nodes, methods })
    }

    fn row(&self, turn: usize) -> usize {
        self.first_row + row_of(self.grid, self.inputs, turn)
    }

    /// The first turn whose row is this one or a later one, by bisection.
    fn first_turn_from(&self, row: usize) -> usize {
        let (mut low, mut high) = (0, combinations(self.grid, self.inputs));
        while low < high {
            let middle = low.midpoint(high);
            if self.row(middle) >= row { high = middle } else { low = middle + 1 }
        }
        low
    }

    /// Fills in those of some rows that are in the slice.
    fn solve(&self, rows: &Range<usize>, all: &mut Values) -> Option<()> {
        let (measures, turns) = (self.measures.len(), self.first_turn_from(rows.start)..self.first_turn_from(rows.end));
        let mut values = vec![0.0; turns.len() * measures];
        let pieces = values.par_chunks_mut(PIECE * measures).enumerate();
        let methods: Vec<Vec<Methods>> =
            pieces.map(|(piece, values)| self.play(turns.start + piece * PIECE, values)).collect::<Option<_>>()?;

        let has_all_rows = turns.len() == rows.len();
        for (measure, column) in all.columns.iter_mut().enumerate() {
            methods.iter().for_each(|methods| all.methods[measure] |= methods[measure]);
            for (turn, run) in turns.clone().zip(values.chunks_exact(measures)) {
                column[if has_all_rows { turn - turns.start } else { self.row(turn) - rows.start }] = run[measure];
            }
        }
        Some(())
    }

    /// Fills in the measures of some runs, and gives their methods. A run that fails a check, with a
    /// rate of 0 say, is left to the interpreter.
    fn play(&self, first_turn: usize, values: &mut [f64]) -> Option<Vec<Methods>> {
        let measures = self.measures.len();
        let (mut machine, mut evaluator) = (Machine::new(&self.tape), Evaluator::new(&self.grid.program));
        let mut methods = self.methods.clone();

        for (turn, values) in (first_turn..).step_by(LANES).zip(values.chunks_mut(LANES * measures)) {
            machine.run(|input, lanes| self.fill(input, turn, lanes));
            for (measure, node) in self.measures.iter().enumerate() {
                for (run, value) in values.chunks_exact_mut(measures).zip(machine.shown(*node)) {
                    run[measure] = value;
                }
            }

            let runs = values.chunks_exact_mut(measures).enumerate();
            for (lane, run) in runs.filter(|(lane, _)| machine.failures()[*lane]) {
                self.grid.go_to(self.row(turn + lane), &mut evaluator);
                for (measure, value) in run.iter_mut().enumerate() {
                    *value = exact_value(&mut evaluator, measure)?;
                    methods[measure] |= evaluator.methods(measure);
                }
            }
        }
        progress::RUNS.done.fetch_add(values.len() / measures, progress::ORDER);
        Some(methods)
    }

    /// An input's values from a turn on.
    #[inline(always)]
    fn fill(&self, input: usize, turn: usize, lanes: &mut Lanes) {
        let axis = &self.grid.axes[self.inputs[input]];
        let period = combinations(self.grid, &self.inputs[input + 1..]);
        let (mut index, mut turns_left) = (turn / period % axis.values.len(), period - turn % period);
        for lane in lanes {
            *lane = axis.number(index).unwrap_or(f64::NAN);
            turns_left -= 1;
            if turns_left == 0 {
                (index, turns_left) = (if index + 1 < axis.values.len() { index + 1 } else { 0 }, period);
            }
        }
    }
}

/// `None` if it fails or is simulated.
fn exact_value(evaluator: &mut Evaluator, measure: usize) -> Option<f64> {
    evaluator.estimate(measure).ok().filter(|estimate| estimate.error.is_none()).map(|estimate| estimate.value)
}
