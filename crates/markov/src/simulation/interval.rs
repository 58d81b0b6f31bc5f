//! Confidence intervals from the variance between groups.

use relitab_measures::Sampling;

use super::groups::GROUPS;
use crate::accuracy::method::Methods;

/// The 97.5% point of Student's t with 63 degrees of freedom.
const STUDENT: f64 = 1.9983;
/// With fewer groups off the common value, their variance says too little of what was not seen.
const INFORMATIVE_GROUPS: usize = 24;
/// Values that are this close, relatively, differ by rounding alone.
const ROUNDING: f64 = 1e-12;
/// So many paths of a kind may exist though none was seen, at 95% (Hanley and Lippman-Hand, 1983).
const UNSEEN_PATHS: f64 = 3.0;
/// A value of so many half-widths is known well enough to set its own target.
const KNOWN_SIZE: f64 = 10.0;
/// The least growth to expect where there is no interval yet.
const BLIND_GROWTH: f64 = 8.0;

/// What the paths of a group add up to. The ratio estimator is the sum of all gains over the sum of all bases.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct RatioSums {
    pub gain: f64,
    pub base: f64,
}

/// An estimate with the half-width of its 95% interval.
#[derive(Debug)]
pub(super) struct ConfidenceInterval {
    pub value: f64,
    pub half_width: f64,
    /// The residual of each group, scaled as a deviation of the value.
    pub residuals: Vec<f64>,
    /// Whether the half-width stands for what was not seen, and so falls as 1/n, not 1/√n.
    pub is_bound: bool,
}

/// A simulated value. The squares of its deviations, one a group, sum to that of its half-width;
/// pushing each through a formula gives the half-width of the result (the delta method).
#[derive(Debug, Clone)]
pub struct SimulatedValue {
    pub(super) value: f64,
    pub(super) deviations: Vec<f64>,
    /// The methods beside simulation itself.
    pub methods: Methods,
}

/// A multiple of one group's deviation.
#[derive(Debug, Clone, Copy)]
pub struct Shift {
    pub group: usize,
    pub times: f64,
}

impl SimulatedValue {
    /// A value whose half-width is split among the groups in proportion to their residuals.
    pub fn new(value: f64, half_width: f64, residuals: Vec<f64>) -> Self {
        let half_width = half_width.max(ROUNDING * value.abs());
        let residuals = match length(&residuals) > ROUNDING * value.abs() {
            true => residuals,
            false => (0..GROUPS).map(|group| if group % 2 == 0 { 1.0 } else { -1.0 }).collect(),
        };
        let length = length(&residuals);
        Self {
            deviations: residuals.iter().map(|residual| residual / length * half_width).collect(),
            ..Self::exact(value)
        }
    }

    /// A value without a sampling error.
    pub fn exact(value: f64) -> Self {
        Self { value, deviations: vec![0.0; GROUPS], methods: Methods::default() }
    }

    /// The value with further methods behind it.
    pub fn with(self, methods: impl Into<Methods>) -> Self {
        Self { methods: self.methods.with(methods), ..self }
    }

    /// The value, moved by a multiple of one group's deviation if a shift is given.
    pub fn moved_by(&self, shift: Option<Shift>) -> f64 {
        self.value + shift.map_or(0.0, |shift| shift.times * self.deviations[shift.group])
    }
}

fn length(residuals: &[f64]) -> f64 {
    residuals.iter().copied().fold(0.0, libm::hypot)
}

/// The 95% half-width of the mean of independent values that have these residuals.
pub fn half_width(residuals: &[f64]) -> f64 {
    STUDENT * length(residuals) / ((GROUPS * (GROUPS - 1)) as f64).sqrt()
}

impl ConfidenceInterval {
    /// The interval of the ratio estimator. `unseen` is how far one path of a kind that was never seen could move the
    /// sum of all paths' values.
    pub fn of(all_sums: impl Iterator<Item = RatioSums>, paths: u64, unseen: impl Fn(f64) -> f64) -> Self {
        let all_sums: Vec<RatioSums> = all_sums.collect();
        let base: f64 = all_sums.iter().map(|sums| sums.base).sum();
        let value = all_sums.iter().map(|sums| sums.gain).sum::<f64>() / base;
        let residuals: Vec<f64> =
            all_sums.iter().map(|sums| (sums.gain - value * sums.base) / base * GROUPS as f64).collect();
        let mut sorted = residuals.clone();
        sorted.sort_by(f64::total_cmp);
        let differing =
            residuals.iter().filter(|residual| (*residual - sorted[GROUPS / 2]).abs() > ROUNDING * value.abs()).count();
        let seen = half_width(&residuals);
        let unseen = if differing < INFORMATIVE_GROUPS { UNSEEN_PATHS * unseen(value) / paths as f64 } else { 0.0 };
        // A ratio that one group dominates has no variance, however wrong it is. Its error is of second order in that
        // of its base.
        let of_the_base =
            half_width(&Vec::from_iter(all_sums.iter().map(|sums| sums.base / base * GROUPS as f64 - 1.0)));
        let seen = seen + if of_the_base * KNOWN_SIZE > 1.0 { value.abs() * of_the_base * of_the_base } else { 0.0 };
        Self { value, half_width: libm::hypot(seen, unseen), residuals, is_bound: unseen > seen }
    }

    /// About how many times more paths it takes to meet the target for a value.
    pub fn growth(&self, sampling: &Sampling, value: f64) -> f64 {
        let excess = self.half_width / sampling.target(value);
        match self.is_bound && (sampling.absolute_error > 0.0 || self.value.abs() > KNOWN_SIZE * self.half_width) {
            _ if excess.is_nan() => sampling.relative_error.powi(-2).max(BLIND_GROWTH),
            true => excess,
            false => excess * excess,
        }
    }

    /// The value with its half-width split among the groups. It is exact if no path has drawn a random number.
    pub fn into_sample(self, is_random: bool) -> SimulatedValue {
        if !is_random || !self.value.is_finite() {
            return SimulatedValue::exact(self.value);
        }
        SimulatedValue::new(self.value, self.half_width, self.residuals)
    }
}
