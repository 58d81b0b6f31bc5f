//! The periods of a large region, for one vector of starts at a time.

use std::ops::Range;
use std::sync::Arc;

use rayon::prelude::*;
use relitab_base::threads::checkpoint;
use relitab_base::{Algorithm, Error, Mesh, Result, Strategy};
use relitab_laws::{Law, Tails};

use super::period::subordinated_chain;
use super::series::{mixed_poisson, terms_for};
use crate::clocks::galerkin::forward::{RateLink, RateNetwork};
use crate::clocks::renewal::kernel::RenewalKernel;
use crate::clocks::renewal::one_clock::OneClock;
use crate::clocks::renewal::segment::shortest_time;
use crate::ctmc::transient::poisson::tail_sums;
use crate::ctmc::transient::uniformization::UniformizedChain;
use crate::process::Process;
use crate::process::chain::Chain;

/// A period is long if it takes more steps than all but this share do.
const LONG_SHARE: f64 = 1e-7;
/// The multiplications that the short periods may take. The periods beyond that count as long.
const SHORT_WORK: f64 = 4e8;
/// A series of more terms gives way to the forward equations.
const MAX_TERMS: usize = 1_200_000;
/// So does a series with more states and edges to follow.
const MAX_SERIES_WORK: f64 = 2e9;
/// The tolerance of those forward equations.
const TOLERANCE: f64 = 1e-8;
/// The share of the shortest time below which they keep only the moments.
const NARROWEST: f64 = 1e-4;

/// Which periods are counted: the long ones alone, or all.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum PeriodLengths {
    Long,
    Whole,
}

/// The states that one clock runs through, where they are too many for dense matrices.
pub(super) struct SparseRegion {
    /// The process's state behind each of the region's.
    states: Vec<usize>,
    law: Law,
    chain: Chain,
    /// `None` for a stiff region, all of whose periods count as long.
    series: Option<MixedPoissonSeries>,
    /// The last starts that the forward equations were solved for, with their firings and times.
    solved: Option<(Vec<f64>, [Vec<f64>; 2])>,
}

struct MixedPoissonSeries {
    steps: UniformizedChain,
    /// For each term: the probability that the clock fires there, that it fires later, and the time that it stands for.
    firing: Vec<f64>,
    later: Vec<f64>,
    time: Vec<f64>,
    short_terms: usize,
    cut: f64,
}

/// A vector that is 0 outside a window.
struct WindowedVector {
    masses: Vec<f64>,
    next: Vec<f64>,
    window: Range<usize>,
}

impl WindowedVector {
    fn new(masses: Vec<f64>) -> Self {
        let mut vector = Self { next: vec![0.0; masses.len()], window: 0..masses.len(), masses };
        vector.trim(0.0);
        vector
    }

    /// One step of the uniformized chain. What leaves the region is gone.
    fn advance(&mut self, chain: &Chain, steps: &UniformizedChain) {
        checkpoint();
        let (mut first, mut end, per_step) = (self.window.start, self.window.end, 1.0 / steps.rate);
        for state in self.window.clone() {
            let mass = std::mem::take(&mut self.masses[state]);
            self.next[state] += mass * steps.stay[state];
            for (target, rate) in chain.edges(state).filter(|(target, _)| *target < self.masses.len()) {
                self.next[target] += mass * (rate * per_step);
                (first, end) = (first.min(target), end.max(target + 1));
            }
        }
        std::mem::swap(&mut self.masses, &mut self.next);
        self.window = first..end;
    }

    fn trim(&mut self, least: f64) {
        while !self.window.is_empty() && self.masses[self.window.start] <= least {
            self.masses[self.window.start] = 0.0;
            self.window.start += 1;
        }
        while !self.window.is_empty() && self.masses[self.window.end - 1] <= least {
            self.window.end -= 1;
            self.masses[self.window.end] = 0.0;
        }
    }
}

