//! Explores a large Markov model on a tape, many states at a time and on all threads.
//!
//! States are numbered as `Space` numbers them. Anything irregular gives `None`, and is left to
//! `Space`, which says what is wrong.

use std::ops::Range;
use std::sync::Arc;

use rayon::prelude::*;

use super::kernel::Kernel;
use super::packing::Packing;
use super::rules::Rules;
use super::space::{initial, too_large};
use super::weigh::check_matrix;
use crate::error::Result;
use crate::expr::{Code, Context, LANES, Lowering, Machine};
use crate::progress;
use crate::solve::{Chain, Graph, Process};

/// The states of one piece of work, and of the pieces that are expanded together.
const PIECE: usize = 1024;
const BATCH: usize = 32 * PIECE;

/// A target that absorbs: its condition, the slot of its first variable, and the frame around it.
pub(crate) type Stop<'a> = (&'a Code, usize, &'a [f64]);

#[derive(Debug)]
pub(crate) struct Large {
    pub(crate) packing: Packing,
    pub(crate) keys: Vec<u64>,
    starts: usize,
    graph: Arc<Graph>,
    /// If it was explored only up to a target, the states that are in that.
    pub stops: Option<Vec<bool>>,
}

/// The edges of some states, by the keys of their targets.
#[derive(Default)]
struct Piece {
    edges: Vec<(u64, f64)>,
    /// For each state, where its edges end, its probability of staying, and whether it stops.
    states: Vec<(usize, f64, bool)>,
}

/// Finds a state's number by its key, with open addressing. A slot holds the number plus 1.
struct Index(Vec<u32>);

impl Index {
    #[inline]
    fn slot(&self, key: u64, keys: &[u64]) -> usize {
        // Keys that differ in their lowest bits share a cache line.
        let spread = (key >> 3).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - self.0.len().ilog2());
        let mut slot = (spread + (key & 7)) as usize & (self.0.len() - 1);
        while self.0[slot] != 0 && keys[self.0[slot] as usize - 1] != key {
            slot = (slot + 1) & (self.0.len() - 1);
        }
        slot
    }

    #[inline]
    fn number(&mut self, key: u64, keys: &mut Vec<u64>) -> u32 {
        let slot = self.slot(key, keys);
        if self.0[slot] != 0 {
            return self.0[slot] - 1;
        }
        keys.push(key);
        self.0[slot] = keys.len() as u32;
        if 3 * keys.len() > self.0.len() {
            self.0 = vec![0; 4 * self.0.len()];
            for (number, key) in keys.iter().enumerate() {
                let slot = self.slot(*key, keys);
                self.0[slot] = number as u32 + 1;
            }
        }
        keys.len() as u32 - 1
    }
}

impl Large {
    pub fn explore(
        most: usize,
        rules: &Rules,
        context: &mut impl Context,
        frame: &mut [f64],
        stop: Option<Stop>,
    ) -> Result<Option<(Self, Process)>> {
        let packing = Packing::new(rules, context, frame)?;
        let Some(kernel) = kernel(rules, &packing, context, frame, stop)? else { return Ok(None) };
        let (mut keys, mut index) = (Vec::new(), Index(vec![0; 1 << 12]));
        let initial: Vec<(u32, f64)> = initial(rules, &packing, context, frame)?
            .into_iter()
            .map(|(key, share)| (index.number(key as u64, &mut keys), share))
            .collect();
        let (starts, mut graph, mut rates, mut stay, mut stops) =
            (keys.len(), Graph::default(), Vec::new(), Vec::new(), Vec::new());
        let mut machine = Machine::new(&kernel.tape);
        while graph.states() < keys.len() {
            let frontier = &keys[graph.states()..keys.len().min(graph.states() + BATCH)];
            let pieces = match frontier.len() <= PIECE {
                true => expand(&kernel, &packing, &mut machine, frontier).map(|piece| vec![piece]),
                false => frontier
                    .par_chunks(PIECE)
                    .map_init(|| Machine::new(&kernel.tape), |machine, keys| expand(&kernel, &packing, machine, keys))
                    .collect(),
            };
            let Some(pieces) = pieces else { return Ok(None) };
            for Piece { edges, states } in pieces {
                rates.extend(edges.iter().map(|edge| edge.1));
                states.into_iter().fold(0, |first, (end, own_stay, is_stop)| {
                    edges[first..end].iter().for_each(|(key, _)| graph.push_edge(index.number(*key, &mut keys)));
                    graph.end_state();
                    stay.extend(rules.is_discrete.then_some(own_stay));
                    stops.push(is_stop);
                    end
                });
            }
            progress::STATES.store(keys.len(), progress::ORDER);
            if keys.len() > most || rates.len() > 20 * most.max(1_000_000) {
                return Err(too_large(most, rules));
            }
        }
        // A tape does not tell its transitions apart, so none is reported as idle.
        rules.coverage.note(0..rules.transitions.len());
        let large = Self { packing, keys, starts, graph: Arc::new(graph), stops: stop.map(|_| stops) };
        let chain = Chain { graph: large.graph.clone(), rates, initial, stay: rules.is_discrete.then_some(stay) };
        Ok(Some((large, chain.into())))
    }

