//! Optima over several variables: the maximum of a [`Likelihood`].
//!
//! The crate needs no starting point and no scaling, and is deterministic. General optimisers take neither values with
//! bounds nor points without a value, and do not say why a problem has no answer.
//!
//! `point`, `range` and `differences` are the tools of `likelihood`.

mod differences;
mod likelihood;
mod point;
mod range;

pub use likelihood::{Likelihood, Maximum, NoMaximum, Side, maximise};
pub use range::Range;
