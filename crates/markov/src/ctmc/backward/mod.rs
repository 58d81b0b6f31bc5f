//! A query's answer from every state of a Markov chain at once, by the backward equations.

mod long_run;
mod over_time;
mod possible;

use relitab_arithmetic::{Bounded, ROUNDING};
use relitab_base::vector::largest;
use relitab_base::{Error, Result, Strategy};
use relitab_measures::{Absorption, Asked, Query, Reward, Sought, Stop, Wait};

use super::transient::solver::TimedReward;
use super::transient::uniformization::UniformizedChain;
use crate::accuracy::bound::{InputErrors, RewardErrors, sensitivity};
use crate::accuracy::method::Methods;
use crate::process::Process;
use crate::process::chain::Chain;
use crate::question::{RewardMode, endless_gain_and_loss};

pub use over_time::passes;

/// A value that is not negative, for each state of a process.
pub struct StateValues {
    pub values: Vec<f64>,
    /// The relative error of the method, for a value that has not decayed.
    pub error: f64,
    pub methods: Methods,
}

impl StateValues {
    fn exact(values: Vec<f64>) -> Self {
        Self { values, error: 0.0, methods: Methods::default() }
    }

    fn of_truths(truths: Vec<bool>) -> Self {
        Self::exact(truths.into_iter().map(f64::from).collect())
    }
}

/// A query without a discount, to a process without clocks or time-dependent rates.
pub struct BackwardSolver<'a> {
    pub process: &'a Process,
    pub query: &'a Query<f64>,
    pub sought: Sought,
    pub strategy: &'a Strategy,
}

