//! The range of a variable, and the coordinate that maps it to the whole line.
//!
//! The coordinate is the logarithm of the distance from a finite end, or the logit between two. A step in it thus means
//! the same at every scale. A variable without ends is its own coordinate, which keeps the ridges of regressions straight.

/// A search tries coordinates up to about this size, which stand for values from 1e-16 to 1e16.
const SEARCHED: f64 = 36.0;
/// A search around a point tries coordinates up to so many strides away.
const NEARBY: f64 = 3.0;
/// The distance between the coordinates of a scan. A plateau that hides a maximum ends within a few of them.
const SCAN_STEP: f64 = 2.0;
/// A variable has reached an end of its range once its coordinate has this size, as that of 1e200 has.
const AT_AN_END: f64 = 460.0;

/// The open interval in which a variable lies. Its ends may be infinite.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Range {
    pub low: f64,
    pub high: f64,
}

impl Range {
    fn is_the_whole_line(self) -> bool {
        self.low.is_infinite() && self.high.is_infinite()
    }

    /// The value of the variable at a coordinate.
    pub(crate) fn value(self, coordinate: f64) -> f64 {
        let share = 1.0 / (1.0 + libm::exp(coordinate.abs()));
        match (self.low.is_finite(), self.high.is_finite()) {
            (true, true) if coordinate < 0.0 => self.low + (self.high - self.low) * share,
            (true, true) => self.high - (self.high - self.low) * share,
            (true, false) => self.low + libm::exp(coordinate),
            (false, true) => self.high - libm::exp(-coordinate),
            (false, false) => coordinate,
        }
    }

    /// The coordinate of a value.
    pub(crate) fn coordinate(self, value: f64) -> f64 {
        if self.is_the_whole_line() {
            return value;
        }
        let logarithm = |distance: f64| if distance.is_finite() { libm::log(distance) } else { 0.0 };
        logarithm(value - self.low) - logarithm(self.high - value)
    }

    /// The slope of the coordinate at a value.
    pub(crate) fn slope(self, value: f64) -> f64 {
        if self.is_the_whole_line() { 1.0 } else { 1.0 / (value - self.low) + 1.0 / (self.high - value) }
    }

    /// A step from a coordinate that changes the variable by about its own size.
    pub(crate) fn stride(self, coordinate: f64) -> f64 {
        if self.is_the_whole_line() && coordinate != 0.0 { coordinate.abs() / 2.0 } else { 1.0 }
    }

    /// The coordinate that a search tries for a share from 0 to 1. About half of all shares give values within a
    /// factor of 50 from 1, since most shapes and exponents lie there.
    pub(crate) fn sample(self, share: f64) -> f64 {
        let spread = |share: f64| libm::sinh(libm::asinh(SEARCHED) * (2.0 * share - 1.0));
        let signed = 2.0 * share - 1.0;
        if self.is_the_whole_line() { libm::exp(spread(signed.abs())).copysign(signed) } else { spread(share) }
    }

    /// The coordinates of a scan over all scales, in ascending order.
    pub(crate) fn scan(self) -> Vec<f64> {
        let steps = (SEARCHED / SCAN_STEP) as i32;
        let even = (-steps..=steps).map(|step| f64::from(step) * SCAN_STEP);
        if !self.is_the_whole_line() {
            return even.collect();
        }
        even.clone().rev().map(|power| -libm::exp(power)).chain(even.map(libm::exp)).collect()
    }

    /// How far a coordinate has gone towards an end, where 1 is all the way.
    pub(crate) fn progress(self, coordinate: f64) -> f64 {
        (if self.is_the_whole_line() { libm::log1p(coordinate.abs()) } else { coordinate.abs() }) / AT_AN_END
    }

    /// The logarithm of the factor by which a move of the coordinate brings the variable nearer to an end. A variable
    /// without ends is measured in a `unit`.
    pub(crate) fn advance(self, moved: f64, unit: f64) -> f64 {
        if self.is_the_whole_line() { libm::log1p(moved.abs() / unit) } else { moved.abs() }
    }

    /// The coordinate that a search tries for a share from 0 to 1, at about the scale of another. Between two ends, that
    /// is anywhere but next to them.
    pub(crate) fn sample_near(self, coordinate: f64, share: f64) -> f64 {
        let centre =
            if self.low.is_finite() && self.high.is_finite() { coordinate.clamp(-1.0, 1.0) } else { coordinate };
        centre + NEARBY * self.stride(coordinate) * (2.0 * share - 1.0)
    }

    /// The end that lies in a direction of the coordinate.
    pub(crate) fn end(self, direction: f64) -> f64 {
        if direction < 0.0 { self.low } else { self.high }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_value_near_an_end_keeps_its_digits_through_its_coordinate() {
        let inf = f64::INFINITY;
        for (low, high, value) in [(0.0, 1.0, 3e-12), (0.0, inf, 7e9), (-inf, 0.0, -2e-9), (-inf, inf, -5.0)] {
            let range = Range { low, high };
            assert!((range.value(range.coordinate(value)) / value - 1.0).abs() < 1e-14, "{range:?}");
        }
    }
}
