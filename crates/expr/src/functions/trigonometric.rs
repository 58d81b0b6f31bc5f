//! Functions of an angle in radians, and π.

use std::f64::consts::PI as NEAREST_PI;

use relitab_arithmetic::{Big, Bounded, Enclosure, Exact, Field, Origin, ROUNDING, Real, Scaled, Taylor};
use relitab_base::Result;

use super::notation::Tex;
use super::{Arguments, Function, GraphShape, Slope, closely};

/// The functions of this file, for the table of names.
pub(super) const FUNCTIONS: &[&Function] = &[&SIN, &COS, &TAN, &ATAN];

/// What π has beyond its nearest double.
const REST_OF_PI: f64 = 1.224_646_799_147_353_2e-16;
/// π in two doubles, with its error bound.
const BOUNDED_PI: Bounded =
    Bounded { value: NEAREST_PI, low: REST_OF_PI, error: ROUNDING * REST_OF_PI, origin: Origin::Elementary };
/// Up to this angle, a cosine is 1 less a number that has more digits than the difference.
const SMALL_ANGLE: f64 = 0.5;
/// After so many turns, doubles no longer tell where in a turn an angle lies.
const MAX_TURNS: f64 = 1e12;

/// The constant π. It is written as a name, and so is not among the `FUNCTIONS`.
pub const PI: Function = Function {
    name: "pi",
    arguments: Arguments::None,
    shape: GraphShape::Plain,
    value: |_| Ok(BOUNDED_PI),
    exact: |exact, _| exact.pi(),
    enclosure: |_| closely(BOUNDED_PI.into()),
    slope: Slope::Unknown,
    tex: Tex::Named,
    prism: None,
};

const SIN: Function = Function {
    name: "sin",
    arguments: Arguments::One,
    shape: GraphShape::Wave,
    value: |x| Ok(sine(x[0])),
    exact: |exact, x| exact_sine(exact, &x[0]),
    enclosure: |x| closely(sinusoid(x[0], 1.0, wide_sine)),
    slope: Slope::Derivative(|x| COS.of(x)),
    tex: Tex::Named,
    prism: None,
};

const COS: Function = Function {
    name: "cos",
    arguments: Arguments::One,
    shape: GraphShape::Wave,
    value: |x| Ok(cosine(x[0])),
    exact: |exact, x| exact_cosine(exact, &x[0]),
    enclosure: |x| closely(sinusoid(x[0], 0.0, wide_cosine)),
    slope: Slope::Derivative(|x| -SIN.of(x)),
    tex: Tex::Named,
    prism: None,
};

const TAN: Function = Function {
    name: "tan",
    arguments: Arguments::One,
    shape: GraphShape::Wave,
    value: |x| Ok(sine(x[0]).over(cosine(x[0]))),
    exact: |exact, x| match exact_cosine(exact, &x[0])? {
        cosine if exact.is_zero(&cosine) => Err(exact.undefined(&[&x[0]])),
        cosine => exact.divide(&exact_sine(exact, &x[0])?, &cosine),
    },
    enclosure: |x| closely(sinusoid(x[0], 1.0, wide_sine).over(sinusoid(x[0], 0.0, wide_cosine))),
    slope: Slope::Derivative(|x| COS.of(x).raised_to(&(-2.0).into())),
    tex: Tex::Named,
    prism: None,
};

const ATAN: Function = Function {
    name: "atan",
    arguments: Arguments::One,
    shape: GraphShape::Centred(0.0),
    value: |x| Ok(arctangent(x[0])),
    exact: |exact, x| {
        exact.need_intervals("`atan`")?;
        if exact.is_zero(&x[0]) { Ok(exact.whole(0)) } else { exact.monotone("atan", &x[0], Big::atan) }
    },
    enclosure: |x| closely(x[0].through(|end| if end.is_tiny() { end } else { arctangent(end.narrow()).into() })),
    slope: Slope::Derivative(|x| Taylor::from(1.0) / (Taylor::from(1.0) + x * x)),
    tex: Tex::enclosing(r"\operatorname{arctan}\left(#1\right)"),
    prism: None,
};

/// The sine with its error bound. The slope may be 0, so the curvature, which is at most 1, is counted apart.
fn sine(angle: Bounded) -> Bounded {
    angle.smooth(libm::sin(angle.value), libm::cos(angle.value), 1.0).widened(angle.radius().powi(2))
}

fn cosine(angle: Bounded) -> Bounded {
    if angle.value.abs() < SMALL_ANGLE {
        let half_chord = sine(angle.times(Bounded::exact(0.5)));
        return Bounded::exact(1.0).minus(Bounded::exact(2.0).times(half_chord).times(half_chord));
    }
    angle.smooth(libm::cos(angle.value), -libm::sin(angle.value), 1.0).widened(angle.radius().powi(2))
}

fn arctangent(x: Bounded) -> Bounded {
    let length = libm::hypot(1.0, x.value);
    x.smooth(libm::atan(x.value), length.powi(-2), length / 2.0)
}

fn wide_sine(angle: Scaled) -> Scaled {
    if angle.is_tiny() { angle } else { sine(angle.narrow()).into() }
}

fn wide_cosine(angle: Scaled) -> Scaled {
    cosine(angle.narrow()).into()
}

/// Encloses a sine or a cosine, which is 1 after `crest` quarter turns.
fn sinusoid(angles: Enclosure, crest: f64, function: fn(Scaled) -> Scaled) -> Enclosure {
    if angles.point().is_some() {
        return angles.through(function);
    }
    let [first, last] = angles.span().map(|angle| (angle / (NEAREST_PI / 2.0) - crest) / 4.0);
    if last - first >= 1.0 || first.abs().max(last.abs()) > MAX_TURNS {
        return Enclosure::over_span([-1.0, 1.0]);
    }
    let passes = |share_of_a_turn: f64| (first - share_of_a_turn).ceil() <= last - share_of_a_turn;
    let extremes = [(0.0, 1.0), (0.5, -1.0)].into_iter().filter(|(share_of_a_turn, _)| passes(*share_of_a_turn));
    extremes.fold(angles.through(function), |all, (_, extreme)| all.with(extreme.into()))
}

fn exact_sine(exact: &Exact, angle: &Real) -> Result<Real> {
    exact.need_intervals("`sin`")?;
    if exact.is_zero(angle) { Ok(exact.whole(0)) } else { exact.smooth("sin", angle, Big::sin, 1.0) }
}

fn exact_cosine(exact: &Exact, angle: &Real) -> Result<Real> {
    exact.need_intervals("`cos`")?;
    if exact.is_zero(angle) { Ok(exact.whole(1)) } else { exact.smooth("cos", angle, Big::cos, 1.0) }
}
