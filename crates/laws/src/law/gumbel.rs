//! Gumbel's law of a maximum: F(t) = exp(-e^-z) for z = (t - μ) / β and all real t.

use std::f64::consts::{EULER_GAMMA, LN_2, PI};

use super::Law;
use super::family::{ClosedMoment, Family};
use super::form::{Form, LawResult, positive, require};
use crate::Tails;
use crate::score::hazard_at;

/// The ways to write it: by its location and scale, or by its mean and standard deviation.
pub(super) const FORMS: &[Form] = &[
    Form::new("gumbel", &["location", "scale"], |given| with_scale(given[0], given[1])),
    Form::new("gumbel", &["mean", "sd"], |given| {
        let scale = positive(given[1], 1)? * 6_f64.sqrt() / PI;
        with_scale(given[0] - EULER_GAMMA * scale, scale)
    }),
];

/// Gumbel's law with the location μ and the scale β.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Gumbel {
    location: f64,
    scale: f64,
}

fn with_scale(location: f64, scale: f64) -> LawResult {
    require(location.is_finite(), 0, "finite")?;
    Ok(Law::Gumbel(Gumbel { location: location + 0.0, scale: positive(scale, 1)? }))
}

impl Gumbel {
    /// e^-z, which is -ln F(t).
    fn exceedances(&self, time: f64) -> f64 {
        libm::exp((self.location - time) / self.scale)
    }
}

impl Family for Gumbel {
    fn parameters(&self) -> Vec<f64> {
        vec![self.location, self.scale]
    }

    fn scale(&self) -> f64 {
        self.scale
    }

    fn support(&self) -> (f64, f64) {
        (f64::NEG_INFINITY, f64::INFINITY)
    }

    fn tails(&self, time: f64) -> Tails {
        Tails::of_hazard(self.exceedances(time)).swapped()
    }

    fn density(&self, time: f64) -> f64 {
        libm::exp((self.location - time) / self.scale - self.exceedances(time)).max(0.0) / self.scale
    }

    fn log_density(&self, time: f64) -> Option<f64> {
        Some((self.location - time) / self.scale - self.exceedances(time) - libm::log(self.scale))
    }

    /// h(t) = u / (β (eᵘ - 1)), for u = e^-z.
    fn hazard(&self, time: f64) -> Option<f64> {
        let count = self.exceedances(time).max(f64::MIN_POSITIVE);
        (count < 1.0).then(|| count / libm::expm1(count) / self.scale)
    }

    fn mode(&self) -> Option<f64> {
        Some(self.location)
    }

    fn at_score(&self, score: f64) -> Option<f64> {
        Some(self.location - self.scale * libm::log(hazard_at(-score)))
    }

    fn median(&self) -> Option<f64> {
        Some(self.location - self.scale * libm::log(LN_2))
    }

    fn origin(&self) -> f64 {
        self.location
    }

    fn moment(&self, order: f64) -> ClosedMoment {
        let mean = self.location + EULER_GAMMA * self.scale;
        match order {
            1.0 => ClosedMoment::Finite(mean),
            _ => ClosedMoment::Unknown,
        }
    }

    fn variance(&self) -> Option<f64> {
        Some((PI * self.scale).powi(2) / 6.0)
    }

    /// E e^(-sX) = e^(-μs) Γ(1 + βs).
    fn transform(&self, s: f64) -> Option<f64> {
        Some(libm::exp(libm::lgamma(1.0 + self.scale * s) - self.location * s))
    }
}
