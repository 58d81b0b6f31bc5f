//! How the indices of a state variable lead to the numbers of a state.

use std::ops::Range;

use relitab_base::{Place, Result};

use crate::value::Value;

/// The numbers that a state variable holds: one, or those of a family such as `x[i]`.
///
/// A state is a row of numbers, in which the members of a family stand side by side.
#[derive(Debug)]
pub enum VariableShape {
    /// One number, by its position in the state.
    Single(usize),
    /// An item for each index from `first` on. Together they take the `positions` of the state.
    Family { first: i64, items: Vec<VariableShape>, positions: Range<usize> },
}

impl VariableShape {
    /// The positions of its numbers in a state.
    pub fn positions(&self) -> Range<usize> {
        match self {
            Self::Single(position) => *position..position + 1,
            Self::Family { positions, .. } => positions.clone(),
        }
    }

    /// The first index and the items. Where there are none, the error is that of an index too many, at `place`.
    pub fn items(&self, name: &str, place: &Place) -> Result<(i64, &[Self])> {
        match self {
            Self::Single(_) => Err(place.error(format!("this is one index too many for `{name}`"))),
            Self::Family { first, items, .. } => Ok((*first, items)),
        }
    }

    /// The item with an index, or an error at the index's `place`.
    pub fn item(&self, name: &str, index: i64, place: &Place) -> Result<&Self> {
        let (first, items) = self.items(name, place)?;
        usize::try_from(index - first).ok().and_then(|offset| items.get(offset)).ok_or_else(|| {
            let last = first + items.len() as i64 - 1;
            place.error(format!("`{name}` has no member {index}: this index runs over {first}..{last}"))
        })
    }

    /// The variable as a number, or as a list for each index. `number` gives what stands at a position.
    pub fn value<N>(&self, number: &impl Fn(usize) -> N) -> Value<N> {
        match self {
            Self::Single(position) => Value::Number(number(*position)),
            Self::Family { items, .. } => Value::List(items.iter().map(|item| item.value(number)).collect()),
        }
    }

    /// The indices that lead to a position, which must be one of its own.
    pub fn indices_of(&self, position: usize) -> Vec<i64> {
        let Self::Family { first, items, .. } = self else { return Vec::new() };
        let offset = items.partition_point(|item| item.positions().end <= position);
        [vec![first + offset as i64], items[offset].indices_of(position)].concat()
    }
}
