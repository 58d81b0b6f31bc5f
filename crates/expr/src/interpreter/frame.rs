//! The values of the state and loop variables around an expression.

use std::sync::Arc;

use crate::shape::VariableShape;

/// The variables of the states and loops around an expression.
#[derive(Debug, Clone)]
pub struct Frame<N> {
    slots: Vec<N>,
    families: Vec<Family<N>>,
    /// The product of the lengths of the loops that are open.
    pub(super) rounds: i64,
    changes: u64,
}

/// The members of a family of state variables. The number in its slot means nothing.
#[derive(Debug, Clone)]
pub(super) struct Family<N> {
    slot: usize,
    pub shape: Arc<VariableShape>,
    members: Vec<N>,
}

impl<N> Family<N> {
    /// The member at a position of the state.
    pub fn member(&self, position: usize) -> &N {
        &self.members[position - self.shape.positions().start]
    }

    fn with<M>(&self, members: Vec<M>) -> Family<M> {
        Family { slot: self.slot, shape: self.shape.clone(), members }
    }
}

impl<N> Default for Frame<N> {
    fn default() -> Self {
        Self { slots: Vec::new(), families: Vec::new(), rounds: 1, changes: 0 }
    }
}

impl<N: Clone> Frame<N> {
    /// The value in a slot, which must have been set.
    #[inline]
    pub fn get(&self, slot: usize) -> &N {
        &self.slots[slot]
    }

    /// Puts a value into a slot. Any earlier slots that have no value yet get it too.
    #[inline]
    pub fn set(&mut self, slot: usize, number: N) {
        self.changes += 1;
        match self.slots.get_mut(slot) {
            Some(known) => *known = number,
            None => self.slots.resize(slot + 1, number),
        }
    }

    /// Puts a state variable into a slot. `number` gives what stands at a position of the state, and `filler` takes the
    /// slot of a family.
    pub fn set_variable(&mut self, slot: usize, shape: &Arc<VariableShape>, number: impl Fn(usize) -> N, filler: N) {
        if let VariableShape::Single(position) = **shape {
            return self.set(slot, number(position));
        }
        self.set(slot, filler);
        let known = self.families.iter().position(|family| family.slot == slot);
        let mut members = known.map(|known| self.families.swap_remove(known).members).unwrap_or_default();
        members.clear();
        members.extend(shape.positions().map(number));
        self.families.push(Family { slot, shape: shape.clone(), members });
    }

    /// The family in a slot, if one has been put there.
    pub(super) fn family(&self, slot: usize) -> Option<&Family<N>> {
        self.families.iter().find(|family| family.slot == slot)
    }

    /// All the numbers of a slot: its own, and the members of a family.
    pub fn numbers(&self, slot: usize) -> impl Iterator<Item = &N> {
        self.slots.get(slot).into_iter().chain(self.family(slot).into_iter().flat_map(|family| &family.members))
    }

    /// How many slots have a value.
    pub fn slots(&self) -> usize {
        self.slots.len()
    }

    /// A copy of the frame with only its first slots.
    pub fn truncated(&self, slots: usize) -> Self {
        let families = self.families.iter().filter(|family| family.slot < slots).cloned().collect();
        Self { slots: self.slots.iter().take(slots).cloned().collect(), families, rounds: self.rounds, changes: 0 }
    }

    /// How often a slot has been set.
    pub(super) fn changes(&self) -> u64 {
        self.changes
    }

    /// A frame with some of these slots in another kind of number; `None` if one of them has no value there.
    pub fn convert<M: Clone>(
        &self,
        slots: impl IntoIterator<Item = usize>,
        convert: impl Fn(&N) -> Option<M>,
    ) -> Option<Frame<M>> {
        let mut frame = Frame { rounds: self.rounds, ..Frame::default() };
        for slot in slots {
            frame.set(slot, convert(self.get(slot))?);
            if let Some(family) = self.family(slot) {
                frame.families.push(family.with(family.members.iter().map(&convert).collect::<Option<_>>()?));
            }
        }
        Some(frame)
    }

    /// The whole frame in another kind of number.
    pub fn map<M>(&self, convert: impl Fn(&N) -> M) -> Frame<M> {
        let converted = |family: &Family<N>| family.with(family.members.iter().map(&convert).collect());
        let families = self.families.iter().map(converted).collect();
        Frame { slots: self.slots.iter().map(convert).collect(), families, rounds: self.rounds, changes: 0 }
    }
}
