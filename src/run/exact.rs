//! Evaluates a program in exact numbers: for a closed form, for a proof, or to settle a doubt.

use std::rc::Rc;

use super::bindings::Bindings;
use super::evaluator::Evaluator;
use super::program::{Point, Program};
use crate::algebra::MAX_SYMBOLS;
use crate::arithmetic::{Bounded, Doubt, Exact, Real, undecided};
use crate::error::{Error, ErrorKind, Place, Result};
use crate::expr::{Call, Code, Context, Frame, Interpreter, Op, Value};
use crate::solve::Methods;

/// A doubt is tried with the first. If numbers tie there, the second tells apart all that doubles can hold.
const SETTLING_BITS: [usize; 2] = [192, 1280];
/// Values of a numerical method that are this close count as equal.
const TIE: f64 = 1e-13;
/// About a second's worth.
const SETTLING_OPERATIONS: u64 = 500_000;

pub(crate) struct ExactRun<'a, 'p> {
    numbers: &'a Exact,
    bindings: Rc<Bindings<'p, Real>>,
    /// At the same point. It gives the measures that have no closed form, each with its error.
    evaluator: Option<&'a mut Evaluator<'p>>,
}

impl<'a, 'p> ExactRun<'a, 'p> {
    /// In rational functions of some axes, which ignore their values at the point.
    pub fn symbolic(program: &'p Program, point: Point, symbols: &[usize], numbers: &'a Exact) -> Result<Self> {
        if symbols.len() > MAX_SYMBOLS {
            return Err(Error::input(format!("there may be at most {MAX_SYMBOLS} symbols")));
        }
        let bound = symbols.iter().enumerate().map(|(symbol, axis)| (*axis, Real::symbol(symbol)));
        Ok(Self { numbers, bindings: Rc::new(Bindings::new(program, point, bound)), evaluator: None })
    }

    /// The run that an evaluator is at.
    pub fn beside(evaluator: &'a mut Evaluator<'p>, numbers: &'a Exact) -> Self {
        let bindings = Rc::new(Bindings::new(evaluator.program, evaluator.point.clone(), []));
        Self { numbers, bindings, evaluator: Some(evaluator) }
    }

    /// The value of a measure or a nameless expression.
    pub fn number(&mut self, id: usize) -> Result<Real> {
        let place = &self.bindings.program.code(id).place;
        self.global(id, place)?.number(place)
    }

    fn closed_form(&mut self, call: &Call, frame: &Frame<Real>) -> Result<Real> {
        let bindings = self.bindings.clone();
        let run = &mut Interpreter::new(self.numbers, self, frame.clone());
        bindings.program.model(call.model).exact(call, &bindings.shelf(call.model), run)
    }

    /// `solved` gives the value in doubles.
    fn value_of(
        &mut self,
        call: &Call,
        frame: &Frame<Real>,
        solved: impl FnOnce(&mut Evaluator) -> Result<(Bounded, Methods)>,
    ) -> Result<Real> {
        let Some(evaluator) = &mut self.evaluator else { return self.closed_form(call, frame) };
        let (value, methods) = solved(evaluator)?;
        let is_a_stand_in = evaluator.is_planning && call.in_measure;
        if !is_a_stand_in
            && !methods.is_simulated()
            && let Some(closed) = self.numbers.attempt(|| self.closed_form(call, frame))
        {
            return Ok(closed);
        }
        self.numbers.blurred("this measure", value)
    }
}

impl Context<Exact> for ExactRun<'_, '_> {
    fn global(&mut self, id: usize, place: &Place) -> Result<Value<Real>> {
        let bindings = self.bindings.clone();
        let global = &bindings.program.globals[id];
        // A call that reads no variable is a nameless global, whose value the evaluator has kept.
        if let Some(Code { op: Op::Measure(call), place }) = global.code.as_ref().filter(|_| global.name.is_empty()) {
            let kept = |evaluator: &mut Evaluator| Ok((evaluator.value(id)?.number(place)?, evaluator.methods(id)));
            return bindings
                .once(id, || self.value_of(call, &Frame::default(), kept).map(Value::Number))
                .map_err(|error| error.at(place));
        }
        bindings.global(id, place, self.numbers, self)
    }

    fn measure(&mut self, call: &Call, frame: &Frame<Real>) -> Result<Real> {
        let numbers = self.numbers;
        self.value_of(call, frame, |evaluator| {
            let frame = frame.convert(call.free_slots(), |number| numbers.bounded(number, Doubt::Value));
            evaluator.solve(call, &frame.ok_or_else(undecided)?)
        })
    }
}

/// The double for an expression, worked out exactly; `None` if that would take too long.
pub(super) fn settle(
    evaluator: &mut Evaluator,
    code: &Code,
    doubt: Doubt,
    frame: &Frame<Bounded>,
) -> Result<Option<Bounded>> {
    let mut settled = None;
    for bits in SETTLING_BITS {
        let numbers = Exact::with_intervals(bits, TIE, SETTLING_OPERATIONS);
        let Some(frame) = frame.convert(code.free_slots(), |number| numbers.typed(number.value).ok()) else { break };
        let mut run = ExactRun::beside(evaluator, &numbers);

        let outcome =
            Interpreter::new(&numbers, &mut run, frame).number(code).map(|exact| numbers.bounded(&exact, doubt));
        if outcome.as_ref().is_err_and(|error| error.kind() == ErrorKind::Accuracy) {
            break;
        }
        settled = Some(outcome);
        if !numbers.has_tied() {
            break;
        }
    }
    settled.unwrap_or(Ok(None))
}
