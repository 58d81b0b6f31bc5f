//! The results of evaluating a model's weights: those of single branches, and the whole process.

use relitab_markov::{Process, StartErrors};

use super::sources::TimedSources;

/// A process, and the largest relative error of the numbers that it was made from.
pub struct WeightedProcess {
    pub process: Process,
    pub error: f64,
    pub start_errors: StartErrors,
    pub sources: TimedSources,
}

/// The initial states with their probabilities.
pub type Starts<N> = Vec<(u32, N)>;

/// The weight of one branch from one state, or of staying there.
pub struct BranchFlow<N> {
    pub from: usize,
    pub to: usize,
    /// The transition instance; `None` for what all transitions together leave over, in discrete time.
    pub instance: Option<u32>,
    /// The position among the transition's branches. Staying comes after them all.
    pub branch: usize,
    pub weight: N,
}

impl<N> BranchFlow<N> {
    /// The flows from one state, among some that are in the order of their states.
    pub fn leaving(state: usize, flows: &[Self]) -> &[Self] {
        let [first, end] = [state, state + 1].map(|state| flows.partition_point(|flow| flow.from < state));
        &flows[first..end]
    }
}
