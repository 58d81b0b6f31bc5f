//! The blocks of the chain that stands for a process, and what their visits add up to.

use crate::process::Process;

/// A block of masses.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Node {
    Start,
    /// A state in which no clock is old. If it has clocks, they are about to be drawn.
    Fresh(usize),
    /// A state at an epoch, and the position of its old clock among the live ones.
    Old(usize, usize),
    /// A state of an interrupted region, and a cell for each live clock.
    Pair(usize, [usize; 2]),
}

/// The time in each state, and the firings of each clock in the order of `Clocks::all`.
pub struct Totals {
    pub times: Vec<f64>,
    pub firings: Vec<f64>,
}

impl Node {
    /// Its state of the process; `None` for the start.
    pub fn state(self) -> Option<usize> {
        match self {
            Self::Start => None,
            Self::Fresh(state) | Self::Old(state, _) | Self::Pair(state, _) => Some(state),
        }
    }
}

impl Totals {
    /// No time and no firing.
    pub fn zeros(process: &Process) -> Self {
        Self { times: vec![0.0; process.states()], firings: vec![0.0; process.clocks.all().len()] }
    }
}
