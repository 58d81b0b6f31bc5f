//! The triangular law, whose density rises linearly from its least value to its mode, and falls to its greatest.

use super::Law;
use super::family::{ClosedMoment, Family};
use super::form::{Form, LawResult, require};
use crate::Tails;

/// The ways to write a triangular law: by its three corners.
pub(super) const FORMS: &[Form] =
    &[Form::new("triangular", &["min", "mode", "max"], |given| with_corners(given[0], given[1], given[2]))];

/// The triangular law on a range that is not one point.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Triangular {
    min: f64,
    mode: f64,
    max: f64,
}

fn with_corners(min: f64, mode: f64, max: f64) -> LawResult {
    require(min.is_finite(), 0, "finite")?;
    require(max.is_finite() && max >= min, 2, "finite, and at least `min`")?;
    require((min..=max).contains(&mode), 1, "from `min` to `max`")?;
    Ok(if min == max { Law::fixed(min) } else { Law::Triangular(Triangular { min, mode, max }) })
}

impl Triangular {
    /// The tails at a time on the rising side. The upper one is the rest of that side, and all of the other.
    fn rising_tails(min: f64, mode: f64, max: f64, time: f64) -> Tails {
        let height = (time - min) / (mode - min);
        Tails {
            below: height * (time - min) / (max - min),
            above: ((1.0 + height) * (mode - time) + (max - mode)) / (max - min),
        }
    }
}

impl Family for Triangular {
    fn parameters(&self) -> Vec<f64> {
        vec![self.min, self.mode, self.max]
    }

    fn scale(&self) -> f64 {
        self.max - self.min
    }

    fn support(&self) -> (f64, f64) {
        (self.min, self.max)
    }

    fn tails(&self, time: f64) -> Tails {
        match time < self.mode {
            true => Self::rising_tails(self.min, self.mode, self.max, time),
            false => Self::rising_tails(-self.max, -self.mode, -self.min, -time).swapped(),
        }
    }

    fn density(&self, time: f64) -> f64 {
        let end = if time < self.mode { self.min } else { self.max };
        2.0 / self.scale() * if time == self.mode { 1.0 } else { ((time - end) / (self.mode - end)).abs() }
    }

    fn mode(&self) -> Option<f64> {
        Some(self.mode)
    }

    fn kinks(&self) -> Vec<f64> {
        Vec::from_iter((self.min < self.mode && self.mode < self.max).then_some(self.mode))
    }

    fn origin(&self) -> f64 {
        self.min
    }

    fn moment(&self, order: f64) -> ClosedMoment {
        if order == 1.0 { ClosedMoment::Finite((self.min + self.mode + self.max) / 3.0) } else { ClosedMoment::Unknown }
    }

    fn variance(&self) -> Option<f64> {
        let (rising, falling) = (self.mode - self.min, self.max - self.mode);
        Some((rising * rising + rising * falling + falling * falling) / 18.0)
    }
}
