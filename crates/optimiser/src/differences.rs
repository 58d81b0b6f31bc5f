//! The gradient and the Hessian of a function along the columns of a basis, by central differences.

use nalgebra::DMatrix;
use relitab_arithmetic::{Bounded, neville_row};
use relitab_base::{Mesh, Result};

use crate::point::{Objective, Point, Vertex};

/// The first step of an extrapolation, on the first mesh and on the second.
const FIRST_STEPS: [f64; 2] = [0.125, 0.1];
/// The most times that an extrapolation halves its step.
const MAX_HALVINGS: usize = 12;
/// An extrapolation stops once the slope and the curvature are known to these shares of the greater of them.
const ENOUGH: [f64; 2] = [1e-10, 1e-8];

/// How a derivative is taken.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Stencil {
    /// One central difference with this step, whose error is not known.
    Single(f64),
    /// Richardson's extrapolation of central differences, for values that may be off by `noise` beyond their rounding.
    Extrapolated { first_step: f64, noise: f64 },
}

impl Stencil {
    /// An extrapolation for a function that changes over distances of about 1. The two meshes share no step.
    pub fn extrapolated(mesh: Mesh, noise: f64) -> Self {
        Self::Extrapolated { first_step: mesh.pick(FIRST_STEPS[0], FIRST_STEPS[1]), noise }
    }
}

/// A derivative with an estimate of its error.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Derivative {
    pub value: f64,
    pub error: f64,
}

/// The second-order Taylor polynomial of a function, in units of the columns of a basis.
pub(crate) struct Quadratic {
    pub gradient: Point,
    pub hessian: DMatrix<f64>,
    /// The sum of the errors of the gradient's entries.
    pub gradient_error: f64,
    /// The sum of the errors of the second derivatives.
    pub hessian_error: f64,
}

impl Quadratic {
    /// The polynomial around a point; `None` if the function has no value next to it.
    pub fn around(
        function: &mut Objective,
        centre: &Vertex,
        basis: &DMatrix<f64>,
        stencil: Stencil,
    ) -> Result<Option<Self>> {
        let size = basis.ncols();
        let (mut gradient, mut hessian) = (Point::zeros(size), DMatrix::zeros(size, size));
        let (mut gradient_error, mut hessian_error) = (0.0, 0.0);
        for i in 0..size {
            let Some([slope, curvature]) = along(function, centre, &basis.column(i).into(), stencil)? else {
                return Ok(None);
            };
            (gradient[i], hessian[(i, i)]) = (slope.value, curvature.value);
            gradient_error += slope.error;
            hessian_error += curvature.error;
            for j in 0..i {
                let diagonal = basis.column(i) + basis.column(j);
                let Some([_, curvature]) = along(function, centre, &diagonal, stencil)? else { return Ok(None) };
                hessian[(i, j)] = (curvature.value - hessian[(i, i)] - hessian[(j, j)]) / 2.0;
                hessian[(j, i)] = hessian[(i, j)];
                hessian_error += curvature.error;
            }
        }
        Ok(Some(Self { gradient, hessian, gradient_error, hessian_error }))
    }
}

/// The first and the second derivative in a direction; `None` if the function has no value next to the centre.
pub(crate) fn along(
    function: &mut Objective,
    centre: &Vertex,
    direction: &Point,
    stencil: Stencil,
) -> Result<Option<[Derivative; 2]>> {
    let mut quotients = |step: f64| {
        let after = function(&(&centre.point + direction * step))? - centre.height;
        let before = function(&(&centre.point - direction * step))? - centre.height;
        let both = [(after - before) / (2.0 * step), (after + before) / (step * step)];
        Result::Ok(Some(both).filter(|both| both.iter().all(|quotient| quotient.is_finite())))
    };
    let (mut step, noise) = match stencil {
        Stencil::Single(step) => {
            return Ok(quotients(step)?.map(|both| both.map(|value| Derivative { value, error: f64::INFINITY })));
        }
        Stencil::Extrapolated { first_step, noise } => (first_step, noise),
    };

    let mut tableaux = [Tableau::default(), Tableau::default()];
    for _ in 0..=MAX_HALVINGS {
        let rounding = 4.0 * f64::EPSILON * centre.height.abs() + noise;
        match quotients(step)? {
            Some([slope, curvature]) => {
                tableaux[0].add(slope, rounding / step);
                tableaux[1].add(curvature, 4.0 * rounding / (step * step));
            }
            None => tableaux = Default::default(),
        }
        if let [Some(slope), Some(curvature)] = [tableaux[0].best, tableaux[1].best] {
            let size = slope.value.abs().max(curvature.value.abs());
            let next_noise = [2.0 * rounding / step, 16.0 * rounding / (step * step)];
            let is_done = |index: usize, error: f64| error <= (ENOUGH[index] * size).max(next_noise[index]);
            if is_done(0, slope.error) && is_done(1, curvature.error) {
                break;
            }
        }
        step /= 2.0;
    }
    Ok(tableaux[0].best.zip(tableaux[1].best).map(<[Derivative; 2]>::from))
}

/// The last row of Neville's tableau for differences whose step is halved, and its best entry so far (Ridders, 1982).
#[derive(Default)]
struct Tableau {
    row: Vec<Bounded>,
    best: Option<Derivative>,
}

impl Tableau {
    /// Adds the quotient of the next step, which rounding has moved by `noise` at most.
    fn add(&mut self, quotient: f64, noise: f64) {
        let row = neville_row(Bounded::exact(quotient), &self.row, 4.0);
        for (Bounded { value, .. }, coarser) in row[1..].iter().copied().zip(&self.row) {
            let error = (value - coarser.value).abs() + noise;
            // Two quotients may agree by chance, so an entry counts only once there are three.
            if self.row.len() > 1 && self.best.is_none_or(|best| error < best.error) {
                self.best = Some(Derivative { value, error });
            }
        }
        self.row = row;
    }
}
