//! A derivative, from differences over shrinking steps that are extrapolated to no step (Ridders, 1982).

use super::Function;
use crate::arithmetic::{Bounded, Origin};
use crate::error::{Error, Result};

/// The first steps that are tried, as shares of the point, or of 1 at 0. The smaller ones fit a function that changes quickly.
const FIRST_STEPS: [f64; 5] = [0.0625, 1e-3, 1e-5, 1e-8, 1e-12];
const HALVINGS: usize = 7;
/// A derivative is well known to this share of itself.
const WELL_KNOWN: f64 = 1e-9;
/// Slopes from the two sides must be this many times their errors apart, for a kink.
const APART: f64 = 4.0;

pub(crate) fn derivative(function: &mut Function, at: f64) -> Result<Bounded> {
    let centre = function(Bounded::new(at, 0.0, Origin::Solved))?;
    let (mut best, mut failure) = (None::<[Option<Bounded>; 2]>, None);
    for share in FIRST_STEPS {
        // A power of two, so that the points are doubles.
        let step = libm::exp2(libm::log2(share * if at == 0.0 { 1.0 } else { at.abs() }).floor());
        // A rate of 0 and a probability of 1 have a derivative from one side only.
        let sides = [-step, step]
            .map(|step| from_one_side(function, at, centre, step).map_err(|error| failure = Some(error)).ok());
        if best.is_none_or(|best| doubt(sides) < doubt(best)) {
            best = Some(sides);
        }
        if sides.iter().all(|side| side.is_some_and(|side| side.is_within(WELL_KNOWN))) {
            break;
        }
    }

    match best.unwrap_or_default() {
        [Some(left), Some(right)] if (left.value - right.value).abs() > APART * (left.error + right.error) => {
            Err(Error::input("this has no derivative here: its slopes from the two sides differ"))
        }
        [Some(left), Some(right)] if doubt([Some(left), Some(right)]) > APART * APART * centre.error / at.abs() => {
            Ok(left.plus(right).times(Bounded::exact(0.5)).widened((left.value - right.value).abs() / 2.0))
        }
        [Some(left), Some(right)] => Ok(if left.error < right.error { left } else { right }),
        [Some(only), None] | [None, Some(only)] => Ok(only),
        [None, None] => Err(failure.unwrap_or_else(|| Error::input("this has no derivative here"))),
    }
}

fn doubt(sides: [Option<Bounded>; 2]) -> f64 {
    sides.into_iter().flatten().map(|side| side.error).reduce(f64::max).unwrap_or(f64::INFINITY)
}

/// The entry of Neville's table that agrees best with those that it is made of.
fn from_one_side(function: &mut Function, at: f64, centre: Bounded, mut step: f64) -> Result<Bounded> {
    let (mut above, mut best) = (Vec::<Bounded>::new(), Bounded::new(0.0, f64::INFINITY, Origin::Solved));
    for _ in 0..=HALVINGS {
        let moved = at + step;
        let rise = function(Bounded::new(moved, 0.0, Origin::Solved))?.minus(centre);
        let mut row = vec![rise.over(Bounded::exact(moved - at))];
        for (order, coarse) in (1..).zip(&above) {
            let fine = row[row.len() - 1];
            let next = fine.plus(fine.minus(*coarse).over(Bounded::exact(2.0_f64.powi(order) - 1.0)));
            let doubted = next.widened(2.0 * next.minus(*coarse).value.abs());
            if doubted.error < best.error && doubted.value.is_finite() {
                best = Bounded { origin: Origin::Solved, ..doubted };
            }
            row.push(next);
        }
        (above, step) = (row, step / 2.0);
    }
    if best.error.is_finite() { Ok(best) } else { Err(Error::input("this has no derivative here: it is not finite")) }
}
