//! The geometric law: the number of trials up to and with the first success, P(X > k) = (1 - p)ᵏ.

use relitab_base::Result;

use super::Law;
use super::family::{ClosedMoment, Family};
use super::form::{Form, LawResult, positive, require};
use super::poisson::atoms_between;
use super::quadrature::QuadratureNode;
use crate::Tails;

/// Beyond this cumulative hazard, the masses are below 1e-300.
const NONE_LEFT: f64 = 700.0;

/// The ways to write a geometric law: by the probability of a success.
pub(super) const FORMS: &[Form] = &[Form::new("geometric", &["p"], |given| with_chance(given[0]))];

/// A geometric law that is not fixed.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Geometric {
    chance: f64,
}

fn with_chance(chance: f64) -> LawResult {
    require(chance > 0.0 && chance <= 1.0, 0, "above 0, and at most 1")?;
    Ok(if chance == 1.0 { Law::fixed(1.0) } else { Law::Geometric(Geometric { chance: positive(chance, 0)? }) })
}

impl Geometric {
    /// -ln(1 - p), the cumulative hazard of one trial.
    fn rate(&self) -> f64 {
        -libm::log1p(-self.chance)
    }
}

impl Family for Geometric {
    fn parameters(&self) -> Vec<f64> {
        vec![self.chance]
    }

    fn scale(&self) -> f64 {
        1.0 / self.chance
    }

    fn support(&self) -> (f64, f64) {
        (1.0, f64::INFINITY)
    }

    fn tails(&self, time: f64) -> Tails {
        Tails::of_hazard(time.floor() * self.rate())
    }

    fn density(&self, _: f64) -> f64 {
        0.0
    }

    fn mass(&self, time: f64) -> f64 {
        if time >= 1.0 && time.fract() == 0.0 { self.chance * libm::exp((1.0 - time) * self.rate()) } else { 0.0 }
    }

    fn log_density(&self, time: f64) -> Option<f64> {
        Some(libm::log(self.chance) + (1.0 - time) * self.rate())
    }

    fn mode(&self) -> Option<f64> {
        Some(1.0)
    }

    fn atoms(&self) -> Result<Vec<QuadratureNode>> {
        atoms_between(self, 1.0, 1.0 + NONE_LEFT / self.rate())
    }

    fn moment(&self, order: f64) -> ClosedMoment {
        match order {
            1.0 => ClosedMoment::Finite(self.scale()),
            2.0 => ClosedMoment::Finite((2.0 - self.chance) / self.chance / self.chance),
            _ => ClosedMoment::Unknown,
        }
    }

    fn variance(&self) -> Option<f64> {
        Some((1.0 - self.chance) / self.chance / self.chance)
    }

    /// E e^(-sX) = p / (eˢ - 1 + p).
    fn transform(&self, s: f64) -> Option<f64> {
        Some(self.chance / (libm::expm1(s) + self.chance))
    }
}
