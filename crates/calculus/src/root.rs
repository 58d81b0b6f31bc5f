//! The least point at which a function is 0 or changes its sign.

use relitab_arithmetic::{Bounded, Illinois, Origin, Scaled};
use relitab_base::{Mesh, Result};

use super::bisection::halves;
use super::crossings::{Levels, clamped_to_doubles, crossings};
use super::optimum::{is_below, least_of_smooth};
use super::piecewise::MAX_PIECES;
use super::scan::{self, Sample, sample};
use super::{Break, Breakpoint, Piece, Piecewise, Span, too_many_breakpoints};
use crate::bisection::midway;
use crate::domain::{Domain, RealFunction};

/// After so many secants that have not halved the bracket, it is halved.
const SLOW_SECANTS: usize = 2;
/// A value that draws near 0 and then underflows has no root.
const UNDERFLOW: f64 = 1e-295;
/// The scan of a piece takes about as long as the integrals of so many.
const COST_OF_A_PIECE: usize = 4;

struct RootSearch<'a> {
    function: &'a mut dyn Piecewise,
    range: Domain,
    /// The last sample whose sign is known.
    signed: Option<Sample>,
    pieces: usize,
}

/// The least point of a span at which a function is 0 or changes its sign; `None` if there is none.
pub fn root(function: &mut dyn Piecewise, [low, high]: Span) -> Result<Option<Bounded>> {
    RootSearch { function, range: Domain::new(low, high, Vec::new()), signed: None, pieces: 0 }.within([low, high])
}

