//! A model's process, and the processes derived from it by stopping or killing it.

pub mod chain;
pub mod clocks;
pub mod fronts;
pub mod graph;
pub mod partition;
pub mod sweep_order;
mod tarjan;
pub mod timed_rates;
mod window;

use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::sync::Arc;

use relitab_measures::Absorption;
use rustc_hash::FxHashSet;

use self::chain::{Chain, ChainBuilder};
use self::clocks::{Clock, Clocks};
use self::graph::{Graph, StateNumbering};
use self::timed_rates::{Arrow, Variation};

/// The origin of the absorbing state in which a stopped process has hit its target.
const HIT: u32 = u32::MAX;
/// The origin of the absorbing state in which a stopped process has missed its target.
const MISS: u32 = u32::MAX - 1;

/// A chain of rates, and the clocks that race them. Every state can be reached in its graph.
#[derive(Debug)]
pub struct Process {
    pub chain: Chain,
    pub(super) clocks: Clocks,
    /// The edges of the rates and of the clocks together.
    pub(super) graph: Arc<Graph>,
    /// The model's state behind each state; `None` where they are the same.
    origins: Option<Vec<u32>>,
    /// For each rate of the chain, its factor in the time-dependent rates; empty if none has one.
    factors: Vec<u32>,
    pub(super) variation: Variation,
    /// The clocks that are among the rates, in the order of their states.
    memoryless: Vec<MemorylessClock>,
}

/// An exponential clock, or the last stage of an Erlang clock, in one state. It is kept so that its firings can be
/// counted.
#[derive(Debug, Clone, Copy)]
struct MemorylessClock {
    state: u32,
    id: u32,
    rate: f64,
}

impl From<Chain> for Process {
    fn from(chain: Chain) -> Self {
        Self {
            graph: chain.graph.clone(),
            chain,
            clocks: Clocks::default(),
            origins: None,
            factors: Vec::new(),
            variation: Variation::None,
            memoryless: Vec::new(),
        }
    }
}

/// Writes a process state by state.
pub struct ProcessBuilder {
    chain: ChainBuilder,
    clocks: Clocks,
    factors: Vec<u32>,
    memoryless: Vec<MemorylessClock>,
    /// How the factors change, if any is used.
    pub variation: Variation,
}

impl ProcessBuilder {
    /// A builder without states, whose factors change as `variation` says.
    pub fn new(variation: Variation) -> Self {
        Self {
            chain: ChainBuilder::default(),
            clocks: Clocks::default(),
            factors: Vec::new(),
            memoryless: Vec::new(),
            variation,
        }
    }

    /// The state that is being written.
    pub fn state(&self) -> usize {
        self.chain.state()
    }

    /// Adds a rate out of the state that is being written.
    #[inline]
    pub fn push_arrow(&mut self, arrow: Arrow) {
        let edge = self.chain.edges();
        self.chain.push_edge(arrow.target as u32, arrow.weight);
        if arrow.factor > 0 && self.chain.edges() > edge {
            self.factors.resize(edge, 0);
            self.factors.push(arrow.factor);
        }
    }

    /// Adds a clock to the state that is being written. The probabilities of its branches sum to 1.
    pub fn push_clock(&mut self, clock: Clock, branches: impl IntoIterator<Item = Arrow>) {
        self.clocks.push(clock, branches);
    }

    /// Notes that the clock with an id is among the rates of the state that is being written, and fires at this rate.
    pub fn push_memoryless(&mut self, id: u32, rate: f64) {
        self.memoryless.push(MemorylessClock { state: self.state() as u32, id, rate });
    }

    /// Gives the state that is being written the memoryless clocks of a state of another process.
    pub(super) fn copy_memoryless(&mut self, process: &Process, state: usize) {
        let first = process.memoryless.partition_point(|clock| (clock.state as usize) < state);
        for clock in process.memoryless[first..].iter().take_while(|clock| clock.state as usize == state) {
            self.push_memoryless(clock.id, clock.rate);
        }
    }

    /// Ends the state that is being written, and begins the next.
    pub fn end_state(&mut self) {
        self.chain.end_state();
        self.clocks.end_state();
    }

