//! The equations of one term of the series, x (1/h - Q) = inflow, solved by iteration or by elimination.
//!
//! Either way keeps account of the errors of its solutions.

use std::sync::Arc;

use relitab_arithmetic::ROUNDING;
use relitab_base::vector::{add_multiple, products};

use super::support::Support;
use crate::ctmc::direct::multifrontal::{self, Multifrontal};
use crate::ctmc::iterative::multilevel::{Multilevel, reweigh};
use crate::process::chain::Chain;
use crate::process::fronts::{Fronts, MinimumDegreeOrder};
use crate::process::sweep_order::SweepOrder;

/// About the number of terms of a time step.
pub(super) const USUAL_TERMS: f64 = 25.0;
/// A time step that promised to be affordable is not given up before it has cost so many times that.
const MOST_OVERRUN: f64 = 2.0;
/// The roundings of a solution by elimination, as a share of what the sizes of its inflows would give.
const ROUNDINGS_A_SOLUTION: f64 = 32.0;

/// A solver of x (1/h - Q) = inflow, for one chain and one unit h.
pub(super) trait Resolvent {
    /// The solution for some inflows. Its error counts `importance` times, and should then be within a `share` of each
    /// state's probability.
    fn solve(&mut self, inflows: &[f64], importance: f64, share: f64) -> Vec<f64>;

    /// A bound on each state's error from all solutions so far.
    fn errors(&mut self) -> Vec<f64>;

    /// The work so far, in passes over the edges.
    fn passes(&self) -> f64;

    /// Whether further solutions are of no use.
    fn has_given_up(&self) -> bool;
}

/// The resolvent by multilevel aggregation.
pub(super) struct IterativeResolvent {
    /// The solver and its sensitivities have the states in this order.
    order: SweepOrder,
    solver: Multilevel,
    sensitivities: Option<Vec<f64>>,
    /// The sums of the residuals so far, by their importance: of the largest, and of each state's own.
    residuals: f64,
    unbalanced: Vec<f64>,
    /// The goal of the latest solution that has missed it.
    missed: Option<f64>,
    /// What a whole time step would take, going by the latest solution.
    pub expected_passes: f64,
    affordable: f64,
}

impl IterativeResolvent {
    /// Builds the levels for a support, where a time step may cost `affordable` passes over the edges.
    pub fn new(support: &Support, unit: f64, affordable: f64) -> Self {
        let home = (0..support.states.len())
            .max_by(|first, second| support.outflow(*first).total_cmp(&support.outflow(*second)));
        let order = SweepOrder::by_distance_to(&support.chain.graph, home.unwrap_or(0));
        let (chain, mut weights) = (&order.renumbered(&support.chain), order.arranged(&support.weights));
        let exits = vec![1.0 / unit; chain.states()];
        reweigh(chain, &exits, &products(&weights, &exits), &mut weights);

        let mut solver = Multilevel::new(chain, &exits, weights, MOST_OVERRUN * affordable);
        let sensitivities = solver.sensitivities();
        let expected_passes = if sensitivities.is_some() { 0.0 } else { f64::INFINITY };
        Self {
            order,
            solver,
            sensitivities,
            residuals: 0.0,
            unbalanced: vec![0.0; chain.states()],
            missed: None,
            expected_passes,
            affordable,
        }
    }
}

impl Resolvent for IterativeResolvent {
    fn solve(&mut self, inflows: &[f64], importance: f64, share: f64) -> Vec<f64> {
        let goal = self.solver.residual_for(share / importance, self.sensitivities.as_deref().unwrap_or_default());
        let before = self.solver.passes;
        let solution = self.solver.solve(&self.order.arranged(inflows), goal);
        self.expected_passes = USUAL_TERMS * (self.solver.passes - before);
        self.residuals += importance * solution.residual;
        add_multiple(&mut self.unbalanced, importance, &solution.unbalanced);
        if solution.residual > goal {
            self.missed = Some(goal);
        }
        self.order.restored(&solution.times)
    }

    fn errors(&mut self) -> Vec<f64> {
        // Rounding in a few states can keep the largest residual up. One more solution then finds what the residuals
        // really do.
        let (mut errors, residual) = match self.missed {
            Some(goal) => {
                let solution = self.solver.solve(&self.unbalanced, goal);
                (solution.times, solution.residual)
            }
            None => (vec![0.0; self.unbalanced.len()], self.residuals),
        };
        add_multiple(&mut errors, residual, self.sensitivities.as_deref().unwrap_or_default());
        self.order.restored(&errors)
    }

    fn passes(&self) -> f64 {
        self.solver.passes
    }

    fn has_given_up(&self) -> bool {
        self.expected_passes > self.affordable || self.solver.is_exhausted() || !self.residuals.is_finite()
    }
}

/// The right-hand side whose solution bounds the roundings of elimination, for right-hand sides of these sizes.
pub(super) fn roundings(sizes: &[f64]) -> Vec<f64> {
    sizes.iter().map(|size| ROUNDINGS_A_SOLUTION * ROUNDING * size).collect()
}

/// The resolvent by multifrontal elimination.
pub(super) struct FactoredResolvent {
    factors: Multifrontal,
    /// For each state, the sizes of its inflows so far, by their importance.
    sizes: Vec<f64>,
    passes: f64,
    passes_a_solution: f64,
}

impl FactoredResolvent {
    /// Factorises 1/h - Q. If a time step would take more than `most_passes` passes over the edges, the error says
    /// about how many.
    pub fn new(chain: &Chain, unit: f64, most_passes: f64) -> Result<Self, f64> {
        let states: Vec<u32> = (0..chain.states() as u32).collect();
        let order = MinimumDegreeOrder::new(&chain.graph, &states).ok_or(f64::INFINITY)?;
        let (passes, passes_a_solution) = (multifrontal::passes(order.work, chain), order.entries / chain.size());
        let of_a_step = passes + USUAL_TERMS * passes_a_solution;
        if of_a_step > most_passes {
            return Err(of_a_step);
        }
        let factors = Multifrontal::new(Arc::new(Fronts::new(&chain.graph, &states, order)), &chain.rates, 1.0 / unit);
        Ok(Self { factors, sizes: vec![0.0; chain.states()], passes, passes_a_solution })
    }

    /// The factors made ready for another time step, with no errors and no work so far.
    pub fn for_another_step(self) -> Self {
        Self { sizes: vec![0.0; self.sizes.len()], passes: 0.0, ..self }
    }

    /// The memory that the factors take.
    pub fn bytes(&self) -> usize {
        self.factors.bytes() + size_of_val(&self.sizes[..])
    }
}

impl Resolvent for FactoredResolvent {
    fn solve(&mut self, inflows: &[f64], importance: f64, _: f64) -> Vec<f64> {
        self.passes += self.passes_a_solution;
        self.sizes.iter_mut().zip(inflows).for_each(|(size, inflow)| *size += importance * inflow.abs());
        self.factors.occupancy(inflows)
    }

    fn errors(&mut self) -> Vec<f64> {
        self.passes += self.passes_a_solution;
        self.factors.occupancy(&roundings(&self.sizes))
    }

    fn passes(&self) -> f64 {
        self.passes
    }

    fn has_given_up(&self) -> bool {
        false
    }
}