    /// The process for other rates; `None` if they give another graph.
    pub fn weigh(
        &self,
        rules: &Rules,
        context: &mut impl Context,
        frame: &mut [f64],
        stop: Option<Stop>,
    ) -> Result<Option<Process>> {
        let Some(kernel) = kernel(rules, &self.packing, context, frame, stop)? else { return Ok(None) };
        let starts = initial(rules, &self.packing, context, frame)?;
        if !starts.iter().map(|(key, _)| *key as u64).eq(self.keys[..self.starts].iter().copied()) {
            return Ok(None);
        }
        let weigh = |machine: &mut Machine, states: Range<usize>| {
            let piece = expand(&kernel, &self.packing, machine, &self.keys[states.clone()])?;
            let mut ends = states.zip(&piece.states).scan(0, |first, (state, (end, _, is_stop))| {
                let known = self.graph.targets(state).iter().map(|target| self.keys[*target as usize]);
                let is_same = piece.edges[std::mem::replace(first, *end)..*end].iter().map(|edge| edge.0).eq(known);
                Some(is_same && *is_stop == self.stops.as_ref().is_some_and(|stops| stops[state]))
            });
            ends.all(|is_same| is_same).then_some(piece)
        };
        let (mut rates, mut stay) = (Vec::with_capacity(self.graph.edges()), Vec::new());
        for batch in (0..self.keys.len()).step_by(BATCH) {
            let firsts = (batch..self.keys.len().min(batch + BATCH)).into_par_iter().step_by(PIECE);
            let pieces = firsts.map_init(
                || Machine::new(&kernel.tape),
                |machine, first| weigh(machine, first..self.keys.len().min(first + PIECE)),
            );
            let Some(pieces) = pieces.collect::<Option<Vec<Piece>>>() else { return Ok(None) };
            rates.extend(pieces.iter().flat_map(|piece| &piece.edges).map(|edge| edge.1));
            stay.extend(
                pieces.iter().filter(|_| rules.is_discrete).flat_map(|piece| &piece.states).map(|state| state.1),
            );
        }
        let initial = (0..).zip(starts.into_iter().map(|(_, share)| share)).collect();
        Ok(Some(Chain { graph: self.graph.clone(), rates, initial, stay: rules.is_discrete.then_some(stay) }.into()))
    }

    pub fn states(&self) -> usize {
        self.keys.len()
    }

    /// An expression's value in every state. The state's variables go to `first_slot` and on.
    pub fn values(
        &self,
        code: &Code,
        first_slot: usize,
        rules: &Rules,
        context: &mut impl Context,
        frame: &mut [f64],
    ) -> Result<Vec<f64>> {
        let mut lowering = Lowering::new(context, frame, first_slot..first_slot + rules.ranges.len());
        if let Some(node) = lowering.number(code) {
            let (tape, mut values) = (&lowering.tape, vec![0.0; self.states()]);
            values.par_chunks_mut(LANES).zip(self.keys.par_chunks(LANES)).with_min_len(PIECE / LANES).for_each_init(
                || Machine::new(tape),
                |machine, (values, keys)| {
                    machine.run(|variable, lanes| self.packing.unpack_lanes(variable, keys, lanes));
                    values.copy_from_slice(&machine.read(node)[..keys.len()]);
                },
            );
            if values.iter().all(|value| value.is_finite()) {
                return Ok(values);
            }
        }
        self.packing.values(self.keys.iter().map(|key| (*key).into()), code, first_slot, rules, context, frame)
    }
}

fn kernel(
    rules: &Rules,
    packing: &Packing,
    context: &mut impl Context,
    frame: &mut [f64],
    stop: Option<Stop>,
) -> Result<Option<Kernel>> {
    check_matrix(rules, context, frame)?;
    Ok((packing.fits_a_float() && !rules.has_clocks())
        .then(|| Kernel::new(rules, packing, context, frame, stop))
        .flatten())
}

fn expand(kernel: &Kernel, packing: &Packing, machine: &mut Machine, keys: &[u64]) -> Option<Piece> {
    let mut piece = Piece { edges: Vec::with_capacity(8 * keys.len()), states: Vec::with_capacity(keys.len()) };
    for keys in keys.chunks(LANES) {
        machine.run(|variable, lanes| packing.unpack_lanes(variable, keys, lanes));
        let arrows: Vec<_> =
            kernel.arrows.iter().map(|arrow| (machine.read(arrow.rate), machine.read(arrow.target))).collect();
        for (lane, key) in keys.iter().enumerate() {
            let stop =
                Some(kernel.stop.map_or(0.0, |stop| machine.read(stop)[lane])).filter(|stop| stop.is_finite())?;
            let mut stay = stop.abs().min(1.0).ceil();
            if stop == 0.0 {
                kernel.sums.iter().all(|sum| !machine.read(*sum)[lane].is_nan()).then_some(())?;
                for (rate, target) in
                    arrows.iter().map(|(rates, targets)| (rates[lane], targets[lane])).filter(|(rate, _)| *rate != 0.0)
                {
                    (rate >= 1e-300 && !target.is_nan()).then_some(())?;
                    if target as i64 as u64 == *key {
                        stay += rate
                    } else {
                        piece.edges.push((target as i64 as u64, rate))
                    }
                }
            }
            piece.states.push((piece.edges.len(), stay, stop != 0.0));
        }
    }
    Some(piece)
}
