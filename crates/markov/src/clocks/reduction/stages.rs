//! Erlang's method of stages: a clock of whole shape k is k exponential times in a row.

use std::sync::Arc;

use super::MarkedProcess;
use crate::process::Process;
use crate::process::clocks::Clock;
use crate::process::timed_rates::Arrow;

/// The most stages of one clock.
const MAX_SHAPE: u32 = 100;
/// The most states of the process with stages.
const MAX_STATES: usize = 200_000;

/// The clocks that are past their first stage, by id and ascending, each with the stages that it has done.
type StagesDone = Vec<(u32, u32)>;

/// The number of stages, and the rate of each.
fn stages_of(clock: &Clock) -> Option<(u32, f64)> {
    clock.law.stages().filter(|(shape, _)| *shape <= MAX_SHAPE && clock.source.is_none())
}

impl Process {
    /// The process as a Markov chain, with any Erlang clocks as stages; `None` if it has other clocks.
    pub fn as_a_chain(self: &Arc<Self>) -> Option<Arc<Self>> {
        let process = written_out(self).map_or_else(|| self.clone(), Arc::new);
        process.clocks.is_empty().then_some(process)
    }
}

/// The process with each Erlang clock as exponential stages; `None` if there is no such clock, or if the states would
/// be too many.
pub fn written_out(process: &Process) -> Option<Process> {
    process.clocks.all().iter().find_map(stages_of)?;
    let mut resumes = vec![false; process.clocks.ids()];
    process.clocks.all().iter().for_each(|clock| resumes[clock.id as usize] = clock.resumes);
    let on_entering = |done: &StagesDone, target: usize, fired: Option<u32>| -> StagesDone {
        let goes_on = |id: u32| Some(id) != fired && (resumes[id as usize] || process.clocks.runs(id, target));
        done.iter().copied().filter(|(id, _)| goes_on(*id)).collect()
    };

    let mut unfolding = MarkedProcess::new(process);
    let initial = process.initial().map(|arrow| unfolding.marked(arrow, StagesDone::new())).collect();
    while let Some((state, done)) = unfolding.next_state() {
        let mut rates: Vec<Arrow> = Vec::new();
        for arrow in process.arrows(state) {
            rates.push(unfolding.marked(arrow, on_entering(&done, arrow.target, None)));
        }
        for clock in process.clocks.of(state) {
            let stages = stages_of(clock);
            if stages.is_some() && process.clocks.is_instant(state) {
                continue;
            }
            let next = done.iter().find(|(id, _)| *id == clock.id).map_or(1, |(_, stages)| stages + 1);
            if let Some((_, rate)) = stages.filter(|(shape, _)| next < *shape) {
                let mut later = on_entering(&done, state, Some(clock.id));
                later.insert(later.partition_point(|(id, _)| *id < clock.id), (clock.id, next));
                rates.push(unfolding.marked(Arrow::constant(state, rate), later));
                continue;
            }

            let fired = |arrow: Arrow| unfolding.marked(arrow, on_entering(&done, arrow.target, Some(clock.id)));
            let branches: Vec<Arrow> = process.clocks.arrows(clock).map(fired).collect();
            match stages {
                Some((_, rate)) => {
                    unfolding.builder.push_memoryless(clock.id, rate);
                    rates.extend(branches.into_iter().map(|arrow| arrow.times(rate)));
                }
                None => unfolding.push_clock(clock.clone(), branches),
            }
        }
        rates.into_iter().for_each(|arrow| unfolding.builder.push_arrow(arrow));
        unfolding.end_state();
        if unfolding.states.len() > MAX_STATES {
            return None;
        }
    }
    Some(unfolding.finish(initial))
}
