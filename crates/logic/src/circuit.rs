//! Conditions on events, as gates and wires. A gate's inputs come before it, in the order in which they were written.

use std::ops::Not;
use std::sync::Arc;

use relitab_base::threads::checkpoint;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::layers::{LayerEdge, Layers};

/// The output of a gate, or its negation.
///
/// A wire is a *complement edge*: its lowest bit says whether it is negated, and the other bits are the index of the
/// gate. So negation takes no gate and no time. Decision diagrams use the same type for the edges to their nodes.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Wire(u32);

/// The operation of a gate. In a fault tree, a gate holds when what it stands for has failed.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Gate {
    /// The constant, which is gate 0 of every circuit.
    True,
    /// A basic event, which holds once the event with this index has happened.
    Event(usize),
    /// A copy of the one input, under the name with this index.
    Named(usize),
    /// All inputs hold.
    And,
    /// At least one input holds.
    Or,
    /// At least so many inputs hold: a k-out-of-n or voting gate.
    AtLeast(usize),
    /// The inputs lead through one of the circuit's tables to this outcome.
    Table { table: usize, outcome: u32 },
    /// Priority-AND: all inputs have failed, from left to right.
    PriorityAnd,
    /// Priority-OR: the first input has failed before any other.
    PriorityOr,
    /// A spare gate, which holds when no input is left that it could use. Two such gates with the same inputs are
    /// different gates, and the number tells them apart.
    Spare(usize),
}

/// A directed acyclic graph of gates, in which each gate with the same inputs is stored once (structural hashing).
#[derive(Debug, Clone)]
pub struct Circuit {
    gates: Vec<(Gate, Vec<Wire>)>,
    /// The wire of each gate, by its operation and inputs.
    known: FxHashMap<(Gate, Vec<Wire>), Wire>,
    /// The layered tables to which `Gate::Table` refers by index.
    pub tables: Vec<Arc<Layers>>,
}

impl Wire {
    /// The constant gate, which always holds.
    pub const TRUE: Self = Self(0);
    /// The negation of the constant gate.
    pub const FALSE: Self = Self(1);

    /// The wire from the gate with this index, not negated.
    pub fn of(gate: usize) -> Self {
        Self(2 * gate as u32)
    }

    /// The wire that is always true, or always false.
    pub fn constant(holds: bool) -> Self {
        Self::FALSE.negated_if(holds)
    }

    /// The index of the gate or the node from which the wire comes.
    #[inline]
    pub fn gate(self) -> usize {
        (self.0 >> 1) as usize
    }

    /// Whether the complement bit is set.
    #[inline]
    pub fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    /// The negation of the wire if `negates` is true, and otherwise the wire itself.
    #[inline]
    pub fn negated_if(self, negates: bool) -> Self {
        Self(self.0 ^ u32::from(negates))
    }

    /// Whether the wire is `TRUE` or `FALSE`.
    #[inline]
    pub fn is_constant(self) -> bool {
        self.gate() == 0
    }

    /// The wire as a number for hashing and indexing: twice its gate, plus 1 if it is negated.
    #[inline]
    pub fn bits(self) -> u64 {
        self.0.into()
    }

    /// Translates the wire into another graph, where gate i has become `images[i]`. A negation carries over.
    #[inline]
    pub fn through(self, images: &[Self]) -> Self {
        images[self.gate()].negated_if(self.is_negated())
    }
}

impl Not for Wire {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

impl Gate {
    /// Whether the gate's value depends on the order of the failures.
    pub fn is_dynamic(self) -> bool {
        matches!(self, Self::PriorityAnd | Self::PriorityOr | Self::Spare(_))
    }
}

impl Default for Circuit {
    fn default() -> Self {
        Self { gates: vec![(Gate::True, Vec::new())], known: FxHashMap::default(), tables: Vec::new() }
    }
}

impl Circuit {
    /// The number of gates, with the constant and the events.
    pub fn size(&self) -> usize {
        self.gates.len()
    }

    /// An estimate of the memory that the circuit holds, with its tables.
    pub fn bytes(&self) -> usize {
        const GATE_BYTES: usize = 200;
        self.size() * GATE_BYTES
            + self.tables.iter().map(|table| table.size() * size_of::<[LayerEdge; 2]>()).sum::<usize>()
    }

    /// The operation of the gate from which a wire comes, whether or not the wire is negated.
    pub fn gate(&self, wire: Wire) -> Gate {
        self.gates[wire.gate()].0
    }

    /// The inputs of the gate from which a wire comes, in the order in which they were written.
    pub fn inputs(&self, wire: Wire) -> &[Wire] {
        &self.gates[wire.gate()].1
    }

    /// The wire that holds once the event with this index has happened.
    pub fn event(&mut self, event: usize) -> Wire {
        self.add(Gate::Event(event), Vec::new())
    }

    /// The conjunction of some wires, which is `TRUE` for none.
    pub fn and(&mut self, inputs: impl IntoIterator<Item = Wire>) -> Wire {
        self.add(Gate::And, inputs.into_iter().collect())
    }

    /// The disjunction of some wires, which is `FALSE` for none.
    pub fn or(&mut self, inputs: impl IntoIterator<Item = Wire>) -> Wire {
        self.add(Gate::Or, inputs.into_iter().collect())
    }

