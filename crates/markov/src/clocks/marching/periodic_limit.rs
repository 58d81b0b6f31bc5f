//! The long run under a schedule that repeats, by following the periods until each is like the one before.
//!
//! Two periods that agree count only after everything has had its time: each clock has fired, and the moves that are
//! quick by then lead to one class. They must agree at every moment, since a clock that is nearly fixed drifts through
//! the periods unseen at their ends. Where the model is absorbed in the end, the periods are alike but for a factor, and
//! the rest is a geometric series.

use relitab_arithmetic::Bounded;
use relitab_base::threads::checkpoint;
use relitab_base::vector::dot;
use relitab_base::{Error, Result};
use relitab_laws::{Law, Tails};

use super::trajectory::{FLOOR, Summand, Trajectory};
use crate::clocks::fading_rates::likely_moves;
use crate::clocks::layout::ClockLayout;
use crate::clocks::schedule::Repetition;
use crate::process::graph::Graph;
use crate::process::timed_rates::{TimeDependentRates, Variation};

/// The number of periods doubles up to this.
const MAX_PERIODS: f64 = 1024.0;
/// Two periods are alike if no probability differs by more than this share.
const SAME: f64 = 2e-7;
/// The same for the integral of that difference, which the narrowest panels add to.
const SAME_THROUGHOUT: f64 = 1e-6;
/// The share of a panel at which two periods are compared. A round one could fall on a jump of the other.
const OFF_CENTRE: f64 = 0.437;
/// A clock has had its time when each part of its law has ended but for this share.
const NEARLY_ALL: Tails = Tails { below: 0.999, above: 1e-3 };

/// What the period that ends at a time shows.
struct PeriodSummary {
    /// The distribution at its end, given that the model has not been absorbed.
    shape: Vec<f64>,
    alive: f64,
    /// The probability of each absorbing state at its end, and what the period has added to that.
    absorbed: Vec<f64>,
    lost: Vec<f64>,
    /// The sum up to the period's end, and within the period.
    so_far: Bounded,
    within: f64,
}

/// A trajectory whose periods are compared until they are alike.
pub(super) struct PeriodicLimit<'a> {
    pub trajectory: &'a mut Trajectory,
    pub layout: &'a ClockLayout,
    pub repetition: Repetition,
    pub timed_rates: &'a mut dyn TimeDependentRates,
}

