//! The log-uniform law: ln X is uniform between the logarithms of its least and its greatest value.

use super::Law;
use super::family::{ClosedMoment, Family};
use super::form::{Form, LawResult, positive, require};
use crate::Tails;

/// The ways to write a log-uniform law: by its ends.
pub(super) const FORMS: &[Form] = &[Form::new("loguniform", &["min", "max"], |given| between(given[0], given[1]))];

/// The log-uniform law on a range that is not one point.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Loguniform {
    min: f64,
    max: f64,
}

fn between(min: f64, max: f64) -> LawResult {
    require(positive(min, 0)? <= positive(max, 1)?, 1, "at least `min`")?;
    Ok(if min == max { Law::fixed(min) } else { Law::Loguniform(Loguniform { min, max }) })
}

/// ln(high / low), with its digits where the two are close.
fn log_ratio(low: f64, high: f64) -> f64 {
    if high < 2.0 * low { libm::log1p((high - low) / low) } else { libm::log(high) - libm::log(low) }
}

impl Loguniform {
    fn width(&self) -> f64 {
        log_ratio(self.min, self.max)
    }
}

impl Family for Loguniform {
    fn parameters(&self) -> Vec<f64> {
        vec![self.min, self.max]
    }

    fn scale(&self) -> f64 {
        self.min.sqrt() * self.max.sqrt()
    }

    fn support(&self) -> (f64, f64) {
        (self.min, self.max)
    }

    fn tails(&self, time: f64) -> Tails {
        Tails { below: log_ratio(self.min, time) / self.width(), above: log_ratio(time, self.max) / self.width() }
    }

    fn density(&self, time: f64) -> f64 {
        1.0 / (time * self.width())
    }

    fn mode(&self) -> Option<f64> {
        Some(self.min)
    }

    fn median(&self) -> Option<f64> {
        Some(self.scale())
    }

    /// E Xⁿ = (maxⁿ - minⁿ) / (n ln(max / min)).
    fn moment(&self, order: f64) -> ClosedMoment {
        let (end, span) = (if order > 0.0 { self.max } else { self.min }, order.abs() * self.width());
        ClosedMoment::Finite(libm::pow(end, order) * -libm::expm1(-span) / span)
    }
}