    /// The process. `stay` has the probabilities of staying put in discrete time, and `origins` the model's state
    /// behind each state.
    pub fn finish(self, initial: Vec<(u32, f64)>, stay: Option<Vec<f64>>, origins: Vec<u32>) -> Process {
        let variation =
            if self.factors.is_empty() && !self.clocks.have_factors() { Variation::None } else { self.variation };
        let chain = self.chain.finish(initial, stay);
        let mut process = Process {
            origins: Some(origins),
            factors: self.factors,
            memoryless: self.memoryless,
            variation,
            ..chain.into()
        };
        if !self.clocks.is_empty() {
            process.clocks = self.clocks;
            process.graph = Arc::new(process.graph_without(|_| false));
        }
        process
    }
}

impl Process {
    /// The number of states.
    pub(super) fn states(&self) -> usize {
        self.chain.states()
    }

    /// The model's state behind a state, or else `HIT` or `MISS`.
    pub fn origin(&self, state: usize) -> u32 {
        self.origins.as_ref().map_or(state as u32, |origins| origins[state])
    }

    /// The model's states in which the process can start.
    pub fn starts(&self) -> impl Iterator<Item = usize> {
        self.chain.initial.iter().map(|(state, _)| self.origin(*state as usize) as usize)
    }

    /// Whether a state is that of having hit the target.
    pub(super) fn is_hit(&self, state: usize) -> bool {
        self.origin(state) == HIT
    }

    /// Whether it is a Markov chain with constant rates. Each state of the model then has one of its own.
    pub fn is_a_plain_chain(&self) -> bool {
        self.clocks.is_empty() && !self.reads_time()
    }

    /// Whether its long run is the same from every state.
    pub fn has_one_closed_class(&self) -> bool {
        self.graph.classes().closed().len() == 1
    }

    /// Carries values from the states of a plain chain back to those of the model, as the inverse of `lift`. A state of
    /// the model that is not reached gets any value.
    pub(super) fn lowered<T: Clone>(&self, values: Vec<T>) -> Vec<T> {
        let Some(origins) = &self.origins else { return values };
        let mut lowered = vec![values[0].clone(); origins.iter().max().map_or(0, |last| *last as usize + 1)];
        origins.iter().zip(values).for_each(|(origin, value)| lowered[*origin as usize] = value);
        lowered
    }

    /// The sum of rate · worth(target) over the edges out of each of the model's states, in a plain chain.
    pub fn flows(&self, worth: &[f64]) -> Vec<f64> {
        self.lowered(self.chain.flows(|_, target| worth[self.origin(target) as usize]))
    }

    /// Whether some rate, probability or law changes with the time.
    pub(super) fn reads_time(&self) -> bool {
        self.variation != Variation::None || self.laws_read_time()
    }

    /// Whether the law of some clock depends on the time of its start.
    pub(super) fn laws_read_time(&self) -> bool {
        self.clocks.all().iter().any(|clock| clock.source.is_some())
    }

    /// The initial distribution, as arrows into its states.
    pub(super) fn initial(&self) -> impl Iterator<Item = Arrow> {
        self.chain.initial.iter().map(|(state, share)| Arrow::constant(*state as usize, *share))
    }

    /// The rates out of a state.
    #[inline]
    pub(super) fn arrows(&self, state: usize) -> impl Iterator<Item = Arrow> {
        let factors = self.chain.graph.row(state).map(|edge| self.factors.get(edge).copied().unwrap_or(0));
        self.chain.edges(state).zip(factors).map(|((target, weight), factor)| Arrow { target, weight, factor })
    }

    /// Every way out of a state, with the clock that fires if it is no rate.
    pub(super) fn moves(&self, state: usize) -> impl Iterator<Item = (Option<u32>, usize)> {
        let of_clock = |clock: &Clock| {
            let id = clock.id;
            self.clocks.arrows(clock).map(move |arrow| (Some(id), arrow.target))
        };
        self.chain.edges(state).map(|(target, _)| (None, target)).chain(self.clocks.of(state).iter().flat_map(of_clock))
    }

    /// The clocks that a move starts.
    pub(super) fn started(&self, state: usize, fired: Option<u32>, target: usize) -> impl Iterator<Item = &Clock> {
        self.clocks.of(target).iter().filter(move |clock| Some(clock.id) == fired || !self.clocks.runs(clock.id, state))
    }

