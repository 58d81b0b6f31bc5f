//! Transient values of stiff chains: a short non-negative series, squared again and again.
//!
//! Rescaling each distribution to sum 1 after every squaring stops rounding errors from doubling,
//! so every entry keeps its relative accuracy over any length of time.

use nalgebra::{DMatrix, DVector};
use relitab_base::memory;
use relitab_base::number::power_of_two_up_to;
use relitab_base::threads::checkpoint;
use relitab_base::vector::vectorised;
use relitab_base::{Error, Result};

use super::poisson::PoissonWeights;
use super::propagator::StartMatrix;
use super::uniformization::UniformizedChain;
use crate::process::chain::Chain;
use crate::question::RewardMode;

/// Numbers to keep in all the squares together.
const MAX_ENTRIES: usize = 1 << 30;
/// Up to so many rows, a product does not go through the tuned kernel.
const MAX_SMALL_PRODUCT: usize = 32;
/// The last subnormal numbers are slow, and would never shrink to 0.
const LEAST_ENTRY: f64 = 1e-315;
/// A square that is this close to its root, relatively, differs from it by rounding alone.
const SETTLED: f64 = 1e-14;
/// A dense multiplication is about so many times faster than a sparse one.
const DENSE_SPEED_UP: f64 = 16.0;
/// So many starts take their steps side by side.
const STARTS: usize = 16;
/// About the terms of the series over one step.
const SHORT_TERMS: f64 = 30.0;
/// The squares have mostly settled after so many.
const USUAL_SQUARES: usize = 24;

/// Column `i` is the distribution that a start in state `i` leads to.
pub type TransitionMatrix = DMatrix<f64>;

/// The transition matrix over a time of at most one step of `steps`.
pub fn short_transition(chain: &Chain, steps: &UniformizedChain, time: f64) -> TransitionMatrix {
    let (states, poisson) = (chain.states(), PoissonWeights::new(steps.rate * time));
    let mut matrix = TransitionMatrix::zeros(states, states);
    for first in (0..states).step_by(STARTS) {
        let mut start = vec![[0.0; STARTS]; states];
        (0..STARTS).zip(&mut start[first..]).for_each(|(lane, masses)| masses[lane] = 1.0);
        let mut distributions = start.clone();
        if chain.is_discrete() {
            steps.advance_all(chain, &start, &mut distributions);
        } else {
            [distributions] = steps.short_series(chain, &start, |count| [poisson.exactly(count)]);
        }
        for (lane, mut column) in matrix.columns_range_mut(first..).column_iter_mut().take(STARTS).enumerate() {
            column.iter_mut().zip(&distributions).for_each(|(entry, masses)| *entry = masses[lane]);
        }
    }
    matrix
}

/// The product of two matrices. A small one avoids the tuned kernel, whose last bits depend on the processor.
pub fn product(left: &DMatrix<f64>, right: &DMatrix<f64>) -> DMatrix<f64> {
    if left.nrows() > MAX_SMALL_PRODUCT {
        return left * right;
    }
    let mut product = DMatrix::zeros(left.nrows(), right.ncols());
    for (mut column, factor) in product.column_iter_mut().zip(right.column_iter()) {
        checkpoint();
        column.gemv(1.0, left, &factor, 0.0);
    }
    product
}

/// The transition matrix over twice the time, or `None` if that changes no entry any more.
pub fn square(matrix: &TransitionMatrix) -> Option<TransitionMatrix> {
    let mut square = product(matrix, matrix);
    vectorised(
        #[inline(always)]
        || {
            for column in square.as_mut_slice().chunks_exact_mut(matrix.nrows()) {
                let total: f64 = column.iter().sum();
                column.iter_mut().for_each(|entry| *entry = if *entry < LEAST_ENTRY { 0.0 } else { *entry / total });
            }
        },
    );
    let is_settled =
        square.as_slice().iter().zip(matrix.as_slice()).all(|(new, old)| (new - old).abs() <= SETTLED * new);
    (!is_settled).then_some(square)
}

/// The transition matrices over a unit of time and its doublings, which all times share. Of the occupancy it keeps one
/// vector a doubling and no `Propagator`, which halves the work.
pub struct Squaring {
    unit: f64,
    squares: Vec<TransitionMatrix>,
    is_settled: bool,
    /// For each doubling, the time spent in each state from the initial distribution on.
    occupancies: Vec<DVector<f64>>,
}

