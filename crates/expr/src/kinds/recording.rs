//! A kind of number that writes down what is done to it, as a tape.
//!
//! It cannot branch, so it selects. Whatever would make the interpreter settle a doubt or give an
//! error becomes a check on the tape, and a lane that fails a check is left to the interpreter.

use std::cell::RefCell;
use std::sync::Arc;

use relitab_arithmetic::{Bounded, Doubt, Field};
use relitab_base::{Error, Result};

use super::{Arithmetic, BodyInstance, Branches, Doubles, GenericBody};
use crate::allowed::Allowed;
use crate::functions::{Function, Operands};
use crate::literal::Literal;
use crate::syntax::Operator;
use crate::tape::{Invocation, LaneRoutine, LaneTest, OutputReading, Tape, TapeNode};
use crate::value::Value;

/// The most steps of a tape. The registers of a longer one would not stay in the processor's caches.
const MAX_STEPS: usize = 40_000;
/// Within these sizes, no product in an elimination has lost digits to underflow.
const SAFE: Allowed = Allowed::between(1e-290, 1e290);

/// A number of a `Recording`: a constant, or the step of the tape that computes it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Recorded {
    /// A number that is the same in every lane.
    Known(Bounded),
    Varying(TapeNode),
}

/// The kind of number that computes only constants, and records every other operation on a tape.
#[derive(Default)]
pub struct Recording {
    tape: RefCell<Tape>,
    /// The open conditions: what is being recorded counts only where none of them is 0.
    conditions: RefCell<Vec<TapeNode>>,
    /// Whether a method's own steps carry bounds too, which is slower and keeps twice the digits.
    pub is_precise: bool,
}

impl Recorded {
    /// The number, if it is the same in every lane.
    pub fn known(&self) -> Option<Bounded> {
        if let Self::Known(number) = self { Some(*number) } else { None }
    }
}

impl Recording {
    /// An empty recording in which a method's own steps carry bounds too.
    pub fn precise() -> Self {
        Self { is_precise: true, ..Self::default() }
    }

    /// The error that leaves the work to the interpreter. No user sees it.
    pub fn declined() -> Error {
        Error::input("this cannot be worked out for many states or runs at once")
    }

    /// The tape, of which only the steps that these nodes and the checks need will run.
    pub fn finish(self, outputs: impl IntoIterator<Item = TapeNode>, reading: OutputReading) -> Result<Tape> {
        self.check_length()?;
        Ok(self.tape.into_inner().scheduled(outputs, reading))
    }

    /// An input that is a decimal as typed.
    pub fn input(&self, index: usize) -> Recorded {
        Recorded::Varying(self.tape.borrow_mut().input(index, None))
    }

    /// An input that is a whole number within a range.
    pub fn whole_input(&self, index: usize, range: [f64; 2]) -> Recorded {
        Recorded::Varying(self.tape.borrow_mut().input(index, Some(range)))
    }

    /// The step that gives a number, which is added to the tape for a constant.
    pub fn node(&self, number: Recorded) -> TapeNode {
        match number {
            Recorded::Known(number) => self.tape.borrow_mut().constant(number),
            Recorded::Varying(node) => node,
        }
    }

    fn recorded(&self, node: TapeNode) -> Recorded {
        self.tape.borrow().as_constant(node).map_or(Recorded::Varying(node), Recorded::Known)
    }

    fn check_length(&self) -> Result<()> {
        if self.tape.borrow().len() > MAX_STEPS { Err(Recording::declined()) } else { Ok(()) }
    }

    /// The conditions of the calls of `under` that are open, outermost first.
    pub fn conditions(&self) -> Vec<TapeNode> {
        self.conditions.borrow().clone()
    }

    /// A step that is 1 in the lanes where all open conditions hold, and else 0.
    pub fn mask(&self) -> TapeNode {
        let mut tape = self.tape.borrow_mut();
        let everywhere = tape.constant(Bounded::exact(1.0));
        self.conditions.borrow().iter().fold(everywhere, |mask, condition| {
            let holds = tape.truth_of(*condition);
            tape.bare(Operator::And, mask, holds)
        })
    }

    fn check(&self, number: Recorded, test: LaneTest) {
        let node = self.node(number);
        if !self.tape.borrow().always_passes(node, test) {
            let mask = self.mask();
            self.tape.borrow_mut().check(mask, node, test);
        }
    }

    /// Leaves the lanes that come here to the interpreter, and gives a number that they never use.
    pub fn fail_lanes(&self) -> Recorded {
        let undefined = Recorded::Known(Bounded::exact(f64::NAN));
        self.check(undefined, LaneTest::Beyond(Doubt::Value));
        undefined
    }

