//! Solves some consecutive runs of a sweep, and holds their values and bounds.

use std::ops::Range;

use relitab_base::{Result, memory, progress};
use relitab_markov::Methods;

use super::grid::Grid;
use super::{lanes, runner};
use crate::estimate::Estimate;

/// A bound in two bytes: the leading bits of its double, rounded up by at most a sixteenth.
#[derive(Debug, Clone, Copy, Default)]
pub struct RoughBound(pub u16);

impl RoughBound {
    const DROPPED_BITS: u32 = u64::BITS - u16::BITS;

    /// The least rough bound that is not below the magnitude of `bound`.
    #[inline(always)]
    pub fn above(bound: f64) -> Self {
        Self((bound.abs().to_bits().div_ceil(1 << Self::DROPPED_BITS)) as u16)
    }

    /// The bound as a double.
    pub fn get(self) -> f64 {
        f64::from_bits(u64::from(self.0) << Self::DROPPED_BITS)
    }
}

/// The row, the measure and the half-width of each simulated value.
pub(super) type HalfWidths = Vec<(usize, usize, f64)>;

/// The values of all measures in some consecutive runs, with their bounds, methods and half-widths.
pub struct SweepValues {
    /// The values of each measure, run by run.
    pub columns: Vec<Vec<f64>>,
    pub bounds: Vec<Vec<RoughBound>>,
    pub methods: Vec<Methods>,
    pub errors: HalfWidths,
}

#[derive(Default)]
struct Chunk {
    rows: Vec<usize>,
    /// The value and the bound of each measure, run by run.
    values: Vec<(f64, RoughBound)>,
    errors: HalfWidths,
    methods: Vec<Methods>,
}

impl SweepValues {
    /// Room for the values of so many measures and runs, all 0 and with no methods.
    pub fn zeros(measures: usize, runs: usize) -> Self {
        Self {
            columns: (0..measures).map(|_| vec![0.0; runs]).collect(),
            bounds: vec![vec![RoughBound::default(); runs]; measures],
            methods: vec![Methods::default(); measures],
            errors: Vec::new(),
        }
    }

    /// Solves the first `measures` globals in some rows of a grid. A run's values are the same whichever rows are
    /// solved with it.
    pub fn solve(grid: &Grid, measures: usize, rows: &Range<usize>) -> Result<Self> {
        progress::RUNS.total.fetch_add(rows.len(), progress::ORDER);
        let of_a_run = measures * (size_of::<f64>() + size_of::<RoughBound>()) + grid.axes.len() * size_of::<f64>();
        ensure_room(rows, of_a_run)?;
        if let Some(values) = lanes::solve(grid, measures, rows) {
            return Ok(values);
        }
        // The vectors of the chunks may be half empty.
        ensure_room(rows, of_a_run + 2 * (size_of::<usize>() + measures * size_of::<(f64, RoughBound)>()))?;
        let chunks = runner::visit(grid, rows, |chunk: &mut Chunk, evaluator, row| {
            chunk.rows.push(row);
            chunk.methods.resize(measures, Methods::default());
            for measure in 0..measures {
                let Estimate { value, error, bound, .. } = evaluator.estimate(measure)?;
                chunk.errors.extend(error.map(|error| (row, measure, error)));
                chunk.values.push((value, RoughBound::above(bound)));
                chunk.methods[measure] |= evaluator.methods(measure);
            }
            progress::RUNS.done.fetch_add(1, progress::ORDER);
            Ok(())
        })?;

        let mut all = Self::zeros(measures, rows.len());
        for chunk in chunks.into_iter().filter(|chunk| !chunk.rows.is_empty()) {
            for measure in 0..measures {
                all.methods[measure] |= chunk.methods[measure];
                for (row, run) in chunk.rows.iter().zip(chunk.values.chunks_exact(measures)) {
                    (all.columns[measure][*row - rows.start], all.bounds[measure][*row - rows.start]) = run[measure];
                }
            }
            all.errors.extend(chunk.errors);
        }
        Ok(all)
    }
}

/// Fails unless there is memory for some runs, at so many bytes each.
fn ensure_room(rows: &Range<usize>, bytes_a_run: usize) -> Result<()> {
    memory::ensure(rows.len().saturating_mul(bytes_a_run), || format!("a sweep of {} runs", rows.len()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_rough_bound_is_never_below_the_bound_and_little_above_it() {
        for bound in [0.0, 3.3e-300, 1e-16, 1.0, 7e22, f64::INFINITY] {
            assert!((bound..=bound * 17.0 / 16.0).contains(&RoughBound::above(bound).get()), "{bound}");
        }
    }
}
