//! Rewrites a process as one that has the same measures, and a form that some solver needs.

pub mod copies;
pub mod loops;
pub mod paused;
pub mod race;
pub mod stages;

use std::hash::Hash;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::process::clocks::Clock;
use crate::process::timed_rates::Arrow;
use crate::process::{Process, ProcessBuilder};

/// Writes a process whose states are those of another, each with a mark.
struct MarkedProcess<'p, M> {
    process: &'p Process,
    states: IndexSet<(usize, M), FxBuildHasher>,
    builder: ProcessBuilder,
}

impl<'p, M: Clone + Eq + Hash> MarkedProcess<'p, M> {
    fn new(process: &'p Process) -> Self {
        Self { process, states: IndexSet::default(), builder: ProcessBuilder::new(process.variation) }
    }

    /// The state to write next, with its mark.
    fn next_state(&self) -> Option<(usize, M)> {
        self.states.get_index(self.builder.state()).cloned()
    }

    /// An arrow of the old process, to its target with a mark.
    fn marked(&mut self, arrow: Arrow, mark: M) -> Arrow {
        arrow.to(self.states.insert_full((arrow.target, mark)).0)
    }

    fn push_clock(&mut self, clock: Clock, branches: Vec<Arrow>) {
        self.builder.push_clock(clock, branches);
    }

    /// Ends the state that is being written, which keeps the memoryless clocks of the old one.
    fn end_state(&mut self) {
        self.builder.copy_memoryless(self.process, self.states[self.builder.state()].0);
        self.builder.end_state();
    }

    fn finish(self, initial: Vec<Arrow>) -> Process {
        let origins = self.states.iter().map(|(state, _)| self.process.origin(*state)).collect();
        self.builder.finish(
            initial.into_iter().map(|arrow| (arrow.target as u32, arrow.weight)).collect(),
            None,
            origins,
        )
    }
}
