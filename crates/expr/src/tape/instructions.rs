//! The registers of a tape, and what each step does to them. A step calls the definition that the interpreter calls, on
//! all lanes at once.

use relitab_arithmetic::{Bounded, Doubt, Origin};

use super::{LaneTest, TapeNode, TapeStep};
use crate::syntax::Operator;

/// How many states or runs a tape works on at once.
pub const LANES: usize = 64;
/// One double for each lane.
pub type Lanes = [f64; LANES];
/// One small whole number for each lane.
pub type Shorts = [i16; LANES];

/// A number in each lane, laid out for vector instructions.
#[derive(Clone)]
#[repr(align(64))]
pub struct Register {
    pub values: Lanes,
    lows: Lanes,
    errors: Lanes,
    origins: [Origin; LANES],
}

impl Register {
    /// The same number in every lane.
    pub(super) fn filled(Bounded { value, low, error, origin }: Bounded) -> Self {
        Self { values: [value; LANES], lows: [low; LANES], errors: [error; LANES], origins: [origin; LANES] }
    }

    /// The number in a lane, with its error bound.
    #[inline(always)]
    pub fn get(&self, lane: usize) -> Bounded {
        Bounded { value: self.values[lane], low: self.lows[lane], error: self.errors[lane], origin: self.origins[lane] }
    }

    /// Puts a number, with its error bound, into a lane.
    #[inline(always)]
    pub fn set(&mut self, lane: usize, number: Bounded) {
        self.values[lane] = number.value;
        self.lows[lane] = number.low;
        self.errors[lane] = number.error;
        self.origins[lane] = number.origin;
    }
}

/// Makes a loop over the lanes for each operator, so that each is compiled to vector instructions.
macro_rules! for_lanes_of {
    ($operator:expr, |$known:ident, $lane:ident| $body:expr) => {
        for_lanes_of!($operator, $known, $lane, $body;
            Or And Equal Unequal Less AtMost Greater AtLeast Add Subtract Multiply Divide Power)
    };
    ($operator:expr, $known:ident, $lane:ident, $body:expr; $($name:ident)*) => {
        match $operator {
            $(Operator::$name => for $lane in 0..LANES {
                let $known = Operator::$name;
                $body
            })*
        }
    };
}

/// Runs a step other than an input on short registers. A lane that holds no state may overflow, so arithmetic wraps.
#[inline(always)]
pub(super) fn perform_short<'r>(step: &TapeStep, read: impl Fn(&TapeNode) -> &'r Shorts, output: &mut Shorts) {
    match step {
        TapeStep::Bare(operator, left, right) => {
            let (left, right) = (*read(left), *read(right));
            for_lanes_of!(operator, |operator, lane| output[lane] = operator.on_shorts(left[lane], right[lane]));
        }
        TapeStep::Select(condition, holds, fails) => select(read(condition), read(holds), read(fails), output),
        _ => unreachable!("no other step has a short form"),
    }
}

/// Runs a step other than an input on full registers. Of a step that `is_whole`, only the values are written.
#[inline(always)]
pub(super) fn perform<'r>(
    step: &TapeStep,
    is_whole: bool,
    read: impl Fn(&TapeNode) -> &'r Register,
    output: &mut Register,
) {
    match step {
        TapeStep::Constant(..) | TapeStep::Input(_) => {}
        TapeStep::Bare(operator, left, right) => {
            let (left, right) = (&read(left).values, &read(right).values);
            for_lanes_of!(operator, |operator, lane| output.values[lane] =
                operator.on_doubles(left[lane], right[lane]));
        }
        TapeStep::Bounded(operator, left, right) => {
            let (left, right) = (read(left), read(right));
            for_lanes_of!(operator, |operator, lane| output
                .set(lane, operator.on_bounded(left.get(lane), right.get(lane))));
        }
        TapeStep::Select(condition, holds, fails) => {
            let (condition, holds, fails) = (&read(condition).values, read(holds), read(fails));
            select(condition, &holds.values, &fails.values, &mut output.values);
            if !is_whole {
                select(condition, &holds.errors, &fails.errors, &mut output.errors);
                select(condition, &holds.lows, &fails.lows, &mut output.lows);
                select(condition, &holds.origins, &fails.origins, &mut output.origins);
            }
        }
        TapeStep::Call(invocation) => {
            for lane in 0..LANES {
                output.set(lane, invocation.value(|node| read(&node).get(lane)));
            }
        }
        TapeStep::Routine(routine, inputs) => {
            output.values = routine.0.run(&Vec::from_iter(inputs.iter().map(|node| &read(node).values)));
        }
        TapeStep::Computed(node, relative_error) => {
            for (lane, value) in read(node).values.iter().enumerate() {
                output.set(lane, Bounded::computed(*value, f64::from_bits(*relative_error)));
            }
        }
    }
}

#[inline(always)]
fn select<C: Copy + Default + PartialEq, T: Copy>(
    condition: &[C; LANES],
    holds: &[T; LANES],
    fails: &[T; LANES],
    output: &mut [T; LANES],
) {
    for lane in 0..LANES {
        let (holds, fails) = (holds[lane], fails[lane]);
        output[lane] = if condition[lane] != C::default() { holds } else { fails };
    }
}

/// A bit for each lane for which a condition holds, with the first lane in the lowest.
#[inline(always)]
pub(super) fn lanes_where(holds: impl Fn(usize) -> bool) -> u64 {
    /// A product with this gathers the lowest bits of eight bytes in the highest byte.
    const GATHER: u64 = 0x0102_0408_1020_4080;
    let mut bytes = [0; LANES];
    for (lane, byte) in bytes.iter_mut().enumerate() {
        *byte = u8::from(holds(lane));
    }
    let of_eight = |bytes: &[u8; 8]| u64::from_le_bytes(*bytes).wrapping_mul(GATHER) >> 56;
    bytes.as_chunks().0.iter().rev().fold(0, |bits, bytes| bits << 8 | of_eight(bytes))
}

/// A bit for each lane whose number fails a test.
#[inline(always)]
pub(super) fn failing_lanes(test: LaneTest, register: &Register) -> u64 {
    // A loop for each test, as for each operator.
    match test {
        LaneTest::Beyond(Doubt::Value) => lanes_failing(LaneTest::Beyond(Doubt::Value), register),
        LaneTest::Beyond(Doubt::Sign) => lanes_failing(LaneTest::Beyond(Doubt::Sign), register),
        LaneTest::Beyond(Doubt::Wholeness) => lanes_failing(LaneTest::Beyond(Doubt::Wholeness), register),
        LaneTest::Known(error) => lanes_failing(LaneTest::Known(error), register),
        LaneTest::Within(allowed) => lanes_failing(LaneTest::Within(allowed), register),
    }
}

#[inline(always)]
fn lanes_failing(test: LaneTest, register: &Register) -> u64 {
    lanes_where(
        #[inline(always)]
        |lane| !test.passes(register.get(lane)),
    )
}
