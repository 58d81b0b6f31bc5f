//! Evaluates a program in exact numbers: for a closed form, for a proof, or to settle a doubt.

use std::rc::Rc;

use relitab_arithmetic::algebra::MAX_SYMBOLS;
use relitab_arithmetic::{Bounded, Doubt, Exact, Real, not_rational, undecided};
use relitab_base::{Error, ErrorKind, Place, Result};
use relitab_expr::{Arithmetic, Call, Code, Context, Frame, Interpreter, Op, Value};
use relitab_markov::Methods;
use relitab_models::MethodLog;

use super::bindings::RunBindings;
use super::evaluator::Evaluator;
use crate::program::{Program, SweepPoint};

/// The precisions with which a doubt is tried, in order. If numbers tie at the first, the second tells apart all that
/// doubles can hold.
const SETTLING_BITS: [usize; 2] = [192, 1280];
/// Values of a numerical method count as equal if their bounds overlap and are this narrow, relatively.
const MAX_TIE: f64 = 1e-12;
/// An error below this may be that of the first precision, as in 1 - F far out, even where an input has an error too.
const LAST_BITS: f64 = 1e-45;
/// The relative precision of two doubles, beyond which more bits would gain nothing.
const ALL_DIGITS: f64 = 1e-31;

/// How many exact operations something is worth. A million take a few seconds.
#[derive(Debug, Clone, Copy)]
pub enum Budget {
    /// A value of one run of a sweep.
    Run = 30_000,
    /// A cell of a table.
    Cell = 300_000,
    /// A comparison or a rounding that doubles leave in doubt.
    Decision = 500_000,
    /// A verdict, or the one value that a user has asked for.
    Verdict = 3_000_000,
}

/// The context in which the interpreter evaluates one run in exact numbers.
pub struct ExactRun<'a, 'p> {
    numbers: &'a Exact,
    bindings: Rc<RunBindings<'p, Real>>,
    /// An evaluator at the same point. It gives the measures that have no closed form, each with its error.
    evaluator: Option<&'a mut Evaluator<'p>>,
}

impl<'a, 'p> ExactRun<'a, 'p> {
    /// A run whose values are rational functions of the axes in `symbols`, which ignore their values at the point.
    pub fn symbolic(program: &'p Program, point: SweepPoint, symbols: &[usize], numbers: &'a Exact) -> Result<Self> {
        if symbols.len() > MAX_SYMBOLS {
            return Err(Error::input(format!("there may be at most {MAX_SYMBOLS} symbols")));
        }
        let bound = symbols.iter().enumerate().map(|(symbol, axis)| (*axis, Real::symbol(symbol)));
        Ok(Self { numbers, bindings: Rc::new(RunBindings::new(program, point, bound)), evaluator: None })
    }

    /// The run that an evaluator is at.
    pub fn beside(evaluator: &'a mut Evaluator<'p>, numbers: &'a Exact) -> Self {
        let bindings = Rc::new(RunBindings::new(evaluator.program, evaluator.point.clone(), []));
        Self { numbers, bindings, evaluator: Some(evaluator) }
    }

    /// The value of a measure or a nameless expression.
    pub fn number(&mut self, id: usize) -> Result<Real> {
        let place = &self.bindings.program.code(id).place;
        self.global(id, place)?.number(place)
    }

    fn closed_form(&mut self, call: &Call, frame: &Frame<Real>) -> Result<Real> {
        let bindings = self.bindings.clone();
        if bindings.program.reads_time_inside(call) {
            return Err(not_rational("a measure that reads `time()`"));
        }
        let run = &mut Interpreter::new(self.numbers, self, frame.clone());
        bindings.program.model(call.model).exact(call, &bindings.model_cache(call.model), run)
    }

    /// The value of a call: its closed form if it has one, or else a numerical value with its error. `solved` gives the
    /// value in doubles, from the variables in doubles.
    fn value_of(
        &mut self,
        call: &Call,
        frame: &Frame<Real>,
        solved: impl FnOnce(&mut Evaluator, &Frame<Bounded>) -> Result<(Bounded, Methods)>,
    ) -> Result<Real> {
        let numbers = self.numbers;
        let Some(evaluator) = &mut self.evaluator else { return self.closed_form(call, frame) };
        let in_doubles = frame.convert(call.free_slots(), |number| numbers.settled(number, Doubt::Value));
        let in_doubles = in_doubles.ok_or_else(undecided)?;

        let (value, methods) = solved(evaluator, &in_doubles)?;
        if methods.is_simulated() || (evaluator.is_planning && call.in_measure) {
            return numbers.typed(value.value);
        }
        if let Some(closed) = numbers.attempt(|| self.closed_form(call, frame)) {
            return Ok(closed);
        }
        let tight = self.evaluator.as_mut().and_then(|evaluator| evaluator.solve_tightly(call, &in_doubles).ok());
        numbers.inexact("this measure", tight.filter(|tight| tight.error < value.error).unwrap_or(value))
    }
}

