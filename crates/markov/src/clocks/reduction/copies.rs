//! Turns a moment of the time to hit into a mean time.
//!
//! The process moves on to its next copy at a rate ε, and is in the copy j at the time t with the probability
//! (εt)^j / j!, but for a share εt. So it spends the mean time ε^j E T^(j+1) / (j + 1)! there. A solver that keeps the
//! digits of small probabilities can take ε so small that the share is lost in rounding.

use super::MarkedProcess;
use crate::process::Process;
use crate::process::timed_rates::Arrow;

/// So many copies of a process, linked at a rate, and the copy that each state is in.
pub fn linked(process: &Process, copies: usize, rate: f64) -> (Process, Vec<usize>) {
    let mut unfolding = MarkedProcess::new(process);
    let initial = process.initial().map(|arrow| unfolding.marked(arrow, 0)).collect();
    while let Some((state, copy)) = unfolding.next_state() {
        let moves_on = copy + 1 < copies && !process.is_hit(state) && !process.clocks.is_instant(state);
        let onward = moves_on.then_some((Arrow::constant(state, rate), copy + 1));
        for (arrow, copy) in process.arrows(state).map(|arrow| (arrow, copy)).chain(onward) {
            let arrow = unfolding.marked(arrow, copy);
            unfolding.builder.push_arrow(arrow);
        }
        for clock in process.clocks.of(state) {
            let branches = process.clocks.arrows(clock).map(|arrow| unfolding.marked(arrow, copy)).collect();
            unfolding.push_clock(clock.clone(), branches);
        }
        unfolding.end_state();
    }
    let copy_of = unfolding.states.iter().map(|(_, copy)| *copy).collect();
    (unfolding.finish(initial), copy_of)
}
