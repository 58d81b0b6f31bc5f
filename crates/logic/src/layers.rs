//! Layered tables: ordered decision diagrams with any number of outcomes, which are built from the top down and not
//! reduced. A circuit takes such a table as one gate, for a network or another function that has no small formula.

use std::hash::Hash;

use relitab_base::Result;
use relitab_base::memory::MemoryWatch;
use relitab_base::threads::checkpoint;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::node_limit::too_many_nodes;

/// An edge of a layered table, which leads to a state of the next layer or to an outcome.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct LayerEdge(u32);

/// A function from some Boolean inputs to numbered outcomes, with one layer of states for each input.
#[derive(Debug, PartialEq)]
pub struct Layers {
    /// The edge into the table.
    pub start: LayerEdge,
    /// The two edges of each state of each layer: for a false input, and for a true one.
    pub steps: Vec<Vec<[LayerEdge; 2]>>,
    /// Whether an input that turns true never leads away from outcome 1.
    pub is_monotone: bool,
}

/// The successor of a state during a sweep: a state that has no number yet, or an outcome.
pub enum Next<S> {
    State(S),
    End(u32),
}

impl LayerEdge {
    const END: u32 = 1 << 31;

    /// The edge that leads to an outcome.
    pub fn end(outcome: u32) -> Self {
        Self(Self::END | outcome)
    }

    /// The index of the state to which the edge leads, or `None` if it leads to an outcome.
    #[inline]
    pub fn state(self) -> Option<usize> {
        (self.0 < Self::END).then_some(self.0 as usize)
    }
}

impl Layers {
    /// Builds a table layer by layer from the state `first`, and merges the equal states of each layer.
    ///
    /// `next` takes the index of an input, a state and the input's value. After the last input it must give outcomes.
    /// A state holds `heap_bytes` beside its own size.
    pub fn sweep<S: Hash + Eq + Clone>(
        first: S,
        heap_bytes: usize,
        inputs: usize,
        max_nodes: usize,
        mut next: impl FnMut(usize, &S, bool) -> Next<S>,
    ) -> Result<Self> {
        let (mut steps, mut states, mut total) = (Vec::new(), vec![first], 0);
        let mut numbers: FxHashMap<S, u32> = FxHashMap::default();
        // A state stands in a vector and in the map, either of which may be half empty while it is copied to grow.
        let (mut memory, of_a_state) = (MemoryWatch::default(), 2 * heap_bytes + 6 * size_of::<(S, u32)>());
        for input in 0..inputs {
            let (mut layer, mut following) = (Vec::with_capacity(states.len()), Vec::new());
            numbers.clear();
            for state in &states {
                checkpoint();
                layer.push([false, true].map(|holds| match next(input, state, holds) {
                    Next::End(outcome) => LayerEdge::end(outcome),
                    Next::State(state) => LayerEdge(*numbers.entry(state).or_insert_with_key(|state| {
                        following.push(state.clone());
                        following.len() as u32 - 1
                    })),
                }));
                if total + following.len() > max_nodes {
                    return Err(too_many_nodes(max_nodes));
                }
                let bytes = total * size_of::<[LayerEdge; 2]>() + (states.len() / 2 + following.len()) * of_a_state;
                memory.ensure(bytes, || "the decision diagram of this".to_owned())?;
            }
            total += following.len();
            steps.push(layer);
            states = following;
        }
        Ok(Self { start: LayerEdge(0), steps, is_monotone: false })
    }

    /// A copy of the table in which some outcomes become outcome 1, and all others outcome 0.
    pub fn accepting(&self, outcomes: &FxHashSet<u32>) -> Self {
        let relabelled = |step: LayerEdge| match step.state() {
            Some(_) => step,
            None => LayerEdge::end(outcomes.contains(&(step.0 & !LayerEdge::END)).into()),
        };
        let steps = self.steps.iter().map(|layer| layer.iter().map(|steps| steps.map(relabelled)).collect()).collect();
        Self { start: relabelled(self.start), steps, is_monotone: false }
    }

    /// The number of states in all layers.
    pub fn size(&self) -> usize {
        self.steps.iter().map(Vec::len).sum()
    }

    /// Whether some values of the inputs, in the order of the layers, lead to an outcome.
    pub fn leads_to(&self, outcome: u32, inputs: impl Iterator<Item = bool>) -> bool {
        let follow = |step: LayerEdge, (layer, holds): (&Vec<[LayerEdge; 2]>, bool)| {
            step.state().map_or(step, |state| layer[state][usize::from(holds)])
        };
        self.steps.iter().zip(inputs).fold(self.start, follow) == LayerEdge::end(outcome)
    }
}
