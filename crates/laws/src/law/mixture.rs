//! A mixture, which is one of several laws, each with its probability: F(t) = Σ pᵢ Fᵢ(t).

use std::sync::Arc;

use rand::RngExt;
use rand_pcg::Pcg64Mcg;
use relitab_base::{Error, Result, number};

use super::Law;
use super::family::{ClosedMoment, Family};
use super::form::Form;
use super::quadrature::QuadratureNode;
use crate::Tails;

/// The probabilities may miss 1 by this much, which only rounding explains.
const SUM_TOLERANCE: f64 = 1e-12;

/// No forms, since a mixture is made of other laws and has no named arguments.
pub(super) const FORMS: &[Form] = &[];

/// A finite mixture of laws that are not all the same.
#[derive(Debug, Clone, PartialEq)]
pub struct Mixture {
    /// The laws, at least two, each after its positive probability.
    pub parts: Arc<[(f64, Law)]>,
}

impl Law {
    /// The mixture of some laws, whose probabilities must sum to 1. Parts of probability 0 are dropped, and a mixture
    /// of equal laws is that law.
    pub fn mixture(mut parts: Vec<(f64, Self)>) -> Result<Self> {
        check_probabilities("a mixture", parts.iter().map(|(share, _)| *share))?;
        parts.retain(|(share, _)| *share > 0.0);
        let is_one_law = parts.iter().all(|(_, part)| *part == parts[0].1);
        Ok(if is_one_law { parts.swap_remove(0).1 } else { Self::Mixture(Mixture { parts: parts.into() }) })
    }
}

/// Fails unless the probabilities of `what` are not negative, and sum to 1.
pub(super) fn check_probabilities(what: &str, shares: impl Iterator<Item = f64> + Clone) -> Result<()> {
    if let Some(share) = shares.clone().find(|share| *share < 0.0) {
        return Err(Error::input(format!("the probability {} is negative", number::brief(share, 10))));
    }
    let total: f64 = shares.sum();
    if (total - 1.0).abs() > SUM_TOLERANCE {
        let total = number::brief(total, 13);
        return Err(Error::input(format!("the probabilities of {what} sum to {total}, and not to 1")));
    }
    Ok(())
}

impl Mixture {
    fn mean_of(&self, value: impl Fn(&Law) -> f64) -> f64 {
        self.parts.iter().map(|(share, part)| share * value(part)).sum()
    }

    fn least_of(&self, value: impl Fn(&Law) -> f64) -> f64 {
        self.parts.iter().map(|(_, part)| value(part)).fold(f64::INFINITY, f64::min)
    }
}

impl Family for Mixture {
    fn parameters(&self) -> Vec<f64> {
        self.parts.iter().flat_map(|(share, part)| [vec![*share], part.fingerprint()].concat()).collect()
    }

    /// The mean of the variances, and the variance of the means.
    fn variance(&self) -> Option<f64> {
        let mean = self.mean_of(|part| part.moment(1.0).unwrap_or(f64::NAN));
        let of_part = |part: &Law| Some(part.variance().ok()? + (part.moment(1.0).ok()? - mean).powi(2));
        Some(self.mean_of(|part| of_part(part).unwrap_or(f64::NAN))).filter(|variance| !variance.is_nan())
    }

    fn scale(&self) -> f64 {
        self.mean_of(|part| part.family().scale())
    }

    fn support(&self) -> (f64, f64) {
        (self.least_of(Law::least), -self.least_of(|part| -part.greatest()))
    }

    /// F(t) = Σ pᵢ Fᵢ(t), and likewise S(t).
    fn tails(&self, time: f64) -> Tails {
        Tails { below: self.mean_of(|part| part.tails(time).below), above: self.mean_of(|part| part.tails(time).above) }
    }

    /// f(t) = Σ pᵢ fᵢ(t).
    fn density(&self, time: f64) -> f64 {
        self.mean_of(|part| part.density(time))
    }

    fn mass(&self, time: f64) -> f64 {
        self.mean_of(|part| part.mass(time))
    }

    fn atoms(&self) -> Result<Vec<QuadratureNode>> {
        let mut atoms = Vec::new();
        for (share, part) in self.parts.iter() {
            atoms.extend(part.atoms()?.into_iter().map(|atom| QuadratureNode { weight: share * atom.weight, ..atom }));
        }
        Ok(atoms)
    }

    fn density_error(&self, time: f64) -> f64 {
        self.mean_of(|part| part.density_error(time))
    }

    fn tail_index(&self) -> f64 {
        self.least_of(Law::tail_index)
    }

    /// E Xⁿ = Σ pᵢ E Xᵢⁿ.
    fn moment(&self, order: f64) -> ClosedMoment {
        match self.mean_of(|part| part.moment(order).unwrap_or(f64::NAN)) {
            moment if moment.is_nan() => ClosedMoment::Unknown,
            moment => ClosedMoment::finite_if(moment.is_finite(), || moment),
        }
    }

    /// E e^(-sX) = Σ pᵢ E e^(-sXᵢ).
    fn transform(&self, s: f64) -> Option<f64> {
        Some(self.mean_of(|part| part.transform(s).unwrap_or(f64::NAN))).filter(|transform| !transform.is_nan())
    }

    fn sample(&self, random: &mut Pcg64Mcg) -> Option<f64> {
        let mut left: f64 = random.random();
        let is_drawn = |(share, _): &&(f64, Law)| {
            left -= share;
            left < 0.0
        };
        self.parts.iter().find(is_drawn).or(self.parts.last()).map(|(_, part)| part.sample(random))
    }
}
