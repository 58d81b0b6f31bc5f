//! A structure with its expressions compiled.

use std::collections::BTreeMap;

use relitab_base::{Errors, Result, Text};
use relitab_expr::{Ast, Code, Compiler, Names, Op, PartFunction};
use relitab_spec::{CommonCauseGroup, Constraint, Conventions, PartAttribute};

use crate::loops::{Loops, within};

/// The parts, gates, common-cause groups and constraints of a structure, with their expressions compiled.
#[derive(Debug)]
pub struct StructureRules {
    pub(super) name: Text,
    /// Whether the name of a part means that it works, as in a block diagram, and not that it has failed.
    pub(super) is_of_blocks: bool,
    pub(super) conventions: Conventions,
    pub(super) parts: Vec<CompiledPart>,
    /// The named gates. Their expressions, like the members of groups and constraints, have the structure's state in
    /// slot 0.
    pub(super) gates: Vec<(Text, Code)>,
    pub(super) groups: Vec<CommonCauseGroup<Code>>,
    pub(super) constraints: Vec<Constraint<Code>>,
    /// The gates in topological order: each comes after those that it reads.
    pub(super) gate_order: Vec<usize>,
}

/// A part, or a family of parts with one for each combination of its loop variables.
#[derive(Debug)]
pub(crate) struct CompiledPart {
    pub name: Text,
    pub loops: Loops,
    /// The part's rates, laws and other data. Only a trigger sees the structure's state, in the slot after those of the
    /// loops.
    pub data: BTreeMap<PartAttribute, Code>,
    /// Whether the part is an edge of a network that carries in one direction only.
    pub is_directed: bool,
    /// Whether a drawn probability below 0 counts as 0.
    pub cuts_draws_at_zero: bool,
}

impl StructureRules {
    /// Resolves the names in the description of a structure, and compiles its expressions. Fails if the gates form a
    /// cycle.
    pub fn compile<'s>(
        model: &'s relitab_spec::Model,
        structure: &'s relitab_spec::StructureDescription,
        names: &mut dyn Names<'s>,
    ) -> Result<Self> {
        let parts = Errors::all(
            structure.parts.iter().map(|part| CompiledPart::compile(part, model, structure.conventions, names)),
        )?;
        let over_parts = |ast: &Ast, names: &mut dyn Names<'s>| {
            let mut compiler = Compiler::new(names, false);
            compiler.enter_state(&model.names);
            compiler.compile(ast)
        };
        let gates = structure.gates.iter().map(|gate| Ok((gate.name.clone(), over_parts(&gate.value, names)?)));
        let gates = Errors::all(gates)?;

        let (mut groups, mut constraints) = (Vec::new(), Vec::new());
        for CommonCauseGroup { place, members, model, factors } in &structure.groups {
            let members = members.iter().map(|member| over_parts(member, names)).collect::<Result<_>>()?;
            let factors =
                factors.iter().map(|factor| Compiler::new(names, false).compile(factor)).collect::<Result<_>>()?;
            groups.push(CommonCauseGroup { place: place.clone(), members, model: *model, factors });
        }
        for Constraint { is_sequence, members } in &structure.constraints {
            let members = members.iter().map(|member| over_parts(member, names)).collect::<Result<_>>()?;
            constraints.push(Constraint { is_sequence: *is_sequence, members });
        }

        let (name, is_of_blocks, conventions) = (model.name.clone(), structure.is_of_blocks, structure.conventions);
        let rules = Self { name, is_of_blocks, conventions, parts, gates, groups, constraints, gate_order: Vec::new() };
        Ok(Self { gate_order: rules.order_gates()?, ..rules })
    }

    /// Sorts the gates topologically, by a depth-first search on a stack of its own, since a chain of gates may be
    /// long.
    fn order_gates(&self) -> Result<Vec<usize>> {
        let (mut order, mut is_finished) = (Vec::new(), vec![None; self.gates.len()]);
        for root in 0..self.gates.len() {
            let mut path = Vec::from_iter(is_finished[root].is_none().then(|| (root, self.gates_read_by(root))));
            while let Some((gate, unread)) = path.last_mut() {
                is_finished[*gate] = Some(unread.is_empty());
                let Some((next, code)) = unread.pop() else {
                    order.push(*gate);
                    path.pop();
                    continue;
                };
                match is_finished[next] {
                    None => path.push((next, self.gates_read_by(next))),
                    Some(true) => {}
                    Some(false) => {
                        let cycle = path.iter().map(|(gate, _)| *gate).skip_while(|gate| *gate != next).chain([next]);
                        let names: Vec<&str> = cycle.map(|gate| self.gates[gate].0.value.as_str()).collect();
                        return Err(code.place.error(format!("the gates form a cycle: {}", names.join(" → "))));
                    }
                }
            }
        }
        Ok(order)
    }

    fn gates_read_by(&self, gate: usize) -> Vec<(usize, &Code)> {
        let mut read = Vec::new();
        self.gates[gate].1.walk(&mut |code| {
            if let Op::Parts(parts) = &code.op
                && let (PartFunction::Member(member), 0) = (parts.reading, parts.slot)
            {
                read.extend(member.checked_sub(self.parts.len()).map(|gate| (gate, code)));
            }
        });
        read
    }

    fn data(&self, is_structural: bool) -> impl Iterator<Item = &Code> {
        let all = self.parts.iter().flat_map(|part| &part.data);
        all.filter(move |(datum, _)| datum.is_structural() == is_structural).map(|(_, code)| code)
    }

    /// The expressions that decide which parts there are, and how the circuit and the network join them.
    pub(super) fn graph_expressions(&self) -> impl Iterator<Item = &Code> {
        let members = self.groups.iter().flat_map(|group| &group.members);
        let constrained = self.constraints.iter().flat_map(|constraint| &constraint.members);
        let ends = self.parts.iter().flat_map(|part| part.loops.ends());
        self.data(true).chain(ends).chain(self.gates.iter().map(|(_, code)| code)).chain(members).chain(constrained)
    }

    /// The expressions that decide only probabilities: the parts' rates, laws and tests, and the common-cause factors.
    pub(super) fn weight_expressions(&self) -> impl Iterator<Item = &Code> {
        self.data(false).chain(self.groups.iter().flat_map(|group| &group.factors))
    }

    /// Whether some part is repaired, or is renewed by tests.
    pub(super) fn has_repairs(&self) -> bool {
        self.parts.iter().any(|part| {
            [PartAttribute::Repair, PartAttribute::TestedEvery].iter().any(|datum| part.data.contains_key(datum))
        })
    }
}

impl CompiledPart {
    fn compile<'s>(
        part: &'s relitab_spec::Part,
        model: &'s relitab_spec::Model,
        Conventions { cuts_draws_at_zero, .. }: Conventions,
        names: &mut dyn Names<'s>,
    ) -> Result<Self> {
        let (loops, data) = within(&part.loops, &mut Compiler::new(names, false), |compiler| {
            let mut data = BTreeMap::new();
            for (datum, ast) in &part.data {
                let scope = (*datum == PartAttribute::TriggeredBy).then(|| compiler.enter_state(&model.names));
                data.insert(*datum, compiler.compile(part.drawn.get(datum).unwrap_or(ast))?);
                scope.into_iter().for_each(|_| compiler.leave());
            }
            Ok(data)
        })?;
        Ok(Self { name: part.name.clone(), loops, data, is_directed: part.is_directed, cuts_draws_at_zero })
    }
}
