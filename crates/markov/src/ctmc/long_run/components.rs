//! Solves the transient states of a chain one strongly connected component after another.
//!
//! In topological order the equations are block triangular. A state that lies on no cycle then takes one division, and
//! elimination fills in nothing between components.

use relitab_base::Result;
use relitab_base::threads::checkpoint;

use crate::ctmc::direct::factors::BalanceProblem;
use crate::process::chain::Chain;
use crate::process::partition::{Classes, Partition};
use crate::wide::Wide;

/// The solution of a problem for the transient states, which `components` cover. `solve_one` takes the index of a block
/// that has cycles, and the problem for that block.
pub(super) fn solve(
    chain: &Chain,
    components: &Partition,
    problem: BalanceProblem,
    solve_one: impl Fn(usize, BalanceProblem) -> Result<Vec<Wide>>,
) -> Result<Vec<Wide>> {
    let transient = &chain.graph.classes().blocks[Classes::TRANSIENT];
    let of_all_states = |given: &[Wide]| {
        let mut values = vec![Wide::ZERO; chain.states()];
        transient.members().zip(given).for_each(|(state, value)| values[state] = *value);
        values
    };
    let mut values = match problem {
        BalanceProblem::Occupancy(inflow) => occupancy(chain, components, of_all_states(inflow), solve_one)?,
        BalanceProblem::Totals(gains) => totals(chain, components, of_all_states(gains), solve_one)?,
        BalanceProblem::Stationary => unreachable!("transient states have no stationary distribution"),
    };
    // The members are in ascending order, so each value moves to a place that has been read.
    transient.members().enumerate().for_each(|(position, state)| values[position] = values[state]);
    values.truncate(transient.states.len());
    Ok(values)
}

/// Turns each state's inflow into its time, along the edges.
fn occupancy(
    chain: &Chain,
    components: &Partition,
    mut values: Vec<Wide>,
    solve_one: impl Fn(usize, BalanceProblem) -> Result<Vec<Wide>>,
) -> Result<Vec<Wide>> {
    for (index, block) in components.blocks.iter().enumerate() {
        checkpoint();
        if block.is_acyclic() {
            for state in block.members() {
                let time = values[state] / Wide::from(chain.leaving_rate(state));
                values[state] = time;
                chain.edges(state).for_each(|(target, rate)| values[target] += time * Wide::from(rate));
            }
            continue;
        }

        let inflow: Vec<Wide> = block.members().map(|state| values[state]).collect();
        if inflow.iter().all(|entering| entering.is_zero()) {
            continue;
        }
        for (state, time) in block.members().zip(solve_one(index, BalanceProblem::Occupancy(&inflow))?) {
            values[state] = time;
            let exits = chain.edges(state).filter(|(target, _)| components.block[*target] as usize != index);
            exits.for_each(|(target, rate)| values[target] += time * Wide::from(rate));
        }
    }
    Ok(values)
}

/// Turns each state's rate of gain into its total, against the edges.
fn totals(
    chain: &Chain,
    components: &Partition,
    mut values: Vec<Wide>,
    solve_one: impl Fn(usize, BalanceProblem) -> Result<Vec<Wide>>,
) -> Result<Vec<Wide>> {
    for (index, block) in components.blocks.iter().enumerate().rev() {
        checkpoint();
        let is_solved = |target: usize| block.is_acyclic() || components.block[target] as usize != index;
        let with_later_gains = |state: usize, values: &[Wide]| {
            let solved = chain.edges(state).filter(|(target, _)| is_solved(*target));
            solved.fold(values[state], |sum, (target, rate)| sum + values[target] * Wide::from(rate))
        };
        if block.is_acyclic() {
            for state in block.members().rev() {
                values[state] = with_later_gains(state, &values) / Wide::from(chain.leaving_rate(state));
            }
            continue;
        }

        let gains: Vec<Wide> = block.members().map(|state| with_later_gains(state, &values)).collect();
        let totals = solve_one(index, BalanceProblem::Totals(&gains))?;
        block.members().zip(totals).for_each(|(state, total)| values[state] = total);
    }
    Ok(values)
}
