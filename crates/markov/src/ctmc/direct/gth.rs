//! State elimination without subtraction (Grassmann, Taksar and Heyman, 1985).
//!
//! Each pivot is a sum of rates, so the smallest result is as accurate as the largest. nalgebra's
//! LU gets its pivots by subtraction, so it only holds the band here.

use std::ops::Range;

use nalgebra::DMatrix;
use relitab_base::threads::checkpoint;
use relitab_base::vector::vectorised;

use super::factors::{BalanceProblem, EliminationNumber, Factors, LEAST_SAFE, pass_on};
use crate::limits::{DENSE_STATES, max_entries};
use crate::process::chain::Chain;
use crate::process::partition::{Partition, StateBlock};
use crate::wide::Wide;

/// The most multiplications that the elimination of a larger block may take.
pub const MAX_WORK: f64 = 1e10;

/// Whether elimination is affordable. It fills in nothing outside the block's band.
pub fn fits(block: &StateBlock) -> bool {
    let [states, lower, upper] = [block.states.len(), block.lower_band, block.upper_band].map(|count| count as f64);
    block.states.len() <= DENSE_STATES || (work(block) <= MAX_WORK && states * (lower + upper + 1.0) <= max_entries())
}

/// A bound on the multiplications that eliminate a block: its states times both its bandwidths.
pub fn work(block: &StateBlock) -> f64 {
    block.states.len() as f64 * block.lower_band as f64 * block.upper_band as f64
}

/// Eliminates the states of a block from the last to the first, in doubles unless those would underflow.
pub fn eliminated(chain: &Chain, partition: &Partition, block: usize) -> Box<dyn Factors> {
    match BandFactors::<f64>::new(chain, partition, block) {
        Some(plain) => Box::new(plain),
        None => Box::new(BandFactors::<Wide>::new(chain, partition, block).expect("these cannot underflow")),
    }
}

/// The LU factors of a block, within its band.
struct BandFactors<T> {
    /// Column `i` holds the band of the rates out of state `i`. Once `i` is eliminated, those to
    /// earlier states are divided by its pivot.
    band: DMatrix<T>,
    /// Each state's rate out of the block; once it is eliminated, its pivot.
    pivots: Vec<T>,
    lower: usize,
    upper: usize,
}

impl<T: EliminationNumber + Into<Wide>> Factors for BandFactors<T> {
    fn solve(&self, problem: BalanceProblem) -> Vec<Wide> {
        match problem {
            BalanceProblem::Stationary => {
                let mut weights = vec![Wide::ZERO; self.pivots.len()];
                weights[0] = Wide::ONE;
                self.substitute_back(weights, 1)
            }
            BalanceProblem::Occupancy(inflow) => self.substitute_back(self.carry_forward(inflow.to_vec()), 0),
            BalanceProblem::Totals(gains) => self.totals(gains.to_vec()),
        }
    }
}

impl<T: EliminationNumber + Into<Wide>> BandFactors<T> {
    /// The factors of a block; `None` where digits could be lost to underflow.
    fn new(chain: &Chain, partition: &Partition, block: usize) -> Option<Self> {
        let mut factors = Self::load(chain, partition, block);
        let is_safe = vectorised(
            #[inline(always)]
            || factors.eliminate(),
        );
        is_safe.then_some(factors)
    }

    fn load(chain: &Chain, partition: &Partition, index: usize) -> Self {
        let StateBlock { states, lower_band: lower, upper_band: upper, .. } = &partition.blocks[index];
        let band = DMatrix::from_element(states.len().min(lower + upper + 1), states.len(), T::from(0.0));
        let mut factors = Self { band, pivots: vec![T::from(0.0); states.len()], lower: *lower, upper: *upper };
        for (from, state) in states.iter().enumerate() {
            for (target, rate) in chain.edges(*state as usize) {
                let entry = if partition.block[target] as usize == index {
                    let at = factors.index(from, partition.position[target] as usize);
                    &mut factors.band.as_mut_slice()[at]
                } else {
                    &mut factors.pivots[from]
                };
                *entry = *entry + T::from(rate);
            }
        }
        factors
    }

    fn index(&self, from: usize, to: usize) -> usize {
        let (width, states) = self.band.shape();
        from * width + to - from.saturating_sub(self.lower).min(states - width)
    }

