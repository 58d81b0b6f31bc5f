//! The Poisson law: P(X = k) = μ^k e^-μ / k! for k = 0, 1, 2, ….

use rand::RngExt;
use rand_pcg::Pcg64Mcg;
use relitab_base::Result;

use super::family::{ClosedMoment, Family};
use super::form::{Form, LawResult, require};
use super::quadrature::{QuadratureNode, too_extreme};
use super::{Law, deterministic};
use crate::Tails;
use crate::special::{gamma_tails, poisson_term};

/// The greatest mean. The distribution function of a greater one would take millions of terms.
const MAX_MEAN: f64 = 1e12;
/// The atoms are listed for so many standard deviations from the mean, and `REACH_IN_COUNTS` further.
const REACH_IN_DEVIATIONS: f64 = 38.0;
/// The counts that are listed beyond `REACH_IN_DEVIATIONS`. Further out, masses are below 1e-300.
const REACH_IN_COUNTS: f64 = 250.0;
/// The most atoms that are listed.
const MAX_ATOMS: f64 = 1e6;

/// The ways to write a Poisson law: by its mean.
pub(super) const FORMS: &[Form] = &[Form::new("poisson", &["mean"], |given| with_mean(given[0]))];

/// The Poisson law with a positive mean μ.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Poisson {
    mean: f64,
}

pub(super) fn with_mean(mean: f64) -> LawResult {
    require((0.0..=MAX_MEAN).contains(&mean), 0, "from 0 to 1e12")?;
    if mean == 0.0 { deterministic::at(0.0) } else { Ok(Law::Poisson(Poisson { mean })) }
}

/// The atoms of a count whose tails are no heavier than those of a Poisson law with its mean and deviation.
pub(super) fn atoms_around(count: &dyn Family, mean: f64, deviation: f64) -> Result<Vec<QuadratureNode>> {
    let reach = REACH_IN_DEVIATIONS * deviation + REACH_IN_COUNTS;
    atoms_between(count, mean - reach, mean + reach)
}

/// The atoms of a count within a range. Fails if they are too many.
pub(super) fn atoms_between(count: &dyn Family, low: f64, high: f64) -> Result<Vec<QuadratureNode>> {
    if high - low > MAX_ATOMS {
        return Err(too_extreme());
    }
    let atoms = (low.max(0.0) as u64..=high as u64)
        .map(|time| QuadratureNode { time: time as f64, weight: count.mass(time as f64) });
    Ok(atoms.filter(|node| node.weight > 0.0).collect())
}

impl Family for Poisson {
    fn parameters(&self) -> Vec<f64> {
        vec![self.mean]
    }

    fn scale(&self) -> f64 {
        self.mean.max(1.0)
    }

    fn mode(&self) -> Option<f64> {
        Some(self.mean.floor())
    }

    /// ln P(X = k) = k ln μ - μ - ln k!.
    fn log_density(&self, time: f64) -> Option<f64> {
        Some(time * libm::log(self.mean) - self.mean - libm::lgamma(time + 1.0))
    }

    /// F(t) = Q(⌊t⌋ + 1, μ), the upper regularised incomplete gamma function.
    fn tails(&self, time: f64) -> Tails {
        let of_the_next = gamma_tails(time.floor() + 1.0, self.mean);
        Tails { below: of_the_next.above, above: of_the_next.below }
    }

    fn density(&self, _: f64) -> f64 {
        0.0
    }

    /// P(X = k) = μ^k e^-μ / k!.
    fn mass(&self, time: f64) -> f64 {
        if time >= 0.0 && time.fract() == 0.0 { poisson_term(time, self.mean) } else { 0.0 }
    }

    fn atoms(&self) -> Result<Vec<QuadratureNode>> {
        atoms_around(self, self.mean, self.mean.sqrt())
    }

    fn variance(&self) -> Option<f64> {
        Some(self.mean)
    }

    fn moment(&self, order: f64) -> ClosedMoment {
        if order == 1.0 { ClosedMoment::Finite(self.mean) } else { ClosedMoment::Unknown }
    }

    /// E e^(-sX) = exp(μ (e^-s - 1)).
    fn transform(&self, s: f64) -> Option<f64> {
        Some(libm::exp(self.mean * libm::expm1(-s)))
    }

    /// A sum of n copies has the mean nμ.
    fn sum_of(&self, count: f64) -> Option<Law> {
        with_mean(count * self.mean).ok()
    }

    fn sample(&self, random: &mut Pcg64Mcg) -> Option<f64> {
        rand_distr::Poisson::new(self.mean).ok().map(|law| random.sample(law))
    }
}
