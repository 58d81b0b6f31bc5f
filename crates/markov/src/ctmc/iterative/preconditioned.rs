//! -Q over some states, with an incomplete LU factorisation that changes only the diagonal (D-ILU).
//!
//! The states are cut into parts, which threads sweep side by side. The factors leave out the few edges between parts.
//! The cut depends on the chain alone, so no result depends on the threads. All vectors here are in the `SweepOrder`.

use std::ops::Range;

use rayon::prelude::*;

use super::triangle::SparseTriangle;
use crate::process::chain::Chain;
use crate::process::sweep_order::SweepOrder;

/// No pivot may fall below this share of its diagonal, or the factors would blow up.
const LEAST_PIVOT: f64 = 1e-6;
/// Each cut costs some iterations, so there are few parts.
const MOST_PARTS: usize = 4;
/// The fewest states of a part.
const LEAST_PART: usize = 1 << 15;
/// The greatest share of the edges that may lead from one part to another.
const MOST_CROSSING: f64 = 0.05;

/// The matrix -Q together with its incomplete factors.
pub(super) struct PreconditionedMatrix {
    pub order: SweepOrder,
    parts: Vec<MatrixPart>,
    /// The states of each part but the last.
    part_length: usize,
}

/// The rows that one thread sweeps. A part numbers its states from 0.
struct MatrixPart {
    /// The rates to earlier states and to later ones, each divided by the pivot of its row.
    lower: SparseTriangle,
    upper: SparseTriangle,
    /// The rates to other parts, divided likewise, in the order of their rows.
    couplings: Vec<Coupling>,
    /// Infinite for a state that is left out.
    pivots: Vec<f64>,
    /// The diagonal over the pivot, minus 2.
    excess: Vec<f64>,
}

struct Coupling {
    row: usize,
    place: usize,
    share: f64,
}

impl PreconditionedMatrix {
    /// Factorises the equations of the states that `is_kept` names.
    pub fn new(chain: &Chain, is_kept: impl Fn(usize) -> bool + Sync) -> Self {
        let order = SweepOrder::by_distance_to(&chain.graph, 0);
        let part_length = part_length(chain, &order);
        let firsts = (0..chain.states()).into_par_iter().step_by(part_length);
        let parts = firsts
            .map(|first| MatrixPart::new(chain, &order, first..chain.states().min(first + part_length), &is_kept));
        Self { parts: parts.collect(), order, part_length }
    }

    /// Divides a right-hand side by the lower factor.
    pub fn forward(&self, values: &mut [f64]) {
        values.par_chunks_mut(self.part_length).zip(&self.parts).for_each(|(values, part)| {
            for state in 0..values.len() {
                values[state] = values[state] / part.pivots[state] + part.lower.gather(state, values);
            }
        });
    }

    /// Divides by the upper factor, which turns a solution of the preconditioned system into one of the plain system.
    pub fn backward(&self, from: &[f64], to: &mut [f64]) {
        let both = to.par_chunks_mut(self.part_length).zip(from.par_chunks(self.part_length));
        both.zip(&self.parts).for_each(|((to, from), part)| {
            for state in (0..to.len()).rev() {
                to[state] = from[state] + part.upper.gather(state, to);
            }
        });
    }

