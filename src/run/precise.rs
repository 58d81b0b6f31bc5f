//! Evaluates a formula with so many digits that its own cancellation does not matter.
//!
//! Measures and laws still come in `f64`. How much their errors matter is found by disturbing them.

use std::cmp::Ordering;

use dashu_float::FBig;
use dashu_float::round::mode::HalfEven;
use dashu_int::IBig;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::bindings::{self, Bindings};
use super::evaluator::Evaluator;
use super::program::Program;

use crate::error::{Error, Place, Result};
use crate::expr::{Arithmetic, Call, Operator, Term, Value, is_check};
use crate::law::Form;

type Big = FBig<HalfEven>;

/// The relative error of a law's transform or moment.
const LAW_ERROR: f64 = 1e-14;
/// Beyond e to this power, a number is no longer worth its digits.
const MAX_LOGARITHM: f64 = 1e6;

pub(crate) struct Precise<'p, 'e> {
    bindings: Bindings<'p, Big>,
    /// At the same point.
    evaluator: &'e mut Evaluator<'p>,
    bits: usize,
    noise: Option<Pcg64Mcg>,
}

fn undefined() -> Error {
    Error::input("this is infinite or undefined")
}

impl<'p, 'e> Precise<'p, 'e> {
    /// With a seed, all that comes in `f64` is moved by about its own error.
    pub fn new(
        program: &'p Program,
        point: &'p [Value],
        evaluator: &'e mut Evaluator<'p>,
        bits: usize,
        seed: Option<u64>,
    ) -> Self {
        Self { bindings: Bindings::new(program, point), evaluator, bits, noise: seed.map(Pcg64Mcg::seed_from_u64) }
    }

    pub fn value(&mut self, id: usize) -> Result<f64> {
        if let Term::Number(value) = self.global(id, self.bindings.program.place(id))? {
            self.nearest(&value)
        } else {
            Err(undefined())
        }
    }

    fn computed(&mut self, value: f64, relative_error: f64) -> Result<Big> {
        let error = self
            .noise
            .as_mut()
            .filter(|_| relative_error > 0.0)
            .map_or(0.0, |noise| noise.random_range(-1.0..1.0) * relative_error);
        Ok(self.constant(value)? + self.constant(value * error)?)
    }
}

impl Arithmetic for Precise<'_, '_> {
    type Number = Big;

    fn constant(&mut self, value: f64) -> Result<Big> {
        let fraction = crate::algebra::Ring::new(u64::MAX).decimal(&format!("{value:e}"))?;
        let [above, below] = <[IBig; 2]>::from(fraction.as_constant().ok_or_else(undefined)?)
            .map(|whole| Big::from(whole).with_precision(self.bits).value());
        Ok(above / below)
    }

    fn apply(&mut self, operator: Operator, left: &Big, right: &Big) -> Result<Big> {
        let value = match operator {
            Operator::Add => left + right,
            Operator::Subtract => left - right,
            Operator::Multiply => left * right,
            Operator::Divide if *right == Big::ZERO => return Err(undefined()),
            Operator::Divide => left / right,
            _ if *left == Big::ZERO => {
                return if *right < Big::ZERO {
                    Err(undefined())
                } else {
                    self.constant(f64::from(*right == Big::ZERO))
                };
            }
            _ if right.floor() == *right && self.nearest(right)?.abs() < 1e4 => left.powi(self.whole(right)?.into()),
            _ => return self.function("ln", left).and_then(|logarithm| self.function("exp", &(logarithm * right))),
        };
        // Some results, such as a zeroth power, come with unlimited precision, which cannot be divided.
        Ok(value.with_precision(self.bits).value())
    }

    fn compare(&mut self, left: &Big, right: &Big) -> Result<Ordering> {
        // 0.1 + 0.2 is 0.3, though no binary number is either.
        let (gap, size) = (left - right, left.clone() >> (self.bits / 2) as isize);
        Ok(if &gap * &gap <= &size * &size { Ordering::Equal } else { gap.cmp(&Big::ZERO) })
    }

    fn nearest(&self, number: &Big) -> Result<f64> {
        Ok(number.to_f64().value())
    }

    fn function(&mut self, name: &str, argument: &Big) -> Result<Big> {
        let value = match name {
            "floor" => {
                if self.compare(&argument.ceil(), argument)?.is_eq() {
                    argument.ceil()
                } else {
                    argument.floor()
                }
            }
            _ if is_check(name) => argument.clone(),
            "exp" if self.nearest(argument)? < -MAX_LOGARITHM => Big::ZERO,
            "exp" if self.nearest(argument)? < MAX_LOGARITHM => argument.exp(),
            "ln" if *argument > Big::ZERO => argument.ln(),
            "sqrt" if *argument >= Big::ZERO => argument.sqrt(),
            _ => return Err(undefined()),
        };
        Ok(value.with_precision(self.bits).value())
    }

    fn of_law(&mut self, name: &str, (form, own): (&Form, &[Big]), argument: &Big) -> Result<Big> {
        let arguments = [0, 1].map(|index| own.get(index).map_or(0.0, |number| number.to_f64().value()));
        let (law, argument) = ((form.build)(&arguments).map_err(|_| undefined())?, self.nearest(argument)?);
        match if name == "lst" { law.transform(argument)? } else { law.moment(argument)? } {
            // Formulas subtract a transform from 1, so that difference must have the digits.
            near_one if name == "lst" && near_one > 0.5 => {
                Ok(self.constant(1.0)? - self.computed(law.shortfall(argument)?, LAW_ERROR)?)
            }
            value => self.computed(value, if argument == 0.0 { 0.0 } else { LAW_ERROR }),
        }
    }

    fn global(&mut self, id: usize, place: &Place) -> Result<Term<Big>> {
        bindings::global(self, |own| &mut own.bindings, id, place)
    }

    fn measure(&mut self, call: &Call, frame: &mut [f64]) -> Result<Big> {
        let (value, methods) = self.evaluator.measure_alone(call, frame)?;
        self.computed(value, if call.kind == crate::expr::MeasureKind::States { 0.0 } else { methods.expected_error() })
    }
}
