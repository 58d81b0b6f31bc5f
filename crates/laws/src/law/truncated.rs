//! A truncated law: that of Y given low ≤ Y ≤ high, where Y has another law.

use std::sync::Arc;

use rand_pcg::Pcg64Mcg;
use relitab_arithmetic::Bounded;
use relitab_base::{Error, Mesh, Result};
use relitab_calculus::{Listed, integral, kronrod};

use super::family::Family;
use super::form::Form;
use super::quadrature::QuadratureNode;
use super::{Law, deterministic};
use crate::Tails;

/// A range of less probability leaves no digits to divide by.
const LEAST_PROBABILITY: f64 = 1e-280;
/// A difference of two tails that is less than this share of them is found from the density.
const CANCELLED: f64 = 0.05;
/// One Gauss–Kronrod panel gives a probability from the density if its two rules agree to this relative error.
const AGREEMENT: f64 = 1e-13;
/// From this probability on, it is cheaper to draw until a sample is within the range.
const OFTEN_WITHIN: f64 = 0.02;

/// No forms, since a truncated law is made of another and has no named arguments.
pub(super) const FORMS: &[Form] = &[];

/// The law of Y given low ≤ Y ≤ high.
#[derive(Debug, Clone, PartialEq)]
pub struct Truncated {
    /// The law of Y, which is neither shifted nor mixed.
    inner: Arc<Law>,
    low: f64,
    high: f64,
    /// P(low ≤ Y ≤ high).
    probability: f64,
}

impl Law {
    /// The law of X given low ≤ X ≤ high, which must have a positive probability. A shift or a mixture stays outermost.
    pub fn truncated(&self, low: f64, high: f64) -> Result<Self> {
        if low >= high {
            return Err(Error::input("the range of a truncated law needs its lower end first"));
        }
        let probability = self.probability_within(low, high);
        let (low, high) = (low.max(self.least()), high.min(self.greatest()));
        match self {
            _ if probability < LEAST_PROBABILITY => Err(Error::input("the law has no probability within this range")),
            _ if (low, high) == (self.least(), self.greatest()) => Ok(self.clone()),
            _ if low == high => deterministic::at(low).map_err(|_| Error::input("the range has no finite point")),
            Self::Shifted(law) => law.inner.truncated(low - law.by, high - law.by)?.shifted(law.by),
            Self::Discrete(law) => {
                let within = law.table().filter(|(_, value)| (low..=high).contains(value));
                let total: f64 = within.clone().map(|(share, _)| share).sum();
                Self::discrete(within.map(|(share, value)| (value, share / total)).collect())
            }
            Self::Mixture(law) => {
                let mut parts = Vec::new();
                for (share, part) in law.parts.iter() {
                    if let within @ LEAST_PROBABILITY.. = part.probability_within(low, high) {
                        parts.push((share * within / probability, part.truncated(low, high)?));
                    }
                }
                Self::mixture(parts)
            }
            _ => Ok(Self::Truncated(Truncated { inner: Arc::new(self.clone()), low, high, probability })),
        }
    }

    /// P(low ≤ X ≤ high).
    fn probability_within(&self, low: f64, high: f64) -> f64 {
        match self {
            Self::Mixture(law) => {
                law.parts.iter().map(|(share, part)| share * part.probability_within(low, high)).sum()
            }
            _ => self.mass(low) + self.probability_between(low, high),
        }
    }

    /// P(low < X ≤ high).
    fn probability_between(&self, low: f64, high: f64) -> f64 {
        let (first, second) = (self.tails(low), self.tails(high));
        let (larger, smaller) =
            if second.below < first.above { (second.below, first.below) } else { (first.above, second.above) };
        if larger - smaller >= CANCELLED * larger || !self.has_density() || low >= high {
            return (larger - smaller).max(0.0);
        }
        let density = |time: Bounded| Ok(Bounded::exact(self.density(time.value)));
        match kronrod::estimate(low, high, |time| density(Bounded::exact(time))) {
            Ok(panel) if panel.error <= AGREEMENT * panel.value => panel.value,
            _ => integral(&mut Listed::new(density, self.breakpoints().unwrap_or_default(), Mesh::First), [low, high])
                .map_or(larger - smaller, |sum| sum.value),
        }
    }
}

impl Truncated {
    /// The law before its truncation.
    pub fn inner(&self) -> &Law {
        &self.inner
    }

    /// The absolute error of both tails at a time, from those of the law before its truncation.
    pub fn tail_error(&self, time: f64) -> f64 {
        let ends = [self.low, self.high].into_iter().filter(|end| self.inner.least() < *end && end.is_finite());
        ends.chain([time]).map(|time| self.inner.tail_error(time)).sum::<f64>() / self.probability
    }

    fn contains(&self, time: f64) -> bool {
        (self.low..=self.high).contains(&time)
    }
}

impl Family for Truncated {
    fn parameters(&self) -> Vec<f64> {
        [vec![self.low, self.high], self.inner.fingerprint()].concat()
    }

    fn scale(&self) -> f64 {
        self.inner.family().scale().min(self.high - self.low)
    }

    fn support(&self) -> (f64, f64) {
        (self.low, self.high)
    }

    fn mode(&self) -> Option<f64> {
        Some(self.inner.mode()?.clamp(self.low, self.high))
    }

    fn log_density(&self, time: f64) -> Option<f64> {
        Some(self.inner.family().log_density(time)? - libm::log(self.probability))
    }

    /// F(t) = P(low ≤ Y ≤ t) / P(low ≤ Y ≤ high).
    fn tails(&self, time: f64) -> Tails {
        let (below, above) =
            (self.inner.probability_within(self.low, time), self.inner.probability_between(time, self.high));
        Tails { below: below / self.probability, above: above / self.probability }
    }

    /// f(t) is the density of Y, divided by P(low ≤ Y ≤ high).
    fn density(&self, time: f64) -> f64 {
        self.inner.density(time) / self.probability
    }

    /// The hazard is that of Y, if only the lower tail is cut off.
    fn hazard(&self, time: f64) -> Option<f64> {
        (self.high == self.inner.greatest()).then(|| self.inner.hazard(time).ok())?
    }

    fn mass(&self, time: f64) -> f64 {
        if self.contains(time) { self.inner.mass(time) / self.probability } else { 0.0 }
    }

    fn atoms(&self) -> Result<Vec<QuadratureNode>> {
        let within = self.inner.atoms()?.into_iter().filter(|atom| self.contains(atom.time));
        Ok(within.map(|atom| QuadratureNode { weight: atom.weight / self.probability, ..atom }).collect())
    }

    fn kinks(&self) -> Vec<f64> {
        self.inner.family().kinks().into_iter().filter(|time| self.contains(*time)).collect()
    }

    fn origin(&self) -> f64 {
        self.inner.origin()
    }

    fn density_error(&self, time: f64) -> f64 {
        self.inner.density_error(time) / self.probability
    }

    fn tail_index(&self) -> f64 {
        if (self.high - self.low).is_finite() { f64::INFINITY } else { self.inner.tail_index() }
    }

    /// Draws by rejection, unless the range is so improbable that inversion is cheaper.
    fn sample(&self, random: &mut Pcg64Mcg) -> Option<f64> {
        let mut samples = std::iter::repeat_with(|| self.inner.sample(random));
        (self.probability >= OFTEN_WITHIN).then(|| samples.find(|time| self.contains(*time)))?
    }
}