impl PeriodicLimit<'_> {
    fn summary(&mut self, periods: f64, summand: Summand) -> Result<PeriodSummary> {
        let [start, end] = [periods - 1.0, periods].map(|count| self.repetition.start + count * self.repetition.period);
        let (before, so_far) = (
            self.trajectory.sum(start, summand, self.timed_rates)?,
            self.trajectory.sum(end, summand, self.timed_rates)?,
        );
        let (earlier, now) = (self.trajectory.distribution(start), self.trajectory.distribution(end));

        let where_at_rest =
            |is_wanted: bool, value: &dyn Fn(usize) -> f64| -> Vec<f64> {
                (0..now.len())
                    .map(|state| {
                        if self.layout.process.graph.targets(state).is_empty() == is_wanted {
                            value(state)
                        } else {
                            0.0
                        }
                    })
                    .collect()
            };
        let alive: f64 = where_at_rest(false, &|state| now[state]).iter().sum();
        Ok(PeriodSummary {
            shape: where_at_rest(false, &|state| now[state] / alive.max(f64::MIN_POSITIVE)),
            alive,
            absorbed: where_at_rest(true, &|state| now[state]),
            lost: where_at_rest(true, &|state| now[state] - earlier[state]),
            so_far,
            within: so_far.value - before.value,
        })
    }

    /// The periods by whose end each clock has had its time.
    fn least_periods(&self) -> f64 {
        let parts = self.layout.general_laws().iter().flat_map(Law::parts).collect::<Vec<_>>();
        let longest = parts.iter().map(|(_, by, part)| by + part.quantile(NEARLY_ALL)).fold(0.0, f64::max);
        (longest / self.repetition.period).ceil().max(2.0)
    }

    /// Whether the model goes on moving for ever, on some path.
    fn is_endless(&self) -> bool {
        moving_classes(&self.layout.process.graph, &self.layout.process.graph) > 0
    }

    /// Whether the last periods up to so many are at every moment as the period before, and as that at half the time.
    /// They are as many as the longest clock lasts, so that the ages of the clocks repeat too.
    fn repeats(&self, periods: f64) -> bool {
        let Repetition { start, period, .. } = self.repetition;
        let [first, end] = [periods - self.least_periods(), periods].map(|count| start + count * period);
        let ends =
            self.trajectory.breakpoints().map(|point| point.at.value).filter(|time| first < *time && *time < end);
        let ends = Vec::from_iter([first].into_iter().chain(ends).chain([end]));
        let moves = |state: usize| !self.layout.process.graph.targets(state).is_empty();
        let shape = |time: f64| {
            let mut shares = self.trajectory.distribution(time);
            shares.iter_mut().enumerate().filter(|(state, _)| !moves(*state)).for_each(|(_, share)| *share = 0.0);
            let alive = shares.iter().sum::<f64>().max(f64::MIN_POSITIVE);
            Vec::from_iter(shares.into_iter().map(|share| share / alive))
        };

        // For each state, its integral over those periods, and that of its distance from the earlier ones.
        let mut integrals = vec![[0.0; 2]; self.layout.process.states()];
        for (time, width) in ends.windows(2).map(|ends| (ends[0] + OFF_CENTRE * (ends[1] - ends[0]), ends[1] - ends[0]))
        {
            let [now, last, earlier] = [0.0, 1.0, periods / 2.0].map(|back| shape(time - back * period));
            for (state, [mass, distance]) in integrals.iter_mut().enumerate() {
                *mass += width * now[state];
                *distance += width * (now[state] - last[state]).abs().max((now[state] - earlier[state]).abs());
            }
        }
        integrals.iter().all(|[mass, distance]| *distance <= SAME_THROUGHOUT * mass + FLOOR * (end - first))
    }

    /// Whether the moves that are likely within so many periods alone decide the long run. If they left two classes
    /// where the model has one, a slow exchange between those could hide below the tolerance.
    fn has_mixed(&mut self, periods: f64) -> Result<bool> {
        let (process, time) = (&self.layout.process, periods * self.repetition.period);
        let factors = match process.variation {
            Variation::None => vec![1.0],
            _ => self.timed_rates.factors(self.repetition.start + time)?,
        };
        let quick = likely_moves(process, &factors, time, periods);
        Ok(moving_classes(&quick, &process.graph) <= moving_classes(&process.graph, &process.graph).max(1))
    }

    /// The estimate from the first period that agrees with the one at half its time. `estimate` gives `None` if a
    /// period shows too little.
    fn settled(&mut self, summand: Summand, estimate: impl Fn(&PeriodSummary) -> Option<Bounded>) -> Result<Bounded> {
        let unsettled = || Error::accuracy("the periods of the schedule do not become alike");
        let mut periods =
            Some(self.least_periods()).filter(|least| 2.0 * least <= MAX_PERIODS).ok_or_else(unsettled)?;
        let mut before = self.summary(periods, summand)?;
        while 2.0 * periods <= MAX_PERIODS {
            checkpoint();
            let summary = self.summary(2.0 * periods, summand)?;
            let is_same = |(now, then): (&f64, &f64)| now == then || (now - then).abs() <= SAME * now.abs() + FLOOR;
            let is_alike = summary.shape.iter().zip(&before.shape).all(is_same)
                && self.has_mixed(periods)?
                && self.repeats(2.0 * periods);
            match (estimate(&summary), estimate(&before)) {
                (Some(now), _) if summary.alive < FLOOR => return Ok(now),
                (Some(now), Some(then)) if is_alike && is_same((&now.value, &then.value)) => {
                    return Ok(if now.value.is_infinite() { now } else { now.widened((now.value - then.value).abs()) });
                }
                _ => (periods, before) = (2.0 * periods, summary),
            }
        }
        Err(unsettled())
    }

    /// The long-run average of a summand, per unit of time.
    pub fn average(&mut self, summand: Summand) -> Result<Bounded> {
        let (period, is_endless) = (self.repetition.period, self.is_endless());
        self.settled(summand, |summary| {
            let lost: f64 = summary.lost.iter().sum();
            let value = match summand {
                _ if is_endless && summary.alive >= FLOOR => summary.within / period,
                Summand::Jumps => 0.0,
                Summand::Reward(reward, _) if summary.alive < FLOOR => dot(&summary.absorbed, reward),
                Summand::Reward(_, _) if lost <= 0.0 => return None,
                Summand::Reward(reward, _) => {
                    dot(&summary.absorbed, reward) + summary.alive * dot(&summary.lost, reward) / lost
                }
            };
            Some(Bounded::computed(value, SAME).widened(FLOOR))
        })
    }

    /// The integral of a summand over all time.
    pub fn total(&mut self, summand: Summand) -> Result<Bounded> {
        let is_endless = self.is_endless();
        self.settled(summand, |summary| {
            let lost: f64 = summary.lost.iter().sum();
            let resting = if let Summand::Reward(reward, _) = summand { dot(&summary.absorbed, reward) } else { 0.0 };
            Some(match summary.within {
                _ if resting != 0.0 => Bounded::exact(f64::INFINITY.copysign(resting)),
                within if summary.alive < FLOOR || within == 0.0 => summary.so_far,
                within if is_endless && within.abs() > SAME * summary.so_far.value.abs() => {
                    Bounded::exact(f64::INFINITY.copysign(within))
                }
                _ if is_endless || lost <= 0.0 => return None,
                within => summary.so_far.plus(Bounded::computed(within * summary.alive / lost, SAME + FLOOR / lost)),
            })
        })
    }
}

/// The closed classes of a graph, without the states from which the whole model has no way out.
fn moving_classes(graph: &Graph, whole: &Graph) -> usize {
    let classes = graph.classes();
    classes
        .closed()
        .filter(|class| classes.blocks[*class].members().any(|state| !whole.targets(state).is_empty()))
        .count()
}
