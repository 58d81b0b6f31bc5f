//! A function that is written once, generically over the kind of number, in a form that a constant can hold.
//!
//! Rust has no pointer to a generic function, so `in_every_kind!` takes a pointer to each of its instances.

use std::fmt;

use relitab_arithmetic::{Exact, Field, undecided};
use relitab_base::{Place, Result};
use relitab_laws::Law;

use super::recording::Recording;
use super::{Arithmetic, Derivatives, Doubles, Enclosures};
use crate::value::Value;

/// A function from values to a value, in the kind of number `A`.
pub type BodyInstance<A> = fn(&A, &[Operand<<A as Field>::Number>]) -> Result<Value<<A as Field>::Number>>;

/// The instances of one generic function. `Arithmetic::instance` picks the one for a kind of number.
pub struct GenericBody {
    pub doubles: BodyInstance<Doubles>,
    pub exact: BodyInstance<Exact>,
    pub enclosures: BodyInstance<Enclosures>,
    pub derivatives: BodyInstance<Derivatives>,
    pub recording: BodyInstance<Recording>,
}

/// Makes the `GenericBody` of a `fn f<A: Arithmetic>(&A, &[Operand<A::Number>]) -> Result<Value<A::Number>>`.
macro_rules! in_every_kind {
    ($function:ident) => {
        $crate::kinds::GenericBody {
            doubles: $function,
            exact: $function,
            enclosures: $function,
            derivatives: $function,
            recording: $function,
        }
    };
}
pub(crate) use in_every_kind;

/// The value of an argument, with the place at which an error about that value is shown.
pub struct Operand<'a, N> {
    pub value: Value<N>,
    pub place: &'a Place,
}

impl<'a, N: Clone> Operand<'a, N> {
    /// The operand as a number, or an error if it is a list or a law.
    #[inline]
    pub fn number(&self) -> Result<N> {
        self.value.clone().number(self.place)
    }

    /// The operand as a double. The outcome is undecided if the number depends on a symbol, a range or a lane.
    pub fn double(&self, numbers: &impl Arithmetic<Number = N>) -> Result<f64> {
        numbers.nearest(&self.number()?).ok_or_else(undecided)
    }

    /// The operand as a law. The outcome is undecided if the law's arguments depend on a symbol, a range or a lane.
    pub fn law(&self) -> Result<Law> {
        self.value.clone().distribution(self.place)?.law.clone().ok_or_else(undecided)
    }

    /// The values in the operand, or an error if it is no list.
    #[inline]
    pub fn list(&self) -> Result<&[Value<N>]> {
        self.value.as_list(self.place)
    }

    /// The items of a list, each as an operand at the list's place.
    pub fn items(&self) -> Result<Vec<Operand<'a, N>>> {
        Ok(self.list()?.iter().map(|item| Operand { value: item.clone(), place: self.place }).collect())
    }
}

impl fmt::Debug for GenericBody {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("GenericBody")
    }
}
