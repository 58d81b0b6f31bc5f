//! A fixed delay.

use rand_pcg::Pcg64Mcg;

use super::form::{Built, Form, Functional, require};
use super::{Family, Law, Spread};
use crate::arithmetic::{Exact, Real};
use crate::error::Result;

pub(super) const FORMS: &[Form] = &[Form::new("deterministic", &["value"], |given| at(given[0])).exactly(closed_form)];

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Deterministic {
    value: f64,
}

pub(super) fn at(value: f64) -> Built {
    require(value >= 0.0 && value.is_finite(), 0, "finite and not negative")?;
    Ok(Law::Deterministic(Deterministic { value: value + 0.0 }))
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

    fn scale(&self) -> f64 {
        self.value
    }

    fn support(&self) -> (f64, f64) {
        (self.value, self.value)
    }

    fn spread(&self) -> Spread {
        Spread::None
    }

    fn moment(&self, order: f64) -> Option<f64> {
        (self.value > 0.0 || order >= 0.0).then(|| libm::pow(self.value, order))
    }

    fn sample(&self, _: &mut Pcg64Mcg) -> f64 {
        self.value
    }
}
