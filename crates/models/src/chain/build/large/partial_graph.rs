//! The states and edges that an exploration has found so far.

use relitab_markov::Graph;

use super::chunk::ExpandedChunk;
use super::index::StateIndex;

/// The states that have been numbered so far, and the rows of those that have been expanded.
pub(super) struct PartialGraph {
    /// The states that have numbers. The first of them have their rows in the graph.
    pub index: StateIndex,
    pub graph: Graph,
    pub rates: Vec<f64>,
    /// The probability of staying put, for each row, in discrete time.
    pub stay: Option<Vec<f64>>,
    /// Whether the state of each row is in the target.
    pub stops: Vec<bool>,
    /// The largest relative error of a rate.
    pub error: f64,
}

impl PartialGraph {
    /// A graph without states. It records the probabilities of staying put only in discrete time.
    pub fn new(key_words: usize, is_discrete: bool) -> Self {
        Self {
            index: StateIndex::new(key_words),
            graph: Graph::default(),
            rates: Vec::new(),
            stay: is_discrete.then(Vec::new),
            stops: Vec::new(),
            error: 0.0,
        }
    }

    /// Adds the rows of the next states, and numbers their targets.
    pub fn add(&mut self, chunk: &ExpandedChunk) {
        self.error = self.error.max(chunk.error);
        self.rates.extend_from_slice(&chunk.rates);
        let mut targets = chunk.targets.iter();
        for row in chunk.rows.iter().flatten() {
            targets.by_ref().take(row.edges).for_each(|key| self.graph.push_edge(self.index.number(key)));
            self.graph.end_state();
            self.stay.iter_mut().for_each(|stay| stay.push(row.stay));
            self.stops.push(row.stops);
        }
    }
}
