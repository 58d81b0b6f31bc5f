//! Exponentials, logarithms and roots.

use std::cmp::Ordering;
use std::f64::consts::{LN_2, LN_10};

use relitab_arithmetic::{Big, Bounded, Enclosure, Exact, Field, Real, Scaled, Taylor};
use relitab_base::Result;

use super::notation::{PrismType, Tex, prism};
use super::{Arguments, Function, GraphShape, Slope, closely};
use crate::syntax::Operator;

/// The functions of this file, for the table of names.
pub(super) const FUNCTIONS: &[&Function] = &[&EXP, &EXPM1, &LN, &LOG1P, &LOG2, &LOG10, &SQRT];

/// From this size on, adding or subtracting 1 costs no more than a bit or two.
const FAR_FROM_ZERO: f64 = 0.5;

const EXP: Function = Function {
    name: "exp",
    arguments: Arguments::One,
    shape: GraphShape::Centred(0.0),
    value: |x| Ok(x[0].exp()),
    exact: |exact, x| exact.exp(&x[0]),
    enclosure: |x| closely(x[0].through(Scaled::exp)),
    slope: Slope::Derivative(Taylor::exp),
    tex: Tex::stacked(r"\mathrm{e}^{#1}", Operator::NEGATION),
    prism: prism("pow(2.718281828459045, %1)", PrismType::Double),
};

/// e^x − 1, with its digits where x is small.
const EXPM1: Function = Function {
    name: "expm1",
    arguments: Arguments::One,
    shape: GraphShape::Centred(0.0),
    value: |x| Ok(x[0].exp_m1()),
    exact: |exact, x| match is_small(exact, "`expm1`", &x[0])? {
        true => exact.monotone("expm1", &x[0], Big::exp_m1),
        false => exact.subtract(&exact.exp(&x[0])?, &exact.whole(1)),
    },
    enclosure: |x| closely(x[0].through(wide_expm1)),
    slope: Slope::Derivative(Taylor::exp),
    tex: Tex::stacked(r"\mathrm{e}^{#1} - 1", Operator::Add.precedence()),
    prism: None,
};

const LN: Function = Function {
    name: "ln",
    arguments: Arguments::One,
    shape: GraphShape::Centred(1.0),
    value: |x| Ok(x[0].ln()),
    exact: |exact, x| exact.ln(&x[0]),
    enclosure: |x| closely(wide_ln(x[0])),
    slope: Slope::Derivative(|x| Taylor::from(1.0) / x),
    tex: Tex::Named,
    prism: prism("log(%1, 2.718281828459045)", PrismType::Double),
};

/// ln(1 + x), with its digits where x is small.
const LOG1P: Function = Function {
    name: "log1p",
    arguments: Arguments::One,
    shape: GraphShape::Centred(0.0),
    value: |x| Ok(log1p(x[0])),
    exact: |exact, x| exact_log1p(exact, &x[0]),
    enclosure: |x| closely(x[0].through(wide_log1p)),
    slope: Slope::Derivative(|x| Taylor::from(1.0) / (Taylor::from(1.0) + x)),
    tex: Tex::Template {
        text: r"\ln\left(1 + #1\right)",
        precedence: Operator::ATOM,
        argument_precedence: Operator::Multiply.precedence(),
        has_small_arguments: false,
    },
    prism: None,
};

const LOG2: Function = Function {
    name: "log2",
    arguments: Arguments::One,
    shape: GraphShape::Centred(1.0),
    value: |x| Ok(logarithm(x[0], libm::log2, LN_2)),
    exact: |exact, x| exact_logarithm(exact, "`log2`", &x[0], 2),
    enclosure: |x| closely(wide_ln(x[0]).over(wide_ln(2.0.into()))),
    slope: Slope::Derivative(|x| Taylor::from(1.0) / (Taylor::from(2.0).ln() * x)),
    tex: Tex::enclosing(r"\log_{2}\left(#1\right)"),
    prism: prism("log(%1, 2.0)", PrismType::Double),
};

