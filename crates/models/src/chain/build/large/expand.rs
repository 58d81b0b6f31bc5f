//! Finds the edges that leave many states at once: on a tape, and by the interpreter where that fails.

use rayon::prelude::*;
use relitab_arithmetic::Bounded;
use relitab_base::Result;
use relitab_expr::{Doubles, Interpreter, LANES, TapeMachine};

use crate::chain::explore::kernel::{ExplorationTarget, TransitionKernel};
use crate::chain::explore::packing::Packing;
use crate::chain::explore::successor::{SuccessorVisitor, visit_successors};
use crate::chain::rules::{ChainRules, CompiledBranch};

/// The number of states that one thread expands at a time.
pub(super) const CHUNK: usize = 1024;
/// The edges for which a chunk has room, for each state. Few models have more, so a chunk seldom grows.
const USUAL_EDGES: usize = 8;

/// The edges that leave some consecutive states.
#[derive(Default)]
pub(super) struct ExpandedChunk {
    /// The key of each target, and the rate to it.
    pub edges: Vec<(u64, f64)>,
    /// The row of each state; `None` for a state that is left to the interpreter.
    pub rows: Vec<Option<ExpandedRow>>,
    /// The largest relative error of a rate.
    pub error: f64,
}

/// What is known of one expanded state, beside its edges.
#[derive(Clone, Copy, Default)]
pub(super) struct ExpandedRow {
    /// The number of edges to other states.
    edges: usize,
    /// The probability of staying put.
    pub stay: f64,
    /// Whether the state is in the target, and so has no edges.
    pub stops: bool,
}

impl ExpandedRow {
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

impl ExpandedChunk {
    /// The row and the edges of each state. No state may still be left to the interpreter.
    pub fn each_row(&self) -> impl Iterator<Item = (&ExpandedRow, &[(u64, f64)])> {
        let mut later = &self.edges[..];
        self.rows.iter().flatten().map(move |row| {
            let edges;
            (edges, later) = later.split_at(row.edges);
            (row, edges)
        })
    }
}

/// Expands states with a model's transition kernel.
pub(super) struct Expander<'a> {
    rules: &'a ChainRules,
    packing: &'a Packing,
    target: Option<&'a ExplorationTarget<'a>>,
    kernel: TransitionKernel,
}

impl<'a> Expander<'a> {
    /// Records the kernel; `None` if the model has clocks or immediate transitions, has keys too wide for a double, or does not fit on a tape.
    pub fn new(
        rules: &'a ChainRules,
        packing: &'a Packing,
        target: Option<&'a ExplorationTarget>,
        run: &mut Interpreter<Doubles>,
    ) -> Option<Self> {
        if !packing.fits_a_float() || rules.has_clocks() || rules.has_immediates {
            return None;
        }
        TransitionKernel::new(rules, packing, target, run).ok().map(|kernel| Self { rules, packing, target, kernel })
    }

