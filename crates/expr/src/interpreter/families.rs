//! Reads the members of a family of state variables.

use relitab_arithmetic::{Doubt, undecided};
use relitab_base::Result;
use smallvec::SmallVec;

use super::Interpreter;
use super::frame::Family;
use crate::code::FamilyReading;
use crate::kinds::{Arithmetic, Operand};
use crate::shape::VariableShape;
use crate::value::{Value, as_whole};
use crate::value_functions::ITEM;

impl<A: Arithmetic> Interpreter<'_, A> {
    /// The value of `x[i][j]`: a member, or a list if some indices are left out.
    pub(super) fn members(&mut self, reading: &FamilyReading) -> Result<Value<A::Number>> {
        let mut indices: SmallVec<[A::Number; 2]> = SmallVec::new();
        for index in &reading.indices {
            indices.push(self.settled_number(Doubt::Wholeness, index)?);
        }
        // Whoever encloses an expression over all states gives a family no members.
        let family = self.frame.family(reading.slot).ok_or_else(undecided)?;
        Lookup { numbers: self.numbers, reading, family, indices: &indices }.within(&family.shape, 0)
    }
}

/// A reading of a family, with the values of its indices.
struct Lookup<'a, A: Arithmetic> {
    numbers: &'a A,
    reading: &'a FamilyReading,
    family: &'a Family<A::Number>,
    indices: &'a [A::Number],
}

impl<A: Arithmetic> Lookup<'_, A> {
    /// What the indices from `depth` on pick of a shape.
    fn within(&self, shape: &VariableShape, depth: usize) -> Result<Value<A::Number>> {
        let (numbers, name) = (self.numbers, &self.reading.name);
        let Some(index) = self.indices.get(depth) else {
            return Ok(shape.value(&|position| self.family.member(position).clone()));
        };
        let place = &self.reading.indices[depth].place;
        let (first, items) = shape.items(name, place)?;
        let counted_from = if self.reading.are_positions[depth] { 1 } else { first };
        if let Some(known) = numbers.nearest(index) {
            return self.within(shape.item(name, as_whole(known, place)? - counted_from + first, place)?, depth + 1);
        }

        let list = Value::List(items.iter().map(|item| self.within(item, depth + 1)).collect::<Result<_>>()?);
        let position = Value::Number(numbers.add(index, &numbers.whole(1 - counted_from))?);
        A::instance(&ITEM.body)(numbers, &[list, position].map(|value| Operand { value, place }))
    }
}
