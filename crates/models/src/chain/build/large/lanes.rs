//! Expands states on the tape of a model's transition kernel, `LANES` at a time.

use relitab_expr::{LANES, TapeMachine};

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

    /// The edges of the states whose keys follow one another in `keys`.
    pub fn expand(&mut self, keys: &[u64]) -> ExpandedChunk {
        let words = self.packing.words();
        let mut chunk = ExpandedChunk::new(words);
        for keys in keys.chunks(LANES * words) {
            self.machine.run(|field, input| self.packing.unpack_lanes(field, keys, &mut input.values));
            self.sort_the_branches(keys.len() / words);
            for (lane, key) in keys.chunks_exact(words).enumerate() {
                let row = (!self.machine.failures()[lane]).then(|| self.row(lane, key, &mut chunk));
                chunk.rows.push(row);
            }
        }
        chunk
    }

    /// Lists the branches of each of the first lanes. A state takes few of them, so this visits only the set bits.
    fn sort_the_branches(&mut self, lanes: usize) {
        self.taken.iter_mut().for_each(Vec::clear);
        for (index, branch) in (0..).zip(&self.kernel.branches) {
            let mut bits = self.machine.nonzero_lanes(branch.is_taken) & (u64::MAX >> (LANES - lanes));
            while bits != 0 {
                self.taken[bits.trailing_zeros() as usize].push(index);
                bits &= bits - 1;
            }
        }
    }

    #[inline]
    fn row(&self, lane: usize, key: &[u64], chunk: &mut ExpandedChunk) -> ExpandedRow {
        let machine = &self.machine;
        let mut row = ExpandedRow { stops: machine.values(self.kernel.stops)[lane] != 0.0, ..ExpandedRow::default() };
        for branch in self.taken[lane].iter().map(|index| &self.kernel.branches[*index as usize]) {
            let weight = machine.register(branch.weight).get(lane);
            if weight.value == 0.0 {
                continue;
            }
            chunk.error = chunk.error.max(weight.relative_error());
            chunk.add(&mut row, key, weight.value, |target| {
                for (field, value) in &branch.set {
                    self.packing.set(target, *field, machine.values(*value)[lane] as i64);
                }
            });
        }
        row
    }
}
