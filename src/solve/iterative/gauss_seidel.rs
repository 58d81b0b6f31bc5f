//! Gauss–Seidel iteration with two-sided error bounds, for blocks too large to eliminate.
//!
//! Probability is pushed along the edges until it leaves the block or returns to a hub, a state
//! that is visited often. Cycles through the hub are short even where leaving is rare, and they
//! combine without subtraction. If one round scales all that is still under way by factors between
//! ρ₁ and ρ₂ < 1, so does every later round (Collatz, 1942; Wielandt, 1950). That bounds the rest
//! of the series from both sides, however slowly the chain mixes.

use crate::error::{Error, Result};
use crate::number::NEGLIGIBLE;
use crate::solve::process::chain::{Chain, ChainBuilder};
use crate::solve::wide::Wide;

/// The bound that is promised, and the one that the iteration aims at.
const PROMISED: f64 = 1e-6;
const TOLERANCE: f64 = 1e-7;
/// The relative error of a measure: it is made of up to four sums, each within half the tolerance.
pub(in crate::solve) const ERROR: f64 = 2.0 * TOLERANCE;
/// The bounds cost a pass of their own, so they are tried only after so many sweeps.
const SWEEPS_PER_ROUND: usize = 6;
/// Edges to follow before giving up.
const MAX_WORK: f64 = 1e11;
const MAX_ROUNDS: f64 = 2e4;
/// So many rounds show which state is visited most.
const ROUNDS_TO_FIND_A_HUB: usize = 3;
/// The relative rounding of a ratio of masses, which matters when that is close to 1.
const RATIO_ROUNDING: f64 = 1e-14;
/// A smaller chance to leave the block in one cycle has lost digits to underflow.
const LEAST_ESCAPE: f64 = 1e-295;

pub(crate) struct GaussSeidel {
    /// The probabilities of the jumps within the block.
    jumps: Chain,
    /// For each state: its total rate, and the probability that a jump leaves the block.
    rates: Vec<f64>,
    exits: Vec<f64>,
}

