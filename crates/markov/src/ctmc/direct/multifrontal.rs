//! GTH elimination in a fill-reducing order, front by front. As in a band, each pivot is a sum of rates.

use std::sync::Arc;

use relitab_base::threads::checkpoint;
use relitab_base::vector::vectorised;

use super::factors::{BalanceProblem, EliminationNumber, Factors, LEAST_SAFE, pass_on};
use crate::process::chain::Chain;
use crate::process::fronts::{Front, Fronts};
use crate::wide::Wide;

/// The rows of so many pivots stay in the cache while all later rows pass them.
const PANEL: usize = 32;
/// A row takes so many pivots at once, so that it is read and written less often.
const AT_ONCE: usize = 4;
/// A multiplication in a front is about so many times faster than one along an edge.
const SPEED_UP: f64 = 6.0;

/// The cost of so many multiplications of an elimination, in passes over the edges of a chain.
pub fn passes(work: f64, chain: &Chain) -> f64 {
    work / SPEED_UP / chain.size()
}

/// Eliminates the states of some fronts, in doubles unless those would underflow.
pub fn eliminated(fronts: Arc<Fronts>, rates: &[f64]) -> Box<dyn Factors> {
    let plain = Multifrontal::<f64>::new(fronts.clone(), rates, 0.0);
    if !plain.has_underflowed {
        return Box::new(plain);
    }
    drop(plain);
    Box::new(Multifrontal::<Wide>::new(fronts, rates, 0.0))
}

/// The LU factors of a block, front by front.
pub struct Multifrontal<F = f64> {
    fronts: Arc<Fronts>,
    factors: Vec<FrontFactor<F>>,
    /// Whether some product of rates may have lost digits.
    pub has_underflowed: bool,
}

/// What is kept of a front.
struct FrontFactor<F> {
    /// The rows of the pivots. Each has its rates to earlier pivots, its own pivot, and then its shares of that.
    rows: Vec<F>,
    /// For each state of the border, its rates to the pivots.
    columns: Vec<F>,
}

impl<F: EliminationNumber> Factors for Multifrontal<F>
where
    Wide: From<F>,
{
    fn solve(&self, problem: BalanceProblem) -> Vec<Wide> {
        match problem {
            BalanceProblem::Stationary => self.stationary(),
            BalanceProblem::Occupancy(inflow) => self.occupancy(inflow),
            BalanceProblem::Totals(gains) => self.totals(gains),
        }
    }
}

/// A number in which equations are solved with factors of the type `F`.
pub trait SolutionNumber<F>: EliminationNumber + From<F> {}

impl<F, T: EliminationNumber + From<F>> SolutionNumber<F> for T {}

impl<F: EliminationNumber> Multifrontal<F> {
    /// Eliminates the states of some fronts. Beside the `rates` of its edges, every state has an exit at the rate
    /// `killing`.
    pub fn new(fronts: Arc<Fronts>, rates: &[f64], killing: f64) -> Self {
        let (mut factors, mut has_underflowed) = (Vec::with_capacity(fronts.all.len()), false);
        let mut remainders: Vec<Vec<F>> = Vec::with_capacity(fronts.all.len());
        for front in &fronts.all {
            let (pivots, width) = (front.pivots.len(), front.size() + 1);
            let mut matrix = assembled(front, rates, killing, &mut remainders);
            vectorised(
                #[inline(always)]
                || eliminate(&mut matrix, width, pivots),
            );

            let (rows, of_border) = matrix.split_at(pivots * width);
            let mut factor =
                FrontFactor { rows: rows.to_vec(), columns: Vec::with_capacity(pivots * front.border.len()) };
            of_border.chunks(width).for_each(|row| factor.columns.extend_from_slice(&row[..pivots]));
            has_underflowed |= factor.may_have_underflowed(width);
            factors.push(factor);
            remainders.push(matrix);
        }
        Self { fronts, factors, has_underflowed }
    }

    /// The memory that the factors take.
    pub fn bytes(&self) -> usize {
        self.factors.iter().map(|factor| size_of_val(&factor.rows[..]) + size_of_val(&factor.columns[..])).sum()
    }

    /// The time spent in each state, given what enters each from outside.
    pub fn occupancy<T: SolutionNumber<F>>(&self, inflow: &[T]) -> Vec<T> {
        let mut values: Vec<T> = self.fronts.order.iter().map(|index| inflow[*index as usize]).collect();
        vectorised(
            #[inline(always)]
            || self.carry_forward(&mut values),
        );
        self.substitute_back(values)
    }

