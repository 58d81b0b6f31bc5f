//! Where a process ends up, and where it spends its time before that.

mod answers;
mod components;
pub mod moments;
pub mod system;

pub use self::system::{BlockSystem, algorithm, fine_error};

use relitab_base::{Result, Strategy};

use crate::ctmc::direct::factors::BalanceProblem;
use crate::process::Process;
use crate::process::chain::Chain;
use crate::process::partition::{Classes, StateBlock};
use crate::wide::Wide;

/// The long-run distribution of a process, and the time that it spends in its transient states.
pub struct LongRun {
    /// Each state's long-run share of the time; zero for a transient one.
    pub share: Vec<Wide>,
    /// The expected time in each transient state; zero for a recurrent one.
    pub occupancy: Vec<Wide>,
    /// How often each clock of each state fires in a unit of time, in the order of `Clocks::all`.
    pub firings: Vec<Wide>,
    /// How often each clock of each transient state fires in all, in the same order.
    pub transient_firings: Vec<Wide>,
    /// Whether multilevel aggregation has solved some block.
    pub is_aggregated: bool,
}

impl LongRun {
    /// A long run of zeros, for a method to fill.
    pub fn zeros(process: &Process) -> Self {
        let (of_states, of_clocks) = (vec![Wide::ZERO; process.states()], vec![Wide::ZERO; process.clocks.all().len()]);
        Self {
            share: of_states.clone(),
            occupancy: of_states,
            firings: of_clocks.clone(),
            transient_firings: of_clocks,
            is_aggregated: false,
        }
    }

    /// The long run of a chain. Each closed class gets the probability of entering it, times its stationary
    /// distribution.
    pub fn of(chain: &Chain, strategy: &Strategy) -> Result<Self> {
        let classes = chain.graph.classes();
        let transient = &classes.blocks[Classes::TRANSIENT];
        let starts = || {
            let mut masses = vec![Wide::ZERO; chain.states()];
            chain.initial.iter().for_each(|(state, probability)| masses[*state as usize] += Wide::from(*probability));
            masses
        };
        let transients = TransientBlock::new(chain, strategy);
        let occupancy = transients.occupancy(starts())?;
        let mut is_aggregated = transients.system.has_aggregated.get();
        drop(transients);

        // What enters each recurrent state, until its share takes its place.
        let mut share = starts();
        for state in transient.members() {
            share[state] = Wide::ZERO;
            for (target, rate) in chain.edges(state).filter(|(target, _)| classes.is_recurrent(*target)) {
                share[target] += occupancy[state] * Wide::from(rate);
            }
        }

        let recurrent = (0..chain.states()).filter(|state| classes.is_recurrent(*state));
        let absorbed: Wide = recurrent.map(|state| share[state]).sum();
        for class in classes.closed() {
            let block = &classes.blocks[class];
            let probability = block.members().map(|state| share[state]).sum::<Wide>() / absorbed;
            let system = BlockSystem::new(chain, class, strategy);
            let weights = system.solve(BalanceProblem::Stationary)?;
            is_aggregated |= system.has_aggregated.get();
            let total: Wide = weights.iter().copied().sum();
            for (state, weight) in block.members().zip(weights) {
                share[state] = probability * (weight / total);
            }
        }
        Ok(Self { share, occupancy, firings: Vec::new(), transient_firings: Vec::new(), is_aggregated })
    }
}

/// The transient states of a chain, ready to be solved for any inflow.
pub struct TransientBlock<'a> {
    block: &'a StateBlock,
    system: BlockSystem<'a>,
}

impl<'a> TransientBlock<'a> {
    /// The transient states of a chain. They are factorised when first solved.
    pub fn new(chain: &'a Chain, strategy: &Strategy) -> Self {
        let block = &chain.graph.classes().blocks[Classes::TRANSIENT];
        Self { block, system: BlockSystem::new(chain, Classes::TRANSIENT, strategy) }
    }

    /// The expected time in each transient state. Both vectors cover all states of the chain.
    pub fn occupancy(&self, inflow: Vec<Wide>) -> Result<Vec<Wide>> {
        let (states, mut times) = (inflow.len(), Vec::from_iter(self.block.members().map(|state| inflow[state])));
        drop(inflow);
        if !times.iter().all(|mass| mass.is_zero()) {
            times = self.system.solve(BalanceProblem::Occupancy(&times))?;
        }
        let mut occupancy = vec![Wide::ZERO; states];
        for (state, time) in self.block.members().zip(times) {
            occupancy[state] = time;
        }
        Ok(occupancy)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::*;
    use relitab_base::Algorithm;

    #[test]
    fn every_algorithm_gives_the_product_form_of_independent_units() {
        let (chain, share) = (independent_units(7, 1e-6), unavailability(1e-6, f64::INFINITY));
        for (algorithm, tolerance) in [
            (Algorithm::Elimination, 1e-13),
            (Algorithm::Fronts, 1e-13),
            (Algorithm::Aggregation, 1e-6),
            (Algorithm::GaussSeidel, 1e-6),
        ] {
            let strategy = Strategy::forcing(&[algorithm]);
            let all_are_down = LongRun::of(&chain, &strategy).unwrap().share[chain.states() - 1].nearest();
            assert!(
                (all_are_down / share.powi(7) - 1.0).abs() < tolerance && strategy.has_taken(algorithm),
                "{algorithm:?}"
            );
        }
    }
}
