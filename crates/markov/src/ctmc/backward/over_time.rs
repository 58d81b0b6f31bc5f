//! Values at a time from every state, by uniformization, squaring or implicit steps against the edges.

use nalgebra::DVector;
use rayon::prelude::*;
use relitab_arithmetic::ROUNDING;
use relitab_base::number::power_of_two_up_to;
use relitab_base::threads::checkpoint;
use relitab_base::vector::{add_multiple, largest};
use relitab_base::{Algorithm, Result, Strategy, progress};

use super::StateValues;
use crate::accuracy::method::{Method, Methods};
use crate::ctmc::transient::laguerre::backward::{BACKWARD_TOLERANCE, BackwardStep, BackwardSteps};
use crate::ctmc::transient::poisson::PoissonWeights;
use crate::ctmc::transient::solver::{TimedReward, USUAL_ALGORITHMS, usual_algorithm};
use crate::ctmc::transient::squaring::{Squaring, short_transition, square};
use crate::ctmc::transient::uniformization::{UniformizedChain, check_work, most_steps};
use crate::process::chain::Chain;
use crate::question::RewardMode;

/// The states of one piece of work.
const PIECE: usize = 1 << 13;
/// Whether the series may end is asked after so many steps each.
const STEPS_TO_A_CHECK: usize = 16;
/// Where uniformization takes fewer steps, it is done before an order of elimination would pay.
const LEAST_STEPS_FOR_IMPLICIT: f64 = 20_000.0;
/// About the number of time steps to a far time.
const USUAL_TIME_STEPS: f64 = 20.0;
/// Even the quickest implicit time step costs as much as so many jumps.
const LEAST_JUMPS: f64 = 256.0;
/// The jumps from which on a time step is implicit, where a test forces that.
const FORCED_JUMPS: f64 = 8.0;
/// The error that implicit steps may leave: a fifth of what is promised.
const MOST_IMPLICIT_ERROR: f64 = 2e-7;

/// The vector e^(Qt) r, or its integral up to t, for a reward r that is nowhere negative.
pub(super) fn values(chain: &Chain, asked_at: TimedReward, strategy: &Strategy) -> Result<StateValues> {
    let steps = UniformizedChain::new(chain);
    let usual = usual_algorithm(chain, &steps, asked_at.time).0;
    let algorithm = strategy.choose(usual, &USUAL_ALGORITHMS);
    let is_forced = strategy.forced(&[Algorithm::Laguerre]).is_some();
    let is_far = usual == Algorithm::SparseUniformization && steps.needed(asked_at.time) >= LEAST_STEPS_FOR_IMPLICIT;
    if (is_forced || (is_far && algorithm == usual))
        && let Some(found) = by_implicit_steps(chain, &steps, asked_at, is_forced)
    {
        strategy.note(Algorithm::Laguerre);
        return Ok(found);
    }
    let (values, roundings) = if algorithm == Algorithm::Squaring {
        (by_squaring(chain, &steps, asked_at), Squaring::roundings(chain, &steps, asked_at.time, 0.0))
    } else {
        check_work(chain, &steps, asked_at.time)?;
        (by_steps(chain, &steps, asked_at), steps.roundings(asked_at.time))
    };
    strategy.note(algorithm);
    Ok(StateValues { values, error: ROUNDING * roundings, methods: Method::over_time(chain.states()).into() })
}

/// About the passes over the edges that `values` takes for a large chain.
pub fn passes(chain: &Chain, time: f64) -> f64 {
    let of_jumps = UniformizedChain::new(chain).needed(time).min(most_steps(chain));
    let implicit =
        (of_jumps >= LEAST_STEPS_FOR_IMPLICIT).then(|| BackwardSteps::new(chain, of_jumps / USUAL_TIME_STEPS));
    implicit.flatten().map_or(of_jumps, |(_, passes)| USUAL_TIME_STEPS * passes)
}

