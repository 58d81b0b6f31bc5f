//! The Weibull law: S(t) = e^(-(t / η)^β) for t ≥ 0.

use rand::RngExt;
use rand_distr::Exp1;
use rand_pcg::Pcg64Mcg;
use relitab_calculus::turning_point;

use super::family::{ClosedMoment, Family};
use super::form::{Form, LawResult, derived_scale, positive, require};
use super::{Law, exponential};
use crate::score::hazard_at;
use crate::special::{gamma_hazard, gamma_series, scaled_power};
use crate::{Excess, LogTimeDensity, Tails};

/// The ratios of the standard deviation to the mean that are accepted.
const VARIATIONS: std::ops::RangeInclusive<f64> = 1e-6..=1e6;
/// Two shapes that enclose the shapes of all `VARIATIONS`.
const SHAPES: [f64; 2] = [0.02, 2e6];
/// Below this shape, the closed form of the limited mean magnifies an error of the shape.
const LEAST_CLOSED_SHAPE: f64 = 0.25;
/// The cumulative hazard up to which a series gives the limited mean more quickly than a continued fraction.
const LONGEST_SERIES: f64 = 8.0;
/// The cumulative hazard from which on the limited mean is the whole mean.
const EXHAUSTED_HAZARD: f64 = 55.0;
/// The value of 1 / β below which the terms in `ZETA` give all digits of `log_second_moment`.
const SMALL_INVERSE_SHAPE: f64 = 0.02;
/// Riemann's ζ(k) for k from 2 to 12.
const ZETA: [f64; 11] = [
    1.6449340668482264,
    1.2020569031595942,
    1.0823232337111381,
    1.03692775514337,
    1.0173430619844492,
    1.008349277381923,
    1.0040773561979444,
    1.0020083928260821,
    1.000994575127818,
    1.0004941886041194,
    1.000246086553308,
];

/// The ways to write a Weibull law: by its shape with its mean or its scale, or by its mean and standard deviation.
pub(super) const FORMS: &[Form] = &[
    Form::new("weibull", &["shape", "mean"], |given| with_mean(given[0], given[1])),
    Form::new("weibull", &["shape", "scale"], |given| with_scale(given[0], given[1])),
    Form::new("weibull", &["mean", "sd"], |given| with_moments(given[0], given[1])),
];

/// The Weibull law with the shape β and the scale η, together with its mean η Γ(1 + 1 / β).
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Weibull {
    shape: f64,
    scale: f64,
    mean: f64,
}

impl Weibull {
    /// (time / scale)^shape. `pow` takes three times as long, for a last digit that the law's bound does not claim.
    fn cumulative_hazard(&self, time: f64) -> f64 {
        libm::exp(self.shape * libm::log(time / self.scale))
    }

    fn density_from(&self, time: f64, cumulative_hazard: f64, above: f64) -> f64 {
        match above {
            0.0 => 0.0,
            _ if cumulative_hazard.is_normal() => self.shape * (cumulative_hazard / time) * above,
            _ => self.hazard(time).unwrap_or(f64::NAN) * above,
        }
    }
}

fn with_scale(shape: f64, scale: f64) -> LawResult {
    let mean = scale * libm::tgamma(1.0 + 1.0 / shape);
    let law = Weibull { shape: positive(shape, 0)?, scale: positive(scale, 1)?, mean };
    if shape == 1.0 { exponential::with_mean(scale) } else { Ok(Law::Weibull(law)) }
}

fn with_mean(shape: f64, mean: f64) -> LawResult {
    let unit_mean = libm::tgamma(1.0 + 1.0 / positive(shape, 0)?);
    with_scale(shape, derived_scale(positive(mean, 1)? / unit_mean)?)
}

/// The Weibull law with a given mean and standard deviation, whose shape solves Γ(1 + 2 / β) / Γ(1 + 1 / β)² = 1 + (sd
/// / mean)².
fn with_moments(mean: f64, sd: f64) -> LawResult {
    let variation = positive(sd, 1)? / positive(mean, 0)?;
    require(VARIATIONS.contains(&variation), 1, "from 1e-6 to 1e6 times the mean")?;
    let is_narrow_enough = |shape: f64| Ok(log_second_moment(1.0 / shape) <= libm::log1p(variation * variation));
    let shape = turning_point(SHAPES[0], SHAPES[1], is_narrow_enough).map_or(f64::NAN, |[_, shape]| shape);
    with_mean(if variation == 1.0 { 1.0 } else { shape }, mean)
}