    /// The result of a numerical method, which was recorded in `WithoutErrorBounds` steps.
    pub fn computed(&self, number: Recorded, relative_error: f64) -> Recorded {
        let node = self.node(number);
        let computed = self.tape.borrow_mut().computed(node, relative_error);
        self.recorded(computed)
    }

    fn merge(&self, condition: TapeNode, holds: &Value<Recorded>, fails: &Value<Recorded>) -> Result<Value<Recorded>> {
        match (holds, fails) {
            (Value::Number(holds), Value::Number(fails)) => {
                let (holds, fails) = (self.node(*holds), self.node(*fails));
                let selected = self.tape.borrow_mut().select(condition, holds, fails);
                Ok(Value::Number(self.recorded(selected)))
            }
            (Value::List(holds), Value::List(fails)) if holds.len() == fails.len() => {
                let items = holds.iter().zip(&**fails).map(|(holds, fails)| self.merge(condition, holds, fails));
                items.collect::<Result<_>>().map(Value::List)
            }
            _ => Err(Recording::declined()),
        }
    }
}

impl Field for Recording {
    type Number = Recorded;

    fn whole(&self, value: i64) -> Recorded {
        Recorded::Known(Doubles.whole(value))
    }

    fn is_zero(&self, number: &Recorded) -> bool {
        self.nearest(number) == Some(0.0)
    }

    fn add(&self, left: &Recorded, right: &Recorded) -> Result<Recorded> {
        self.operate(Operator::Add, left, right)
    }

    fn subtract(&self, left: &Recorded, right: &Recorded) -> Result<Recorded> {
        self.operate(Operator::Subtract, left, right)
    }

    fn multiply(&self, left: &Recorded, right: &Recorded) -> Result<Recorded> {
        self.operate(Operator::Multiply, left, right)
    }

    fn divide(&self, left: &Recorded, right: &Recorded) -> Result<Recorded> {
        self.operate(Operator::Divide, left, right)
    }
}

impl Arithmetic for Recording {
    fn literal(&self, literal: &Literal) -> Result<Recorded> {
        Ok(Recorded::Known(literal.number))
    }

    fn operate(&self, operator: Operator, left: &Recorded, right: &Recorded) -> Result<Recorded> {
        if let (Recorded::Known(left), Recorded::Known(right)) = (left, right) {
            return Ok(Recorded::Known(operator.on_bounded(*left, *right)));
        }
        self.check_length()?;
        let (first, second) = (self.node(*left), self.node(*right));
        let node = self.tape.borrow_mut().bounded(operator, first, second);
        let result = self.recorded(node);

        // A rate that is 0 in all lanes must be known to be, or each would have to be left to the interpreter.
        let is_exact_zero = |number: &Recorded| number.known().is_some_and(Bounded::is_exactly_zero);
        let vanishes = match operator {
            Operator::Multiply => is_exact_zero(left) || is_exact_zero(right),
            Operator::Divide => is_exact_zero(left),
            _ => false,
        };
        if vanishes {
            self.check(result, LaneTest::Beyond(Doubt::Value));
            return Ok(self.whole(0));
        }
        Ok(result)
    }

    fn call(&self, function: &'static Function, operands: Operands<Recorded>) -> Result<Recorded> {
        let law_arguments = operands.law.map_or(&[][..], |law| &law.arguments);
        if law_arguments.iter().chain(operands.numbers).all(|number| number.known().is_some()) {
            let known = |number: &Recorded| number.known().unwrap_or(Bounded::exact(f64::NAN));
            let law = operands.law.map(|law| law.map(known));
            let numbers: Vec<Bounded> = operands.numbers.iter().map(known).collect();
            let result = Doubles.call(function, Operands { law: law.as_ref(), numbers: &numbers });
            return Ok(result.map_or_else(|_| self.fail_lanes(), Recorded::Known));
        }

        self.check_length()?;
        let nodes = |numbers: &[Recorded]| numbers.iter().map(|number| self.node(*number)).collect();
        let law = operands.law.map(|law| (law.form, nodes(law_arguments)));
        let invocation = Invocation { function, law, numbers: nodes(operands.numbers) };
        Ok(Recorded::Varying(self.tape.borrow_mut().call(invocation)))
    }

    #[inline]
    fn instance(body: &GenericBody) -> BodyInstance<Self> {
        body.recording
    }

    fn nearest(&self, number: &Recorded) -> Option<f64> {
        number.known().map(|number| number.value)
    }

