//! Evaluates a program in enclosures, beside the evaluator whose run it is.
//!
//! All that is a single point is left to that evaluator, and is worked out here only if it has overflowed or
//! underflowed.

use relitab_arithmetic::{Bounded, Doubt, Enclosure, Scaled, undecided};
use relitab_base::{Place, Result};
use relitab_calculus::{Extent, Span};
use relitab_expr::{
    Arithmetic, Calculation, Call, Code, Context, Enclosures, Frame, Interpreter, Op, Operation, PartFunction, Target,
    Value,
};
use relitab_measures::{Observable, Quantity, Role, Structural};
use relitab_models::Axes;
use rustc_hash::FxHashMap;

use super::calculus;
use super::evaluator::Evaluator;
use crate::program::GlobalDefinition;

/// A product with a varying end is bounded by so many of its first factors at most.
const MAX_FACTORS: f64 = 5000.0;

/// The context in which the interpreter computes enclosures: intervals that hold all values of an expression.
pub(super) struct Encloser<'a, 'p> {
    pub evaluator: &'a mut Evaluator<'p>,
    numbers: &'a Enclosures,
    /// The parameters that are set to more than a double can hold, the innermost last, each with its axis.
    ranging: Vec<(usize, usize, Value<Enclosure>)>,
    /// The axes of the `ranging` parameters that no later setting has replaced.
    axes: Axes,
    /// The globals that have been worked out since a parameter was last set.
    known: FxHashMap<usize, Value<Enclosure>>,
    /// The globals that are being evaluated.
    open: Vec<usize>,
}

/// The extent of whatever `work` encloses. What has no enclosure may be anything.
pub(super) fn extent(evaluator: &mut Evaluator, work: impl FnOnce(&mut Encloser) -> Result<Enclosure>) -> Extent {
    let numbers = Enclosures::default();
    match work(&mut Encloser::new(evaluator, &numbers)) {
        Ok(values) => Extent { values, is_rough: numbers.take_roughness() },
        Err(_) => Extent::UNKNOWN,
    }
}

/// The value of an expression with a wide exponent, if nothing in it is left in doubt.
pub(super) fn wide_value(evaluator: &mut Evaluator, code: &Code, frame: &Frame<Bounded>) -> Option<Scaled> {
    wide_value_in(&Enclosures::default(), evaluator, code, frame)
}

/// The value of an expression with a wide exponent, in `numbers`, from which the caller can learn of an overflow.
pub(super) fn wide_value_in(
    numbers: &Enclosures,
    evaluator: &mut Evaluator,
    code: &Code,
    frame: &Frame<Bounded>,
) -> Option<Scaled> {
    let found = Encloser::new(evaluator, numbers).number(code, &frame.map(|number| (*number).into())).ok()?;
    found.point().filter(|value| !value.mantissa().is_unknown())
}

/// A point that a double can hold.
fn as_a_double(number: &Enclosure) -> Option<Bounded> {
    let point = number.point()?;
    Some(point.narrow()).filter(|narrow| point.exponent() == 0.0 || !narrow.is_out_of_range())
}

impl<'a, 'p> Encloser<'a, 'p> {
    /// An encloser at the evaluator's point, in which no parameter ranges over an interval yet.
    pub fn new(evaluator: &'a mut Evaluator<'p>, numbers: &'a Enclosures) -> Self {
        Self { evaluator, numbers, ranging: Vec::new(), axes: 0, known: FxHashMap::default(), open: Vec::new() }
    }

    /// An enclosure of an expression's value, which may be a number, a list or a law.
    pub fn value(&mut self, code: &Code, frame: &Frame<Enclosure>) -> Result<Value<Enclosure>> {
        Interpreter::new(self.numbers, self, frame.clone()).value(code)
    }

    /// An enclosure of the value of an expression that must give a number.
    pub fn number(&mut self, code: &Code, frame: &Frame<Enclosure>) -> Result<Enclosure> {
        Interpreter::new(self.numbers, self, frame.clone()).number(code)
    }

    /// Passes on an enclosure that a shorter span would not narrow.
    pub fn roughly(&self, enclosure: Enclosure) -> Enclosure {
        self.numbers.roughly(enclosure)
    }

