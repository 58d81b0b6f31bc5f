//! A law with finitely many values, each with its probability.

use std::sync::Arc;

use rand::RngExt;
use rand_pcg::Pcg64Mcg;
use relitab_base::{Error, Result, number};

use super::Law;
use super::family::{ClosedMoment, Family};
use super::form::Form;
use super::mixture::check_probabilities;
use super::quadrature::QuadratureNode;
use crate::Tails;
use crate::product_limit::{self, Change};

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
    /// The mean distances E (value - X)⁺ and E (X - value)⁺.
    shortfall: f64,
    surplus: f64,
}

impl Step {
    /// E (level - X)⁺, for a level from its value up to the next.
    fn shortfall_at(&self, level: f64) -> f64 {
        self.shortfall + self.tails.below * (level - self.value)
    }

    /// E (X - level)⁺, for a level from the value before up to its own.
    fn surplus_at(&self, level: f64) -> f64 {
        self.surplus + (self.tails.above + self.probability) * (self.value - level)
    }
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

        let mut steps: Vec<Step> = Vec::new();
        for equal in table.chunk_by(|first, second| first.0 == second.0) {
            let (value, probability) = (equal[0].0 + 0.0, equal.iter().map(|(_, probability)| probability).sum());
            let (below, shortfall) =
                steps.last().map_or((0.0, 0.0), |last| (last.tails.below, last.shortfall_at(value)));
            let tails = Tails { below: f64::min(below + probability, 1.0), above: 0.0 };
            steps.push(Step { value, probability, tails, shortfall, surplus: 0.0 });
        }
        for index in (1..steps.len()).rev() {
            let [earlier, later] = &mut steps[index - 1..=index] else { unreachable!("there are two") };
            earlier.tails.above = f64::min(later.tails.above + later.probability, 1.0);
            earlier.surplus = later.surplus_at(earlier.value);
        }
        Ok(if let [only] = &steps[..] { Self::fixed(only.value) } else { Self::Discrete(Discrete(steps.into())) })
    }

    /// Kaplan and Meier's estimate (1958) from some times, each with whether its units failed then and with their
    /// number. What never fails lies at infinity.
    pub fn empirical(rows: Vec<(f64, bool, f64)>) -> Result<Self> {
        if let Some((time, _, count)) =
            rows.iter().find(|(time, _, count)| !time.is_finite() || !(0.0..f64::INFINITY).contains(count))
        {
            let [time, count] = [*time, *count].map(number::exact);
            return Err(Error::input(format!(
                "times must be finite and counts not negative, but {time} has the count {count}"
            )));
        }
        if rows.iter().all(|(_, _, count)| *count == 0.0) {
            return Err(Error::input("an empirical law needs at least one unit"));
        }

        let event = |(time, failed, count)| (time, if failed { Change::Failure } else { Change::Suspension }, count);
        let (mut table, survival) = product_limit::estimate(rows.into_iter().map(event).collect());
        table.push((f64::INFINITY, survival));
        let total: f64 = table.iter().map(|(_, probability)| probability).sum();
        Self::discrete(table.into_iter().map(|(time, probability)| (time, probability / total)).collect())
    }

    /// The mean shortfall E (level - X)⁺ and the mean surplus E (X - level)⁺ of a table, for a finite level.
    pub fn shortfall_and_surplus(&self, level: f64) -> Option<[f64; 2]> {
        let Self::Discrete(Discrete(steps)) = self else { return None };
        let (below, above) = steps.split_at(steps.partition_point(|step| step.value <= level));
        let shortfall = below.last().map_or(0.0, |step| step.shortfall_at(level));
        Some([shortfall, above.first().map_or(0.0, |step| step.surplus_at(level))]).filter(|_| level.is_finite())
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
