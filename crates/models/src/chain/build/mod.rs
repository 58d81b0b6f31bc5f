//! Builds a model at one point of a sweep: explores its graph or takes a cached one, and puts weights on it.
//!
//! A weight is a rate or a probability. `weights` computes the weights of a small model, and `clocks` extends that to
//! clocks and time-dependent rates (`sources`, `timed_rates`). `large/` explores and weights a large Markov chain in
//! one pass. `vanishing` eliminates the states that immediate transitions leave. Both ways give the types of `process`.

pub mod clocks;
mod large;
mod process;
mod sources;
pub mod timed_rates;
pub mod vanishing;
pub mod weights;

use std::rc::Rc;
use std::sync::Arc;

use relitab_base::{Algorithm, Error, Result};
use relitab_expr::{Code, Doubles, Frame, Interpreter};
use relitab_markov::{Process, StartErrors};

use super::explore::kernel::ExplorationTarget;
use super::explore::packing::{Packing, ValuesByState};
use super::explore::space::SmallSpace;
use super::rules::ChainRules;
use crate::cache::Cached;
use crate::interface::SolveRequest;
use large::LargeSpace;
use process::WeightedProcess;
use sources::TimedSources;

/// The most states of a model that is explored whole and one state at a time, where a tape could serve.
const MAX_SMALL_STATES: usize = 2000;
/// Beyond so many states, a tape finds out sooner than the interpreter whether a model is small.
const FEW_STATES: usize = 200;

/// The states and the graph of a model, from either of the two explorers.
pub enum StateSpace {
    Small(SmallSpace),
    Large(LargeSpace),
}

/// A state space with one run's weights, as a process for the solvers.
pub struct BuiltChain {
    pub states: Rc<StateSpace>,
    pub process: Arc<Process>,
    /// The largest relative error of a weight, or of an argument of a law.
    pub weight_error: f64,
    pub start_errors: StartErrors,
    pub sources: TimedSources,
}

impl StateSpace {
    /// The number of states in which time passes. Only these have numbers here.
    pub fn count(&self) -> usize {
        match self {
            Self::Small(space) => space.tangible_states(),
            Self::Large(large) => large.keys.count(),
        }
    }

    fn bytes(&self) -> usize {
        match self {
            Self::Small(space) => space.bytes(),
            Self::Large(large) => large.bytes(),
        }
    }

    /// Whether each state is in the target, if the model was explored only up to a target.
    pub fn stops(&self) -> Option<&[bool]> {
        if let Self::Large(large) = self { large.stops.as_deref() } else { None }
    }

    /// Whether the space is worth trying for an exploration up to a target, or for a whole one if there is no target. A
    /// small space is always whole, and serves both.
    pub fn can_serve(&self, target: Option<&ExplorationTarget>) -> bool {
        matches!(self, Self::Small(_)) || self.stops().is_some() == target.is_some()
    }

    /// An expression's value in every state. The state's variables go to `first_slot` and on.
    pub fn values(
        &self,
        code: &Code,
        first_slot: usize,
        rules: &ChainRules,
        run: &mut Interpreter<Doubles>,
    ) -> Result<ValuesByState> {
        match self {
            Self::Small(space) => {
                let mut all = ValuesByState::default();
                for key in space.tangible_keys() {
                    let number = space.packing.value(key, code, first_slot, rules, run)?;
                    all.values.push(number.value);
                    all.radii.push(number.radius());
                }
                Ok(all)
            }
            Self::Large(large) => large.values(code, first_slot, rules, run),
        }
    }

    /// The space with its transitions, unless it is a large one.
    pub fn small(&self) -> Option<&SmallSpace> {
        if let Self::Small(space) = self { Some(space) } else { None }
    }