impl MixedPoissonSeries {
    /// The weights of the series for a law; `None` if it would be too long.
    fn new(chain: &Chain, law: &Law, starts: usize, cut: f64, mesh: Mesh) -> Result<Option<Self>> {
        let steps = UniformizedChain::new(chain);
        let longest = law.quantile(Tails { below: 1.0, above: cut });
        let needed = terms_for(steps.rate * longest).min(MAX_TERMS as f64 + 1.0) as usize;
        let Some(terms) = terms_until_at_rest(chain, &steps, needed, cut) else { return Ok(None) };

        let mut weights =
            law.expect_from_zero(1.0 / steps.rate, cut, mesh, |nodes| mixed_poisson(nodes.iter(), steps.rate, terms))?;
        let excess = weights.pop().expect("weights end with their excess");
        let later = tail_sums(&weights);
        let mut time: Vec<f64> = later.iter().map(|later| later / steps.rate).collect();
        time[terms] = excess / steps.rate;

        let (states, edges) = (chain.states() as f64, chain.rates.len() as f64);
        let band = (0..chain.states() - 1).flat_map(|state| chain.edges(state).map(move |(target, _)| (state, target)));
        let band = band
            .filter(|(_, target)| target + 1 < chain.states())
            .map(|(state, target)| state.abs_diff(target))
            .max()
            .unwrap_or(0) as f64;
        let work = |count: usize| {
            starts as f64 * count as f64 * (band * count as f64 / 2.0).min(states) * (edges / states).max(1.0)
        };
        let short_terms = (0..terms)
            .find(|count| work(*count) > SHORT_WORK || (later[*count] < LONG_SHARE && work(4 * count) > SHORT_WORK));
        Ok(Some(Self { steps, firing: weights, later, time, short_terms: short_terms.unwrap_or(terms + 1), cut }))
    }

    /// Adds some terms to the firings and the times, and leaves the vector after them. It gives the states that have
    /// had any.
    fn sum(
        &self,
        chain: &Chain,
        vector: &mut WindowedVector,
        terms: Range<usize>,
        [firings, times]: &mut [Vec<f64>; 2],
    ) -> Range<usize> {
        let mut reach = vector.window.clone();
        for term in 0..terms.end {
            if vector.window.is_empty() {
                break;
            }
            for state in vector.window.clone().filter(|_| term >= terms.start) {
                firings[state] += self.firing[term] * vector.masses[state];
                times[state] += self.time[term] * vector.masses[state];
            }
            reach = reach.start.min(vector.window.start)..reach.end.max(vector.window.end);
            vector.advance(chain, &self.steps);
            vector.trim(self.cut / self.later[term]);
        }
        reach
    }
}

/// The terms after which the chain no longer moves, or `needed` if it still does. `None` if that is too much work.
fn terms_until_at_rest(chain: &Chain, steps: &UniformizedChain, needed: usize, cut: f64) -> Option<usize> {
    let moves = |state: usize| !chain.graph.targets(state).is_empty();
    let mut vector = WindowedVector::new((0..chain.states() - 1).map(|state| f64::from(moves(state))).collect());
    let resting: Vec<usize> = (0..chain.states() - 1).filter(|state| !moves(*state)).collect();
    let (mut work, per_state) = (0.0, 1.0 + chain.rates.len() as f64 / chain.states() as f64);
    let never_rests = chain.graph.classes().closed().any(|class| chain.graph.classes().blocks[class].states.len() > 1);
    if never_rests {
        return (needed <= MAX_TERMS && needed as f64 * chain.states() as f64 * per_state <= MAX_SERIES_WORK)
            .then_some(needed);
    }

    for term in 1..needed.min(MAX_TERMS) {
        vector.advance(chain, steps);
        resting.iter().for_each(|state| vector.masses[*state] = 0.0);
        vector.trim(cut);
        work += vector.window.len() as f64 * per_state;
        if vector.window.is_empty() || work > MAX_SERIES_WORK {
            return vector.window.is_empty().then_some(term);
        }
    }
    (needed <= MAX_TERMS).then_some(needed)
}

impl SparseRegion {
    /// The region of some states. Terms with a probability below `cut` are left out.
    pub fn new(
        process: &Process,
        states: Vec<usize>,
        is_start: &[bool],
        cut: f64,
        strategy: &Strategy,
    ) -> Result<Self> {
        let (chain, law) = (subordinated_chain(process, &states), process.clocks.of(states[0])[0].law.clone());
        let starts = states.iter().filter(|state| is_start[**state]).count();
        let is_forced =
            strategy.choose(Algorithm::SparsePeriods, &[Algorithm::PeriodsByKernel]) == Algorithm::PeriodsByKernel;
        let series = if is_forced { None } else { MixedPoissonSeries::new(&chain, &law, starts, cut, strategy.mesh)? };
        if series.is_none() && (cut < super::USUAL_CUT || law.tail_index().is_finite()) {
            let error = Error::accuracy(format!(
                "one clock keeps running through {} states, too many to solve it exactly",
                states.len()
            ));
            return Err(error.hint("lump states, or add `simulation: {force: true}`"));
        }
        strategy.note(if series.is_some() { Algorithm::SparsePeriods } else { Algorithm::PeriodsByKernel });
        Ok(Self { states, law, chain, series, solved: None })
    }

