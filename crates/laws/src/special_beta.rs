//! The beta function and its kin: ratios of gamma functions, the digamma function, and both tails of the incomplete one.

use std::f64::consts::PI;

use relitab_arithmetic::BERNOULLI;
use relitab_base::number::LOST;

use super::Tails;
use super::special::{MAX_TERMS, STIRLING_SHAPE, ln_gamma_1p, poisson_term};

/// B₂ₖ / (2k), for the asymptotic series of the digamma function from k = 1 on.
fn series_terms() -> [f64; BERNOULLI.len()] {
    std::array::from_fn(|k| BERNOULLI[k][0] / (BERNOULLI[k][1] * (2 * k + 2) as f64))
}

/// The digamma function ψ(x), which is the slope of ln Γ.
pub fn digamma(x: f64) -> f64 {
    if x <= 0.0 {
        let fraction = x - x.round();
        return if fraction == 0.0 { f64::NAN } else { digamma(1.0 - x) - PI / libm::tan(PI * fraction) };
    }
    let steps = (STIRLING_SHAPE - x).ceil().max(0.0);
    let (far, near) = (x + steps, (0..steps as u32).rev().map(|step| 1.0 / (x + f64::from(step))).sum::<f64>());
    let series = series_terms().iter().rev().fold(0.0, |rest, term| (term + rest) / (far * far));
    libm::log(far) - 0.5 / far - series - near
}

/// ln Γ(x + by) - ln Γ(x), for positive x and x + by, without the cancellation of the two.
pub fn ln_gamma_ratio(x: f64, by: f64) -> f64 {
    if by < 0.0 {
        return -ln_gamma_ratio(x + by, -by);
    }
    let steps = (STIRLING_SHAPE - x).ceil().max(0.0);
    let (far, near) = (x + steps, (0..steps as u32).map(|step| libm::log1p(by / (x + f64::from(step)))).sum::<f64>());
    let growth = libm::log1p(by / far);
    let of_term = |(term, power): (&f64, i32)| {
        term / f64::from(power) * libm::expm1(-f64::from(power) * growth) / far.powi(power)
    };
    let series: f64 = series_terms().iter().zip((1..).step_by(2)).map(of_term).sum();
    (far - 0.5) * growth + by * (libm::log(far + by) - 1.0) + series - near
}

/// ln B(a, b).
pub fn ln_beta(a: f64, b: f64) -> f64 {
    libm::lgamma(a.min(b)) - ln_gamma_ratio(a.max(b), a.min(b))
}

/// The binomial probability of so many hits and misses, which need not be whole. A hit has the probability
/// `chance.below`.
pub(super) fn binomial_term(hits: f64, misses: f64, chance: Tails) -> f64 {
    let trials = hits + misses;
    poisson_term(hits, trials * chance.below)
        * (poisson_term(misses, trials * chance.above) / poisson_term(trials, trials))
}

/// xᵃ (1 - x)ᵇ / B(a, b), where `x` holds x and 1 - x.
pub(super) fn beta_term(a: f64, b: f64, x: Tails) -> f64 {
    binomial_term(a, b, x) * (a / (a + b) * b)
}

/// The regularised incomplete beta function Iₓ(a, b) and its complement. `x` holds x and 1 - x.
pub fn beta_tails(a: f64, b: f64, x: Tails) -> Tails {
    if x.below <= 0.0 || x.above <= 0.0 {
        return Tails { below: f64::from(x.below > 0.0), above: f64::from(x.below <= 0.0) };
    }
    if (b + 1.0) * x.below > (a + 1.0) * x.above {
        return beta_tails(b, a, x.swapped()).swapped();
    }
    let below = beta_term(a, b, x) / continued_fraction(a, b, x);
    Tails { below, above: if a < 1.0 && below > 0.5 { above_for_a_small_shape(a, b, x.below) } else { 1.0 - below } }
}

/// The continued fraction of DiDonato and Morris (1992), by Lentz's method.
fn continued_fraction(a: f64, b: f64, Tails { below: x, above: y }: Tails) -> f64 {
    let lead = a * y - b * x + 1.0;
    let mut fraction = a * lead / (a + 1.0);
    let (mut upper, mut lower) = (fraction, 0.0);
    for m in (1..MAX_TERMS).map(f64::from) {
        let odd = a + (2.0 * m - 1.0);
        let numerator = (a + (m - 1.0)) / odd * (a + b + (m - 1.0)) / odd * m * ((b - m) * x) * x;
        let denominator = m + m * (b - m) * x / odd + (a + m) * (lead + m * (1.0 + y)) / (odd + 2.0);
        lower = 1.0 / (denominator + numerator * lower);
        upper = denominator + numerator / upper;
        fraction *= upper * lower;
        if (upper * lower - 1.0).abs() <= f64::EPSILON {
            break;
        }
    }
    fraction
}

/// 1 - xᵃ / (a B(a, b)) · (1 + a Σ (1 - b)ₙ xⁿ / ((a + n) n!)), with the first difference taken apart.
fn above_for_a_small_shape(a: f64, b: f64, x: f64) -> f64 {
    let logarithm = a * libm::log(x) + ln_gamma_ratio(b, a) - ln_gamma_1p(a);
    let (mut term, mut sum) = (1.0, 0.0);
    for count in (1..MAX_TERMS).map(f64::from) {
        term *= (count - b) * x / count;
        sum += term / (a + count);
        if term.abs() <= LOST * sum.abs() {
            break;
        }
    }
    -libm::expm1(logarithm) - libm::exp(logarithm) * a * sum
}
