//! Integrals, optima and their like within a run: sets the variables, and hands the body to `relitab_calculus`.

use relitab_arithmetic::{Bounded, Doubt, Origin, Scaled};
use relitab_base::{Error, ErrorKind, Result, number};
use relitab_calculus::{Deciding, Optimum, Piecewise};
use relitab_expr::{Calculation, Code, Extreme, Frame, Op, Operation, Target, Value};
use relitab_markov::{Effort, Method};

use super::calculus_body::CalculationBody;
use super::calculus_expectation::expectation;
use super::calculus_function::BodyFunction;
use super::calculus_law::law_from_formula;
use super::calculus_limited_mean::{limited_mean, mean_distance};
use super::calculus_memo::MemoKey;
use super::calculus_model_law::{law_of_parts, life};
use super::differentiating::exact_derivative;
use super::evaluator::Evaluator;
use super::{design, fit, trials};

/// The limit of an optimum at infinity must be known to this share.
const KNOWN_LIMIT: f64 = 1e-9;
/// A search takes a function that still falls here to fall for ever.
const LAST_SEARCHED: f64 = 1e15;
/// A derivative must be known to this share of itself, unless it counts as 0.
const ONE_DIGIT: f64 = 0.01;
/// An exact derivative whose rounding is within this share is better than any by differences.
const AS_ARITHMETIC: f64 = 1e-9;
/// A derivative may count as 0 if it is known to this share of the function's usual slope, f(x) / x.
const AS_ZERO: f64 = 1e-9;

/// The value of an `Op::Calculus`, of an infinite sum, or of a measure that is a law. Inner integrals and sums are memoised.
pub(super) fn calculate(evaluator: &mut Evaluator, code: &Code, frame: &Frame<Bounded>) -> Result<Value<Bounded>> {
    if let Op::Measure(call) = &code.op {
        return law_of_parts(evaluator, call, frame);
    }
    if let Op::Calculus(calculation) = &code.op {
        let codes = &calculation.parts[..calculation.parts.len() - 1];
        match calculation.operation {
            Operation::With => {
                return counted(evaluator, calculation.body(), frame, |body| with(body, calculation, codes));
            }
            Operation::Law(given) => {
                return counted(evaluator, calculation.body(), frame, |body| {
                    law_from_formula(body, calculation, given)
                });
            }
            Operation::Life => {
                return counted(evaluator, &calculation.body().children()[0], frame, |body| life(body, calculation));
            }
            Operation::Fit(question, family) => {
                return counted(evaluator, calculation.body(), frame, |body| {
                    fit::answer(body, calculation, question, family)
                });
            }
            Operation::Design(extreme) => {
                return counted(evaluator, calculation.body(), frame, |body| {
                    design::solution(body, calculation, extreme)
                });
            }
            Operation::Trials(question) => {
                let body = &mut CalculationBody::new(evaluator, calculation.body(), frame);
                return trials::answer(body, calculation, question)
                    .map(Value::Number)
                    .map_err(|error| error.at(&code.place));
            }
            _ => {}
        }
        if let Some(mean) =
            limited_mean(evaluator, calculation, frame, None).or_else(|| mean_distance(evaluator, calculation, frame))
        {
            return Ok(Value::Number(mean));
        }
    }
    let key = first_slot_if_remembered(code)
        .filter(|_| evaluator.work.is_inside())
        .map(|slot| MemoKey::new(code, slot, frame, &evaluator.point.settings));
    if let Some(known) = key.as_ref().and_then(|key| evaluator.work.memo.get(key)) {
        return Ok(Value::Number(known));
    }

    let mut value = number(evaluator, code, frame, false)?.narrow();
    // The terms may have overflowed where their sum does not.
    if value.value.is_infinite() {
        value = wide_number(evaluator, code, frame).map_or(value, Scaled::narrow);
    }
    if let Some(key) = key {
        evaluator.work.memo.keep(key, value);
    }
    Ok(Value::Number(value))
}

/// The value of a calculation that gives a number, with an exponent beyond the range of doubles.
pub(super) fn wide_number(evaluator: &mut Evaluator, code: &Code, frame: &Frame<Bounded>) -> Result<Scaled> {
    if matches!(&code.op, Op::Calculus(calculation) if calculation.operation.is_of_an_entry()) {
        return calculate(evaluator, code, frame)?.number(&code.place).map(Scaled::from);
    }
    number(evaluator, code, frame, true)
}

/// An integral between other ends than its own.
pub(super) fn integral_between(
    evaluator: &mut Evaluator,
    calculation: &Calculation,
    frame: &Frame<Bounded>,
    ends: [Bounded; 2],
) -> Result<Bounded> {
    if let Some(mean) = limited_mean(evaluator, calculation, frame, Some(ends[1])) {
        return Ok(mean);
    }
    let target = calculation.variables[0].1;
    counted(evaluator, calculation.body(), frame, |body| integral(body, calculation, target, &ends)).map(Scaled::narrow)
}

