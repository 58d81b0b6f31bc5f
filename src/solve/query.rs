//! The measures, and the few basic questions that they all come down to.

use super::process::{Fate, Process};
use super::transient::uniformization::Reading;
use crate::error::{Error, Result};
use crate::number;

/// A value for each of the model's states. As a condition, anything but 0 is true.
type Values<'a> = &'a [f64];

const MAX_ORDER: f64 = 1000.0;

#[derive(Debug, Clone, Copy)]
pub(crate) enum Query<'a> {
    Steady(Values<'a>),
    At(f64, Values<'a>),
    Accumulated(f64, Values<'a>),
    Laplace(f64, Values<'a>),
    Reach(f64, Values<'a>),
    Survival(f64, Values<'a>),
    First(Values<'a>, Values<'a>),
    Moment(f64, Values<'a>),
    Transform(f64, Values<'a>),
    Quantile(f64, Values<'a>),
    AccumulatedUntil(Values<'a>, Values<'a>),
    Frequency(Values<'a>, Values<'a>),
    Sojourn(Values<'a>),
}

/// How to stop a process; see `Process::stopped`.
#[derive(Debug, PartialEq)]
pub(super) struct Stop {
    pub fates: Vec<Fate>,
    pub killing_rate: f64,
}

/// A question about one process, with a value for each of its own states.
#[derive(Debug, Clone, PartialEq)]
pub(super) enum Question {
    /// The long-run average of a reward.
    Average(Vec<f64>),
    /// The integral of a reward over all time.
    Total(Vec<f64>),
    OverTime(Reading, f64, Vec<f64>),
    /// Long-run jumps from one set to another.
    Frequency(Vec<f64>, Vec<f64>),
    Sojourn(Vec<f64>),
    /// Of the time to hit.
    Moment(usize),
    Quantile(f64),
}

impl Query<'_> {
    /// Checks the argument that is one number.
    pub(super) fn check(self, is_discrete: bool) -> Result<()> {
        let (value, fits, rule) = match self {
            Self::At(t, _) if is_discrete => {
                (t, t >= 0.0 && t.fract() == 0.0, "in discrete time, `t` must be a whole number of steps")
            }
            Self::Accumulated(t, _) | Self::Reach(t, _) | Self::Survival(t, _) if is_discrete => {
                (t, t >= 0.0 && t == t.floor(), "in discrete time, `t` must be a whole number of steps")
            }
            Self::At(t, _) => {
                (t, t >= 0.0 && t.is_finite(), "`t` must be finite and not negative; `steady` gives the long run")
            }
            Self::Accumulated(t, _) | Self::Reach(t, _) | Self::Survival(t, _) => {
                (t, t >= 0.0, "`t` must not be negative")
            }
            Self::Laplace(s, _) | Self::Transform(s, _) => {
                (s, s >= 0.0 && s.is_finite(), "`s` must be finite and not negative")
            }
            Self::Moment(k, _) => {
                (k, (0.0..=MAX_ORDER).contains(&k) && k.fract() == 0.0, "`k` must be a whole number from 0 to 1000")
            }
            Self::Quantile(p, _) => (p, (0.0..=1.0).contains(&p), "`p` must be from 0 to 1"),
            _ => return Ok(()),
        };
        if fits { Ok(()) } else { Err(Error::input(format!("{rule}, but it is {}", number::exact(value)))) }
    }

    /// How the process must be stopped before the question is put to it.
    pub(super) fn stop(self) -> Option<Stop> {
        let hitting =
            |target: Values| target.iter().map(|value| if *value != 0.0 { Fate::Hit } else { Fate::GoesOn }).collect();
        let (fates, killing_rate) = match self {
            Self::Reach(_, target)
            | Self::Survival(_, target)
            | Self::Moment(_, target)
            | Self::Quantile(_, target)
            | Self::AccumulatedUntil(target, _) => (hitting(target), 0.0),
            Self::Transform(s, target) => (hitting(target), s),
            Self::Laplace(s, reward) => (vec![Fate::GoesOn; reward.len()], s),
            Self::First(target, rival) => {
                let fate =
                    |(own, rival): (Fate, &f64)| if own == Fate::GoesOn && *rival != 0.0 { Fate::Miss } else { own };
                let own: Vec<Fate> = hitting(target);
                (own.into_iter().zip(rival).map(fate).collect(), 0.0)
            }
            _ => return None,
        };
        Some(Stop { fates, killing_rate })
    }

    /// The question to put to the process, once that is stopped.
    pub(super) fn question(self, process: &Process) -> Question {
        let by = |time: f64, reward| match time.is_infinite() {
            true => Question::Average(reward),
            false => Question::OverTime(Reading::At, time, reward),
        };
        let set = |values: Values| process.lift(values).into_iter().map(|value| f64::from(value != 0.0)).collect();
        match self {
            Self::Steady(reward) => Question::Average(process.lift(reward)),
            Self::At(time, reward) => by(time, process.lift(reward)),
            Self::Accumulated(time, reward) if time.is_finite() => {
                Question::OverTime(Reading::Accumulated, time, process.lift(reward))
            }
            Self::Accumulated(_, reward) | Self::Laplace(_, reward) | Self::AccumulatedUntil(_, reward) => {
                Question::Total(process.lift(reward))
            }
            Self::Reach(time, _) => by(time, process.indicator(true)),
            Self::Survival(time, _) => by(time, process.indicator(false)),
            Self::First(..) | Self::Transform(..) => Question::Average(process.indicator(true)),
            Self::Moment(order, _) => Question::Moment(order as usize),
            Self::Quantile(level, _) => Question::Quantile(level),
            Self::Frequency(from, to) => Question::Frequency(set(from), set(to)),
            Self::Sojourn(inside) => Question::Sojourn(set(inside)),
        }
    }
}

pub(super) fn complement(set: &[f64]) -> Vec<f64> {
    set.iter().map(|member| f64::from(*member == 0.0)).collect()
}

pub(super) fn never_visited() -> Error {
    Error::input("`sojourn` is undefined: in the long run the model is never in this condition")
}

pub(super) fn time_stands_still() -> Error {
    Error::input("time stands still: clocks with no delay fire one another without end")
}

pub(super) fn endless_gain_and_loss() -> Error {
    Error::input("the integral is undefined: it gains and loses without end")
}
