//! The states and edges that an exploration has found so far.

use relitab_arithmetic::Bounded;
use relitab_base::memory::MemoryWatch;
use relitab_base::threads::checkpoint;
use relitab_base::{Result, progress};
use relitab_expr::{Doubles, Interpreter};
use relitab_markov::Graph;

use super::chunk::ExpandedChunk;
use super::expand::{CHUNK, Expander, LazyKernel};
use super::index::StateIndex;
use crate::chain::explore::initial::initial;
use crate::chain::explore::kernel::ExplorationTarget;
use crate::chain::explore::packing::Packing;
use crate::chain::explore::space::{ensure_room, is_too_large};
use crate::chain::rules::ChainRules;

/// The number of states that are expanded together, before their targets are numbered.
pub(super) const BATCH: usize = 32 * CHUNK;
/// The targets of a batch should take no more words than this. Wide states with many edges come in smaller batches.
const BATCH_WORDS: usize = 1 << 21;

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
    /// The initial states with their probabilities.
    pub initial: Vec<(u32, Bounded)>,
}

impl PartialGraph {
    /// Searches breadth first, until all states are found or they exceed what a limit of `most` states allows.
    pub fn search(
        most: usize,
        packing: &Packing,
        rules: &ChainRules,
        target: Option<&ExplorationTarget>,
        run: &mut Interpreter<Doubles>,
    ) -> Result<Self> {
        let mut index = StateIndex::new(packing.words());
        let initial = initial(rules, packing, run)?.iter().map(|(key, share)| (index.number(key), *share)).collect();
        let (graph, stay) = (Graph::default(), rules.is_discrete.then(Vec::new));
        let mut found = Self { index, graph, rates: Vec::new(), stay, stops: Vec::new(), error: 0.0, initial };

        // One batch is numbered while the next is expanded. A wide frontier is halved, so that there is a next.
        let (kernel, mut memory) = (LazyKernel::new(), MemoryWatch::default());
        let expander = Expander::new(rules, packing, target, &kernel);
        let (mut expanded, mut chunks) = (0, Vec::<ExpandedChunk>::new());
        loop {
            checkpoint();
            let (states, edges) = (found.index.keys.count(), found.rates.len());
            progress::STATES.store(states, progress::ORDER);
            if found.graph.states() == states || is_too_large(states, edges, most) {
                return Ok(found);
            }
            ensure_room(&mut memory, states, edges, rules, packing)?;

            let waiting = states - expanded;
            let is_halved = expanded == found.graph.states() && waiting > CHUNK;
            // Before any row is numbered, the states that have been found tell how many edges a state has.
            let edges_a_state = edges.max(states).div_ceil(found.graph.states().max(1));
            let most_states = (BATCH_WORDS / (edges_a_state * packing.words()).max(1)).clamp(1, BATCH);
            let size = most_states.min(if is_halved { waiting / 2 } else { waiting });
            let batch = found.index.keys.words_of(expanded..expanded + size).to_vec();
            let next = expander.expand(&batch, run, || chunks.iter().for_each(|chunk| found.add(chunk)))?;
            expander.recycle(std::mem::replace(&mut chunks, next));
            expanded += size;
        }
    }

    /// Adds the rows of the next states, and numbers their targets.
    fn add(&mut self, chunk: &ExpandedChunk) {
        self.error = self.error.max(chunk.error);
        self.rates.extend_from_slice(&chunk.rates);
        self.index.prefetch(chunk.targets.words());
        let mut targets = chunk.targets.iter();
        for row in chunk.rows.iter().flatten() {
            for key in targets.by_ref().take(row.edges) {
                self.graph.push_edge(self.index.number(key));
            }
            self.graph.end_state();
            self.stay.iter_mut().for_each(|stay| stay.push(row.stay));
            self.stops.push(row.stops);
        }
    }
}
