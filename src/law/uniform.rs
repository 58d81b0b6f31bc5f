//! Every time from `min` to `max` is as likely.

use rand::RngExt;
use rand_pcg::Pcg64Mcg;

use super::form::{Built, Form, require};
use super::{Family, Law, Spread, deterministic};

pub(super) const FORMS: &[Form] = &[Form::new("uniform", &["min", "max"], |given| between(given[0], given[1]))];

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Uniform {
    min: f64,
    max: f64,
}

fn between(min: f64, max: f64) -> Built {
    let fixed = deterministic::at(min)?;
    require(max >= min && max.is_finite(), 1, "finite and at least `min`")?;
    Ok(if min == max { fixed } else { Law::Uniform(Uniform { min: min + 0.0, max }) })
}

impl Family for Uniform {
    fn parameters(&self) -> Vec<f64> {
        vec![self.min, self.max]
    }

    fn scale(&self) -> f64 {
        self.max
    }

    fn support(&self) -> (f64, f64) {
        (self.min, self.max)
    }

    fn spread(&self) -> Spread {
        Spread::Even(self.max - self.min)
    }

    /// (max^(k+1) - min^(k+1)) / ((k + 1)(max - min)), in a form that does not cancel.
    fn moment(&self, order: f64) -> Option<f64> {
        let gap = (self.max - self.min) / self.max;
        let log_ratio = if gap < 0.5 { libm::log1p(-gap) } else { libm::log(self.min / self.max) };
        let integral = if order == -1.0 { -log_ratio } else { -libm::expm1((order + 1.0) * log_ratio) / (order + 1.0) };
        (self.min > 0.0 || order > -1.0).then(|| libm::pow(self.max, order) * (integral / gap))
    }

    fn sample(&self, random: &mut Pcg64Mcg) -> f64 {
        self.min + (self.max - self.min) * random.random::<f64>()
    }
}
