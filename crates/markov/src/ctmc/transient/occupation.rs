//! The distribution of the time that a Markov chain spends in a set (after de Souza e Silva and Gail, 1986).
//!
//! At most x is spent inside by the time t if the time outside reaches t - x before that inside exceeds x. Each side is
//! uniformized at its own rate, so that its time is a Poisson count of stays. The chain is then followed over the two
//! counts, and every term is positive.

use relitab_arithmetic::{Bounded, Origin, ROUNDING};
use relitab_base::threads::checkpoint;
use relitab_base::{Error, Result};

use super::poisson::PoissonWeights;
use crate::process::chain::Chain;

/// A pair of counts with less probability than this is not followed.
const NEGLIGIBLE: f64 = 1e-45;
/// So many multiplications take about half a minute.
const MAX_WORK: f64 = 1.5e10;
/// The most stays on one side, and the most probabilities that are held at once.
const MAX_STAYS: f64 = 1e9;
const MAX_HELD: usize = 100_000_000;

/// The number of stays that end within the time of one side.
enum Stays {
    Poisson(PoissonWeights),
    /// In discrete time.
    Fixed(usize),
}

/// The states inside the set, or those outside it.
struct Side {
    states: Vec<usize>,
    /// The rate of its uniformization.
    rate: f64,
    stays: Stays,
}

impl Side {
    fn new(chain: &Chain, states: Vec<usize>, time: f64) -> Result<Self> {
        if chain.is_discrete() {
            return Ok(Self { states, rate: 1.0, stays: Stays::Fixed(time as usize) });
        }
        let rate = states.iter().map(|state| chain.leaving_rate(*state)).fold(f64::MIN_POSITIVE, f64::max);
        if rate * time > MAX_STAYS {
            return Err(too_long());
        }
        Ok(Self { states, rate, stays: Stays::Poisson(PoissonWeights::new(rate * time)) })
    }

    /// The probability that its time runs out in the stay after so many.
    fn runs_out(&self, count: usize) -> f64 {
        match &self.stays {
            Stays::Poisson(weights) => weights.exactly(count),
            Stays::Fixed(stays) => f64::from(count == *stays),
        }
    }

    /// The probability that its time lasts for so many whole stays.
    fn lasts(&self, count: usize) -> f64 {
        match &self.stays {
            Stays::Poisson(weights) => count.checked_sub(1).map_or(1.0, |fewer| weights.above(fewer)),
            Stays::Fixed(stays) => f64::from(count <= *stays),
        }
    }

    /// Adds to `next` where the probabilities of its states go in one stay, and gives their sum.
    fn step(&self, chain: &Chain, now: &[f64], next: &mut [f64]) -> f64 {
        let mut total = 0.0;
        for (state, mass) in self.states.iter().map(|state| (*state, now[*state])).filter(|(_, mass)| *mass > 0.0) {
            let stay = chain
                .stay
                .as_ref()
                .map_or_else(|| (self.rate - chain.leaving_rate(state)) / self.rate, |stay| stay[state]);
            next[state] += mass * stay;
            chain.edges(state).for_each(|(target, rate)| next[target] += mass * (rate / self.rate));
            total += mass;
        }
        total
    }
}

fn too_long() -> Error {
    let error =
        Error::accuracy("the law of this time would take too long, since the chain moves so often on both sides");
    error.hint("`accumulated(t, A)` gives its mean")
}

/// The probability that a chain spends at most `allowance` in a set by a time. Its rates and both times may have the
/// relative `error`.
pub fn occupation_cdf(chain: &Chain, is_inside: &[bool], time: f64, allowance: f64, error: f64) -> Result<Bounded> {
    if allowance < 0.0 || allowance >= time {
        return Ok(Bounded::exact(f64::from(allowance >= time)));
    }
    let states = chain.states();
    let (inside, outside): (Vec<usize>, Vec<usize>) = (0..states).partition(|state| is_inside[*state]);
    let rest = if chain.is_discrete() { time - allowance.floor() - 1.0 } else { time - allowance };
    let (inside, outside) = (Side::new(chain, inside, allowance)?, Side::new(chain, outside, rest)?);

    // A row has the distribution after each count of stays inside, from `first` on, and after one count outside.
    let (mut row, mut next, mut first) = (chain.initial_vector(), Vec::new(), 0);
    let (mut within, mut beyond, mut dropped, mut work, mut steps) = (0.0, 0.0, 0.0, 0.0, 0);
    for count in 0.. {
        checkpoint();
        let (runs_out, lasts, mut index) = (outside.runs_out(count), outside.lasts(count), 0);
        next.clear();
        while index * states < row.len() {
            let alive = inside.lasts(first + index);
            let reach = row[index * states..][..states].iter().sum::<f64>() * alive * lasts;
            let is_last = (index + 1) * states == row.len();
            if reach < NEGLIGIBLE && (is_last || next.is_empty()) {
                dropped += reach;
                index += 1;
                continue;
            }
            if is_last {
                row.resize(row.len() + states, 0.0);
            }
            if next.is_empty() {
                row.drain(..index * states);
                (first, index) = (first + index, 0);
            }
            next.resize((index + 1) * states, 0.0);
            let (now, later) = row[index * states..].split_at_mut(states);
            beyond += inside.step(chain, now, later) * inside.runs_out(first + index) * lasts;
            within += outside.step(chain, now, &mut next[index * states..]) * runs_out * alive;
            (index, steps, work) = (index + 1, count + first + index, work + 2.0 * chain.size());
            if work > MAX_WORK || row.len() > MAX_HELD {
                return Err(too_long());
            }
        }
        if next.is_empty() {
            break;
        }
        std::mem::swap(&mut row, &mut next);
    }

    // The time outside is a difference, in which the errors of both times weigh more.
    let of_a_step = 8.0 * ROUNDING + 2.0 * error * (time + allowance) / (time - allowance);
    let smaller = f64::min(within, beyond);
    let smaller = Bounded::new(smaller, smaller * of_a_step * (steps + 2) as f64 + dropped, Origin::Solved);
    Ok(if within <= beyond { smaller } else { Bounded::exact(1.0).minus(smaller) })
}
