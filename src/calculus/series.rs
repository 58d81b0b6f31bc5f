//! Infinite sums. Terms are added in blocks that double, until those are lost in the sum or the sums can be extrapolated.

use super::Function;
use crate::arithmetic::{Bounded, Origin};
use crate::error::{Error, Result};
use crate::number::NEGLIGIBLE;

const FIRST_BLOCK: u64 = 16;
/// About sixteen million terms take a few seconds.
const MAX_DOUBLINGS: u32 = 20;
/// A block that is this share of the sum so far ends it, if the blocks fall at least so fast.
const LOST: f64 = 1e-17;
const FAST_FALL: f64 = 0.25;
/// Extrapolation takes so many sums, and must be known to this share.
const EXTRAPOLATED_SUMS: usize = 9;
const AIM: f64 = 1e-11;
/// A term so far out shows whether a slow fall lasts. All whole numbers up to there are doubles.
const FAR_DOUBLINGS: [i32; 3] = [30, 40, 50];
/// The most by which the power of a tail may differ there.
const POWER_DRIFT: f64 = 0.01;

/// The sum from `first` on. Terms may be 0 for a while before a landmark, so it runs past them all.
pub(crate) fn series(term: &mut Function, first: f64, landmarks: &[f64]) -> Result<Bounded> {
    let past_landmarks = landmarks.iter().fold(0.0, |most: f64, landmark| most.max(landmark - first));
    let mut term = |count: f64| term(Bounded::exact(first + count));
    let (mut sum, mut size, mut count) = (Bounded::exact(0.0), 0.0, 0);
    let (mut sums, mut blocks) = (Vec::new(), Vec::new());
    for doublings in 0..=MAX_DOUBLINGS {
        let mut block = 0.0;
        while count < FIRST_BLOCK << doublings {
            let next = term(count as f64)?;
            (sum, block, count) = (sum.plus(next), block + next.value.abs(), count + 1);
        }
        if !sum.value.is_finite() {
            return if sum.value.is_nan() { Err(does_not_settle()) } else { Ok(sum) };
        }
        size += block;
        sums.push(sum);
        blocks.push(block);
        let [.., before, last] = blocks[..] else { continue };
        if (count as f64) < past_landmarks {
            continue;
        }

        // Terms that are all 0 so far may only have underflowed.
        if last <= LOST * size && last <= FAST_FALL * before && (size > 0.0 || doublings == MAX_DOUBLINGS) {
            return Ok(Bounded { origin: Origin::Solved, ..sum.widened(last) });
        }
        // The terms fall as count^-power.
        let power = 1.0 - libm::log2(last / before);
        if sums.len() > EXTRAPOLATED_SUMS && goes_on_so(&mut term, power) {
            let steps: Vec<f64> = sums.windows(2).map(|pair| pair[1].minus(pair[0]).value).collect();
            let [.., earlier, step] = steps[..] else { continue };
            if step.abs() == last && !falls_faster_than_harmonic(&mut term) {
                return Ok(Bounded::exact(f64::INFINITY.copysign(step)));
            }
            let limit = extrapolated(&sums[sums.len() - EXTRAPOLATED_SUMS - 1..]);
            if power > POWER_DRIFT
                && step.abs() < earlier.abs()
                && limit.error <= AIM * limit.value.abs() + 2.0 * sum.error + NEGLIGIBLE
            {
                return Ok(limit);
            }
        }
    }
    // Terms that grow without end need not grow as a power.
    let grows = blocks.windows(2).all(|pair| pair[1] >= pair[0]) && sum.value.abs() >= size * (1.0 - AIM);
    if grows && !falls_faster_than_harmonic(&mut term) {
        Ok(Bounded::exact(f64::INFINITY.copysign(sum.value)))
    } else {
        Err(does_not_settle())
    }
}

fn does_not_settle() -> Error {
    let error = Error::accuracy(format!("this sum does not settle within {} terms", FIRST_BLOCK << MAX_DOUBLINGS));
    error.hint("it may diverge; if its terms change slowly, write it as an integral")
}

/// The sizes of some very distant terms.
fn far_terms(term: &mut impl FnMut(f64) -> Result<Bounded>) -> [f64; 3] {
    FAR_DOUBLINGS.map(|doublings| term(2.0_f64.powi(doublings)).map_or(f64::NAN, |found| found.value.abs()))
}

fn far_powers(term: &mut impl FnMut(f64) -> Result<Bounded>) -> [f64; 2] {
    let far = far_terms(term);
    [0, 1].map(|at| libm::log2(far[at] / far[at + 1]) / f64::from(FAR_DOUBLINGS[at + 1] - FAR_DOUBLINGS[at]))
}

fn goes_on_so(term: &mut impl FnMut(f64) -> Result<Bounded>, power: f64) -> bool {
    power.is_finite() && far_powers(term).iter().all(|far| (far - power).abs() <= POWER_DRIFT)
}

/// Also where the distant terms have no value.
fn falls_faster_than_harmonic(term: &mut impl FnMut(f64) -> Result<Bounded>) -> bool {
    let [_, furthest] = far_powers(term);
    furthest.is_nan() || furthest > 1.0 + AIM
}

/// The limit of values whose errors are a sum of geometric sequences (Wynn's epsilon algorithm, 1956).
///
/// It takes the column whose last entries agree best, with twice their spread as its error.
pub(crate) fn extrapolated(values: &[Bounded]) -> Bounded {
    let (last, noise) = (values[values.len() - 1], values[values.len() - 1].error);
    let mut column: Vec<f64> = values.iter().map(|value| value.minus(last).value).collect();
    let (mut before, mut best) = (vec![0.0; column.len() + 1], (0.0, f64::INFINITY));
    for order in 0..values.len() {
        if let [.., first, second, third] = column[..]
            && order % 2 == 0
        {
            let spread = (third - second).abs() + (second - first).abs();
            if spread < best.1 {
                best = (third, spread);
            }
        }
        let next = (1..column.len()).map(|at| before[at] + 1.0 / (column[at] - column[at - 1])).collect();
        before = std::mem::replace(&mut column, next);
    }
    Bounded::of_sum(last.value, last.low + best.0, 2.0 * best.1 + noise, Origin::Solved)
}
