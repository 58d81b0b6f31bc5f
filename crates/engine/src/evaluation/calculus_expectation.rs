//! The mean of a body over independent laws.

use std::rc::Rc;

use relitab_arithmetic::{Bounded, Enclosure, Origin, Scaled};
use relitab_base::{Mesh, Result};
use relitab_calculus::{Breakpoint, Extent, Piecewise, Span};
use relitab_expr::{Calculation, Code, Distribution, InexactLaw, Target, Value};
use relitab_laws::Law;
use relitab_markov::Method;

use super::calculus::scaled;
use super::calculus_body::CalculationBody;
use super::calculus_double_mean::of_a_smooth_body;
use super::trials_expectation::sampled;
use super::work::MAX_VALUES;

/// Where a density is below 2 to this power, a body that holds a model or an integral is not worked out.
const LEAST_COSTLY_EXPONENT: f64 = -2000.0;

/// The fewest values of a quadrature over a density of finite range.
const OVER_A_FINITE_RANGE: f64 = 42.0;
/// The same where the range is infinite.
const OVER_AN_INFINITE_RANGE: f64 = 400.0;

/// A variable and its law.
pub(super) type RandomVariable = (Target, Rc<Distribution<Bounded>>);

/// E g(X₁, …, Xₙ) of the body g, for independent variables whose laws `codes` give. A plan only evaluates g at the
/// medians, if that is inside a measure.
pub(super) fn expectation<'a, 'p: 'a>(
    body: &mut CalculationBody<'a, 'p>,
    calculation: &Calculation,
    codes: &[Code],
) -> Result<Scaled> {
    let mut variables: Vec<RandomVariable> = Vec::new();
    for ((_, target), code) in calculation.variables.iter().zip(codes) {
        variables.push((*target, body.run(|run| run.value(code))?.distribution(&code.place)?));
    }
    let fewest: f64 = variables.iter().map(|(_, law)| law.law.as_ref().map_or(1.0, least_values)).product();
    let is_affordable = variables.len() < 3 || fewest <= MAX_VALUES as f64;
    body.evaluator.method_log.note(if is_affordable { Method::Quadrature } else { Method::Trials }.into());
    if body.evaluator.is_planning && calculation.in_measure {
        let typical = |(target, law): &RandomVariable| {
            (*target, Value::Number(Bounded::exact(law.law.as_ref().map_or(1.0, Law::median))))
        };
        let settings: Vec<_> = variables.iter().map(typical).collect();
        return body.with_all(&settings, &mut |body| body.run(|run| run.number(calculation.body()))).map(Scaled::from);
    }
    if !is_affordable {
        return sampled(body, calculation, &variables).map(Scaled::from);
    }
    let integral = body.unless_simulated(|body| {
        let by_one_rule = variables[..].try_into().ok().and_then(|pair| of_a_smooth_body(body, pair));
        by_one_rule.map_or_else(|| integrated(body, &variables), |mean| Ok(mean.into()))
    });
    match integral {
        Err(_) if variables.len() > 1 && body.evaluator.work.restarts() => {
            sampled(body, calculation, &variables).map(Scaled::from)
        }
        _ => integral,
    }
}

/// The fewest values of a body that the mean over a law takes.
fn least_values(law: &Law) -> f64 {
    let of_a_part =
        |(_, _, part): &(f64, f64, Law)| match (part.has_density(), (part.greatest() - part.least()).is_finite()) {
            (false, _) => 0.0,
            (true, true) => OVER_A_FINITE_RANGE,
            (true, false) => OVER_AN_INFINITE_RANGE,
        };
    law.parts().iter().map(of_a_part).sum::<f64>() + law.atoms().map_or(0.0, |atoms| atoms.len() as f64)
}

