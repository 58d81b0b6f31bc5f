//! What is sampled.

use relitab_base::{Error, Result};

use crate::batch::Batch;

/// What a trial gives.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Outcome {
    /// The value of the function.
    Value,
    /// The margin of the limit state at an index, which is 0 or less where its event happens.
    Margin(usize),
}

/// An outcome, which is NaN if there is none, and the likelihood ratio of its point.
#[derive(Debug, Clone, Copy)]
pub struct Trial {
    pub value: f64,
    pub weight: f64,
}

impl Trial {
    /// A trial that is still to be run.
    pub const OPEN: Self = Self { value: f64::NAN, weight: 1.0 };
}

/// A function of independent standard normal scores.
pub trait Trials {
    /// The number of scores.
    fn dimensions(&self) -> usize;

    /// Whether a trial takes so little time that many more than are needed do no harm.
    fn is_quick(&self) -> bool;

    /// The number of events that a rare value may come of. For a tail, the event is their union.
    fn limit_states(&self) -> usize;

    /// The outcome at each point of a batch, in order.
    fn run(&mut self, outcome: Outcome, batch: &Batch) -> Result<Vec<Trial>>;

    /// The error of a point at which the function has no finite value.
    fn fault(&mut self, scores: &[f64]) -> Error;
}
