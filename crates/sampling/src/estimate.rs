//! Doubles the trials until an estimate meets its target, and turns to importance sampling where plain trials are slow.

use relitab_base::{Error, Result, number};
use relitab_markov::{GROUPS, Method, SimulatedValue};
use relitab_measures::Sampling;

use crate::batch::{Batch, mixed};
use crate::cross_entropy::{Goal, RARE, Search};
use crate::interval::{Interval, Statistic, weighted_mean};
use crate::proposal::{Proposal, Region};
use crate::regions::total_mass;
use crate::trials::{Outcome, Trial, Trials};

/// The trials of the first estimate: where they are quick, and where they are not.
const FIRST_TRIALS: [usize; 2] = [8192, 1024];
/// A trial counts as one event for each of its draws, and as so many more if it is not quick.
const EVENTS_A_SLOW_TRIAL: usize = 900;
/// What adds less than this share of the target to a mean needs no trials of its own.
const SLIGHT: f64 = 0.3;
/// A mean whose first half-width is within so many times its target stays with plain trials.
const WITHIN_REACH: f64 = 4.0;
/// An event that neither a search nor so many times the first trials find has the estimate 0.
const TRIES_FOR_NOTHING: usize = 32;
/// Weighted trials without a value are left out if their probability is below this. For a tail, it is a share of that.
const NEGLIGIBLE_FAULTS: f64 = 1e-7;

/// The trials that have been drawn from the laws themselves. Every statistic of one function takes its own first ones.
#[derive(Default)]
pub struct PlainSample(Vec<Trial>);

/// A growing sample from one proposal.
struct Sample<'s> {
    proposal: Proposal,
    seed: u64,
    trials: &'s mut Vec<Trial>,
}

struct Estimator<'e> {
    function: &'e mut dyn Trials,
    statistic: Statistic,
    sampling: &'e Sampling,
    first_trials: usize,
    most_trials: usize,
}

/// Estimates a statistic within the target of `sampling`, or from its number of trials.
pub fn estimate(
    function: &mut dyn Trials,
    plain: &mut PlainSample,
    statistic: Statistic,
    sampling: &Sampling,
) -> Result<SimulatedValue> {
    let is_quick = function.is_quick();
    let affordable =
        sampling.max_events as usize / (function.dimensions() + if is_quick { 0 } else { EVENTS_A_SLOW_TRIAL });
    let most_trials = affordable.min(*Sampling::TRIALS.end() as usize);
    let first_trials =
        sampling.trials.map_or(FIRST_TRIALS[usize::from(!is_quick)], |given| (given as usize).next_multiple_of(GROUPS));
    if first_trials > affordable {
        return Err(Error::accuracy(format!("`max_events` does not allow {first_trials} trials")));
    }
    let mut estimator = Estimator { function, statistic, sampling, first_trials, most_trials };
    let (interval, is_weighted) =
        estimator.run(&mut Sample { proposal: Proposal::default(), seed: sampling.seed, trials: &mut plain.0 })?;

    let Interval { value, half_width, residuals, .. } = interval;
    let value = if value.is_finite() {
        SimulatedValue::new(value, half_width, residuals)
    } else {
        SimulatedValue::exact(value)
    };
    Ok(if is_weighted { value.with(Method::CrossEntropy) } else { value }.with(Method::Trials))
}

