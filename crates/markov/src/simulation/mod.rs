//! Discrete-event simulation, for what has no exact method.

mod approximation;
mod bias;
mod curve;
mod firings;
mod graph_facts;
mod groups;
mod heavy_tails;
mod interval;
mod path;
mod quantile;
mod rare;
mod setup;
mod stationary;
mod transient;

use std::cell::RefCell;

use relitab_base::{Error, ErrorKind, Result};
use relitab_measures::{Sampling, Stop};

use super::process::Process;
use super::process::timed_rates::TimeDependentRates;
use super::question::{Question, complement};
use crate::accuracy::method::{Method, Methods};
use curve::{CurveKey, PathRecords};
use rare::ImportanceSampler;
use setup::{SimulationModel, SimulationSetup};
use stationary::LongRunRatio;

pub use groups::GROUPS;
pub use interval::{Shift, SimulatedValue, half_width};

/// The fewest and the most samples that are kept. Each is asked for once a group.
const KEPT_SAMPLES: [usize; 2] = [8, 1024];
/// Between the fewest and the most, values are kept for so many states in all.
const KEPT_SAMPLE_STATES: usize = 20_000_000;
/// The number of curves whose paths are kept.
const KEPT_RECORDS: usize = 6;

/// What has been simulated of one model.
#[derive(Default)]
pub(super) struct Simulator {
    samples: Vec<(Question, Option<Stop<f64>>, SimulatedValue)>,
    /// The paths of some curves. The one that was used last comes last.
    kept_records: Vec<(CurveKey, Option<Stop<f64>>, PathRecords)>,
}

impl Simulator {
    /// About the memory that the kept values and paths take.
    pub fn bytes(&self) -> usize {
        let of_samples = self.samples.iter().map(|(question, ..)| question.reward().map_or(0, size_of_val));
        of_samples.chain(self.kept_records.iter().map(|(.., records)| records.bytes())).sum()
    }

    fn position(&self, question: &Question, stop: &Option<Stop<f64>>) -> Option<usize> {
        self.samples.iter().rposition(|(known, its_stop, _)| known == question && its_stop == stop)
    }

    /// Whether a question has been simulated already.
    pub fn knows(&self, question: &Question, stop: &Option<Stop<f64>>) -> bool {
        self.position(question, stop).is_some()
    }

    /// The methods that `sample` would try first.
    pub fn plan(
        process: &Process,
        question: &Question,
        sampling: &Sampling,
        timed_rates: &mut dyn TimeDependentRates,
    ) -> Result<Methods> {
        let model = SimulationModel::new(process, question, sampling, timed_rates)?;
        let is_rare = ImportanceSampler::new(&model, question).is_some_and(|sampler| sampler.is_needed);
        Ok(if is_rare {
            Methods::from(Method::Simulation).with(Method::ImportanceSampling)
        } else {
            Method::Simulation.into()
        })
    }

    /// The simulated answer to a question. It uses importance sampling where the event looks rare, and tries the other
    /// way if the first fails.
    pub fn sample(
        &mut self,
        process: &Process,
        question: Question,
        stop: &Option<Stop<f64>>,
        sampling: &Sampling,
        timed_rates: &mut dyn TimeDependentRates,
    ) -> Result<&SimulatedValue> {
        if let Some(known) = self.position(&question, stop) {
            return Ok(&self.samples[known].2);
        }
        let model = SimulationModel::new(process, &question, sampling, timed_rates)?;
        let timed_rates = RefCell::new(timed_rates);
        let law_at = |source: u32, time: f64| timed_rates.borrow_mut().law(source, time);
        let setup = SimulationSetup { model: &model, laws: process.laws_read_time().then_some(&law_at) };

        // The sampler only guesses how rare the event is, so where one way fails the other is tried.
        let sampler = ImportanceSampler::new(&model, &question);
        let ways = match &sampler {
            None => vec![None],
            Some(sampler) if sampler.is_needed => vec![Some(sampler), None],
            Some(sampler) => vec![None, Some(sampler)],
        };
        let mut outcome = self.estimate(setup, &question, stop, ways[0]);
        if let (Err(error), Some(way)) = (&outcome, ways.get(1))
            && error.kind() == ErrorKind::Accuracy
        {
            outcome = self.estimate(setup, &question, stop, *way).or(outcome);
        }

        let [fewest, most] = KEPT_SAMPLES;
        if self.samples.len() >= (KEPT_SAMPLE_STATES / process.states()).clamp(fewest, most) {
            self.samples.remove(0);
        }
        Ok(&self.samples.push_mut((question, stop.clone(), outcome?)).2)
    }

    fn estimate(
        &mut self,
        setup: SimulationSetup,
        question: &Question,
        stop: &Option<Stop<f64>>,
        sampler: Option<&ImportanceSampler>,
    ) -> Result<SimulatedValue> {
        let process = setup.model.process;
        let sample = match (question, sampler) {
            (Question::OverTime(mode, time, reward), _) => {
                let curve = CurveKey {
                    reward: reward.clone(),
                    horizon: setup.model.horizon,
                    is_importance_sampled: sampler.is_some(),
                    aimed_at: sampler.and_then(ImportanceSampler::aimed_at),
                };
                curve::over_time(setup, *mode, *time, reward, sampler, self.records(curve, stop))
            }
            (Question::Firings(count), _) => firings::estimate(setup, count),
            (Question::Moment(0), _) => Ok(SimulatedValue::exact(1.0)),
            (Question::Total(reward), Some(sampler)) => rare::total(setup, reward, sampler),
            (Question::Moment(_), Some(sampler)) => rare::total(setup, &process.has_not_hit(), sampler),
            (Question::Total(reward), None) => transient::total(setup, reward, 1),
            (Question::Moment(order), None) => transient::total(setup, &process.has_not_hit(), *order),
            (Question::Quantile(level), _) => quantile::quantile(setup, *level),
            (Question::Average(reward), _) => match transient::final_reward(setup, reward, sampler)? {
                Some(sample) => Ok(sample),
                None => long_run(setup, LongRunRatio::average(reward), sampler),
            },
            (Question::Frequency(from, to), _) => long_run(setup, LongRunRatio::frequency(from, to), sampler),
            (Question::Sojourn(inside), _) => {
                long_run(setup, LongRunRatio::sojourn(inside, &complement(inside)), sampler)
            }
        };
        let methods = sampler.map_or(Methods::default(), |_| Method::ImportanceSampling.into());
        sample.map(|sample| SimulatedValue { methods, ..sample })
    }

    fn records(&mut self, curve: CurveKey, stop: &Option<Stop<f64>>) -> &mut PathRecords {
        let known = self.kept_records.iter().position(|(known, its_stop, _)| *known == curve && its_stop == stop);
        let entry = known
            .map_or_else(|| (curve, stop.clone(), PathRecords::default()), |index| self.kept_records.remove(index));
        if self.kept_records.len() >= KEPT_RECORDS {
            self.kept_records.remove(0);
        }
        &mut self.kept_records.push_mut(entry).2
    }
}

fn long_run(
    setup: SimulationSetup,
    quantity: LongRunRatio,
    sampler: Option<&ImportanceSampler>,
) -> Result<SimulatedValue> {
    if setup.model.process.reads_time() {
        let error = Error::accuracy("this model reads `time()`, so no simulation can tell whether it has a long run");
        return Err(error.hint("ask for `at` or `accumulated` over a finite time"));
    }
    stationary::estimate(setup, quantity, sampler)
}
