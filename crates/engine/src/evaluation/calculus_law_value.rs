//! A tail, the density or the hazard of a law at one time, straight from the formula for its tail.
//!
//! A likelihood asks for these under ever new parameters, and a table for each would cost far more than the formula.

use relitab_arithmetic::{Bounded, Origin};
use relitab_base::Result;
use relitab_expr::{Code, Doubles, Frame, Function, Interpreter, Slope};
use relitab_markov::Methods;

use super::differentiating::{Differentiator, formula_of};
use super::evaluator::Evaluator;

/// A value that has cancelled to a greater relative error is left to the table.
const KNOWN: f64 = 1e-12;

/// The value of a call whose law is such a formula; `None` if that is not so, or if the table would do better.
pub(super) fn of_a_formula(
    evaluator: &mut Evaluator,
    function: &Function,
    arguments: &[Code],
    frame: &Frame<Bounded>,
) -> Option<Result<Bounded>> {
    let (Slope::OfALaw(value), [law, time]) = (function.slope, arguments) else { return None };
    let formula = formula_of(evaluator, law).filter(|formula| !evaluator.program.solves_again(formula.body(), None))?;

    // Only the table shows that the formula is a law. Within a search or an integral, the first table stands for all.
    if !evaluator.work.is_inside() || !evaluator.work.memo.has_checked(formula) {
        if let Err(error) = Interpreter::new(&Doubles, evaluator, frame.clone()).value(law) {
            return Some(Err(error));
        }
        evaluator.work.memo.note_as_checked(formula);
    }
    evaluator.method_log.note(Methods::ESTIMATED);
    let time = Interpreter::new(&Doubles, evaluator, frame.clone()).number(time).ok()?;
    let frame = frame.map(|number| (*number).into());
    let found = Differentiator::new(evaluator).of_tails(value, formula, &time.into(), &frame).ok()?.value();
    let is_allowed = found.value.is_normal() && found.value > 0.0 && (found.value < 1.0 || !value.is_a_tail());
    (is_allowed && found.is_within(KNOWN)).then_some(Ok(Bounded { origin: Origin::Solved, ..found }))
}
