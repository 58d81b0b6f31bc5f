//! Sweeps: their runs, the order in which those are solved, and the frames that they give.

pub(super) mod frame;
pub(super) mod grid;
pub(super) mod lanes;
pub(super) mod plan;
pub(super) mod runner;
pub(super) mod shard;
