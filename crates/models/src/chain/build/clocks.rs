//! The process of a model with clocks, or with weights that read the time.
//!
//! A law is evaluated when its clock starts. Where that makes a difference, a state of the model
//! becomes several, one for each set of laws that the running and paused clocks hold.
//!
//! A clock whose guard fails only in a vanishing state starts anew, although it runs before and after. The solvers tell
//! a start by a change of the clock's id, so such a clock has two ids, which it takes in turn.

use indexmap::{IndexMap, IndexSet};
use relitab_arithmetic::Bounded;
use relitab_base::threads::checkpoint;
use relitab_base::{Error, Result};
use relitab_expr::{Code, Doubles, Interpreter};
use relitab_laws::{Law, LawKey};
use relitab_markov::{Arrow, Clock, ProcessBuilder, StartErrors, Variation};
use rustc_hash::FxBuildHasher;

use super::process::{BranchFlow, Starts, WeightedProcess};
use super::sources::TimedSources;
use super::vanishing::{Elimination, Step, Target, VanishingStates};
use crate::chain::explore::space::SmallSpace;
use crate::chain::explore::successor::check_product;
use crate::chain::rules::ChainRules;
use crate::limits::MAX_STATES;

/// A law, and the index of its source in the time-dependent rates if it reads the time.
type SourcedLaw = (Law, Option<u32>);

/// A state of the model, with what its clocks remember there.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct UnfoldedState {
    state: u32,
    /// The running and paused clocks whose laws depend on the state, as pairs of an instance and its law's index, in
    /// ascending order of instance.
    held: Vec<(u32, u32)>,
    /// In a tangible state, the clocks that have their second id. In a vanishing one, all that ran in the last tangible
    /// state, and have neither fired nor are paused when they stop.
    ids: Vec<IdChoice>,
}

/// The id under which a clock will run in the next tangible state.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct IdChoice {
    instance: u32,
    is_second: bool,
    /// Whether its guard has failed since the last tangible state, so that the id has changed already.
    was_discarded: bool,
}

/// A breadth-first search of the unfolded states.
struct ClockUnfolding<'a, 'r> {
    rules: &'a ChainRules,
    space: &'a SmallSpace,
    flows: &'a [BranchFlow<Bounded>],
    run: &'a mut Interpreter<'r, Doubles>,
    /// The tangible states, which are those of the process.
    states: IndexSet<UnfoldedState, FxBuildHasher>,
    elimination: Elimination<UnfoldedState, Bounded>,
    laws: IndexMap<(LawKey, Option<u32>), SourcedLaw, FxBuildHasher>,
    sources: TimedSources,
    /// The largest relative error of a weight, or of a law's argument.
    error: f64,
}

/// Builds the process of a model with clocks or time-dependent weights. The flows are in the order of their states and
/// instances, and the weights of a clock's flows are probabilities.
pub fn process(
    rules: &ChainRules,
    space: &SmallSpace,
    mut flows: Vec<BranchFlow<Bounded>>,
    starts: Starts<Bounded>,
    run: &mut Interpreter<Doubles>,
) -> Result<WeightedProcess> {
    let error = flows.iter().map(|flow| flow.weight.relative_error()).fold(0.0, f64::max);
    let mut stay = rules.is_discrete.then(|| vec![0.0; space.states()]);
    if let Some(stay) = &mut stay {
        flows.extract_if(.., |flow| flow.from == flow.to).for_each(|flow| stay[flow.from] += flow.weight.value);
    }
    let mut unfolding = ClockUnfolding {
        rules,
        space,
        flows: &flows,
        run,
        states: IndexSet::default(),
        elimination: Elimination::default(),
        laws: IndexMap::default(),
        sources: TimedSources::default(),
        error,
    };
    let mut initial = Vec::new();
    for (state, probability) in starts {
        initial.extend(unfolding.follow(&UnfoldedState::default(), None, state, probability)?);
    }
    let start_errors = StartErrors::of(initial.iter().map(|(_, probability)| probability));
    let initial = initial.into_iter().map(|(state, probability)| (state, probability.value)).collect();

    let mut builder = ProcessBuilder::new(Variation::None);
    while let Some(state) = unfolding.states.get_index(builder.state()).cloned() {
        checkpoint();
        unfolding.expand(&state, &mut builder)?;
        builder.end_state();
    }
    let states = || unfolding.states.iter().map(|unfolded| unfolded.state as usize);
    let stay = stay.map(|stay| states().map(|state| stay[state]).collect());
    let origins = states().filter_map(|state| space.tangible_position(state)).map(|origin| origin as u32).collect();
    builder.variation = unfolding.sources.variation;
    let process = builder.finish(initial, stay, origins);
    Ok(WeightedProcess { process, error: unfolding.error, start_errors, sources: unfolding.sources })
}

