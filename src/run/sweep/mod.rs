//! Sweeps: their runs, the order in which those are solved, and the frames that they give.

pub(super) mod frame;
pub(super) mod grid;
mod lanes;
pub(super) mod plan;
mod recorder;
mod runner;
pub(super) mod shard;
mod values;
