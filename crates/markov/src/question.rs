//! The few basic questions that the methods answer about one process.

use relitab_base::{Error, Result};
use relitab_measures::{Asked, Reward};

use super::process::Process;

/// A question about a process that has been stopped, with a value for each of its own states.
#[derive(Debug, Clone, PartialEq)]
pub(super) enum Question {
    /// The long-run average of a reward.
    Average(Vec<f64>),
    /// The integral of a reward over all time.
    Total(Vec<f64>),
    /// A reward at a time or up to it.
    OverTime(RewardMode, f64, Vec<f64>),
    /// Long-run jumps from one set to another.
    Frequency(Vec<f64>, Vec<f64>),
    /// The mean length of a stay in a set, in the long run.
    Sojourn(Vec<f64>),
    /// The moment of this order of the time to hit.
    Moment(usize),
    /// The quantile at this level of the time to hit.
    Quantile(f64),
    /// What the firings of the clocks earn.
    Firings(FiringCount),
}

/// The gains of the firings of a process's clocks, none of which is negative.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct FiringCount {
    pub span: CountedSpan,
    /// For each clock of each state, in the order of `Clocks::all`, what a firing earns.
    pub gains: Vec<f64>,
    /// For each state, the rate of gain from the clocks that have become rates.
    pub rates: Vec<f64>,
}

/// The time over which firings are counted.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum CountedSpan {
    /// A unit of time in the long run.
    LongRun,
    AllTime,
    /// From 0 to this time, both included.
    UpTo(f64),
}

impl FiringCount {
    /// The question about the `rates` alone.
    pub fn of_the_rates(&self) -> Question {
        match self.span {
            CountedSpan::LongRun => Question::Average(self.rates.clone()),
            CountedSpan::AllTime => Question::Total(self.rates.clone()),
            CountedSpan::UpTo(time) => Question::OverTime(RewardMode::Accumulated, time, self.rates.clone()),
        }
    }

    /// What a firing of the clock with an id earns in a state.
    pub fn gain(&self, process: &Process, state: usize, id: u32) -> f64 {
        process.clocks.position(id, state).map_or(0.0, |position| self.gains[position])
    }

    /// The rate of gain in each state if every clock were exponential. It is 0 just where nothing is earned.
    pub fn as_a_reward(&self, process: &Process) -> Vec<f64> {
        let of_clock =
            |position: usize| self.gains[position] / process.clocks.all()[position].law.typical().max(f64::EPSILON);
        (0..process.states())
            .map(|state| self.rates[state] + process.clocks.range(state).map(of_clock).sum::<f64>())
            .collect()
    }
}

/// Fails if a question without a finite time is put to a process with a clock that may never fire. The methods of the
/// long run go by the graph, in which every clock does.
pub fn check_the_clocks_fire(process: &Process, question: &Question) -> Result<()> {
    if question.time().is_some() || process.clocks.all().iter().all(|clock| clock.law.mass(f64::INFINITY) == 0.0) {
        return Ok(());
    }
    let error = Error::input("a clock of this model may never fire, so only its values at finite times are known");
    Err(error.hint("choose between a state with a clock and one without by `branches`, with `truncated(d, 0, 1e200)`"))
}

impl Question {
    /// Carries what is asked of a model's states over to those of a process.
    pub fn new(asked: &Asked<f64>, process: &Process) -> Result<Self> {
        let values = |reward: &Reward<f64>| match reward {
            Reward::Given(values) => process.lift(values),
            Reward::Hit => process.has_hit(),
            Reward::NotHit => process.has_not_hit(),
            Reward::Firings(gains) => process.memoryless_gains(gains),
        };
        let firings = |span: CountedSpan, gains| {
            let count = FiringCount { span, gains: process.clock_gains(gains), rates: process.memoryless_gains(gains) };
            if count.gains.iter().all(|gain| *gain == 0.0) { count.of_the_rates() } else { Self::Firings(count) }
        };
        Ok(match asked {
            Asked::Average(Reward::Firings(gains)) => firings(CountedSpan::LongRun, gains),
            Asked::Total(Reward::Firings(gains)) => firings(CountedSpan::AllTime, gains),
            Asked::Accumulated(time, Reward::Firings(gains)) => firings(CountedSpan::UpTo(*time), gains),
            Asked::Average(reward) => Self::Average(values(reward)),
            Asked::Total(reward) => Self::Total(values(reward)),
            Asked::At(time, reward) => Self::OverTime(RewardMode::At, *time, values(reward)),
            Asked::Accumulated(time, reward) => Self::OverTime(RewardMode::Accumulated, *time, values(reward)),
            Asked::Frequency { from, to } => Self::Frequency(process.lift(from), process.lift(to)),
            Asked::Sojourn(inside) => Self::Sojourn(process.lift(inside)),
            Asked::Moment(order) => Self::Moment(*order),
            Asked::Quantile(level) => Self::Quantile(*level),
            Asked::States => return Err(Error::input("the model must answer this itself")),
        })
    }

