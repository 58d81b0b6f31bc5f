//! The error function and the gamma function.

use std::f64::consts::{FRAC_2_SQRT_PI, PI};

use relitab_arithmetic::{Big, Bounded, Doubt, Enclosure, Exact, Field, Origin, Real, Scaled, Taylor, special};
use relitab_base::Result;

use super::combinatorial::{exact_factorial, factorial};
use super::incomplete::DIGAMMA;
use super::notation::Tex;
use super::{Arguments, Function, GraphShape, Slope, closely};

/// The functions of this file, for the table of names.
pub(super) const FUNCTIONS: &[&Function] = &[&ERF, &ERFC, &GAMMA, &LNGAMMA];

/// The argument at which erf and erfc are about equal. Each is taken as 1 minus the other where it is the greater.
const MEDIAN: f64 = 0.5;
/// Beyond this argument, erfc is below e^(-1e6), where an exponential counts as 0 too.
const MAX_ERROR_ARGUMENT: f64 = 1e3;
/// The relative error of `libm`'s special functions, beyond that of its elementary ones.
const SPECIAL_ROUNDING: f64 = 16.0 * f64::EPSILON;
/// Up to this argument, the gamma function of a whole number is worked out as a factorial.
const MAX_FACTORIAL: f64 = 1000.0;
/// A series of these functions costs about so many exact operations.
const SERIES_COST: u64 = 1000;
/// From this argument on, erfc nearly underflows, and comes from Laplace's continued fraction.
const FAR_TAIL: f64 = 20.0;
/// The terms of Laplace's continued fraction that give all digits of erfc beyond `FAR_TAIL`.
const FRACTION_TERMS: u8 = 12;
/// The positive argument at which the gamma function is least.
const LEAST_GAMMA: f64 = 1.461_632_144_968_362_3;

const ERF: Function = Function {
    name: "erf",
    arguments: Arguments::One,
    shape: GraphShape::Centred(0.0),
    value: |x| Ok(erf(x[0])),
    exact: |exact, x| exact_error_function(exact, "erf", &x[0], special::erf, libm::erf),
    enclosure: |x| closely(x[0].through_doubles(erf)),
    slope: Slope::Derivative(slope_of_erf),
    tex: Tex::Named,
    prism: None,
};

pub(super) const ERFC: Function = Function {
    name: "erfc",
    arguments: Arguments::One,
    shape: GraphShape::Centred(0.0),
    value: |x| Ok(erfc(x[0])),
    exact: |exact, x| exact_error_function(exact, "erfc", &x[0], special::erfc, libm::erfc),
    enclosure: |x| closely(x[0].through(wide_erfc)),
    slope: Slope::Derivative(|x| -slope_of_erf(x)),
    tex: Tex::Named,
    prism: None,
};

pub(super) const GAMMA: Function = Function {
    name: "gamma",
    arguments: Arguments::One,
    shape: GraphShape::Plain,
    value: |x| Ok(gamma(x[0])),
    exact: |exact, x| exact_gamma(exact, &x[0]),
    enclosure: |x| closely(enclose_gamma(x[0], wide_gamma)),
    slope: Slope::Derivative(|x| GAMMA.of(x) * DIGAMMA.of(x)),
    tex: Tex::enclosing(r"\Gamma\left(#1\right)"),
    prism: None,
};

/// ln |Γ(x)|.
pub(super) const LNGAMMA: Function = Function {
    name: "lngamma",
    arguments: Arguments::One,
    shape: GraphShape::Plain,
    value: |x| Ok(ln_gamma(x[0])),
    exact: |exact, x| exact_ln_gamma(exact, &x[0]),
    enclosure: |x| closely(enclose_gamma(x[0], |end| ln_gamma(end.narrow()).into())),
    slope: Slope::Derivative(|x| DIGAMMA.of(x)),
    tex: Tex::enclosing(r"\ln\left\lvert\Gamma\left(#1\right)\right\rvert"),
    prism: None,
};

/// The derivative of the error function, 2 e^(-x²) / √π.
fn slope_of_erf(x: &Taylor) -> Taylor {
    (-(x * x)).exp() * Taylor::from(Bounded::rounded(std::f64::consts::FRAC_2_SQRT_PI))
}

/// A value of erf or erfc at x, with its error bound. `sign` is that of the function's slope.
fn error_function(x: Bounded, value: f64, sign: f64) -> Bounded {
    let slope = sign * FRAC_2_SQRT_PI * libm::exp(-x.value * x.value);
    let result = x.smooth(value, slope, 1.0 / (1.0 + 2.0 * x.value.abs()).min(f64::MAX));
    // The slope has the error of x², magnified by the exponential.
    let of_slope = if slope == 0.0 { 0.0 } else { x.value * x.value * (slope * x.low).abs() };
    result.widened(SPECIAL_ROUNDING * (value.abs() + of_slope))
}

fn erf(x: Bounded) -> Bounded {
    if x.value.abs() <= MEDIAN {
        return error_function(x, libm::erf(x.value), 1.0);
    }
    let size = Bounded::exact(1.0).minus(erfc(x.abs()));
    if x.value < 0.0 { size.negated() } else { size }
}

fn erfc(x: Bounded) -> Bounded {
    if x.value > MEDIAN || x.value.is_nan() {
        error_function(x, libm::erfc(x.value), -1.0)
    } else {
        Bounded::exact(1.0).minus(erf(x))
    }
}