    /// The arithmetic of enclosures in which this encloser computes.
    pub fn numbers(&self) -> &'a Enclosures {
        self.numbers
    }

    /// Does some work while some variables have values.
    pub fn with<T>(
        &mut self,
        settings: &[(Target, Value<Enclosure>)],
        frame: &mut Frame<Enclosure>,
        work: &mut dyn FnMut(&mut Self, &mut Frame<Enclosure>) -> Result<T>,
    ) -> Result<T> {
        let [(target, value), rest @ ..] = settings else { return work(self, frame) };
        let (axis, id) = match *target {
            Target::Slot(slot) => {
                frame.set(slot, *value.numbers()[0]);
                return self.with(rest, frame, work);
            }
            Target::Parameter { id, axis } => (axis, Some(id)),
            Target::Cases { axis } => (axis, None),
        };
        let (axes, depth) = (self.axes, self.ranging.len());
        let in_doubles = value.try_map(&|number| as_a_double(number).ok_or_else(undecided)).ok();
        let setting = in_doubles.map(|value| self.evaluator.bind(*target, value));
        if setting.is_some() {
            self.axes &= !(1 << axis);
        } else {
            self.ranging.push((id.ok_or_else(undecided)?, axis, value.clone()));
            self.axes |= 1 << axis;
        }
        self.known.clear();

        let result = self.with(rest, frame, work);
        if let Some(setting) = setting {
            self.evaluator.unbind(setting);
        }
        self.ranging.truncate(depth);
        self.axes = axes;
        self.known.clear();
        result
    }

    fn reads_a_range<'c>(&self, codes: impl IntoIterator<Item = &'c Code>) -> bool {
        self.axes != 0 && self.evaluator.program.dependence(codes).axes & self.axes != 0
    }

    /// The variables of some code as doubles; `None` unless all that it reads is a single point.
    fn in_doubles(&self, code: &Code, frame: &Frame<Enclosure>) -> Option<Frame<Bounded>> {
        frame.convert(code.free_slots(), as_a_double).filter(|_| !self.reads_a_range([code]))
    }

    /// All that a measure can be, by its kind and by the range of its reward.
    fn range_of(&mut self, call: &Call, frame: &Frame<Enclosure>) -> Result<Enclosure> {
        Ok(match call.measure.quantity {
            _ if !call.counted.is_empty() => Enclosure::ANY,
            Quantity::Average(Observable::Reward)
            | Quantity::At(Observable::Reward)
            | Quantity::OfParts(Structural::Probability) => self.rewards(call, frame)?,
            Quantity::Average(_)
            | Quantity::At(_)
            | Quantity::OccupationCdf
            | Quantity::OfParts(Structural::Given | Structural::Signature) => Enclosure::UNIT,
            Quantity::Accumulated(Observable::Reward) => {
                let horizon = call.argument(Role::Horizon).ok_or_else(undecided)?;
                self.rewards(call, frame)?.times(self.number(horizon, frame)?)
            }
            Quantity::Total(Observable::Reward) | Quantity::TotalToHit => {
                self.rewards(call, frame)?.times(Enclosure::NOT_NEGATIVE)
            }
            Quantity::Accumulated(_) | Quantity::Total(_) | Quantity::Frequency | Quantity::Sojourn => {
                Enclosure::NOT_NEGATIVE
            }
            Quantity::Moment | Quantity::Quantile | Quantity::States => Enclosure::NOT_NEGATIVE,
            Quantity::Next
            | Quantity::Life
            | Quantity::Filtered(_)
            | Quantity::OfParts(
                Structural::Importance(_)
                | Structural::CutSets
                | Structural::RareEvent
                | Structural::FussellVesely
                | Structural::Law,
            ) => Enclosure::ANY,
        })
    }

    /// An enclosure of a call's reward over all states and times.
    fn rewards(&mut self, call: &Call, frame: &Frame<Enclosure>) -> Result<Enclosure> {
        let (program, reward) = (self.evaluator.program, call.argument(Role::Reward).ok_or_else(undecided)?);
        let (ranges, mut frame) = (program.model(call.model).variable_ranges(), frame.clone());
        for slot in reward.free_slots().into_iter().filter(|slot| *slot >= call.first_slot) {
            let mut end = |end: &Code| self.number(end, &Frame::default());
            let range = ranges.get(slot - call.first_slot).map(|[low, high]| Ok(end(low)?.with(end(high)?)));
            frame.set(slot, range.and_then(Result::ok).unwrap_or(Enclosure::ANY));
        }
        self.at_any_time(reward, &mut frame)
    }

    /// An enclosure of an expression over all times.
    pub fn at_any_time(&mut self, code: &Code, frame: &mut Frame<Enclosure>) -> Result<Enclosure> {
        let any_time = |(id, axis)| (Target::Parameter { id, axis }, Value::Number(Enclosure::NOT_NEGATIVE));
        self.with(self.evaluator.program.time.map(any_time).as_slice(), frame, &mut |this, frame| {
            this.number(code, frame)
        })
    }

    /// An enclosure of a hitting probability over an interval of times. It is monotone in the time, so its values at
    /// the two ends enclose those between.
    fn over_times(&mut self, call: &Call, frame: &Frame<Enclosure>) -> Option<Enclosure> {
        let ([time, _], Quantity::At(Observable::Hit | Observable::NotHit)) =
            (&call.arguments[..], call.measure.quantity)
        else {
            return None;
        };
        let Op::Slot(slot) = time.op else { return None };
        let times = frame.get(slot).within(Enclosure::NOT_NEGATIVE);
        let reads_the_time = call.arguments[1].free_slots().contains(&slot);
        if reads_the_time || times.high.saturated() > relitab_markov::FOREVER {
            return None;
        }
        let mut at = |time: Scaled| {
            let mut frame = frame.clone();
            frame.set(slot, time.into());
            self.at_a_point(call, &frame)?.ok().map(Scaled::from)
        };
        Some(Enclosure::around([at(times.low)?, at(times.high)?]))
    }

    /// The variables around a call as doubles; `None` unless all that it reads is a single point.
    pub fn around_a_call(&self, call: &Call, frame: &Frame<Enclosure>) -> Option<Frame<Bounded>> {
        let is_fixed = self.evaluator.program.of_a_call(call).axes & self.axes == 0;
        frame.convert(call.free_slots(), as_a_double).filter(|_| is_fixed)
    }

    fn at_a_point(&mut self, call: &Call, frame: &Frame<Enclosure>) -> Option<Result<Bounded>> {
        let frame = self.around_a_call(call, frame)?;
        Some(self.evaluator.measure(call, &frame))
    }

    /// An enclosure of a calculation that reads more than single points, from an enclosure of its body.
    fn over_a_range(&mut self, calculation: &Calculation, frame: &Frame<Enclosure>) -> Result<Enclosure> {
        if calculation.operation.is_of_an_entry() {
            return Err(undecided());
        }
        let (body, codes) = calculation.parts.split_last().expect("it has a body");
        let values: Vec<Value<Enclosure>> = codes.iter().map(|code| self.value(code, frame)).collect::<Result<_>>()?;
        let support = |value: &Value<Enclosure>| match value {
            Value::Law(law) => {
                law.law.as_ref().map_or(Enclosure::ANY, |law| Enclosure::over_span([law.least(), law.greatest()]))
            }
            other => *other.numbers().first().copied().unwrap_or(&Enclosure::ANY),
        };
        let supports: Vec<Enclosure> = values.iter().map(support).collect();
        let ranges = match calculation.operation {
            Operation::Expectation => supports.clone(),
            _ => supports.chunks(2).map(|ends| ends[0].with(ends[ends.len() - 1])).collect(),
        };
        let targets = calculation.variables.iter().map(|(_, target)| *target);
        let settings: Vec<_> = targets.zip(ranges.iter().copied().map(Value::Number)).collect();
        let mut of_body = || self.with(&settings, &mut frame.clone(), &mut |this, frame| this.number(body, frame));

        let rough = match calculation.operation {
            Operation::Integral => {
                let integrand = of_body()?;
                if let Some(close) = self.up_to_a_moving_end(calculation, frame, [supports[0], supports[1]], integrand)
                {
                    return Ok(close);
                }
                integrand.times(supports[1].minus(supports[0]))
            }
            Operation::Expectation | Operation::Value(_) => of_body()?,
            Operation::Place(_) | Operation::Root => ranges[0],
            Operation::Derivative => Enclosure::ANY,
            Operation::With
            | Operation::Law(_)
            | Operation::Life
            | Operation::Fit(..)
            | Operation::Design(_)
            | Operation::Trials(_) => {
                return Err(undecided());
            }
        };
        Ok(self.roughly(rough))
    }

    /// An enclosure of an integral whose ends are intervals. The integral of a fixed function that keeps its sign is
    /// monotone in each end.
    fn up_to_a_moving_end(
        &mut self,
        calculation: &Calculation,
        frame: &Frame<Enclosure>,
        [from, to]: [Enclosure; 2],
        integrand: Enclosure,
    ) -> Option<Enclosure> {
        let body = calculation.body();
        let outer_slots = body.free_slots().into_iter().filter(|slot| *slot < calculation.first_slot);
        let own_axis = if let (_, Target::Parameter { axis, .. }) = calculation.variables[0] { 1 << axis } else { 0 };
        let dependence = self.evaluator.program.dependence([body]);
        if integrand.surrounds(0.0) || dependence.axes & self.axes & !own_axis != 0 || dependence.has_measures {
            return None;
        }
        let frame = frame.convert(outer_slots, as_a_double)?;
        let mut between = |ends: [Scaled; 2]| {
            calculus::integral_between(self.evaluator, calculation, &frame, ends.map(Scaled::narrow))
                .ok()
                .map(Scaled::from)
        };
        Some(Enclosure::around([between([from.high, to.low])?, between([from.low, to.high])?]))
    }
}

