//! The kinds of number in which relitab evaluates expressions. Each takes doubles or decimals as typed, and gives a
//! result together with what is known of its error.
//!
//! `Bounded` is a double with a running error bound, and is the usual kind. `Scaled` adds a wide exponent to it, and
//! `Enclosure` is an interval of two `Scaled` ends, for a whole range of a variable. `Taylor` is a `Bounded` with its
//! derivatives.
//!
//! `Exact` decides what such a bound leaves open. Its numbers are rational functions of symbols (`algebra`) or
//! intervals of many bits (`interval`, with the functions in `special`). `Field` lets one algorithm run on several
//! kinds. `refinement` has the steps that searches for roots and derivatives share.

pub mod algebra;
mod bounded;
mod enclosure;
mod exact;
mod field;
mod interval;
mod refinement;
mod scaled;
pub mod special;
mod taylor;

pub use bounded::{Bounded, Doubt, MAX_WHOLE, Origin, ROUNDING, two_sum};
pub use enclosure::Enclosure;
pub use exact::{Exact, Real, not_rational, undecided};
pub use field::{Field, undefined};
pub use interval::{Big, Interval, big, magnitude};
pub use refinement::{Illinois, neville_row};
pub use scaled::Scaled;
pub use taylor::{BERNOULLI, Taylor};
