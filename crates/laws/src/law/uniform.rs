//! The continuous uniform law: f(t) = 1 / (max - min) from `min` to `max`.

use rand::RngExt;
use rand_pcg::Pcg64Mcg;

use super::family::{ClosedMoment, Family};
use super::form::{Form, LawResult, require};
use super::{Law, deterministic};
use crate::{Excess, Tails};

/// A moment of a law that can be negative is a sum of so many terms at most.
const MAX_SUMMED_ORDER: f64 = 1000.0;

/// The ways to write a uniform law: by its ends, or by its mean and standard deviation.
pub(super) const FORMS: &[Form] = &[
    Form::new("uniform", &["min", "max"], |given| between(given[0], given[1])),
    Form::new("uniform", &["mean", "sd"], |given| with_moments(given[0], given[1])),
];

/// The uniform law on an interval of positive width.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Uniform {
    min: f64,
    max: f64,
}

fn between(min: f64, max: f64) -> LawResult {
    let fixed = deterministic::at(min)?;
    require(max >= min && max.is_finite(), 1, "finite and at least `min`")?;
    Ok(if min == max { fixed } else { Law::Uniform(Uniform { min: min + 0.0, max }) })
}

fn with_moments(mean: f64, sd: f64) -> LawResult {
    require(sd >= 0.0 && sd.is_finite(), 1, "finite and not negative")?;
    let half = 3.0_f64.sqrt() * sd;
    between(mean - half, mean + half)
}

impl Family for Uniform {
    fn parameters(&self) -> Vec<f64> {
        vec![self.min, self.max]
    }

    fn variance(&self) -> Option<f64> {
        Some((self.max - self.min).powi(2) / 12.0)
    }

    fn scale(&self) -> f64 {
        self.max.max(-self.min)
    }

    fn support(&self) -> (f64, f64) {
        (self.min, self.max)
    }

    fn excess(&self) -> Excess {
        Excess::Uniform(self.max - self.min)
    }

    /// E Xⁿ = (maxⁿ⁺¹ - minⁿ⁺¹) / ((n + 1)(max - min)), in a form that does not cancel.
    fn moment(&self, order: f64) -> ClosedMoment {
        if self.min < 0.0 {
            // Only whole orders come here, and the sum has no difference of powers.
            let terms = (0..=order as i32).map(|power| self.min.powi(power) * self.max.powi(order as i32 - power));
            return if order <= MAX_SUMMED_ORDER {
                ClosedMoment::Finite(terms.sum::<f64>() / (order + 1.0))
            } else {
                ClosedMoment::Unknown
            };
        }
        let gap = (self.max - self.min) / self.max;
        let log_ratio = if gap < 0.5 { libm::log1p(-gap) } else { libm::log(self.min / self.max) };
        let integral = if order == -1.0 { -log_ratio } else { -libm::expm1((order + 1.0) * log_ratio) / (order + 1.0) };
        ClosedMoment::finite_if(self.min > 0.0 || order > -1.0, || libm::pow(self.max, order) * (integral / gap))
    }

    fn mode(&self) -> Option<f64> {
        Some(self.min)
    }

    /// F(t) = (t - min) / (max - min).
    fn tails(&self, time: f64) -> Tails {
        let width = self.max - self.min;
        Tails { below: (time - self.min) / width, above: (self.max - time) / width }
    }

    fn density(&self, _: f64) -> f64 {
        1.0 / (self.max - self.min)
    }

    fn origin(&self) -> f64 {
        self.min
    }

    fn sample(&self, random: &mut Pcg64Mcg) -> Option<f64> {
        Some(self.min + (self.max - self.min) * random.random::<f64>())
    }
}
