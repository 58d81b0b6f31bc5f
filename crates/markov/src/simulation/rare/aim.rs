//! Excursions that are aimed at one instant, long after the start.
//!
//! Only an excursion that sets out shortly before an instant is likely to be under way then. The usual stays are
//! therefore cut at distances from it that double. The nearest pieces get many excursions each, and the far ones only
//! get one by chance. From a state without clocks an excursion is the same at any time, and needs no pieces.

use super::ImportanceSampler;
use super::excursion::Departure;
use crate::limits::SAME_TIME;
use crate::process::Process;
use crate::simulation::approximation::ApproximatingChain;
use crate::simulation::path::{PathError, RewardStay, SamplePath};

/// Aiming pays from a time of so many stays of an excursion.
const LONG_AFTER: f64 = 100.0;
/// The nearest piece is as long as so many mean stays in the states with a reward.
const NEAREST: f64 = 2.0;
/// The excursions of a piece fall as this power of its distance.
const THINNING: f64 = 1.5;
/// A time that is within this share of its distance from a cut counts as after it.
const AT_A_CUT: f64 = 1e-6;
/// An excursion that serves every time sets out within this share of the nearest piece.
const INSTANT: f64 = 1e-12;
/// The least probability that a piece gets an excursion, which bounds its weight.
const LEAST_CHANCE: f64 = 0.02;
/// A near piece gets an excursion for every so many events of a path, and at least `LEAST_REPEATS`.
const EVENTS_A_REPEAT: f64 = 2.0;
const LEAST_REPEATS: f64 = 16.0;

/// An instant, and the scales on which the pieces before it are cut.
pub(super) struct Aim {
    pub time: f64,
    /// The length of the last piece.
    nearest: f64,
    /// The longest mean stay of an excursion.
    longest: f64,
    /// The excursions of the last piece.
    repeats: f64,
}

impl Aim {
    /// The aim at a time; `None` if an excursion may well last from the start until then. `times` are those in each
    /// state, and `is_on_the_way` tells the states of excursions.
    pub fn new(
        process: &Process,
        approximation: &ApproximatingChain,
        (time, times): (f64, &[f64]),
        is_on_the_way: impl Fn(usize) -> bool,
        reward: &[f64],
    ) -> Option<Self> {
        let stay = |state: usize| 1.0 / approximation.chain.leaving_rate(state);
        let longest = (0..process.states()).filter(|state| is_on_the_way(*state)).map(stay).fold(0.0, f64::max);
        let rewarded = || (0..process.states()).filter(|state| reward[*state] != 0.0);
        let mean_stay = rewarded().map(|state| times[state]).sum::<f64>()
            / rewarded().map(|state| times[state] / stay(state)).sum::<f64>();
        let is_light = process.clocks.all().iter().all(|clock| clock.law.tail_index().is_infinite());
        let repeats = (approximation.events(times) / EVENTS_A_REPEAT).max(LEAST_REPEATS);
        (is_light && time > LONG_AFTER * longest && mean_stay.is_normal()).then_some(Self {
            time,
            nearest: NEAREST * mean_stay,
            longest,
            repeats,
        })
    }

    /// The end of the piece that goes on from a time, and the mean number of its excursions.
    fn piece_from(&self, start: f64) -> (f64, f64) {
        let doublings = libm::log2((self.time - start) / self.nearest * (1.0 - AT_A_CUT)).floor();
        if doublings >= 0.0 {
            let end = (self.time - self.nearest * libm::exp2(doublings)).max(start.next_up());
            return (end, (self.repeats * libm::exp2(-THINNING * doublings)).max(LEAST_CHANCE));
        }
        (self.time * (1.0 + SAME_TIME), self.repeats)
    }
}

impl ImportanceSampler {
    /// Samples the excursions from the stay that a path has just begun.
    pub(super) fn aim_excursions(
        &self,
        aim: &Aim,
        path: &mut SamplePath,
        note: &mut dyn FnMut(RewardStay),
    ) -> Result<(), PathError> {
        let process = path.model.process;
        match self.is_usual[path.state] {
            false => Ok(()),
            true if process.clocks.of(path.state).is_empty() && !process.reads_time() => self.shifted(aim, path, note),
            true => self.in_pieces(aim, path, note),
        }
    }

    /// Each excursion serves every time of the stay. It counts by the length of those from which it meets the instant.
    fn shifted(&self, aim: &Aim, path: &mut SamplePath, note: &mut dyn FnMut(RewardStay)) -> Result<(), PathError> {
        let (first, last) = (aim.time - path.now, (aim.time - path.now - path.hold).max(0.0));
        let mean = (aim.repeats * (aim.longest / last).min(1.0).powi(2)).max(LEAST_CHANCE);
        let (instant, mut total) = (INSTANT * aim.nearest, 0.0);
        let departure = Departure { earliest: 0.0, latest: instant, weight: 1.0 / (instant * mean), aim: None };
        for _ in 0..(mean + path.uniform()) as u64 {
            self.follow_an_excursion(path, departure, first, &mut |stay| {
                total += stay.worth * (stay.end.min(first) - stay.start.max(last)).max(0.0)
            })?;
        }
        if total != 0.0 {
            note(RewardStay { start: 0.0, end: f64::INFINITY, worth: total });
        }
        Ok(())
    }

    fn in_pieces(&self, aim: &Aim, path: &mut SamplePath, note: &mut dyn FnMut(RewardStay)) -> Result<(), PathError> {
        let (mut start, horizon) = (path.now, aim.time * (1.0 + SAME_TIME));
        while start == path.now || start < horizon.min(path.now + path.hold) {
            let (end, mean) = aim.piece_from(start);
            let departure = Departure { earliest: start, latest: end, weight: 1.0 / mean, aim: Some(aim.time) };
            for _ in 0..(mean + path.uniform()) as u64 {
                self.follow_an_excursion(path, departure, horizon, note)?;
            }
            if end <= start {
                break;
            }
            start = end;
        }
        Ok(())
    }
}
