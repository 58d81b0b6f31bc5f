//! Runs a tape in the registers of one thread.

use relitab_arithmetic::Bounded;
use relitab_base::vector::vectorised;

use super::instructions::{LANES, Lanes, Register, Shorts, failing_lanes, lanes_where, perform, perform_short};
use super::schedule::{RegisterPlaces, ScheduledStep};
use super::{LaneCheck, LaneTest, Tape, TapeNode, TapeStep};

/// The registers of one thread for a tape.
pub struct TapeMachine<'t> {
    tape: &'t Tape,
    registers: Vec<Register>,
    shorts: Vec<Shorts>,
    /// A bit for each lane that has failed a check.
    failures: u64,
}

/// The lanes that an input is to be written into.
pub enum InputLanes<'r> {
    /// For a whole number, only the values need be written.
    Full(&'r mut Register),
    Short(&'r mut Shorts),
}

/// The index of a register that a step is known to have.
#[inline(always)]
fn index(place: Option<u32>) -> usize {
    place.expect("the schedule gives a step the registers that are read") as usize
}

impl<'t> TapeMachine<'t> {
    /// A machine with the registers of a tape, in which the constants are filled in.
    pub fn new(tape: &'t Tape) -> Self {
        let (mut registers, mut shorts) = (Vec::new(), Vec::new());
        for (node, places) in (0..).map(TapeNode).zip(&tape.schedule.places) {
            let initial = tape.as_constant(node).unwrap_or(Bounded::exact(0.0));
            registers.extend(places.full.map(|_| Register::filled(initial)));
            shorts.extend(places.short.map(|_| [initial.value as i16; LANES]));
        }
        Self { tape, registers, shorts, failures: 0 }
    }

    #[inline(always)]
    fn places(&self, node: TapeNode) -> RegisterPlaces {
        self.tape.schedule.places[node.index()]
    }

    #[inline(always)]
    fn short(&self, node: TapeNode) -> &Shorts {
        &self.shorts[index(self.places(node).short)]
    }

    /// The values of an output in the last run, without their bounds, where outputs are read as registers.
    pub fn values(&self, node: TapeNode) -> &Lanes {
        &self.register(node).values
    }

    /// The numbers of an output in the last run, with their bounds, where outputs are read as registers.
    #[inline(always)]
    pub fn register(&self, node: TapeNode) -> &Register {
        &self.registers[index(self.places(node).full)]
    }

    /// The number of an output in one lane of the last run.
    #[inline(always)]
    pub fn number(&self, node: TapeNode, lane: usize) -> Bounded {
        match (self.places(node), self.tape.table(node)) {
            // A short register would not tell that a comparison is in doubt.
            (_, Some(table)) => table.entry(|argument| self.short(argument)[lane]),
            (RegisterPlaces { full: Some(place), .. }, _) => self.registers[place as usize].get(lane),
            _ => Bounded::exact(self.short(node)[lane].into()),
        }
    }

    /// The value of an output in one lane of the last run, where that is a whole number.
    #[inline(always)]
    pub fn whole(&self, node: TapeNode, lane: usize) -> i64 {
        match self.places(node).short {
            Some(place) => self.shorts[place as usize][lane].into(),
            None => self.number(node, lane).value as i64,
        }
    }

    /// A bit for each lane in which an output is not 0, with the first lane in the lowest.
    #[inline]
    pub fn nonzero_lanes(&self, node: TapeNode) -> u64 {
        match self.places(node).short.map(|place| &self.shorts[place as usize]) {
            Some(shorts) => lanes_where(|lane| shorts[lane] != 0),
            None => lanes_where(|lane| self.number(node, lane).value != 0.0),
        }
    }

    /// Whether a lane must be left to the interpreter.
    #[inline(always)]
    pub fn has_failed(&self, lane: usize) -> bool {
        self.failures >> lane & 1 == 1
    }

    /// Runs the steps and then the checks. `input` fills in the input of an index; for a whole number, the values
    /// alone.
    pub fn run(&mut self, mut input: impl FnMut(usize, &mut Register)) {
        self.run_with(|index, lanes| match lanes {
            InputLanes::Full(register) => input(index, register),
            InputLanes::Short(shorts) => {
                let mut register = Register::filled(Bounded::exact(0.0));
                input(index, &mut register);
                *shorts = register.values.map(|value| value as i16);
            }
        });
    }

    /// Runs the steps and then the checks, where `input` can fill in either kind of register.
    pub fn run_with(&mut self, mut input: impl FnMut(usize, InputLanes)) {
        let tape = self.tape;
        vectorised(
            #[inline(always)]
            || {
                for ScheduledStep { node, is_short } in &tape.schedule.steps {
                    if *is_short { self.run_short(*node, &mut input) } else { self.run_full(*node, &mut input) }
                }
                self.failures = 0;
                for check in &tape.checks {
                    self.failures |= self.failing(check);
                }
            },
        );
    }

    #[inline(always)]
    fn run_short(&mut self, node: TapeNode, input: &mut impl FnMut(usize, InputLanes)) {
        let (places, own) = (&self.tape.schedule.places, self.places(node));
        let (earlier, rest) = self.shorts.split_at_mut(index(own.short));
        let (read, output) = (|node: &TapeNode| &earlier[index(places[node.index()].short)], &mut rest[0]);
        match (self.tape.table(node), self.tape.step(node)) {
            (Some(table), _) => {
                for (lane, place) in output.iter_mut().zip(table.places(read)) {
                    *lane = table.shorts[usize::from(place)];
                }
            }
            (_, TapeStep::Input(index)) => input(*index, InputLanes::Short(output)),
            (_, step) => perform_short(step, read, output),
        }
        if let Some(place) = own.full {
            self.registers[place as usize].values = output.map(f64::from);
        }
    }

    #[inline(always)]
    fn run_full(&mut self, node: TapeNode, input: &mut impl FnMut(usize, InputLanes)) {
        let (places, own) = (&self.tape.schedule.places, self.places(node));
        let (earlier, rest) = self.registers.split_at_mut(index(own.full));
        let (read, output) = (|node: &TapeNode| &earlier[index(places[node.index()].full)], &mut rest[0]);
        match (self.tape.table(node), self.tape.step(node)) {
            (Some(table), _) => {
                let entries = table.places(|node| &self.shorts[index(places[node.index()].short)]);
                (0..LANES).for_each(|lane| output.set(lane, table.entries[usize::from(entries[lane])]));
            }
            (_, TapeStep::Input(index)) => input(*index, InputLanes::Full(output)),
            (_, step) => perform(step, self.tape.wholes[node.index()].is_some(), read, output),
        }
        if let Some(place) = own.short {
            self.shorts[place as usize] = output.values.map(|value| value as i16);
        }
    }

    /// A bit for each lane that fails a check.
    #[inline(always)]
    fn failing(&self, LaneCheck { mask, node, test }: &LaneCheck) -> u64 {
        let mask = self.short(*mask);
        let checked = lanes_where(|lane| mask[lane] != 0);
        checked
            & match (self.places(*node), test) {
                _ if checked == 0 => 0,
                (RegisterPlaces { short: Some(_), .. }, LaneTest::Within(allowed)) if !allowed.also_zero => {
                    let (shorts, low, high) =
                        (self.short(*node), allowed.low.ceil() as i32, allowed.high.floor() as i32);
                    lanes_where(|lane| (i32::from(shorts[lane]) < low) | (i32::from(shorts[lane]) > high))
                }
                _ if self.tape.table(*node).is_none() => failing_lanes(*test, self.register(*node)),
                _ => {
                    set_bits(checked).filter(|lane| !test.passes(self.number(*node, *lane))).map(|lane| 1 << lane).sum()
                }
            }
    }
}

/// The positions of the bits that are set, from the lowest on.
#[inline(always)]
pub fn set_bits(bits: u64) -> impl Iterator<Item = usize> {
    let without_the_lowest = |bits: &u64| Some(bits & bits.wrapping_sub(1));
    std::iter::successors(Some(bits), without_the_lowest)
        .take_while(|bits| *bits != 0)
        .map(|bits| bits.trailing_zeros() as usize)
}
