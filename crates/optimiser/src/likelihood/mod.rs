//! The maximum of a log-likelihood, and the standard errors and limits that follow from it.
//!
//! `simplex` climbs from afar, `newton` places a maximum, and `search` looks for the highest. `inference`, `contour` and
//! `unbounded` start from that maximum.

mod contour;
mod inference;
mod newton;
mod problem;
mod search;
mod simplex;
mod unbounded;

pub use contour::Side;
pub use inference::Maximum;
pub use problem::Likelihood;
pub use search::{NoMaximum, maximise};
