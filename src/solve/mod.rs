//! Numerical methods, one a file. They know chains, and nothing of YAML or expressions.

mod direct;
mod exact;
mod iterative;
mod long_run;
mod matrix;
mod method;
mod process;
mod query;
mod regenerative;
mod simulation;
mod solver;
mod transient;
mod wide;

pub(crate) use direct::closed_form::{Field, MAX_SYMBOLIC_STATES, Scalar, SymbolicChain};
pub use matrix::MarkovChain;
pub(crate) use method::{Method, Methods};
pub(crate) use process::chain::Chain;
pub(crate) use process::graph::Graph;
pub(crate) use process::{Process, ProcessBuilder};
pub(crate) use query::Query;
pub(crate) use simulation::{GROUPS, Sampling};
pub(crate) use solver::Solver;

/// Up to this many states, dense matrices are affordable whatever the chain looks like.
const DENSE_STATES: usize = 2000;
