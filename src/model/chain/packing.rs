//! Packs the variables of a state into one integer.

use super::rules::{Branch, Rules};
use crate::arithmetic::Doubt;
use crate::error::{Error, Result};
use crate::expr::{Allowed, Arithmetic, Code, Interpreter, Lanes};

pub(super) type Key = u128;

#[derive(Debug)]
pub(super) struct Packing(Vec<Field>);

/// The bits of one variable.
#[derive(Debug)]
struct Field {
    low: i64,
    high: i64,
    shift: u32,
    mask: u64,
}

impl Packing {
    pub fn new<A: Arithmetic>(rules: &Rules, run: &mut Interpreter<A>) -> Result<Self> {
        let (mut fields, mut used) = (Vec::new(), 0);
        for [from, to] in &rules.ranges {
            let (low, high) = (run.whole(from)?, run.whole(to)?);
            if high < low {
                return Err(from.place.through(&to.place).error(format!("the range {low}..{high} is empty")));
            }
            let bits = u64::BITS - ((high - low) as u64).leading_zeros();
            fields.push(Field { low, high, shift: used % Key::BITS, mask: (1 << bits) - 1 });
            used += bits;
            if used > Key::BITS {
                let error = to.place.error("the variables need more than 128 bits together");
                return Err(error.hint("narrow their ranges"));
            }
        }
        Ok(Self(fields))
    }

    #[inline]
    pub fn variables(&self, key: Key) -> impl Iterator<Item = i64> {
        self.0.iter().map(move |field| field.low + ((key >> field.shift) as u64 & field.mask) as i64)
    }

    /// Puts a state's variables into the frame, from `first_slot` on.
    #[inline]
    pub fn enter<A: Arithmetic>(&self, key: Key, first_slot: usize, run: &mut Interpreter<A>) {
        for (slot, value) in (first_slot..).zip(self.variables(key)) {
            run.frame.set(slot, run.numbers.whole(value));
        }
    }

    /// Whether every key, and every value of a variable, is exact in an `f64`.
    pub fn fits_a_float(&self) -> bool {
        self.bits() < f64::MANTISSA_DIGITS
    }

    pub fn bits(&self) -> u32 {
        self.0.iter().map(|field| field.mask.count_ones()).sum()
    }

    /// The least and the greatest value of each variable.
    pub fn ranges(&self) -> impl ExactSizeIterator<Item = [f64; 2]> {
        self.0.iter().map(|field| [field.low as f64, field.high as f64])
    }

    /// A variable's values, and what one more of it adds to a key.
    pub fn field(&self, variable: usize) -> (Allowed, i64) {
        let Field { low, high, shift, .. } = self.0[variable];
        (Allowed::whole(low as f64, high as f64), 1_i64.wrapping_shl(shift))
    }

    /// One variable of several states or, after the last variable, their keys.
    #[inline(always)]
    pub fn unpack_lanes(&self, variable: usize, keys: &[u64], lanes: &mut Lanes) {
        let (low, shift, mask) =
            self.0.get(variable).map_or((0, 0, u64::MAX), |field| (field.low, field.shift, field.mask));
        for (lane, key) in lanes.iter_mut().zip(keys) {
            *lane = (low + (key >> shift & mask) as i64) as f64;
        }
    }

    pub fn in_state(&self, error: Error, key: Key, rules: &Rules) -> Error {
        error.in_state(rules.describe(&self.variables(key).collect::<Vec<_>>()))
    }

    /// A reward or a condition in one state, whose variables go to `first_slot` and on.
    #[inline]
    pub fn value<A: Arithmetic>(
        &self,
        key: Key,
        code: &Code,
        first_slot: usize,
        rules: &Rules,
        run: &mut Interpreter<A>,
    ) -> Result<A::Number> {
        self.enter(key, first_slot, run);
        finite(code, run).map_err(|error| self.in_state(error, key, rules))
    }

    /// The state that a branch leads to. Key 0 has every variable at its lowest value.
    pub fn apply<A: Arithmetic>(
        &self,
        mut key: Key,
        branch: &Branch,
        rules: &Rules,
        run: &mut Interpreter<A>,
    ) -> Result<Key> {
        for (variable, code) in &branch.set {
            let Field { low, high, shift, mask } = self.0[*variable];
            let value = run.whole(code)?;
            if value < low || value > high {
                let name = &rules.variables[*variable];
                return Err(code.place.error(format!("`{name}` would become {value}, outside {low}..{high}")));
            }
            key = (key & !(Key::from(mask) << shift)) | (((value - low) as Key) << shift);
        }
        Ok(key)
    }

    /// The state that a transition's branch leads to.
    pub fn target<A: Arithmetic>(
        &self,
        key: Key,
        branch: &Branch,
        rules: &Rules,
        run: &mut Interpreter<A>,
    ) -> Result<Key> {
        self.apply(key, branch, rules, run).map_err(|error| error.hint("guard the transition with `when`"))
    }
}

/// A reward or a condition, which is 0 only if it is so by the decimals as typed.
#[inline]
pub(super) fn finite<A: Arithmetic>(code: &Code, run: &mut Interpreter<A>) -> Result<A::Number> {
    let value = run.beyond(Doubt::Sign, code)?;
    match run.numbers.violation(&value, Allowed::FINITE) {
        Some(_) => Err(code.place.error("this is infinite")),
        None => Ok(value),
    }
}