/// Does some work on a body, within the limit on one calculation and all that is nested in it.
fn counted<T>(
    evaluator: &mut Evaluator,
    code: &Code,
    frame: &Frame<Bounded>,
    work: impl FnOnce(&mut CalculationBody) -> T,
) -> T {
    evaluator.work.enter();
    let result = work(&mut CalculationBody::new(evaluator, code, frame));
    evaluator.work.leave();
    result
}

fn number(evaluator: &mut Evaluator, code: &Code, frame: &Frame<Bounded>, is_wide: bool) -> Result<Scaled> {
    let body = code.children().last().expect("it has a body");
    counted(evaluator, body, frame, |body| {
        body.is_wide = is_wide;
        match &code.op {
            Op::Calculus(calculation) if calculation.operation == Operation::Derivative => {
                differentiate(body, calculation)
            }
            Op::Calculus(calculation) => operate(body, calculation),
            Op::Fold { slot, parts, .. } => series(body, *slot, &parts[0]),
            _ => unreachable!("the interpreter does all else itself"),
        }
    })
}

/// An integral or a sum, which keeps its digits beyond the range of doubles if that is wanted.
pub(super) fn scaled(
    function: &mut dyn Piecewise,
    is_wide: bool,
    work: impl Fn(&mut dyn Piecewise) -> Result<Bounded>,
) -> Result<Scaled> {
    if !is_wide {
        return work(function).map(Scaled::from);
    }
    relitab_calculus::rescaled(function, Deciding::Largest, work, |sum| *sum)
        .map(|(sum, exponent)| Scaled::new(sum, exponent))
}

fn first_slot_if_remembered(code: &Code) -> Option<usize> {
    match &code.op {
        Op::Calculus(calculation) if calculation.operation == Operation::Integral => Some(calculation.first_slot),
        Op::Fold { slot, .. } => Some(*slot),
        _ => None,
    }
}

/// A derivative by the rules of differentiation, or by differences where those rules fail or lose more digits.
fn differentiate(body: &mut CalculationBody, calculation: &Calculation) -> Result<Scaled> {
    let exact = body.unless_simulated(|body| Ok(exact_derivative(body.evaluator, calculation, &body.frame)))?;
    let Some(exact) = exact.filter(|exact| exact.is_exactly_zero() || !exact.is_out_of_range()) else {
        return operate(body, calculation);
    };
    // The body must have a value, and a formula in it must be a law.
    body.run(|run| run.number(&calculation.parts[0]))
        .and_then(|present| body.at(calculation.variables[0].1, present))?;
    if !exact.is_within(AS_ARITHMETIC)
        && let Ok(by_differences) = operate(body, calculation)
        && by_differences.narrow().error < exact.error
    {
        return Ok(by_differences);
    }
    body.evaluator.method_log.note(Method::Differentiation.into());
    Ok(exact.into())
}

/// Runs the numerical method of a calculation, and again with tighter measures if the result is too inaccurate.
fn operate(body: &mut CalculationBody, calculation: &Calculation) -> Result<Scaled> {
    let (codes, target) = (&calculation.parts[..calculation.parts.len() - 1], calculation.variables[0].1);
    let (method, found) = match calculation.operation {
        Operation::With
        | Operation::Law(_)
        | Operation::Life
        | Operation::Fit(..)
        | Operation::Design(_)
        | Operation::Trials(_) => {
            unreachable!("these may give other values than numbers")
        }
        Operation::Expectation => return expectation(body, calculation, codes),
        Operation::Value(extreme) if calculation.variables.len() > 1 => {
            return design::extreme_value(body, calculation, extreme).map(Scaled::from);
        }
        Operation::Integral => (
            Method::Quadrature,
            integral as fn(&mut CalculationBody, &Calculation, Target, &[Bounded]) -> Result<Scaled>,
        ),
        Operation::Value(_) => (Method::Search, optimum as _),
        Operation::Place(_) => (Method::PlaceOfOptimum, optimum as _),
        Operation::Root => (Method::Root, root as _),
        Operation::Derivative => (Method::Differences, derivative as _),
    };
    let method = if calculation.is_whole() { Method::WholeNumbers } else { method };
    body.evaluator.method_log.note(method.into());

    let doubt = if calculation.is_whole() { Doubt::Wholeness } else { Doubt::Value };
    let values: Vec<Bounded> =
        codes.iter().map(|code| body.run(|run| run.settled_number(doubt, code))).collect::<Result<_>>()?;
    if body.evaluator.is_planning && calculation.in_measure {
        // One look at the body shows its methods.
        let middle = values[0].value / 2.0 + values[values.len() - 1].value / 2.0;
        let inside = [middle, values[0].value + 1.0].into_iter().find(|point| point.is_finite()).unwrap_or(1.0);
        let inside = Bounded::exact(if calculation.is_whole() { inside.floor() } else { inside });
        return body.at(target, inside).map(|_| inside.into());
    }
    let (first, methods) = body.evaluator.method_log.clone().during(|| found(body, calculation, target, &values));
    let usual = body.evaluator.options.effort;
    let is_too_vague = match &first {
        Ok(found) => !methods.with(method).meet_their_tolerance(found.mantissa(), 1.0),
        Err(error) => error.kind() == ErrorKind::Accuracy,
    };
    if usual == Effort::Tight || !methods.integrate_over_time() || !is_too_vague {
        return first;
    }

    // A slope or a place needs more digits of the measures than it gives.
    body.evaluator.options.effort = Effort::Tight;
    let second = found(body, calculation, target, &values);
    body.evaluator.options.effort = usual;
    second.or(first)
}

