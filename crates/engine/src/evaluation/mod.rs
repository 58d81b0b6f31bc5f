//! Evaluates a program at one point of a sweep, in doubles, in enclosures or in exact numbers.
//!
//! The files share one folder because they recurse into one another, as expressions do. The [`Evaluator`] hands an
//! integral or an optimum to `calculus`, which asks `breakpoints` where the body jumps. That search bounds the body
//! over intervals with `enclosing`, which leaves all single points to the evaluator. A comparison that doubles cannot
//! decide goes to `exact`, which asks the evaluator for the measures that have no closed form.
//!
//! `time` tells the models how an expression depends on `time()`, `work` limits nested calculations, and `estimation`
//! gives a measure its final bound, for which `shifted_optima` moves the optima that it reads. `fit` and `design` hand their
//! problems to the optimiser. A file such as `calculus_body` is a part of the file that its name starts with.

mod bindings;
mod breakpoints;
mod breakpoints_inner;
mod breakpoints_models;
mod breakpoints_scope;
mod breakpoints_switches;
mod calculus;
mod calculus_body;
mod calculus_double_mean;
mod calculus_expectation;
mod calculus_function;
mod calculus_law;
mod calculus_law_value;
mod calculus_limited_mean;
mod calculus_memo;
mod calculus_model_law;
mod design;
mod design_constraints;
mod design_problem;
mod design_sums;
mod design_variables;
mod differentiating;
mod enclosing;
pub mod estimation;
mod evaluator;
mod exact;
mod fit;
mod fit_formula;
mod fit_likelihood;
mod fit_refusals;
mod fit_sample;
pub(crate) mod recorder;
mod shifted_optima;
mod time;
mod time_period;
mod time_trend;
mod trials;
mod trials_draws;
mod trials_expectation;
mod trials_limit_states;
mod trials_runner;
pub(crate) mod trials_swings;
mod work;

pub(crate) use breakpoints::Univariate;
pub use evaluator::Evaluator;
pub use exact::{Budget, ExactRun};
