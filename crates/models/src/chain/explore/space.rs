//! The reachable states of a model, found breadth first and one at a time.

use std::sync::Arc;

use indexmap::IndexSet;
use relitab_base::memory::MemoryWatch;
use relitab_base::threads::checkpoint;
use relitab_base::{Error, Result};
use relitab_expr::{Allowed, Arithmetic, Interpreter};
use relitab_markov::{Graph, SUM_TOLERANCE};
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::initial::initial;
use super::packing::{Packing, StateKey};
use super::successor::{SuccessorVisitor, visit_successors};
use crate::chain::rules::{ChainRules, CompiledBranch, CompiledTransition};
use crate::interface::{Jump, StateGraph};
use crate::limits::chain_bytes;

/// The message for immediate transitions that only a cut keeps from going on.
pub const TRAP_AT_A_CUT: &str = "immediate transitions raise a variable without an upper end too far, or for ever";

/// The target of a branch whose weight was zero.
pub const UNTAKEN: u32 = u32::MAX;
/// The limit on edges, as a multiple of the limit on states.
const EDGES_PER_STATE: usize = 20;
/// The least limit on states from which the limit on edges is computed.
const STATES_FOR_EDGES: usize = 1_000_000;

/// The sums of probabilities that count as 1.
pub const ONE: Allowed = Allowed::between(1.0 - SUM_TOLERANCE, 1.0 + SUM_TOLERANCE);

/// A transition at some values of its loop variables.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct TransitionInstance {
    pub transition: usize,
    loops: SmallVec<[i64; 2]>,
}

impl TransitionInstance {
    /// A transition at the values that its loop variables have in the frame.
    pub fn in_the_frame<A: Arithmetic>(transition: usize, rules: &ChainRules, run: &Interpreter<A>) -> Self {
        let values =
            rules.transitions[transition].loops.slots().filter_map(|slot| run.numbers.nearest(run.frame.get(slot)));
        Self { transition, loops: values.map(|value| value as i64).collect() }
    }
}

/// The reachable states of a model, with the transition instances and the targets of each.
///
/// It is used for a small model, and for one of any size that has clocks, immediate transitions or changing rates.
#[derive(Debug)]
pub struct SmallSpace {
    pub packing: Packing,
    /// The states, numbered in the order in which they were found.
    pub keys: IndexSet<StateKey, FxBuildHasher>,
    /// The number of initial states, which come first.
    pub starts: usize,
    /// The transition instances that are enabled in some state.
    pub instances: IndexSet<TransitionInstance, FxBuildHasher>,
    /// The instances whose guards hold, state by state.
    enabled: Vec<u32>,
    /// The end of each state's instances in `enabled`.
    ends: Vec<u32>,
    /// The target of each branch of each entry of `enabled`, or `UNTAKEN`.
    pub targets: Vec<u32>,
    /// The states in which time passes, in ascending order; `None` in a model without immediate transitions. Measures
    /// know only these, by their positions here. The others are vanishing.
    tangible: Option<Vec<u32>>,
    /// The edges of the branches that are taken, without self-loops.
    pub graph: Arc<Graph>,
}

/// Whether the states or the edges exceed what a limit of `most` states allows.
pub fn is_too_large(states: usize, edges: usize, most: usize) -> bool {
    states > most || edges > EDGES_PER_STATE * most.max(STATES_FOR_EDGES)
}

/// Fails if the states and the edges so far could not be solved in the memory that is left.
pub fn ensure_room(
    memory: &mut MemoryWatch,
    states: usize,
    edges: usize,
    rules: &ChainRules,
    packing: &Packing,
) -> Result<()> {
    let bytes = chain_bytes(states, edges) + states * packing.words() * size_of::<u64>();
    let what = || format!("a model of more than {states} states");
    memory.ensure(bytes, what).map_err(|error| error.at(&rules.place))
}

/// The error for a model that exceeds the limits. If some variables are unbounded, it names the one that has the widest
/// span over `keys`, the states found so far.
pub fn too_large<'k>(
    most: usize,
    rules: &ChainRules,
    packing: &Packing,
    keys: impl Iterator<Item = &'k [u64]>,
) -> Error {
    let limits = format!("{most} states, and {EDGES_PER_STATE} times as many edges");
    let mut spans = vec![[i64::MAX, i64::MIN]; packing.ranges().len()];
    for key in keys.take_while(|_| !rules.unbounded.is_empty()) {
        for ([low, high], value) in spans.iter_mut().zip(packing.variables(key)) {
            (*low, *high) = (value.min(*low), value.max(*high));
        }
    }

    let Some(widest) = rules.unbounded.iter().copied().max_by_key(|variable| spans[*variable][1] - spans[*variable][0])
    else {
        let error = rules.place.error(format!("the model is too large: the limits are {limits}"));
        return error.hint("`--max-states` raises them; a million states take about 300 MB");
    };
    let (name, [low, high]) = (&rules.variables[widest], spans[widest]);
    let message = format!(
        "the model is too large or infinite: `{name}` has run from {low} to {high}, and the limits are {limits}"
    );
    let hint = format!("bound `{name}` in the guards; if the model is finite, `--max-states` raises the limits");
    rules.ranges[widest][0].place.error(message).hint(hint)
}

