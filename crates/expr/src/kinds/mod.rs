//! The kinds of number that the interpreter works in: doubles with bounds, exact numbers, enclosures, numbers
//! with their derivatives, and a
//! recording of what it would do, to be played on many states or runs at once.

mod derivatives;
mod doubles;
mod enclosures;
mod exact;
mod generic;
pub mod recording;

use relitab_arithmetic::{Bounded, Doubt, Field, undecided};
use relitab_base::Result;

use super::functions::{Function, Operands};
use super::syntax::Operator;
use super::value::Value;
use crate::allowed::Allowed;
use crate::literal::Literal;

pub use derivatives::Derivatives;
pub use doubles::Doubles;
pub use enclosures::Enclosures;
pub(crate) use generic::in_every_kind;
pub use generic::{BodyInstance, GenericBody, Operand};

/// A kind of number. The methods that have a default are those that only some kinds need.
pub trait Arithmetic: Field + Sized {
    /// A typed number in this kind of number.
    fn literal(&self, literal: &Literal) -> Result<Self::Number>;

    /// Converts a number that was computed in doubles to this kind of number.
    fn adopt(&self, number: Bounded) -> Result<Self::Number> {
        self.literal(&Literal { number, digits: None })
    }

    /// Applies any binary operator but `and` and `or`, which the interpreter evaluates lazily.
    fn operate(&self, operator: Operator, left: &Self::Number, right: &Self::Number) -> Result<Self::Number>;

    /// Applies a built-in function that gives a number.
    fn call(&self, function: &'static Function, operands: Operands<Self::Number>) -> Result<Self::Number>;

    /// The instance of a generic function for this kind of number.
    fn instance(body: &GenericBody) -> BodyInstance<Self>;

    /// The nearest double to a number; `None` if that depends on a symbol, a range or a lane.
    fn nearest(&self, number: &Self::Number) -> Option<f64>;

    /// Whether rounding leaves open what `doubt` asks of a number, so that it must be settled exactly.
    fn is_in_doubt(&self, _number: &Self::Number, _doubt: Doubt) -> bool {
        false
    }

    /// The error of a number that comes of a numerical method, which no exact arithmetic would remove; 0 for any other.
    fn method_error(&self, _number: &Self::Number) -> f64 {
        0.0
    }

    /// Accepts a number that could not be settled, if it has only lost digits; `None` if the doubt is about more.
    fn accept_unsettled(&self, number: Self::Number, _doubt: Doubt) -> Option<Self::Number> {
        Some(number)
    }

    /// The value of a number, if that is known and is not allowed.
    #[inline]
    fn violation(&self, number: &Self::Number, allowed: Allowed) -> Option<f64> {
        self.nearest(number).filter(|value| !allowed.contains(*value))
    }

    /// Does some work that counts only where `condition` is not 0.
    #[inline]
    fn under<T>(&self, _condition: &Self::Number, work: impl FnOnce() -> T) -> T {
        work()
    }

    /// Does some work whose result will be used again, under other conditions.
    #[inline]
    fn unconditionally<T>(&self, work: impl FnOnce() -> T) -> T {
        work()
    }

    /// A number where the conditions of `under` hold, and 0 elsewhere.
    #[inline]
    fn masked(&self, number: Self::Number) -> Self::Number {
        number
    }

    /// Combines the values of both branches, for a condition that has no single value.
    fn select(&self, _condition: &Self::Number, _branch: &mut Branches<Self::Number>) -> Result<Value<Self::Number>> {
        Err(undecided())
    }
}

/// Evaluates the branch for a condition that holds (`true`) or that fails (`false`).
type Branches<'a, N> = dyn FnMut(bool) -> Result<Value<N>> + 'a;
