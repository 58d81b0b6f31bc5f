//! Samples the ranges, and descends from each sample that has no better one nearby (Rinnooy Kan and Timmer, 1987).

use relitab_base::Result;

use super::pool::Pool;
use super::problem::{Problem, Trial};
use super::sqp::{ROUGHLY, descend};
use crate::point::{Point, kronecker_sequence};

/// The samples for each variable: of arithmetic, and of a costly design.
const SAMPLES_A_VARIABLE: [usize; 2] = [100, 40];
/// The most descents, likewise.
const MAX_STARTS: [usize; 2] = [16, 10];
/// The corners of the ranges are sampled too if there are no more variables than this.
const FEW_VARIABLES: usize = 6;

/// Tries designs all over the ranges of some variables, while the others keep their `values`. Each comes with its shares
/// of those ranges, and the best come first.
pub(super) fn samples(problem: &mut Problem, varied: &[usize], values: &[f64]) -> Result<Vec<(Point, Trial)>> {
    let size = varied.len();
    let inside = kronecker_sequence(size, problem.design.mesh()).take(problem.budget(SAMPLES_A_VARIABLE) * size);
    let corner = |bits: usize| Point::from_fn(size, |index, _| (bits >> index & 1) as f64);
    let corners = (0..if size <= FEW_VARIABLES { 1 << size } else { 0 }).map(corner);

    let mut samples: Vec<(Point, Trial)> = Vec::new();
    for shares in inside.chain(corners) {
        let mut values = values.to_vec();
        varied.iter().zip(&shares).for_each(|(index, share)| values[*index] = problem.variables[*index].sample(*share));
        if samples.iter().all(|(_, known)| known.values != values) {
            samples.push((shares, problem.trial(values)?));
        }
    }
    samples.sort_by(|first, second| first.1.rank(&second.1));
    Ok(samples)
}

/// Offers a pool the local minima that are reached from samples of some variables.
pub(super) fn search(problem: &mut Problem, pool: &mut Pool, varied: &[usize], values: &[f64]) -> Result<()> {
    let samples = samples(problem, varied, values)?;
    // A cube with this half-width holds about ln(N) of N samples.
    let count = samples.len() as f64;
    let nearby = libm::pow(libm::log(count) / count, 1.0 / varied.len() as f64) / 2.0;
    let is_a_start = |(rank, (shares, _)): &(usize, &(Point, Trial))| {
        samples[..*rank]
            .iter()
            .all(|(better, _)| better.iter().zip(shares).any(|(one, other)| (one - other).abs() > nearby))
    };
    for (_, (_, start)) in samples.iter().enumerate().filter(is_a_start).take(problem.budget(MAX_STARTS)) {
        pool.offer(descend(problem, start.clone(), ROUGHLY)?.trial);
    }
    Ok(())
}
