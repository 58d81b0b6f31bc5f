//! The maximum of a log-likelihood over several variables, and the standard errors and limits that follow from it.
//!
//! The crate takes a [`Likelihood`], which may have no value at some points, and the [`Range`] of each variable. It needs
//! no starting point and no scaling, and is deterministic. General optimisers take neither values with bounds nor points
//! without a value, and do not say why a problem has no answer.
//!
//! `range` maps each variable to the whole line. `simplex` and `differences` are the local tools, `newton` places a
//! maximum with them, and `search` looks for the highest. `inference`, `contour` and `unbounded` start
//! from that maximum.

mod contour;
mod differences;
mod inference;
mod newton;
mod problem;
mod range;
mod search;
mod simplex;
mod unbounded;

pub use contour::Side;
pub use inference::Maximum;
pub use problem::Likelihood;
pub use range::Range;
pub use search::{NoMaximum, maximise};