impl Context<Enclosures> for Encloser<'_, '_> {
    fn global(&mut self, id: usize, place: &Place) -> Result<Value<Enclosure>> {
        let program = self.evaluator.program;
        if program.globals[id].dependence.axes & self.axes == 0 {
            match self.evaluator.global(id, place) {
                Ok(Value::Number(number)) if number.is_out_of_range() => {}
                Ok(value) => return Ok(self.evaluator.enclosed(id, &value)),
                Err(error) if !error.is_of_an_undefined_number() => return Err(error),
                Err(_) => {}
            }
        }
        let set = self.ranging.iter().rfind(|(set, axis, _)| *set == id && self.axes >> axis & 1 == 1);
        if let Some(value) = set.map(|(.., value)| value).or(self.known.get(&id)) {
            return Ok(value.clone());
        }

        let definition = program.definition(id, &self.evaluator.point, place)?;
        if !matches!(definition, GlobalDefinition::Bound(_)) {
            program.check_nesting(id, &self.open, place)?;
        }
        self.open.push(id);
        let value = definition.evaluate(&mut Interpreter::new(self.numbers, self, Frame::default()));
        self.open.pop();
        value.inspect(|value| _ = self.known.insert(id, value.clone()))
    }

    fn measure(&mut self, call: &Call, frame: &Frame<Enclosure>) -> Result<Enclosure> {
        if let Some(value) = self.at_a_point(call, frame) {
            return value.map(Enclosure::from);
        }
        let range = |this: &mut Self| this.range_of(call, frame).unwrap_or(Enclosure::ANY);
        Ok(self.over_times(call, frame).unwrap_or_else(|| self.numbers.roughly(range(self))))
    }

