//! A structure as it was written, with its probabilities, for a drawing.

use indexmap::IndexMap;
use relitab_base::Result;
use relitab_expr::{Arithmetic, Doubles};
use relitab_logic::circuit::{Circuit, Gate, Wire};
use relitab_spec::PartAttribute;
use rustc_hash::FxHashMap;

use super::survey::SurveyPlan;
use crate::report::{
    EventName, Member, NetworkEdge, NetworkOutline, NetworkOutlineNode, Outline, OutlineBlock, OutlineItem,
    OutlineItemKind, OutlineLink,
};
use crate::structure::solve::analyser::Analyser;

impl Analyser<'_, '_, Doubles> {
    fn member(&self, instance: usize) -> Member {
        self.shape.instances[instance].member(self.rules)
    }

    /// The name of a basic event: a part, a part's own failure in a group, or a common cause.
    pub fn name_of(&self, event: usize) -> EventName {
        match self.shape.instances.get(event) {
            Some(instance) if instance.group.is_some() => EventName::Alone(self.member(event)),
            Some(_) => EventName::Whole(self.member(event)),
            None => {
                let cause = &self.shape.common_causes[event - self.shape.instances.len()];
                EventName::Common(cause.instances.iter().map(|instance| self.member(*instance)).collect())
            }
        }
    }

    /// The gates and events that bear on a condition; `None` if they are more than `most`. The root and the named items
    /// get probabilities if there is a plan.
    pub(super) fn outline(&mut self, root: Wire, plan: Option<SurveyPlan>, most: usize) -> Option<Outline> {
        let (dependencies, shape) = (self.shape.dependencies_as_written(), self.shape.clone());
        let gates = dependencies.closure(&shape.circuit.borrow(), &[root]);
        let dependencies = dependencies.all();
        if gates.len() > most {
            return None;
        }
        let positions: FxHashMap<usize, usize> =
            gates.iter().enumerate().map(|(item, wire)| (wire.gate(), item)).collect();
        let link =
            |wire: &Wire| Some(OutlineLink { item: *positions.get(&wire.gate())?, is_negated: wire.is_negated() });

        let mut items = Vec::new();
        for wire in gates.iter().copied() {
            let (name, sort, inputs) = self.describe(wire);
            items.push(OutlineItem { name, sort, inputs: inputs.iter().filter_map(link).collect(), probability: None });
        }
        if let Some(plan) = plan {
            let is_shown = |(item, wire): &(&mut OutlineItem, Wire)| item.name.is_some() || wire.gate() == root.gate();
            let (shown, wires): (Vec<_>, Vec<_>) = items.iter_mut().zip(gates.iter().copied()).filter(is_shown).unzip();
            shown.into_iter().zip(self.probabilities(&wires, plan)).for_each(|(item, known)| item.probability = known);
        }

        let below = shape.circuit.borrow().cone([root]);
        let apart = |wire: &&Wire| {
            !below.contains(wire)
                && dependencies
                    .spares
                    .iter()
                    .any(|spare| !below.contains(spare) && shape.circuit.borrow().inputs(**wire) == [*spare])
        };
        let mut others: Vec<usize> = gates.iter().filter(apart).filter_map(link).map(|link| link.item).collect();
        let mut by_trigger: IndexMap<Wire, Vec<Wire>> = IndexMap::new();
        for (event, trigger) in dependencies.triggers.iter().filter(|(event, _)| link(event).is_some()) {
            by_trigger.entry(*trigger).or_insert(vec![*trigger]).push(*event);
        }
        let constraints = dependencies.constraints.iter().map(|one| {
            (if one.is_sequence { OutlineItemKind::Sequence } else { OutlineItemKind::Exclusion }, &one.members)
        });
        for (sort, members) in by_trigger.values().map(|members| (OutlineItemKind::Trigger, members)).chain(constraints)
        {
            if let Some(inputs) = members.iter().map(link).collect() {
                others.push(items.len());
                items.push(OutlineItem { name: None, sort, inputs, probability: None });
            }
        }
        Some(Outline { items, root: link(&root)?, others })
    }

