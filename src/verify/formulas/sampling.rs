//! Compares one side of a formula with the model at some points.

use super::points::Point;
use crate::arithmetic::{Exact, Real};
use crate::error::{Error, ErrorKind, Result};
use crate::number;
use crate::run::{Evaluator, ExactRun, Grid};
use crate::verify::digits::HALF_WIDTHS;

/// A side that fails in doubles is evaluated again with so many bits.
const BITS: [usize; 2] = [256, 2048];
/// Some seconds' worth.
const MAX_OPERATIONS: u64 = 2_000_000;
/// Two sides may differ by so many times the bound of their methods, since each has arithmetic of its own.
const BOUNDS_APART: f64 = 10.0;

enum Finding {
    Holds,
    /// The formula magnifies the error of a measure in it until that explains the difference.
    Unclear,
    Fails(String),
}

/// What the two sides give at one point.
#[derive(Clone, Copy)]
struct Sides {
    expected: f64,
    found: f64,
}

/// How far two sides may differ.
struct Tolerance {
    relative: f64,
    absolute: f64,
}

impl Tolerance {
    fn admits(&self, Sides { expected, found }: Sides) -> bool {
        let gap = (found - expected).abs();
        found == expected || (gap.is_finite() && gap <= self.relative * expected.abs() + self.absolute)
    }
}

pub(super) struct Sampler<'g> {
    evaluator: Evaluator<'g>,
    /// The globals of `of` and of the side.
    ids: [usize; 2],
}

impl<'g> Sampler<'g> {
    pub fn new(grid: &'g Grid, side: usize) -> Self {
        Self { evaluator: Evaluator::new(&grid.program), ids: [super::OF, side].map(|side| grid.program.extras[side]) }
    }

    /// How the side first differs from `of`, if it does, and where.
    pub fn first_failure<'p>(
        &mut self,
        points: impl IntoIterator<Item = &'p Point>,
    ) -> Result<Option<(String, &'p Point)>> {
        let (mut clear, mut unclear) = (0, 0);
        for point in points {
            match self.at(point).map_err(|error| error.in_run(point.shown()))? {
                Finding::Holds => clear += 1,
                Finding::Unclear => unclear += 1,
                Finding::Fails(how) => return Ok(Some((how, point))),
            }
        }
        if unclear > clear {
            let error = Error::accuracy("at most sample points, this formula cancels the digits of the measures in it");
            return Err(error.hint("ask for small values directly, or narrow the intervals of `symbols`"));
        }
        Ok(None)
    }

    fn at(&mut self, point: &Point) -> Result<Finding> {
        point.values.iter().enumerate().for_each(|(axis, value)| self.evaluator.set(axis, *value));
        let expected = self.evaluator.estimate(self.ids[0])?;
        let found = match self.evaluator.estimate(self.ids[1]) {
            Err(error) if error.kind() != ErrorKind::Input => return Err(error),
            found => found,
        };

        let [first_bound, second_bound] = self.ids.map(|id| self.evaluator.methods(id).bound());
        let half_widths: f64 = expected.error.into_iter().chain(found.iter().filter_map(|found| found.error)).sum();
        let tolerance = Tolerance {
            relative: BOUNDS_APART * first_bound.max(second_bound),
            absolute: HALF_WIDTHS * half_widths + number::NEGLIGIBLE,
        };

        let mut sides = found.map(|found| Sides { expected: expected.value, found: found.value });
        let mut is_precise = false;
        for bits in BITS {
            if sides.as_ref().is_ok_and(|sides| tolerance.admits(*sides)) {
                break;
            }
            if let Some(precise) = self.precise(bits) {
                (sides, is_precise) = (Ok(precise), true);
            }
        }

        let at = if point.values.is_empty() { String::new() } else { format!(" at {}", point.shown()) };
        Ok(match sides {
            Err(error) => Finding::Fails(format!("cannot be evaluated{at}: {}", error.message())),
            Ok(sides) if tolerance.admits(sides) => Finding::Holds,
            Ok(sides) if is_precise && self.errors_explain(sides) => Finding::Unclear,
            Ok(Sides { expected, found }) => Finding::Fails(format!(
                "gives {}{at}, and the model {}",
                number::brief(found, 10),
                number::brief(expected, 10)
            )),
        })
    }

    fn exactly(&mut self, numbers: &Exact) -> Result<[Real; 2]> {
        let mut run = ExactRun::beside(&mut self.evaluator, numbers);
        Ok([run.number(self.ids[0])?, run.number(self.ids[1])?])
    }

    /// With so many bits that the formula's own cancellation does not matter. A measure is exact
    /// if it has a closed form, and is else taken as it is.
    fn precise(&mut self, bits: usize) -> Option<Sides> {
        let numbers = Exact::with_intervals(bits, 0.0, MAX_OPERATIONS);
        let [expected, found] = self.exactly(&numbers).ok()?;
        Some(Sides { expected: numbers.nearest(&expected)?, found: numbers.nearest(&found)? })
    }

    /// Whether the sides could meet, with each measure anywhere within its error.
    fn errors_explain(&mut self, sides: Sides) -> bool {
        let numbers = Exact::with_intervals(BITS[1], 1.0, MAX_OPERATIONS);
        let gap = (sides.found - sides.expected).abs();
        match self.exactly(&numbers) {
            Ok(blurred) if !blurred.iter().any(Real::is_infinite) => gap <= blurred.iter().map(Real::radius).sum(),
            // The errors reach a pole or an end of some domain.
            _ => gap.is_finite(),
        }
    }
}
