//! Floating point with an exponent that neither overflows nor underflows.
//!
//! The ratio of two stationary probabilities can pass 1e308 even where the answer is ordinary.

use std::iter::Sum;
use std::ops::{Add, AddAssign, Div, Mul};

use relitab_base::{Error, Result};

/// A mantissa is rescaled when it is above this, or below its reciprocal. Products of several then stay in range.
const MAX_MANTISSA: f64 = 1e38;
/// The exponent of infinity, and negated that of 0, so that a sum needs no case for either.
const ENDLESS_EXPONENT: i64 = 1 << 40;
/// Beyond this exponent, any mantissa gives 0 or infinity.
const MAX_EXPONENT: i64 = 2048;

/// `mantissa · 2^exponent`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Wide {
    mantissa: f64,
    exponent: i64,
}

/// 2^exponent for an exponent that is not positive; 0 below the normal doubles.
#[inline(always)]
fn power_of_two(exponent: i64) -> f64 {
    const BIAS: i64 = f64::MAX_EXP as i64 - 1;
    f64::from_bits(((exponent + BIAS).max(0) as u64) << (f64::MANTISSA_DIGITS - 1))
}

impl Wide {
    pub const ZERO: Self = Self { mantissa: 0.0, exponent: -ENDLESS_EXPONENT };
    pub const ONE: Self = Self { mantissa: 1.0, exponent: 0 };

    /// The same number, with its mantissa within `MAX_MANTISSA`.
    #[inline(always)]
    pub fn normalised(self) -> Self {
        match self.mantissa.abs() {
            size if (1.0 / MAX_MANTISSA..=MAX_MANTISSA).contains(&size) => self,
            0.0 => Self::ZERO,
            _ => self.rescaled(),
        }
    }

    #[cold]
    fn rescaled(self) -> Self {
        if !self.mantissa.is_finite() {
            return Self { exponent: ENDLESS_EXPONENT, ..self };
        }
        let (mantissa, shift) = libm::frexp(self.mantissa);
        Self { mantissa, exponent: self.exponent + i64::from(shift) }
    }

    /// The sum with another number, at the greater of their exponents.
    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        let exponent = self.exponent.max(other.exponent);
        let aligned = |term: Self| term.mantissa * power_of_two(term.exponent - exponent);
        Self { mantissa: aligned(self) + aligned(other), exponent }
    }

    /// The sum with a product of two finite, normalised numbers. None of the three may be negative. The result is not
    /// normalised, so that there is no branch, and a loop of this is compiled to vector instructions.
    #[inline(always)]
    pub fn plus_product(self, first: Self, second: Self) -> Self {
        self.plus(Self { mantissa: first.mantissa * second.mantissa, exponent: first.exponent + second.exponent })
    }

    /// Whether the number is exactly 0.
    pub fn is_zero(self) -> bool {
        self.mantissa == 0.0
    }

    /// Infinity with this number's sign.
    pub fn signed_infinity(self) -> f64 {
        f64::INFINITY.copysign(self.mantissa)
    }

    /// The nearest `f64`, which may be 0 or infinite.
    pub fn nearest(self) -> f64 {
        libm::scalbn(self.mantissa, self.exponent.clamp(-MAX_EXPONENT, MAX_EXPONENT) as i32)
    }

    /// The nearest `f64`; a finite value that would pass for infinite is an error.
    pub fn narrow(self) -> Result<f64> {
        match self.nearest() {
            value if value.is_infinite() && self.mantissa.is_finite() => {
                Err(Error::accuracy("the value is finite, but above 1e308").hint("choose a larger unit of time"))
            }
            value => Ok(value),
        }
    }

    /// The sum of weight · value over two lists of one length.
    pub fn dot(weights: &[Wide], values: &[f64]) -> Wide {
        weights.iter().zip(values).map(|(weight, value)| *weight * Wide::from(*value)).sum()
    }
}

impl From<f64> for Wide {
    #[inline]
    fn from(value: f64) -> Self {
        Self { mantissa: value, exponent: 0 }.normalised()
    }
}

impl Add for Wide {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        self.plus(other).normalised()
    }
}

impl AddAssign for Wide {
    #[inline]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl Mul for Wide {
    type Output = Self;

    /// Zero times infinity is zero, as in any expectation.
    #[inline]
    fn mul(self, other: Self) -> Self {
        if self.is_zero() || other.is_zero() {
            return Self::ZERO;
        }
        Self { mantissa: self.mantissa * other.mantissa, exponent: self.exponent + other.exponent }.normalised()
    }
}

impl Div for Wide {
    type Output = Self;

    #[inline]
    fn div(self, other: Self) -> Self {
        Self { mantissa: self.mantissa / other.mantissa, exponent: self.exponent - other.exponent }.normalised()
    }
}

impl Sum for Wide {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::ZERO, Add::add)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_ratio_is_ordinary_where_its_parts_are_beyond_doubles() {
        let tiny = Wide::from(1e-200) * Wide::from(1e-200);
        assert_eq!(tiny.nearest(), 0.0);
        assert!((((tiny + tiny) / tiny).nearest() - 2.0).abs() < 1e-15);
        assert!((Wide::ONE / tiny).narrow().is_err());
    }
}
