//! The process of a model with clocks.
//!
//! A law is evaluated when its clock starts. Where that makes a difference, a state of the model
//! becomes several, one for each set of laws that the running and paused clocks hold.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;

use super::rules::Rules;
use super::space::{MAX_STATES, Space, UNTAKEN};
use super::weigh::remainder;
use crate::error::Result;
use crate::expr::Context;
use crate::law::{Law, LawKey};
use crate::solve::{Process, ProcessBuilder};

/// The clocks whose laws depend on the state, by instance and ascending, each with its law's index.
type Held = Vec<(u32, u32)>;

struct Unfolding<'a, C> {
    rules: &'a Rules,
    space: &'a Space,
    context: &'a mut C,
    frame: &'a mut [f64],
    states: IndexSet<(u32, Held), FxBuildHasher>,
    laws: IndexMap<LawKey, Law, FxBuildHasher>,
}

/// `weights` has a rate or, for a clock, a probability for each of the space's targets.
pub(crate) fn process(
    rules: &Rules,
    space: &Space,
    weights: &[f64],
    initial: Vec<(u32, f64)>,
    context: &mut impl Context,
    frame: &mut [f64],
) -> Result<Process> {
    let branches_of = |instance: &u32| space.transition(*instance, rules).branches.len();
    let mut first_branches = vec![0];
    for state in 0..space.states() {
        first_branches.push(first_branches[state] + space.enabled_in(state).iter().map(branches_of).sum::<usize>());
    }
    let mut unfolding =
        Unfolding { rules, space, context, frame, states: IndexSet::default(), laws: IndexMap::default() };
    let start = |(state, probability)| Ok((unfolding.enter(state, &[], None)?, probability));
    let initial = initial.into_iter().map(start).collect::<Result<_>>()?;
    let mut builder = ProcessBuilder::default();
    while let Some((state, held)) = unfolding.states.get_index(builder.state()).cloned() {
        let enabled = space.enabled_in(state as usize);
        let law = |instance: &u32| unfolding.law(*instance, state, &held);
        let laws: Vec<Option<Law>> = enabled.iter().map(law).collect::<Result<_>>()?;
        let is_instant = laws.iter().flatten().any(|law| law.greatest() == 0.0);
        let mut next_branch = first_branches[state as usize];
        for (instance, law) in enabled.iter().zip(laws) {
            let own = next_branch..next_branch + branches_of(instance);
            next_branch = own.end;
            let rate = law.map_or(Some(1.0), |law| law.rate());
            if is_instant && rate.is_some() {
                continue;
            }
            // What the branches leave over changes no variable, but it does start a clock anew.
            let rest = (state, law.map_or(0.0, |_| remainder(weights[own.clone()].iter().sum())));
            let mut branches = Vec::new();
            for (target, weight) in own.map(|branch| (space.targets[branch], weights[branch])).chain([rest]) {
                if target != UNTAKEN && weight > 0.0 {
                    branches.push((unfolding.enter(target, &held, Some(*instance))?, weight));
                }
            }
            let resumes = space.transition(*instance, rules).clock.is_some_and(|clock| clock.resumes);
            match (law, rate) {
                (Some(law), None) => builder.push_clock(*instance, law, resumes, branches),
                _ => branches
                    .into_iter()
                    .for_each(|(target, weight)| builder.push_edge(target, weight * rate.unwrap_or(1.0))),
            }
        }
        builder.end_state();
    }
    Ok(builder.finish(initial, None, unfolding.states.into_iter().map(|(state, _)| state).collect()))
}

impl<C: Context> Unfolding<'_, C> {
    /// The law that an enabled instance has, if it is a clock.
    fn law(&mut self, instance: u32, state: u32, held: &[(u32, u32)]) -> Result<Option<Law>> {
        if let Some((_, law)) = held.iter().find(|(own, _)| *own == instance) {
            return Ok(Some(self.laws[*law as usize]));
        }
        let transition = self.space.bind(instance, self.rules, self.frame);
        if transition.clock.is_none() {
            return Ok(None);
        }
        self.space.packing.unpack(self.space.keys[state as usize], self.frame);
        let law = transition.timing.law(self.context, self.frame);
        law.map(Some).map_err(|error| self.space.in_state(error, state as usize, self.rules))
    }

    /// The process's state on entering a state of the model, after an instance has fired.
    fn enter(&mut self, state: u32, before: &[(u32, u32)], fired: Option<u32>) -> Result<u32> {
        let (space, rules) = (self.space, self.rules);
        let (enabled, clock) =
            (space.enabled_in(state as usize), |instance: u32| space.transition(instance, rules).clock);
        let goes_on = |(instance, _): &(u32, u32)| {
            Some(*instance) != fired
                && (enabled.contains(instance) || clock(*instance).is_some_and(|clock| clock.resumes))
        };
        let mut held: Held = before.iter().copied().filter(goes_on).collect();
        for instance in enabled.iter().filter(|instance| clock(**instance).is_some_and(|clock| clock.reads_state)) {
            if let Err(position) = held.binary_search_by_key(instance, |(own, _)| *own)
                && let Some(law) = self.law(*instance, state, &[])?
            {
                held.insert(position, (*instance, self.laws.insert_full(law.key(), law).0 as u32));
            }
        }
        if self.states.len() > MAX_STATES {
            return Err(rules
                .place
                .error("with the laws that its clocks hold, the model has more than 20 million states"));
        }
        Ok(self.states.insert_full((state, held)).0 as u32)
    }
}
