//! The smallest independent pieces of a condition that need a chain.
//!
//! A cluster may have several outputs, such as two gates that share a spare. Its chain then gives their joint law,
//! and the rest of the tree stays a decision diagram.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxHashSet;

use super::dependencies::DependencyIndex;
use crate::circuit::{Circuit, Gate, Wire};

/// A condition, split into its independent dynamic clusters and the static gates above them.
#[derive(Debug)]
pub struct ClusterSplit {
    /// An equivalent condition, in which the inputs that a gate has from one cluster are joined.
    pub root: Wire,
    /// The outputs of each cluster, none of them negated.
    pub clusters: Vec<Vec<Wire>>,
}

/// A union-find structure. Each gate that is in a cluster points to another of the same cluster, or to itself.
struct DisjointSets(Vec<Option<usize>>);

impl DisjointSets {
    fn cluster(&mut self, wire: Wire) -> Option<usize> {
        let mut root = self.0.get(wire.gate()).copied()??;
        while self.0[root] != Some(root) {
            root = self.0[root]?;
        }
        self.0[wire.gate()] = Some(root);
        Some(root)
    }

    fn join(&mut self, wires: impl IntoIterator<Item = Wire>) {
        let mut first = None;
        for wire in wires.into_iter().filter(|wire| !wire.is_constant()) {
            self.0.resize(self.0.len().max(wire.gate() + 1), None);
            let root = self.cluster(wire).unwrap_or(wire.gate());
            self.0[root] = Some(*first.get_or_insert(root));
        }
    }
}

impl ClusterSplit {
    /// Finds the clusters of a condition. The gates that join a cluster's outputs are added to the circuit.
    pub fn new(circuit: &mut Circuit, dependencies: &DependencyIndex, root: Wire) -> Self {
        let mut sets = bound_gates(circuit, dependencies, root);
        let mut outputs = IndexSet::new();
        let mut images = vec![Wire::TRUE; circuit.size()];
        for wire in circuit.cone([root]) {
            images[wire.gate()] = wire;
            if sets.cluster(wire).is_some() || circuit.inputs(wire).is_empty() {
                continue;
            }
            let inputs: Vec<Wire> = circuit.inputs(wire).iter().map(|input| input.through(&images)).collect();
            let (gate, first) = (circuit.gate(wire), sets.cluster(inputs[0]));
            let is_inside = first.is_some() && inputs.iter().all(|input| sets.cluster(*input) == first);
            let inputs = if is_inside { inputs } else { joined(circuit, gate, inputs, &mut sets) };

            let image = circuit.add(gate, inputs.clone());
            images[wire.gate()] = image;
            if is_inside { sets.join([inputs[0], image]) } else { outputs.extend(inputs) }
        }

        let (root, mut clusters) = (root.through(&images), IndexMap::<usize, IndexSet<Wire>>::new());
        for output in outputs.into_iter().chain([root]) {
            if let Some(cluster) = sets.cluster(output) {
                clusters.entry(cluster).or_default().insert(Wire::of(output.gate()));
            }
        }
        Self { root, clusters: clusters.into_values().map(Vec::from_iter).collect() }
    }
}

/// The least clusters: the cones of the dynamic gates, the triggers and the constraints, joined where they overlap.
fn bound_gates(circuit: &Circuit, dependencies: &DependencyIndex, root: Wire) -> DisjointSets {
    let all = dependencies.closure(circuit, &[root]);
    let dependencies = dependencies.all();
    let inside: FxHashSet<Wire> = all.iter().copied().collect();
    let dynamic = all.iter().filter(|wire| circuit.gate(**wire).is_dynamic()).map(|wire| vec![*wire]);
    let triggered = dependencies.triggers.iter().map(|(event, trigger)| vec![*event, *trigger]);
    let groups =
        dynamic.chain(triggered).chain(dependencies.constraints.iter().map(|constraint| constraint.members.clone()));

    let mut sets = DisjointSets(Vec::new());
    for group in groups.filter(|group| group.iter().all(|wire| inside.contains(&Wire::of(wire.gate())))) {
        sets.join(circuit.cone(group));
    }
    sets
}

/// The inputs of an AND or an OR, with one gate for those of each cluster. The fewer outputs a cluster has, the sooner
/// its chain can stop.
fn joined(circuit: &mut Circuit, gate: Gate, inputs: Vec<Wire>, sets: &mut DisjointSets) -> Vec<Wire> {
    if !matches!(gate, Gate::And | Gate::Or) {
        return inputs;
    }
    let (mut free, mut by_cluster) = (Vec::new(), IndexMap::<usize, Vec<Wire>>::new());
    for input in inputs {
        match sets.cluster(input) {
            Some(cluster) => by_cluster.entry(cluster).or_default().push(input),
            None => free.push(input),
        }
    }
    for members in by_cluster.into_values() {
        let first = members[0];
        let output = circuit.add(gate, members);
        free.push(output);
        sets.join([first, output]);
    }
    free
}