    /// The pairs of clocks of which the first fires first when both expire together.
    pub(super) fn precedences(&self) -> FxHashSet<(u32, u32)> {
        let mut pairs = FxHashSet::default();
        for clocks in (0..self.states()).map(|state| self.clocks.of(state)) {
            for (position, first) in clocks.iter().enumerate() {
                pairs.extend(clocks[position + 1..].iter().map(|second| (first.id, second.id)));
            }
        }
        pairs
    }

    /// The targets of the clocks of a state, each with the probability of its branch.
    pub(super) fn firings(&self, state: usize) -> impl Iterator<Item = (usize, f64)> {
        self.clocks.of(state).iter().flat_map(|clock| self.clocks.branches(clock))
    }

    /// Where a state leads if some clocks, by id, never fire.
    fn targets_without(&self, state: usize, is_held: impl Fn(u32) -> bool) -> impl Iterator<Item = usize> {
        let firing = self.clocks.of(state).iter().filter(move |clock| !is_held(clock.id));
        self.chain.edges(state).chain(firing.flat_map(|clock| self.clocks.branches(clock))).map(|(target, _)| target)
    }

    /// The graph of the process if the clocks whose ids `is_held` names never fired.
    pub(super) fn graph_without(&self, is_held: impl Fn(u32) -> bool + Copy) -> Graph {
        let mut graph = Graph::default();
        for state in 0..self.states() {
            let others = self.targets_without(state, is_held).filter(|target| *target != state);
            others.for_each(|target| graph.push_edge(target as u32));
            graph.end_state();
        }
        graph
    }

    /// Whether some clock can be paused and then go on.
    pub(super) fn pauses(&self) -> bool {
        let mut paused_in = vec![Vec::new(); self.clocks.ids()];
        for state in 0..self.states() {
            for clock in self.clocks.of(state).iter().filter(|clock| clock.resumes) {
                let targets = self.targets_without(state, |id| id == clock.id);
                paused_in[clock.id as usize].extend(targets.filter(|target| !self.clocks.runs(clock.id, *target)));
            }
        }
        paused_in.iter().enumerate().filter(|(_, states)| !states.is_empty()).any(|(id, states)| {
            let goes_on = self.graph.leads_to(|state| self.clocks.runs(id as u32, state));
            states.iter().any(|state| goes_on[*state])
        })
    }

    /// Whether a jump goes from one set to another state of the model in a second set.
    pub(super) fn is_jump(&self, [from, to]: [&[f64]; 2], state: usize, target: usize) -> bool {
        from[state] != 0.0 && to[target] != 0.0 && self.origin(target) != self.origin(state)
    }

    /// Carries values over from the model's states. The added states get 0.
    pub(super) fn lift<T: Copy + Into<f64>>(&self, values: &[T]) -> Vec<f64> {
        let value = |state: usize| values.get(self.origin(state) as usize).map_or(0.0, |value| (*value).into());
        (0..self.states()).map(value).collect()
    }

    /// What a firing of each clock earns, in the order of `Clocks::all`. `gains` go by the model's states and by ids.
    pub(super) fn clock_gains(&self, gains: &BTreeMap<(u32, u32), f64>) -> Vec<f64> {
        let of_state = |state: usize| self.clocks.of(state).iter().map(move |clock| (self.origin(state), clock.id));
        (0..self.states()).flat_map(of_state).map(|key| gains.get(&key).copied().unwrap_or(0.0)).collect()
    }

    /// The rate at which the memoryless clocks of each state earn such gains.
    pub(super) fn memoryless_gains(&self, gains: &BTreeMap<(u32, u32), f64>) -> Vec<f64> {
        let mut rates = vec![0.0; self.states()];
        for MemorylessClock { state, id, rate } in &self.memoryless {
            rates[*state as usize] += rate * gains.get(&(self.origin(*state as usize), *id)).unwrap_or(&0.0);
        }
        rates
    }

    /// The indicator of the state of having hit.
    pub(super) fn has_hit(&self) -> Vec<f64> {
        (0..self.states()).map(|state| f64::from(self.is_hit(state))).collect()
    }

