//! The factorial and the binomial coefficient.

use relitab_arithmetic::{Bounded, Doubt, Enclosure, Exact, Field, Real, Scaled, undecided};
use relitab_base::{Error, Result};

use super::notation::Tex;
use super::special::{enclose_gamma, wide_gamma};
use super::{Arguments, Enclosed, Function, GraphShape, Slope, closely};
use crate::syntax::Operator;

/// The functions of this file, for the table of names.
pub(super) const FUNCTIONS: &[&Function] = &[&BINOMIAL, &FACTORIAL];

/// The first number whose factorial is beyond the range of doubles.
const FIRST_OVERFLOW: f64 = 171.0;
/// Below this a product can take one more factor before it is divided.
const ROOM_TO_MULTIPLY: f64 = 1e290;
/// The most factors of a product in doubles; more would take noticeably long.
const MAX_FACTORS: f64 = 1e7;
/// The most factors of a product in exact arithmetic.
const MAX_EXACT_FACTORS: f64 = 1e4;

/// n (n − 1) … (n − k + 1) / k! for any real n and whole k, but 0 for 0 ≤ n < k.
const BINOMIAL: Function = Function {
    name: "binomial",
    arguments: Arguments::Two,
    shape: GraphShape::Plain,
    value: |x| binomial(x[0], x[1]),
    exact: |exact, x| exact_binomial(exact, &x[0], &x[1]),
    enclosure: |x| binomials(x[0], x[1]).map(Enclosed::Closely),
    slope: Slope::Unknown,
    tex: Tex::stacked(r"\binom{#1}{#2}", Operator::ATOM),
    prism: None,
};

const FACTORIAL: Function = Function {
    name: "factorial",
    arguments: Arguments::One,
    shape: GraphShape::Plain,
    value: |x| Ok(factorial(x[0])),
    exact: |exact, x| exact_factorial(exact, &x[0]),
    enclosure: |x| closely(factorials(x[0])),
    slope: Slope::Unknown,
    tex: Tex::Template {
        text: "#1!",
        precedence: Operator::NEGATION,
        argument_precedence: Operator::ATOM,
        has_small_arguments: false,
    },
    prism: None,
};

/// n! as a product, with its error bound; NaN unless n is whole and not negative.
pub(super) fn factorial(n: Bounded) -> Bounded {
    if n.value < 0.0 || n.value.fract() != 0.0 {
        return Bounded::exact(f64::NAN);
    }
    let factors = (2..=n.value.min(FIRST_OVERFLOW) as u32).map(|factor| Bounded::exact(factor.into()));
    factors.fold(Bounded::exact(1.0), Bounded::times).doubted_if(n.is_in_doubt(Doubt::Wholeness))
}

fn binomial(n: Bounded, k: Bounded) -> Result<Bounded> {
    if k.value.fract() != 0.0 {
        return Ok(Bounded::exact(f64::NAN));
    }
    let is_at_a_jump = k.is_in_doubt(Doubt::Wholeness) || n.is_near(0.0) || n.is_near(k.value);
    if k.value < 0.0 || (0.0..k.value).contains(&n.value) {
        return Ok(Bounded::exact(0.0).doubted_if(is_at_a_jump));
    }

    let is_symmetric = n.value >= 0.0 && n.value.fract() == 0.0;
    let factors = if is_symmetric { k.value.min(n.value - k.value) } else { k.value };
    let mut product = Bounded::exact(1.0);
    for step in (0..factors as u64).map(|step| step as f64) {
        let (factor, divisor) = (n.minus(Bounded::exact(step)), Bounded::exact(step + 1.0));
        // Multiplying first keeps whole results whole; dividing first postpones overflow.
        product = match product.value.abs() < ROOM_TO_MULTIPLY {
            true => product.times(factor).over(divisor),
            false => product.over(divisor).times(factor),
        };
        if product.value.is_infinite() {
            break;
        }
        if step > MAX_FACTORS {
            return Err(Error::input("this binomial coefficient has more than ten million factors"));
        }
    }
    Ok(product.doubted_if(is_at_a_jump))
}

