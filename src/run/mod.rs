//! Expands sweeps into runs, solves them in parallel, and collects the results into frames.

mod bindings;
mod derive;
mod evaluator;
mod export;
mod instance;
mod precise;
mod probe;
mod program;
mod rational;
mod sweep;
mod symbolic;
mod tracing;

use polars::prelude::DataFrame;
use rayon::prelude::*;

pub use derive::derive;
pub use evaluator::Estimate;
pub(crate) use evaluator::Evaluator;
pub(crate) use export::{ModelFormat, export};
pub(crate) use precise::Precise;
pub(crate) use probe::Probe;
pub(crate) use program::validate::{validate, warnings};
pub(crate) use sweep::frame::{ERROR, MEASURE, ROW, Solved, VALUE};
pub(crate) use sweep::grid::{Grid, GridAxis};
pub(crate) use sweep::plan::{Plan, plan};
pub(crate) use sweep::shard::{Part, Share, merge, run_share};
pub(crate) use symbolic::Symbolic;

use crate::error::{Errors, Result, Text};
use crate::expr;
use crate::spec::Spec;

/// The solved experiments of a spec.
#[derive(Debug)]
pub struct Results<'s> {
    pub(crate) spec: &'s Spec,
    pub(crate) experiments: Vec<Solved<'s>>,
}

impl Results<'_> {
    /// An experiment's frame: a row for each run, and a column for each axis and then each measure.
    /// A simulated measure `m` is followed by `m_error`, the half-width of its 95% interval.
    pub fn frame(&self, experiment: &str) -> Option<&DataFrame> {
        self.frames().find(|(name, _)| *name == experiment).map(|(_, frame)| frame)
    }

    /// Every experiment's name and frame, in the spec's order.
    pub fn frames(&self) -> impl Iterator<Item = (&str, &DataFrame)> {
        self.experiments.iter().map(|solved| (solved.experiment.name.value.as_str(), &solved.frame))
    }
}

/// Solves every run of every experiment.
pub fn run(spec: &Spec) -> Result<Results<'_>> {
    validate(spec, None, &[])?;
    let experiments: Vec<_> = spec.experiments.values().collect();
    let solved: Vec<Result<Solved>> =
        experiments.into_par_iter().map(|experiment| Solved::new(spec, experiment)).collect();
    Ok(Results { spec, experiments: Errors::all(solved)? })
}

/// The value of one expression over the spec's parameters and models.
pub fn eval(spec: &Spec, expression: &str) -> Result<Estimate> {
    let ast = expr::parse(&Text::standalone("expression", expression))?;
    validate(spec, Some(&ast), &[])?;
    Probe::new(spec, &[]).estimate(&ast)
}