fn with(body: &mut CalculationBody, calculation: &Calculation, codes: &[Code]) -> Result<Value<Bounded>> {
    let values: Vec<Value<Bounded>> =
        codes.iter().map(|code| body.run(|run| run.value(code))).collect::<Result<_>>()?;
    let settings: Vec<_> = calculation.variables.iter().map(|(_, target)| *target).zip(values).collect();
    body.with_all(&settings, &mut |body| body.run(|run| run.value(calculation.body())))
}

fn series(body: &mut CalculationBody, slot: usize, from: &Code) -> Result<Scaled> {
    body.evaluator.method_log.note(Method::Series.into());
    let (first, target, is_wide) = (body.run(|run| run.whole(from))? as f64, Target::Slot(slot), body.is_wide);
    if body.evaluator.is_planning && body.has_planned_measures() {
        return body.at(target, Bounded::exact(first)).map(Scaled::from);
    }
    scaled(&mut body.of(target), is_wide, |term| relitab_calculus::series(term, first))
}

fn integral(body: &mut CalculationBody, _: &Calculation, target: Target, ends: &[Bounded]) -> Result<Scaled> {
    let (from, to, is_wide) = (ends[0].value, ends[1].value, body.is_wide);
    let range = [from.min(to), from.max(to)];
    let mut sum = scaled(&mut body.of(target), is_wide, |function| relitab_calculus::integral(function, range))?;

    // An end that is off by a little adds or takes a sliver. Where the integrand is singular there, that is no
    // estimate.
    for end in ends.iter().filter(|end| end.value.is_finite() && !end.is_exact()) {
        let inward = (from / 2.0 + to / 2.0 - end.value).signum() * end.radius();
        if let Ok(inside) = body.of(target).wide_at(Bounded::of_sum(end.value, inward, 0.0, Origin::Solved))
            && inside.mantissa().value.is_finite()
        {
            sum = sum.plus(inside.times(Bounded::new(0.0, 2.0 * end.radius(), Origin::Solved).into()));
        }
    }
    Ok(if to < from { sum.negated() } else { sum })
}

/// The ends of a range that must not be empty.
pub(super) fn ends_of(is_whole: bool, ends: &[Bounded]) -> Result<[f64; 2]> {
    let [low, high] = [ends[0].value, ends[1].value];
    if is_whole && (low.fract() != 0.0 || (high.is_finite() && high.fract() != 0.0)) {
        return Err(Error::input(format!(
            "a `whole` range needs whole ends, the first of them finite, but this is {}",
            shown_range(ends)
        )));
    }
    if low <= high && low < f64::INFINITY && high > f64::NEG_INFINITY {
        Ok([low, high])
    } else {
        Err(Error::input(format!("the range {} is empty", shown_range(ends))))
    }
}

/// The values of two ends, between which there must be room.
pub(super) fn open_range(body: &mut CalculationBody, codes: &[Code]) -> Result<[Bounded; 2]> {
    let ends = [body.run(|run| run.number(&codes[0]))?, body.run(|run| run.number(&codes[1]))?];
    if ends[0].value < ends[1].value {
        Ok(ends)
    } else {
        Err(Error::input(format!("the range {} is empty", shown_range(&ends))))
    }
}

/// The range between two ends as an error shows it: `0..1.5`.
fn shown_range(ends: &[Bounded]) -> String {
    format!("{}..{}", number::brief(ends[0].value, 10), number::brief(ends[1].value, 10))
}

