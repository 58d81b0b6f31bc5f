//! K-terminal connectivity: whether working edges join some terminals, where edges go both ways.
//!
//! A state is a partition of the frontier. Each slot holds the first slot of its group, and a mark if the group has a
//! terminal.

use std::hash::{Hash, Hasher};

use relitab_base::{Error, Result};

use super::order::{EdgeEnd, EdgeVisit, NetworkGraph};
use crate::circuit::Wire;
use crate::layers::{LayerEdge, Layers, Next};

/// The bit of a label that marks a group with a terminal.
const HAS_TERMINAL: u8 = 0x80;
/// The label of a slot that holds no node.
const EMPTY: u8 = 0x7F;
/// The label of a slot whose node has failed.
const FAILED: u8 = 0x7E;
/// The slots of a state that fits one vector register.
const NARROW: usize = 16;
/// The slots of the widest state.
const WIDE: usize = 64;

/// The outcome in which the terminals are not all joined.
const APART: u32 = 0;
/// The outcome in which all terminals are joined.
const JOINED: u32 = 1;

/// The groups into which the working edges so far join the frontier, as a label for each slot.
#[derive(Clone, Copy, PartialEq, Eq)]
struct FrontierPartition<const WIDTH: usize>([u8; WIDTH]);

/// What one input decides.
enum Decision {
    /// Whether a node that enters the frontier works.
    Node(EdgeEnd),
    /// Whether an edge works. The flag tells whether all terminals have entered the frontier once its ends have.
    Edge([EdgeEnd; 2], bool),
}

impl<const WIDTH: usize> Hash for FrontierPartition<WIDTH> {
    #[inline]
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.0.as_chunks().0.iter().for_each(|word| hasher.write_u64(u64::from_le_bytes(*word)));
    }
}

impl<const WIDTH: usize> FrontierPartition<WIDTH> {
    #[inline]
    fn rename(&mut self, old: u8, new: u8) {
        self.0 = self.0.map(|label| if label == old { new } else { label });
    }

    #[inline]
    fn enter(&mut self, end: EdgeEnd, is_terminal: &[bool]) {
        self.0[end.slot] = end.slot as u8 | if is_terminal[end.node] { HAS_TERMINAL } else { 0 };
    }

    #[inline]
    fn after(mut self, decision: &Decision, works: bool, is_terminal: &[bool]) -> Next<Self> {
        match decision {
            Decision::Node(end) if works => self.enter(*end, is_terminal),
            Decision::Node(end) if is_terminal[end.node] => return Next::End(APART),
            Decision::Node(end) => self.0[end.slot] = FAILED,
            Decision::Edge(ends, are_all_in) => {
                ends.iter().filter(|end| end.enters).for_each(|end| self.enter(*end, is_terminal));
                if works && self.join(ends) && *are_all_in && self.has_one_marked_group(self.0[ends[0].slot]) {
                    return Next::End(JOINED);
                }
                if ends.iter().any(|end| end.leaves && self.leave(end.slot)) {
                    return Next::End(APART);
                }
            }
        }
        Next::State(self)
    }

    /// Joins the groups at the ends of a working edge, and tells whether two groups with terminals have become one.
    #[inline]
    fn join(&mut self, ends: &[EdgeEnd; 2]) -> bool {
        let [first, second] = ends.map(|end| self.0[end.slot]);
        if first == second || first == FAILED || second == FAILED {
            return false;
        }
        let joined = (first & !HAS_TERMINAL).min(second & !HAS_TERMINAL) | (first | second) & HAS_TERMINAL;
        self.rename(first, joined);
        self.rename(second, joined);
        first & second & HAS_TERMINAL != 0
    }

    #[inline]
    fn has_one_marked_group(&self, group: u8) -> bool {
        self.0.iter().fold(true, |holds, label| holds & ((*label == group) | (*label < HAS_TERMINAL)))
    }

