//! What a spec may choose about a simulation.

use relitab_base::{Error, number};

/// The seed, the target and the budget of a simulation.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Sampling {
    pub seed: u64,
    /// A simulation ends when its half-width meets either of these.
    pub relative_error: f64,
    pub absolute_error: f64,
    /// The budget of one value.
    pub max_events: u64,
    /// Whether to simulate what has an exact method too.
    pub is_forced: bool,
    /// The number of trials of uncertain parameters, where that is given in place of a target.
    pub trials: Option<u64>,
}

impl Default for Sampling {
    fn default() -> Self {
        Self {
            seed: 1,
            relative_error: 0.01,
            absolute_error: 0.0,
            max_events: 1_000_000_000,
            is_forced: false,
            trials: None,
        }
    }
}

impl Sampling {
    /// The numbers of trials that can be asked for. The points of a group end after 2¹⁶, and there are 64 groups.
    pub const TRIALS: std::ops::RangeInclusive<u64> = 64..=1 << 22;

    /// The settings with a seed whose random numbers are independent of those of any other model.
    pub fn for_model(self, name: &str) -> Self {
        // FNV-1a, which stays the same in every version and on every platform.
        let mix = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
        Self { seed: self.seed.to_le_bytes().into_iter().chain(name.bytes()).fold(0xcbf2_9ce4_8422_2325, mix), ..self }
    }

    /// The half-width that is good enough for a value.
    pub fn target(&self, value: f64) -> f64 {
        (self.relative_error * value.abs()).max(self.absolute_error)
    }

    /// The error of a simulation that cannot reach its target, with the reason.
    pub fn out_of_budget(&self, why: &str) -> Error {
        let (percent, events) = (number::brief(100.0 * self.relative_error, 3), self.max_events as f64);
        Error::accuracy(format!("the simulation cannot get within {percent}% in {events:e} events: {why}")).hint(
            "under `simulation`, raise `relative_error` or `max_events`, or accept an `absolute_error`; \
             `plan` shows which clocks stand in the way of an exact method",
        )
    }
}
