//! What follows from a maximum of the likelihood: the estimate, and the standard error of any quantity.

use nalgebra::DMatrix;
use relitab_arithmetic::{Bounded, Origin};
use relitab_base::{Error, Result};

use super::contour::Side;
use super::newton::Peak;
use super::problem::{Likelihood, Problem};
use crate::differences::{Stencil, along};
use crate::point::{Point, Vertex};
use crate::range::Range;

/// A gradient that is less certain than this share is that of a kink or a jump.
const KNOWN_GRADIENT: f64 = 1e-3;
/// Within so many standard errors, a log-likelihood is a parabola to two digits.
const QUADRATIC: f64 = 0.01;
/// A shortfall is found once its limit is off by this share of the distance from the estimate.
const ROUGH_SHORTFALL: f64 = 1e-3;
/// The most steps towards a shortfall.
const MAX_SECANTS: usize = 12;
/// A covariance that comes with a maximum is known to this share.
const KNOWN_COVARIANCE: f64 = 1e-9;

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

impl<'a> Maximum<'a> {
    /// A maximum that has been found in another way, with the rows of a square root of its covariance; `None` if the
    /// likelihood has no value there.
    pub fn known(
        likelihood: &'a mut dyn Likelihood,
        ranges: &'a [Range],
        estimate: &[Bounded],
        spread: &[impl AsRef<[f64]>],
    ) -> Result<Option<Self>> {
        let (mut problem, size) = (Problem { likelihood, ranges }, ranges.len());
        let point = problem.point(&Vec::from_iter(estimate.iter().map(|value| value.value)));
        let slope = |row: usize| ranges[row].slope(estimate[row].value);
        let basis = DMatrix::from_fn(size, size, |row, column| slope(row) * spread[row].as_ref()[column]);
        let (Some(height), Some(inverse)) = (problem.bounded(&point)?, basis.clone().try_inverse()) else {
            return Ok(None);
        };

        let errors =
            Point::from_fn(size, |row, _| slope(row) * estimate[row].radius() + f64::EPSILON * point[row].abs());
        let (top, place_error) = (Vertex { point, height: height.value }, (inverse.abs() * errors).norm());
        let peak = Peak {
            top,
            basis,
            place_error,
            covariance_error: KNOWN_COVARIANCE + place_error,
            height_error: height.radius(),
        };
        Ok(Some(Self { problem, peak }))
    }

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

    /// How far the greatest log-likelihood at which the quantity has a value lies below the maximum, to about two digits.
    pub fn shortfall(&mut self, value: f64) -> Result<Bounded> {
        let error = self.standard_error()?.value;
        let at_the_top = self.problem.quantity(&self.peak.top.point)?.map_or(f64::NAN, |at_the_top| at_the_top.value);
        let (side, distance) = (if value < at_the_top { Side::Lower } else { Side::Upper }, (value - at_the_top).abs());

        // The secant method runs on the root of twice the shortfall, in which the limits are nearly linear.
        let (mut root, mut before) = (distance / error, (0.0, 0.0));
        for _ in 0..MAX_SECANTS {
            let reached = if root < QUADRATIC {
                distance
            } else {
                (self.limit(side, root * root / 2.0)?.value - at_the_top).abs()
            };
            if (reached - distance).abs() <= ROUGH_SHORTFALL * distance {
                return Ok(Bounded::computed(root * root / 2.0, 10.0 * ROUGH_SHORTFALL));
            }
            let next = root + (distance - reached) * (root - before.0) / (reached - before.1);
            (root, before) = (next.clamp(root / 4.0, 4.0 * root), (root, reached));
        }
        Err(Error::accuracy("the likelihood cannot be followed as far as this value"))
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
