//! The least time at which a condition that only grows truer holds, by bisection.

use crate::error::{Error, Result};

/// Searches upward and downward from `guess`. The condition must fail at time 0.
pub(crate) fn least_time(guess: f64, is_discrete: bool, mut holds: impl FnMut(f64) -> Result<bool>) -> Result<f64> {
    let (mut low, mut high) = (0.0, guess);
    while !holds(high)? {
        (low, high) = (high, 2.0 * high);
        if high.is_infinite() {
            return Err(Error::accuracy("the quantile is finite, but above 1e308"));
        }
    }
    loop {
        let middle = low + (high - low) / 2.0;
        let middle = if is_discrete { middle.floor() } else { middle };
        if middle <= low || middle >= high {
            return Ok(high);
        }
        if holds(middle)? { high = middle } else { low = middle }
    }
}
