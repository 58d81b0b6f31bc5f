//! What the interpreter asks of the run in which it works.

use relitab_arithmetic::{Doubt, Enclosure, undecided};
use relitab_base::{Place, Result};

use super::frame::Frame;
use super::time::TimeDependence;
use crate::code::{Call, Code, PartFunction};
use crate::functions::{Estimated, Function, Operands};
use crate::kinds::Arithmetic;
use crate::value::Value;

/// What a run supplies to its expressions.
pub trait Context<A: Arithmetic> {
    /// The value of a parameter, or of another expression that is computed once for a run. `place` is where it is read.
    fn global(&mut self, id: usize, place: &Place) -> Result<Value<A::Number>>;

    /// The value of a model's measure, whose arguments may read the variables of `frame`.
    fn measure(&mut self, call: &Call, frame: &Frame<A::Number>) -> Result<A::Number>;

    /// The value of a `Calculus`, of an infinite sum, or of a measure that is a law. Only doubles can work one out.
    fn calculate(&mut self, _code: &Code, _frame: &Frame<A::Number>) -> Result<Value<A::Number>> {
        Err(undecided())
    }

    /// The value of an expression by exact arithmetic; `None` if that would take too long.
    fn settle(&mut self, _code: &Code, _doubt: Doubt, _frame: &Frame<A::Number>) -> Result<Option<A::Number>> {
        Ok(None)
    }

    /// Is told of each call of a function of a law that rests on a mesh, and may give its value by another method.
    fn estimate(&mut self, _function: &Estimated, _operands: Operands<A::Number>) -> Option<Result<A::Number>> {
        None
    }

    /// The value of a call whose law is given by a formula, in a kind of number that works with that formula itself.
    fn of_a_formula(
        &mut self,
        _function: &Function,
        _arguments: &[Code],
        _frame: &Frame<A::Number>,
    ) -> Option<Result<A::Number>> {
        None
    }

    /// Bounds a product whose upper end is no single number, in a kind of number that can. The parts are the two ends
    /// and the body.
    fn product_to_a_range(&mut self, _slot: usize, _parts: [&Code; 3], _frame: &Frame<A::Number>) -> Option<A::Number> {
        None
    }

    /// Every value that a reading of some parts can take, in a kind of number that can hold many values.
    fn state_of_parts(&mut self, _reading: PartFunction) -> Option<A::Number> {
        None
    }

    /// An enclosure of an expression over ranges of its variables, at any time. Only a run in doubles gives one.
    fn enclose(&mut self, _code: &Code, _frame: &Frame<Enclosure>) -> Enclosure {
        Enclosure::ANY
    }

    /// Whether some code reads a value that the present trial has drawn.
    fn is_drawn(&self, _code: &Code) -> bool {
        false
    }

    /// How the run's expressions depend on the time. Only a run in doubles knows that, and only if something reads the
    /// time.
    fn time(&mut self) -> Option<&mut dyn TimeDependence> {
        None
    }
}
