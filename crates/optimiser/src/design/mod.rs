//! The least value of an objective over whole and real variables, under constraints.
//!
//! `search` chooses among the methods, which share a `pool` of the best designs. `stages` and `dynamic_programming` solve
//! a problem of sums, and `branch_and_bound` proves what it can of any other. `multistart`, `lattice` and `evolution`
//! search. For the continuous variables, `sqp` descends in a `chart` by `quadratic_program`s, and `placement` finishes.

mod branch_and_bound;
mod chart;
mod dynamic_programming;
mod evolution;
mod lattice;
mod local;
mod multistart;
mod placement;
mod pool;
mod problem;
mod quadratic_program;
mod search;
mod sqp;
mod stages;
mod variable;

pub use problem::{Constraint, Design, Outcome, Relation, Sum};
pub use search::{NoSolution, Proof, Solution, minimise};
pub use variable::Variable;
