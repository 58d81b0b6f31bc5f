//! Long-run averages, from many long paths that each discard a warm-up.
//!
//! Independent paths give an unbiased variance however the process mixes, and show every closed class.
//! What they cannot show is a warm-up that was too short, so that bias is estimated apart.

use relitab_base::Result;

use super::bias::WarmUpBias;
use super::graph_facts;
use super::groups::{FIRST_PATHS, GROUPS, PathGroups};
use super::interval::{ConfidenceInterval, RatioSums, SimulatedValue, half_width};
use super::path::{PathError, SamplePath};
use super::rare::{ImportanceSampler, deadlines};
use super::setup::{SimulationModel, SimulationSetup};
use crate::process::Process;
use crate::question::{FiringCount, never_visited};

/// The first window is about so many events long.
const FIRST_EVENTS: usize = 2048;
/// A path with importance sampling learns far more from each event.
const FIRST_GUIDED_EVENTS: usize = 256;
/// A window is as long as so many of a nearly fixed time. Its cycles fade slowly, and only many of them even out.
const CYCLES: f64 = 100.0;
/// That stretches the first window by this factor at most, since such a clock may hardly ever run out.
const MOST_STRETCH: f64 = 256.0;
/// A warm-up lasts from this share of the window to twice that, at random, which evens out periods.
const WARM_UP: f64 = 0.2;
/// A window whose bias matters is made so many times longer.
const WINDOW_GROWTH: u64 = 4;
/// The bias matters only above this share of the target.
const SHARE_OF_TARGET: f64 = 0.5;
/// It must also be above this share of the half-width.
const SHARE_OF_SPREAD: f64 = 0.125;

/// A long-run ratio: an integral over the time, jumps over the time, or an integral over jumps.
#[derive(Clone, Copy)]
pub(super) struct LongRunRatio<'a> {
    reward: Option<&'a [f64]>,
    jumps: Option<[&'a [f64]; 2]>,
    /// The firings that are counted in place of the reward, which then only tells of their size.
    firings: Option<&'a FiringCount>,
}

impl<'a> LongRunRatio<'a> {
    /// The long-run average of a reward.
    pub fn average(reward: &'a [f64]) -> Self {
        Self { reward: Some(reward), jumps: None, firings: None }
    }

    /// What some firings earn in a unit of time. `reward` is their rate of gain if the clocks were exponential.
    pub fn firings(count: &'a FiringCount, reward: &'a [f64]) -> Self {
        Self { firings: Some(count), ..Self::average(reward) }
    }

    /// The jumps from one set to another, per unit of time.
    pub fn frequency(from: &'a [f64], to: &'a [f64]) -> Self {
        Self { reward: None, jumps: Some([from, to]), firings: None }
    }

    /// The time inside a set, per jump out of it.
    pub fn sojourn(inside: &'a [f64], outside: &'a [f64]) -> Self {
        Self { reward: Some(inside), jumps: Some([inside, outside]), firings: None }
    }

    /// Follows a path for a time, of which `stayed` has passed in its state, and adds what it finds. With importance
    /// sampling, that is all that the excursions bring which start in this time.
    fn observe(
        self,
        path: &mut SamplePath,
        stayed: &mut f64,
        window: f64,
        sampler: Option<&ImportanceSampler>,
    ) -> std::result::Result<RatioSums, PathError> {
        let reward = self.firings.map(|count| &count.rates[..]).or(self.reward).filter(|_| sampler.is_none());
        let process = path.model.process;
        let (mut left, mut integral, mut jumps) = (window, 0.0, 0.0);
        loop {
            let (state, stay) = (path.state, (path.hold - *stayed).min(left));
            integral += reward.map_or(0.0, |reward| reward[state] * stay);
            if stay >= left {
                *stayed += left;
                break;
            }
            (left, *stayed) = (left - stay, 0.0);
            integral += self.firings.map_or(0.0, |count| path.gain_of_the_firing(&count.gains));
            path.advance()?;
            jumps += match sampler {
                Some(sampler) => sampler.sample_excursion(path, f64::INFINITY, &mut |stay| {
                    integral += stay.worth * (stay.end - stay.start)
                })?,
                None => f64::from(self.jumps.is_some_and(|sets| process.is_jump(sets, state, path.state))),
            };
        }
        Ok(match (self.reward, self.jumps) {
            (Some(_), Some(_)) => RatioSums { gain: integral, base: jumps },
            (reward, _) => RatioSums { gain: if reward.is_some() { integral } else { jumps }, base: window },
        })
    }

    /// The value, if the graph alone says that nothing jumps in the long run.
    fn without_jumps(self, process: &Process) -> Result<Option<f64>> {
        let Some(sets) = self.jumps else { return Ok(None) };
        let mut recurrent = (0..process.states()).filter(|state| process.graph.classes().is_recurrent(*state));
        let jumps = |state: usize| {
            process.graph.targets(state).iter().any(|target| process.is_jump(sets, state, *target as usize))
        };
        match self.reward {
            _ if recurrent.clone().any(jumps) || !graph_facts::is_faithful(process) => Ok(None),
            None => Ok(Some(0.0)),
            Some(inside) if recurrent.any(|state| inside[state] != 0.0) => Ok(Some(f64::INFINITY)),
            Some(_) => Err(never_visited()),
        }
    }
}

