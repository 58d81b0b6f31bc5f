//! The reachable states of a model, found breadth first.

use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::packing::{Key, Packing};
use super::rules::{Rules, Transition};
use crate::error::{Error, Result};
use crate::expr::{Code, Context};
use crate::number;
use crate::solve::Graph;

pub(crate) const MAX_STATES: usize = 20_000_000;

/// How far probabilities may miss their sum by rounding.
pub(crate) const SUM_TOLERANCE: f64 = 1e-10;

/// The target of a branch whose weight was zero.
pub(crate) const UNTAKEN: u32 = u32::MAX;

#[derive(Debug)]
pub(crate) struct Space {
    pub(crate) packing: Packing,
    pub(crate) keys: IndexSet<Key, FxBuildHasher>,
    /// The first so many states are the initial ones.
    pub(crate) starts: usize,
    /// A transition's index, followed by the values of its loop variables.
    pub(crate) instances: IndexSet<Box<[i64]>, FxBuildHasher>,
    /// State by state, the instances whose guards hold; `ends` says where each state's stop.
    pub(crate) enabled: Vec<u32>,
    pub(crate) ends: Vec<u32>,
    /// For each enabled instance, the target of each of its branches.
    pub(crate) targets: Vec<u32>,
    pub(crate) graph: Arc<Graph>,
}

pub(crate) fn too_large(most: usize, rules: &Rules) -> Error {
    let error =
        rules.place.error(format!("the model is too large: the limits are {most} states, and 20 times as many edges"));
    error.hint("`--max-states` raises them; a million states take about 300 MB")
}

/// The initial states that have a positive probability.
pub(crate) fn initial(
    rules: &Rules,
    packing: &Packing,
    context: &mut impl Context,
    frame: &mut [f64],
) -> Result<Vec<(Key, f64)>> {
    let mut states = Vec::new();
    for (loops, branch) in &rules.starts {
        loops.each(context, frame, &mut |context, frame| {
            let probability = branch.probability(context, frame)?;
            if probability > 0.0 {
                states.push((packing.apply(0, branch, rules, context, frame)?, probability));
            }
            Ok(())
        })?;
    }
    let total: f64 = states.iter().map(|(_, probability)| probability).sum();
    if (total - 1.0).abs() > SUM_TOLERANCE {
        let place = rules
            .starts
            .iter()
            .find_map(|(_, branch)| branch.probability.as_ref())
            .map_or(&rules.place, |code| &code.place);
        return Err(
            place.error(format!("the initial probabilities sum to {}, not to 1", number::brief(total + 0.0, 12)))
        );
    }
    states.iter_mut().for_each(|(_, probability)| *probability /= total);
    Ok(states)
}

impl Space {
    pub fn explore(most: usize, rules: &Rules, context: &mut impl Context, frame: &mut [f64]) -> Result<Self> {
        Self::explore_up_to(most, rules, context, frame)?.ok_or_else(|| too_large(most, rules))
    }

    /// `None` if there are more states than that.
    pub fn explore_up_to(
        most: usize,
        rules: &Rules,
        context: &mut impl Context,
        frame: &mut [f64],
    ) -> Result<Option<Self>> {
        let packing = Packing::new(rules, context, frame)?;
        let keys: IndexSet<Key, _> =
            initial(rules, &packing, context, frame)?.into_iter().map(|(key, _)| key).collect();
        let (enabled, ends, targets) = (Vec::new(), Vec::new(), Vec::new());
        let mut space = Self {
            packing,
            starts: keys.len(),
            keys,
            instances: IndexSet::default(),
            enabled,
            ends,
            targets,
            graph: Arc::default(),
        };
        let (mut graph, mut instance) = (Graph::default(), Vec::new());
        while graph.states() < space.keys.len() {
            let (state, first) = (graph.states(), space.targets.len());
            space
                .expand(state, rules, &mut instance, context, frame)
                .map_err(|error| space.in_state(error, state, rules))?;
            let leaves = |target: &&u32| **target != UNTAKEN && **target as usize != state;
            space.targets[first..].iter().filter(leaves).for_each(|target| graph.push_edge(*target));
            graph.end_state();
            space.ends.push(space.enabled.len() as u32);
            if space.keys.len() > most || space.targets.len() > 20 * most.max(1_000_000) {
                return Ok(None);
            }
        }
        space.graph = Arc::new(graph);
        rules.coverage.note(space.instances.iter().map(|instance| instance[0] as usize));
        Ok(Some(space))
    }

    fn expand(
        &mut self,
        state: usize,
        rules: &Rules,
        instance: &mut Vec<i64>,
        context: &mut impl Context,
        frame: &mut [f64],
    ) -> Result<()> {
        let key = self.keys[state];
        self.packing.unpack(key, frame);
        for (index, transition) in rules.transitions.iter().enumerate() {
            if !transition.from.is_empty() && !transition.from.contains(&(key as usize)) {
                continue;
            }
            transition.loops.each(context, frame, &mut |context, frame| {
                if !transition.when.as_ref().map_or(Ok(true), |when| when.holds(context, frame))? {
                    return Ok(());
                }
                instance.clear();
                instance.push(index as i64);
                instance.extend(transition.loops.0.iter().map(|(slot, _)| frame[*slot] as i64));
                let known = self.instances.get_index_of(&instance[..]);
                self.enabled.push(known.unwrap_or_else(|| self.instances.insert_full(instance[..].into()).0) as u32);
                let rate = transition.rate(rules.is_discrete, context, frame)?;
                for branch in &transition.branches {
                    let mut target = UNTAKEN;
                    if rate > 0.0 && branch.probability(context, frame)? > 0.0 {
                        let next = self.packing.apply(key, branch, rules, context, frame);
                        target = self
                            .keys
                            .insert_full(next.map_err(|error| error.hint("guard the transition with `when`"))?)
                            .0 as u32;
                    }
                    self.targets.push(target);
                }
                Ok(())
            })?;
        }
        Ok(())
    }

    pub fn states(&self) -> usize {
        self.keys.len()
    }

    /// The instances whose guards hold in a state.
    pub(crate) fn enabled_in(&self, state: usize) -> &[u32] {
        let first = state.checked_sub(1).map_or(0, |previous| self.ends[previous]);
        &self.enabled[first as usize..self.ends[state] as usize]
    }

    pub(crate) fn transition<'r>(&self, instance: u32, rules: &'r Rules) -> &'r Transition {
        &rules.transitions[self.instances[instance as usize][0] as usize]
    }

    /// The transition of an instance, with its loop variables put into the frame.
    pub(crate) fn bind<'r>(&self, instance: u32, rules: &'r Rules, frame: &mut [f64]) -> &'r Transition {
        let (transition, values) = (self.transition(instance, rules), &self.instances[instance as usize][1..]);
        transition.loops.0.iter().zip(values).for_each(|((slot, _), value)| frame[*slot] = *value as f64);
        transition
    }

    pub(crate) fn in_state(&self, error: Error, state: usize, rules: &Rules) -> Error {
        self.packing.in_state(error, self.keys[state], rules)
    }

    /// An expression's value in every state. The state's variables go to `first_slot` and on.
    pub fn values(
        &self,
        code: &Code,
        first_slot: usize,
        rules: &Rules,
        context: &mut impl Context,
        frame: &mut [f64],
    ) -> Result<Vec<f64>> {
        self.packing.values(self.keys.iter().copied(), code, first_slot, rules, context, frame)
    }
}
