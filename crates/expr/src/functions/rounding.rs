//! Functions that jump at whole numbers.

use relitab_arithmetic::{Bounded, Doubt, Enclosure, Exact, Field, MAX_WHOLE, Real};
use relitab_base::Result;

use super::notation::{PrismType, Tex, prism};
use super::{Arguments, Function, GraphShape, Slope, closely};

/// The functions of this file, for the table of names.
pub(super) const FUNCTIONS: &[&Function] = &[&FLOOR, &CEIL, &ROUND, &MOD];

const FLOOR: Function = Function {
    name: "floor",
    arguments: Arguments::One,
    shape: GraphShape::Steps(0.0),
    value: |x| Ok(floor(x[0])),
    exact: |exact, x| exact.floor(&x[0]),
    enclosure: |x| closely(steps(x[0], floor)),
    slope: Slope::Unknown,
    tex: Tex::enclosing(r"\left\lfloor #1 \right\rfloor"),
    prism: prism("floor(#1)", PrismType::Int),
};

const CEIL: Function = Function {
    name: "ceil",
    arguments: Arguments::One,
    shape: GraphShape::Steps(0.0),
    value: |x| Ok(ceil(x[0])),
    exact: |exact, x| Ok(exact.floor(&x[0].negated())?.negated()),
    enclosure: |x| closely(steps(x[0], ceil)),
    slope: Slope::Unknown,
    tex: Tex::enclosing(r"\left\lceil #1 \right\rceil"),
    prism: prism("ceil(#1)", PrismType::Int),
};

/// The nearest whole number. A half goes away from zero.
const ROUND: Function = Function {
    name: "round",
    arguments: Arguments::One,
    shape: GraphShape::Steps(0.5),
    value: |x| Ok(round(x[0])),
    exact: |exact, x| exact_round(exact, &x[0]),
    enclosure: |x| closely(steps(x[0], round)),
    slope: Slope::Unknown,
    tex: Tex::Named,
    prism: prism("(#1<0 ? ceil(#1-0.5) : floor(#1+0.5))", PrismType::Int),
};

/// The remainder with the sign of the divisor, so that `mod(i - 1, n)` wraps around.
const MOD: Function = Function {
    name: "mod",
    arguments: Arguments::Two,
    shape: GraphShape::Remainder,
    value: |x| Ok(modulo(x[0], x[1])),
    exact: |exact, x| exact_modulo(exact, &x[0], &x[1]),
    enclosure: |x| closely(remainders(x[0], x[1])),
    slope: Slope::Unknown,
    tex: Tex::Named,
    // Tools differ on the remainder of a negative number.
    prism: prism("(#1-#2*floor(#1/%2))", PrismType::OfArguments),
};

fn floor(x: Bounded) -> Bounded {
    Bounded::exact(x.value.floor()).doubted_if(x.is_in_doubt(Doubt::Wholeness))
}

fn ceil(x: Bounded) -> Bounded {
    Bounded::exact(x.value.ceil()).doubted_if(x.is_in_doubt(Doubt::Wholeness))
}

fn round(x: Bounded) -> Bounded {
    Bounded::exact(x.value.round()).doubted_if(x.is_near(x.value.floor() + 0.5))
}

/// Encloses a rising step function. An end whose second double takes it across a whole number counts as the
/// neighbouring double on that side.
fn steps(x: Enclosure, function: fn(Bounded) -> Bounded) -> Enclosure {
    let is_a_point = x.point().is_some();
    x.through(|end| match end.narrow() {
        _ if end.exponent() > 0.0 => end,
        _ if end.is_tiny() => function(Bounded::exact(end.saturated())).into(),
        narrow if is_a_point || narrow.low == 0.0 || narrow.value.abs() >= MAX_WHOLE / 4.0 => function(narrow).into(),
        narrow if narrow.low > 0.0 && narrow.value % 0.5 == 0.0 => {
            function(Bounded::exact(narrow.value.next_up())).into()
        }
        narrow if narrow.value % 0.5 == 0.0 => function(Bounded::exact(narrow.value.next_down())).into(),
        narrow => function(narrow).into(),
    })
}

fn remainders(dividend: Enclosure, divisor: Enclosure) -> Enclosure {
    if let (Some(dividend), Some(divisor)) = (dividend.point(), divisor.point()) {
        return modulo(dividend.narrow(), divisor.narrow()).into();
    }
    let (times, all) = (steps(dividend.over(divisor), floor), divisor.with(0.0.into()));
    if times.point().is_some() { dividend.minus(times.times(divisor)).within(all) } else { all }
}

fn exact_round(exact: &Exact, number: &Real) -> Result<Real> {
    if exact.sign(number)?.is_lt() {
        return Ok(exact_round(exact, &number.negated())?.negated());
    }
    exact.floor(&exact.add(number, &exact.typed(0.5)?)?)
}

fn modulo(dividend: Bounded, divisor: Bounded) -> Bounded {
    // The remainder of two doubles is exact, and has the sign of the dividend.
    let truncated = dividend.value % divisor.value;
    let wraps = truncated != 0.0 && (truncated < 0.0) != (divisor.value < 0.0);
    let of_doubles = Bounded::exact(truncated).plus(Bounded::exact(if wraps { divisor.value } else { 0.0 }));

    let times = (dividend.value / divisor.value).floor().abs();
    let inherited = dividend.radius() + if divisor.is_exact() { 0.0 } else { times * divisor.radius() };
    let remainder = Bounded { origin: dividend.origin.max(divisor.origin), ..of_doubles.widened(inherited) };
    remainder.doubted_if(remainder.is_near(0.0) || remainder.overlaps(divisor))
}

fn exact_modulo(exact: &Exact, dividend: &Real, divisor: &Real) -> Result<Real> {
    if exact.is_zero(divisor) {
        return Err(exact.undefined(&[dividend, divisor]));
    }
    let times = exact.floor(&exact.divide(dividend, divisor)?)?;
    exact.subtract(dividend, &exact.multiply(&times, divisor)?)
}
