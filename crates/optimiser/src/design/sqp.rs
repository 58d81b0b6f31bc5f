//! A local minimum over the continuous variables, by sequential quadratic programming.
//!
//! The method is that of Powell (1978): damped BFGS updates of the Lagrangian's Hessian, and a line search on an exact
//! penalty function. Gradients are forward differences.

use nalgebra::DMatrix;
use relitab_base::Result;

use super::local::{Gradients, Iterate, LocalProblem, unit_vector};
use super::problem::{Problem, Trial};
use super::quadratic_program::{self, Row, Step};
use crate::point::Point;

/// A descent that only ranks a design ends with a step of this length.
pub(super) const ROUGHLY: f64 = 1e-4;
/// A descent before a minimum is placed ends with a step of this length.
pub(super) const CLOSELY: f64 = 1e-7;
/// A line search may fail on a step this short merely because of the errors of the differences.
const SHORT: f64 = 1e-3;
/// The least and the greatest step of a difference. Noise in the values asks for a longer one.
const DIFFERENCES: [f64; 2] = [1e-7, 1e-2];
/// The length of the first step in a chart.
const FIRST_STEP: f64 = 0.5;
/// The longest step in any coordinate.
const LONGEST_STEP: f64 = 4.0;
/// A chart no longer suits the variables at this distance from its centre.
const EDGE_OF_A_CHART: f64 = 1.0;
/// The most steps in one chart, beside a few for each variable.
const MAX_STEPS: usize = 40;
/// The most charts of one descent.
const MAX_CHARTS: usize = 8;
/// The shares of their excesses that violated constraints are asked to lose in one step, until some step can do that.
const RELAXATIONS: [f64; 5] = [1.0, 0.25, 0.05, 0.01, 1e-3];
/// The share of the gain that the slope promises which a step must reach (Armijo's condition).
const SUFFICIENT: f64 = 1e-4;
/// The most times that a line search shortens its step.
const MAX_SHORTENINGS: usize = 12;
/// Powell's damping keeps at least this share of the curvature along a step.
const DAMPING: f64 = 0.2;

/// Where a descent has ended.
pub(super) struct Descent {
    pub trial: Trial,
    /// The levels of the constraints that bind, if the descent has converged on a feasible design.
    pub binding: Option<Vec<usize>>,
}

/// Descends from a trial until a step is shorter than a tolerance. The result is never worse than the start.
pub(super) fn descend(problem: &mut Problem, start: Trial, tolerance: f64) -> Result<Descent> {
    let mut descent = Descent { trial: start.clone(), binding: None };
    for _ in 0..if problem.is_discrete() { 0 } else { MAX_CHARTS } {
        let Some((local, centre)) = LocalProblem::around(problem, &descent.trial) else { break };
        let (end, binding) = Sqp::new(local, centre)?.run(tolerance)?;
        descent = Descent { trial: end.trial, binding };
        if end.point.amax() < if descent.binding.is_some() { EDGE_OF_A_CHART } else { SHORT } {
            break;
        }
    }
    // The margin of a binding constraint may cost a start that is already the minimum some last digits.
    let has_lost = descent.binding.is_none() && start.rank(&descent.trial).is_lt();
    Ok(if has_lost { Descent { trial: start, binding: None } } else { descent })
}

/// The state of the method in one chart.
struct Sqp<'l, 'a> {
    local: LocalProblem<'l, 'a>,
    at: Iterate,
    gradients: Gradients,
    hessian: DMatrix<f64>,
    /// The weight of each level in the penalty function.
    weights: Point,
}

/// The solution of a subproblem.
struct Direction {
    step: Point,
    /// The factor of each level in the Lagrangian, which is 1 for the objective.
    multipliers: Point,
    /// The share of their excesses that the violated constraints lose, to first order.
    relaxation: f64,
}

impl<'l, 'a> Sqp<'l, 'a> {
    fn new(mut local: LocalProblem<'l, 'a>, at: Iterate) -> Result<Self> {
        let (size, levels) = (at.point.len(), at.levels.len());
        let mut gradients = differences(&mut local, &at, DIFFERENCES[0])?;
        if step_of_a_difference(&at, &gradients) > 100.0 * DIFFERENCES[0] {
            gradients = differences(&mut local, &at, step_of_a_difference(&at, &gradients))?;
        }
        let hessian = DMatrix::identity(size, size) * (slope_of_the_objective(&gradients) / FIRST_STEP);
        Ok(Self { local, at, gradients, hessian, weights: unit_vector(levels, 0) })
    }

    /// The last iterate, with the levels that bind there if it is a minimum.
    fn run(mut self, tolerance: f64) -> Result<(Iterate, Option<Vec<usize>>)> {
        let mut binding = None;
        for steps in 0..MAX_STEPS + 4 * self.at.point.len() {
            let Some(direction) = self.direction() else { break };
            let (length, next) = (direction.step.amax(), self.line_search(&direction)?);
            if next.is_none() || length <= tolerance {
                let binds = |level: &usize| direction.multipliers[*level] != 0.0 || self.local.is_an_equality(*level);
                binding = (length <= SHORT).then(|| (1..self.weights.len()).filter(binds).collect());
                self.at = next.unwrap_or(self.at);
                break;
            }
            self.move_to(next.expect("there is a next iterate"), &direction.multipliers, steps == 0)?;
        }
        Ok(match self.local.projected(self.at.clone(), &self.gradients, &[])? {
            Some(feasible) => (feasible, binding),
            None => (self.at, None),
        })
    }

    /// How far a level is from meeting its constraint.
    fn violation(&self, iterate: &Iterate, level: usize) -> f64 {
        if self.local.is_an_equality(level) { iterate.levels[level].abs() } else { iterate.levels[level].max(0.0) }
    }