impl GaussSeidel {
    pub fn new(chain: &Chain, block: usize) -> Self {
        let classes = chain.graph.classes();
        let (mut jumps, mut rates, mut exits) = (ChainBuilder::default(), Vec::new(), Vec::new());
        for state in classes.blocks[block].members() {
            let (total, mut exit) = (chain.leaving_rate(state), 0.0);
            for (target, rate) in chain.edges(state) {
                if classes.block[target] as usize == block {
                    jumps.push_edge(classes.position[target], rate / total);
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

    /// A multiple of the stationary distribution of a closed class.
    pub fn stationary(&self) -> Result<Vec<Wide>> {
        let mut start = vec![0.0; self.rates.len()];
        start[0] = 1.0;
        let cycle = self.cycle(self.hub(start))?;
        Ok(cycle.iter().zip(&self.rates).map(|(visits, rate)| Wide::from(*visits) / Wide::from(*rate)).collect())
    }

    /// The time spent in each state of a transient block, given what enters each from outside.
    pub fn occupancy(&self, inflow: Vec<Wide>) -> Result<Vec<Wide>> {
        let total: Wide = inflow.iter().copied().sum();
        let start: Vec<f64> = inflow.iter().map(|entering| (*entering / total).nearest()).collect();
        let hub = self.hub(start.clone());
        let (approach, cycle) = (self.visits_until(hub, start.clone())?, self.cycle(hub)?);
        let into_hub =
            |state: usize| self.jumps.edges(state).filter(|edge| edge.0 == hub).map(|edge| edge.1).sum::<f64>();
        let arrival =
            start[hub] + approach.iter().enumerate().map(|(state, visits)| visits * into_hub(state)).sum::<f64>();
        let escape: f64 = cycle.iter().zip(&self.exits).map(|(visits, exit)| visits * exit).sum();
        if escape < LEAST_ESCAPE {
            return Err(Error::accuracy("the event is too rare for a chain of this size: its probability underflows"));
        }
        let cycles = Wide::from(arrival) / Wide::from(escape);
        let time = |state: usize| {
            (Wide::from(approach[state]) + cycles * Wide::from(cycle[state])) / Wide::from(self.rates[state])
        };
        Ok((0..self.rates.len()).map(|state| total * time(state)).collect())
    }

    fn hub(&self, mut pending: Vec<f64>) -> usize {
        let mut visits = vec![0.0; pending.len()];
        for _ in 0..ROUNDS_TO_FIND_A_HUB {
            self.round(usize::MAX, &mut pending, &mut visits);
        }
        (0..visits.len()).max_by(|first, second| visits[*first].total_cmp(&visits[*second])).unwrap_or(0)
    }

    /// The visits to each state from one visit to the hub up to the next.
    fn cycle(&self, hub: usize) -> Result<Vec<f64>> {
        let mut pending = vec![0.0; self.rates.len()];
        self.jumps.edges(hub).for_each(|(target, probability)| pending[target] += probability);
        let mut visits = self.visits_until(hub, pending)?;
        visits[hub] = 1.0;
        Ok(visits)
    }

    /// Sweeps to and fro, so that flows in either direction cross the block at once.
    fn round(&self, hub: usize, pending: &mut [f64], visits: &mut [f64]) {
        for _ in 0..SWEEPS_PER_ROUND {
            for state in (0..pending.len()).chain((0..pending.len()).rev()) {
                let mass = std::mem::take(&mut pending[state]);
                if mass >= f64::MIN_POSITIVE && state != hub {
                    visits[state] += mass;
                    self.jumps.edges(state).for_each(|(target, probability)| pending[target] += mass * probability);
                }
            }
        }
    }

    fn visits_until(&self, hub: usize, mut pending: Vec<f64>) -> Result<Vec<f64>> {
        let states = pending.len();
        let [mut visits, mut latest, mut before] = [(); 3].map(|()| vec![0.0; states]);
        let rounds = (MAX_WORK / (2 * SWEEPS_PER_ROUND * (self.jumps.rates.len() + states)) as f64).min(MAX_ROUNDS);
        for _ in 0..rounds as usize {
            before.copy_from_slice(&pending);
            latest.fill(0.0);
            self.round(hub, &mut pending, &mut latest);
            visits.iter_mut().zip(&latest).for_each(|(sum, term)| *sum += term);

            let [low, high] = shrinking_factors(&before, &pending);
            let (least, most) = (low / (1.0 - low), high / (1.0 - high));
            let is_settled =
                |(sum, term): (&f64, &f64)| term * (most - least) <= TOLERANCE * (sum + term * least) + NEGLIGIBLE;
            if high < 1.0 && visits.iter().zip(&latest).all(is_settled) {
                visits.iter_mut().zip(&latest).for_each(|(sum, term)| *sum += term * (least + most) / 2.0);
                return Ok(visits);
            }
            // `low` only grows, so once rounding alone keeps the bounds apart, no later round can help.
            let rounding = least * RATIO_ROUNDING / (1.0 - low);
            let is_lost = |(sum, term): (&f64, &f64)| term * rounding > PROMISED * (sum + term * least) + NEGLIGIBLE;
            if low < 1.0 && visits.iter().zip(&latest).any(is_lost) {
                break;
            }
        }
        let error = Error::accuracy(format!("a chain of {states} states mixes too slowly to be solved to 1e-6"));
        Err(error.hint("lump states that behave alike; up to 2,000 states, any chain is solved directly"))
    }
}

/// Bounds on the least and the greatest factor by which a round has scaled the mass of a state.
fn shrinking_factors(before: &[f64], after: &[f64]) -> [f64; 2] {
    let (mut low, mut high) = (f64::INFINITY, 0.0_f64);
    for (before, after) in before.iter().zip(after).filter(|(before, after)| after.max(**before) > NEGLIGIBLE) {
        low = low.min(after / before);
        high = high.max(after / before);
    }
    [low.min(high) * (1.0 - RATIO_ROUNDING), high * (1.0 + RATIO_ROUNDING)]
}
