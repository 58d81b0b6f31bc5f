//! The gamma law: f(t) = t^(k - 1) e^(-t / θ) / (Γ(k) θ^k) for t > 0. With a whole k it is Erlang's law.

use rand::RngExt;
use rand_pcg::Pcg64Mcg;
use relitab_arithmetic::{Exact, Field, Real};
use relitab_base::Result;

use super::family::{ClosedMoment, Family};
use super::form::{Form, Functional, LawResult, derived_scale, positive, require};
use super::{Law, exponential};
use crate::special::{gamma_hazard, gamma_tails, poisson_term, scaled_power};
use crate::{Excess, LogTimeDensity, Tails};

/// Up to this order a moment is a product in doubles, which is more accurate than a ratio of gammas.
const MAX_PRODUCT_ORDER: f64 = 20.0;
/// The highest order of an exact moment, since a polynomial has no higher power.
const MAX_EXACT_ORDER: i8 = 127;
/// The shape from which on two terms of Stirling's series give all digits.
const STIRLING_SHAPE: f64 = 1e3;

/// The ways to write a gamma law: by its shape with its mean or its scale, by its mean and standard deviation, or as
/// `chi_squared` or `erlang`.
pub(super) const FORMS: &[Form] = &[
    Form::new("gamma", &["shape", "mean"], |given| with_mean(given[0], given[1])).exactly(closed_form_with_mean),
    Form::new("gamma", &["shape", "scale"], |given| with_scale(given[0], given[1]))
        .exactly(|exact, given, wanted| closed_form(exact, &given[0], &given[1], wanted)),
    Form::new("gamma", &["mean", "sd"], |given| with_moments(given[0], given[1])),
    Form::new("chi_squared", &["df"], |given| with_scale(positive(given[0], 0)? / 2.0, 2.0)),
    Form::new("erlang", &["shape", "mean"], |given| erlang(given[0], given[1])).exactly(closed_form_with_mean),
];

/// The gamma law with the shape k and the scale θ.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Gamma {
    pub shape: f64,
    pub scale: f64,
}

fn with_scale(shape: f64, scale: f64) -> LawResult {
    let law = Gamma { shape: positive(shape, 0)?, scale: positive(scale, 1)? };
    if shape == 1.0 { exponential::with_mean(scale) } else { Ok(Law::Gamma(law)) }
}

fn with_mean(shape: f64, mean: f64) -> LawResult {
    let shape = positive(shape, 0)?;
    with_scale(shape, derived_scale(positive(mean, 1)? / shape)?)
}

fn with_moments(mean: f64, sd: f64) -> LawResult {
    let ratio = positive(mean, 0)? / positive(sd, 1)?;
    with_scale(ratio * ratio, sd / ratio)
}

fn erlang(shape: f64, mean: f64) -> LawResult {
    require(shape >= 1.0 && shape.fract() == 0.0, 0, "a whole number of phases, at least 1")?;
    with_mean(shape, mean)
}

/// The transform (1 + sθ)^-k, or the moment θⁿ k (k + 1) … (k + n - 1) of a whole order n, in exact arithmetic.
pub fn closed_form(exact: &Exact, shape: &Real, scale: &Real, wanted: Functional) -> Result<Option<Real>> {
    match wanted {
        Functional::Transform(s) => {
            let base = exact.add(&exact.whole(1), &exact.multiply(s, scale)?)?;
            exact.power(&base, &shape.negated()).map(Some)
        }
        Functional::Moment(order) => {
            let order = exact.as_whole(order).and_then(|order| i8::try_from(order).ok());
            let Some(order @ 0..=MAX_EXACT_ORDER) = order else { return Ok(None) };
            let mut moment = exact.whole(1);
            for step in 0..order {
                let factor = exact.add(shape, &exact.whole(step.into()))?;
                moment = exact.multiply(&exact.multiply(&moment, scale)?, &factor)?;
            }
            Ok(Some(moment))
        }
    }
}

