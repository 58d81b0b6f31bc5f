//! What is to be maximised, as a function of the coordinates of its variables.

use relitab_arithmetic::Bounded;
use relitab_base::{Mesh, Result};

use crate::point::Point;
use crate::range::Range;

/// A log-likelihood, and a quantity that depends on the same variables.
///
/// Either gives `None` where it has no finite value, and such a point is left out. An error ends all work.
pub trait Likelihood {
    /// The log-likelihood at some values of the variables.
    fn log_likelihood(&mut self, values: &[f64]) -> Result<Option<Bounded>>;

    /// The quantity whose standard error or limit is wanted. It may be infinite.
    fn quantity(&mut self, values: &[f64]) -> Result<Option<Bounded>>;

    /// The choice of sample points and steps.
    fn mesh(&self) -> Mesh {
        Mesh::default()
    }
}

/// A likelihood with the ranges of its variables.
pub(super) struct Problem<'a> {
    pub likelihood: &'a mut dyn Likelihood,
    pub ranges: &'a [Range],
}

impl Problem<'_> {
    /// The values of the variables at a point.
    pub fn values(&self, point: &Point) -> Vec<f64> {
        self.ranges.iter().zip(point).map(|(range, coordinate)| range.value(*coordinate)).collect()
    }

    /// The point at which the variables have some values.
    pub fn point(&self, values: &[f64]) -> Point {
        Point::from_fn(values.len(), |index, _| self.ranges[index].coordinate(values[index]))
    }

    /// For each coordinate, a step that changes its variable by about its own size.
    pub fn strides(&self, point: &Point) -> Point {
        Point::from_fn(point.len(), |index, _| self.ranges[index].stride(point[index]))
    }

    /// The log-likelihood at a point, with its bound.
    pub fn bounded(&mut self, point: &Point) -> Result<Option<Bounded>> {
        let values = self.values(point);
        if values.iter().all(|value| value.is_finite()) { self.likelihood.log_likelihood(&values) } else { Ok(None) }
    }

    /// The log-likelihood at a point, or -∞.
    pub fn height(&mut self, point: &Point) -> Result<f64> {
        Ok(self.bounded(point)?.map_or(f64::NEG_INFINITY, |height| height.value))
    }

    /// The quantity at a point.
    pub fn quantity(&mut self, point: &Point) -> Result<Option<Bounded>> {
        let values = self.values(point);
        self.likelihood.quantity(&values)
    }
}
