//! The long run of a block too large to eliminate, from its regeneration cycles through a hub, a state that is visited
//! often.
//!
//! Those cycles are short even where leaving the block is rare, and they combine without subtraction.

use relitab_base::threads::checkpoint;
use relitab_base::{Error, Result};

use super::gauss_seidel;
use super::multilevel::{self, IterationLimits};
use crate::ctmc::direct::factors::BalanceProblem;
use crate::process::chain::{Chain, ChainBuilder};
use crate::process::partition::Partition;
use crate::wide::Wide;

/// The width of the bounds on the visits to each state, relatively.
const TOLERANCE: f64 = 1e-7;
/// The relative error of a measure: it is made of up to four sums, each within half the tolerance.
pub const ERROR: f64 = 2.0 * TOLERANCE;
/// Sweeps show which state is visited most. They end once it has stayed the same for the first number of them, or at
/// the second number.
const SWEEPS_TO_FIND_A_HUB: [usize; 2] = [3, 18];
/// A smaller probability to leave the block in one cycle has lost digits to underflow.
const LEAST_ESCAPE: f64 = 1e-295;

/// How the visits within a cycle are found.
#[derive(Clone, Copy)]
pub enum VisitMethod {
    Aggregation(IterationLimits),
    GaussSeidel,
}

impl VisitMethod {
    /// Aggregation to the accuracy that large chains promise.
    pub const AGGREGATION: Self =
        Self::Aggregation(IterationLimits { tolerance: TOLERANCE / 2.0, most_passes: 1000.0 });
}

/// The embedded jump chain of a block, whose cycles through a hub give its long run.
pub struct RegenerationCycles {
    /// The probabilities of the jumps within the block.
    jumps: Chain,
    /// For each state: its total rate, and the probability that a jump leaves the block.
    rates: Vec<f64>,
    exits: Vec<f64>,
}

impl RegenerationCycles {
    /// The jump chain of a block of a chain.
    pub fn new(chain: &Chain, partition: &Partition, block: usize) -> Self {
        let (mut jumps, mut rates, mut exits) = (ChainBuilder::default(), Vec::new(), Vec::new());
        for state in partition.blocks[block].members() {
            let (total, mut exit) = (chain.leaving_rate(state), 0.0);
            for (target, rate) in chain.edges(state) {
                if partition.block[target] as usize == block {
                    jumps.push_edge(partition.position[target], rate / total);
                } else {
                    exit += rate / total;
                }
            }
            jumps.end_state();
            rates.push(total);
            exits.push(exit);
        }
        Self { jumps: jumps.finish(Vec::new(), None), rates, exits }
    }

    /// The solution of a problem. Totals are always found by Gauss–Seidel.
    pub fn solve(&self, problem: BalanceProblem, iteration: VisitMethod) -> Result<Vec<Wide>> {
        match problem {
            BalanceProblem::Stationary => self.stationary(iteration),
            BalanceProblem::Occupancy(inflow) => self.occupancy(inflow, iteration),
            BalanceProblem::Totals(gains) => self.totals(gains),
        }
    }

    fn stationary(&self, iteration: VisitMethod) -> Result<Vec<Wide>> {
        let mut start = vec![0.0; self.rates.len()];
        start[0] = 1.0;
        let cycle = self.cycle(self.hub(start), iteration)?;
        Ok(cycle.iter().zip(&self.rates).map(|(visits, rate)| Wide::from(*visits) / Wide::from(*rate)).collect())
    }

    fn occupancy(&self, inflow: &[Wide], iteration: VisitMethod) -> Result<Vec<Wide>> {
        let total: Wide = inflow.iter().copied().sum();
        let start: Vec<f64> = inflow.iter().map(|entering| (*entering / total).nearest()).collect();
        let hub = self.hub(start.clone());
        let (approach, cycle) = (self.visits_until(hub, start.clone(), iteration)?, self.cycle(hub, iteration)?);
        let into_hub =
            |state: usize| self.jumps.edges(state).filter(|edge| edge.0 == hub).map(|edge| edge.1).sum::<f64>();
        let arrival =
            start[hub] + approach.iter().enumerate().map(|(state, visits)| visits * into_hub(state)).sum::<f64>();
        let escape: f64 = cycle.iter().zip(&self.exits).map(|(visits, exit)| visits * exit).sum();
        let cycles = Wide::from(arrival) / checked(escape)?;
        let time = |state: usize| {
            (Wide::from(approach[state]) + cycles * Wide::from(cycle[state])) / Wide::from(self.rates[state])
        };
        Ok((0..self.rates.len()).map(|state| total * time(state)).collect())
    }

