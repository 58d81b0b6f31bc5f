//! Functions of lists.

use relitab_arithmetic::{Doubt, undecided};
use relitab_base::number::counted;
use relitab_base::{Place, Result};

use super::{Evaluation, ValueFunction};
use crate::allowed::Allowed;
use crate::functions::{Function, MAX, MIN, Operands, Tex};
use crate::kinds::{Arithmetic, GenericBody, Operand, in_every_kind};
use crate::syntax::Operator;
use crate::value::{Value, as_whole};

/// The functions of this file, for the table of names. `ITEM` is written with brackets, and so is not among them.
pub(super) const FUNCTIONS: &[&ValueFunction] = &[&LENGTH, &SORTED];

/// The functions that share their names with functions of numbers or laws.
pub(super) const OVERLOADS: [&ValueFunction; 4] = [&MEAN, &VARIANCE, &LEAST, &GREATEST];

const fn of_a_list(name: &'static str, body: GenericBody) -> ValueFunction {
    ValueFunction { name, arguments: &[("v", Evaluation::List)], count: 1..=1, body, tex: Tex::Named }
}

/// `length(v)`: the number of items.
pub(crate) const LENGTH: ValueFunction = of_a_list("length", in_every_kind!(length));
const SORTED: ValueFunction = of_a_list("sorted", in_every_kind!(sorted));
const MEAN: ValueFunction = of_a_list("mean", in_every_kind!(mean));
const VARIANCE: ValueFunction = of_a_list("variance", in_every_kind!(variance));
const LEAST: ValueFunction = of_a_list("min", in_every_kind!(least));
const GREATEST: ValueFunction = of_a_list("max", in_every_kind!(greatest));

/// `list[index]`: the item at an index, which counts from 1.
pub(crate) const ITEM: ValueFunction = ValueFunction {
    name: "#item",
    arguments: &[("list", Evaluation::List), ("index", Evaluation::Whole)],
    count: 2..=2,
    body: in_every_kind!(item),
    tex: Tex::Hidden,
};

#[inline]
fn item<A: Arithmetic>(numbers: &A, x: &[Operand<A::Number>]) -> Result<Value<A::Number>> {
    let (items, index, place) = (x[0].list()?, x[1].number()?, x[1].place);
    let Some(known) = numbers.nearest(&index) else {
        numbers.violation(&index, Allowed::whole(1.0, items.len() as f64));
        return select_item(numbers, items, 1, &index).map_err(|error| error.at(place));
    };

    item_at(items, known, place).cloned()
}

/// The item at an index, which counts from 1, or an error at the index's `place`.
#[inline]
pub(crate) fn item_at<'l, T>(items: &'l [T], index: f64, place: &Place) -> Result<&'l T> {
    let index = as_whole(index, place)?;
    let item = usize::try_from(index - 1).ok().and_then(|offset| items.get(offset));
    item.ok_or_else(|| place.error(format!("index {index} is outside the list's 1..{}", items.len())))
}

/// Selects by bisection among some items, of which the first has the index `first`.
fn select_item<A: Arithmetic>(
    numbers: &A,
    items: &[Value<A::Number>],
    first: usize,
    index: &A::Number,
) -> Result<Value<A::Number>> {
    if items.len() <= 1 {
        return items.first().cloned().ok_or_else(undecided);
    }
    let (early, late) = items.split_at(items.len() / 2);
    let middle = first + early.len();
    let is_early = numbers.operate(Operator::Less, index, &numbers.whole(middle as i64))?;
    let mut half = |holds| match holds {
        true => select_item(numbers, early, first, index),
        false => select_item(numbers, late, middle, index),
    };
    match numbers.nearest(&is_early) {
        Some(known) => half(known != 0.0),
        None => numbers.select(&is_early, &mut half),
    }
}

fn length<A: Arithmetic>(numbers: &A, x: &[Operand<A::Number>]) -> Result<Value<A::Number>> {
    Ok(Value::Number(numbers.whole(x[0].list()?.len() as i64)))
}

/// The items of a list of numbers, of which there must be at least `least`.
fn sample<N: Clone>(list: &Operand<N>, least: usize) -> Result<Vec<N>> {
    let items = list.list()?;
    if items.len() < least {
        let wanted = counted(least, "number", "numbers");
        return Err(list.place.error(format!("this needs at least {wanted}, and the list has {}", items.len())));
    }
    items.iter().map(|item| item.clone().number(list.place)).collect()
}

fn extreme<A: Arithmetic>(numbers: &A, function: &'static Function, values: &[A::Number]) -> Result<A::Number> {
    numbers.call(function, Operands { law: None, numbers: values })
}

fn least<A: Arithmetic>(numbers: &A, x: &[Operand<A::Number>]) -> Result<Value<A::Number>> {
    extreme(numbers, &MIN, &sample(&x[0], 1)?).map(Value::Number)
}

fn greatest<A: Arithmetic>(numbers: &A, x: &[Operand<A::Number>]) -> Result<Value<A::Number>> {
    extreme(numbers, &MAX, &sample(&x[0], 1)?).map(Value::Number)
}

/// The numbers in rising order. Two neighbours whose order is not certain become their minimum and their maximum, whose
/// bounds hold either way.
fn sorted<A: Arithmetic>(numbers: &A, x: &[Operand<A::Number>]) -> Result<Value<A::Number>> {
    let with_its_double = |number: A::Number| Ok((numbers.nearest(&number).ok_or_else(undecided)?, number));
    let mut items: Vec<(f64, A::Number)> = sample(&x[0], 0)?.into_iter().map(with_its_double).collect::<Result<_>>()?;
    items.sort_by(|left, right| left.0.total_cmp(&right.0));

    for later in 1..items.len() {
        let pair = [items[later - 1].1.clone(), items[later].1.clone()];
        let is_below = numbers.operate(Operator::Less, &pair[0], &pair[1])?;
        if numbers.nearest(&is_below) != Some(1.0) || numbers.is_in_doubt(&is_below, Doubt::Value) {
            (items[later - 1].1, items[later].1) = (extreme(numbers, &MIN, &pair)?, extreme(numbers, &MAX, &pair)?);
        }
    }
    Ok(Value::List(items.into_iter().map(|(_, number)| Value::Number(number)).collect()))
}

fn average<A: Arithmetic>(numbers: &A, sample: &[A::Number]) -> Result<A::Number> {
    numbers.divide(&numbers.sum(sample)?, &numbers.whole(sample.len() as i64))
}

fn mean<A: Arithmetic>(numbers: &A, x: &[Operand<A::Number>]) -> Result<Value<A::Number>> {
    average(numbers, &sample(&x[0], 1)?).map(Value::Number)
}

/// The sample variance Σ (xᵢ − x̄)² / (n − 1). The mean is taken off first, so that no digits cancel in the sum.
fn variance<A: Arithmetic>(numbers: &A, x: &[Operand<A::Number>]) -> Result<Value<A::Number>> {
    let sample = sample(&x[0], 2)?;
    let (mean, mut squares) = (average(numbers, &sample)?, numbers.whole(0));
    for item in &sample {
        let deviation = numbers.subtract(item, &mean)?;
        squares = numbers.add(&squares, &numbers.multiply(&deviation, &deviation)?)?;
    }
    numbers.divide(&squares, &numbers.whole(sample.len() as i64 - 1)).map(Value::Number)
}
