//! The gates that bear on some outputs, laid out as the bytes of a state.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::dependencies::{DependencyIndex, DynamicConstraint};
use crate::circuit::{Circuit, Gate, Wire};
use crate::layers::Layers;

/// The byte of a unit that works. The bytes from here to `SAFE` count the stages of an event's life that have ended.
pub(super) const UP: u8 = 0;
/// The byte of a unit that will never fail (fail-safe), or whose failure no longer matters (don't care).
pub(super) const SAFE: u8 = 253;
/// The byte of an event that has happened, and stays undetected until a test.
pub(super) const HIDDEN: u8 = 254;
/// The byte of a unit that has failed.
pub(super) const DOWN: u8 = 255;

/// A state of the chain: a byte for each unit, and then those of the spare modules, the spare gates and the schedules.
pub(super) type State = Box<[u8]>;

/// The rule by which a unit fails. Each gate of a circuit becomes one or more of these.
pub(super) enum UnitRule {
    /// A basic event, which happens of itself or when its trigger holds.
    Event { event: usize, abilities: EventAbilities, trigger: Option<Wire> },
    /// At least so many inputs are down.
    AtLeast(usize),
    /// The inputs lead through a layered table to this outcome.
    Table(Arc<Layers>, u32),
    /// Both of two inputs are down, and the outage of the second did not begin first.
    InOrder,
    /// The first of two inputs is down, and the second was not when that outage began.
    First,
    /// A spare gate. `claim` is the byte that holds the position of the input in use, from 1.
    Spare { claim: usize },
}

/// A gate or an event of a machine. Its wires refer to units, and not to the gates of the circuit.
pub(super) struct Unit {
    pub rule: UnitRule,
    pub inputs: Vec<Wire>,
    /// The byte that tells whether the unit is active rather than dormant, if it is part of a spare module.
    pub awake: Option<usize>,
    /// The spare gates that can use the unit, each as its claim and the position that the unit has there.
    pub users: Vec<(usize, u8)>,
    /// The spare gates above the unit, and the members of the constraints on it. While the unit matters, so do they.
    pub guards: Vec<usize>,
}

/// The state machine of some outputs: their units, each after its inputs, and the layout of a state.
pub(super) struct Machine {
    pub units: Vec<Unit>,
    pub outputs: Vec<Wire>,
    pub constraints: Vec<DynamicConstraint>,
    /// The test schedules, each with the byte that tells whether its first test is past.
    pub schedules: Vec<(usize, usize)>,
    /// The length of a state.
    pub bytes: usize,
    /// Whether some event is repaired or tested.
    pub is_repairable: bool,
    /// Whether what has failed stays so.
    pub is_permanent: bool,
    /// The class of each unit. The order of two simultaneous failures can matter only within one class.
    pub order_classes: Vec<usize>,
}

impl Machine {
    /// Lays out the gates that bear on `outputs`. `abilities` has an entry for each event, by its index.
    pub fn new(
        circuit: &Circuit,
        dependencies: &DependencyIndex,
        outputs: &[Wire],
        abilities: &[EventAbilities],
    ) -> Self {
        let mut machine = Self {
            units: Vec::new(),
            outputs: Vec::new(),
            constraints: Vec::new(),
            schedules: Vec::new(),
            bytes: 0,
            is_repairable: false,
            is_permanent: false,
            order_classes: Vec::new(),
        };
        let gates = dependencies.closure(circuit, outputs);
        let dependencies = dependencies.within(&gates);
        let mut images = FxHashMap::from_iter([(Wire::TRUE, machine.push(UnitRule::AtLeast(0), Vec::new()))]);
        for wire in gates.iter().filter(|wire| !wire.is_constant()) {
            let inputs = circuit.inputs(*wire).iter().filter_map(|input| image(&images, *input)).collect();
            images.insert(*wire, machine.add(circuit, *wire, inputs, abilities));
        }
        machine.bytes = machine.units.len();
        machine.outputs = outputs.iter().filter_map(|output| image(&images, *output)).collect();

        for (event, condition) in
            dependencies.triggers.iter().filter_map(|(event, trigger)| Some((images.get(event)?, *trigger)))
        {
            if let UnitRule::Event { trigger, .. } = &mut machine.units[event.gate()].rule {
                *trigger = image(&images, condition);
            }
        }
        for DynamicConstraint { is_sequence, members } in &dependencies.constraints {
            if let Some(members) = members.iter().map(|member| image(&images, *member)).collect() {
                machine.constraints.push(DynamicConstraint { is_sequence: *is_sequence, members });
            }
        }
        let (owners, mut bytes) = (dependencies.spare_modules(circuit).unwrap_or_default(), FxHashMap::default());
        for (wire, owner) in gates.iter().filter_map(|wire| Some((wire, owners.get(wire)?))) {
            machine.units[images[wire].gate()].awake = Some(*bytes.entry(owner).or_insert_with(|| machine.new_byte()));
        }

        machine.lay_out_spares();
        machine.lay_out_schedules();
        machine.classify();
        machine.find_order_classes();
        machine
    }

