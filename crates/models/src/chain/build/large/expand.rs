//! Finds the edges that leave many states at once: on a tape, or by the interpreter where that is quicker or the tape
//! fails.

use std::cell::OnceCell;
use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;
use relitab_arithmetic::Bounded;
use relitab_base::Result;
use relitab_expr::{Doubles, Interpreter, LANES};

use super::chunk::{ExpandedChunk, ExpandedRow};
use super::lanes::KernelMachine;
use crate::chain::explore::kernel::{ExplorationTarget, TransitionKernel};
use crate::chain::explore::packing::Packing;
use crate::chain::explore::successor::{SuccessorVisitor, count_candidates, visit_successors};
use crate::chain::rules::{ChainRules, CompiledBranch};

/// The number of states that one thread expands at a time.
pub(super) const CHUNK: usize = 256;
/// The interpreter tries a transition in about the time that a tape takes for so many steps in all its lanes.
const STEPS_A_CANDIDATE: usize = 12;
/// The fewest steps that a transition is taken to add to a tape that has not been recorded yet.
const LEAST_STEPS_A_TRANSITION: usize = 4;

/// A model's kernel, which is recorded when it is first needed; the inner `None` if the model does not fit on a tape.
pub(super) type LazyKernel = OnceCell<Option<TransitionKernel>>;

/// Expands the states of a Markov model without clocks or immediate transitions.
pub(super) struct Expander<'a> {
    rules: &'a ChainRules,
    packing: &'a Packing,
    target: Option<&'a ExplorationTarget<'a>>,
    kernel: &'a LazyKernel,
    /// The machines that no thread is using. A long tape's registers take longer to set up than to run.
    idle_machines: Spares<KernelMachine<'a>>,
    /// Empty chunks, whose memory would otherwise go back to the system after each batch.
    spare_chunks: Spares<ExpandedChunk>,
}

/// Things that any thread may take, and gives back when it is done.
struct Spares<T>(Mutex<Vec<T>>);

impl<T> Spares<T> {
    fn take(&self) -> Option<T> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).pop()
    }

    fn give_back(&self, spare: T) {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).push(spare);
    }
}

impl<'a> Expander<'a> {
    /// An expander that records its tape into `kernel`, if it comes to need one.
    pub fn new(
        rules: &'a ChainRules,
        packing: &'a Packing,
        target: Option<&'a ExplorationTarget>,
        kernel: &'a LazyKernel,
    ) -> Self {
        Self {
            rules,
            packing,
            target,
            kernel,
            idle_machines: Spares(Mutex::default()),
            spare_chunks: Spares(Mutex::default()),
        }
    }

    /// Takes back chunks that have been read.
    pub fn recycle(&self, chunks: Vec<ExpandedChunk>) {
        for mut chunk in chunks {
            chunk.clear();
            self.spare_chunks.give_back(chunk);
        }
    }

    /// Expands the states whose keys follow one another in `keys`, in chunks of `CHUNK`. On a tape that takes all
    /// threads, of which one does the other work in `meanwhile`.
    pub fn expand(
        &self,
        keys: &[u64],
        run: &mut Interpreter<Doubles>,
        meanwhile: impl FnOnce() + Send,
    ) -> Result<Vec<ExpandedChunk>> {
        let (Self { packing, idle_machines, spare_chunks, .. }, words) = (self, self.packing.words());
        let Some(kernel) = self.kernel_for(keys, run) else {
            meanwhile();
            return keys.chunks(CHUNK * words).map(|keys| self.complete(None, keys, run)).collect();
        };

        let run_one = |keys: &[u64]| {
            let mut machine = idle_machines.take().unwrap_or_else(|| KernelMachine::new(kernel, packing));
            let mut chunk = spare_chunks.take().unwrap_or_else(|| ExpandedChunk::new(words));
            machine.expand(keys, &mut chunk);
            idle_machines.give_back(machine);
            chunk
        };
        let mut chunks = if keys.len() <= CHUNK * words {
            meanwhile();
            vec![run_one(keys)]
        } else {
            rayon::join(meanwhile, || keys.par_chunks(CHUNK * words).with_max_len(1).map(run_one).collect()).1
        };
        for (chunk, keys) in chunks.iter_mut().zip(keys.chunks(CHUNK * words)) {
            if chunk.rows.iter().any(Option::is_none) {
                *chunk = self.complete(Some(chunk), keys, run)?;
            }
        }
        Ok(chunks)
    }