/// The value or the place of the body's minimum or maximum between two ends.
fn optimum(body: &mut CalculationBody, calculation: &Calculation, target: Target, ends: &[Bounded]) -> Result<Scaled> {
    let range = ends_of(calculation.is_whole(), ends)?;
    let is_negated =
        matches!(calculation.operation, Operation::Value(Extreme::Greatest) | Operation::Place(Extreme::Greatest));
    let search = |function: &mut dyn Piecewise| match calculation.is_whole() {
        true => relitab_calculus::minimum_over_wholes(function, range),
        false => Ok((relitab_calculus::minimum(function, range)?, false)),
    };
    // An exact 0 at an end ties with all that has underflowed.
    let is_in_range = |least: Bounded, function: &mut BodyFunction| match least.is_exactly_zero() {
        true => !function.extent(range).values.low.is_less(Scaled::ZERO),
        false => !least.is_out_of_range(),
    };
    let mut function = BodyFunction { body, target, is_negated };
    let ((Optimum { place, value }, is_proved), exponent) = match search(&mut function) {
        Ok(found) if is_in_range(found.0.value, &mut function) => (found, 0.0),
        Err(error) if error.kind() != ErrorKind::Accuracy => return Err(error),
        _ => relitab_calculus::rescaled(&mut function, Deciding::Least, search, |found| found.0.value)?,
    };
    if calculation.is_whole() && !is_proved {
        body.evaluator.method_log.note(Method::Search.into());
    }

    if matches!(calculation.operation, Operation::Value(_)) {
        if place.value.is_infinite() && !value.is_within(KNOWN_LIMIT) && value.value.abs() > value.error {
            return Err(Error::accuracy("this still changes at 1e16, so its limit is not known"));
        }
        let value = if is_proved { value } else { body.evaluator.improved(value) };
        return Ok(Scaled::new(if is_negated { value.negated() } else { value }, exponent));
    }
    if value.value == f64::INFINITY {
        return Err(Error::input(format!("this is infinite all over {}, so no place is best", shown_range(ends)))
            .hint("no value meets its constraint"));
    }
    let is_allowed =
        |rival: &f64| (range[0]..=range[1]).contains(rival) && (!calculation.is_whole() || rival.fract() == 0.0);
    let rival = body.evaluator.rival_place.filter(is_allowed).map(Bounded::typed);
    if let Some(rival) = rival.filter(|rival| place.value.is_infinite() && rival.value.abs() > LAST_SEARCHED) {
        return Ok(rival.into());
    }
    if let Some(rival) = rival
        && let Ok(there) = (BodyFunction { body, target, is_negated }).wide_at(rival)
        && there.is_below(Scaled::new(value, exponent))
        && !there.plus(Scaled::new(value, exponent).negated()).mantissa().is_near(0.0)
    {
        return Ok(rival.into());
    }
    let end = ends.iter().find(|end| end.value == place.value);
    Ok(end.copied().unwrap_or(place).into())
}

fn root(body: &mut CalculationBody, calculation: &Calculation, target: Target, ends: &[Bounded]) -> Result<Scaled> {
    let [low, high] = ends_of(calculation.is_whole(), ends)?;
    if calculation.is_whole() {
        let first = relitab_calculus::first_whole(&mut |x| body.holds_at(target, x), low, high)?;
        return first
            .map(Scaled::from)
            .ok_or_else(|| Error::input(format!("this holds for no whole number in {}", shown_range(ends))));
    }
    let found = relitab_calculus::root(&mut body.of(target), [low, high])?;
    let found = found.ok_or_else(|| Error::input(format!("this has no root in {}", shown_range(ends))))?;
    Ok(found.into())
}

fn derivative(body: &mut CalculationBody, _: &Calculation, target: Target, present: &[Bounded]) -> Result<Scaled> {
    let (at, is_wide) = (present[0].value, body.is_wide);
    let slope = scaled(&mut body.of(target), is_wide, |function| relitab_calculus::derivative(function, present[0]))?;
    let usual_slope = body.at(target, present[0])?.value / if at == 0.0 { 1.0 } else { at };
    // Differences that leave not even one digit may have met a jump, and their bound then says nothing.
    let narrow = slope.narrow();
    if !slope.mantissa().is_within(ONE_DIGIT) && !is_as_zero(narrow, usual_slope.abs()) {
        let (value, bound) = (number::brief(narrow.value, number::USUAL_DIGITS), number::brief(narrow.radius(), 2));
        let fault = "the differences of this do not settle on a derivative";
        return Err(Error::accuracy(format!("{fault}: it is {value}, give or take {bound}")));
    }
    Ok(slope)
}

/// Whether a number cannot be told from 0, and its bound is negligible beside `size`.
fn is_as_zero(found: Bounded, size: f64) -> bool {
    found.radius() <= AS_ZERO * size && found.value.abs() <= 2.0 * found.radius()
}
