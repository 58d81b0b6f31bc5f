//! Means over paths that end: at a time, or when nothing that counts can change any more.

use super::groups::{FIRST_PATHS, Groups};
use super::interval::{Interval, Sample, Tally};
use super::path::{Halt, Path};
use super::sampling::Sampling;
use super::{SAME_TIME, structure};
use crate::error::{Error, Result};
use crate::solve::process::Process;
use crate::solve::transient::uniformization::Reading;

/// The mean of what `walk` gives, and whether that is random. A path unlike those seen may differ
/// from the mean by `range`.
fn mean(
    process: &Process,
    sampling: &Sampling,
    range: impl Fn(f64) -> f64,
    walk: impl Fn(&mut Path) -> std::result::Result<f64, Halt> + Sync,
) -> Result<(Sample, bool)> {
    let (mut groups, mut paths) = (Groups::new(process, sampling), FIRST_PATHS);
    loop {
        groups.extend(paths, |path, tally: &mut Tally| {
            *tally = Tally { gain: tally.gain + walk(path)?, base: tally.base + 1.0 };
            Ok(())
        })?;
        let interval = Interval::of(&groups, |tally| *tally, &range);
        let next_size = if interval.value.is_finite() { groups.next_size(&interval)? } else { None };
        match next_size {
            Some(more) => paths = more,
            None => return Ok((interval.into_sample(groups.is_random()), groups.is_random())),
        }
    }
}

pub(super) fn over_time(
    process: &Process,
    reading: Reading,
    time: f64,
    reward: &[f64],
    sampling: &Sampling,
) -> Result<Sample> {
    let (earliest, varies) = (structure::earliest(process), structure::varies(process, reward));
    let end = time * (1.0 + SAME_TIME);
    let is_over = reading == Reading::At && structure::latest(process, &varies) <= end;
    let is_possible = |state: &usize| {
        let is_in_time = if reading == Reading::At { earliest[*state] <= end } else { earliest[*state] < time };
        is_in_time && !process.clocks.is_instant(*state) && !(is_over && varies[*state])
    };
    let (low, high) = structure::extremes(reward, (0..process.states()).filter(is_possible));
    let length = if reading == Reading::At { 1.0 } else { time };
    if low == high || length == 0.0 {
        return Ok(Sample::exact(if length == 0.0 { 0.0 } else { low * length }));
    }
    let walk = |path: &mut Path| {
        let (mut now, mut integral) = (0.0, 0.0);
        while varies[path.state] && now + path.hold <= end {
            (now, integral) = (now + path.hold, integral + reward[path.state] * path.hold);
            path.advance()?;
        }
        Ok(if reading == Reading::At { reward[path.state] } else { integral + reward[path.state] * (time - now) })
    };
    Ok(mean(process, sampling, |_| (high - low) * length, walk)?.0)
}

/// The long-run average of a reward that comes to rest; `None` for any other.
pub(super) fn final_reward(process: &Process, reward: &[f64], sampling: &Sampling) -> Result<Option<Sample>> {
    let (classes, varies) = (process.graph.classes(), structure::varies(process, reward));
    let recurrent = || (0..process.states()).filter(|state| classes.is_recurrent(*state));
    let (low, high) = structure::extremes(reward, recurrent().filter(|state| !process.clocks.is_instant(*state)));
    if low == high && structure::is_faithful(process) {
        return Ok(Some(Sample::exact(low)));
    }
    if recurrent().any(|state| varies[state]) {
        return Ok(None);
    }
    let walk = |path: &mut Path| {
        while varies[path.state] {
            path.advance()?;
        }
        Ok(reward[path.state])
    };
    let (low, high) = structure::extremes(reward, 0..process.states());
    Ok(Some(mean(process, sampling, |_| high - low, walk)?.0))
}

/// The mean of a power of the integral of a reward over all time.
pub(super) fn total(process: &Process, reward: &[f64], order: usize, sampling: &Sampling) -> Result<Sample> {
    let classes = process.graph.classes();
    let gains = |state: &usize| reward[*state] != 0.0 && !process.clocks.is_instant(*state);
    let without_end = |states: &mut dyn Iterator<Item = usize>| -> f64 {
        states.filter(gains).map(|state| reward[state] * f64::INFINITY).sum()
    };
    let recurrent = without_end(&mut (0..process.states()).filter(|state| classes.is_recurrent(*state)));
    let mut waits = structure::waits(process, |law| law.tail_index() <= 2.0 * order as f64);
    waits.retain(|wait| wait.states.iter().any(gains) && wait.tail_index() <= 2.0 * order as f64);
    let without_mean = waits.iter().filter(|wait| wait.tail_index() <= order as f64);
    let endless = recurrent + without_end(&mut without_mean.flat_map(|wait| wait.states.iter().copied()));
    if endless.is_infinite() && structure::is_faithful(process) {
        return Ok(Sample::exact(endless));
    }
    if !waits.is_empty() {
        let error = Error::accuracy("a Pareto law gives this value an infinite variance, so no interval would hold");
        return Err(error.hint(format!("it needs a shape above {}; quantiles and `reach` work with any", 2 * order)));
    }
    let can_gain = process.graph.leads_to(|state| gains(&state));
    if !can_gain.contains(&true) {
        return Ok(Sample::exact(0.0));
    }
    let always_gains = |class: usize| classes.blocks[class].states.iter().all(|state| reward[*state as usize] != 0.0);
    let walk = |path: &mut Path| {
        let mut integral = 0.0;
        while can_gain[path.state] {
            if classes.is_recurrent(path.state) {
                return Ok(if always_gains(classes.block[path.state] as usize) { recurrent } else { f64::NAN });
            }
            integral += reward[path.state] * path.hold;
            path.advance()?;
        }
        Ok(f64::powi(integral, order as i32))
    };
    let (low, high) = structure::extremes(reward, 0..process.states());
    let longest_stay =
        (0..process.states()).filter(gains).map(|state| typical_stay(process, state)).fold(0.0, f64::max);
    let range =
        |value: f64| if value == 0.0 { (high.max(-low) * longest_stay).powi(order as i32) } else { value.abs() };
    match mean(process, sampling, range, walk)? {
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