    /// The kernel, if it is quicker for these states than the interpreter. A tape runs every transition in every lane,
    /// even if it holds one state, whereas the interpreter looks up the few transitions that a state may enable.
    fn kernel_for(&self, keys: &[u64], run: &mut Interpreter<Doubles>) -> Option<&'a TransitionKernel> {
        let (rules, packing) = (self.rules, self.packing);
        packing.enter(keys.get(..packing.words())?, 0, run);
        let states = (keys.len() / packing.words()).min(LANES);
        let of_a_state = 1 + count_candidates(rules, run);
        if STEPS_A_CANDIDATE * states * of_a_state < LEAST_STEPS_A_TRANSITION * rules.transitions.len() {
            return None;
        }
        let kernel =
            self.kernel.get_or_init(|| TransitionKernel::new(rules, packing, self.target, run).ok()).as_ref()?;
        // Loops and long expressions, which make a tape long, slow the interpreter as much.
        let steps_a_transition = kernel.tape.cost() / rules.transitions.len().max(1);
        (STEPS_A_CANDIDATE.max(steps_a_transition) * states * of_a_state >= kernel.tape.cost()).then_some(kernel)
    }

    /// Interprets the states that a tape has left, or all of them if no tape has run.
    fn complete(
        &self,
        of_tape: Option<&ExpandedChunk>,
        keys: &[u64],
        run: &mut Interpreter<Doubles>,
    ) -> Result<ExpandedChunk> {
        let mut chunk = self.spare_chunks.take().unwrap_or_else(|| ExpandedChunk::new(self.packing.words()));
        chunk.error = of_tape.map_or(0.0, |of_tape| of_tape.error);
        let mut known = of_tape.into_iter().flat_map(|of_tape| of_tape.targets.iter().zip(&of_tape.rates));
        for (position, key) in keys.chunks_exact(self.packing.words()).enumerate() {
            let row = of_tape.and_then(|of_tape| of_tape.rows[position]);
            for (target, rate) in known.by_ref().take(row.map_or(0, |row| row.edges)) {
                chunk.targets.push(target);
                chunk.rates.push(*rate);
            }
            let row = row.map_or_else(|| self.interpret(key, &mut chunk, run), Ok)?;
            chunk.rows.push(Some(row));
        }
        Ok(chunk)
    }

    fn interpret(&self, key: &[u64], chunk: &mut ExpandedChunk, run: &mut Interpreter<Doubles>) -> Result<ExpandedRow> {
        let (rules, packing) = (self.rules, self.packing);
        if let Some(ExplorationTarget { code, first_slot, frame }) = self.target
            && packing.value(key, code, *first_slot, rules, &mut run.in_frame(frame.clone()))?.value != 0.0
        {
            return Ok(ExpandedRow { stops: true, ..ExpandedRow::default() });
        }
        let mut visitor = Interpreted { rules, packing, key, row: ExpandedRow::default(), chunk };
        packing.enter(key, 0, run);
        visit_successors(rules, &mut visitor, run).map_err(|error| packing.in_state(error, key, rules))?;
        Ok(visitor.row)
    }
}

/// Writes the row of one state.
struct Interpreted<'a> {
    rules: &'a ChainRules,
    packing: &'a Packing,
    key: &'a [u64],
    row: ExpandedRow,
    chunk: &'a mut ExpandedChunk,
}

impl SuccessorVisitor<Doubles> for Interpreted<'_> {
    fn taken(&mut self, branch: &CompiledBranch, weight: Bounded, run: &mut Interpreter<Doubles>) -> Result<()> {
        let target = self.packing.target(self.key, branch, self.rules, run)?;
        self.chunk.add(&mut self.row, self.key, weight.value, |key| key.copy_from_slice(&target));
        self.chunk.error = self.chunk.error.max(weight.relative_error());
        Ok(())
    }

    fn stays(&mut self, weight: Bounded, _: &mut Interpreter<Doubles>) -> Result<()> {
        self.row.stay += weight.value;
        self.chunk.error = self.chunk.error.max(weight.relative_error());
        Ok(())
    }
}
