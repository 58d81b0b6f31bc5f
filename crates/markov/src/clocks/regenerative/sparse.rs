//! The long run where one clock runs through thousands of states.
//!
//! The embedded chain is then too dense to be written out, if the law has a long tail. So it is split. The short
//! periods make a sparse chain, which is eliminated. The long ones are applied to one vector at a time. Watched only at
//! the ends of long periods, the process forgets quickly, so a few rounds of the power method settle it. Nothing is
//! subtracted.

use relitab_base::threads::checkpoint;
use relitab_base::{Error, Result, Strategy};

use super::period::{continues, regions, starts};
use super::sparse_region::{PeriodLengths, SparseRegion};
use crate::ctmc::long_run::{LongRun, TransientBlock};
use crate::process::Process;
use crate::process::chain::{Chain, ChainBuilder};
use crate::process::partition::Classes;
use crate::question::time_stands_still;
use crate::wide::Wide;

/// The rounds end when they would change no entry by more than this share, in all.
const SETTLED: f64 = 1e-10;
/// A round is taken to gain at least this share, since at the level of rounding none shows a gain.
const LEAST_GAIN: f64 = 0.01;
/// Two ways to start must come this close.
const SAME: f64 = 1e-8;
/// From so many rounds on they are damped, in case the chain is periodic.
const UNDAMPED_ROUNDS: usize = 40;
/// The most rounds of the power method.
const MAX_ROUNDS: usize = 400;
/// The relative error of a result.
pub(super) const ERROR: f64 = 5e-9;
/// The process is taken to come back from anywhere within so many periods, which is how long a wrong step can matter.
const PERIODS_TO_FORGET: f64 = 1e8;

/// The expected firings and the expected time in each state of the process, over some periods.
struct PeriodTotals {
    firings: Vec<f64>,
    times: Vec<f64>,
}

struct EmbeddedChain<'p> {
    process: &'p Process,
    sparse_regions: Vec<SparseRegion>,
    is_start: Vec<bool>,
    /// Less than this is left out of a period.
    cut: f64,
}

/// The long run, and the absolute error of its shares.
pub(super) fn long_run(process: &Process, cut: f64, strategy: &Strategy) -> Result<(LongRun, f64)> {
    let is_start = starts(process);
    let region = |states: Vec<usize>| SparseRegion::new(process, states, &is_start, cut, strategy);
    let sparse_regions = regions(process).into_iter().map(region).collect::<Result<_>>()?;
    let mut embedded = EmbeddedChain { process, sparse_regions, is_start, cut };
    let (short, classes) = (embedded.short_chain(), process.graph.classes());
    let transients = TransientBlock::new(&short, strategy);

    let mut long_run = LongRun::zeros(process);
    let (mut entering, mut periods) = (process.chain.initial_vector(), PERIODS_TO_FORGET);
    if !classes.blocks[Classes::TRANSIENT].states.is_empty() {
        let counts = embedded.visits(Classes::TRANSIENT, &entering, &transients)?;
        let spread = embedded.spread(&counts, PeriodLengths::Whole)?;
        let leaving = embedded.entering(&spread);
        let scale = embedded.within(Classes::TRANSIENT, &entering) / embedded.outside(Classes::TRANSIENT, &leaving);
        for state in classes.blocks[Classes::TRANSIENT].members() {
            long_run.occupancy[state] = Wide::from(scale) * Wide::from(spread.times[state]);
            long_run.transient_firings[process.clocks.range(state)]
                .fill(Wide::from(scale) * Wide::from(spread.firings[state]));
        }
        entering.iter_mut().zip(leaving).for_each(|(entering, leaving)| *entering += scale * leaving);
        periods += scale;
    }
    // A way out, or a way into a class, may have been cut altogether.
    if !periods.is_finite() || classes.closed().any(|class| embedded.within(class, &entering) == 0.0) {
        return Err(Error::accuracy("the value rests on an event too unlikely to follow at this size"));
    }

    for class in classes.closed() {
        let counts = embedded.visits(class, &entering, &transients)?;
        let spread = embedded.spread(&counts, PeriodLengths::Whole)?;
        let cycle =
            Some(embedded.within(class, &spread.times)).filter(|cycle| *cycle > 0.0).ok_or_else(time_stands_still)?;
        let scale = embedded.within(class, &entering) / cycle;
        for state in classes.blocks[class].members() {
            long_run.share[state] = Wide::from(scale * spread.times[state]);
            long_run.firings[process.clocks.range(state)].fill(Wide::from(scale * spread.firings[state]));
        }
    }
    Ok((long_run, cut * periods))
}

