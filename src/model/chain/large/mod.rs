//! Explores a large Markov model on a tape, many states at a time and on all threads.
//!
//! States are numbered as `Space` numbers them. A state in which the tape meets a doubt or an error
//! is left to the interpreter.

mod expand;
mod index;

use std::sync::Arc;

use rayon::prelude::*;

use super::kernel::{Target, record_value};
use super::packing::Packing;
use super::rules::Rules;
use super::space::{initial, is_too_large, too_large};
use crate::arithmetic::Bounded;
use crate::error::Result;
use crate::expr::{Code, Doubles, Interpreter, LANES, Machine, Recording};
use crate::progress;
use crate::solve::{Chain, Graph, Process};
use expand::{Expander, PIECE, Piece};
use index::Index;

/// The states that are expanded together, before their targets are numbered.
const BATCH: usize = 32 * PIECE;

#[derive(Debug)]
pub(super) struct Large {
    pub packing: Packing,
    pub keys: Vec<u64>,
    starts: usize,
    graph: Arc<Graph>,
    /// If it was explored only up to a target, the states that are in that.
    pub stops: Option<Vec<bool>>,
}

impl Large {
    /// `None` if the model does not fit on a tape.
    pub fn explore(
        most: usize,
        packing: Packing,
        rules: &Rules,
        target: Option<&Target>,
        run: &mut Interpreter<Doubles>,
    ) -> Result<Option<(Self, Process)>> {
        let Some(expander) = Expander::new(rules, &packing, target, run) else { return Ok(None) };
        let mut machine = expander.machine();
        let (mut keys, mut index) = (Vec::new(), Index::new());
        let start = |(key, share): (_, Bounded)| (index.number(key as u64, &mut keys), share.value);
        let initial = initial(rules, &packing, run)?.into_iter().map(start).collect();
        let starts = keys.len();

        let mut graph = Graph::default();
        let (mut rates, mut stay, mut stops) = (Vec::new(), Vec::new(), Vec::new());
        while graph.states() < keys.len() {
            let frontier = &keys[graph.states()..keys.len().min(graph.states() + BATCH)];
            for piece in expander.expand(frontier, &mut machine, run)? {
                rates.extend(piece.edges.iter().map(|(_, rate)| rate));
                for (row, edges) in piece.each_row() {
                    edges.iter().for_each(|(key, _)| graph.push_edge(index.number(*key, &mut keys)));
                    graph.end_state();
                    stay.extend(rules.is_discrete.then_some(row.stay));
                    stops.push(row.stops);
                }
            }
            progress::STATES.store(keys.len(), progress::ORDER);
            if is_too_large(keys.len(), rates.len(), most) {
                return Err(too_large(most, rules));
            }
        }

        let graph = Arc::new(graph);
        let chain = Chain { graph: graph.clone(), rates, initial, stay: rules.is_discrete.then_some(stay) };
        Ok(Some((Self { packing, keys, starts, graph, stops: target.map(|_| stops) }, chain.into())))
    }

    /// The process for other rates; `None` if they give another graph.
    pub fn weigh(
        &self,
        rules: &Rules,
        target: Option<&Target>,
        run: &mut Interpreter<Doubles>,
    ) -> Result<Option<Process>> {
        let Some(expander) = Expander::new(rules, &self.packing, target, run) else { return Ok(None) };
        let mut machine = expander.machine();
        let starts = initial(rules, &self.packing, run)?;
        if !starts.iter().map(|(key, _)| *key as u64).eq(self.keys[..self.starts].iter().copied()) {
            return Ok(None);
        }

        let (mut rates, mut stay) = (Vec::with_capacity(self.graph.edges()), Vec::new());
        for (batch, keys) in self.keys.chunks(BATCH).enumerate() {
            // An error may be in a state that these rates do not reach. Exploring anew will tell.
            let Ok(pieces) = expander.expand(keys, &mut machine, run) else { return Ok(None) };
            if !pieces.par_iter().enumerate().all(|(index, piece)| self.has(piece, batch * BATCH + index * PIECE)) {
                return Ok(None);
            }
            for piece in pieces {
                rates.extend(piece.edges.iter().map(|(_, rate)| rate));
                stay.extend(piece.rows.iter().flatten().filter(|_| rules.is_discrete).map(|row| row.stay));
            }
        }

        let initial = (0..).zip(starts.into_iter().map(|(_, share)| share.value)).collect();
        Ok(Some(Chain { graph: self.graph.clone(), rates, initial, stay: rules.is_discrete.then_some(stay) }.into()))
    }

    /// Whether a piece has the edges of the graph, from a state on.
    fn has(&self, piece: &Piece, first_state: usize) -> bool {
        (first_state..).zip(piece.each_row()).all(|(state, (row, edges))| {
            let known = self.graph.targets(state).iter().map(|target| self.keys[*target as usize]);
            row.stops == self.stops.as_ref().is_some_and(|stops| stops[state])
                && known.eq(edges.iter().map(|(key, _)| *key))
        })
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.keys[..]) + self.graph.bytes()
    }

    /// An expression's value in every state. The state's variables go to `first_slot` and on.
    pub fn values(
        &self,
        code: &Code,
        first_slot: usize,
        rules: &Rules,
        run: &mut Interpreter<Doubles>,
    ) -> Result<Vec<f64>> {
        // NaN marks the states that are left to the interpreter.
        let mut values = self.play(code, first_slot, run).unwrap_or_else(|_| vec![f64::NAN; self.keys.len()]);
        for (value, key) in values.iter_mut().zip(&self.keys).filter(|(value, _)| value.is_nan()) {
            *value = self.packing.value((*key).into(), code, first_slot, rules, run)?.value;
        }
        Ok(values)
    }

    fn play(&self, code: &Code, first_slot: usize, run: &mut Interpreter<Doubles>) -> Result<Vec<f64>> {
        let recording = Recording::default();
        let node = recording.node(record_value(&recording, code, first_slot, &self.packing, run)?);
        let tape = recording.finish([node])?;

        let mut values = vec![0.0; self.keys.len()];
        let chunks = values.par_chunks_mut(LANES).zip(self.keys.par_chunks(LANES)).with_min_len(PIECE / LANES);
        chunks.for_each_init(
            || Machine::new(&tape),
            |machine, (values, keys)| {
                machine.run(|variable, lanes| self.packing.unpack_lanes(variable, keys, lanes));
                for ((value, played), has_failed) in values.iter_mut().zip(machine.values(node)).zip(machine.failures())
                {
                    *value = if *has_failed { f64::NAN } else { *played };
                }
            },
        );
        Ok(values)
    }
}
