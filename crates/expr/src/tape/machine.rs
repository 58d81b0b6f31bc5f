//! Runs a tape. Each step calls the definition that the interpreter calls, on all lanes at once.

use relitab_arithmetic::{Bounded, Doubt, Origin};
use relitab_base::vector::vectorised;

use super::table::Table;
use super::{LaneCheck, LaneTest, Tape, TapeNode, TapeStep};
use crate::syntax::Operator;

/// How many states or runs a tape works on at once.
pub const LANES: usize = 64;
/// One double for each lane.
pub type Lanes = [f64; LANES];

/// A number in each lane, laid out for vector instructions.
#[derive(Clone)]
pub struct Register {
    pub values: Lanes,
    lows: Lanes,
    errors: Lanes,
    origins: [Origin; LANES],
}

/// The registers of one thread for a tape.
pub struct TapeMachine<'t> {
    tape: &'t Tape,
    registers: Vec<Register>,
    has_failed: [bool; LANES],
}

impl Register {
    fn filled(Bounded { value, low, error, origin }: Bounded) -> Self {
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

impl<'t> TapeMachine<'t> {
    /// A machine with a register for each step of a tape, in which the constants are filled in.
    pub fn new(tape: &'t Tape) -> Self {
        let initial = |index: usize| tape.as_constant(TapeNode(index as u32)).unwrap_or(Bounded::exact(0.0));
        let registers = (0..tape.len()).map(|index| Register::filled(initial(index))).collect();
        Self { tape, registers, has_failed: [false; LANES] }
    }

    /// The values that a step gave in the last run, without their bounds.
    pub fn values(&self, node: TapeNode) -> &Lanes {
        &self.registers[node.index()].values
    }

    /// The numbers that a step gave in the last run, with their bounds.
    pub fn register(&self, node: TapeNode) -> &Register {
        &self.registers[node.index()]
    }

    /// A bit for each lane in which a node is not 0, with the first lane in the lowest.
    pub fn nonzero_lanes(&self, node: TapeNode) -> u64 {
        let values = self.values(node);
        vectorised(
            #[inline(always)]
            || (0..LANES).fold(0, |bits, lane| bits | u64::from(values[lane] != 0.0) << lane),
        )
    }

    /// The lanes that must be left to the interpreter.
    pub fn failures(&self) -> &[bool; LANES] {
        &self.has_failed
    }

    /// Runs the steps and then the checks. `input` fills in the input of an index; for a whole number, the values
    /// alone.
    pub fn run(&mut self, mut input: impl FnMut(usize, &mut Register)) {
        self.has_failed = [false; LANES];
        vectorised(
            #[inline(always)]
            || {
                for node in &self.tape.needed {
                    let (earlier, rest) = self.registers.split_at_mut(node.index());
                    let is_whole = self.tape.wholes[node.index()].is_some();
                    match self.tape.table(*node) {
                        Some(table) => look_up(table, earlier, &mut rest[0]),
                        None => perform(self.tape.step(*node), is_whole, earlier, &mut rest[0], &mut input),
                    }
                }
                for check in &self.tape.checks {
                    apply(check, &self.registers, &mut self.has_failed);
                }
            },
        );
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

#[inline(always)]
fn perform(
    step: &TapeStep,
    is_whole: bool,
    earlier: &[Register],
    output: &mut Register,
    input: &mut impl FnMut(usize, &mut Register),
) {
    let read = |node: &TapeNode| &earlier[node.index()];
    match step {
        TapeStep::Constant(..) => {}
        TapeStep::Input(index) => input(*index, output),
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
fn select<T: Copy>(condition: &Lanes, holds: &[T; LANES], fails: &[T; LANES], output: &mut [T; LANES]) {
    for lane in 0..LANES {
        let (holds, fails) = (holds[lane], fails[lane]);
        output[lane] = if condition[lane] != 0.0 { holds } else { fails };
    }
}

/// Fills a register from a table. A lane that holds no state or run may have any arguments, and gets any entry.
#[inline(always)]
fn look_up(table: &Table, earlier: &[Register], output: &mut Register) {
    let mut places = [0.0; LANES];
    for argument in table.arguments.iter().rev() {
        for (place, value) in places.iter_mut().zip(&earlier[argument.node.index()].values) {
            *place = *place * argument.count as f64 + (value - argument.low);
        }
    }
    for (lane, place) in places.into_iter().enumerate() {
        output.set(lane, table.entries[(place as u32 as usize).min(table.entries.len() - 1)]);
    }
}

#[inline(always)]
fn apply(check: &LaneCheck, registers: &[Register], has_failed: &mut [bool; LANES]) {
    let (mask, register) = (&registers[check.mask.index()].values, &registers[check.node.index()]);
    // A loop for each test, as for each operator.
    match check.test {
        LaneTest::Beyond(Doubt::Value) => mark_failures(LaneTest::Beyond(Doubt::Value), mask, register, has_failed),
        LaneTest::Beyond(Doubt::Sign) => mark_failures(LaneTest::Beyond(Doubt::Sign), mask, register, has_failed),
        LaneTest::Beyond(Doubt::Wholeness) => {
            mark_failures(LaneTest::Beyond(Doubt::Wholeness), mask, register, has_failed)
        }
        LaneTest::Known(error) => mark_failures(LaneTest::Known(error), mask, register, has_failed),
        LaneTest::Within(allowed) => mark_failures(LaneTest::Within(allowed), mask, register, has_failed),
    }
}

#[inline(always)]
fn mark_failures(test: LaneTest, mask: &Lanes, register: &Register, has_failed: &mut [bool; LANES]) {
    for lane in 0..LANES {
        has_failed[lane] |= (mask[lane] != 0.0) & !test.passes(register.get(lane));
    }
}
