//! A derivative, from differences over shrinking steps that are extrapolated to no step (Ridders, 1982).
//!
//! No step passes a jump, and one that passes the centre of a peak or a wave counts only if a shorter step bears it
//! out.

use relitab_arithmetic::{Bounded, Origin, neville_row};
use relitab_base::{Error, Result};

use super::{Break, Piecewise};
use crate::domain::RealFunction;

/// The first steps that are tried, as shares of the point, or of 1 at 0. The smaller ones fit a function that changes
/// quickly.
const FIRST_STEPS: [f64; 5] = [0.0625, 1e-3, 1e-5, 1e-8, 1e-12];
/// The first steps of the second mesh, as a share of those of the first.
const SECOND_STEP: f64 = 0.8125;
/// The number of times that a step is halved, which is the order of the extrapolation.
const HALVINGS: usize = 7;
/// A derivative is well known to this share of itself.
const WELL_KNOWN: f64 = 1e-9;
/// Slopes must be this many times their errors apart, to differ.
const APART: f64 = 4.0;

/// The derivative f'(x), from one-sided differences on both sides. It is an error if the two slopes differ.
pub fn derivative(function: &mut dyn Piecewise, at: Bounded) -> Result<Bounded> {
    let at = Bounded { error: 0.0, origin: Origin::Solved, ..at };
    let centre = function.at(at)?;
    // A rate of 0 and a probability of 1 have a derivative from one side only.
    match [-1.0, 1.0].map(|side| slope_to_one_side(function, at, centre, side)) {
        [Ok(left), Ok(right)] if differ(left, right) => {
            Err(Error::input("this has no derivative here: its slopes from the two sides differ"))
        }
        [Ok(left), Ok(right)] => {
            let (better, worse) = if left.error < right.error { (left, right) } else { (right, left) };
            let is_noise = worse.error <= APART * APART * centre.error / at.value.abs();
            if is_noise || worse.error > APART * APART * better.error && worse.is_within(1.0) {
                return Ok(better);
            }
            Ok(left.plus(right).times(Bounded::exact(0.5)).widened((left.value - right.value).abs() / 2.0))
        }
        [Ok(only), Err(_)] | [Err(_), Ok(only)] => Ok(only),
        [Err(_), Err(failure)] => Err(failure),
    }
}

fn differ(first: Bounded, second: Bounded) -> bool {
    (first.value - second.value).abs() > APART * (first.error + second.error)
}

/// The one-sided derivative to the left, with a `side` of -1, or to the right, with 1. `centre` is the value at the
/// point.
fn slope_to_one_side(function: &mut dyn Piecewise, at: Bounded, centre: Bounded, side: f64) -> Result<Bounded> {
    let (mut best, mut failure) = (None::<Bounded>, None);
    for share in FIRST_STEPS {
        let (step, is_clear) =
            smooth_step(function, at.value, side * share * if at.value == 0.0 { 1.0 } else { at.value.abs() });
        let step = step * function.mesh().pick(1.0, SECOND_STEP);
        match from_one_side(&mut |x| function.at(x), at, centre, step) {
            Ok(found) if best.is_none_or(|best| found.error < best.error || differ(found, best)) => best = Some(found),
            Ok(_) => {}
            Err(error) => failure = Some(error),
        }
        if is_clear && best.is_some_and(|best| best.is_within(WELL_KNOWN)) {
            break;
        }
    }
    best.ok_or_else(|| failure.unwrap_or_else(|| Error::input("this has no derivative here")))
}

/// The longest step up to `most` that passes no jump and at most one centre, and whether it passes no centre either.
/// It is a power of two, so that the points are doubles.
fn smooth_step(function: &mut dyn Piecewise, at: f64, most: f64) -> (f64, bool) {
    let mut step = libm::exp2(libm::log2(most.abs()).floor()).copysign(most);
    while at + step / f64::from(1 << HALVINGS) != at {
        let Some(mut passed) = function.breakpoints([at.min(at + step), at.max(at + step)]) else {
            step /= f64::from(1 << HALVINGS);
            continue;
        };
        // A jump at the point itself shows in the slopes.
        let distance = |place: Bounded| (place.value - at).abs() - place.error;
        passed.retain(|point| distance(point.at) > f64::EPSILON * at.abs());
        passed.sort_by(|first, second| distance(first.at).total_cmp(&distance(second.at)));
        let barrier = passed.iter().enumerate().find(|(index, point)| *index > 0 || point.kind == Break::Jump);
        let Some((index, barrier)) = barrier else { return (step, passed.is_empty()) };
        return (libm::exp2(libm::log2(distance(barrier.at) / 2.0).floor()).copysign(most), index == 0);
    }
    (step, true)
}

/// The entry of Neville's table that agrees best with those that it is made of.
fn from_one_side(function: &mut RealFunction, at: Bounded, centre: Bounded, mut step: f64) -> Result<Bounded> {
    let (mut above, mut best) = (Vec::<Bounded>::new(), Bounded::new(0.0, f64::INFINITY, Origin::Solved));
    for _ in 0..=HALVINGS {
        let moved = at.value + step;
        let rise = function(Bounded::of_sum(moved, at.low, 0.0, Origin::Solved))?.minus(centre);
        let row = neville_row(rise.over(Bounded::exact(moved - at.value)), &above, 2.0);
        for (next, coarse) in row[1..].iter().zip(&above) {
            let widened = next.widened(2.0 * next.minus(*coarse).value.abs());
            if widened.error < best.error && widened.value.is_finite() {
                best = Bounded { origin: Origin::Solved, ..widened };
            }
        }
        (above, step) = (row, step / 2.0);
    }
    if best.error.is_finite() { Ok(best) } else { Err(Error::input("this has no derivative here: it is not finite")) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::piecewise::{Listed, assert_holds};

    #[test]
    fn the_slope_in_a_tiny_rate_has_its_closed_form() {
        let unreliability = &mut Listed::of(|rate| -(-rate * 87600.0).exp_m1(), &[]);
        assert_holds(derivative(unreliability, Bounded::exact(1e-9)).unwrap(), 87600.0 * (-8.76e-5_f64).exp(), 1e-6);
    }

    #[test]
    fn a_kink_has_no_derivative() {
        assert!(derivative(&mut Listed::of(|x| (x - 1.0).abs() + 1.0, &[1.0]), Bounded::exact(1.0)).is_err());
    }
}