    /// The name, the type and the inputs of the item for a wire. A name and the gate that it names are one item.
    fn describe(&self, wire: Wire) -> (Option<EventName>, OutlineItemKind, Vec<Wire>) {
        let circuit = self.shape.circuit.borrow();
        let (name, gate) = match circuit.gate(wire) {
            Gate::Event(event) => (Some(self.name_of(event)), wire),
            Gate::Named(index) => {
                let of_a_gate = self
                    .rules
                    .gates
                    .get(index)
                    .map(|(name, _)| Member { name: name.value.clone(), indices: Vec::new() });
                (
                    Some(EventName::Whole(of_a_gate.unwrap_or_else(|| self.member(index - self.rules.gates.len())))),
                    circuit.inputs(wire)[0],
                )
            }
            _ => (None, wire),
        };
        let sort = match circuit.gate(gate) {
            Gate::True => OutlineItemKind::Constant(gate == Wire::TRUE),
            Gate::Event(_) if gate == wire => OutlineItemKind::Event,
            Gate::Event(_) | Gate::Named(_) => return (name, OutlineItemKind::Same, vec![gate]),
            _ if gate.is_negated() => return (name, OutlineItemKind::Same, vec![gate]),
            Gate::And => OutlineItemKind::And,
            Gate::Or if let Some(inputs) = exclusive_or(&circuit, gate).filter(|_| !self.rules.is_of_blocks) => {
                return (name, OutlineItemKind::ExclusiveOr, inputs.into());
            }
            Gate::Or => OutlineItemKind::Or,
            Gate::AtLeast(count) => OutlineItemKind::AtLeast(count),
            Gate::Table { .. } => OutlineItemKind::Table,
            Gate::PriorityAnd => OutlineItemKind::PriorityAnd,
            Gate::PriorityOr => OutlineItemKind::PriorityOr,
            Gate::Spare(_) => OutlineItemKind::Spare,
        };
        (name, sort, circuit.inputs(gate).to_vec())
    }

    /// The network of the blocks; `None` if it has no edge, or more than `most`.
    pub(super) fn network(&mut self, plan: SurveyPlan, most: usize) -> Result<Option<NetworkOutline>> {
        let shape = self.shape.clone();
        let graph = &shape.graph;
        if !(1..=most).contains(&graph.edges.len()) {
            return Ok(None);
        }
        let failures: Vec<Wire> = shape.instances.iter().map(|instance| instance.failed).collect();
        let probabilities = self.probabilities(&failures, plan);
        let blocks: Vec<OutlineBlock> = (0..failures.len())
            .map(|instance| OutlineBlock { member: self.member(instance), probability: probabilities[instance] })
            .collect();

        let mut network = NetworkOutline { nodes: Vec::new(), edges: Vec::new() };
        for (node, number) in graph.numbers.iter().enumerate() {
            let block = graph.nodes.get(&node).map(|instance| blocks[*instance].clone());
            network.nodes.push(NetworkOutlineNode {
                number: *number,
                is_terminal: graph.named.borrow().contains(&node),
                block,
            });
        }
        for (edge, index) in graph.edges.iter().copied().enumerate() {
            let instance = &shape.instances[index];
            let capacity = self.rules.parts[instance.part].data.get(&PartAttribute::Capacity);
            let capacity = capacity.map(|code| self.run.in_frame(instance.frame(&Doubles)).number(code)).transpose()?;
            network.edges.push(NetworkEdge {
                ends: graph.network.edges[edge],
                is_directed: graph.is_directed[edge],
                block: blocks[index].clone(),
                capacity: capacity.and_then(|capacity| Doubles.nearest(&capacity)),
            });
        }
        Ok(Some(network))
    }
}

/// The inputs a and b of an OR gate that is (a and not b) or (not a and b).
fn exclusive_or(circuit: &Circuit, gate: Wire) -> Option<[Wire; 2]> {
    let conjuncts = |wire: &Wire| match (circuit.gate(*wire), circuit.inputs(*wire)) {
        (Gate::And, [first, second]) if !wire.is_negated() => Some([*first, *second]),
        _ => None,
    };
    let [one, other] = circuit.inputs(gate) else { return None };
    let ([a, not_b], other) = (conjuncts(one)?, conjuncts(other)?);
    let inputs = if a.is_negated() { [!a, not_b] } else { [a, !not_b] };
    (other.contains(&!a) && other.contains(&!not_b)).then_some(inputs)
}
