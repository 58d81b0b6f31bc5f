//! Functions that make a law of other laws, or of a table.

use std::rc::Rc;

use relitab_arithmetic::Bounded;
use relitab_base::{Error, Result, number};
use relitab_laws::{Form, Law};

use super::{Evaluation, ValueFunction};
use crate::functions::Tex;
use crate::kinds::{Arithmetic, Operand, in_every_kind};
use crate::value::{Distribution, Value};

/// The functions of this file, for the table of names.
pub(super) const FUNCTIONS: &[&ValueFunction] = &[&SHIFTED, &TRUNCATED, &MIXTURE, &DISCRETE, &CONVOLUTION, &EMPIRICAL];

/// The law of X + by, where X has the law d.
const SHIFTED: ValueFunction = ValueFunction {
    name: "shifted",
    arguments: &[("d", Evaluation::Value), ("by", Evaluation::Value)],
    count: 2..=2,
    body: in_every_kind!(shifted),
    tex: Tex::Law,
};

/// The law of X given that it lies between low and high, where X has the law d.
const TRUNCATED: ValueFunction = ValueFunction {
    name: "truncated",
    arguments: &[("d", Evaluation::Value), ("low", Evaluation::Value), ("high", Evaluation::Value)],
    count: 3..=3,
    body: in_every_kind!(truncated),
    tex: Tex::Law,
};

/// The law with the distribution function Σ pᵢ Fᵢ, where Fᵢ is that of the law dᵢ.
const MIXTURE: ValueFunction = ValueFunction {
    name: "mixture",
    arguments: &[("[p, …]", Evaluation::Value), ("[d, …]", Evaluation::Value)],
    count: 2..=2,
    body: in_every_kind!(mixture),
    tex: Tex::Law,
};

/// The law that has each value xᵢ with the probability pᵢ.
const DISCRETE: ValueFunction = ValueFunction {
    name: "discrete",
    arguments: &[("[x, …]", Evaluation::Value), ("[p, …]", Evaluation::Value)],
    count: 2..=2,
    body: in_every_kind!(discrete),
    tex: Tex::Law,
};

/// The law of the sum of independent times.
const CONVOLUTION: ValueFunction = ValueFunction {
    name: "convolution",
    arguments: &[("d", Evaluation::Value), ("d2, …", Evaluation::Value)],
    count: 2..=usize::MAX,
    body: in_every_kind!(convolution),
    tex: Tex::Law,
};

/// Kaplan and Meier's estimate of a law.
const EMPIRICAL: ValueFunction = ValueFunction {
    name: "empirical",
    arguments: &[("times", Evaluation::Value), ("failed", Evaluation::Value), ("count", Evaluation::Value)],
    count: 1..=3,
    body: in_every_kind!(empirical),
    tex: Tex::Law,
};

fn shifted<A: Arithmetic>(numbers: &A, x: &[Operand<A::Number>]) -> Result<Value<A::Number>> {
    let law = x[0].law()?.shifted(x[1].double(numbers)?)?;
    Ok(made_of(x, law))
}

fn truncated<A: Arithmetic>(numbers: &A, x: &[Operand<A::Number>]) -> Result<Value<A::Number>> {
    let law = x[0].law()?.truncated(x[1].double(numbers)?, x[2].double(numbers)?)?;
    Ok(made_of(x, law))
}

fn mixture<A: Arithmetic>(numbers: &A, x: &[Operand<A::Number>]) -> Result<Value<A::Number>> {
    let (weights, laws) = (x[0].items()?, x[1].items()?);
    if weights.len() != laws.len() {
        return Err(Error::input(format!("this has {} probabilities for {} laws", weights.len(), laws.len())));
    }
    let mut components = Vec::new();
    for (weight, law) in weights.iter().zip(&laws) {
        components.push((weight.double(numbers)?, law.law()?));
    }
    Ok(made_of(x, Law::mixture(components)?))
}

fn discrete<A: Arithmetic>(numbers: &A, x: &[Operand<A::Number>]) -> Result<Value<A::Number>> {
    let (values, weights) = (x[0].items()?, x[1].items()?);
    if values.len() != weights.len() {
        return Err(Error::input(format!(
            "the numbers of probabilities and of values differ: {} and {}",
            weights.len(),
            values.len()
        )));
    }
    let table =
        values.iter().zip(&weights).map(|(value, weight)| Ok((value.double(numbers)?, weight.double(numbers)?)));
    Ok(made_of(x, Law::discrete(table.collect::<Result<_>>()?)?))
}

fn convolution<A: Arithmetic>(numbers: &A, x: &[Operand<A::Number>]) -> Result<Value<A::Number>> {
    let (mut sum, mut error) = (x[0].law()?, 0.0);
    for term in &x[1..] {
        let (more, of_the_step) = sum.convolution(&term.law()?)?;
        (sum, error) = (more, error + of_the_step);
    }
    let inherited = x.iter().flat_map(|operand| operand.value.numbers()).cloned();
    let arguments = inherited.chain([numbers.adopt(Bounded::computed(1.0, error))?]).collect();
    Ok(Value::Law(Rc::new(Distribution::new(&Form::COMPOSED, arguments, Some(sum)))))
}

fn empirical<A: Arithmetic>(numbers: &A, x: &[Operand<A::Number>]) -> Result<Value<A::Number>> {
    let doubles = |list: &Operand<A::Number>| list.items()?.iter().map(|item| item.double(numbers)).collect();
    let lists: Vec<Vec<f64>> = x.iter().map(doubles).collect::<Result<_>>()?;
    if let Some(odd) = lists.iter().position(|list| list.len() != lists[0].len()) {
        let message =
            format!("the lengths of this list and of the times differ: {} and {}", lists[odd].len(), lists[0].len());
        return Err(x[odd].place.error(message));
    }
    if let Some(odd) = lists.get(1).and_then(|failed| failed.iter().find(|flag| ![0.0, 1.0].contains(flag))) {
        return Err(x[1]
            .place
            .error(format!("a unit has failed (1) or not (0), but this has {}", number::exact(*odd))));
    }
    let cell = |list: usize, row: usize| lists.get(list).map_or(1.0, |list| list[row]);
    let law =
        Law::empirical((0..lists[0].len()).map(|row| (cell(0, row), cell(1, row) == 1.0, cell(2, row))).collect())?;
    // Each row adds a few roundings to the product. The errors of the times would not add up as they do.
    let error = numbers.adopt(Bounded::computed(1.0, f64::EPSILON * (2.0 + lists[0].len() as f64)))?;
    Ok(Value::Law(Rc::new(Distribution::new(&Form::COMPOSED, [error].into_iter().collect(), Some(law)))))
}

/// A law as a value, which keeps every number of the operands so that their errors count in its functions.
///
/// Those numbers alone cannot build the law again, so none of them may depend on a symbol or a lane.
pub(super) fn made_of<N: Clone>(operands: &[Operand<N>], law: Law) -> Value<N> {
    let arguments = operands.iter().flat_map(|operand| operand.value.numbers()).cloned().collect();
    Value::Law(Rc::new(Distribution::new(&Form::COMPOSED, arguments, Some(law))))
}
