//! Long-run and first-passage measures of a small chain, in any field: as rational functions, or as
//! the steps of a tape.

use relitab_arithmetic::{Field, not_rational};
use relitab_base::{Error, Result};
use relitab_measures::{Absorption, Asked, Query, Reward};

use crate::process::graph::Graph;
use crate::question::never_visited;

/// The most states of a closed form. A set of rows is one word, and one row is for the start.
pub const MAX_SYMBOLIC_STATES: usize = 63;
/// The highest moment with a closed form. Each order squares the size of the form.
const MAX_ORDER: usize = 4;
/// In discrete time, higher moments would need Stirling numbers.
const MAX_DISCRETE_ORDER: usize = 2;

/// States, each with a number.
type WeightedStates<N> = Vec<(usize, N)>;

/// A way to a multiple of the stationary distribution, from dense rates in which every state leads to the last. The
/// diagonal is not read.
pub type StationaryMethod<F> = fn(&F, Vec<Vec<<F as Field>::Number>>) -> Result<Vec<<F as Field>::Number>>;

/// GTH elimination (Grassmann, Taksar and Heyman, 1985) of every state but the last. Nothing is subtracted.
pub(super) fn eliminate<F: Field>(field: &F, mut rates: Vec<Vec<F::Number>>) -> Result<Vec<F::Number>> {
    let last = rates.len() - 1;
    let mut pivots = Vec::new();
    for state in 0..last {
        let pivot = field.sum(&rates[state][state + 1..])?;
        let sources: Vec<usize> = (state + 1..=last).filter(|source| !field.is_zero(&rates[*source][state])).collect();
        for target in state + 1..=last {
            if field.is_zero(&rates[state][target]) {
                continue;
            }
            let share = field.divide(&rates[state][target], &pivot)?;
            for source in sources.iter().copied().filter(|source| *source != target) {
                let detour = field.multiply(&rates[source][state], &share)?;
                rates[source][target] = field.add(&rates[source][target], &detour)?;
            }
        }
        pivots.push(pivot);
    }

    let mut weights = vec![field.whole(1); rates.len()];
    for state in (0..last).rev() {
        let mut entering = field.whole(0);
        for source in state + 1..=last {
            entering = field.add(&entering, &field.multiply(&weights[source], &rates[source][state])?)?;
        }
        weights[state] = field.divide(&entering, &pivots[state])?;
    }
    Ok(weights)
}

/// A small chain whose rates are numbers of any field. No rate is zero. In discrete time the rates are probabilities,
/// which serve the same way.
#[derive(Debug)]
pub struct SymbolicChain<N> {
    pub edges: Vec<WeightedStates<N>>,
    pub initial: WeightedStates<N>,
    pub is_discrete: bool,
}

impl<N: Clone> SymbolicChain<N> {
    /// The answer to a query about the long run or a first passage, by GTH elimination in a field.
    pub fn answer<F: Field<Number = N>>(&self, query: &Query<N>, field: &F) -> Result<N> {
        self.answer_by(query, field, eliminate)
    }

    /// The answer to a query about the long run or a first passage, with a given way to stationary distributions.
    pub fn answer_by<F: Field<Number = N>>(
        &self,
        query: &Query<N>,
        field: &F,
        stationary: StationaryMethod<F>,
    ) -> Result<N> {
        let stopped = StoppedChain::new(self, query, field, stationary);
        let discount = query.stop.as_ref().and_then(|stop| stop.discount.clone()).unwrap_or(field.whole(0));
        let is_discounted = !field.is_zero(&discount);
        if is_discounted && self.is_discrete {
            return Err(not_rational("a transform in discrete time"));
        }

        if query.stop.as_ref().is_some_and(|stop| stop.must_hit) {
            stopped.counted(&stopped.values(&Reward::NotHit), &discount)?;
        }

        match &query.asked {
            Asked::Average(Reward::Hit) if is_discounted => {
                field.multiply(&discount, &stopped.total(&stopped.values(&Reward::Hit), &discount)?)
            }
            Asked::Average(reward) if !is_discounted => stopped.average(&stopped.values(reward)),
            Asked::Total(reward) => stopped.total(&stopped.values(reward), &discount),
            Asked::Frequency { from, to } => stopped.frequency(|source, target| from[source] && to[target]),
            Asked::Sojourn(inside) => stopped.sojourn(inside),
            Asked::Moment(order) => stopped.moment(*order),
            Asked::States => Ok(field.whole(self.edges.len() as i64)),
            Asked::Average(_) | Asked::At(..) | Asked::Accumulated(..) | Asked::Quantile(_) => {
                Err(not_rational("a measure over time").hint("`laplace` and `time_to_transform` give its transform"))
            }
        }
    }
}

