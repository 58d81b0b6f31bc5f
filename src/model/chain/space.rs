//! The reachable states of a model, found breadth first and one at a time.

use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::packing::{Key, Packing};
use super::rules::{Branch, Rules, Transition};
use super::successor::{Visitor, leave, probability};
use crate::error::{Error, Result};
use crate::expr::{Allowed, Arithmetic, Interpreter};
use crate::model::kind::{Jump, StateGraph};
use crate::number;
use crate::solve::{Graph, SUM_TOLERANCE, WEIGHTS};

/// The target of a branch whose weight was zero.
pub(super) const UNTAKEN: u32 = u32::MAX;
/// A model may have so many edges for each state that it may have.
const EDGES_PER_STATE: usize = 20;
/// A low limit on states leaves as much room for edges as this one does.
const STATES_FOR_EDGES: usize = 1_000_000;

pub(super) const ONE: Allowed = Allowed::between(1.0 - SUM_TOLERANCE, 1.0 + SUM_TOLERANCE);

/// A transition at some values of its loop variables.
#[derive(Debug, PartialEq, Eq, Hash)]
pub(super) struct Instance {
    pub transition: usize,
    loops: SmallVec<[i64; 2]>,
}

#[derive(Debug)]
pub(super) struct Space {
    pub packing: Packing,
    pub keys: IndexSet<Key, FxBuildHasher>,
    /// The first so many states are the initial ones.
    pub starts: usize,
    pub instances: IndexSet<Instance, FxBuildHasher>,
    /// State by state, the instances whose guards hold; `ends` says where each state's stop.
    enabled: Vec<u32>,
    ends: Vec<u32>,
    /// For each enabled instance, the target of each of its branches.
    pub targets: Vec<u32>,
    pub graph: Arc<Graph>,
}

pub(super) fn is_too_large(states: usize, edges: usize, most: usize) -> bool {
    states > most || edges > EDGES_PER_STATE * most.max(STATES_FOR_EDGES)
}

pub(super) fn too_large(most: usize, rules: &Rules) -> Error {
    let limits = format!("{most} states, and {EDGES_PER_STATE} times as many edges");
    let error = rules.place.error(format!("the model is too large: the limits are {limits}"));
    error.hint("`--max-states` raises them; a million states take about 300 MB")
}

/// The initial states that have a positive probability.
pub(super) fn initial<A: Arithmetic>(
    rules: &Rules,
    packing: &Packing,
    run: &mut Interpreter<A>,
) -> Result<Vec<(Key, A::Number)>> {
    let (numbers, mut states) = (run.numbers, Vec::new());
    for (loops, branch) in &rules.starts {
        loops.each(run, &mut |run| {
            let probability = start_probability(branch, run)?;
            if !numbers.is_zero(&probability) {
                states.push((packing.apply(0, branch, rules, run)?, probability));
            }
            Ok(())
        })?;
    }

    let total = numbers.sum(states.iter().map(|(_, probability)| probability))?;
    let slack = SUM_TOLERANCE + numbers.blur(&total);
    if let Some(total) = numbers.violation(&total, Allowed::between(1.0 - slack, 1.0 + slack)) {
        let first = rules.starts.iter().find_map(|(_, branch)| branch.probability.as_ref());
        let message = format!("the initial probabilities sum to {}, not to 1", number::brief(total, 12));
        return Err(first.map_or(&rules.place, |code| &code.place).error(message));
    }
    // A sum of symbols is taken to be 1, and stays out of a closed form.
    if numbers.nearest(&total).is_some() {
        for (_, probability) in &mut states {
            *probability = numbers.divide(probability, &total)?;
        }
    }
    Ok(states)
}

/// Another model's probability may be too small for its sign to be known. It is then as good as what it is given as.
fn start_probability<A: Arithmetic>(branch: &Branch, run: &mut Interpreter<A>) -> Result<A::Number> {
    let numbers = run.numbers;
    let found = branch.probability.as_ref().map(|code| run.number(code)).transpose()?;
    match found
        .as_ref()
        .and_then(|found| numbers.nearest(found).filter(|value| value.abs() < 2.0 * numbers.blur(found)))
    {
        Some(value) if value < *WEIGHTS.start() => Ok(numbers.whole(0)),
        Some(_) => Ok(found.expect("it has a value")),
        None => probability(branch, run),
    }
}

/// Adds what leaves one state to a space.
struct Expansion<'a> {
    space: &'a mut Space,
    rules: &'a Rules,
    key: Key,
}