/// ln Γ(1 + 2x) - 2 ln Γ(1 + x). For a small x the two cancel, so it is summed as Σ ζ(k) (2^k - 2) (-x)^k / k.
fn log_second_moment(x: f64) -> f64 {
    if x > SMALL_INVERSE_SHAPE {
        return libm::lgamma(1.0 + 2.0 * x) - 2.0 * libm::lgamma(1.0 + x);
    }
    (2..).zip(ZETA).map(|(k, zeta)| zeta * (2.0_f64.powi(k) - 2.0) * (-x).powi(k) / f64::from(k)).sum()
}

impl Family for Weibull {
    fn parameters(&self) -> Vec<f64> {
        vec![self.shape, self.scale]
    }

    fn scale(&self) -> f64 {
        self.scale
    }

    fn excess(&self) -> Excess {
        Excess::Smooth(LogTimeDensity {
            mode: self.scale,
            width: 1.0 / self.shape,
            tail_index: f64::INFINITY,
            shape: self.shape,
            log_weight: |shape, v| shape * v - libm::expm1(shape * v),
        })
    }

    /// E Xⁿ = ηⁿ Γ(1 + n / β), for n > -β.
    fn moment(&self, order: f64) -> ClosedMoment {
        ClosedMoment::finite_if(order > -self.shape, || {
            scaled_power(self.scale, order, libm::lgamma(1.0 + order / self.shape))
        })
    }

    /// E min(X, t) = E X · P(1 / β, (t / η)^β), where P is the regularised incomplete gamma function.
    fn limited_mean(&self, time: f64) -> Option<f64> {
        let (hazard, inverse) = (self.cumulative_hazard(time), 1.0 / self.shape);
        if !hazard.is_normal() || self.shape < LEAST_CLOSED_SHAPE {
            return None;
        }
        Some(match hazard {
            ..LONGEST_SERIES => time * libm::exp(-hazard) * gamma_series(inverse, hazard),
            ..EXHAUSTED_HAZARD => {
                self.mean - time * libm::exp(-hazard) * inverse / (hazard * gamma_hazard(inverse, hazard))
            }
            _ => self.mean,
        })
    }

    /// The mode is η (1 - 1 / β)^(1 / β), or 0 for β < 1.
    fn mode(&self) -> Option<f64> {
        Some(self.scale * libm::pow((1.0 - 1.0 / self.shape).max(0.0), 1.0 / self.shape))
    }

    /// S(t) = e^(-(t / η)^β).
    fn tails(&self, time: f64) -> Tails {
        Tails::of_hazard(self.cumulative_hazard(time))
    }

    /// f(t) = h(t) S(t).
    fn density(&self, time: f64) -> f64 {
        let hazard = self.cumulative_hazard(time);
        self.density_from(time, hazard, libm::exp(-hazard))
    }

    fn tails_and_density(&self, time: f64) -> (Tails, f64) {
        let hazard = self.cumulative_hazard(time);
        let tails = Tails::of_hazard(hazard);
        (tails, self.density_from(time, hazard, tails.above))
    }

    /// The median is η (ln 2)^(1 / β).
    fn at_score(&self, score: f64) -> Option<f64> {
        Some(self.scale * libm::pow(hazard_at(score), 1.0 / self.shape))
    }

    fn median(&self) -> Option<f64> {
        Some(self.scale * libm::pow(std::f64::consts::LN_2, 1.0 / self.shape))
    }

    /// h(t) = (β / η) (t / η)^(β - 1).
    fn hazard(&self, time: f64) -> Option<f64> {
        Some(self.shape / self.scale * libm::pow(time / self.scale, self.shape - 1.0))
    }

    fn sample(&self, random: &mut Pcg64Mcg) -> Option<f64> {
        Some((self.scale * libm::exp(libm::log(random.sample(Exp1)) / self.shape)).max(f64::MIN_POSITIVE))
    }
}
