//! The digamma function, Euler's beta function, and the regularised incomplete gamma and beta functions.

use relitab_arithmetic::{Bounded, Doubt, Enclosure, Exact, Origin, Real, Taylor};
use relitab_base::Result;
use relitab_base::number::NEGLIGIBLE;
use relitab_laws::{LAW_ERROR, Tails, beta_tails, gamma_tails, ln_beta};

use super::notation::Tex;
use super::taylor;
use super::{Arguments, Enclosed, Function, GraphShape, Slope};

/// The functions of this file, for the table of names.
pub(super) const FUNCTIONS: &[&Function] = &[&DIGAMMA, &BETA, &GAMMA_P, &GAMMA_Q, &BETA_I];

/// The share by which an operand is moved, to see what its error does.
const STEP: f64 = 1e-7;

/// Defines a function that only doubles work out, with all values that it can have. If it is `monotone` in each
/// operand, its extremes over a box are at the corners.
macro_rules! in_doubles {
    ($name:literal, $arguments:ident, $value:expr, $range:expr, monotone: $monotone:expr, $slope:expr, $tex:literal) => {
        Function {
            name: $name,
            arguments: Arguments::$arguments,
            shape: GraphShape::Plain,
            value: |x| Ok($value(x.numbers)),
            exact: |exact, x| as_an_interval(exact, concat!("`", $name, "`"), x.numbers, $value),
            enclosure: |x| {
                Ok(at_the_corners(x.numbers, $value)
                    .filter(|_| $monotone(x.numbers))
                    .map_or(Enclosed::Roughly($range), Enclosed::Closely))
            },
            slope: $slope,
            tex: Tex::enclosing($tex),
            prism: None,
        }
    };
}

pub(super) const DIGAMMA: Function = in_doubles!("digamma", One, digamma, Enclosure::ANY, monotone: has_no_pole, Slope::Derivative(|x| x.polygamma(1)), r"\psi\left(#1\right)");
const BETA: Function = in_doubles!("beta", Two, beta, Enclosure::NOT_NEGATIVE, monotone: always, Slope::Whole(|x| Some(taylor::ln_beta(&x[0], &x[1]).exp())), r"\mathrm{B}\left(#1; #2\right)");
const GAMMA_P: Function = in_doubles!("gamma_p", Two, gamma_p, Enclosure::UNIT, monotone: always, Slope::Whole(|x| taylor::gamma_p(&x[0], &x[1])), r"P\left(#1; #2\right)");
const GAMMA_Q: Function = in_doubles!("gamma_q", Two, gamma_q, Enclosure::UNIT, monotone: always, Slope::Whole(|x| Some(Taylor::from(1.0) - taylor::gamma_p(&x[0], &x[1])?)), r"Q\left(#1; #2\right)");
const BETA_I: Function = in_doubles!("beta_i", Three, beta_i, Enclosure::UNIT, monotone: always, Slope::Whole(|x| taylor::beta_i(&x[0], &x[1], &x[2])), r"I_{#3}\left(#1; #2\right)");

fn always(_: &[Enclosure]) -> bool {
    true
}

fn has_no_pole(x: &[Enclosure]) -> bool {
    let [low, high] = x[0].span();
    low > 0.0 || low.ceil() > high
}

fn as_an_interval(exact: &Exact, what: &str, operands: &[Real], function: fn(&[Bounded]) -> Bounded) -> Result<Real> {
    exact.need_intervals(what)?;
    let bounded = |number: &Real| exact.settled(number, Doubt::Wholeness).unwrap_or(Bounded::exact(f64::NAN));
    match function(&Vec::from_iter(operands.iter().map(bounded))) {
        found if found.value.is_nan() => Err(exact.undefined(&Vec::from_iter(operands))),
        found => exact.inexact(what, found),
    }
}

fn at_the_corners(operands: &[Enclosure], function: fn(&[Bounded]) -> Bounded) -> Option<Enclosure> {
    let at = |corner: usize| {
        let end = |(index, range): (usize, &Enclosure)| {
            if corner >> index & 1 == 0 { range.low } else { range.high }.narrow()
        };
        Some(function(&Vec::from_iter(operands.iter().enumerate().map(end)))).filter(|value| value.value.is_finite())
    };
    (0..1 << operands.len())
        .map(|corner| at(corner).map(Enclosure::from))
        .reduce(|hull, next| Some(hull?.with(next?)))?
}

