//! A process in which every firing of a clock changes the state.
//!
//! The solvers take a state with no way out to be at rest. A test that finds nothing may go on there for ever, and a
//! count of firings must see that.

use super::MarkedProcess;
use crate::process::Process;

/// The process with a mark that flips whenever a clock leads back to its own state; `None` if none does.
pub fn without_self_loops(process: &Process) -> Option<Process> {
    (0..process.states()).find(|state| process.firings(*state).any(|(target, _)| target == *state))?;
    let mut unfolding = MarkedProcess::new(process);
    let initial = process.initial().map(|arrow| unfolding.marked(arrow, false)).collect();
    while let Some((state, mark)) = unfolding.next_state() {
        for arrow in process.arrows(state) {
            let arrow = unfolding.marked(arrow, false);
            unfolding.builder.push_arrow(arrow);
        }
        for clock in process.clocks.of(state) {
            let branches =
                process.clocks.arrows(clock).map(|arrow| unfolding.marked(arrow, arrow.target == state && !mark));
            let branches = branches.collect();
            unfolding.push_clock(clock.clone(), branches);
        }
        unfolding.end_state();
    }
    Some(unfolding.finish(initial))
}
