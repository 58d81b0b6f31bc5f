//! Takes the runs of a sweep in parallel, in the order that shares the most work.

use std::ops::Range;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use super::grid::Grid;
use crate::error::Result;
use crate::run::evaluator::Evaluator;

/// Enough chunks to keep any number of threads evenly busy.
const CHUNKS: usize = 256;
const MAX_SHARING_RUNS: usize = 20_000;

/// Visits the runs of some rows, and gives one accumulator for each chunk of runs.
///
/// Axes that change a graph turn slowest, and those that change no rate fastest. An evaluator's
/// results do not depend on what it did before, so neither order nor threads change any number.
pub(crate) fn visit<T: Default + Send>(
    grid: &Grid,
    rows: &Range<usize>,
    visit: impl Fn(&mut T, &mut Evaluator, usize) -> Result<()> + Sync,
) -> Result<Vec<T>> {
    let reaches = |sets: &[u64], axis: usize| sets.iter().any(|axes| axes >> axis & 1 == 1);
    let depth = |axis: &usize| (reaches(&grid.program.shape_axes, *axis), reaches(&grid.program.model_axes, *axis));
    let mut fastest_first: Vec<usize> = (0..grid.axes.len()).rev().collect();
    fastest_first.sort_by_key(depth);
    let wheels: Vec<(usize, usize, usize)> =
        fastest_first.iter().map(|axis| (*axis, grid.axes[*axis].values.len(), grid.stride(*axis))).collect();
    let sharing: usize = wheels.iter().filter(|(axis, ..)| !depth(axis).1).map(|(_, length, _)| length).product();
    let runs = grid.runs();
    let size = sharing.min(MAX_SHARING_RUNS) * (runs / sharing / CHUNKS).max(1);

    let idle: Mutex<Vec<Evaluator>> = Mutex::default();
    let first_failure = AtomicUsize::new(usize::MAX);
    let chunk = |chunk: usize| {
        let mut gathered = T::default();
        let mut evaluator =
            idle.lock().ok().and_then(|mut idle| idle.pop()).unwrap_or_else(|| Evaluator::new(&grid.program));
        for turn in
            (chunk * size..runs.min((chunk + 1) * size)).take_while(|_| chunk < first_failure.load(Ordering::Relaxed))
        {
            let (_, row) = wheels
                .iter()
                .fold((turn, 0), |(rest, row), (_, length, stride)| (rest / length, row + rest % length * stride));
            if !rows.contains(&row) {
                continue;
            }
            wheels.iter().for_each(|(axis, length, stride)| {
                evaluator.set(*axis, &grid.axes[*axis].values[row / stride % length])
            });
            if let Err(error) = visit(&mut gathered, &mut evaluator, row) {
                first_failure.fetch_min(chunk, Ordering::Relaxed);
                return Err(error.in_run(grid.describe(row)));
            }
        }
        if let Ok(mut idle) = idle.lock() {
            idle.push(evaluator);
        }
        Ok(gathered)
    };
    // Collected before the first error is picked, so that it is the same one on any number of threads.
    (0..runs.div_ceil(size)).into_par_iter().map(chunk).collect::<Vec<_>>().into_iter().collect()
}
