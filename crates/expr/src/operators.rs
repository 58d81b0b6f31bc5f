//! The values of the binary operators in doubles, which the interpreter and the tapes share.

use relitab_arithmetic::Bounded;

use crate::syntax::Operator;

impl Operator {
    /// The operator applied to two plain doubles. A comparison or a connective gives 1 or 0.
    #[inline(always)]
    pub fn on_doubles(self, left: f64, right: f64) -> f64 {
        match self {
            Self::Or => f64::from((left != 0.0) | (right != 0.0)),
            Self::And => f64::from((left != 0.0) & (right != 0.0)),
            Self::Equal => f64::from(left == right),
            Self::Unequal => f64::from(left != right),
            Self::Less => f64::from(left < right),
            Self::AtMost => f64::from(left <= right),
            Self::Greater => f64::from(left > right),
            Self::AtLeast => f64::from(left >= right),
            Self::Add => left + right,
            Self::Subtract => left - right,
            Self::Multiply => left * right,
            Self::Divide => left / right,
            Self::Power => libm::pow(left, right),
        }
    }

    /// The operator applied to two small whole numbers, where its result is known to be one too.
    #[inline(always)]
    pub fn on_shorts(self, left: i16, right: i16) -> i16 {
        match self {
            Self::Or => ((left != 0) | (right != 0)).into(),
            Self::And => ((left != 0) & (right != 0)).into(),
            Self::Equal => (left == right).into(),
            Self::Unequal => (left != right).into(),
            Self::Less => (left < right).into(),
            Self::AtMost => (left <= right).into(),
            Self::Greater => (left > right).into(),
            Self::AtLeast => (left >= right).into(),
            Self::Add => left.wrapping_add(right),
            Self::Subtract => left.wrapping_sub(right),
            Self::Multiply => left.wrapping_mul(right),
            Self::Divide | Self::Power => self.on_doubles(left.into(), right.into()) as i16,
        }
    }

    /// The operator applied to two doubles with error bounds. A comparison is in doubt where the bounds overlap.
    #[inline(always)]
    pub fn on_bounded(self, left: Bounded, right: Bounded) -> Bounded {
        match self {
            Self::Add => left.plus(right),
            Self::Subtract => left.minus(right),
            Self::Multiply => left.times(right),
            Self::Divide => left.over(right),
            Self::Power => left.raised_to(right),
            _ => Bounded::exact(self.on_doubles(left.value, right.value)).doubted_if(
                // Two infinities may be overflows of different numbers.
                left.overlaps(right) | (left.value.is_infinite() & right.value.is_infinite()),
            ),
        }
    }
}
