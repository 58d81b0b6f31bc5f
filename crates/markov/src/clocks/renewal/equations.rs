//! The Markov renewal equations over one panel.
//!
//! The unknown of a state without a clock is its probability. That of a state with one is the density of that clock's
//! starts there.

use std::collections::{BTreeMap, BTreeSet};

use relitab_base::{Error, Result};

use super::convolution::{KernelMoments, LocalMoments, map_of};
use super::segment::{ConstantRateSegment, KernelPlaces};
use super::slices::KernelResponse;
use crate::clocks::galerkin::balance::{MarkowitzOrder, PanelBalance, product};
use crate::clocks::galerkin::legendre::{DERIVATIVE, PanelPolynomial, TERMS, TermMatrix, TermVector, norm};
use crate::clocks::layout::ClockLayout;

/// A state gets an unknown once more than this has flowed into it over a panel.
pub(super) const WORTH_FOLLOWING: f64 = 1e-30;
/// In products of blocks, of which a million take a second.
const MAX_ELIMINATION: usize = 300_000;

/// The renewal equations of one panel, given the response to the past.
pub(super) struct PanelEquations<'a> {
    pub layout: &'a ClockLayout,
    pub segment: &'a mut ConstantRateSegment,
    pub width: f64,
    /// The probability of each state without a clock, at the panel's start.
    pub opening: &'a [f64],
    /// The response of the clocks that started before the panel.
    pub past: KernelResponse,
}

/// The probabilities over a panel, and the density of the clock's starts in each state.
pub(super) struct PanelSolution {
    /// For each state of the process.
    pub response: KernelResponse,
    pub starts: Vec<(usize, PanelPolynomial)>,
    /// Whether something has flowed into a state that is not followed.
    pub has_leaked: bool,
    pub work: u64,
}

impl PanelEquations<'_> {
    /// Solves the panel. `followed` are the states that have unknowns, and it grows as the probability spreads.
    pub fn solve(&mut self, followed: &mut BTreeSet<usize>) -> Result<PanelSolution> {
        let from_the_past = self.inflow(&self.past);
        let mut local = BTreeMap::new();
        let mut inflow = from_the_past.clone();
        let mut solution = None;
        loop {
            let before = followed.len();
            followed.extend((0..inflow.len()).filter(|state| inflow[*state].amax() > WORTH_FOLLOWING));
            if let Some(solution) = solution.filter(|_| followed.len() == before) {
                let has_leaked =
                    (0..inflow.len()).any(|state| inflow[state].amax() > 0.0 && !followed.contains(&state));
                return Ok(PanelSolution { has_leaked, ..solution });
            }
            for start in followed.iter().filter(|state| self.layout.general(**state).is_some()) {
                if !local.contains_key(start) {
                    let period = self.segment.period(*start, self.width)?;
                    local.insert(*start, (period.places.clone(), LocalMoments::new(&mut period.kernel, self.width)));
                }
            }
            let found = self.solve_for(&followed.iter().copied().collect::<Vec<_>>(), &local, &from_the_past)?;
            inflow = self.inflow(&found.response);
            solution = Some(found);
        }
    }

    /// What enters each state afresh, times the width.
    fn inflow(&self, response: &KernelResponse) -> Vec<TermVector> {
        let mut inflow = vec![TermVector::zeros(); self.opening.len()];
        let by_rate = self.segment.exits.iter().zip(&response.occupancy);
        for (ways, flow) in by_rate.chain(self.segment.branches.iter().zip(&response.firing)) {
            ways.iter().for_each(|(target, weight)| inflow[*target] += flow.0 * (weight * self.width));
        }
        inflow
    }

    fn solve_for(
        &self,
        nodes: &[usize],
        local: &BTreeMap<usize, (KernelPlaces, LocalMoments)>,
        inflow: &[TermVector],
    ) -> Result<PanelSolution> {
        let mut balance = PanelBalance::new(nodes.len());
        for (node, state) in nodes.iter().enumerate() {
            let (kept, flows) = match local.get(state) {
                Some((places, local_moments)) => (kept_by(local_moments), self.flows_of(places, local_moments)),
                None => {
                    let flow = |(target, rate): &(usize, f64)| (*target, TermMatrix::identity() * (rate * self.width));
                    (*DERIVATIVE, self.segment.exits[*state].iter().map(flow).collect())
                }
            };
            balance.kept[node] = kept;
            balance.inflow[node] = inflow[*state] + DERIVATIVE.column(0) * self.opening[*state];
            for (target, flow) in flows {
                match nodes.binary_search(&target) {
                    Ok(to) => balance.add_flow(node, to, &flow),
                    Err(_) => balance.kept[node] += flow,
                }
            }
        }
        let too_many = || Error::accuracy("the probability spreads over too many states for the renewal equations");
        let ordering = MarkowitzOrder::new(nodes.len(), balance.edges(), MAX_ELIMINATION).ok_or_else(too_many)?;

        let mut solution = PanelSolution {
            response: self.past.clone(),
            starts: Vec::new(),
            has_leaked: false,
            work: ordering.cost as u64,
        };
        for (state, unknown) in nodes.iter().zip(balance.solve(&ordering)) {
            let Some((places, local_moments)) = local.get(state) else {
                solution.response.occupancy[*state] = PanelPolynomial(unknown);
                continue;
            };
            places.add(&local_moments.response(&unknown), &mut solution.response);
            solution.starts.push((*state, PanelPolynomial(unknown)));
        }
        Ok(solution)
    }

    /// The maps from the starts within the panel to what they bring to other states within it.
    fn flows_of(&self, places: &KernelPlaces, local_moments: &LocalMoments) -> Vec<(usize, TermMatrix)> {
        let mut flows: BTreeMap<usize, KernelMoments> = BTreeMap::new();
        let by_rate = places.states.iter().map(|state| &self.segment.exits[*state]).zip(&local_moments.occupancy);
        let by_clock = places.clocks.iter().map(|clock| &self.segment.branches[*clock]).zip(&local_moments.firing);
        for (ways, moments) in by_rate.chain(by_clock) {
            for (target, weight) in ways {
                *flows.entry(*target).or_default() += moments * (weight * self.width);
            }
        }
        flows.retain(|_, moments| moments.amax() > WORTH_FOLLOWING * WORTH_FOLLOWING * self.width);
        flows.into_iter().map(|(target, moments)| (target, map_of(&moments))).collect()
    }
}

/// The map from the starts to the growth of the probability that their clock runs. That is what enters less what
/// leaves, but it is found without that difference: by parts, from the probability itself and from its value at the
/// panel's end.
fn kept_by(local_moments: &LocalMoments) -> TermMatrix {
    let running: KernelMoments = local_moments.occupancy.iter().sum();
    let map = map_of(&running);
    let beyond_the_polynomial =
        |term: usize| running[term] * if term.is_multiple_of(2) { 1.0 } else { -1.0 } - map.column(term).sum();
    let at_the_end: [f64; TERMS] = std::array::from_fn(beyond_the_polynomial);
    product(&DERIVATIVE, &map) + TermMatrix::from_fn(|row, column| norm(row) * at_the_end[column])
}
