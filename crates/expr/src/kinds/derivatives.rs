//! Numbers that carry their derivatives, in which `derivative` is exact.
//!
//! Whatever has no derivative here, or has no rule for one, is undecided, and is left to differences.

use relitab_arithmetic::{Bounded, Doubt, Field, Taylor, undecided};
use relitab_base::Result;
use smallvec::SmallVec;

use super::{Arithmetic, BodyInstance, Doubles, GenericBody};
use crate::functions::{Function, Operands};
use crate::literal::Literal;
use crate::syntax::Operator;

/// The kind of number in which an expression is differentiated.
pub struct Derivatives;

impl Field for Derivatives {
    type Number = Taylor;

    fn whole(&self, value: i64) -> Taylor {
        (value as f64).into()
    }

    fn is_zero(&self, number: &Taylor) -> bool {
        self.nearest(number) == Some(0.0)
    }

    fn add(&self, left: &Taylor, right: &Taylor) -> Result<Taylor> {
        Ok(left + right)
    }

    fn subtract(&self, left: &Taylor, right: &Taylor) -> Result<Taylor> {
        Ok(left - right)
    }

    fn multiply(&self, left: &Taylor, right: &Taylor) -> Result<Taylor> {
        Ok(left * right)
    }

    fn divide(&self, left: &Taylor, right: &Taylor) -> Result<Taylor> {
        Ok(left / right)
    }
}

impl Arithmetic for Derivatives {
    fn literal(&self, literal: &Literal) -> Result<Taylor> {
        Ok(literal.number.into())
    }

    fn operate(&self, operator: Operator, left: &Taylor, right: &Taylor) -> Result<Taylor> {
        let is_constant = left.constant().is_some() && right.constant().is_some();
        let result = match operator {
            _ if is_constant => operator.on_bounded(left.value(), right.value()).into(),
            Operator::Add => left + right,
            Operator::Subtract => left - right,
            Operator::Multiply => left * right,
            Operator::Divide => left / right,
            Operator::Power => left.raised_to(right),
            // A comparison jumps where its sides meet.
            _ if left.value().overlaps(right.value()) || left.value().value == right.value().value => {
                return Err(undecided());
            }
            _ => operator.on_bounded(left.value(), right.value()).into(),
        };
        known(result)
    }

    fn call(&self, function: &'static Function, operands: Operands<Taylor>) -> Result<Taylor> {
        let constants: Option<SmallVec<[Bounded; 2]>> = operands.numbers.iter().map(Taylor::constant).collect();
        let is_fixed = operands.law.is_none_or(|law| law.law.is_some());
        known(match constants.filter(|_| is_fixed) {
            Some(numbers) => {
                let law = operands.law.map(|law| law.map(Taylor::value));
                Doubles.call(function, Operands { law: law.as_ref(), numbers: &numbers })?.into()
            }
            None => function.differentiated(operands).ok_or_else(undecided)?,
        })
    }

    fn instance(body: &GenericBody) -> BodyInstance<Self> {
        body.derivatives
    }

    fn nearest(&self, number: &Taylor) -> Option<f64> {
        number.constant().map(|constant| constant.value)
    }

    /// Lost digits only widen the bounds. The caller compares those with the bounds of differences.
    fn is_in_doubt(&self, number: &Taylor, doubt: Doubt) -> bool {
        doubt != Doubt::Value && number.constant().is_some_and(|constant| constant.is_in_doubt(doubt))
    }

    fn accept_unsettled(&self, _: Taylor, _: Doubt) -> Option<Taylor> {
        None
    }
}

/// A result, unless it has no value or rounding may have decided it.
fn known(result: Taylor) -> Result<Taylor> {
    if result.value().is_unknown() || result.value().value.is_nan() { Err(undecided()) } else { Ok(result) }
}
