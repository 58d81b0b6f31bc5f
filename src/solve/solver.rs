//! Puts each measure to the right process, by the right method.

use super::exact::Exact;
use super::method::{Method, Methods};
use super::process::Process;
use super::query::{Query, Question, Stop};
use super::simulation::{self, Sample, Sampling};
use crate::error::Result;
use crate::paths::Paths;

/// How many stopped processes keep their solutions.
const KEPT_STOPS: usize = 6;
/// How many samples are kept, and for how many states in all. Each is asked for once a group.
const KEPT_SAMPLES: usize = 1024;
const KEPT_SAMPLE_STATES: usize = 20_000_000;

/// One model at one set of rates. Measures and runs that ask it share its work.
pub(crate) struct Solver {
    whole: Exact,
    stopped: Vec<(Stop, Exact)>,
    samples: Vec<(Question, Option<Stop>, Sample)>,
}

impl Solver {
    pub fn new(process: Process, paths: Paths) -> Self {
        Self { whole: Exact::new(process, paths), stopped: Vec::new(), samples: Vec::new() }
    }

    /// The method that `solve` would take.
    pub fn method(&mut self, query: Query, sampling: &Sampling) -> Result<Methods> {
        let (exact, question) = self.reduce(query)?;
        Ok(exact.method(&question).filter(|_| !sampling.is_forced).unwrap_or(Method::Simulation.into()))
    }

    /// With a `group`, a simulated value is moved by that group's share of its error.
    pub fn solve(&mut self, query: Query, sampling: &Sampling, group: Option<usize>) -> Result<(f64, Methods)> {
        let (exact, question) = self.reduce(query)?;
        if let Some(methods) = exact.method(&question).filter(|_| !sampling.is_forced) {
            return Ok((exact.answer(&question)?, methods));
        }
        let stop = query.stop();
        let known = self.samples.iter().rposition(|(asked, of, _)| *asked == question && *of == stop);
        if known.is_none() {
            let sample = simulation::estimate(&self.reduce(query)?.0.process, &question, sampling)?;
            if self.samples.len() >= KEPT_SAMPLES.min(KEPT_SAMPLE_STATES / self.whole.process.states()).max(8) {
                self.samples.remove(0);
            }
            self.samples.push((question, stop, sample));
        }
        Ok((self.samples[known.unwrap_or(self.samples.len() - 1)].2.moved_by(group), Method::Simulation.into()))
    }

    fn reduce(&mut self, query: Query) -> Result<(&mut Exact, Question)> {
        query.check(self.whole.process.chain.is_discrete())?;
        let exact = match query.stop() {
            None => &mut self.whole,
            Some(stop) => {
                let index = self.stopped.iter().position(|(known, _)| *known == stop).unwrap_or_else(|| {
                    self.stopped.truncate(KEPT_STOPS - 1);
                    let process = self.whole.process.stopped(&stop.fates, stop.killing_rate);
                    self.stopped.push((stop, Exact::new(process, self.whole.paths.clone())));
                    self.stopped.len() - 1
                });
                &mut self.stopped[index].1
            }
        };
        let question = query.question(&exact.process);
        Ok((exact, question))
    }
}