impl RootSearch<'_> {
    fn keeps_its_sign(&mut self, span: Span) -> bool {
        let values = self.function.extent(span).values;
        Scaled::ZERO.is_below(values.low) || values.high.is_below(Scaled::ZERO)
    }

    /// The least root within a span. The spans must come from left to right, since the last known sign is kept.
    fn within(&mut self, span: Span) -> Result<Option<Bounded>> {
        self.pieces += COST_OF_A_PIECE;
        if self.keeps_its_sign(span) {
            return self.among(&span, &self.range.clone());
        }
        let Some(breakpoints) = self.function.breakpoints(span) else {
            let [first, second] = halves(span).filter(|_| self.pieces < MAX_PIECES).ok_or_else(too_many_breakpoints)?;
            return self.within(first)?.map_or_else(|| self.within(second), |found| Ok(Some(found)));
        };
        let (jumps, centres): (Vec<Breakpoint>, _) =
            breakpoints.into_iter().partition(|point| point.kind == Break::Jump);
        for piece in Piece::all(span, &jumps) {
            self.pieces += COST_OF_A_PIECE;
            if let Some(found) = self.in_a_piece(piece, &centres)? {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }

    fn in_a_piece(&mut self, piece: Piece, centres: &[Breakpoint]) -> Result<Option<Bounded>> {
        let ([from, to], [low, high]) = (piece.span(), piece.interior());
        // The scan starts from 0 itself, since the doubles next to that are of no use to a formula or a model.
        let inner = [if from == 0.0 { 0.0 } else { low }, if to == 0.0 { 0.0 } else { high }];
        let mut range = Domain::new(inner[0], inner[1], Vec::new());
        let mut points = inner.to_vec();
        if !self.keeps_its_sign([low, high]) {
            let mut knots: Vec<Breakpoint> = centres.to_vec();
            if !self.function.extent([low, high]).is_rough {
                let zeros =
                    crossings(&mut |span| self.function.extent(span), [low, high], Levels::One(0.0), Break::Jump);
                knots.extend(zeros.ok_or_else(too_many_breakpoints)?);
            }
            range = Domain::new(inner[0], inner[1], knots.iter().map(|point| point.at.value).collect());
            points = scan::points(&range, self.function.mesh());
        }
        for (points, range) in [(&[from][..], None), (&points, Some(&range)), (&[to], None)] {
            let whole = self.range.clone();
            match self.among(points, range.unwrap_or(&whole)) {
                // A single point between two pieces need not have a value.
                Err(_) if range.is_none() => {}
                Ok(None) => {}
                // The function changes its side somewhere within the error of a jump.
                Ok(Some(root)) => {
                    let at_an_end =
                        piece.ends.into_iter().find(|end| (root.value - end.value).abs() <= 2.0 * end.error);
                    return Ok(Some(
                        root.widened(at_an_end.map_or(0.0, |end| (root.value - end.value).abs() + end.error)),
                    ));
                }
                failed => return failed,
            }
        }
        Ok(None)
    }

    /// The least root among some ascending points, between which the function is smooth.
    fn among(&mut self, points: &[f64], range: &Domain) -> Result<Option<Bounded>> {
        let (whole, mesh) = (&self.range, self.function.mesh());
        let function = &mut |x: Bounded| self.function.wide_at(x).map(clamped_to_doubles);
        let mut recent: Vec<Sample> = Vec::new();
        for point in points.iter().copied().filter(|point| point.is_finite()) {
            let Some(here) = scan::sample_if_defined(function, point, range)? else { continue };
            if self.signed.is_none() && here.value.is_exactly_zero() {
                let root = if whole.low.is_infinite() { whole.low } else { point };
                return Ok(Some(Bounded::new(root, 0.0, Origin::Solved)));
            }
            if here.value.is_near(0.0) || here.value.value.abs() < UNDERFLOW && here.value.radius() > 0.0 {
                // Whether this is a root shows when the function leaves 0 again, or else at the end of the range.
                if (point == whole.low || point == whole.high) && here.value.radius() >= UNDERFLOW {
                    return with_its_error(function, point, whole).map(Some);
                }
                continue;
            }
            if let Some(before) = self.signed.filter(|before| has_crossed(before.value, here.value)) {
                let crossing = crossing(function, before, here)?;
                return with_its_error(function, crossing, whole).map(Some);
            }
            if let [.., first, second] = recent[..]
                && let Some(found) = within_a_dip(function, [first, second, here], range, mesh)?
            {
                return Ok(Some(found));
            }
            recent.push(here);
            self.signed = Some(here);
        }
        Ok(None)
    }
}

fn has_crossed(from: Bounded, to: Bounded) -> bool {
    to.value == 0.0 || (from.value < 0.0) != (to.value < 0.0)
}

/// A root between three samples of one sign, where the function may touch 0 or cross it twice.
fn within_a_dip(
    function: &mut RealFunction,
    samples: [Sample; 3],
    range: &Domain,
    mesh: Mesh,
) -> Result<Option<Bounded>> {
    let [first, second, third] = samples.map(|found| found.value.abs());
    if !is_below(second, first) || is_below(third, second) {
        return Ok(None);
    }
    let is_negative = samples[0].value.value < 0.0;
    let mut size = |at: Bounded| function(at).map(|value| if is_negative { value.negated() } else { value });
    let least = least_of_smooth(&mut size, &Domain::new(samples[0].at, samples[2].at, range.knots.clone()), mesh)?;

    let beside =
        [-1.0, 1.0].map(|side| size(Bounded::new(least.place.value + side * least.place.error, 0.0, Origin::Solved)));
    let gain = beside.into_iter().flatten().map(|side| side.minus(least.value).value).fold(f64::INFINITY, f64::min);
    if least.value.value > least.value.radius() + gain.max(0.0) {
        return Ok(None);
    }
    if least.value.value >= -least.value.radius() {
        return Ok(Some(least.place));
    }
    let bottom = sample(function, least.place.value)?;
    let crossing = crossing(function, samples[0], bottom)?;
    with_its_error(function, crossing, range).map(Some)
}

/// The first double that has crossed, by the Illinois method with halving as a guard.
pub fn crossing(function: &mut RealFunction, mut low: Sample, mut high: Sample) -> Result<f64> {
    let (mut secants, mut slow) = (Illinois::default(), 0);
    loop {
        let middle = midway(low.at, high.at);
        if middle == low.at || middle == high.at {
            return Ok(high.at);
        }
        let share = secants.share([low.value.value, high.value.value]);
        let secant = (low.at + (high.at - low.at) * share).clamp(low.at.next_up(), high.at.next_down());
        let at = if slow >= SLOW_SECANTS || secant.is_nan() { middle } else { secant };

        let (width, found) = (high.at - low.at, sample(function, at)?);
        let is_beyond = has_crossed(low.value, found.value);
        (low, high) = if is_beyond { (low, found) } else { (found, high) };
        secants.moved(usize::from(is_beyond));
        slow = if at != middle && high.at - low.at > width / 2.0 { slow + 1 } else { 0 };
    }
}

/// A root, with the distance at which the function's sign is known on both sides as its error.
fn with_its_error(function: &mut RealFunction, at: f64, range: &Domain) -> Result<Bounded> {
    let mut uncertainty = (at.abs().next_up() - at.abs()).max(f64::MIN_POSITIVE);
    let mut is_known = |at: f64| -> Result<bool> {
        Ok(at <= range.low || at >= range.high || !sample(function, at)?.value.is_near(0.0))
    };
    while !(is_known(at - uncertainty)? && is_known(at + uncertainty)?) {
        uncertainty *= 4.0;
    }
    Ok(Bounded::new(at, uncertainty, Origin::Solved))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::piecewise::{Listed, assert_holds};

    #[test]
    fn the_median_life_of_a_rare_failure_has_its_closed_form() {
        let excess = &mut Listed::of(|time| (-1e-9 * time).exp().ln() + std::f64::consts::LN_2, &[]);
        let median = root(excess, [0.0, 1e11]).unwrap().unwrap();
        assert!((median.value / (std::f64::consts::LN_2 * 1e9) - 1.0).abs() < 1e-14, "{median:?}");
    }

    #[test]
    fn the_least_of_several_roots_is_given_and_none_is_made_up() {
        assert_holds(
            root(&mut Listed::of(f64::cos, &[]), [0.0, 20.0]).unwrap().unwrap(),
            std::f64::consts::FRAC_PI_2,
            1e-14,
        );
        assert!(root(&mut Listed::of(|x| x * x + 1.0, &[]), [-5.0, 5.0]).unwrap().is_none());
    }
}