    /// A multiple of the stationary distribution of a closed class.
    fn stationary<T: SolutionNumber<F>>(&self) -> Vec<T> {
        let mut values = vec![0.0.into(); self.fronts.order.len() - 1];
        values.push(1.0.into());
        self.substitute_back(values)
    }

    /// What is gained from each state on, given each state's rate of gain: the two passes of `occupancy`, against the
    /// edges.
    pub fn totals<T: SolutionNumber<F>>(&self, gains: &[T]) -> Vec<T> {
        let mut values: Vec<T> = self.fronts.order.iter().map(|index| gains[*index as usize]).collect();
        for (front, factor) in self.fronts.all.iter().zip(&self.factors) {
            let (earlier, later) = values.split_at_mut(front.pivots.end);
            let pivots = &mut earlier[front.pivots.start..];
            for (pivot, row) in factor.rows.chunks(front.size() + 1).enumerate() {
                pivots[pivot] = (pivots[pivot] + dot(&pivots[..pivot], row)) / row[pivot].into();
            }
            for (rank, rates) in front.border.iter().zip(factor.columns.chunks(pivots.len())) {
                let value = &mut later[*rank as usize - front.pivots.end];
                *value = *value + dot(pivots, rates);
            }
        }

        for (front, factor) in self.fronts.all.iter().zip(&self.factors).rev() {
            let mut local: Vec<T> = front.ranks().map(|rank| values[rank]).collect();
            for (pivot, row) in factor.rows.chunks(front.size() + 1).enumerate().rev() {
                local[pivot] = local[pivot] + dot(&local[pivot + 1..], &row[pivot + 1..]);
            }
            values[front.pivots.clone()].copy_from_slice(&local[..front.pivots.len()]);
        }
        self.in_order(values)
    }

    /// Hands what enters each state on to the states that remain when it is eliminated.
    #[inline(always)]
    fn carry_forward<T: SolutionNumber<F>>(&self, values: &mut [T]) {
        let mut local = Vec::new();
        for (front, factor) in self.fronts.all.iter().zip(&self.factors) {
            local.clear();
            local.extend(front.ranks().map(|rank| values[rank]));
            for (pivot, row) in factor.rows.chunks(front.size() + 1).enumerate() {
                let entering = local[pivot];
                add_row(&mut local[pivot + 1..], entering, &row[pivot + 1..]);
            }
            front.ranks().zip(&local).for_each(|(rank, value)| values[rank] = *value);
        }
    }

    /// Balances each state against those that were eliminated after it. The last of a closed class has no pivot, and
    /// stays as it is.
    fn substitute_back<T: SolutionNumber<F>>(&self, mut values: Vec<T>) -> Vec<T> {
        vectorised(
            #[inline(always)]
            || {
                for (front, factor) in self.fronts.all.iter().zip(&self.factors).rev() {
                    let (earlier, later) = values.split_at_mut(front.pivots.end);
                    let pivots = &mut earlier[front.pivots.start..];
                    for (rank, rates) in front.border.iter().zip(factor.columns.chunks(pivots.len())) {
                        add_row(pivots, later[*rank as usize - front.pivots.end], rates);
                    }
                    for (pivot, row) in factor.rows.chunks(front.size() + 1).enumerate().rev() {
                        let time = if row[pivot].is_zero() { pivots[pivot] } else { pivots[pivot] / row[pivot].into() };
                        pivots[pivot] = time;
                        add_row(&mut pivots[..pivot], time, row);
                    }
                }
            },
        );
        self.in_order(values)
    }

    /// From the order of elimination to that of the block.
    fn in_order<T: EliminationNumber>(&self, values: Vec<T>) -> Vec<T> {
        let mut in_order = values.clone();
        self.fronts.order.iter().zip(values).for_each(|(index, value)| in_order[*index as usize] = value);
        in_order
    }
}

