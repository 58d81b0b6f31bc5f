//! The limit of a quantity where the likely values reach to the ends of some ranges.
//!
//! Two points far out tell whether the likelihood has levelled off above its contour, and which variables still move.

use relitab_arithmetic::Bounded;
use relitab_base::Result;

use super::inference::Maximum;
use super::search::climb_twice;
use crate::point::Point;

/// A point is far out beyond so many standard errors, or where a variable has changed by e to this power.
const FAR_OUT: f64 = 20.0;
/// A variable tends to an end if it grows at least as this power of the distance from the estimate.
const LEAST_POWER: f64 = 0.5;
/// A profile has levelled off if it loses less than this share of its height above the contour while the distance grows
/// by the factor e.
const LEVELLED_OFF: f64 = 0.05;
/// The variables that tend to no end must have settled so far that the quantity is known to this share.
const SETTLED: f64 = 1e-8;

impl Maximum<'_> {
    /// The value that the quantity tends to along a path, of which a nearer and a farther point are given in standard
    /// errors; `None` unless the log-likelihood stays above `level` for ever, and that value is known.
    pub(super) fn limit_at_the_ends(&mut self, points: [&Point; 2], level: f64) -> Result<Option<Bounded>> {
        let (problem, peak) = (&mut self.problem, &self.peak);
        let [near, far] = points.map(|point| &peak.top.point + &peak.basis * point);
        let growth = libm::log(points[1].norm() / points[0].norm());
        // The logarithm of the factor by which each variable has gone towards an end.
        let advance = |at: &Point| {
            Point::from_fn(at.len(), |index, _| {
                problem.ranges[index].advance(at[index] - peak.top.point[index], peak.basis.row(index).norm())
            })
        };
        let (advanced, further) = (advance(&far), advance(&far) - advance(&near));
        if points[1].norm().max(advanced.max()) < FAR_OUT {
            return Ok(None);
        }

        let fastest = further.imax();
        let mut profile = |at: &Point| Result::Ok(climb_twice(problem, at, Some(fastest))?.height - level);
        let (before, after) = (profile(&near)?, profile(&far)?);
        if after <= 0.0 || before - after > LEVELLED_OFF * after * growth {
            return Ok(None);
        }

        let mut at_the_ends = |at: &Point| {
            let mut values = problem.values(at);
            for index in (0..at.len()).filter(|index| further[*index] > LEAST_POWER * growth) {
                values[index] = problem.ranges[index].end(far[index] - near[index]);
            }
            problem.likelihood.quantity(&values)
        };
        let (Some(rough), Some(limit)) = (at_the_ends(&near)?, at_the_ends(&far)?) else { return Ok(None) };
        let change = if rough.value == limit.value { 0.0 } else { (rough.value - limit.value).abs() };
        Ok((change == 0.0 || change <= SETTLED * rough.value.abs().min(limit.value.abs()))
            .then(|| limit.widened(change)))
    }
}
