//! Long-run and first-passage measures of a small chain, in any kind of number: as rational
//! functions, or as the steps of a tape.

use crate::error::{Error, Result};
use crate::solve::process::graph::{Classes, Graph};
use crate::solve::query::never_visited;

/// A set of rows is one word, and one of them is for the start.
pub(crate) const MAX_SYMBOLIC_STATES: usize = 63;

type Edges<N> = Vec<(usize, N)>;

pub(crate) trait Scalar: Clone {
    fn whole(value: i64) -> Self;
    /// Whether it is zero whatever the symbols are.
    fn is_zero(&self) -> bool;
}

pub(crate) trait Field {
    type Number: Scalar;

    fn add(&self, left: &Self::Number, right: &Self::Number) -> Result<Self::Number>;
    fn subtract(&self, left: &Self::Number, right: &Self::Number) -> Result<Self::Number>;
    fn multiply(&self, left: &Self::Number, right: &Self::Number) -> Result<Self::Number>;
    fn divide(&self, left: &Self::Number, right: &Self::Number) -> Result<Self::Number>;
    /// A multiple of the stationary distribution, where every state leads to the last. The diagonal is not read.
    fn stationary(&self, rates: Vec<Vec<Self::Number>>) -> Result<Vec<Self::Number>>;

    fn sum<'n>(&self, terms: impl IntoIterator<Item = &'n Self::Number>) -> Result<Self::Number>
    where
        Self::Number: 'n,
    {
        terms.into_iter().try_fold(Self::Number::whole(0), |sum, term| self.add(&sum, term))
    }
}

/// No rate is zero. In discrete time the rates are probabilities, which serve the same way.
#[derive(Debug, Clone)]
pub(crate) struct SymbolicChain<N> {
    pub edges: Vec<Edges<N>>,
    pub initial: Edges<N>,
    pub is_discrete: bool,
}

/// Weights of some states, to be divided by a common total.
struct Weights<N> {
    states: Edges<N>,
    total: N,
}

impl<N: Scalar> Weights<N> {
    fn mean(&self, reward: &[N], ring: &impl Field<Number = N>) -> Result<N> {
        let terms = self
            .states
            .iter()
            .map(|(state, weight)| ring.multiply(weight, &reward[*state]))
            .collect::<Result<Vec<_>>>()?;
        ring.divide(&ring.sum(&terms)?, &self.total)
    }
}

fn indicator<N: Scalar>(states: usize, holds: impl Fn(usize) -> bool) -> Vec<N> {
    (0..states).map(|state| N::whole(holds(state).into())).collect()
}

fn infinite() -> Error {
    Error::input("this is infinite for all values of the symbols, so it has no closed form")
}

impl<N: Scalar> SymbolicChain<N> {
    /// A graph with only the edges of states that can be reached; the others lead to a start.
    fn graph(&self) -> (Graph, Vec<bool>) {
        let (mut is_reached, mut open): (_, Vec<usize>) =
            (vec![false; self.edges.len()], self.initial.iter().map(|start| start.0).collect());
        while let Some(state) = open.pop() {
            if !std::mem::replace(&mut is_reached[state], true) {
                open.extend(self.edges[state].iter().map(|edge| edge.0));
            }
        }
        let mut graph = Graph::default();
        for (edges, is_reached) in self.edges.iter().zip(&is_reached) {
            if *is_reached { edges } else { &self.initial }
                .iter()
                .for_each(|(target, _)| graph.push_edge(*target as u32));
            graph.end_state();
        }
        (graph, is_reached)
    }

    /// With no way out of some states.
    pub fn stopped(&self, stops: impl Fn(usize) -> bool) -> Self {
        let edges =
            self.edges.iter().enumerate().map(|(state, edges)| if stops(state) { Vec::new() } else { edges.clone() });
        Self { edges: edges.collect(), ..self.clone() }
    }

    /// Each state's rate of jumps that count.
    pub fn flow(&self, counts: impl Fn(usize, usize) -> bool, ring: &impl Field<Number = N>) -> Result<Vec<N>> {
        let own = |(state, edges): (usize, &Edges<N>)| {
            ring.sum(edges.iter().filter(|edge| counts(state, edge.0)).map(|edge| &edge.1))
        };
        self.edges.iter().enumerate().map(own).collect()
    }

