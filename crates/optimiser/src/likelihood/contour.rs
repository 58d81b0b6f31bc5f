//! Likelihood-ratio limits: the extreme of a quantity over the contour on which the log-likelihood has fallen by a given
//! amount.
//!
//! The contour may be curved, so it is followed in local charts. A chart is the tangent plane at a point, from which the
//! normal leads back to the contour. Newton's method climbs in each chart. All points here are in standard errors from
//! the estimate.

use nalgebra::DMatrix;
use relitab_arithmetic::{Bounded, Illinois, Origin};
use relitab_base::{Error, Result};

use super::inference::Maximum;
use super::newton::{NewtonStep, line_search};
use crate::differences::{Quadratic, Stencil};
use crate::point::{Point, Vertex};

/// The step of the differences along a contour and across it.
const STEP: f64 = 1e-3;
/// A point is on the contour once the log-likelihood is off by less than this, and its rounding.
const ON_THE_CONTOUR: f64 = 1e-12;
/// Where the log-likelihood is off by more than this on both sides of a point, it jumps across the contour.
const NO_JUMP: f64 = 1e-6;
/// The most charts on the way to one limit.
const MAX_CHARTS: usize = 200;
/// The most values that the search for one crossing takes.
const MAX_TRIALS: usize = 120;
/// A limit is placed once a step promises less than this share of the quantity's gain for each unit of log-likelihood.
const PLACED: f64 = 1e-11;
/// A climb that cannot go on has still placed a limit if a step promises less than this share.
const ROUGHLY_PLACED: f64 = 1e-6;
/// The shortest step of a difference. A ridge that is narrower still cannot be followed.
const NARROWEST: f64 = 1e-10;
/// Once a variable has gone this share of the way to an end, an infinite quantity may be a finite one that has overflowed.
const OVERFLOWING: f64 = 0.1;
/// A point so many standard errors away has reached the end of any range.
const FARTHEST: f64 = 1e15;
/// No step from inside a range goes further than this share of the way to its end.
const BEYOND_AN_END: f64 = 1.2;
/// A log-likelihood that is so far below the contour is no guide to where the contour lies.
const FAR_BELOW: f64 = 10.0;
/// A difference resolves the gradient once the log-likelihood changes by no more than this over its step.
const RESOLVED: f64 = 10.0 * STEP;
/// The rays from which a climb may start, in each plane of two axes.
const RAYS: usize = 12;

/// The end of an interval.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Lower,
    Upper,
}

/// Where a line meets the contour.
enum Crossing {
    At(Point),
    /// The line stays inside up to this point, where a variable has reached an end of its range.
    Beyond(Point),
    Unknown,
}

struct Contour<'m, 'a> {
    maximum: &'m mut Maximum<'a>,
    /// The log-likelihood on the contour.
    level: f64,
    /// The factor that makes the wanted limit of the quantity its greatest value.
    sign: f64,
}

impl Maximum<'_> {
    /// The least or the greatest value of the quantity over the values whose log-likelihood is within `fall` of the top.
    pub fn limit(&mut self, side: Side, fall: f64) -> Result<Bounded> {
        let sign = if side == Side::Lower { -1.0 } else { 1.0 };
        let gradient = self.gradient_of_the_quantity()?;
        let steepest = (gradient.length() > 0.0).then(|| &gradient.slopes / (sign * gradient.length()));
        let mut contour = Contour { level: self.peak.top.height - fall, maximum: self, sign };
        let size = contour.maximum.peak.basis.ncols();
        let centre = Point::zeros(size);

        // The quantity may have several maxima on the contour, so the climb starts from the best of many rays.
        let (mut best, mut best_inside) = (None::<Vertex>, contour.gain(&centre)?);
        for ray in steepest.into_iter().chain(rays(size)) {
            let (Crossing::At(point) | Crossing::Beyond(point)) =
                contour.crossing(&centre, &ray, (2.0 * fall).sqrt())?
            else {
                continue;
            };
            best_inside = best_inside.max(contour.gain(&(&point / 2.0))?);
            let height = contour.gain(&point)?;
            if best.as_ref().is_none_or(|best| height > best.height) {
                best = Some(Vertex { point, height });
            }
        }
        let limit = contour.climb(best.ok_or_else(lost)?)?;
        if sign * limit.value + limit.radius() < best_inside {
            return Err(not_on_the_contour());
        }
        Ok(limit)
    }
}

/// Both directions of each axis, and directions between each two axes.
fn rays(size: usize) -> Vec<Point> {
    let axis = |index: usize| Point::from_fn(size, |row, _| f64::from(row == index));
    let mut rays: Vec<Point> = (0..size).flat_map(|index| [axis(index), -axis(index)]).collect();
    for (first, second) in (0..size).flat_map(|first| (0..first).map(move |second| (first, second))) {
        let angles =
            (0..RAYS).filter(|ray| 4 * ray % RAYS != 0).map(|ray| std::f64::consts::TAU * ray as f64 / RAYS as f64);
        rays.extend(angles.map(|angle| axis(first) * libm::cos(angle) + axis(second) * libm::sin(angle)));
    }
    rays
}

