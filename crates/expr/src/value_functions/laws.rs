//! Functions that make a law of other laws, or of a table.

use std::rc::Rc;

use relitab_base::{Error, Result};
use relitab_laws::{Form, Law};

use super::{Evaluation, ValueFunction};
use crate::functions::Tex;
use crate::kinds::{Arithmetic, Operand, in_every_kind};
use crate::value::{Distribution, Value};

/// The functions of this file, for the table of names.
pub(super) const FUNCTIONS: &[&ValueFunction] = &[&SHIFTED, &TRUNCATED, &MIXTURE, &DISCRETE];

/// The law of X + by, where X has the law d.
const SHIFTED: ValueFunction = ValueFunction {
    name: "shifted",
    arguments: &[("d", Evaluation::Value), ("by", Evaluation::Value)],
    body: in_every_kind!(shifted),
    tex: Tex::Law,
};

/// The law of X given that it lies between low and high, where X has the law d.
const TRUNCATED: ValueFunction = ValueFunction {
    name: "truncated",
    arguments: &[("d", Evaluation::Value), ("low", Evaluation::Value), ("high", Evaluation::Value)],
    body: in_every_kind!(truncated),
    tex: Tex::Law,
};

/// The law with the distribution function Σ pᵢ Fᵢ, where Fᵢ is that of the law dᵢ.
const MIXTURE: ValueFunction = ValueFunction {
    name: "mixture",
    arguments: &[("[p, …]", Evaluation::Value), ("[d, …]", Evaluation::Value)],
    body: in_every_kind!(mixture),
    tex: Tex::Law,
};

/// The law that has each value xᵢ with the probability pᵢ.
const DISCRETE: ValueFunction = ValueFunction {
    name: "discrete",
    arguments: &[("[x, …]", Evaluation::Value), ("[p, …]", Evaluation::Value)],
    body: in_every_kind!(discrete),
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

/// A law as a value, which keeps every number of the operands so that their errors count in its functions.
///
/// Those numbers alone cannot build the law again, so none of them may depend on a symbol or a lane.
pub(super) fn made_of<N: Clone>(operands: &[Operand<N>], law: Law) -> Value<N> {
    let arguments = operands.iter().flat_map(|operand| operand.value.numbers()).cloned().collect();
    Value::Law(Rc::new(Distribution::new(&Form::COMPOSED, arguments, Some(law))))
}
