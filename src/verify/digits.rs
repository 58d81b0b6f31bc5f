//! The rules by which printed digits stand for a computed value.

use crate::solve::Methods;
use crate::spec::{Claim, Printed};

/// A method's bound may blur at most this share of the last printed digit.
const SHARE_OF_A_DIGIT: f64 = 0.01;
/// A simulated value refutes a print that lies more than so many half-widths away.
pub(super) const HALF_WIDTHS: f64 = 2.0;

/// A computed value, in the units of the print.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Computed {
    pub value: f64,
    /// The half-width of its interval; 0 if it is exact.
    pub half_width: f64,
    pub methods: Methods,
}

impl Computed {
    pub fn scaled(self, scale: f64) -> Self {
        Self { value: self.value / scale, half_width: self.half_width / scale, ..self }
    }

    /// How far the true value may be. The promised bound is far above the error to be expected, so
    /// it may not blur a printed digit: 0.9999999990 must not pass for 0.9999999999.
    fn slack(self, unit: f64) -> f64 {
        let size = self.value.abs();
        (self.methods.bound() * size).min((SHARE_OF_A_DIGIT * unit).max(self.methods.expected_error() * size))
            + HALF_WIDTHS * self.half_width
    }

    pub(super) fn rounds_to(self, printed: f64, unit: f64) -> bool {
        self.value == printed
            || (self.value.is_finite() && (self.value - printed).abs() <= unit / 2.0 + self.slack(unit))
    }

    /// Within half a unit of the last digit, or what an estimate or a bound allows; a tie matches.
    pub fn matches(self, printed: &Printed) -> bool {
        match printed.claim {
            Claim::Digits => self.rounds_to(printed.value, printed.unit()),
            _ => self.misfit(printed).abs() <= 1.0,
        }
    }

    /// How far it is from a print, in units of what is allowed.
    pub fn misfit(self, printed: &Printed) -> f64 {
        let (gap, unit) = (self.value - printed.value, printed.unit());
        let slack = if self.value.is_finite() { self.slack(unit) } else { 0.0 };
        match printed.claim {
            _ if self.value == printed.value => 0.0,
            Claim::Digits => gap / (unit / 2.0 + slack),
            Claim::Within(half_width) => gap / (half_width.max(unit / 2.0) + slack),
            Claim::Below => (1.0 + (gap - slack) / unit).max(0.0),
            Claim::Above => (-1.0 + (gap + slack) / unit).min(0.0),
        }
    }

    pub(super) fn is_cut_off(self, printed: &Printed) -> bool {
        let middle_of_cut = printed.value + (printed.unit() / 2.0).copysign(self.value);
        let is_one_up = (self.value.abs() - printed.value.abs() - printed.unit()).abs()
            <= self.methods.expected_error() * self.value.abs();
        self.rounds_to(middle_of_cut, printed.unit()) && !is_one_up
    }

    /// Whether the print is the value rounded at its last digit that is not zero.
    pub(super) fn is_rounded_early(self, printed: &Printed) -> bool {
        self.rounds_to(printed.value, printed.coarse_unit())
    }
}
