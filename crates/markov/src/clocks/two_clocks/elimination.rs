//! The visits of a chain whose states come in dense blocks, by GTH elimination.
//!
//! Some weights of a Galerkin scheme are negative, but those between two blocks have the size of their own flow. Each
//! pivot is the sum of what leaves its state, so a rare way out keeps its digits as it does in a Markov chain.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use nalgebra::DMatrix;
use rayon::prelude::*;
use relitab_base::threads::checkpoint;
use relitab_base::vector::{add_multiple, largest};
use relitab_base::{Error, Result};

use super::product::add_product;

/// A state with less than this way out is the last of a closed class. Its visits would otherwise overflow.
const CLOSED: f64 = 1e-200;
/// Visits above this are scaled down, with all the others of their class.
const LARGE: f64 = 1e50;
/// So many multiplications take about twenty seconds.
const MAX_WORK: f64 = 5e11;
/// An elimination of more multiplications is shared among threads.
const PARALLEL_WORK: usize = 200_000;
/// So many weights take a gigabyte and a half.
const MAX_WEIGHTS: usize = 200_000_000;

/// Blocks of states, with the rates or probabilities between them. The block 0 has one state, and is the start.
#[derive(Default)]
pub struct BlockChain {
    sizes: Vec<usize>,
    /// For each block, the weights into each block that it leads to. A column has those from one state.
    leaving: Vec<BTreeMap<usize, DMatrix<f64>>>,
    /// For each block, the other blocks that lead to it.
    entering: Vec<BTreeSet<usize>>,
    weights: usize,
    work: f64,
}

/// The visits to the states of each block. Those of a block that is never visited may be empty.
pub type Visits = Vec<Vec<f64>>;

/// A closed class of states.
pub struct ClosedClass {
    /// A block that has some of them.
    pub block: usize,
    /// The probability of entering it.
    pub probability: f64,
    /// A multiple of its stationary distribution.
    pub visits: Visits,
}

/// What back substitution needs of an eliminated block.
struct Step {
    block: usize,
    /// The visits to its states, for each visit to those of a block that is eliminated later.
    from_later: Vec<(usize, DMatrix<f64>)>,
    /// For each closed class that ends here, the block that absorbs it, and the visits from its last state.
    classes: Vec<(usize, Vec<f64>)>,
}

impl BlockChain {
    /// Adds a block of so many states, and gives its number.
    pub fn push_block(&mut self, size: usize) -> usize {
        self.sizes.push(size);
        self.leaving.push(BTreeMap::new());
        self.entering.push(BTreeSet::new());
        self.sizes.len() - 1
    }

    /// Adds weights from one block to another. Fails if the chain has grown too large.
    pub fn add(&mut self, from: usize, to: usize, weights: DMatrix<f64>) -> Result<()> {
        *self.weights_between(from, to) += weights;
        self.check_size()
    }

    fn weights_between(&mut self, from: usize, to: usize) -> &mut DMatrix<f64> {
        self.leaving[from].entry(to).or_insert_with(|| {
            self.entering[to].extend((from != to).then_some(from));
            self.weights += self.sizes[from] * self.sizes[to];
            DMatrix::zeros(self.sizes[to], self.sizes[from])
        })
    }

    fn check_size(&self) -> Result<()> {
        match self.weights > MAX_WEIGHTS || self.work > MAX_WORK {
            true => Err(Error::accuracy("the equations of the two clocks are too large to solve")),
            false => Ok(()),
        }
    }

    /// The expected visits to the transient states, and the closed classes that can be entered. The former are of no
    /// meaning in the states of a closed class.
    pub fn solve(mut self) -> Result<(Visits, Vec<ClosedClass>)> {
        let blocks = self.sizes.len();
        let mut costs: Vec<usize> = (0..blocks).map(|block| self.cost(block)).collect();
        // Markowitz's order. Of equal blocks the later found goes first, so that the last is near the start.
        let mut queue: BTreeSet<(usize, Reverse<usize>)> =
            (1..blocks).map(|block| (costs[block], Reverse(block))).collect();
        let mut steps = Vec::new();
        while let Some((_, Reverse(block))) = queue.pop_first() {
            checkpoint();
            let neighbours: Vec<usize> =
                self.entering[block].iter().chain(self.leaving[block].keys()).copied().collect();
            steps.push(self.eliminate(block)?);
            for neighbour in neighbours.into_iter().filter(|neighbour| *neighbour < blocks) {
                if queue.remove(&(costs[neighbour], Reverse(neighbour))) {
                    costs[neighbour] = self.cost(neighbour);
                    queue.insert((costs[neighbour], Reverse(neighbour)));
                }
            }
        }

        let mut classes = Vec::new();
        for (position, step) in steps.iter().enumerate() {
            for (sink, own_visits) in &step.classes {
                let probability = self.leaving[0].get(sink).map_or(0.0, |weights| weights[0]);
                if probability != 0.0 {
                    let visits = substituted(&steps[..position], blocks, (step.block, own_visits), LARGE);
                    classes.push(ClosedClass { block: step.block, probability, visits });
                }
            }
        }
        Ok((substituted(&steps, blocks, (0, &[1.0]), f64::INFINITY), classes))
    }

