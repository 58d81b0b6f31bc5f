//! From doubles with bounds to exact numbers, and back.

use relitab_base::Result;

use super::{Exact, Real, not_rational};
use crate::bounded::{Bounded, Doubt, MAX_WHOLE, Origin, ROUNDING, underflow};
use crate::field::Field;
use crate::interval::{Interval, big};

impl Exact {
    /// Takes in the result of a numerical method, as an interval as wide as its error bound.
    ///
    /// `what` names the result in the error that arises where only a rational function would do.
    pub fn inexact(&self, what: &str, computed: Bounded) -> Result<Real> {
        let bits = self.bits.ok_or_else(|| not_rational(what))?;
        if computed.is_exact() {
            return self.typed(computed.value);
        }
        if !computed.error.is_finite() {
            return Err(self.too_long());
        }
        self.largest_input_error.set(self.largest_input_error.get().max(computed.error / computed.value.abs()));
        Ok(Real::Interval(Interval::ball(
            big(computed.value, bits) + big(computed.low, bits),
            big(computed.error, bits),
            bits,
        )))
    }

    /// The largest relative error of the results of numerical methods that have been taken in.
    pub fn largest_input_error(&self) -> f64 {
        self.largest_input_error.get()
    }

    /// The double for a number without symbols, with the doubt about it removed.
    pub fn settled(&self, number: &Real, doubt: Doubt) -> Option<Bounded> {
        // A difference that is lost in the errors of numerical methods is not known to be 0.
        let keeps_its_bound = doubt == Doubt::Value && self.largest_input_error() > 0.0;
        if self.is_zero(number) && !(keeps_its_bound && matches!(number, Real::Interval(_))) {
            return Some(Bounded::exact(0.0));
        }
        let whole = (doubt == Doubt::Wholeness).then(|| self.as_whole(number)).flatten();
        whole.map(|whole| Bounded::typed(whole.to_f64().value())).or_else(|| self.bounded(number))
    }

    /// The double for a number without symbols, with all that is unknown of it in its bound.
    pub fn bounded(&self, number: &Real) -> Option<Bounded> {
        let value = number.middle()?;
        let origin = match number {
            _ if self.largest_input_error() > 0.0 => Origin::Solved,
            Real::Interval(_) => Origin::Elementary,
            Real::Fraction(_) | Real::Infinite(_) => Origin::Rational,
        };
        let is_whole =
            matches!(number, Real::Fraction(_)) && value.abs() < MAX_WHOLE && self.as_whole(number).is_some();
        if is_whole || value.is_infinite() {
            return Some(Bounded::new(value, 0.0, origin));
        }

        let interval = self.interval("this", number).ok()?;
        if self.is_zero(number) {
            return Some(Bounded::new(0.0, value.abs() + interval.radius(), origin));
        }
        let low = (interval.middle() - big(value, interval.bits)).to_f64().value();
        Some(Bounded::of_sum(value, low, interval.radius() + ROUNDING * low.abs() + underflow(value), origin))
    }
}