/// A chain with no way out of the states in which a query stops it.
struct StoppedChain<'a, F: Field> {
    chain: &'a SymbolicChain<F::Number>,
    field: &'a F,
    stationary: StationaryMethod<F>,
    absorptions: Vec<Absorption>,
    is_reached: Vec<bool>,
    /// A state that is not reached leads to a start here, so that it is in no closed class.
    graph: Graph,
}

/// Weights of some states, to be divided by a common total.
struct StateWeights<N> {
    states: WeightedStates<N>,
    total: N,
}

/// What each state of a stopped chain earns.
pub fn rewards<F: Field>(reward: &Reward<F::Number>, absorptions: &[Absorption], field: &F) -> Vec<F::Number> {
    let earned = |(state, absorption): (usize, &Absorption)| match reward {
        Reward::Given(values) if *absorption == Absorption::GoesOn => values[state].clone(),
        Reward::Given(_) | Reward::Firings(_) => field.whole(0),
        Reward::Hit => field.whole((*absorption == Absorption::Hit).into()),
        Reward::NotHit => field.whole((*absorption != Absorption::Hit).into()),
    };
    absorptions.iter().enumerate().map(earned).collect()
}

fn infinite() -> Error {
    Error::input("this is infinite for all values of the symbols, so it has no closed form")
}

impl<'a, N: Clone, F: Field<Number = N>> StoppedChain<'a, F> {
    fn new(chain: &'a SymbolicChain<N>, query: &Query<N>, field: &'a F, stationary: StationaryMethod<F>) -> Self {
        let states = chain.edges.len();
        let absorptions =
            query.stop.as_ref().map_or_else(|| vec![Absorption::GoesOn; states], |stop| stop.absorptions.clone());
        let mut stopped =
            Self { chain, field, stationary, absorptions, is_reached: vec![false; states], graph: Graph::default() };

        let mut open: Vec<usize> = chain.initial.iter().map(|(state, _)| *state).collect();
        while let Some(state) = open.pop() {
            if !std::mem::replace(&mut stopped.is_reached[state], true) {
                open.extend(stopped.edges(state).iter().map(|(target, _)| *target));
            }
        }

        for state in 0..states {
            let edges = if stopped.is_reached[state] { stopped.edges(state) } else { &chain.initial };
            edges.iter().for_each(|(target, _)| stopped.graph.push_edge(*target as u32));
            stopped.graph.end_state();
        }
        stopped
    }

    fn states(&self) -> std::ops::Range<usize> {
        0..self.absorptions.len()
    }

