//! What one axis of a figure shows, and how.

use crate::number::settled;

/// The length of an axis to a greater value would overflow.
const MAX_SHOWN: f64 = 1e300;
/// A smaller gap to 1 has no settled digit.
const LEAST_GAP: f64 = 1e-11;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Spacing {
    Linear,
    Logarithmic,
    /// Logarithmic in 1 - y, so that 0.9, 0.99 and 0.999 are equally far apart.
    Nines,
}

#[derive(Clone)]
pub(super) struct Side {
    pub label: String,
    pub spacing: Spacing,
    /// For an axis of cases: their names, which stand at 0, 1, 2, …
    pub categories: Vec<String>,
}

impl Side {
    pub fn new(label: String, is_logarithmic: bool) -> Self {
        Self {
            label,
            spacing: if is_logarithmic { Spacing::Logarithmic } else { Spacing::Linear },
            categories: Vec::new(),
        }
    }

    pub fn can_show(&self, value: f64) -> bool {
        match self.spacing {
            Spacing::Linear => value.abs() < MAX_SHOWN,
            Spacing::Logarithmic => value > 0.0 && value < MAX_SHOWN,
            Spacing::Nines => value < 1.0 - LEAST_GAP && value > -MAX_SHOWN,
        }
    }

    /// Infinite for a value that lies past what the axis can show.
    pub fn position(&self, value: f64) -> f64 {
        match self.spacing {
            Spacing::Linear => value,
            Spacing::Logarithmic => libm::log10(value.max(0.0)),
            Spacing::Nines => -libm::log10(settled(1.0 - value).max(0.0)),
        }
    }
}

/// Whether probabilities near 1 would have more than a third of their points in the top tenth of a linear axis.
pub(super) fn crowd_near_one(values: &[f64]) -> bool {
    let low = values.iter().copied().fold(1.0, f64::min);
    let crowded = values.iter().filter(|value| 1.0 - **value < (1.0 - low) / 10.0 && **value < 1.0 - LEAST_GAP).count();
    (0.9..1.0).contains(&low) && values.iter().all(|value| *value <= 1.0) && 3 * crowded > values.len()
}
