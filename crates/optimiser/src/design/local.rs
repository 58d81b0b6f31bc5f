//! A problem in the coordinates of a chart, as the methods that take derivatives see it.

use nalgebra::DMatrix;
use relitab_arithmetic::Bounded;
use relitab_base::Result;

use super::chart::Chart;
use super::problem::{Constraint, Problem, Relation, Trial};
use super::quadratic_program::{self, Row};
use crate::point::Point;

/// An inequality that binds is met with this distance to spare, so that no rounding breaks it. An equality is met within
/// this distance.
pub(super) const MARGIN: f64 = 1e-13;
/// The most steps back to the constraints.
const MAX_PROJECTIONS: usize = 12;

/// A problem around one of its trials.
pub(super) struct LocalProblem<'l, 'a> {
    pub problem: &'l mut Problem<'a>,
    pub chart: Chart,
    /// The objective at the centre. Only differences from it are rounded, so a reliability near 1 keeps its digits.
    reference: Bounded,
}

/// A trial at which the objective and all excesses are finite.
#[derive(Debug, Clone)]
pub(super) struct Iterate {
    pub point: Point,
    pub trial: Trial,
    /// The objective less the reference, and then each scaled excess.
    pub levels: Point,
    /// The error of each level.
    pub noise: Point,
}

/// The gradient of each level, as the columns of a matrix.
pub(super) type Gradients = DMatrix<f64>;

impl<'l, 'a> LocalProblem<'l, 'a> {
    /// The problem around a trial, and that trial as an iterate; `None` if it is none.
    pub fn around(problem: &'l mut Problem<'a>, trial: &Trial) -> Option<(Self, Iterate)> {
        let local =
            Self { chart: Chart::around(problem.variables, &trial.values), problem, reference: trial.objective };
        let centre = local.iterate(Point::zeros(local.chart.size()), trial.clone())?;
        Some((local, centre))
    }

    fn iterate(&self, point: Point, trial: Trial) -> Option<Iterate> {
        let of_a_constraint = |(constraint, excess): (&Constraint, &Bounded)| {
            let slope = if constraint.scale > 0.0 { libm::hypot(constraint.scale, excess.value).recip() } else { 1.0 };
            (constraint.scaled(excess.value), slope * excess.error)
        };
        let of_the_objective = (trial.objective.minus(self.reference).value, trial.objective.error);
        let of_constraints = self.problem.constraints.iter().zip(&trial.excesses).map(of_a_constraint);
        let (levels, noise): (Vec<f64>, Vec<f64>) = [of_the_objective].into_iter().chain(of_constraints).unzip();
        let is_finite = levels.iter().chain(&noise).all(|number| number.is_finite());
        is_finite.then(|| Iterate { point, trial, levels: levels.into(), noise: noise.into() })
    }

    /// The iterate at a point; `None` if that is outside a range, or something has no value there.
    pub fn at(&mut self, point: Point) -> Result<Option<Iterate>> {
        if !self.chart.contains(&point) {
            return Ok(None);
        }
        let trial = self.problem.trial(self.chart.values(&point))?;
        Ok(self.iterate(point, trial))
    }

    /// Whether the level at an index is that of an equality.
    pub fn is_an_equality(&self, level: usize) -> bool {
        self.problem.constraints[level - 1].relation == Relation::Equal
    }

    /// The rows that keep a step from a point within the ranges, and within `reach` of the point.
    pub fn rows_of_the_ranges(&self, point: &Point, reach: f64) -> Vec<Row> {
        let of_a_coordinate = |index: usize| {
            let (axis, [low, high]) = (unit_vector(point.len(), index), self.chart.ends(index));
            let [below, above] = [point[index] - low, high - point[index]].map(|room| room.clamp(0.0, reach));
            [Row { normal: -&axis, offset: -below }, Row { normal: axis, offset: -above }]
        };
        (0..point.len()).flat_map(of_a_coordinate).collect()
    }

    /// The feasible iterate that Newton's method reaches by the shortest steps, with gradients that it keeps. The levels
    /// that are `held` come to lie on their constraints, as equalities do.
    pub fn projected(&mut self, mut at: Iterate, gradients: &Gradients, held: &[usize]) -> Result<Option<Iterate>> {
        let size = at.point.len();
        for _ in 0..MAX_PROJECTIONS {
            let (mut rows, mut is_done) = (self.rows_of_the_ranges(&at.point, f64::INFINITY), true);
            for level in 1..at.levels.len() {
                let (normal, is_an_equality) = (Point::from(gradients.column(level)), self.is_an_equality(level));
                let margin = MARGIN * normal.norm() + 2.0 * at.noise[level];
                let offset = at.levels[level] + if is_an_equality { 0.0 } else { margin };
                let is_met = self.problem.constraints[level - 1].is_met_by(at.trial.excesses[level - 1]);
                let is_held = is_an_equality || held.contains(&level);
                is_done &= if is_held { offset.abs() <= margin && (is_met || is_an_equality) } else { is_met };
                if normal.norm().is_normal() {
                    rows.extend(is_held.then(|| Row { normal: -&normal, offset: -offset }));
                    rows.push(Row { normal, offset });
                }
            }
            if is_done {
                at.trial.violation = 0.0;
                return Ok(Some(at));
            }
            let shortest = quadratic_program::solve(&DMatrix::identity(size, size), &Point::zeros(size), &rows);
            let Some(shortest) = shortest.filter(|shortest| shortest.step.amax() > 0.0) else { break };
            let Some(next) = self.at(self.chart.clamped(&(&at.point + shortest.step)))? else { break };
            at = next;
        }
        Ok(None)
    }
}

/// The vector that is 1 at an index, and 0 elsewhere.
pub(super) fn unit_vector(size: usize, index: usize) -> Point {
    Point::from_fn(size, |row, _| f64::from(row == index))
}
