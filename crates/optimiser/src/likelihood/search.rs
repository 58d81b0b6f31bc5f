//! Looks for the highest maximum from many starting points, and says why there is none.

use relitab_base::Result;

use super::inference::Maximum;
use super::newton::{Peak, ascend};
use super::problem::{Likelihood, Problem};
use super::simplex::climb;
use crate::point::{Point, Vertex, kronecker_sequence};
use crate::range::Range;

/// The points that are sampled, for each variable.
const SAMPLES_A_VARIABLE: usize = 200;
/// Each range is cut into so many strata, and the best sample of each is a start. The best samples of all would lie on
/// one plateau, where a variable is too small to matter.
const STRATA: usize = 8;
/// Log-likelihoods that differ by less than this count as equal.
const TIE: f64 = 1e-6;
/// The most times that a scan may lead to a higher point.
const MAX_ESCAPES: usize = 3;

/// Why a likelihood has no maximum that could serve as an estimate.
#[derive(Debug, Clone, PartialEq)]
pub enum NoMaximum {
    /// It has no value at any point that was tried.
    NoValue,
    /// It does not fall while each of these variables runs through its whole range, if the others follow.
    Flat(Vec<usize>),
    /// It does not fall as each of these variables tends to that end of its range.
    AtAnEnd(Vec<(usize, f64)>),
    /// It is equally high at these two places.
    Tie([Vec<f64>; 2]),
    /// It is highest near these values, but not smooth there.
    NotSmooth(Vec<f64>),
}

/// What a search has found, or why there is nothing to find.
type Found<T> = std::result::Result<T, NoMaximum>;

/// The highest maximum of a likelihood. If Newton's method reaches one from `guess`, no other is looked for.
pub fn maximise<'a>(
    likelihood: &'a mut dyn Likelihood,
    ranges: &'a [Range],
    guess: Option<&[f64]>,
) -> Result<Found<Maximum<'a>>> {
    let mut problem = Problem { likelihood, ranges };
    if let Some(guess) = guess {
        let point = problem.point(guess);
        let start = Vertex { height: problem.height(&point)?, point };
        if start.height.is_finite()
            && let Some(peak) = ascend(&mut problem, &start)?
        {
            return Ok(Ok(Maximum { problem, peak }));
        }
    }
    Ok(search(&mut problem)?.map(|peak| Maximum { problem, peak }))
}

fn search(problem: &mut Problem) -> Result<Found<Peak>> {
    let mut summits: Vec<Vertex> = Vec::new();
    // The first round finds the scale of each variable. A mixture has further maxima at that scale.
    for _ in 0..if problem.ranges.len() > 2 { 2 } else { 1 } {
        for start in starts(problem, summits.first())? {
            summits.push(climb_twice(problem, &start.point, None)?);
        }
        summits.sort_by(|first, second| second.height.total_cmp(&first.height));
    }
    let Some(mut best) = summits.first().cloned() else { return Ok(Err(NoMaximum::NoValue)) };

    let mut escapes = 0;
    loop {
        if let Some(peak) = ascend(problem, &best)? {
            return Ok(tie(problem, &peak, &summits).map_or(Ok(peak), Err));
        }
        let scans = Scans::around(problem, &best)?;
        if scans.highest.height <= best.height + TIE || escapes == MAX_ESCAPES {
            return Ok(Err(scans.diagnosis(problem, &best)));
        }
        best = climb_twice(problem, &scans.highest.point, None)?;
        escapes += 1;
    }
}

/// The best sample of each stratum of each variable, over all scales or around a point.
fn starts(problem: &mut Problem, around: Option<&Vertex>) -> Result<Vec<Vertex>> {
    let size = problem.ranges.len();
    let mut best: Vec<Option<Vertex>> = vec![None; size * STRATA];
    for shares in kronecker_sequence(size, problem.likelihood.mesh()).take(SAMPLES_A_VARIABLE * size) {
        let point = Point::from_fn(size, |index, _| match around {
            Some(around) => problem.ranges[index].sample_near(around.point[index], shares[index]),
            None => problem.ranges[index].sample(shares[index]),
        });
        let height = problem.height(&point)?;
        for (index, share) in shares.iter().enumerate() {
            let stratum = &mut best[index * STRATA + (share * STRATA as f64) as usize];
            if height > stratum.as_ref().map_or(f64::NEG_INFINITY, |known| known.height) {
                *stratum = Some(Vertex { point: point.clone(), height });
            }
        }
    }
    let mut distinct: Vec<Vertex> = Vec::new();
    for start in best.into_iter().flatten() {
        if distinct.iter().all(|known| known.point != start.point) {
            distinct.push(start);
        }
    }
    Ok(distinct)
}