/// The mean over the first variable, as a sum over its atoms plus an integral over its density, of the mean over the
/// others.
pub(super) fn integrated(body: &mut CalculationBody, variables: &[RandomVariable]) -> Result<Scaled> {
    let [(target, distribution), inner @ ..] = variables else { unreachable!("an expectation has a variable") };
    let whole = InexactLaw::of(Some(distribution))?;
    let law_of = |(target, law): &RandomVariable| Ok((*target, InexactLaw::of(Some(law))?.law.clone()));
    let averaged: Vec<(Target, Law)> = inner.iter().map(law_of).collect::<Result<_>>()?;
    let is_costly = !inner.is_empty() || body.evaluator.program.dependence([body.code]).has_measures;

    let mut mean = Scaled::from(Bounded::new(0.0, 0.0, Origin::Solved));
    for atom in whole.law.atoms()? {
        let given = conditional_mean(body, *target, Bounded::typed(atom.time), inner, true)?;
        mean = mean.plus(given.times(whole.rounded(atom.weight).into()));
    }
    // Each part is integrated before its shift, so that a density may be infinite at its start.
    for (share, shift, law) in whole.law.parts().iter().filter(|(_, _, law)| law.has_density()) {
        let (is_wide, own) = (body.is_wide, law.breakpoints()?);
        let mut weighted = DensityWeighted {
            body,
            target: *target,
            part: whole.part(law),
            shift: *shift,
            own,
            inner,
            averaged: &averaged,
            is_costly,
        };
        let work = |function: &mut dyn Piecewise| relitab_calculus::integral(function, [law.least(), law.greatest()]);
        mean = mean.plus(scaled(&mut weighted, is_wide, work)?.times(whole.rounded(*share).into()));
    }
    Ok(mean)
}

/// The mean over the inner variables, at a value of the outer one.
fn conditional_mean(
    body: &mut CalculationBody,
    target: Target,
    x: Bounded,
    inner: &[RandomVariable],
    is_wide: bool,
) -> Result<Scaled> {
    match inner {
        [] if is_wide => body.of(target).wide_at(x),
        [] => body.of(target).at(x).map(Scaled::from),
        _ => body.with(target, Value::Number(x), |body| integrated(body, inner)),
    }
}

/// The body times the density of one part of its variable's law.
struct DensityWeighted<'w, 'a, 'p> {
    body: &'w mut CalculationBody<'a, 'p>,
    target: Target,
    part: InexactLaw<'w>,
    /// The shift of that part of the law.
    shift: f64,
    /// The breakpoints of that part, before its shift.
    own: Vec<Breakpoint>,
    inner: &'w [RandomVariable],
    averaged: &'w [(Target, Law)],
    /// Whether the body holds a model or an integral.
    is_costly: bool,
}

impl Piecewise for DensityWeighted<'_, '_, '_> {
    fn at(&mut self, x: Bounded) -> Result<Bounded> {
        self.wide_at(x).map(Scaled::narrow)
    }

    fn wide_at(&mut self, x: Bounded) -> Result<Scaled> {
        let density = self.part.wide_density(x)?;
        if density.mantissa().value == 0.0 || (self.is_costly && density.exponent() < LEAST_COSTLY_EXPONENT) {
            return Ok(Scaled::ZERO);
        }
        let is_wide = self.body.is_wide || density.is_tiny();
        match conditional_mean(self.body, self.target, x.plus(Bounded::exact(self.shift)), self.inner, is_wide) {
            // So far out, a model may refuse its rates.
            Err(_) if density.narrow().is_out_of_range() => Ok(Scaled::ZERO),
            given => Ok(density.times(given?)),
        }
    }

    fn extent(&mut self, span: Span) -> Extent {
        let of_body = self.body.extent(self.target, self.averaged, span.map(|end| end + self.shift));
        let density = self.part.density_over(Enclosure::over_span(span)).ok().flatten();
        let values = of_body.values.times(density.unwrap_or(Enclosure::NOT_NEGATIVE));
        Extent { values, is_rough: of_body.is_rough || density.is_none() }
    }

    fn breakpoints(&mut self, span: Span) -> Option<Vec<Breakpoint>> {
        let of_body = self.body.breakpoints(self.target, self.averaged, span.map(|end| end + self.shift))?;
        let unshifted =
            of_body.into_iter().map(|point| Breakpoint { at: point.at.minus(Bounded::exact(self.shift)), ..point });
        Some(Breakpoint::merged(unshifted.chain(self.own.iter().copied().filter(|own| own.is_within(span))).collect()))
    }

    fn mesh(&self) -> Mesh {
        self.body.evaluator.strategy.mesh
    }
}