    /// The keys of all states, the vanishing ones too.
    pub fn all_keys(&self) -> Box<dyn Iterator<Item = &[u64]> + '_> {
        match self {
            Self::Small(space) => Box::new(space.keys.iter().map(|key| &key[..])),
            Self::Large(large) => Box::new(large.keys.iter()),
        }
    }

    /// How to read the keys.
    pub fn packing(&self) -> &Packing {
        match self {
            Self::Small(space) => &space.packing,
            Self::Large(large) => &large.packing,
        }
    }

    /// A state's key, and how to read it.
    pub fn key(&self, state: usize) -> (&[u64], &Packing) {
        match self {
            Self::Small(space) => (space.tangible_key(state), &space.packing),
            Self::Large(large) => (large.keys.get(state), &large.packing),
        }
    }

    /// The values of the variables in a state.
    pub fn variables(&self, state: usize) -> Vec<i64> {
        let (key, packing) = self.key(state);
        packing.variables(key).collect()
    }

    /// A state as the user would write it.
    pub fn describe(&self, state: usize, rules: &ChainRules) -> String {
        let (key, packing) = self.key(state);
        packing.describe(key, rules)
    }

    /// The process with this run's weights; `None` if they give another graph.
    fn with_weights(
        &self,
        rules: &ChainRules,
        target: Option<&ExplorationTarget>,
        run: &mut Interpreter<Doubles>,
    ) -> Result<Option<WeightedProcess>> {
        match self {
            Self::Small(space) => weights::process(rules, space, run),
            Self::Large(large) => large.with_weights(rules, target, run),
        }
    }
}

/// Builds the model at this run's parameters, on a cached state space if one fits, and caches the result. A large model
/// is not explored past the target, if there is one.
pub fn build(
    rules: &ChainRules,
    target: Option<&ExplorationTarget>,
    request: &SolveRequest,
    run: &mut Interpreter<Doubles>,
) -> Result<Cached<BuiltChain>> {
    let (model_cache, run) = (&request.model_cache, &mut run.in_frame(Frame::default()));
    model_cache.make_room();

    let (outcome, methods) = request.method_log.during(|| {
        weights::check_matrix(rules, run)?;
        let known = model_cache
            .all::<StateSpace>()
            .into_iter()
            .filter(|(states, _)| states.can_serve(target) && states.packing().cuts == request.cuts);
        for (states, methods) in known {
            if let Some(weighted) = states.with_weights(rules, target, run)? {
                request.method_log.note(methods);
                return Ok((states, weighted));
            }
        }
        explore(rules, target, request, run).map(|(states, weighted)| (Rc::new(states), weighted))
    });

    let (states, weighted) = outcome?;
    let built = Rc::new(BuiltChain {
        states: states.clone(),
        process: Arc::new(weighted.process),
        weight_error: weighted.error,
        start_errors: weighted.start_errors,
        sources: weighted.sources,
    });
    model_cache.keep_shape(states.clone(), states.bytes(), methods);
    model_cache.keep(built.clone(), built.process.bytes(), methods);
    Ok((built, methods))
}

/// Explores a model state by state if it is small or no plain Markov chain, and else in batches.
fn explore(
    rules: &ChainRules,
    target: Option<&ExplorationTarget>,
    request: &SolveRequest,
    run: &mut Interpreter<Doubles>,
) -> Result<(StateSpace, WeightedProcess)> {
    let most = request.max_states;
    let is_forced_large =
        request.strategy.choose(Algorithm::SmallExplorer, &[Algorithm::LargeExplorer]) == Algorithm::LargeExplorer;
    let is_a_plain_chain = !rules.has_clocks() && !rules.has_immediates && !rules.reads_time(run);
    let most_small = if is_forced_large { 0 } else { MAX_SMALL_STATES.min(most) };
    let mut small = SmallSpace::explore(FEW_STATES.min(most_small), rules, request.cuts, run)?;
    if small.is_none() && is_a_plain_chain && !LargeSpace::exceeds(most_small, rules, request.cuts, run) {
        small = SmallSpace::explore(most_small, rules, request.cuts, run)?;
    }

    if small.is_none() && is_a_plain_chain {
        let packing = Packing::new(rules, request.cuts, run)?;
        let (large, weighted) = LargeSpace::explore(most, packing, rules, target, run)?;
        request.strategy.note(Algorithm::LargeExplorer);
        // A tape does not tell its transitions apart, so none is reported as idle.
        rules.coverage.note(0..rules.transitions.len());
        return Ok((StateSpace::Large(large), weighted));
    }

    let space = small.map_or_else(|| SmallSpace::explore_all(most, rules, request.cuts, run), Ok)?;
    request.strategy.note(Algorithm::SmallExplorer);
    rules.coverage.note(space.instances.iter().map(|instance| instance.transition));
    let weighted = weights::process(rules, &space, run)?.ok_or_else(changed_while_built)?;
    Ok((StateSpace::Small(space), weighted))
}

/// The error for weights that do not fit a space that was explored in the very same run, which they always should.
pub fn changed_while_built() -> Error {
    Error::accuracy("the transitions of this model changed while it was built")
}