    /// Gauss–Seidel pushes the gains against the edges.
    fn totals(&self, gains: &[Wide]) -> Result<Vec<Wide>> {
        let mut start = vec![0.0; self.rates.len()];
        start[0] = 1.0;
        let (hub, reversed) = (self.hub(start), self.jumps.reversed());
        let before_the_hub = |of_a_visit: Vec<f64>| self.before_the_hub(&reversed, hub, of_a_visit);

        let gained = before_the_hub(gains.iter().zip(&self.rates).map(|(gain, rate)| gain.nearest() / rate).collect())?;
        let escape = before_the_hub(self.exits.clone())?[hub];
        let mut into_the_hub = vec![0.0; self.rates.len()];
        reversed.edges(hub).for_each(|(source, probability)| into_the_hub[source] += probability);
        let mut arrivals = before_the_hub(into_the_hub)?;
        arrivals[hub] = 1.0;

        let of_the_hub = Wide::from(gained[hub]) / checked(escape)?;
        let on_the_way = |state: usize| Wide::from(if state == hub { 0.0 } else { gained[state] });
        Ok((0..arrivals.len()).map(|state| on_the_way(state) + Wide::from(arrivals[state]) * of_the_hub).collect())
    }

    /// For each state, the sum of what its visits are worth until the hub is next entered or the block is left.
    fn before_the_hub(&self, reversed: &Chain, hub: usize, of_a_visit: Vec<f64>) -> Result<Vec<f64>> {
        let at_the_hub = of_a_visit[hub];
        let mut sums =
            gauss_seidel::visits_until(reversed, hub, of_a_visit, TOLERANCE).ok_or_else(|| self.too_slow())?;
        sums[hub] = at_the_hub + self.jumps.edges(hub).map(|(target, share)| share * sums[target]).sum::<f64>();
        Ok(sums)
    }

    fn hub(&self, mut pending: Vec<f64>) -> usize {
        let ([enough, most], mut visits) = (SWEEPS_TO_FIND_A_HUB, vec![0.0; pending.len()]);
        let (mut hub, mut sweeps_in_the_lead) = (0, 0);
        for _ in 0..most {
            checkpoint();
            gauss_seidel::sweep(&self.jumps, usize::MAX, &mut pending, &mut visits);
            let leader =
                (0..visits.len()).max_by(|first, second| visits[*first].total_cmp(&visits[*second])).unwrap_or(0);
            (hub, sweeps_in_the_lead) = (leader, if leader == hub { sweeps_in_the_lead + 1 } else { 1 });
            if sweeps_in_the_lead == enough {
                break;
            }
        }
        hub
    }

    /// The visits to each state from one visit to the hub up to the next.
    fn cycle(&self, hub: usize, iteration: VisitMethod) -> Result<Vec<f64>> {
        let mut pending = vec![0.0; self.rates.len()];
        self.jumps.edges(hub).for_each(|(target, probability)| pending[target] += probability);
        let mut visits = self.visits_until(hub, pending, iteration)?;
        visits[hub] = 1.0;
        Ok(visits)
    }

    /// The visits to each state before the hub is reached or the block is left, from these masses on.
    fn visits_until(&self, hub: usize, pending: Vec<f64>, iteration: VisitMethod) -> Result<Vec<f64>> {
        let visits = match iteration {
            VisitMethod::Aggregation(limits) => {
                multilevel::visits_until(&self.jumps, &self.exits, hub, &pending, limits)
            }
            VisitMethod::GaussSeidel => gauss_seidel::visits_until(&self.jumps, hub, pending, TOLERANCE),
        };
        visits.ok_or_else(|| self.too_slow())
    }

    fn too_slow(&self) -> Error {
        let message = format!("a chain of {} states mixes too slowly to be solved to 1e-6", self.rates.len());
        Error::accuracy(message).hint("lump states that behave alike; up to 2,000 states, any chain is solved directly")
    }
}

/// The probability to leave the block in one cycle.
fn checked(escape: f64) -> Result<Wide> {
    if escape < LEAST_ESCAPE {
        return Err(Error::accuracy("the event is too rare for a chain of this size: its probability underflows"));
    }
    Ok(escape.into())
}