    /// The disjunction of some wires, like `or`, except that outcomes of one table become a single table gate.
    pub fn any(&mut self, wires: Vec<Wire>) -> Wire {
        let outcome_of = |wire: &Wire| match (self.gate(*wire), self.gate(wires[0])) {
            _ if wire.is_negated() || self.inputs(*wire) != self.inputs(wires[0]) => None,
            (Gate::Table { table, outcome }, Gate::Table { table: first, .. }) if table == first => Some(outcome),
            _ => None,
        };
        match (wires.iter().map(outcome_of).collect(), wires.get(1).map(|wire| self.gate(*wire))) {
            (Some(outcomes), Some(Gate::Table { table, .. })) => {
                let table = self.table(self.tables[table].accepting(&outcomes));
                self.add(Gate::Table { table, outcome: 1 }, self.inputs(wires[0]).to_vec())
            }
            _ => self.or(wires),
        }
    }

    /// Adds a layered table unless an equal one is there, and gives its index.
    pub fn table(&mut self, layers: Layers) -> usize {
        self.tables.iter().position(|known| **known == layers).unwrap_or_else(|| {
            self.tables.push(Arc::new(layers));
            self.tables.len() - 1
        })
    }

    /// Adds a gate unless it exists with the same inputs, and gives its wire. Constant inputs are taken out of AND, OR
    /// and k-out-of-n gates, which then take their simplest form.
    pub fn add(&mut self, gate: Gate, mut inputs: Vec<Wire>) -> Wire {
        let needed = match gate {
            Gate::True => return Wire::TRUE,
            Gate::And => inputs.len(),
            Gate::Or => 1,
            Gate::AtLeast(count) => count,
            _ => return self.intern(gate, inputs),
        };
        let needed = needed.saturating_sub(inputs.iter().filter(|input| **input == Wire::TRUE).count());
        inputs.retain(|input| !input.is_constant());
        match needed {
            0 => Wire::TRUE,
            _ if needed > inputs.len() => Wire::FALSE,
            _ if inputs.len() == 1 => inputs[0],
            1 => self.intern(Gate::Or, inputs),
            _ if needed == inputs.len() => self.intern(Gate::And, inputs),
            _ => self.intern(Gate::AtLeast(needed), inputs),
        }
    }

    fn intern(&mut self, gate: Gate, inputs: Vec<Wire>) -> Wire {
        checkpoint();
        let gates = &mut self.gates;
        *self.known.entry((gate, inputs)).or_insert_with_key(|key| {
            gates.push(key.clone());
            Wire::of(gates.len() - 1)
        })
    }

    /// The cone of influence of some wires: their gates and all that those read, each after its inputs. The order
    /// depends on nothing else in the circuit.
    pub fn cone(&self, roots: impl IntoIterator<Item = Wire>) -> Vec<Wire> {
        let (mut cone, mut seen) = (Vec::new(), FxHashSet::default());
        for root in roots {
            let mut path = Vec::from_iter(seen.insert(root.gate()).then_some((root, 0)));
            while let Some((wire, next)) = path.pop() {
                let Some(input) = self.inputs(wire).get(next) else {
                    cone.push(Wire::of(wire.gate()));
                    continue;
                };
                path.push((wire, next + 1));
                path.extend(seen.insert(input.gate()).then_some((*input, 0)));
            }
        }
        cone
    }

    /// The indices of the events in the cone of some wires.
    pub fn events(&self, roots: impl IntoIterator<Item = Wire>) -> Vec<usize> {
        let event = |wire| if let Gate::Event(event) = self.gate(wire) { Some(event) } else { None };
        self.cone(roots).into_iter().filter_map(event).collect()
    }

    /// Whether the cone of a wire has a dynamic gate.
    pub fn is_dynamic(&self, root: Wire) -> bool {
        self.cone([root]).into_iter().any(|wire| self.gate(wire).is_dynamic())
    }

    /// Rebuilds a wire with some of the gates in its cone replaced.
    pub fn substituted(&mut self, root: Wire, replacements: &FxHashMap<Wire, Wire>) -> Wire {
        let mut images = vec![Wire::TRUE; self.size()];
        for wire in self.cone([root]) {
            let inputs = self.inputs(wire).iter().map(|input| input.through(&images)).collect();
            images[wire.gate()] = replacements.get(&wire).copied().unwrap_or_else(|| self.add(self.gate(wire), inputs));
        }
        root.through(&images)
    }

    /// Whether the gates alone show that a wire is coherent, so that no further event can turn it false. A wire may be
    /// coherent although they do not show it.
    pub fn is_structurally_coherent(&self, root: Wire) -> bool {
        // For each gate, whether it never falls and whether it never rises.
        let mut trends = vec![[true; 2]; self.size()];
        let holds =
            |trends: &[[bool; 2]], wire: Wire, side: bool| trends[wire.gate()][usize::from(side != wire.is_negated())];
        for wire in self.cone([root]) {
            let of_inputs =
                [false, true].map(|side| self.inputs(wire).iter().all(|input| holds(&trends, *input, side)));
            trends[wire.gate()] = match self.gate(wire) {
                Gate::Event(_) => [true, false],
                Gate::Table { table, .. } if !self.tables[table].is_monotone => [false, false],
                gate => [of_inputs[0], of_inputs[1] && !gate.is_dynamic()],
            };
        }
        holds(&trends, root, false)
    }
}
