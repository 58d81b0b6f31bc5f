//! `law(x in a..b, …)`: hands a formula to the tabulation of a law.

use std::rc::Rc;

use relitab_arithmetic::{Bounded, Origin};
use relitab_base::{Error, Mesh, Result, number};
use relitab_calculus::{Breakpoint, Extent, Piecewise, Span};
use relitab_expr::{Calculation, Code, Distribution, LawFunction, Target, Value};
use relitab_laws::{Form, FormulaKind, Law};
use relitab_markov::Methods;

use super::calculus::open_range;
use super::calculus_body::CalculationBody;

/// A tail is worked out exactly unless it is known to this share, or to that for each unit of its logarithm.
const ALL_DIGITS: f64 = 3e-15;
/// An error that exact arithmetic leaves, and that is below this share, is one of the parameters, such as an estimate's.
const INHERITED: f64 = 1e-8;

/// Tabulates the law of which a calculation gives one function.
pub(super) fn law_from_formula(
    body: &mut CalculationBody,
    calculation: &Calculation,
    function: LawFunction,
) -> Result<Value<Bounded>> {
    let ends = open_range(body, &calculation.parts)?;
    body.evaluator.method_log.note(Methods::ESTIMATED);
    let (target, tails) = (calculation.variables[0].1, body.code.children());
    let given = match function {
        LawFunction::Survival | LawFunction::Distribution => {
            body.code = &tails[usize::from(function == LawFunction::Survival)];
            FormulaKind::Survival
        }
        LawFunction::Density => FormulaKind::Density,
        LawFunction::Hazard => FormulaKind::Hazard,
    };
    let tabulated = Law::from_formula(
        given,
        &mut LawFormula { body, target, given, tails, least_error: ALL_DIGITS },
        [ends[0].value, ends[1].value],
    );
    let (law, error) = tabulated.map_err(|error| match function {
        LawFunction::Distribution if error.message().contains("survival") => {
            error.hint("the survival function is 1 minus this `cdf`")
        }
        _ => error,
    })?;
    let arguments = ends.into_iter().chain([Bounded::computed(1.0, error)]).collect();
    Ok(Value::Law(Rc::new(Distribution::new(&Form::COMPOSED, arguments, Some(law)))))
}

/// A density, a hazard, or the cumulative hazard of a survival function.
struct LawFormula<'f, 'a, 'p> {
    body: &'f mut CalculationBody<'a, 'p>,
    target: Target,
    given: FormulaKind,
    /// The distribution function and the survival function, if one of them is given.
    tails: &'a [Code],
    /// The relative error of a tail that exact arithmetic does not remove, for each unit of its logarithm.
    least_error: f64,
}

impl Piecewise for LawFormula<'_, '_, '_> {
    fn at(&mut self, x: Bounded) -> Result<Bounded> {
        match self.given {
            FormulaKind::Survival => self.cumulative_hazard(x),
            FormulaKind::Density | FormulaKind::Hazard => self.body.exactly_at(self.target, x),
        }
    }

    fn extent(&mut self, span: Span) -> Extent {
        if self.given == FormulaKind::Survival { Extent::UNKNOWN } else { self.body.extent(self.target, &[], span) }
    }

    fn breakpoints(&mut self, span: Span) -> Option<Vec<Breakpoint>> {
        self.body.breakpoints(self.target, &[], span)
    }

    fn mesh(&self) -> Mesh {
        self.body.evaluator.strategy.mesh
    }
}

impl LawFormula<'_, '_, '_> {
    /// Minus the logarithm of the survival function, from the tail that is the smaller.
    fn cumulative_hazard(&mut self, x: Bounded) -> Result<Bounded> {
        let mut above = self.body.part_at(&self.tails[1], self.target, x)?;
        if above.value - above.radius() < 0.5 {
            above = self.with_all_digits(&self.tails[1], x, above)?;
        }
        if above.value < -above.radius() {
            let at = number::brief(x.value, 4);
            return Err(Error::input(format!("this is no survival function: it is negative at {at}")));
        }
        if above.value <= above.radius().max(number::NEGLIGIBLE) {
            return Ok(Bounded::exact(f64::INFINITY));
        }
        if above.value < 0.5 {
            return Ok(above.ln().negated());
        }
        let below = self.body.part_at(&self.tails[0], self.target, x)?;
        let below = self.with_all_digits(&self.tails[0], x, below)?;
        let error = 2.0 * below.radius() + f64::EPSILON * below.value.abs();
        Ok(Bounded::new(-libm::log1p(-below.value), error, Origin::Solved))
    }

    /// The value of a tail in doubles, with the digits that cancellation has taken from it.
    fn with_all_digits(&mut self, tail: &Code, x: Bounded, plain: Bounded) -> Result<Bounded> {
        let size = plain.value.abs() * (1.0 + libm::log(plain.value.abs().max(number::NEGLIGIBLE)).abs());
        if plain.error <= self.least_error * size + number::NEGLIGIBLE {
            return Ok(plain);
        }
        let Some(settled) = self.body.settled_at(tail, self.target, x)? else { return Ok(plain) };
        if settled.error <= INHERITED * size {
            self.least_error = self.least_error.max(8.0 * settled.error / size);
        }
        Ok(if settled.error < plain.error { settled } else { plain })
    }
}