    /// Tells `note` of each state's firings and time, for periods that start so often in each state of the process.
    pub fn spread(&mut self, counts: &[f64], part: PeriodLengths, note: &mut dyn FnMut(usize, f64, f64)) -> Result<()> {
        let starts: Vec<f64> = self.states.iter().map(|state| counts[*state]).collect();
        let mut sums = [vec![0.0; starts.len()], vec![0.0; starts.len()]];
        match &self.series {
            _ if starts.iter().all(|count| *count == 0.0) => {}
            Some(series) if part == PeriodLengths::Long && series.short_terms == series.firing.len() => {}
            Some(series) => {
                let first = if part == PeriodLengths::Long { series.short_terms } else { 0 };
                series.sum(&self.chain, &mut WindowedVector::new(starts), first..series.firing.len(), &mut sums);
            }
            None => sums = self.by_the_forward_equations(starts)?,
        }
        self.states.iter().enumerate().for_each(|(position, state)| note(*state, sums[0][position], sums[1][position]));
        Ok(())
    }

    fn by_the_forward_equations(&mut self, starts: Vec<f64>) -> Result<[Vec<f64>; 2]> {
        if let Some((_, known)) = self.solved.as_ref().filter(|(known, _)| *known == starts) {
            return Ok(known.clone());
        }
        let size = self.states.len();
        let links = (0..size).flat_map(|from| {
            self.chain.edges(from).map(move |(to, weight)| RateLink {
                worth: 0.0,
                from,
                to: (to < size).then_some(to),
                weight,
                factors: [0, 0],
            })
        });
        let narrowest = NARROWEST * shortest_time(&self.law).min(1.0 / UniformizedChain::new(&self.chain).rate);
        let mut kernel = RenewalKernel::from(OneClock::new(
            self.law.clone(),
            Arc::new(RateNetwork::new(size, links.collect())),
            starts.clone(),
            narrowest,
            TOLERANCE,
        )?);
        kernel.extend(f64::MAX)?;

        let [mut firings, mut times] = [vec![0.0; size], vec![0.0; size]];
        for slice in &kernel.slices {
            for state in 0..size {
                firings[state] += (slice.end - slice.start) * slice.response.firing[state].mean().abs();
                times[state] += (slice.end - slice.start) * slice.response.occupancy[state].mean().abs();
            }
        }
        for atom in &kernel.atoms {
            firings
                .iter_mut()
                .zip(kernel.source.firings_at(atom.time))
                .for_each(|(firing, share)| *firing += atom.weight * share);
        }
        Ok(self.solved.insert((starts, [firings, times])).1.clone())
    }

    /// Writes, for each start, where a short period leads. The probability of a long one goes to `sink`.
    pub fn short_periods<I: Iterator<Item = (usize, f64)>>(
        &self,
        is_start: &[bool],
        next_starts: impl Fn(usize, f64, f64) -> I + Sync,
        sink: usize,
        rows: &mut [Vec<(usize, f64)>],
    ) {
        let size = self.states.len();
        let row = |position: usize| {
            let Some(series) = &self.series else { return vec![(sink, 1.0)] };
            let mut vector =
                WindowedVector { masses: vec![0.0; size], next: vec![0.0; size], window: position..position + 1 };
            vector.masses[position] = 1.0;
            let mut sums = [vec![0.0; size], vec![0.0; size]];
            let reach = series.sum(&self.chain, &mut vector, 0..series.short_terms, &mut sums);

            let long = vector.masses[vector.window].iter().sum::<f64>()
                * series.short_terms.checked_sub(1).map_or(1.0, |last| series.later[last]);
            let steps =
                reach.flat_map(|position| next_starts(self.states[position], sums[0][position], sums[1][position]));
            steps.filter(|(_, weight)| *weight > series.cut).chain([(sink, long)]).collect()
        };
        let starts: Vec<usize> = (0..size).filter(|position| is_start[self.states[*position]]).collect();
        let found: Vec<Vec<(usize, f64)>> = starts.par_iter().map(|position| row(*position)).collect();
        starts.into_iter().zip(found).for_each(|(position, row)| rows[self.states[position]] = row);
    }
}