fn wide_erfc(x: Scaled) -> Scaled {
    let narrow = x.narrow();
    if narrow.value < FAR_TAIL || narrow.value.is_infinite() {
        return erfc(narrow).into();
    }
    let fraction = (1..=FRACTION_TERMS).rev().fold(0.0, |rest, term| f64::from(term) / 2.0 / (narrow.value + rest));
    let factor = Bounded::rounded(FRAC_2_SQRT_PI / 2.0).over(narrow.plus(Bounded::exact(fraction)));
    x.times(x).negated().exp().times(factor.widened(SPECIAL_ROUNDING * factor.value).into())
}

fn exact_error_function(
    exact: &Exact,
    name: &str,
    x: &Real,
    function: fn(&Big) -> Big,
    limit: fn(f64) -> f64,
) -> Result<Real> {
    exact.need_intervals(&format!("`{name}`"))?;
    exact.spend(SERIES_COST)?;
    match x.middle() {
        _ if exact.is_zero(x) => exact.typed(limit(0.0)),
        Some(far) if far.abs() > MAX_ERROR_ARGUMENT => exact.typed(limit(far)),
        _ => exact.monotone(name, x, function),
    }
}

/// A bound on the size of the digamma function, which is the slope of ln Γ.
fn digamma_bound(x: f64) -> f64 {
    let to_the_pole = if x > 0.0 { x } else { (x - x.round()).abs() };
    2.0 * (1.0 + libm::log1p(x.abs()) + 1.0 / to_the_pole)
}

fn is_near_a_pole(x: Bounded) -> bool {
    x.value.round() <= 0.0 && x.is_in_doubt(Doubt::Wholeness)
}

fn gamma(x: Bounded) -> Bounded {
    if x.is_exact() && x.value.fract() == 0.0 {
        return factorial(x.minus(Bounded::exact(1.0)));
    }
    let value = libm::tgamma(x.value);
    let share =
        SPECIAL_ROUNDING * (2.0 + libm::log1p(x.value.abs())) + libm::expm1(digamma_bound(x.value) * x.radius());
    let error = share * value.abs() + Bounded::rounded(value).error;
    Bounded::new(value, error, x.origin.max(Origin::Elementary)).doubted_if(is_near_a_pole(x))
}

/// Γ(x) with a wide exponent: where a double overflows, it comes from ln Γ(x).
pub(super) fn wide_gamma(x: Scaled) -> Scaled {
    match gamma(x.narrow()) {
        plain if plain.value.is_infinite() && x.saturated() > 1.0 => Scaled::from(ln_gamma(x.narrow())).exp(),
        _ if x.mantissa().value == f64::INFINITY => x,
        plain => plain.into(),
    }
}

/// Encloses Γ or ln Γ, which fall to `LEAST_GAMMA` and then rise. Among negative numbers they have poles, and nothing
/// is known of an interval.
pub(super) fn enclose_gamma(x: Enclosure, function: fn(Scaled) -> Scaled) -> Enclosure {
    match x.span() {
        _ if x.point().is_some() => x.through(function),
        [..0.0, _] => Enclosure::ANY,
        [0.0, _] => Enclosure::around([function(x.high.min(LEAST_GAMMA.into())), Scaled::INFINITY]),
        _ => x.through_one_turn(LEAST_GAMMA, function),
    }
}

/// ln |Γ(x)|, with its error bound.
pub(super) fn ln_gamma(x: Bounded) -> Bounded {
    let value = libm::lgamma(x.value);
    // To the left of 0 it is a difference of larger numbers.
    let size = if x.value > 0.0 { value.abs() } else { value.abs() + libm::lgamma(1.0 - x.value).abs() + PI };
    let inherited = if x.is_exact() { 0.0 } else { digamma_bound(x.value) * x.radius() };
    Bounded::new(value, SPECIAL_ROUNDING * size + inherited, x.origin.max(Origin::Elementary))
        .doubted_if(is_near_a_pole(x))
}

/// The number itself, if it is whole and has a factorial that is quick to work out, or is a pole.
fn small_whole(exact: &Exact, x: &Real) -> Option<f64> {
    exact.as_whole(x).map(|whole| whole.to_f64().value()).filter(|whole| *whole <= MAX_FACTORIAL)
}

fn exact_gamma(exact: &Exact, x: &Real) -> Result<Real> {
    match small_whole(exact, x) {
        Some(..=0.0) => return Err(exact.undefined(&[x])),
        Some(whole) => return exact_factorial(exact, &exact.typed(whole - 1.0)?),
        None => exact.need_intervals("`gamma`")?,
    }
    let size = exact.exp(&exact_ln_gamma(exact, x)?)?;
    let is_negative = exact.sign(x)?.is_lt() && exact.as_whole(&exact.floor(x)?).is_some_and(|floor| floor % 2_i8 != 0);
    Ok(if is_negative { size.negated() } else { size })
}

fn exact_ln_gamma(exact: &Exact, x: &Real) -> Result<Real> {
    exact.need_intervals("`lngamma`")?;
    match small_whole(exact, x) {
        Some(..=0.0) => return Ok(Real::Infinite(f64::INFINITY)),
        Some(_) => return exact.ln(&exact_gamma(exact, x)?),
        None => exact.spend(SERIES_COST)?,
    }
    if exact.sign(x)?.is_gt() {
        return exact.smooth("lngamma", x, special::ln_gamma, digamma_bound(x.middle().unwrap_or(0.0)));
    }

    // Euler's reflection: Γ(x) Γ(1 − x) = π / sin πx.
    let (pi, rest) = (exact.pi()?, exact.subtract(x, &exact.floor(x)?)?);
    let sine = exact.smooth("lngamma", &exact.multiply(&pi, &rest)?, Big::sin, 1.0)?;
    let of_reflection = exact_ln_gamma(exact, &exact.subtract(&exact.whole(1), x)?)?;
    exact.subtract(&exact.ln(&exact.divide(&pi, &sine)?)?, &of_reflection)
}