impl EmbeddedChain<'_> {
    fn within(&self, block: usize, values: &[f64]) -> f64 {
        self.process.graph.classes().blocks[block].members().map(|state| values[state]).sum()
    }

    fn outside(&self, block: usize, values: &[f64]) -> f64 {
        values
            .iter()
            .zip(&self.process.graph.classes().block)
            .filter(|(_, its)| **its as usize != block)
            .map(|(value, _)| value)
            .sum()
    }

    /// The totals of periods that start so often in each state. Where no clock runs, a period is a unit of time, and is
    /// short.
    fn spread(&mut self, counts: &[f64], part: PeriodLengths) -> Result<PeriodTotals> {
        let is_free = |state: usize| self.process.clocks.of(state).is_empty() && part != PeriodLengths::Long;
        let times = (0..counts.len()).map(|state| if is_free(state) { counts[state] } else { 0.0 }).collect();
        let mut spread = PeriodTotals { firings: vec![0.0; counts.len()], times };
        for region in &mut self.sparse_regions {
            region.spread(counts, part, &mut |state, firing, time| {
                (spread.firings[state], spread.times[state]) = (firing, time)
            })?;
        }
        Ok(spread)
    }

    fn entering(&self, spread: &PeriodTotals) -> Vec<f64> {
        let mut entering = vec![0.0; spread.times.len()];
        for state in 0..entering.len() {
            next_starts(self.process, state, spread.firings[state], spread.times[state])
                .for_each(|(target, mass)| entering[target] += mass);
        }
        entering
    }

    /// The steps by short periods within each block. All others lead to one more state. So does a trace of each, which
    /// makes every state transient.
    fn short_chain(&mut self) -> Chain {
        let (process, classes, sink) = (self.process, self.process.graph.classes(), self.process.states());
        let mut rows: Vec<Vec<(usize, f64)>> = vec![Vec::new(); sink];
        for state in (0..sink).filter(|state| process.clocks.of(*state).is_empty()) {
            rows[state].extend(next_starts(process, state, 0.0, 1.0));
        }
        for region in &self.sparse_regions {
            region.short_periods(
                &self.is_start,
                |state, firing, time| next_starts(process, state, firing, time),
                sink,
                &mut rows,
            );
        }

        let mut builder = ChainBuilder::default();
        for (state, row) in rows.into_iter().enumerate() {
            let stays = |target: usize| target < sink && classes.block[target] == classes.block[state];
            let leaving: f64 = row.iter().filter(|(target, _)| !stays(*target)).map(|(_, weight)| weight).sum();
            row.into_iter()
                .filter(|(target, _)| stays(*target))
                .for_each(|(target, weight)| builder.push_edge(target as u32, weight));
            builder.push_edge(sink as u32, leaving.max(self.cut));
            builder.end_state();
        }
        builder.end_state();
        builder.finish(Vec::new(), None)
    }

    /// How often a period starts in each state of a block, relatively. A transient block is entered again whenever it
    /// is left.
    fn visits(&mut self, block: usize, entering: &[f64], transients: &TransientBlock) -> Result<Vec<f64>> {
        let members = self.process.graph.classes().blocks[block].members();
        let mut all_starts = vec![0.0; entering.len()];
        members.clone().filter(|state| self.is_start[*state]).for_each(|state| all_starts[state] = 1.0);
        if all_starts.iter().sum::<f64>() <= 1.0 {
            return Ok(all_starts);
        }

        let mut inflow = vec![0.0; entering.len()];
        members.for_each(|state| inflow[state] = entering[state] / self.within(block, entering));
        let found = self.settled(block, inflow.clone(), &inflow, transients)?;
        // A mode too slow to show in the rounds shows as a memory of their start.
        let other = self.settled(block, all_starts, &inflow, transients)?;
        if self.change(&found, &other) > SAME { Err(too_slow()) } else { Ok(found) }
    }

    fn settled(
        &mut self,
        block: usize,
        first: Vec<f64>,
        inflow: &[f64],
        transients: &TransientBlock,
    ) -> Result<Vec<f64>> {
        let mut counts = self.after_short_periods(block, first, transients)?;
        let mut last_change = 1.0;
        for round in 0..MAX_ROUNDS {
            checkpoint();
            let long = self.spread(&counts, PeriodLengths::Long)?;
            let mut restarts = self.entering(&long);
            if block == Classes::TRANSIENT {
                let whole = self.spread(&counts, PeriodLengths::Whole)?;
                let leaving = self.outside(block, &self.entering(&whole));
                restarts.iter_mut().zip(inflow).for_each(|(restart, share)| *restart += leaving * share);
            }
            // The trace that was taken from each step is put back.
            restarts.iter_mut().zip(&counts).for_each(|(restart, count)| *restart += self.cut * count);

            let mut next = self.after_short_periods(block, restarts, transients)?;
            let change = self.change(&counts, &next);
            if round >= UNDAMPED_ROUNDS {
                next.iter_mut().zip(&counts).for_each(|(next, count)| *next = (*next + count) / 2.0);
            }
            if change <= SETTLED * (1.0 - change / last_change).max(LEAST_GAIN) {
                return Ok(next);
            }
            (counts, last_change) = (next, change);
        }
        Err(too_slow())
    }

    /// The starts within a block until the next long period, scaled to sum to 1.
    fn after_short_periods(&self, block: usize, restarts: Vec<f64>, transients: &TransientBlock) -> Result<Vec<f64>> {
        let classes = self.process.graph.classes();
        let inside = restarts
            .iter()
            .zip(&classes.block)
            .map(|(mass, its)| Wide::from(if *its as usize == block { *mass } else { 0.0 }));
        let counts = transients.occupancy(inside.chain([Wide::ZERO]).collect::<Vec<_>>())?;
        let total: Wide = counts.iter().copied().sum();
        Ok(counts[..restarts.len()].iter().map(|count| (*count / total).nearest()).collect())
    }

    fn change(&self, before: &[f64], after: &[f64]) -> f64 {
        let floor = self.cut * PERIODS_TO_FORGET / SAME;
        before.iter().zip(after).map(|(before, after)| (after - before).abs() / (after + floor)).fold(0.0, f64::max)
    }
}

/// Where periods start after some firings and some time in a state.
fn next_starts(process: &Process, state: usize, firing: f64, time: f64) -> impl Iterator<Item = (usize, f64)> {
    let breaks = process.chain.edges(state).filter(move |(target, _)| !continues(process, state, *target));
    breaks
        .map(move |(target, rate)| (target, time * rate))
        .chain(process.firings(state).map(move |(target, share)| (target, firing * share)))
}

fn too_slow() -> Error {
    Error::accuracy("the model forgets too slowly for its long run to be found at this size")
        .hint("lump states, or add `simulation: {force: true}`")
}
