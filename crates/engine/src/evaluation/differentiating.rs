//! Evaluates a program in numbers that carry their derivatives, beside the evaluator whose run it is.
//!
//! All that reads no variable of a derivative is left to that evaluator. A measure or a calculation that reads one is
//! undecided, so that differences take over.

use relitab_arithmetic::{Bounded, Origin, Taylor, undecided};
use relitab_base::{Place, Result};
use relitab_expr::{
    Calculation, Call, Code, Context, Derivatives, Estimated, Frame, Function, Interpreter, LawValue, Op, Operands,
    Operation, Slope, Target, Value,
};
use relitab_markov::Methods;
use relitab_models::Axes;
use rustc_hash::FxHashMap;

use super::evaluator::Evaluator;
use crate::program::GlobalDefinition;

/// The context in which the interpreter differentiates.
pub(super) struct Differentiator<'a, 'p> {
    evaluator: &'a mut Evaluator<'p>,
    /// The parameters that are set in here, the innermost last.
    set: Vec<(usize, Value<Taylor>)>,
    /// The axes of those parameters.
    axes: Axes,
    /// The number of derivatives that are open, which is the index of the next infinitesimal.
    order: u32,
    /// The globals that have been worked out since a parameter was last set.
    known: FxHashMap<usize, Value<Taylor>>,
    /// The globals that are being evaluated.
    open: Vec<usize>,
}

/// The value of a `derivative` by the rules of differentiation; `None` where they give no finite one.
pub(super) fn exact_derivative(
    evaluator: &mut Evaluator,
    calculation: &Calculation,
    frame: &Frame<Bounded>,
) -> Option<Bounded> {
    let slope =
        Differentiator::new(evaluator).derivative(calculation, &frame.map(|number| (*number).into())).ok()?.value();
    (slope.value.is_finite() && !slope.is_unknown()).then_some(Bounded { origin: Origin::Solved, ..slope })
}

/// The calculation of a law that is given by a formula for one of its tails, if that is what some code stands for.
pub(super) fn formula_of<'c>(evaluator: &Evaluator<'c>, mut code: &'c Code) -> Option<&'c Calculation> {
    // A longer chain of names would be a cycle.
    for _ in 0..evaluator.program.globals.len() + 1 {
        match &code.op {
            Op::Calculus(law) if law.operation.gives_a_tail() => return Some(law),
            Op::Global(id) => match evaluator.program.definition(*id, &evaluator.point, &code.place) {
                Ok(GlobalDefinition::Code(definition)) => code = definition,
                _ => break,
            },
            _ => break,
        }
    }
    None
}

impl<'a, 'p> Differentiator<'a, 'p> {
    /// A differentiator at the evaluator's point, in which nothing varies yet.
    pub fn new(evaluator: &'a mut Evaluator<'p>) -> Self {
        Self { evaluator, set: Vec::new(), axes: 0, order: 0, known: FxHashMap::default(), open: Vec::new() }
    }

    fn value(&mut self, code: &Code, frame: &Frame<Taylor>) -> Result<Value<Taylor>> {
        Interpreter::new(&Derivatives, self, frame.clone()).value(code)
    }

    /// The value of some code while some variables have values.
    fn with(
        &mut self,
        settings: Vec<(Target, Value<Taylor>)>,
        code: &Code,
        frame: &Frame<Taylor>,
    ) -> Result<Value<Taylor>> {
        if settings.iter().any(|(target, _)| matches!(target, Target::Cases { .. })) {
            return Err(undecided());
        }
        let (axes, depth, mut frame) = (self.axes, self.set.len(), frame.clone());
        for (target, value) in settings {
            match target {
                Target::Slot(slot) => frame.set(slot, value.number(&code.place)?),
                Target::Parameter { id, axis } => {
                    self.set.push((id, value));
                    self.axes |= 1 << axis;
                }
                Target::Cases { .. } => unreachable!("a case is left to differences"),
            }
        }
        let outer = std::mem::take(&mut self.known);
        let result = Interpreter::new(&Derivatives, self, frame).value(code);
        self.set.truncate(depth);
        (self.axes, self.known) = (axes, outer);
        result
    }

    /// Does some work with one more infinitesimal, whose index it is given.
    fn one_order_higher<T>(&mut self, work: impl FnOnce(&mut Self, u32) -> Result<T>) -> Result<T> {
        if self.order == Taylor::MAX_ORDER {
            return Err(undecided());
        }
        self.order += 1;
        let result = work(self, self.order - 1);
        self.order -= 1;
        result
    }

    fn derivative(&mut self, calculation: &Calculation, frame: &Frame<Taylor>) -> Result<Taylor> {
        let (target, body) = (calculation.variables[0].1, calculation.body());
        let present = self.value(&calculation.parts[0], frame)?.number(&body.place)?;
        self.one_order_higher(|this, index| {
            let value = this.with(vec![(target, Value::Number(present.varying(index)))], body, frame)?;
            Ok(value.number(&body.place)?.slope(index))
        })
    }

