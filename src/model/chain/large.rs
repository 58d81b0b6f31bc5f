//! Explores a large Markov model on a tape, many states at a time and on all threads.
//!
//! States are numbered as `Space` numbers them. A state in which the tape meets a doubt or an error
//! is left to the interpreter.

use std::sync::Arc;

use rayon::prelude::*;

use super::kernel::{Kernel, Target, record_value};
use super::packing::Packing;
use super::rules::{Branch, Rules};
use super::space::{initial, is_too_large, too_large};
use super::successor::{Visitor, leave};

use crate::arithmetic::Bounded;
use crate::error::Result;
use crate::expr::{Code, Doubles, Interpreter, LANES, Machine, Recording};
use crate::solve::{Chain, Graph, Process};
use crate::{number, progress};

/// The states of one piece of work, and of the pieces that are expanded together.
const PIECE: usize = 1024;
const BATCH: usize = 32 * PIECE;
/// Few models have more edges a state, so a piece seldom grows.
const USUAL_EDGES: usize = 8;

#[derive(Debug)]
pub(super) struct Large {
    pub packing: Packing,
    pub keys: Vec<u64>,
    starts: usize,
    graph: Arc<Graph>,
    /// If it was explored only up to a target, the states that are in that.
    pub stops: Option<Vec<bool>>,
}

/// What leaves some states.
#[derive(Default)]
struct Piece {
    /// The key of each target, and the rate to it.
    edges: Vec<(u64, f64)>,
    /// `None` for a state that is left to the interpreter.
    rows: Vec<Option<Row>>,
}

#[derive(Clone, Copy, Default)]
struct Row {
    edges: usize,
    /// The probability of staying put.
    stay: f64,
    stops: bool,
}

impl Row {
    #[inline(always)]
    fn add(&mut self, key: u64, target: u64, rate: f64, edges: &mut Vec<(u64, f64)>) {
        if target == key {
            self.stay += rate;
        } else {
            edges.push((target, rate));
            self.edges += 1;
        }
    }
}

/// Finds a state's number by its key, with open addressing. A slot holds the number plus 1.
///
/// It takes four bytes a slot and keeps neighbouring keys together, which a general hash map does not.
struct Index(Vec<u32>);

impl Index {
    /// Keys that differ only in so many of their lowest bits share a cache line.
    const NEIGHBOUR_BITS: u32 = 3;

    fn new() -> Self {
        Self(vec![0; 4 * PIECE])
    }

    #[inline]
    fn slot(&self, key: u64, keys: &[u64]) -> usize {
        let spread =
            (key >> Self::NEIGHBOUR_BITS).wrapping_mul(number::GOLDEN_MULTIPLIER) >> (u64::BITS - self.0.len().ilog2());
        let mut slot = (spread + key % (1 << Self::NEIGHBOUR_BITS)) as usize & (self.0.len() - 1);
        while self.0[slot] != 0 && keys[self.0[slot] as usize - 1] != key {
            slot = (slot + 1) & (self.0.len() - 1);
        }
        slot
    }

    /// A new key gets the next number.
    #[inline]
    fn number(&mut self, key: u64, keys: &mut Vec<u64>) -> u32 {
        let slot = self.slot(key, keys);
        if self.0[slot] != 0 {
            return self.0[slot] - 1;
        }
        keys.push(key);
        self.0[slot] = keys.len() as u32;
        // At most a third full, so that a search is short.
        if 3 * keys.len() > self.0.len() {
            self.grow(keys);
        }
        keys.len() as u32 - 1
    }

    fn grow(&mut self, keys: &[u64]) {
        self.0 = vec![0; 4 * self.0.len()];
        for (number, key) in keys.iter().enumerate() {
            let slot = self.slot(*key, keys);
            self.0[slot] = number as u32 + 1;
        }
    }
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
        let mut machine = Machine::new(&expander.kernel.tape);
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
        let mut machine = Machine::new(&expander.kernel.tape);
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

impl Piece {
    /// Each state's row and edges, once none is left to the interpreter.
    fn each_row(&self) -> impl Iterator<Item = (&Row, &[(u64, f64)])> {
        let mut later = &self.edges[..];
        self.rows.iter().flatten().map(move |row| {
            let edges;
            (edges, later) = later.split_at(row.edges);
            (row, edges)
        })
    }
}

/// Finds what leaves some states.
struct Expander<'a> {
    rules: &'a Rules,
    packing: &'a Packing,
    target: Option<&'a Target<'a>>,
    kernel: Kernel,
}

