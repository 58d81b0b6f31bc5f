//! Solves a large sweep of small models on a tape: one exploration and one elimination are
//! recorded, all that no axis reaches is worked out once, and runs then go through many at a time.

use std::ops::Range;
use std::sync::OnceLock;

use rayon::prelude::*;
use relitab_arithmetic::Bounded;
use relitab_base::threads::checkpoint;
use relitab_base::{Algorithm, progress};
use relitab_expr::{LANES, Recording, Register, TapeMachine};
use relitab_markov::Methods;
use relitab_models::Setting;

use super::grid::{Grid, GridAxis};
use super::values::{RoughBound, SweepValues};
use crate::estimate::Estimate;
use crate::evaluation::Evaluator;
use crate::evaluation::recorder::{self, RunTape};

/// A tape pays for itself from about so many runs.
const MIN_RUNS: usize = 1024;
/// An axis of so few values may as well choose a branch or an index, so each gets a tape of its own.
const MAX_FEW_VALUES: usize = 8;
/// The number of runs that a thread takes at once.
const PIECE: usize = 64 * LANES;

/// The runs that share the values of all axes but the inputs. The combinations of the inputs' values are numbered, with
/// the last input changing fastest.
struct SweepSlice<'g> {
    grid: &'g Grid,
    inputs: &'g [usize],
    /// The values of each input.
    typed: &'g [Vec<Bounded>],
    first_row: usize,
    quick: RunTape,
    /// The tape for the runs whose digits cancel on the quick one. It is recorded when the first of them comes.
    precise: OnceLock<Option<RunTape>>,
    /// The methods of each measure in the first run.
    methods: Vec<Methods>,
}

/// Solves some rows of a sweep on tapes. `None` if the sweep is small, or cannot be recorded, or has an error, which
/// solving its runs one by one then reports.
pub(super) fn solve(grid: &Grid, measures: usize, rows: &Range<usize>) -> Option<SweepValues> {
    let (inputs, others): (Vec<usize>, Vec<usize>) = (0..grid.axes.len()).partition(|axis| is_input(grid, *axis));
    let usual = if combinations(grid, &inputs) < MIN_RUNS { Algorithm::SingleRuns } else { Algorithm::Lanes };
    if grid.program.strategy.choose(usual, &[Algorithm::SingleRuns, Algorithm::Lanes]) == Algorithm::SingleRuns {
        return None;
    }

    let mut all = SweepValues::zeros(measures, rows.len());
    let typed: Vec<Vec<Bounded>> = inputs.iter().map(|axis| typed_values(&grid.axes[*axis])).collect();
    for combination in 0..combinations(grid, &others) {
        SweepSlice::record(grid, &inputs, &typed, row_of(grid, &others, combination), measures)?
            .solve(rows, &mut all)?;
    }
    grid.program.strategy.note(Algorithm::Lanes);
    Some(all)
}

fn is_input(grid: &Grid, axis: usize) -> bool {
    let values = &grid.axes[axis].values;
    let are_numbers = values.iter().all(|value| matches!(value, Setting::Number(_)));
    values.len() > MAX_FEW_VALUES && are_numbers && !grid.program.changes_a_graph(axis)
}

fn typed_values(axis: &GridAxis) -> Vec<Bounded> {
    (0..axis.values.len()).into_par_iter().map(|index| Bounded::typed(axis.number(index).unwrap_or(f64::NAN))).collect()
}

fn combinations(grid: &Grid, axes: &[usize]) -> usize {
    axes.iter().map(|axis| grid.axes[*axis].values.len()).product()
}

/// The row of a combination of some axes' values, with the other axes at their first.
fn row_of(grid: &Grid, axes: &[usize], mut combination: usize) -> usize {
    let mut row = 0;
    for axis in axes.iter().rev() {
        let count = grid.axes[*axis].values.len();
        row += combination % count * grid.stride(*axis);
        combination /= count;
    }
    row
}

impl<'g> SweepSlice<'g> {
    fn record(
        grid: &'g Grid,
        inputs: &'g [usize],
        typed: &'g [Vec<Bounded>],
        first_row: usize,
        measures: usize,
    ) -> Option<Self> {
        let mut evaluator = grid.evaluator_at(first_row);
        let quick = recorder::record(Recording::default(), &mut evaluator, inputs, measures).ok()?;

        let mut methods = Vec::new();
        for measure in 0..measures {
            exact_value(&mut evaluator, measure)?;
            methods.push(evaluator.methods(measure));
        }
        Some(Self { grid, inputs, typed, first_row, quick, precise: OnceLock::new(), methods })
    }

    fn precise(&self) -> Option<&RunTape> {
        if self.precise.get().is_none() {
            // No thread waits for another here, since recording may itself hand work to the others.
            let mut evaluator = self.grid.evaluator_at(self.first_row);
            _ = self
                .precise
                .set(recorder::record(Recording::precise(), &mut evaluator, self.inputs, self.methods.len()).ok());
        }
        self.precise.get()?.as_ref()
    }

    fn row(&self, combination: usize) -> usize {
        self.first_row + row_of(self.grid, self.inputs, combination)
    }

    /// The first combination whose row is this one or a later one, by bisection.
    fn first_combination_from(&self, row: usize) -> usize {
        let (mut low, mut high) = (0, combinations(self.grid, self.inputs));
        while low < high {
            let middle = low.midpoint(high);
            if self.row(middle) >= row { high = middle } else { low = middle + 1 }
        }
        low
    }

