//! The visits to each state before a hub, by aggregation. Each solution gives the weights of the next, until it is
//! proved.

use relitab_base::vector::{add_multiple, products};

use super::{Multilevel, reweigh};
use crate::ctmc::iterative::gauss_seidel;
use crate::process::chain::{Chain, ChainBuilder};

/// Sweeps of Gauss–Seidel give the first weights. They end when they have reached every state, or after so many.
const MOST_SWEEPS: usize = 24;
/// The first weight of a state to which those sweeps have brought less.
const LEAST_WEIGHT: f64 = 1e-200;
/// The flows of a smaller weight could underflow.
const LEAST_SAFE_WEIGHT: f64 = 1e-250;
/// The weights are good enough once a cycle changes none by more than this factor.
const NEAR: f64 = 1.5;
/// The cycles within which that must happen.
const MOST_CYCLES: usize = 24;
/// The solutions that are tried before aggregation gives up.
const MOST_SOLUTIONS: usize = 3;
/// A solution that is not proved may be negative. It then lowers a weight to this share.
const LEAST_SHARE_KEPT: f64 = 0.1;

/// The accuracy that a solution must prove, and the work that it may take.
#[derive(Clone, Copy)]
pub struct IterationLimits {
    /// The relative error of each count.
    pub tolerance: f64,
    /// The passes over the edges that one solution may take.
    pub most_passes: f64,
}

/// The visits to each state before the hub is reached or the block is left, from the masses `start`; `None` if they are
/// not proved within the limits.
pub fn visits_until(
    jumps: &Chain,
    exits: &[f64],
    hub: usize,
    start: &[f64],
    limits: IterationLimits,
) -> Option<Vec<f64>> {
    let first_visits = first_visits(jumps, hub, start);
    let is_reached = |state: usize| first_visits[state] > 0.0;

    // A jump to the hub is an exit. A state that is not reached stands alone, and has one visit until the end.
    let (mut builder, mut exits) = (ChainBuilder::default(), exits.to_vec());
    let (mut inflows, mut weights) = (start.to_vec(), first_visits.clone());
    for state in 0..jumps.states() {
        if is_reached(state) {
            for (target, share) in jumps.edges(state) {
                if target == hub { exits[state] += share } else { builder.push_edge(target as u32, share) }
            }
        } else {
            (exits[state], inflows[state], weights[state]) = (1.0, 1.0, 1.0);
        }
        builder.end_state();
    }

    let visits = refined(&builder.finish(Vec::new(), None), &exits, &inflows, weights, limits)?;
    Some((0..visits.len()).map(|state| if is_reached(state) { visits[state] } else { 0.0 }).collect())
}

/// A first guess at the visits, which is positive in the states that can be reached, and 0 in the others.
fn first_visits(jumps: &Chain, hub: usize, start: &[f64]) -> Vec<f64> {
    let (mut pending, mut visits) = (start.to_vec(), vec![0.0; start.len()]);
    let is_reached = jumps.graph.reached_without(|state| start[state] > 0.0, |state| state == hub);
    for _ in 0..MOST_SWEEPS {
        gauss_seidel::sweep(jumps, hub, &mut pending, &mut visits);
        if visits.iter().zip(&is_reached).all(|(count, is_reached)| !is_reached || *count >= LEAST_WEIGHT) {
            break;
        }
    }
    visits
        .iter()
        .zip(is_reached)
        .map(|(count, is_reached)| if is_reached { count.max(LEAST_WEIGHT) } else { 0.0 })
        .collect()
}

/// The visits, from a guess at them. Each round solves for what the weights lack, so that rounding shrinks as they
/// improve.
fn refined(
    chain: &Chain,
    exits: &[f64],
    inflows: &[f64],
    mut weights: Vec<f64>,
    limits: IterationLimits,
) -> Option<Vec<f64>> {
    let IterationLimits { tolerance, most_passes } = limits;
    for cycle in 1.. {
        let change = reweigh(chain, exits, inflows, &mut weights);
        if cycle > MOST_CYCLES || !weights.iter().all(|weight| (LEAST_SAFE_WEIGHT..f64::INFINITY).contains(weight)) {
            return None;
        }
        if change <= NEAR {
            break;
        }
    }
    for _ in 0..MOST_SOLUTIONS {
        let mut lacking = chain.net_inflows(&weights);
        add_multiple(&mut lacking, 1.0, inflows);
        add_multiple(&mut lacking, -1.0, &products(exits, &weights));

        let mut solver = Multilevel::new(chain, exits, weights.clone(), most_passes);
        let sensitivities = solver.sensitivities()?;
        let change = solver.solve(&lacking, solver.residual_for(tolerance / 4.0, &sensitivities));
        let mut visits = change.times;
        add_multiple(&mut visits, 1.0, &weights);
        if visits
            .iter()
            .zip(&sensitivities)
            .all(|(count, sensitivity)| change.residual * sensitivity <= tolerance * count)
        {
            return Some(visits);
        }

        weights.iter_mut().zip(visits).for_each(|(weight, count)| *weight = count.max(LEAST_SHARE_KEPT * *weight));
    }
    None
}
