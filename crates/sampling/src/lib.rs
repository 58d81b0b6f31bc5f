//! Means, variances, tails and quantiles of a function of independent standard normal scores, each with a 95% interval.
//!
//! The crate takes [`Trials`], which give the function's values at the points of a [`Batch`], and gives a value whose
//! half-width is split among independent groups. `batch` makes the points, from the laws themselves or from a `proposal`.
//! `interval` turns trials into estimates, `cross_entropy` finds a proposal for a rare event or a heavy tail, and
//! [`estimate()`] chooses among those and decides when to stop.

mod batch;
mod cross_entropy;
mod estimate;
mod interval;
mod proposal;
mod rays;
mod regions;
mod trials;

pub use batch::Batch;
pub use estimate::{PlainSample, estimate};
pub use interval::Statistic;
pub use trials::{Outcome, Trial, Trials};
