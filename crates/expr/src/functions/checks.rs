//! Functions that relitab puts into a model itself. No user can write one, and no reader is shown one.

use relitab_arithmetic::{Bounded, Doubt, Enclosure, Field, Origin};
use relitab_base::{Error, Result, number};

use super::notation::{PrismType, Tex, prism};
use super::{Arguments, Function, GraphShape, Slope, closely};

/// The functions of this file, for the table of names.
pub(super) const FUNCTIONS: &[&Function] = &[&WHOLE, &TOTAL, &PROBABILITY, &REST];

/// How far PRISM lets the probabilities of a command miss 1.
const PRISM_TOLERANCE: f64 = 1e-5;
/// A remainder above this counts, however wide the error bound of the sum is.
const MAX_ROUNDING_OF_A_SUM: f64 = 1e-13;

/// Passes on the value of an `int` of a PRISM file, which must be whole.
pub const WHOLE: Function = Function {
    name: "#whole",
    arguments: Arguments::One,
    shape: GraphShape::Plain,
    value: |x| match x[0].is_in_doubt(Doubt::Wholeness) {
        true => Ok(x[0].doubted_if(true)),
        false => check_whole(x[0].value).map(|()| x[0]),
    },
    exact: |exact, x| exact.nearest(&x[0]).map(check_whole).transpose().map(|_| x[0].clone()),
    enclosure: |x| closely(x[0]),
    slope: Slope::Unknown,
    tex: Tex::Hidden,
    prism: prism("#1", PrismType::OfArguments),
};

/// Passes on the sum of a PRISM command's probabilities, which must be 1.
pub const TOTAL: Function = Function {
    name: "#total",
    arguments: Arguments::One,
    shape: GraphShape::Plain,
    value: |x| check_total(x[0].value).map(|()| x[0]),
    exact: |exact, x| exact.nearest(&x[0]).map(check_total).transpose().map(|_| x[0].clone()),
    enclosure: |x| closely(x[0]),
    slope: Slope::Unknown,
    tex: Tex::Hidden,
    prism: prism("#1", PrismType::OfArguments),
};

/// Passes on the bound of a property's `P` or `S`, which must be a probability.
pub const PROBABILITY: Function = Function {
    name: "#probability",
    arguments: Arguments::One,
    shape: GraphShape::Plain,
    value: |x| check_probability(x[0].value).map(|()| x[0]),
    exact: |exact, x| exact.nearest(&x[0]).map(check_probability).transpose().map(|_| x[0].clone()),
    enclosure: |x| closely(x[0]),
    slope: Slope::Unknown,
    tex: Tex::Hidden,
    prism: prism("#1", PrismType::OfArguments),
};

/// max(1 − x, 0) for a sum x of probabilities. A remainder that only rounding leaves counts as 0.
pub const REST: Function = Function {
    name: "#rest",
    arguments: Arguments::One,
    shape: GraphShape::Plain,
    value: |x| {
        let rest = Bounded::exact(1.0).minus(x[0]);
        let counts = rest.value > (2.0 * x[0].radius()).min(MAX_ROUNDING_OF_A_SUM);
        Ok(if counts { Bounded { origin: Origin::Solved, ..rest } } else { Bounded::exact(0.0) })
    },
    exact: |exact, x| {
        let rest = exact.subtract(&exact.whole(1), &x[0])?;
        Ok(if exact.sign(&rest).is_ok_and(|sign| sign.is_le()) { exact.whole(0) } else { rest })
    },
    enclosure: |x| closely(Enclosure::from(1.0).minus(x[0]).within(Enclosure::NOT_NEGATIVE)),
    slope: Slope::Unknown,
    tex: Tex::Hidden,
    prism: prism("(1-#1>1.0e-15 ? 1-#1 : 0)", PrismType::Double),
};

fn check_whole(value: f64) -> Result<()> {
    if value.fract() == 0.0 {
        return Ok(());
    }
    Err(Error::input(format!("an `int` must be a whole number, but this is {}", number::exact(value))))
}

fn check_total(sum: f64) -> Result<()> {
    if (sum - 1.0).abs() <= PRISM_TOLERANCE {
        return Ok(());
    }
    Err(Error::input(format!("these probabilities sum to {}, not to 1", number::exact(sum))))
}

fn check_probability(bound: f64) -> Result<()> {
    if (0.0..=1.0).contains(&bound) {
        return Ok(());
    }
    Err(Error::input(format!("a bound on a probability must be from 0 to 1, but this is {}", number::exact(bound))))
}