impl<'a> Expander<'a> {
    fn new(
        rules: &'a Rules,
        packing: &'a Packing,
        target: Option<&'a Target>,
        run: &mut Interpreter<Doubles>,
    ) -> Option<Self> {
        if !packing.fits_a_float() || rules.has_clocks() {
            return None;
        }
        Kernel::new(rules, packing, target, run).ok().map(|kernel| Self { rules, packing, target, kernel })
    }

    /// `machine` serves where there is too little work for more threads.
    fn expand(&self, keys: &[u64], machine: &mut Machine, run: &mut Interpreter<Doubles>) -> Result<Vec<Piece>> {
        let (kernel, packing) = (&self.kernel, self.packing);
        let mut pieces = if keys.len() <= PIECE {
            vec![play(kernel, packing, machine, keys)]
        } else {
            let chunks = keys.par_chunks(PIECE);
            chunks
                .map_init(|| Machine::new(&kernel.tape), |machine, keys| play(kernel, packing, machine, keys))
                .collect()
        };
        for (piece, keys) in pieces.iter_mut().zip(keys.chunks(PIECE)) {
            if piece.rows.iter().any(Option::is_none) {
                *piece = self.complete(piece, keys, run)?;
            }
        }
        Ok(pieces)
    }

    /// Interprets the states that the tape has left.
    fn complete(&self, played: &Piece, keys: &[u64], run: &mut Interpreter<Doubles>) -> Result<Piece> {
        let (mut piece, mut known) = (Piece::default(), played.edges.iter());
        for (row, key) in played.rows.iter().zip(keys) {
            piece.edges.extend(known.by_ref().take(row.map_or(0, |row| row.edges)));
            let row = row.map_or_else(|| self.interpret(*key, &mut piece.edges, run), Ok)?;
            piece.rows.push(Some(row));
        }
        Ok(piece)
    }

    fn interpret(&self, key: u64, edges: &mut Vec<(u64, f64)>, run: &mut Interpreter<Doubles>) -> Result<Row> {
        let (rules, packing) = (self.rules, self.packing);
        if let Some(Target { code, first_slot, frame }) = self.target
            && packing.value(key.into(), code, *first_slot, rules, &mut run.in_frame(frame.clone()))?.value != 0.0
        {
            return Ok(Row { stops: true, ..Row::default() });
        }
        let mut visitor = Interpreted { rules, packing, key, row: Row::default(), edges };
        packing.enter(key.into(), 0, run);
        leave(rules, &mut visitor, run).map_err(|error| packing.in_state(error, key.into(), rules))?;
        Ok(visitor.row)
    }
}

fn play(kernel: &Kernel, packing: &Packing, machine: &mut Machine, keys: &[u64]) -> Piece {
    let mut piece = Piece { edges: Vec::with_capacity(USUAL_EDGES * keys.len()), rows: Vec::with_capacity(keys.len()) };
    for keys in keys.chunks(LANES) {
        machine.run(|variable, lanes| packing.unpack_lanes(variable, keys, lanes));
        let arrows: Vec<_> =
            kernel.arrows.iter().map(|arrow| (machine.values(arrow.rate), machine.values(arrow.target))).collect();
        let (stops, failures) = (machine.values(kernel.stops), machine.failures());

        for (lane, key) in keys.iter().enumerate() {
            if failures[lane] {
                piece.rows.push(None);
                continue;
            }
            let mut row = Row { stops: stops[lane] != 0.0, ..Row::default() };
            for (rates, targets) in arrows.iter().filter(|(rates, _)| rates[lane] != 0.0) {
                row.add(*key, targets[lane] as i64 as u64, rates[lane], &mut piece.edges);
            }
            piece.rows.push(Some(row));
        }
    }
    piece
}

/// Writes the row of one state.
struct Interpreted<'a> {
    rules: &'a Rules,
    packing: &'a Packing,
    key: u64,
    row: Row,
    edges: &'a mut Vec<(u64, f64)>,
}

impl Visitor<Doubles> for Interpreted<'_> {
    fn taken(&mut self, branch: &Branch, weight: Bounded, run: &mut Interpreter<Doubles>) -> Result<()> {
        let target = self.packing.target(self.key.into(), branch, self.rules, run)?;
        self.row.add(self.key, target as u64, weight.value, self.edges);
        Ok(())
    }

    fn stays(&mut self, weight: Bounded, _: &mut Interpreter<Doubles>) -> Result<()> {
        self.row.stay += weight.value;
        Ok(())
    }
}