    /// Fills in the values of those of `rows` that are in the slice.
    fn solve(&self, rows: &Range<usize>, all: &mut SweepValues) -> Option<()> {
        let (measures, span) =
            (self.methods.len(), self.first_combination_from(rows.start)..self.first_combination_from(rows.end));
        let mut values = vec![0.0; span.len() * measures];
        let mut bounds = vec![RoughBound::default(); values.len()];
        let pieces = values.par_chunks_mut(PIECE * measures).zip(bounds.par_chunks_mut(PIECE * measures)).enumerate();
        let solve_piece =
            |(piece, (values, bounds))| self.solve_piece(span.start + piece * PIECE, Runs { values, bounds });
        let methods: Vec<Vec<Methods>> = pieces.map(solve_piece).collect::<Option<_>>()?;

        let has_all_rows = span.len() == rows.len();
        if has_all_rows && measures == 1 {
            methods.iter().for_each(|methods| all.methods[0] |= methods[0]);
            (all.columns[0], all.bounds[0]) = (values, bounds);
            return Some(());
        }
        let columns = all.columns.par_iter_mut().zip(&mut all.bounds).zip(&mut all.methods).enumerate();
        columns.for_each(|(measure, ((all_values, all_bounds), all_methods))| {
            methods.iter().for_each(|methods| *all_methods |= methods[measure]);
            for (combination, index) in span.clone().zip((measure..).step_by(measures)) {
                let row = if has_all_rows { combination - span.start } else { self.row(combination) - rows.start };
                (all_values[row], all_bounds[row]) = (values[index], bounds[index]);
            }
        });
        Some(())
    }

    /// Fills in the measures of some runs, and gives their methods. A run that neither tape can do,
    /// with a rate of 0 say, is left to the interpreter.
    fn solve_piece(&self, first_combination: usize, Runs { values, bounds }: Runs) -> Option<Vec<Methods>> {
        let (measures, runs) = (self.methods.len(), values.len() / self.methods.len());
        let (mut quick, mut precise) = (TapeMachine::new(&self.quick.tape), None);
        let mut evaluator = Evaluator::new(&self.grid.program);
        let mut methods = self.methods.clone();

        let batches = values.chunks_mut(LANES * measures).zip(bounds.chunks_mut(LANES * measures));
        for (combination, (values, bounds)) in (first_combination..).step_by(LANES).zip(batches) {
            checkpoint();
            let mut is_open: [bool; LANES] = std::array::from_fn(|lane| lane * measures < values.len());
            let mut batch = Runs { values, bounds };
            self.run_tape(&self.quick, &mut quick, combination, &mut is_open, &mut batch);
            if is_open.contains(&true)
                && let Some(recorded) = self.precise()
            {
                let machine = precise.get_or_insert_with(|| TapeMachine::new(&recorded.tape));
                self.run_tape(recorded, machine, combination, &mut is_open, &mut batch);
            }

            for lane in (0..LANES).filter(|lane| is_open[*lane]) {
                self.grid.go_to(self.row(combination + lane), &mut evaluator);
                for (measure, methods) in methods.iter_mut().enumerate() {
                    let estimate = exact_value(&mut evaluator, measure)?;
                    batch.set(lane * measures + measure, estimate.value, estimate.bound);
                    *methods |= evaluator.methods(measure);
                }
            }
        }
        progress::RUNS.done.fetch_add(runs, progress::ORDER);
        Some(methods)
    }

    /// Runs a tape from a combination on, and closes the open lanes whose values are all within their promised bounds.
    fn run_tape(
        &self,
        recorded: &RunTape,
        machine: &mut TapeMachine,
        combination: usize,
        is_open: &mut [bool; LANES],
        batch: &mut Runs,
    ) {
        machine.run(|input, register| self.fill(input, combination, register));
        let mut has_failed: [bool; LANES] = std::array::from_fn(|lane| machine.has_failed(lane));
        for (measure, node) in recorded.measures.iter().enumerate() {
            let (register, promised) = (machine.register(*node), self.methods[measure].bound());
            for lane in (0..LANES).filter(|lane| is_open[*lane]) {
                let number = register.get(lane);
                has_failed[lane] |= !number.is_within(promised);
                batch.set(lane * recorded.measures.len() + measure, 0.0 + number.value, number.radius());
            }
        }
        is_open.iter_mut().zip(has_failed).for_each(|(is_open, has_failed)| *is_open &= has_failed);
    }

    /// Fills a register with an input's values, from a combination on.
    #[inline(always)]
    fn fill(&self, input: usize, combination: usize, register: &mut Register) {
        let values = &self.typed[input];
        let period = combinations(self.grid, &self.inputs[input + 1..]);
        let (mut index, mut repeats_left) = (combination / period % values.len(), period - combination % period);
        for lane in 0..LANES {
            register.set(lane, values[index]);
            repeats_left -= 1;
            if repeats_left == 0 {
                (index, repeats_left) = (if index + 1 < values.len() { index + 1 } else { 0 }, period);
            }
        }
    }
}

/// The results of some runs: run by run, each measure.
struct Runs<'a> {
    values: &'a mut [f64],
    bounds: &'a mut [RoughBound],
}

impl Runs<'_> {
    #[inline(always)]
    fn set(&mut self, index: usize, value: f64, bound: f64) {
        (self.values[index], self.bounds[index]) = (value, RoughBound::above(bound));
    }
}

/// The value of a measure; `None` if it fails or is simulated.
fn exact_value(evaluator: &mut Evaluator, measure: usize) -> Option<Estimate> {
    evaluator.estimate(measure).ok().filter(|estimate| estimate.error.is_none())
}
