//! A structure's parts one by one, its circuit, and the decision diagrams that have been built of that. A sweep of
//! rates shares them.

use std::cell::{Cell, OnceCell, RefCell};
use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;

use relitab_base::Result;
use relitab_base::memory::MemoryWatch;
use relitab_expr::{Arithmetic, Frame, Interpreter};
use relitab_logic::bdd::{Bdd, MinimalCutSets};
use relitab_logic::circuit::{Circuit, Gate, Wire};
use relitab_logic::dynamic::{
    ClusterSplit, DependencyIndex, DynamicConstraint, EventAbilities, EventDependencies, Exploration,
};
use relitab_spec::PartAttribute;
use rustc_hash::{FxHashMap, FxHashSet};

use super::lower::Lowering;
use super::network::BlockNetwork;
use super::{common_cause, levels};
use crate::report::Member;
use crate::structure::rules::StructureRules;

/// The most part instances of a model. So many take some seconds to set up.
const MAX_PARTS: usize = 1_000_000;
/// About the memory that a part takes, with its gates, its data and its variable in a decision diagram.
const BYTES_A_PART: usize = 1500;

/// A single part, or one member of a family of parts.
pub struct PartInstance {
    /// The index of the part in the rules.
    pub part: usize,
    /// The values of the part's loop variables.
    pub indices: Vec<i64>,
    /// The condition that the part has failed. Its own event has the index of the instance. In a group, common causes
    /// fail it too.
    pub failed: Wire,
    /// The common-cause group that the part is in.
    pub group: Option<usize>,
    /// For a block with levels, the condition that it has each.
    pub levels: Vec<Wire>,
}

/// An event that fails several members of a group.
pub struct CommonCause {
    pub group: usize,
    pub instances: Vec<usize>,
}

/// The binary decision diagram of a condition, and what has been found from it.
pub struct ConditionDiagram {
    pub bdd: Arc<Bdd>,
    /// The events that the condition reads.
    pub events: Vec<usize>,
    cut_sets: OnceCell<MinimalCutSets>,
    /// Whether the condition is coherent, once that is known.
    is_coherent: OnceCell<bool>,
}

/// What decides the exploration of a chain: its outputs, how many of them stop it, and the abilities of its events.
type ChainKey = (Vec<Wire>, usize, Vec<EventAbilities>);

/// The part instances, the circuit and the network of a structure, with the decision diagrams and the explorations that
/// have been made of them. None of these depends on the rates.
#[derive(Default)]
pub struct StructureShape {
    pub instances: Vec<PartInstance>,
    /// The range of `instances` that each part has, in the order of their indices.
    pub families: Vec<Range<usize>>,
    /// The common causes, whose events come after those of the instances.
    pub common_causes: Vec<CommonCause>,
    /// The instance behind each further event of the blocks with levels. These come after the common causes.
    pub level_events: Vec<usize>,
    /// The wire of each named gate.
    pub gates: Vec<Wire>,
    pub graph: BlockNetwork,
    /// The spare gates, triggers and constraints that make events depend on one another.
    pub dependencies: DependencyIndex,
    /// The events that belong to no one spare, since they are common causes.
    pub(super) common_events: FxHashSet<Wire>,
    /// The pairs of an event and its trigger, as written.
    triggers: Vec<(Wire, Wire)>,
    /// The condition that an event has happened, for each event whose trigger needs no chain.
    triggered: FxHashMap<Wire, Wire>,
    /// Whether some gate or dependency makes the order of failures matter.
    pub is_dynamic: bool,
    /// The limit on the nodes of a decision diagram.
    pub most_nodes: usize,

    /// The circuit, which grows with each new call. No borrow of it lasts while an expression is evaluated.
    pub circuit: RefCell<Circuit>,
    diagrams: RefCell<FxHashMap<Wire, Rc<ConditionDiagram>>>,
    splits: RefCell<FxHashMap<Wire, Rc<ClusterSplit>>>,
    explorations: RefCell<FxHashMap<ChainKey, Rc<Exploration>>>,
    bytes: Cell<usize>,
}

impl PartInstance {
    /// A frame with the instance's indices as the variables of its loops.
    pub fn frame<A: Arithmetic>(&self, numbers: &A) -> Frame<A::Number> {
        let mut frame = Frame::default();
        self.indices.iter().enumerate().for_each(|(slot, index)| frame.set(slot, numbers.whole(*index)));
        frame
    }

    /// The name and the indices of the instance, for a report.
    pub fn member(&self, rules: &StructureRules) -> Member {
        Member { name: rules.parts[self.part].name.value.clone(), indices: self.indices.clone() }
    }

    /// The name of the instance as the user would write it, such as `pump[2]`.
    pub fn describe(&self, rules: &StructureRules) -> String {
        self.member(rules).to_string()
    }
}