fn factorials(n: Enclosure) -> Enclosure {
    match n.point().map(|n| factorial(n.narrow())) {
        Some(plain) if !plain.value.is_infinite() => plain.into(),
        _ => enclose_gamma(n.within(Enclosure::NOT_NEGATIVE).plus(1.0.into()), wide_gamma),
    }
}

/// Encloses the binomial coefficient over intervals: it rises with n, and with k up to n / 2.
fn binomials(n: Enclosure, k: Enclosure) -> Result<Enclosure> {
    if let (Some(n), Some(k)) = (n.point(), k.point()) {
        let plain = binomial(n.narrow(), k.narrow())?;
        return Ok(if plain.value.is_infinite() && n.saturated() > 0.0 {
            by_gamma_functions(n, k).into()
        } else {
            plain.into()
        });
    }
    if n.low.is_below(Scaled::ZERO) {
        return Ok(Enclosure::ANY);
    }
    if n.high.is_below(k.low) || k.high.is_below(Scaled::ZERO) {
        return Ok(0.0.into());
    }
    let nearest_the_middle = n.high.times(0.5.into()).max(k.low).min(k.high).min(n.high);
    Ok(Enclosure::around([Scaled::ZERO, by_gamma_functions(n.high, nearest_the_middle)]))
}

/// The binomial coefficient as Γ(n + 1) / (Γ(k + 1) Γ(n − k + 1)), with a wide exponent.
fn by_gamma_functions(n: Scaled, k: Scaled) -> Scaled {
    let [all, some, others] = [n, k, n.minus(k)].map(|count| wide_gamma(count.plus(Scaled::ONE)));
    all.over(some.times(others))
}

/// An exact number as a double, if it is whole. The outcome is undecided if it depends on a symbol.
fn count(exact: &Exact, number: &Real) -> Result<Option<f64>> {
    let value = exact.nearest(number).ok_or_else(undecided)?;
    Ok(exact.as_whole(number).map(|_| value))
}

/// The falling factorial n (n − 1) … (n − factors + 1).
fn falling_product(exact: &Exact, n: &Real, factors: f64) -> Result<Real> {
    if factors > MAX_EXACT_FACTORS {
        return Err(exact.too_long());
    }
    let mut product = exact.whole(1);
    for step in 0..factors as i64 {
        product = exact.multiply(&product, &exact.subtract(n, &exact.whole(step))?)?;
    }
    Ok(product)
}

/// n! in exact arithmetic; undefined unless n is whole and not negative.
pub(super) fn exact_factorial(exact: &Exact, n: &Real) -> Result<Real> {
    let factors = count(exact, n)?.filter(|factors| *factors >= 0.0).ok_or_else(|| exact.undefined(&[n]))?;
    falling_product(exact, &exact.typed(factors)?, factors)
}

fn exact_binomial(exact: &Exact, n: &Real, k: &Real) -> Result<Real> {
    let mut factors = count(exact, k)?.ok_or_else(|| exact.undefined(&[n, k]))?;
    if factors < 0.0 || is_in_the_gap(exact, n, k)? {
        return Ok(exact.whole(0));
    }
    if let Ok(Some(whole @ 0.0..)) = count(exact, n) {
        factors = factors.min(whole - factors);
    }
    exact.divide(&falling_product(exact, n, factors)?, &exact_factorial(exact, &exact.typed(factors)?)?)
}

/// Whether 0 ≤ n < k. With symbols the polynomial holds only if their ranges keep n out of there.
fn is_in_the_gap(exact: &Exact, n: &Real, k: &Real) -> Result<bool> {
    if exact.nearest(n).is_some() {
        return Ok(exact.sign(n)?.is_ge() && exact.compare(n, k)?.is_lt());
    }
    let is_outside =
        exact.is_zero(k) || exact.is_always_at_least(n, k)? || exact.is_always_at_least(&exact.whole(0), n)?;
    if is_outside { Ok(false) } else { Err(undecided()) }
}
