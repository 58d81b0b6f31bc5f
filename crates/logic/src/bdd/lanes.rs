//! The probability of a condition in many trials at once, in plain doubles.

use std::array::from_fn;

use relitab_arithmetic::Field;
use relitab_base::Result;
use relitab_base::vector::vectorised;

use super::{Bdd, ProbabilityPair};

/// The trials of one pass over a diagram. With more, the probabilities of its nodes would leave the processor's caches.
const AT_ONCE: usize = 16;

/// The arithmetic of so many doubles, each by itself.
struct LaneField;

impl Field for LaneField {
    type Number = [f64; AT_ONCE];

    fn whole(&self, value: i64) -> Self::Number {
        [value as f64; AT_ONCE]
    }

    fn is_zero(&self, number: &Self::Number) -> bool {
        *number == [0.0; AT_ONCE]
    }

    #[inline(always)]
    fn add(&self, left: &Self::Number, right: &Self::Number) -> Result<Self::Number> {
        Ok(from_fn(|lane| left[lane] + right[lane]))
    }

    fn subtract(&self, left: &Self::Number, right: &Self::Number) -> Result<Self::Number> {
        Ok(from_fn(|lane| left[lane] - right[lane]))
    }

    #[inline(always)]
    fn multiply(&self, left: &Self::Number, right: &Self::Number) -> Result<Self::Number> {
        Ok(from_fn(|lane| left[lane] * right[lane]))
    }

    fn divide(&self, left: &Self::Number, right: &Self::Number) -> Result<Self::Number> {
        Ok(from_fn(|lane| left[lane] / right[lane]))
    }
}

impl Bdd {
    /// The probability of the condition in each of N trials, from that of each event which it reads, with its index.
    pub fn probabilities<const N: usize>(
        &self,
        events: &[(usize, ProbabilityPair<&[f64; N]>)],
    ) -> ProbabilityPair<[f64; N]> {
        const { assert!(N.is_multiple_of(AT_ONCE)) };
        let count = events.iter().map(|(event, _)| event + 1).max().unwrap_or(0);
        let (mut all, mut found) = (
            vec![ProbabilityPair::certain(false, &LaneField); count],
            ProbabilityPair { holds: [0.0; N], fails: [0.0; N] },
        );
        for first in (0..N).step_by(AT_ONCE) {
            for (event, probability) in events {
                all[*event] = probability.map(|side| from_fn(|lane| side[first + lane]));
            }
            // The processor's widest vectors give the same digits, since no product is fused with a sum.
            let pass = vectorised(
                #[inline(always)]
                || self.probability(&all, &LaneField),
            );
            let ProbabilityPair { holds, fails } = pass.expect("doubles do not fail");
            found.holds[first..first + AT_ONCE].copy_from_slice(&holds);
            found.fails[first..first + AT_ONCE].copy_from_slice(&fails);
        }
        found
    }
}