impl Squaring {
    /// The matrix over one unit of time. The doublings are made as times need them.
    pub fn new(chain: &Chain, steps: &UniformizedChain) -> Self {
        let unit = Self::unit(steps);
        let occupancy = match chain.is_discrete() {
            true => chain.initial_vector().into(),
            false => Self::start(chain, steps, RewardMode::Accumulated, unit),
        };
        Self {
            unit,
            squares: vec![short_transition(chain, steps, unit)],
            is_settled: false,
            occupancies: vec![occupancy],
        }
    }

    /// The unit of time: a power of two of at most one step, so that any time splits exactly into doublings and a
    /// remainder.
    pub fn unit(steps: &UniformizedChain) -> f64 {
        power_of_two_up_to(1.0 / steps.rate)
    }

    /// The memory that the squares take.
    pub fn bytes(&self) -> usize {
        self.squares.iter().map(|square| size_of_val(square.as_slice())).sum()
    }

    /// About how many multiplications it takes to cover a time, counted at sparse speed.
    pub fn cost(chain: &Chain, steps: &UniformizedChain, time: f64) -> f64 {
        let (states, edges) = (chain.states() as f64, chain.rates.len() as f64);
        states.powi(3) * libm::log2(steps.rate * time + 2.0) / DENSE_SPEED_UP + SHORT_TERMS * states * (states + edges)
    }

    /// A bound on the relative error, in roundings, of a value that has decayed by a factor of e^`decay`.
    pub fn roundings(chain: &Chain, steps: &UniformizedChain, time: f64, decay: f64) -> f64 {
        let squares = libm::log2(steps.rate * time + 2.0);
        (SHORT_TERMS + chain.states() as f64 + squares) * (2.0 + decay) + SETTLED / f64::EPSILON
    }

    fn start(chain: &Chain, steps: &UniformizedChain, mode: RewardMode, time: f64) -> DVector<f64> {
        let poisson = PoissonWeights::new(steps.rate * time);
        let weights = |count| [poisson.exactly(count), poisson.above(count) / steps.rate];
        let [distribution, occupancy] = steps.short_series(chain, chain.initial_vector().as_chunks::<1>().0, weights);
        if mode == RewardMode::At { distribution } else { occupancy }.into_flattened().into()
    }

    /// The distribution at a time, or the time spent in each state up to it.
    pub fn vector(
        &mut self,
        chain: &Chain,
        steps: &UniformizedChain,
        mode: RewardMode,
        time: f64,
    ) -> Result<DVector<f64>> {
        let more = (libm::log2(time / self.unit + 1.0) as usize + 1).saturating_sub(self.squares.len());
        let bytes = if self.is_settled { 0 } else { more.min(USUAL_SQUARES) * size_of_val(self.squares[0].as_slice()) };
        memory::ensure(bytes, || format!("the squaring of a chain of {} states", chain.states()))?;
        let mut vector = Self::start(chain, steps, mode, time % self.unit);
        let (mut level, mut span) = (0, self.unit);
        while span <= time {
            checkpoint();
            self.grow(level)?;
            if time % (2.0 * span) >= span {
                vector = self.doubling(level) * vector;
                if mode == RewardMode::Accumulated {
                    vector += &self.occupancies[level];
                }
            }
            (level, span) = (level + 1, 2.0 * span);
        }
        Ok(vector)
    }

    fn doubling(&self, level: usize) -> &TransitionMatrix {
        &self.squares[level.min(self.squares.len() - 1)]
    }

    /// Adds this level, if it is the next one.
    fn grow(&mut self, level: usize) -> Result<()> {
        if level < self.occupancies.len() {
            return Ok(());
        }
        let (matrix, occupancy) = (self.doubling(level - 1), &self.occupancies[level - 1]);
        if matrix.len() * self.squares.len() > MAX_ENTRIES {
            return Err(
                Error::accuracy("the time is too long for a chain of this size").hint("use `steady` for the long run")
            );
        }
        let (occupancy, square) = (matrix * occupancy + occupancy, if self.is_settled { None } else { square(matrix) });
        self.is_settled = square.is_none();
        self.squares.extend(square);
        self.occupancies.push(occupancy);
        Ok(())
    }
}

impl StartMatrix for DMatrix<f64> {
    fn starting_from(&self, starts: &Self) -> Self {
        product(self, starts)
    }

    fn accumulate(&mut self, other: &Self) {
        *self += other;
    }
}
