//! Numerical methods, one a file. They know chains, and nothing of YAML or expressions.

mod bound;
mod direct;

mod iterative;
mod long_run;
mod matrix;
mod method;
mod numerical;
mod process;
mod question;
mod regenerative;
mod simulation;
mod solver;
mod transient;
mod wide;

pub(crate) use bound::{InputErrors, RewardErrors, elimination_error, sensitivity};
pub(crate) use direct::closed_form::{Elimination, MAX_SYMBOLIC_STATES, SymbolicChain};
pub use matrix::MarkovChain;
pub(crate) use method::{Effort, Method, Methods};
pub(crate) use process::chain::{Chain, SUM_TOLERANCE, WEIGHTS};
pub(crate) use process::graph::Graph;
pub(crate) use process::{Process, ProcessBuilder};

pub(crate) use simulation::{GROUPS, Sampling, Shift};
pub(crate) use solver::{Solver, Wish};
pub(crate) use transient::many_bits::over_time as over_time_in_many_bits;

/// Up to this many states, dense matrices are affordable whatever the chain looks like.
const DENSE_STATES: usize = 2000;
