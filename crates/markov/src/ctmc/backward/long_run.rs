//! Long-run averages and totals from every state. The graph settles what is 0, certain or infinite, and equations give
//! the rest.

use relitab_base::{Algorithm, Result, Strategy};

use super::StateValues;
use crate::accuracy::bound::elimination_error;
use crate::accuracy::method::Method;
use crate::ctmc::direct::factors::BalanceProblem;
use crate::ctmc::iterative::cycles;
use crate::ctmc::long_run::system::{BlockSystem, algorithm, fine_error};
use crate::process::chain::Chain;
use crate::process::partition::Classes;
use crate::wide::Wide;

/// The long-run average of a reward that is nowhere negative, from each state.
pub(super) fn averages(chain: &Chain, reward: &[f64], strategy: &Strategy) -> Result<StateValues> {
    let mut ends = in_closed_classes(chain, reward, strategy)?;
    let (classes, top) = (chain.graph.classes(), ends.values.iter().copied().fold(0.0, f64::max));
    let can_gain = chain.graph.leads_to(|state| ends.values[state] > 0.0);
    let can_fall_short = chain.graph.leads_to(|state| classes.is_recurrent(state) && ends.values[state] < top);
    for (value, _) in ends.values.iter_mut().zip(&can_fall_short).filter(|(_, can_fall_short)| !**can_fall_short) {
        *value = top;
    }

    let open = chain.halting(|state| classes.is_recurrent(state) || !can_gain[state] || !can_fall_short[state]);
    let before = until_it_halts(&open, &open.flows(|_, target| ends.values[target]), strategy)?;
    let values = before.values.iter().zip(&ends.values).map(|(before, end)| (before + end).min(top)).collect();
    Ok(StateValues { values, error: ends.error + before.error, methods: ends.methods.with(before.methods) })
}

/// The integral over all time of a reward that is nowhere negative, from each state.
pub(super) fn totals(chain: &Chain, reward: &[f64], strategy: &Strategy) -> Result<StateValues> {
    let classes = chain.graph.classes();
    let can_gain = chain.graph.leads_to(|state| reward[state] > 0.0);
    let is_endless = chain.graph.leads_to(|state| classes.is_recurrent(state) && reward[state] > 0.0);

    let mut found = until_it_halts(&chain.halting(|state| !can_gain[state] || is_endless[state]), reward, strategy)?;
    for (value, _) in found.values.iter_mut().zip(is_endless).filter(|(_, is_endless)| *is_endless) {
        *value = f64::INFINITY;
    }
    Ok(found)
}

/// The mean of its class for each recurrent state, and 0 for the others.
fn in_closed_classes(chain: &Chain, reward: &[f64], strategy: &Strategy) -> Result<StateValues> {
    let (classes, mut found) = (chain.graph.classes(), StateValues::exact(vec![0.0; chain.states()]));
    for class in classes.closed() {
        let rewards: Vec<f64> = classes.blocks[class].members().map(|state| reward[state]).collect();
        let mut mean = rewards[0];
        if rewards.iter().any(|reward| *reward != mean) {
            let weights = BlockSystem::new(chain, class, strategy).solve(BalanceProblem::Stationary)?;
            mean = (Wide::dot(&weights, &rewards) / weights.iter().copied().sum()).nearest();
            let is_iterated = algorithm(&chain.graph, strategy) != Algorithm::Elimination;
            found = StateValues {
                error: found.error.max(error(chain, is_iterated, strategy)),
                methods: method(is_iterated).into(),
                ..found
            };
        }
        classes.blocks[class].members().for_each(|state| found.values[state] = mean);
    }
    Ok(found)
}

/// What is gained in the transient states.
fn until_it_halts(chain: &Chain, gains: &[f64], strategy: &Strategy) -> Result<StateValues> {
    let (transient, mut values) = (&chain.graph.classes().blocks[Classes::TRANSIENT], vec![0.0; chain.states()]);
    if transient.states.is_empty() {
        return Ok(StateValues::exact(values));
    }
    let system = BlockSystem::new(chain, Classes::TRANSIENT, strategy);
    let gains = Vec::from_iter(transient.members().map(|state| Wide::from(gains[state])));
    let totals = system.solve(BalanceProblem::Totals(&gains))?;
    for (state, total) in transient.members().zip(totals) {
        values[state] = total.narrow()?;
    }
    let is_iterated = system.has_swept.get();
    Ok(StateValues { values, error: error(chain, is_iterated, strategy), methods: method(is_iterated).into() })
}

fn method(is_iterated: bool) -> Method {
    if is_iterated { Method::Iteration } else { Method::Gth }
}

fn error(chain: &Chain, is_iterated: bool, strategy: &Strategy) -> f64 {
    elimination_error(chain.states()) + if is_iterated { cycles::ERROR } else { fine_error(&chain.graph, strategy) }
}
