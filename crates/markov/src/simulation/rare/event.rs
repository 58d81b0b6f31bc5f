//! Something that may end a stay, with its law from the start of that stay on.

use rand::RngExt;
use rand_distr::{Exp1, Open01};
use rand_pcg::Pcg64Mcg;
use relitab_laws::{Law, Tails};
use rustc_hash::FxHashMap;

use crate::limits::SAME_TIME;
use crate::process::Process;
use crate::process::clocks::Clock;
use crate::process::timed_rates::Arrow;
use crate::simulation::setup::RateIntegrals;

/// The probability that counts as hardly ever.
const HARDLY_EVER: f64 = 1e-9;
/// A law is narrow if it hardly ever ends before this share of its median.
const EARLY: f64 = 0.1;
/// A clock's time is drawn so often, until one is beyond its age, before its law is inverted.
const MAX_DRAWS: usize = 12;
/// Over a smaller share of the probability, a difference of tails has lost its digits, and the density is level.
const LEVEL: f64 = 1e-7;

/// Whether each clock in each state is a deadline: a time that cannot come soon, so that it is the others that must be
/// late.
pub fn deadlines(process: &Process) -> Vec<bool> {
    let mut known = FxHashMap::default();
    let is_narrow = |law: &Law| {
        let [early, median] = [HARDLY_EVER, 0.5].map(|below| law.quantile(Tails { below, above: 1.0 - below }));
        early >= EARLY * median
    };
    process
        .clocks
        .all()
        .iter()
        .map(|clock| *known.entry(clock.law.key()).or_insert_with(|| is_narrow(&clock.law)))
        .collect()
}

/// A rate or a clock that competes to end a stay.
#[derive(Clone, Copy)]
pub(super) enum CompetingEvent<'p> {
    Rate(Arrow),
    ChangingRate { arrow: Arrow, factors: &'p RateIntegrals, now: f64 },
    Clock { clock: &'p Clock, age: f64, is_deadline: bool },
}

/// The tails of a law just before an age. An atom at the age itself is still to come.
fn tails_before(law: &Law, age: f64) -> Tails {
    if age == 0.0 { Tails { below: 0.0, above: 1.0 } } else { law.tails(age * (1.0 - SAME_TIME)) }
}

impl CompetingEvent<'_> {
    /// The probabilities that the event comes within a time, and that it does not.
    pub fn within(self, time: f64) -> Tails {
        match self {
            Self::Rate(arrow) => Tails::of_hazard(arrow.weight * time),
            Self::ChangingRate { arrow, factors, now } => {
                Tails::of_hazard(arrow.weight * factors.integral(arrow.factor, now, time))
            }
            Self::Clock { clock, age, .. } => {
                let (before, after) = (tails_before(&clock.law, age), clock.law.tails(age + time));
                let mut mass =
                    if after.below < before.above { after.below - before.below } else { before.above - after.above };
                if mass < LEVEL * before.below.min(before.above) {
                    mass = clock.law.density(age + time / 2.0) * time;
                }
                if before.above > 0.0 {
                    Tails { below: mass / before.above, above: after.above / before.above }
                } else {
                    Tails { below: 1.0, above: 0.0 }
                }
            }
        }
    }

    /// Draws the time to the event.
    pub fn draw(self, random: &mut Pcg64Mcg) -> f64 {
        match self {
            Self::Rate(arrow) => random.sample::<f64, _>(Exp1) / arrow.weight,
            Self::ChangingRate { arrow, factors, now } => factors
                .time_for(arrow.factor, now, random.sample::<f64, _>(Exp1) / arrow.weight, f64::INFINITY)
                .unwrap_or(f64::INFINITY),
            Self::Clock { clock, age, .. } => {
                let draws = (0..MAX_DRAWS).map(|_| clock.law.sample(random));
                match draws.into_iter().find(|time| *time >= age * (1.0 - SAME_TIME)) {
                    Some(time) => (time - age).max(0.0),
                    None => self.draw_within(f64::INFINITY, 1.0, random),
                }
            }
        }
    }

    /// Draws the time to the event, given that it comes within `time`, which has the probability `probability`.
    pub fn draw_within(self, time: f64, probability: f64, random: &mut Pcg64Mcg) -> f64 {
        let uniform: f64 = random.sample(Open01);
        let hazard = -libm::log1p(-uniform * probability);
        match self {
            Self::Rate(arrow) => hazard / arrow.weight,
            Self::ChangingRate { arrow, factors, now } => {
                factors.time_for(arrow.factor, now, hazard / arrow.weight, time).unwrap_or(time)
            }
            Self::Clock { clock, age, .. } => {
                let before = tails_before(&clock.law, age);
                let mass = uniform * probability * before.above;
                if probability * before.above < LEVEL * before.below.min(before.above) {
                    return uniform * time;
                }
                (clock.law.quantile(Tails { below: before.below + mass, above: before.above - mass }) - age)
                    .clamp(0.0, time)
            }
        }
    }

    /// Whether its time is drawn as it is, and weighed by the probability that the others are later. An atom can be
    /// reached in no other way.
    pub fn waits_for_the_others(self) -> bool {
        match self {
            Self::Clock { clock, age, is_deadline } => {
                (is_deadline && clock.law.tails(2.0 * age).below < HARDLY_EVER) || clock.law.has_atoms()
            }
            _ => false,
        }
    }

    /// The probability that it has not come by a time. Of clocks that expire together, the one that is written first
    /// fires first.
    pub fn outlasts(self, time: f64, goes_first: bool) -> f64 {
        match self {
            Self::Clock { age, .. } if goes_first => self.within(time + 2.0 * SAME_TIME * (age + time)).above,
            Self::Clock { clock, age, .. } => {
                tails_before(&clock.law, age + time).above / tails_before(&clock.law, age).above.max(f64::MIN_POSITIVE)
            }
            _ => self.within(time).above,
        }
    }
}
