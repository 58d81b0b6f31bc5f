//! Places a smooth local minimum with all the digits that the values allow, and tells how far off it may be.
//!
//! The variables at an end of their ranges stay there, and the constraints that bind are held. In the tangent space of
//! those, Newton's method runs on the Lagrangian with extrapolated differences.

use nalgebra::DMatrix;
use relitab_arithmetic::Bounded;
use relitab_base::Result;

use super::local::{Gradients, Iterate, LocalProblem, MARGIN, unit_vector};
use super::problem::{Problem, Trial};
use super::sqp::Descent;
use crate::differences::{Quadratic, Stencil, along};
use crate::point::{Point, Vertex};

/// The most steps of Newton's method.
const MAX_STEPS: usize = 6;
/// A descent that has converged is no further than this from its minimum.
const NEAR: f64 = 0.05;
/// Derivatives that are less certain than this share, noise aside, are those of a kink or a jump.
const SMOOTH: f64 = 1e-5;
/// A derivative's error may be so many times the noise of the values, as that of a second difference over 0.01 is.
const AMPLIFICATION: f64 = 1e5;
/// A curvature or a squared singular value below this share of the greatest counts as 0.
const NEGLIGIBLE: f64 = 1e-10;
/// The rounding of a level, as a share of its gradient.
const ROUNDING: f64 = 4.0 * f64::EPSILON;
/// The first step of a walk along a level direction.
const FIRST_STRIDE: f64 = 1e-7;
/// A walk takes so many steps at most. Half of them double it across any range, and the others find a jump by bisection.
const MAX_STRIDES: i32 = 64;
/// A rise of up to so many times the noise is no jump.
const GRADUAL: f64 = 1e4;

/// A minimum with its error.
#[derive(Debug, Clone)]
pub(super) struct Placed {
    pub trial: Trial,
    /// Designs that are about as far from the trial as the true minimum may be, in each direction that is uncertain.
    pub neighbours: Vec<Trial>,
}

impl Placed {
    /// A minimum whose place is exact.
    pub fn exactly(trial: Trial) -> Self {
        Self { trial, neighbours: Vec::new() }
    }

    /// The objective, with the error that the place adds.
    pub fn objective(&self) -> Bounded {
        let change = |neighbour: &Trial| neighbour.objective.minus(self.trial.objective).value.abs();
        self.trial.objective.widened(self.neighbours.iter().map(change).sum())
    }
}

/// The minimum at which a descent has converged; `None` if it has not, or if the problem is not smooth there.
pub(super) fn place(problem: &mut Problem, descent: &Descent) -> Result<Option<Placed>> {
    let (Some(held), Some((local, centre))) = (&descent.binding, LocalProblem::around(problem, &descent.trial)) else {
        return Ok(None);
    };
    let free = (0..centre.point.len()).filter(|index| !local.chart.is_at_an_end(&centre.point, *index)).collect();
    let mut placement = Placement { local, held, free };
    let Some(mut linear) = placement.linearised(&centre)? else { return Ok(None) };
    let Some(mut at) = placement.on_the_constraints(centre.point, &linear)? else { return Ok(None) };
    for _ in 0..MAX_STEPS {
        let Some(newton) = placement.newton_step(&at, &linear)? else { break };
        let Some(next) = placement.on_the_constraints(&at.point + &newton.step, &linear)? else { break };
        at = next;
        if newton.step.amax() <= MARGIN + newton.errors.iter().map(Point::amax).sum::<f64>() {
            return placement.with_neighbours(at, &linear, &newton);
        }
        let Some(there) = placement.linearised(&at)? else { break };
        linear = there;
    }
    Ok(None)
}

struct Placement<'p, 'l, 'a> {
    local: LocalProblem<'l, 'a>,
    /// The levels of the constraints that bind.
    held: &'p [usize],
    /// The coordinates that are not at an end.
    free: Vec<usize>,
}

/// The problem to first order, in the free coordinates.
struct Linearised {
    /// The gradients of the objective and of the held levels. All others are 0.
    gradients: Gradients,
    /// The factor of each level in the Lagrangian.
    multipliers: Point,
    /// An orthonormal basis of the directions in which no held level changes.
    tangents: Vec<Point>,
    /// For each held level, the shortest step that lowers it alone by its margin.
    inward: Vec<Point>,
    /// The error of the Lagrangian.
    noise: f64,
}

