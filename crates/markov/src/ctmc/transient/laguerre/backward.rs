//! Implicit time steps against the edges, which give a value at a far time from every state.
//!
//! The series is that of `implicit`, with the resolvent on the left of a vector of values. The first term that is left
//! out must be small beside each state's value at both ends of the time step. No value is negative, so the relative
//! errors of the time steps only add up.

use std::sync::Arc;

use relitab_base::threads::checkpoint;
use relitab_base::vector::add_multiple;

use super::implicit::{MAX_TERMS, UNITS_A_STEP};
use super::polynomials::SampledPolynomial;
use super::resolvent::{USUAL_TERMS, roundings};
use crate::ctmc::direct::multifrontal::{self, Multifrontal};
use crate::process::chain::Chain;
use crate::process::fronts::{Fronts, MinimumDegreeOrder};

/// The relative error of one time step.
pub const BACKWARD_TOLERANCE: f64 = 1e-9;
/// A smaller error is that of underflow.
const LEAST_ERROR: f64 = 1e-310;

/// The order in which the resolvents of a chain are factorised.
pub struct BackwardSteps<'c> {
    chain: &'c Chain,
    fronts: Arc<Fronts>,
}

/// The values at the end of a time step, and their integrals over it.
pub struct BackwardStep {
    pub values: Vec<f64>,
    pub integrals: Vec<f64>,
}

impl<'c> BackwardSteps<'c> {
    /// The steps of a chain, with about the passes over the edges that each takes; `None` if those are more than `most`.
    pub fn new(chain: &'c Chain, most_passes: f64) -> Option<(Self, f64)> {
        let states: Vec<u32> = (0..chain.states() as u32).collect();
        let order = MinimumDegreeOrder::new(&chain.graph, &states)?;
        let passes = multifrontal::passes(order.work, chain) + USUAL_TERMS * order.entries / chain.size();
        (passes <= most_passes)
            .then(|| (Self { chain, fronts: Arc::new(Fronts::new(&chain.graph, &states, order)) }, passes))
    }

    /// Takes a time step of some length from some values; `None` if it is too long.
    pub fn take(&self, start: &[f64], length: f64) -> Option<BackwardStep> {
        let (chain, unit) = (self.chain, length / UNITS_A_STEP);
        let factors = Multifrontal::<f64>::new(self.fronts.clone(), &chain.rates, 1.0 / unit);
        let mut curve = SampledPolynomial::new(length, unit, chain.is_discrete());
        let [mut values, mut integrals, mut sizes] = [(); 3].map(|()| vec![0.0; start.len()]);

        // The first term is found as a change, which is small near a balance, and so is its rounding.
        let (mut rest, mut gains) = (start.to_vec(), chain.flows(|state, target| start[target] - start[state]));
        for count in 0..MAX_TERMS {
            checkpoint();
            let (mut term, area) = (factors.totals(&gains), curve.area());
            sizes.iter_mut().zip(&gains).for_each(|(size, gain)| *size += area * gain.abs());
            if count == 0 {
                add_multiple(&mut term, 1.0, start);
            }
            let weight = curve.at_the_end();
            curve.raise();
            add_multiple(&mut values, weight, &term);
            add_multiple(&mut integrals, unit * (weight - curve.at_the_end()), &term);
            add_multiple(&mut rest, -1.0, &term);

            let swings = 1.0 + curve.variation();
            let is_allowed = |state: usize, error: f64| {
                swings * rest[state].abs() + error <= BACKWARD_TOLERANCE * start[state].min(values[state]) + LEAST_ERROR
            };
            if (0..start.len()).all(|state| is_allowed(state, 0.0)) {
                let errors = factors.totals(&roundings(&sizes));
                if (0..start.len()).all(|state| is_allowed(state, errors[state])) {
                    values.iter_mut().chain(&mut integrals).for_each(|value| *value = value.max(0.0));
                    return Some(BackwardStep { values, integrals });
                }
            }
            gains = rest.iter().map(|rest| rest / unit).collect();
        }
        None
    }
}
