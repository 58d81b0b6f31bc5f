//! The maximum flow through a network, as its minimum cut (Ford and Fulkerson, 1956).
//!
//! A state has, for each way to put the frontier on the two sides of a cut, the least capacity of the edges so far that
//! cross it.

use indexmap::IndexSet;
use relitab_arithmetic::Bounded;
use relitab_base::{Error, Result};
use rustc_hash::FxHashMap;

use super::order::{EdgeVisit, NetworkGraph};
use crate::layers::{LayerEdge, Layers, Next};

/// The widest frontier, since a state has an entry for each of its subsets.
const MAX_SLOTS: usize = 16;
/// So many entries take the memory of a node.
const ENTRIES_A_NODE: usize = 32;

/// The capacities, directions, sources and sinks of a flow through a network.
#[derive(Debug, Clone, PartialEq)]
pub struct NetworkProblem {
    /// The capacity of each edge, or `None` if it matters only that something flows.
    pub capacities: Option<Vec<f64>>,
    /// Whether each edge carries flow only from its first end to its second.
    pub is_directed: Vec<bool>,
    /// The role of each node: `true` for a source, `false` for a sink, and `None` for any other.
    pub sides: Vec<Option<bool>>,
}

/// The capacities of cuts. Each is kept once, with some edges whose capacities sum to it.
struct CutCapacities<'a> {
    flow: &'a NetworkProblem,
    values: Vec<(Bounded, Vec<usize>)>,
    by_value: FxHashMap<u64, u32>,
    with_an_edge: FxHashMap<(u32, usize), u32>,
}

impl CutCapacities<'_> {
    const ZERO: u32 = 0;

    fn plus(&mut self, sum: u32, edge: usize) -> u32 {
        if self.flow.capacities.is_none() && sum != Self::ZERO {
            return sum;
        }
        *self.with_an_edge.entry((sum, edge)).or_insert_with(|| {
            let (value, edges) = self.values[sum as usize].clone();
            let capacity = self.flow.capacities.as_ref().map_or(1.0, |capacities| capacities[edge]);
            let value = value.plus(Bounded::typed(capacity));
            *self.by_value.entry(value.value.to_bits()).or_insert_with(|| {
                self.values.push((value, [edges, vec![edge]].concat()));
                self.values.len() as u32 - 1
            })
        })
    }

    /// The state after one more edge. Bit i of an entry's index tells that the node in slot i is on the side of the
    /// sources.
    fn after(&mut self, cuts: &[u32], visit: &EdgeVisit, works: bool) -> Vec<u32> {
        let mut cuts = cuts.to_vec();
        for (entry, cut) in cuts.iter_mut().enumerate().filter(|_| works) {
            let [from, to] = visit.ends.map(|end| self.flow.sides[end.node].unwrap_or(entry >> end.slot & 1 == 1));
            if from != to && (from || !self.flow.is_directed[visit.edge]) {
                *cut = self.plus(*cut, visit.edge);
            }
        }
        for bit in visit.ends.iter().filter(|end| end.leaves).map(|end| 1 << end.slot) {
            for entry in (0..cuts.len()).filter(|entry| entry & bit == 0) {
                let value = |entry: usize| self.values[cuts[entry] as usize].0.value;
                let least = cuts[if value(entry) <= value(entry | bit) { entry } else { entry | bit }];
                (cuts[entry], cuts[entry | bit]) = (least, least);
            }
        }
        cuts
    }
}

/// Builds a table whose outcomes are the values of the maximum flow, and whose inputs hold while an edge works. With it
/// come the edge of each input, and for each outcome some edges whose capacities sum to the flow.
pub fn flow(
    network: &NetworkGraph,
    flow: &NetworkProblem,
    max_nodes: usize,
) -> Result<(Layers, Vec<usize>, Vec<Vec<usize>>)> {
    let (visits, slots) = network.sweep();
    if slots > MAX_SLOTS {
        let message = format!("this network is too dense for a flow: a cut through it meets over {MAX_SLOTS} nodes");
        return Err(Error::accuracy(message));
    }
    let mut sums = CutCapacities {
        flow,
        values: vec![(Bounded::exact(0.0), Vec::new())],
        by_value: FxHashMap::from_iter([(0, CutCapacities::ZERO)]),
        with_an_edge: FxHashMap::default(),
    };

    let mut outcomes = IndexSet::from([CutCapacities::ZERO]);
    let max_states = max_nodes / (1 + (1 << slots) / ENTRIES_A_NODE);
    let layers = Layers::sweep(
        vec![CutCapacities::ZERO; 1 << slots],
        size_of::<u32>() << slots,
        visits.len(),
        max_states,
        |input, cuts, works| {
            let cuts = sums.after(cuts, &visits[input], works);
            if input + 1 < visits.len() { Next::State(cuts) } else { Next::End(outcomes.insert_full(cuts[0]).0 as u32) }
        },
    );
    let layers = layers?;

    let start = if visits.is_empty() { LayerEdge::end(0) } else { layers.start };
    let edges = visits.iter().map(|visit| visit.edge).collect();
    let outcomes = outcomes.iter().map(|sum| sums.values[*sum as usize].1.clone()).collect();
    Ok((Layers { start, is_monotone: flow.capacities.is_none(), ..layers }, edges, outcomes))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_flow_through_the_bridge_is_the_least_of_its_four_cuts() {
        let bridge = NetworkGraph { nodes: 4, edges: vec![[0, 1], [0, 2], [1, 2], [1, 3], [2, 3]] };
        let capacities = [7.0, 2.0, 3.0, 1.0, 6.0];
        let problem = NetworkProblem {
            capacities: Some(capacities.to_vec()),
            is_directed: vec![false; 5],
            sides: vec![Some(true), None, None, Some(false)],
        };
        let (table, edges, outcomes) = flow(&bridge, &problem, 1000).unwrap();
        let cuts: [&[usize]; 4] = [&[0, 1], &[3, 4], &[0, 2, 4], &[1, 2, 3]];
        for set in 0..32 {
            let works = |edge: &usize| set >> edge & 1 == 1;
            let of_cut = |cut: &[usize]| cut.iter().filter(|edge| works(edge)).map(|edge| capacities[*edge]).sum();
            let outcome = (0..outcomes.len()).find(|outcome| table.leads_to(*outcome as u32, edges.iter().map(works)));
            let found: f64 = outcomes[outcome.unwrap()].iter().map(|edge| capacities[*edge]).sum();
            assert_eq!(found, cuts.map(of_cut).into_iter().fold(f64::INFINITY, f64::min), "edges {set:05b}");
        }
    }
}
