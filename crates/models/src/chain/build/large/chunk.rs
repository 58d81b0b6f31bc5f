//! The edges that leave some consecutive states, before their targets have numbers.

use super::index::{KeyList, is_same};

/// The rows and the edges of some consecutive states.
pub(super) struct ExpandedChunk {
    /// The key of each edge's target, and the rate to it.
    pub targets: KeyList,
    pub rates: Vec<f64>,
    /// The row of each state; `None` for a state that is left to the interpreter.
    pub rows: Vec<Option<ExpandedRow>>,
    /// The largest relative error of a rate.
    pub error: f64,
}

/// What is known of one expanded state, beside its edges.
#[derive(Clone, Copy, Default)]
pub(super) struct ExpandedRow {
    /// The number of edges to other states.
    pub edges: usize,
    /// The probability of staying put.
    pub stay: f64,
    /// Whether the state is in the target, and so has no edges.
    pub stops: bool,
}

impl ExpandedChunk {
    /// A chunk without states, for keys of so many words.
    pub fn new(key_words: usize) -> Self {
        Self { targets: KeyList::new(key_words), rates: Vec::new(), rows: Vec::new(), error: 0.0 }
    }

    /// Removes all states, and keeps the memory.
    pub fn clear(&mut self) {
        self.targets.clear();
        self.rates.clear();
        self.rows.clear();
        self.error = 0.0;
    }

    /// Adds a branch to the row of the state `key`. `assign` turns a copy of that key into the target's.
    #[inline(always)]
    pub fn add(&mut self, row: &mut ExpandedRow, key: &[u64], rate: f64, assign: impl FnOnce(&mut [u64])) {
        let target = self.targets.push(key);
        assign(target);
        if is_same(target, key) {
            self.targets.pop();
            row.stay += rate;
        } else {
            self.rates.push(rate);
            row.edges += 1;
        }
    }
}
