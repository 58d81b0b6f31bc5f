//! Expands states on the tape of a model's transition kernel, `LANES` at a time.

use relitab_expr::{LANES, TapeMachine, set_bits};

use super::chunk::{ExpandedChunk, ExpandedRow};
use crate::chain::explore::kernel::TransitionKernel;
use crate::chain::explore::packing::Packing;

/// The registers of one thread for a kernel.
pub(super) struct KernelMachine<'k> {
    kernel: &'k TransitionKernel,
    packing: &'k Packing,
    machine: TapeMachine<'k>,
    /// The branches that each lane takes, in their order.
    taken: [Vec<u32>; LANES],
}

impl<'k> KernelMachine<'k> {
    /// A machine that has not run yet.
    pub fn new(kernel: &'k TransitionKernel, packing: &'k Packing) -> Self {
        Self { kernel, packing, machine: TapeMachine::new(&kernel.tape), taken: std::array::from_fn(|_| Vec::new()) }
    }

    /// Adds to a chunk the states whose keys follow one another in `keys`.
    pub fn expand(&mut self, keys: &[u64], chunk: &mut ExpandedChunk) {
        let words = self.packing.words();
        for keys in keys.chunks(LANES * words) {
            self.packing.run_tape(&mut self.machine, keys);
            self.sort_the_branches(keys.len() / words);
            for (lane, key) in keys.chunks_exact(words).enumerate() {
                let row = (!self.machine.has_failed(lane)).then(|| self.row(lane, key, chunk));
                chunk.rows.push(row);
            }
        }
    }

    /// Lists the branches of each of the first lanes. A state takes few of them, so this visits only the set bits.
    fn sort_the_branches(&mut self, lanes: usize) {
        self.taken.iter_mut().for_each(Vec::clear);
        for (index, branch) in (0..).zip(&self.kernel.branches) {
            let taking = self.machine.nonzero_lanes(branch.is_taken) & (u64::MAX >> (LANES - lanes));
            set_bits(taking).for_each(|lane| self.taken[lane].push(index));
        }
    }

    #[inline]
    fn row(&self, lane: usize, key: &[u64], chunk: &mut ExpandedChunk) -> ExpandedRow {
        let machine = &self.machine;
        let mut row =
            ExpandedRow { stops: machine.number(self.kernel.stops, lane).value != 0.0, ..ExpandedRow::default() };
        for branch in self.taken[lane].iter().map(|index| &self.kernel.branches[*index as usize]) {
            let weight = machine.number(branch.weight, lane);
            if weight.value == 0.0 {
                continue;
            }
            if weight.radius() > chunk.error * weight.value {
                chunk.error = chunk.error.max(weight.relative_error());
            }
            chunk.add(&mut row, key, weight.value, |target| {
                for (field, value) in &branch.set {
                    self.packing.set(target, *field, machine.whole(*value, lane));
                }
            });
        }
        row
    }
}
