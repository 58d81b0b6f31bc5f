//! Calls the functions of lists and laws.

use relitab_arithmetic::Doubt;
use relitab_base::Result;
use smallvec::SmallVec;

use super::Interpreter;
use crate::code::{Code, Op};
use crate::kinds::{Arithmetic, Operand};
use crate::value::Value;
use crate::value_functions::{Evaluation, ITEM, ValueFunction, item_at};

impl<A: Arithmetic> Interpreter<'_, A> {
    /// The value of `call`, which applies a function to some arguments. A number that it gives is beyond doubt.
    pub(super) fn apply(
        &mut self,
        call: &Code,
        function: &ValueFunction,
        arguments: &[Code],
    ) -> Result<Value<A::Number>> {
        let mut operands: SmallVec<[Operand<A::Number>; 3]> = SmallVec::new();
        for (argument, (_, evaluation)) in
            arguments.iter().zip(function.arguments.iter().chain(function.arguments.last().into_iter().cycle()))
        {
            operands.push(self.operand(argument, *evaluation)?);
        }
        self.apply_to(call, function, &operands)
    }

    /// The value of `call`, whose operands have been evaluated.
    pub(super) fn apply_to(
        &mut self,
        call: &Code,
        function: &ValueFunction,
        operands: &[Operand<A::Number>],
    ) -> Result<Value<A::Number>> {
        match A::instance(&function.body)(self.numbers, operands)? {
            Value::Number(number) => self.settled_if_in_doubt(Doubt::Value, call, number, &[]).map(Value::Number),
            list_or_law => self.with_items_checked(call, &list_or_law),
        }
    }

    /// The value of `list[index]`. It computes no new number, so it has no doubt to settle.
    #[inline]
    pub(super) fn item(&mut self, [list, index]: &[Code; 2]) -> Result<Value<A::Number>> {
        // A column may have millions of numbers, of which only this one need be converted.
        if let Op::Numbers(column) = &list.op {
            let position = self.settled_number(Doubt::Wholeness, index)?;
            if let Some(position) = self.numbers.nearest(&position) {
                return self.numbers.literal(&(*item_at(column, position, &index.place)?).into()).map(Value::Number);
            }
        }
        let operands = [self.operand(list, ITEM.arguments[0].1)?, self.operand(index, ITEM.arguments[1].1)?];
        A::instance(&ITEM.body)(self.numbers, &operands)
    }

    #[inline(always)]
    fn operand<'c>(&mut self, argument: &'c Code, evaluation: Evaluation) -> Result<Operand<'c, A::Number>> {
        let place = &argument.place;
        let value = match evaluation {
            Evaluation::Value => self.value(argument)?,
            Evaluation::List => Value::List(self.value(argument)?.list(place)?),
            Evaluation::Whole => Value::Number(self.settled_number(Doubt::Wholeness, argument)?),
        };
        Ok(Operand { value, place })
    }

    /// Checks each number in a list that `call` gave. An item has no expression of its own for exact arithmetic to
    /// settle, so one that has lost digits keeps its wide bound, and one that rounding could decide is an error.
    fn with_items_checked(&self, call: &Code, value: &Value<A::Number>) -> Result<Value<A::Number>> {
        match value {
            Value::Number(number) if self.numbers.is_in_doubt(number, Doubt::Value) => {
                self.unsettled(call, Doubt::Value, number.clone(), &[]).map(Value::Number)
            }
            Value::Number(_) | Value::Law(_) => Ok(value.clone()),
            Value::List(items) => {
                items.iter().map(|item| self.with_items_checked(call, item)).collect::<Result<_>>().map(Value::List)
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use relitab_arithmetic::{Bounded, Enclosure, Exact, Field, Real};
    use relitab_base::{Place, Text};

    use super::*;
    use crate::functions::Tex;
    use crate::kinds::in_every_kind;
    use crate::{Builtin, Call, Context, Doubles, Enclosures, Frame, Op, Recording, TapeMachine};

    const TOTAL: ValueFunction = ValueFunction {
        name: "total",
        arguments: &[("[x, …]", Evaluation::List)],
        count: 1..=1,
        body: in_every_kind!(total),
        tex: Tex::Named,
    };

    const PARTIAL_SUMS: ValueFunction = ValueFunction {
        name: "partial_sums",
        arguments: &[("[x, …]", Evaluation::List)],
        count: 1..=1,
        body: in_every_kind!(partial_sums),
        tex: Tex::Named,
    };

    fn total<A: Arithmetic>(numbers: &A, x: &[Operand<A::Number>]) -> Result<Value<A::Number>> {
        let mut sum = numbers.whole(0);
        for item in x[0].items()? {
            sum = numbers.add(&sum, &item.number()?)?;
        }
        Ok(Value::Number(sum))
    }

    fn partial_sums<A: Arithmetic>(numbers: &A, x: &[Operand<A::Number>]) -> Result<Value<A::Number>> {
        let (mut sum, mut sums) = (numbers.whole(0), Vec::new());
        for item in x[0].items()? {
            sum = numbers.add(&sum, &item.number()?)?;
            sums.push(Value::Number(sum.clone()));
        }
        Ok(Value::List(sums.into()))
    }

    /// A run without parameters or models, which settles no doubt.
    struct EmptyRun;

    impl<A: Arithmetic> Context<A> for EmptyRun {
        fn global(&mut self, _: usize, _: &Place) -> Result<Value<A::Number>> {
            unreachable!("no test reads a global")
        }

        fn measure(&mut self, _: &Call, _: &Frame<A::Number>) -> Result<A::Number> {
            unreachable!("no test calls a measure")
        }
    }

    fn code(op: Op) -> Code {
        Code { op, place: Text::standalone("test", "f(x)").place }
    }

    fn constant(value: f64) -> Code {
        code(Op::Constant(value.into()))
    }

    /// `function([1, x, 4])`.
    fn of_the_list(function: &'static ValueFunction) -> Code {
        let list = code(Op::List(vec![constant(1.0), code(Op::Slot(0)), constant(4.0)]));
        code(Op::ValueFunction(function, vec![list]))
    }

    /// `mixture([0.25, 0.75], [exponential(rate = 1), exponential(rate = x)])`.
    fn mixture() -> Code {
        let Some(Builtin::OfValues(mixture)) = Builtin::named("mixture") else { panic!("it is listed") };
        let form = relitab_laws::forms().find(|form| form.name == "exponential" && form.arguments == ["rate"]).unwrap();
        let weights = vec![constant(0.25), constant(0.75)];
        let laws = [constant(1.0), code(Op::Slot(0))].map(|rate| code(Op::Law(form, vec![rate])));
        code(Op::ValueFunction(mixture, vec![code(Op::List(weights)), code(Op::List(laws.into()))]))
    }

    fn evaluate<A: Arithmetic>(numbers: &A, code: &Code, x: A::Number) -> Result<Value<A::Number>> {
        let mut frame = Frame::default();
        frame.set(0, x);
        Interpreter::new(numbers, &mut EmptyRun, frame).value(code)
    }

    /// The total of [1, x, 4], and then its three partial sums.
    fn sums<A: Arithmetic>(numbers: &A, x: A::Number) -> Vec<A::Number> {
        let total = evaluate(numbers, &of_the_list(&TOTAL), x.clone()).unwrap();
        let partial_sums = evaluate(numbers, &of_the_list(&PARTIAL_SUMS), x).unwrap();
        assert!(matches!((&total, &partial_sums), (Value::Number(_), Value::List(_))));
        total.numbers().into_iter().chain(partial_sums.numbers()).cloned().collect()
    }

    #[test]
    fn lists_are_taken_and_given_in_doubles() {
        let found: Vec<f64> = sums(&Doubles, Bounded::exact(2.0)).iter().map(|sum| sum.value).collect();
        assert_eq!(found, [7.0, 1.0, 3.0, 7.0]);
    }

    #[test]
    fn lists_are_taken_and_given_with_symbols() {
        let (exact, x) = (Exact::rational(u64::MAX), Real::symbol(0));
        let found = sums(&exact, x.clone());
        let beyond_x = |sum: &Real| exact.nearest(&exact.subtract(sum, &x).unwrap());
        assert_eq!(found.iter().map(beyond_x).collect::<Vec<_>>(), [Some(5.0), None, Some(1.0), Some(5.0)]);
    }

    #[test]
    fn lists_are_taken_and_given_over_a_range() {
        let found = sums(&Enclosures::default(), Enclosure::over_span([2.0, 3.0]));
        let expected = [[7.0, 8.0], [1.0, 1.0], [3.0, 4.0], [7.0, 8.0]];
        assert_eq!(found.len(), expected.len());
        for (sum, [least, greatest]) in found.iter().zip(expected) {
            let [low, high] = sum.span();
            assert!(low <= least && greatest <= high && high - low < greatest - least + 1e-12, "{low}..{high}");
        }
    }

    #[test]
    fn lists_are_taken_and_given_on_a_tape() {
        let recording = Recording::default();
        let nodes: Vec<_> = sums(&recording, recording.input(0)).into_iter().map(|sum| recording.node(sum)).collect();
        let tape = recording.finish(nodes.clone(), crate::OutputReading::Registers).unwrap();
        let mut machine = TapeMachine::new(&tape);
        machine.run(|_, input| (0..crate::LANES).for_each(|lane| input.set(lane, Bounded::exact(lane as f64))));

        assert!(!machine.has_failed(0));
        for (lane, expected) in [(2, [7.0, 1.0, 3.0, 7.0]), (10, [15.0, 1.0, 11.0, 15.0])] {
            assert_eq!(nodes.iter().map(|node| machine.values(*node)[lane]).collect::<Vec<_>>(), expected);
        }
    }

    #[test]
    fn a_law_is_made_of_lists_in_every_kind_of_number() {
        fn mean<A: Arithmetic>(numbers: &A) -> f64 {
            let Ok(Value::Law(made)) = evaluate(numbers, &mixture(), numbers.whole(2)) else { panic!("no law") };
            made.law.as_ref().unwrap().moment(1.0).unwrap()
        }
        let exact = Exact::rational(u64::MAX);
        for found in [mean(&Doubles), mean(&exact), mean(&Enclosures::default()), mean(&Recording::default())] {
            assert!((found - (0.25 + 0.75 / 2.0)).abs() < 1e-14, "{found}");
        }
    }

    #[test]
    fn a_law_is_not_made_of_numbers_that_vary() {
        let recording = Recording::default();
        assert!(evaluate(&recording, &mixture(), recording.input(0)).is_err());
        assert!(evaluate(&Exact::rational(u64::MAX), &mixture(), Real::symbol(0)).is_err());
        assert!(evaluate(&Enclosures::default(), &mixture(), Enclosure::over_span([2.0, 3.0])).is_err());
    }

    #[test]
    fn a_result_that_rounding_could_decide_is_an_error() {
        for function in [&TOTAL, &PARTIAL_SUMS] {
            let error = evaluate(&Doubles, &of_the_list(function), Bounded::exact(2.0).doubted_if(true)).unwrap_err();
            assert!(error.message().starts_with("rounding could decide this"), "{}", error.message());
        }
    }

    #[test]
    fn an_index_picks_from_a_list_that_a_function_gave() {
        let at = |index: f64| {
            let item = code(Op::Index(Box::new([of_the_list(&PARTIAL_SUMS), constant(index)])));
            evaluate(&Doubles, &item, Bounded::exact(2.0)).map(|item| item.numbers()[0].value)
        };
        assert_eq!(at(2.0).unwrap(), 3.0);
        assert_eq!(at(4.0).unwrap_err().message(), "index 4 is outside the list's 1..3");
    }

    #[test]
    fn a_number_in_the_place_of_a_list_is_an_error() {
        let call = code(Op::ValueFunction(&TOTAL, vec![constant(1.0)]));
        let error = evaluate(&Doubles, &call, Bounded::exact(0.0)).unwrap_err();
        assert_eq!(error.message(), "expected a list, but this is a number");
    }
}
