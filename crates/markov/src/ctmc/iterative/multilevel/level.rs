//! One level of the aggregation, with all that are coarser.
//!
//! Sweeps settle what is fast, and the chain of the aggregates what is slow. That chain is solved in the same way, in a
//! W-cycle. The corrections of the finest level are combined by the generalised conjugate residual method (Eisenstat,
//! Elman and Schultz, 1983; Notay, 2010).

use relitab_arithmetic::ROUNDING;
use relitab_base::vector::{add_multiple, dot, largest, products, quotients};

use super::aggregates::Aggregates;
use super::balance::{Correction, ScaledBalance};

/// So many corrections are combined at most. Each takes the memory of two vectors.
pub(super) const KEPT_CORRECTIONS: usize = 16;
/// The share of its residual at which the chain of the aggregates counts as solved.
const COARSE_GOAL: f64 = 1e-3;
/// The most corrections that it gets for one of the level above.
const MOST_COARSE_CYCLES: usize = 16;

/// The equations of one level, with the aggregates and the equations of all coarser levels.
pub(super) struct AggregationLevel {
    pub balance: ScaledBalance,
    coarser: Option<Box<(Aggregates, Self)>>,
}

impl AggregationLevel {
    /// Coarsens some equations level by level, for as long as that makes them smaller.
    pub fn new(balance: ScaledBalance) -> Self {
        let coarser = Aggregates::new(&balance).map(|aggregates| {
            let lumped = Self::new(aggregates.lumped(&balance));
            Box::new((aggregates, lumped))
        });
        Self { balance, coarser }
    }

    /// Adds to the factors the combination of at most so many corrections that leaves the least residual, and says how
    /// many.
    pub fn improve(&self, factors: &mut [f64], mut residual: Vec<f64>, goal: f64, most: usize) -> usize {
        let mut earlier: Vec<(Correction, f64)> = Vec::new();
        for count in 1..=most {
            let mut correction = self.correction(&residual);
            for (known, squares) in &earlier {
                let overlap = dot(&correction.supply, &known.supply) / squares;
                add_multiple(&mut correction.supply, -overlap, &known.supply);
                add_multiple(&mut correction.factors, -overlap, &known.factors);
            }
            let squares = dot(&correction.supply, &correction.supply);
            if !squares.is_normal() {
                return count;
            }

            let length = dot(&correction.supply, &residual) / squares;
            add_multiple(factors, length, &correction.factors);
            add_multiple(&mut residual, -length, &correction.supply);
            if largest(&residual) <= goal.max(ROUNDING * largest(factors)) {
                return count;
            }
            earlier.push((correction, squares));
        }
        most
    }

    fn correction(&self, residual: &[f64]) -> Correction {
        let Some((aggregates, lumped)) = self.coarser.as_deref() else {
            return self.balance.correction(residual, vec![0.0; residual.len()]);
        };

        let supply = quotients(&aggregates.sums(&products(residual, &self.balance.outflows)), &lumped.balance.outflows);

        // Each level gets no more work than the one above it.
        let cycles = ((self.balance.size() / lumped.balance.size()) as usize).clamp(1, MOST_COARSE_CYCLES);
        self.balance.correction(residual, aggregates.spread(&lumped.solve_roughly(supply, cycles)))
    }

    /// The factors for a supply, from at most so many corrections, which are added as they come. The combination with
    /// the least residual would shorten them to nothing in a chain that mixes slowly, since the steps between aggregates
    /// leave a large residual even where the error is small.
    fn solve_roughly(&self, mut residual: Vec<f64>, corrections: usize) -> Vec<f64> {
        let (mut factors, goal) = (vec![0.0; residual.len()], COARSE_GOAL * largest(&residual));
        for _ in 0..corrections {
            let correction = self.correction(&residual);
            add_multiple(&mut factors, 1.0, &correction.factors);
            add_multiple(&mut residual, -1.0, &correction.supply);
            if largest(&residual) <= goal {
                break;
            }
        }
        factors
    }
}
