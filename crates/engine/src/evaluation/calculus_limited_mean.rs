//! Means of a law up to a level, in closed form: the mean length of a cycle in most replacement models, and the mean
//! shortfall of a supply.

use std::rc::Rc;

use relitab_arithmetic::Bounded;
use relitab_base::Result;
use relitab_expr::{
    Calculation, Code, Context, Distribution, Doubles, Frame, InexactLaw, Interpreter, MAX, Op, Operation, Operator,
    Target,
};
use relitab_markov::Method;

use super::evaluator::Evaluator;

/// E min(X, T) = ∫₀ᵀ P(X > x) dx, if a calculation is such an integral and its law has a closed form for it.
///
/// `None` leaves the calculation to quadrature, which also reports whatever is wrong. `end` replaces the integral's own
/// upper end.
pub(super) fn limited_mean(
    evaluator: &mut Evaluator,
    calculation: &Calculation,
    frame: &Frame<Bounded>,
    end: Option<Bounded>,
) -> Option<Bounded> {
    let (Operation::Integral, [(_, Target::Slot(variable))], [from, to, integrand]) =
        (calculation.operation, &calculation.variables[..], &calculation.parts[..])
    else {
        return None;
    };
    let (Op::Function(function, _), [law, time]) = (&integrand.op, integrand.children()) else { return None };
    let is_at_the_variable = matches!(time.op, Op::Slot(slot) if slot == *variable);
    let starts_at_zero = from.as_typed_number().is_some_and(|start| start == 0.0);
    let may_vary = !matches!(law.op, Op::Global(_)) && law.free_slots().contains(variable);
    if function.name != "survival" || !is_at_the_variable || !starts_at_zero || may_vary {
        return None;
    }

    let (operands, methods) = evaluator.method_log.clone().during(|| operands(evaluator, [law, to], frame, end));
    let (law, end) = operands.ok().filter(|_| !methods.is_simulated())?;
    // A plan names the same method for every law.
    evaluator.method_log.note(Method::Quadrature.into());
    InexactLaw::of(Some(&law)).ok()?.limited_mean(end)
}

/// E (c - X)⁺ or E (X - c)⁺, if a calculation is such an expectation and its law has a closed form for it. A table of
/// thousands of values may be read at thousands of levels.
pub(super) fn mean_distance(
    evaluator: &mut Evaluator,
    calculation: &Calculation,
    frame: &Frame<Bounded>,
) -> Option<Bounded> {
    let (Operation::Expectation, [(_, Target::Slot(variable))], [law, body]) =
        (calculation.operation, &calculation.variables[..], &calculation.parts[..])
    else {
        return None;
    };
    let (Op::Function(function, _), [first, second]) = (&body.op, body.children()) else { return None };
    let (difference, zero) = if first.as_typed_number() == Some(0.0) { (second, first) } else { (first, second) };
    let Op::Binary(Operator::Subtract, sides) = &difference.op else { return None };
    let side = sides.iter().position(|side| matches!(side.op, Op::Slot(slot) if slot == *variable))?;
    let level = &sides[1 - side];
    if function.name != MAX.name || zero.as_typed_number() != Some(0.0) || level.free_slots().contains(variable) {
        return None;
    }

    let (operands, methods) = evaluator.method_log.clone().during(|| operands(evaluator, [law, level], frame, None));
    let (law, level) = operands.ok().filter(|_| !methods.is_simulated())?;
    evaluator.method_log.note(Method::Quadrature.into());
    Some(InexactLaw::of(Some(&law)).ok()?.shortfall_and_surplus(level)?[1 - side])
}

fn operands(
    evaluator: &mut Evaluator,
    [law, end]: [&Code; 2],
    frame: &Frame<Bounded>,
    given_end: Option<Bounded>,
) -> Result<(Rc<Distribution<Bounded>>, Bounded)> {
    // The usual form needs no interpreter, and so no copy of the variables.
    if let (Op::Global(id), Op::Slot(slot)) = (&law.op, &end.op) {
        let end = given_end.unwrap_or_else(|| *frame.get(*slot));
        return Ok((evaluator.global(*id, &law.place)?.distribution(&law.place)?, end));
    }
    let mut run = Interpreter::new(&Doubles, evaluator, frame.clone());
    Ok((run.value(law)?.distribution(&law.place)?, given_end.map_or_else(|| run.number(end), Ok)?))
}