    fn calculate(&mut self, code: &Code, frame: &Frame<Enclosure>) -> Result<Value<Enclosure>> {
        if let Op::Calculus(with) = &code.op
            && with.operation == Operation::With
        {
            let targets = with.variables.iter().map(|(_, target)| *target);
            let setting = |(target, code)| Ok((target, self.value(code, frame)?));
            let settings: Vec<_> = targets.zip(&with.parts).map(setting).collect::<Result<_>>()?;
            return self.with(&settings, &mut frame.clone(), &mut |this, frame| this.value(with.body(), frame));
        }
        if let Some(frame) = self.in_doubles(code, frame) {
            return Ok(match self.evaluator.calculate(code, &frame)? {
                Value::Number(number) if number.is_out_of_range() => {
                    Value::Number(calculus::wide_number(self.evaluator, code, &frame)?.into())
                }
                value => value.map(&|number| (*number).into()),
            });
        }
        let values = match &code.op {
            Op::Calculus(calculation) => self.over_a_range(calculation, frame)?,
            Op::Fold { slot, parts, .. } => {
                let indices = self.number(&parts[0], frame)?.with(Scaled::INFINITY.into());
                let index = [(Target::Slot(*slot), Value::Number(indices))];
                let terms = self.with(&index, &mut frame.clone(), &mut |this, frame| this.number(&parts[2], frame))?;
                self.roughly(terms.times(Enclosure::NOT_NEGATIVE))
            }
            _ => unreachable!("the interpreter does all else itself"),
        };
        Ok(Value::Number(values))
    }

    fn settle(&mut self, code: &Code, doubt: Doubt, frame: &Frame<Enclosure>) -> Result<Option<Enclosure>> {
        let Some(frame) = self.in_doubles(code, frame) else { return Ok(None) };
        self.evaluator.settle_exactly(code, doubt, &frame)?.map(|number| self.numbers.adopt(number)).transpose()
    }

    /// An enclosure of a product of probabilities whose upper end varies. Further factors can only lower it.
    fn product_to_a_range(
        &mut self,
        slot: usize,
        [from, to, factor]: [&Code; 3],
        frame: &Frame<Enclosure>,
    ) -> Option<Enclosure> {
        let ends = self.number(to, frame).ok().filter(|ends| ends.point().is_none())?.span();
        let (first, mut frame) = (self.number(from, frame).ok()?.point()?.saturated(), frame.clone());
        let last_sure = ends[0].floor().clamp(first - 1.0, first + MAX_FACTORS);
        let mut over = |indices: Span| {
            frame.set(slot, Enclosure::over_span(indices));
            self.number(factor, &frame).ok()
        };
        let [least, greatest] = over([last_sure + 1.0, ends[1].max(last_sure + 1.0)])?.span();
        let mut product = Some(Enclosure::UNIT).filter(|_| least >= 0.0 && greatest <= 1.0)?;
        for index in (first as i64..=last_sure as i64).map(|index| index as f64) {
            product = product.times(over([index; 2])?);
        }
        Some(self.roughly(product))
    }

    fn state_of_parts(&mut self, reading: PartFunction) -> Option<Enclosure> {
        Some(if reading == PartFunction::Flow { Enclosure::NOT_NEGATIVE } else { Enclosure::UNIT })
    }
}