    /// The indicator of all other states than that of having hit.
    pub(super) fn has_not_hit(&self) -> Vec<f64> {
        (0..self.states()).map(|state| f64::from(!self.is_hit(state))).collect()
    }

    /// About how much memory its rates and clocks take. Its graph may be shared, and is not counted.
    pub fn bytes(&self) -> usize {
        size_of_val(&self.chain.rates[..]) + size_of_val(self.clocks.all()) + self.states() * size_of::<f64>()
    }

    /// The process that stops as `absorptions` says for each of the model's states, and that is killed
    /// at a rate: it then survives to time t with probability e^(-rate · t), and misses otherwise.
    pub(super) fn stopped(&self, absorptions: &[Absorption], killing_rate: f64) -> Self {
        self.part_from(&self.chain.initial, absorptions, killing_rate)
    }

    /// The process that stops as `absorptions` says, from another distribution, beside which the probability `missed`
    /// has missed already.
    pub(super) fn stopped_from(&self, masses: &[f64], missed: f64, absorptions: &[Absorption]) -> Self {
        let miss = self.states() as u32 + 1;
        let initial = (0..).zip(masses.iter().copied()).chain([(miss, missed)]);
        self.part_from(&Vec::from_iter(initial.filter(|(_, mass)| *mass > 0.0)), absorptions, 0.0)
    }

    /// A plain chain that starts in one of the model's states instead.
    pub(super) fn started_in(&self, origin: usize) -> Self {
        let state = self.lowered(Vec::from_iter(0..self.states() as u32))[origin];
        self.part_from(&[(state, 1.0)], &vec![Absorption::GoesOn; self.states()], 0.0)
    }

    fn part_from(&self, initial: &[(u32, f64)], absorptions: &[Absorption], killing_rate: f64) -> Self {
        let (hit, miss) = (self.states(), self.states() + 1);
        let mut numbering = StateNumbering::new(self.states() + 2);
        let absorption =
            |state: usize| if state == miss { Absorption::Miss } else { absorptions[self.origin(state) as usize] };
        let redirect = |state: usize| match absorption(state) {
            Absorption::GoesOn => state,
            Absorption::Hit => hit,
            Absorption::Miss => miss,
        };
        let (kept, killed) = match self.chain.is_discrete() {
            true => (libm::exp(-killing_rate), -libm::expm1(-killing_rate)),
            false => (1.0, killing_rate),
        };
        let initial = initial.iter().map(|(state, share)| (numbering.of(redirect(*state as usize)), *share)).collect();
        let mut builder = ProcessBuilder::new(self.variation);
        builder.chain.reserve_like(&self.chain);
        while let Some(state) = numbering.old.get(builder.state()).copied() {
            if state < hit {
                let mut push = |arrow: Arrow| {
                    if arrow.weight > 0.0 {
                        builder.push_arrow(arrow.to(numbering.of(arrow.target) as usize));
                    }
                };
                self.arrows(state).for_each(|arrow| push(arrow.to(redirect(arrow.target)).times(kept)));
                push(Arrow::constant(miss, if self.clocks.is_instant(state) { 0.0 } else { killed }));
                for clock in self.clocks.of(state) {
                    let branches =
                        self.clocks.arrows(clock).map(|arrow| arrow.to(numbering.of(redirect(arrow.target)) as usize));
                    builder.push_clock(clock.clone(), branches);
                }
                builder.copy_memoryless(self, state);
            }
            builder.end_state();
        }
        let old = numbering.old.iter().copied();
        let stay_of = |stay: &[f64], state: usize| stay.get(state).map_or(1.0, |stay| kept * stay);
        let stay = self.chain.stay.as_ref().map(|stay| old.clone().map(|state| stay_of(stay, state)).collect());
        let origins = old.map(|state| match state.cmp(&hit) {
            Ordering::Less => self.origin(state),
            Ordering::Equal => HIT,
            Ordering::Greater => MISS,
        });
        builder.finish(initial, stay, origins.collect())
    }

    /// Whether some paths never hit.
    pub(super) fn may_never_hit(&self) -> bool {
        let classes = self.graph.classes();
        (0..self.states()).any(|state| classes.is_recurrent(state) && !self.is_hit(state))
    }
}