    /// A function of a law at a time, from the formula of its tails. This does not check that the formula is a law.
    pub fn of_tails(
        &mut self,
        value: LawValue,
        law: &Calculation,
        time: &Taylor,
        frame: &Frame<Taylor>,
    ) -> Result<Taylor> {
        let mut end = |code: &Code| Result::Ok(self.value(code, frame)?.number(&code.place)?.value());
        let (low, high, at) = (end(&law.parts[0])?, end(&law.parts[1])?, time.value());
        let is_at_an_end = [low, high].iter().any(|end| at.value == end.value || at.overlaps(*end));
        if is_at_an_end || at.value < low.value || at.value > high.value {
            let below = f64::from(at.value >= high.value);
            return match value {
                _ if is_at_an_end && self.order > 0 => Err(undecided()),
                LawValue::Below => Ok(below.into()),
                LawValue::Above => Ok((1.0 - below).into()),
                LawValue::Density if !is_at_an_end => Ok(0.0.into()),
                LawValue::Density | LawValue::Hazard => Err(undecided()),
            };
        }
        self.one_order_higher(|this, free| {
            let mut tails = |time: &Taylor| {
                let settings = vec![(law.variables[0].1, Value::Number(time.clone()))];
                let tails = this.with(settings, law.body(), frame).ok()?;
                Vec::from_iter(tails.numbers().into_iter().cloned()).try_into().ok()
            };
            value.of(&mut tails, time, free).ok_or_else(undecided)
        })
    }

    /// The variables in some slots as doubles, if neither they nor some axes vary.
    fn fixed(
        &self,
        axes: Axes,
        slots: impl IntoIterator<Item = usize>,
        frame: &Frame<Taylor>,
    ) -> Option<Frame<Bounded>> {
        frame.convert(slots, Taylor::constant).filter(|_| axes & self.axes == 0)
    }

    fn varies(&self, code: &Code, frame: &Frame<Taylor>) -> bool {
        self.fixed(self.evaluator.program.dependence([code]).axes, code.free_slots(), frame).is_none()
    }
}

impl Context<Derivatives> for Differentiator<'_, '_> {
    fn global(&mut self, id: usize, place: &Place) -> Result<Value<Taylor>> {
        let set = self.set.iter().rfind(|(set, _)| *set == id).map(|(_, value)| value);
        if let Some(value) = set.or_else(|| self.known.get(&id)) {
            return Ok(value.clone());
        }
        let program = self.evaluator.program;
        let value = if program.globals[id].dependence.axes & self.axes == 0 {
            self.evaluator.global(id, place)?.map(&|number| (*number).into())
        } else {
            let definition = program.definition(id, &self.evaluator.point, place)?;
            program.check_nesting(id, &self.open, place)?;
            self.open.push(id);
            let value = definition.evaluate(&mut Interpreter::new(&Derivatives, self, Frame::default()));
            self.open.pop();
            value?
        };
        self.known.insert(id, value.clone());
        Ok(value)
    }

    fn measure(&mut self, call: &Call, frame: &Frame<Taylor>) -> Result<Taylor> {
        let frame = self.fixed(self.evaluator.program.of_a_call(call).axes, call.free_slots(), frame);
        self.evaluator.measure(call, &frame.ok_or_else(undecided)?).map(Taylor::from)
    }

    fn calculate(&mut self, code: &Code, frame: &Frame<Taylor>) -> Result<Value<Taylor>> {
        if let Some(frame) = self.fixed(self.evaluator.program.dependence([code]).axes, code.free_slots(), frame) {
            return Ok(self.evaluator.calculate(code, &frame)?.map(&|number| (*number).into()));
        }
        match &code.op {
            Op::Calculus(inner) if inner.operation == Operation::Derivative => {
                self.derivative(inner, frame).map(Value::Number)
            }
            Op::Calculus(with) if with.operation == Operation::With => {
                let setting = |((_, target), code): (&(String, Target), &Code)| Ok((*target, self.value(code, frame)?));
                let settings = with.variables.iter().zip(&with.parts).map(setting).collect::<Result<_>>()?;
                self.with(settings, with.body(), frame)
            }
            _ => Err(undecided()),
        }
    }

    fn estimate(&mut self, _: &Estimated, _: Operands<Taylor>) -> Option<Result<Taylor>> {
        self.evaluator.method_log.note(Methods::ESTIMATED);
        None
    }

    fn of_a_formula(
        &mut self,
        function: &Function,
        arguments: &[Code],
        frame: &Frame<Taylor>,
    ) -> Option<Result<Taylor>> {
        let (Slope::OfALaw(value), [law, time]) = (function.slope, arguments) else { return None };
        // A name that is set in here no longer stands for its definition.
        let holds_a_law = self.set.iter().any(|(_, value)| matches!(value, Value::Law(_)));
        if holds_a_law || !(self.varies(law, frame) || self.varies(time, frame)) {
            return None;
        }
        let formula = formula_of(self.evaluator, law)?;
        let time = self.value(time, frame).and_then(|value| value.number(&time.place));
        Some(time.and_then(|time| self.of_tails(value, formula, &time, frame)))
    }
}
