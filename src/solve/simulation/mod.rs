//! Discrete-event simulation, for what has no exact method.

mod bias;
mod groups;
mod interval;
mod order;
mod path;
mod sampling;
mod stationary;
mod structure;
mod transient;

pub(crate) use groups::GROUPS;
pub(super) use interval::Sample;
pub(crate) use interval::Shift;
pub(crate) use sampling::Sampling;

use super::process::Process;
use super::question::Question;
use crate::error::Result;
use stationary::Quantity;

/// Times this close, relatively, are the same moment: three delays of 0.1 end with one of 0.3.
const SAME_TIME: f64 = 1e-11;

pub(super) fn estimate(process: &Process, question: &Question, sampling: &Sampling) -> Result<Sample> {
    match question {
        Question::OverTime(reading, time, reward) => transient::over_time(process, *reading, *time, reward, sampling),
        Question::Total(reward) => transient::total(process, reward, 1, sampling),
        Question::Moment(0) => Ok(Sample::exact(1.0)),
        Question::Moment(order) => transient::total(process, &process.has_not_hit(), *order, sampling),
        Question::Quantile(level) => order::quantile(process, *level, sampling),
        Question::Average(reward) => match transient::final_reward(process, reward, sampling)? {
            Some(sample) => Ok(sample),
            None => stationary::estimate(process, Quantity::average(reward), sampling),
        },
        Question::Frequency(from, to) => stationary::estimate(process, Quantity::frequency(from, to), sampling),
        Question::Sojourn(inside) => {
            stationary::estimate(process, Quantity::sojourn(inside, &super::question::complement(inside)), sampling)
        }
    }
}
