//! Explores a large Markov model, many states at a time and on all threads.
//!
//! States are numbered as `SmallSpace` numbers them. `expand` finds the edges of each `chunk` of states, mostly in the
//! `lanes` of a tape. `partial_graph` then numbers their targets with an `index`.

mod chunk;
mod expand;
mod index;
mod lanes;
mod partial_graph;

use std::sync::Arc;

use rayon::prelude::*;
use relitab_base::Result;
use relitab_expr::{Code, Doubles, Interpreter, LANES, OutputReading, Recording, TapeMachine};
use relitab_markov::{Chain, Graph, StartErrors};

use super::process::WeightedProcess;
use super::sources::TimedSources;
use crate::chain::explore::initial::initial;
use crate::chain::explore::kernel::{ExplorationTarget, record_value};
use crate::chain::explore::packing::{Packing, ValuesByState};
use crate::chain::explore::space::{is_too_large, too_large};
use crate::chain::rules::ChainRules;
use chunk::ExpandedChunk;
use expand::{CHUNK, Expander, LazyKernel};
use index::{KeyList, is_same};
use partial_graph::{BATCH, PartialGraph};

/// The reachable states and the graph of a Markov model without clocks or immediate transitions.
#[derive(Debug)]
pub struct LargeSpace {
    pub packing: Packing,
    pub keys: KeyList,
    /// The number of initial states, which come first.
    starts: usize,
    graph: Arc<Graph>,
    /// Whether each state is in the target, if the model was explored only up to a target.
    pub stops: Option<Vec<bool>>,
}

impl LargeSpace {
    /// Finds the reachable states and their rates in one breadth-first pass.
    pub fn explore(
        most: usize,
        packing: Packing,
        rules: &ChainRules,
        target: Option<&ExplorationTarget>,
        run: &mut Interpreter<Doubles>,
    ) -> Result<(Self, WeightedProcess)> {
        let found = PartialGraph::search(most, &packing, rules, target, run)?;
        let PartialGraph { index, graph, rates, stay, stops, error, initial } = found;
        if is_too_large(index.keys.count(), rates.len(), most) {
            return Err(too_large(most, rules, &packing, index.keys.iter()));
        }
        let start_errors = StartErrors::of(initial.iter().map(|(_, share)| share));
        let starts = initial.iter().map(|(state, _)| *state as usize + 1).max().unwrap_or(0);
        let initial = initial.iter().map(|(state, share)| (*state, share.value)).collect();
        let graph = Arc::new(graph);
        let chain = Chain { graph: graph.clone(), rates, initial, stay };
        Ok((
            Self { packing, keys: index.keys, starts, graph, stops: target.map(|_| stops) },
            WeightedProcess { process: chain.into(), error, start_errors, sources: TimedSources::default() },
        ))
    }

    /// Whether a model is seen to have more than so many states. An error on the way leaves that open.
    pub fn exceeds(states: usize, rules: &ChainRules, cuts: &[i64], run: &mut Interpreter<Doubles>) -> bool {
        let found =
            Packing::new(rules, cuts, run).and_then(|packing| PartialGraph::search(states, &packing, rules, None, run));
        found.is_ok_and(|found| found.index.keys.count() > states)
    }

