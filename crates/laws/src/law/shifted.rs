//! A shifted law: X = Y + c, where Y has another law.

use std::sync::Arc;

use rand_pcg::Pcg64Mcg;
use relitab_base::{Error, Result};

use super::family::{ClosedMoment, Family};
use super::form::Form;
use super::quadrature::QuadratureNode;
use super::{Law, deterministic};
use crate::{Excess, Tails};

/// No forms, since a shifted law is made of another and has no named arguments.
pub(super) const FORMS: &[Form] = &[];

/// The law of Y + c, for a constant c that is not 0.
#[derive(Debug, Clone, PartialEq)]
pub struct Shifted {
    /// The law of Y, which is neither shifted nor mixed.
    pub inner: Arc<Law>,
    /// The shift c.
    pub by: f64,
}

impl Law {
    /// The law of X + by. Shifts add up, and a mixture is shifted part by part.
    pub fn shifted(&self, by: f64) -> Result<Self> {
        let infinite = || Error::input("a law must be shifted by a finite number");
        match self {
            _ if !by.is_finite() => Err(infinite()),
            _ if by == 0.0 => Ok(self.clone()),
            Self::Deterministic(_) => deterministic::at(self.least() + by).map_err(|_| infinite()),
            Self::Shifted(law) => law.inner.shifted(law.by + by),
            Self::Discrete(law) => Self::discrete(law.table().map(|(share, value)| (value + by, share)).collect()),
            Self::Mixture(law) => Self::mixture(
                law.parts.iter().map(|(share, part)| Ok((*share, part.shifted(by)?))).collect::<Result<_>>()?,
            ),
            _ => Ok(Self::Shifted(Shifted { inner: Arc::new(self.clone()), by })),
        }
    }
}

impl Family for Shifted {
    fn parameters(&self) -> Vec<f64> {
        [vec![self.by], self.inner.fingerprint()].concat()
    }

    fn variance(&self) -> Option<f64> {
        self.inner.variance().ok()
    }

    fn scale(&self) -> f64 {
        self.inner.family().scale() + self.by.abs()
    }

    fn support(&self) -> (f64, f64) {
        (self.inner.least() + self.by, self.inner.greatest() + self.by)
    }

    fn excess(&self) -> Excess {
        self.inner.excess()
    }

    /// F(t) = P(Y ≤ t - c).
    fn tails(&self, time: f64) -> Tails {
        self.inner.tails(time - self.by)
    }

    fn density(&self, time: f64) -> f64 {
        self.inner.density(time - self.by)
    }

    fn hazard(&self, time: f64) -> Option<f64> {
        self.inner.hazard(time - self.by).ok()
    }

    fn mass(&self, time: f64) -> f64 {
        // Only a count has atoms, and 2.1 - 0.1 may miss one by rounding.
        let count = (time - self.by).round();
        if count + self.by == time { self.inner.mass(count) } else { 0.0 }
    }

    fn atoms(&self) -> Result<Vec<QuadratureNode>> {
        Ok(self.inner.atoms()?.into_iter().map(|atom| QuadratureNode { time: atom.time + self.by, ..atom }).collect())
    }

    fn origin(&self) -> f64 {
        self.inner.origin() + self.by
    }

    fn density_error(&self, time: f64) -> f64 {
        self.inner.density_error(time - self.by)
    }

    fn tail_index(&self) -> f64 {
        self.inner.tail_index()
    }

    /// E X = E Y + c. Other orders are left to quadrature.
    fn moment(&self, order: f64) -> ClosedMoment {
        let mean = (order == 1.0).then(|| self.inner.moment(1.0).ok()).flatten().filter(|mean| mean.is_finite());
        mean.map_or(ClosedMoment::Unknown, |mean| ClosedMoment::Finite(mean + self.by))
    }

    /// E e^(-sX) = e^(-sc) E e^(-sY).
    fn transform(&self, s: f64) -> Option<f64> {
        self.inner
            .family()
            .transform(s)
            .map(|inner| inner * libm::exp(-s * self.by))
            .filter(|transform| !transform.is_nan())
    }

    /// A sum of n copies is the sum of n copies of Y, shifted by nc.
    fn sum_of(&self, count: f64) -> Option<Law> {
        self.inner.sum_of(count)?.shifted(count * self.by).ok()
    }

    fn sample(&self, random: &mut Pcg64Mcg) -> Option<f64> {
        Some(self.inner.sample(random) + self.by)
    }
}