    /// The long-run average of a reward.
    pub fn average(&self, reward: &[N], ring: &impl Field<Number = N>) -> Result<N> {
        let (graph, is_reached) = self.graph();
        let (classes, mut average, mut occupancy) = (graph.classes(), N::whole(0), None);
        for class in classes.closed() {
            let states: Vec<usize> = classes.blocks[class].states.iter().map(|state| *state as usize).collect();
            if states.iter().all(|state| reward[*state].is_zero()) {
                continue;
            }
            let weights = self.weights(&states, None, &N::whole(0), ring)?;
            let mut mean =
                Weights { total: ring.sum(&weights)?, states: states.iter().copied().zip(weights).collect() }
                    .mean(reward, ring)?;
            if classes.closed().len() > 1 {
                let transient = |state: usize| is_reached[state] && !classes.is_recurrent(state);
                let occupancy = match &mut occupancy {
                    Some(known) => known,
                    unknown => unknown.insert(self.occupancy(transient, &self.initial, &N::whole(0), ring)?),
                };
                let later = occupancy.mean(&self.flow(|_, target| states.contains(&target), ring)?, ring)?;
                let at_once =
                    ring.sum(self.initial.iter().filter(|start| states.contains(&start.0)).map(|start| &start.1))?;
                mean = ring.multiply(&mean, &ring.add(&at_once, &later)?)?;
            }
            average = ring.add(&average, &mean)?;
        }
        Ok(average)
    }

    pub fn sojourn(&self, is_inside: impl Fn(usize) -> bool, ring: &impl Field<Number = N>) -> Result<N> {
        let share = self.average(&indicator(self.edges.len(), &is_inside), ring)?;
        match self.average(&self.flow(|from, to| is_inside(from) && !is_inside(to), ring)?, ring)? {
            stays if stays.is_zero() => Err(if share.is_zero() { never_visited() } else { infinite() }),
            stays => ring.divide(&share, &stays),
        }
    }

    /// The integral over all time of a reward, discounted at a rate.
    pub fn total(&self, reward: &[N], discount: &N, ring: &impl Field<Number = N>) -> Result<N> {
        self.occupancy(self.counted(reward, discount)?, &self.initial, discount, ring)?.mean(reward, ring)
    }

    /// The moment of the time until some states are left for good.
    pub fn moment(&self, is_waiting: impl Fn(usize) -> bool, order: usize, ring: &impl Field<Number = N>) -> Result<N> {
        if order > if self.is_discrete { 2 } else { 4 } {
            return Err(Error::input("moments have closed forms up to the fourth, or the second in discrete time"));
        }
        let (ones, none) = (indicator(self.edges.len(), is_waiting), N::whole(0));
        let (mut inflow, mut scale, mut moments) = (self.initial.clone(), N::whole(1), vec![N::whole(1)]);
        for step in 1..=order {
            let occupancy = self.occupancy(self.counted(&ones, &none)?, &inflow, &none, ring)?;
            scale = ring.multiply(&scale, &N::whole(step as i64))?;
            moments.push(ring.multiply(&scale, &occupancy.mean(&ones, ring)?)?);
            (scale, inflow) = (ring.divide(&scale, &occupancy.total)?, occupancy.states);
        }
        if self.is_discrete && order == 2 {
            ring.subtract(&moments[2], &moments[1])
        } else {
            Ok(moments.swap_remove(order))
        }
    }

    /// The states in which a reward can add up to a finite total.
    fn counted(&self, reward: &[N], discount: &N) -> Result<impl Fn(usize) -> bool + use<N>> {
        let (graph, is_reached) = self.graph();
        let can_gain = graph.leads_to(|state| is_reached[state] && !reward[state].is_zero());
        let is_endless = |state: usize| graph.classes().block[state] as usize != Classes::TRANSIENT && can_gain[state];
        if discount.is_zero() && (0..reward.len()).any(is_endless) {
            return Err(infinite());
        }
        Ok(move |state: usize| is_reached[state] && can_gain[state])
    }

    /// The expected time in some transient states: their weights beside one that starts the chain anew.
    fn occupancy(
        &self,
        is_transient: impl Fn(usize) -> bool,
        inflow: &Edges<N>,
        discount: &N,
        ring: &impl Field<Number = N>,
    ) -> Result<Weights<N>> {
        let states: Vec<usize> = (0..self.edges.len()).filter(|state| is_transient(*state)).collect();
        let mut weights = self.weights(&states, Some(inflow), discount, ring)?;
        let total = weights.pop().expect("the start has a weight");
        Ok(Weights { states: states.into_iter().zip(weights).collect(), total })
    }

    /// Stationary weights of some states and, with an `inflow`, of one more that all exits lead to.
    fn weights(
        &self,
        states: &[usize],
        inflow: Option<&Edges<N>>,
        discount: &N,
        ring: &impl Field<Number = N>,
    ) -> Result<Vec<N>> {
        let mut rates = Vec::new();
        for edges in states.iter().map(|state| &self.edges[*state]).chain(inflow) {
            let mut row = vec![N::whole(0); states.len()];
            row.extend(inflow.map(|_| discount.clone()));
            for (target, rate) in edges {
                let column = states.iter().position(|state| state == target).unwrap_or(states.len());
                row[column] = ring.add(&row[column], rate)?;
            }
            rates.push(row);
        }
        ring.stationary(rates)
    }
}