/// Adds what leaves one state to a space.
struct Expansion<'a> {
    space: &'a mut SmallSpace,
    rules: &'a ChainRules,
    key: &'a [u64],
}

impl<A: Arithmetic> SuccessorVisitor<A> for Expansion<'_> {
    fn enabled(&mut self, transition: usize, run: &Interpreter<A>) {
        let (instance, _) =
            self.space.instances.insert_full(TransitionInstance::in_the_frame(transition, self.rules, run));
        self.space.enabled.push(instance as u32);
    }

    fn untaken(&mut self) {
        self.space.targets.push(UNTAKEN);
    }

    fn taken(&mut self, branch: &CompiledBranch, _: A::Number, run: &mut Interpreter<A>) -> Result<()> {
        let (target, _) = self.space.keys.insert_full(self.space.packing.target(self.key, branch, self.rules, run)?);
        self.space.targets.push(target as u32);
        Ok(())
    }

    fn ends(&mut self, is_vanishing: bool) {
        let state = self.space.ends.len() as u32;
        self.space.tangible.iter_mut().filter(|_| !is_vanishing).for_each(|tangible| tangible.push(state));
        self.space.ends.push(self.space.enabled.len() as u32);
    }
}

impl SmallSpace {
    /// Finds the reachable states; `None` if there are more than `most`.
    pub fn explore<A: Arithmetic>(
        most: usize,
        rules: &ChainRules,
        cuts: &[i64],
        run: &mut Interpreter<A>,
    ) -> Result<Option<Self>> {
        Self::search(most, rules, cuts, run).map(|space| space.is_whole().then_some(space))
    }

    /// Finds the reachable states, and fails if there are more than `most`.
    pub fn explore_all<A: Arithmetic>(
        most: usize,
        rules: &ChainRules,
        cuts: &[i64],
        run: &mut Interpreter<A>,
    ) -> Result<Self> {
        let space = Self::search(most, rules, cuts, run)?;
        if space.is_whole() {
            Ok(space)
        } else {
            Err(too_large(most, rules, &space.packing, space.keys.iter().map(StateKey::as_slice)))
        }
    }

    fn is_whole(&self) -> bool {
        self.graph.states() == self.states()
    }

    /// Searches breadth first. If the search exceeds the limits, the graph of the result stays empty.
    fn search<A: Arithmetic>(most: usize, rules: &ChainRules, cuts: &[i64], run: &mut Interpreter<A>) -> Result<Self> {
        let packing = Packing::new(rules, cuts, run)?;
        let keys: IndexSet<StateKey, _> = initial(rules, &packing, run)?.into_iter().map(|(key, _)| key).collect();
        let mut space = Self {
            packing,
            starts: keys.len(),
            keys,
            instances: IndexSet::default(),
            enabled: Vec::new(),
            ends: Vec::new(),
            targets: Vec::new(),
            tangible: rules.has_immediates.then(Vec::new),
            graph: Arc::default(),
        };

        let (mut graph, mut memory) = (Graph::default(), MemoryWatch::default());
        while let Some(key) = &space.keys.get_index(graph.states()).cloned() {
            checkpoint();
            let (state, first_target) = (graph.states(), space.targets.len());
            space.packing.enter(key, 0, run);
            let outcome = visit_successors(rules, &mut Expansion { space: &mut space, rules, key }, run);
            outcome.map_err(|error| space.in_state(error, state, rules))?;

            for target in &space.targets[first_target..] {
                if *target != UNTAKEN && *target as usize != state {
                    graph.push_edge(*target);
                }
            }
            graph.end_state();
            if is_too_large(space.keys.len(), space.targets.len(), most) {
                return Ok(space);
            }
            ensure_room(&mut memory, space.keys.len(), space.targets.len(), rules, &space.packing)?;
        }
        space.graph = Arc::new(graph);
        Ok(space)
    }

    /// The number of states that were found.
    pub fn states(&self) -> usize {
        self.keys.len()
    }

    /// The number of states in which time passes.
    pub fn tangible_states(&self) -> usize {
        self.tangible.as_ref().map_or(self.states(), Vec::len)
    }

    /// The position of a state among those in which time passes; `None` if it is vanishing.
    pub fn tangible_position(&self, state: usize) -> Option<usize> {
        self.tangible.as_ref().map_or(Some(state), |tangible| tangible.binary_search(&(state as u32)).ok())
    }

