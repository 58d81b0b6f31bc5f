//! The minimum, the maximum and the absolute value.

use std::cmp::Ordering;

use relitab_arithmetic::{Bounded, Enclosure, Exact, Real};
use relitab_base::Result;

use super::notation::{PrismType, Tex, prism};
use super::taylor;
use super::{Arguments, Function, GraphShape, Slope, closely};
use crate::syntax::Operator;

/// The functions of this file, for the table of names.
pub(super) const FUNCTIONS: &[&Function] = &[&MIN, &MAX, &ABS];

/// The least of one or more numbers.
pub const MIN: Function = Function {
    name: "min",
    arguments: Arguments::Several,
    shape: GraphShape::Extreme,
    value: |x| Ok(extreme(x.numbers, Ordering::Less)),
    exact: |exact, x| exact_extreme(exact, x.numbers, Ordering::Less),
    enclosure: |x| closely(x.numbers[1..].iter().fold(x[0], |least, next| lesser(least, *next))),
    slope: Slope::Whole(|x| taylor::extreme(x.numbers, Operator::Less)),
    tex: Tex::Named,
    prism: prism("min(#1, #2)", PrismType::OfArguments),
};

/// The greatest of one or more numbers.
pub const MAX: Function = Function {
    name: "max",
    arguments: Arguments::Several,
    shape: GraphShape::Extreme,
    value: |x| Ok(extreme(x.numbers, Ordering::Greater)),
    exact: |exact, x| exact_extreme(exact, x.numbers, Ordering::Greater),
    enclosure: |x| {
        closely(x.numbers[1..].iter().fold(x[0], |most, next| lesser(most.negated(), next.negated()).negated()))
    },
    slope: Slope::Whole(|x| taylor::extreme(x.numbers, Operator::Greater)),
    tex: Tex::Named,
    prism: prism("max(#1, #2)", PrismType::OfArguments),
};

const ABS: Function = Function {
    name: "abs",
    arguments: Arguments::One,
    shape: GraphShape::Kink,
    value: |x| Ok(x[0].abs()),
    exact: |exact, x| Ok(if exact.sign(&x[0])?.is_lt() { x[0].negated() } else { x[0].clone() }),
    enclosure: |x| closely(x[0].abs()),
    slope: Slope::Whole(|x| taylor::extreme(&[x[0].clone(), -x[0].clone()], Operator::Greater)),
    tex: Tex::enclosing(r"\left\lvert #1 \right\rvert"),
    prism: prism("max(#1, -#1)", PrismType::OfArguments),
};

/// The least or the greatest of some numbers. Where two overlap either may be the true one, so the wider bound holds.
fn extreme(numbers: &[Bounded], better: Ordering) -> Bounded {
    let mut best = numbers[0];
    for next in &numbers[1..] {
        let winner = if next.value.partial_cmp(&best.value) == Some(better) { *next } else { best };
        best = match next.overlaps(best) {
            true => Bounded::new(winner.value, next.radius().max(best.radius()), next.origin.max(best.origin)),
            false => winner,
        };
    }
    best
}

fn exact_extreme(exact: &Exact, numbers: &[Real], better: Ordering) -> Result<Real> {
    let mut best = &numbers[0];
    for next in &numbers[1..] {
        if exact.compare(next, best)? == better {
            best = next;
        }
    }
    Ok(best.clone())
}

fn lesser(first: Enclosure, second: Enclosure) -> Enclosure {
    Enclosure { low: first.low.min(second.low), high: first.high.min(second.high) }
}