    fn edges(&self, state: usize) -> &'a [(usize, N)] {
        if self.absorptions[state] == Absorption::GoesOn { &self.chain.edges[state] } else { &[] }
    }

    fn indicator(&self, holds: impl Fn(usize) -> bool) -> Vec<N> {
        self.states().map(|state| self.field.whole(holds(state).into())).collect()
    }

    fn values(&self, reward: &Reward<N>) -> Vec<N> {
        rewards(reward, &self.absorptions, self.field)
    }

    fn mean(&self, weights: &StateWeights<N>, reward: &[N]) -> Result<N> {
        let mut sum = self.field.whole(0);
        for (state, weight) in &weights.states {
            sum = self.field.add(&sum, &self.field.multiply(weight, &reward[*state])?)?;
        }
        self.field.divide(&sum, &weights.total)
    }

    /// Each state's rate of jumps that count.
    fn flow(&self, counts: impl Fn(usize, usize) -> bool) -> Result<Vec<N>> {
        let of_state = |state: usize| {
            let counted = self.edges(state).iter().filter(|(target, _)| counts(state, *target));
            self.field.sum(counted.map(|(_, rate)| rate))
        };
        self.states().map(of_state).collect()
    }

    fn frequency(&self, counts: impl Fn(usize, usize) -> bool) -> Result<N> {
        self.average(&self.flow(counts)?)
    }

    /// The long-run average of a reward: its mean in each closed class, times the probability to end there.
    fn average(&self, reward: &[N]) -> Result<N> {
        let (field, classes) = (self.field, self.graph.classes());
        let is_rewarded = |members: &Vec<usize>| members.iter().any(|state| !field.is_zero(&reward[*state]));
        let rewarded: Vec<Vec<usize>> =
            classes.closed().map(|class| classes.blocks[class].members().collect()).filter(is_rewarded).collect();

        let mut before = None;
        if classes.closed().len() > 1 && !rewarded.is_empty() {
            let transient = self.states().filter(|state| self.is_reached[*state] && !classes.is_recurrent(*state));
            before = Some(self.occupancy(transient.collect(), &self.chain.initial, &field.whole(0))?);
        }

        let mut average = field.whole(0);
        for members in rewarded {
            let weights = self.weights(&members, None, &field.whole(0))?;
            let total = field.sum(&weights)?;
            let mut mean =
                self.mean(&StateWeights { states: members.iter().copied().zip(weights).collect(), total }, reward)?;
            if let Some(before) = &before {
                mean = field.multiply(&mean, &self.chance_to_enter(&members, before)?)?;
            }
            average = field.add(&average, &mean)?;
        }
        Ok(average)
    }

    /// The probability of ending in a closed class. `before` is the time that is spent outside the closed classes.
    fn chance_to_enter(&self, class: &[usize], before: &StateWeights<N>) -> Result<N> {
        let starts = self.chain.initial.iter().filter(|(state, _)| class.contains(state));
        let at_once = self.field.sum(starts.map(|(_, probability)| probability))?;
        let later = self.mean(before, &self.flow(|_, target| class.contains(&target))?)?;
        self.field.add(&at_once, &later)
    }

    fn sojourn(&self, inside: &[bool]) -> Result<N> {
        let share = self.average(&self.indicator(|state| inside[state]))?;
        let stays = self.frequency(|source, target| inside[source] && !inside[target])?;
        match (self.field.is_zero(&share), self.field.is_zero(&stays)) {
            (true, true) => Err(never_visited()),
            (false, true) => Err(infinite()),
            (_, false) => self.field.divide(&share, &stays),
        }
    }

    /// The integral over all time of a reward, discounted at a rate.
    fn total(&self, reward: &[N], discount: &N) -> Result<N> {
        self.mean(&self.occupancy(self.counted(reward, discount)?, &self.chain.initial, discount)?, reward)
    }

    /// E T^k = k! a G^k 1, where G holds the mean times in the states before the hit.
    fn moment(&self, order: usize) -> Result<N> {
        if order > if self.chain.is_discrete { MAX_DISCRETE_ORDER } else { MAX_ORDER } {
            return Err(Error::input("moments have closed forms up to the fourth, or the second in discrete time"));
        }
        let (field, waiting, none) = (self.field, self.values(&Reward::NotHit), self.field.whole(0));

        let mut inflow = self.chain.initial.clone();
        let mut scale = field.whole(1);
        let mut moments = vec![field.whole(1)];
        for step in 1..=order {
            let occupancy = self.occupancy(self.counted(&waiting, &none)?, &inflow, &none)?;
            scale = field.multiply(&scale, &field.whole(step as i64))?;
            moments.push(field.multiply(&scale, &self.mean(&occupancy, &waiting)?)?);
            scale = field.divide(&scale, &occupancy.total)?;
            inflow = occupancy.states;
        }

        // In discrete time those are the moments of T (T + 1) and so on.
        if self.chain.is_discrete && order == 2 {
            return field.subtract(&moments[2], &moments[1]);
        }
        Ok(moments.swap_remove(order))
    }

    /// The states in which a reward adds up to a finite total.
    fn counted(&self, reward: &[N], discount: &N) -> Result<Vec<usize>> {
        let can_gain = self.graph.leads_to(|state| self.is_reached[state] && !self.field.is_zero(&reward[state]));
        let is_endless = |state: usize| self.graph.classes().is_recurrent(state) && can_gain[state];
        if self.field.is_zero(discount) && self.states().any(is_endless) {
            return Err(infinite());
        }
        Ok(self.states().filter(|state| self.is_reached[*state] && can_gain[*state]).collect())
    }

    /// The expected time in some transient states: their weights beside one that starts the chain anew.
    fn occupancy(&self, states: Vec<usize>, inflow: &WeightedStates<N>, discount: &N) -> Result<StateWeights<N>> {
        let mut weights = self.weights(&states, Some(inflow), discount)?;
        let total = weights.pop().expect("the start has a weight");
        Ok(StateWeights { states: states.into_iter().zip(weights).collect(), total })
    }

    /// Stationary weights of some states and, with an `inflow`, of one more that all exits lead to.
    fn weights(&self, states: &[usize], inflow: Option<&WeightedStates<N>>, discount: &N) -> Result<Vec<N>> {
        let mut rates = Vec::new();
        for edges in states.iter().map(|state| self.edges(*state)).chain(inflow.map(Vec::as_slice)) {
            let mut row = vec![self.field.whole(0); states.len()];
            row.extend(inflow.map(|_| discount.clone()));
            for (target, rate) in edges {
                let column = states.iter().position(|state| state == target).unwrap_or(states.len());
                row[column] = self.field.add(&row[column], rate)?;
            }
            rates.push(row);
        }
        (self.stationary)(self.field, rates)
    }
}
