//! The deterministic law: P(X = value) = 1.

use rand_pcg::Pcg64Mcg;
use relitab_arithmetic::{Exact, Real};
use relitab_base::Result;

use super::Law;
use super::family::{ClosedMoment, Family};
use super::form::{Form, Functional, LawResult, require};
use super::quadrature::QuadratureNode;
use crate::{Excess, Tails};

/// The ways to write a fixed time: by its value.
pub(super) const FORMS: &[Form] = &[Form::new("deterministic", &["value"], |given| at(given[0])).exactly(closed_form)];

/// A time that always has the same value.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Deterministic {
    value: f64,
}

/// The law of a fixed value, which must be finite.
pub fn at(value: f64) -> LawResult {
    require(value.is_finite(), 0, "finite")?;
    Ok(Law::fixed(value))
}

impl Law {
    /// The law with P(X = value) = 1. The value is not checked, and -0 becomes 0.
    pub fn fixed(value: f64) -> Self {
        Self::Deterministic(Deterministic { value: value + 0.0 })
    }
}

fn closed_form(exact: &Exact, given: &[Real], wanted: Functional) -> Result<Option<Real>> {
    match wanted {
        Functional::Moment(order) => exact.power(&given[0], order).map(Some),
        Functional::Transform(_) => Ok(None),
    }
}

impl Family for Deterministic {
    fn parameters(&self) -> Vec<f64> {
        vec![self.value]
    }

    fn variance(&self) -> Option<f64> {
        Some(0.0)
    }

    fn scale(&self) -> f64 {
        self.value.abs()
    }

    fn support(&self) -> (f64, f64) {
        (self.value, self.value)
    }

    fn excess(&self) -> Excess {
        Excess::None
    }

    /// E Xⁿ = valueⁿ.
    fn moment(&self, order: f64) -> ClosedMoment {
        ClosedMoment::finite_if(if order < 0.0 { self.value > 0.0 } else { self.value.is_finite() }, || {
            libm::pow(self.value, order)
        })
    }

    fn mode(&self) -> Option<f64> {
        Some(self.value)
    }

    fn tails(&self, _: f64) -> Tails {
        Tails { below: 1.0, above: 0.0 }
    }

    fn density(&self, _: f64) -> f64 {
        0.0
    }

    fn mass(&self, time: f64) -> f64 {
        f64::from(time == self.value)
    }

    fn atoms(&self) -> Result<Vec<QuadratureNode>> {
        Ok(vec![QuadratureNode { time: self.value, weight: 1.0 }])
    }

    fn sample(&self, _: &mut Pcg64Mcg) -> Option<f64> {
        Some(self.value)
    }
}
