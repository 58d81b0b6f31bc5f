//! The steps of uniformization on a large chain, on all threads and only where there is mass.
//!
//! A block of states whose mass is negligible is emptied. What is dropped is added up, so the
//! caller knows how much it can matter.

use rayon::prelude::*;
use relitab_base::threads::checkpoint;
use relitab_base::vector::vectorised;

use super::sliced_matrix::{BLOCK, SlicedMatrix};
use crate::process::chain::Chain;

/// The blocks of one piece of work.
const PIECE: usize = 32;
/// Fewer pieces are stepped sooner than another thread can take them over.
const LEAST_PIECES: usize = 4;
/// After so many steps it shows how far the mass spreads, even where most steps change nothing.
const TRIAL_STEPS: usize = 2000;
/// The running sums of a dot product.
const GROUP: usize = 8;

/// What one step reads.
struct BlockStep<'a> {
    inflows: &'a SlicedMatrix,
    from: &'a [f64],
    was_live: &'a [bool],
    reward: &'a [f64],
    has_reward: &'a [bool],
    threshold: f64,
}

impl BlockStep<'_> {
    /// Fills the blocks from `first` on, and gives their mass, their reward and what was dropped.
    #[inline(always)]
    fn advance(&self, first: usize, masses: &mut [f64], is_live: &mut [bool]) -> [f64; 3] {
        let mut sums = [0.0; 3];
        for (block, (masses, is_live)) in (first..).zip(masses.as_chunks_mut::<BLOCK>().0.iter_mut().zip(is_live)) {
            let is_fed = self.inflows.feeders(block).iter().any(|feeder| self.was_live[*feeder as usize]);
            let mut mass = 0.0;
            if is_fed {
                self.inflows.fill(block, self.from, masses);
                mass = dot(masses, &[1.0; BLOCK]);
            }
            if mass > self.threshold {
                sums[0] += mass;
                if self.has_reward[block] {
                    sums[1] += dot(masses, &self.reward.as_chunks().0[block]);
                }
            } else if is_fed || *is_live {
                *masses = [0.0; BLOCK];
                sums[2] += mass;
            }
            *is_live = mass > self.threshold;
        }
        sums
    }
}

/// The iterates α Pᵏ of a large chain, with the expected reward after each step.
pub struct SparseIterates {
    /// The reward, padded to whole blocks.
    pub reward: Vec<f64>,
    /// Whether some reward is not 0, for each block.
    has_reward: Vec<bool>,
    /// The mass below which a block is emptied.
    pub threshold: f64,
    /// The masses and which blocks have any, now and a step ago.
    now: (Vec<f64>, Vec<bool>),
    before: (Vec<f64>, Vec<bool>),
    /// For each step, the expected reward, and all the mass that has been dropped by then.
    history: Vec<(f64, f64)>,
    /// The share of the blocks that have mass after `TRIAL_STEPS`.
    live_share: f64,
}

impl SparseIterates {
    /// The initial distribution of a chain, whose blocks will be emptied where their mass is below `threshold`.
    pub fn new(chain: &Chain, reward: &[f64], threshold: f64) -> Self {
        let (padded, mut masses) = (chain.states().next_multiple_of(BLOCK), chain.initial_vector());
        let expected = masses.iter().zip(reward).map(|(mass, reward)| mass * reward).sum();
        masses.resize(padded + BLOCK, 0.0);
        let is_live = masses[..padded].chunks(BLOCK).map(|block| block.iter().any(|mass| *mass > 0.0)).collect();
        masses.splice(..0, [0.0; BLOCK]);
        Self {
            reward: [reward, &[0.0; BLOCK]].concat(),
            has_reward: reward.chunks(BLOCK).map(|block| block.iter().any(|reward| *reward != 0.0)).collect(),
            threshold,
            now: (masses, is_live),
            before: (vec![0.0; padded + 2 * BLOCK], vec![false; padded / BLOCK]),
            history: vec![(expected, 0.0)],
            live_share: 1.0,
        }
    }

    /// The distribution after the latest step, with padding.
    pub fn masses(&self) -> &[f64] {
        &self.now.0[BLOCK..]
    }

    /// About how much of the work of a full step each of its steps takes.
    pub fn live_share(&mut self, inflows: &SlicedMatrix) -> f64 {
        self.after(TRIAL_STEPS, inflows);
        self.live_share
    }

    /// The expected reward after so many steps, and all the mass that has been dropped by then.
    pub fn after(&mut self, count: usize, inflows: &SlicedMatrix) -> (f64, f64) {
        while self.history.len() <= count {
            checkpoint();
            std::mem::swap(&mut self.now, &mut self.before);
            let (from, was_live) = (&self.before.0, &self.before.1);
            let advance = |(piece, (masses, is_live)): (usize, (&mut [f64], &mut [bool]))| {
                let step = BlockStep {
                    inflows,
                    from,
                    was_live,
                    reward: &self.reward,
                    has_reward: &self.has_reward,
                    threshold: self.threshold,
                };
                vectorised(
                    #[inline(always)]
                    || step.advance(piece * PIECE, masses, is_live),
                )
            };
            let (masses, are_live) = &mut self.now;
            let pieces = masses[BLOCK..]
                .par_chunks_mut(PIECE * BLOCK)
                .zip(are_live.par_chunks_mut(PIECE))
                .enumerate()
                .with_min_len(LEAST_PIECES);
            let sums: Vec<[f64; 3]> = pieces.map(advance).collect();
            let [mass, reward, dropped] = [0, 1, 2].map(|index| sums.iter().map(|sums| sums[index]).sum::<f64>());
            // Dividing by the total takes out the drift that rounding adds in every step.
            self.history.push((reward / mass, self.history[self.history.len() - 1].1 + dropped));
            if self.history.len() == TRIAL_STEPS + 1 {
                self.live_share = are_live.iter().filter(|is_live| **is_live).count() as f64 / are_live.len() as f64;
            }
        }
        self.history[count]
    }
}

/// The dot product of two blocks, in several running sums, so that no addition waits for the one before.
#[inline(always)]
fn dot(left: &[f64; BLOCK], right: &[f64; BLOCK]) -> f64 {
    let mut sums = [0.0; GROUP];
    for (left, right) in left.as_chunks::<GROUP>().0.iter().zip(right.as_chunks::<GROUP>().0) {
        for lane in 0..GROUP {
            sums[lane] += left[lane] * right[lane];
        }
    }
    sums.iter().sum()
}
