//! A time step of any number of jumps, as a short Laguerre series in the resolvent R = (I - hQ)⁻¹.
//!
//! From a distribution d₀, each term is sₖ = dₖR, with dₖ₊₁ = dₖ - sₖ, and the distribution at any time of the step is
//! Σ Lₖ sₖ. Cut off after m terms, that sum starts at d₀ - dₘ, and misses the forward equations by dₘ times the slope
//! of Lₘ. So dₘ bounds the error of each state, whatever modes the chain has. A mode that is slow or that oscillates
//! keeps dₘ large, and cannot be missed.

use relitab_base::threads::checkpoint;
use relitab_base::vector::{add_multiple, dot};

use super::dense_output::{DenseOutput, StepResult};
use super::polynomials::{LaguerreRecurrence, SampledPolynomial};
use super::resolvent::Resolvent;
use super::tolerance::MixedTolerance;
use crate::process::chain::Chain;
use crate::question::RewardMode;

/// The length of a time step over the resolvent's unit h. A shorter unit needs fewer terms, but the polynomials grow to
/// e^(this / 2).
pub(super) const UNITS_A_STEP: f64 = 8.0;
/// Two shorter time steps are quicker than a longer series.
pub(super) const MAX_TERMS: usize = 60;
/// The residual of term k may use up this share of the tolerance, over k. All together then leave more than half of it.
const SHARE_OF_A_TERM: f64 = 0.1;

/// The expected reward during a time step.
pub(super) struct LaguerreSeries {
    unit: f64,
    /// The reward of each sₖ.
    terms: Vec<f64>,
}

impl LaguerreSeries {
    /// The number of terms that the series took.
    pub fn terms(&self) -> usize {
        self.terms.len()
    }

    /// The reward at or up to a time after the start. The integral of Lₖ is h (Lₖ - Lₖ₊₁), and so is its sum in
    /// discrete time.
    pub fn value(&self, mode: RewardMode, time: f64, is_discrete: bool) -> f64 {
        let (mut polynomials, mut sum) = (LaguerreRecurrence::new(time, self.unit, is_discrete), 0.0);
        for term in &self.terms {
            let weight = polynomials.value;
            polynomials.raise();
            sum += term * if mode == RewardMode::At { weight } else { self.unit * (weight - polynomials.value) };
        }
        sum
    }
}

/// Why an implicit time step was not taken.
pub(super) enum StepFailure {
    /// The series does not converge, and a shorter time step may do.
    TooLong,
    /// The equations of a term were not solved within the work that was allowed.
    TooHard,
}

/// Takes a time step from the chain's initial distribution, with the resolvent of the unit h = `unit`.
pub(super) fn series(
    chain: &Chain,
    equations: &mut dyn Resolvent,
    unit: f64,
    reward: &[f64],
    tolerance: MixedTolerance,
) -> Result<StepResult, StepFailure> {
    let mut rest = chain.initial_vector();
    let first_gain = dot(&rest, reward);

    let mut curve = SampledPolynomial::new(UNITS_A_STEP * unit, unit, chain.is_discrete());
    let (mut terms, mut end) = (Vec::new(), vec![0.0; rest.len()]);
    while terms.len() < MAX_TERMS {
        checkpoint();
        if equations.has_given_up() {
            return Err(StepFailure::TooHard);
        }
        let goal = SHARE_OF_A_TERM * tolerance.relative / (terms.len() + 1) as f64;
        let step = if terms.is_empty() {
            // Near a balance the change is small, and so is its rounding, however many jumps a step spans.
            let mut change = equations.solve(&chain.net_inflows(&rest), curve.area(), goal);
            add_multiple(&mut change, 1.0, &rest);
            change
        } else {
            let inflows: Vec<f64> = rest.iter().map(|mass| mass / unit).collect();
            equations.solve(&inflows, curve.area(), goal)
        };
        terms.push(dot(&step, reward));
        add_multiple(&mut end, curve.at_the_end(), &step);
        add_multiple(&mut rest, -1.0, &step);
        curve.raise();

        let at_the_end = tolerance.where_a_value_grows(first_gain, dot(&end, reward));
        let swings = 1.0 + curve.variation();
        let mut errors: Vec<f64> = rest.iter().map(|rest| swings * rest.abs()).collect();
        if !at_the_end.allows(&errors, &end) {
            continue;
        }
        let of_solutions = equations.errors();
        add_multiple(&mut errors, 1.0, &of_solutions);
        if at_the_end.allows(&errors, &end) {
            let (share, absolute) = at_the_end.spent_by(&errors, &end);
            let errors = MixedTolerance { relative: share * tolerance.relative, absolute };
            let masses = end.into_iter().map(|mass| mass.max(0.0)).collect();
            return Ok(StepResult { output: DenseOutput::Implicit(LaguerreSeries { unit, terms }), masses, errors });
        }
        if !at_the_end.allows(&of_solutions, &end) {
            break;
        }
    }
    Err(StepFailure::TooLong)
}
