//! Rational functions as the numbers of a program.

use std::cmp::Ordering;

use super::program::Program;
use super::symbolic::{Numbers, Symbolic, not_rational};
use crate::algebra::{Fraction, MAX_SYMBOLS, Polynomial, Ring};
use crate::error::{Error, Result};
use crate::expr::{Operator, Value, is_check};

fn undecided() -> Error {
    Error::input("this would depend on the values of the symbols, so no one closed form holds")
        .hint("leave that parameter out of the symbols")
}

impl<'p> Symbolic<'p, Ring> {
    /// The axes in `symbols` ignore their values in `point`. `products` is the budget.
    pub fn new(program: &'p Program, point: &'p [Value], symbols: &[usize], products: u64) -> Result<Self> {
        if symbols.len() > MAX_SYMBOLS {
            return Err(Error::input(format!("there may be at most {MAX_SYMBOLS} symbols")));
        }
        let bound = symbols.iter().enumerate().map(|(symbol, axis)| (*axis, Polynomial::symbol(symbol).into()));
        Ok(Self::with(Ring::new(products), program, point, bound))
    }
}

impl Numbers for Ring {
    const CHECKS_MODELS: bool = false;

    fn constant(&self, value: f64) -> Result<Fraction> {
        if value.fract() == 0.0 && value.abs() < 1e15 {
            Ok(Fraction::whole(value as i64))
        } else {
            self.decimal(&format!("{value:e}"))
        }
    }

    fn apply(&self, operator: Operator, left: &Fraction, right: &Fraction) -> Result<Fraction> {
        match operator {
            Operator::Add => self.add(left, right),
            Operator::Subtract => self.subtract(left, right),
            Operator::Multiply => self.multiply(left, right),
            Operator::Divide => self.divide(left, right),
            _ if right.floor().as_ref() != Some(right) => Err(not_rational("a power that is not a whole number")),
            _ => self.raise(left, self.nearest(right)?.clamp(-1e9, 1e9) as i64),
        }
    }

    fn compare(&self, left: &Fraction, right: &Fraction) -> Result<Ordering> {
        self.subtract(left, right)?.sign().ok_or_else(undecided)
    }

    fn nearest(&self, number: &Fraction) -> Result<f64> {
        number.nearest().ok_or_else(undecided)
    }

    fn function(&self, name: &str, argument: &Fraction) -> Result<Fraction> {
        match name {
            "floor" => argument.floor().ok_or_else(undecided),
            _ if is_check(name) => Ok(argument.clone()),
            _ => Err(not_rational(&format!("`{name}`"))),
        }
    }

    fn require(&self, number: &Fraction, [low, _]: [f64; 2]) -> Result<()> {
        if low >= 0.0 && number.sign().is_some_and(Ordering::is_lt) {
            Err(Error::input("a rate or a probability is negative"))
        } else {
            Ok(())
        }
    }
}
