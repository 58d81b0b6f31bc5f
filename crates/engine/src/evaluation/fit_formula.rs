//! A law from a formula for a tail, as a likelihood reads it: at single times, and without a table.

use relitab_arithmetic::{Bounded, Origin, Taylor};
use relitab_expr::{Calculation, Context, Derivatives, Frame, Interpreter, LawValue};
use relitab_laws::{PointwiseLaw, Tails};

use super::differentiating::Differentiator;

/// A value of a formula that has cancelled to a greater relative error than this counts as unknown.
const KNOWN: f64 = 1e-8;

/// The formula of a law, with the variables around it.
pub(super) struct FormulaLaw<'f, 'a, 'p> {
    pub differentiator: &'f mut Differentiator<'a, 'p>,
    pub formula: &'f Calculation,
    pub frame: &'f Frame<Taylor>,
}

impl FormulaLaw<'_, '_, '_> {
    fn at(&mut self, value: LawValue, time: f64) -> f64 {
        let found = self.differentiator.of_tails(
            value,
            self.formula,
            &Bounded::new(time, 0.0, Origin::Solved).into(),
            self.frame,
        );
        found
            .ok()
            .map(|found| found.value())
            .filter(|found| found.value.is_finite() && found.is_within(KNOWN))
            .map_or(f64::NAN, |found| found.value)
    }
}

impl PointwiseLaw for FormulaLaw<'_, '_, '_> {
    fn least(&mut self) -> f64 {
        let context: &mut dyn Context<Derivatives> = self.differentiator;
        let least = Interpreter::new(&Derivatives, context, self.frame.clone()).number(&self.formula.parts[0]);
        least.map_or(f64::NAN, |least| least.value().value)
    }

    fn tails(&mut self, time: f64) -> Tails {
        let tails = match self.at(LawValue::Below, time) {
            below @ 0.0..0.5 => Tails::of(below),
            _ => Tails::of(self.at(LawValue::Above, time)).swapped(),
        };
        if (0.0..=1.0).contains(&tails.above) { tails } else { Tails::of(f64::NAN) }
    }

    fn log_likelihood_at(&mut self, time: f64) -> f64 {
        libm::log(self.at(LawValue::Density, time))
    }
}