struct NewtonStep {
    step: Point,
    /// The error of the step along each principal direction of the Hessian in which that curves up.
    errors: Vec<Point>,
    /// The other principal directions.
    level_directions: Vec<Point>,
}

impl Placement<'_, '_, '_> {
    /// A combination of the levels as a function of the coordinates, less its value at an iterate.
    fn combination<'c>(&'c mut self, factors: &'c Point, at: &'c Iterate) -> impl FnMut(&Point) -> Result<f64> {
        |point| Ok(self.local.at(point.clone())?.map_or(f64::NAN, |there| (there.levels - &at.levels).dot(factors)))
    }

    /// The gradient of one level in the free coordinates; `None` if that level has a kink or a jump.
    fn gradient(&mut self, at: &Iterate, level: usize) -> Result<Option<Point>> {
        let (size, factors) = (at.point.len(), unit_vector(at.levels.len(), level));
        let stencil = Stencil::extrapolated(self.local.problem.design.mesh(), at.noise[level]);
        let (mut gradient, mut error, mut scale) = (Point::zeros(size), 0.0_f64, 0.0_f64);
        for index in self.free.clone() {
            let (centre, axis) = (Vertex { point: at.point.clone(), height: 0.0 }, unit_vector(size, index));
            let Some([slope, curvature]) = along(&mut self.combination(&factors, at), &centre, &axis, stencil)? else {
                return Ok(None);
            };
            gradient[index] = slope.value;
            error = error.max(slope.error).max(curvature.error);
            scale = scale.max(slope.value.abs()).max(curvature.value.abs());
        }
        Ok((error <= SMOOTH * scale + AMPLIFICATION * at.noise[level]).then_some(gradient))
    }

    fn linearised(&mut self, at: &Iterate) -> Result<Option<Linearised>> {
        let mut gradients = Gradients::zeros(at.point.len(), at.levels.len());
        for level in [0].iter().chain(self.held) {
            let Some(gradient) = self.gradient(at, *level)? else { return Ok(None) };
            gradients.set_column(*level, &gradient);
        }
        let held = || self.held.iter().copied().filter(|level| gradients.column(*level).norm().is_normal());
        let normal = |level: usize| gradients.column(level).normalize();
        let (tangents, inverse) = self.tangents_and_inverse(at.point.len(), held().map(normal));

        let (mut multipliers, mut inward) = (unit_vector(at.levels.len(), 0), Vec::new());
        for level in held() {
            let step_a_unit = &inverse * normal(level) / gradients.column(level).norm();
            multipliers[level] = -step_a_unit.dot(&gradients.column(0));
            inward.push(step_a_unit * (-2.0 * (MARGIN * gradients.column(level).norm() + 2.0 * at.noise[level])));
        }
        let noise = multipliers.abs().dot(&at.noise) + ROUNDING * (gradients.abs() * multipliers.abs()).sum();
        Ok(Some(Linearised { gradients, multipliers, tangents, inward, noise }))
    }

    /// For some unit normals N, a basis of the free directions that are orthogonal to them, and the pseudo-inverse of N Nᵀ.
    fn tangents_and_inverse(&self, size: usize, normals: impl Iterator<Item = Point>) -> (Vec<Point>, DMatrix<f64>) {
        let at_an_end = (0..size).filter(|index| !self.free.contains(index)).map(|index| unit_vector(size, index));
        let outer = |sum: DMatrix<f64>, normal: Point| sum + &normal * normal.transpose();
        let eigen = normals.chain(at_an_end).fold(DMatrix::zeros(size, size), outer).symmetric_eigen();
        let is_free = Point::from_fn(size, |index, _| f64::from(self.free.contains(&index)));

        let (mut tangents, mut inverse) = (Vec::new(), DMatrix::zeros(size, size));
        for (value, vector) in eigen.eigenvalues.iter().zip(eigen.eigenvectors.column_iter()) {
            let vector = vector.component_mul(&is_free);
            if *value < NEGLIGIBLE { tangents.push(vector) } else { inverse += &vector * vector.transpose() / *value }
        }
        (tangents, inverse)
    }

    fn on_the_constraints(&mut self, point: Point, linear: &Linearised) -> Result<Option<Iterate>> {
        let Some(off) = self.local.at(point)? else { return Ok(None) };
        let can_be_held = |level: &usize| linear.gradients.column(*level).norm().is_normal();
        self.local.projected(off, &linear.gradients, &Vec::from_iter(self.held.iter().copied().filter(can_be_held)))
    }

    /// Newton's step in the tangent space; `None` if it is long, or if the Lagrangian is not smooth.
    fn newton_step(&mut self, at: &Iterate, linear: &Linearised) -> Result<Option<NewtonStep>> {
        let mut newton = NewtonStep { step: at.point.scale(0.0), errors: Vec::new(), level_directions: Vec::new() };
        if linear.tangents.is_empty() {
            return Ok(Some(newton));
        }
        let (basis, centre) =
            (DMatrix::from_columns(&linear.tangents), Vertex { point: at.point.clone(), height: 0.0 });
        let stencil = Stencil::extrapolated(self.local.problem.design.mesh(), linear.noise);
        let lagrangian = &mut self.combination(&linear.multipliers, at);
        let Some(Quadratic { gradient, hessian, gradient_error, hessian_error }) =
            Quadratic::around(lagrangian, &centre, &basis, stencil)?
        else {
            return Ok(None);
        };
        let scale = hessian.amax().max(linear.gradients.column(0).amax());
        if hessian_error / hessian.len() as f64 > SMOOTH * scale + AMPLIFICATION * linear.noise {
            return Ok(None);
        }

        let eigen = hessian.symmetric_eigen();
        for (curvature, vector) in eigen.eigenvalues.iter().zip(eigen.eigenvectors.column_iter()) {
            if *curvature > 2.0 * hessian_error + NEGLIGIBLE * scale {
                newton.step -= &basis * vector * (vector.dot(&gradient) / curvature);
                newton.errors.push(&basis * vector * (2.0 * gradient_error / curvature + MARGIN));
            } else {
                newton.level_directions.push(&basis * vector);
            }
        }
        Ok(Some(newton).filter(|newton| newton.step.amax() <= NEAR))
    }

    fn with_neighbours(&mut self, at: Iterate, linear: &Linearised, newton: &NewtonStep) -> Result<Option<Placed>> {
        let mut neighbours = Vec::new();
        for step in newton.errors.iter().chain(&linear.inward).flat_map(|step| [step.clone(), -step]) {
            let Some(beside) = self.local.at(self.local.chart.clamped(&(&at.point + step)))? else { return Ok(None) };
            neighbours.push(beside.trial);
        }
        for direction in newton.level_directions.iter().flat_map(|direction| [direction.clone(), -direction]) {
            let Some(farthest) = self.walk(&at, linear, &direction)? else { return Ok(None) };
            neighbours.push(farthest);
        }
        Ok(Some(Placed { trial: at.trial, neighbours }))
    }

    /// The design at which the objective stops being level along a direction; `None` if it falls there. Where it rises by
    /// a jump, that is the last design before the jump.
    fn walk(&mut self, from: &Iterate, linear: &Linearised, direction: &Point) -> Result<Option<Trial>> {
        // The design at a distance, and the rise to it in units of the noise.
        let mut step = |distance: f64| -> Result<Option<(Trial, f64)>> {
            let point = self.local.chart.clamped(&(&from.point + direction * distance));
            Ok(self.on_the_constraints(point, linear)?.map(|there| {
                let noise = 4.0 * (linear.noise + there.noise[0]) + f64::MIN_POSITIVE;
                (there.trial, (&there.levels - &from.levels).dot(&linear.multipliers) / noise)
            }))
        };
        let (mut farthest, mut level) = (from.trial.clone(), 0.0);
        let (mut risen, mut distance) = (None, FIRST_STRIDE);
        for _ in 0..MAX_STRIDES {
            match step(distance)? {
                Some((_, rise)) if rise < -1.0 => return Ok(None),
                Some((trial, rise)) if rise <= 1.0 => (farthest, level) = (trial, distance),
                Some((trial, rise)) if rise <= GRADUAL => return Ok(Some(trial)),
                Some(_) => risen = Some(distance),
                None => break,
            }
            distance = risen.map_or(2.0 * distance, |risen| level.midpoint(risen));
        }
        Ok(Some(farthest))
    }
}