impl<A: Arithmetic> Visitor<A> for Expansion<'_> {
    fn enabled(&mut self, transition: usize, run: &Interpreter<A>) {
        let values = self.rules.transitions[transition]
            .loops
            .slots()
            .filter_map(|slot| run.numbers.nearest(run.frame.get(slot)));
        let (instance, _) = self
            .space
            .instances
            .insert_full(Instance { transition, loops: values.map(|value| value as i64).collect() });
        self.space.enabled.push(instance as u32);
    }

    fn untaken(&mut self) {
        self.space.targets.push(UNTAKEN);
    }

    fn taken(&mut self, branch: &Branch, _: A::Number, run: &mut Interpreter<A>) -> Result<()> {
        let (target, _) = self.space.keys.insert_full(self.space.packing.target(self.key, branch, self.rules, run)?);
        self.space.targets.push(target as u32);
        Ok(())
    }
}

impl Space {
    /// `None` if there are more states than `most`.
    pub fn explore<A: Arithmetic>(most: usize, rules: &Rules, run: &mut Interpreter<A>) -> Result<Option<Self>> {
        let packing = Packing::new(rules, run)?;
        let keys: IndexSet<Key, _> = initial(rules, &packing, run)?.into_iter().map(|(key, _)| key).collect();
        let mut space = Self {
            packing,
            starts: keys.len(),
            keys,
            instances: IndexSet::default(),
            enabled: Vec::new(),
            ends: Vec::new(),
            targets: Vec::new(),
            graph: Arc::default(),
        };

        let mut graph = Graph::default();
        while let Some(key) = space.keys.get_index(graph.states()).copied() {
            let (state, first_target) = (graph.states(), space.targets.len());
            space.packing.enter(key, 0, run);
            let outcome = leave(rules, &mut Expansion { space: &mut space, rules, key }, run);
            outcome.map_err(|error| space.in_state(error, state, rules))?;

            for target in &space.targets[first_target..] {
                if *target != UNTAKEN && *target as usize != state {
                    graph.push_edge(*target);
                }
            }
            graph.end_state();
            space.ends.push(space.enabled.len() as u32);
            if is_too_large(space.keys.len(), space.targets.len(), most) {
                return Ok(None);
            }
        }
        space.graph = Arc::new(graph);
        Ok(Some(space))
    }

    pub fn states(&self) -> usize {
        self.keys.len()
    }

    pub fn bytes(&self) -> usize {
        let of_keys = 2 * self.states() * size_of::<Key>();
        of_keys + size_of_val(&self.enabled[..]) + size_of_val(&self.targets[..]) + self.graph.bytes()
    }

    /// The instances whose guards hold in a state.
    pub fn enabled_in(&self, state: usize) -> &[u32] {
        let first = state.checked_sub(1).map_or(0, |previous| self.ends[previous]);
        &self.enabled[first as usize..self.ends[state] as usize]
    }

    pub fn transition<'r>(&self, instance: u32, rules: &'r Rules) -> &'r Transition {
        &rules.transitions[self.instances[instance as usize].transition]
    }

    /// The transition of an instance, with its loop variables put into the frame.
    pub fn bind<'r, A: Arithmetic>(&self, instance: u32, rules: &'r Rules, run: &mut Interpreter<A>) -> &'r Transition {
        let Instance { transition, loops } = &self.instances[instance as usize];
        let transition = &rules.transitions[*transition];
        for (slot, value) in transition.loops.slots().zip(loops) {
            run.frame.set(slot, run.numbers.whole(*value));
        }
        transition
    }

    /// The same, with a state's variables too.
    pub fn bind_in<'r, A: Arithmetic>(
        &self,
        state: usize,
        instance: u32,
        rules: &'r Rules,
        run: &mut Interpreter<A>,
    ) -> &'r Transition {
        self.packing.enter(self.keys[state], 0, run);
        self.bind(instance, rules, run)
    }

    pub fn in_state(&self, error: Error, state: usize, rules: &Rules) -> Error {
        self.packing.in_state(error, self.keys[state], rules)
    }

    pub fn drawing(&self, rules: &Rules) -> StateGraph {
        let (mut jumps, mut targets) = (Vec::new(), self.targets.iter());
        for from in 0..self.states() {
            for instance in self.enabled_in(from) {
                let Instance { transition, loops } = &self.instances[*instance as usize];
                let branches = (0..rules.transitions[*transition].branches.len()).zip(&mut targets);
                for (branch, to) in branches.filter(|(_, to)| **to != UNTAKEN) {
                    jumps.push(Jump { from, to: *to as usize, transition: *transition, loops: loops.to_vec(), branch });
                }
            }
        }
        StateGraph {
            states: self.keys.iter().map(|key| self.packing.variables(*key).collect()).collect(),
            starts: self.starts,
            jumps,
        }
    }
}
