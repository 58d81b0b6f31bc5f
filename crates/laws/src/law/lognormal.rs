//! The lognormal law: ln X is normal, with the mean μ and the standard deviation σ.

use rand::RngExt;
use rand_distr::StandardNormal;
use rand_pcg::Pcg64Mcg;

use super::Law;
use super::family::{ClosedMoment, Family, LONGEST_SAMPLE};
use super::form::{Form, Invalid, LawResult, derived_scale, is_in_range, positive, require};
use crate::special::{normal_density, normal_hazard, normal_tails, scaled_power};
use crate::{Excess, LogTimeDensity, Tails};

/// The ways to write a lognormal law: by σ with its mean, μ or its median, by its mean and standard deviation, or by an
/// error factor with its median or its mean.
pub(super) const FORMS: &[Form] = &[
    Form::new("lognormal", &["sigma", "mean"], |given| with_mean(given[0], given[1])),
    Form::new("lognormal", &["sigma", "mu"], |given| with_mu(given[0], given[1])),
    Form::new("lognormal", &["mean", "sd"], |given| with_moments(given[0], given[1])),
    Form::new("lognormal", &["sigma", "median"], |given| with_median(given[0], given[1])),
    Form::new("lognormal", &["error_factor", "median"], |given| with_median(sigma_of(given[0])?, given[1])),
    Form::new("lognormal", &["error_factor", "mean"], |given| with_mean(sigma_of(given[0])?, given[1])),
];

/// The 95% point of the standard normal law.
const NINETY_FIVE: f64 = 1.644_853_626_951_472_6;

/// The lognormal law, by σ and the median e^μ.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Lognormal {
    sigma: f64,
    median: f64,
}

fn with_mu(sigma: f64, mu: f64) -> LawResult {
    let law = Lognormal { sigma: positive(sigma, 0)?, median: libm::exp(mu) };
    require(is_in_range(law.median), 1, "from -640 to 640").map(|()| Law::Lognormal(law))
}

/// The σ of an error factor, which is the 95% point over the median.
fn sigma_of(error_factor: f64) -> Result<f64, Invalid> {
    require(error_factor > 1.0 && error_factor.is_finite(), 0, "above 1, and finite")?;
    Ok(libm::log(error_factor) / NINETY_FIVE)
}

fn with_median(sigma: f64, median: f64) -> LawResult {
    Ok(Law::Lognormal(Lognormal { sigma: positive(sigma, 0)?, median: positive(median, 1)? }))
}

fn with_mean(sigma: f64, mean: f64) -> LawResult {
    let sigma = positive(sigma, 0)?;
    let median = derived_scale(positive(mean, 1)? * libm::exp(-sigma * sigma / 2.0))?;
    Ok(Law::Lognormal(Lognormal { sigma, median }))
}

fn with_moments(mean: f64, sd: f64) -> LawResult {
    let variation = positive(sd, 1)? / positive(mean, 0)?;
    with_mean(libm::log1p(variation * variation).sqrt(), mean)
}

impl Lognormal {
    fn standard(&self, time: f64) -> f64 {
        libm::log(time / self.median) / self.sigma
    }
}

impl Family for Lognormal {
    fn parameters(&self) -> Vec<f64> {
        vec![self.sigma, self.median]
    }

    fn variance(&self) -> Option<f64> {
        Some(scaled_power(self.median, 2.0, self.sigma * self.sigma) * libm::expm1(self.sigma * self.sigma))
    }

    fn scale(&self) -> f64 {
        self.median
    }

    fn excess(&self) -> Excess {
        Excess::Smooth(LogTimeDensity {
            mode: self.median,
            width: 2.0 * self.sigma,
            tail_index: f64::INFINITY,
            shape: self.sigma,
            log_weight: |sigma, v| -(v / sigma) * (v / sigma) / 2.0,
        })
    }

    /// E Xⁿ = e^(nμ + n²σ² / 2).
    fn moment(&self, order: f64) -> ClosedMoment {
        ClosedMoment::Finite(scaled_power(self.median, order, (order * self.sigma).powi(2) / 2.0))
    }

    /// The mode is e^(μ - σ²).
    fn mode(&self) -> Option<f64> {
        Some(self.median * libm::exp(-self.sigma * self.sigma))
    }

    fn at_score(&self, score: f64) -> Option<f64> {
        Some(self.median * crate::score::exp_of_a_draw(self.sigma * score))
    }

    fn median(&self) -> Option<f64> {
        Some(self.median)
    }

    /// F(t) = Φ(z), for z = (ln t - μ) / σ.
    fn tails(&self, time: f64) -> Tails {
        normal_tails(self.standard(time))
    }

    /// f(t) = φ(z) / (σt), for z = (ln t - μ) / σ.
    fn density(&self, time: f64) -> f64 {
        if time > 0.0 { normal_density(self.standard(time)) / self.sigma / time } else { 0.0 }
    }

    /// h(t) = φ(z) / ((1 - Φ(z)) σt) beyond the median, for z = (ln t - μ) / σ.
    fn hazard(&self, time: f64) -> Option<f64> {
        (time > self.median).then(|| normal_hazard(self.standard(time)) / self.sigma / time)
    }

    fn sample(&self, random: &mut Pcg64Mcg) -> Option<f64> {
        Some(
            (self.median * libm::exp(self.sigma * random.sample::<f64, _>(StandardNormal)))
                .clamp(f64::MIN_POSITIVE, LONGEST_SAMPLE),
        )
    }
}
