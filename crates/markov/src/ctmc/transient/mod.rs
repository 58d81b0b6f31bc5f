//! Values at a finite time.

pub mod laguerre;
mod mixing;
pub mod multiprecision;
pub mod occupation;
pub mod poisson;
pub mod propagator;
pub mod quantile;
mod quasi_stationary;
mod sliced_matrix;
pub mod solver;
pub(super) mod sparse_iterates;
pub mod squaring;
pub mod uniformization;