fn reach_closed_class(process: &Process, path: &mut SamplePath) -> std::result::Result<(), PathError> {
    let classes = process.graph.classes();
    while !classes.is_recurrent(path.state) {
        path.advance()?;
    }
    Ok(())
}

/// The simulated value of a long-run ratio. The window grows until the bias of the warm-up is small beside the target.
pub(super) fn estimate(
    setup: SimulationSetup,
    quantity: LongRunRatio,
    sampler: Option<&ImportanceSampler>,
) -> Result<SimulatedValue> {
    let SimulationModel { process, sampling, .. } = *setup.model;
    if let Some(value) = quantity.without_jumps(process)? {
        return Ok(SimulatedValue::exact(value));
    }
    let (mut window, entries) =
        first_window(setup, if sampler.is_some() { FIRST_GUIDED_EVENTS } else { FIRST_EVENTS })?;
    window = (CYCLES * longest_deadline(process)).clamp(window, MOST_STRETCH * window);
    let mut bias = WarmUpBias::new(setup.model, quantity.reward, quantity.jumps, &entries)?;
    let (mut groups, mut paths) = (PathGroups::new(setup), FIRST_PATHS);
    loop {
        groups.extend(paths, |path, halves: &mut [RatioSums; 2]| {
            reach_closed_class(process, path)?;
            let (warm_up, mut stayed) = (WARM_UP * window * (1.0 + path.uniform()), 0.0);
            quantity.observe(path, &mut stayed, warm_up, None)?;
            for half in halves {
                let RatioSums { gain, base } = quantity.observe(path, &mut stayed, window / 2.0, sampler)?;
                *half = RatioSums { gain: half.gain + gain, base: half.base + base };
            }
            Ok(())
        })?;
        let whole =
            |[early, late]: &[RatioSums; 2]| RatioSums { gain: early.gain + late.gain, base: early.base + late.base };
        let mut interval = ConfidenceInterval::of(groups.gathered().map(whole), groups.progress.all_paths(), |value| {
            match (quantity.reward, quantity.jumps) {
                _ if quantity.firings.is_some() => value.max(bias.range.1),
                (None, _) => value.max(1.0 / window),
                (_, None) => bias.range.1 - bias.range.0,
                _ => value,
            }
        });
        let shift = bias.at(WARM_UP * window, window, interval.value)? + drift(&groups, interval.value);
        let (target, spread) = (sampling.target(interval.value), interval.half_width);
        if spread + shift > target && shift > (SHARE_OF_TARGET * target).max(SHARE_OF_SPREAD * spread) {
            if groups.progress.affordable_growth(sampling) < 1.0 + (WINDOW_GROWTH * FIRST_PATHS) as f64 / paths as f64 {
                return Err(sampling.out_of_budget("the model takes too long to forget how it started"));
            }
            groups.discard();
            (window, paths) = (WINDOW_GROWTH as f64 * window, FIRST_PATHS);
            continue;
        }
        interval.half_width += shift;
        match groups.next_size(&interval)? {
            Some(more) => paths = more,
            None => return Ok(interval.into_sample(true)),
        }
    }
}

/// The longest time that is nearly fixed, among the clocks of the recurrent states.
fn longest_deadline(process: &Process) -> f64 {
    let is_deadline = deadlines(process);
    let recurrent = (0..process.states()).filter(|state| process.graph.classes().is_recurrent(*state));
    let positions = recurrent.flat_map(|state| process.clocks.range(state)).filter(|position| is_deadline[*position]);
    positions.map(|position| process.clocks.all()[position].law.typical()).fold(0.0, f64::max)
}

/// The median time that so many events take, and the states in which some paths became recurrent.
fn first_window(setup: SimulationSetup, events: usize) -> Result<(f64, Vec<usize>)> {
    let (process, mut pilots) = (setup.model.process, PathGroups::new(setup));
    pilots.extend(1, |path, (time, entry): &mut (f64, usize)| {
        reach_closed_class(process, path)?;
        *entry = path.state;
        for _ in 0..events {
            *time += path.hold;
            if time.is_infinite() {
                break;
            }
            path.advance()?;
        }
        Ok(())
    })?;
    let mut times: Vec<f64> = pilots.gathered().map(|pilot| pilot.0).filter(|time| time.is_normal()).collect();
    times.sort_by(f64::total_cmp);
    Ok((times.get(times.len() / 2).copied().unwrap_or(1.0), pilots.gathered().map(|pilot| pilot.1).collect()))
}

/// How much the first half of the window differs from the second, if that is beyond chance.
fn drift(groups: &PathGroups<[RatioSums; 2]>, value: f64) -> f64 {
    let base = groups.gathered().flatten().map(|half| half.base).sum::<f64>() / (2 * GROUPS) as f64;
    let excess = |half: &RatioSums| (half.gain - value * half.base) / base;
    let changes: Vec<f64> = groups.gathered().map(|[early, late]| excess(late) - excess(early)).collect();
    let mean = changes.iter().sum::<f64>() / GROUPS as f64;
    let residuals: Vec<f64> = changes.iter().map(|change| change - mean).collect();
    if mean.abs() > 2.0 * half_width(&residuals) { mean.abs() } else { 0.0 }
}
