//! `law(x in a..b, …)`: hands a formula to the tabulation of a law.

use std::rc::Rc;

use relitab_arithmetic::{Bounded, Origin};
use relitab_base::{Error, Mesh, Result, number};
use relitab_calculus::{Breakpoint, Extent, Piecewise, Span};
use relitab_expr::{Calculation, Code, Distribution, LawFunction, Target, Value};
use relitab_laws::{Form, FormulaKind, Law};
use relitab_markov::Methods;

use super::calculus::shown_range;
use super::calculus_body::CalculationBody;

/// A tail is worked out exactly unless it is known to this share, or to that for each unit of its logarithm.
const ALL_DIGITS: f64 = 3e-15;

/// Tabulates the law of which a calculation gives one function.
pub(super) fn law_from_formula(
    body: &mut CalculationBody,
    calculation: &Calculation,
    function: LawFunction,
) -> Result<Value<Bounded>> {
    let ends: Vec<Bounded> =
        calculation.parts[..2].iter().map(|code| body.run(|run| run.number(code))).collect::<Result<_>>()?;
    if ends[0].value >= ends[1].value {
        return Err(Error::input(format!("the range {} is empty", shown_range(&ends))));
    }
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
    let tabulated =
        Law::from_formula(given, &mut LawFormula { body, target, given, tails }, [ends[0].value, ends[1].value]);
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
}

impl Piecewise for LawFormula<'_, '_, '_> {
    fn at(&mut self, x: Bounded) -> Result<Bounded> {
        match self.given {
            FormulaKind::Survival => cumulative_hazard(self.body, self.tails, self.target, x),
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

/// Minus the logarithm of a survival function, from the tail that is the smaller.
fn cumulative_hazard(body: &mut CalculationBody, tails: &[Code], target: Target, x: Bounded) -> Result<Bounded> {
    let above = tail_at(body, &tails[1], target, x)?;
    if above.value < -above.radius() {
        return Err(Error::input(format!(
            "this is no survival function: it is negative at {}",
            number::brief(x.value, 4)
        )));
    }
    if above.value <= above.radius().max(number::NEGLIGIBLE) {
        return Ok(Bounded::exact(f64::INFINITY));
    }
    if above.value < 0.5 {
        return Ok(above.ln().negated());
    }
    let below = tail_at(body, &tails[0], target, x)?;
    Ok(Bounded::new(
        -libm::log1p(-below.value),
        2.0 * below.radius() + f64::EPSILON * below.value.abs(),
        Origin::Solved,
    ))
}

/// The value of a tail, with the digits that cancellation has taken from it.
fn tail_at(body: &mut CalculationBody, tail: &Code, target: Target, x: Bounded) -> Result<Bounded> {
    let plain = body.part_at(tail, target, x)?;
    let magnified = 1.0 + libm::log(plain.value.abs().max(number::NEGLIGIBLE)).abs();
    if plain.error <= ALL_DIGITS * magnified * plain.value.abs() + number::NEGLIGIBLE {
        return Ok(plain);
    }
    Ok(body.settled_at(tail, target, x)?.filter(|settled| settled.error < plain.error).unwrap_or(plain))
}