    /// The reward of each state, if the question has one.
    pub fn reward(&self) -> Option<&[f64]> {
        match self {
            Self::Average(reward) | Self::Total(reward) | Self::OverTime(_, _, reward) => Some(reward),
            Self::Frequency(..) | Self::Sojourn(_) | Self::Moment(_) | Self::Quantile(_) | Self::Firings(_) => None,
        }
    }

    /// The finite time that the question is about, if it has one.
    pub fn time(&self) -> Option<f64> {
        match self {
            Self::OverTime(_, time, _) | Self::Firings(FiringCount { span: CountedSpan::UpTo(time), .. }) => {
                Some(*time)
            }
            Self::Firings(_)
            | Self::Average(_)
            | Self::Total(_)
            | Self::Frequency(..)
            | Self::Sojourn(_)
            | Self::Moment(_)
            | Self::Quantile(_) => None,
        }
    }

    /// Whether the answer comes from the balance equations alone, with no transient value.
    pub fn is_time_free(&self) -> bool {
        match self {
            Self::Average(_) | Self::Total(_) | Self::Frequency(..) | Self::Sojourn(_) | Self::Moment(_) => true,
            Self::OverTime(..) | Self::Quantile(_) => false,
            Self::Firings(_) => self.time().is_none(),
        }
    }

    /// The question with another reward in place of its own. A question without one stays as it is.
    pub fn with_reward(&self, reward: Vec<f64>) -> Self {
        match self {
            Self::Average(_) => Self::Average(reward),
            Self::Total(_) => Self::Total(reward),
            Self::OverTime(mode, time, _) => Self::OverTime(*mode, *time, reward),
            Self::Frequency(..) | Self::Sojourn(_) | Self::Moment(_) | Self::Quantile(_) | Self::Firings(_) => {
                self.clone()
            }
        }
    }
}

/// The indicator of the states outside a set.
pub(super) fn complement(set: &[f64]) -> Vec<f64> {
    set.iter().map(|member| f64::from(*member == 0.0)).collect()
}

/// The error of a mean sojourn in a set that has no share of the long run.
pub fn never_visited() -> Error {
    Error::input("`sojourn` is undefined: in the long run the model is never in this condition")
}

/// The error of a loop of clocks without delay.
pub(super) fn time_stands_still() -> Error {
    Error::input("time stands still: clocks with no delay fire one another without end")
}

/// The error of a total that is ∞ - ∞.
pub(super) fn endless_gain_and_loss() -> Error {
    Error::input("the integral is undefined: it gains and loses without end")
}

/// A mean, clamped to the range of the values that it averages, so that rounding cannot carry a probability past 1.
pub(super) fn within_range(mean: f64, values: &[f64]) -> f64 {
    let low = values.iter().copied().fold(f64::INFINITY, f64::min);
    let high = values.iter().copied().fold(f64::NEG_INFINITY, f64::max);
    mean.clamp(low, high)
}

/// Whether a reward is read at a time t, as E r(X(t)), or accumulated up to it, as the integral of that from 0 to t.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum RewardMode {
    At,
    Accumulated,
}

/// A level of the probability of having hit.
#[derive(Clone, Copy)]
pub struct QuantileLevel(pub f64);

impl QuantileLevel {
    /// The smaller of the probabilities of having hit and of not having hit, min(p, 1 - p). It has the digits that
    /// matter.
    pub fn smaller_side(self) -> f64 {
        self.0.min(1.0 - self.0)
    }

    /// The reward whose mean is the probability on the smaller side.
    pub fn reward(self, process: &Process) -> Vec<f64> {
        if self.is_low() { process.has_hit() } else { process.has_not_hit() }
    }

    /// How far a mean of that reward is past the level. The level counts as reached within a share of `slack`.
    pub fn excess(self, mean: f64, slack: f64) -> f64 {
        let side = self.smaller_side();
        if self.is_low() { mean - side * (1.0 - slack) } else { side * (1.0 + slack) - mean }
    }

    /// The mean of that reward once every path has hit.
    pub fn when_all_have_hit(self) -> f64 {
        f64::from(self.is_low())
    }

    fn is_low(self) -> bool {
        self.0 <= 0.5
    }
}
