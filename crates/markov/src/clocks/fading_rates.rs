//! Whether rates that fade leave a sum over all time to paths that are too rare to be followed.
//!
//! The equations over time stop once 1e-23 is left, and a simulation far sooner. Where the rates later come to nothing,
//! that rest stays for ever.

use relitab_base::{Error, Result};

use crate::limits::FOREVER;
use crate::process::Process;
use crate::process::graph::Graph;
use crate::process::timed_rates::{TimeDependentRates, Variation};
use crate::question::{CountedSpan, Question};

/// A rest of 1e-23 shows in the seventh digit if it stays so many times longer than the others.
const FAR_LONGER: f64 = 1e16;
/// The rates are looked at from then on, at times with this ratio.
const LATER: f64 = 100.0;

/// Under a rate of c / t, a rest of 1e-23 holds a share 1e-23^(1 - k / c) of the moment of order k. That share is below
/// 1e-7 where c / k is at least this.
const LEAST_TAIL_INDEX: f64 = 23.0 / 16.0;

/// Fails if a total or a moment may rest on paths that stay for ever once the rates have faded. `found` is the value
/// without those paths.
pub fn check(
    process: &Process,
    question: &Question,
    found: f64,
    timed_rates: &mut dyn TimeDependentRates,
) -> Result<()> {
    let (reward, order) = match question {
        _ if process.variation == Variation::None || !found.is_normal() => return Ok(()),
        Question::Total(reward) => (reward.clone(), 1),
        Question::Moment(order @ 1..) => (process.has_not_hit(), *order),
        Question::Firings(count) if count.span == CountedSpan::AllTime => (count.as_a_reward(process), 1),
        Question::Firings(_)
        | Question::Average(_)
        | Question::OverTime(..)
        | Question::Frequency(..)
        | Question::Sojourn(_)
        | Question::Moment(_)
        | Question::Quantile(_) => return Ok(()),
    };
    let first = libm::pow(FAR_LONGER * found.abs(), 1.0 / order as f64);
    // Rates that go on switching come back.
    if timed_rates.period().is_some_and(|period| period > 0.0) || timed_rates.breakpoints([first, FOREVER]).is_none() {
        return Ok(());
    }
    for time in std::iter::successors(Some(first), |time| Some(LATER * time)).take_while(|time| *time < FOREVER) {
        let Ok(factors) = timed_rates.factors(time) else { break };
        let likely = likely_moves(process, &factors, time / (LEAST_TAIL_INDEX * order as f64), f64::INFINITY);
        let is_stuck =
            |state: usize| likely.classes().is_recurrent(state) && !process.graph.classes().is_recurrent(state);
        if (0..process.states()).any(|state| reward[state] != 0.0 && is_stuck(state)) {
            let error =
                Error::accuracy("the rates fade, so this rests on a probability below 1e-23, and may be infinite");
            return Err(error.hint("ask for `accumulated` over a finite time"));
        }
    }
    Ok(())
}

/// The moves that are to be expected within a time, in which each clock fires so many times.
pub(super) fn likely_moves(process: &Process, factors: &[f64], time: f64, firings: f64) -> Graph {
    let mut graph = Graph::default();
    for state in 0..process.states() {
        let by_rates = process.arrows(state).filter(|arrow| arrow.at(factors) * time >= 1.0);
        let branches = process.clocks.of(state).iter().flat_map(|clock| process.clocks.arrows(clock));
        let by_clocks = branches.filter(|arrow| arrow.at(factors) * firings >= 1.0);
        by_rates.chain(by_clocks).for_each(|arrow| graph.push_edge(arrow.target as u32));
        graph.end_state();
    }
    graph
}