    fn is_in_doubt(&self, number: &Recorded, doubt: Doubt) -> bool {
        match number {
            Recorded::Known(number) => number.is_in_doubt(doubt),
            Recorded::Varying(_) => {
                self.check(*number, LaneTest::Beyond(doubt));
                false
            }
        }
    }

    fn accept_unsettled(&self, number: Recorded, doubt: Doubt) -> Option<Recorded> {
        Doubles.accept_unsettled(number.known()?, doubt).map(Recorded::Known)
    }

    /// Records a check, and reports nothing: even a constant is no error yet, since no lane may come here.
    fn violation(&self, number: &Recorded, allowed: Allowed) -> Option<f64> {
        self.check(*number, LaneTest::Within(allowed));
        None
    }

    fn under<T>(&self, condition: &Recorded, work: impl FnOnce() -> T) -> T {
        let Recorded::Varying(condition) = condition else { return work() };
        self.conditions.borrow_mut().push(*condition);
        let result = work();
        self.conditions.borrow_mut().pop();
        result
    }

    /// Records the work without the open conditions, so that it is checked in every lane.
    fn unconditionally<T>(&self, work: impl FnOnce() -> T) -> T {
        let around = self.conditions.take();
        let result = work();
        self.conditions.replace(around);
        result
    }

    fn masked(&self, number: Recorded) -> Recorded {
        let (mask, node, zero) = (self.mask(), self.node(number), self.node(self.whole(0)));
        let masked = self.tape.borrow_mut().select(mask, node, zero);
        self.recorded(masked)
    }

    fn select(&self, condition: &Recorded, branch: &mut Branches<Recorded>) -> Result<Value<Recorded>> {
        let opposite = self.operate(Operator::Equal, condition, &self.whole(0))?;
        let mut side = |condition: &Recorded, holds: bool| {
            self.under(condition, || branch(holds).unwrap_or_else(|_| Value::Number(self.fail_lanes())))
        };
        let (holds, fails) = (side(condition, true), side(&opposite, false));
        self.merge(self.node(*condition), &holds, &fails)
    }
}

/// Records the steps of a method that never subtracts, and so needs no bounds on the way.
pub struct WithoutErrorBounds<'a>(pub &'a Recording);

impl WithoutErrorBounds<'_> {
    fn step(&self, operator: Operator, left: &Recorded, right: &Recorded) -> Result<Recorded> {
        self.0.check_length()?;
        let (left, right) = (self.0.node(*left), self.0.node(*right));
        let result = self.0.tape.borrow_mut().bare(operator, left, right);
        Ok(self.0.recorded(result))
    }

    /// The result of a routine that never subtracts.
    pub fn routine(&self, routine: Arc<dyn LaneRoutine>, inputs: &[Recorded]) -> Recorded {
        let inputs = inputs.iter().map(|input| self.0.node(*input)).collect();
        Recorded::Varying(self.0.tape.borrow_mut().routine(routine, inputs))
    }

    /// Leaves to the interpreter the lanes in which a number is not positive, or is of an extreme size.
    pub fn positive(&self, number: Recorded) -> Recorded {
        self.0.check(number, LaneTest::Within(SAFE));
        number
    }

    /// Leaves to the interpreter the lanes in which an input has a larger relative error than the method allows for.
    pub fn known_to(&self, number: Recorded, relative_error: f64) {
        self.0.check(number, LaneTest::Known(relative_error.to_bits()));
    }
}

impl Field for WithoutErrorBounds<'_> {
    type Number = Recorded;

    fn whole(&self, value: i64) -> Recorded {
        self.0.whole(value)
    }

    fn is_zero(&self, number: &Recorded) -> bool {
        self.0.is_zero(number)
    }

    fn add(&self, left: &Recorded, right: &Recorded) -> Result<Recorded> {
        self.step(Operator::Add, left, right)
    }

    fn subtract(&self, _: &Recorded, _: &Recorded) -> Result<Recorded> {
        Err(Recording::declined())
    }

    fn multiply(&self, left: &Recorded, right: &Recorded) -> Result<Recorded> {
        if self.is_zero(left) || self.is_zero(right) {
            return Ok(self.whole(0));
        }
        self.step(Operator::Multiply, left, right).map(|product| self.positive(product))
    }

    fn divide(&self, left: &Recorded, right: &Recorded) -> Result<Recorded> {
        match (self.is_zero(left), self.is_zero(right)) {
            (_, true) => Err(Recording::declined()),
            (true, false) => Ok(self.whole(0)),
            _ => self.step(Operator::Divide, left, right).map(|quotient| self.positive(quotient)),
        }
    }
}
