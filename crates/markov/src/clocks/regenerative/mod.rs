//! The long run of a process with one clock at a time (Choi, Kulkarni and Trivedi, 1994).
//!
//! Whenever a clock starts or none runs, the past no longer matters. The chain embedded at those
//! moments is solved like any other, and each of its visits is spread over the period that follows.

mod passage;
mod period;
mod series;
mod sparse;
mod sparse_region;

use relitab_base::threads::checkpoint;
use relitab_base::{Algorithm, Error, Result, Strategy};

use crate::ctmc::long_run::LongRun;
use crate::process::Process;
use crate::process::chain::{Chain, ChainBuilder};
use crate::process::graph::StateNumbering;
use crate::question::time_stands_still;
use crate::wide::Wide;
use period::{Periods, StateVisit, continues};

/// A step of the embedded chain that is less likely than this has underflowed, and is left out.
const LEAST_STEP: f64 = 1e-306;
/// The relative error of the integrals over a law, and of the series under them.
const ERROR: f64 = 1e-11;
/// Where a region has more states than this, its dense matrices take longer than sparse work.
const MAX_DENSE_REGION: usize = 120;
/// The probability below which sparse work leaves a term out at first.
const USUAL_CUT: f64 = 1e-32;
/// The probability below which it does so on a second try, where the first cut shows in a value.
const DEEP_CUT: f64 = 1e-300;

/// How far a long run may be off.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct LongRunErrors {
    pub relative: f64,
    /// The absolute error of a share of the time. That of a total is this share of itself.
    pub floor: f64,
}

/// Whether to leave out what is very unlikely.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum TruncationDepth {
    Usual,
    Full,
}

/// Whether a process is Markov regenerative in the simplest way: at most one clock runs at a time, and none is paused.
pub(super) fn applies(process: &Process) -> bool {
    (0..process.states()).all(|state| process.clocks.of(state).len() <= 1) && !process.pauses()
}

/// The long run of such a process, by dense matrices or, where one clock runs through many states, by sparse ones.
pub(super) fn long_run(
    process: &Process,
    depth: TruncationDepth,
    strategy: &Strategy,
) -> Result<(LongRun, LongRunErrors)> {
    let is_large = period::regions(process).iter().any(|region| region.len() > MAX_DENSE_REGION);
    let usual = if is_large { Algorithm::SparsePeriods } else { Algorithm::DensePeriods };
    let algorithm =
        strategy.choose(usual, &[Algorithm::DensePeriods, Algorithm::SparsePeriods, Algorithm::PeriodsByKernel]);
    if algorithm != Algorithm::DensePeriods && process.clocks.all().iter().all(|clock| clock.law.has_mean()) {
        let cuts = if depth == TruncationDepth::Usual { &[USUAL_CUT, DEEP_CUT][..] } else { &[DEEP_CUT] };
        if let Some((long_run, floor)) = cuts.iter().find_map(|cut| sparse::long_run(process, *cut, strategy).ok()) {
            return Ok((long_run, LongRunErrors { relative: sparse::ERROR, floor }));
        }
    }
    strategy.note(Algorithm::DensePeriods);
    Ok((by_dense_periods(process, strategy)?, LongRunErrors { relative: ERROR, floor: 0.0 }))
}

fn by_dense_periods(process: &Process, strategy: &Strategy) -> Result<LongRun> {
    let periods = Periods::new(process, strategy.mesh)?;
    let (chain, starts) = embedded(process, &periods);
    check_classes(process, &chain, &starts)?;
    let visited = LongRun::of(&chain, strategy)?;
    let mut long_run = LongRun::zeros(process);
    for (start, count) in starts.iter().zip(&visited.occupancy).filter(|(_, count)| !count.is_zero()) {
        for visit in periods.visits(*start) {
            let time = if visit.endless > 0.0 { f64::INFINITY } else { visit.time };
            long_run.occupancy[visit.state] += *count * Wide::from(time);
            for position in process.clocks.range(visit.state) {
                long_run.transient_firings[position] += *count * Wide::from(visit.firing);
            }
        }
    }
    let classes = chain.graph.classes();
    for class in classes.closed() {
        let members = || classes.blocks[class].members();
        let visits = || {
            members().flat_map(|member| {
                let weight = visited.share[member];
                periods.visits(starts[member]).into_iter().map(move |visit| (weight, visit))
            })
        };
        let is_endless = has_one_endless_law(process, visits().map(|(_, visit)| visit))?;
        let time = |visit: &StateVisit| Wide::from(if is_endless { visit.endless } else { visit.time });
        let cycle: Wide = visits().map(|(weight, visit)| weight * time(&visit)).sum();
        if cycle.is_zero() {
            return Err(time_stands_still());
        }
        let scale = members().map(|member| visited.share[member]).sum::<Wide>() / cycle;
        for (weight, visit) in visits() {
            long_run.share[visit.state] += scale * weight * time(&visit);
            for position in process.clocks.range(visit.state).filter(|_| !is_endless) {
                long_run.firings[position] += scale * weight * Wide::from(visit.firing);
            }
        }
    }
    Ok(long_run)
}

/// The chain of the starts of periods, with the probabilities of the next start as its rates, and
/// the state of the process behind each of its own.
fn embedded(process: &Process, periods: &Periods) -> (Chain, Vec<usize>) {
    let mut numbering = StateNumbering::new(process.states());
    let initial = process.chain.initial.iter().map(|(state, share)| (numbering.of(*state as usize), *share)).collect();
    let mut builder = ChainBuilder::default();
    while let Some(start) = numbering.old.get(builder.state()).copied() {
        checkpoint();
        for StateVisit { state, firing, time, .. } in periods.visits(start) {
            let breaks = process.chain.edges(state).filter(|(target, _)| !continues(process, state, *target));
            let by_rate = breaks.map(|(target, rate)| (target, time * rate));
            let by_clock = process.firings(state).map(|(target, probability)| (target, firing * probability));
            for (target, weight) in by_rate.chain(by_clock).filter(|(_, weight)| *weight >= LEAST_STEP) {
                builder.push_edge(numbering.of(target), weight);
            }
        }
        builder.end_state();
    }
    (builder.finish(initial, None), numbering.old)
}

/// Fails if the embedded chain has a closed class that the process has not, as it does where a way out has underflowed.
fn check_classes(process: &Process, embedded: &Chain, starts: &[usize]) -> Result<()> {
    let (classes, true_ones) = (embedded.graph.classes(), process.graph.classes());
    let mut is_taken = vec![false; true_ones.blocks.len()];
    for state in classes.closed().map(|class| starts[classes.blocks[class].states[0] as usize]) {
        if !true_ones.is_recurrent(state) || std::mem::replace(&mut is_taken[true_ones.block[state] as usize], true) {
            return Err(Error::accuracy("the value rests on a race with a clock that is won less than once in 1e300"));
        }
    }
    Ok(())
}

/// Whether a class waits for a clock without a mean, which then takes all of the time.
fn has_one_endless_law(process: &Process, visits: impl Iterator<Item = StateVisit>) -> Result<bool> {
    let mut laws = visits.filter(|visit| visit.endless > 0.0).map(|visit| &process.clocks.of(visit.state)[0].law);
    match laws.next() {
        Some(first) if laws.any(|law| law != first) => {
            Err(Error::accuracy("the long run is shared by two different laws that both have no mean")
                .hint("give all but one of them a shape above 1"))
        }
        first => Ok(first.is_some()),
    }
}
