//! P(X > t) = e^(-(t / scale)^shape).

use rand::RngExt;
use rand_distr::Exp1;
use rand_pcg::Pcg64Mcg;

use super::form::{Built, Form, derived_scale, positive};
use super::{Density, Family, Law, Spread, exponential, scaled_power};

pub(super) const FORMS: &[Form] = &[
    Form::new("weibull", &["shape", "mean"], |given| with_mean(given[0], given[1])),
    Form::new("weibull", &["shape", "scale"], |given| with_scale(given[0], given[1])),
];

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Weibull {
    shape: f64,
    scale: f64,
}

fn with_scale(shape: f64, scale: f64) -> Built {
    let law = Weibull { shape: positive(shape, 0)?, scale: positive(scale, 1)? };
    if shape == 1.0 { exponential::with_mean(scale) } else { Ok(Law::Weibull(law)) }
}

fn with_mean(shape: f64, mean: f64) -> Built {
    let unit_mean = libm::tgamma(1.0 + 1.0 / positive(shape, 0)?);
    with_scale(shape, derived_scale(positive(mean, 1)? / unit_mean)?)
}

impl Family for Weibull {
    fn parameters(&self) -> Vec<f64> {
        vec![self.shape, self.scale]
    }

    fn scale(&self) -> f64 {
        self.scale
    }

    fn spread(&self) -> Spread {
        Spread::Smooth(Density {
            mode: self.scale,
            width: 1.0 / self.shape,
            tail_index: f64::INFINITY,
            shape: self.shape,
            log_weight: |shape, v| shape * v - libm::expm1(shape * v),
        })
    }

    /// scale^order Γ(1 + order / shape).
    fn moment(&self, order: f64) -> Option<f64> {
        (order > -self.shape).then(|| scaled_power(self.scale, order, libm::lgamma(1.0 + order / self.shape)))
    }

    fn sample(&self, random: &mut Pcg64Mcg) -> f64 {
        (self.scale * libm::exp(libm::log(random.sample(Exp1)) / self.shape)).max(f64::MIN_POSITIVE)
    }
}
