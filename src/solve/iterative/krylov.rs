//! One number about a large chain, by BiCGStab (van der Vorst, 1992) with a certificate.
//!
//! The iteration subtracts and proves nothing. But for any vector h whatever, a long-run average
//! lies between the least and the greatest entry of r + Qh (Odoni, 1969), and a total is bounded
//! likewise. So a value is given only if those bounds, with their rounding, are close enough.

use rayon::prelude::*;

use crate::progress;
use crate::solve::process::chain::Chain;

/// The relative error that the bounds must show.
const TOLERANCE: f64 = 4e-7;
const MAX_ITERATIONS: usize = 2500;
/// The states of one piece of work.
const CHUNK: usize = 1 << 14;

/// The rates to earlier states, or those to later ones.
#[derive(Default)]
struct Triangle {
    ends: Vec<u32>,
    targets: Vec<u32>,
    /// Divided by the row's pivot.
    shares: Vec<f64>,
}

impl Triangle {
    #[inline(always)]
    fn gather(&self, state: usize, values: &[f64]) -> f64 {
        let (row, mut sum) = (self.ends[state] as usize..self.ends[state + 1] as usize, 0.0);
        for (target, share) in self.targets[row.clone()].iter().zip(&self.shares[row]) {
            sum += share * values[*target as usize];
        }
        sum
    }
}

/// -Q over some states, with an incomplete LU factorisation that changes only the diagonal.
pub(crate) struct Krylov {
    lower: Triangle,
    upper: Triangle,
    /// Infinite for a state that is left out.
    pivots: Vec<f64>,
    /// The diagonal over the pivot, minus 2.
    excess: Vec<f64>,
}

impl Krylov {
    pub fn new(chain: &Chain, is_kept: impl Fn(usize) -> bool) -> Self {
        let triangle = || Triangle { ends: vec![0], ..Triangle::default() };
        let mut own = Self { lower: triangle(), upper: triangle(), pivots: Vec::new(), excess: Vec::new() };
        for state in 0..chain.states() {
            let edges = || chain.edges(state).filter(|edge| is_kept(state) && is_kept(edge.0));
            let diagonal = chain.leaving_rate(state);
            let back = |earlier: usize| {
                let row = own.upper.ends[earlier] as usize..own.upper.ends[earlier + 1] as usize;
                row.filter(|edge| own.upper.targets[*edge] as usize == state)
                    .map(|edge| own.upper.shares[edge])
                    .sum::<f64>()
            };
            let returning: f64 =
                edges().filter(|edge| edge.0 < state).map(|(earlier, rate)| rate * back(earlier)).sum();
            let pivot = if is_kept(state) { (diagonal - returning).max(1e-6 * diagonal) } else { f64::INFINITY };
            for (target, rate) in edges() {
                let side = if target < state { &mut own.lower } else { &mut own.upper };
                side.targets.push(target as u32);
                side.shares.push(rate / pivot);
            }
            [&mut own.lower, &mut own.upper].into_iter().for_each(|side| side.ends.push(side.targets.len() as u32));
            own.pivots.push(pivot);
            own.excess.push(if is_kept(state) { diagonal / pivot - 2.0 } else { -1.0 });
        }
        own
    }

    /// The long-run average of a reward, in a chain with one closed class and no state left out.
    pub fn average(&self, chain: &Chain, reward: &[f64]) -> Option<f64> {
        let judge = |potential: &[f64]| {
            let [low, high] = extremes(chain, potential, |state, flow| Some(reward[state] + flow));
            ((low + high) / 2.0, (high - low) / (low + high).abs() / TOLERANCE)
        };
        self.solve(reward, true, judge)
    }

    /// The expected reward until the states that are kept are left.
    pub fn total(&self, chain: &Chain, reward: &[f64]) -> Option<f64> {
        let is_kept = |state: usize| self.pivots[state].is_finite();
        let at_start =
            |values: &[f64]| chain.initial.iter().map(|(state, share)| share * values[*state as usize]).sum::<f64>();
        let worst = |values: &[f64], reward: &(dyn Fn(usize) -> [f64; 2] + Sync)| {
            let [low, high] = extremes(chain, values, |state, flow| {
                is_kept(state).then(|| (reward(state)[0] + flow) / reward(state)[1])
            });
            high.max(-low)
        };
        if (0..reward.len()).all(|state| !is_kept(state) || reward[state] > 0.0) {
            return self.solve(reward, false, |values| {
                (at_start(values), worst(values, &|state| [reward[state]; 2]) / TOLERANCE)
            });
        }
        // The error is at most the largest residual times the expected time, which need only be rough.
        let time = 1.2
            * self
                .solve(&vec![1.0; reward.len()], false, |times| (at_start(times), worst(times, &|_| [1.0; 2]) / 0.1))?;
        self.solve(reward, false, |values| {
            (at_start(values), worst(values, &|state| [reward[state], 1.0]) * time / at_start(values).abs() / TOLERANCE)
        })
    }

    fn forward(&self, values: &mut [f64]) {
        (0..values.len()).for_each(|state| values[state] += self.lower.gather(state, values));
    }

    fn backward(&self, from: &[f64], to: &mut [f64]) {
        for state in (0..to.len()).rev() {
            to[state] = from[state] + self.upper.gather(state, to);
        }
    }

