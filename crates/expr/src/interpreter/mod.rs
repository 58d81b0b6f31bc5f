//! The interpreter, which gives compiled code its meaning in any kind of number.
//!
//! Rounding decides nothing here. Where a number leaves a doubt that matters, the context is asked to settle the
//! expression that gave it.

mod context;
mod families;
mod frame;
mod label_cache;
mod laws;
mod record;
mod time;
mod value_functions;

pub use context::Context;
pub use frame::Frame;
pub use record::{Constants, record};
pub use time::{TIME, TimeDependence, Trend};

use std::rc::Rc;

use relitab_arithmetic::{Doubt, Enclosure, not_rational, undecided, undefined};
use relitab_base::threads::checkpoint;
use relitab_base::{Error, Result};
use smallvec::SmallVec;

use super::code::{Code, Op, PartFunction};
use super::functions::{Arguments, Function, MAX, MIN, Operands};
use super::kinds::{Arithmetic, Operand};
use super::syntax::{Folding, Operator};
use super::value::{Value, as_whole};
use super::value_functions::ValueFunction;
use label_cache::LabelCache;

/// The most terms of a sum, or of sums within one another.
const MAX_TERMS: i64 = 100_000_000;
/// The most items of a list, or of lists within one another. They take some 40 bytes each.
const MAX_ITEMS: i64 = 20_000_000;

/// Evaluates code in the kind of number `A`, with the variables of a frame and the globals of a run.
pub struct Interpreter<'a, A: Arithmetic> {
    pub numbers: &'a A,
    pub(super) context: &'a mut dyn Context<A>,
    pub frame: Frame<A::Number>,
    pub(super) label_cache: LabelCache<A::Number>,
}

impl<'a, A: Arithmetic> Interpreter<'a, A> {
    /// An interpreter for the run that `context` stands for, with the variables of `frame`.
    pub fn new(numbers: &'a A, context: &'a mut dyn Context<A>, frame: Frame<A::Number>) -> Self {
        Self { numbers, context, frame, label_cache: LabelCache::default() }
    }

    /// Whether some code reads a value that the present trial has drawn.
    pub fn is_drawn(&self, code: &Code) -> bool {
        self.context.is_drawn(code)
    }

