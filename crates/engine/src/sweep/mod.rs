//! Sweeps: their runs, the order in which those are solved, and the values that they give.
//!
//! `grid` expands the axes into runs, and `values` solves them: one by one through `runner`, or many at a time through
//! `lanes` on a tape. `shard` splits the runs among machines, and `plan` only chooses their methods.

pub mod grid;
mod lanes;
pub(super) mod plan;
mod runner;
pub mod shard;
pub mod values;