    /// Changes a vector, and multiplies it by the preconditioned matrix for the cost of the plain one
    /// (Eisenstat, 1981). It gives two sums over the entries of both. The sweeps mostly wait for
    /// memory, so all that is done inside them comes almost free.
    fn apply(
        &self,
        [vector, product, scratch]: [&mut [f64]; 3],
        pinning: &[f64],
        change: impl Fn(usize, f64, f64) -> f64,
        terms: impl Fn(usize, f64, f64) -> [f64; 2],
    ) -> [f64; 2] {
        let (states, mut sums) = (vector.len(), [0.0; 2]);
        let (product, scratch, excess) = (&mut product[..states], &mut scratch[..states], &self.excess[..states]);
        for state in (0..states).rev() {
            vector[state] = change(state, vector[state], product[state]);
            scratch[state] = vector[state] + self.upper.gather(state, scratch);
        }
        let first = scratch[0];
        for state in 0..states {
            let solved = scratch[state];
            scratch[state] = vector[state] + excess[state] * solved + self.lower.gather(state, scratch);
            product[state] = scratch[state] + solved + pinning.get(state).map_or(0.0, |pinning| pinning * first);
            let terms = terms(state, vector[state], product[state]);
            sums = [sums[0] + terms[0], sums[1] + terms[1]];
        }
        sums
    }

    /// `judge` gives a solution's value, and its error in units of what is allowed. A singular
    /// system gets a multiple of its first unknown added to every row, which then stands for the average.
    fn solve(&self, reward: &[f64], is_singular: bool, judge: impl Fn(&[f64]) -> (f64, f64)) -> Option<f64> {
        let states = reward.len();
        let preconditioned = |values: &dyn Fn(usize) -> f64| {
            let mut values: Vec<f64> = (0..states).map(|state| values(state) / self.pivots[state]).collect();
            self.forward(&mut values);
            values
        };
        let [mut solution, mut direction, mut image, mut second, mut solved] = [(); 5].map(|()| vec![0.0; states]);
        let mut pinning = if is_singular { preconditioned(&|_| 1.0) } else { Vec::new() };
        if is_singular {
            self.backward(&pinning, &mut solved);
            pinning.iter_mut().for_each(|own| *own /= solved[0]);
        }
        let mut residual = preconditioned(&|state| reward[state]);
        // Seeded signs stand in for the usual shadow vector, which a reward on few states would break.
        let shadow = |state: usize| {
            0.25 + ((state as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 40) as u32 as f64 / (1 << 24) as f64
        };
        let start: f64 = residual.iter().map(|own| own * own).sum();
        let mut product: f64 = residual.iter().enumerate().map(|(state, own)| shadow(state) * own).sum();
        let (mut next_check, mut least_error, mut carry, mut omega) = (1e-8 * start, f64::INFINITY, 0.0, 1.0);
        for _ in 0..MAX_ITERATIONS {
            let [weight, _] = self.apply(
                [&mut direction, &mut image, &mut solved],
                &pinning,
                |state, own, image| residual[state] + carry * (own - omega * image),
                |state, _, image| [shadow(state) * image, 0.0],
            );
            let alpha = product / weight;
            let [along, size] = self.apply(
                [&mut residual, &mut second, &mut solved],
                &pinning,
                |state, own, _| own - alpha * image[state],
                |_, own, second| [second * own, second * second],
            );
            omega = if size > 0.0 { along / size } else { 0.0 };
            let (mut left, mut next) = (0.0, 0.0);
            for (state, ((solution, residual), (direction, second))) in
                solution.iter_mut().zip(&mut residual).zip(direction.iter().zip(&second)).enumerate()
            {
                *solution += alpha * direction + omega * *residual;
                *residual -= omega * second;
                (left, next) = (left + *residual * *residual, next + shadow(state) * *residual);
            }
            (carry, product) = (next / product * (alpha / omega), next);
            progress::solving((50.0 * libm::log10(start / left)) as usize, 1000);
            if left <= next_check {
                self.backward(&solution, &mut solved);
                let (value, error) = judge(&solved);
                if error <= 1.0 {
                    return Some(value);
                }
                // Rounding has put a floor under the bounds.
                (error < 0.9 * least_error || left > 1e-26 * start).then_some(())?;
                (least_error, next_check) = (error.min(least_error), left * (0.5 / (error * error)).clamp(1e-6, 0.1));
            }
            (left.is_finite() && carry.is_finite() && left > 1e-40 * start).then_some(())?;
        }
        None
    }
}

/// The least and the greatest of `residual(state, (Qh)(state))`, allowing for the rounding of Qh.
fn extremes(chain: &Chain, potential: &[f64], residual: impl Fn(usize, f64) -> Option<f64> + Sync) -> [f64; 2] {
    let of_state = |state: usize| {
        let terms = chain.edges(state).map(|(target, rate)| rate * (potential[target] - potential[state]));
        let (flow, size, count) =
            terms.fold((0.0, 0.0, 2.0), |(flow, size, count), term| (flow + term, size + f64::abs(term), count + 1.0));
        let rounding = count * f64::EPSILON * size;
        let bounds = [residual(state, flow - rounding)?, residual(state, flow + rounding)?];
        Some(if bounds[0] <= bounds[1] { bounds } else { [f64::NEG_INFINITY, f64::INFINITY] })
    };
    let all = (0..chain.states()).into_par_iter().with_min_len(CHUNK).filter_map(of_state);
    all.reduce(|| [f64::INFINITY, f64::NEG_INFINITY], |left, right| [left[0].min(right[0]), left[1].max(right[1])])
}
