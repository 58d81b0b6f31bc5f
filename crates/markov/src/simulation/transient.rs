//! Means over paths that end, when nothing that counts can change any more.

use relitab_base::{Error, Result};

use super::graph_facts;
use super::groups::{FIRST_PATHS, PathGroups};
use super::heavy_tails::HeavyTails;
use super::interval::{ConfidenceInterval, RatioSums, SimulatedValue};
use super::path::{PathError, SamplePath};
use super::rare::ImportanceSampler;
use super::setup::SimulationSetup;
use crate::process::Process;

/// The mean of what `walk` gives, and whether that is random. A path unlike those seen may differ
/// from the mean by `range`.
pub(super) fn mean(
    setup: SimulationSetup,
    range: impl Fn(f64) -> f64,
    tails: &HeavyTails,
    walk: impl Fn(&mut SamplePath) -> std::result::Result<f64, PathError> + Sync,
) -> Result<(SimulatedValue, bool)> {
    let (mut groups, mut paths) = (PathGroups::new(setup), FIRST_PATHS);
    loop {
        groups.extend(paths, |path, sums: &mut RatioSums| {
            *sums = RatioSums { gain: sums.gain + walk(path)?, base: sums.base + 1.0 };
            Ok(())
        })?;
        let mut interval = ConfidenceInterval::of(groups.gathered().copied(), groups.progress.all_paths(), &range);
        let next_size = if interval.value.is_finite() {
            tails.allow_for(&mut interval, &groups.progress, setup.model.sampling)?;
            groups.next_size(&interval)?
        } else {
            None
        };
        match next_size {
            Some(more) => paths = more,
            None => return Ok((interval.into_sample(groups.progress.is_random), groups.progress.is_random)),
        }
    }
}

/// The long-run average of a reward that comes to rest; `None` for any other.
pub(super) fn final_reward(
    setup: SimulationSetup,
    reward: &[f64],
    sampler: Option<&ImportanceSampler>,
) -> Result<Option<SimulatedValue>> {
    let process = setup.model.process;
    let (classes, varies) = (process.graph.classes(), graph_facts::varies(process, reward));
    let recurrent = || (0..process.states()).filter(|state| classes.is_recurrent(*state));
    let (low, high) = graph_facts::extremes(reward, recurrent().filter(|state| !process.clocks.is_instant(*state)));
    if low == high && graph_facts::is_faithful(process) {
        return Ok(Some(SimulatedValue::exact(low)));
    }
    if recurrent().any(|state| varies[state]) {
        return Ok(None);
    }
    let walk = |path: &mut SamplePath| {
        let mut foreseen = 0.0;
        while varies[path.state] && !path.has_come_to_rest() {
            if let Some(sampler) = sampler {
                sampler.sample_excursion(path, f64::INFINITY, &mut |stay| {
                    foreseen += if stay.end.is_infinite() { stay.worth } else { 0.0 }
                })?;
            }
            path.advance()?;
        }
        Ok(if sampler.is_some() { foreseen } else { reward[path.state] })
    };
    let (low, high) = graph_facts::extremes(reward, 0..process.states());
    Ok(Some(mean(setup, |_| high - low, &HeavyTails::default(), walk)?.0))
}

/// The mean of a power of the integral of a reward over all time.
pub(super) fn total(setup: SimulationSetup, reward: &[f64], order: usize) -> Result<SimulatedValue> {
    total_of(setup, reward, order, |path| reward[path.state] * path.hold)
}

/// The mean of a power of the sum of what each stay earns. `reward` tells where that is not 0, and about how large.
pub(super) fn total_of(
    setup: SimulationSetup,
    reward: &[f64],
    order: usize,
    of_a_stay: impl Fn(&SamplePath) -> f64 + Sync,
) -> Result<SimulatedValue> {
    let process = setup.model.process;
    let classes = process.graph.classes();
    let gains = |state: &usize| reward[*state] != 0.0 && !process.clocks.is_instant(*state);
    let without_end = |states: &mut dyn Iterator<Item = usize>| -> f64 {
        states.filter(gains).map(|state| reward[state] * f64::INFINITY).sum()
    };
    let recurrent = without_end(&mut (0..process.states()).filter(|state| classes.is_recurrent(*state)));
    let mut waits = graph_facts::waits(process, |law| law.tail_index() <= 2.0 * order as f64);
    waits.retain(|wait| wait.states.iter().any(gains) && wait.tail_index() <= 2.0 * order as f64);
    let without_mean = waits.iter().filter(|wait| wait.tail_index() <= order as f64);
    let endless = recurrent + without_end(&mut without_mean.flat_map(|wait| wait.states.iter().copied()));
    if endless.is_infinite() && graph_facts::is_faithful(process) {
        return Ok(SimulatedValue::exact(endless));
    }
    if !waits.is_empty() {
        let error = Error::accuracy("a Pareto law gives this value an infinite variance, so no interval would hold");
        return Err(error.hint(format!("it needs a shape above {}; quantiles and `reach` work with any", 2 * order)));
    }
    let can_gain = process.graph.leads_to(|state| gains(&state));
    if !can_gain.contains(&true) {
        return Ok(SimulatedValue::exact(0.0));
    }
    let always_gains = |class: usize| classes.blocks[class].states.iter().all(|state| reward[*state as usize] != 0.0);
    let walk = |path: &mut SamplePath| {
        let mut integral = 0.0;
        while can_gain[path.state] {
            if classes.is_recurrent(path.state) {
                return Ok(if always_gains(classes.block[path.state] as usize) { recurrent } else { f64::NAN });
            }
            integral += of_a_stay(path);
            path.advance()?;
        }
        Ok(f64::powi(integral, order as i32))
    };
    let (low, high) = graph_facts::extremes(reward, 0..process.states());
    let longest_stay =
        (0..process.states()).filter(gains).map(|state| typical_stay(process, state)).fold(0.0, f64::max);
    let range =
        |value: f64| if value == 0.0 { (high.max(-low) * longest_stay).powi(order as i32) } else { value.abs() };
    match mean(setup, range, &HeavyTails::new(process, reward, order), walk)? {
        (sample, _) if sample.value.is_infinite() && recurrent == 0.0 => {
            Err(Error::accuracy("the value is finite, but above 1e308"))
        }
        (sample, is_random) if sample.value.is_nan() || (recurrent != 0.0 && sample.value.is_finite() && is_random) => {
            let message = "a simulation cannot tell whether this is finite: the model may go on gaining for ever";
            Err(Error::accuracy(message).hint("use a measure up to a finite time"))
        }
        (sample, _) => Ok(sample),
    }
}

fn typical_stay(process: &Process, state: usize) -> f64 {
    let by_clocks = process.clocks.of(state).iter().map(|clock| clock.law.typical());
    by_clocks.fold(1.0 / process.chain.leaving_rate(state), f64::min).min(f64::MAX)
}
