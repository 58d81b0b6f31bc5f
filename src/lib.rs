//! Rebuilds a reliability paper's tables and figures from one YAML file, and says which printed
//! numbers and formulas are right.
//!
//! A [`Spec`] is read, [`run`] solves it into polars frames, and [`verify`] sets those against the paper.
//! [`render`] then makes the tables, figures and appendices, which [`write()`] stores.
//!
//! ```
//! let yaml = "
//! spec: 1
//! models:
//!   unit:
//!     states: [up, down]
//!     matrix: [[rest, 0.1], [repair, rest]]
//! experiments:
//!   long_run:
//!     sweep: {repair: [0.4, 0.9]}
//!     measures: {availability: unit.steady(up)}
//!     published:
//!       - where: Table 1
//!         values: |
//!           repair  availability
//!           0.4     0.80
//! ";
//! let spec = relitab::Spec::from_yaml("unit.yaml", yaml)?;
//! let results = relitab::run(&spec)?;
//! assert_eq!(results.frame("long_run").unwrap().shape(), (2, 2));
//!
//! let report = relitab::verify(&results)?;
//! assert!(report.holds());
//!
//! let rendered = relitab::render(&results, &report, &relitab::Templates::default())?;
//! assert!(rendered.file("tables/table-1.tex").is_some());
//! # Ok::<(), relitab::Error>(())
//! ```
//!
//! [`plan`] says what a run would do, and [`export`] hands a model to another tool. [`eval`], [`Expression`],
//! [`derive()`] and [`recover`] answer single questions, and [`interruptible`] stops any of these.
//! [`MarkovChain`] solves a chain that is given as a matrix.

// docs/architecture.md has the order in which these modules use each other.
mod api;
#[doc(hidden)]
pub mod cli;
mod diff;
mod frames;
mod recover;
mod reference;
mod render;
mod store;
mod summary;
mod verify;

pub use api::{
    Error, Expression, MarkovChain, Plan, Result, Spec, derive, eval, export, interruptible, plan, recover, render,
    run, verify, write,
};
pub use frames::Results;
pub use recover::Recovered;
pub use relitab_base::ErrorKind;
pub use relitab_engine::{Estimate, Exported};
pub use relitab_markov::Basis;
pub use relitab_models::ExportFormat;
pub use render::{Rendered, Templates};
pub use verify::{FormulaCheck, Report, RequirementCheck, RequirementVerdict, ValueCheck, Verdict};

/// The version of polars whose frames this crate hands out.
pub use polars;

/// The examples of the library in the manual are tests too.
#[cfg(doctest)]
#[doc = include_str!("../docs/rust.md")]
struct Manual;
