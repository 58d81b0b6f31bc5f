//! The labels "init" and "deadlock", which any chain has.

use relitab_base::Place;
use relitab_expr::{Ast, Folding, Loop, Operator, StateNames, Syntax};

use super::compose::both;
use crate::types::model::chain::{Assignment, Branch, ChainDescription, Start, Timing, Transition};

/// The names of the built-in labels.
pub(super) const NAMES: [&str; 2] = ["init", "deadlock"];

/// The condition of a built-in label, or `None` for any other name.
pub(super) fn label(name: &str, chain: &ChainDescription, names: &StateNames, place: &Place) -> Option<Ast> {
    let state = |index: usize| Ast::name(names.states.get_index(index).map_or("", |(name, _)| name), place);
    match (name, &chain.initial_condition) {
        ("init", Some(condition)) => Some(condition.clone()),
        ("init", None) => {
            Some(Ast::any(chain.starts.iter().map(|start| is_at(start, chain, names, state, place)).collect(), place))
        }
        ("deadlock", _) => {
            let can_fire = chain.transitions.iter().map(|transition| can_fire(transition, chain, state, place));
            Some(Ast::any(can_fire.collect(), place).logical_not())
        }
        _ => None,
    }
}

/// The condition that the chain is in an initial state of `start` that has a positive probability.
fn is_at(
    start: &Start,
    chain: &ChainDescription,
    names: &StateNames,
    state: impl Fn(usize) -> Ast,
    place: &Place,
) -> Ast {
    let value = |variable: usize| start.branch.value_of(variable).unwrap_or(&chain.ranges[variable].0).clone();
    let has_its_value = |(variable, name): (usize, &String)| match chain.families.get(&variable) {
        None => Ast::name(name, place).joined(Operator::Equal, value(variable)),
        Some(loops) => members_are_at(&start.branch, variable, (name, loops), &chain.ranges[variable].0),
    };
    let mut parts: Vec<Ast> = names.variables.iter().enumerate().map(has_its_value).collect();
    if let (true, Syntax::Number(index)) = (names.variables.is_empty(), value(0).syntax) {
        parts.push(state(index as usize));
    }
    parts.extend(start.branch.probability.iter().map(is_positive));
    for_some(&start.loops, Ast::all(parts, place))
}

/// The condition that each member of a family has the value that a start gives it, or else its `lowest`.
fn members_are_at(start: &Branch, variable: usize, (name, loops): (&str, &[Loop]), lowest: &Ast) -> Ast {
    let place = &lowest.place;
    let own: Vec<Ast> = loops.iter().map(|over| Ast::name(&over.name.value, place)).collect();
    let mut wanted = lowest.clone();
    for Assignment { indices, value, .. } in start.set.iter().filter(|set| set.variable == variable) {
        let is_picked = own.iter().zip(indices).map(|(own, index)| own.clone().joined(Operator::Equal, index.clone()));
        let position = |(own, over): (&Ast, &Loop)| {
            own.clone().joined(Operator::Subtract, over.from.clone()).joined(Operator::Add, Ast::number(1.0, place))
        };
        let positions: Vec<Ast> = own.iter().zip(loops).skip(indices.len()).map(position).collect();
        let value = if let Syntax::List(_) = value.syntax { value.clone().indexed(&positions) } else { value.clone() };
        wanted = Ast::call("if", [Ast::all(is_picked.collect(), place), value, wanted], place);
    }
    for_some(loops, Ast::name(name, place).indexed(&own).joined(Operator::Unequal, wanted)).logical_not()
}

/// The condition that a transition is enabled, and has a positive rate if it has a rate of its own.
fn can_fire(transition: &Transition, chain: &ChainDescription, state: impl Fn(usize) -> Ast, place: &Place) -> Ast {
    let from = Ast::chained(Operator::Or, transition.from.iter().copied().map(state).collect());
    let has_a_rate = match &transition.timing {
        Timing::Rate(Ast { syntax: Syntax::Number(rate), .. }) if *rate > 0.0 => None,
        Timing::Rate(rate) if !chain.shares_steps_equally => Some(is_positive(rate)),
        Timing::Immediate { weight, .. } => Some(is_positive(weight)),
        _ => None,
    };
    let parts = from.into_iter().chain(transition.when.clone()).chain(has_a_rate);
    for_some(&transition.loops, parts.fold(Ast::number(1.0, place), |all, part| both(Operator::And, all, part)))
}

fn is_positive(weight: &Ast) -> Ast {
    weight.clone().joined(Operator::Greater, Ast::number(0.0, &weight.place))
}

/// The condition that `condition` holds for some values of these loops.
fn for_some(loops: &[Loop], condition: Ast) -> Ast {
    loops.iter().rfold(condition, |condition, over| {
        let place = condition.place.clone();
        let body = condition.joined(Operator::Unequal, Ast::number(0.0, &place)).into();
        is_positive(&Ast { syntax: Syntax::Fold { folding: Folding::Sum, over: over.clone().into(), body }, place })
    })
}
