//! Adaptive quadrature in the logarithm of the distance from each end and landmark.
//!
//! There a singularity at an end, a slow tail and a peak of any width at a landmark are all smooth and a few units wide.
//! The panel with the largest error is halved until the sum is known. What lies beyond the last panel of an
//! arm falls as a power of the distance, and is summed as such.

use super::kronrod::{self, Estimate};
use super::{Function, Range};
use crate::arithmetic::{Bounded, Origin};
use crate::error::{Error, Result};
use crate::number::NEGLIGIBLE;

/// The aim, as a share of the integral of the absolute value. It leaves room within 1e-9 for arithmetic on the result.
const AIM: f64 = 2e-12;
/// What is accepted where the aim is out of reach.
const PROMISE: f64 = 5e-10;
const MAX_PANELS: usize = 4000;
/// Every arm has panels between these depths, and goes further only if something is there.
const FIRST_EDGES: [f64; 5] = [0.0, 2.0, 6.0, 14.0, 30.0];
/// Single points at these depths tell whether something is.
const SOUNDINGS: [f64; 7] = [38.0, 50.0, 70.0, 110.0, 190.0, 350.0, 600.0];
const FURTHER_PANEL: f64 = 20.0;
/// Distances stay within e^±this, and no closer to an end than this share of it.
const MAX_LOG_DISTANCE: f64 = 660.0;
const CLOSEST: f64 = 1e-14;
/// An integrand that falls more slowly with the depth cannot be told from one that does not fall.
const LEAST_DECAY: f64 = 1e-9;

/// The points `anchor + length · e^(growth · depth)`, for depths from 0 on.
#[derive(Clone, Copy)]
struct Arm {
    anchor: f64,
    length: f64,
    /// -1 towards the anchor, and 1 away from it.
    growth: f64,
}

struct Panel {
    arm: Arm,
    depths: [f64; 2],
    estimate: Estimate,
}

struct Quadrature<'a, 'f> {
    function: &'a mut Function<'f>,
    panels: Vec<Panel>,
}

pub(crate) fn integral(function: &mut Function, range: &Range) -> Result<Bounded> {
    if range.low == range.high {
        return Ok(Bounded::exact(0.0));
    }
    let arms: Vec<Arm> = range.breaks().windows(2).flat_map(|ends| arms_between(ends[0], ends[1])).collect();
    let mut quadrature = Quadrature { function, panels: Vec::new() };
    for arm in &arms {
        for depths in FIRST_EDGES.map(|depth| depth.min(arm.greatest_depth())).windows(2) {
            quadrature.add(*arm, [depths[0], depths[1]])?;
        }
    }
    quadrature.refine()?;

    let mut beyond = Estimate::default();
    for arm in arms {
        beyond = sum([beyond, quadrature.extend(arm)?]);
    }
    quadrature.refine()?;

    let Estimate { value, error, noise, size } = sum([quadrature.total(), beyond]);
    if value.is_nan() {
        return Err(Error::input("this integral has no value: it is infinite in both directions"));
    }
    if value.is_finite() && error > PROMISE * size + noise + NEGLIGIBLE {
        return Err(does_not_settle());
    }
    Ok(Bounded::new(value, error + noise, Origin::Solved))
}

fn does_not_settle() -> Error {
    let error = Error::accuracy("this integral does not settle: it may diverge, or oscillate without end");
    error.hint("split it where the integrand is singular, or shorten its range")
}

fn arms_between(low: f64, high: f64) -> [Arm; 2] {
    let towards = |anchor: f64, length: f64| Arm { anchor, length, growth: -1.0 };
    if low.is_finite() && high.is_finite() {
        let half = high / 2.0 - low / 2.0;
        return [towards(low, half), towards(high, -half)];
    }
    let near = if low.is_finite() { towards(low, low.abs().max(1.0)) } else { towards(high, -high.abs().max(1.0)) };
    [near, Arm { growth: 1.0, ..near }]
}

fn sum(estimates: impl IntoIterator<Item = Estimate>) -> Estimate {
    estimates.into_iter().fold(Estimate::default(), |all, one| Estimate {
        value: all.value + one.value,
        error: all.error + one.error,
        noise: all.noise + one.noise,
        size: all.size + one.size,
    })
}

impl Arm {
    fn greatest_depth(self) -> f64 {
        let log_length = libm::log(self.length.abs());
        let within_range = MAX_LOG_DISTANCE - self.growth * log_length;
        let within_digits = log_length - libm::log(CLOSEST * self.anchor.abs());
        if self.growth > 0.0 { within_range } else { within_range.min(within_digits) }.max(0.0)
    }

