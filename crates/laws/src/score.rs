//! Standard normal scores, and the functions of them that draws need.

use std::f64::consts::{LN_2, LOG2_E};

use crate::tails::Tails;

/// The scores below which a standard normal law has some probabilities, to about 1e-9 (Acklam, 2003).
#[inline(always)]
pub fn normal_scores<const N: usize>(levels: [f64; N]) -> [f64; N] {
    const CENTRE: [[f64; 6]; 2] = [
        [
            -39.69683028665376,
            220.9460984245205,
            -275.9285104469687,
            138.357751867269,
            -30.66479806614716,
            2.506628277459239,
        ],
        [-54.47609879822406, 161.5858368580409, -155.6989798598866, 66.80131188771972, -13.28068155288572, 1.0],
    ];
    const TAIL: [[f64; 6]; 2] = [
        [
            -0.007784894002430293,
            -0.3223964580411365,
            -2.400758277161838,
            -2.549732539343734,
            4.374664141464968,
            2.938163982698783,
        ],
        [0.0, 0.007784695709041462, 0.3224671290700398, 2.445134137142996, 3.754408661907416, 1.0],
    ];
    /// The probability of each tail that has the second rational function.
    const IN_A_TAIL: f64 = 0.02425;

    // The first loop has no branch, and so becomes vector instructions.
    let mut scores = levels;
    for score in &mut scores {
        let offset = *score - 0.5;
        *score = offset * polynomial(&CENTRE[0], offset * offset) / polynomial(&CENTRE[1], offset * offset);
    }
    for (score, level) in scores.iter_mut().zip(levels).filter(|(_, level)| (level - 0.5).abs() > 0.5 - IN_A_TAIL) {
        let root = (-2.0 * libm::log(level.min(1.0 - level))).sqrt();
        *score = (polynomial(&TAIL[0], root) / polynomial(&TAIL[1], root)).copysign(level - 0.5);
    }
    scores
}

/// A polynomial by Horner's rule, from its highest coefficient down.
#[inline(always)]
fn polynomial(coefficients: &[f64], x: f64) -> f64 {
    coefficients[1..].iter().fold(coefficients[0], |sum, next| sum * x + next)
}

/// eˣ to about 1e-12, which is more than a score has. Lognormal draws would spend most of their time on the last digits.
#[inline(always)]
pub(crate) fn exp_of_a_draw(x: f64) -> f64 {
    /// Within this size, the power of 2 is a normal number.
    const IN_RANGE: f64 = 700.0;
    /// A sum with this has no fraction, and has the whole number in its last bits.
    const ROUNDER: f64 = (3_u64 << 51) as f64;
    if x.abs() > IN_RANGE {
        return libm::exp(x);
    }
    let rounded = x * LOG2_E + ROUNDER;
    let rest = x - (rounded - ROUNDER) * LN_2;
    let cosh = polynomial(&[1.0 / 3_628_800.0, 1.0 / 40_320.0, 1.0 / 720.0, 1.0 / 24.0, 0.5, 1.0], rest * rest);
    let sinh = rest * polynomial(&[1.0 / 362_880.0, 1.0 / 5040.0, 1.0 / 120.0, 1.0 / 6.0, 1.0], rest * rest);
    (cosh + sinh) * f64::from_bits(rounded.to_bits().wrapping_add(1023) << 52)
}

/// The cumulative hazard at which a law has the level of a score.
pub(crate) fn hazard_at(score: f64) -> f64 {
    let Tails { below, above } = Tails::of_score(score);
    if below < 0.5 { -libm::log1p(-below) } else { -libm::log(above) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_exponential_of_a_draw_has_twelve_digits() {
        for x in (-2000..2000).map(|step| 0.353 * f64::from(step)) {
            assert!((exp_of_a_draw(x) / x.exp() - 1.0).abs() < 1e-12, "{x}");
        }
    }

    #[test]
    fn a_score_has_the_level_that_gave_it() {
        for level in [1e-12, 1e-5, 0.02, 0.03, 0.3, 0.5, 0.9, 0.999] {
            assert!((Tails::of_score(normal_scores([level])[0]).below / level - 1.0).abs() < 1e-7, "{level}");
        }
    }
}
