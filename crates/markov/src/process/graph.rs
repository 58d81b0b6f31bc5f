//! Which state leads to which, and the classes that follow from that.

use std::ops::Range;
use std::sync::OnceLock;

use super::partition::Classes;

/// Edges in compressed rows. Runs that differ only in rates share one graph.
#[derive(Debug)]
pub struct Graph {
    offsets: Vec<usize>,
    targets: Vec<u32>,
    classes: OnceLock<Classes>,
}

impl Default for Graph {
    fn default() -> Self {
        Self { offsets: vec![0], targets: Vec::new(), classes: OnceLock::new() }
    }
}

impl Graph {
    /// Makes room for so many more states and edges, so that none is copied as the graph grows.
    pub fn reserve(&mut self, states: usize, edges: usize) {
        self.offsets.reserve(states);
        self.targets.reserve(edges);
    }

    /// Adds an edge from the state that is being written.
    #[inline]
    pub fn push_edge(&mut self, target: u32) {
        self.targets.push(target);
    }

    /// Ends the state that is being written, and begins the next.
    pub fn end_state(&mut self) {
        self.offsets.push(self.targets.len());
    }

    /// The number of states.
    pub fn states(&self) -> usize {
        self.offsets.len() - 1
    }

    /// The number of edges.
    pub fn edges(&self) -> usize {
        self.targets.len()
    }

    /// The memory that the edges take.
    pub fn bytes(&self) -> usize {
        size_of_val(&self.offsets[..]) + size_of_val(&self.targets[..])
    }

    /// The indices of the edges out of a state, by which a chain finds their rates.
    #[inline]
    pub fn row(&self, state: usize) -> Range<usize> {
        self.offsets[state]..self.offsets[state + 1]
    }

    /// The targets of the edges out of a state.
    #[inline]
    pub fn targets(&self, state: usize) -> &[u32] {
        &self.targets[self.row(state)]
    }

    /// The closed classes and the transient states, with the bandwidth of each block. They are found once.
    pub fn classes(&self) -> &Classes {
        self.classes.get_or_init(|| Classes::new(self))
    }

    /// The graph with every edge turned round.
    pub fn reversed(&self) -> Self {
        let mut offsets = vec![0; self.states() + 1];
        self.targets.iter().for_each(|target| offsets[*target as usize] += 1);
        (1..offsets.len()).for_each(|state| offsets[state] += offsets[state - 1]);

        // Each offset moves from the end of its row to the start.
        let mut sources = vec![0; self.edges()];
        for state in (0..self.states()).rev() {
            for target in self.targets(state) {
                offsets[*target as usize] -= 1;
                sources[offsets[*target as usize]] = state as u32;
            }
        }
        Self { offsets, targets: sources, classes: OnceLock::new() }
    }

    /// Whether some path leads to a goal, from each state.
    pub fn leads_to(&self, is_goal: impl Fn(usize) -> bool) -> Vec<bool> {
        self.leads_to_without(is_goal, |_| false)
    }

    /// Whether some path that avoids some states leads to a goal, from each state.
    pub fn leads_to_without(&self, is_goal: impl Fn(usize) -> bool, is_avoided: impl Fn(usize) -> bool) -> Vec<bool> {
        self.reversed().reached_without(is_goal, is_avoided)
    }

    /// Whether some path that avoids some states leads from a start to each state.
    pub fn reached_without(&self, is_start: impl Fn(usize) -> bool, is_avoided: impl Fn(usize) -> bool) -> Vec<bool> {
        let mut is_reached: Vec<bool> = (0..self.states()).map(|state| is_start(state) && !is_avoided(state)).collect();
        let mut open: Vec<usize> = (0..self.states()).filter(|state| is_reached[*state]).collect();
        while let Some(state) = open.pop() {
            let targets = self.targets(state).iter().map(|target| *target as usize);
            open.extend(
                targets.filter(|target| !is_avoided(*target) && !std::mem::replace(&mut is_reached[*target], true)),
            );
        }
        is_reached
    }
}

/// Numbers the states of a derived process in the order in which they are first reached.
pub struct StateNumbering {
    new: Vec<u32>,
    /// The old number of each state, by its new one.
    pub old: Vec<usize>,
}

impl StateNumbering {
    /// An empty numbering, for old numbers below `states`.
    pub fn new(states: usize) -> Self {
        Self { new: vec![u32::MAX; states], old: Vec::new() }
    }

    /// The new number of a state, which gets the next one if it has none yet.
    #[inline]
    pub fn of(&mut self, old: usize) -> u32 {
        if self.new[old] == u32::MAX {
            self.new[old] = self.old.len() as u32;
            self.old.push(old);
        }
        self.new[old]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cycle_that_can_be_left_is_transient_and_each_that_cannot_is_a_class() {
        let mut graph = Graph::default();
        for targets in [&[1][..], &[0, 2, 4], &[3], &[2], &[]] {
            targets.iter().for_each(|target| graph.push_edge(*target));
            graph.end_state();
        }
        let blocks: Vec<&[u32]> = graph.classes().blocks.iter().map(|block| &block.states[..]).collect();
        assert_eq!(blocks, [&[0, 1][..], &[2, 3], &[4]]);
        assert!(graph.classes().components(&graph).is_none());
        assert_eq!(graph.leads_to(|state| state == 3), [true, true, true, true, false]);
    }
}
