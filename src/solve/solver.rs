//! Puts each query to the right process, by the right method.

use std::sync::Arc;

use super::bound::{Bounding, InputErrors};
use super::method::{Effort, Method};
use super::numerical::Numerical;
use super::process::Process;
use super::question::Question;
use super::simulation::{self, Sample, Sampling, Shift};
use crate::arithmetic::Bounded;
use crate::error::Result;
use crate::measure::{Query, Stop};
use crate::paths::Paths;

/// How many stopped processes keep their solutions.
const KEPT_STOPS: usize = 6;
/// The fewest and the most samples that are kept. Each is asked for once a group.
const KEPT_SAMPLES: [usize; 2] = [8, 1024];
/// Between those two, samples are kept for so many states in all.
const KEPT_SAMPLE_STATES: usize = 20_000_000;

/// The solutions of one process. Measures and runs that ask it share its work.
pub(crate) struct Solver {
    whole: Numerical,
    stopped: Vec<(Stop<f64>, Numerical)>,
    samples: Vec<Simulated>,
}

/// How a run wants its measures solved.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Wish {
    pub effort: Effort,
    pub sampling: Sampling,
    /// How simulated values are moved, to see what their errors do to an expression.
    pub shift: Option<Shift>,
}

impl From<Sampling> for Wish {
    fn from(sampling: Sampling) -> Self {
        Self { effort: Effort::Usual, sampling, shift: None }
    }
}

struct Simulated {
    question: Question,
    stop: Option<Stop<f64>>,
    sample: Sample,
}

impl Solver {
    pub fn new(process: Arc<Process>, paths: Paths) -> Self {
        Self { whole: Numerical::new(process, paths), stopped: Vec::new(), samples: Vec::new() }
    }

    /// About how much memory it holds, beside the process that it was given.
    pub fn bytes(&self) -> usize {
        let of_stopped = self.stopped.iter().map(|(_, stopped)| stopped.process.bytes() + stopped.bytes());
        let of_samples = self.samples.len() * self.whole.process.states() * size_of::<f64>();
        self.whole.bytes() + of_stopped.sum::<usize>() + of_samples
    }

    /// The method that `solve` would take.
    pub fn method(&mut self, query: &Query<f64>, sampling: &Sampling) -> Result<Method> {
        let numerical = self.stopped_by(query.stop.as_ref());
        Ok(choose(numerical, &Question::new(&query.asked, &numerical.process)?, sampling))
    }

    pub fn solve(&mut self, query: &Query<f64>, errors: &InputErrors, wish: &Wish) -> Result<(Bounded, Method)> {
        let numerical = self.stopped_by(query.stop.as_ref());
        let question = Question::new(&query.asked, &numerical.process)?;
        let method = choose(numerical, &question, &wish.sampling);
        let value = match method {
            Method::Simulation => {
                Bounded::computed(self.sample(question, &query.stop, &wish.sampling)?.moved_by(wish.shift), 0.0)
            }
            _ => Bounding { numerical, method, errors, effort: wish.effort }.answer(&question)?,
        };
        Ok((value, method))
    }

    fn sample(&mut self, question: Question, stop: &Option<Stop<f64>>, sampling: &Sampling) -> Result<&Sample> {
        if let Some(known) = self.samples.iter().rposition(|known| known.question == question && known.stop == *stop) {
            return Ok(&self.samples[known].sample);
        }
        let sample = simulation::estimate(&self.stopped_by(stop.as_ref()).process, &question, sampling)?;

        let [fewest, most] = KEPT_SAMPLES;
        if self.samples.len() >= (KEPT_SAMPLE_STATES / self.whole.process.states()).clamp(fewest, most) {
            self.samples.remove(0);
        }
        Ok(&self.samples.push_mut(Simulated { question, stop: stop.clone(), sample }).sample)
    }

    fn stopped_by(&mut self, stop: Option<&Stop<f64>>) -> &mut Numerical {
        let Some(stop) = stop else { return &mut self.whole };
        if let Some(index) = self.stopped.iter().position(|(known, _)| known == stop) {
            return &mut self.stopped[index].1;
        }
        self.stopped.truncate(KEPT_STOPS - 1);
        let process = self.whole.process.stopped(&stop.fates, stop.discount.unwrap_or(0.0));
        &mut self.stopped.push_mut((stop.clone(), Numerical::new(Arc::new(process), self.whole.paths.clone()))).1
    }
}

fn choose(numerical: &Numerical, question: &Question, sampling: &Sampling) -> Method {
    numerical.method(question).filter(|_| !sampling.is_forced).unwrap_or(Method::Simulation)
}