const LOG10: Function = Function {
    name: "log10",
    arguments: Arguments::One,
    shape: GraphShape::Centred(1.0),
    value: |x| Ok(logarithm(x[0], libm::log10, LN_10)),
    exact: |exact, x| exact_logarithm(exact, "`log10`", &x[0], 10),
    enclosure: |x| closely(wide_ln(x[0]).over(wide_ln(10.0.into()))),
    slope: Slope::Derivative(|x| Taylor::from(1.0) / (Taylor::from(10.0).ln() * x)),
    tex: Tex::enclosing(r"\log_{10}\left(#1\right)"),
    prism: prism("log(%1, 10.0)", PrismType::Double),
};

const SQRT: Function = Function {
    name: "sqrt",
    arguments: Arguments::One,
    shape: GraphShape::Plain,
    value: |x| Ok(x[0].sqrt()),
    exact: |exact, x| exact_square_root(exact, &x[0]),
    enclosure: |x| closely(not_negative(x[0]).through(Scaled::sqrt)),
    slope: Slope::Derivative(|x| Taylor::from(0.5) / SQRT.of(x)),
    tex: Tex::enclosing(r"\sqrt{#1}"),
    prism: prism("pow(%1, 0.5)", PrismType::Double),
};

fn log1p(x: Bounded) -> Bounded {
    let sum = 1.0 + x.value;
    x.smooth(libm::log1p(x.value), 1.0 / sum, sum).doubted_if(x.is_near(-1.0))
}

/// Cuts an interval off at 0, below which it may reach only because it is too wide. A negative point stays, and is an
/// error.
fn not_negative(x: Enclosure) -> Enclosure {
    if x.point().is_some() { x } else { x.within(Enclosure::NOT_NEGATIVE) }
}

fn wide_ln(x: Enclosure) -> Enclosure {
    not_negative(x).through(Scaled::ln)
}

fn wide_expm1(x: Scaled) -> Scaled {
    match x.saturated() {
        _ if x.is_tiny() => x,
        ..FAR_FROM_ZERO => x.narrow().exp_m1().into(),
        _ => x.exp().minus(Scaled::ONE),
    }
}

fn wide_log1p(x: Scaled) -> Scaled {
    match x.saturated() {
        _ if x.is_tiny() => x,
        ..FAR_FROM_ZERO => log1p(x.narrow()).into(),
        _ => x.plus(Scaled::ONE).ln(),
    }
}

/// Whether a number is near 0 without being 0. `what` names the function that asks.
fn is_small(exact: &Exact, what: &str, number: &Real) -> Result<bool> {
    exact.need_intervals(what)?;
    Ok(!exact.is_zero(number) && number.middle().is_some_and(|middle| middle.abs() < FAR_FROM_ZERO))
}

fn exact_log1p(exact: &Exact, number: &Real) -> Result<Real> {
    if is_small(exact, "`log1p`", number)? {
        return exact.monotone("log1p", number, Big::ln_1p);
    }
    let sum = exact.add(&exact.whole(1), number)?;
    if exact.sign(&sum)?.is_lt() { Err(exact.undefined(&[number])) } else { exact.ln(&sum) }
}

/// A logarithm with its error bound. `function` is the logarithm to some base, and `scale` the natural logarithm of
/// that base.
fn logarithm(x: Bounded, function: fn(f64) -> f64, scale: f64) -> Bounded {
    x.smooth(function(x.value), 1.0 / (scale * x.value), x.value).doubted_if(x.is_near(0.0))
}

fn exact_logarithm(exact: &Exact, what: &str, number: &Real, base: i64) -> Result<Real> {
    exact.need_intervals(what)?;
    exact.divide(&exact.ln(number)?, &exact.ln(&exact.whole(base))?)
}

fn exact_square_root(exact: &Exact, square: &Real) -> Result<Real> {
    exact.need_intervals("`sqrt`")?;
    match exact.sign(square)? {
        Ordering::Less => Err(exact.undefined(&[square])),
        Ordering::Equal => Ok(exact.whole(0)),
        Ordering::Greater => exact.monotone("sqrt", square, Big::sqrt),
    }
}
