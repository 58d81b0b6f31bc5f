//! Compiles what reads the parts of a structure, or a family of state variables.

use relitab_base::{Result, Text};

use super::{Compiler, NameScope};
use crate::code::{Code, FamilyReading, OfParts, Op, PartFunction};
use crate::syntax::Ast;

/// The operation that reads a part or a gate, by its position, of the structure whose state is in a slot.
pub(super) fn member(index: usize, slot: usize) -> Op {
    Op::Parts(Box::new(OfParts { reading: PartFunction::Member(index), arguments: Vec::new(), slot }))
}

/// The operation that reads the whole family of state variables in a slot.
pub(super) fn family(name: &str, slot: usize) -> Op {
    Op::Family(Box::new(FamilyReading { name: name.into(), slot, indices: Vec::new(), are_positions: Vec::new() }))
}

/// The operation for `list[index]`. A family keeps its own indices, which need not start from 1, unless the index is a
/// position among its items.
pub(super) fn indexed([list, index]: [Code; 2], is_a_position: bool) -> Op {
    match list.op {
        Op::Family(mut reading) => {
            reading.indices.push(index);
            reading.are_positions.push(is_a_position);
            Op::Family(reading)
        }
        Op::Parts(mut family) if matches!(family.reading, PartFunction::Member(_)) => {
            family.arguments.push(index);
            Op::Parts(family)
        }
        _ => Op::Index(Box::new([list, index])),
    }
}

impl Compiler<'_, '_> {
    /// Compiles a call of a function of parts, such as `at_least`; `None` if the name is that of none.
    pub(super) fn of_parts(&mut self, name: &Text, arguments: &[(Option<Text>, Ast)]) -> Result<Option<Op>> {
        let found = PartFunction::FUNCTIONS.into_iter().find(|(_, known, ..)| *known == name.value);
        let Some((reading, _, written, [least, most])) = found else { return Ok(None) };
        if !(least..=most).contains(&arguments.len()) || arguments.iter().any(|(named, _)| named.is_some()) {
            let error = name.error(format!("these are not the arguments of `{}`", name.value));
            return Err(error.hint(format!("write `{}({written})`", name.value)));
        }
        let arguments = self.each(arguments.iter().map(|(_, value)| value))?;

        // Within a function of the user's own, only the arguments tell which structure is meant.
        let mut slot = self.scopes.iter().rev().find_map(|scope| match scope {
            NameScope::State(state, slot) if !state.members.is_empty() => Some(*slot),
            _ => None,
        });
        for argument in &arguments {
            argument.walk(&mut |code| {
                if let Op::Parts(parts) = &code.op {
                    slot.get_or_insert(parts.slot);
                }
            });
        }
        let slot =
            slot.ok_or_else(|| name.error(format!("`{}` belongs to a model of `events` or `blocks`", name.value)))?;
        Ok(Some(Op::Parts(Box::new(OfParts { reading, arguments, slot }))))
    }
}