    fn push(&mut self, rule: UnitRule, inputs: Vec<Wire>) -> Wire {
        self.units.push(Unit { rule, inputs, awake: None, users: Vec::new(), guards: Vec::new() });
        Wire::of(self.units.len() - 1)
    }

    fn new_byte(&mut self) -> usize {
        self.bytes += 1;
        self.bytes - 1
    }

    fn add(&mut self, circuit: &Circuit, wire: Wire, inputs: Vec<Wire>, abilities: &[EventAbilities]) -> Wire {
        match circuit.gate(wire) {
            Gate::Event(event) => {
                self.push(UnitRule::Event { event, abilities: abilities[event].clone(), trigger: None }, inputs)
            }
            Gate::True | Gate::And | Gate::Named(_) => self.push(UnitRule::AtLeast(inputs.len()), inputs),
            Gate::Or => self.push(UnitRule::AtLeast(1), inputs),
            Gate::AtLeast(count) => self.push(UnitRule::AtLeast(count), inputs),
            Gate::Table { table, outcome } => {
                self.push(UnitRule::Table(circuit.tables[table].clone(), outcome), inputs)
            }
            Gate::Spare(_) => self.push(UnitRule::Spare { claim: 0 }, inputs),
            Gate::PriorityAnd => {
                let pairs: Vec<Wire> =
                    inputs.windows(2).map(|pair| self.push(UnitRule::InOrder, pair.to_vec())).collect();
                self.push(UnitRule::AtLeast(pairs.len()), pairs)
            }
            Gate::PriorityOr => {
                let others = self.push(UnitRule::AtLeast(1), inputs[1..].to_vec());
                self.push(UnitRule::First, vec![inputs[0], others])
            }
        }
    }

    fn lay_out_spares(&mut self) {
        for index in 0..self.units.len() {
            if !matches!(self.units[index].rule, UnitRule::Spare { .. }) {
                continue;
            }
            let (claim, inputs) = (self.new_byte(), self.units[index].inputs.clone());
            self.units[index].rule = UnitRule::Spare { claim };
            inputs.iter().zip(1..).for_each(|(input, position)| self.units[input.gate()].users.push((claim, position)));
            self.guard(inputs, &[index]);
        }
        for DynamicConstraint { members, .. } in self.constraints.clone() {
            let guards: Vec<usize> = members.iter().map(|member| member.gate()).collect();
            self.guard(members, &guards);
        }
    }

    fn guard(&mut self, wires: Vec<Wire>, guards: &[usize]) {
        self.below(wires).into_iter().for_each(|index| self.units[index].guards.extend(guards));
    }

    /// The indices of some units, and of all that they read.
    fn below(&self, mut open: Vec<Wire>) -> Vec<usize> {
        let (mut found, mut is_seen) = (Vec::new(), vec![false; self.units.len()]);
        while let Some(index) = open.pop().map(Wire::gate) {
            if !std::mem::replace(&mut is_seen[index], true) {
                found.push(index);
                open.extend(&self.units[index].inputs);
            }
        }
        found
    }