    /// Changes a vector, and multiplies it by the preconditioned matrix for the cost of the plain one
    /// (Eisenstat, 1981). It gives two sums over the entries of both. The sweeps mostly wait for
    /// memory, so all that is done inside them comes almost free.
    pub fn apply(
        &self,
        [vector, product, scratch]: [&mut [f64]; 3],
        pinning: &[f64],
        change: impl Fn(usize, f64, f64) -> f64 + Sync,
        terms: impl Fn(usize, f64, f64) -> [f64; 2] + Sync,
    ) -> [f64; 2] {
        let length = self.part_length;
        let pieces = (vector.par_chunks_mut(length), product.par_chunks(length), scratch.par_chunks_mut(length));
        (pieces, &self.parts).into_par_iter().enumerate().for_each(|(index, ((vector, product, scratch), part))| {
            for state in (0..vector.len()).rev() {
                vector[state] = change(index * length + state, vector[state], product[state]);
                scratch[state] = vector[state] + part.upper.gather(state, scratch);
            }
        });

        let (pinned, across) = (scratch[0], self.parts.iter().map(|part| part.across(scratch)).collect::<Vec<_>>());
        let pieces = (vector.par_chunks(length), product.par_chunks_mut(length), scratch.par_chunks_mut(length));
        let sweeps = (pieces, &self.parts, across).into_par_iter().enumerate();
        let sums = sweeps.map(|(index, ((vector, product, scratch), part, across))| {
            let (mut sums, mut across) = ([0.0; 2], across.into_iter().peekable());
            for (state, place) in (0..vector.len()).zip(index * length..) {
                let solved = scratch[state];
                let mut known = vector[state] + part.excess[state] * solved;
                while let Some((_, flow)) = across.next_if(|(row, _)| *row == state) {
                    known -= flow;
                }
                scratch[state] = known + part.lower.gather(state, scratch);
                product[state] = scratch[state] + solved + pinning.get(place).map_or(0.0, |pinning| pinning * pinned);
                sums = added(sums, terms(place, vector[state], product[state]));
            }
            sums
        });
        sums.collect::<Vec<_>>().into_iter().fold([0.0; 2], added)
    }
}

/// The sum of two pairs, entry by entry.
#[inline(always)]
pub(super) fn added(left: [f64; 2], right: [f64; 2]) -> [f64; 2] {
    [left[0] + right[0], left[1] + right[1]]
}

/// The shortest length of a part that few edges cross, going by a sample of the states.
fn part_length(chain: &Chain, order: &SweepOrder) -> usize {
    const SAMPLED: usize = 61;
    let edges = (0..chain.states()).step_by(SAMPLED).flat_map(|state| {
        chain.edges(state).map(move |(target, _)| [state, target].map(|state| order.places[state] as usize))
    });
    let mut parts = MOST_PARTS;
    loop {
        let length = chain.states().div_ceil(parts);
        let crossing = edges.clone().filter(|[from, to]| from / length != to / length).count();
        if parts == 1 || (length >= LEAST_PART && crossing as f64 <= MOST_CROSSING * edges.clone().count() as f64) {
            return length;
        }
        parts /= 2;
    }
}

impl MatrixPart {
    fn new(chain: &Chain, order: &SweepOrder, places: Range<usize>, is_kept: impl Fn(usize) -> bool) -> Self {
        let (mut lower, mut upper, mut couplings) = (SparseTriangle::new(), SparseTriangle::new(), Vec::new());
        let (mut pivots, mut excess) = (Vec::with_capacity(places.len()), Vec::with_capacity(places.len()));
        let mut edges = Vec::new();
        for (row, state) in order.states[places.clone()].iter().map(|state| *state as usize).enumerate() {
            let kept = chain.edges(state).filter(|(target, _)| is_kept(state) && is_kept(*target));
            edges.clear();
            kept.for_each(|(target, rate)| edges.push((order.places[target] as usize, rate)));

            let diagonal = chain.leaving_rate(state);
            let to_earlier = edges.iter().filter(|(place, _)| (places.start..places.start + row).contains(place));
            let returning: f64 = to_earlier.map(|(place, rate)| rate * upper.share(place - places.start, row)).sum();
            let pivot = if is_kept(state) { (diagonal - returning).max(LEAST_PIVOT * diagonal) } else { f64::INFINITY };

            for (place, share) in edges.iter().map(|(place, rate)| (*place, rate / pivot)) {
                match places.contains(&place).then(|| place - places.start) {
                    Some(column) if column < row => lower.push(column, share),
                    Some(column) => upper.push(column, share),
                    None => couplings.push(Coupling { row, place, share }),
                }
            }
            lower.end_row();
            upper.end_row();
            pivots.push(pivot);
            excess.push(if is_kept(state) { diagonal / pivot - 2.0 } else { -1.0 });
        }
        Self { lower, upper, couplings, pivots, excess }
    }

    /// For each edge to another part, its row and its product with a vector.
    fn across(&self, values: &[f64]) -> Vec<(usize, f64)> {
        self.couplings.iter().map(|Coupling { row, place, share }| (*row, share * values[*place])).collect()
    }
}
