//! The likelihood of life data under a law, and the distances between a complete sample and a law.

use relitab_arithmetic::{Bounded, Origin, two_sum};

use crate::{LAW_ERROR, Law, Tails};

/// Below this, a density or a tail is about to lose digits, and its logarithm is worked out in another way.
const LEAST_PLAIN: f64 = 1e-290;

/// What is known of the lives of some units that fared alike.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Observation {
    /// The units failed after `low` and by `high`, or at that time if the two are equal.
    pub low: f64,
    /// Infinite for units that still worked at `low`.
    pub high: f64,
    pub count: f64,
    /// The age at which watching began; 0 for units that were watched from the start.
    pub entry: f64,
}

impl Observation {
    /// Whether the time of failure is known.
    pub fn is_exact(&self) -> bool {
        self.low == self.high
    }
}

/// A sum of the logarithms of likelihoods, with the rounding of the sum compensated (Neumaier, 1974).
#[derive(Debug, Default)]
pub struct LogLikelihood {
    sum: f64,
    compensation: f64,
    /// The sum of the terms' errors, in units of `LAW_ERROR`.
    error: f64,
}

impl LogLikelihood {
    /// Adds an observation under a law, and gives the logarithm for one of its units. Unless that is finite, the sum is
    /// of no use.
    pub fn add(&mut self, law: &mut dyn PointwiseLaw, observation: &Observation) -> f64 {
        let Observation { low, high, count, entry } = *observation;
        let (seen, cancellation) = match high {
            f64::INFINITY => (law.log_survival(low), 1.0),
            _ if low == high => (law.log_likelihood_at(low), 1.0),
            _ => law.log_probability_between(low, high),
        };
        let entered = if entry == 0.0 { 0.0 } else { law.log_survival(entry) };
        let (sum, lost) = two_sum(self.sum, count * (seen - entered));
        (self.sum, self.compensation) = (sum, self.compensation + lost);
        // A suspension early in life has a small logarithm, with a small error.
        let rounding = if high == f64::INFINITY { seen.abs() } else { cancellation };
        self.error += count * (rounding + seen.abs() + 2.0 * entered.abs());
        seen - entered
    }

    /// The sum so far.
    pub fn total(&self) -> Bounded {
        Bounded::new(self.sum + self.compensation, LAW_ERROR * self.error, Origin::Solved)
    }
}

/// What a likelihood needs of a law, which a formula can give without being tabulated. Each is NaN if it is not known.
pub trait PointwiseLaw {
    /// The lower end of the support.
    fn least(&mut self) -> f64;

    /// Both tails at a time.
    fn tails(&mut self, time: f64) -> Tails;

    /// The logarithm of the probability of a time if that is positive, and else of the density.
    fn log_likelihood_at(&mut self, time: f64) -> f64;

    /// ln S(t) where S underflows; -∞ if it is not known there.
    fn far_log_survival(&mut self, _time: f64) -> f64 {
        f64::NEG_INFINITY
    }

    /// ln S(t), from the smaller tail.
    fn log_survival(&mut self, time: f64) -> f64 {
        match self.tails(time) {
            Tails { below, .. } if below < 0.5 => libm::log1p(-below),
            Tails { above, .. } if above > LEAST_PLAIN || above.is_nan() => libm::log(above),
            _ => self.far_log_survival(time),
        }
    }

    /// ln P(low < X ≤ high), from the smaller tails, and the factor by which their difference magnifies an error.
    fn log_probability_between(&mut self, low: f64, high: f64) -> (f64, f64) {
        let by_the_end = self.tails(high).below;
        let (greater, ratio) = if by_the_end < 0.5 {
            (libm::log(by_the_end), libm::log(self.tails(low).below / by_the_end))
        } else {
            let at_the_start = self.log_survival(low);
            (at_the_start, self.log_survival(high) - at_the_start)
        };
        let share = -libm::expm1(ratio);
        (greater + libm::log(share), 1.0 / share)
    }
}

impl PointwiseLaw for &Law {
    fn least(&mut self) -> f64 {
        Law::least(self)
    }

    fn tails(&mut self, time: f64) -> Tails {
        Law::tails(self, time)
    }

    fn log_likelihood_at(&mut self, time: f64) -> f64 {
        let plain = Some(self.mass(time)).filter(|mass| *mass > 0.0).unwrap_or_else(|| self.density(time));
        if plain > LEAST_PLAIN { libm::log(plain) } else { self.log_mass_or_density(time).unwrap_or(f64::NEG_INFINITY) }
    }

    /// ln S(t) = ln f(t) - ln h(t).
    fn far_log_survival(&mut self, time: f64) -> f64 {
        match (self.log_mass_or_density(time), self.hazard(time)) {
            (Some(log_density), Ok(hazard)) if self.has_density() => log_density - libm::log(hazard),
            _ => f64::NEG_INFINITY,
        }
    }
}

/// The fall of the log-likelihood that bounds a two-sided interval at a level: half the quantile of χ² with one degree of
/// freedom (Wilks, 1938).
pub fn likelihood_fall(level: f64) -> f64 {
    let is_reached = |fall: f64| Ok(libm::erfc(fall.sqrt()) <= 1.0 - level);
    relitab_calculus::turning_point(0.0, f64::INFINITY, is_reached).map_or(f64::NAN, |[_, fall]| fall)
}

/// A distance between the empirical distribution function of a complete sample and a law.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Distance {
    KolmogorovSmirnov,
    AndersonDarling,
    CramerVonMises,
}

impl Distance {
    /// The statistic D, A² or W², from the tails of the law at each time of failure and the number of failures there.
    pub fn of(self, mut sample: Vec<(Tails, f64)>) -> f64 {
        sample.sort_by(|(first, _), (second, _)| {
            first.below.total_cmp(&second.below).then(second.above.total_cmp(&first.above))
        });
        let size: f64 = sample.iter().map(|(_, count)| count).sum();
        let (mut before, mut statistic) = (0.0, 0.0_f64);
        for (Tails { below, above }, count) in sample {
            // The mean of (2i - 1) / 2n over the ranks i of these failures.
            let middle = (before + count / 2.0) / size;
            match self {
                Self::KolmogorovSmirnov => statistic = statistic.max((below - middle).abs() + count / size / 2.0),
                Self::AndersonDarling => {
                    statistic -= count * (1.0 + 2.0 * (middle * libm::log(below) + (1.0 - middle) * libm::log(above)));
                }
                Self::CramerVonMises => statistic += count * ((below - middle).powi(2) + (count / size).powi(2) / 12.0),
            }
            before += count;
        }
        statistic
    }
}
