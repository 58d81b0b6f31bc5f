//! Moves one score at a time far out, from a plain point. This finds what no slope leads to: a rare value of a discrete
//! law, a jump, or a term that grows late.

use relitab_base::Result;

use crate::batch::Batch;
use crate::proposal::Region;
use crate::trials::{Outcome, Trials};

/// The sizes of the moved score along a ray. Plain trials see what lies nearer.
pub(crate) const STEPS: [f64; 8] = [1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0];
/// The most rays in one direction, which differ in the other scores.
const MAX_REPEATS: usize = 16;
/// The rays are left out where one in each direction takes more than so many times the trials that are meant for them.
const MAX_EXCESS: usize = 8;

/// The values along a ray.
pub(crate) type Ray = [f64; STEPS.len()];

/// The dimension that a ray moves, and the sign of its steps.
pub(crate) fn direction(ray: usize, dimensions: usize) -> (usize, f64) {
    (ray / 2 % dimensions, if ray.is_multiple_of(2) { 1.0 } else { -1.0 })
}

/// About the probability that a score exceeds a step, by Mills's ratio.
pub(crate) fn beyond(step: usize) -> f64 {
    libm::exp(-STEPS[step] * STEPS[step] / 2.0) / (STEPS[step] * std::f64::consts::TAU.sqrt())
}

/// A region for each direction and step to which `mass` gives any. It is that of the stretch before the step of a ray.
pub(crate) fn regions_on_rays(
    trials: &mut dyn Trials,
    seed: u64,
    meant: usize,
    mass: impl Fn(&Ray, usize) -> f64,
) -> Result<Vec<Region>> {
    let (dimensions, directions) = (trials.dimensions(), 2 * trials.dimensions());
    if directions * STEPS.len() > MAX_EXCESS * meant {
        return Ok(Vec::new());
    }
    let repeats = (meant / (directions * STEPS.len())).clamp(1, MAX_REPEATS);
    let batch = Batch { proposal: None, seed, indices: 0..repeats * directions * STEPS.len() };
    let found = trials.run(Outcome::Value, &batch)?;
    let rays = Vec::from_iter(found.chunks(STEPS.len()).map(|ray| std::array::from_fn(|step| ray[step].value)));

    let mut regions = Vec::new();
    for (first, step) in (0..directions).flat_map(|first| (2..STEPS.len()).map(move |step| (first, step))) {
        let masses = rays[first..].iter().step_by(directions).map(|ray| mass(ray, step));
        let mass = masses.filter(|mass| mass.is_finite()).sum::<f64>() / repeats as f64;
        if mass > 0.0 {
            let (mut centre, (dimension, sign)) = (vec![0.0; dimensions], direction(first, dimensions));
            centre[dimension] = sign * f64::midpoint(STEPS[step - 1], STEPS[step]);
            regions.push(Region { centre, mass });
        }
    }
    Ok(regions)
}
