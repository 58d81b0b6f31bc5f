//! A law with finitely many values, each with its probability.

use std::sync::Arc;

use rand::RngExt;
use rand_pcg::Pcg64Mcg;
use relitab_base::{Error, Result};

use super::Law;
use super::family::{ClosedMoment, Family};
use super::form::Form;
use super::mixture::check_probabilities;
use super::quadrature::QuadratureNode;
use crate::Tails;

/// No forms, since the arguments are lists.
pub(super) const FORMS: &[Form] = &[];

/// A table of at least two values.
#[derive(Debug, Clone, PartialEq)]
pub struct Discrete(Arc<[Step]>);

/// A step of the distribution function. The steps of a law are in ascending order.
#[derive(Debug, PartialEq)]
struct Step {
    value: f64,
    probability: f64,
    /// The tails at the value, each summed from its own end.
    tails: Tails,
}

impl Law {
    /// The law of some values, each before its probability. Those must sum to 1, and equal values are merged.
    pub fn discrete(mut table: Vec<(f64, f64)>) -> Result<Self> {
        check_probabilities("a discrete law", table.iter().map(|(_, probability)| *probability))?;
        if table.iter().any(|(value, _)| value.is_nan() || *value == f64::NEG_INFINITY) {
            return Err(Error::input("the values of a discrete law must be finite, or `inf`"));
        }
        table.retain(|(_, probability)| *probability > 0.0);
        table.sort_by(|first, second| first.0.total_cmp(&second.0));

        let (mut steps, mut below, mut above) = (Vec::new(), 0.0, 0.0);
        for equal in table.chunk_by(|first, second| first.0 == second.0) {
            let probability: f64 = equal.iter().map(|(_, probability)| probability).sum();
            below += probability;
            steps.push(Step {
                value: equal[0].0 + 0.0,
                probability,
                tails: Tails { below: f64::min(below, 1.0), above },
            });
        }
        for step in steps.iter_mut().rev() {
            (step.tails.above, above) = (f64::min(above, 1.0), above + step.probability);
        }
        Ok(if let [only] = &steps[..] { Self::fixed(only.value) } else { Self::Discrete(Discrete(steps.into())) })
    }
}

impl Discrete {
    /// Each value after its probability, in ascending order.
    pub fn table(&self) -> impl Iterator<Item = (f64, f64)> + Clone {
        self.0.iter().map(|step| (step.probability, step.value))
    }

    /// Whether some value lies within a distance of a time.
    pub fn has_a_value_near(&self, time: f64, distance: f64) -> bool {
        let next = self.0.get(self.0.partition_point(|step| step.value < time - distance));
        next.is_some_and(|step| step.value <= time + distance)
    }

    fn step_at(&self, time: f64) -> Option<&Step> {
        self.0[..self.0.partition_point(|step| step.value <= time)].last()
    }
}

impl Family for Discrete {
    fn parameters(&self) -> Vec<f64> {
        self.table().flat_map(<[f64; 2]>::from).collect()
    }

    fn scale(&self) -> f64 {
        self.table().filter(|(_, value)| value.is_finite()).map(|(probability, value)| probability * value.abs()).sum()
    }

    fn support(&self) -> (f64, f64) {
        (self.0[0].value, self.0[self.0.len() - 1].value)
    }

    fn tails(&self, time: f64) -> Tails {
        self.step_at(time).map_or(Tails { below: 0.0, above: 1.0 }, |step| step.tails)
    }

    fn density(&self, _: f64) -> f64 {
        0.0
    }

    fn mass(&self, time: f64) -> f64 {
        self.step_at(time).filter(|step| step.value == time).map_or(0.0, |step| step.probability)
    }

    fn atoms(&self) -> Result<Vec<QuadratureNode>> {
        Ok(self.table().map(|(weight, time)| QuadratureNode { time, weight }).collect())
    }

    /// E Xⁿ = Σ pᵢ xᵢⁿ.
    fn moment(&self, order: f64) -> ClosedMoment {
        let moment: f64 = self.table().map(|(probability, value)| probability * libm::pow(value, order)).sum();
        ClosedMoment::finite_if(moment.is_finite(), || moment)
    }

    /// E e^(-sX) = Σ pᵢ e^(-sxᵢ).
    fn transform(&self, s: f64) -> Option<f64> {
        Some(self.table().map(|(probability, value)| probability * libm::exp(-s * value)).sum())
    }

    fn sample(&self, random: &mut Pcg64Mcg) -> Option<f64> {
        let level: f64 = random.random();
        Some(self.0[self.0.partition_point(|step| step.tails.below <= level).min(self.0.len() - 1)].value)
    }
}
