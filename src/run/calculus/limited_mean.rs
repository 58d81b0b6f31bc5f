//! `integral(x in 0..T, survival(d, x))`, the mean length of a cycle in most replacement models, in closed form.

use super::body::Body;
use crate::arithmetic::Bounded;
use crate::expr::{Calculation, Inexact, Op, Operation, Target};
use crate::solve::Method;

/// `None` leaves it to quadrature, which also reports whatever is wrong.
pub(super) fn of(body: &mut Body, calculation: &Calculation) -> Option<Bounded> {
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

    let operands = |body: &mut Body| {
        body.run(|run| Some((run.value(law).ok()?.distribution(&law.place).ok()?, run.number(to).ok()?)))
    };
    let (operands, methods) = body.evaluator.trail.clone().during(|| operands(body));
    let (law, end) = operands.filter(|_| !methods.is_simulated())?;
    // A plan names the same method for every law.
    body.evaluator.trail.note(Method::Quadrature.into());
    Inexact::of(Some(&law)).ok()?.limited_mean(end)
}
