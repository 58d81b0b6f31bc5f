//! The table of names in which both sorts of built-in function are found.

use crate::functions::{Function, Tex};
use crate::value_functions::ValueFunction;

/// A function that the language defines.
#[derive(Debug, Clone, Copy)]
pub enum Builtin {
    /// A function that gives a number, and has a definition for each kind of number.
    Numeric(&'static Function),
    /// A function of lists or laws, which has one generic definition.
    OfValues(&'static ValueFunction),
}

impl Builtin {
    /// Every built-in function that has a name.
    pub fn all() -> impl Iterator<Item = Self> {
        Function::all().map(Self::Numeric).chain(ValueFunction::all().map(Self::OfValues))
    }

    /// The built-in function of this name, if there is one.
    pub fn named(name: &str) -> Option<Self> {
        Self::all().find(|builtin| builtin.name() == name)
    }

    /// The name by which an expression calls the function.
    pub fn name(self) -> &'static str {
        match self {
            Self::Numeric(function) => function.name,
            Self::OfValues(function) => function.name,
        }
    }

    /// Whether the function takes so many arguments.
    pub fn accepts(self, count: usize) -> bool {
        match self {
            Self::Numeric(function) => function.arguments.accepts(count),
            Self::OfValues(function) => function.count.contains(&count),
        }
    }

    /// How a call of the function is typeset.
    pub fn tex(self) -> Tex {
        match self {
            Self::Numeric(function) => function.tex,
            Self::OfValues(function) => function.tex,
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn no_function_hides_another_of_the_same_name() {
        let mut names = BTreeSet::new();
        for builtin in Builtin::all() {
            assert!(names.insert(builtin.name()), "`{}` is defined twice", builtin.name());
        }
    }
}