    /// Joins the units whose order of failure can matter: below one dynamic gate or constraint, and through a trigger
    /// that a dependant can set off.
    fn find_order_classes(&mut self) {
        let is_a_dependant =
            |index: &usize| matches!(self.units[*index].rule, UnitRule::Event { trigger: Some(_), .. });
        let mut groups =
            Vec::from_iter(self.constraints.iter().map(|constraint| self.below(constraint.members.clone())));
        for (index, unit) in self.units.iter().enumerate() {
            match unit.rule {
                UnitRule::InOrder | UnitRule::First | UnitRule::Spare { .. } => {
                    groups.push(self.below(vec![Wire::of(index)]))
                }
                UnitRule::Event { trigger: Some(trigger), .. }
                    if self.below(vec![trigger]).iter().any(is_a_dependant) =>
                {
                    groups.push(self.below(vec![trigger, Wire::of(index)]))
                }
                _ => {}
            }
        }

        self.order_classes = (0..self.units.len()).collect();
        for group in groups {
            let joined: Vec<usize> = group.iter().map(|index| self.order_classes[*index]).collect();
            self.order_classes
                .iter_mut()
                .filter(|order_class| joined.contains(order_class))
                .for_each(|order_class| *order_class = joined[0]);
        }
    }

    fn lay_out_schedules(&mut self) {
        let mut schedules: Vec<usize> =
            self.events().flat_map(|(_, _, abilities)| abilities.schedules.clone()).collect();
        schedules.sort();
        schedules.dedup();
        self.schedules = schedules.into_iter().map(|schedule| (schedule, self.new_byte())).collect();
    }

    fn classify(&mut self) {
        let negates = |unit: &Unit| match unit.rule {
            UnitRule::Event { trigger, .. } => trigger.is_some_and(Wire::is_negated),
            UnitRule::Table(..) => true,
            _ => unit.inputs.iter().any(|input| input.is_negated()),
        };
        let mut members = self.constraints.iter().flat_map(|constraint| &constraint.members);
        let has_negations = self.units.iter().any(negates) || members.any(|member| member.is_negated());
        let is_repairable =
            self.events().any(|(_, _, abilities)| abilities.is_repaired || !abilities.schedules.is_empty());

        (self.is_repairable, self.is_permanent) = (is_repairable, !is_repairable && !has_negations);
    }

    /// The basic events, each as the index of its unit, its own index and its abilities.
    pub fn events(&self) -> impl Iterator<Item = (usize, usize, &EventAbilities)> {
        self.units.iter().enumerate().filter_map(|(index, unit)| match &unit.rule {
            UnitRule::Event { event, abilities, .. } => Some((index, *event, abilities)),
            _ => None,
        })
    }
}

fn image(images: &FxHashMap<Wire, Wire>, wire: Wire) -> Option<Wire> {
    images.get(&Wire::of(wire.gate())).map(|image| image.negated_if(wire.is_negated()))
}

/// Whether a wire holds in a state. A failure counts even while it is hidden.
#[inline]
pub(super) fn is_down(state: &[u8], wire: Wire) -> bool {
    (state[wire.gate()] >= HIDDEN) != wire.is_negated()
}

impl EventAbilities {
    /// The byte of an event that has just failed.
    pub(super) fn failed(&self) -> u8 {
        if self.schedules.is_empty() { DOWN } else { HIDDEN }
    }
}

/// The most stages of a life, and the most inputs of a spare gate. A state has a byte for each.
pub const MAX_COUNT: usize = 250;

/// The transitions that an event can make, whatever their rates are.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub struct EventAbilities {
    pub may_start_up: bool,
    pub may_start_down: bool,
    /// The number of exponential stages of the event's life, which is 0 if it cannot happen of itself.
    pub stages: u8,
    pub ages_while_dormant: bool,
    pub is_repaired: bool,
    /// The numbers of the event's test schedules. Parts that are tested at the same times have the same number, and a
    /// common cause has those of all its members.
    pub schedules: Vec<usize>,
}
