//! Probability distributions, which relitab calls laws. A `Form` takes named parameters and gives a `Law`; a law gives
//! its tails, density, hazard, quantiles, moments, Laplace–Stieltjes transform, renewal function and samples.
//!
//! `tails`, `excess`, `score`, `product_limit`, `special` and `table` lie at the bottom, and know no law. `law` holds the families and all that
//! follows for any law; these call one another, since a law may be made of others. `race`, `renewal`, `likelihood`,
//! `location_scale`, `plotting`, `score_map` and `bare_family` build on them.
//!
//! In formulas, X is a time with the law, F(t) = P(X ≤ t), S(t) = P(X > t), f is the density and h = f / S the hazard.

mod bare_family;
mod excess;
mod law;
mod likelihood;
mod location_scale;
mod plotting;
mod product_limit;
mod race;
mod renewal;
mod score;
mod score_map;
mod special;
mod special_beta;
mod table;
mod tails;
#[cfg(test)]
mod testing;

pub use bare_family::{BareFamily, DirectEstimate};
pub use excess::{Excess, LogTimeDensity};
pub use law::{Form, Functional, LAW_ERROR, Law, LawKey, Memoryless, QuadratureNode, check_transform_argument, forms};
pub use likelihood::{Distance, LogLikelihood, Observation, PointwiseLaw, likelihood_fall};
pub use plotting::{Paper, plotting_positions};
pub use score::normal_scores;
pub use score_map::ScoreMap;
pub use special::gamma_tails;
pub use special_beta::{beta_tails, digamma, ln_beta};
pub use table::{FormulaKind, LifeSamples};
pub use tails::Tails;
