//! Gives an answer its own error bound: the method's, and what the errors of the inputs add.
//!
//! By the Markov chain tree theorem, a long-run or first-passage measure of n states is a ratio of
//! sums of products of at most n rates. So a relative error ε in the rates moves it by at most 2nε
//! (O'Cinneide, 1993), and rounding in a method that never subtracts acts like such an error.

use relitab_arithmetic::{Bounded, ROUNDING};
use relitab_base::Result;
use relitab_base::vector::largest;

use super::method::{ABSOLUTE_BOUND, Effort, Method};
use crate::process::Process;
use crate::question::{QuantileLevel, Question, RewardMode};

/// The roundings that any answer goes through.
const FIXED_ROUNDINGS: f64 = 16.0;
/// The roundings of each state that is eliminated.
const ROUNDINGS_A_STATE: f64 = 2.0;
/// Over more states than this, errors of both signs no longer add up in full.
const MAX_ADDING_STATES: usize = 1_000_000;
/// A mean above this share of its greatest possible value is found by its distance from that value.
const NEAR_THE_TOP: f64 = 0.99;
/// The share that takes the place of `NEAR_THE_TOP` for tight work.
const ABOVE_THE_MIDDLE: f64 = 0.5;
/// The relative step in time over which the slope of a probability is taken.
const SLOPE_STEP: f64 = 1e-4;

/// A tiny initial probability that is known less well than this counts by its absolute error.
const ROUGH_START: f64 = 1e-7;

/// A larger relative error in some state's reward is worth a solution of its own, to weigh it by that state's share.
const SMALL_REWARD_ERROR: f64 = 1e-12;

/// How well the inputs of a question are known.
#[derive(Debug, Clone, Default)]
pub struct InputErrors {
    /// The largest relative error of a rate, a probability or a law's argument.
    pub of_weights: f64,
    /// The relative error of the measure's own time, discount or level.
    pub of_argument: f64,
    pub of_reward: RewardErrors,
    pub of_start: StartErrors,
}

impl InputErrors {
    /// Widens an answer in which the errors of the weights and of the argument show `factor` times. No answer can be
    /// above `greatest`.
    pub fn added_to(&self, answer: Bounded, factor: f64, greatest: f64) -> Bounded {
        let StartErrors { relative, absolute } = self.of_start;
        let share = libm::expm1(factor * (self.of_weights + self.of_argument)) + relative;
        let of_start = if absolute > 0.0 { absolute * greatest } else { 0.0 };
        answer.widened(of_start + if answer.value == 0.0 { 0.0 } else { share * answer.value.abs() })
    }
}

/// The errors of the initial probabilities. A measure is a mean over them, so they are not magnified as a rate's are.
#[derive(Debug, Clone, Copy, Default)]
pub struct StartErrors {
    relative: f64,
    /// The sum of the errors of the probabilities that are too small to have digits.
    absolute: f64,
}

impl StartErrors {
    /// The errors of an initial distribution.
    pub fn of<'a>(probabilities: impl Iterator<Item = &'a Bounded>) -> Self {
        let mut errors = Self::default();
        for probability in probabilities {
            match probability.radius() {
                radius if radius <= ABSOLUTE_BOUND && !probability.is_within(ROUGH_START) => errors.absolute += radius,
                _ => errors.relative = errors.relative.max(probability.relative_error()),
            }
        }
        errors
    }
}

/// The errors of a reward: one relative error where all are small, or else an absolute one for each state.
#[derive(Debug, Clone)]
pub enum RewardErrors {
    Relative(f64),
    /// The absolute error in each state of the model.
    Absolute(Vec<f64>),
}

impl RewardErrors {
    /// The errors of a reward that has these values and these bounds.
    pub fn of(values: &[f64], radii: Vec<f64>) -> Self {
        let shares = values.iter().zip(&radii).filter(|(_, radius)| **radius > relitab_base::number::NEGLIGIBLE);
        let worst = shares.map(|(value, radius)| radius / value.abs()).fold(0.0, f64::max);
        if worst <= SMALL_REWARD_ERROR { Self::Relative(worst) } else { Self::Absolute(radii) }
    }
}

impl Default for RewardErrors {
    fn default() -> Self {
        Self::Relative(0.0)
    }
}

/// How many times a relative error in the rates may show in a measure.
pub fn sensitivity(states: usize) -> f64 {
    2.0 * states.min(MAX_ADDING_STATES) as f64
}

/// The relative error of GTH elimination.
pub fn elimination_error(states: usize) -> f64 {
    ROUNDING * (FIXED_ROUNDINGS + ROUNDINGS_A_STATE * sensitivity(states))
}

/// How many times more an error shows in a value that has decayed so far below the largest reward.
pub fn decay(value: f64, reward: &[f64]) -> f64 {
    if value == 0.0 { 0.0 } else { (libm::log(largest(reward)) - libm::log(value.abs())).max(0.0) }
}

/// A solver that answers questions about one process without simulation.
pub trait NumericalSolver {
    /// The process whose states the questions refer to.
    fn process(&self) -> &Process;

    /// The answer with the error of the method alone, for a reward that keeps its sign. Of a count of firings, it
    /// leaves out the `rates`.
    fn answer(&mut self, question: &Question, effort: Effort) -> Result<Bounded>;
}

/// Adds the errors of the inputs to the answers of a solver.
pub struct ErrorPropagation<'a> {
    pub solver: &'a mut dyn NumericalSolver,
    pub method: Method,
    pub errors: &'a InputErrors,
    pub effort: Effort,
}

