//! Powers, exponentials and logarithms of exact numbers, and the way to any other smooth function.

use std::cmp::Ordering;

use relitab_base::Result;

use super::{Exact, Real, not_rational};
use crate::field::Field;
use crate::interval::{self, Big, Interval, big};

/// Beyond e to this power, a number counts as infinite, and its reciprocal as 0.
const MAX_LOGARITHM: f64 = 1e6;
/// The cost of a function such as `exp`, in operations.
const FUNCTION_COST: u64 = 100;
/// The greatest radius of a result of `smooth`. A wider interval would tie with numbers that plainly differ from it.
const MAX_SMOOTH_RADIUS: f64 = 1e-3;

impl Exact {
    /// Applies a monotone function to a finite number within its domain. `name` names the function in an error.
    pub fn monotone(&self, name: &str, number: &Real, function: impl Fn(&Big) -> Big) -> Result<Real> {
        self.spend(FUNCTION_COST)?;
        Ok(Real::Interval(self.interval(&format!("`{name}`"), number)?.through(function)))
    }

    /// Applies any smooth function to a finite number, where its slope is at most `steepness` in size.
    pub fn smooth(&self, name: &str, number: &Real, function: impl Fn(&Big) -> Big, steepness: f64) -> Result<Real> {
        self.spend(FUNCTION_COST)?;
        let interval = self.interval(&format!("`{name}`"), number)?;
        let bits = interval.bits;
        let radius = steepness.is_finite().then(|| interval.half_width() * big(steepness, bits));
        let radius = radius.filter(|radius| *radius <= big(MAX_SMOOTH_RADIUS, bits)).ok_or_else(|| self.too_long())?;
        let middle = function(&interval.middle().with_precision(bits).value());
        Ok(Real::Interval(Interval::ball(middle, radius, bits)))
    }

    /// An interval around π.
    pub fn pi(&self) -> Result<Real> {
        self.monotone("pi", &self.whole(1), |one| Big::pi(one.precision()))
    }

    /// Fails for a function that gives no rational function, where only those will do.
    pub fn need_intervals(&self, what: &str) -> Result<()> {
        if self.has_intervals() { Ok(()) } else { Err(not_rational(what)) }
    }

    /// The exponential e^power, which is exactly 1 at 0 and otherwise an interval, unless it counts as 0 or infinite.
    pub fn exp(&self, power: &Real) -> Result<Real> {
        self.need_intervals("`exp`")?;
        match power.middle() {
            _ if self.is_zero(power) => Ok(self.whole(1)),
            Some(power) if power.abs() > MAX_LOGARITHM => self.typed(libm::exp(power)),
            _ => self.monotone("exp", power, interval::exp),
        }
    }

    /// The natural logarithm, which is exactly 0 at 1 and -∞ at 0. A negative number is an error.
    pub fn ln(&self, number: &Real) -> Result<Real> {
        self.need_intervals("`ln`")?;
        match self.sign(number)? {
            Ordering::Less => Err(self.undefined(&[number])),
            Ordering::Equal => Ok(Real::Infinite(f64::NEG_INFINITY)),
            Ordering::Greater if *number == self.whole(1) => Ok(self.whole(0)),
            Ordering::Greater => self.monotone("ln", number, interval::ln),
        }
    }

    /// The power base^power. Without intervals, the power must be a whole number.
    pub fn power(&self, base: &Real, power: &Real) -> Result<Real> {
        if base.is_infinite() || power.is_infinite() || (self.has_intervals() && self.is_zero(base)) {
            return self.in_the_limit(base, power, libm::pow);
        }
        let whole = self.as_whole(power);
        if !self.has_intervals() {
            let whole = whole.ok_or_else(|| not_rational("a power that is not a whole number"))?;
            let power = i32::try_from(whole).unwrap_or(i32::MAX);
            return self.ring.raise(base.fraction()?, power.into()).map(Real::Fraction);
        }
        if let Some(small) = whole.as_ref().and_then(|whole| i16::try_from(whole).ok()) {
            return self.by_squaring(base, small);
        }
        match (self.sign(base)?, whole) {
            (Ordering::Less, None) => Err(self.undefined(&[base, power])),
            (Ordering::Less, Some(whole)) => {
                let size = self.power(&base.negated(), power)?;
                Ok(if whole % 2_i8 == 0 { size } else { size.negated() })
            }
            _ => self.exp(&self.multiply(&self.ln(base)?, power)?),
        }
    }

    fn by_squaring(&self, base: &Real, power: i16) -> Result<Real> {
        let mut product = self.whole(1);
        let bits = u16::BITS - power.unsigned_abs().leading_zeros();
        for bit in (0..bits).rev() {
            product = self.multiply(&product, &product)?;
            if power.unsigned_abs() >> bit & 1 == 1 {
                product = self.multiply(&product, base)?;
            }
        }
        if power < 0 { self.divide(&self.whole(1), &product) } else { Ok(product) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn well_known_constants_are_right_to_forty_decimals() {
        let exact = Exact::with_intervals(192, u64::MAX);
        let [half, two] = ["0.5", "2"].map(|text| exact.decimal(text).unwrap());
        let cases = [
            (exact.pi(), "3.1415926535897932384626433832795028841971"),
            (exact.exp(&exact.whole(1)), "2.7182818284590452353602874713526624977572"),
            (exact.ln(&two), "0.6931471805599453094172321214581765680755"),
            (exact.power(&two, &half), "1.4142135623730950488016887242096980785696"),
        ];
        for (found, digits) in cases {
            let rest = exact.subtract(&found.unwrap(), &exact.decimal(digits).unwrap()).unwrap();
            assert!((0.0..1e-40).contains(&rest.middle().unwrap()), "{digits}");
        }
    }
}