/// The two ids that the clock of an instance may have.
pub fn ids_of(instance: u32, space: &SmallSpace) -> [u32; 2] {
    [instance, instance + space.instances.len() as u32]
}

impl VanishingStates for ClockUnfolding<'_, '_> {
    type State = UnfoldedState;
    type Number = Bounded;

    fn step(&mut self, from: &UnfoldedState) -> Result<Step<UnfoldedState, Bounded>> {
        let mut branches = Vec::new();
        for flow in BranchFlow::leaving(from.state as usize, self.flows) {
            branches.push((self.enter(from, None, flow.to as u32)?, flow.weight));
        }
        Ok(Step { branches, gain: Bounded::exact(0.0) })
    }

    fn trap(&self, trapped: &UnfoldedState) -> Error {
        self.space.trap(trapped.state as usize, self.rules)
    }
}

impl ClockUnfolding<'_, '_> {
    /// Adds the edges and clocks of one state. Beside a clock that fires at once, transitions with rates are left out.
    fn expand(&mut self, from: &UnfoldedState, builder: &mut ProcessBuilder) -> Result<()> {
        let (state, mut instances) = (from.state, Vec::new());
        let flows = BranchFlow::leaving(state as usize, self.flows);
        for flows in flows.chunk_by(|first, second| first.instance == second.instance) {
            let instance = flows[0].instance.expect("each flow that moves is a transition's");
            instances.push((instance, self.law(instance, state, &from.held)?, flows));
        }
        let is_instant = instances.iter().any(|(_, law, _)| matches!(law, Some((law, None)) if law.greatest() == 0.0));
        let rate_of = |law: &Option<SourcedLaw>| {
            law.as_ref().map_or(Some(1.0), |(law, source)| law.rate().filter(|_| source.is_none()))
        };
        let general = instances.iter().filter(|(_, law, _)| rate_of(law).is_none()).map(|(instance, ..)| *instance);
        let from = &self.with_running_clocks(from, general);

        for (instance, law, flows) in instances {
            let rate = rate_of(&law);
            if is_instant && rate.is_some() {
                continue;
            }
            let factors = self.sources.factors_of(instance, state, self.rules, self.space, self.run);
            let mut branches = Vec::new();
            for flow in flows.iter().filter(|flow| factors.as_ref().is_none_or(|factors| flow.branch < factors.len())) {
                let factor = factors.as_ref().map_or(0, |factors| factors.start + flow.branch as u32);
                for (target, weight) in self.follow(from, Some(instance), flow.to as u32, flow.weight)? {
                    self.error = self.error.max(weight.relative_error());
                    branches.push(Arrow { target: target as usize, weight: weight.value, factor });
                }
            }

            if let Some(rate) = rate {
                branches.into_iter().for_each(|arrow| builder.push_arrow(arrow.times(rate)));
                law.iter().for_each(|_| builder.push_memoryless(instance, rate));
            } else if let Some(((law, source), clock)) = law.zip(self.space.transition(instance, self.rules).clock) {
                let is_second = from.ids.iter().any(|choice| choice.instance == instance && choice.is_second);
                let id = ids_of(instance, self.space)[usize::from(is_second)];
                builder.push_clock(Clock::new(id, law, clock.resumes, source), branches);
            }
        }
        Ok(())
    }

    /// A tangible state that lists the ids of all those of its general clocks which a vanishing state could discard.
    fn with_running_clocks(&self, tangible: &UnfoldedState, general: impl Iterator<Item = u32>) -> UnfoldedState {
        let can_be_discarded = |instance: &u32| {
            self.rules.has_immediates
                && self.space.transition(*instance, self.rules).clock.is_some_and(|clock| !clock.resumes)
        };
        let choice = |instance: u32| {
            let is_second = tangible.ids.iter().any(|choice| choice.instance == instance);
            IdChoice { instance, is_second, was_discarded: false }
        };
        UnfoldedState { ids: general.filter(can_be_discarded).map(choice).collect(), ..tangible.clone() }
    }

