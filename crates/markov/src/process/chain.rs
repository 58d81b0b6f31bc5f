//! A Markov chain with sparse rates.

use std::ops::RangeInclusive;
use std::sync::Arc;

use relitab_arithmetic::two_sum;

use super::graph::Graph;

/// The rates and probabilities, beside 0, that a model may have. Their sums and reciprocals stay finite.
pub const WEIGHTS: RangeInclusive<f64> = 1e-300..=1e300;
/// How far probabilities may miss their sum, which is less than any promised accuracy.
pub const SUM_TOLERANCE: f64 = 1e-10;

/// A Markov chain. Every rate is positive and leads to another state, and parallel edges add.
///
/// In discrete time the rates are the probabilities of a step. `I - P` then has the form of a generator, so the
/// long-run methods serve both kinds of time.
#[derive(Debug, Clone)]
pub struct Chain {
    pub graph: Arc<Graph>,
    pub rates: Vec<f64>,
    /// States with their probabilities at time 0.
    pub initial: Vec<(u32, f64)>,
    /// In discrete time, each state's probability of staying put.
    pub stay: Option<Vec<f64>>,
}

impl Chain {
    /// The number of states.
    pub fn states(&self) -> usize {
        self.graph.states()
    }

    /// The multiplications of one pass over the edges.
    pub fn size(&self) -> f64 {
        (self.states() + self.rates.len()) as f64
    }

    /// Whether the chain moves in whole steps.
    pub fn is_discrete(&self) -> bool {
        self.stay.is_some()
    }

    /// The edges out of a state, each as its target and its rate.
    #[inline]
    pub fn edges(&self, state: usize) -> impl Iterator<Item = (usize, f64)> + Clone {
        let rates = &self.rates[self.graph.row(state)];
        self.graph.targets(state).iter().zip(rates).map(|(target, rate)| (*target as usize, *rate))
    }

    /// The sum of the rates out of a state, which is -Q(i, i).
    pub fn leaving_rate(&self, state: usize) -> f64 {
        self.rates[self.graph.row(state)].iter().sum()
    }

    /// The vector x Q: what flows into each state less what flows out. Each flow is rounded once, which only changes
    /// its rate a little. The sums keep their roundings, so that no mass is made or lost.
    pub fn net_inflows(&self, masses: &[f64]) -> Vec<f64> {
        let mut sums = vec![(0.0, 0.0); masses.len()];
        let mut add = |state: usize, flow: f64| {
            let (sum, rounding) = two_sum(sums[state].0, flow);
            sums[state] = (sum, sums[state].1 + rounding);
        };
        for (state, mass) in masses.iter().enumerate() {
            for (target, rate) in self.edges(state) {
                add(target, mass * rate);
                add(state, -mass * rate);
            }
        }
        sums.into_iter().map(|(sum, roundings)| sum + roundings).collect()
    }

    /// The chain with every edge turned round and its rate kept. It has no initial distribution.
    pub fn reversed(&self) -> Self {
        let graph = self.graph.reversed();
        let mut next: Vec<usize> = (0..self.states()).map(|state| graph.row(state).start).collect();
        let mut rates = vec![0.0; self.rates.len()];
        // The reversed graph lists the sources of a state in their order.
        for state in 0..self.states() {
            for (target, rate) in self.edges(state) {
                rates[next[target]] = rate;
                next[target] += 1;
            }
        }
        Self { graph: Arc::new(graph), rates, initial: Vec::new(), stay: None }
    }

    /// The chain in which the states that `halts` names are absorbing.
    pub fn halting(&self, halts: impl Fn(usize) -> bool) -> Self {
        let mut builder = ChainBuilder::default();
        for state in 0..self.states() {
            self.edges(state)
                .filter(|_| !halts(state))
                .for_each(|(target, rate)| builder.push_edge(target as u32, rate));
            builder.end_state();
        }
        let staying =
            |stay: &Vec<f64>| (0..stay.len()).map(|state| if halts(state) { 1.0 } else { stay[state] }).collect();
        builder.finish(self.initial.clone(), self.stay.as_ref().map(staying))
    }

    /// The sum of rate(i, j) · worth(i, j) over the edges out of each state i.
    pub fn flows(&self, worth: impl Fn(usize, usize) -> f64) -> Vec<f64> {
        let of_state = |state: usize| self.edges(state).map(|(target, rate)| rate * worth(state, target)).sum();
        (0..self.states()).map(of_state).collect()
    }

    /// The initial distribution, with an entry for every state.
    pub fn initial_vector(&self) -> Vec<f64> {
        let mut vector = vec![0.0; self.states()];
        self.initial.iter().for_each(|(state, probability)| vector[*state as usize] += probability);
        vector
    }
}

/// Writes a chain state by state.
#[derive(Default)]
pub struct ChainBuilder {
    graph: Graph,
    rates: Vec<f64>,
}

impl ChainBuilder {
    /// The state that is being written.
    pub fn state(&self) -> usize {
        self.graph.states()
    }

    /// Makes room for a chain of about the size of another.
    pub fn reserve_like(&mut self, chain: &Chain) {
        self.graph.reserve(chain.states(), chain.rates.len());
        self.rates.reserve(chain.rates.len());
    }

    /// The number of edges so far.
    pub fn edges(&self) -> usize {
        self.rates.len()
    }

    /// Adds an edge from the state that is being written. A zero rate, or an edge back to the same state, is left out.
    #[inline]
    pub fn push_edge(&mut self, target: u32, rate: f64) {
        if rate > 0.0 && target as usize != self.state() {
            self.graph.push_edge(target);
            self.rates.push(rate);
        }
    }

    /// Ends the state that is being written, and begins the next.
    pub fn end_state(&mut self) {
        self.graph.end_state();
    }

    /// The chain, with its initial distribution and, in discrete time, each state's probability of staying put.
    pub fn finish(self, initial: Vec<(u32, f64)>, stay: Option<Vec<f64>>) -> Chain {
        Chain { graph: Arc::new(self.graph), rates: self.rates, initial, stay }
    }
}
