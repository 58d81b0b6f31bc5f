//! Answers a call of a measure on a chain.
//!
//! `query` evaluates the call's arguments in the states, and `solver` hands the query to the cached solver of the
//! process. `from_each` and `filter` serve PRISM's nested properties, `accumulation` and `breakpoints` serve rewards
//! and rates that read the time, and `obstacle` explains a simulation. `gains` and `firings` serve a reward that counts firings. `closed_form` answers in exact numbers, or on a
//! tape.

mod accumulation;
pub mod breakpoints;
pub mod closed_form;
pub mod filter;
mod firings;
pub mod from_each;
mod gains;
mod obstacle;
pub mod occupation;
pub mod query;
pub mod response;
pub mod solver;