impl StructureShape {
    /// Expands the families of parts, and builds the common causes, the network, the gates and the dependencies.
    pub fn new<A: Arithmetic>(rules: &StructureRules, most_nodes: usize, run: &mut Interpreter<A>) -> Result<Self> {
        let run = &mut run.in_frame(Frame::default());
        let mut shape = Self { most_nodes, gates: vec![Wire::FALSE; rules.gates.len()], ..Self::default() };
        shape.add_instances(rules, run)?;
        common_cause::add(&mut shape, rules, run)?;
        levels::add(&mut shape, rules, run)?;
        shape.graph = BlockNetwork::new(&shape, rules, run)?;
        for gate in rules.gate_order.iter().copied() {
            let value = Lowering::of_a_gate(rules, &shape).condition(&rules.gates[gate].1, run)?;
            shape.gates[gate] = shape.circuit.get_mut().add(Gate::Named(gate), vec![value]);
        }
        shape.add_dependencies(rules, run)?;
        Ok(shape)
    }

    fn add_instances<A: Arithmetic>(&mut self, rules: &StructureRules, run: &mut Interpreter<A>) -> Result<()> {
        let mut memory = MemoryWatch::default();
        for (index, part) in rules.parts.iter().enumerate() {
            let first = self.instances.len();
            part.loops.each(run, &mut |run| {
                if self.instances.len() >= MAX_PARTS {
                    return Err(part.name.error(format!("a model may have {MAX_PARTS} parts at most")));
                }
                let parts = self.instances.len();
                memory.ensure(parts * BYTES_A_PART, || format!("a model of over {parts} parts"))?;
                let indices = part.loops.slots().filter_map(|slot| run.numbers.nearest(run.frame.get(slot)));
                let failed = self.circuit.get_mut().event(self.instances.len());
                self.instances.push(PartInstance {
                    part: index,
                    indices: indices.map(|index| index as i64).collect(),
                    failed,
                    group: None,
                    levels: Vec::new(),
                });
                Ok(())
            })?;
            self.families.push(first..self.instances.len());
        }
        Ok(())
    }

    fn add_dependencies<A: Arithmetic>(&mut self, rules: &StructureRules, run: &mut Interpreter<A>) -> Result<()> {
        for (event, instance) in self.instances.iter().enumerate() {
            if let Some(code) = rules.parts[instance.part].data.get(&PartAttribute::TriggeredBy) {
                let mut lowering = Lowering::new(rules, self, instance.indices.len());
                let trigger = lowering.condition(code, &mut run.in_frame(instance.frame(run.numbers)))?;
                self.triggers.push((self.circuit.borrow_mut().event(event), trigger));
            }
        }
        let mut dependencies =
            EventDependencies { common: std::mem::take(&mut self.common_events), ..Default::default() };
        for constraint in &rules.constraints {
            let members = Lowering::new(rules, self, 0).conditions(&constraint.members, run)?;
            dependencies.constraints.push(DynamicConstraint { is_sequence: constraint.is_sequence, members });
        }

        let circuit = self.circuit.get_mut();
        let dynamic: Vec<Wire> =
            (0..circuit.size()).map(Wire::of).filter(|wire| circuit.gate(*wire).is_dynamic()).collect();
        dependencies.spares =
            dynamic.iter().copied().filter(|wire| matches!(circuit.gate(*wire), Gate::Spare(_))).collect();
        dependencies.triggers = self.triggers.clone();
        if !rules.has_repairs() {
            self.triggered = dependencies.take_static_triggers(circuit);
        }
        self.is_dynamic = !dynamic.is_empty() || !dependencies.is_empty();
        self.dependencies = DependencyIndex::new(dependencies, circuit);

        let Err(overlapping) = self.dependencies.all().spare_modules(circuit) else { return Ok(()) };
        let [(first, _), (second, place)] = overlapping.map(|wire| self.name_of(wire, rules));
        let error = place.error(format!("`{first}` and `{second}` overlap, and both are inputs of spare gates"));
        Err(error.hint(
            "a spare sleeps and wakes as a whole, so it can share no event with another; `triggered_by` can tie them",
        ))
    }