fn lost() -> Error {
    let error = Error::accuracy("the contour of the likelihood cannot be followed as far as this limit");
    error.hint("the data may say too little for it; try a lower level, or narrower ranges under `over`")
}

fn not_on_the_contour() -> Error {
    let error =
        Error::accuracy("this limit cannot be placed, since the quantity turns or stays level among the likely values");
    error.hint("ask for the limits of a quantity that changes smoothly and one way, and work this one out from them")
}

impl Contour<'_, '_> {
    fn coordinates(&self, point: &Point) -> Point {
        &self.maximum.peak.top.point + &self.maximum.peak.basis * point
    }

    /// How far the log-likelihood is above the contour.
    fn excess(&mut self, point: &Point) -> Result<f64> {
        Ok(self.maximum.problem.height(&self.coordinates(point))? - self.level)
    }

    /// The quantity, with the sign by which more is better; -∞ where it has no value.
    fn gain(&mut self, point: &Point) -> Result<f64> {
        let value = self.maximum.problem.quantity(&self.coordinates(point))?;
        Ok(value.map_or(f64::NEG_INFINITY, |value| self.sign * value.value))
    }

    /// The greatest share of the way to an end of its range that a variable has gone.
    fn progress(&self, point: &Point) -> f64 {
        let coordinates = self.coordinates(point);
        self.maximum
            .problem
            .ranges
            .iter()
            .zip(&coordinates)
            .map(|(range, at)| range.progress(*at))
            .fold(point.norm() / FARTHEST, f64::max)
    }

    /// The nearest crossing on a line that leads `outward`. The first step has the length `reach`.
    fn crossing(&mut self, from: &Point, outward: &Point, reach: f64) -> Result<Crossing> {
        let at = |distance: f64| from + outward * distance;
        let mut near = (0.0, self.excess(from)?);
        let (is_inside, mut step) = (near.1 >= 0.0, reach);
        for _ in 0..MAX_TRIALS {
            let distance = near.0 + if is_inside { step } else { -step };
            // A step must not leap from a moderate value to one that overflows.
            if self.progress(&at(distance)) > BEYOND_AN_END && self.progress(&at(near.0)) < 1.0 {
                step /= 2.0;
                continue;
            }
            let far = (distance, self.excess(&at(distance))?);
            if (far.1 >= 0.0) != is_inside {
                let (inside, outside) = if is_inside { (near, far) } else { (far, near) };
                return Ok(self.root(&at, inside, outside)?.map_or(Crossing::Unknown, Crossing::At));
            }
            if !is_inside && far.1 <= near.1 {
                break;
            }
            if self.progress(&at(distance)) >= 1.0 {
                return Ok(if is_inside { Crossing::Beyond(at(distance)) } else { Crossing::Unknown });
            }
            (near, step) = (far, 2.0 * step);
        }
        Ok(Crossing::Unknown)
    }

    /// The point of the contour between two distances, each with its excess, by the Illinois method.
    fn root(&mut self, at: &dyn Fn(f64) -> Point, inside: (f64, f64), outside: (f64, f64)) -> Result<Option<Point>> {
        let (mut ends, mut newer, mut secants) = ([inside, outside], outside, Illinois::default());
        let tolerance = ON_THE_CONTOUR + 4.0 * f64::EPSILON * self.level.abs();
        for _ in 0..MAX_TRIALS {
            // A chord to a far lower value would hardly move.
            let share = if ends[1].1 > -FAR_BELOW { secants.share(ends.map(|end| end.1)) } else { 0.5 };
            let distance = ends[0].0 + share * (ends[1].0 - ends[0].0);
            if newer.1.abs() <= tolerance || distance == newer.0 {
                break;
            }
            newer = (distance, self.excess(&at(distance))?);
            let end = if newer.1 >= 0.0 { 0 } else { 1 };
            ends[end] = newer;
            secants.moved(end);
        }
        Ok((newer.1.abs() <= NO_JUMP).then(|| at(newer.0)))
    }

    /// The gradient of the log-likelihood; `None` where it is 0 or unknown. The steps shrink until they resolve it,
    /// since the contour may enclose a narrow ridge.
    fn gradient(&mut self, point: &Point) -> Result<Option<Point>> {
        let (mut gradient, mut length) = (Point::zeros(point.len()), STEP);
        while length > NARROWEST {
            let mut change: f64 = 0.0;
            for index in 0..point.len() {
                let step = Point::from_fn(point.len(), |row, _| if row == index { length } else { 0.0 });
                let (after, before) = (self.excess(&(point + &step))?, self.excess(&(point - &step))?);
                gradient[index] = (after - before) / (2.0 * length);
                change = change.max(after.abs()).max(before.abs());
            }
            if change <= RESOLVED {
                return Ok(Some(gradient).filter(|gradient| gradient.norm().is_normal()));
            }
            length /= 8.0;
        }
        Ok(None)
    }