impl<F: EliminationNumber> FrontFactor<F> {
    fn may_have_underflowed(&self, width: usize) -> bool {
        let least = |entries: &[F], so_far: f64| {
            let sizes = entries.iter().map(|entry| entry.headroom());
            sizes.fold(so_far, |least, size| if size > 0.0 && size < least { size } else { least })
        };
        let (mut rate, mut share) = (least(&self.columns, 1.0), 1.0);
        for (pivot, row) in self.rows.chunks(width).enumerate() {
            (rate, share) = (least(&row[..pivot], rate), least(&row[pivot + 1..], share));
        }
        rate * share < LEAST_SAFE
    }
}

/// The matrix of a front. It uses up the `remainders` of its children, which are the last rows and columns of their
/// matrices.
fn assembled<F: EliminationNumber>(front: &Front, rates: &[f64], killing: f64, remainders: &mut [Vec<F>]) -> Vec<F> {
    let (size, width) = (front.size(), front.size() + 1);
    let mut matrix = vec![F::from(0.0); size * width];
    let add = |entry: &mut F, rate: F| *entry = *entry + rate;
    front.edges.iter().for_each(|(edge, place)| add(&mut matrix[*place as usize], rates[*edge].into()));
    (0..front.pivots.len()).for_each(|pivot| add(&mut matrix[pivot * width + size], killing.into()));

    for (child, places) in &front.children {
        let remainder = std::mem::take(&mut remainders[*child]);
        let child_width = remainder.len().isqrt() + 1;
        for (place, from) in places.iter().rev().zip(remainder.rchunks(child_width)) {
            let row = &mut matrix[*place as usize * width..][..width];
            let from = &from[child_width - 1 - places.len()..];
            places.iter().zip(from).for_each(|(column, rate)| add(&mut row[*column as usize], *rate));
            add(&mut row[size], from[places.len()]);
        }
    }
    matrix
}

/// Eliminates the first states of a matrix. What a state's own column gathers is the rate of returning to it, which
/// does not count.
#[inline(always)]
fn eliminate<F: EliminationNumber>(matrix: &mut [F], width: usize, pivots: usize) {
    for first in (0..pivots).step_by(PANEL) {
        checkpoint();
        let end = pivots.min(first + PANEL);
        for state in first..width - 1 {
            let (earlier, later) = matrix.split_at_mut(state * width);
            let row = &mut later[..width];
            pass_through(row, &earlier[first * width..state.min(end) * width], first);
            if state < end {
                let pivot: F = row[state + 1..].iter().copied().sum();
                row[state] = pivot;
                if !pivot.is_zero() {
                    row[state + 1..].iter_mut().for_each(|rate| *rate = *rate / pivot);
                }
            }
        }
    }
}

/// Sends a row's rates to some pivots, from `first` on, onward by the shares in their rows.
#[inline(always)]
fn pass_through<F: EliminationNumber>(row: &mut [F], of_pivots: &[F], first: usize) {
    let width = row.len();
    for (group, first) in of_pivots.chunks(AT_ONCE * width).zip((first..).step_by(AT_ONCE)) {
        // A whole group is passed one by one only within itself, and then all at once.
        let end = if group.len() == AT_ONCE * width { first + AT_ONCE } else { width };
        for (pivot, shares) in (first..).zip(group.chunks(width)) {
            if !row[pivot].is_zero() {
                pass_on(row[pivot], &shares[pivot + 1..], &mut row[pivot + 1..end]);
            }
        }
        if end == width {
            continue;
        }

        let (rates, onward) = row[first..].split_at_mut(AT_ONCE);
        if rates.iter().all(|rate| rate.is_zero()) {
            continue;
        }
        let [a, b, c, d] = [0, 1, 2, 3].map(|pivot| rates[pivot].normalised());
        let [of_a, of_b, of_c, of_d] = [0, 1, 2, 3].map(|pivot| &group[pivot * width + end..][..onward.len()]);
        for column in 0..onward.len() {
            let half = onward[column].plus_product(a, of_a[column]).plus_product(b, of_b[column]);
            onward[column] = half.plus_product(c, of_c[column]).plus_product(d, of_d[column]);
        }
    }
}

#[inline(always)]
fn add_row<F: Copy, T: SolutionNumber<F>>(sums: &mut [T], factor: T, row: &[F]) {
    for (sum, entry) in sums.iter_mut().zip(row) {
        *sum = *sum + factor * (*entry).into();
    }
}

fn dot<F: Copy, T: SolutionNumber<F>>(values: &[T], row: &[F]) -> T {
    values.iter().zip(row).map(|(value, entry)| *value * (*entry).into()).sum()
}
