//! The long run, by following a trajectory until nothing changes any more.
//!
//! Panels grow with the time wherever the rates are smooth, so even 1e60 is only some hundred panels away.

use relitab_arithmetic::Bounded;
use relitab_base::threads::checkpoint;
use relitab_base::vector::{dot, largest};
use relitab_base::{Error, Result};

use super::trajectory::{FLOOR, Summand, Trajectory};
use crate::limits::FOREVER;
use crate::process::Process;
use crate::process::timed_rates::TimeDependentRates;
use crate::question::endless_gain_and_loss;

/// The time by which a limit must have been reached.
const ALMOST_FOREVER: f64 = 1e50;
/// The share by which a value may still change after that time.
const SAME_LIMIT: f64 = 1e-7;
/// A trajectory that needs more panels has rates that never come to rest.
const MAX_PANELS_TO_A_LIMIT: usize = 10_000;
/// A probability of this size still has its digits. The rest of a sum is extrapolated from there.
const FAINT: f64 = 1e-17;
/// A tail is a power of the time if that power is the same, to this, over two octaves.
const SAME_POWER: f64 = 1e-5;

/// The error of a long-run measure that has no limit, with the reason.
pub(super) fn no_long_run(why: &str) -> Error {
    Error::input(format!("this model has no long run: {why}")).hint("ask for `at` or `accumulated` over a finite time")
}

/// The limit of a reward, or of the jumps in a unit of time.
pub(super) fn limit(
    trajectory: &mut Trajectory,
    summand: Summand,
    timed_rates: &mut dyn TimeDependentRates,
) -> Result<Bounded> {
    while trajectory.end() < FOREVER {
        checkpoint();
        if trajectory.panels.len() > MAX_PANELS_TO_A_LIMIT {
            return Err(Error::accuracy("no long run can be found: the rates or the clocks never come to rest")
                .hint("ask for `at` or `accumulated` over a finite time"));
        }
        trajectory.add_a_panel(timed_rates)?;
    }
    let mut at = |time: f64| match summand {
        Summand::Reward(reward, _) => trajectory.at(time, reward, timed_rates),
        Summand::Jumps => {
            let panel = &trajectory.panels[trajectory.panels.partition_point(|panel| panel.stretch.end < time)];
            let floor = if panel.jumps == 0.0 { 0.0 } else { FLOOR };
            Ok(Bounded::computed(panel.jumps / panel.stretch.width(), SAME_LIMIT).widened(floor))
        }
    };
    let (early, late) = (at(ALMOST_FOREVER)?, at(FOREVER)?);
    let change = (late.value - early.value).abs();
    if change > SAME_LIMIT * late.value.abs() + 2.0 * late.error {
        return Err(no_long_run("under its changing rates, this value keeps changing"));
    }
    Ok(late.widened(change))
}

/// The sum of a reward over all time, weighed by the slope of a power of the time.
pub(super) fn total(
    trajectory: &mut Trajectory,
    process: &Process,
    reward: &[f64],
    order: usize,
    timed_rates: &mut dyn TimeDependentRates,
) -> Result<Bounded> {
    let is_at_rest = |state: usize| process.graph.targets(state).is_empty();
    let can_gain = process.graph.leads_to(|state| reward[state] != 0.0);
    let gaining: Vec<f64> =
        (0..process.states()).map(|state| f64::from(can_gain[state] && !is_at_rest(state))).collect();

    // The trajectory may be longer than this needs, which must change nothing.
    let (mut panels, mut faint_from) = (0, None);
    let end = loop {
        let left = dot(&trajectory.after(panels), &gaining);
        let time = panels.checked_sub(1).map_or(0.0, |last| trajectory.panels[last].stretch.end);
        faint_from = faint_from.or((left < FAINT).then_some(time));
        if left < FLOOR || time >= FOREVER {
            break faint_from.filter(|_| left < FLOOR).unwrap_or(time.min(FOREVER));
        }
        if panels == trajectory.panels.len() {
            trajectory.add_a_panel(timed_rates)?;
        }
        panels += 1;
    };

    let last = trajectory.after(panels);
    let resting =
        (0..process.states()).filter(|state| is_at_rest(*state) && reward[*state] != 0.0 && last[*state] > 0.0);
    let endless: f64 = resting.clone().map(|state| reward[state] * f64::INFINITY).sum();
    if endless != 0.0 {
        return match resting.map(|state| last[state]).sum::<f64>() {
            _ if endless.is_nan() => Err(endless_gain_and_loss()),
            ..FLOOR => Err(Error::accuracy("whether this is finite rests on a probability below 1e-23")),
            _ => Ok(Bounded::exact(endless)),
        };
    }
    let sum = trajectory.sum(end, Summand::Reward(reward, order), timed_rates)?;
    let sum = sum.plus(tail(trajectory, end, reward, order)?);
    if sum.value.is_infinite() && reward.iter().any(|gain| *gain > 0.0) && reward.iter().any(|loss| *loss < 0.0) {
        return Err(endless_gain_and_loss());
    }
    Ok(sum)
}

/// The counted jumps of all time, in a process that comes to rest or whose clocks are all lifetimes.
pub(super) fn all_jumps(
    trajectory: &mut Trajectory,
    restarts: bool,
    timed_rates: &mut dyn TimeDependentRates,
) -> Result<Bounded> {
    limit(trajectory, Summand::Jumps, timed_rates)?;
    if restarts && trajectory.end() < f64::MAX {
        return Err(Error::accuracy("the clocks do not come to rest, so their firings cannot be summed"));
    }
    trajectory.sum(FOREVER, Summand::Jumps, timed_rates)
}

/// The rest of a sum after a time, if the reward goes on falling as a power of the time.
fn tail(trajectory: &Trajectory, end: f64, reward: &[f64], order: usize) -> Result<Bounded> {
    let sizes: Vec<f64> = reward.iter().map(|reward| reward.abs()).collect();
    let [earliest, earlier, last] = [0.25, 0.5, 1.0].map(|share| dot(&trajectory.distribution(share * end), &sizes));
    let (order, now) = (order as f64, dot(&trajectory.distribution(end), reward));
    if last <= FLOOR * largest(reward) {
        return Ok(Bounded::exact(0.0));
    }

    let powers = [earliest / earlier, earlier / last].map(libm::log2);
    let [rough, rest] = powers.map(|power| order * libm::pow(end, order) * now / (power - order));
    if powers[1] > order + SAME_POWER {
        let of_the_power = if powers[0] > order { 4.0 * (rough - rest).abs() } else { rest.abs() };
        Ok(Bounded::computed(rest, SAME_POWER / (powers[1] - order) * SAME_POWER).widened(of_the_power))
    } else if (powers[0] - powers[1]).abs() <= SAME_POWER {
        Ok(Bounded::exact(f64::INFINITY.copysign(now)))
    } else {
        Err(Error::accuracy("this rests on times that are reached with a probability below 1e-17"))
    }
}
