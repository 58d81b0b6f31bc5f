//! The least time at which a condition that only grows truer holds, by bisection.

use crate::error::{Error, Result};
use crate::solve::process::Process;

/// Searches upward and downward from `guess`. The condition must fail at time 0.
pub(crate) fn least_time(guess: f64, is_discrete: bool, mut holds: impl FnMut(f64) -> Result<bool>) -> Result<f64> {
    let (mut low, mut high) = (0.0, guess);
    while !holds(high)? {
        (low, high) = (high, 2.0 * high);
        if high.is_infinite() {
            return Err(Error::accuracy("the quantile is finite, but above 1e308"));
        }
    }
    loop {
        let middle = low + (high - low) / 2.0;
        let middle = if is_discrete { middle.floor() } else { middle };
        if middle <= low || middle >= high {
            return Ok(high);
        }
        if holds(middle)? { high = middle } else { low = middle }
    }
}

/// The most steps after which a path can still hit; infinite if there is a loop on the way.
pub(crate) fn longest_way_to_hit(process: &Process) -> f64 {
    let chain = &process.chain;
    let leads = chain.graph.leads_to(|state| process.is_hit(state));
    let is_on_the_way = |state: &usize| leads[*state] && !process.is_hit(*state);
    let on_the_way = || (0..chain.states()).filter(is_on_the_way);
    let onward = |state: usize| chain.edges(state).map(|edge| edge.0).filter(is_on_the_way);
    let mut waiting = vec![0; chain.states()];
    for state in on_the_way() {
        waiting[state] += usize::from(chain.stay.as_ref().is_some_and(|stay| stay[state] > 0.0));
        onward(state).for_each(|target| waiting[target] += 1);
    }
    let mut layer: Vec<usize> = on_the_way().filter(|state| waiting[*state] == 0).collect();
    let mut steps = 0.0;
    while !layer.is_empty() {
        let mut is_ready = |target: &usize| {
            waiting[*target] -= 1;
            waiting[*target] == 0
        };
        layer = layer.into_iter().flat_map(onward).filter(&mut is_ready).collect();
        steps += 1.0;
    }
    if waiting.iter().all(|edges| *edges == 0) { steps } else { f64::INFINITY }
}
