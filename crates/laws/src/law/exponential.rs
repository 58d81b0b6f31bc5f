//! The exponential law: S(t) = e^(-λt) for t ≥ 0.

use rand::RngExt;
use rand_distr::Exp1;
use rand_pcg::Pcg64Mcg;
use relitab_arithmetic::Field;

use super::Law;
use super::family::{ClosedMoment, Family};
use super::form::{Form, LawResult, Memoryless, positive};
use super::gamma::{self, Gamma};
use crate::score::hazard_at;
use crate::{Excess, Tails};

/// The ways to write an exponential law: by its mean or by its rate.
pub(super) const FORMS: &[Form] = &[
    Form::new("exponential", &["mean"], |given| with_mean(given[0]))
        .exactly(|exact, given, wanted| gamma::closed_form(exact, &exact.whole(1), &given[0], wanted))
        .memoryless(Memoryless::Mean),
    Form::new("exponential", &["rate"], |given| with_rate(given[0]))
        .exactly(|exact, given, wanted| {
            let one = exact.whole(1);
            gamma::closed_form(exact, &one, &exact.divide(&one, &given[0])?, wanted)
        })
        .memoryless(Memoryless::Rate),
];

/// The exponential law with the rate λ, and so with the mean 1 / λ.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Exponential {
    pub rate: f64,
}

fn with_rate(rate: f64) -> LawResult {
    Ok(Law::Exponential(Exponential { rate: positive(rate, 0)? }))
}

/// The exponential law with the rate 1 / mean.
pub fn with_mean(mean: f64) -> LawResult {
    Ok(Law::Exponential(Exponential { rate: 1.0 / positive(mean, 0)? }))
}

impl Exponential {
    fn as_gamma(&self) -> Gamma {
        Gamma { shape: 1.0, scale: 1.0 / self.rate }
    }
}

impl Family for Exponential {
    fn parameters(&self) -> Vec<f64> {
        vec![self.rate]
    }

    fn variance(&self) -> Option<f64> {
        Some(1.0 / self.rate / self.rate)
    }

    fn scale(&self) -> f64 {
        1.0 / self.rate
    }

    fn excess(&self) -> Excess {
        self.as_gamma().excess()
    }

    /// E Xⁿ = Γ(1 + n) / λⁿ, for n > -1.
    fn moment(&self, order: f64) -> ClosedMoment {
        self.as_gamma().moment(order)
    }

    /// E e^(-sX) = λ / (λ + s).
    fn transform(&self, s: f64) -> Option<f64> {
        Some(self.rate / (self.rate + s))
    }

    /// E min(X, t) = (1 - e^(-λt)) / λ.
    fn limited_mean(&self, time: f64) -> Option<f64> {
        Some(self.rate * time).filter(|hazard| hazard.is_normal()).map(|hazard| -libm::expm1(-hazard) / self.rate)
    }

    fn mode(&self) -> Option<f64> {
        Some(0.0)
    }

    /// The median is ln 2 / λ.
    fn at_score(&self, score: f64) -> Option<f64> {
        Some(hazard_at(score) / self.rate)
    }

    fn median(&self) -> Option<f64> {
        Some(std::f64::consts::LN_2 / self.rate)
    }

    /// S(t) = e^(-λt).
    fn tails(&self, time: f64) -> Tails {
        Tails::of_hazard(self.rate * time)
    }

    /// f(t) = λ e^(-λt).
    fn density(&self, time: f64) -> f64 {
        self.rate * libm::exp(-self.rate * time)
    }

    /// h(t) = λ.
    fn hazard(&self, _: f64) -> Option<f64> {
        Some(self.rate)
    }

    fn sample(&self, random: &mut Pcg64Mcg) -> Option<f64> {
        Some(random.sample::<f64, _>(Exp1) / self.rate)
    }
}
