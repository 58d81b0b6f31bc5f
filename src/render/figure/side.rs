//! What one axis of a figure shows, and how.

use relitab_base::number::settled;
use relitab_laws::Paper;

/// The length of an axis to a greater value would overflow.
const MAX_SHOWN: f64 = 1e300;
/// A smaller gap to 1 has no settled digit.
pub(super) const LEAST_GAP: f64 = 1e-11;

/// How values are spaced along an axis.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Spacing {
    Linear,
    Logarithmic,
    /// Logarithmic in 1 - y, so that 0.9, 0.99 and 0.999 are equally far apart.
    Nines,
    /// Probabilities, as a probability paper spaces them.
    Paper(Paper),
}

/// One axis of a figure, apart from its range and its ticks. It is called a side to tell it from an axis of a sweep.
#[derive(Clone)]
pub(super) struct Side {
    pub label: String,
    pub spacing: Spacing,
    /// The names of the cases, which stand at 0, 1, 2, …; empty for an axis of numbers.
    pub categories: Vec<String>,
    /// The lower and the upper limit, where the spec sets them.
    pub limits: [Option<f64>; 2],
    /// The value in the spec that is drawn as 1, such as 8760 on a side in years.
    pub unit_length: f64,
    /// Whether the side shows whole numbers only, so that no tick stands between two.
    pub is_whole: bool,
    /// The values that get the ticks, in place of round ones; empty for round ones.
    pub tick_values: Vec<f64>,
}

impl Side {
    /// A side of numbers, without limits.
    pub fn new(label: String, spacing: Spacing) -> Self {
        Self {
            label,
            spacing,
            categories: Vec::new(),
            limits: [None; 2],
            unit_length: 1.0,
            is_whole: false,
            tick_values: Vec::new(),
        }
    }

    /// Whether a value has a place on the axis, and lies within its limits.
    pub fn shows(&self, value: f64) -> bool {
        let [low, high] = self.limits;
        self.can_show(value) && low.is_none_or(|low| low <= value) && high.is_none_or(|high| value <= high)
    }

    /// Whether a value has a finite position in the side's spacing, whatever the limits are.
    pub fn can_show(&self, value: f64) -> bool {
        match self.spacing {
            Spacing::Linear => value.abs() < MAX_SHOWN,
            Spacing::Logarithmic => value > 0.0 && value < MAX_SHOWN,
            Spacing::Nines => value < 1.0 - LEAST_GAP && value > -MAX_SHOWN,
            Spacing::Paper(_) => value > 0.0 && value < 1.0 - LEAST_GAP,
        }
    }

    /// A value's position: v, log₁₀ v, −log₁₀(1 − v) or a standard quantile, by the spacing. It is infinite for a value that lies past what
    /// the axis can show.
    pub fn position(&self, value: f64) -> f64 {
        match self.spacing {
            Spacing::Linear => value,
            Spacing::Logarithmic => libm::log10(value.max(0.0)),
            Spacing::Paper(paper) => paper.position(value.clamp(0.0, 1.0)),
            Spacing::Nines => -libm::log10(settled(1.0 - value).max(0.0)),
        }
    }
}
