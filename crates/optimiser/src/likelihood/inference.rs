//! What follows from a maximum of the likelihood: the estimate, and the standard error of any quantity.

use relitab_arithmetic::{Bounded, Origin};
use relitab_base::{Error, Result};

use super::newton::Peak;
use super::problem::Problem;
use crate::differences::{Stencil, along};
use crate::point::{Point, Vertex};
use crate::range::Range;

/// A gradient that is less certain than this share is that of a kink or a jump.
const KNOWN_GRADIENT: f64 = 1e-3;

/// The maximum of a likelihood.
pub struct Maximum<'a> {
    pub(super) problem: Problem<'a>,
    pub(super) peak: Peak,
}

/// The gradient of the quantity at the maximum, in standard errors.
pub(super) struct QuantityGradient {
    pub slopes: Point,
    error: f64,
}

impl QuantityGradient {
    /// The length, also where its square would underflow.
    pub fn length(&self) -> f64 {
        self.slopes.iter().copied().fold(0.0, libm::hypot)
    }
}

impl Maximum<'_> {
    /// The value of each variable, with the error of its place.
    pub fn estimate(&self) -> Vec<Bounded> {
        let Peak { top, basis, place_error, .. } = &self.peak;
        let of_variable = |(index, range): (usize, &Range)| {
            let coordinate = top.point[index];
            let shift = basis.row(index).norm() * place_error + f64::EPSILON * coordinate.abs();
            let value = range.value(coordinate);
            let error = (range.value(coordinate + shift) - value).abs() + 2.0 * f64::EPSILON * value.abs();
            Bounded::new(value, error, Origin::Solved)
        };
        self.problem.ranges.iter().enumerate().map(of_variable).collect()
    }

    /// The standard error of the quantity, by the observed information and the delta method.
    pub fn standard_error(&mut self) -> Result<Bounded> {
        let gradient = self.gradient_of_the_quantity()?;
        let value = gradient.length();
        if value == 0.0 || gradient.error > KNOWN_GRADIENT * value {
            let error =
                Error::accuracy("this has no slope at the estimate, or none but 0, so it has no standard error");
            return Err(
                error.hint("the delta method needs a quantity that changes smoothly with the fitted parameters")
            );
        }
        Ok(Bounded::new(value, gradient.error + value * self.peak.covariance_error, Origin::Solved))
    }

    pub(super) fn gradient_of_the_quantity(&mut self) -> Result<QuantityGradient> {
        let no_value = || Error::input("this has no finite value at the estimate, or next to it");
        let (problem, Peak { top, basis, place_error, .. }) = (&mut self.problem, &self.peak);
        let stencil = Stencil::extrapolated(problem.likelihood.mesh(), 0.0);
        let at_the_top = problem.quantity(&top.point)?.filter(|value| value.value.is_finite()).ok_or_else(no_value)?;
        let centre = Vertex { point: top.point.clone(), height: at_the_top.value };
        let quantity = &mut |point: &Point| Ok(problem.quantity(point)?.map_or(f64::NAN, |value| value.value));

        let mut gradient = QuantityGradient { slopes: Point::zeros(basis.ncols()), error: at_the_top.radius() };
        for (index, axis) in basis.column_iter().enumerate() {
            let [slope, curvature] = along(quantity, &centre, &axis.into(), stencil)?.ok_or_else(no_value)?;
            gradient.slopes[index] = slope.value;
            // At a kink the central differences settle on the mean of two slopes, but the curvature does not settle.
            gradient.error += slope.error + curvature.value.abs() * place_error + KNOWN_GRADIENT * curvature.error;
        }
        Ok(gradient)
    }
}
