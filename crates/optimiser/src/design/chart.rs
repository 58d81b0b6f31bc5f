//! Local coordinates for the continuous variables around a design, in which a step of 1 is a large change of each.
//!
//! A coordinate is the inverse hyperbolic sine of the distance from a pole, which is 0, or 1 for a high probability. That
//! is a logarithm far from the pole, so all scales look alike, and yet the pole itself is only a few steps away.

use super::variable::Variable;
use crate::point::Point;

/// The least scale of a variable that is at its pole or may cross it, as a share of its range or of 1.
const LEAST_SCALE: f64 = 1e-3;
/// A coordinate that is this near to an end is at that end.
const AT_AN_END: f64 = 1e-12;

/// The coordinate u of one variable, whose value is `pole + scale · sinh(origin + unit · u)`.
struct Axis {
    variable: usize,
    scale: f64,
    origin: f64,
    unit: f64,
    /// The ends of the variable's range.
    range: [f64; 2],
    /// The coordinates of those ends.
    ends: [f64; 2],
}

/// The coordinates of all continuous variables.
pub(super) struct Chart {
    /// The values of all variables where the coordinates are 0.
    centre: Vec<f64>,
    axes: Vec<Axis>,
}

impl Axis {
    fn new(variable: usize, [low, high]: [f64; 2], value: f64) -> Self {
        let pole = if low >= 0.0 && high <= 1.0 && value > 0.5 { 1.0 } else { 0.0 };
        let may_cross = value == pole || (low < pole && pole < high);
        let least_scale = if may_cross { LEAST_SCALE * (high - low).min(1.0) } else { f64::MIN_POSITIVE };
        let scale = ((value - pole).abs() / 2.0).max(least_scale);
        let [origin, first, last] = [value, low, high].map(|value| libm::asinh((value - pole) / scale));
        let unit = (last - first).min(1.0);
        Self { variable, scale, origin, unit, range: [low, high], ends: [first, last].map(|end| (end - origin) / unit) }
    }

    /// The difference of the two hyperbolic sines is written as a product, so that a short step keeps its digits.
    fn value(&self, centre: f64, coordinate: f64) -> f64 {
        if let Some(side) = self.end_at(coordinate) {
            return self.range[side];
        }
        let half = self.unit * coordinate / 2.0;
        (centre + 2.0 * self.scale * libm::cosh(self.origin + half) * libm::sinh(half))
            .clamp(self.range[0], self.range[1])
    }

    fn end_at(&self, coordinate: f64) -> Option<usize> {
        [coordinate - self.ends[0], self.ends[1] - coordinate].iter().position(|room| *room <= AT_AN_END)
    }
}

impl Chart {
    /// The chart whose centre is at some values.
    pub fn around(variables: &[Variable], values: &[f64]) -> Self {
        let continuous = variables.iter().enumerate().filter(|(_, variable)| variable.is_continuous());
        let axes = continuous.map(|(index, variable)| Axis::new(index, variable.ends(), values[index])).collect();
        Self { centre: values.to_vec(), axes }
    }

    /// The number of coordinates.
    pub fn size(&self) -> usize {
        self.axes.len()
    }

    /// The values of all variables at a point.
    pub fn values(&self, point: &Point) -> Vec<f64> {
        let mut values = self.centre.clone();
        for (axis, coordinate) in self.axes.iter().zip(point) {
            values[axis.variable] = axis.value(values[axis.variable], *coordinate);
        }
        values
    }

    /// The least and the greatest value of a coordinate.
    pub fn ends(&self, index: usize) -> [f64; 2] {
        self.axes[index].ends
    }

    /// Whether a coordinate of a point is at an end.
    pub fn is_at_an_end(&self, point: &Point, index: usize) -> bool {
        self.axes[index].end_at(point[index]).is_some()
    }

    /// Whether a point lies within all ranges.
    pub fn contains(&self, point: &Point) -> bool {
        self.axes.iter().zip(point).all(|(axis, at)| (axis.ends[0] - AT_AN_END..=axis.ends[1] + AT_AN_END).contains(at))
    }

    /// The point within all ranges that is nearest to another.
    pub fn clamped(&self, point: &Point) -> Point {
        Point::from_fn(self.size(), |index, _| point[index].clamp(self.axes[index].ends[0], self.axes[index].ends[1]))
    }

    /// About the greatest coordinate of some values; infinite if their whole variables are not those of the centre.
    pub fn distance_to(&self, values: &[f64]) -> f64 {
        let of_a_variable = |(index, (value, centre)): (usize, (&f64, &f64))| match self
            .axes
            .iter()
            .find(|axis| axis.variable == index)
        {
            Some(axis) => (value - centre).abs() / (axis.scale * axis.unit * libm::cosh(axis.origin)),
            None if value == centre => 0.0,
            None => f64::INFINITY,
        };
        values.iter().zip(&self.centre).enumerate().map(of_a_variable).fold(0.0, f64::max)
    }
}
