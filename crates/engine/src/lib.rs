//! Evaluates a spec: it takes a spec with its models, and gives the value of each measure with a bound on its error.
//!
//! Each module uses only those before it. `estimate` is a computed number with its error. `program` compiles the
//! expressions that a task needs, and finds which axes each depends on. `evaluation` evaluates a program at one point.
//! `sweep` expands the axes of an experiment into runs, and solves those in parallel. `probe`, `section`, `expression`,
//! `derive` and `export` answer single questions outside any experiment.
//! `differential` tests the algorithms against each other.

mod derive;
#[cfg(test)]
mod differential;
mod estimate;
mod evaluation;
mod export;
mod expression;
mod probe;
mod program;
mod section;
mod sweep;

pub use derive::derive;
pub use estimate::{Computed, Estimate, is_as_promised, stored_estimate};
pub use evaluation::trials_swings::Swing;
pub use evaluation::{Budget, Evaluator, ExactRun};
pub use export::{Exported, export};
pub use expression::{Expression, eval};
pub use probe::Probe;
pub use program::validate::validate;
pub use program::warnings::{idle_transition_warnings, imprecision_warning, spec_warnings};
pub use program::{CompileTargets, SweepPoint};
pub use section::Section;
pub use sweep::grid::{AxisLabels, Grid, GridAxis};
pub use sweep::plan::{Plan, Planned, plan};
pub use sweep::shard::{ShardIndex, ShardPart, merged_values, run_share};
pub use sweep::values::{RoughBound, SweepValues};
