//! The inverse Gaussian law, of the time that a Brownian motion with a drift takes to reach a level: f(t) = √(λ / (2π
//! t³)) e^(-λ (t - μ)² / (2 μ² t)) for t > 0.

use rand::RngExt;
use rand_distr::StandardNormal;
use rand_pcg::Pcg64Mcg;
use relitab_calculus::kronrod;

use super::Law;
use super::family::{ClosedMoment, Family};
use super::form::{Form, LawResult, positive};
use crate::Tails;
use crate::special::{normal_density, normal_excess, normal_hazard, normal_tails};

/// Two values of Mills's ratio are subtracted only if the smaller is below this share of the greater.
const CLOSE: f64 = 0.75;

/// The ways to write an inverse Gaussian law: by its mean and shape.
pub(super) const FORMS: &[Form] =
    &[Form::new("inverse_gaussian", &["mean", "shape"], |given| with_mean(given[0], given[1]))];

/// The inverse Gaussian law with the mean μ and the shape λ. Its variance is μ³ / λ.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct InverseGaussian {
    mean: f64,
    shape: f64,
}

fn with_mean(mean: f64, shape: f64) -> LawResult {
    Ok(Law::InverseGaussian(InverseGaussian { mean: positive(mean, 0)?, shape: positive(shape, 1)? }))
}

impl InverseGaussian {
    /// The numbers z and gap in F(t) = Φ(z) + φ(z) R(z + gap), where R is Mills's ratio.
    fn standard(&self, time: f64) -> (f64, f64) {
        let root = (self.shape / time).sqrt();
        (root * ((time - self.mean) / self.mean), 2.0 * root)
    }

    /// P(X > t) / φ(z), which is R(z) - R(z + gap).
    fn relative_survival(&self, time: f64) -> f64 {
        let (z, gap) = self.standard(time);
        let [near, far] = [z, z + gap].map(|z| 1.0 / normal_hazard(z));
        let falling_slope = |past: f64| normal_excess(z + past) / normal_hazard(z + past);
        if far < CLOSE * near { near - far } else { kronrod::of_smooth(0.0, gap, falling_slope) }
    }
}

impl Family for InverseGaussian {
    fn parameters(&self) -> Vec<f64> {
        vec![self.mean, self.shape]
    }

    fn variance(&self) -> Option<f64> {
        Some(self.mean / self.shape * self.mean * self.mean)
    }

    fn scale(&self) -> f64 {
        self.mean.min(self.shape)
    }

    /// The mode is μ (√(1 + c²) - c) for c = 3μ / (2λ), in a form that does not cancel.
    fn mode(&self) -> Option<f64> {
        let skew = 1.5 * self.mean / self.shape;
        Some(self.mean / (libm::hypot(1.0, skew) + skew))
    }

    fn log_density(&self, time: f64) -> Option<f64> {
        let (z, gap) = self.standard(time);
        Some(libm::log(normal_density(0.0) * gap / 2.0) - libm::log(time) - z * z / 2.0)
    }

    /// F(t) = Φ(√(λ / t) (t / μ - 1)) + e^(2λ / μ) Φ(-√(λ / t) (t / μ + 1)), in a form that does not overflow.
    fn tails(&self, time: f64) -> Tails {
        let (z, gap) = self.standard(time);
        let reflected = if gap.is_finite() { normal_density(z) / normal_hazard(z + gap) } else { 0.0 };
        let below = normal_tails(z).below + reflected;
        Tails { below, above: if below < 0.5 { 1.0 - below } else { normal_density(z) * self.relative_survival(time) } }
    }

    /// f(t) = √(λ / t³) φ(z), for z = √(λ / t) (t / μ - 1).
    fn density(&self, time: f64) -> f64 {
        let (z, gap) = self.standard(time);
        if normal_density(z) > 0.0 { normal_density(z) * gap / (2.0 * time) } else { 0.0 }
    }

    /// h(t) = f(t) / S(t) beyond the mean, with the factor φ(z) cancelled.
    fn hazard(&self, time: f64) -> Option<f64> {
        (time > self.mean).then(|| self.standard(time).1 / (2.0 * time) / self.relative_survival(time))
    }

    fn moment(&self, order: f64) -> ClosedMoment {
        if order == 1.0 { ClosedMoment::Finite(self.mean) } else { ClosedMoment::Unknown }
    }

    /// E e^(-sX) = exp((λ / μ) (1 - √(1 + 2μ² s / λ))), in a form that does not cancel.
    fn transform(&self, s: f64) -> Option<f64> {
        Some(libm::exp(-2.0 * self.mean * s / (1.0 + (1.0 + 2.0 * self.mean * (self.mean / self.shape) * s).sqrt())))
    }

    /// A sum of n copies has the mean nμ and the shape n²λ.
    fn sum_of(&self, count: f64) -> Option<Law> {
        with_mean(count * self.mean, count * count * self.shape).ok()
    }

    /// Draws by the method of Michael, Schucany and Haas (1976), with the root that does not cancel.
    fn sample(&self, random: &mut Pcg64Mcg) -> Option<f64> {
        let half = self.mean / self.shape * random.sample::<f64, _>(StandardNormal).powi(2) / 2.0;
        let larger = 1.0 + half + (half * (2.0 + half)).sqrt();
        Some(if random.random::<f64>() * (1.0 + larger) < 1.0 { self.mean * larger } else { self.mean / larger })
    }
}
