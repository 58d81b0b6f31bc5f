//! Where a process ends up, and where it spends its time before that.

pub(super) mod moments;

use super::direct::gth::{self, Elimination};
use super::iterative::gauss_seidel::GaussSeidel;
use super::method::Method;
use super::process::chain::Chain;
use super::process::graph::{Classes, Graph};
use super::wide::Wide;
use crate::error::Result;

pub(super) struct LongRun {
    /// Each state's long-run share of the time; zero for a transient one.
    pub share: Vec<Wide>,
    /// The expected time in each transient state; zero for a recurrent one.
    pub occupancy: Vec<Wide>,
    /// How often a clock fires in each state, per unit of time; empty without clocks.
    pub firings: Vec<Wide>,
}

pub(super) fn method(graph: &Graph) -> Method {
    if graph.classes().blocks.iter().all(gth::fits) { Method::Gth } else { Method::Iteration }
}

impl LongRun {
    /// Each closed class gets the probability of entering it, spread by its stationary distribution.
    pub fn of(chain: &Chain) -> Result<Self> {
        let classes = chain.graph.classes();
        let mut entering = vec![Wide::ZERO; chain.states()];
        chain.initial.iter().for_each(|(state, probability)| entering[*state as usize] += Wide::from(*probability));
        let occupancy = match classes.blocks[Classes::TRANSIENT].states.is_empty() {
            true => vec![Wide::ZERO; chain.states()],
            false => Transients::new(chain).occupancy(&entering)?,
        };
        for state in classes.blocks[Classes::TRANSIENT].states.iter().map(|state| *state as usize) {
            chain.edges(state).for_each(|(target, rate)| entering[target] += occupancy[state] * Wide::from(rate));
        }
        let recurrent = (0..chain.states()).filter(|state| classes.is_recurrent(*state));
        let absorbed: Wide = recurrent.map(|state| entering[state]).sum();
        let mut share = vec![Wide::ZERO; chain.states()];
        for class in classes.closed() {
            let block = &classes.blocks[class];
            let weights = match gth::fits(block) {
                true => Elimination::new(chain, class).stationary(block.states.len()),
                false => GaussSeidel::new(chain, class).stationary()?,
            };
            let probability = block.states.iter().map(|state| entering[*state as usize]).sum::<Wide>() / absorbed;
            let total: Wide = weights.iter().copied().sum();
            for (state, weight) in block.states.iter().zip(weights) {
                share[*state as usize] = probability * (weight / total);
            }
        }
        Ok(Self { share, occupancy, firings: Vec::new() })
    }
}

/// The transient states of a chain, ready to be solved for any inflow.
pub(super) struct Transients<'a> {
    states: &'a [u32],
    system: System,
}

enum System {
    Direct(Elimination),
    Iterative(GaussSeidel),
}

impl<'a> Transients<'a> {
    pub fn new(chain: &'a Chain) -> Self {
        let block = &chain.graph.classes().blocks[Classes::TRANSIENT];
        let system = match gth::fits(block) {
            true => System::Direct(Elimination::new(chain, Classes::TRANSIENT)),
            false => System::Iterative(GaussSeidel::new(chain, Classes::TRANSIENT)),
        };
        Self { states: &block.states, system }
    }

    /// The expected time in each transient state. Both vectors cover all states of the chain.
    pub fn occupancy(&self, inflow: &[Wide]) -> Result<Vec<Wide>> {
        let own: Vec<Wide> = self.states.iter().map(|state| inflow[*state as usize]).collect();
        let times = match &self.system {
            _ if own.iter().all(|entering| entering.is_zero()) => own,
            System::Direct(elimination) => elimination.occupancy(own),
            System::Iterative(iteration) => iteration.occupancy(own)?,
        };
        let mut occupancy = vec![Wide::ZERO; inflow.len()];
        self.states.iter().zip(times).for_each(|(state, time)| occupancy[*state as usize] = time);
        Ok(occupancy)
    }
}