impl BackwardSolver<'_> {
    /// The answer from each state of the process, with all errors in its bound, and the methods behind them.
    pub fn answers(&self, errors: &InputErrors) -> Result<(Vec<Bounded>, Methods)> {
        let reward = self.reward()?;
        let (gains, losses) =
            (reward.iter().map(|reward| reward.max(0.0)), reward.iter().map(|reward| (-reward).max(0.0)));
        let (mut answers, mut methods) = self.bounded(&Vec::from_iter(gains), errors)?;
        if reward.iter().any(|reward| *reward < 0.0) {
            let (losses, of_losses) = self.bounded(&Vec::from_iter(losses), errors)?;
            answers.iter_mut().zip(losses).for_each(|(answer, loss)| *answer = answer.minus(loss));
            methods |= of_losses;
        }
        if let RewardErrors::Absolute(radii) = &errors.of_reward {
            let spread = self.of(&self.process.lift(radii))?.values;
            answers.iter_mut().zip(spread).for_each(|(answer, spread)| *answer = answer.widened(spread));
        }

        for (answer, _) in answers.iter_mut().zip(self.fatal_misses()).filter(|(_, may_miss)| *may_miss) {
            *answer = Bounded::exact(f64::INFINITY);
        }
        if answers.iter().any(|answer| answer.value.is_nan()) {
            return Err(endless_gain_and_loss());
        }
        Ok((answers, methods))
    }

    /// What the query is worth from each state at the end of its wait, and the time at which that is read.
    pub fn after_the_wait(&self, wait: &Wait<f64>) -> Result<(StateValues, f64)> {
        let (chain, onward) = (&self.process.chain, self.without_a_wait(&self.reward()?, wait.time)?);
        if !chain.is_discrete() {
            return Ok((onward, wait.time));
        }
        // The state after the last step need not be in the set.
        let values = over_time::after_a_step(chain, &UniformizedChain::new(chain), &onward.values);
        Ok((
            StateValues { values, error: onward.error + ROUNDING * sensitivity(chain.states()), ..onward },
            wait.time - 1.0,
        ))
    }

    fn stop(&self) -> Option<&Stop<f64>> {
        self.query.stop.as_ref()
    }

    fn absorption(&self, state: usize) -> Absorption {
        self.stop().map_or(Absorption::GoesOn, |stop| stop.absorptions[self.process.origin(state) as usize])
    }

    fn stopped(&self) -> Chain {
        self.process.chain.halting(|state| self.absorption(state) != Absorption::GoesOn)
    }

    fn reward(&self) -> Result<Vec<f64>> {
        let reward = self.query.asked.reward().ok_or_else(no_value_from_each_state)?;
        let earned = |state: usize| match (reward, self.absorption(state)) {
            (Reward::Given(values), Absorption::GoesOn) => values[self.process.origin(state) as usize],
            (Reward::Given(_) | Reward::Firings(_), _) => 0.0,
            (Reward::Hit, absorption) => f64::from(absorption == Absorption::Hit),
            (Reward::NotHit, absorption) => f64::from(absorption != Absorption::Hit),
        };
        Ok((0..self.process.states()).map(earned).collect())
    }

    /// The states whose answer is infinite since they may never hit; empty if no miss does that.
    fn fatal_misses(&self) -> Vec<bool> {
        if !self.stop().is_some_and(|stop| stop.must_hit) {
            return Vec::new();
        }
        let has_not_hit = (0..self.process.states()).map(|state| f64::from(self.absorption(state) != Absorption::Hit));
        possible::in_the_long_run(&self.stopped(), &Vec::from_iter(has_not_hit))
    }

    fn bounded(&self, reward: &[f64], errors: &InputErrors) -> Result<(Vec<Bounded>, Methods)> {
        let found = self.of(reward)?;
        if self.sought == Sought::Possibility {
            return Ok((found.values.into_iter().map(Bounded::exact).collect(), found.methods));
        }
        let has_a_time = self.query.asked.time().is_some() || self.query.wait().is_some();
        let (ln_largest, of_inputs) = (libm::log(largest(reward)), errors.of_weights + errors.of_argument);
        let of_reward = if let RewardErrors::Relative(share) = errors.of_reward { share } else { 0.0 };
        let bounded = |value: f64| {
            let decay = if has_a_time && value > 0.0 { (ln_largest - libm::log(value)).max(0.0) } else { 0.0 };
            let inherited = libm::expm1((sensitivity(reward.len()) + decay) * of_inputs) + of_reward;
            Bounded::computed(value, found.error * (1.0 + decay / 2.0) + inherited)
        };
        Ok((found.values.iter().copied().map(bounded).collect(), found.methods))
    }

    /// The answer from each state for a reward that is nowhere negative.
    fn of(&self, reward: &[f64]) -> Result<StateValues> {
        let Some(wait) = self.query.wait() else {
            return self.without_a_wait(reward, 0.0);
        };
        let (onward, time) = self.after_the_wait(wait)?;
        let has_left = |state: usize| !wait.within[self.process.origin(state) as usize];
        let on_leaving = f64::from(matches!(self.query.asked.reward(), Some(Reward::NotHit)));
        let worth = (0..reward.len()).map(|state| if has_left(state) { on_leaving } else { onward.values[state] });

        let asked_at = TimedReward { mode: RewardMode::At, time, reward: &Vec::from_iter(worth) };
        let found = self.over_time(&self.process.chain.halting(has_left), asked_at)?;
        Ok(StateValues { error: found.error + onward.error, methods: found.methods.with(onward.methods), ..found })
    }

    /// The answer from each state, where the query begins at the time `start`.
    fn without_a_wait(&self, reward: &[f64], start: f64) -> Result<StateValues> {
        let chain = &self.stopped();
        match (&self.query.asked, self.sought) {
            (Asked::At(end, _), _) => {
                self.over_time(chain, TimedReward { mode: RewardMode::At, time: end - start, reward })
            }
            (Asked::Accumulated(time, _), _) => {
                self.over_time(chain, TimedReward { mode: RewardMode::Accumulated, time: *time, reward })
            }
            (Asked::Average(_), Sought::Possibility) => {
                Ok(StateValues::of_truths(possible::in_the_long_run(chain, reward)))
            }
            (Asked::Average(_), Sought::Value) => long_run::averages(chain, reward, self.strategy),
            (Asked::Total(_), _) => long_run::totals(chain, reward, self.strategy),
            (
                Asked::Frequency { .. } | Asked::Sojourn(_) | Asked::Moment(_) | Asked::Quantile(_) | Asked::States,
                _,
            ) => Err(no_value_from_each_state()),
        }
    }

    fn over_time(&self, chain: &Chain, asked_at: TimedReward) -> Result<StateValues> {
        match self.sought {
            Sought::Possibility => possible::at(chain, asked_at.time, asked_at.reward).map(StateValues::of_truths),
            Sought::Value if asked_at.time == 0.0 && asked_at.mode == RewardMode::At => {
                Ok(StateValues::exact(asked_at.reward.to_vec()))
            }
            Sought::Value => over_time::values(chain, asked_at, self.strategy),
        }
    }
}

fn no_value_from_each_state() -> Error {
    Error::input("this measure has no value from each state")
}