/// Climbs with a simplex, and then with a fresh one, since the first may have flattened. One variable may be `held`.
pub(super) fn climb_twice(problem: &mut Problem, start: &Point, held: Option<usize>) -> Result<Vertex> {
    let mut once = |start: &Point| {
        let mut strides = problem.strides(start);
        held.into_iter().for_each(|index| strides[index] = 0.0);
        climb(&mut |point| problem.height(point), start, &strides)
    };
    let first = once(start)?;
    once(&first.point)
}

/// Another maximum that is as high as a peak, as the parts of a mixture give when they change places.
fn tie(problem: &Problem, peak: &Peak, summits: &[Vertex]) -> Option<NoMaximum> {
    let inverse = peak.basis.clone().try_inverse()?;
    // Within a tenth of a standard error, the log-likelihood falls by far more than a tie allows.
    let is_a_rival = |other: &&Vertex| {
        other.height > peak.top.height - TIE && (&inverse * (&other.point - &peak.top.point)).norm() > 0.1
    };
    let rival = summits.iter().find(is_a_rival)?;
    Some(NoMaximum::Tie([&peak.top, rival].map(|top| problem.values(&top.point))))
}

/// The profile log-likelihood of each variable over all scales, on both sides of a point.
struct Scans {
    highest: Vertex,
    /// For each variable, whether its profile falls anywhere below the point, and anywhere above it.
    falls: Vec<[bool; 2]>,
}

impl Scans {
    fn around(problem: &mut Problem, centre: &Vertex) -> Result<Self> {
        let mut scans = Self { highest: centre.clone(), falls: Vec::new() };
        for (index, range) in problem.ranges.iter().enumerate() {
            let (mut below, above): (Vec<f64>, _) = range.scan().into_iter().partition(|at| *at < centre.point[index]);
            below.reverse();
            let falls = [scans.follow(problem, centre, index, &below)?, scans.follow(problem, centre, index, &above)?];
            scans.falls.push(falls);
        }
        Ok(scans)
    }

    /// Follows the profile of one variable through some coordinates, and tells whether it falls.
    fn follow(&mut self, problem: &mut Problem, centre: &Vertex, index: usize, coordinates: &[f64]) -> Result<bool> {
        let (mut point, mut falls) = (centre.point.clone(), false);
        let mut was_level = false;
        for coordinate in coordinates {
            point[index] = *coordinate;
            let top = climb_twice(problem, &point, Some(index))?;
            // Far along a plateau, a law has no value only because its arguments overflow.
            if was_level && top.height == f64::NEG_INFINITY {
                break;
            }
            was_level = top.height >= centre.height - TIE;
            falls |= !was_level;
            if top.height > self.highest.height {
                self.highest = top.clone();
            }
            point = top.point;
        }
        Ok(falls)
    }

    fn diagnosis(&self, problem: &Problem, centre: &Vertex) -> NoMaximum {
        let (mut flat, mut ends) = (Vec::new(), Vec::new());
        for (index, (falls, range)) in self.falls.iter().zip(problem.ranges).enumerate() {
            match falls {
                [false, false] => flat.push(index),
                [false, true] => ends.push((index, range.low)),
                [true, false] => ends.push((index, range.high)),
                [true, true] => {}
            }
        }
        match (ends.is_empty(), flat.is_empty()) {
            (false, _) => NoMaximum::AtAnEnd(ends),
            (true, false) => NoMaximum::Flat(flat),
            (true, true) => NoMaximum::NotSmooth(problem.values(&centre.point)),
        }
    }
}
