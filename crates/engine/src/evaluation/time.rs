//! How an expression depends on `time()`, read off its own formula: whether it only jumps, and when it repeats.

use relitab_arithmetic::Bounded;
use relitab_calculus::{Breakpoint, Extent, Span};
use relitab_expr::{Code, Doubles, Frame, GraphShape, Interpreter, Op, Target, TimeDependence, Trend, Value};
use relitab_models::Setting;

use super::breakpoints::Univariate;
use super::calculus_body::setting_of;
use super::evaluator::Evaluator;
use crate::program::GlobalDefinition;

/// The most terms that are examined of a sum that reads the time.
const MAX_TERMS: usize = 100_000;

impl TimeDependence for Evaluator<'_> {
    fn is_read_by(&self, code: &Code) -> bool {
        self.program.reads_time(code)
    }

    fn set(&mut self, time: Option<Bounded>) -> Option<Bounded> {
        let (id, axis) = self.program.time?;
        // It comes first among the parameters that are set, since the others come and go in turn.
        let is_set = self.point.bound.first().is_some_and(|(bound, _)| *bound == id);
        let before = is_set.then(|| self.point.bound.remove(0).1);
        self.point.bound.splice(..0, time.map(|time| (id, Value::Number(time))));
        self.set(axis, time.map_or(Setting::UNSET, |time| setting_of(&Value::Number(time))));
        before.map(|before| *before.numbers()[0])
    }

    fn trend(&mut self, code: &Code, frame: &Frame<Bounded>) -> Trend {
        TimeAnalyser::new(self, frame).trend(code)
    }

    fn period(&mut self, code: &Code, frame: &Frame<Bounded>) -> Option<f64> {
        TimeAnalyser::new(self, frame).period(code)
    }

    fn breakpoints(&mut self, code: &Code, frame: &Frame<Bounded>, times: Span) -> Option<Vec<Breakpoint>> {
        self.function_of_time(code, frame)
            .map_or(Some(Vec::new()), |along| self.as_one_calculation(|this| along.breakpoints(this, times)))
    }

    fn extent(&mut self, code: &Code, frame: &Frame<Bounded>, times: Span) -> Extent {
        self.function_of_time(code, frame)
            .map_or(Extent::UNKNOWN, |along| self.as_one_calculation(|this| along.extent(this, times)))
    }
}

impl Evaluator<'_> {
    fn function_of_time<'c>(&self, code: &'c Code, frame: &'c Frame<Bounded>) -> Option<Univariate<'c>> {
        self.program.time.map(|(id, axis)| Univariate {
            code,
            variable: Target::Parameter { id, axis },
            frame,
            averaged: &[],
        })
    }

    /// Lets some work count as a calculation of its own, unless it is part of one.
    fn as_one_calculation<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        self.work.enter();
        let result = work(self);
        self.work.leave();
        result
    }
}

/// Walks an expression at the evaluator's point, to find its trend or its period.
pub(super) struct TimeAnalyser<'a, 'p> {
    pub(super) evaluator: &'a mut Evaluator<'p>,
    frame: Frame<Bounded>,
}

impl<'a, 'p> TimeAnalyser<'a, 'p> {
    fn new(evaluator: &'a mut Evaluator<'p>, frame: &Frame<Bounded>) -> Self {
        Self { evaluator, frame: frame.clone() }
    }

    /// The value of some code; `None` if it has none, which is reported by whoever needs it.
    fn value(&mut self, code: &Code) -> Option<Value<Bounded>> {
        let mut run = Interpreter::new(&Doubles, self.evaluator, std::mem::take(&mut self.frame));
        let value = run.value(code).ok();
        self.frame = run.frame;
        value
    }

    /// The value of some code as a double; NaN if it fails or is no number.
    pub(super) fn number(&mut self, code: &Code) -> f64 {
        if let Some(Value::Number(number)) = self.value(code) { number.value } else { f64::NAN }
    }

    /// Does some work on the definition of a global; `None` for the time itself.
    pub(super) fn inside<T>(
        &mut self,
        id: usize,
        code: &Code,
        work: impl FnOnce(&mut Self, &'p Code) -> T,
    ) -> Option<T> {
        let Ok(GlobalDefinition::Code(definition)) =
            self.evaluator.program.definition(id, &self.evaluator.point, &code.place)
        else {
            return None;
        };
        let around = std::mem::take(&mut self.frame);
        let result = work(self, definition);
        self.frame = around;
        Some(result)
    }

    /// Does some work for each value of a sum's variable.
    pub(super) fn each_term(
        &mut self,
        slot: usize,
        [from, to, body]: &[Code; 3],
        mut work: impl FnMut(&mut Self, &Code),
    ) {
        let (first, last) = (self.number(from), self.number(to));
        for index in (0..MAX_TERMS).map(|count| first + count as f64).take_while(|index| *index <= last) {
            self.frame.set(slot, Bounded::exact(index));
            work(self, body);
        }
    }
}

/// The shape of the graph of the function that some code calls; plain for any other code.
pub(super) fn shape(code: &Code) -> GraphShape {
    if let Op::Function(function, _) = &code.op { function.shape } else { GraphShape::Plain }
}

/// Whether some code takes only whole values, as a comparison or `floor` does.
pub(super) fn is_a_step(code: &Code) -> bool {
    match &code.op {
        Op::Binary(operator, _) => operator.gives_a_truth(),
        Op::Not(_) => true,
        _ => matches!(shape(code), GraphShape::Steps(_)),
    }
}
