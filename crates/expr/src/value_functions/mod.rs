//! The built-in functions that take or give lists and laws.
//!
//! Each is one `ValueFunction`, whose body is written once, generically over the kind of number. A body computes
//! with the methods of `Arithmetic`, and so has bounds, exact values, enclosures and tapes without further code.
//! Where it must branch on a number for which `Arithmetic::nearest` gives `None`, it calls `Arithmetic::select`,
//! or gives `undecided()`. It must not branch on a comparison that `Arithmetic::is_in_doubt`.

mod laws;
mod lists;

use std::ops::RangeInclusive;

use crate::functions::{Function, Tex};
use crate::kinds::GenericBody;

pub(crate) use lists::{ITEM, LENGTH, item_at};

/// The list at the top of each file.
const GROUPS: [&[&ValueFunction]; 2] = [lists::FUNCTIONS, laws::FUNCTIONS];

/// A built-in function from values (numbers, lists or laws) to a value. Its arguments go by position.
#[derive(Debug)]
pub struct ValueFunction {
    pub name: &'static str,
    /// Each argument as a hint writes it, and how the interpreter evaluates it.
    pub arguments: &'static [(&'static str, Evaluation)],
    /// How many arguments a call may have. Any beyond those that are listed are like the last.
    pub count: RangeInclusive<usize>,
    /// The function itself, from `in_every_kind!`. It gets one operand for each argument.
    pub(crate) body: GenericBody,
    pub tex: Tex,
}

/// How the interpreter evaluates an argument of a `ValueFunction`, before it goes on to the next.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Evaluation {
    /// As any value, whose type the body checks.
    Value,
    /// As a list: any other value is an error at once.
    List,
    /// As a number that must be whole. Where rounding leaves that in doubt, exact arithmetic settles it first.
    Whole,
}

impl ValueFunction {
    /// Every function of lists or laws that can be called by name.
    pub fn all() -> impl Iterator<Item = &'static Self> {
        GROUPS.into_iter().flatten().copied()
    }

    /// The function that takes the place of one of numbers or laws, if the only argument of that is a list.
    pub(crate) fn in_place_of(function: &Function) -> Option<&'static Self> {
        lists::OVERLOADS.into_iter().find(|overload| overload.name == function.name)
    }

    /// Whether the function's only argument is a list.
    pub(crate) fn reads_one_list(&self) -> bool {
        matches!(self.arguments, [(_, Evaluation::List)])
    }

    /// A call as a hint writes it, such as `shifted(d, by)`.
    pub fn usage(&self) -> String {
        let arguments: Vec<&str> = self.arguments.iter().map(|(written, _)| *written).collect();
        format!("{}({})", self.name, arguments.join(", "))
    }
}