    /// The key of the state at a position among those in which time passes.
    pub fn tangible_key(&self, position: usize) -> &[u64] {
        &self.keys[self.tangible.as_ref().map_or(position, |tangible| tangible[position] as usize)]
    }

    /// The keys of the states in which time passes.
    pub fn tangible_keys(&self) -> impl Iterator<Item = &[u64]> {
        (0..self.tangible_states()).map(|position| self.tangible_key(position))
    }

    /// The error for a vanishing state from which immediate transitions fire for ever.
    pub fn trap(&self, state: usize, rules: &ChainRules) -> Error {
        let key = &self.keys[state];
        if self
            .packing
            .cuts
            .iter()
            .enumerate()
            .any(|(variable, cut)| *cut > 0 && self.packing.level(variable, key) >= *cut)
        {
            return Error::accuracy(TRAP_AT_A_CUT).at(&rules.place);
        }
        let branches = |instance: &u32| self.transition(*instance, rules).branches.len();
        let earlier = (0..state).flat_map(|earlier| self.enabled_in(earlier)).map(branches).sum();
        let mut targets = self.targets[earlier..].iter();
        let fires =
            |instance: &&u32| targets.by_ref().take(branches(instance)).filter(|to| **to != UNTAKEN).count() > 0;
        let firing = self.enabled_in(state).iter().find(fires);
        let place = firing.map_or(&rules.place, |instance| &self.transition(*instance, rules).timing.place);
        let error = place.error("this is a trap: immediate transitions fire one another for ever, and no time passes");
        let hint = "one of them must lead to a state that enables none; a way out with a lower `priority` never fires";
        self.in_state(error.hint(hint), state, rules)
    }

    /// An estimate of the memory that the space holds, for the cache.
    pub fn bytes(&self) -> usize {
        let of_keys = self.states() * (2 * size_of::<StateKey>() + size_of_val(&self.keys[0][1..]));
        of_keys + size_of_val(&self.enabled[..]) + size_of_val(&self.targets[..]) + self.graph.bytes()
    }

    /// The instances whose guards hold in a state.
    pub fn enabled_in(&self, state: usize) -> &[u32] {
        let first = state.checked_sub(1).map_or(0, |previous| self.ends[previous]);
        &self.enabled[first as usize..self.ends[state] as usize]
    }

    /// The transition that an instance belongs to.
    pub fn transition<'r>(&self, instance: u32, rules: &'r ChainRules) -> &'r CompiledTransition {
        &rules.transitions[self.instances[instance as usize].transition]
    }

    /// The transition of an instance, with its loop variables put into the frame.
    pub fn bind<'r, A: Arithmetic>(
        &self,
        instance: u32,
        rules: &'r ChainRules,
        run: &mut Interpreter<A>,
    ) -> &'r CompiledTransition {
        let TransitionInstance { transition, loops } = &self.instances[instance as usize];
        let transition = &rules.transitions[*transition];
        for (slot, value) in transition.loops.slots().zip(loops) {
            run.frame.set(slot, run.numbers.whole(*value));
        }
        transition
    }

    /// The transition of an instance, with its loop variables and a state's variables put into the frame.
    pub fn bind_in<'r, A: Arithmetic>(
        &self,
        state: usize,
        instance: u32,
        rules: &'r ChainRules,
        run: &mut Interpreter<A>,
    ) -> &'r CompiledTransition {
        self.packing.enter(&self.keys[state], 0, run);
        self.bind(instance, rules, run)
    }

    /// Adds to an error the state in which it arose.
    pub fn in_state(&self, error: Error, state: usize, rules: &ChainRules) -> Error {
        self.packing.in_state(error, &self.keys[state], rules)
    }

    /// Lists the states and every branch that is taken, self-loops included, for a diagram.
    pub fn state_graph(&self, rules: &ChainRules) -> StateGraph {
        let (mut jumps, mut targets) = (Vec::new(), self.targets.iter());
        for from in 0..self.states() {
            for instance in self.enabled_in(from) {
                let TransitionInstance { transition, loops } = &self.instances[*instance as usize];
                let branches = (0..rules.transitions[*transition].branches.len()).zip(&mut targets);
                for (branch, to) in branches.filter(|(_, to)| **to != UNTAKEN) {
                    jumps.push(Jump { from, to: *to as usize, transition: *transition, loops: loops.to_vec(), branch });
                }
            }
        }
        StateGraph {
            states: self.keys.iter().map(|key| self.packing.variables(key).collect()).collect(),
            is_vanishing: (0..self.states()).map(|state| self.tangible_position(state).is_none()).collect(),
            shapes: self.packing.shapes.clone(),
            starts: self.starts,
            jumps,
        }
    }
}
