//! Newton's method, in a basis in which the observed information is the identity.
//!
//! One unit of that basis is one standard error, whatever the scales of the variables and their correlation. The steps
//! of differences and all tolerances are in those units.

use nalgebra::DMatrix;
use relitab_base::Result;

use super::problem::Problem;
use crate::differences::{Quadratic, Stencil};
use crate::point::{Objective, Point, Vertex};

/// The step of the differences that lead to the maximum.
const ROUGH_STEP: f64 = 1.0 / 256.0;
/// The most steps towards a maximum. A curved ridge takes some dozens.
const MAX_STEPS: usize = 100;
/// The most steps with extrapolated differences, each of which doubles the digits.
const MAX_REFINEMENTS: usize = 6;
/// A step shorter than this is left to extrapolated differences.
const NEAR: f64 = 1e-3;
/// A maximum is placed once a step is shorter than this.
const PLACED: f64 = 1e-9;
/// A basis suits a function whose curvatures in it lie in this range.
const SUITED: std::ops::Range<f64> = 0.5..2.0;
/// The least curvature that a step believes, so that a basis grows by a factor of 8 at most.
const LEAST_CURVATURE: f64 = 1.0 / 64.0;
/// A function whose derivatives are less certain than this has a kink, or is noise.
const SMOOTH: f64 = 1e-4;
/// The least fall over one standard error, in any direction. A parabola falls by 1/2, and a plateau by nothing.
const LEAST_FALL: f64 = 1e-6;
/// The most times that a step is halved or doubled.
const MAX_RESCALINGS: usize = 40;

/// A smooth local maximum.
#[derive(Debug, Clone)]
pub(super) struct Peak {
    pub top: Vertex,
    /// A square root B of the covariance of the coordinates, which is B Bᵀ.
    pub basis: DMatrix<f64>,
    /// The distance to the true maximum, in standard errors.
    pub place_error: f64,
    /// The relative error of the covariance.
    pub covariance_error: f64,
    /// The error of the log-likelihood at the top.
    pub height_error: f64,
}

/// Newton's step for a quadratic, and the change of basis that makes its curvatures 1.
pub(super) struct NewtonStep {
    pub step: Point,
    change_of_basis: DMatrix<f64>,
    is_basis_suited: bool,
}

impl NewtonStep {
    /// The step to the top of a quadratic. A curvature of the wrong sign counts by its size, so that the step leads up.
    pub fn of(quadratic: &Quadratic, least_curvature: f64) -> Self {
        let eigen = (-&quadratic.hessian).symmetric_eigen();
        let widths = eigen.eigenvalues.map(|curvature| curvature.abs().max(least_curvature).sqrt().recip());
        let change_of_basis = eigen.eigenvectors * DMatrix::from_diagonal(&widths);
        Self {
            step: &change_of_basis * (change_of_basis.transpose() * &quadratic.gradient),
            change_of_basis,
            is_basis_suited: eigen.eigenvalues.iter().all(|curvature| SUITED.contains(curvature)),
        }
    }
}

/// The maximum that Newton's method reaches from a point; `None` if it reaches no smooth one.
pub(super) fn ascend(problem: &mut Problem, start: &Vertex) -> Result<Option<Peak>> {
    let (strides, stencil) = (problem.strides(&start.point), Stencil::extrapolated(problem.likelihood.mesh(), 0.0));
    let objective = &mut |point: &Point| problem.height(point);
    let Some((top, basis)) = approach(objective, start.clone(), &strides)? else { return Ok(None) };
    let Some(mut peak) = refine(objective, top, basis, stencil)? else { return Ok(None) };
    if !falls_on_all_sides(objective, &peak)? {
        return Ok(None);
    }

    // An error in what the likelihood reads is one fixed shift, which tilts it by about that much a standard error.
    peak.height_error = problem.bounded(&peak.top.point)?.map_or(f64::INFINITY, |height| height.radius());
    peak.place_error += peak.height_error;
    peak.covariance_error += peak.height_error;
    Ok(Some(peak))
}

/// Steps with rough differences, until the maximum is near and the basis suits it.
fn approach(objective: &mut Objective, mut top: Vertex, strides: &Point) -> Result<Option<(Vertex, DMatrix<f64>)>> {
    let mut basis = DMatrix::from_diagonal(strides);
    for _ in 0..MAX_STEPS {
        let Some(quadratic) = Quadratic::around(objective, &top, &basis, Stencil::Single(ROUGH_STEP))? else {
            basis /= 16.0;
            continue;
        };
        let newton = NewtonStep::of(&quadratic, LEAST_CURVATURE);
        let higher = line_search(objective, &top, &(&basis * &newton.step))?;
        let is_near = newton.is_basis_suited && (higher.is_none() || newton.step.norm() < NEAR);
        top = higher.unwrap_or(top);
        basis *= newton.change_of_basis;
        if is_near {
            return Ok(Some((top, basis)));
        }
        if !basis.iter().all(|entry| entry.is_finite()) {
            break;
        }
    }
    Ok(None)
}

/// A higher point along a step, which is halved until it gains, or else doubled while it does.
pub(super) fn line_search(objective: &mut Objective, from: &Vertex, step: &Point) -> Result<Option<Vertex>> {
    let mut at = |factor: f64| Vertex::at(objective, &from.point + step * factor);
    let (mut factor, mut best) = (1.0, at(1.0)?);
    let is_too_long = best.height <= from.height;
    for _ in 0..MAX_RESCALINGS {
        if is_too_long && best.height >= from.height {
            break;
        }
        factor *= if is_too_long { 0.5 } else { 2.0 };
        let next = at(factor)?;
        if !is_too_long && next.height <= best.height {
            break;
        }
        best = next;
    }
    Ok(Some(best).filter(|best| best.height > from.height))
}

/// Steps with extrapolated differences, until a step is as short as their errors.
fn refine(
    objective: &mut Objective,
    mut top: Vertex,
    mut basis: DMatrix<f64>,
    stencil: Stencil,
) -> Result<Option<Peak>> {
    for _ in 0..MAX_REFINEMENTS {
        let Some(quadratic) = Quadratic::around(objective, &top, &basis, stencil)? else {
            break;
        };
        let newton = NewtonStep::of(&quadratic, LEAST_CURVATURE);
        if !newton.is_basis_suited || quadratic.gradient_error.max(quadratic.hessian_error) > SMOOTH {
            break;
        }
        top = Vertex::at(objective, &top.point + &basis * &newton.step)?;
        basis *= newton.change_of_basis;
        let length = newton.step.norm();
        let noise = 2.0 * quadratic.gradient_error + resolution(&top.point, &basis);
        if length <= PLACED + noise {
            let place_error = noise + SMOOTH * length;
            let covariance_error = 2.0 * quadratic.hessian_error + length;
            return Ok(Some(Peak { top, basis, place_error, covariance_error, height_error: 0.0 }));
        }
    }
    Ok(None)
}

/// The distance between neighbouring doubles at a point, in standard errors.
fn resolution(point: &Point, basis: &DMatrix<f64>) -> f64 {
    basis.clone().try_inverse().map_or(0.0, |inverse| f64::EPSILON * (inverse.abs() * point.abs()).norm())
}

/// Whether the function is lower at one standard error from a peak, along each axis of its basis.
fn falls_on_all_sides(objective: &mut Objective, peak: &Peak) -> Result<bool> {
    for axis in peak.basis.column_iter() {
        for side in [-1.0, 1.0] {
            if objective(&(&peak.top.point + axis * side))? > peak.top.height - LEAST_FALL {
                return Ok(false);
            }
        }
    }
    Ok(true)
}