    /// The integrand, for an integral over the depth.
    fn integrand(self, function: &mut Function, depth: f64) -> Result<Bounded> {
        let offset = self.length * libm::exp(self.growth * depth);
        let found = function(Bounded::of_sum(self.anchor, offset, 0.0, Origin::Solved))?;
        // What has underflowed counts as 0, however long the stretch.
        let radius = if found.radius() <= NEGLIGIBLE { 0.0 } else { found.radius() };
        Ok(Bounded::new(found.value * offset.abs(), radius * offset.abs(), Origin::Solved))
    }
}

impl Quadrature<'_, '_> {
    fn total(&self) -> Estimate {
        sum(self.panels.iter().map(|panel| panel.estimate))
    }

    fn add(&mut self, arm: Arm, depths: [f64; 2]) -> Result<()> {
        if depths[0] < depths[1] {
            let estimate = kronrod::estimate(depths[0], depths[1], |depth| arm.integrand(self.function, depth))?;
            self.panels.push(Panel { arm, depths, estimate });
        }
        Ok(())
    }

    fn refine(&mut self) -> Result<()> {
        // Halving gains nothing where the function's own errors set the two rules apart.
        let excess = |panel: &Panel| (panel.estimate.error - panel.estimate.noise).max(0.0);
        while self.panels.len() < MAX_PANELS {
            let total = self.total();
            if !total.value.is_finite() || self.panels.iter().map(excess).sum::<f64>() <= AIM * total.size + NEGLIGIBLE
            {
                break;
            }
            let by_excess =
                |first: &usize, second: &usize| excess(&self.panels[*first]).total_cmp(&excess(&self.panels[*second]));
            let worst = (0..self.panels.len()).max_by(by_excess).expect("a panel has the excess");
            let Panel { arm, depths: [from, to], .. } = self.panels[worst];
            let middle = (from + to) / 2.0;
            if middle == from || middle == to {
                break;
            }
            self.panels.swap_remove(worst);
            self.add(arm, [from, middle])?;
            self.add(arm, [middle, to])?;
        }
        Ok(())
    }

    /// Adds panels to an arm as far as they matter, and gives the rest.
    fn extend(&mut self, arm: Arm) -> Result<Estimate> {
        let (end, mut depth) = (arm.greatest_depth(), FIRST_EDGES[FIRST_EDGES.len() - 1]);
        let matters = |value: f64, size: f64| value.abs() > AIM * size;
        let mut sounded = depth;
        for sounding in SOUNDINGS.into_iter().filter(|sounding| *sounding < end) {
            // So far out, a formula may overflow and a model refuse its rates.
            let Ok(found) = arm.integrand(self.function, sounding) else { break };
            if matters(found.value, self.total().size) {
                sounded = sounding;
            }
        }

        depth = depth.min(end);
        while self.total().value.is_finite() {
            let last = arm.integrand(self.function, depth)?;
            let rest = self.rest(arm, depth, last)?;
            let is_known =
                rest.as_ref().is_some_and(|rest| rest.value.is_finite() && !matters(rest.error, self.total().size));
            if depth >= end || (depth >= sounded && is_known) {
                return rest.ok_or_else(does_not_settle);
            }
            self.add(arm, [depth, end.min(depth + FURTHER_PANEL)])?;
            depth = end.min(depth + FURTHER_PANEL);
        }
        Ok(Estimate::default())
    }

    /// The integral beyond a depth, if the integrand goes on there as it has over the last stretch.
    fn rest(&mut self, arm: Arm, depth: f64, last: Bounded) -> Result<Option<Estimate>> {
        if last.value.abs() <= last.radius() || depth == 0.0 {
            let size = last.value.abs() + last.radius();
            return Ok(Some(Estimate { noise: size, ..Estimate::default() }));
        }
        let step = (depth / 2.0).min(1.0);
        let [before, earlier] =
            [arm.integrand(self.function, depth - step)?, arm.integrand(self.function, depth - 2.0 * step)?];
        let [decay, earlier_decay] =
            [before.value / last.value, earlier.value / before.value].map(|ratio| libm::log(ratio) / step);

        Ok(if decay > LEAST_DECAY && earlier_decay > LEAST_DECAY {
            let value = last.value / decay;
            // A decay that drifts goes on drifting over the 1 / decay that the rest takes.
            let drift = (1.0 - decay / earlier_decay).abs() * (1.0 + 1.0 / decay) / step;
            let noise = value.abs() * last.relative_error() * (1.0 + 2.0 / (decay * step));
            Some(Estimate { value, error: 2.0 * drift * value.abs(), noise, size: value.abs() })
        } else if last.value.abs().max(before.value.abs()).max(earlier.value.abs()) <= AIM * AIM * self.total().size {
            Some(Estimate::default())
        } else {
            let stays = decay <= LEAST_DECAY && earlier_decay <= LEAST_DECAY && (decay - earlier_decay).abs() < 0.01;
            stays.then_some(Estimate { value: f64::INFINITY.copysign(last.value), ..Estimate::default() })
        })
    }
}