    /// Takes a node out of the frontier, and tells whether that cuts a terminal off.
    #[inline]
    fn leave(&mut self, slot: usize) -> bool {
        let label = std::mem::replace(&mut self.0[slot], EMPTY);
        if usize::from(label & !HAS_TERMINAL) != slot {
            return false;
        }
        let successor = self.0.iter().position(|other| *other == label);
        successor.into_iter().for_each(|successor| self.rename(label, successor as u8 | label & HAS_TERMINAL));
        successor.is_none() && label >= HAS_TERMINAL
    }
}

/// Builds a table whose outcome is 1 where all of two or more terminals are joined, and gives it with its inputs. The
/// wires in `edges` and `nodes` hold while the edge or the node works.
pub fn connectivity(
    network: &NetworkGraph,
    edges: &[Wire],
    nodes: &[Wire],
    is_terminal: &[bool],
    max_nodes: usize,
) -> Result<(Layers, Vec<Wire>)> {
    let (visits, slots) = network.sweep();
    let (mut decisions, mut inputs) = (Vec::new(), Vec::new());
    let mut awaited = is_terminal.iter().filter(|is_terminal| **is_terminal).count();
    for EdgeVisit { edge, mut ends } in visits {
        for end in ends.iter_mut().filter(|end| end.enters) {
            awaited -= usize::from(is_terminal[end.node]);
            if nodes[end.node] != Wire::TRUE {
                decisions.push(Decision::Node(*end));
                inputs.push(nodes[end.node]);
                end.enters = false;
            }
        }
        decisions.push(Decision::Edge(ends, awaited == 0));
        inputs.push(edges[edge]);
    }

    let layers = match slots {
        _ if awaited > 0 => Layers { start: LayerEdge::end(APART), steps: Vec::new(), is_monotone: true },
        ..=NARROW => sweep::<NARROW>(&decisions, is_terminal, max_nodes)?,
        _ if slots <= WIDE => sweep::<WIDE>(&decisions, is_terminal, max_nodes)?,
        _ => {
            return Err(Error::accuracy(format!(
                "this network is too dense: a cut through it meets over {WIDE} nodes"
            )));
        }
    };
    inputs.truncate(layers.steps.len());
    Ok((Layers { is_monotone: true, ..layers }, inputs))
}

fn sweep<const WIDTH: usize>(decisions: &[Decision], is_terminal: &[bool], max_nodes: usize) -> Result<Layers> {
    Layers::sweep(FrontierPartition([EMPTY; WIDTH]), 0, decisions.len(), max_nodes, |input, groups, works| {
        groups.after(&decisions[input], works, is_terminal)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The probability that the terminals of the bridge network are joined, if each edge works with probability p.
    fn reliability_of_the_bridge(is_terminal: [bool; 4], p: f64) -> f64 {
        let bridge = NetworkGraph { nodes: 4, edges: vec![[0, 1], [0, 2], [1, 2], [1, 3], [2, 3]] };
        let edges: Vec<Wire> = (1..=5).map(Wire::of).collect();
        let (table, inputs) = connectivity(&bridge, &edges, &[Wire::TRUE; 4], &is_terminal, 1000).unwrap();
        let is_joined = |set: &u32| table.leads_to(JOINED, inputs.iter().map(|edge| set >> (edge.gate() - 1) & 1 == 1));
        let probability = |set: u32| (0..5).map(|edge| if set >> edge & 1 == 1 { p } else { 1.0 - p }).product::<f64>();
        (0..32).filter(is_joined).map(probability).sum()
    }

    #[test]
    fn the_bridge_has_its_textbook_two_terminal_reliability() {
        for p in [0.1_f64, 0.5, 0.9] {
            let expected = 2.0 * p.powi(2) + 2.0 * p.powi(3) - 5.0 * p.powi(4) + 2.0 * p.powi(5);
            assert!((reliability_of_the_bridge([true, false, false, true], p) - expected).abs() < 1e-14);
        }
    }

    #[test]
    fn all_nodes_of_the_bridge_are_joined_by_its_eight_spanning_trees_or_by_any_four_edges() {
        let (p, q) = (0.9_f64, 0.1_f64);
        let expected = 8.0 * p.powi(3) * q * q + 5.0 * p.powi(4) * q + p.powi(5);
        assert!((reliability_of_the_bridge([true; 4], p) - expected).abs() < 1e-14);
    }
}
