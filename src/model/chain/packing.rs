//! Packs the variables of a state into one integer.

use super::rules::{Branch, Rules};
use crate::error::{Error, Result};
use crate::expr::{Code, Context, Lanes};

pub(crate) type Key = u128;

#[derive(Debug)]
pub(crate) struct Packing(Vec<Field>);

#[derive(Debug)]
struct Field {
    low: i64,
    high: i64,
    shift: u32,
    mask: u64,
}

impl Packing {
    pub fn new(rules: &Rules, context: &mut impl Context, frame: &mut [f64]) -> Result<Self> {
        let (mut fields, mut used) = (Vec::new(), 0);
        for [from, to] in &rules.ranges {
            let (low, high) = (from.whole(context, frame)?, to.whole(context, frame)?);
            if high < low {
                return Err(from.place.through(&to.place).error(format!("the range {low}..{high} is empty")));
            }
            let bits = u64::BITS - ((high - low) as u64).leading_zeros();
            fields.push(Field { low, high, shift: used % Key::BITS, mask: (1 << bits) - 1 });
            used += bits;
            if used > Key::BITS {
                return Err(to
                    .place
                    .error("the variables need more than 128 bits together")
                    .hint("narrow their ranges"));
            }
        }
        Ok(Self(fields))
    }

    /// Writes the variables to the start of `values`.
    #[inline]
    pub fn unpack(&self, key: Key, values: &mut [f64]) {
        for (field, value) in self.0.iter().zip(values) {
            *value = (field.low + ((key >> field.shift) as u64 & field.mask) as i64) as f64;
        }
    }

    /// Whether every key, and every value of a variable, is exact in an `f64`.
    pub fn fits_a_float(&self) -> bool {
        self.0.iter().map(|field| field.mask.count_ones()).sum::<u32>() <= 52
    }

    /// A variable's range, and what one more of it adds to a key.
    pub fn field(&self, variable: usize) -> ([f64; 2], f64) {
        let Field { low, high, shift, .. } = self.0[variable];
        ([low as f64, high as f64], libm::exp2(shift.into()))
    }

    /// One variable of several states or, after the last variable, their keys.
    #[inline(always)]
    pub fn unpack_lanes(&self, variable: usize, keys: &[u64], lanes: &mut Lanes) {
        let (low, shift, mask) =
            self.0.get(variable).map_or((0, 0, u64::MAX), |field| (field.low, field.shift, field.mask));
        lanes.iter_mut().zip(keys).for_each(|(lane, key)| *lane = (low + (key >> shift & mask) as i64) as f64);
    }

    pub fn in_state(&self, error: Error, key: Key, rules: &Rules) -> Error {
        let mut values = vec![0.0; rules.ranges.len()];
        self.unpack(key, &mut values);
        error.in_state(rules.describe(&values))
    }

    /// An expression's value in some states. A state's variables go to `first_slot` and on.
    pub fn values(
        &self,
        keys: impl Iterator<Item = Key>,
        code: &Code,
        first_slot: usize,
        rules: &Rules,
        context: &mut impl Context,
        frame: &mut [f64],
    ) -> Result<Vec<f64>> {
        let finite = |value: f64| if value.is_finite() { Ok(value) } else { Err(code.place.error("this is infinite")) };
        let mut values = Vec::with_capacity(keys.size_hint().0);
        for key in keys {
            self.unpack(key, &mut frame[first_slot..]);
            values
                .push(code.number(context, frame).and_then(finite).map_err(|error| self.in_state(error, key, rules))?);
        }
        Ok(values)
    }

    /// The state that a branch leads to. Key 0 has every variable at its lowest value.
    pub fn apply(
        &self,
        mut key: Key,
        branch: &Branch,
        rules: &Rules,
        context: &mut impl Context,
        frame: &mut [f64],
    ) -> Result<Key> {
        for (variable, code) in &branch.set {
            let (Field { low, high, shift, mask }, value) = (&self.0[*variable], code.whole(context, frame)?);
            if value < *low || value > *high {
                let name = &rules.variables[*variable];
                return Err(code.place.error(format!("`{name}` would become {value}, outside {low}..{high}")));
            }
            key = (key & !(Key::from(*mask) << shift)) | (((value - low) as Key) << shift);
        }
        Ok(key)
    }
}
