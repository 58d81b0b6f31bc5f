//! What each family of distributions must give, and what it may give in closed form.

use rand_pcg::Pcg64Mcg;
use relitab_base::Result;

use super::Law;
use super::quadrature::QuadratureNode;
use crate::{Excess, Tails};

/// The greatest value of a sample from a heavy tail, so that sums of samples stay finite.
pub(super) const LONGEST_SAMPLE: f64 = 1e300;

/// A family of distributions, as the parameters of one of its laws.
///
/// Four methods are required. The defaults of the others stand for a law on (0, ∞) with a density and no closed forms,
/// for which `Law` uses numerical methods.
pub trait Family {
    /// The numbers that tell this law from the others of its family.
    fn parameters(&self) -> Vec<f64>;

    /// A time of the law's order of magnitude, which exists even where the mean does not.
    fn scale(&self) -> f64;

    /// The least and the greatest value of X, which may be infinite.
    fn support(&self) -> (f64, f64) {
        (0.0, f64::INFINITY)
    }

    /// The distribution of X less its least value, which chooses the rule of integration.
    fn excess(&self) -> Excess {
        Excess::General
    }

    /// F(t) and S(t), for a time within the support.
    fn tails(&self, time: f64) -> Tails;

    /// The density f(t), for a time within the support. Atoms are left out.
    fn density(&self, time: f64) -> f64;

    /// The tails and the density together, for a family in which they share their work.
    fn tails_and_density(&self, time: f64) -> (Tails, f64) {
        (self.tails(time), self.density(time))
    }

    /// E min(X, time) for a positive, finite time, where that has a closed form.
    fn limited_mean(&self, _time: f64) -> Option<f64> {
        None
    }

    /// The median, where it has a closed form.
    fn median(&self) -> Option<f64> {
        None
    }

    /// The quantile whose level is that of a standard normal score, where it has a closed form.
    fn at_score(&self, _score: f64) -> Option<f64> {
        None
    }

    /// The time at which the density or the mass is greatest, if there is only one peak.
    fn mode(&self) -> Option<f64> {
        None
    }

    /// The logarithm of the density or the mass, where that can be had after they have underflowed.
    fn log_density(&self, time: f64) -> Option<f64> {
        let Excess::Smooth(density) = self.excess() else { return None };
        let least = self.support().0;
        let log_ratio = libm::log(time - least) - libm::log(density.mode);
        Some(libm::log(self.density(least + density.mode)) + (density.log_weight)(density.shape, log_ratio) - log_ratio)
    }

    /// The hazard f(t) / S(t), where it can be had after S has underflowed.
    fn hazard(&self, _time: f64) -> Option<f64> {
        None
    }

    /// P(X = time).
    fn mass(&self, _time: f64) -> f64 {
        0.0
    }

    /// The times that have a positive probability, each with that probability as its weight.
    fn atoms(&self) -> Result<Vec<QuadratureNode>> {
        Ok(Vec::new())
    }

    /// The times inside the support at which the density has a kink, a jump or a further peak.
    fn kinks(&self) -> Vec<f64> {
        Vec::new()
    }

    /// The point from which the family measures times. Rounding errors grow with the distance from there.
    fn origin(&self) -> f64 {
        0.0
    }

    /// The absolute error of the density at a time, beyond that of rounding.
    fn density_error(&self, _time: f64) -> f64 {
        0.0
    }

    /// The tail index: the order from which on the moments are infinite.
    fn tail_index(&self) -> f64 {
        if let Excess::Smooth(density) = self.excess() { density.tail_index } else { f64::INFINITY }
    }

    /// The moment E X^order, as far as a closed form tells.
    fn moment(&self, _order: f64) -> ClosedMoment {
        ClosedMoment::Unknown
    }

    /// The variance, where that is finite and has a closed form.
    fn variance(&self) -> Option<f64> {
        None
    }

    /// The Laplace–Stieltjes transform E e^(-sX), where that has a closed form.
    fn transform(&self, _s: f64) -> Option<f64> {
        None
    }

    /// The law of the sum of `count` independent copies of X, if that is of a known family.
    fn sum_of(&self, _count: f64) -> Option<Law> {
        None
    }

    /// Draws a value of X. A family that gives `None` is sampled by inverting its distribution function.
    fn sample(&self, _random: &mut Pcg64Mcg) -> Option<f64> {
        None
    }
}

/// What a family's closed form says of a moment. An `Unknown` one is left to quadrature.
pub enum ClosedMoment {
    Finite(f64),
    Infinite,
    Unknown,
}

impl ClosedMoment {
    /// The value of `moment` if it converges, and otherwise `Infinite`.
    pub(super) fn finite_if(is_finite: bool, moment: impl FnOnce() -> f64) -> Self {
        if is_finite { Self::Finite(moment()) } else { Self::Infinite }
    }
}
