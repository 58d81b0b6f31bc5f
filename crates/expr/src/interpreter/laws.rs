//! Builds a law from the values of its arguments.

use relitab_arithmetic::Doubt;
use relitab_base::{Result, number};
use relitab_laws::{Form, Law};
use smallvec::SmallVec;

use super::Interpreter;
use crate::code::Code;
use crate::kinds::Arithmetic;
use crate::value::Distribution;

/// The arguments that must be whole, or at whose whole values a law turns into another or loses a moment.
const SHAPES: [&str; 3] = ["shape", "df", "n"];

/// What must be known beyond doubt of each argument of a form: whether a shape is whole, and the sign of any other.
fn doubts(form: &Form) -> impl Iterator<Item = Doubt> {
    form.arguments.iter().map(|name| if SHAPES.contains(name) { Doubt::Wholeness } else { Doubt::Sign })
}

impl<A: Arithmetic> Interpreter<'_, A> {
    /// Evaluates the arguments of a form, and builds its law. A rule that they break is an error at the argument.
    pub(super) fn distribution(&mut self, form: &'static Form, codes: &[Code]) -> Result<Distribution<A::Number>> {
        let mut arguments = SmallVec::new();
        for (code, doubt) in codes.iter().zip(doubts(form)) {
            arguments.push(self.settled_number(doubt, code)?);
        }
        if let Ok(law) = self.law_of(form, codes, &arguments) {
            return Ok(Distribution::new(form, arguments, law));
        }

        // Rounding alone may have broken a rule between the arguments, as in `min = 0.1 * 3, max = 0.3`.
        for (argument, code) in arguments.iter_mut().zip(codes) {
            *argument = self.settled(code, Doubt::Value, argument.clone(), &[])?;
        }
        let law = self.law_of(form, codes, &arguments)?;
        Ok(Distribution::new(form, arguments, law))
    }

    /// The law in doubles for some arguments; `None` if one of them has no single value.
    fn law_of(&self, form: &Form, codes: &[Code], arguments: &[A::Number]) -> Result<Option<Law>> {
        let values: Option<SmallVec<[f64; 3]>> =
            arguments.iter().map(|argument| self.numbers.nearest(argument)).collect();
        let Some(values) = values else { return Ok(None) };
        (form.build)(&values).map(Some).map_err(|invalid| {
            let (name, value) = (form.arguments[invalid.argument], number::brief(values[invalid.argument], 10));
            codes[invalid.argument].place.error(format!("`{name}` must be {}, but it is {value}", invalid.rule))
        })
    }
}
