//! The special functions behind the laws, with both tails to 1e-300.
//!
//! statrs takes x^a e^-x / Γ(a) from three large logarithms, which costs a digit for each decade of the shape,
//! and no crate has Mills's ratio.

use std::f64::consts::{FRAC_1_SQRT_2, TAU};

use relitab_base::number::LOST;

use super::Tails;

/// The argument from which on Mills's ratio comes from Laplace's continued fraction.
const FAR_OUT: f64 = 4.0;
/// The terms of Laplace's continued fraction that give all digits from `FAR_OUT` on.
const MILLS_TERMS: u8 = 60;
/// From this shape on, five terms of Stirling's series give all digits.
pub(super) const STIRLING_SHAPE: f64 = 15.0;
/// From this shape on, a series would be long, and two terms of an expansion in the shape give all digits.
const TEMME_SHAPE: f64 = 1e6;
/// The most terms of a series or a continued fraction. A shape of 1e12 takes about so many.
pub(super) const MAX_TERMS: u32 = 20_000_000;

/// The standard normal density, φ(z) = e^(-z² / 2) / √(2π).
pub(super) fn normal_density(z: f64) -> f64 {
    libm::exp(-z * z / 2.0) / TAU.sqrt()
}

/// The standard normal tails Φ(z) and 1 - Φ(z), each from `erfc`.
pub(super) fn normal_tails(z: f64) -> Tails {
    Tails { below: libm::erfc(-z * FRAC_1_SQRT_2) / 2.0, above: libm::erfc(z * FRAC_1_SQRT_2) / 2.0 }
}

/// The standard normal hazard less z, which is the mean excess E(Z - z | Z > z).
pub(super) fn normal_excess(z: f64) -> f64 {
    if z < FAR_OUT {
        return normal_density(z) / normal_tails(z).above - z;
    }
    (1..=MILLS_TERMS).rev().fold(0.0, |rest, term| f64::from(term) / (z + rest))
}

/// The standard normal hazard φ(z) / (1 - Φ(z)), which is the reciprocal of Mills's ratio.
pub(super) fn normal_hazard(z: f64) -> f64 {
    if z < FAR_OUT { normal_density(z) / normal_tails(z).above } else { z + normal_excess(z) }
}

/// x^count e^-x / Γ(count + 1), by the saddle-point form of Loader (2000).
pub(super) fn poisson_term(count: f64, x: f64) -> f64 {
    if count < STIRLING_SHAPE {
        let power = if count == 0.0 { 0.0 } else { count * libm::log(x) };
        return libm::exp(power - x - libm::lgamma(count + 1.0));
    }
    let square = count * count;
    let stirling = (1.0 / 12.0
        - (1.0 / 360.0 - (1.0 / 1260.0 - (1.0 / 1680.0 - 1.0 / 1188.0 / square) / square) / square) / square)
        / count;
    libm::exp(-stirling - deviance(count, x)) / (TAU * count).sqrt()
}

/// count · ln(count / x) + x - count, without its cancellation.
fn deviance(count: f64, x: f64) -> f64 {
    let ratio = (count - x) / (count + x);
    if ratio.abs() > 0.25 || ratio.is_nan() {
        return count * libm::log(count / x) + x - count;
    }
    let odd_powers = (1..20).rev().fold(0.0, |rest, term| ratio * ratio * (1.0 / f64::from(2 * term + 1) + rest));
    (count - x) * ratio + 2.0 * count * ratio * odd_powers
}

/// The regularised incomplete gamma functions P(a, x) = γ(a, x) / Γ(a) and Q(a, x) = 1 - P(a, x), for the shape a.
pub fn gamma_tails(shape: f64, x: f64) -> Tails {
    if shape >= TEMME_SHAPE && x.is_finite() {
        return tails_for_a_great_shape(shape, x);
    }
    if x >= shape + 1.0 {
        let above = if x.is_finite() { shape * poisson_term(shape, x) / (x * gamma_hazard(shape, x)) } else { 0.0 };
        return Tails { below: 1.0 - above, above };
    }
    let below = gamma_series(shape, x) * poisson_term(shape, x);
    Tails { below, above: if shape < 1.0 && below > 0.5 { above_for_a_small_shape(shape, x) } else { 1.0 - below } }
}

