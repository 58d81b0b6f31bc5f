//! The estimate of a statistic from some trials, and its 95% interval from the variance between their groups.

use rayon::prelude::*;
use relitab_markov::{GROUPS, half_width};

use crate::trials::Trial;

/// So many trials like the most extreme one may be missing or be too many. This is what widens the interval of a heavy
/// tail, and what stands for an event that was never seen.
const UNSEEN_TRIALS: f64 = 3.0;
/// A half-width grows by this share for each unit of the groups' skewness, as Johnson's t does for 64 values (1978).
const FOR_SKEWNESS: f64 = 0.1;
/// A value near 0 among values of both signs counts as this share of their usual size, where a relative error is asked.
const NEAR_ZERO: f64 = 0.1;

/// What is wanted of a random value X.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Statistic {
    /// E Xᵏ.
    Moment(f64),
    Variance,
    /// P(X ≤ x).
    Below(f64),
    /// P(X > x).
    Above(f64),
    /// The least x with P(X ≤ x) ≥ p.
    Quantile(f64),
}

/// An estimate with the half-width of its 95% interval.
#[derive(Debug, Clone)]
pub(crate) struct Interval {
    pub value: f64,
    pub half_width: f64,
    /// How far each group lies off, up to one factor.
    pub residuals: Vec<f64>,
    /// The size that a relative error is a share of.
    pub size: f64,
}

impl Statistic {
    /// The statistic of a value that is not random.
    pub fn of_a_constant(self, value: f64) -> f64 {
        self.term(value, value)
    }

    /// Whether this is a probability.
    pub(crate) fn is_a_tail(self) -> bool {
        matches!(self, Self::Below(_) | Self::Above(_))
    }

    /// The term of a value, whose mean is the statistic. That of a variance needs the `mean`.
    pub(crate) fn term(self, value: f64, mean: f64) -> f64 {
        match self {
            Self::Moment(1.0) | Self::Quantile(_) => value,
            Self::Moment(order) => libm::pow(value, order),
            Self::Variance => (value - mean) * (value - mean),
            Self::Below(threshold) => f64::from(value <= threshold),
            Self::Above(threshold) => f64::from(value > threshold),
        }
    }

    /// The estimate from a whole number of trials for each group.
    pub(crate) fn interval(self, trials: &[Trial]) -> Interval {
        if let Self::Quantile(level) = self {
            return of_a_quantile(trials, level);
        }
        let mean = if self == Self::Variance { weighted_mean(trials) } else { 0.0 };
        let mut interval = of_a_mean(trials.iter().map(|trial| trial.weight * self.term(trial.value, mean)));
        if interval.half_width == 0.0 {
            // All trials agree, so nothing tells how far another might lie.
            let reach = if self.is_a_tail() { 1.0 } else { interval.value.abs() };
            interval.half_width = UNSEEN_TRIALS * reach / trials.len() as f64;
        }
        interval
    }
}

/// The mean of the values, with the weights scaled to sum to 1.
pub(crate) fn weighted_mean(trials: &[Trial]) -> f64 {
    let total = |term: fn(&Trial) -> f64| trials.iter().map(term).sum::<f64>();
    total(|trial| trial.weight * trial.value) / total(|trial| trial.weight)
}

fn of_a_mean(terms: impl ExactSizeIterator<Item = f64>) -> Interval {
    let count = terms.len() as f64;
    let (mut means, mut size, mut least, mut greatest) = (vec![0.0; GROUPS], 0.0, f64::INFINITY, f64::NEG_INFINITY);
    for (index, term) in terms.enumerate() {
        means[index % GROUPS] += term * GROUPS as f64 / count;
        (size, least, greatest) = (size + term.abs() / count, least.min(term), greatest.max(term));
    }
    if least == greatest {
        return Interval { value: least, half_width: 0.0, residuals: vec![0.0; GROUPS], size };
    }
    let value = means.iter().sum::<f64>() / GROUPS as f64;
    let residuals: Vec<f64> = means.iter().map(|mean| mean - value).collect();
    let seen = half_width(&residuals) * (1.0 + FOR_SKEWNESS * skewness(&residuals).abs());
    let unseen = UNSEEN_TRIALS * (greatest - value).max(value - least) / count;
    Interval { value, half_width: libm::hypot(seen, unseen), residuals, size: value.abs().max(NEAR_ZERO * size) }
}

fn skewness(residuals: &[f64]) -> f64 {
    let unit = relitab_base::vector::largest(residuals);
    let moment =
        |order: i32| residuals.iter().map(|residual| (residual / unit).powi(order)).sum::<f64>() / GROUPS as f64;
    if unit > 0.0 { moment(3) / (moment(2) * moment(2).sqrt()) } else { 0.0 }
}

/// The first of some sorted trials at which their weights reach a level; `None` if they never do.
pub(crate) fn at_a_level(sorted: &[Trial], level: f64) -> Option<&Trial> {
    let mut lacking = level * sorted.len() as f64;
    sorted.iter().find(|trial| {
        lacking -= trial.weight;
        lacking <= 0.0
    })
}

/// A quantile, with the interval that the quantiles at the ends of its level's own interval give (Woodruff, 1952). An
/// upper quantile is taken from the upper tail, whose weights are the small ones.
fn of_a_quantile(trials: &[Trial], level: f64) -> Interval {
    let (sign, tail) = if level <= 0.5 { (1.0, level) } else { (-1.0, 1.0 - level) };
    let mut sorted = Vec::from_iter(trials.iter().map(|trial| Trial { value: sign * trial.value, ..*trial }));
    sorted.par_sort_unstable_by(|first, second| {
        first.value.total_cmp(&second.value).then(first.weight.total_cmp(&second.weight))
    });
    let quantile = |tail: f64| at_a_level(&sorted, tail).filter(|_| tail > 0.0).map_or(f64::NAN, |trial| trial.value);

    let value = quantile(tail);
    let of_the_level =
        of_a_mean(trials.iter().map(|trial| if sign * trial.value <= value { trial.weight } else { 0.0 }));
    let distance = |end: f64| match quantile(end) {
        other if other == value => 0.0,
        other if other.is_nan() => f64::INFINITY,
        other => (other - value).abs(),
    };
    let half_width = distance(tail - of_the_level.half_width).max(distance(tail + of_the_level.half_width));
    let [low, high] = [tail / 2.0, 1.5 * tail].map(quantile);
    let size = value.abs().max(if low < 0.0 && high > 0.0 { NEAR_ZERO * (high - low) } else { 0.0 });
    let residuals = of_the_level.residuals.iter().map(|residual| -sign * residual).collect();
    Interval { value: sign * value, half_width, residuals, size }
}