    /// A new machine that runs the kernel's tape.
    pub fn machine(&self) -> TapeMachine<'_> {
        TapeMachine::new(&self.kernel.tape)
    }

    /// Expands some states in parallel chunks, while one thread does the other work in `meanwhile`. `machine` serves
    /// where there is too little work for more threads.
    pub fn expand(
        &self,
        keys: &[u64],
        machine: &mut TapeMachine,
        run: &mut Interpreter<Doubles>,
        meanwhile: impl FnOnce() + Send,
    ) -> Result<Vec<ExpandedChunk>> {
        let (kernel, packing) = (&self.kernel, self.packing);
        let mut chunks = if keys.len() <= CHUNK {
            meanwhile();
            vec![run_tape(kernel, packing, machine, keys)]
        } else {
            let run_one = |machine: &mut TapeMachine, keys: &[u64]| run_tape(kernel, packing, machine, keys);
            let run_all = || keys.par_chunks(CHUNK).map_init(|| TapeMachine::new(&kernel.tape), run_one).collect();
            rayon::join(meanwhile, run_all).1
        };
        for (chunk, keys) in chunks.iter_mut().zip(keys.chunks(CHUNK)) {
            if chunk.rows.iter().any(Option::is_none) {
                *chunk = self.complete(chunk, keys, run)?;
            }
        }
        Ok(chunks)
    }

    /// Interprets the states that the tape has left.
    fn complete(&self, of_tape: &ExpandedChunk, keys: &[u64], run: &mut Interpreter<Doubles>) -> Result<ExpandedChunk> {
        let (mut chunk, mut known) =
            (ExpandedChunk { error: of_tape.error, ..ExpandedChunk::default() }, of_tape.edges.iter());
        for (row, key) in of_tape.rows.iter().zip(keys) {
            chunk.edges.extend(known.by_ref().take(row.map_or(0, |row| row.edges)));
            let row = row.map_or_else(|| self.interpret(*key, &mut chunk, run), Ok)?;
            chunk.rows.push(Some(row));
        }
        Ok(chunk)
    }

    fn interpret(&self, key: u64, chunk: &mut ExpandedChunk, run: &mut Interpreter<Doubles>) -> Result<ExpandedRow> {
        let (rules, packing) = (self.rules, self.packing);
        if let Some(ExplorationTarget { code, first_slot, frame }) = self.target
            && packing.value(&[key], code, *first_slot, rules, &mut run.in_frame(frame.clone()))?.value != 0.0
        {
            return Ok(ExpandedRow { stops: true, ..ExpandedRow::default() });
        }
        let mut visitor = Interpreted { rules, packing, key, row: ExpandedRow::default(), chunk };
        packing.enter(&[key], 0, run);
        visit_successors(rules, &mut visitor, run).map_err(|error| packing.in_state(error, &[key], rules))?;
        Ok(visitor.row)
    }
}

/// Expands some states on the tape, `LANES` at a time.
fn run_tape(kernel: &TransitionKernel, packing: &Packing, machine: &mut TapeMachine, keys: &[u64]) -> ExpandedChunk {
    let mut chunk = ExpandedChunk {
        edges: Vec::with_capacity(USUAL_EDGES * keys.len()),
        rows: Vec::with_capacity(keys.len()),
        error: 0.0,
    };
    for keys in keys.chunks(LANES) {
        machine.run(|variable, input| packing.unpack_lanes(variable, keys, &mut input.values));
        chunk.error = kernel
            .branches
            .iter()
            .map(|branch| machine.worst_error(branch.rate, keys.len()))
            .fold(chunk.error, f64::max);
        let branches: Vec<_> =
            kernel.branches.iter().map(|branch| (machine.values(branch.rate), machine.values(branch.target))).collect();
        let (stops, failures) = (machine.values(kernel.stops), machine.failures());

        for (lane, key) in keys.iter().enumerate() {
            if failures[lane] {
                chunk.rows.push(None);
                continue;
            }
            let mut row = ExpandedRow { stops: stops[lane] != 0.0, ..ExpandedRow::default() };
            for (rates, targets) in branches.iter().filter(|(rates, _)| rates[lane] != 0.0) {
                row.add(*key, targets[lane] as i64 as u64, rates[lane], &mut chunk.edges);
            }
            chunk.rows.push(Some(row));
        }
    }
    chunk
}

/// Writes the row of one state.
struct Interpreted<'a> {
    rules: &'a ChainRules,
    packing: &'a Packing,
    key: u64,
    row: ExpandedRow,
    chunk: &'a mut ExpandedChunk,
}

impl SuccessorVisitor<Doubles> for Interpreted<'_> {
    fn taken(&mut self, branch: &CompiledBranch, weight: Bounded, run: &mut Interpreter<Doubles>) -> Result<()> {
        let target = self.packing.target(&[self.key], branch, self.rules, run)?;
        self.row.add(self.key, target[0], weight.value, &mut self.chunk.edges);
        self.chunk.error = self.chunk.error.max(weight.relative_error());
        Ok(())
    }

    fn stays(&mut self, weight: Bounded, _: &mut Interpreter<Doubles>) -> Result<()> {
        self.row.stay += weight.value;
        self.chunk.error = self.chunk.error.max(weight.relative_error());
        Ok(())
    }
}