impl ErrorPropagation<'_> {
    /// The answer to a question, with the errors of the method, the rates, the start and the reward in its bound.
    pub fn answer(&mut self, question: &Question) -> Result<Bounded> {
        if let Question::Quantile(level) = question {
            return self.quantile(question, *level);
        }
        let mut answer = self.with_errors_of_weights(question)?;
        if let Question::Firings(count) = question {
            if count.rates.iter().any(|rate| *rate > 0.0) {
                answer = answer.plus(self.with_errors_of_weights(&count.of_the_rates())?);
            }
            let RewardErrors::Relative(share) = self.errors.of_reward else {
                unreachable!("gains have one relative error")
            };
            return Ok(answer.times(Bounded::computed(1.0, share)));
        }
        let Some(reward) = question.reward().filter(|_| answer.value.is_finite()) else { return Ok(answer) };

        // Where gains and losses cancel, the error is that of their sizes.
        let is_mixed = reward.iter().any(|gain| *gain > 0.0) && reward.iter().any(|loss| *loss < 0.0);
        let (answer, size) = if is_mixed {
            let size = self.of_reward(question, reward.iter().map(|reward| reward.abs()).collect());
            (answer.widened(size.error), size.value)
        } else {
            (self.below_the_top(question, reward, answer).unwrap_or(answer), answer.value.abs())
        };

        Ok(answer.widened(match &self.errors.of_reward {
            RewardErrors::Relative(0.0) => 0.0,
            RewardErrors::Relative(share) => share * size,
            RewardErrors::Absolute(errors) => self.of_reward(question, self.solver.process().lift(errors)).value,
        }))
    }

    fn with_errors_of_weights(&mut self, question: &Question) -> Result<Bounded> {
        let answer = self.solver.answer(question, self.effort)?;
        let of_states = sensitivity(self.solver.process().states());
        let factor = match question {
            Question::OverTime(_, _, reward) => of_states + decay(answer.value, reward),
            Question::Moment(order) => of_states * *order as f64,
            Question::Average(_)
            | Question::Total(_)
            | Question::Frequency(..)
            | Question::Sojourn(_)
            | Question::Quantile(_)
            | Question::Firings(_) => of_states,
        };
        let greatest = match question {
            Question::Average(reward) | Question::OverTime(RewardMode::At, _, reward) => largest(reward),
            Question::OverTime(RewardMode::Accumulated, time, reward) => time * largest(reward),
            Question::Total(_)
            | Question::Frequency(..)
            | Question::Sojourn(_)
            | Question::Moment(_)
            | Question::Quantile(_)
            | Question::Firings(_) => answer.value.abs(),
        };
        // A sojourn is a quotient of two means over the start.
        let of_a_quotient = if matches!(question, Question::Sojourn(_)) { self.errors.of_start.relative } else { 0.0 };
        Ok(self.errors.added_to(answer.widened(of_a_quotient * answer.value.abs()), factor, greatest))
    }

    /// The answer to a question with another reward, which only serves to bound an error. It is unbounded if that
    /// fails.
    fn of_reward(&mut self, question: &Question, reward: Vec<f64>) -> Bounded {
        let unknown = Bounded::exact(f64::MAX).doubted_if(true);
        let answer = self.with_errors_of_weights(&question.with_reward(reward));
        answer.ok().filter(|answer| answer.value.is_finite()).unwrap_or(unknown)
    }

    /// An availability as 1 less the unavailability, so that `1 - steady(up)` has all its digits.
    fn below_the_top(&mut self, question: &Question, reward: &[f64], answer: Bounded) -> Option<Bounded> {
        let duration = match question {
            Question::Average(_) | Question::OverTime(RewardMode::At, ..) => Bounded::exact(1.0),
            Question::OverTime(RewardMode::Accumulated, time, _) => Bounded::computed(*time, self.errors.of_argument),
            Question::Total(_)
            | Question::Frequency(..)
            | Question::Sojourn(_)
            | Question::Moment(_)
            | Question::Quantile(_)
            | Question::Firings(_) => return None,
        };
        let near = match (self.effort, self.method) {
            (Effort::Tight, _) => ABOVE_THE_MIDDLE,
            (Effort::Usual, Method::Iteration | Method::Uniformization) => return None,
            (Effort::Usual, _) => NEAR_THE_TOP,
        };
        let greatest = reward.iter().copied().fold(0.0, f64::max);
        let top = Bounded::exact(greatest).times(duration);
        if top.value == 0.0 || answer.value < near * top.value {
            return None;
        }

        let shortfall = self.of_reward(question, reward.iter().map(|reward| greatest - reward).collect());
        Some(top.minus(shortfall)).filter(|better| better.error < answer.error)
    }

    /// A quantile, whose error is that of the probability divided by the slope of the distribution function.
    fn quantile(&mut self, question: &Question, level: f64) -> Result<Bounded> {
        let time = self.solver.answer(question, self.effort)?;
        if time.value == 0.0 || time.value.is_infinite() || self.solver.process().chain.is_discrete() {
            return Ok(time);
        }
        let reward = QuantileLevel(level).reward(self.solver.process());
        let mut at = |time: f64| self.with_errors_of_weights(&Question::OverTime(RewardMode::At, time, reward.clone()));
        let (there, before) = (at(time.value)?, at(time.value * (1.0 - SLOPE_STEP))?);

        let error = there.radius() + level * self.errors.of_argument;
        let share = SLOPE_STEP * error / (there.value - before.value).abs();
        Ok(time.widened(2.0 * (share + ROUNDING) * time.value))
    }
}
