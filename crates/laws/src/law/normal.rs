//! The normal law: F(t) = Φ((t - μ) / σ) for all real t.

use rand::RngExt;
use rand_distr::StandardNormal;
use rand_pcg::Pcg64Mcg;

use super::Law;
use super::family::{ClosedMoment, Family};
use super::form::{Form, LawResult, positive, require};
use crate::Tails;
use crate::special::{normal_density, normal_hazard, normal_tails};

/// The highest order of a moment in closed form. Any higher one overflows, or underflows.
const MAX_ORDER: f64 = 1e4;

/// The ways to write a normal law: by its mean and standard deviation.
pub(super) const FORMS: &[Form] = &[Form::new("normal", &["mean", "sd"], |given| with_moments(given[0], given[1]))];

/// The normal law with the mean μ and the standard deviation σ.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Normal {
    mean: f64,
    sd: f64,
}

pub(super) fn with_moments(mean: f64, sd: f64) -> LawResult {
    require(mean.is_finite(), 0, "finite")?;
    Ok(Law::Normal(Normal { mean: mean + 0.0, sd: positive(sd, 1)? }))
}

impl Normal {
    fn standard(&self, time: f64) -> f64 {
        (time - self.mean) / self.sd
    }
}

impl Family for Normal {
    fn parameters(&self) -> Vec<f64> {
        vec![self.mean, self.sd]
    }

    fn scale(&self) -> f64 {
        self.sd
    }

    fn support(&self) -> (f64, f64) {
        (f64::NEG_INFINITY, f64::INFINITY)
    }

    fn mode(&self) -> Option<f64> {
        Some(self.mean)
    }

    fn log_density(&self, time: f64) -> Option<f64> {
        Some(libm::log(normal_density(0.0) / self.sd) - self.standard(time).powi(2) / 2.0)
    }

    fn at_score(&self, score: f64) -> Option<f64> {
        Some(self.mean + self.sd * score)
    }

    fn median(&self) -> Option<f64> {
        Some(self.mean)
    }

    /// F(t) = Φ(z), for z = (t - μ) / σ.
    fn tails(&self, time: f64) -> Tails {
        normal_tails(self.standard(time))
    }

    /// f(t) = φ(z) / σ, for z = (t - μ) / σ.
    fn density(&self, time: f64) -> f64 {
        normal_density(self.standard(time)) / self.sd
    }

    /// h(t) = φ(z) / ((1 - Φ(z)) σ), for z = (t - μ) / σ.
    fn hazard(&self, time: f64) -> Option<f64> {
        Some(normal_hazard(self.standard(time)) / self.sd)
    }

    fn origin(&self) -> f64 {
        self.mean
    }

    /// E Xⁿ = μ E Xⁿ⁻¹ + (n - 1) σ² E Xⁿ⁻², for whole n.
    fn moment(&self, order: f64) -> ClosedMoment {
        let next =
            |(before, last): (f64, f64), k: u32| (last, self.mean * last + f64::from(k) * self.sd * self.sd * before);
        if order > MAX_ORDER {
            ClosedMoment::Unknown
        } else {
            ClosedMoment::Finite((0..order as u32).fold((0.0, 1.0), next).1)
        }
    }

    fn variance(&self) -> Option<f64> {
        Some(self.sd * self.sd)
    }

    /// E e^(-sX) = e^(σ²s² / 2 - μs).
    fn transform(&self, s: f64) -> Option<f64> {
        Some(libm::exp(s * (s * self.sd * self.sd / 2.0 - self.mean)))
    }

    fn sample(&self, random: &mut Pcg64Mcg) -> Option<f64> {
        Some(self.mean + self.sd * random.sample::<f64, _>(StandardNormal))
    }
}