    /// The earlier states that this one can lead to.
    fn targets(&self, state: usize) -> Range<usize> {
        state.saturating_sub(self.lower)..state
    }

    /// The earlier states that can lead to this one.
    fn sources(&self, state: usize) -> Range<usize> {
        state.saturating_sub(self.upper)..state
    }

    /// Eliminates the states from the last to the first. It gives up, with `false`, where digits could be lost to
    /// underflow.
    #[inline(always)]
    fn eliminate(&mut self) -> bool {
        for state in (0..self.pivots.len()).rev() {
            checkpoint();
            let end = self.index(state, state);
            let entries = self.band.as_mut_slice();
            let is_unused = |back: &usize| entries[end - back].is_zero();
            let reach = (1..=state.min(self.lower)).rev().find(|back| !is_unused(back)).unwrap_or(0);
            let mut exit = self.pivots[state];
            let pivot = entries[end - reach..end].iter().fold(exit, |sum, rate| sum + *rate);
            self.pivots[state] = pivot;
            let mut least: f64 = 1.0;
            for rate in entries[end - reach..end].iter_mut().chain([&mut exit]).filter(|rate| !rate.is_zero()) {
                *rate = *rate / pivot;
                least = least.min(rate.headroom());
            }
            if least < LEAST_SAFE {
                return false;
            }
            for source in self.sources(state) {
                let at = self.index(source, state);
                let (earlier, shares) = self.band.as_mut_slice().split_at_mut(end - reach);
                let rate = earlier[at];
                if rate.is_zero() {
                    continue;
                }
                if rate.headroom() * least < LEAST_SAFE {
                    return false;
                }
                pass_on(rate, &shares[..reach], &mut earlier[at - reach..at]);
                self.pivots[source] = self.pivots[source] + rate * exit;
            }
        }
        true
    }

    /// A value times an entry; `None` where the entry is 0, as most of a band are.
    #[inline]
    fn carried(&self, value: Wide, from: usize, to: usize) -> Option<Wide> {
        let entry = self.band.as_slice()[self.index(from, to)];
        (!entry.is_zero()).then(|| value * entry.into())
    }

    /// Hands what enters each state on to the states that remain when it is eliminated.
    fn carry_forward(&self, mut inflow: Vec<Wide>) -> Vec<Wide> {
        for state in (0..inflow.len()).rev() {
            let entering = inflow[state];
            for target in self.targets(state).filter(|_| !entering.is_zero()) {
                self.carried(entering, state, target).into_iter().for_each(|part| inflow[target] += part);
            }
        }
        inflow
    }

    /// The two passes of `occupancy`, against the edges.
    fn totals(&self, mut values: Vec<Wide>) -> Vec<Wide> {
        for state in (0..values.len()).rev() {
            let of_a_visit = values[state] / self.pivots[state].into();
            values[state] = of_a_visit;
            for source in self.sources(state).filter(|_| !of_a_visit.is_zero()) {
                self.carried(of_a_visit, source, state).into_iter().for_each(|part| values[source] += part);
            }
        }
        for state in 0..values.len() {
            let onward: Wide =
                self.targets(state).filter_map(|target| self.carried(values[target], state, target)).sum();
            values[state] += onward;
        }
        values
    }

    /// Balances each state from `first` on against the states before it.
    fn substitute_back(&self, mut values: Vec<Wide>, first: usize) -> Vec<Wide> {
        for state in first..values.len() {
            let entering: Wide =
                self.sources(state).filter_map(|source| self.carried(values[source], source, state)).sum();
            values[state] = (values[state] + entering) / self.pivots[state].into();
        }
        values
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::process::chain::ChainBuilder;

    #[test]
    fn a_birth_and_death_chain_has_its_product_form_far_below_the_range_of_doubles() {
        const STATES: u32 = 50;
        let mut builder = ChainBuilder::default();
        for state in 0..STATES {
            builder.push_edge((state + 1).min(STATES - 1), 1e-10);
            builder.push_edge(state.saturating_sub(1), 1.0);
            builder.end_state();
        }
        let chain = builder.finish(vec![(0, 1.0)], None);
        let weights = eliminated(&chain, chain.graph.classes(), 1).solve(BalanceProblem::Stationary);
        for pair in weights.windows(2) {
            assert!(((pair[1] / pair[0]).nearest() / 1e-10 - 1.0).abs() < 1e-14);
        }
    }
}