    fn name_of<'r>(&self, wire: Wire, rules: &'r StructureRules) -> (String, &'r relitab_base::Place) {
        let instance = self.instances.iter().find(|instance| instance.failed == wire);
        match (self.gates.iter().position(|gate| *gate == wire), instance) {
            (Some(gate), _) => (rules.gates[gate].0.value.clone(), &rules.gates[gate].0.place),
            (_, Some(instance)) => (instance.describe(rules), &rules.parts[instance.part].name.place),
            _ => ("…".to_owned(), &rules.name.place),
        }
    }

    /// The dependencies with all triggers, including those that `resolved` writes into conditions.
    pub fn dependencies_as_written(&self) -> DependencyIndex {
        let all = EventDependencies { triggers: self.triggers.clone(), ..self.dependencies.all().clone() };
        DependencyIndex::new(all, &self.circuit.borrow())
    }

    /// The number of basic events: one for each instance, one for each common cause, and those of levels.
    pub fn events(&self) -> usize {
        self.instances.len() + self.common_causes.len() + self.level_events.len()
    }

    /// The instance whose data an event has.
    pub fn instance_of(&self, event: usize) -> &PartInstance {
        let Some(index) = event.checked_sub(self.instances.len()) else { return &self.instances[event] };
        let common = self.common_causes.get(index).map(|cause| cause.instances[0]);
        &self.instances[common.unwrap_or_else(|| self.level_events[index - self.common_causes.len()])]
    }

    /// A condition with the triggers that need no chain written into it.
    pub fn resolved(&self, wire: Wire) -> Wire {
        if self.triggered.is_empty() { wire } else { self.circuit.borrow_mut().substituted(wire, &self.triggered) }
    }

    /// The events that bear on some conditions.
    pub fn events_behind(&self, wires: &[Wire]) -> Vec<usize> {
        let circuit = self.circuit.borrow();
        circuit.events(self.dependencies.closure(&circuit, wires))
    }

    /// The decision diagram of a condition without dynamic gates, which is built once.
    pub fn diagram(&self, wire: Wire) -> Result<Rc<ConditionDiagram>> {
        self.diagram_within(wire, self.most_nodes)
    }

    /// That diagram, unless it is new and needs more nodes than this or than the limit.
    pub fn diagram_within(&self, wire: Wire, most_nodes: usize) -> Result<Rc<ConditionDiagram>> {
        if let Some(known) = self.diagrams.borrow().get(&wire) {
            return Ok(known.clone());
        }
        let circuit = self.circuit.borrow();
        let (bdd, events) =
            (Arc::new(Bdd::new(&circuit, wire, most_nodes.min(self.most_nodes))?), circuit.events([wire]));
        self.bytes.update(|bytes| bytes + bdd.bytes() + size_of_val(&events[..]));

        let is_coherent = if circuit.is_structurally_coherent(wire) { OnceCell::from(true) } else { OnceCell::new() };
        let diagram = Rc::new(ConditionDiagram { bdd, events, cut_sets: OnceCell::new(), is_coherent });
        self.diagrams.borrow_mut().insert(wire, diagram.clone());
        Ok(diagram)
    }

    /// Splits a condition into a static top and the independent clusters of dynamic gates below it.
    pub fn split(&self, wire: Wire) -> Rc<ClusterSplit> {
        let split = || match self.is_dynamic {
            true => ClusterSplit::new(&mut self.circuit.borrow_mut(), &self.dependencies, wire),
            false => ClusterSplit { root: wire, clusters: Vec::new() },
        };
        self.splits.borrow_mut().entry(wire).or_insert_with(|| Rc::new(split())).clone()
    }

    /// Whether no dynamic gate or dependency bears on a condition, so that a decision diagram alone gives its
    /// probability.
    pub fn is_static(&self, wire: Wire) -> bool {
        self.split(wire).clusters.is_empty()
    }

    /// Whether a condition is known to be coherent: no further failure can turn it false.
    pub fn is_coherent(&self, wire: Wire) -> Result<bool> {
        if self.circuit.borrow().is_structurally_coherent(wire) {
            return Ok(true);
        }
        if !self.is_static(wire) {
            return Ok(false);
        }
        let diagram = self.diagram(wire)?;
        Ok(*diagram.is_coherent.get_or_init(|| diagram.bdd.is_coherent()))
    }

    /// The states and moves of the chain behind some outputs, of which the first `stops` stop it. It is explored once.
    pub fn exploration(
        &self,
        outputs: &[Wire],
        stops: usize,
        abilities: &[EventAbilities],
        most: usize,
    ) -> Result<Rc<Exploration>> {
        let of_its_events = self.events_behind(outputs).into_iter().map(|event| abilities[event].clone());
        let key = (outputs.to_vec(), stops, of_its_events.collect());
        if let Some(known) = self.explorations.borrow().get(&key) {
            return Ok(known.clone());
        }
        let exploration =
            Rc::new(Exploration::new(&self.circuit.borrow(), &self.dependencies, outputs, stops, abilities, most)?);
        self.bytes.update(|bytes| bytes + exploration.bytes());
        self.explorations.borrow_mut().insert(key, exploration.clone());
        Ok(exploration)
    }

    /// An estimate of the memory of the circuit, the diagrams and the explorations, for the cache.
    pub fn bytes(&self) -> usize {
        self.bytes.get() + self.circuit.borrow().bytes()
    }
}

impl ConditionDiagram {
    /// The minimal cut sets of the condition, which are found once, within a limit of `most` nodes.
    pub fn cut_sets(&self, most: usize) -> Result<&MinimalCutSets> {
        if let Some(known) = self.cut_sets.get() {
            return Ok(known);
        }
        let found = MinimalCutSets::of(&self.bdd, self.is_coherent.get() == Some(&true), most)?;
        Ok(self.cut_sets.get_or_init(|| found))
    }
}
