//! Exponentials, logarithms and roots.

use std::cmp::Ordering;
use std::f64::consts::LN_10;

use super::{Arguments, Function, PrismType, Tex, prism};
use crate::arithmetic::{Big, Bounded, Exact, Field, Real};
use crate::error::Result;
use crate::expr::Operator;

pub(super) const FUNCTIONS: &[&Function] = &[&EXP, &LN, &LOG10, &SQRT];

const EXP: Function = Function {
    name: "exp",
    arguments: Arguments::One,
    value: |x| {
        let value = libm::exp(x[0].value);
        Ok(x[0].smooth(value, value))
    },
    exact: |exact, x| exact.exp(&x[0]),
    tex: Tex::stacked("e^{#1}", Operator::NEGATION),
    prism: prism("pow(2.718281828459045, %1)", PrismType::Double),
};

const LN: Function = Function {
    name: "ln",
    arguments: Arguments::One,
    value: |x| Ok(x[0].smooth(libm::log(x[0].value), 1.0 / x[0].value).doubted_if(x[0].is_near(0.0))),
    exact: |exact, x| exact.ln(&x[0]),
    tex: Tex::Named,
    prism: prism("log(%1, 2.718281828459045)", PrismType::Double),
};

const LOG10: Function = Function {
    name: "log10",
    arguments: Arguments::One,
    value: |x| Ok(x[0].smooth(libm::log10(x[0].value), 1.0 / (LN_10 * x[0].value)).doubted_if(x[0].is_near(0.0))),
    exact: |exact, x| {
        exact.need_intervals("`log10`")?;
        exact.divide(&exact.ln(&x[0])?, &exact.ln(&exact.whole(10))?)
    },
    tex: Tex::Named,
    prism: prism("log(%1, 10.0)", PrismType::Double),
};

const SQRT: Function = Function {
    name: "sqrt",
    arguments: Arguments::One,
    value: |x| Ok(square_root(x[0])),
    exact: |exact, x| exact_square_root(exact, &x[0]),
    tex: Tex::enclosing(r"\sqrt{#1}"),
    prism: prism("pow(%1, 0.5)", PrismType::Double),
};

fn square_root(square: Bounded) -> Bounded {
    let root = square.value.sqrt();
    let is_exact = square.error == 0.0 && root.mul_add(root, -square.value) == 0.0;
    if is_exact { Bounded::exact(root) } else { square.smooth(root, 0.5 / root).doubted_if(square.is_near(0.0)) }
}

fn exact_square_root(exact: &Exact, square: &Real) -> Result<Real> {
    exact.need_intervals("`sqrt`")?;
    match exact.sign(square)? {
        Ordering::Less => Err(exact.undefined(&[square])),
        Ordering::Equal => Ok(exact.whole(0)),
        Ordering::Greater => exact.monotone("sqrt", square, Big::sqrt),
    }
}
