//! The points of some trials: a Sobol sequence for each group, with Owen's scrambling (Burley, 2020).
//!
//! Each group has a scrambling of its own, so the groups are independent, and the points within one are evenly spread.

use std::ops::Range;

use relitab_base::Result;
use relitab_base::vector::vectorised;
use relitab_laws::normal_scores;
use relitab_markov::GROUPS;
use sobol_burley::{NUM_DIMENSION_SETS_4D, sample_4d};

use crate::proposal::Proposal;
use crate::rays::{STEPS, direction};
use crate::trials::{Outcome, Trial};

/// The spacing of the coordinates that the sequence gives. The digits beyond are random.
const CELL: f64 = 1.0 / (1 << 23) as f64;

/// Some trials in a row. Trial i belongs to the group i mod `GROUPS`.
#[derive(Clone)]
pub struct Batch<'p> {
    /// The density of the points; `None` for those of `rays`.
    pub(crate) proposal: Option<&'p Proposal>,
    pub(crate) seed: u64,
    pub indices: Range<usize>,
}

/// The finaliser of SplitMix64 (Steele, Lea and Flood, 2014), on a seed and a counter.
pub(crate) fn mixed(seed: u64, counter: u64) -> u64 {
    let mut bits = seed.wrapping_add(counter.wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15));
    bits = (bits ^ bits >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    bits = (bits ^ bits >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    bits ^ bits >> 31
}

impl Batch<'_> {
    /// Runs those of the batch's trials that have no outcome yet, one by one. An error ends a sample from the laws
    /// themselves at once, and leaves any other trial without an outcome.
    pub fn complete(
        &self,
        outcome: Outcome,
        dimensions: usize,
        trials: &mut [Trial],
        mut run: impl FnMut(&[f64]) -> Result<f64>,
    ) -> Result<()> {
        let mut scores = vec![0.0; dimensions];
        for (index, trial) in self.indices.clone().zip(trials).filter(|(_, trial)| trial.value.is_nan()) {
            trial.weight = self.point(index, &mut scores);
            trial.value = match run(&scores) {
                Err(error) if outcome == Outcome::Value && self.proposal.is_some_and(Proposal::is_plain) => {
                    return Err(error);
                }
                found => found.unwrap_or(f64::NAN),
            };
        }
        Ok(())
    }

    /// Fills in the scores of the trial at an index, and gives its likelihood ratio.
    pub fn point(&self, index: usize, scores: &mut [f64]) -> f64 {
        let Some(proposal) = self.proposal else {
            let (ray, step) = (index / STEPS.len(), STEPS[index % STEPS.len()]);
            Batch { proposal: Some(&Proposal::default()), ..self.clone() }.point(ray, scores);
            let (dimension, sign) = direction(ray, scores.len());
            scores[dimension] = sign * step;
            return 1.0;
        };
        let (of_group, position) = (mixed(self.seed, (index % GROUPS) as u64), (index / GROUPS) as u32);
        let of_point = mixed(!of_group, position.into());
        let four_levels = |set: usize| {
            // Beyond the sequence's own dimensions, another scrambling also puts the points in another order.
            let scrambling = mixed(of_group, (set / NUM_DIMENSION_SETS_4D as usize) as u64) as u32;
            let (cells, digits) =
                (sample_4d(position, set as u32 % NUM_DIMENSION_SETS_4D, scrambling), mixed(of_point, set as u64));
            [0, 1, 2, 3]
                .map(|lane| f64::from(cells[lane]) + CELL * (f64::from((digits >> (16 * lane)) as u16) + 0.5) / 65536.0)
        };
        for (set, levels) in scores.chunks_mut(4).enumerate() {
            levels.iter_mut().zip(four_levels(set)).for_each(|(place, level)| *place = level);
        }
        vectorised(
            #[inline(always)]
            || {
                let (whole, rest) = scores.as_chunks_mut::<8>();
                for levels in whole {
                    *levels = normal_scores(*levels);
                }
                rest.iter_mut().for_each(|level| [*level] = normal_scores([*level]));
            },
        );
        if proposal.is_plain() {
            return 1.0;
        }
        // The coordinate after the last score chooses the component.
        proposal.move_a_point(four_levels(scores.len() / 4)[scores.len() % 4], scores)
    }

    /// The scores of the trial at an index.
    pub(crate) fn scores(&self, index: usize, dimensions: usize) -> Vec<f64> {
        let mut scores = vec![0.0; dimensions];
        self.point(index, &mut scores);
        scores
    }
}
