//! The Laguerre integrator: transient values whose cost grows with the logarithm of the time, since its time steps
//! grow.
//!
//! The first time steps are uniformization, and later ones a Laguerre series in the resolvent. Each keeps the relative
//! error of every state that matters below a tolerance. No probability is negative, so those errors only add up, and a
//! rare value keeps its digits.

pub mod backward;
mod dense_output;
mod explicit;
mod implicit;
mod polynomials;
mod resolvent;
mod settings;
mod solver_choice;
mod step_control;
mod support;
mod tolerance;

use relitab_arithmetic::{Bounded, Origin};
use relitab_base::number::power_of_two_up_to;
use relitab_base::vector::{dot, largest};
use relitab_base::{Strategy, progress};

use self::dense_output::{DenseOutput, StepResult};
use self::implicit::UNITS_A_STEP;
use self::step_control::StepControl;
use self::support::Support;
use super::uniformization::UniformizedChain;
use crate::process::chain::Chain;
use crate::question::RewardMode;

pub use self::settings::{FINE_STEP, LaguerreSettings, MOST_ERROR, ROUGH_STEP};
pub use self::tolerance::{MixedTolerance, ToleranceRule};

/// The first truncation threshold: a state is left out if it would get less than this share of the negligible
/// probability.
const FIRST_THRESHOLD: f64 = 1e-4;
/// Where too much probability is lost, the threshold falls by this factor more than would just do.
const THRESHOLD_MARGIN: f64 = 1e-2;
/// The factor by which the threshold rises when the lost probability is far below its budget.
const THRESHOLD_RISE: f64 = 4.0;
/// The highest threshold.
const MOST_THRESHOLD: f64 = 1e-2;
/// Cycles that still oscillate keep the time steps short, and may need so many implicit ones. The tolerance of more
/// would drown in rounding.
const MOST_SERIES: usize = 10_000;
/// A time step of so many jumps is kept short by rounding, and no longer by cycles.
const FAR_JUMPS: f64 = 1e7;
/// The most implicit time steps in that case, after which another method will be quicker.
const MOST_FAR_SERIES: usize = 120;
/// Products of smaller probabilities and rates could underflow.
const LEAST_KEPT: f64 = 1e-270;

struct TimeStep {
    start: f64,
    output: DenseOutput,
    /// The reward that was accumulated before it.
    earned: f64,
    /// Up to its end: all errors, and the work in steps of uniformization.
    errors: MixedTolerance,
    work: f64,
}

/// The time steps so far, for one reward. They depend on no time that was asked, so all times share them.
pub struct LaguerreIntegrator {
    pub reward: Vec<f64>,
    pub rule: ToleranceRule,
    /// The largest size of the reward. The time steps count in units of that.
    scale: f64,
    time_steps: Vec<TimeStep>,
    /// The end of the last time step, and the distribution then.
    time: f64,
    masses: Vec<f64>,
    control: StepControl,
    threshold: f64,
}

impl LaguerreIntegrator {
    /// An integrator at time 0, which follows the distribution as closely as `rule` says.
    pub fn new(
        chain: &Chain,
        steps: &UniformizedChain,
        reward: &[f64],
        rule: ToleranceRule,
        strategy: Strategy,
    ) -> Self {
        Self {
            reward: reward.to_vec(),
            rule,
            scale: largest(reward).max(f64::MIN_POSITIVE),
            time_steps: Vec::new(),
            time: 0.0,
            masses: chain.initial_vector(),
            control: StepControl::new(steps.rate, strategy),
            threshold: FIRST_THRESHOLD,
        }
    }

    /// About the memory that the vectors and the kept factors take.
    pub fn bytes(&self) -> usize {
        size_of_val(&self.reward[..]) + size_of_val(&self.masses[..]) + self.control.bytes()
    }

