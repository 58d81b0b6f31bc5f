//! Markov chains and processes with clocks, given by variables and transitions.

pub(super) mod clocks;
pub(crate) mod export;
pub(super) mod jumps;
pub(super) mod kernel;
pub(super) mod large;
pub(super) mod packing;
pub(super) mod rules;
pub(super) mod space;
pub(super) mod symbolic;
pub(super) mod weigh;
