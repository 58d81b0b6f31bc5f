//! Where a process ends up, and where it spends its time before that.

pub(super) mod moments;

use super::direct::gth::{self, Elimination};
use super::iterative::gauss_seidel::GaussSeidel;
use super::process::chain::Chain;
use super::process::graph::{Block, Classes, Graph};
use super::wide::Wide;
use crate::error::Result;
use crate::paths::{Path, Paths};

const LONG_RUN_PATHS: [Path; 3] = [Path::Elimination, Path::Krylov, Path::GaussSeidel];

pub(super) struct LongRun {
    /// Each state's long-run share of the time; zero for a transient one.
    pub share: Vec<Wide>,
    /// The expected time in each transient state; zero for a recurrent one.
    pub occupancy: Vec<Wide>,
    /// How often a clock fires in each state, per unit of time; empty without clocks.
    pub firings: Vec<Wide>,
}

/// The way to try first. Where BiCGStab proves nothing, Gauss–Seidel follows it.
pub(super) fn path(graph: &Graph, paths: &Paths) -> Path {
    match graph.classes().blocks.iter().all(|block| is_eliminated(block, paths)) {
        true => Path::Elimination,
        false => paths.choose(Path::Krylov, &LONG_RUN_PATHS),
    }
}

fn is_eliminated(block: &Block, paths: &Paths) -> bool {
    let usual = if gth::fits(block) { Path::Elimination } else { Path::GaussSeidel };
    block.states.len() <= 1 || paths.choose(usual, &LONG_RUN_PATHS) == Path::Elimination
}

impl LongRun {
    /// Each closed class gets the probability of entering it, spread by its stationary distribution.
    pub fn of(chain: &Chain, paths: &Paths) -> Result<Self> {
        let classes = chain.graph.classes();
        let transient = &classes.blocks[Classes::TRANSIENT];
        let mut entering = vec![Wide::ZERO; chain.states()];
        for (state, probability) in &chain.initial {
            entering[*state as usize] += Wide::from(*probability);
        }

        let occupancy = match transient.states.is_empty() {
            true => vec![Wide::ZERO; chain.states()],
            false => Transients::new(chain, paths).occupancy(&entering)?,
        };
        for state in transient.members() {
            for (target, rate) in chain.edges(state) {
                entering[target] += occupancy[state] * Wide::from(rate);
            }
        }

        let recurrent = (0..chain.states()).filter(|state| classes.is_recurrent(*state));
        let absorbed: Wide = recurrent.map(|state| entering[state]).sum();
        let mut share = vec![Wide::ZERO; chain.states()];
        for class in classes.closed() {
            let block = &classes.blocks[class];
            let probability = block.members().map(|state| entering[state]).sum::<Wide>() / absorbed;
            let weights = System::new(chain, class, paths).stationary(block.states.len())?;
            let total: Wide = weights.iter().copied().sum();
            for (state, weight) in block.members().zip(weights) {
                share[state] = probability * (weight / total);
            }
        }
        Ok(Self { share, occupancy, firings: Vec::new() })
    }
}

/// The balance equations of one block.
enum System {
    Direct(Elimination),
    Iterative(GaussSeidel),
}

impl System {
    fn new(chain: &Chain, block: usize, paths: &Paths) -> Self {
        if is_eliminated(&chain.graph.classes().blocks[block], paths) {
            paths.note(Path::Elimination);
            Self::Direct(Elimination::new(chain, block))
        } else {
            paths.note(Path::GaussSeidel);
            Self::Iterative(GaussSeidel::new(chain, block))
        }
    }

    fn stationary(&self, states: usize) -> Result<Vec<Wide>> {
        match self {
            Self::Direct(elimination) => Ok(elimination.stationary(states)),
            Self::Iterative(iteration) => iteration.stationary(),
        }
    }
}

/// The transient states of a chain, ready to be solved for any inflow.
pub(super) struct Transients<'a> {
    block: &'a Block,
    system: System,
}

impl<'a> Transients<'a> {
    pub fn new(chain: &'a Chain, paths: &Paths) -> Self {
        let block = &chain.graph.classes().blocks[Classes::TRANSIENT];
        Self { block, system: System::new(chain, Classes::TRANSIENT, paths) }
    }

    /// The expected time in each transient state. Both vectors cover all states of the chain.
    pub fn occupancy(&self, inflow: &[Wide]) -> Result<Vec<Wide>> {
        let entering: Vec<Wide> = self.block.members().map(|state| inflow[state]).collect();
        let times = match &self.system {
            _ if entering.iter().all(|mass| mass.is_zero()) => entering,
            System::Direct(elimination) => elimination.occupancy(entering),
            System::Iterative(iteration) => iteration.occupancy(entering)?,
        };
        let mut occupancy = vec![Wide::ZERO; inflow.len()];
        for (state, time) in self.block.members().zip(times) {
            occupancy[state] = time;
        }
        Ok(occupancy)
    }
}
