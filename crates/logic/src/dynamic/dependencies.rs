//! The dependencies between the events of a dynamic fault tree: shared spares, functional dependencies (triggers), and
//! constraints of sequence and of mutual exclusion.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::circuit::{Circuit, Gate, Wire};

/// The dependencies between the events of a circuit, beside the gates above them.
#[derive(Debug, Clone, Default)]
pub struct EventDependencies {
    /// All spare gates, since one that no question reads still takes spares.
    pub spares: Vec<Wire>,
    /// The functional dependencies, each as an event and the condition that makes it happen.
    pub triggers: Vec<(Wire, Wire)>,
    pub constraints: Vec<DynamicConstraint>,
    /// The events that belong to no one spare, and are never dormant.
    pub common: FxHashSet<Wire>,
}

/// A sequence enforcer or a mutual exclusion on some conditions.
#[derive(Debug, Clone)]
pub struct DynamicConstraint {
    /// Whether the members can fail only from left to right. Otherwise only one of them can fail.
    pub is_sequence: bool,
    pub members: Vec<Wire>,
}

/// Some dependencies, listed by the gates that they bear on. The work on one cluster then does not grow with the others.
#[derive(Debug, Default)]
pub struct DependencyIndex {
    all: EventDependencies,
    /// For each gate, the dependencies that bear on it.
    bearing: FxHashMap<Wire, Vec<Dependency>>,
}

/// A dependency, by its position in the list of its kind.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Dependency {
    Spare(usize),
    Trigger(usize),
    Constraint(usize),
}

impl DependencyIndex {
    /// Lists some dependencies between the gates of a circuit.
    pub fn new(all: EventDependencies, circuit: &Circuit) -> Self {
        let mut bearing: FxHashMap<Wire, Vec<Dependency>> = FxHashMap::default();
        let mut list = |dependency: Dependency, gates: Vec<Wire>| {
            let gates = gates.into_iter().filter(|wire| !wire.is_constant());
            gates.for_each(|wire| bearing.entry(wire).or_default().push(dependency));
        };
        (0..).zip(&all.spares).for_each(|(at, spare)| list(Dependency::Spare(at), circuit.cone([*spare])));
        (0..).zip(&all.triggers).for_each(|(at, (event, _))| list(Dependency::Trigger(at), vec![*event]));
        for (at, constraint) in all.constraints.iter().enumerate() {
            list(Dependency::Constraint(at), circuit.cone(constraint.members.iter().copied()));
        }
        Self { all, bearing }
    }

    /// All the dependencies.
    pub fn all(&self) -> &EventDependencies {
        &self.all
    }

    /// The gates below some wires, and all others that bear on when these fail.
    pub fn closure(&self, circuit: &Circuit, roots: &[Wire]) -> Vec<Wire> {
        let (mut roots, mut known) = (roots.to_vec(), FxHashSet::default());
        loop {
            let cone = circuit.cone(roots.iter().copied());
            let before = roots.len();
            for dependency in self.bearing_on(&cone).into_iter().filter(|dependency| known.insert(*dependency)) {
                match dependency {
                    Dependency::Spare(at) => roots.push(self.all.spares[at]),
                    Dependency::Trigger(at) => roots.push(self.all.triggers[at].1),
                    Dependency::Constraint(at) => roots.extend(&self.all.constraints[at].members),
                }
            }
            if roots.len() == before {
                return cone;
            }
        }
    }

    /// The dependencies among the gates of a closure.
    pub fn within(&self, closure: &[Wire]) -> EventDependencies {
        let common = closure.iter().copied().filter(|wire| self.all.common.contains(wire)).collect();
        let mut within = EventDependencies { common, ..EventDependencies::default() };
        for dependency in self.bearing_on(closure) {
            match dependency {
                Dependency::Spare(at) => within.spares.push(self.all.spares[at]),
                Dependency::Trigger(at) => within.triggers.push(self.all.triggers[at]),
                Dependency::Constraint(at) => within.constraints.push(self.all.constraints[at].clone()),
            }
        }
        within
    }

    fn bearing_on(&self, gates: &[Wire]) -> BTreeSet<Dependency> {
        gates.iter().filter_map(|wire| self.bearing.get(wire)).flatten().copied().collect()
    }
}

impl EventDependencies {
    /// Whether there is no spare gate, no trigger and no constraint.
    pub fn is_empty(&self) -> bool {
        self.spares.is_empty() && self.triggers.is_empty() && self.constraints.is_empty()
    }

    /// Maps each gate of a spare module, which is dormant or active as a whole, to the input of a spare gate at its
    /// top. The error is two such inputs whose modules overlap.
    pub fn spare_modules(&self, circuit: &Circuit) -> Result<FxHashMap<Wire, Wire>, [Wire; 2]> {
        let mut owners = FxHashMap::default();
        for owner in self.spares.iter().flat_map(|spare| circuit.inputs(*spare)).map(|input| Wire::of(input.gate())) {
            let mut open = vec![owner];
            while let Some(wire) = open.pop().map(|wire| Wire::of(wire.gate())) {
                if wire.is_constant() || self.common.contains(&wire) {
                    continue;
                }
                match owners.insert(wire, owner) {
                    Some(other) if other != owner => return Err([other, owner]),
                    None if !matches!(circuit.gate(wire), Gate::Spare(_)) => open.extend(circuit.inputs(wire)),
                    _ => {}
                }
            }
        }
        Ok(owners)
    }

    /// Takes out the triggers that no order of failures bears on. Where nothing is repaired, such an event has happened
    /// once it or its trigger has, and that condition is given for each.
    pub fn take_static_triggers(&mut self, circuit: &mut Circuit) -> FxHashMap<Wire, Wire> {
        let dynamic = (0..circuit.size()).map(Wire::of).filter(|wire| circuit.gate(*wire).is_dynamic());
        let constrained = self.constraints.iter().flat_map(|constraint| constraint.members.iter().copied());
        let fleeting = self.triggers.iter().filter(|(_, trigger)| !circuit.is_structurally_coherent(*trigger));
        let roots: Vec<Wire> = dynamic.chain(constrained).chain(fleeting.map(|(event, _)| *event)).collect();
        let ordered: FxHashSet<Wire> =
            DependencyIndex::new(self.clone(), circuit).closure(circuit, &roots).into_iter().collect();
        let taken: Vec<(Wire, Wire)> = self.triggers.extract_if(.., |(event, _)| !ordered.contains(event)).collect();

        // Triggers may form a cycle. Each round lets a failure propagate through one more of them.
        let mut conditions = FxHashMap::default();
        for _ in 0..taken.len() {
            let mut next = FxHashMap::default();
            for (event, trigger) in &taken {
                let trigger = circuit.substituted(*trigger, &conditions);
                next.insert(*event, circuit.or([*event, trigger]));
            }
            let has_settled = next == conditions;
            conditions = next;
            if has_settled {
                break;
            }
        }
        conditions
    }
}
