//! The beta law: f(t) = t^(a - 1) (1 - t)^(b - 1) / B(a, b) from 0 to 1.

use rand::RngExt;
use rand_pcg::Pcg64Mcg;

use super::Law;
use super::family::{ClosedMoment, Family};
use super::form::{Form, LawResult, positive};
use crate::Tails;
use crate::special_beta::{beta_tails, beta_term, ln_beta, ln_gamma_ratio};

/// The ways to write a beta law: by its two shapes.
pub(super) const FORMS: &[Form] = &[Form::new("beta", &["a", "b"], |given| with_shapes(given[0], given[1]))];

/// The beta law with the shapes a and b.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Beta {
    a: f64,
    b: f64,
}

fn with_shapes(a: f64, b: f64) -> LawResult {
    Ok(Law::Beta(Beta { a: positive(a, 0)?, b: positive(b, 1)? }))
}

impl Family for Beta {
    fn parameters(&self) -> Vec<f64> {
        vec![self.a, self.b]
    }

    fn scale(&self) -> f64 {
        self.a / (self.a + self.b)
    }

    fn support(&self) -> (f64, f64) {
        (0.0, 1.0)
    }

    fn tails(&self, time: f64) -> Tails {
        beta_tails(self.a, self.b, Tails::of(time))
    }

    fn density(&self, time: f64) -> f64 {
        match beta_term(self.a, self.b, Tails::of(time)) {
            term if term.is_normal() => term / time / (1.0 - time),
            _ => self.log_density(time).map_or(0.0, libm::exp),
        }
    }

    fn log_density(&self, time: f64) -> Option<f64> {
        let power = |shape: f64, logarithm: f64| if shape == 1.0 { 0.0 } else { (shape - 1.0) * logarithm };
        Some(power(self.a, libm::log(time)) + power(self.b, libm::log1p(-time)) - ln_beta(self.a, self.b))
    }

    /// A law with both shapes below 1 has two peaks.
    fn mode(&self) -> Option<f64> {
        let [rising, falling] = [self.a, self.b].map(|shape| (shape - 1.0).max(0.0));
        (rising + falling > 0.0).then(|| rising / (rising + falling))
    }

    /// E Xⁿ = B(a + n, b) / B(a, b).
    fn moment(&self, order: f64) -> ClosedMoment {
        ClosedMoment::finite_if(self.a + order > 0.0, || match order {
            1.0 => self.scale(),
            _ => libm::exp(ln_gamma_ratio(self.a, order) - ln_gamma_ratio(self.a + self.b, order)),
        })
    }

    fn variance(&self) -> Option<f64> {
        Some(self.scale() * (self.b / (self.a + self.b)) / (self.a + self.b + 1.0))
    }

    fn sample(&self, random: &mut Pcg64Mcg) -> Option<f64> {
        rand_distr::Beta::new(self.a, self.b).ok().map(|law| random.sample(law))
    }
}