    /// The process for other rates; `None` if they give another graph.
    pub fn with_weights(
        &self,
        rules: &ChainRules,
        target: Option<&ExplorationTarget>,
        run: &mut Interpreter<Doubles>,
    ) -> Result<Option<WeightedProcess>> {
        let kernel = LazyKernel::new();
        let expander = Expander::new(rules, &self.packing, target, &kernel);
        let starts = initial(rules, &self.packing, run)?;
        if !starts.iter().map(|(key, _)| &key[..]).eq(self.keys.iter().take(self.starts)) {
            return Ok(None);
        }

        let (start_errors, mut error) = (StartErrors::of(starts.iter().map(|(_, share)| share)), 0.0_f64);
        let (mut rates, mut stay) = (Vec::with_capacity(self.graph.edges()), Vec::new());
        for (batch, keys) in self.keys.words().chunks(BATCH * self.packing.words()).enumerate() {
            // An error may be in a state that these rates do not reach. Exploring anew will tell.
            let Ok(chunks) = expander.expand(keys, run, || {}) else { return Ok(None) };
            if !chunks.par_iter().enumerate().all(|(index, chunk)| self.has(chunk, batch * BATCH + index * CHUNK)) {
                return Ok(None);
            }
            for chunk in &chunks {
                error = error.max(chunk.error);
                rates.extend_from_slice(&chunk.rates);
                stay.extend(chunk.rows.iter().flatten().filter(|_| rules.is_discrete).map(|row| row.stay));
            }
            expander.recycle(chunks);
        }

        let initial = (0..).zip(starts.into_iter().map(|(_, share)| share.value)).collect();
        let chain = Chain { graph: self.graph.clone(), rates, initial, stay: rules.is_discrete.then_some(stay) };
        Ok(Some(WeightedProcess { process: chain.into(), error, start_errors, sources: TimedSources::default() }))
    }

    /// Whether a chunk has the edges of the graph, from a state on.
    fn has(&self, chunk: &ExpandedChunk, first_state: usize) -> bool {
        let mut targets = chunk.targets.iter();
        (first_state..).zip(chunk.rows.iter().flatten()).all(|(state, row)| {
            let known = self.graph.targets(state);
            row.stops == self.stops.as_ref().is_some_and(|stops| stops[state])
                && known.len() == row.edges
                && known.iter().zip(&mut targets).all(|(target, key)| is_same(self.keys.get(*target as usize), key))
        })
    }

    /// The memory that the keys and the graph hold, for the cache.
    pub fn bytes(&self) -> usize {
        size_of_val(self.keys.words()) + self.graph.bytes()
    }

    /// An expression's value in every state. The state's variables go to `first_slot` and on.
    pub fn values(
        &self,
        code: &Code,
        first_slot: usize,
        rules: &ChainRules,
        run: &mut Interpreter<Doubles>,
    ) -> Result<ValuesByState> {
        // NaN marks the states that are left to the interpreter.
        let mut all = ValuesByState { values: vec![f64::NAN; self.keys.count()], radii: vec![0.0; self.keys.count()] };
        _ = self.run_tape(code, first_slot, &mut all, run);
        for (state, value) in all.values.iter_mut().enumerate().filter(|(_, value)| value.is_nan()) {
            let number = self.packing.value(self.keys.get(state), code, first_slot, rules, run)?;
            (*value, all.radii[state]) = (number.value, number.radius());
        }
        Ok(all)
    }

    /// Evaluates an expression on a tape in all states, and leaves untouched those in which the tape fails.
    fn run_tape(
        &self,
        code: &Code,
        first_slot: usize,
        all: &mut ValuesByState,
        run: &mut Interpreter<Doubles>,
    ) -> Result<()> {
        let recording = Recording::default();
        let node = recording.node(record_value(&recording, code, first_slot, &self.packing, run)?);
        let tape = recording.finish([node], OutputReading::SingleLanes)?;

        let results = all.values.par_chunks_mut(LANES).zip(all.radii.par_chunks_mut(LANES));
        let keys = self.keys.words().par_chunks(LANES * self.packing.words());
        // Each piece sets up a machine, so the pieces are few.
        let least_piece = (keys.len() / (2 * rayon::current_num_threads())).max(CHUNK / LANES);
        results.zip(keys).with_min_len(least_piece).for_each_init(
            || TapeMachine::new(&tape),
            |machine, ((values, radii), keys)| {
                self.packing.run_tape(machine, keys);
                for lane in (0..values.len()).filter(|lane| !machine.has_failed(*lane)) {
                    let number = machine.number(node, lane);
                    (values[lane], radii[lane]) = (number.value, number.radius());
                }
            },
        );
        Ok(())
    }
}