    /// The solution of the quadratic subproblem; `None` if no step brings the constraints nearer.
    fn direction(&self) -> Option<Direction> {
        let mut sides = Vec::new();
        for level in 1..self.weights.len() {
            if self.gradients.column(level).norm().is_normal() {
                sides.push((level, 1.0));
                sides.extend(self.local.is_an_equality(level).then_some((level, -1.0)));
            } else if self.violation(&self.at, level) > self.at.noise[level] {
                return None;
            }
        }
        RELAXATIONS.into_iter().find_map(|relaxation| {
            let row = |(level, sign): &(usize, f64)| {
                let share = if self.violation(&self.at, *level) > 0.0 { relaxation } else { 1.0 };
                Row { normal: self.gradients.column(*level) * *sign, offset: share * sign * self.at.levels[*level] }
            };
            let rows = Vec::from_iter(
                sides.iter().map(row).chain(self.local.rows_of_the_ranges(&self.at.point, LONGEST_STEP)),
            );
            let Step { step, multipliers: of_rows } =
                quadratic_program::solve(&self.hessian, &self.gradients.column(0).into(), &rows)?;
            let mut multipliers = unit_vector(self.weights.len(), 0);
            sides.iter().zip(of_rows).for_each(|((level, sign), of_a_row)| multipliers[*level] += sign * of_a_row);
            step.iter().all(|part| part.is_finite()).then_some(Direction { step, multipliers, relaxation })
        })
    }

    /// The weighted sum of an iterate's violations.
    fn penalty(&self, iterate: &Iterate) -> f64 {
        let of_a_level = |level: usize| {
            let violation = self.violation(iterate, level);
            // A constraint that did not show in the subproblem has no weight yet, and may not even have a slope.
            let is_unforeseen = self.weights[level] == 0.0 && self.violation(&self.at, level) == 0.0;
            let unforeseen = slope_of_the_objective(&self.gradients) / self.gradients.column(level).norm();
            if violation == 0.0 {
                0.0
            } else {
                violation * if is_unforeseen { unforeseen } else { self.weights[level] }
            }
        };
        (1..self.weights.len()).map(of_a_level).sum()
    }

    /// A point along a direction at which the penalty function is lower.
    fn line_search(&mut self, Direction { step, multipliers, relaxation }: &Direction) -> Result<Option<Iterate>> {
        for level in 1..self.weights.len() {
            let needed = 1.5 * multipliers[level].abs();
            self.weights[level] = needed.max((self.weights[level] + needed) / 2.0);
        }
        let merit = self.at.levels[0] + self.penalty(&self.at);
        let slope = self.gradients.column(0).dot(step) - relaxation * self.penalty(&self.at);

        let mut share = 1.0;
        for _ in 0..if step.amax() <= SHORT { 2 } else { MAX_SHORTENINGS } {
            let next = self.local.at(self.local.chart.clamped(&(&self.at.point + step * share)))?;
            let rise = next.as_ref().map_or(f64::INFINITY, |next| next.levels[0] + self.penalty(next) - merit);
            if rise < SUFFICIENT * share * slope.min(0.0) {
                return Ok(next);
            }
            let least_of_a_parabola = -slope * share / (2.0 * (rise - slope * share));
            share *= if least_of_a_parabola.is_nan() { 0.5 } else { least_of_a_parabola.clamp(0.2, 0.5) };
        }
        Ok(None)
    }

    /// Takes a step, and updates the Hessian by what the gradient of the Lagrangian does over it.
    fn move_to(&mut self, next: Iterate, multipliers: &Point, is_the_first: bool) -> Result<()> {
        let gradients = differences(&mut self.local, &next, step_of_a_difference(&next, &self.gradients))?;
        let (step, mut change) = (&next.point - &self.at.point, (&gradients - &self.gradients) * multipliers);
        (self.at, self.gradients) = (next, gradients);

        if is_the_first && step.dot(&change) > 0.0 {
            self.hessian.fill_diagonal(step.dot(&change) / step.norm_squared());
        }
        let expected = &self.hessian * &step;
        let (curvature, seen) = (step.dot(&expected), step.dot(&change));
        if seen < DAMPING * curvature {
            let share = (1.0 - DAMPING) * curvature / (curvature - seen);
            change = change * share + &expected * (1.0 - share);
        }
        // Each vector is divided first, since the square of a tiny unavailability would underflow.
        self.hessian +=
            &change * (&change / step.dot(&change)).transpose() - &expected * (&expected / curvature).transpose();
        Ok(())
    }
}

/// The size of the objective's gradient, or 1 where the objective is level.
fn slope_of_the_objective(gradients: &Gradients) -> f64 {
    Some(gradients.column(0).amax()).filter(|slope| slope.is_normal()).unwrap_or(1.0)
}

/// The step at which a forward difference loses as much to noise as to the curvature.
fn step_of_a_difference(at: &Iterate, gradients: &Gradients) -> f64 {
    let shares = at.noise.iter().zip(gradients.column_iter()).map(|(noise, gradient)| noise / gradient.amax());
    shares.filter(|share| share.is_finite()).fold(0.0, f64::max).sqrt().clamp(DIFFERENCES[0], DIFFERENCES[1])
}

/// The gradients by differences to a side that has values. A coordinate without such a side has no slope.
fn differences(local: &mut LocalProblem, at: &Iterate, step: f64) -> Result<Gradients> {
    let mut gradients = Gradients::zeros(at.point.len(), at.levels.len());
    for index in 0..at.point.len() {
        for step in [step, -step] {
            if let Some(beside) = local.at(&at.point + unit_vector(at.point.len(), index) * step)? {
                gradients.set_row(index, &((beside.levels - &at.levels) / step).transpose());
                break;
            }
        }
    }
    Ok(gradients)
}
