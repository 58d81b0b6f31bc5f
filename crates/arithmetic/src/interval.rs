//! Intervals with ends of many bits (Moore, 1966), for numbers that are no fractions.

use std::cell::RefCell;
use std::cmp::Ordering;

use dashu_float::round::mode::HalfEven;
use dashu_float::{ConstCache, FBig};
use dashu_int::IBig;

/// A binary float of arbitrary precision, rounded to nearest with ties to even.
pub type Big = FBig<HalfEven>;

/// So many of an end's last bits are taken to be spoilt by the operation that gave it.
const SPOILT_BITS: usize = 4;

/// A closed interval around one real number. Each operation widens its ends by more than it has rounded them.
#[derive(Debug, Clone, PartialEq)]
pub struct Interval {
    pub low: Big,
    pub high: Big,
    /// The precision of the ends.
    pub bits: usize,
}

/// A finite double, ready for arithmetic with so many bits.
pub fn big(value: f64, bits: usize) -> Big {
    Big::try_from(value).unwrap_or(Big::ZERO).with_precision(bits).value()
}

/// The absolute value of a float of many bits.
pub fn magnitude(number: &Big) -> Big {
    if *number < Big::ZERO { -number } else { number.clone() }
}

thread_local! {
    /// The series for ln 2, which would take most of the time of each exponential and logarithm.
    static CONSTANTS: RefCell<ConstCache> = RefCell::default();
}

/// The exponential of a float of many bits.
pub fn exp(power: &Big) -> Big {
    let found = CONSTANTS.with_borrow_mut(|constants| power.context().exp(power.repr(), Some(constants)));
    found.map_or_else(|_| power.exp(), |rounded| rounded.value())
}

/// The natural logarithm of a positive float of many bits.
pub fn ln(number: &Big) -> Big {
    let found = CONSTANTS.with_borrow_mut(|constants| number.context().ln(number.repr(), Some(constants)));
    found.map_or_else(|_| number.ln(), |rounded| rounded.value())
}

impl Interval {
    /// The least interval around some rounded numbers.
    fn around<const N: usize>(mut ends: [Big; N], bits: usize) -> Self {
        ends.sort();
        // Some results come with unlimited precision, which cannot be divided.
        let [low, high] = [&ends[0], &ends[N - 1]].map(|end| end.clone().with_precision(bits).value());
        let slack = |end: &Big| magnitude(end) >> (bits - SPOILT_BITS) as isize;
        Self { low: &low - slack(&low), high: &high + slack(&high), bits }
    }

    /// An interval of `bits` bits around numerator / denominator.
    pub fn of_fraction(numerator: IBig, denominator: IBig, bits: usize) -> Self {
        let [numerator, denominator] =
            [numerator, denominator].map(|whole| Big::from(whole).with_precision(bits).value());
        Self::around([numerator / denominator], bits)
    }

    /// An interval that holds all numbers within `radius` of `middle`.
    pub fn ball(middle: Big, radius: Big, bits: usize) -> Self {
        Self::around([&middle - &radius, &middle + &radius], bits)
    }

    /// Half the width, (high - low) / 2, with the precision of the ends.
    pub fn half_width(&self) -> Big {
        (&self.high - &self.low) >> 1
    }

    /// The midpoint, (low + high) / 2.
    pub fn middle(&self) -> Big {
        (&self.low + &self.high) >> 1
    }

    /// Half the width, as a double.
    pub fn radius(&self) -> f64 {
        self.half_width().to_f64().value()
    }

    /// Whether both ends are exactly 0.
    pub fn is_zero(&self) -> bool {
        self.low == Big::ZERO && self.high == Big::ZERO
    }

    /// The sign of all numbers in the interval, or `None` if it holds 0.
    pub fn sign(&self) -> Option<Ordering> {
        if self.low > Big::ZERO {
            Some(Ordering::Greater)
        } else if self.high < Big::ZERO {
            Some(Ordering::Less)
        } else {
            None
        }
    }

    /// The whole number nearest to the midpoint, if the interval holds it.
    pub fn whole_within(&self) -> Option<IBig> {
        let whole = self.middle().round();
        (self.low <= whole && whole <= self.high).then(|| whole.to_int().value())
    }

    /// The interval [-high, -low].
    pub fn negated(&self) -> Self {
        Self { low: -&self.high, high: -&self.low, bits: self.bits }
    }

    /// An interval around x + y, from the sums of the ends.
    pub fn plus(&self, other: &Self) -> Self {
        Self::around([&self.low + &other.low, &self.high + &other.high], self.bits)
    }

    /// An interval around x · y, from the four products of the ends.
    pub fn times(&self, other: &Self) -> Self {
        let corners =
            [&self.low * &other.low, &self.low * &other.high, &self.high * &other.low, &self.high * &other.high];
        Self::around(corners, self.bits)
    }

    /// An interval around 1 / x. The interval of x must not hold 0.
    pub fn reciprocal(&self) -> Self {
        self.through(|end| Big::ONE / end)
    }

    /// The image of the interval under a function that is monotone on it.
    pub fn through(&self, function: impl Fn(&Big) -> Big) -> Self {
        Self::around([function(&self.low), function(&self.high)], self.bits)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_square_of_a_root_holds_the_number_and_little_else() {
        let root = Interval::of_fraction(2.into(), 1.into(), 128).through(Big::sqrt);
        let square = root.times(&root);
        assert_eq!(square.whole_within(), Some(2.into()));
        assert!(square.radius() < 1e-35);
        assert_eq!(root.whole_within(), None);
    }

    #[test]
    fn a_negative_factor_swaps_the_ends() {
        let third = Interval::of_fraction(1.into(), 3.into(), 128);
        let product = third.times(&Interval::of_fraction((-3).into(), 1.into(), 128));
        assert_eq!(product.whole_within(), Some((-1).into()));
        assert_eq!(product.plus(&product.negated()).sign(), None);
    }
}