    fn cost(&self, block: usize) -> usize {
        let size = |other: &usize| if *other == block { 0 } else { self.sizes[*other] };
        self.sizes[block]
            * self.entering[block].iter().map(size).sum::<usize>()
            * self.leaving[block].keys().map(size).sum::<usize>()
    }

    /// Takes a block out of the chain, and leads its neighbours past it.
    fn eliminate(&mut self, block: usize) -> Result<Step> {
        let cost = self.cost(block);
        let (size, mut leaving) = (self.sizes[block], std::mem::take(&mut self.leaving[block]));
        let within = leaving.remove(&block);
        let ways_out: Vec<f64> =
            (0..size).map(|state| leaving.values().map(|weights| weights.column(state).sum()).sum()).collect();
        let (fundamental, last_states) = fundamental_matrix(within, &ways_out)?;

        let mut step = Step { block, from_later: Vec::new(), classes: Vec::new() };
        for last in last_states {
            let sink = self.push_block(1);
            leaving.insert(sink, DMatrix::from_fn(1, size, |_, state| f64::from(state == last)));
            step.classes.push((sink, fundamental.column(last).iter().copied().collect()));
        }
        // Each block that leads here has weights of its own, so they are worked on side by side.
        let mut sources = Vec::new();
        for from in std::mem::take(&mut self.entering[block]) {
            leaving.keys().for_each(|to| _ = self.weights_between(from, *to));
            sources.push((from, std::mem::take(&mut self.leaving[from])));
        }
        self.check_size()?;
        let lead_past = |(from, onward): &mut (usize, BTreeMap<usize, DMatrix<f64>>)| {
            let entering = onward.remove(&block).expect("the block is entered");
            let mut visits = DMatrix::zeros(size, entering.ncols());
            let mut work = add_product(&mut visits, &fundamental, &entering);
            for (to, weights) in &leaving {
                work += add_product(onward.get_mut(to).expect("it has just been made"), weights, &visits);
            }
            ((*from, visits), work)
        };
        let least_share = if cost > PARALLEL_WORK { 1 } else { usize::MAX };
        let led: Vec<_> = sources.par_iter_mut().with_min_len(least_share).map(lead_past).collect();
        for ((from, onward), (visits, work)) in sources.into_iter().zip(led) {
            (self.leaving[from], self.work) = (onward, self.work + work);
            step.from_later.push(visits);
        }
        for (to, weights) in leaving {
            self.entering[to].remove(&block);
            self.weights = self.weights.saturating_sub(weights.len());
        }
        Ok(step)
    }
}

/// The visits to all blocks, from those to one block that was eliminated after all of `steps`. Whenever they pass `most`,
/// all are scaled down.
fn substituted(steps: &[Step], blocks: usize, (known, own): (usize, &[f64]), most: f64) -> Visits {
    let mut visits = vec![Vec::new(); blocks];
    visits[known] = own.to_vec();
    for step in steps.iter().rev() {
        let mut sum = Vec::new();
        for (later, weights) in &step.from_later {
            for (count, column) in visits[*later].iter().zip(weights.as_slice().chunks(weights.nrows())) {
                sum.resize(column.len(), 0.0);
                add_multiple(&mut sum, *count, column);
            }
        }
        let size = largest(&sum);
        visits[step.block] = sum;
        visits.iter_mut().filter(|_| size > most).flatten().for_each(|count| *count /= size);
    }
    visits
}

/// The visits to each state of a block from each, by Gauss–Jordan elimination, and the last states of the closed classes
/// in it. A path ends when it has been round its class once from such a state.
fn fundamental_matrix(within: Option<DMatrix<f64>>, ways_out: &[f64]) -> Result<(DMatrix<f64>, Vec<usize>)> {
    // Each state's column holds its weights within the block, its way out, and its visits.
    let (size, mut last_states) = (ways_out.len(), Vec::new());
    let mut columns: Vec<Vec<f64>> = vec![vec![0.0; 2 * size + 1]; size];
    for (state, column) in columns.iter_mut().enumerate() {
        within.iter().for_each(|within| column[..size].copy_from_slice(within.column(state).as_slice()));
        (column[size], column[size + 1 + state]) = (ways_out[state], 1.0);
    }

    for state in 0..size {
        let mut pivot = std::mem::take(&mut columns[state]);
        pivot[state] = 0.0;
        if largest(&pivot[..=size]) < CLOSED {
            pivot[..size].fill(0.0);
            pivot[size] = 1.0;
            last_states.push(state);
        }
        let leaving: f64 = pivot[..=size].iter().sum();
        if !leaving.is_normal() {
            return Err(Error::accuracy("the equations of the two clocks have no solution on this mesh"));
        }
        // Only this stretch of the column is not 0.
        let filled = state + 1..size + 2 + state;
        pivot[filled.clone()].iter_mut().for_each(|entry| *entry /= leaving);
        for other in columns.iter_mut().filter(|other| other.get(state).is_some_and(|weight| *weight != 0.0)) {
            let weight = std::mem::take(&mut other[state]);
            add_multiple(&mut other[filled.clone()], weight, &pivot[filled.clone()]);
        }
        columns[state] = pivot;
    }
    Ok((
        DMatrix::from_iterator(size, size, columns.iter().flat_map(|column| column[size + 1..].iter().copied())),
        last_states,
    ))
}