    /// The reward at or up to a time; `None` if that is not reached with the work of `most_steps` steps of
    /// uniformization.
    pub fn value(&mut self, chain: &Chain, mode: RewardMode, time: f64, most_steps: f64) -> Option<Bounded> {
        while self.time_steps.is_empty() || self.time < time {
            self.step_towards(chain, time, most_steps)?;
        }

        let time_step =
            &self.time_steps[self.time_steps.partition_point(|time_step| time_step.start < time).max(1) - 1];
        let within = time_step.output.value(mode, time - time_step.start, chain.is_discrete());
        let (value, duration) = if mode == RewardMode::At { (within, 1.0) } else { (time_step.earned + within, time) };
        let error = time_step.errors.relative * value.abs() + time_step.errors.absolute * duration;
        (time_step.work <= most_steps).then(|| Bounded::new(value * self.scale, error * self.scale, Origin::Solved))
    }

    /// The distribution at a time, with its errors. The integrator must be new, since its last time steps shrink to end
    /// there.
    pub fn distribution(mut self, chain: &Chain, time: f64, most_steps: f64) -> Option<(Vec<f64>, MixedTolerance)> {
        while self.time < time {
            self.control.step_length = self.control.step_length.min(power_of_two_up_to(time - self.time));
            self.step_towards(chain, time, most_steps)?;
        }
        Some((self.masses, self.time_steps.last().map_or(MixedTolerance::default(), |time_step| time_step.errors)))
    }

    /// Tries one more time step, unless the time is out of reach.
    fn step_towards(&mut self, chain: &Chain, time: f64, most_steps: f64) -> Option<()> {
        let StepControl { rate, explicit_until, work, .. } = self.control;
        let unavoidable = rate * (explicit_until.min(time) - self.time).max(0.0);
        if work + unavoidable > most_steps || self.has_stalled() {
            return None;
        }
        let doublings = |time: f64| libm::log2(1.0 + rate * time) as usize;
        progress::solving(doublings(self.time), doublings(time));
        self.try_a_step(chain);
        Some(())
    }

    fn has_stalled(&self) -> bool {
        let StepControl { rate, step_length, series, .. } = self.control;
        series > if rate * step_length < FAR_JUMPS { MOST_SERIES } else { MOST_FAR_SERIES }
    }

    /// Adds a time step, or changes the plan for the next try.
    fn try_a_step(&mut self, chain: &Chain) {
        let (step_length, value) = (self.control.step_length, dot(&self.masses, &self.reward) / self.scale);
        let tolerance = self.rule.tolerance(value, self.control.series);
        let least = (self.threshold * tolerance.negligible()).max(LEAST_KEPT);
        let support = Support::new(chain, &self.masses, step_length, UNITS_A_STEP / step_length, least);
        let reward: Vec<f64> = support.select(&self.reward).iter().map(|reward| reward / self.scale).collect();
        let Some(StepResult { output, masses, errors }) =
            self.control.take_step(&support, self.time, &reward, tolerance)
        else {
            return;
        };

        let leaked = masses[support.states.len()];
        if leaked > tolerance.negligible() && least > LEAST_KEPT {
            self.threshold *= THRESHOLD_MARGIN * tolerance.negligible() / leaked;
            return;
        }
        if leaked < THRESHOLD_MARGIN * tolerance.negligible() {
            self.threshold = (self.threshold * THRESHOLD_RISE).min(MOST_THRESHOLD);
        }
        self.masses.fill(0.0);
        support.states.iter().zip(masses).for_each(|(state, mass)| self.masses[*state] = mass);
        self.control.plan_next_step(&output, self.time + step_length);
        self.add_step(output, MixedTolerance { absolute: errors.absolute + leaked, ..errors }, chain.is_discrete());
        self.time += step_length;
    }

    fn add_step(&mut self, output: DenseOutput, mut errors: MixedTolerance, is_discrete: bool) {
        let mut earned = 0.0;
        if let Some(last) = self.time_steps.last() {
            earned = last.earned + last.output.value(RewardMode::Accumulated, self.time - last.start, is_discrete);
            errors.relative += last.errors.relative;
            errors.absolute += last.errors.absolute;
        }
        self.time_steps.push(TimeStep { start: self.time, output, earned, errors, work: self.control.work });
    }
}