    /// Climbs along the contour to the greatest gain.
    fn climb(&mut self, mut top: Vertex) -> Result<Bounded> {
        let mut path = vec![&top.point / 2.0];
        for _ in 0..MAX_CHARTS {
            if top.height == f64::INFINITY && self.progress(&top.point) < OVERFLOWING {
                return Ok(Bounded::exact(self.sign * f64::INFINITY));
            }
            let is_open = top.height.is_finite() && self.progress(&top.point) < 1.0;
            let Some(gradient) = (if is_open { self.gradient(&top.point)? } else { None }) else { break };
            // What the quantity gains for each unit by which the log-likelihood falls.
            let inside = &top.point + &gradient * (STEP / gradient.norm_squared().max(gradient.norm()));
            let rate = (top.height - self.gain(&inside)?) / (&inside - &top.point).dot(&gradient);

            let Some((higher, promised)) = self.step_in_a_chart(&top, &gradient, rate.abs())? else { break };
            match higher {
                Some(higher) if promised > PLACED * rate.abs() => path.push(std::mem::replace(&mut top, higher).point),
                _ if promised > ROUGHLY_PLACED * rate.abs() || !rate.is_finite() => break,
                _ if rate <= 0.0 => return self.at_the_ends(&top, &path)?.ok_or_else(not_on_the_contour),
                _ => return self.placed(&higher.unwrap_or(top), promised, rate),
            }
        }
        self.at_the_ends(&top, &path)?.ok_or_else(lost)
    }

    /// A higher point of the contour if Newton's method finds one, and the gain that it promised; `None` if the contour
    /// ends here. `rate` is the scale of the gain.
    fn step_in_a_chart(&mut self, top: &Vertex, gradient: &Point, rate: f64) -> Result<Option<(Option<Vertex>, f64)>> {
        if gradient.len() == 1 {
            return Ok(Some((None, 0.0)));
        }
        let (outward, width) = (-gradient.normalize(), gradient.norm().recip().min(1.0));
        let projected = |contour: &mut Self, point: &Point| {
            let reach = width * (point - &top.point).norm().powi(2).clamp(STEP * STEP, 0.1);
            Result::Ok(match contour.crossing(point, &outward, reach)? {
                Crossing::At(point) | Crossing::Beyond(point) => Some(point),
                Crossing::Unknown => None,
            })
        };
        let in_the_chart = &mut |point: &Point| match projected(self, point)? {
            Some(point) => self.gain(&point),
            None => Ok(f64::NEG_INFINITY),
        };
        let tangents = tangents(&outward);
        let Some(quadratic) = Quadratic::around(in_the_chart, top, &tangents, Stencil::Single(STEP))? else {
            return Ok(None);
        };
        // The squares of a gain of 1e200 would overflow.
        let unit = quadratic.gradient.amax().max(rate).max(f64::MIN_POSITIVE);
        let quadratic =
            Quadratic { gradient: quadratic.gradient / unit, hessian: quadratic.hessian / unit, ..quadratic };
        if !quadratic.hessian.iter().all(|entry| entry.is_finite()) {
            return Ok(None);
        }
        // No step is longer than a few standard errors, unless the line search makes it so.
        let least_curvature =
            (quadratic.gradient.norm() / 4.0).max(ROUGHLY_PLACED * (rate / unit)).max(f64::MIN_POSITIVE);
        let step = NewtonStep::of(&quadratic, least_curvature).step;
        let promised = unit * quadratic.gradient.dot(&step);

        let Some(higher) = line_search(in_the_chart, top, &(tangents * step))? else {
            return Ok(Some((None, promised)));
        };
        Ok(Some((projected(self, &higher.point)?.map(|point| Vertex { point, ..higher }), promised)))
    }

    /// The limit at the point where a climb has ended.
    fn placed(&mut self, top: &Vertex, promised: f64, rate: f64) -> Result<Bounded> {
        let value = self.maximum.problem.quantity(&self.coordinates(&top.point))?.ok_or_else(lost)?;
        let off_the_contour = self.excess(&top.point)?.abs() + 2.0 * self.maximum.peak.height_error;
        Ok(Bounded::new(value.value, value.radius() + promised + rate * off_the_contour, Origin::Solved))
    }

    /// The limit of a climb that has run far out along a path, if the likely values have no end there.
    fn at_the_ends(&mut self, top: &Vertex, path: &[Point]) -> Result<Option<Bounded>> {
        let Some(earlier) = path.iter().rfind(|point| 2.0 * point.norm() <= top.point.norm()) else { return Ok(None) };
        let limit = self.maximum.limit_at_the_ends([earlier, &top.point], self.level)?;
        Ok(limit.filter(|limit| self.sign * limit.value >= top.height))
    }
}

/// An orthonormal basis of the plane with a unit normal: the other columns of the Householder reflection that takes the
/// first axis to the normal's line.
fn tangents(normal: &Point) -> DMatrix<f64> {
    let mut mirror = normal.clone();
    mirror[0] += 1.0_f64.copysign(normal[0]);
    let reflection =
        DMatrix::identity(normal.len(), normal.len()) - &mirror * mirror.transpose() * (2.0 / mirror.norm_squared());
    reflection.remove_column(0)
}
