//! The logic of a structure: its parts and gates as a Boolean circuit, which does not depend on the rates.
//!
//! `shape` owns the circuit and its decision diagrams. `lower` turns an expression over the parts into wires, with
//! `term` for numbers and `network` for connectivity and flows. `common_cause` adds the events of common-cause groups,
//! and `levels` those of blocks with levels.

pub mod common_cause;
pub mod levels;
pub mod lower;
pub mod network;
pub mod shape;
pub mod term;