    /// The states of the process in which a branch ends, each with its share of the branch's weight.
    fn follow(
        &mut self,
        from: &UnfoldedState,
        fired: Option<u32>,
        to: u32,
        weight: Bounded,
    ) -> Result<Starts<Bounded>> {
        let vanishing = match self.enter(from, fired, to)? {
            Target::Tangible(state) => return Ok(vec![(state, weight)]),
            vanishing => vanishing,
        };
        let mut elimination = std::mem::take(&mut self.elimination);
        let outcome = elimination.outcome(vanishing, self, &Doubles)?;
        self.elimination = elimination;
        let ends: Starts<Bounded> = outcome.ends.iter().map(|(end, share)| (*end, weight.times(*share))).collect();
        ends.iter().try_for_each(|(_, weight)| check_product(weight, self.rules, &Doubles)).map(|()| ends)
    }

    /// The law that an enabled instance has, if it is a clock.
    fn law(&mut self, instance: u32, state: u32, held: &[(u32, u32)]) -> Result<Option<SourcedLaw>> {
        if let Some((_, law)) = held.iter().find(|(holder, _)| *holder == instance) {
            return Ok(Some(self.laws[*law as usize].clone()));
        }
        let (rules, space) = (self.rules, self.space);
        if space.transition(instance, rules).clock.is_none() {
            return Ok(None);
        }
        let source = self.sources.of_law(instance, state, rules, space, self.run);
        let timing = &space.bind_in(state as usize, instance, rules, self.run).timing;
        let law = self.run.at_time(source.map(|_| Bounded::exact(0.0)), |run| law_of(timing, run));
        let (law, error) = law.map_err(|error| space.in_state(error, state as usize, rules))?;
        self.error = self.error.max(error);
        Ok(Some((law, source)))
    }

    /// The unfolded state on entering a state of the model, after an instance has fired.
    fn enter(&mut self, from: &UnfoldedState, fired: Option<u32>, state: u32) -> Result<Target<UnfoldedState>> {
        let (space, rules) = (self.space, self.rules);
        let enabled = space.enabled_in(state as usize);
        let clock = |instance: u32| space.transition(instance, rules).clock;

        let goes_on = |(instance, _): &(u32, u32)| {
            let is_paused = clock(*instance).is_some_and(|clock| clock.resumes);
            Some(*instance) != fired && (enabled.contains(instance) || is_paused)
        };
        let mut held: Vec<(u32, u32)> = from.held.iter().copied().filter(goes_on).collect();
        for instance in enabled.iter().filter(|instance| clock(**instance).is_some_and(|clock| clock.reads_state)) {
            if let Err(position) = held.binary_search_by_key(instance, |(holder, _)| *holder)
                && let Some(law) = self.law(*instance, state, &[])?
            {
                let (index, _) = self.laws.insert_full((law.0.key(), law.1), law);
                held.insert(position, (*instance, index as u32));
            }
        }

        if self.states.len() > MAX_STATES {
            let message = "with the laws that its clocks hold, the model has more than 20 million states";
            return Err(rules.place.error(message));
        }

        let mut ids: Vec<IdChoice> = from.ids.iter().copied().filter(|choice| Some(choice.instance) != fired).collect();
        if space.tangible_position(state as usize).is_none() {
            for choice in ids.iter_mut().filter(|choice| !choice.was_discarded && !enabled.contains(&choice.instance)) {
                (choice.is_second, choice.was_discarded) = (!choice.is_second, true);
            }
            return Ok(Target::Vanishing(UnfoldedState { state, held, ids }));
        }
        ids.retain(|choice| choice.is_second && enabled.contains(&choice.instance));
        ids.iter_mut().for_each(|choice| choice.was_discarded = false);
        Ok(Target::Tangible(self.states.insert_full(UnfoldedState { state, held, ids }).0 as u32))
    }
}

/// Evaluates the law of a clock, with the largest relative error of its arguments. Fails if it can be negative.
pub fn law_of(timing: &Code, run: &mut Interpreter<Doubles>) -> Result<(Law, f64)> {
    let distribution = run.value(timing)?.distribution(&timing.place)?;
    let law = distribution.law.clone().expect("in doubles, every law is known");
    if law.least() < 0.0 {
        let error = timing.place.error("this law can be negative, so it cannot be a clock");
        return Err(error.hint("truncate it: `truncated(…, 0, inf)`"));
    }
    Ok((law, distribution.arguments.iter().map(|argument| argument.relative_error()).fold(0.0, f64::max)))
}