/// A function of doubles at some operands, with what their errors do to it by differences, and with its own error.
fn with_errors<const N: usize>(
    operands: [Bounded; N],
    function: impl Fn([f64; N]) -> f64,
    own: impl Fn(f64) -> f64,
) -> Bounded {
    let values = operands.map(|operand| operand.value);
    let value = function(values);
    let of_operand = |index: usize| {
        let (mut moved, radius) = (values, operands[index].radius());
        let step = radius.max(STEP * values[index].abs());
        // Beyond 0 lies no value of the same function.
        if step >= values[index].abs() {
            return f64::INFINITY;
        }
        moved[index] -= step.copysign(values[index]);
        2.0 * (function(moved) - value).abs() * radius / step
    };
    let inherited: f64 = (0..N).filter(|index| operands[*index].radius() > 0.0).map(of_operand).sum();
    Bounded::new(value, own(value) + if inherited.is_nan() { f64::INFINITY } else { inherited }, Origin::Solved)
}

/// The error of a value that comes of an exponential.
fn of_an_exponential(value: f64) -> f64 {
    let underflow = if value < NEGLIGIBLE { f64::MIN_POSITIVE } else { 0.0 };
    LAW_ERROR * value * (1.0 + libm::log(value.clamp(f64::MIN_POSITIVE, f64::MAX)).abs()) + underflow
}

fn is_a_shape(operand: Bounded) -> bool {
    operand.value > 0.0 && operand.value.is_finite()
}

/// Both tails, of which the greater is 1 less the smaller.
fn tails_with_errors<const N: usize>(operands: [Bounded; N], tails: impl Fn([f64; N]) -> Tails) -> [Bounded; 2] {
    let Tails { below, above } = tails(operands.map(|operand| operand.value));
    let smaller = with_errors(
        operands,
        |values| if below < above { tails(values).below } else { tails(values).above },
        of_an_exponential,
    );
    let greater = Bounded::exact(1.0).minus(smaller);
    if below < above { [smaller, greater] } else { [greater, smaller] }
}

fn digamma(x: &[Bounded]) -> Bounded {
    // The terms that it is summed of are about as large as this.
    let size = 4.0 + libm::log1p(x[0].value.abs());
    let found = with_errors([x[0]], |[x]| relitab_laws::digamma(x), |value| 8.0 * f64::EPSILON * (value.abs() + size));
    found.doubted_if(x[0].value.round() <= 0.0 && x[0].is_in_doubt(Doubt::Wholeness))
}

fn beta(x: &[Bounded]) -> Bounded {
    match is_a_shape(x[0]) && is_a_shape(x[1]) {
        true => with_errors([x[0], x[1]], |[a, b]| libm::exp(ln_beta(a, b)), of_an_exponential),
        false => Bounded::exact(f64::NAN),
    }
}

fn incomplete_gamma(x: &[Bounded]) -> [Bounded; 2] {
    match x[1].value {
        point if !is_a_shape(x[0]) || point < 0.0 => [Bounded::exact(f64::NAN); 2],
        0.0 if x[1].is_exact() => [0.0, 1.0].map(Bounded::exact),
        f64::INFINITY => [1.0, 0.0].map(Bounded::exact),
        _ => tails_with_errors([x[0], x[1]], |[shape, point]| gamma_tails(shape, point)),
    }
}

fn gamma_p(x: &[Bounded]) -> Bounded {
    incomplete_gamma(x)[0]
}

fn gamma_q(x: &[Bounded]) -> Bounded {
    incomplete_gamma(x)[1]
}

/// The argument is taken from the nearer end, so that 1 - x keeps its digits too.
fn beta_i(x: &[Bounded]) -> Bounded {
    let (tails, rest) = (|[a, b, point]: [f64; 3]| beta_tails(a, b, Tails::of(point)), Bounded::exact(1.0).minus(x[2]));
    match x[2].value {
        point if !is_a_shape(x[0]) || !is_a_shape(x[1]) || point < 0.0 || rest.value < 0.0 => Bounded::exact(f64::NAN),
        0.0 | 1.0 if x[2].is_exact() => x[2],
        ..0.5 => tails_with_errors([x[0], x[1], x[2]], tails)[0],
        _ => tails_with_errors([x[1], x[0], rest], tails)[1],
    }
}
