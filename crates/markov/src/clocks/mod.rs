//! The exact solvers of processes with general clocks or with time-dependent rates.
//!
//! `reduction` rewrites a process with fewer clocks. `regenerative` gives the long run under one clock at a time, and
//! `homogeneous` chooses between that and the solvers of chains. `two_clocks` gives the long run under two. Values over
//! time come panel by panel from `galerkin` or `renewal`, and `marching` answers every question from those panels.

pub mod fading_rates;
pub mod galerkin;
mod hazards;
pub mod homogeneous;
mod integrator;
pub mod layout;
pub mod marching;
pub mod reduction;
mod regenerative;
mod renewal;
pub mod schedule;
pub mod two_clocks;