impl Context<Exact> for ExactRun<'_, '_> {
    fn global(&mut self, id: usize, place: &Place) -> Result<Value<Real>> {
        let bindings = self.bindings.clone();
        let global = &bindings.program.globals[id];
        // A call that reads no variable is a nameless global, whose value the evaluator has kept.
        if let Some(Code { op: Op::Measure(call), place }) = global.code.as_ref().filter(|_| global.name.is_empty())
            && !call.measure.gives_a_law()
        {
            let kept =
                |evaluator: &mut Evaluator, _: &_| Ok((evaluator.value(id)?.number(place)?, evaluator.methods(id)));
            return bindings
                .once(id, || self.value_of(call, &Frame::default(), kept).map(Value::Number))
                .map_err(|error| error.at(place));
        }
        let is_kept = match global.code.as_ref().map(|code| &code.op) {
            Some(Op::Calculus(calculation)) => global.name.is_empty() || calculation.operation.is_of_an_entry(),
            Some(Op::Measure(_)) => global.name.is_empty(),
            _ => false,
        };
        if let Some(evaluator) = self.evaluator.as_mut().filter(|_| is_kept) {
            return evaluator.value(id)?.try_map(&|number| self.numbers.adopt(*number));
        }
        bindings.global(id, place, self.numbers, self)
    }

    fn calculate(&mut self, code: &Code, frame: &Frame<Real>) -> Result<Value<Real>> {
        let (numbers, evaluator) = (self.numbers, self.evaluator.as_mut().ok_or_else(|| not_rational("this"))?);
        let frame =
            frame.convert(code.free_slots(), |number| numbers.settled(number, Doubt::Value)).ok_or_else(undecided)?;
        evaluator.calculate(code, &frame)?.try_map(&|number| numbers.adopt(*number))
    }

    fn is_drawn(&self, code: &Code) -> bool {
        self.bindings.program.is_drawn(code, &self.bindings.point)
    }

    fn measure(&mut self, call: &Call, frame: &Frame<Real>) -> Result<Real> {
        self.value_of(call, frame, |evaluator, frame| evaluator.solve(call, frame))
    }
}

/// The double for an expression, worked out exactly; `None` if that would take too long.
pub(crate) fn settle(
    evaluator: &mut Evaluator,
    code: &Code,
    doubt: Doubt,
    frame: &Frame<Bounded>,
    method_log: &MethodLog,
) -> Result<Option<Bounded>> {
    let mut settled = None;
    for bits in SETTLING_BITS {
        let numbers = Exact::with_intervals(bits, Budget::Decision as u64);
        let Some(frame) = frame.convert(code.free_slots(), |number| numbers.adopt(*number).ok()) else { break };
        let mut run = ExactRun::beside(evaluator, &numbers);

        let outcome = Interpreter::new(&numbers, &mut run, frame).number(code);
        if outcome.as_ref().is_err_and(|error| error.kind() == ErrorKind::Accuracy) {
            break;
        }
        let has_decided_by_a_tie = numbers.has_tied();
        if has_decided_by_a_tie && numbers.largest_input_error() > MAX_TIE {
            method_log.note(Methods::GUESS);
        }
        settled = Some(outcome.map(|exact| numbers.settled(&exact, doubt)));
        let is_blurred = numbers.largest_input_error() > 0.0;
        let lacks_bits = |value: &Bounded| !value.is_within(f64::EPSILON) && (!is_blurred || value.error < LAST_BITS);
        let has_cancelled = doubt == Doubt::Value && matches!(&settled, Some(Ok(Some(value))) if lacks_bits(value));
        if !has_cancelled && (!numbers.has_tied() || is_blurred) {
            break;
        }
    }
    settled.unwrap_or(Ok(None))
}

/// A measure or a nameless expression, worked out again with many bits; `None` if that is out of reach.
pub(crate) fn tighten(evaluator: &mut Evaluator, id: usize, budget: Budget) -> Option<Bounded> {
    let mut best: Option<Bounded> = None;
    for bits in SETTLING_BITS {
        let numbers = Exact::with_intervals(bits, budget as u64);
        let Ok(exact) = ExactRun::beside(evaluator, &numbers).number(id) else { break };
        let (has_tied, has_blurred) = (numbers.has_tied(), numbers.largest_input_error() > 0.0);
        if has_tied && has_blurred {
            break;
        }
        best = numbers.bounded(&exact);
        if has_blurred || (!has_tied && best.is_some_and(|best| best.error <= ALL_DIGITS * best.value.abs())) {
            break;
        }
    }
    best
}
