//! The process of a model with clocks.
//!
//! A law is evaluated when its clock starts. Where that makes a difference, a state of the model
//! becomes several, one for each set of laws that the running and paused clocks hold.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;

use super::build::Weighed;
use super::rules::Rules;
use super::space::Space;
use super::weigh::Flow;
use crate::error::Result;
use crate::expr::{Doubles, Interpreter};
use crate::law::{Law, LawKey};
use crate::model::kind::MAX_STATES;
use crate::solve::ProcessBuilder;

/// The clocks whose laws depend on the state, by instance and ascending, each with its law's index.
type Held = Vec<(u32, u32)>;

struct Unfolding<'a, 'r> {
    rules: &'a Rules,
    space: &'a Space,
    run: &'a mut Interpreter<'r, Doubles>,
    states: IndexSet<(u32, Held), FxBuildHasher>,
    laws: IndexMap<LawKey, Law, FxBuildHasher>,
    /// The largest relative error of a law's argument.
    error: f64,
}

/// The flows are in the order of their states and instances. A clock's are probabilities.
pub(super) fn process(
    rules: &Rules,
    space: &Space,
    flows: &[Flow<f64>],
    initial: Vec<(u32, f64)>,
    run: &mut Interpreter<Doubles>,
) -> Result<Weighed> {
    let mut unfolding =
        Unfolding { rules, space, run, states: IndexSet::default(), laws: IndexMap::default(), error: 0.0 };
    let start = |(state, probability)| Ok((unfolding.enter(state, &[], None)?, probability));
    let initial = initial.into_iter().map(start).collect::<Result<_>>()?;

    let mut builder = ProcessBuilder::default();
    while let Some((state, held)) = unfolding.states.get_index(builder.state()).cloned() {
        let [first, end] = [state, state + 1].map(|state| flows.partition_point(|flow| flow.from < state as usize));
        unfolding.expand(state, &held, &flows[first..end], &mut builder)?;
        builder.end_state();
    }
    let origins = unfolding.states.into_iter().map(|(state, _)| state).collect();
    Ok(Weighed { process: builder.finish(initial, None, origins), error: unfolding.error })
}

impl Unfolding<'_, '_> {
    fn expand(&mut self, state: u32, held: &Held, flows: &[Flow<f64>], builder: &mut ProcessBuilder) -> Result<()> {
        let mut instances = Vec::new();
        for flows in flows.chunk_by(|first, second| first.instance == second.instance) {
            let instance = flows[0].instance.expect("in continuous time each flow is a transition's");
            instances.push((instance, self.law(instance, state, held)?, flows));
        }
        let is_instant = instances.iter().any(|(_, law, _)| law.as_ref().is_some_and(|law| law.greatest() == 0.0));

        for (instance, law, flows) in instances {
            let rate = law.as_ref().map_or(Some(1.0), |law| law.rate());
            if is_instant && rate.is_some() {
                continue;
            }
            let mut branches = Vec::new();
            for flow in flows {
                branches.push((self.enter(flow.to as u32, held, Some(instance))?, flow.weight));
            }

            if let Some(rate) = rate {
                branches.into_iter().for_each(|(target, weight)| builder.push_edge(target, weight * rate));
            } else if let Some((law, clock)) = law.zip(self.space.transition(instance, self.rules).clock) {
                builder.push_clock(instance, law, clock.resumes, branches);
            }
        }
        Ok(())
    }

    /// The law that an enabled instance has, if it is a clock.
    fn law(&mut self, instance: u32, state: u32, held: &[(u32, u32)]) -> Result<Option<Law>> {
        if let Some((_, law)) = held.iter().find(|(holder, _)| *holder == instance) {
            return Ok(Some(self.laws[*law as usize].clone()));
        }
        if self.space.transition(instance, self.rules).clock.is_none() {
            return Ok(None);
        }
        self.space.packing.enter(self.space.keys[state as usize], 0, self.run);
        let timing = &self.space.bind(instance, self.rules, self.run).timing;
        let distribution = self.run.value(timing).and_then(|value| value.distribution(&timing.place));
        let distribution = distribution.map_err(|error| self.space.in_state(error, state as usize, self.rules))?;
        self.error = distribution.arguments.iter().map(|argument| argument.relative_error()).fold(self.error, f64::max);
        if distribution.law.as_ref().is_some_and(|law| law.least() < 0.0) {
            let error = timing.place.error("this law can be negative, so it cannot be a clock");
            return Err(self.space.in_state(
                error.hint("truncate it: `truncated(…, 0, inf)`"),
                state as usize,
                self.rules,
            ));
        }
        Ok(distribution.law.clone())
    }

    /// The process's state on entering a state of the model, after an instance has fired.
    fn enter(&mut self, state: u32, before: &[(u32, u32)], fired: Option<u32>) -> Result<u32> {
        let (space, rules) = (self.space, self.rules);
        let enabled = space.enabled_in(state as usize);
        let clock = |instance: u32| space.transition(instance, rules).clock;

        let goes_on = |(instance, _): &(u32, u32)| {
            let is_paused = clock(*instance).is_some_and(|clock| clock.resumes);
            Some(*instance) != fired && (enabled.contains(instance) || is_paused)
        };
        let mut held: Held = before.iter().copied().filter(goes_on).collect();
        for instance in enabled.iter().filter(|instance| clock(**instance).is_some_and(|clock| clock.reads_state)) {
            if let Err(position) = held.binary_search_by_key(instance, |(holder, _)| *holder)
                && let Some(law) = self.law(*instance, state, &[])?
            {
                held.insert(position, (*instance, self.laws.insert_full(law.key(), law).0 as u32));
            }
        }

        if self.states.len() > MAX_STATES {
            let message = "with the laws that its clocks hold, the model has more than 20 million states";
            return Err(rules.place.error(message));
        }
        Ok(self.states.insert_full((state, held)).0 as u32)
    }
}
