//! The solvers of stochastic processes: Markov chains in both kinds of time, processes with general clocks or with
//! time-dependent rates, and simulation.
//!
//! The crate takes a [`Process`], which is states, rates and clocks as plain numbers, and a query from
//! `relitab_measures`. It gives a number with a bound on its error, and the [`Methods`] behind it. It knows nothing of
//! specs or expressions. [`Solver`] is the way in, and [`SymbolicChain`] gives closed forms in any field.
//!
//! Each module uses only those before it: `limits` and `wide`, `process`, `question`, `accuracy`, `ctmc`, `clocks`,
//! `simulation`, `solver`.

mod accuracy;
mod clocks;
mod ctmc;
mod limits;
mod process;
mod question;
mod simulation;
mod solver;
#[cfg(test)]
mod testing;
mod wide;

pub use accuracy::basis::Basis;
pub use accuracy::bound::{InputErrors, RewardErrors, StartErrors, elimination_error, sensitivity};
pub use accuracy::method::{Effort, Method, Methods};
pub use ctmc::direct::closed_form::{MAX_SYMBOLIC_STATES, SymbolicChain};
pub use ctmc::transient::multiprecision::answer_exactly;
pub use ctmc::transient::occupation::occupation_cdf;
pub use limits::FOREVER;
pub use process::chain::{Chain, SUM_TOLERANCE, WEIGHTS};
pub use process::clocks::Clock;
pub use process::graph::Graph;
pub use process::timed_rates::{Arrow, ConstantRates, TimeDependentRates, Variation};
pub use process::{Process, ProcessBuilder};
pub use question::never_visited;
pub use simulation::{GROUPS, Shift, SimulatedValue, half_width};
pub use solver::matrix::MatrixChain;
pub use solver::route::Obstacle;
pub use solver::{QuerySolution, SolveOptions, Solver};