/// The values by time steps that double, of which the long ones are implicit; `None` if that is not quicker than
/// uniformization. A test can force it, and then has implicit steps almost from the start.
fn by_implicit_steps(
    chain: &Chain,
    steps: &UniformizedChain,
    asked_at: TimedReward,
    is_forced: bool,
) -> Option<StateValues> {
    let TimedReward { mode, time, reward } = asked_at;
    let affordable = if is_forced { f64::INFINITY } else { steps.needed(time).min(most_steps(chain)) };
    let (implicit, passes) = BackwardSteps::new(chain, affordable / USUAL_TIME_STEPS)?;
    // A shorter time step is quicker by uniformization. As a power of two, it is whole in discrete time.
    let shortest = power_of_two_up_to(if is_forced { FORCED_JUMPS } else { passes.max(LEAST_JUMPS) } / steps.rate);

    let (mut values, mut sums) = (reward.to_vec(), vec![0.0; reward.len()]);
    let (mut now, mut length, mut error, mut work) = (0.0, shortest, 0.0, 0.0);
    while now < time {
        let span = length.min(time - now);
        let step = if span > shortest {
            work += passes;
            implicit.take(&values, span).inspect(|_| error += BACKWARD_TOLERANCE)
        } else {
            (work, error) = (work + steps.needed(span), error + ROUNDING * steps.roundings(span));
            let over = |mode| by_steps(chain, steps, TimedReward { mode, time: span, reward: &values });
            let integrals = if mode == RewardMode::At { Vec::new() } else { over(mode) };
            Some(BackwardStep { values: over(RewardMode::At), integrals })
        };
        if work > affordable || error > MOST_IMPLICIT_ERROR {
            return None;
        }
        let Some(step) = step else {
            length = shortest.max(power_of_two_up_to(span / 4.0));
            continue;
        };
        add_multiple(&mut sums, 1.0, &step.integrals);
        (values, now) = (step.values, if span < length { time } else { now + span });
        length = power_of_two_up_to(now).min(2.0 * length);
    }
    let methods = Methods::from(Method::over_time(chain.states())).with(Method::ImplicitSteps);
    Some(StateValues { values: if mode == RewardMode::At { values } else { sums }, error, methods })
}

/// The mean of some values one step later.
pub(super) fn after_a_step(chain: &Chain, steps: &UniformizedChain, values: &[f64]) -> Vec<f64> {
    let of_state = |state: usize| {
        let moved: f64 = chain.edges(state).map(|(target, rate)| rate * values[target]).sum();
        steps.stay[state] * values[state] + moved / steps.rate
    };
    (0..values.len()).into_par_iter().with_min_len(PIECE).map(of_state).collect()
}

fn by_steps(chain: &Chain, steps: &UniformizedChain, asked_at: TimedReward) -> Vec<f64> {
    if chain.is_discrete() { by_whole_steps(chain, steps, asked_at) } else { by_a_mixture(chain, steps, asked_at) }
}

fn by_whole_steps(
    chain: &Chain,
    steps: &UniformizedChain,
    TimedReward { mode, time, reward }: TimedReward,
) -> Vec<f64> {
    let (mut later, mut sums) = (reward.to_vec(), vec![0.0; reward.len()]);
    for count in 0..time as usize {
        progress::solving(count, time as usize);
        add_multiple(&mut sums, 1.0, &later);
        later = after_a_step(chain, steps, &later);
    }
    if mode == RewardMode::At { later } else { sums }
}

/// The series ends when its tail changes no digit of the least value that is not 0 for good.
fn by_a_mixture(chain: &Chain, steps: &UniformizedChain, TimedReward { mode, time, reward }: TimedReward) -> Vec<f64> {
    let poisson = PoissonWeights::new(steps.rate * time);
    let greatest = largest(reward) * if mode == RewardMode::At { 1.0 } else { time };
    let can_gain = chain.graph.leads_to(|state| reward[state] > 0.0);

    let (mut later, mut sums) = (reward.to_vec(), vec![0.0; reward.len()]);
    for count in 0..poisson.end() {
        progress::solving(count, steps.needed(time) as usize);
        let weight = if mode == RewardMode::At { poisson.exactly(count) } else { poisson.above(count) / steps.rate };
        add_multiple(&mut sums, weight, &later);

        let tail = poisson.above(count) * greatest;
        let is_done = |(sum, can_gain): (&f64, &bool)| !can_gain || tail <= ROUNDING * sum;
        if count % STEPS_TO_A_CHECK == 0 && sums.iter().zip(&can_gain).all(is_done) {
            break;
        }
        later = after_a_step(chain, steps, &later);
    }
    sums
}

fn by_squaring(chain: &Chain, steps: &UniformizedChain, asked_at: TimedReward) -> Vec<f64> {
    let (TimedReward { mode, time, .. }, mut span) = (asked_at, Squaring::unit(steps));
    let over = |time: f64, mode| DVector::from(by_steps(chain, steps, TimedReward { mode, time, ..asked_at }));
    let (mut values, mut gained) = (over(time % span, mode), over(span, RewardMode::Accumulated));

    let (mut transition, mut is_settled) = (short_transition(chain, steps, span), false);
    while span <= time {
        checkpoint();
        if time % (2.0 * span) >= span {
            values = transition.tr_mul(&values);
            if mode == RewardMode::Accumulated {
                values += &gained;
            }
        }
        gained += transition.tr_mul(&gained);
        span *= 2.0;
        if !is_settled && span <= time {
            match square(&transition) {
                Some(square) => transition = square,
                None => is_settled = true,
            }
        }
    }
    values.data.into()
}
