//! The strongly connected components of a graph, by Tarjan's algorithm (1972) on a stack of its own.

use super::graph::Graph;

/// The rank of a state that the search has not reached.
const UNSEEN: u32 = 0;
/// The rank of a state whose component is complete. It is above all others, so it lowers no link.
const COMPLETE: u32 = u32::MAX;

/// A state on the path of the depth-first search.
struct PathEntry<'g> {
    state: u32,
    /// The targets that have not been followed yet.
    targets: std::slice::Iter<'g, u32>,
    /// The least rank that an edge has led to from here, or from a state found below: Tarjan's low link.
    low_link: u32,
    /// Whether such an edge has led to another component.
    has_an_exit: bool,
}

/// Hands `take` the states of each component, and whether no edge leaves it. A component comes after all that it leads
/// to.
pub(super) fn for_each_component(graph: &Graph, mut take: impl FnMut(&[u32], bool)) {
    // A state's rank is its place among the open ones, counted from 1.
    let (mut ranks, mut open, mut path) = (vec![UNSEEN; graph.states()], Vec::new(), Vec::<PathEntry>::new());
    for root in 0..graph.states() as u32 {
        let mut next = (ranks[root as usize] == UNSEEN).then_some(root);
        loop {
            if let Some(state) = next.take() {
                open.push(state);
                let (targets, rank) = (graph.targets(state as usize).iter(), open.len() as u32);
                ranks[state as usize] = rank;
                path.push(PathEntry { state, targets, low_link: rank, has_an_exit: false });
            }
            let Some(top) = path.last_mut() else { break };
            next = top.next_unseen(&ranks);
            if next.is_some() {
                continue;
            }

            let PathEntry { state, low_link, has_an_exit, .. } = *top;
            path.pop();
            let is_a_root = low_link == ranks[state as usize];
            if is_a_root {
                let first = low_link as usize - 1;
                take(&open[first..], !has_an_exit);
                open.drain(first..).for_each(|member| ranks[member as usize] = COMPLETE);
            }
            if let Some(parent) = path.last_mut() {
                parent.low_link = parent.low_link.min(low_link);
                parent.has_an_exit |= is_a_root || has_an_exit;
            }
        }
    }
}

impl PathEntry<'_> {
    /// Follows edges until one leads to a state that the search has not reached.
    #[inline]
    fn next_unseen(&mut self, ranks: &[u32]) -> Option<u32> {
        for target in &mut self.targets {
            let rank = ranks[*target as usize];
            if rank == UNSEEN {
                return Some(*target);
            }
            self.low_link = self.low_link.min(rank);
            self.has_an_exit |= rank == COMPLETE;
        }
        None
    }
}
