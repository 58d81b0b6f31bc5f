//! The variables of a design, and the values that a search samples for each.

use crate::range::Range;

/// A search takes an infinite end to lie here. Every whole number up to it is a double.
const FAR: f64 = 9e15;
/// A range that reaches 0 or infinity is meant for values of about these sizes.
const MODERATE: std::ops::Range<f64> = 1e-2..1e2;
/// A positive range is sampled by its logarithm if its ends are so many times apart.
const WIDE: f64 = 20.0;
/// The share of the samples of a range from 0 that go to its small values, decade by decade.
const SMALL_SHARE: f64 = 0.125;
/// Those small values lie between these powers of ten, as shares of the range.
const SMALL_POWERS: [f64; 2] = [-12.0, -2.0];
/// A whole range of more values is sampled as a real one is.
const FEW_WHOLES: f64 = 1000.0;
/// An endless whole range is sampled only so far, since the number may be the size of a model.
const SAMPLED_WHOLES: f64 = 32.0;

/// A variable with its range, which includes its finite ends. A whole one has a finite first end.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Variable {
    pub low: f64,
    pub high: f64,
    pub is_whole: bool,
}

impl Variable {
    /// The ends of what is searched.
    pub(super) fn ends(self) -> [f64; 2] {
        [if self.low.is_finite() { self.low } else { -FAR }, if self.high.is_finite() { self.high } else { FAR }]
    }

    /// Whether the variable is real, and its range is more than a point.
    pub fn is_continuous(self) -> bool {
        !self.is_whole && self.low < self.high
    }

    /// Whether a value is at an end, or so large or so small that a formula may well have no value there.
    pub fn is_extreme(self, value: f64) -> bool {
        let is_open = self.low <= 0.0 || self.high.is_infinite();
        value == self.low || value == self.high || (is_open && !MODERATE.contains(&value.abs()))
    }

    /// The number of values of a variable that is not continuous.
    pub(super) fn count(self) -> f64 {
        self.high - self.low + 1.0
    }

    /// The allowed value that is nearest to a number.
    pub(super) fn nearest(self, value: f64) -> f64 {
        let [low, high] = self.ends();
        (if self.is_whole { value.round() } else { value }).clamp(low, high)
    }

    /// The value that a search tries for a share from 0 to 1. It rises with the share.
    pub fn sample(self, share: f64) -> f64 {
        let Self { low, high, is_whole } = self;
        let width = high - low;
        self.nearest(match share {
            _ if is_whole && width.is_infinite() => low + libm::pow(SAMPLED_WHOLES, share) - 1.0,
            _ if is_whole && width < FEW_WHOLES => low + (share * self.count()).floor(),
            _ if width.is_infinite() => {
                let open = Range { low, high };
                open.value(open.sample(share))
            }
            0.0 => low,
            1.0 => high,
            _ if low > 0.0 && high >= WIDE * low => low * libm::pow(high / low, share),
            _ if low == 0.0 => high * share_from_zero(share),
            _ => low + share * width,
        })
    }
}

/// The share of a range from 0 that is sampled for a share of the samples.
fn share_from_zero(share: f64) -> f64 {
    let [least, greatest] = SMALL_POWERS;
    if share < SMALL_SHARE {
        return libm::exp10(least + (greatest - least) * share / SMALL_SHARE);
    }
    let first_even = libm::exp10(greatest);
    first_even + (1.0 - first_even) * (share - SMALL_SHARE) / (1.0 - SMALL_SHARE)
}