    /// Another interpreter of the same run, with other variables.
    pub fn in_frame(&mut self, frame: Frame<A::Number>) -> Interpreter<'_, A> {
        Interpreter::new(self.numbers, self.context, frame)
    }

    /// An enclosure of an expression over ranges of its variables, at any time.
    pub fn enclose(&mut self, code: &Code, frame: &Frame<Enclosure>) -> Enclosure {
        self.context.enclose(code, frame)
    }

    /// The value of an expression, which may be a number, a list or a law.
    pub fn value(&mut self, code: &Code) -> Result<Value<A::Number>> {
        match &code.op {
            Op::Global(id) => self.context.global(*id, &code.place),
            Op::List(items) => Ok(Value::List(items.iter().map(|item| self.value(item)).collect::<Result<_>>()?)),
            Op::Numbers(column) => {
                let items = column.iter().map(|number| self.numbers.literal(&(*number).into()).map(Value::Number));
                items.collect::<Result<_>>().map(Value::List)
            }
            Op::Fold { folding: Folding::List, slot, parts, .. } => self.list(*slot, parts),
            Op::Law(form, arguments) => Ok(Value::Law(Rc::new(self.distribution(form, arguments)?))),
            Op::ValueFunction(function, arguments) => {
                self.apply(code, function, arguments).map_err(|error| error.at(&code.place))
            }
            Op::Calculus(_) => self.context.calculate(code, &self.frame).map_err(|error| error.at(&code.place)),
            Op::Measure(call) if call.measure.gives_a_law() => {
                self.context.calculate(code, &self.frame).map_err(|error| error.at(&code.place))
            }
            Op::Shared(shared) => self.shared(shared),
            Op::Index(parts) => self.item(parts),
            Op::Family(reading) => self.members(reading).map_err(|error| error.at(&code.place)),
            Op::If(parts) => self.choose(&parts[0], |this, holds| this.value(&parts[if holds { 1 } else { 2 }])),
            _ => self.number(code).map(Value::Number),
        }
    }

    /// The value of an expression that must be a number.
    #[inline]
    pub fn number(&mut self, code: &Code) -> Result<A::Number> {
        match &code.op {
            Op::Constant(literal) => self.numbers.literal(literal),
            Op::Slot(slot) => Ok(self.frame.get(*slot).clone()),
            _ => self.compound(code).map_err(|error| error.at(&code.place)),
        }
    }

    fn compound(&mut self, code: &Code) -> Result<A::Number> {
        let numbers = self.numbers;
        match &code.op {
            Op::Negate(inner) => numbers.subtract(&numbers.whole(0), &self.number(inner)?),
            Op::Not(inner) => numbers.operate(Operator::Equal, &self.condition(inner)?, &numbers.whole(0)),
            Op::Binary(operator @ (Operator::And | Operator::Or), sides) => self.connective(*operator, sides),
            Op::Binary(operator, sides) => {
                let operands = [self.number(&sides[0])?, self.number(&sides[1])?];
                let result = numbers.operate(*operator, &operands[0], &operands[1])?;
                self.settled_if_in_doubt(Doubt::Value, code, result, &operands)
            }
            Op::Function(function, arguments) => self.call(code, function, arguments),
            Op::Fold { folding, slot, parts, .. } if *folding != Folding::List => {
                self.fold(code, *folding, *slot, parts)
            }
            Op::Measure(call) if call.measure.gives_a_law() => self.value(code)?.number(&code.place),
            Op::Measure(call) => self.context.measure(call, &self.frame),
            Op::Global(id) => self.context.global(*id, &code.place)?.number(&code.place),
            Op::Parts(parts) => self
                .context
                .state_of_parts(parts.reading)
                .ok_or_else(|| Error::input("the state of a part cannot be read here").hint(PartFunction::PLACES)),
            Op::Lenient(comparison) => self.leniently(comparison),
            Op::Columns(_) => Err(not_rational("a measure from each state")),
            Op::Constant(_) | Op::Slot(_) => self.number(code),
            Op::List(_)
            | Op::Numbers(_)
            | Op::Fold { .. }
            | Op::Law(..)
            | Op::ValueFunction(..)
            | Op::Calculus(_)
            | Op::Index(_)
            | Op::Family(_)
            | Op::If(_)
            | Op::Shared(_) => self.value(code)?.number(&code.place),
        }
    }

    /// The value of a comparison in which an undefined side is unequal to all.
    fn leniently(&mut self, comparison: &Code) -> Result<A::Number> {
        match self.number(comparison) {
            Err(error) if error.is_of_an_undefined_number() => {
                Ok(self.numbers.whole(matches!(comparison.op, Op::Binary(Operator::Unequal, _)).into()))
            }
            outcome => outcome,
        }
    }

    /// The value of an expression, settled exactly if rounding leaves what `doubt` asks of it open.
    #[inline(always)]
    pub fn settled_number(&mut self, doubt: Doubt, code: &Code) -> Result<A::Number> {
        let number = self.number(code)?;
        self.settled_if_in_doubt(doubt, code, number, &[])
    }

    /// Passes on the number that `code` gave from `operands`, or settles it if it is in doubt.
    #[inline(always)]
    fn settled_if_in_doubt(
        &mut self,
        doubt: Doubt,
        code: &Code,
        number: A::Number,
        operands: &[A::Number],
    ) -> Result<A::Number> {
        if self.numbers.is_in_doubt(&number, doubt) { self.settled(code, doubt, number, operands) } else { Ok(number) }
    }

    /// Settles a number that is in doubt, by asking the context for the exact value of the `code` that gave it.
    /// `operands` are shown in the error for an undefined result.
    #[cold]
    pub(super) fn settled(
        &mut self,
        code: &Code,
        doubt: Doubt,
        number: A::Number,
        operands: &[A::Number],
    ) -> Result<A::Number> {
        if let Some(exact) = self.context.settle(code, doubt, &self.frame)? {
            return Ok(exact);
        }
        self.unsettled(code, doubt, number, operands)
    }

    /// A number in doubt that exact arithmetic cannot settle: passed on if it has only lost digits, and else an error.
    #[cold]
    fn unsettled(&self, code: &Code, doubt: Doubt, number: A::Number, operands: &[A::Number]) -> Result<A::Number> {
        if self.numbers.nearest(&number).is_some_and(f64::is_nan) && !operands.is_empty() {
            return Err(undefined(operands.iter().filter_map(|operand| self.numbers.nearest(operand))));
        }
        self.numbers.accept_unsettled(number, doubt).ok_or_else(|| {
            let error = Error::accuracy("rounding could decide this, and it is too long to be worked out exactly");
            error.at(&code.place).hint("shorten the sums and products in it, or write their closed forms")
        })
    }

    /// The truth of a condition: 1 where its value is not 0, and 0 elsewhere.
    #[inline]
    pub fn condition(&mut self, code: &Code) -> Result<A::Number> {
        let number = self.settled_number(Doubt::Sign, code)?;
        self.numbers.operate(Operator::Unequal, &number, &self.numbers.whole(0)).map_err(|error| error.at(&code.place))
    }

    #[inline]
    fn known(&self, number: &A::Number, code: &Code) -> Result<f64> {
        self.numbers.nearest(number).ok_or_else(|| undecided().at(&code.place))
    }

    /// The value of an expression that must be one whole number.
    #[inline]
    pub fn whole(&mut self, code: &Code) -> Result<i64> {
        let number = self.settled_number(Doubt::Wholeness, code)?;
        as_whole(self.known(&number, code)?, &code.place)
    }

    /// Evaluates one of two branches or, in a kind of number that cannot branch, selects between both.
    #[inline]
    fn choose(
        &mut self,
        condition: &Code,
        mut branch: impl FnMut(&mut Self, bool) -> Result<Value<A::Number>>,
    ) -> Result<Value<A::Number>> {
        let (numbers, condition) = (self.numbers, self.condition(condition)?);
        match numbers.nearest(&condition) {
            Some(known) => branch(self, known != 0.0),
            None => numbers.select(&condition, &mut |holds| branch(self, holds)),
        }
    }

    /// The value of `and` or `or`. The right side is evaluated only where the left one leaves the result open.
    fn connective(&mut self, operator: Operator, [left, right]: &[Code; 2]) -> Result<A::Number> {
        let decisive = operator == Operator::Or;
        let result = self.choose(left, |this, holds| {
            let result = if holds == decisive { this.numbers.whole(holds.into()) } else { this.condition(right)? };
            Ok(Value::Number(result))
        });
        result?.number(&left.place)
    }

    fn call(&mut self, code: &Code, function: &'static Function, arguments: &[Code]) -> Result<A::Number> {
        let (mut law, mut numbers) = (None, SmallVec::<[A::Number; 2]>::new());
        let takes_a_law = function.arguments.laws() > 0;
        if takes_a_law && let Some(value) = self.context.of_a_formula(function, arguments, &self.frame) {
            return value;
        }
        let may_take_a_list = arguments.len() == 1 && matches!(function.arguments, Arguments::Law | Arguments::Several);
        let (first, others) = arguments.split_at(usize::from(takes_a_law || may_take_a_list));
        if let [first] = first {
            match self.value(first)? {
                value @ Value::List(_) if let Some(of_a_list) = ValueFunction::in_place_of(function) => {
                    let operand = Operand { value, place: &first.place };
                    return self.apply_to(code, of_a_list, &[operand])?.number(&code.place);
                }
                value if takes_a_law => law = Some(value.distribution(&first.place)?),
                value => numbers.push(value.number(&first.place)?),
            }
        }
        for other in others {
            numbers.push(self.number(other)?);
        }

        let operands = || Operands { law: law.as_deref(), numbers: &numbers };
        let estimated = law.as_ref().and_then(|law| function.estimated(law.law.as_ref()?));
        let result = estimated.and_then(|estimated| self.context.estimate(estimated, operands()));
        let result = result.unwrap_or_else(|| self.numbers.call(function, operands()))?;
        self.settled_if_in_doubt(Doubt::Value, code, result, &numbers)
    }

    fn fold(&mut self, code: &Code, folding: Folding, slot: usize, [from, to, body]: &[Code; 3]) -> Result<A::Number> {
        let numbers = self.numbers;
        if folding == Folding::Sum && numbers.nearest(&self.number(to)?) == Some(f64::INFINITY) {
            return self.context.calculate(code, &self.frame)?.number(&code.place);
        }
        if folding == Folding::Product
            && let Some(product) = self.context.product_to_a_range(slot, [from, to, body], &self.frame)
        {
            return Ok(product);
        }
        let mut total = None;
        self.each(slot, [from, to], MAX_TERMS, &mut |this| {
            let term = this.number(body)?;
            total = Some(match (total.take(), folding) {
                (None, _) => term,
                (Some(total), Folding::Sum) => numbers.operate(Operator::Add, &total, &term)?,
                (Some(total), Folding::Product) => numbers.operate(Operator::Multiply, &total, &term)?,
                (Some(total), Folding::Least) => numbers.call(&MIN, Operands { law: None, numbers: &[total, term] })?,
                (Some(_), Folding::List) => unreachable!("a list is no number, and `value` makes it"),
                (Some(total), Folding::Greatest) => {
                    numbers.call(&MAX, Operands { law: None, numbers: &[total, term] })?
                }
            });
            Ok(())
        })?;
        let total = total.map_or_else(|| numbers.literal(&folding.identity().into()), Ok)?;
        // A doubt stays with the total, so the whole is settled once.
        self.settled_if_in_doubt(Doubt::Value, code, total, &[])
    }

    /// The value of `list(i in a..b, e)`.
    fn list(&mut self, slot: usize, [from, to, body]: &[Code; 3]) -> Result<Value<A::Number>> {
        let mut items = Vec::new();
        self.each(slot, [from, to], MAX_ITEMS, &mut |this| this.value(body).map(|item| items.push(item)))?;
        Ok(Value::List(items.into()))
    }

    /// Runs `body` with each whole number of a range in a slot. `most` bounds their count times
    /// those of the loops around.
    pub fn each(
        &mut self,
        slot: usize,
        [from, to]: [&Code; 2],
        most: i64,
        body: &mut dyn FnMut(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let (first, last) = (self.whole(from)?, self.whole(to)?);
        let around = self.frame.rounds;
        let rounds = around.saturating_mul((last - first + 1).max(1));
        if rounds > most {
            return Err(to.place.error(match around {
                1 => format!("the range {first}..{last} has more than {most} values"),
                _ => format!("with the loops around it, the range {first}..{last} makes more than {most} rounds"),
            }));
        }

        self.frame.rounds = rounds;
        let outcome = (first..=last).try_for_each(|index| {
            checkpoint();
            self.frame.set(slot, self.numbers.whole(index));
            body(self)
        });
        self.frame.rounds = around;
        outcome
    }
}
