//! Optima over several variables: the maximum of a [`Likelihood`], and the best of a [`Design`] under constraints.
//!
//! The crate needs no starting point and no scaling, and is deterministic. General optimisers take neither values with
//! bounds nor points without a value, and do not say why a problem has no answer.
//!
//! `point`, `range` and `differences` are the tools that `likelihood` and `design` share.

mod design;
mod differences;
mod likelihood;
mod point;
mod range;

pub use design::{Constraint, Design, NoSolution, Outcome, Proof, Relation, Solution, Sum, Variable, minimise};
pub use likelihood::{Likelihood, Maximum, NoMaximum, Side, maximise};
pub use range::Range;
