//! Student's t law with ν degrees of freedom, for all real t.

use rand::RngExt;
use rand_pcg::Pcg64Mcg;

use super::Law;
use super::family::{ClosedMoment, Family};
use super::form::{Form, LawResult, positive};
use crate::Tails;
use crate::special_beta::{beta_tails, ln_beta};

/// From this size of t / √ν on, its square may overflow, and the tail is a power to all digits.
const FAR_OUT: f64 = 1e100;

/// The ways to write it: by its degrees of freedom.
pub(super) const FORMS: &[Form] = &[Form::new("student", &["df"], |given| with_degrees(given[0]))];

/// Student's law with ν degrees of freedom.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Student {
    degrees: f64,
}

fn with_degrees(degrees: f64) -> LawResult {
    Ok(Law::Student(Student { degrees: positive(degrees, 0)? }))
}

impl Family for Student {
    fn parameters(&self) -> Vec<f64> {
        vec![self.degrees]
    }

    fn scale(&self) -> f64 {
        1.0
    }

    fn support(&self) -> (f64, f64) {
        (f64::NEG_INFINITY, f64::INFINITY)
    }

    /// P(|X| > |t|) = Iₓ(ν / 2, 1 / 2), for x = ν / (ν + t²).
    fn tails(&self, time: f64) -> Tails {
        let (size, half) = (time.abs() / self.degrees.sqrt(), self.degrees / 2.0);
        let outside = match size < FAR_OUT {
            true => {
                beta_tails(
                    half,
                    0.5,
                    Tails { below: 1.0 / (1.0 + size * size), above: size * size / (1.0 + size * size) },
                )
                .below
            }
            false => libm::pow(size, -self.degrees) / half / libm::exp(ln_beta(half, 0.5)),
        };
        if time < 0.0 { Tails::of(outside / 2.0) } else { Tails::of(outside / 2.0).swapped() }
    }

    fn density(&self, time: f64) -> f64 {
        self.log_density(time).map_or(0.0, libm::exp)
    }

    /// f(t) = (1 + t² / ν)^(-(ν + 1) / 2) / (√ν B(ν / 2, 1 / 2)).
    fn log_density(&self, time: f64) -> Option<f64> {
        let size = time.abs() / self.degrees.sqrt();
        let logarithm = if size < FAR_OUT { libm::log1p(size * size) } else { 2.0 * libm::log(size) };
        Some(-(self.degrees + 1.0) / 2.0 * logarithm - libm::log(self.degrees) / 2.0 - ln_beta(self.degrees / 2.0, 0.5))
    }

    fn mode(&self) -> Option<f64> {
        Some(0.0)
    }

    fn median(&self) -> Option<f64> {
        Some(0.0)
    }

    fn tail_index(&self) -> f64 {
        self.degrees
    }

    /// E X²ᵏ = Π ν (2i - 1) / (ν - 2i) over i from 1 to k. An odd moment is 0 where it exists.
    fn moment(&self, order: f64) -> ClosedMoment {
        let factor = |half: u32| self.degrees * f64::from(2 * half - 1) / (self.degrees - f64::from(2 * half));
        match (order % 2.0 == 0.0, order < self.degrees) {
            (true, is_finite) => {
                ClosedMoment::finite_if(is_finite, || (1..=(order / 2.0) as u32).map(factor).product())
            }
            (false, true) => ClosedMoment::Finite(0.0),
            (false, false) => ClosedMoment::Unknown,
        }
    }

    fn variance(&self) -> Option<f64> {
        Some(self.degrees / (self.degrees - 2.0))
    }

    /// Its left tail falls more slowly than any exponential rises.
    fn transform(&self, _: f64) -> Option<f64> {
        Some(f64::INFINITY)
    }

    fn sample(&self, random: &mut Pcg64Mcg) -> Option<f64> {
        rand_distr::StudentT::new(self.degrees).ok().map(|law| random.sample(law))
    }
}
