//! Optima and first points among whole numbers.

use super::Function;
use super::optimum::{Optimum, is_below};
use super::scan::{Sample, sample};
use crate::arithmetic::{Bounded, Origin};
use crate::error::{Error, Result};

/// So many numbers are tried one by one.
const MAX_TRIED: f64 = 1e6;
/// In a range without an end, so many are, and then steps grow by this factor up to the last.
const FIRST_TRIED: f64 = 256.0;
const GROWTH: f64 = 1.02;
const LAST_STEP: f64 = 1e15;
/// The search ends where the function has been higher for this many times the distance to the best number.
const LOOK_BEYOND: f64 = 16.0;
/// A function has come down to a level, and has not just drawn near it, if its last step was so many times its error.
const STEEP: f64 = 1e3;

/// The least number at which a condition holds.
pub(crate) fn first_whole(condition: &mut Function, low: f64, high: f64) -> Result<Option<f64>> {
    let mut at = low;
    while at <= high {
        if at - low >= MAX_TRIED {
            return Err(
                Error::accuracy("this holds for none of the first million numbers").hint("start the range later")
            );
        }
        if condition(Bounded::exact(at))?.value != 0.0 {
            return Ok(Some(at));
        }
        at += 1.0;
    }
    Ok(None)
}

/// The range is not empty.
pub(crate) fn minimum_over_wholes(function: &mut Function, low: f64, high: f64) -> Result<Optimum> {
    if high.is_finite() && high - low >= MAX_TRIED {
        let error = Error::input("this range has more than a million whole numbers");
        return Err(error.hint("shorten it, or let it end at `inf`"));
    }
    let best = if high.is_finite() { least_between(function, low, high)? } else { least_from(function, low)? };
    Ok(Optimum { place: Bounded::exact(best.at), value: Bounded { origin: Origin::Solved, ..best.value } })
}

fn at_whole(function: &mut Function, at: f64) -> Result<Sample> {
    Ok(Sample { at, value: function(Bounded::exact(at))? })
}

fn least_between(function: &mut Function, low: f64, high: f64) -> Result<Sample> {
    let mut best = at_whole(function, low)?;
    for count in 1..=(high - low) as u64 {
        let next = at_whole(function, low + count as f64)?;
        if is_below(next.value, best.value) {
            best = next;
        }
    }
    Ok(best)
}

fn least_from(function: &mut Function, low: f64) -> Result<Sample> {
    let mut best = least_between(function, low, low + FIRST_TRIED)?;
    let (mut distance, mut last) = (FIRST_TRIED, at_whole(function, low + FIRST_TRIED)?);
    let is_level = |best: Sample, last: Sample| !is_below(best.value, last.value);
    while distance < LAST_STEP && (distance < LOOK_BEYOND * (best.at - low) || best.value.value == f64::INFINITY) {
        distance = (distance * GROWTH).round();
        last = at_whole(function, low + distance)?;
        if is_below(last.value, best.value) {
            best = last;
        }
    }
    if best.at - low > FIRST_TRIED && best.at < last.at {
        let around = ((best.at - low) * (GROWTH - 1.0)).ceil() + 1.0;
        best = by_thirds(function, best.at - around, best.at + around)?;
    }
    if !is_level(best, last) || best.at == low {
        return Ok(best);
    }

    let before = at_whole(function, best.at - 1.0)?.value;
    let has_come_down = before.minus(best.value).value > STEEP * (before.error + best.value.error) && best.at < last.at;
    if has_come_down || before.value.is_infinite() {
        return Ok(best);
    }
    let still_to_fall = sample(function, low + (distance / 2.0).round())?.value.minus(last.value).value.abs();
    Ok(Sample { at: f64::INFINITY, value: last.value.widened(still_to_fall) })
}

/// For a stretch with one dip.
fn by_thirds(function: &mut Function, mut low: f64, mut high: f64) -> Result<Sample> {
    while high - low > FIRST_TRIED {
        let third = ((high - low) / 3.0).floor();
        let (first, second) = (at_whole(function, low + third)?, at_whole(function, high - third)?);
        if is_below(second.value, first.value) { low = first.at } else { high = second.at }
    }
    least_between(function, low, high)
}