fn closed_form_with_mean(exact: &Exact, given: &[Real], wanted: Functional) -> Result<Option<Real>> {
    let (shape, mean) = (&given[0], &given[1]);
    closed_form(exact, shape, &exact.divide(mean, shape)?, wanted)
}

impl Family for Gamma {
    fn parameters(&self) -> Vec<f64> {
        vec![self.shape, self.scale]
    }

    fn variance(&self) -> Option<f64> {
        Some(self.shape * self.scale * self.scale)
    }

    fn scale(&self) -> f64 {
        self.scale
    }

    fn excess(&self) -> Excess {
        Excess::Smooth(LogTimeDensity {
            mode: self.shape * self.scale,
            width: 1.0 / self.shape.sqrt(),
            tail_index: f64::INFINITY,
            shape: self.shape,
            log_weight: |shape, v| shape * (v - libm::expm1(v)),
        })
    }

    /// E Xⁿ = θⁿ Γ(k + n) / Γ(k), for n > -k.
    fn moment(&self, order: f64) -> ClosedMoment {
        let (shape, raised) = (self.shape, self.shape + order);
        if (0.0..=MAX_PRODUCT_ORDER).contains(&order) && order.fract() == 0.0 {
            return ClosedMoment::Finite(
                (0..order as u32).map(|step| (shape + f64::from(step)) * self.scale).product(),
            );
        }
        // Two large logarithms would cancel, so Stirling's series is subtracted term by term.
        let logarithm = match shape.min(raised) > STIRLING_SHAPE {
            true => {
                (shape - 0.5) * libm::log1p(order / shape)
                    + order * (libm::log(raised) - 1.0)
                    + (1.0 / raised - 1.0 / shape) / 12.0
            }
            false => libm::lgamma(raised) - libm::lgamma(shape),
        };
        ClosedMoment::finite_if(raised > 0.0, || scaled_power(self.scale, order, logarithm))
    }

    /// E e^(-sX) = (1 + sθ)^-k.
    fn transform(&self, s: f64) -> Option<f64> {
        Some(libm::exp(-self.shape * libm::log1p(s * self.scale)))
    }

    /// E min(X, t) = kθ P(k + 1, t / θ) + t S(t), where P is the regularised incomplete gamma function.
    fn limited_mean(&self, time: f64) -> Option<f64> {
        let of_shorter_lives = self.shape * self.scale * Self { shape: self.shape + 1.0, ..*self }.tails(time).below;
        Some(of_shorter_lives + time * self.tails(time).above)
    }

    /// The mode is (k - 1) θ, or 0 for k < 1.
    fn mode(&self) -> Option<f64> {
        Some((self.shape - 1.0).max(0.0) * self.scale)
    }

    /// F(t) = P(k, t / θ), the regularised incomplete gamma function.
    fn tails(&self, time: f64) -> Tails {
        gamma_tails(self.shape, time / self.scale)
    }

    /// f(t) = x^(k - 1) e^-x / (Γ(k) θ), for x = t / θ.
    fn density(&self, time: f64) -> f64 {
        match time / self.scale {
            x if self.shape > 1.0 => poisson_term(self.shape - 1.0, x) / self.scale,
            0.0 => f64::INFINITY,
            x => self.shape * poisson_term(self.shape, x) / time,
        }
    }

    /// The hazard from a continued fraction, which serves for t / θ ≥ k + 1. It tends to 1 / θ.
    fn hazard(&self, time: f64) -> Option<f64> {
        let x = time / self.scale;
        (x >= self.shape + 1.0).then(|| {
            let at_unit_scale = if x.is_finite() { gamma_hazard(self.shape, x) } else { 1.0 };
            at_unit_scale / self.scale
        })
    }

    /// A sum of n copies has the shape nk and the same scale.
    fn sum_of(&self, count: f64) -> Option<Law> {
        with_scale(count * self.shape, self.scale).ok()
    }

    fn sample(&self, random: &mut Pcg64Mcg) -> Option<f64> {
        let law = rand_distr::Gamma::new(self.shape, self.scale).expect("both parameters are positive");
        Some(random.sample(law).max(f64::MIN_POSITIVE))
    }
}