/// The incomplete gamma functions by Temme's uniform expansion (1979). Its coefficients are series in η, which is small
/// wherever the correction has not underflowed.
fn tails_for_a_great_shape(shape: f64, x: f64) -> Tails {
    const FIRST: [f64; 7] =
        [-1.0 / 3.0, 1.0 / 12.0, -2.0 / 135.0, 1.0 / 864.0, 1.0 / 2835.0, -139.0 / 777600.0, 1.0 / 25515.0];
    const SECOND: [f64; 3] = [-1.0 / 540.0, -1.0 / 288.0, 1.0 / 378.0];
    let z = (2.0 * deviance(shape, x)).sqrt().copysign(x - shape);
    let eta = (z / shape.sqrt()).clamp(-1.0, 1.0);
    let series = |terms: &[f64]| terms.iter().rev().fold(0.0, |rest, term| term + eta * rest);
    let correction = normal_density(z) / shape.sqrt() * (series(&FIRST) + series(&SECOND) / shape);
    let Tails { below, above } = normal_tails(z);
    Tails { below: (below - correction).max(0.0), above: (above + correction).max(0.0) }
}

/// The series Σ x^n / ((shape + 1) … (shape + n)) from n = 0, which is P(shape, x) / `poisson_term(shape, x)`.
pub(super) fn gamma_series(shape: f64, x: f64) -> f64 {
    let (mut term, mut sum) = (1.0, 1.0);
    for count in 1..MAX_TERMS {
        term *= x / (shape + f64::from(count));
        sum += term;
        if term < LOST * sum {
            break;
        }
    }
    sum
}

/// 1 - x^a / Γ(a + 1) · (1 + a Σ (-x)^n / ((a + n) n!)), with the first difference taken apart.
fn above_for_a_small_shape(shape: f64, x: f64) -> f64 {
    let logarithm = shape * libm::log(x) - ln_gamma_1p(shape);
    let (mut term, mut sum) = (1.0, 0.0);
    for count in (1..30).map(f64::from) {
        term *= -x / count;
        sum += term / (shape + count);
    }
    -libm::expm1(logarithm) - libm::exp(logarithm) * shape * sum
}

/// ln Γ(1 + x), whose slope makes up for what 1 + x rounds away.
pub(super) fn ln_gamma_1p(x: f64) -> f64 {
    const EULER: f64 = 0.577_215_664_901_532_9;
    libm::lgamma(1.0 + x) - EULER * (x - ((1.0 + x) - 1.0))
}

/// The hazard of the gamma law of scale 1, for x ≥ shape + 1: Legendre's continued fraction, by Lentz's method.
pub(super) fn gamma_hazard(shape: f64, x: f64) -> f64 {
    let mut fraction = x + 1.0 - shape;
    let (mut upper, mut lower) = (fraction, 0.0);
    for count in (1..MAX_TERMS).map(f64::from) {
        let (numerator, denominator) = (count * (shape - count), x + 1.0 - shape + 2.0 * count);
        lower = 1.0 / (denominator + numerator * lower);
        upper = denominator + numerator / upper;
        fraction *= upper * lower;
        if (upper * lower - 1.0).abs() <= f64::EPSILON {
            break;
        }
    }
    fraction / x
}

/// `scale^order · e^logarithm`, without overflow on the way.
pub(super) fn scaled_power(scale: f64, order: f64, logarithm: f64) -> f64 {
    let (power, factor) = (libm::pow(scale, order), libm::exp(logarithm));
    if power.is_normal() && factor.is_normal() {
        power * factor
    } else {
        libm::exp(order * libm::log(scale) + logarithm)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_expansion_for_a_great_shape_meets_the_series_and_the_fraction() {
        let shape = TEMME_SHAPE.next_down();
        for deviations in [-30.0, -2.0, 0.0, 0.7, 30.0] {
            let x = shape + deviations * shape.sqrt();
            let (usual, expanded) = (gamma_tails(shape, x), tails_for_a_great_shape(shape, x));
            assert!(
                (expanded.below / usual.below - 1.0).abs().max((expanded.above / usual.above - 1.0).abs()) < 1e-12,
                "{x}"
            );
        }
    }

    #[test]
    fn the_upper_gamma_tail_of_a_whole_shape_is_a_poisson_sum() {
        for (shape, x) in [(1, 0.5), (5, 2.0), (5, 300.0), (40, 39.0), (40, 90.0)] {
            let (mut term, mut sum) = (libm::exp(-x), 0.0);
            for count in 1..=shape {
                sum += term;
                term *= x / f64::from(count);
            }
            crate::testing::assert_close(gamma_tails(shape.into(), x).above, sum, 1e-12);
        }
    }
}