impl Estimator<'_> {
    /// The estimate, and whether it comes of importance sampling.
    fn run(&mut self, plain: &mut Sample) -> Result<(Interval, bool)> {
        let first = self.interval(plain, self.first_trials)?;
        if self.sampling.trials.is_some() || first.value.is_infinite() {
            return Ok((first, false));
        }
        if let Some((regions, is_needed)) = self.regions(plain, &first)? {
            let proposal = Proposal::defensive(&regions, self.function.dimensions());
            let weighted = &mut Sample { proposal, seed: mixed(self.sampling.seed, 1), trials: &mut Vec::new() };
            if is_needed || self.interval(weighted, self.first_trials)?.half_width < first.half_width {
                return Ok((self.within_the_target(weighted)?, true));
            }
        }
        Ok((self.within_the_target(plain)?, false))
    }

    /// The regions for importance sampling, and whether plain trials would miss them; `None` if plain trials will do.
    fn regions(&mut self, plain: &Sample, first: &Interval) -> Result<Option<(Vec<Region>, bool)>> {
        let (statistic, limit_states, is_near) =
            (self.statistic, self.function.limit_states(), self.excess(first) <= WITHIN_REACH);
        let mut search = Search { trials: self.function, seed: mixed(self.sampling.seed, 2) };
        let mut regions = Vec::new();
        let of_a_margin = |index: usize, sign: f64| Goal::AtMost { outcome: Outcome::Margin(index), sign, bound: 0.0 };
        match statistic {
            Statistic::Quantile(level) if level.min(1.0 - level) < RARE => {
                let sign = if level < 0.5 { 1.0 } else { -1.0 };
                regions = search.regions_of_an_event(Goal::Level { level: level.min(1.0 - level), sign })?;
            }
            Statistic::Below(_) | Statistic::Above(_) if first.value < RARE => {
                for index in 0..limit_states {
                    regions.extend(search.regions_of_an_event(of_a_margin(index, 1.0))?);
                }
                regions = search.with_rays(regions, |value| statistic.term(value, 0.0) == 1.0)?;
            }
            Statistic::Quantile(_) | Statistic::Below(_) | Statistic::Above(_) => {}
            Statistic::Moment(_) | Statistic::Variance => {
                for (index, sign) in (0..limit_states).flat_map(|index| [(index, 1.0), (index, -1.0)]) {
                    let found = search.regions_of_an_event(of_a_margin(index, sign))?;
                    if total_mass(&found) < RARE {
                        regions.extend(found);
                    }
                }
                let mean = weighted_mean(&plain.trials[..self.first_trials]);
                let term = |value: f64| statistic.term(value, mean);
                regions.extend(search.late_rises(SLIGHT * self.sampling.target(first.size), term)?);
                if regions.is_empty() && is_near {
                    return Ok(None);
                }
                let has_rare_events = !regions.is_empty();
                let regions = search.regions_of_a_mean(regions, term)?;
                return Ok((!regions.is_empty()).then_some((regions, has_rare_events || first.value == 0.0)));
            }
        }
        Ok((!regions.is_empty()).then_some((regions, true)))
    }

    /// How many times its target a half-width is.
    fn excess(&self, interval: &Interval) -> f64 {
        match self.sampling.target(interval.size) {
            0.0 if interval.half_width == 0.0 && matches!(self.statistic, Statistic::Quantile(_)) => 0.0,
            0.0 => f64::INFINITY,
            target => interval.half_width / target,
        }
    }

    fn within_the_target(&mut self, sample: &mut Sample) -> Result<Interval> {
        let (mut count, mut earlier) = (self.first_trials, self.interval(sample, self.first_trials / 2)?.half_width);
        loop {
            let mut interval = self.interval(sample, count)?;
            // To stop at a half-width that is small by chance would make too many intervals miss.
            let own = interval.half_width;
            interval.half_width = own.max(if earlier.is_finite() && own > 0.0 { earlier / 2.0 } else { 0.0 });
            let (excess, is_nothing) = (self.excess(&interval), interval.size == 0.0);
            let has_tried_enough = 2 * count > self.most_trials.min(TRIES_FOR_NOTHING * self.first_trials);
            if excess <= 1.0
                || interval.value.is_infinite()
                || (is_nothing && has_tried_enough && self.statistic.is_a_tail())
            {
                return Ok(interval);
            }
            // No half-width falls faster than the number of trials grows.
            let is_hopeless = has_tried_enough && excess * count as f64 > self.most_trials as f64;
            if 2 * count > self.most_trials || is_hopeless {
                return Err(self.out_of_reach(&interval, count));
            }
            (count, earlier) = (2 * count, own);
        }
    }

    /// The estimate from the first trials of a sample, which are run unless they have been.
    fn interval(&mut self, sample: &mut Sample, count: usize) -> Result<Interval> {
        let batch = Batch { proposal: Some(&sample.proposal), seed: sample.seed, indices: sample.trials.len()..count };
        if !batch.indices.is_empty() {
            sample.trials.extend(self.function.run(Outcome::Value, &batch)?);
        }
        // Far from the laws' own draws, an infinite term is one that has overflowed.
        let (trials, is_plain, statistic) = (&sample.trials[..count], sample.proposal.is_plain(), self.statistic);
        let is_faulty = |trial: &Trial| {
            let term = statistic.term(trial.value, 0.0);
            trial.value.is_nan()
                || term.is_nan()
                || (term.is_infinite() && !is_plain && !matches!(statistic, Statistic::Quantile(_)))
        };
        let faults = Vec::from_iter(trials.iter().enumerate().filter(|(_, trial)| is_faulty(trial)));
        let Some((heaviest, _)) = faults.iter().min_by(|first, second| second.1.weight.total_cmp(&first.1.weight))
        else {
            return Ok(statistic.interval(trials));
        };
        let left_out = |trial: &Trial| if is_faulty(trial) { Trial { value: 1.0, weight: 0.0 } } else { *trial };
        let interval = statistic.interval(&Vec::from_iter(trials.iter().map(left_out)));
        let of_faults = faults.iter().map(|(_, trial)| trial.weight).sum::<f64>() / count as f64;
        if is_plain || of_faults > NEGLIGIBLE_FAULTS * if statistic.is_a_tail() { interval.value } else { 1.0 } {
            return Err(self.function.fault(&batch.scores(*heaviest, self.function.dimensions())));
        }
        Ok(interval)
    }

    fn out_of_reach(&self, Interval { value, half_width, size, .. }: &Interval, count: usize) -> Error {
        let percent = number::brief(100.0 * self.sampling.relative_error, 3);
        let found = match *size {
            0.0 => "every one gave 0".to_owned(),
            _ => format!("they gave {} ± {}", number::brief(*value, 3), number::brief(*half_width, 2)),
        };
        let cause = match self.statistic {
            Statistic::Moment(_) | Statistic::Variance => "a tail may be too heavy for this to exist; ",
            Statistic::Quantile(_) => "the law may have a gap there; ",
            Statistic::Below(_) | Statistic::Above(_) => "",
        };
        Error::accuracy(format!("the trials cannot get within {percent}%: after {count}, {found}")).hint(format!(
            "{cause}under `simulation`, raise `relative_error` or `max_events`, or accept an `absolute_error`"
        ))
    }
}
